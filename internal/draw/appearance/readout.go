package appearance

import (
	"slices"
	"strings"

	"github.com/vfdemu/vfdemu/screen"
)

// Digits is how many digits an LED display has.
const Digits = 8

// Words are the words under an LED display's digits, from the left.
var Words = [...]string{"Price", "Total", "Collect", "Change"}

// allWords is what row 2 says when all of them are lit.
const allWords = "All"

// Segments is a set of the parts of one digit.
type Segments uint16

// The parts of a digit: its seven bars, its point, and the cursor under it.
const (
	Top Segments = 1 << iota
	UpperRight
	LowerRight
	Bottom
	LowerLeft
	UpperLeft
	Middle
	DecimalPoint
	Underline
)

// Visible are the parts that show faintly while they are not lit.
const Visible = Top | UpperRight | LowerRight | Bottom | LowerLeft | UpperLeft | Middle | DecimalPoint

// figures are the bars of each character that a digit can show.
var figures = map[rune]Segments{
	'0': Top | UpperRight | LowerRight | Bottom | LowerLeft | UpperLeft,
	'1': UpperRight | LowerRight,
	'2': Top | UpperRight | Middle | LowerLeft | Bottom,
	'3': Top | UpperRight | Middle | LowerRight | Bottom,
	'4': UpperLeft | Middle | UpperRight | LowerRight,
	'5': Top | UpperLeft | Middle | LowerRight | Bottom,
	'6': Top | UpperLeft | Middle | LowerRight | Bottom | LowerLeft,
	'7': Top | UpperRight | LowerRight,
	'8': Top | UpperRight | LowerRight | Bottom | LowerLeft | UpperLeft | Middle,
	'9': Top | UpperRight | LowerRight | Bottom | UpperLeft | Middle,
	'-': Middle,
}

// Readout is what is lit on an LED display. It can be compared.
type Readout struct {
	Digits [Digits]Segments
	Words  [len(Words)]bool
}

// ReadoutOf returns what an LED display lights for a frame. Row 1 of the frame is
// the number, with the display's last digit in column 20, and row 2 names the words.
func ReadoutOf(f *screen.Frame) (r Readout) {
	if !f.Lit {
		return r
	}
	lines := f.Lines()
	r.Digits = digitsOf([]rune(lines[0]))
	named := strings.Fields(lines[1])
	for i, word := range Words {
		r.Words[i] = slices.Contains(named, word) || slices.Contains(named, allWords)
	}
	if f.Cursor.Visible && f.Cursor.Column <= Digits {
		r.Digits[f.Cursor.Column-1] |= Underline
	}
	return r
}

// digitsOf fills the digits from the end of row. In "-.5" the point has a digit to
// itself, and in "2.5" it shares the 2's.
func digitsOf(row []rune) (digits [Digits]Segments) {
	column := len(row) - 1
	for digit := Digits - 1; digit >= 0 && column >= 0; digit-- {
		if row[column] == '.' {
			digits[digit] = DecimalPoint
			afterNumeral := column > 0 && '0' <= row[column-1] && row[column-1] <= '9'
			if afterNumeral {
				column--
			}
		}
		digits[digit] |= figures[row[column]]
		column--
	}
	return digits
}
