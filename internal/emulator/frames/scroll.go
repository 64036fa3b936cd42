package frames

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/vfdemu/vfdemu/screen"
)

const (
	// maxShift is the most columns by which a row may scroll in one step.
	maxShift = 3
	// MaxScroll is the length of the longest scrolling text.
	MaxScroll = 2000
)

// Scroll is a row that a till scrolls in software. The glass is a window of 20
// columns, which moves along the text.
type Scroll struct {
	Text string // all that the recording saw
	From int    // how many characters are left of the first window
	// Whole is set if the recording saw the text start again or turn round. If not,
	// the text may go on past the end that the window was moving to.
	Whole bool
}

// scrollDetail reads, for example, "scroll row 1 from 12 length 40 whole".
var scrollDetail = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^(operator )?scroll row ([12])(?: from (\d{1,4}))?(?: length (\d{1,4}))?( whole)?$`)
})

// detail returns the words that say that the row with this index scrolls.
func (s *Scroll) detail(row int) string {
	words := rowDetail(scroll, row)
	if s.From > 0 {
		words += fmt.Sprint(" from ", s.From+1)
	}
	// Blanks at the end of a row may be left out, so their number is kept here.
	if strings.HasSuffix(s.Text, " ") {
		words += fmt.Sprint(" length ", len([]rune(s.Text)))
	}
	if s.Whole {
		words += " whole"
	}
	return words
}

// ParseScroll reads a detail of a frame with these rows. It returns nil if the
// detail is not about a scroll.
func ParseScroll(detail string, rows []string) (_ *Scroll, row int, err error) {
	if !strings.HasPrefix(strings.TrimPrefix(detail, owners[1]), scroll) {
		return nil, 0, nil
	}
	match := scrollDetail().FindStringSubmatch(detail)
	if match == nil {
		return nil, 0, fmt.Errorf("this is no scroll: write %q, which %q, %q and %q may follow",
			"with scroll row 1", "from 5", "length 30", "whole")
	}
	row = int(match[2][0] - '1')
	if match[1] != "" {
		row += screen.Rows
	}
	if row >= len(rows) {
		return nil, 0, fmt.Errorf("this frame has no operator's face: remove the word %s", operator)
	}
	length, _ := strconv.Atoi(match[4]) // it is digits, or missing
	s := &Scroll{Text: fmt.Sprintf("%-*s", min(length, MaxScroll), rows[row]), Whole: match[5] != ""}
	last := len([]rune(s.Text)) - screen.Columns
	if last < 1 {
		return nil, 0, fmt.Errorf("the text of a scrolling row is longer than the glass: "+
			"write over %d characters in row %s, or remove this line", screen.Columns, match[2])
	}
	if match[3] != "" {
		from, _ := strconv.Atoi(match[3]) // it is digits
		s.From = from - 1
	}
	if s.From < 0 || s.From > last {
		return nil, 0, fmt.Errorf("the glass does not fit there: give from a number from 1 to %d", last+1)
	}
	return s, row, nil
}

// Windows returns every row that the text can show, from left to right.
func (s *Scroll) Windows() (rows []string) {
	text := []rune(s.Text)
	for from := 0; from+screen.Columns <= len(text); from++ {
		rows = append(rows, string(text[from:from+screen.Columns]))
	}
	return rows
}

// first returns the row that the recording showed first.
func (s *Scroll) first() string { return string([]rune(s.Text)[s.From:][:screen.Columns]) }

func (s *Scroll) has(row string) bool {
	return len([]rune(row)) == screen.Columns && strings.Contains(s.Text, row)
}

// minOverhang is how many columns a row that hangs over an end of the text must share with
// it, to be taken for a step of the same scroll.
const minOverhang = screen.Columns / 2

// overhangs reports whether row shows the start of the text with more before it, or its
// end with more after it.
func (s *Scroll) overhangs(row string) (start, end bool) {
	chars := []rune(row)
	for shared := minOverhang; shared < len(chars); shared++ {
		head, tail := string(chars[:shared]), string(chars[len(chars)-shared:])
		start = start || strings.HasPrefix(s.Text, tail) && !isBlank(tail)
		end = end || strings.HasSuffix(s.Text, head) && !isBlank(head)
	}
	return start, end
}

// startsWith reports whether a run may begin the scroll with this row. That is any step
// that shows enough of the text, since a till that goes by its clock begins anywhere.
func (s *Scroll) startsWith(row string) bool {
	if row == s.first() || s.has(row) && !isBlank(row) {
		return true
	}
	start, end := s.overhangs(row)
	return !s.Whole && (start || end)
}

// goesOn reports whether row may follow last, which was a row of the scroll too.
func (s *Scroll) goesOn(last, row string) bool {
	if row == last || row == s.first() {
		return true
	}
	var left, right bool // the way in which the text has moved
	for shift := 1; shift <= maxShift; shift++ {
		left = left || overlap([]rune(last), []rune(row), shift) != nil
		right = right || overlap([]rune(last), []rune(row), -shift) != nil
	}
	switch {
	case s.has(row):
		return left || right
	case s.Whole:
		return false
	case s.has(last):
		// The run gets further than the recording, which must have been going that way.
		wentLeft := s.From == 0 || !strings.HasSuffix(s.Text, s.first())
		wentRight := s.From > 0
		passesEnd := left && wentLeft && strings.HasSuffix(s.Text, last)
		passesStart := right && wentRight && strings.HasPrefix(s.Text, last)
		return passesEnd || passesStart
	}
	// Outside the text there is nothing to compare, until the run moves into it.
	wasAtStart, wasAtEnd := s.overhangs(last)
	isAtStart, isAtEnd := s.overhangs(row)
	agreesWithStart := !wasAtStart || isAtStart
	agreesWithEnd := !wasAtEnd || isAtEnd
	return left && agreesWithStart || right && agreesWithEnd
}

// overlap returns what two rows share, if the window moved by shift columns to the
// right from the one to the other. If it did not, overlap returns nil.
func overlap(was, is []rune, shift int) []rune {
	if shift < 0 {
		return overlap(is, was, -shift)
	}
	if len(was) != screen.Columns || len(is) != screen.Columns {
		return nil
	}
	shared := was[shift:]
	if !slices.Equal(shared, is[:len(shared)]) {
		return nil
	}
	return shared
}
