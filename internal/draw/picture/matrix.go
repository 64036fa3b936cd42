package picture

import (
	"image"

	"github.com/vfdemu/vfdemu/font"
	"github.com/vfdemu/vfdemu/internal/draw/appearance"
	"github.com/vfdemu/vfdemu/screen"
)

// metrics are a matrix's measures at one scale, in pixels. Each is whole, so
// that all dots look alike.
type metrics struct {
	step   image.Point // from one dot to the next
	pitch  image.Point // from one character to the next
	margin image.Point // from the edge of the glass to the first character
}

func measure(m appearance.Model, scale int) metrics {
	step := image.Pt(pixels(m.Width/font.Width, scale), pixels(m.Height/font.Height, scale))
	return metrics{
		step:   step,
		pitch:  image.Pt(max(pixels(m.Pitch, scale), (font.Width+1)*step.X+scale), (font.Height+3)*step.Y),
		margin: glassMargin(scale),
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

// matrix is the panel of a display whose characters are made of dots.
type matrix struct {
	metrics
	dot, tail, cursor, pointer part
	glow                       int  // how far light reaches beyond a part
	square                     bool // its dots are, at any size
}

func newMatrix(m appearance.Model, scale int) *matrix {
	s := &matrix{metrics: measure(m, scale), square: m.LCD}
	radius := (s.step.X*2 - 1) / 3
	if !m.LCD {
		s.glow = 2 * radius
	}
	// A VFD's parts glow, and an LCD's do not.
	newPart := func(size image.Point, inside outline) part {
		figure := trace(size, inside)
		if m.LCD {
			return part{figure, figure}
		}
		return part{figure, figure.glowing(radius)}
	}

	gap := (scale + 2) / 3
	if m.LCD && scale == 1 {
		gap = 0 // the backlight would wash out dots two pixels wide
	}
	dot := s.step.Sub(image.Pt(gap, gap))
	// A circle two pixels wide is only a dimmer square.
	if m.LCD || scale == 1 {
		s.dot = newPart(dot, box)
	} else {
		s.dot = newPart(dot, ellipse)
	}
	s.tail = newPart(image.Pt(dot.X*3/2, s.step.Y*3/2), flick)
	s.cursor = newPart(image.Pt(font.Width*s.step.X-gap, (dot.Y+1)*2/3), box)
	s.pointer = newPart(image.Pt(3*s.step.X-gap, s.step.Y*3/2), arrowhead)
	return s
}

// reach returns all that a character at corner can light.
func (s *matrix) reach(corner image.Point) image.Rectangle {
	size := image.Pt(s.pitch.X, s.pitch.Y+s.step.Y)
	return image.Rectangle{corner, corner.Add(size)}.Inset(-s.glow)
}

// draw adds the light of a character at corner, whose lit parts have the given
// strength.
func (s *matrix) draw(light shape, corner image.Point, c appearance.Character, strength int) {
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

	add := func(on bool, piece part, at image.Point) {
		if on {
			light.add(piece.lit, corner.Add(at), strength)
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

func (s *matrix) extras() extras {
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

func (s *matrix) haloWidth() int { return s.glow }

func (s *matrix) corners(glass image.Rectangle) (corners []image.Point) {
	for row := range screen.Rows {
		for column := range screen.Columns {
			corners = append(corners, s.corner(glass, column, row))
		}
	}
	return corners
}

func (s *matrix) difference(glass image.Rectangle, a, b *screen.Frame) image.Rectangle {
	var r image.Rectangle
	for row := range screen.Rows {
		for column := range screen.Columns {
			if appearance.CharacterAt(a, column, row) != appearance.CharacterAt(b, column, row) {
				r = r.Union(s.reach(s.corner(glass, column, row)))
			}
		}
	}
	return r.Intersect(glass)
}

func (s *matrix) shine(light shape, glass image.Rectangle, frame *screen.Frame, strength int) {
	for row := range screen.Rows {
		for column := range screen.Columns {
			s.draw(light, s.corner(glass, column, row), appearance.CharacterAt(frame, column, row), strength)
		}
	}
}

// paths returns the dots in reading order, and then the parts beside them.
func (s *matrix) paths() (parts []string, visible int) {
	dot := func(at image.Point) string {
		r := s.dot.unlit.bounds.Add(at)
		if s.square {
			return boxPath("m", r)
		}
		return ellipsePath(r)
	}
	for y := range font.Height {
		for x := range font.Width {
			parts = append(parts, dot(image.Pt(x*s.step.X, y*s.step.Y)))
		}
	}
	at := s.extras()
	flickCorners := [][2]float64{{7. / 16, 0}, {1, 0}, {1, 1. / 8}, {1. / 8, 1}, {0, 1}, {0, 7. / 8}}
	arrowheadCorners := [][2]float64{{0, 0}, {1, 0}, {0.5, 1}}
	parts = append(parts,
		dot(at.upper),
		dot(at.point),
		polygonPath(at.tail, s.tail.unlit.bounds.Max, flickCorners),
		boxPath("m", s.cursor.unlit.bounds.Add(at.cursor)),
		polygonPath(at.pointer, s.pointer.unlit.bounds.Max, arrowheadCorners),
	)
	return parts, font.Width * font.Height
}

func litCharacters(frame *screen.Frame) (lit []uint64) {
	for row := range screen.Rows {
		for column := range screen.Columns {
			lit = append(lit, partsOf(appearance.CharacterAt(frame, column, row)))
		}
	}
	return lit
}

// partsOf has a bit for each lit part, in the order of paths.
func partsOf(c appearance.Character) (bits uint64) {
	for i := range font.Width * font.Height {
		if c.Dots.Dot(i%font.Width, i/font.Width) {
			bits |= 1 << i
		}
	}
	for i, on := range [...]bool{c.Upper, c.Point, c.Tail, c.Cursor, c.Pointer} {
		if on {
			bits |= 1 << (font.Width*font.Height + i)
		}
	}
	return bits
}
