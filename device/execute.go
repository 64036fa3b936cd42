package device

import (
	"time"

	"github.com/vfdemu/vfdemu/parser"
	"github.com/vfdemu/vfdemu/screen"
)

// tick is the unit of the blink and macro intervals.
const tick = 50 * time.Millisecond

// blinkOff is the blink interval that switches the screen off.
const blinkOff = 0xFF

// execute carries out a command, from the host or the macro.
func (d *Device) execute(e *parser.Event) Outcome {
	// A bad width ends ESC &, but the glyphs before it count.
	spoilt := e.Fault != parser.NoFault && e.Fault != parser.BadWidth
	switch {
	case e.Op == parser.Fragment:
		return Obeyed
	case e.Op == parser.Unknown || e.Op == parser.Drop || spoilt:
		return Dropped
	case e.Op == parser.Select && !d.hasSelector(e.Values[0]):
		return Refused
	}
	d.endSaver()
	outcome, drawn := Locked, true
	for i := range d.addressed {
		face := &d.addressed[i]
		if d.admit(face, e.Op, e.Command.Value) {
			outcome, drawn = d.draw(face, e)
		}
	}
	if !drawn {
		return d.control(e)
	}
	return outcome
}

// admit reports whether op may act on face, and if so ends its marquee.
func (d *Device) admit(face *screen.Screen, op parser.Op, row int) bool {
	if face.StringMode() && d.locks && !passesLock(op) {
		return false
	}
	if face.HasMarquee() && d.cutMarquee(face, op, row) {
		d.event.MarqueeCut = true
	}
	return true
}

// passesLock reports whether string mode lets op through.
func passesLock(op parser.Op) bool {
	switch op {
	case parser.WriteString, parser.Marquee, parser.ClearScreen, parser.ClearRow, parser.Initialize, parser.Select:
		return true
	}
	return op.Traits().System
}

// print writes text up to the end of a row, and returns how much it took.
func (d *Device) print(text []byte) (n int, outcome Outcome, edge screen.Edge) {
	if d.traits.Numeric {
		n, outcome = d.printNumber(text)
		return n, outcome, screen.NoEdge
	}
	d.endSaver()
	palette := d.characters.palette()
	n, outcome = len(text), Locked
	for i := range d.addressed {
		face := &d.addressed[i]
		switch {
		case !d.admit(face, parser.Text, 0): // this face is locked
		case outcome == Locked: // this is the first face that takes it
			n, edge = face.Print(text, palette)
			outcome = Obeyed
		default:
			// The second face's cursor may be elsewhere in its row.
			for _, code := range text[:n] {
				face.EndMarquee(face.Cursor().Row, d.now)
				face.Put(palette[code])
			}
		}
	}
	return n, outcome, edge
}

// draw carries out a command that acts on one face, and reports whether it is
// such a command. What each of its values stands for is noted beside its parser.Op.
func (d *Device) draw(face *screen.Screen, e *parser.Event) (outcome Outcome, drawn bool) {
	v, ok := &e.Values, true
	switch e.Op {
	case parser.CursorLeft:
		face.Left()
	case parser.CursorRight:
		face.Right()
	case parser.CursorUp:
		face.Up()
	case parser.CursorDown:
		face.Down()
	case parser.CursorHome:
		face.Home()
	case parser.CursorRowStart:
		face.RowStart()
	case parser.CursorRowEnd:
		face.RowEnd()
	case parser.CursorLast:
		face.Last()
	case parser.MoveTo:
		ok = face.MoveTo(v[0], v[1])
	case parser.MoveToCell, parser.MoveToDigit:
		moveToCell(face, v[0])
	case parser.ShowCursor:
		face.ShowCursor(v[0] == 1)
	case parser.CursorOn, parser.CursorOff:
		face.ShowCursor(e.Op == parser.CursorOn)
	case parser.Rubout:
		face.Rubout()

	case parser.ClearScreen:
		face.Clear()
		d.number.growing = false
	case parser.EraseScreen:
		face.ClearCells(1, cells)
	case parser.ClearRow:
		face.ClearRow()
	case parser.ClearToRowEnd:
		face.ClearCells(cursorCell(face), face.Cursor().Row*screen.Columns)
	case parser.ClearToScreenEnd:
		face.ClearCells(cursorCell(face), cells)
	case parser.ClearCells:
		face.ClearCells(v[0], v[1])
		moveToCell(face, v[0])
	case parser.ClearField:
		face.ClearCells(e.Command.Value, e.Command.Value+e.Command.Limit-1)
		moveToCell(face, e.Command.Value)

	case parser.OverwriteMode:
		face.SetMode(screen.Overwrite)
	case parser.VerticalMode:
		face.SetMode(screen.Vertical)
	case parser.HorizontalMode:
		face.SetMode(screen.Horizontal)
	case parser.SetOnlyWindow:
		face.SetWindow(1, window(v[0], v[1], v[3], v[2], v[3]))
	case parser.SetWindow:
		ok = face.SetWindow(v[0], window(v[1], v[2], v[3], v[4], v[5]))

	case parser.WriteString:
		face.WriteString(e.Command.Value, d.characters.cells(e.Data))
	case parser.WriteRow:
		face.WriteRow(e.Command.Value, d.characters.cells(e.Data))
	case parser.WriteScreen:
		text := d.characters.cells(e.Data)
		face.WriteRow(1, text)
		face.WriteRow(2, text[min(len(text), screen.Columns):])
	case parser.Marquee, parser.MarqueeOnce, parser.MarqueeRight:
		d.startMarquee(face, e)

	case parser.SetClock, parser.RunClock:
		if e.Op == parser.SetClock {
			face.ClearCells(1, cells)
		}
		face.SetClock(time.Duration(v[0])*time.Hour+time.Duration(v[1])*time.Minute, d.now)
		face.ShowClock(e.Op == parser.SetClock)
	case parser.ShowClock:
		face.ShowClock(true)

	case parser.SetBrightness:
		face.SetBrightness(v[0])
	case parser.BlinkScreen:
		face.Blink(time.Duration(v[0])*tick, d.now)
		if v[0] == blinkOff {
			face.SwitchOff()
		}
	case parser.BlinkRow, parser.SteadyRow:
		face.BlinkRow(v[0], e.Op == parser.BlinkRow, d.now)
	case parser.PrintMarked:
		face.Put(d.characters.marked(byte(v[0]), e.Command.Value))
	case parser.PrintCode:
		face.Put(d.characters.palette()[e.Command.Value])
	case parser.MarkCell:
		face.Mark(screen.Columns+1-v[0], 1, screen.Period)
	case parser.Annunciator:
		face.Annunciate(v[1], v[0] == 1)
	default:
		return Obeyed, false
	}
	if !ok {
		return Refused, true
	}
	return Obeyed, true
}

// cells is how many a screen has. Commands number them from 1, row by row.
const cells = screen.Rows * screen.Columns

func moveToCell(face *screen.Screen, cell int) {
	face.MoveTo((cell-1)%screen.Columns+1, (cell-1)/screen.Columns+1)
}

func cursorCell(face *screen.Screen) int {
	cursor := face.Cursor()
	return (cursor.Row-1)*screen.Columns + cursor.Column
}

// window returns the window of a command's values, or none if it cancels one.
func window(on, left, top, right, bottom int) screen.Window {
	if on == 0 {
		return screen.Window{}
	}
	return screen.Window{Left: left, Top: top, Right: right, Bottom: bottom}
}
