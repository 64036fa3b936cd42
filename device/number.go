package device

import (
	"strings"

	"github.com/vfdemu/vfdemu/parser"
	"github.com/vfdemu/vfdemu/screen"
)

// This file is the LED price display. It lives on the 2×20 screen, so that
// scripts, frames and JSON need not know of it: row 1 is the number, and row 2
// names the words that are lit.

// ledDigits is how many digits the LED display has. Each has a point of its own.
const ledDigits = 8

// ledWords are the words under the digits, from the left.
var ledWords = [...]string{"Price", "Total", "Collect", "Change"}

// allWords stands for all four words, which together are longer than a row.
const allWords = "All"

// number is what the digits show.
type number struct {
	text   [2 * ledDigits]byte // digits, minus signs and points
	length int
	digits int  // how many of the display's digits it takes
	full   bool // a character found no room, and so will all that follow
	// growing is set while the next character is added to this number, and does
	// not start a new one.
	growing bool
}

func isDigit(char byte) bool { return '0' <= char && char <= '9' }

func inNumber(char byte) bool { return isDigit(char) || char == '-' || char == '.' }

// needsDigit reports whether char would take a digit of the display. A point
// after a digit lights that digit's own point.
func (n *number) needsDigit(char byte) bool {
	afterDigit := n.length > 0 && isDigit(n.text[n.length-1])
	return char != '.' || !afterDigit
}

// outcome returns what add would do with char: Dropped if the display cannot
// show it, and Refused if there is no room.
func (n *number) outcome(char byte) Outcome {
	switch {
	case char == ' ':
		return Obeyed
	case !inNumber(char):
		return Dropped
	case !n.growing:
		return Obeyed
	case n.full, n.digits == ledDigits && n.needsDigit(char):
		return Refused
	}
	return Obeyed
}

// add takes the next character. Spaces are padding, and take no digit.
func (n *number) add(char byte) Outcome {
	outcome := n.outcome(char)
	if outcome == Refused {
		n.full = true
	}
	if outcome != Obeyed || char == ' ' {
		return outcome
	}
	if !n.growing {
		*n = number{growing: true}
	}
	if n.needsDigit(char) {
		n.digits++
	}
	n.text[n.length] = char
	n.length++
	return Obeyed
}

// printNumber adds characters to the number for as long as they have the same
// outcome, and returns how many it took.
func (d *Device) printNumber(text []byte) (n int, outcome Outcome) {
	before := d.number
	outcome = d.number.outcome(text[0])
	for n < len(text) && d.number.outcome(text[n]) == outcome {
		d.number.add(text[n])
		n++
	}
	if outcome == Obeyed && d.number != before {
		d.drawNumber()
	}
	return n, outcome
}

// showNumber replaces the number with the string of e. The digits that find no
// room are added to e.Excess.
func (d *Device) showNumber(e *parser.Event) {
	d.number = number{}
	for _, char := range e.Data {
		if d.number.add(char) == Refused {
			e.Excess++
		}
	}
	d.number.growing = false
	d.drawNumber()
}

// drawNumber writes row 1, so that the display's last digit is in column 20.
func (d *Device) drawNumber() {
	end := screen.Columns
	if d.setup.has(ledLeft) {
		end -= ledDigits - d.number.digits
	}
	d.writeASCII(1, end-d.number.length, d.number.text[:d.number.length])
}

// lightWords lights the words for which lit is set, and darkens the others.
func (d *Device) lightWords(lit [len(ledWords)]bool) {
	var names []string
	for i, word := range ledWords {
		if lit[i] {
			names = append(names, word)
		}
	}
	if len(names) == len(ledWords) {
		names = []string{allWords}
	}
	d.writeASCII(2, 0, []byte(strings.Join(names, " ")))
}

// writeASCII replaces a row with some blanks and then text.
func (d *Device) writeASCII(row, blanks int, text []byte) {
	var cells [screen.Columns]screen.Cell
	for i, char := range text {
		cells[blanks+i] = builtInCell(rune(char))
	}
	for i := range d.addressed {
		d.addressed[i].WriteRow(row, cells[:])
	}
}

// controlLED carries out a command that only the LED display has.
func (d *Device) controlLED(e *parser.Event) {
	var lit [len(ledWords)]bool
	switch e.Op {
	case parser.ShowNumber:
		d.showNumber(e)
	case parser.EndNumber:
		d.number.growing = false
	case parser.ClearNumber:
		d.number = number{}
		d.drawNumber()
	case parser.LightWord:
		if word := e.Values[0]; word > 0 {
			lit[word-1] = true
		}
		d.lightWords(lit)
	case parser.SetWords:
		for i := range lit {
			lit[i] = e.Values[i] == 1
		}
		d.lightWords(lit)
	}
}
