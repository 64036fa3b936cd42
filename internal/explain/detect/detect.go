// Package detect ranks the command sets by how well each explains a stream. It runs the stream on a display in each
// set, and knows the sets only by their tables and traits.
package detect

import (
	"cmp"
	"slices"

	"github.com/vfdemu/vfdemu/internal/explain/encoding"
	"github.com/vfdemu/vfdemu/parser"
)

// Sample is how much of the start of a stream is looked at.
const Sample = 1 << 20

// mark is what a set makes of a byte.
type mark uint8

const (
	known  mark = 1 << iota // it is padding, or part of a command
	sound                   // it is part of a command that has no fault
	long                    // it is part of a command whose code is over a byte, which chance seldom makes
	shown                   // it is text for the glass
	lost                    // it looks like text, and vanishes
	passed                  // it goes to a printer that nothing selected
)

// has reports whether m has any of those marks.
func (m mark) has(those mark) bool { return m&those != 0 }

// leastEvidence is how many bytes must speak for a set. A single one may be noise on the line.
const leastEvidence = 2

// Fit is how well a command set explains a stream.
type Fit struct {
	Set      parser.Set
	Commands int  // that it knows
	Faults   int  // bytes that it drops, commands that it finds wrong, and text that it loses
	Wide     bool // the stream was read as UTF-16

	score   int
	ignored int    // sound commands that it does not obey in full, or that leave it
	marks   []mark // one for each byte
}

// Ranking is a Fit for every set, best first.
type Ranking []Fit

// Rank runs data in every set. Sets that fit equally well keep the order of parser.Sets, which has the commonest first.
func Rank(data []byte) Ranking {
	narrow := narrowed(data)
	var ranking Ranking
	for _, set := range parser.Sets() {
		fit := fitOf(set, narrow)
		fit.Wide = len(narrow) < len(data)
		ranking = append(ranking, fit)
	}
	slices.SortStableFunc(ranking, betterFirst)
	return ranking
}

// narrowed returns a stream that is mostly UTF-16 with a byte for each character, since some sets would take its NULs
// for commands. It returns any other stream as it is.
func narrowed(data []byte) []byte {
	// A short command such as US C 00 passes for UTF-16 too.
	const leastSize = 8
	from, to, text := encoding.Narrow(data, len(data)/2)
	isMostlyWide := to-from >= len(data)-len(data)/4
	if len(data) < leastSize || !isMostlyWide {
		return data
	}
	narrow := slices.Clone(data[:from])
	for _, r := range text {
		narrow = append(narrow, byte(min(r, 0xFF)))
	}
	return append(narrow, data[to:]...)
}

func betterFirst(a, b Fit) int {
	return cmp.Or(cmp.Compare(b.score, a.score), cmp.Compare(a.ignored, b.ignored))
}

// Fitting returns the sets that explain more than they stumble on. There are none if a single byte is all that speaks
// for the best.
func (r Ranking) Fitting() Ranking {
	knowsNothing := Fit{marks: make([]mark, len(r[0].marks))}
	if !r[0].Beats(knowsNothing) {
		return nil
	}
	return slices.DeleteFunc(slices.Clone(r), func(f Fit) bool { return f.score <= 0 })
}

// Best returns the first set, and those that are as good.
func (r Ranking) Best() Ranking {
	n := 1
	for n < len(r) && betterFirst(r[0], r[n]) == 0 {
		n++
	}
	return r[:n]
}

// Of returns the fit of a set.
func (r Ranking) Of(set parser.Set) Fit {
	return r[slices.IndexFunc(r, func(f Fit) bool { return f.Set == set })]
}

// Beats reports whether the stream clearly belongs to f rather than to other.
func (f Fit) Beats(other Fit) bool { return f.score > max(other.score, 0) && f.Explains(other) }

// Explains reports whether f makes sense of more than one stray byte that other does not.
func (f Fit) Explains(other Fit) bool {
	return f.countBytes(other, isNewCommand)+f.countBytes(other, isNewArgument) >= leastEvidence
}

// KnowsMore is Explains, but only for commands that other lacks. It is false for ESC t 19, which two sets have, though
// only one has a page 19.
func (f Fit) KnowsMore(other Fit) bool { return f.countBytes(other, isNewCommand) >= leastEvidence }

// isNewCommand reports whether a byte is of a command in our set, and of none in theirs.
func isNewCommand(ours, theirs mark) bool { return ours.has(sound|long) && !theirs.has(known) }

// isNewArgument reports whether a byte is of a command in both sets, which only ours finds no fault with.
func isNewArgument(ours, theirs mark) bool {
	return ours.has(long) && ours.has(sound) && theirs.has(known) && !theirs.has(sound)
}

// Loses reports whether text that shows in other would vanish in f.
func (f Fit) Loses(other Fit, hasPrinter bool) bool {
	gone := lost
	if !hasPrinter {
		gone |= passed
	}
	return f.countBytes(other, func(ours, theirs mark) bool { return ours.has(gone) && theirs.has(shown) }) > 0
}

// countBytes returns how many bytes pass a test of their marks in f and in other.
func (f Fit) countBytes(other Fit, test func(ours, theirs mark) bool) (count int) {
	for i, ours := range f.marks {
		if test(ours, other.marks[i]) {
			count++
		}
	}
	return count
}
