package screen

var wholeScreen = Window{Left: 1, Top: 1, Right: Columns, Bottom: Rows}

func (w Window) holds(column, row int) bool {
	return w.Left <= column && column <= w.Right && w.Top <= row && row <= w.Bottom
}

func (w Window) overlaps(other Window) bool {
	sharesColumns := w.Left <= other.Right && other.Left <= w.Right
	sharesRows := w.Top <= other.Bottom && other.Top <= w.Bottom
	return w != Window{} && sharesColumns && sharesRows
}

// SetWindow sets window n, from 1 to 4, or cancels it for the zero Window. It
// refuses one that overlaps another. Under the CD5220's rules n is 1.
func (s *Screen) SetWindow(n int, w Window) (ok bool) {
	for i, other := range s.windows {
		if i != n-1 && other.overlaps(w) {
			return false
		}
	}
	s.windows[n-1] = w
	s.hasWindows = s.windows != [4]Window{}
	s.choosePath()
	s.confine()
	return true
}

// confined reports whether the cursor may not leave its area.
func (s *Screen) confined() bool { return s.oneWindow && s.mode == Horizontal }

// area returns the part of the screen in which the cursor wraps and scrolls.
func (s *Screen) area() Window {
	if s.oneWindow {
		switch {
		case s.mode != Horizontal:
			return wholeScreen
		case s.hasWindows:
			return s.windows[0]
		}
		return Window{Left: 1, Top: 1, Right: Columns, Bottom: 1}
	}
	for _, w := range &s.windows {
		if w.holds(s.column, s.row) {
			return w
		}
	}
	return wholeScreen
}

// confine brings a cursor that is outside its area to the area's left end.
func (s *Screen) confine() {
	s.atEnd = false
	if area := s.area(); !area.holds(s.column, s.row) {
		s.place(area.Left, area.Top)
	}
}

// span returns part of a row that is about to change, which ends a marquee there.
func (s *Screen) span(area Window, row int) []Cell {
	s.marquees[row-1].stop()
	return s.cells[row-1][area.Left-1 : area.Right]
}

func (s *Screen) scrollUp(area Window) {
	copy(s.span(area, area.Top), s.span(area, area.Bottom))
	clear(s.span(area, area.Bottom))
}

func (s *Screen) scrollDown(area Window) {
	copy(s.span(area, area.Bottom), s.span(area, area.Top))
	clear(s.span(area, area.Top))
	if area.Bottom == Rows {
		s.clockShown = false
	}
}

func (s *Screen) shiftLeft(area Window) {
	cells := s.span(area, s.row)
	copy(cells, cells[1:])
	cells[len(cells)-1] = 0
}

func (s *Screen) shiftRight(area Window) {
	cells := s.span(area, s.row)
	copy(cells[1:], cells)
	cells[0] = 0
}
