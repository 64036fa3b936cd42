package portable

import (
	"bytes"
	"slices"

	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/internal/format/compose"
	"github.com/vfdemu/vfdemu/internal/script"
	"github.com/vfdemu/vfdemu/parser"
)

// Change is bytes to send in place of others.
type Change struct {
	Offset   int64
	Old, New []byte
}

func (c *Change) apply(data []byte) []byte {
	return slices.Concat(data[:c.Offset], c.New, data[int(c.Offset)+len(c.Old):])
}

// mend returns a change at the suspect that gives the same frames with and without
// the quirk, when it is made there and where the fault next recurs in the stretch.
func (s *stretch) mend(quirk string, suspect *Command) *Change {
	// A new display may read the stretch otherwise, and then nothing can be tried.
	t := trial{config: s.config, quirk: quirk, tries: 32}
	again := t.suspect(s.bytes)
	if again == nil || again.end() != suspect.end()-s.offset {
		return nil
	}
	change := t.mend(s.bytes, again, recurrences)
	if change != nil {
		change.Offset += s.offset
	}
	return change
}

// trial tries changes against one quirk.
type trial struct {
	config device.Config
	quirk  string
	tries  int // that are left
}

func (t *trial) suspect(data []byte) *Command {
	c, _ := newComparison(t.config, []string{t.quirk}) // these settings have been used before
	_ = c.reader.Send(data)
	if c.end(); len(c.found) == 0 {
		return nil
	}
	return &c.found[0].Command
}

// recurrences is how many later faults must yield to the same remedy, to show that
// a change has not just moved the first.
const recurrences = 8

func (t *trial) mend(data []byte, suspect *Command, more int) *Change {
	propose := remedies[t.quirk].changes
	if propose == nil {
		return nil
	}
	for _, change := range propose(newSite(t.config, data, suspect)) {
		if t.tries--; t.tries < 0 {
			break
		}
		changed := change.apply(data)
		next := t.suspect(changed)
		if next == nil || next.Offset >= change.Offset+int64(len(change.New)) && (more == 0 || t.mend(changed, next, more-1) != nil) {
			return &change
		}
	}
	return nil
}

// site is a suspect among the bytes around it.
type site struct {
	*Command
	previous      Command
	rest          []byte
	before, after device.Snapshot
	commands      []parser.Command
}

func newSite(config device.Config, data []byte, suspect *Command) *site {
	s := &site{Command: suspect, rest: data[suspect.end():]}
	config.Observer = func(e *device.Event) {
		if e.Offset < suspect.Offset {
			s.previous.take(e.Event, script.Place{})
		}
	}
	d, _ := device.New(config)
	_, _ = d.Write(data[:suspect.Offset])
	s.before = d.Snapshot()
	_, _ = d.Write(suspect.Bytes)
	s.after, s.commands = d.Snapshot(), s.before.Emulation.Commands()
	return s
}

func (s *site) change(old []byte, parts ...[]byte) Change {
	return Change{s.Offset, old, slices.Concat(parts...)}
}

func (s *site) replace(parts ...[]byte) []Change { return []Change{s.change(s.Bytes, parts...)} }

func (s *site) prefix(parts ...[]byte) []Change { return s.replace(append(parts, s.Bytes)...) }

// restBefore returns how many bytes follow the suspect before one of ops does.
func (s *site) restBefore(ops ...parser.Op) (size int) {
	p := parser.New(s.before.Emulation)
	for data := s.rest; ; {
		n, e := p.Next(data)
		if e == nil || slices.Contains(ops, e.Op) {
			return size
		}
		data, size = data[n:], size+len(e.Bytes)
	}
}

func (s *site) find(op parser.Op) *parser.Command {
	if i := slices.IndexFunc(s.commands, func(c parser.Command) bool { return c.Op == op }); i >= 0 {
		return &s.commands[i]
	}
	return nil
}

// command returns the code of the set's command for op, if it has one.
func (s *site) command(op parser.Op) []byte {
	if c := s.find(op); c != nil {
		return []byte(c.Code)
	}
	return nil
}

// choosing returns the command for op with the last number that has the label.
func (s *site) choosing(op parser.Op, label string) (command []byte) {
	if c := s.find(op); c != nil {
		for _, r := range c.Args[0].Ranges {
			if r.Label == label && (command == nil || r.Low < ' ') {
				command = append([]byte(c.Code), r.Low)
			}
		}
	}
	return command
}

func (s *site) moveTo(column, row int) []byte {
	return compose.Wish{Op: parser.MoveTo, Values: []int{column, row}}.In(s.commands)
}

// redraw returns what puts the text and the cursor back on a cleared screen.
func (s *site) redraw() (data []byte) {
	for y, line := range s.before.Lines() {
		var text []byte
		for _, r := range line {
			code, _ := s.before.Charset.Encode(r)
			text = append(text, max(code, ' '))
		}
		if text = bytes.TrimRight(text, " "); len(text) > 0 {
			data = slices.Concat(data, s.moveTo(1, y+1), text)
		}
	}
	if s.op == parser.MoveTo {
		return data
	}
	return append(data, s.moveTo(s.before.Cursor.Column, s.before.Cursor.Row)...)
}
