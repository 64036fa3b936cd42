package frames

// Rule is a way to cut a run into frames. Recordings rest on it, so none may change.
type Rule uint8

const (
	// ByPauses is the rule of version 3: the byte rule, and also a cut at each
	// pause, and before a move of the cursor scrolls something fresh.
	ByPauses Rule = iota
	// ByBytes is the rule of version 2: the byte rule alone.
	ByBytes
)

// Fresh is what has been written or set since the last frame ended. The byte rule
// says that a frame ends just before any of it would be lost, so that all which a
// till writes is in some frame. Fresh can be compared, and its zero value is empty.
type Fresh struct{ faces [2]freshFace }

type freshFace struct {
	cells Cells
	// padding is the spaces in a row that has no fresh text so far. Tills blank a
	// row with spaces before they write it, and that is a clear, which may be lost.
	padding  Cells
	settings settingSet
}

// EndsBefore reports whether the byte rule ends the frame before c.
func (f *Fresh) EndsBefore(c *Change, rule Rule) bool {
	for i := range f.faces {
		fresh, change := &f.faces[i], &c.faces[i]
		if fresh.cells&change.lost != 0 || fresh.settings&change.altered != 0 {
			return true
		}
		if rule == ByPauses && c.byMove && fresh.cells&scrolledCells(change.moves) != 0 {
			return true
		}
	}
	return false
}

// HasAny reports whether any of these cells of the customer's face is fresh.
func (f *Fresh) HasAny(cells Cells) bool { return (f.faces[0].cells|f.faces[0].padding)&cells != 0 }

func scrolledCells(moves []move) (cells Cells) {
	for _, m := range moves {
		if m.scrolled {
			cells |= m.from
		}
	}
	return cells
}

// Add adds what c wrote or set.
func (f *Fresh) Add(c *Change, rule Rule) {
	f.faces[0].add(&c.faces[0], rule)
	if c.Before.TwoFaces {
		f.faces[1].add(&c.faces[1], rule)
	}
}

func (f *freshFace) add(c *faceChange, rule Rule) {
	if f.padding&c.lost != 0 {
		f.padding = 0 // the till is writing over its own spaces, so they were a clear
	}
	if len(c.moves) > 0 {
		f.cells = afterMoves(f.cells, c.moves)
		f.padding = afterMoves(f.padding, c.moves)
	}
	markedPadding := f.padding & c.inked
	f.cells |= c.inked
	f.padding |= c.spaced
	f.settings |= c.chosen

	// Spaces beside text are text: "  5.00" must not be written over as "102.20".
	for _, row := range [...]Cells{upperRow, lowerRow} {
		if f.cells&row != 0 {
			f.cells |= f.padding & row
			f.padding &^= row
		}
	}
	// Version 2 recordings were cut as if a period that is put on padding were not fresh.
	if rule == ByBytes {
		f.cells &^= markedPadding
	}
}

// afterMoves returns where cells are after moves.
func afterMoves(cells Cells, moves []move) Cells {
	var left, reached Cells
	for _, m := range moves {
		if cells&m.from != 0 {
			left |= m.from
			reached |= m.to
		}
	}
	return cells&^left | reached
}
