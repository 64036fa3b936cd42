package screen

import "time"

// Screen is the state of one glass. It holds no pointers: it can be copied and
// compared. The zero Screen is not usable; call [New].
type Screen struct {
	cells        [Rows][Columns]Cell
	annunciators [Columns]bool
	column, row  int
	cursorShown  bool
	mode         Mode
	stringMode   bool
	brightness   int

	oneWindow  bool
	windows    [4]Window
	hasWindows bool
	rules      Rules
	// stepwise is set while text needs more care than Print's short way takes.
	stepwise bool
	// atEnd is set once the right end is filled and the cursor has stayed there,
	// so that the next character shifts the row, or wraps late.
	atEnd bool

	blink      time.Duration
	off        bool
	rowBlink   [Rows]bool
	clockShown bool
	marquees   [Rows]marquee
	since      epochs
}

// New returns a blank screen. With oneWindow it follows the CD5220's rules: a
// single window that counts only in horizontal mode, and its own behaviour at
// the edges. Otherwise it follows Epson's.
func New(oneWindow bool) Screen {
	return Screen{column: 1, row: 1, brightness: 4, oneWindow: oneWindow}
}

// Rules are the ways in which a screen departs from the manuals.
type Rules struct {
	LateWrap     bool // a full row wraps only when the next character comes
	NoWrap       bool // the cursor stops at both ends of a row
	ClearsWindow bool // Clear and ClearRow keep to the cursor's window, under Epson's rules
}

// SetRules changes the rules.
func (s *Screen) SetRules(rules Rules) {
	s.rules = rules
	s.choosePath()
}

// choosePath decides whether Print may take its short way.
func (s *Screen) choosePath() {
	s.stepwise = s.hasWindows || s.mode == Horizontal || s.rules.LateWrap || s.rules.NoWrap
}

// Cells returns the cells themselves. The screen moves them whole and never
// reads their TagBits, so a caller can follow what becomes of each.
func (s *Screen) Cells() *[Rows][Columns]Cell { return &s.cells }

// Cursor returns the cursor.
func (s *Screen) Cursor() Cursor { return Cursor{s.column, s.row, s.cursorShown} }

// StringMode reports whether a string has been written since the last clear.
func (s *Screen) StringMode() bool { return s.stringMode }

// ShowCursor shows or hides the cursor.
func (s *Screen) ShowCursor(on bool) { s.cursorShown, s.atEnd = on, false }

// SetBrightness sets the brightness, from 1 to 4.
func (s *Screen) SetBrightness(level int) { s.brightness = level }

// Mode returns what happens at an edge.
func (s *Screen) Mode() Mode { return s.mode }

// SetMode changes the mode, and keeps the text.
func (s *Screen) SetMode(mode Mode) {
	// A wrap that was put off is still due, unless either mode shifts the row instead.
	wrapDue := s.atEnd && s.mode != Horizontal && mode != Horizontal
	s.mode = mode
	s.choosePath()
	s.confine()
	s.atEnd = wrapDue
}

// Annunciate switches the annunciator of a column, or all of them for column 0.
func (s *Screen) Annunciate(column int, on bool) {
	for i := range s.annunciators {
		if column == 0 || column == i+1 {
			s.annunciators[i] = on
		}
	}
}

// Mark adds attributes to a cell.
func (s *Screen) Mark(column, row int, attributes Cell) { s.cells[row-1][column-1] |= attributes }

// Clear blanks the screen and its annunciators, ends string mode and homes the
// cursor.
func (s *Screen) Clear() {
	if s.rules.ClearsWindow && !s.oneWindow {
		area := s.area()
		s.clearSpan(area, area.Top)
		s.clearSpan(area, area.Bottom)
	} else {
		// ClearCells would take several times as long, and tills clear often.
		s.cells = [Rows][Columns]Cell{}
		s.clockShown = false
		s.marquees[0].stop()
		s.marquees[1].stop()
	}
	s.annunciators = [Columns]bool{}
	s.stringMode = false
	s.Home()
}

// ClearRow blanks the cursor's row, ends string mode and returns the cursor to
// the left end.
func (s *Screen) ClearRow() {
	area := wholeScreen
	if s.rules.ClearsWindow && !s.oneWindow {
		area = s.area()
	}
	s.clearSpan(area, s.row)
	s.stringMode = false
	s.RowStart()
}

// ClearCells blanks the cells from first to last, numbered from 1 to 40, and
// ends whatever was running on their rows.
func (s *Screen) ClearCells(first, last int) {
	for y := (first - 1) / Columns; y <= (last-1)/Columns; y++ {
		cellsAbove := y * Columns
		start := max(first-1-cellsAbove, 0)
		end := min(last-cellsAbove, Columns)
		clear(s.cells[y][start:end])
		s.marquees[y].stop()
	}
	if last > Columns {
		s.clockShown = false
	}
	s.atEnd = false
}

func (s *Screen) clearSpan(area Window, row int) {
	s.ClearCells((row-1)*Columns+area.Left, (row-1)*Columns+area.Right)
}

func (s *Screen) blankRow(row int) { s.clearSpan(wholeScreen, row) }

// WriteRow replaces a row with the first 20 of cells. The cursor stays.
func (s *Screen) WriteRow(row int, cells []Cell) {
	s.blankRow(row)
	copy(s.cells[row-1][:], cells)
}

// WriteString is WriteRow, and enters string mode.
func (s *Screen) WriteString(row int, cells []Cell) {
	s.WriteRow(row, cells)
	s.stringMode = true
}
