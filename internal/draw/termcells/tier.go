package termcells

import (
	"image"

	"github.com/vfdemu/vfdemu/internal/draw/appearance"
	"github.com/vfdemu/vfdemu/screen"
)

// painter paints one character on a tile of bare glass.
type painter interface {
	paint(t *tile, c appearance.Character, k *ink)
}

// tier is one size of the glass, in terminal cells.
type tier struct {
	painter painter
	pitch   int // columns from one character to the next
	line    int // rows from one row of characters to the next
	foot    int // further rows under the lower one, for the annunciators
	// flush is set if the tier is worth the loss of the border's sides, where it is
	// just as wide as the terminal.
	flush bool
	// digit is set, and painter is not, if the tier draws an LED display.
	digit digitSize
}

func (t tier) drawsDigits() bool { return t.digit != digitSize{} }

func (t tier) faceSize() image.Point {
	if t.drawsDigits() {
		return image.Pt(appearance.Digits*t.pitch, t.line+t.foot)
	}
	return image.Pt(screen.Columns*t.pitch, screen.Rows*t.line+t.foot)
}

func (t tier) tileSize(row int) image.Point {
	if row == screen.Rows-1 {
		return image.Pt(t.pitch, t.line+t.foot)
	}
	return image.Pt(t.pitch, t.line)
}

// flushTier is the smallest with square dots. It fills a terminal of 120 columns.
var flushTier = tier{painter: &halves, pitch: 6, line: 5, foot: 1, flush: true}

// tiersFor returns the ways to draw a model as it looks.
func tiersFor(m appearance.Model) []tier {
	switch {
	case m.Segments:
		return ledTiers
	case m.Tall():
		return tallTiers
	}
	return usualTiers
}

// Each list of tiers runs from the most to the least wanted. Quadrants make a letter
// twice as tall as it should be, which is bearable only with a clear gap beside it. So
// a terminal of 80 columns gets braille, which has the true proportions.
var (
	usualTiers = []tier{
		{painter: &largeDiscs, pitch: 23, line: 18, foot: 1},
		{painter: &ovals, pitch: 18, line: 18, foot: 1},
		{painter: &spacedBullets, pitch: 12, line: 9},
		{painter: &spacedBullets, pitch: 11, line: 9},
		{painter: &squares, pitch: 9, line: 9},
		{painter: &halves, pitch: 7, line: 5, foot: 1},
		flushTier,
		{painter: &quadrants, pitch: 4, line: 5, foot: 1},
		{painter: &braille, pitch: 4, line: 3},
		{painter: &braille, pitch: 3, line: 3},
	}

	// At the same pitch, a tall model's characters are as high as the usual
	// ones but narrower, so it takes the next narrower dots.
	tallTiers = []tier{
		{painter: &ovals, pitch: 22, line: 18, foot: 1},
		{painter: &ovals, pitch: 19, line: 18, foot: 1},
		{painter: &squares, pitch: 11, line: 9},
		{painter: &bullets, pitch: 8, line: 9},
		{painter: &bullets, pitch: 7, line: 9},
		flushTier,
		{painter: &quadrants, pitch: 4, line: 5, foot: 1},
		{painter: &braille, pitch: 4, line: 3},
		{painter: &braille, pitch: 3, line: 3},
	}

	ledTiers = []tier{
		ledTier(digitSize{length: 12, thickness: 3, gap: 1}),
		ledTier(digitSize{length: 10, thickness: 2, gap: 1}),
		ledTier(digitSize{length: 6, thickness: 2, gap: 1}),
		ledTier(digitSize{length: 4, thickness: 1, gap: 1}),
		ledTier(digitSize{length: 2, thickness: 1, gap: 1}),
	}

	// The first is for the stage only: spaced letters look more like the real
	// glass, but are harder to read and to copy.
	textTiers = []tier{
		{painter: letters{}, pitch: 2, line: 2},
		{painter: letters{}, pitch: 1, line: 2, foot: 1},
		{painter: letters{}, pitch: 1, line: 1, foot: 1},
		{painter: letters{}, pitch: 1, line: 1},
	}
)
