package picture

import (
	"image"

	"github.com/vfdemu/vfdemu/internal/draw/appearance"
	"github.com/vfdemu/vfdemu/screen"
)

// panel is what can light behind one glass, at one scale: a matrix of dots, or an
// LED display's digits and words.
type panel interface {
	// difference returns the part of glass that two frames may light differently.
	difference(glass image.Rectangle, a, b *screen.Frame) image.Rectangle
	// shine adds the light of a frame, whose lit parts have the given strength.
	shine(light shape, glass image.Rectangle, frame *screen.Frame, strength int)

	// corners returns the top left of each character, in reading order.
	corners(glass image.Rectangle) []image.Point
	// paths returns the parts of a character as SVG, and how many of the first ones
	// show while they are not lit.
	paths() (parts []string, visible int)
	// haloWidth returns how far light reaches beyond a lit part.
	haloWidth() int
}

func newPanel(m appearance.Model, scale int) panel {
	if m.Segments {
		return newLED(m, scale)
	}
	return newMatrix(m, scale)
}

// glassSize returns the size of one face of a model.
func glassSize(m appearance.Model, scale int) image.Point {
	if m.Segments {
		return measureLED(m, scale).glassSize()
	}
	return measure(m, scale).glassSize(screen.Columns, screen.Rows)
}

// litParts returns a number for each character of a frame, in which bit n is set if
// part n of the panel's paths is lit.
func litParts(m appearance.Model, frame *screen.Frame) []uint64 {
	if m.Segments {
		return litDigits(frame)
	}
	return litCharacters(frame)
}

// part is one piece of a character that can light.
type part struct{ unlit, lit shape }

// pixels returns a length on the glass in whole pixels.
func pixels(microns, scale int) int {
	// At scale 1, a CD5220's dots are three pixels apart.
	const micronsPerPixel = 427
	return (microns*scale + micronsPerPixel/2) / micronsPerPixel
}

// glassMargin returns the distance from the edge of the glass to the first character.
func glassMargin(scale int) image.Point { return image.Pt(12, 11).Mul(scale) }

// expose colours the pixels under light.
func expose(img *image.Paletted, light shape, shades ramp, scale int) {
	// Small dots hide the bands of a coarse glow, which compresses far better.
	band := appearance.Faint / scale
	var index [appearance.Full + 1]uint8
	for strength := range index {
		index[strength] = shades.at((strength + band/2) / band * band)
	}
	r := light.bounds
	for y := r.Min.Y; y < r.Max.Y; y++ {
		row := img.Pix[img.PixOffset(r.Min.X, y):]
		for x, strength := range light.row(r.Min.X, y) {
			row[x] = index[min(strength, appearance.Full)]
		}
	}
}
