package portable

import (
	"bytes"
	"slices"

	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/internal/explain"
	"github.com/vfdemu/vfdemu/internal/explain/diagnose"
	"github.com/vfdemu/vfdemu/internal/format/compose"
	"github.com/vfdemu/vfdemu/internal/script"
	"github.com/vfdemu/vfdemu/parser"
)

// site is a suspect among the bytes around it, on the display that shows what was meant.
type site struct {
	*Command
	previous      Command
	rest          []byte         // the bytes after it
	display       *device.Device // a copy, which has had the suspect
	before, after device.Snapshot
}

// newSite runs data on a copy of display, up to the end of the suspect.
func newSite(display *device.Device, data []byte, suspect *Command) *site {
	index := suspect.Offset - display.Snapshot().Received
	s := &site{Command: suspect, rest: data[index+int64(len(suspect.Bytes)):]}
	s.display = display.Clone(func(e *device.Event) {
		if e.Offset < suspect.Offset {
			s.previous.take(e.Event, script.Place{})
		}
	})
	_, _ = s.display.Write(data[:index]) // a copy's printer is never full
	s.before = s.display.Snapshot()
	_, _ = s.display.Write(suspect.Bytes)
	s.after = s.display.Snapshot()
	return s
}

// replace proposes to send parts in place of the suspect.
func (s *site) replace(parts ...[]byte) []explain.Edit { return s.replaceWithNext(0, parts...) }

// replaceWithNext proposes to send parts in place of the suspect and the size bytes after it.
func (s *site) replaceWithNext(size int, parts ...[]byte) []explain.Edit {
	return []explain.Edit{{From: s.Offset, To: s.end() + int64(size), Bytes: slices.Concat(parts...)}}
}

// prefix proposes to send parts before the suspect.
func (s *site) prefix(parts ...[]byte) []explain.Edit { return s.replace(append(parts, s.Bytes)...) }

// restBefore returns the bytes after the suspect, up to the first command that does one of
// ops. If there is no such command, it returns them all.
func (s *site) restBefore(ops ...parser.Op) []byte {
	p := parser.New(s.before.Emulation)
	for size := 0; ; {
		n, e := p.Next(s.rest[size:])
		if e == nil {
			return s.rest
		}
		if slices.Contains(ops, e.Op) {
			return s.rest[:e.Start]
		}
		size += n
	}
}

// wish returns the bytes that do w on every known unit of the set, or nil.
func (s *site) wish(w compose.Wish) []byte {
	set := s.before.Emulation
	return diagnose.CommonBytes(w, set, set.Commands())
}

// command is wish, for an operation and the values of its arguments.
func (s *site) command(op parser.Op, values ...int) []byte {
	return s.wish(compose.Wish{Op: op, Values: values})
}

func (s *site) moveTo(column, row int) []byte { return s.command(parser.MoveTo, column, row) }

// choosePage returns the bytes that select the page which is in force after the suspect.
func (s *site) choosePage() []byte {
	return s.wish(compose.Wish{Op: parser.SetPage, Label: s.after.Charset.Page.String()})
}

// redraw returns what puts the text and the cursor back on a cleared screen.
func (s *site) redraw() (data []byte) {
	for y, line := range s.before.Lines() {
		var text []byte
		for _, r := range line {
			code, _ := s.before.Charset.Encode(r)
			text = append(text, max(code, ' '))
		}
		text = bytes.TrimRight(text, " ")
		if len(text) > 0 {
			data = slices.Concat(data, s.moveTo(1, y+1), text)
		}
	}
	if s.op == parser.MoveTo {
		return data
	}
	return append(data, s.moveTo(s.before.Cursor.Column, s.before.Cursor.Row)...)
}
