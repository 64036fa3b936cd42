package diagnose

import (
	"bytes"
	"slices"
	"unicode/utf8"

	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/internal/explain"
	"github.com/vfdemu/vfdemu/screen"
)

// stretch is a part of the stream.
type stretch struct {
	start int64
	bytes []byte
}

func (s stretch) end() int64 { return s.start + int64(len(s.bytes)) }

// from returns the bytes from an offset on, or none if it is outside.
func (s stretch) from(offset int64) []byte {
	if offset < s.start || offset > s.end() {
		return nil
	}
	return s.bytes[offset-s.start:]
}

// leeway is what a fix may change because the host asked for it. The zero leeway
// allows nothing.
type leeway struct {
	Shifts   bool // text may land in another column of its row, as when a stray character goes
	Moves    bool // text may land on another row, as after a CR LF that was missing
	Clears   bool // text may also be wiped or overwritten, as by a clear that was mistyped
	Recodes  bool // codes may stand for other characters, as after a change of page
	Diverts  bool // the printer may get other bytes, as when text went to it by mistake
	Rewrites bool // characters may vanish that an edit takes out
	Absorbs  bool // characters may vanish that turn out to be a command's bytes
}

// Trial tries fixes on a stretch of a stream. Every fix that vfdemu gives has passed
// one. It runs the bytes as they came and as fixed, and follows each character.
type Trial struct {
	stretch
	display    *device.Device // as it was before the first byte
	hasPrinter bool
	ended      bool     // no bytes follow
	before     *outcome // of the bytes as they came, once it is needed
}

// NewTrial returns a trial of the bytes that a display is to get next. It runs them on
// copies, and the offsets of a fix count from the display's first byte.
func NewTrial(display *device.Device, next []byte) *Trial {
	return &Trial{stretch: stretch{display.Snapshot().Received, next}, display: display, hasPrinter: true}
}

// Findings returns how many warnings and hints the bytes get as they came.
func (t *Trial) Findings() int { return len(t.asItCame().places) }

// Keeps reports whether a fix keeps all that the bytes did as they came: the text,
// its cells, its characters and the printer's bytes. It may bring no warning either, and
// must end on the same screen.
func (t *Trial) Keeps(fix explain.Fix) bool {
	before, after := t.asItCame(), t.fixed(fix, t.display)
	return t.keeps(fix, after, leeway{}) && sameText(before.face(), after.face())
}

// sameText reports whether two screens have the same cells, those of their marquees included.
func sameText(a, b *screen.Screen) bool {
	for row := 1; row <= screen.Rows; row++ {
		inA, _ := a.Marquee(row)
		inB, _ := b.Marquee(row)
		if !slices.Equal(inA, inB) {
			return false
		}
	}
	return *a.Cells() == *b.Cells()
}

func (t *Trial) asItCame() *outcome {
	if t.before == nil {
		t.before = newOutcome(t.display, t.hasPrinter, t.start).play(t.stretch, explain.Fix{}, t.ended)
	}
	return t.before
}

// fixed runs the bytes on a copy of display, with the edits of a fix made.
func (t *Trial) fixed(fix explain.Fix, display *device.Device) *outcome {
	edited := stretch{t.start, fix.Apply(t.bytes, t.start)}
	return newOutcome(display, t.hasPrinter, t.start).play(edited, fix, t.ended)
}

// mends reports whether a remedy takes a fault away, and keeps what was right. It is
// tried on display, which has the remedy's flags.
func (t *Trial) mends(fault place, r remedy, display *device.Device) bool {
	allowed := r.leeway
	for _, e := range r.Edits {
		if e.From < t.start || e.To > t.end() {
			return false
		}
	}
	before, after := t.asItCame(), t.fixed(r.Fix, display)
	// With a stray character gone, a row may end at another place.
	allowed.Moves = allowed.Moves || after.written != before.written
	return isGone(fault, r.Fix, before, after) && t.keeps(r.Fix, after, allowed)
}

// isGone reports whether a fix has taken a fault away, and not just moved it.
func isGone(fault place, fix explain.Fix, before, after *outcome) bool {
	if after.Counts[fault.code] > before.Counts[fault.code] {
		return false
	}
	if after.Counts[fault.code] == before.Counts[fault.code] && fault.code == explain.WrongPage {
		return false // another page has only moved the junk to other text
	}
	// Faults are counted, because the next may take the place of one whose bytes go.
	target, _ := fix.Moved(fault.offset)
	var was, is int
	for _, p := range before.places {
		moved, _ := fix.Moved(p.offset)
		if (place{p.code, moved}) == (place{fault.code, target}) {
			was++
		}
	}
	for _, p := range after.places {
		if p == (place{fault.code, target}) {
			is++
		}
	}
	return is < max(was, 1)
}

