package diagnose

import (
	"bytes"
	"slices"

	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/internal/explain"
	"github.com/vfdemu/vfdemu/internal/format/compose"
	"github.com/vfdemu/vfdemu/internal/format/notation"
	"github.com/vfdemu/vfdemu/parser"
	"github.com/vfdemu/vfdemu/screen"
)

// lock is what is known of string mode.
type lock struct {
	on      bool
	since   int64 // the start of the string that began it
	row     int   // of the latest string
	lineEnd int64 // the offset past that string, and any line ends after it
	// The latest move that it shut out.
	moveStart, moveEnd int64
	moveTo             screen.Cursor
}

// locked explains what string mode shut out.
func (d *Diagnoser) locked(e *device.Event) {
	if !d.once(explain.StringMode, e.Offset) {
		return
	}
	l, at, set, table := &d.lock, e.Offset, e.Set, d.device.Commands()
	w := d.say("%s was ignored, because ESC Q A or B locks the display in string mode until the next clear.", subject(e))

	// Text is to go in a string of its own, with any moves that came before it.
	start, text, to := at, at, screen.Cursor{Column: 1, Row: screen.Rows + 1 - l.row}
	if at == l.moveEnd {
		start, to = l.moveStart, l.moveTo
	}
	var remedies []remedy
	switch lineEnd := e.Bytes[0] == '\r' || e.Bytes[0] == '\n'; {
	case at < d.probe.quiet:
		return // it is the rest of another set's command
	case lineEnd && at == l.lineEnd:
		l.lineEnd++
		w.offer(replace(at, at+1, nil, "A string ends at its CR: send no %s after it.", notation.Bytes(e.Bytes)))
		return
	case lineEnd || e.Op == parser.MoveTo || e.Op == parser.CursorHome:
		if text = end(e); e.Op == parser.MoveTo {
			to = screen.Cursor{Column: e.Values[0], Row: e.Values[1]}
		} else if !lineEnd {
			to = screen.Cursor{Column: 1, Row: 1}
		}
		l.moveStart, l.moveEnd, l.moveTo = start, text, to
	case e.Op == parser.Text:
		l.row = to.Row
	case e.Op >= parser.SetBrightness || e.Op == parser.ShowCursor || parser.OverwriteMode <= e.Op && e.Op <= parser.SetWindow:
		edits := []explain.Edit{{From: l.since, To: l.since, Bytes: slices.Clone(e.Bytes)}, {From: at, To: end(e)}}
		remedies = []remedy{{words: "Send it before the first ESC Q.", Fix: explain.Fix{Edits: edits}}}
	}
	clearing, isText := replace(start, start, compose.Wish{Op: parser.ClearScreen}.In(table), "Send CLR first."), e.Op == parser.Text
	if start < text {
		clearing.words = "Send CLR before the move."
	}
	w.propose = func(near stretch) []remedy {
		text += int64(len(lineEnds(near.from(text))))
		remedies = append(append(remedies, clearing), asRow(near, start, text, to, set, table)...)
		if isText && len(firstRun(near.from(at))) > screen.Columns {
			clearing.Clears = true // it is a new screen
			remedies = append(remedies, clearing)
		}
		return append(remedies, quirk("string-unlocked", "Write both rows with ESC Q, or neither. If your display has no such lock"))
	}
}

// lineEnds returns the CRs and LFs that data starts with.
func lineEnds(data []byte) []byte { return data[:len(data)-len(bytes.TrimLeft(data, "\r\n"))] }

// firstRun returns data up to its first control byte.
func firstRun(data []byte) []byte {
	if n := slices.IndexFunc(data, func(b byte) bool { return b < ' ' }); n >= 0 {
		return data[:n]
	}
	return data
}

// asRow proposes the command that writes a row in place of the bytes from start on,
// which end in the text at an offset.
func asRow(near stretch, start, at int64, to screen.Cursor, set parser.Set, table []parser.Command) []remedy {
	text := firstRun(near.from(at))
	row := append(bytes.Repeat([]byte(" "), to.Column-1), text...)
	data := compose.Wish{Op: parser.WriteRow, Value: to.Row, Text: row}.In(table)
	if data == nil || len(text) == 0 || len(row) > screen.Columns {
		return nil
	}
	size := len(text)
	if bytes.HasPrefix(near.from(at)[size:], []byte("\r")) {
		size++
	}
	what := "the text"
	if start < at {
		what = "the move and its text"
	}
	r := replace(start, at+int64(size), data, "In place of %s, send %s.", what, compose.Spell(set, data))
	r.Clears = to.Column == 1 // the text would have gone over that row anyway
	return []remedy{r}
}
