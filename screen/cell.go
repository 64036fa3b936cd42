package screen

import "github.com/vfdemu/vfdemu/font"

// UserRune stands for a user-defined glyph in text.
const UserRune = '▯'

// Cell is one character position: its dots, the character that they show, and
// its attributes. The zero Cell is blank.
//
// It is one word so that writing a character is one store.
type Cell uint64

// The attributes of a Cell, to be combined with |. A semicolon is Period|Comma.
const (
	Period  Cell = 1 << 61
	Comma   Cell = 1 << 62
	Reverse Cell = 1 << 63
)

// TagBits are the bits of a Cell that show nothing, and are for the caller.
const TagBits Cell = 1<<7 | 1<<15 | 1<<23

// A Cell has its five columns in its lowest five bytes, and then its character.
const (
	runeShift = 8 * font.Width
	runeMask  = 1<<21 - 1
)

// NewCell returns a cell that shows glyph, and reads as r in text.
func NewCell(r rune, glyph font.Glyph) Cell {
	// The XOR makes a space the zero Cell.
	c := (Cell(r^' ') & runeMask) << runeShift
	for x, column := range glyph {
		c |= Cell(column&0x7F) << (8 * x)
	}
	return c
}

// Rune returns the character: a space for any blank, UserRune for a
// user-defined glyph.
func (c Cell) Rune() rune { return rune(c>>runeShift&runeMask) ^ ' ' }

// Has reports whether the cell has every attribute in attributes.
func (c Cell) Has(attributes Cell) bool { return c&attributes == attributes }

// Dots returns the dots that are on, which Reverse inverts.
func (c Cell) Dots() font.Glyph {
	if c.Has(Reverse) {
		c = ^c
	}
	var glyph font.Glyph
	for x := range glyph {
		glyph[x] = byte(c>>(8*x)) & 0x7F
	}
	return glyph
}
