package compose

import (
	"fmt"
	"slices"
	"strings"

	"github.com/vfdemu/vfdemu/parser"
)

// word is some characters of a Screen that have no blank among them.
type word struct {
	text  string
	index int // as in notation.Error
}

func (s *Screen) words() (words []word) {
	for _, row := range s {
		for x, char := range row {
			if isBlank(char) {
				continue
			}
			if x == 0 || isBlank(row[x-1]) {
				words = append(words, word{index: char.Index})
			}
			words[len(words)-1].text += string(char.Rune)
		}
	}
	return words
}

// showNumber shows s on an LED display, which has only a number and four words to
// light. They have places of their own, so it does not matter where in s they stand.
func (d *draft) showNumber(s *Screen) error {
	lamps := d.command(parser.SetWords).Args
	lit := make([]int, len(lamps))
	var number word
	for _, w := range s.words() {
		lamp := slices.IndexFunc(lamps, func(arg parser.Arg) bool { return strings.EqualFold(arg.Name, w.text) })
		isNumber := strings.Trim(w.text, "0123456789.-") == ""
		switch {
		case lamp >= 0:
			lit[lamp] = 1
		case strings.EqualFold(w.text, "all"):
			lit = slices.Repeat([]int{1}, len(lamps))
		case isNumber && number.text == "":
			number = w
		default:
			return &setError{
				index: w.index,
				cause: fmt.Sprintf("shows only one number and the words Price, Total, Collect and Change, "+
					"and %q is none of them", w.text),
				other: `write a number and a word, as in show "12.50" "Total"`,
			}
		}
	}

	d.do(wishFor(parser.ClearScreen))
	d.endEffects()
	d.lightWords(lit)
	if number.text == "" {
		return nil
	}
	d.do(Wish{Op: parser.ShowNumber, Text: []byte(number.text)})
	for _, face := range d.faces() {
		if strings.TrimSpace(face.Lines()[0]) != number.text {
			return &setError{
				index: number.index,
				cause: "has 8 digits, and " + number.text + " needs more",
				other: "shorten the number",
			}
		}
	}
	return nil
}

// lightWords lights the words that lit has a 1 for. It takes them all to be dark.
func (d *draft) lightWords(lit []int) {
	first := slices.Index(lit, 1)
	switch {
	case first < 0:
	case slices.Contains(lit[first+1:], 1):
		d.do(wishFor(parser.SetWords, lit...))
	default:
		d.do(wishFor(parser.LightWord, first+1))
	}
}
