package screen

// place puts the cursor down. The clock gives way to a cursor on its row.
func (s *Screen) place(column, row int) {
	s.column, s.row = column, row
	s.atEnd = false
	if row == Rows {
		s.clockShown = false
	}
}

// MoveTo moves the cursor to a cell. It refuses one outside the window that the
// cursor is confined to.
func (s *Screen) MoveTo(column, row int) (ok bool) {
	if s.confined() && !s.area().holds(column, row) {
		return false
	}
	s.place(column, row)
	return true
}

// Home moves the cursor to the first cell of its window.
func (s *Screen) Home() {
	if !s.hasWindows {
		s.place(1, 1)
		return
	}
	area := s.area()
	s.place(area.Left, area.Top)
}

// Last moves the cursor to the last cell of its window.
func (s *Screen) Last() {
	area := s.area()
	s.place(area.Right, area.Bottom)
}

// RowStart moves the cursor to the left end of its row.
func (s *Screen) RowStart() { s.place(s.area().Left, s.row) }

// RowEnd moves the cursor to the right end of its row.
func (s *Screen) RowEnd() { s.place(s.area().Right, s.row) }

// Right moves the cursor one cell right.
func (s *Screen) Right() {
	area := s.area()
	switch {
	case s.column < area.Right:
		s.place(s.column+1, s.row)
	case s.rules.NoWrap: // it stays
	case s.mode != Horizontal:
		s.wrap(area)
	case !s.oneWindow:
		s.shiftLeft(area)
	}
	s.atEnd = false
}

// wrap moves the cursor on from the right end of a row.
func (s *Screen) wrap(area Window) Edge {
	switch {
	case s.row < area.Bottom:
		s.place(area.Left, s.row+1)
		return Wrapped
	case s.mode == Vertical:
		s.scrollUp(area)
		s.place(area.Left, s.row)
		return Scrolled
	}
	s.place(area.Left, area.Top)
	return Wrapped
}

// Left moves the cursor one cell left.
func (s *Screen) Left() {
	area := s.area()
	switch {
	case s.column > area.Left:
		s.place(s.column-1, s.row)
	case s.rules.NoWrap: // it stays
	case s.mode == Horizontal:
		if !s.oneWindow {
			s.shiftRight(area)
		}
	case s.mode == Vertical && s.oneWindow:
		// Odd, but it is what the CD8220 manual says.
		if s.row == area.Bottom {
			s.scrollUp(area)
			s.place(area.Right, s.row)
		}
	case s.row > area.Top:
		s.place(area.Right, s.row-1)
	case s.mode == Vertical:
		s.scrollDown(area)
		s.place(area.Right, s.row)
	default:
		s.place(area.Right, area.Bottom)
	}
	s.atEnd = false
}

// Down moves the cursor one row down, in the same column.
func (s *Screen) Down() {
	area := s.area()
	switch {
	case s.row < area.Bottom:
		s.place(s.column, s.row+1)
	case s.mode == Overwrite:
		s.place(s.column, area.Top)
	case s.mode == Vertical:
		s.scrollUp(area)
	}
	s.atEnd = false
}

// Up moves the cursor one row up, in the same column.
func (s *Screen) Up() {
	area := s.area()
	switch {
	case s.row > area.Top:
		s.place(s.column, s.row-1)
	case s.mode == Overwrite:
		s.place(s.column, area.Bottom)
	case s.mode == Vertical:
		s.scrollDown(area)
	}
	s.atEnd = false
}

// Rubout moves the cursor one cell left, and blanks that cell.
func (s *Screen) Rubout() {
	s.Left()
	s.span(wholeScreen, s.row)[s.column-1] = 0
}
