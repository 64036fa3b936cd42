package encoding

import (
	"bytes"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/vfdemu/vfdemu/font"
)

// Cut is text of which a program sent only the low byte of each character, as (byte)c does in Java or C#, and the
// "binary" encoding in Node.
type Cut struct {
	From, To int    // its place in the data
	Text     string // what was meant
	// IsDoubtful says that a stray byte would look much the same.
	IsDoubtful bool
}

// cutSign is a sign of the block 20 whose low byte is a control byte.
type cutSign struct {
	sign    rune
	pattern *regexp.Regexp // of the text around it, with a group for that byte
}

var cutSigns = sync.OnceValue(func() []cutSign {
	return []cutSign{
		// Baker’s, WE’LL
		{'’', regexp.MustCompile(`(?i)[a-z](\x19)(?:s|ll|re|ve)\b`)},
		// don’t
		{'’', regexp.MustCompile(`(?i)n(\x19)t\b`)},
		// Kids’ menu
		{'’', regexp.MustCompile(`(?i)[a-z]s(\x19) `)},
		// l’eau, d’orange, O’Brien
		{'’', regexp.MustCompile(`(?i)\b(?:l|d|o|qu)(\x19)[a-z]`)},
		// Tea – large
		{'–', regexp.MustCompile(`\w (\x13) \w`)},
		// 9–17
		{'–', regexp.MustCompile(`\d(\x13)\d`)},
		// Tea — large
		{'—', regexp.MustCompile(`\w (\x14) \w`)},
	}
})

// quotation matches “Special”.
var quotation = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^\x1C(\w[ -~]*)\x1D`) })

// FindCut returns what the control byte data[i] was before it was cut, if the text around it tells.
func FindCut(data []byte, i int) (cut Cut, ok bool) {
	if i >= len(data) || data[i] >= ' ' {
		return Cut{}, false
	}
	if match := quotation().FindSubmatch(data[i:]); match != nil {
		return Cut{From: i, To: i + len(match[0]), Text: "“" + string(match[1]) + "”"}, true
	}
	if cut, ok = findCutSign(data, i); ok {
		return cut, true
	}
	if cut, ok = findCutLatinWord(data, i); ok {
		return cut, true
	}
	return findCutRussianWord(data, i)
}

func findCutSign(data []byte, i int) (cut Cut, ok bool) {
	const groupStart = 2 // its index in a match
	for _, c := range cutSigns() {
		matches := c.pattern.FindAllSubmatchIndex(data, -1)
		if slices.ContainsFunc(matches, func(match []int) bool { return match[groupStart] == i }) {
			return Cut{From: i, To: i + 1, Text: string(c.sign)}, true
		}
	}
	return Cut{}, false
}

// findCutLatinWord looks for a word with one letter of the block 01, such as "Dzi" 19 "kujemy".
func findCutLatinWord(data []byte, i int) (cut Cut, ok bool) {
	from, to := i, i+1
	for from > 0 && isASCIILetter(data[from-1]) {
		from--
		if data[from] <= 'Z' {
			break // a capital starts the word, and the letters before it may be those of ESC Q A
		}
	}
	for to < len(data) && isASCIILetter(data[to]) {
		to++
	}
	// A stray byte before or after a word is too easily read as a part of it.
	isInside := from < i && i+1 < to
	word := string(data[from:i]) + string(moreLatinBlock<<8|rune(data[i])) + string(data[i+1:to])
	// Tills write in capitals on both sides of a command, as in "ONE" CLR "TWO", and capitals spell nearly anything.
	afterFirst := word[1:]
	isSmall := afterFirst == strings.ToLower(afterFirst)
	if !isInside || !isSmall || !isWord(word, (*reading).isLikelyWord) {
		return Cut{}, false
	}
	return Cut{From: from, To: to, Text: word, IsDoubtful: true}, true
}

// findCutRussianWord looks for a word whose capital is data[i], such as 1C ">;>:>" for Молоко.
func findCutRussianWord(data []byte, i int) (cut Cut, ok bool) {
	word := []rune{cyrillicBlock<<8 | rune(data[i])}
	for _, b := range data[i+1:] {
		r := cyrillicBlock<<8 | rune(b)
		if r < 'а' || r > 'я' {
			break
		}
		word = append(word, r)
	}
	// The digits are the low bytes of а to й, and capitals those of с to я, so a stray byte before a number or a name
	// spells something too. Only к to р, which are the signs from : to @, tell a word.
	const leastLetters = 5
	hasSign := bytes.ContainsAny(data[i+1:i+len(word)], ":;<=>?@")
	if len(word) < leastLetters || !hasSign || !isWord(string(word), (*reading).isCredible) {
		return Cut{}, false
	}
	return Cut{From: i, To: i + len(word), Text: string(word)}, true
}

// isLikelyWord asks for more than isCredible, which takes nearly any two words with a stray byte between them. It was
// chosen on a model-written sample. Of 9,801 such pairs, as in "thank" 05 "cash", isCredible takes 94% and this 23%.
// Both take all of 50 words from tills in several languages, but with 3 bits less 8 of those are lost.
func (r *reading) isLikelyWord() bool {
	const allowance = 6 // bits
	return r.cost(r.usualCost()+allowance) != unreadable
}

// isWord reports whether a word passes a test in some page that has its letters, and has no capital inside.
func isWord(word string, passes func(*reading) bool) bool {
	return slices.ContainsFunc(pages, func(page font.Page) bool {
		codes, ok := Encode(word, font.Charset{Page: page})
		r := newReading(codes, page, nil)
		return ok && r.formCost(0) == 0 && passes(&r)
	})
}

// cutEuro matches ¼3.20 and 3,20 ¼. It leaves "Chicken ¼ 3.50" and "2.50 ¼lb" alone.
var cutEuro = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`(?:^| )[¼¬]\d+[.,]\d\d\b|\d[.,]\d\d ?[¼¬] *$`)
})

// FindCutEuro returns the place of AC in text if that is the low byte of a price's €, or else -1.
func FindCutEuro(text []byte, charset font.Charset) int {
	const lowByte = '€' & 0xFF
	at := bytes.IndexByte(text, lowByte)
	if at < 0 || countHigh(text) > 1 || !cutEuro().MatchString(Decode(text, charset)) {
		return -1
	}
	return at
}
