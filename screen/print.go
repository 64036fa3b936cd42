package screen

// Edge is what writing a character did at the end of a row.
type Edge uint8

// The outcomes at an edge.
const (
	NoEdge   Edge = iota
	Wrapped       // the cursor went to the start of a row
	Scrolled      // the rows also moved up
)

// Palette holds the cell that each character code stands for.
type Palette [256]Cell

// Put writes one cell at the cursor, and moves the cursor on.
func (s *Screen) Put(cell Cell) (edge Edge) {
	area := s.area()
	if s.column >= area.Right {
		edge = s.makeRoom(area)
		area = s.area()
	}
	s.cells[s.row-1][s.column-1] = cell
	if s.column < area.Right {
		s.place(s.column+1, s.row)
		return edge
	}
	s.place(s.column, s.row)
	switch {
	case s.rules.NoWrap: // the next character overwrites this one
	case s.mode == Horizontal || s.rules.LateWrap:
		s.atEnd = true
	default:
		return s.wrap(area)
	}
	return edge
}

// makeRoom prepares for a character that comes with the cursor at the right end of
// its area. It shifts the row in horizontal mode, or does a wrap that was put off.
func (s *Screen) makeRoom(area Window) Edge {
	if s.mode == Horizontal {
		// Under Epson's rules any character there is pushed along, however it came.
		occupied := !s.oneWindow && s.cells[s.row-1][s.column-1]&^TagBits != 0
		if s.atEnd || occupied {
			s.shiftLeft(area)
		}
		return NoEdge
	}
	if !s.atEnd {
		return NoEdge
	}
	edge := s.wrap(area)
	s.marquees[s.row-1].stop()
	return edge
}

// Print is Put for each code of text in turn, but faster. It stops after the
// first one that wraps, and returns how many it wrote.
func (s *Screen) Print(text []byte, palette *Palette) (n int, edge Edge) {
	if s.stepwise {
		for n < len(text) && edge == NoEdge {
			edge = s.Put(palette[text[n]])
			n++
		}
		return n, edge
	}
	row := &s.cells[s.row-1]
	if s.column == 1 && len(text) >= Columns {
		n = Columns
		palette.paintRow(row, (*[Columns]byte)(text))
	} else {
		cells := row[s.column-1:]
		n = min(len(text), len(cells))
		for i, code := range text[:n] {
			cells[i] = palette[code]
		}
		if n < len(cells) {
			s.place(s.column+n, s.row)
			return n, NoEdge
		}
	}
	// The text was on row 2, or the cursor goes there. The clock gives way to either.
	s.clockShown = false
	if s.row == Rows && s.mode == Vertical {
		return n, s.wrap(wholeScreen)
	}
	s.column = 1
	s.row = Rows + 1 - s.row // the other one
	s.atEnd = false
	return n, Wrapped
}

// paintRow is unrolled because tills pad their text to whole rows, so most of a
// stream's bytes pass through it.
func (p *Palette) paintRow(row *[Columns]Cell, text *[Columns]byte) {
	row[0] = p[text[0]]
	row[1] = p[text[1]]
	row[2] = p[text[2]]
	row[3] = p[text[3]]
	row[4] = p[text[4]]
	row[5] = p[text[5]]
	row[6] = p[text[6]]
	row[7] = p[text[7]]
	row[8] = p[text[8]]
	row[9] = p[text[9]]
	row[10] = p[text[10]]
	row[11] = p[text[11]]
	row[12] = p[text[12]]
	row[13] = p[text[13]]
	row[14] = p[text[14]]
	row[15] = p[text[15]]
	row[16] = p[text[16]]
	row[17] = p[text[17]]
	row[18] = p[text[18]]
	row[19] = p[text[19]]
}
