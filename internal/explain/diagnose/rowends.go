package diagnose

import (
	"bytes"
	"strings"

	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/internal/explain"
	"github.com/vfdemu/vfdemu/internal/format/notation"
	"github.com/vfdemu/vfdemu/parser"
	"github.com/vfdemu/vfdemu/screen"
)

// This file explains rows that were ended in the wrong way. A new row takes CR LF, or
// nothing at all after 20 characters.

// feed remembers a CR or LF after text, which is a slip only if more text follows.
type feed struct {
	state  feedState
	offset int64 // of the CR or LF
	column int   // of the cursor after the LF, or after the text that followed the CR

	lastAction parser.Op // the latest event before this one that is not neutral
	full       bool      // the last text filled its row
	// afterByte0D is the offset just past a command whose last byte is 0D, or 0.
	afterByte0D int64
	// Row 1 at the CR, and after the text that followed.
	was, is [screen.Columns]screen.Cell
}

type feedState uint8

const (
	noFeed      feedState = iota
	midRow                // "Milk" LF
	skippedRow            // 20 characters, and LF
	returned              // "Milk" CR, with row 2 blank
	overwriting           // "Milk" CR "1."
)

// isNeutral reports whether op may stand between a row's text, its end and the next text,
// without changing what they mean. So does ESC t 13 in "Good day" LF ESC t 13 D5.
func isNeutral(op parser.Op) bool { return op.Traits().Setting || op == parser.Unknown }

// followCursor notes what a command does to the cursor, and to what depends on its place.
func (d *Diagnoser) followCursor(e *device.Event) {
	f := &d.feed
	endsIn0D := len(e.Bytes) > 1 && e.Command.End == "" && e.Bytes[len(e.Bytes)-1] == '\r'
	if endsIn0D {
		f.afterByte0D = end(e)
	}
	switch e.Op {
	case parser.ClearScreen, parser.Initialize:
		d.lock.on = false
		d.scrolled = false
	case parser.ClearRow:
		d.lock.on = false
	case parser.CursorHome, parser.MoveTo, parser.MoveToCell:
		d.scrolled = false
	case parser.ClearToRowEnd, parser.ClearToScreenEnd:
		f.state = noFeed // it is a redraw, which has now wiped what was left
	}
	if isNeutral(e.Op) {
		return
	}

	d.endOverwriting()
	switch {
	case e.Op == parser.CursorRowStart:
		d.carriageReturn(e)
	case e.Op == parser.CursorDown && e.Bytes[0] == '\n':
		d.lineFeed(e)
	default:
		f.state = noFeed
		f.full = false
	}
}

func (d *Diagnoser) carriageReturn(e *device.Event) {
	f := &d.feed
	if f.state == midRow {
		f.state = noFeed // LF CR is as good as CR LF
	}
	// A till that means CR as a new row never gets to row 2.
	cells := d.device.Faces()[0].Cells()
	if f.lastAction == parser.Text && e.Bytes[0] == '\r' && isBlank(&cells[1]) {
		f.state = returned
		f.offset = e.Offset
		f.was = cells[0]
	}
}

func isBlank(row *[screen.Columns]screen.Cell) bool {
	for _, cell := range row {
		if cell.Rune() != ' ' {
			return false
		}
	}
	return true
}

func (d *Diagnoser) lineFeed(e *device.Event) {
	f := &d.feed
	if f.state == returned {
		f.state = noFeed
	}
	switch {
	case f.afterByte0D == e.Offset && e.Offset > 0:
		// DLE 0A has come through a tty as DLE 0D 0A.
		set := e.Set
		if d.found(explain.LineFeed, e.Offset) {
			w := d.say("LF came straight after a command that ends in 0D, and moved the cursor down.")
			w.propose = func(near stretch) []remedy { return untranslated(near, set) }
		}
	case f.full:
		f.state = skippedRow
		f.offset = e.Offset
		f.full = false
	case f.lastAction == parser.Text && e.Cursor().Column > 1:
		f.state = midRow
		f.offset = e.Offset
		f.column = e.Cursor().Column
	}
}

