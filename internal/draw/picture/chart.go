package picture

import (
	"fmt"
	"image"
	"image/png"
	"io"

	"github.com/vfdemu/vfdemu/font"
	"github.com/vfdemu/vfdemu/internal/draw/appearance"
)

// Chart writes a PNG of the codes from first to FF in charset, 16 to a row, as
// the default model shows them. A code is its row's label plus its column's.
func Chart(w io.Writer, charset font.Charset, first byte, scale int) error {
	if err := CheckScale(scale); err != nil {
		return err
	}
	const (
		perRow      = 16
		labelsWidth = 2 // in characters
		brightest   = appearance.Levels - 1
	)
	model := appearance.ModelNamed("")
	s := newMatrix(model, scale)
	labelPitch := s.pitch.X
	s.pitch.X += s.step.X
	firstRow := int(first) / perRow

	size := s.glassSize(labelsWidth+perRow, 1+perRow-firstRow)
	size.Y -= 2 * s.step.Y // no annunciators
	img := image.NewPaletted(image.Rectangle{Max: framedSize(size, 1, scale)}, paletteFor(model))
	glass := drawBezel(img, size, 1, scale)[0]
	light := newShape(glass)

	// Labels are dim, and have no unlit dots, so as not to pass for entries.
	labels := *s
	labels.dot = part{lit: s.dot.unlit}
	label := func(corner image.Point, text string) {
		for i, r := range text {
			at := corner.Add(image.Pt(i*labelPitch, 0))
			labels.draw(light, at, appearance.Character{Dots: glyphOf(r)}, appearance.Full/2)
		}
	}
	for column := range perRow {
		label(s.corner(glass, labelsWidth+column, 0), fmt.Sprintf("%X", column))
	}
	for row := firstRow; row < perRow; row++ {
		label(s.corner(glass, 0, 1+row-firstRow).Sub(image.Pt(s.step.X, 0)), fmt.Sprintf("%X0", row))
	}
	for code := int(first); code <= 0xFF; code++ {
		corner := s.corner(glass, labelsWidth+code%perRow, 1+code/perRow-firstRow)
		s.draw(light, corner, appearance.Character{Dots: glyphOf(charset.Rune(byte(code)))}, model.Strength(brightest))
	}
	expose(img, light, glassRamp(model, brightest), scale)
	return png.Encode(w, img)
}

// glyphOf returns the glyph of r, which is blank if the font has none.
func glyphOf(r rune) font.Glyph {
	glyph, _ := font.Lookup(r)
	return glyph
}
