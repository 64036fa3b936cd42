package compose

import (
	"fmt"
	"slices"

	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/font"
	"github.com/vfdemu/vfdemu/internal/format/notation"
	"github.com/vfdemu/vfdemu/parser"
	"github.com/vfdemu/vfdemu/screen"
)

// Screen is a wish for a whole screen: these rows, steady and with no cursor.
type Screen [screen.Rows]Row

// BlankScreen returns a screen with nothing on it.
func BlankScreen() Screen {
	row, _ := NewRow(nil, nil, nil)
	return Screen{row, row}
}

// Bytes returns what makes display show s, whatever it showed and however it was
// set. They leave its brightness and the user's glyphs, and never write the EEPROM.
func (s Screen) Bytes(display *device.Device) ([]byte, error) {
	return compose(display, func(d *draft) error {
		if d.set.Traits().Numeric {
			return d.showNumber(&s)
		}
		write := d.typeRows
		if d.command(parser.WriteScreen) != nil {
			write = d.writeScreen
		}
		if err := write(&s); err != nil {
			return err
		}
		return d.confirm(&s)
	})
}

// writeScreen shows s with the one command of a set that has no cursor.
func (d *draft) writeScreen(s *Screen) error {
	text := s[0].trimmed()
	if lower := s[1].trimmed(); len(lower) > 0 {
		text = slices.Concat(s[0][:], lower)
	}
	cells, err := d.spell(text, true)
	d.do(Wish{Op: parser.WriteScreen, Text: codesOf(cells)})
	return err
}

func codesOf(cells []cell) []byte {
	codes := make([]byte, len(cells))
	for i, c := range cells {
		codes[i] = c.code
	}
	return codes
}

// typeRows shows s as text at the cursor.
func (d *draft) typeRows(s *Screen) error {
	d.cancelWindows()
	// A reset is no way to clear, since it would delete the user's glyphs.
	atHome := d.do(wishFor(parser.ClearScreen), wishFor(parser.ClearCells, 1, allCells))
	cleared := atHome || d.do(wishFor(parser.EraseScreen))
	// In any other mode the last cell would scroll the screen. Some units start so.
	d.do(wishFor(parser.OverwriteMode))
	d.endEffects()
	// This is sent every time, since the display may have lost its power meanwhile.
	d.do(wishFor(parser.GlassOn))

	upper, lower := Text(s[0][:]), Text(s[1][:])
	if cleared {
		upper, lower = s[0].trimmed(), s[1].trimmed()
	}
	cells, err := d.spell(slices.Concat(upper, lower), false)
	if err != nil {
		return err
	}
	for i, c := range cells {
		if i == len(upper) {
			// Units differ in where the cursor is after a full row.
			d.moveToRow(2)
		} else if i == 0 && !atHome {
			d.moveToRow(1)
		}
		if c.page != nil {
			d.write(c.page.command)
		}
		d.write([]byte{c.code})
	}
	return nil
}

// moveToRow moves the cursor to the start of a row, which it may also clear.
func (d *draft) moveToRow(row int) {
	firstCell := (row-1)*screen.Columns + 1
	d.do(
		wishFor(parser.MoveTo, 1, row),
		wishFor(parser.MoveToCell, firstCell),
		Wish{Op: parser.ClearField, Value: firstCell},
	)
}

// cancelWindows comes before a clear, which on some units keeps to a window.
func (d *draft) cancelWindows() {
	for _, face := range d.faces() {
		for i, window := range face.Windows {
			if window != (screen.Window{}) {
				d.unlock()
				d.do(wishFor(parser.SetWindow, i+1, 0), wishFor(parser.SetOnlyWindow, 0))
			}
		}
	}
}

// endEffects ends what a clear leaves, and would change the look of new text.
func (d *draft) endEffects() {
	if d.display.Snapshot().Reversing {
		d.do(wishFor(parser.SetReverse, 0))
	}
	for _, face := range d.faces() {
		if face.Cursor.Visible {
			d.do(wishFor(parser.ShowCursor, 0), wishFor(parser.CursorOff))
		}
		if face.Blink != 0 || !face.Lit {
			d.do(wishFor(parser.BlinkScreen, 0))
		}
		for y, blinks := range face.RowBlink {
			if blinks {
				d.do(wishFor(parser.SteadyRow, y+1))
			}
		}
	}
}

// confirm fails unless the draft's display shows s.
func (d *draft) confirm(s *Screen) error {
	for _, face := range d.faces() {
		for y := range s {
			for x, char := range s[y] {
				if !d.shows(face.Cells[y][x], char) {
					return &setError{
						index: char.Index,
						cause: "cannot give this screen on this unit",
						other: "leave the last cell of row 2 blank, in case it scrolls the screen",
					}
				}
			}
		}
	}
	return nil
}

// shows reports whether a cell shows char, or the user's glyph for it.
func (d *draft) shows(got screen.Cell, char notation.Char) bool {
	if char.IsCode {
		return true // it means whatever the display has for it
	}
	if dots, _ := font.Lookup(char.Rune); got.Dots() == dots {
		return true
	}
	dots, defined := d.display.UserGlyph(byte(char.Rune))
	return isASCII(char.Rune) && defined && got.Dots() == dots
}

// Marquee is a wish for text that scrolls through row 1, again and again.
type Marquee Text

// Bytes returns what starts m on display. They leave row 2 as it is.
func (m Marquee) Bytes(display *device.Device) ([]byte, error) {
	return compose(display, func(d *draft) error {
		start := Wish{Op: parser.Marquee, Value: 1}
		if !d.can(start) {
			return &setError{cause: "cannot scroll a marquee"}
		}
		if limit := d.command(parser.Marquee).Limit; len(m) > limit {
			return &setError{
				index: m[limit].Index,
				cause: fmt.Sprintf("cannot scroll %d characters, but only %d", len(m), limit),
				other: fmt.Sprintf("leave out %d", len(m)-limit),
			}
		}
		cells, err := d.spell(Text(m), true)
		start.Text = codesOf(cells)
		d.do(start)
		return err
	})
}
