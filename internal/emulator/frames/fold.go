package frames

import (
	"slices"
	"strings"
	"unicode"

	"github.com/vfdemu/vfdemu/screen"
)

const (
	// MaxRound is the most frames that a round may have.
	MaxRound = 100
	// minLetters is how many letters a scrolling text has at least. Digits that are
	// keyed in from the right move as a scroll does, and each of them matters.
	minLetters = 3
)

// Fold returns the entries of a recording under --loops: a row that scrolls, and a
// round of frames that came at least twice, are each held once.
func Fold(entries []Entry, masks Masks) []Entry {
	entries = slices.Clone(entries)
	for row := range 2 * screen.Rows {
		markScrolls(entries, row, masks)
	}
	return foldRounds(Merge(entries, masks), masks)
}

// markScrolls finds each stretch of entries in which a row scrolls, and gives them
// all its whole text.
func markScrolls(entries []Entry, row int, masks Masks) {
	isStill := func(e *Entry) bool { return row < len(e.Rows) && !e.IsMarquee(row) }
	for start, end := 0, 1; start < len(entries); start, end = end, end+1 {
		if !isStill(&entries[start]) {
			continue
		}
		track := newTrack(entries[start].Rows[row])
		for ; end < len(entries) && isStill(&entries[end]); end++ {
			next := entries[end].Rows[row]
			// A new screen that leaves the row blank is not the text running out.
			isNewScreen := isBlank(next) && !sameButRow(&entries[end-1], &entries[end], row, masks)
			if isNewScreen || !track.follow(next) {
				break
			}
		}
		if s := track.scroll(); s != nil {
			for i := start; i < end; i++ {
				entries[i].SetScroll(row, s)
			}
		}
	}
}

func isBlank(row string) bool { return strings.Trim(row, " ") == "" }

// sameButRow reports whether two entries differ in nothing but one row.
func sameButRow(a, b *Entry, row int, masks Masks) bool {
	other := Text{Rows: slices.Clone(b.Rows), Details: b.Details}
	other.Rows[row] = a.Rows[row]
	return masks.Same(a.Text, other)
}

// track puts together the text of a row that may be scrolling.
type track struct {
	text      []rune
	first, at int // where the first window and the latest start in text
	shift     int // of the last step: positive if the window went right, and 0 before any
	whole     bool
}

func newTrack(row string) *track { return &track{text: []rune(row)} }

func (t *track) window(from int) []rune { return t.text[from:][:screen.Columns] }

// follow takes the next row, and reports whether it is part of the same scroll.
func (t *track) follow(row string) bool {
	is := []rune(row)
	switch {
	case slices.Equal(is, t.window(t.at)):
		return true
	case slices.Equal(is, t.window(t.first)):
		t.at = t.first
		t.whole = true
		return true
	}
	// The last step is tried first, since a text such as "- - -" fits several.
	shifts := []int{t.shift}
	for size := 1; size <= maxShift; size++ {
		shifts = append(shifts, size, -size)
	}
	return slices.ContainsFunc(shifts, func(shift int) bool { return shift != 0 && t.step(is, shift) })
}

// step moves the window by shift, if that gives the row is.
func (t *track) step(is []rune, shift int) bool {
	shared := overlap(t.window(t.at), is, shift)
	// Blanks alone are no sign of a scroll, unless it is under way.
	if shared == nil || t.shift == 0 && isBlank(string(shared)) {
		return false
	}
	at := t.at + shift
	before := max(-at, 0)
	after := max(at+screen.Columns-len(t.text), 0)
	known := is[before : screen.Columns-after]
	if !slices.Equal(known, t.text[at+before:][:len(known)]) || len(t.text)+before+after > MaxScroll {
		return false
	}
	if before+after > 0 {
		t.text = slices.Concat(is[:before], t.text, is[screen.Columns-after:])
	}
	t.first += before
	t.at = at + before
	t.whole = t.whole || shift*t.shift < 0
	t.shift = shift
	return true
}

// scroll returns what the track has found, or nil if that is no scroll.
func (t *track) scroll() *Scroll {
	letters := 0
	for _, char := range t.text {
		if unicode.IsLetter(char) {
			letters++
		}
	}
	if t.shift == 0 || letters < minLetters {
		return nil
	}
	return &Scroll{Text: string(t.text), From: t.first, Whole: t.whole}
}

// foldRounds keeps only the first of each round that comes twice or more.
func foldRounds(entries []Entry, masks Masks) (folded []Entry) {
	keys := make([]string, len(entries))
	for i := range entries {
		keys[i] = masks.Key(entries[i].Written())
	}
	for start := 0; start < len(entries); {
		size, length := longestRepeat(entries[start:], keys[start:], masks)
		if size == 0 {
			folded = append(folded, entries[start])
			start++
			continue
		}
		round := slices.Clone(entries[start:][:size])
		for i, e := range entries[start:][:length] {
			step := &round[i%size]
			step.Round, step.Step = size, i%size
			step.addGaps(e.Gaps, masks)
			if i < length-1 { // the last may have been cut short
				step.Stays = step.Stays && e.Stays
			}
		}
		folded = append(folded, round...)
		start += length
	}
	return folded
}

// longestRepeat finds the round with which entries start that lasts longest. It
// returns the round's size and how many entries it lasts, or zeros if there is none.
func longestRepeat(entries []Entry, keys []string, masks Masks) (size, length int) {
	for try := 2; try <= min(MaxRound, len(keys)/2); try++ {
		if size > 0 && try%size == 0 && 2*try <= length {
			continue // it is the same round, taken several times
		}
		end := try
		for end < len(keys) && keys[end] == keys[end-try] && masks.Same(entries[end].Text, entries[end%try].Text) {
			end++
		}
		if end < 2*try {
			continue
		}
		if end < len(keys) && entries[end].isStartOf(&entries[end%try], masks) {
			end++
		}
		if end > length {
			size, length = try, end
		}
	}
	return size, length
}

// isStartOf reports whether e is the same as other, with its scrolls cut short.
func (e *Entry) isStartOf(other *Entry, masks Masks) bool {
	if other.Scrolls == nil || len(e.Rows) != len(other.Rows) {
		return false
	}
	first := Text{Rows: slices.Clone(e.Rows), Details: e.Details}
	for i, s := range e.Scrolls {
		if s == nil {
			continue
		}
		if other.scroll(i) == nil || !strings.Contains(other.Rows[i], s.Text) {
			return false
		}
		first.Rows[i] = s.first()
	}
	return other.Shows(first, masks, nil, Text{})
}
