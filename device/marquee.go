package device

import (
	"github.com/vfdemu/vfdemu/parser"
	"github.com/vfdemu/vfdemu/screen"
)

func (d *Device) startMarquee(face *screen.Screen, e *parser.Event) {
	row := e.Command.Value
	face.StartMarquee(row, d.characters.cells(e.Data), e.Op == parser.MarqueeOnce, d.now, d.setup.step)
	if e.Op == parser.MarqueeRight {
		face.TurnMarquee(row)
	}
	d.cursorPlaced = false
}

// cutMarquee ends the marquees that op ends, and reports whether one had not yet
// moved. A clear or a scroll ends one on the rows that it reaches, by itself.
func (d *Device) cutMarquee(face *screen.Screen, op parser.Op, row int) (early bool) {
	if !d.marqueeLasts {
		return face.StopMarquee(d.now)
	}
	switch op {
	case parser.Text, parser.PrintMarked, parser.PrintCode, parser.ClearRow, parser.ClearToRowEnd:
		var ran bool
		ran, early = face.EndMarquee(face.Cursor().Row, d.now)
		if ran && !d.cursorPlaced {
			face.RowStart()
		}
	case parser.WriteString, parser.WriteRow, parser.Marquee, parser.MarqueeOnce, parser.MarqueeRight:
		_, early = face.EndMarquee(row, d.now)
	case parser.WriteScreen, parser.ClearScreen:
		early = face.StopMarquee(d.now)
	default:
		d.cursorPlaced = d.cursorPlaced || op.Traits().MovesCursor
	}
	return early
}
