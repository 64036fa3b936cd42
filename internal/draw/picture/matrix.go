package picture

import (
	"image"

	"github.com/vfdemu/vfdemu/font"
	"github.com/vfdemu/vfdemu/internal/draw/appearance"
)

// metrics are a model's measures at one scale, in pixels. Each is whole, so
// that all dots look alike.
type metrics struct {
	scale  int
	step   image.Point // from one dot to the next
	pitch  image.Point // from one character to the next
	margin image.Point // from the edge of the glass to the first character
}

func measure(m appearance.Model, scale int) metrics {
	// At scale 1, a CD5220's dots are three pixels apart.
	const micronsPerPixel = 427
	pixels := func(microns int) int { return (microns*scale + micronsPerPixel/2) / micronsPerPixel }
	step := image.Pt(pixels(m.Width/font.Width), pixels(m.Height/font.Height))
	return metrics{
		scale:  scale,
		step:   step,
		pitch:  image.Pt(max(pixels(m.Pitch), (font.Width+1)*step.X+scale), (font.Height+3)*step.Y),
		margin: image.Pt(12*scale, 11*scale),
	}
}

// glassSize returns the size of a glass with the given columns and rows.
func (m metrics) glassSize(columns, rows int) image.Point {
	gap := image.Pt(m.pitch.X-font.Width*m.step.X, m.step.Y)
	return image.Pt(columns*m.pitch.X, rows*m.pitch.Y).Sub(gap).Add(m.margin.Mul(2))
}

// corner returns the top left of a character on the given glass.
func (m metrics) corner(glass image.Rectangle, column, row int) image.Point {
	return glass.Min.Add(m.margin).Add(image.Pt(column*m.pitch.X, row*m.pitch.Y))
}

// segment is one part of a character that can light.
type segment struct{ unlit, lit shape }

// segments are the parts of a model's characters at one scale.
type segments struct {
	metrics
	dot, tail, cursor, pointer segment
	glow                       int // how far light reaches beyond a segment
}

func newSegments(m appearance.Model, scale int) segments {
	s := segments{metrics: measure(m, scale)}
	radius := (s.step.X*2 - 1) / 3
	if !m.LCD {
		s.glow = 2 * radius
	}
	cut := func(size image.Point, inside outline) segment {
		figure := trace(size, inside)
		if m.LCD {
			return segment{figure, figure}
		}
		return segment{figure, figure.glowing(radius)}
	}

	gap := (scale + 2) / 3
	if m.LCD && scale == 1 {
		gap = 0 // the backlight would wash out dots two pixels wide
	}
	dot := s.step.Sub(image.Pt(gap, gap))
	// A circle two pixels wide is only a dimmer square.
	if m.LCD || scale == 1 {
		s.dot = cut(dot, box)
	} else {
		s.dot = cut(dot, ellipse)
	}
	s.tail = cut(image.Pt(dot.X*3/2, s.step.Y*3/2), flick)
	s.cursor = cut(image.Pt(font.Width*s.step.X-gap, (dot.Y+1)*2/3), box)
	s.pointer = cut(image.Pt(3*s.step.X-gap, s.step.Y*3/2), arrowhead)
	return s
}

// reach returns all that a character at corner can light.
func (s *segments) reach(corner image.Point) image.Rectangle {
	size := image.Pt(s.pitch.X, s.pitch.Y+s.step.Y)
	return image.Rectangle{corner, corner.Add(size)}.Inset(-s.glow)
}

// draw adds the light of a character at corner, whose lit parts have the given
// strength.
func (s *segments) draw(light shape, corner image.Point, c appearance.Character, strength int) {
	if !s.reach(corner).Overlaps(light.bounds) {
		return
	}
	for y := range font.Height {
		for x := range font.Width {
			at := corner.Add(image.Pt(x*s.step.X, y*s.step.Y))
			if c.Dots.Dot(x, y) {
				light.add(s.dot.lit, at, strength)
			} else {
				light.add(s.dot.unlit, at, appearance.Faint)
			}
		}
	}

	add := func(on bool, part segment, at image.Point) {
		if on {
			light.add(part.lit, corner.Add(at), strength)
		}
	}
	at := s.extras()
	add(c.Upper, s.dot, at.upper)
	add(c.Point, s.dot, at.point)
	add(c.Tail, s.tail, at.tail)
	add(c.Cursor, s.cursor, at.cursor)
	add(c.Pointer, s.pointer, at.pointer)
}

// extras are the places of the parts beside the dots, from a character's corner.
type extras struct{ upper, point, tail, cursor, pointer image.Point }

func (s *segments) extras() extras {
	// The marks sit in the middle of the gap, and a little below the glyph.
	mark := image.Pt((s.pitch.X+(font.Width-1)*s.step.X)/2, (font.Height-1)*s.step.Y+s.step.Y/2)
	dot := s.dot.unlit.bounds.Max
	return extras{
		upper:   mark.Sub(image.Pt(0, 2*s.step.Y)),
		point:   mark,
		tail:    mark.Add(image.Pt(dot.X-s.tail.unlit.bounds.Dx(), dot.Y*3/4)),
		cursor:  image.Pt(0, font.Height*s.step.Y+s.step.Y/2),
		pointer: image.Pt(s.step.X, (font.Height+2)*s.step.Y),
	}
}

// expose colours the pixels under light.
func (s *segments) expose(img *image.Paletted, light shape, shades ramp) {
	// Small dots hide the bands of a coarse glow, which compresses far better.
	band := appearance.Faint / s.scale
	var index [appearance.Full + 1]uint8
	for part := range index {
		index[part] = shades.at((part + band/2) / band * band)
	}
	r := light.bounds
	for y := r.Min.Y; y < r.Max.Y; y++ {
		pixels := img.Pix[img.PixOffset(r.Min.X, y):]
		for x, part := range light.row(r.Min.X, y) {
			pixels[x] = index[min(part, appearance.Full)]
		}
	}
}
