package device

import (
	"github.com/vfdemu/vfdemu/parser"
	"github.com/vfdemu/vfdemu/screen"
)

// fastPathFits reports whether one face listens, and nothing runs, records, locks or
// forwards. A till spends most of its day so.
func (d *Device) fastPathFits() bool {
	if !d.plainSet || len(d.addressed) != 1 || d.noFastPath {
		return false
	}
	face := &d.addressed[0]
	printing := d.selected.Printer || d.buffer.Waiting() > 0
	running := d.endsOnNextByte || d.macro.defining || face.HasMarquee()
	hasNews := d.event.MarqueeCut || d.event.MacroLost || d.event.Lost > 0 // for the next event to carry
	return !printing && !running && !hasNews && !face.StringMode()
}

// drawsOnly is that trait of each operation. To look it up here is measurably quicker
// than to copy all of an operation's traits.
var drawsOnly = func() (table [256]bool) {
	for op := range table {
		table[op] = parser.Op(op).Traits().DrawsOnly
	}
	return table
}()

// writeFast is Write without the checks that fastPathFits has made. It goes on through
// text, moves and clears, which leave those checks true, and returns how many
// bytes it took.
func (d *Device) writeFast(p []byte) (n int) {
	face := &d.addressed[0]
	d.event.Set = d.set
	for {
		size, e := d.parser.Next(p[n:])
		n += size
		d.received += int64(size)
		switch {
		case e == nil:
			return n
		case e.Op == parser.Text:
			written, edge := face.Print(e.Bytes, d.characters.palette())
			if written == len(e.Bytes) {
				d.observe(e, Obeyed, edge)
				continue
			}
			rest := e.Bytes[written:]
			e.Bytes = e.Bytes[:written]
			d.observe(e, Obeyed, edge)
			e.Bytes, e.Offset = rest, e.Offset+int64(written)
			d.receiveText(e)
		// These two moves are as common as text, and so are spared the call of draw. A
		// move that is refused changes nothing, and is tried again there.
		case e.Op == parser.CursorHome:
			face.Home()
			d.observe(e, Obeyed, screen.NoEdge)
		case e.Op == parser.MoveTo && e.Fault == parser.NoFault && face.MoveTo(e.Values[0], e.Values[1]):
			d.observe(e, Obeyed, screen.NoEdge)
		case drawsOnly[e.Op] && e.Fault == parser.NoFault:
			outcome, _ := d.draw(face, e)
			d.observe(e, outcome, screen.NoEdge)
		default:
			d.receive(e, false)
			return n
		}
	}
}
