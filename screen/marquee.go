package screen

import (
	"slices"
	"time"
)

// maxMarquee is the longest marquee of any command set.
const maxMarquee = 45

type marquee struct {
	running   bool
	once      bool
	rightward bool
	length    int
	step      time.Duration
	text      [maxMarquee]Cell
}

func (m *marquee) stop() { m.running, m.length = false, 0 }

// row returns what shows after some steps.
func (m *marquee) row(steps int64) [Columns]Cell {
	if !m.rightward {
		return Ticker(m.text[:m.length], steps)
	}
	mirrored := m.text
	slices.Reverse(mirrored[:m.length])
	row := Ticker(mirrored[:m.length], steps)
	slices.Reverse(row[:])
	return row
}

// StartMarquee clears a row, and runs up to 45 cells through it from the right,
// one cell a step. They repeat after 20 blanks, unless once is set.
func (s *Screen) StartMarquee(row int, cells []Cell, once bool, now, step time.Duration) {
	s.blankRow(row)
	m := &s.marquees[row-1]
	*m = marquee{running: true, once: once, step: step}
	m.length = copy(m.text[:], cells)
	s.since.marquee[row-1] = now
}

// TurnMarquee makes a row's marquee come from the left, its last cell first.
func (s *Screen) TurnMarquee(row int) { s.marquees[row-1].rightward = true }

// Rightward reports whether a row's marquee has been turned.
func (s *Screen) Rightward(row int) bool { return s.marquees[row-1].rightward }

// HasMarquee reports whether a marquee has been started and not stopped.
func (s *Screen) HasMarquee() bool { return s.marquees[0].running || s.marquees[1].running }

// Marquee returns the text that runs through a row, if any does. It is valid
// until the screen changes.
func (s *Screen) Marquee(row int) (text []Cell, once bool) {
	m := &s.marquees[row-1]
	return m.text[:m.length], m.once
}

// StopMarquee clears the row of any marquee, and puts the cursor at its left
// end. It reports whether the marquee had text and had not yet moved.
func (s *Screen) StopMarquee(now time.Duration) (early bool) {
	for row := 1; row <= Rows; row++ {
		if ran, soon := s.EndMarquee(row, now); ran {
			early = soon
			s.place(1, row)
			s.confine()
		}
	}
	return early
}

// EndMarquee is StopMarquee for one row, and leaves the cursor. It also reports
// whether there was a marquee.
func (s *Screen) EndMarquee(row int, now time.Duration) (ran, early bool) {
	m := &s.marquees[row-1]
	ran = m.running
	early = m.length > 0 && now-s.since.marquee[row-1] < m.step
	m.stop() // its row has been blank since it began
	return ran, early
}

// steps returns how far the marquee on row y has moved, and whether it still
// moves.
func (s *Screen) steps(y int, now time.Duration) (steps int64, moving bool) {
	m := &s.marquees[y]
	if !m.running {
		return 0, false
	}
	steps = int64((now - s.since.marquee[y]) / m.step)
	hasLeft := m.once && steps >= int64(m.length+Columns-1)
	return steps, m.length > 0 && !hasLeft
}

// Ticker returns a row through which text has run for some steps. At step 0 its
// first cell is in column 20, and it repeats after 20 blanks.
func Ticker(text []Cell, steps int64) [Columns]Cell {
	var row [Columns]Cell
	period := int64(len(text) + Columns)
	for x := range row {
		passed := steps - int64(Columns-1-x) // how many cells have gone by this column
		if passed >= 0 && passed%period < int64(len(text)) {
			row[x] = text[passed%period]
		}
	}
	return row
}
