package diagnose

import (
	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/font"
	"github.com/vfdemu/vfdemu/parser"
	"github.com/vfdemu/vfdemu/screen"
)

// skim spares sound traffic the cost of Observe. The bytes of a long write are
// searched ahead for text that needs a closer look, and until that comes, text and
// moves can have no fault but those that the display itself reports.
type skim struct {
	ahead    stretch // the write in progress
	plainEnd int64   // text that starts before this offset needs no look
	searched int64   // the offset up to which ahead has been
	end      int64   // plainEnd, or 0 while some state must follow every event
}

// skimmed are the operations that Skim takes. It has no state for them to change.
var skimmed = [256]bool{
	parser.Text: true, parser.CursorLeft: true, parser.CursorRight: true, parser.CursorUp: true,
	parser.CursorHome: true, parser.MoveTo: true, parser.ClearScreen: true, parser.ClearRow: true,
	parser.ShowCursor: true, parser.CursorOn: true, parser.CursorOff: true, parser.SetBrightness: true,
	parser.OverwriteMode: true, parser.VerticalMode: true, parser.Select: true,
}

// Preview says which bytes the display is about to get, or nil once it has had them.
// It changes no finding, and makes Skim take more.
func (d *Diagnoser) Preview(data []byte) {
	const worthwhile = 256
	if d.skim = (skim{}); len(data) >= worthwhile && d.Report == nil && !d.set.Traits().StartsDark {
		d.skim.ahead = stretch{d.device.Snapshot().Received, data}
	}
}

// Skim reports whether it has taken e, which Observe then does not need. It is small
// enough to be inlined.
func (d *Diagnoser) Skim(e *device.Event) bool {
	if e.Offset >= d.skim.end || !skimmed[e.Op] || e.Outcome != device.Obeyed || e.Edge == screen.Scrolled || e.MarqueeCut || e.MacroLost || e.Lost > 0 {
		return false
	}
	d.previous, d.feed.full = e.Op, e.Edge != screen.NoEdge
	return true
}

// resumeSkim decides how far Skim may go after e, which Observe has seen.
func (d *Diagnoser) resumeSkim(e *device.Event) {
	s := &d.skim
	if at := end(e); at >= s.searched && e.Op != parser.Text {
		plain, searched := plainText(s.ahead.from(at))
		s.plainEnd, s.searched = at+int64(plain), at+int64(searched)
	}
	if s.end = 0; e.Offset < s.plainEnd && d.probe.size == 0 && d.feed.state == noFeed && !d.scrolled && !d.lock.on && !d.utf16.Open() &&
		d.said == 0 && !e.HiddenGlyphs() && d.device.Charset().National == font.USA {
		s.end = s.plainEnd
	}
}

// plainText returns how much of data has only whole runs of text that screenText
// clears, and how much it has looked at.
func plainText(data []byte) (plain, searched int) {
	const block = 255 // and a byte before it, which makes a round number
	for searched < len(data) {
		plain, searched = searched, min(searched+block, len(data))
		// A pair may lie across two blocks.
		if paired, high := screenText(data[max(plain-1, 0):searched]); paired || high {
			break
		}
		plain = searched
	}
	for plain--; plain > 0 && data[plain] >= ' '; {
		plain--
	}
	return max(plain, 0), searched
}
