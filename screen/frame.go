package screen

import (
	"time"
	"unicode/utf8"
)

// The size of every screen.
const (
	Columns = 20
	Rows    = 2
)

// Mode says what happens when the cursor meets an edge.
type Mode uint8

// The modes.
const (
	Overwrite Mode = iota
	Vertical
	Horizontal
)

// String returns "overwrite", "vertical" or "horizontal".
func (m Mode) String() string {
	return [...]string{"overwrite", "vertical", "horizontal"}[m]
}

// Cursor is the place of the next character, counted from 1.
type Cursor struct {
	Column, Row int
	Visible     bool
}

// Window is a rectangle of cells, counted from 1, edges included. The zero
// Window is none.
type Window struct {
	Left, Top, Right, Bottom int
}

// Frame is a screen at one instant. It is a plain value, and can be compared.
type Frame struct {
	Cells        [Rows][Columns]Cell // blinking does not hide them here
	Annunciators [Columns]bool       // the pointers under the lower row
	Cursor       Cursor
	Brightness   int        // 1 to 4
	Lit          bool       // false while the whole screen is blinked or switched off
	RowDark      [Rows]bool // a blinking row is in its dark half

	Mode       Mode
	StringMode bool
	Blink      time.Duration // half the screen's blink period, or 0
	RowBlink   [Rows]bool
	Windows    [4]Window
	Marquee    [Rows]bool
	Clock      bool // the time counter is shown
}

// Lines returns the text of both rows, each of 20 characters.
func (f Frame) Lines() [Rows]string {
	var lines [Rows]string
	for y := range f.Cells {
		var buffer [Columns * utf8.UTFMax]byte
		text := buffer[:0]
		for _, cell := range f.Cells[y] {
			text = utf8.AppendRune(text, cell.Rune())
		}
		lines[y] = string(text)
	}
	return lines
}

// LooksLike reports whether f and other light the glass alike, whatever
// hidden state they differ in.
func (f Frame) LooksLike(other Frame) bool { return f.glass() == other.glass() }

// glass returns f without all that cannot be seen.
func (f Frame) glass() Frame {
	seen := Frame{Brightness: f.Brightness}
	if !f.Lit {
		return seen
	}
	seen.Annunciators = f.Annunciators
	if f.Cursor.Visible {
		seen.Cursor = f.Cursor
	}
	for y, dark := range f.RowDark {
		if !dark {
			seen.Cells[y] = f.Cells[y]
		}
	}
	return seen
}
