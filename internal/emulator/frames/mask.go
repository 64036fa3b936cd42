package frames

import (
	"errors"
	"fmt"
	"regexp"
	"regexp/syntax"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// maxMask is the length of the longest mask.
const maxMask = 1000

// Masks stand for text that may differ from run to run, such as times.
type Masks []*regexp.Regexp

// MaskError is a fault at a place in a mask.
type MaskError struct {
	Index int // in bytes
	Cause string
}

func (e *MaskError) Error() string { return e.Cause }

// Compile compiles a regular expression that a user gave. The messages call it by
// the name what, such as "mask". An error is a *MaskError.
func Compile(what, expression string) (*regexp.Regexp, error) {
	isNoText := func(r rune) bool { return unicode.IsControl(r) || r == utf8.RuneError }
	if i := strings.IndexFunc(expression, isNoText); i >= 0 {
		cause := "a " + what + ` is one line of UTF-8 text: write a control character as \x and two hex digits`
		return nil, &MaskError{i, cause}
	}
	if expression == "" || len(expression) > maxMask {
		cause := fmt.Sprintf(`a %s has 1 to %d bytes: give one such as \d\d:\d\d`, what, maxMask)
		return nil, &MaskError{min(len(expression), maxMask), cause}
	}
	pattern, err := regexp.Compile(expression)
	if bad, ok := errors.AsType[*syntax.Error](err); ok {
		cause := fmt.Sprintf(`%s: write the %s in RE2 syntax, with \ before a literal sign`, bad.Code, what)
		return nil, &MaskError{faultIndex(expression, bad), cause}
	}
	return pattern, err
}

// Add adds a mask, unless it is there. It refuses one that is no regular
// expression, or that would hide nothing or everything.
func (m *Masks) Add(mask string) error {
	pattern, err := Compile("mask", mask)
	if err != nil {
		return err
	}
	if (Masks{pattern}).Hides(Text{Rows: []string{"Thank you, call 2day", "Total €         2.20"}}) {
		return &MaskError{0, `this mask would hide every row of every frame, so no run could fail: match only what varies, as in \d\d:\d\d`}
	}
	if !slices.ContainsFunc(*m, func(old *regexp.Regexp) bool { return old.String() == mask }) {
		*m = append(slices.Clip(*m), pattern)
	}
	return nil
}

// faultIndex finds the place of an error, which regexp only quotes.
func faultIndex(mask string, bad *syntax.Error) int {
	switch bad.Code {
	case syntax.ErrTrailingBackslash:
		return len(mask) - 1
	case syntax.ErrMissingParen, syntax.ErrUnexpectedParen:
		// The bracket at fault follows the longest start that is whole.
		for i := len(mask) - 1; i > 0; i-- {
			if _, err := syntax.Parse(mask[:i], syntax.Perl); err == nil {
				return i
			}
		}
		return 0
	}
	for end := 1; end <= len(mask); end++ {
		_, err := syntax.Parse(mask[:end], syntax.Perl)
		if first, ok := errors.AsType[*syntax.Error](err); ok && *first == *bad {
			return max(strings.LastIndex(mask[:end], bad.Expr), 0)
		}
	}
	return 0
}

// token is a masked stretch of a row, or one other character that is no space.
type token struct {
	char       rune
	mask       int // from 1, or 0
	gap, width int // the spaces before it, and its own characters
}

// tokens splits a row. The last token is only its trailing spaces.
func (m Masks) tokens(row string) []token {
	owner := make([]int, len(row)) // for each byte, its mask; negative past a match's first
	for i, mask := range m {
		for _, match := range mask.FindAllStringIndex(row, -1) {
			if span := owner[match[0]:match[1]]; len(span) > 0 && !slices.ContainsFunc(span, func(o int) bool { return o != 0 }) {
				for j := range span {
					span[j] = -1
				}
				span[0] = i + 1
			}
		}
	}
	var tokens []token
	gap := 0
	for i, char := range row {
		switch {
		case owner[i] < 0:
			tokens[len(tokens)-1].width++
		case owner[i] > 0:
			tokens, gap = append(tokens, token{mask: owner[i], gap: gap, width: 1}), 0
		case char == ' ':
			gap++
		default:
			tokens, gap = append(tokens, token{char: char, gap: gap}), 0
		}
	}
	return append(tokens, token{char: ' ', gap: gap})
}

// SameRow reports whether two rows differ only in masked text. The spaces may
// differ by as much as that text differs in length.
func (m Masks) SameRow(a, b string) bool {
	if a == b || len(m) == 0 {
		return a == b
	}
	slack := 0
	return slices.EqualFunc(m.tokens(a), m.tokens(b), func(x, y token) bool {
		slack += max(x.width-y.width, y.width-x.width) - max(x.gap-y.gap, y.gap-x.gap)
		return x.char == y.char && x.mask == y.mask
	}) && slack >= 0
}

// SameDetail is SameRow for a detail. Only what plays by itself holds text.
func (m Masks) SameDetail(a, b string) bool {
	kindA, textA, _ := strings.Cut(a, `"`)
	kindB, textB, _ := strings.Cut(b, `"`)
	return kindA == kindB && m.SameRow(textA, textB)
}

// Same reports whether two frames differ only in masked text.
func (m Masks) Same(a, b Text) bool {
	return slices.EqualFunc(a.Rows, b.Rows, m.SameRow) && slices.EqualFunc(a.Details, b.Details, m.SameDetail)
}

// Hides reports whether the frame has no text but what is masked.
func (m Masks) Hides(t Text) bool {
	return !slices.ContainsFunc(t.Rows, func(row string) bool {
		return slices.ContainsFunc(m.tokens(row), func(t token) bool { return t.char > ' ' })
	})
}

// Cover finds out whether masks leave any text of a run to check.
type Cover struct {
	Masks        Masks
	text, spared bool
}

// See takes the next frame.
func (c *Cover) See(t Text) {
	if len(c.Masks) > 0 && !c.spared {
		c.text, c.spared = c.text || !Masks(nil).Hides(t), !c.Masks.Hides(t)
	}
}

// Err returns an error if the frames had text, and all of it was masked.
func (c *Cover) Err() error {
	if c.text && !c.spared {
		return errors.New("the masks hide every row of every frame, so no text would be checked: match only what varies")
	}
	return nil
}
