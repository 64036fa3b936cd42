package termcells

import (
	"image"
	"strings"

	"github.com/gdamore/tcell/v2"

	"github.com/vfdemu/vfdemu/internal/draw/appearance"
)

// digitSize is the size of an LED display's digits. It is in squares, each of which
// is the upper or the lower half of a cell.
type digitSize struct {
	length    int // of a bar
	thickness int // of a bar; also the width of the point
	gap       int // on each side of the point
}

func (d digitSize) width() int  { return d.length + 2*d.thickness }
func (d digitSize) height() int { return 2*d.length + 3*d.thickness }

// ledTier returns the tier that draws digits of a size. A row under them has the
// cursor, and the next one the words.
func ledTier(d digitSize) tier {
	return tier{digit: d, pitch: d.width() + d.thickness + 2*d.gap, line: (d.height() + 1) / 2, foot: 2}
}

// partAt returns the part of a digit that a square belongs to, or 0.
func (d digitSize) partAt(square image.Point) appearance.Segments {
	thick := d.thickness
	step := d.length + thick // from one bar to the one across from it
	level := image.Rect(thick, 0, step, thick)
	upright := image.Rect(0, thick, thick, step)
	point := image.Rect(0, 0, thick, thick).Add(image.Pt(d.width()+d.gap, 2*step))
	for _, place := range [...]struct {
		part appearance.Segments
		area image.Rectangle
	}{
		{appearance.Top, level},
		{appearance.Middle, level.Add(image.Pt(0, step))},
		{appearance.Bottom, level.Add(image.Pt(0, 2*step))},
		{appearance.UpperLeft, upright},
		{appearance.UpperRight, upright.Add(image.Pt(step, 0))},
		{appearance.LowerLeft, upright.Add(image.Pt(0, step))},
		{appearance.LowerRight, upright.Add(image.Pt(step, step))},
		{appearance.DecimalPoint, point},
	} {
		if square.In(place.area) {
			return place.part
		}
	}
	return 0
}

// paintReadout paints a whole LED display on a tile of bare glass.
func paintReadout(t *tile, size tier, readout appearance.Readout, k *ink) {
	for i, lit := range readout.Digits {
		left := i * size.pitch
		for y := range size.line {
			for x := range size.pitch {
				upper, lower := size.digit.partAt(image.Pt(x, 2*y)), size.digit.partAt(image.Pt(x, 2*y+1))
				text, style := halfCells(upper, lower, lit, k)
				t.set(left+x, y, text, style)
			}
		}
		if lit&appearance.Underline != 0 {
			sprite{strings.Repeat("─", size.digit.width())}.stamp(t, left, size.line, k.lit)
		}
	}

	room := t.size.X / len(appearance.Words)
	for i, word := range appearance.Words {
		if !readout.Words[i] {
			continue
		}
		// Beside large digits, spaced letters keep a word from looking lost.
		if size.digit.thickness > 1 {
			word = strings.Join(strings.Split(word, ""), " ")
		}
		sprite{word}.stamp(t, i*room+(room-len(word))/2, size.line+1, k.lit.Bold(true))
	}
}

// halfCells returns the cell whose halves belong to two parts, given those that are
// lit. Unlit parts show only where the terminal has a faint colour for them.
func halfCells(upper, lower, lit appearance.Segments, k *ink) (string, tcell.Style) {
	mask := func(parts appearance.Segments) (bits int) {
		if upper&parts != 0 {
			bits |= 1
		}
		if lower&parts != 0 {
			bits |= 2
		}
		return bits
	}
	const whole = 3
	on, all := mask(lit), mask(appearance.Visible)
	switch {
	case on == whole && k.faint:
		return halfText(on), filled(k.lit)
	case on != 0 && all == whole:
		return halfText(on), k.amid
	case on != 0:
		return halfText(on), k.lit
	case all == whole && k.faint:
		return halfText(all), filled(k.unlit)
	case all != 0 && k.faint:
		return halfText(all), k.unlit
	}
	return " ", k.glass
}
