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
	// textStart is where the text began. It is before offset if that is longer than maxRun.
	textStart int64
}

// text looks at characters outside a command.
func (d *Diagnoser) text(e *device.Event) {
	if e.Outcome == device.Locked {
		d.locked(e)
		return
	}
	d.ledText(e)
	if d.previous != parser.Text {
		d.run.textStart = e.Offset
	}
	if e.Offset >= d.skim.plainEnd {
		d.gather(e)
	}
	if d.device.Charset().National != font.USA || e.HiddenGlyphs() {
		d.characters(e, e.Bytes, e.Offset, d.run.textStart)
	}
	d.followText(e)
	if e.Edge == screen.Scrolled && !d.scrolled {
		d.scrolledAway(e)
	}
}

// gather adds text to the run.
func (d *Diagnoser) gather(e *device.Event) {
	r := &d.run
	for text := e.Bytes; len(text) > 0; {
		if r.size == 0 {
			r.offset = end(e) - int64(len(text))
			r.charset = d.device.Charset()
			r.set = e.Set
		}
		n := copy(r.bytes[r.size:], text)
		r.size += n
		text = text[n:]
		if r.size == maxRun {
			d.endRun()
		}
	}
}

// endRun looks at the text that has been gathered.
func (d *Diagnoser) endRun() {
	r := &d.run
	if r.size == 0 {
		return
	}
	text := r.bytes[:r.size]
	d.reach = r.offset + int64(r.size)
	r.size = 0
	mayHoldCommand := d.examine(&passage{text, r.offset, r.offset, r.charset, r.set})
	if mayHoldCommand && aedexCommand(text) == 0 {
		c, _ := parser.AEDEX.Match(text)
		d.wrongSet(c, parser.AEDEX, r.offset, r.set)
	}
}

// scrolledAway explains a screen of 40 characters that scrolled as soon as it was whole.
func (d *Diagnoser) scrolledAway(e *device.Event) {
	d.scrolled = true
	if !d.found(explain.Scrolled, end(e)-1) {
		return
	}
	screenStart := max(d.run.textStart, end(e)-screen.Rows*screen.Columns)
	w := d.say("the last cell was written in vertical scroll mode, so row 1 scrolled away at once.")
	w.grant(compose.Wish{Op: parser.OverwriteMode}, d.moment(e.Set, screenStart), "Send %s, for overwrite mode.")
}

// characters looks for codes that do not show what the host probably meant: one whose user
// glyph is not selected, or a sign such as "[" that the national set has replaced. A
// command can go before them at start.
func (d *Diagnoser) characters(e *device.Event, text []byte, offset, start int64) {
	if e.Outcome == device.Stored {
		return // a macro may select other characters before it runs
	}
	charset := d.device.Charset()
	for i, code := range text {
		at := offset + int64(i)
		before := max(start, at-lookBack)
		defined, shown := e.Glyph(code)
		isReplaced := ' ' < code && code < 0x7F && charset.Rune(code) != rune(code)
		switch {
		case shown:
		case defined:
			if !d.knowsGlyphs && d.once(explain.GlyphNotSelected, at) {
				w := d.say("code %02X has a user glyph, but user glyphs are off, so the built-in character shows.",
					code)
				w.grant(compose.Wish{Op: parser.SelectGlyphs, Values: []int{1}}, d.moment(e.Set, before), "Send %s.")
			}
		case isReplaced && d.once(explain.NationalSet, at):
			const ifMeant = ", if you meant the ASCII sign."
			usa := font.USA.String()
			flag := explain.Flag{Name: "charset", Value: usa}
			w := d.say("%s shows as \"%c\", because the national set is %s.",
				notation.Bytes(text[i:i+1]), charset.Rune(code), charset.National)
			w.grant(compose.Wish{Op: parser.SetNational, Label: usa}, d.moment(e.Set, before), "Send %s"+ifMeant,
				byFlag(flag, "Use "+flag.String()+ifMeant))
		}
	}
}