// followText reports the CR or LF that has sent text to the wrong place.
func (d *Diagnoser) followText(e *device.Event) {
	f := &d.feed
	state := f.state
	f.state = noFeed
	f.full = e.Edge != screen.NoEdge
	if e.Outcome != device.Obeyed {
		return
	}
	switch state {
	case returned, overwriting:
		if !f.full { // or else it has covered all that was there
			f.state = overwriting
			f.column = e.Cursor().Column
			f.is = d.device.Faces()[0].Cells()[0]
		}
	case midRow:
		if d.found(explain.LineFeed, f.offset) {
			w := d.say("LF keeps the column, so the next text began in column %d.", f.column)
			w.offer(newRow(f.offset))
		}
	case skippedRow:
		if d.found(explain.LineFeed, f.offset) {
			at := f.offset
			w := d.say("a full row had already moved the cursor on, so LF skipped a row.")
			w.propose = func(near stretch) []remedy { return withoutLineEnd(near, at) }
		}
	}
}

// withoutLineEnd proposes to leave out the LF at an offset, and a CR beside it. That would do
// no harm here, but keeps a unit with the quirk late-wrap on the full row.
func withoutLineEnd(near stretch, at int64) []remedy {
	from, to := at, at+1
	if bytes.HasPrefix(near.from(at-1), []byte("\r")) {
		from--
	} else if bytes.HasPrefix(near.from(to), []byte("\r")) {
		to++
	}
	r := replace(from, to, nil, "Send no %s after 20 characters.", notation.Bytes(near.from(from)[:to-from]))
	if from < at {
		r.words += " If your display waits at the end of a row, use --quirk late-wrap."
	}
	return []remedy{r.moving()}
}

// newRow proposes CR LF in place of the CR or LF at an offset.
func newRow(at int64) remedy {
	return replace(at, at+1, []byte("\r\n"), "Send %s to begin a row.", pasteCode("\r\n")).moving()
}

// endOverwriting reports a CR that was meant to begin a new row, now that the text after it
// has ended. "AMOUNT DUE" CR "N 950.00" shows "N 950.00UE".
func (d *Diagnoser) endOverwriting() {
	f := &d.feed
	if f.state != overwriting {
		return
	}
	f.state = noFeed
	length := f.column - 1
	if isRedraw(textOf(f.was[:]), textOf(f.is[:length])) || !d.found(explain.LineFeed, f.offset) {
		return
	}
	w := d.say("CR stays on its row, so the next text went over the last, and left a part of it.")
	shown := strings.TrimSpace(string(textOf(f.is[:])))
	w.example = func() string { return "Row 1 shows \"" + shown + "\"." }
	w.offer(newRow(f.offset))
}

func textOf(cells []screen.Cell) []rune {
	text := make([]rune, len(cells))
	for i, cell := range cells {
		text[i] = cell.Rune()
	}
	return text
}

// 1,280.50
var number = pattern(`\d[\d.,:]*`)

// isRedraw reports whether text that went over the start of a row may have been meant to.
// Only what no till would want counts against it: a piece of unrelated text, left beside it.
func isRedraw(row, text []rune) bool {
	const fieldGap = 2 // so many blanks part a field of its own, such as a unit at the right
	covered := strings.TrimSpace(string(row[:len(text)]))
	leftBeside := strings.TrimSpace(string(row[len(text):min(len(text)+fieldGap, len(row))]))
	isPadded := strings.HasSuffix(string(text), " ")
	if covered == "" || leftBeside == "" || isPadded {
		return true
	}
	// "Total 10.00" and "Total 9.00" start alike, and so do "100%" and "99%".
	firstWord := func(text []rune) string {
		word, _, _ := strings.Cut(strings.TrimSpace(number().ReplaceAllString(string(text), "0")), " ")
		return word
	}
	return strings.HasPrefix(firstWord(row), firstWord(text))
}