// keeps is the test that every fix must pass.
func (t *Trial) keeps(fix explain.Fix, after *outcome, allowed leeway) bool {
	before := t.asItCame()
	switch {
	case bringsFault(before, after), after.saves > before.saves:
		return false
	case !allowed.Diverts && !bytes.Equal(before.paper, after.paper):
		return false
	}
	return t.keepsText(fix, after, allowed)
}

// keepsText is the part of keeps that follows each character.
func (t *Trial) keepsText(fix explain.Fix, after *outcome, allowed leeway) bool {
	before := t.asItCame()
	pairs, lost := pairLetters(before.letters, after.letters, fix)
	for _, l := range lost {
		offset, kept := fix.Moved(l.offset)
		excused := allowed.Rewrites && !kept || allowed.Absorbs && after.notText[offset]
		if !excused {
			return false
		}
	}
	for _, pair := range pairs {
		if !t.keepsLetter(pair, fix, allowed) {
			return false
		}
	}
	return !garbles(pairs, before, after)
}

// bringsFault reports whether the display drops more after a fix than before. A new
// hint may only be a second fault that has come to light, unless it is of lost text.
func bringsFault(before, after *outcome) bool {
	for i, count := range after.Counts {
		code := explain.Code(i)
		if count > before.Counts[code] && (code.IsWarning() || code == explain.Deselected) {
			return true
		}
	}
	goesDark := after.dark.hides && !before.dark.hides
	return goesDark || after.stuck() && !before.stuck()
}

// letterPair is one character of the host's, without a fix and with it.
type letterPair struct{ was, is *letter }

// pairLetters finds each letter again after a fix, and returns those that are lost.
// One that an edit took out is found if an edit has put the same on the same row.
func pairLetters(before, after []letter, fix explain.Fix) (pairs []letterPair, lost []*letter) {
	unpaired := make(map[int64]*letter, len(after))
	for i := range after {
		unpaired[after[i].offset] = &after[i]
	}
	var takenOut []*letter
	for i := range before {
		offset, kept := fix.Moved(before[i].offset)
		switch twin := unpaired[offset]; {
		case !kept:
			takenOut = append(takenOut, &before[i])
		case twin == nil:
			lost = append(lost, &before[i])
		default:
			pairs = append(pairs, letterPair{&before[i], twin})
			delete(unpaired, offset)
		}
	}
	var added []*letter
	for i := range after {
		if unpaired[after[i].offset] != nil {
			added = append(added, &after[i])
		}
	}
	for _, was := range takenOut {
		i := slices.IndexFunc(added, func(is *letter) bool { return is.shows == was.shows && is.row == was.row })
		if i < 0 {
			lost = append(lost, was)
			continue
		}
		pairs = append(pairs, letterPair{was, added[i]})
		added = slices.Delete(added, i, i+1)
	}
	return pairs, lost
}

// keepsLetter reports whether a letter still looks the same, is on the same row, and
// stays as long.
func (t *Trial) keepsLetter(pair letterPair, fix explain.Fix, allowed leeway) bool {
	was, is := pair.was, pair.is
	if is.shows != was.shows && !allowed.Recodes && t.mayBeRight(was) {
		return false
	}
	moved := is.row != was.row || is.column != was.column
	if allowed.Clears || allowed.Moves && moved {
		return true
	}
	if is.row != was.row || is.column != was.column && !allowed.Shifts {
		return false
	}
	if is.wipedAt == stillThere {
		return true
	}
	if was.wipedAt == stillThere {
		return false
	}
	// The command that found it gone came after the last byte of what wiped it.
	lastByte, _ := fix.Moved(was.wipedAt - 1)
	return is.wipedAt > lastByte
}

// mayBeRight reports whether a letter is one of the code page that may show what was
// meant, so that a fix must not change its look. A byte of a UTF-8 sequence never shows
// what was meant. An ASCII code is the same in every page: only another national set or a
// user glyph changes its look, and a fix that chooses one of those is meant to.
func (t *Trial) mayBeRight(l *letter) bool {
	if l.code < utf8.RuneSelf {
		return false
	}
	for back := range int64(utf8.UTFMax) {
		if _, size := utf8.DecodeRune(t.from(l.offset - back)); size > max(int(back), 1) {
			return false
		}
	}
	return true
}

// garbles reports whether a fix has turned text that read well into junk.
func garbles(pairs []letterPair, before, after *outcome) bool {
	for _, pair := range pairs {
		if pair.was.shows != pair.is.shows && after.isJunk(pair.is) && !before.isJunk(pair.was) {
			return true
		}
	}
	return false
}

// isJunk reports whether text in a wrong encoding was found to start at a letter.
func (o *outcome) isJunk(l *letter) bool {
	return slices.Contains(o.places, place{explain.WrongPage, l.offset}) ||
		slices.Contains(o.places, place{explain.UTF8, l.offset})
}
