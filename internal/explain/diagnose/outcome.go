package diagnose

import (
	"math"

	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/internal/explain"
	"github.com/vfdemu/vfdemu/parser"
	"github.com/vfdemu/vfdemu/screen"
)

// stillThere is the time at which a character that stays is wiped.
const stillThere = math.MaxInt64

// letter is a character that reached the display, other than a space.
type letter struct {
	offset int64 // of its byte; before the stretch, if it was on the glass already
	shows  rune
	code   byte // or 0, if it was on the glass already
	// Its place, counted from 1. A marquee has no column, and a macro no row either.
	row, column int
	cell        screen.Cell
	// wipedAt is the offset of the first command that found it gone from the glass.
	wipedAt int64
}

// outcome is what came of a run: all that a fix must keep.
type outcome struct {
	*rehearsal
	letters []letter
	written int    // characters, spaces included
	paper   []byte // what went to the printer
	saves   int    // commands that wrote the EEPROM
	// notText has the offsets of the bytes that were a command's or the printer's.
	notText map[int64]bool
	// passedOn has those that went to no printer. They count once the display is selected
	// again, which shows that they were a receipt, and not lost to a stray selector.
	passedOn []int64

	onGlass []int // the indexes of the letters that have not been wiped
	cursor  screen.Cursor
}

// newOutcome starts on a copy of display. The next byte has the offset start.
func newOutcome(display *device.Device, hasPrinter bool, start int64) *outcome {
	o := &outcome{rehearsal: newRehearsal(display, hasPrinter), notText: map[int64]bool{}}
	o.also = o.observe
	o.cursor = o.face().Cursor()
	for y, row := range o.face().Cells() {
		for x, cell := range row {
			if cell.Rune() != ' ' {
				earlier := start - 1 - int64(len(o.letters))
				o.add(letter{offset: earlier, shows: cell.Rune(), row: y + 1, column: x + 1})
			}
		}
	}
	return o
}

// face returns the screen that the customer sees.
func (o *outcome) face() *screen.Screen { return &o.device.Faces()[0] }

// play sends a stretch byte by byte, so that each character has an event of its own.
// It looks at the glass before each control byte, but not in the bytes that fix has put
// in: those may clear the screen and draw it again, or stand in the middle of a text.
func (o *outcome) play(s stretch, fix explain.Fix, ended bool) *outcome {
	for i, b := range s.bytes {
		if at := s.start + int64(i); b < ' ' && !fix.PutIn(at) {
			o.noteWiped(at)
		}
		o.send(s.bytes[i : i+1])
	}
	o.noteWiped(s.end())
	o.Rest()
	if ended {
		o.End()
	}
	o.notePending(ended)
	return o
}

// notePending notes that the bytes of an unfinished command are no text. Those of its string
// are lost, though, if no more bytes will come.
func (o *outcome) notePending(ended bool) {
	e, _ := o.device.Pending()
	size := len(e.Bytes)
	if ended && e.Command != nil {
		size = len(e.Command.Code)
	}
	for i := range size {
		o.notText[e.Offset+int64(i)] = true
	}
}

// noteWiped marks the letters that are no longer in their cells.
func (o *outcome) noteWiped(offset int64) {
	cells := o.face().Cells()
	staying := o.onGlass[:0]
	for _, i := range o.onGlass {
		if l := &o.letters[i]; cells[l.row-1][l.column-1] == l.cell {
			staying = append(staying, i)
		} else {
			l.wipedAt = offset
		}
	}
	// A till that draws the same text again and again would make the list grow.
	const most = 8 * screen.Rows * screen.Columns
	o.onGlass = staying[max(len(staying)-most, 0):]
}

func (o *outcome) observe(e *device.Event) {
	bothListen := e.Selected().Printer && e.Selected().Display
	if e.Op == parser.Passed || bothListen && e.Op != parser.Select {
		o.paper = append(o.paper, e.Bytes...)
	}
	o.noteNotText(e)
	switch {
	case e.Outcome != device.Obeyed && e.Outcome != device.Stored:
	case e.Op == parser.Text:
		o.addText(e)
	case e.Op == parser.PrintMarked:
		o.write(e.Args[0], end(e)-1, o.cursor.Row, o.cursor.Column)
	case e.Op.Traits().WritesEEPROM:
		o.saves++
	case e.Command != nil && e.Command.Body == parser.StringBody:
		o.addString(e)
	}
	o.cursor = e.Cursor()
}

func (o *outcome) noteNotText(e *device.Event) {
	size := len(e.Bytes)
	switch {
	case e.Op == parser.Text:
		size = 0
	case e.Command != nil && e.Command.Body == parser.StringBody:
		size = min(size, len(e.Command.Code)+len(e.Args))
	}
	for at := e.Offset; at < e.Offset+int64(size); at++ {
		if e.Op == parser.Passed && !o.hasPrinter {
			o.passedOn = append(o.passedOn, at)
		} else {
			o.notText[at] = true
		}
	}
	if e.Op == parser.Select || e.Op == parser.SelectDisplay {
		for _, at := range o.passedOn {
			o.notText[at] = true
		}
		o.passedOn = nil
	}
}

func (o *outcome) addText(e *device.Event) {
	at := o.cursor
	now := e.Cursor()
	if e.Edge != screen.NoEdge && now.Column > 1 {
		at = screen.Cursor{Column: 1, Row: now.Row} // a late wrap came first
	}
	if e.Outcome == device.Stored {
		at = screen.Cursor{}
	}
	for i, code := range e.Bytes {
		o.write(code, e.Offset+int64(i), at.Row, at.Column)
	}
}

// addString adds the text that a string has kept. That leaves out its control bytes, and
// what is past its limit.
func (o *outcome) addString(e *device.Event) {
	kept := 0
	for i := len(e.Command.Code) + len(e.Args); i < len(e.Bytes) && kept < len(e.Data); i++ {
		code, offset := e.Bytes[i], e.Offset+int64(i)
		if code < ' ' {
			continue
		}
		switch e.Op {
		case parser.WriteString, parser.WriteRow:
			o.write(code, offset, e.Command.Value, kept+1)
		case parser.WriteScreen:
			o.write(code, offset, kept/screen.Columns+1, kept%screen.Columns+1)
		default:
			o.write(code, offset, 0, 0)
		}
		kept++
	}
}

func (o *outcome) write(code byte, offset int64, row, column int) {
	o.written++
	if code > ' ' {
		o.add(letter{offset: offset, code: code, shows: o.device.Charset().Rune(code), row: row, column: column})
	}
}

func (o *outcome) add(l letter) {
	l.wipedAt = stillThere
	if 1 <= l.column && l.column <= screen.Columns {
		l.cell = o.face().Cells()[l.row-1][l.column-1]
		o.onGlass = append(o.onGlass, len(o.letters))
	}
	o.letters = append(o.letters, l)
}
