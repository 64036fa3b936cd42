package picture

import (
	"image"

	"github.com/vfdemu/vfdemu/font"
	"github.com/vfdemu/vfdemu/internal/draw/appearance"
	"github.com/vfdemu/vfdemu/screen"
)

// The parts of an LED display are numbered as the bits of appearance.Segments, and
// then come the words. The words count as parts of the first digit.
const (
	visibleParts = 8 // the seven bars and the point
	firstWord    = visibleParts + 1
)

// slant is how many pixels a digit rises for each one that it leans to the right.
const slant = 11

// ledMetrics are an LED display's measures at one scale, in pixels.
type ledMetrics struct {
	digit   image.Point // as it would be upright, without its point
	pitch   int         // from one digit to the next
	bar     int         // the thickness of a bar, and the width of a point
	wordDot int         // the size of a dot in the words' letters
	margin  image.Point
}

func measureLED(m appearance.Model, scale int) ledMetrics {
	digit := image.Pt(pixels(m.Width, scale), pixels(m.Height, scale))
	pitch := pixels(m.Pitch, scale)
	// The longest word is 41 dots wide, and has the room of two digits.
	return ledMetrics{digit: digit, pitch: pitch, bar: digit.X / 5, wordDot: pitch / 23, margin: glassMargin(scale)}
}

// wordsTop returns the distance from the top of the digits to the top of the words.
func (m ledMetrics) wordsTop() int { return m.digit.Y + 2*m.bar }

func (m ledMetrics) glassSize() image.Point {
	lit := image.Pt(appearance.Digits*m.pitch-m.bar, m.wordsTop()+font.Height*m.wordDot)
	return lit.Add(m.margin.Mul(2))
}

// figures returns the outline of each part, from the top left of its digit.
func (m ledMetrics) figures() []figure {
	// The bars run between these lines, in fine units.
	half := m.bar * fine / 2
	left, right := half, m.digit.X*fine-half
	top, bottom := half, m.digit.Y*fine-half
	middle := (top + bottom) / 2
	bar := func(x0, y0, x1, y1 int) figure {
		return figure{m.leaning(pointedBar(image.Pt(x0, y0), image.Pt(x1, y1), half))}
	}
	figures := []figure{
		bar(left, top, right, top),
		bar(right, top, right, middle),
		bar(right, middle, right, bottom),
		bar(left, bottom, right, bottom),
		bar(left, middle, left, bottom),
		bar(left, top, left, middle),
		bar(left, middle, right, middle),
		{disc(image.Pt(right+3*half, bottom), half*9/8)},
		{rectangle(image.Rect(0, m.digit.Y+m.bar*2/3, m.digit.X, m.digit.Y+m.bar))},
	}
	for i, word := range appearance.Words {
		figures = append(figures, m.word(word, i))
	}
	return figures
}

// leaning returns an upright polygon as it is in a slanted digit.
func (m ledMetrics) leaning(p polygon) polygon {
	for i := range p {
		p[i].X += (m.digit.Y*fine - p[i].Y) / slant
	}
	return p
}

// word letters a word in the middle of its place, counted from 0.
func (m ledMetrics) word(text string, place int) (letters figure) {
	room := m.pitch * appearance.Digits / len(appearance.Words)
	width := (len(text)*letterPitch - 1) * m.wordDot
	corner := image.Pt(place*room+(room-m.bar-width)/2, m.wordsTop())
	for dot := range lettering(text) {
		square := image.Rect(0, 0, m.wordDot, m.wordDot).Add(corner).Add(dot.Mul(m.wordDot))
		letters = append(letters, rectangle(square))
	}
	return letters
}

// led is the panel of an LED display.
type led struct {
	ledMetrics
	parts []part
	blur  int // the radius of the glow's blur
}

func newLED(m appearance.Model, scale int) *led {
	l := &led{ledMetrics: measureLED(m, scale)}
	l.blur = max(l.bar/4, 1)
	for _, outline := range l.figures() {
		covered := outline.trace()
		l.parts = append(l.parts, part{unlit: covered, lit: covered.glowing(l.blur)})
	}
	return l
}

func (l *led) haloWidth() int { return 2 * l.blur }

func (l *led) corners(glass image.Rectangle) []image.Point {
	corners := make([]image.Point, appearance.Digits)
	for i := range corners {
		corners[i] = glass.Min.Add(l.margin).Add(image.Pt(i*l.pitch, 0))
	}
	return corners
}

func (l *led) difference(glass image.Rectangle, a, b *screen.Frame) image.Rectangle {
	if appearance.ReadoutOf(a) == appearance.ReadoutOf(b) {
		return image.Rectangle{}
	}
	return glass
}

func (l *led) shine(light shape, glass image.Rectangle, frame *screen.Frame, strength int) {
	lit := litDigits(frame)
	for digit, corner := range l.corners(glass) {
		for n, piece := range l.parts {
			if lit[digit]>>n&1 == 1 {
				light.add(piece.lit, corner, strength)
			} else if n < visibleParts {
				light.add(piece.unlit, corner, appearance.Faint)
			}
		}
	}
}

func (l *led) paths() (parts []string, visible int) {
	for _, outline := range l.figures() {
		parts = append(parts, outline.path())
	}
	return parts, visibleParts
}

func litDigits(frame *screen.Frame) []uint64 {
	readout := appearance.ReadoutOf(frame)
	lit := make([]uint64, len(readout.Digits))
	for i, segments := range readout.Digits {
		lit[i] = uint64(segments)
	}
	for i, on := range readout.Words {
		if on {
			lit[0] |= 1 << (firstWord + i)
		}
	}
	return lit
}
