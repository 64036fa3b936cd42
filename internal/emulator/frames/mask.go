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

	"github.com/vfdemu/vfdemu/screen"
)

// maxMask is the length of the longest mask.
const maxMask = 1000

// Masks stand for text that may differ from run to run, such as times.
// They are for one goroutine at a time.
type Masks []*Mask

// Mask is one of Masks.
type Mask struct {
	*regexp.Regexp
	// The same few rows are compared again and again, so their matches are kept.
	recent [4]matched
	oldest int
}

type matched struct {
	row     string
	matches [][]int
}

func (m *Mask) find(row string) [][]int {
	for i := range m.recent {
		if m.recent[i].row == row {
			return m.recent[i].matches
		}
	}
	matches := m.FindAllStringIndex(row, -1)
	m.recent[m.oldest] = matched{row, matches}
	m.oldest = (m.oldest + 1) % len(m.recent)
	return matches
}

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
	compiled, err := Compile("mask", mask)
	if err != nil {
		return err
	}
	pattern := &Mask{Regexp: compiled}
	sample := Text{Rows: []string{"Thank you, call 2day", "Total €         2.20"}}
	if (Masks{pattern}).Hides(sample) {
		return &MaskError{0, "this mask would hide every row of every frame, so no run could fail: " +
			`match only what varies, as in \d\d:\d\d`}
	}
	if !slices.ContainsFunc(*m, func(old *Mask) bool { return old.String() == mask }) {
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

// stretch is a part of a row that a mask hides.
type stretch struct {
	from, to int // in bytes
	mask     int // its index
}

// stretches fills found, which is empty, with what the masks hide in a row, from left to right. Where two
// masks overlap, the first wins.
func (m Masks) stretches(found []stretch, row string) []stretch {
	for i, mask := range m {
		earlier := found
		for _, match := range mask.find(row) {
			s := stretch{from: match[0], to: match[1], mask: i}
			overlaps := func(other stretch) bool { return other.from < s.to && s.from < other.to }
			if s.from < s.to && !slices.ContainsFunc(earlier, overlaps) {
				found = append(found, s)
			}
		}
	}
	slices.SortFunc(found, func(a, b stretch) int { return a.from - b.from })
	return found
}

// tokens appends the tokens of a row. The last token is only its trailing spaces.
func (m Masks) tokens(tokens []token, row string) []token {
	var room [4]stretch
	hidden := m.stretches(room[:0], row)
	gap := 0
	for i := 0; i < len(row); {
		char, size := utf8.DecodeRuneInString(row[i:])
		switch {
		case len(hidden) > 0 && hidden[0].from == i:
			size = hidden[0].to - i
			width := utf8.RuneCountInString(row[i : i+size])
			tokens = append(tokens, token{mask: hidden[0].mask + 1, gap: gap, width: width})
			hidden = hidden[1:]
			gap = 0
		case char == ' ':
			gap++
		default:
			tokens = append(tokens, token{char: char, gap: gap})
			gap = 0
		}
		i += size
	}
	return append(tokens, token{char: ' ', gap: gap})
}

// SameRow reports whether two rows differ only in masked text. The spaces may
// differ by as much as that text differs in length.
func (m Masks) SameRow(a, b string) bool {
	if a == b || len(m) == 0 {
		return a == b
	}
	var roomA, roomB [screen.Columns + 1]token
	var textGrowth, spaceGrowth int
	sameText := slices.EqualFunc(m.tokens(roomA[:0], a), m.tokens(roomB[:0], b), func(x, y token) bool {
		textGrowth += distance(x.width, y.width)
		spaceGrowth += distance(x.gap, y.gap)
		return x.char == y.char && x.mask == y.mask
	})
	return sameText && spaceGrowth <= textGrowth
}

func distance(a, b int) int { return max(a-b, b-a) }

// Key returns a string that is equal for frames which are the Same. It is equal too
// for frames that differ only in the spaces of a masked row.
func (m Masks) Key(t Text) string {
	var key strings.Builder
	for _, line := range slices.Concat(t.Rows, t.Details) {
		if len(m.stretches(nil, line)) == 0 {
			key.WriteString(line + "\n")
			continue
		}
		for _, t := range m.tokens(nil, line) {
			key.WriteRune(t.char + rune(t.mask)) // one of them is zero
		}
		key.WriteString("\n")
	}
	return key.String()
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
		return slices.ContainsFunc(m.tokens(nil, row), func(t token) bool { return t.char > ' ' })
	})
}
