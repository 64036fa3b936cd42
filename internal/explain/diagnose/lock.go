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

// lock is what is known of string mode, in which a CD5220 ignores nearly all but strings.
type lock struct {
	on      bool
	since   int64 // the start of the string that began it
	row     int   // that was last written, or would have been
	lineEnd int64 // the offset past the latest string, and any line ends after it
	move    shutOut
}

// shutOut is the moves that string mode has ignored before some text.
type shutOut struct {
	start, end int64
	to         screen.Cursor // where the text was meant to go
}

func (l *lock) noteString(e *device.Event) {
	l.lineEnd = end(e)
	if e.Op != parser.WriteString {
		return
	}
	l.row = e.Command.Value
	if !l.on {
		l.on = true
		l.since = e.Start
	}
}

// follow adds an ignored event to the moves before it, and returns them.
func (l *lock) follow(e *device.Event) shutOut {
	if e.Offset != l.move.end {
		otherRow := screen.Rows + 1 - l.row
		l.move = shutOut{start: e.Offset, end: e.Offset, to: screen.Cursor{Column: 1, Row: otherRow}}
	}
	switch {
	case isLineEnd(e):
		l.move.end = end(e)
	case e.Op == parser.MoveTo:
		l.move.end = end(e)
		l.move.to = screen.Cursor{Column: e.Values[0], Row: e.Values[1]}
	case e.Op == parser.CursorHome:
		l.move.end = end(e)
		l.move.to = screen.Cursor{Column: 1, Row: 1}
	case e.Op == parser.Text:
		l.row = l.move.to.Row
	}
	return l.move
}

func isLineEnd(e *device.Event) bool { return e.Bytes[0] == '\r' || e.Bytes[0] == '\n' }

// locked explains what string mode shut out.
func (d *Diagnoser) locked(e *device.Event) {
	at := e.Offset
	if !d.once(explain.StringMode, at) {
		return
	}
	w := d.say("%s was ignored, because ESC Q A or B locks the display in string mode until the next clear.",
		subject(e))
	if at < d.probe.quiet {
		return // it is the rest of another set's command
	}
	if isLineEnd(e) && at == d.lock.lineEnd {
		d.lock.lineEnd++
		w.offer(replace(at, at+1, nil, "A string ends at its CR: send no %s after it.", notation.Bytes(e.Bytes)))
		return
	}

	var earlier []remedy
	if e.Op.Traits().Setting {
		since := d.lock.since
		edits := []explain.Edit{{From: since, To: since, Bytes: slices.Clone(e.Bytes)}, {From: at, To: end(e)}}
		earlier = []remedy{{words: "Send it before the first ESC Q.", Fix: explain.Fix{Edits: edits}}}
	}
	moves, isText := d.lock.follow(e), e.Op == parser.Text
	here := d.moment(e.Set, moves.start)
	w.propose = func(near stretch) []remedy {
		textAt := moves.end + int64(len(lineEnds(near.from(moves.end))))
		clearing := here.clearFirst(moves)
		remedies := slices.Concat(earlier, []remedy{clearing}, here.asRow(near, textAt, moves.to))
		if isText && len(firstRun(near.from(at))) > screen.Columns {
			remedies = append(remedies, clearing.asked()) // it is a new screen, so the old one may go
		}
		const unlocked = "Write both rows with ESC Q, or neither. If your display has no such lock"
		return append(remedies, quirk("string-unlocked", unlocked))
	}
}

// clearFirst proposes to end string mode at m, before the moves.
func (m moment) clearFirst(moves shutOut) remedy {
	data := compose.Wish{Op: parser.ClearScreen}.In(m.table)
	when := "first"
	if moves.end > moves.start {
		when = "before the move"
	}
	return m.instead(0, data, "Send %s %s.", paste(m.set, data), when)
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

// asRow proposes the command that writes a row, in place of the bytes from m up to the end
// of the text at textAt. That text was meant to start at the cursor to.
func (m moment) asRow(near stretch, textAt int64, to screen.Cursor) []remedy {
	text := firstRun(near.from(textAt))
	row := append(bytes.Repeat([]byte(" "), to.Column-1), text...)
	if len(text) == 0 || len(row) > screen.Columns {
		return nil
	}
	data := compose.Wish{Op: parser.WriteRow, Value: to.Row, Text: row}.In(m.table)
	textEnd := textAt + int64(len(text))
	if bytes.HasPrefix(near.from(textEnd), []byte("\r")) {
		textEnd++
	}
	what := "the text"
	if m.offset < textAt {
		what = "the move and its text"
	}
	r := replace(m.offset, textEnd, data, "In place of %s, send %s.", what, paste(m.set, data))
	r.Clears = to.Column == 1 // the text would have gone over that row anyway
	return []remedy{r}
}
