package encoding

import (
	"bytes"
	"strings"

	"github.com/vfdemu/vfdemu/font"
)

// The costs, in bits, of what word lists cannot tell. They are estimates. On the corpus, raising the first three by
// half finds 0.2% more of the faults, and gives 7 false alarms for 4.
const (
	capitalAfterSmall  = 12 // KΣse, or blÅbÆr
	smallAfterCapitals = 8  // CAFé, which a till that lacks É does send
	changeOfScript     = 10 // Kдse, or USBｹｰﾌﾞﾙ
	strayLatinLetter   = 5  // each ASCII letter in a word of another script
	loneLatinLetter    = 10 // the Ç of 2,50 Ç, which is no word

	repeatedSign = 1 // «««
	priceSign    = 1 // 2,50 €
	drawnOn      = 4 // a line that joins the one before, a corner that has its opposite, or one more block
	signOnSign   = 4 // added for any other sign that follows a sign
)

// oneLetterWords are the words of the Latin script that are a single letter from 80.
const oneLetterWords = "àáèéåíóįøÀÁÈÉÅÍÓĮØ"

// unreadable is the cost of a reading that is out of the question.
const unreadable = 1 << 30

// span is a stretch of a text that some page might read as one word: ASCII letters and codes from 80, with at least one
// of the latter. The rest of the text reads alike in every page, so it is not weighed.
type span struct{ start, end int }

// reading is a text as one page shows it.
type reading struct {
	*pageTable
	text  []byte
	spans []span
	size  int // of all the spans
}

// newReading finds the spans of text, and appends them to room.
func newReading(text []byte, page font.Page, room []span) reading {
	size := 0
	for i := 0; i < len(text); i++ {
		if text[i] < firstHigh {
			continue
		}
		start := i
		for start > 0 && isASCIILetter(text[start-1]) {
			start--
		}
		for i < len(text) && (text[i] >= firstHigh || isASCIILetter(text[i])) {
			i++
		}
		room = append(room, span{start, i})
		size += i - start
	}
	return reading{tableOf(page), text, room, size}
}

func isASCIILetter(code byte) bool { return 'a' <= code && code <= 'z' || 'A' <= code && code <= 'Z' }

// in returns the same text as another page shows it.
func (r *reading) in(page font.Page) reading { return reading{tableOf(page), r.text, r.spans, r.size} }

// isOrdinary reports whether the text reads so well that no other page need be tried. All text beyond ASCII comes
// here, so it stops at the first language that will do. On the corpus, 7 right rows in 8 are ordinary, and the
// allowance of 9 bits hides 0.7% of the wrong ones.
func (r *reading) isOrdinary() bool {
	// Without this limit a long word would hide one odd character, as in grandmotherÆs.
	const mostForForm = capitalAfterSmall - 1
	formCost := r.formCost(mostForForm)
	if formCost == unreadable {
		return false
	}
	allowed := 9 + r.usualCost() - formCost
	for i := range r.spellings {
		if r.spellingCost(&r.spellings[i], allowed) <= allowed {
			return true
		}
	}
	return false
}

// usualCost is what a right text of this size costs: 4.5 bits for a letter, and 6 for a kana, which is a syllable.
func (r *reading) usualCost() int {
	if r.script == kana {
		return r.size * 6
	}
	return r.size * 9 / 2
}

// mostCredibleCost is the most that a reading may cost and still be offered as words. On the corpus, 12 bits more find
// 0.3% more of the faults, and give 14 false alarms for 4.
func (r *reading) mostCredibleCost() int { return 12 + r.usualCost() + r.size/2 }

// isCredible reports whether the reading may be offered as words.
func (r *reading) isCredible() bool { return r.cost(r.mostCredibleCost()) != unreadable }

// cost says how unlikely the reading is, in the language that suits it best. Like its parts, it gives up and returns
// unreadable once it is past a limit, which junk soon is.
func (r *reading) cost(limit int) int {
	formCost := r.formCost(limit)
	if formCost == unreadable {
		return unreadable
	}
	least := unreadable
	for i := range r.spellings {
		least = min(least, r.spellingCost(&r.spellings[i], min(limit-formCost, least)))
	}
	return min(least+formCost, unreadable)
}

