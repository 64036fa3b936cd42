package diagnose

import (
	"sync"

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
	searched int64   // the offset up to which ahead has been searched
	end      int64   // plainEnd, or 0 while some heuristic must follow every event
}

// skimmed are the operations that Skim takes. No heuristic remembers them.
var skimmed = [256]bool{
	parser.Text: true, parser.CursorLeft: true, parser.CursorRight: true, parser.CursorUp: true,
	parser.CursorHome: true, parser.MoveTo: true, parser.ClearScreen: true, parser.ClearRow: true,
	parser.Select: true,
}

// skimmable tells for each set whether even its text, moves and clears need no look. They
// do where a move may be off the screen, where US may be a part of a split command, and on
// the displays that have faults of their own kind.
var skimmable = sync.OnceValue(func() (table []bool) {
	for _, set := range parser.Sets() {
		lead, _ := set.Match([]byte{us})
		splits := lead != nil && skimmed[lead.Op]
		table = append(table, !splits && !set.Traits().NoWrap && set.Traits().Model == "")
	}
	return table
})

// Preview says which bytes the display is about to get, or nil once it has had them.
// It changes no finding, and makes Skim take more.
func (d *Diagnoser) Preview(data []byte) {
	const worthwhile = 256
	d.skim = skim{}
	if len(data) >= worthwhile && d.Report == nil {
		d.skim.ahead = stretch{d.device.Snapshot().Received, data}
	}
}

// Skim reports whether it has taken e, which Observe then does not need. It is small
// enough to be inlined, and a call or another statement would spoil that.
func (d *Diagnoser) Skim(e *device.Event) bool {
	if e.Offset >= d.skim.end || !skimmed[e.Op] || e.Outcome != device.Obeyed {
		return false
	}
	if e.Edge == screen.Scrolled || e.MarqueeCut || e.MacroLost || e.Lost > 0 {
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
		s.plainEnd = at + int64(plain)
		s.searched = at + int64(searched)
	}
	s.end = 0
	// Any other command may have changed the set.
	if skimmed[e.Op] && e.Offset < s.plainEnd && skimmable()[e.Set] && !d.isFollowing() && !d.mayMisshow(e) {
		s.end = s.plainEnd
	}
}

// isFollowing reports whether a heuristic is waiting for the next events.
func (d *Diagnoser) isFollowing() bool {
	gathersBytes := d.probe.size > 0 || d.split.size > 0 || d.utf16.Open()
	followsCursor := d.feed.state != noFeed || d.scrolled || d.lock.on
	return gathersBytes || followsCursor || d.said != 0
}

// mayMisshow reports whether even an ASCII code may show another character than was meant.
func (d *Diagnoser) mayMisshow(e *device.Event) bool {
	return e.HiddenGlyphs() || d.device.Charset().National != font.USA
}

// plainText returns how much of data has only whole runs of text that screenText
// clears, and how much it has looked at.
func plainText(data []byte) (plain, searched int) {
	const block = 255 // and a byte before it, which makes a round number
	for searched < len(data) {
		searched = min(searched+block, len(data))
		// A pair may lie across two blocks.
		if paired, high := screenText(data[max(plain-1, 0):searched]); paired || high {
			break
		}
		plain = searched
	}
	// The last run may go on into what needs a look.
	plain--
	for plain > 0 && data[plain] >= ' ' {
		plain--
	}
	return max(plain, 0), searched
}
