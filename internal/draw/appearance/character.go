package appearance

import (
	"github.com/vfdemu/vfdemu/font"
	"github.com/vfdemu/vfdemu/screen"
)

// Character is what is lit at one character position.
type Character struct {
	Dots    font.Glyph // already inverted, if Reverse
	Rune    rune
	Reverse bool

	// The punctuation in the gap on the right has three segments. A period is
	// Point, a comma adds Tail below it, and a semicolon adds Upper above it.
	Point, Tail, Upper bool

	Cursor  bool // an underline
	Pointer bool // the annunciator, on the lower row only
}

// CharacterAt returns what is lit in a column and row, counted from 0.
func CharacterAt(f *screen.Frame, column, row int) Character {
	c := Character{Rune: ' '}
	if !f.Lit {
		return c
	}
	c.Cursor = f.Cursor == screen.Cursor{Column: column + 1, Row: row + 1, Visible: true}
	c.Pointer = row == screen.Rows-1 && f.Annunciators[column]
	if f.RowDark[row] {
		return c
	}
	cell := f.Cells[row][column]
	c.Dots = cell.Dots()
	c.Rune = cell.Rune()
	c.Reverse = cell.Has(screen.Reverse)
	c.Tail = cell.Has(screen.Comma)
	c.Point = c.Tail || cell.Has(screen.Period)
	c.Upper = cell.Has(screen.Period | screen.Comma)
	return c
}
