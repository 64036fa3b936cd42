package screen

import (
	"math"
	"time"

	"github.com/vfdemu/vfdemu/font"
)

// Never is the time of a change that will not come.
const Never = time.Duration(math.MaxInt64)

// rowBlinkHalf is assumed: no manual gives a row's blink rate.
const rowBlinkHalf = 500 * time.Millisecond

// epochs are the times from which moving things are counted.
type epochs struct {
	blink    time.Duration
	rowBlink [Rows]time.Duration
	marquee  [Rows]time.Duration
	midnight time.Duration // when the clock read 00:00:00
}

// Timeless returns the screen without its starting times. Two screens that are
// then equal answer every later command alike.
func (s *Screen) Timeless() Screen {
	timeless := *s
	timeless.since = epochs{}
	return timeless
}

// Shows reports whether s and other show the same, the TagBits of their cells
// included, if no time has passed for either. A hidden cursor does not count.
func (s *Screen) Shows(other *Screen) bool {
	for y := range s.marquees {
		if m, o := &s.marquees[y], &other.marquees[y]; (m.running || o.running) && *m != *o {
			return false
		}
	}
	sameContent := s.cells == other.cells && s.annunciators == other.annunciators
	return sameContent && s.sameLight(other) && s.sameClock(other) && s.sameCursor(other)
}

func (s *Screen) sameLight(other *Screen) bool {
	sameBlinking := s.blink == other.blink && s.rowBlink == other.rowBlink
	return sameBlinking && s.brightness == other.brightness && s.off == other.off
}

func (s *Screen) sameClock(other *Screen) bool {
	if !s.clockShown {
		return !other.clockShown
	}
	return other.clockShown && s.since.midnight == other.since.midnight
}

func (s *Screen) sameCursor(other *Screen) bool {
	if !s.cursorShown {
		return !other.cursorShown
	}
	return s.Cursor() == other.Cursor()
}

// Blink makes the screen lit for half and then dark for half, from now on. A
// half of 0 keeps it lit.
func (s *Screen) Blink(half, now time.Duration) {
	s.blink = half
	s.since.blink = now
	s.off = false
}

// SwitchOff darkens the screen until the next Blink, and keeps its contents.
func (s *Screen) SwitchOff() { s.blink, s.off = 0, true }

// BlinkRow starts or stops a row's blinking.
func (s *Screen) BlinkRow(row int, on bool, now time.Duration) {
	s.rowBlink[row-1], s.since.rowBlink[row-1] = on, now
}

// SetClock makes the time counter read reading at now.
func (s *Screen) SetClock(reading, now time.Duration) { s.since.midnight = now - reading }

// Clock returns what the time counter reads, shown or not.
func (s *Screen) Clock(now time.Duration) time.Duration {
	return (now - s.since.midnight) % (24 * time.Hour)
}

// ShowClock clears row 2 and shows the time counter at its right. With home set
// it also homes the cursor: to the screen's first cell, if its window's is on
// the clock's row.
func (s *Screen) ShowClock(home bool) {
	if home {
		s.Home()
		if s.row == Rows {
			s.place(1, 1)
		}
	}
	s.blankRow(Rows)
	s.clockShown = true
}

// Frame returns what the screen shows at now, which is no earlier than its last
// command.
func (s *Screen) Frame(now time.Duration) Frame {
	f := Frame{
		Cells: s.cells, Annunciators: s.annunciators, Cursor: s.Cursor(), Brightness: s.brightness,
		Lit:  !s.off && !inDarkHalf(now-s.since.blink, s.blink),
		Mode: s.mode, StringMode: s.stringMode, Blink: s.blink, RowBlink: s.rowBlink,
		Windows: s.windows, Clock: s.clockShown,
	}
	for y := range Rows {
		f.RowDark[y] = s.rowBlink[y] && inDarkHalf(now-s.since.rowBlink[y], rowBlinkHalf)
		if steps, moving := s.steps(y, now); moving {
			f.Cells[y], f.Marquee[y] = s.marquees[y].row(steps), true
		}
	}
	if s.clockShown {
		var buffer [len(time.TimeOnly)]byte
		text := time.Time{}.Add(s.Clock(now)).AppendFormat(buffer[:0], time.TimeOnly)
		for i, char := range text {
			glyph, _ := font.Lookup(rune(char))
			f.Cells[Rows-1][Columns-len(text)+i] = NewCell(rune(char), glyph)
		}
	}
	return f
}

// inDarkHalf reports whether something that began to blink elapsed ago is dark. It
// is lit for half, then dark for half, and always lit if half is 0.
func inDarkHalf(elapsed, half time.Duration) bool { return half != 0 && (elapsed/half)%2 == 1 }

// NextChange returns the first time after now at which Frame may differ, or
// Never.
func (s *Screen) NextChange(now time.Duration) time.Duration {
	next := Never
	// every brings next forward to the next beat of something that began at since.
	every := func(period, since time.Duration) { next = min(next, now+period-(now-since)%period) }
	if s.blink > 0 {
		every(s.blink, s.since.blink)
	}
	if s.clockShown {
		every(time.Second, s.since.midnight)
	}
	for y := range Rows {
		if s.rowBlink[y] {
			every(rowBlinkHalf, s.since.rowBlink[y])
		}
		if _, moving := s.steps(y, now); moving {
			every(s.marquees[y].step, s.since.marquee[y])
		}
	}
	return next
}
