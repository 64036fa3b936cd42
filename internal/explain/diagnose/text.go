package diagnose

import (
	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/font"
	"github.com/vfdemu/vfdemu/internal/explain"
	"github.com/vfdemu/vfdemu/internal/format/compose"
	"github.com/vfdemu/vfdemu/internal/format/notation"
	"github.com/vfdemu/vfdemu/parser"
	"github.com/vfdemu/vfdemu/screen"
)

// maxRun is how much text is looked at together.
const maxRun = 240

// run gathers text that may arrive in any number of events.
type run struct {
	bytes   [maxRun]byte
	size    int
	offset  int64
	charset font.Charset
	set     parser.Set
}

func (d *Diagnoser) text(e *device.Event) {
	if e.Outcome == device.Locked {
		d.locked(e)
		return
	}
	d.ledText(e)
	if d.previous != parser.Text {
		d.feed.text = e.Offset
	}
	r := &d.run
	for text := e.Bytes; len(text) > 0 && e.Offset >= d.skim.plainEnd; {
		if r.size == 0 {
			r.offset, r.charset, r.set = end(e)-int64(len(text)), d.device.Charset(), e.Set
		}
		n := copy(r.bytes[r.size:], text)
		if r.size, text = r.size+n, text[n:]; r.size == maxRun {
			d.endRun()
		}
	}
	if d.device.Charset().National != font.USA || e.HiddenGlyphs() {
		d.characters(e, e.Bytes, e.Offset, d.feed.text)
	}
	if d.feed.state != noFeed {
		d.lineFeed(e)
	}
	d.feed.full = e.Edge != screen.NoEdge
	if e.Edge == screen.Scrolled && !d.scrolled {
		d.scrolled = true
		if d.found(explain.Scrolled, end(e)-1) {
			d.say("the last cell was written in vertical scroll mode, so row 1 scrolled away at once.").
				grant(compose.Wish{Op: parser.OverwriteMode}, d.moment(e.Set, max(d.feed.text, end(e)-screen.Rows*screen.Columns)), "Send %s, for overwrite mode.")
		}
	}
}

func (d *Diagnoser) endRun() {
	r := &d.run
	if r.size == 0 {
		return
	}
	text := r.bytes[:r.size]
	r.size, d.reach = 0, r.offset+int64(r.size)
	if paired := d.examine(&passage{text, r.offset, r.offset, r.charset, r.set}); paired && aedexCommand(text) == 0 {
		c, _ := parser.AEDEX.Match(text)
		d.wrongSet(c, parser.AEDEX, r.offset, r.set)
	}
}

// characters looks for codes that do not show what the host probably meant. A
// command can go before them at start.
func (d *Diagnoser) characters(e *device.Event, text []byte, offset, start int64) {
	charset := d.device.Charset()
	for i, code := range text {
		at := offset + int64(i)
		start := max(start, at-lookBack)
		defined, shown := e.Glyph(code)
		switch {
		case shown || e.Outcome == device.Stored: // a macro may select before it runs
		case defined:
			if !d.knowsGlyphs && d.once(explain.GlyphNotSelected, at) {
				d.say("code %02X has a user glyph, but user glyphs are off, so the built-in character shows.", code).
					grant(compose.Wish{Op: parser.SelectGlyphs, Values: []int{1}}, d.moment(e.Set, start), "Send %s.")
			}
		case ' ' < code && code < 0x7F && charset.Rune(code) != rune(code) && d.once(explain.NationalSet, at):
			const meant, usa = ", if you meant the ASCII sign.", "usa"
			d.say("%s shows as \"%c\", because the national set is %s.", notation.Bytes(text[i:i+1]), charset.Rune(code), charset.National).
				grant(compose.Wish{Op: parser.SetNational, Label: usa}, d.moment(e.Set, start), "Send %s"+meant,
					byFlag(explain.Flag{Name: "charset", Value: usa}, "Use --charset usa"+meant))
		}
	}
}

// feed remembers an LF after text, which is a slip only if text follows.
type feed struct {
	state    feedState
	offset   int64
	column   int
	full     bool  // the last text filled its row
	returned bool  // a CR came before the LF
	text     int64 // where that text began
	// argument is the offset just past a command whose last byte is 0D.
	argument int64
}

type feedState uint8

const (
	noFeed feedState = iota
	midRow
	skippedRow
)

// moved follows what a command does to the cursor.
func (d *Diagnoser) moved(e *device.Event) {
	f := &d.feed
	if len(e.Bytes) > 1 && e.Command.End == "" && e.Bytes[len(e.Bytes)-1] == '\r' && e.Outcome == device.Obeyed {
		f.argument = end(e)
	}
	switch e.Op {
	case parser.ClearScreen, parser.Initialize:
		d.lock.on = false
		d.knowsGlyphs = d.knowsGlyphs && e.Op == parser.ClearScreen
		fallthrough
	case parser.CursorHome, parser.MoveTo, parser.MoveToCell:
		d.scrolled = false
	case parser.ClearRow:
		d.lock.on = false
	}
	switch {
	case e.Op == parser.CursorRowStart:
		if f.state == midRow {
			f.state = noFeed
		}
	case e.Op != parser.CursorDown || e.Bytes[0] != '\n' || e.Outcome != device.Obeyed:
		f.state, f.full = noFeed, false
	case f.argument == e.Offset && e.Offset > 0:
		if d.found(explain.LineFeed, e.Offset) {
			at, set := e.Offset, e.Set
			d.say("LF came straight after a command that ends in 0D, and moved the cursor down.").
				propose = func(near stretch) []remedy { return untranslated(near, at, set) }
		}
	case f.full:
		f.state, f.offset, f.full, f.returned = skippedRow, e.Offset, false, d.previous == parser.CursorRowStart
	case d.previous == parser.Text && e.Cursor().Column > 1:
		f.state, f.offset, f.column = midRow, e.Offset, e.Cursor().Column
	}
}

func (d *Diagnoser) lineFeed(e *device.Event) {
	f := d.feed
	d.feed.state = noFeed
	switch {
	case e.Outcome != device.Obeyed || !d.found(explain.LineFeed, f.offset):
	case f.state == midRow:
		d.say("LF keeps the column, so the next text began in column %d.", f.column).
			offer(replace(f.offset, f.offset, []byte("\r"), "Send CR LF to begin a row.").moving())
	default:
		r := replace(f.offset, f.offset+1, nil, "Send no LF after 20 characters.").asked()
		if f.returned {
			r.words += " If your display waits at the end of a row, use --quirk late-wrap."
		}
		d.say("a full row had already moved the cursor on, so LF skipped a row.").offer(r)
	}
}
