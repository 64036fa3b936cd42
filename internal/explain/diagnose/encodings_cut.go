package diagnose

// This file explains characters of which only the low byte was sent, such as 19 for the ’ (U+2019) of Baker’s.

import (
	"fmt"

	"github.com/vfdemu/vfdemu/internal/explain"
	"github.com/vfdemu/vfdemu/internal/explain/detect"
	"github.com/vfdemu/vfdemu/internal/explain/encoding"
	"github.com/vfdemu/vfdemu/parser"
)

// cutCause says how characters get cut.
const cutCause = "as when a char is cast to a byte"

// misencoded proposes remedies for a finding whose bytes were meant as a character or an argument, and were spoilt on
// their way into the stream.
func misencoded(w *waiting, near *Trial) []remedy {
	at := w.Offset
	switch {
	case w.Code == explain.Unterminated:
		// A string is said to have swallowed a control byte, which is the first after the string's own.
		if stray := strayControl(near.from(at + 1)); stray >= 0 {
			return uncut(near, w, at+1+int64(stray))
		}
	case w.isGarbled():
		return append(singleByteArguments(near, at, w.set), uncut(near, w, at)...)
	case w.Code == explain.UTF8:
		return singleByteArguments(near, at, w.set)
	}
	return nil
}

// uncut proposes to encode the text that the control byte at an offset was cut from.
func uncut(near *Trial, w *waiting, at int64) []remedy {
	cut, ok := encoding.FindCut(near.bytes, int(at-near.start))
	if !ok {
		return nil
	}
	if cut.IsDoubtful {
		if hasPlainerCause(near.stretch, at, w.set) {
			return nil
		}
		const words = `It may be a letter of "%s" cut to its low byte, %s. If so, encode text in a code page.`
		return []remedy{remark(words, cut.Text, cutCause)}
	}
	from, to := near.start+int64(cut.From), near.start+int64(cut.To)

	// A page must be selected before the text, and before its string if it has one.
	start := min(from, w.Offset)
	before := rehearseUpTo(near, start)
	choice := pageChoice{before.moment(w.set, start), before.device.Charset().Page}

	// A change of page is a lot to ask for a quote or a dash.
	remedies := append(choice.plainSigns(from, to, cut.Text), choice.encode(from, to, cut.Text, asText)...)
	cause := fmt.Sprintf(`It looks like "%s" with each character cut to its low byte, %s.`, cut.Text, cutCause)
	if to-from == 1 {
		cause = fmt.Sprintf(`It looks like "%s" (%U) cut to its low byte, %s.`, cut.Text, []rune(cut.Text)[0], cutCause)
	}
	for i := range remedies {
		remedies[i].words = cause + " " + remedies[i].words
		remedies[i].Moves = true // the character takes a cell again
	}
	return append(remedies, remark("%s", cause))
}

// hasPlainerCause reports whether the control byte at an offset is more likely a command than a letter: a sound one
// starts there, as in "total" US r 01, or the bytes around are another set's.
func hasPlainerCause(near stretch, at int64, own parser.Set) bool {
	ranking := detect.Rank(near.bytes)
	return soundCommandSize(near.from(at)) > 0 || ranking[0].Beats(ranking.Of(own))
}

// rehearseUpTo returns a copy of the display as it was before the byte at an offset.
func rehearseUpTo(near *Trial, offset int64) *rehearsal {
	r := newRehearsal(near.display, near.hasPrinter)
	r.send(near.bytes[:offset-near.start])
	return r
}

// cutEuro reports the AC at index i of a passage.
func (d *Diagnoser) cutEuro(p *passage, i int) {
	at := p.offset + int64(i)
	if !d.found(explain.WrongPage, at) {
		return
	}
	choice := d.pageChoice(p)
	w := d.say(`AC shows as "%c", but beside a price it looks like "€" (U+20AC) cut to its low byte, %s.`,
		p.charset.Rune(p.text[i]), cutCause)
	w.propose = func(stretch) []remedy { return choice.encode(at, at+1, "€", withCodeOf('€')) }
}