// spellingCost adds up the pairs of letters in one language. For Käse those are _k, kä, äs, se and e_.
func (r *reading) spellingCost(in *spelling, limit int) (cost int) {
	for _, s := range r.spans {
		previous := wordEdge
		for _, code := range r.text[s.start:s.end] {
			next := in.symbols[code]
			cost += int(in.pairCosts[previous][next])
			previous = next
		}
		cost += int(in.pairCosts[previous][wordEdge])
		if cost > limit {
			return unreadable
		}
	}
	return cost
}

// formCost adds up what is the same in every language: capitals, changes of script, and signs.
func (r *reading) formCost(limit int) (cost int) {
	for _, s := range r.spans {
		for i := s.start; i < s.end; i++ {
			switch r.at(i).kind {
			case letter:
				cost += r.letterCost(i)
			case latinLetter:
				cost += r.letterCost(i) + strayLatinLetter
			default:
				cost += r.signCost(i)
			}
			if cost > limit {
				return unreadable
			}
		}
	}
	return cost
}

// at returns a character of the text, or a space past either end.
func (r *reading) at(i int) *char {
	if i < 0 || i >= len(r.text) {
		return &r.chars[' ']
	}
	return &r.chars[r.text[i]]
}

// letterCost weighs the place of a letter in its word.
func (r *reading) letterCost(i int) int {
	before, c := r.at(i-1), r.at(i)
	switch {
	case !before.isLetter():
		if r.isLoneLatinLetter(i) {
			return loneLatinLetter
		}
	case before.kind != c.kind:
		return changeOfScript
	case before.lower && c.upper:
		return capitalAfterSmall
	case before.upper && c.lower && r.at(i-2).upper:
		return smallAfterCapitals
	}
	return 0
}

// isLoneLatinLetter reports whether a word's first letter is all of it, and no such word exists. The other scripts have
// too many such words and units, as in 200 г.
func (r *reading) isLoneLatinLetter(i int) bool {
	isLone := r.text[i] >= firstHigh && !r.at(i+1).isLetter()
	return isLone && r.script == latin && !strings.ContainsRune(oneLetterWords, r.at(i).shows)
}

// signCost weighs a character that is no letter, by its neighbours.
func (r *reading) signCost(i int) int {
	c := r.at(i)
	before, after := r.at(i-1), r.at(i+1)
	costs := &signKinds[c.kind]
	switch {
	case before.isLetter() && after.isLetter():
		return costs.inWord
	case c == before:
		return repeatedSign
	case r.isPriceSign(i):
		return priceSign
	case r.isDrawnOn(i):
		return drawnOn
	case before.isLetter():
		return costs.endsWord
	case after.isLetter():
		return costs.startsWord
	case before.kind != plain:
		return costs.alone + signOnSign
	}
	return costs.alone
}

// isDrawnOn reports whether a character carries on a drawing, as in ╔═, ░▒ or ┌Menu┐.
func (r *reading) isDrawnOn(i int) bool {
	before, c := r.at(i-1), r.at(i)
	joinsLine := c.left != noArm && c.left == before.right
	addsBlock := c.kind == fill && before.kind == fill
	hasOpposite := c.otherEnd != 0 && bytes.IndexByte(r.text, c.otherEnd) >= 0
	return joinsLine || addsBlock || hasOpposite
}

// isPriceSign reports whether a character is a currency's sign in its place: before a number, as in £2.50, or for the
// euro also after one.
func (r *reading) isPriceSign(i int) bool {
	const forward, backward = 1, -1
	c := r.at(i)
	return c.kind == currency && r.meetsNumber(i, forward) || c.shows == '€' && r.meetsNumber(i, backward)
}

// isDashBetweenWords reports whether a character is the dash of "Tea – large" or "9–17".
func (r *reading) isDashBetweenWords(i int) bool {
	const forward, backward = 1, -1
	if shows := r.at(i).shows; shows != '–' && shows != '—' {
		return false
	}
	isAmongLetters := r.at(i-2).isLetter() && r.at(i+2).isLetter()
	return isAmongLetters || r.meetsNumber(i, forward) && (r.meetsNumber(i, backward) || r.at(i-2).isLetter())
}

// meetsNumber reports whether a digit is the next character in a direction, or comes after one space.
func (r *reading) meetsNumber(i, step int) bool {
	next := r.at(i + step).shows
	if next == ' ' {
		next = r.at(i + 2*step).shows
	}
	return '0' <= next && next <= '9'
}
