package diagnose

import (
	"math"

	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/eeprom"
	"github.com/vfdemu/vfdemu/internal/explain"
	"github.com/vfdemu/vfdemu/parser"
	"github.com/vfdemu/vfdemu/screen"
)

// place is where a diagnostic was found.
type place struct {
	code   explain.Code
	offset int64
}

// origin is how a display was switched on.
type origin struct {
	settings device.Settings
	memory   eeprom.Image
}

// display returns such a display, with the settings that flags change.
func (o *origin) display(flags ...explain.Flag) *device.Device {
	// The settings were valid, and flags take their values from the tables.
	d, _ := device.New(device.Config{Settings: explain.WithFlags(o.settings, flags), EEPROM: o.memory})
	return d
}

// rehearsal is a run of bytes on a copy of a display, with what a Diagnoser finds.
type rehearsal struct {
	Diagnoser
	places []place
	// also, if set, gets each event after the Diagnoser.
	also func(*device.Event)
}

// newRehearsal starts on a copy of display.
func newRehearsal(display *device.Device, hasPrinter bool) *rehearsal {
	r := new(rehearsal)
	r.hasPrinter = hasPrinter
	r.noted = func(p place) { r.places = append(r.places, p) }
	r.device = display.Clone(func(e *device.Event) {
		r.Observe(e)
		if r.also != nil {
			r.also(e)
		}
	})
	r.noteGlyphs()
	return r
}

func (r *rehearsal) send(data []byte) {
	_, _ = r.device.Write(data) // a copy's printer is never full
}

// run sends the last of the bytes. With ended set, no more will follow.
func (r *rehearsal) run(data []byte, ended bool) *rehearsal {
	r.send(data)
	r.Rest()
	if ended {
		r.End()
	}
	return r
}

// stuck reports whether a string is open, and already longer than it may be.
func (r *rehearsal) stuck() bool {
	e, open := r.device.Pending()
	if !open || e.Command == nil || e.Command.Body != parser.StringBody {
		return false
	}
	return len(e.Bytes) > len(e.Command.Code)+e.Command.Limit+len(e.Command.End)
}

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

	onGlass []int // the indexes of the letters that have not been wiped
	cursor  screen.Cursor
}

// newOutcome starts on a copy of display. The next byte has the offset start.
func newOutcome(display *device.Device, hasPrinter bool, start int64) *outcome {
	o := &outcome{rehearsal: newRehearsal(display, hasPrinter)}
	o.also = o.observe
	o.cursor = o.face().Cursor()
	for y, row := range o.face().Cells() {
		for x, cell := range row {
			if cell != 0 {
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
// It looks at the glass before each control byte, but not inside the bytes that fix
// has put in: those may clear the screen and draw it again.
func (o *outcome) play(s stretch, fix explain.Fix, ended bool) *outcome {
	midFix := insideOfEdits(fix)
	for i, b := range s.bytes {
		if at := s.start + int64(i); b < ' ' && !midFix(at) {
			o.noteWiped(at)
		}
		o.send(s.bytes[i : i+1])
	}
	o.noteWiped(s.end())
	o.run(nil, ended)
	return o
}

// insideOfEdits returns a test of whether an offset of the edited stream lies after
// the first byte of an edit, and before its end.
func insideOfEdits(fix explain.Fix) func(offset int64) bool {
	return func(offset int64) bool {
		var shift int64
		for _, e := range fix.Edits {
			start := e.From + shift
			if start < offset && offset < start+int64(len(e.Bytes)) {
				return true
			}
			shift += int64(len(e.Bytes)) - (e.To - e.From)
		}
		return false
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
	if e.Op == parser.Passed || e.Selected().Printer && e.Selected().Display && e.Op != parser.Select {
		o.paper = append(o.paper, e.Bytes...)
	}
	switch {
	case e.Outcome != device.Obeyed && e.Outcome != device.Stored:
	case e.Op == parser.Text:
		o.addText(e)
	case e.Op.Traits().WritesEEPROM:
		o.saves++
	case e.Op != parser.Fragment && e.Command != nil && e.Command.Body == parser.StringBody:
		o.addString(e)
	}
	o.cursor = e.Cursor()
}

func (o *outcome) addText(e *device.Event) {
	at := o.cursor
	if now := e.Cursor(); e.Edge != screen.NoEdge && now.Column > 1 {
		at = screen.Cursor{Column: 1, Row: now.Row} // a late wrap came first
	}
	if e.Outcome == device.Stored {
		at = screen.Cursor{}
	}
	for i, code := range e.Bytes {
		o.write(code, e.Offset+int64(i), at.Row, at.Column)
	}
}

func (o *outcome) addString(e *device.Event) {
	offset := e.Start + int64(len(e.Command.Code)+len(e.Args))
	for i, code := range e.Data {
		// The string has dropped its control bytes, which have offsets too.
		for offset >= e.Offset && offset < end(e)-1 && e.Bytes[offset-e.Offset] < ' ' {
			offset++
		}
		switch e.Op {
		case parser.WriteString, parser.WriteRow:
			o.write(code, offset, e.Command.Value, i+1)
		case parser.WriteScreen:
			o.write(code, offset, i/screen.Columns+1, i%screen.Columns+1)
		default:
			o.write(code, offset, 0, 0)
		}
		offset++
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
	if 1 <= l.column && l.column <= screen.Columns && l.row <= screen.Rows {
		l.cell = o.face().Cells()[l.row-1][l.column-1]
		o.onGlass = append(o.onGlass, len(o.letters))
	}
	o.letters = append(o.letters, l)
}
