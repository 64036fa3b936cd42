package picture

import (
	"image"

	"github.com/vfdemu/vfdemu/internal/draw/appearance"
)

// shape is a patch of strengths, each up to appearance.Full.
type shape struct {
	bounds image.Rectangle
	values []int32 // in reading order
}

func newShape(bounds image.Rectangle) shape {
	return shape{bounds, make([]int32, bounds.Dx()*bounds.Dy())}
}

// row returns the values from x to the right edge of the shape.
func (s shape) row(x, y int) []int32 {
	start := (y - s.bounds.Min.Y) * s.bounds.Dx()
	return s.values[start+x-s.bounds.Min.X : start+s.bounds.Dx()]
}

// add adds other, moved by offset and weighted by strength/appearance.Full.
func (s shape) add(other shape, offset image.Point, strength int) {
	r := other.bounds.Add(offset).Intersect(s.bounds)
	for y := r.Min.Y; y < r.Max.Y; y++ {
		to := s.row(r.Min.X, y)[:r.Dx()]
		from := other.row(r.Min.X-offset.X, y-offset.Y)
		for x := range to {
			to[x] += from[x] * int32(strength) / appearance.Full
		}
	}
}

// fine is the number of units that outlines divide a pixel's side into.
const fine = 16

// outline says whether a point is inside a figure that spans from -half to
// half on each axis.
type outline func(p, half image.Point) bool

func box(_, _ image.Point) bool { return true }

func ellipse(p, half image.Point) bool {
	x, y := int64(p.X*half.Y), int64(p.Y*half.X)
	r := int64(half.X * half.Y)
	return x*x+y*y <= r*r
}

// arrowhead points down.
func arrowhead(p, half image.Point) bool {
	return 2*max(p.X, -p.X)*half.Y <= (half.Y-p.Y)*half.X
}

// flick tapers from the top right corner to the bottom left.
func flick(p, half image.Point) bool {
	x, y := p.X*half.Y, p.Y*half.X
	return x+y <= half.X*half.Y/4 && 2*x+y >= -half.X*half.Y*5/4
}

// trace returns how much of each pixel an outline of the given size covers.
func trace(size image.Point, inside outline) shape {
	s := newShape(image.Rectangle{Max: size})
	half := size.Mul(fine / 2)
	s.cover(s.bounds, func(p image.Point) bool { return inside(p.Sub(half), half) })
	return s
}

// cover adds to each pixel of r the share of it that is inside a figure. It asks
// about points in fine units.
func (s shape) cover(r image.Rectangle, inside func(image.Point) bool) {
	const samples = fine / 2 // along each side of a pixel
	for y := r.Min.Y*fine + 1; y < r.Max.Y*fine; y += 2 {
		for x := r.Min.X*fine + 1; x < r.Max.X*fine; x += 2 {
			if inside(image.Pt(x, y)) {
				s.row(x/fine, y/fine)[0] += appearance.Full / (samples * samples)
			}
		}
	}
}

// blurred returns s with each value spread evenly over its neighbours, up to
// radius away on each axis.
func (s shape) blurred(radius int) shape {
	// The sums are kept whole until the end, or faint edges would round away.
	across := newShape(s.bounds.Inset(-radius))
	out := newShape(across.bounds)
	for x := -radius; x <= radius; x++ {
		across.add(s, image.Pt(x, 0), appearance.Full)
	}
	for y := -radius; y <= radius; y++ {
		out.add(across, image.Pt(0, y), appearance.Full)
	}
	area := int32((2*radius + 1) * (2*radius + 1))
	for i, sum := range out.values {
		out.values[i] = (sum + area/2) / area
	}
	return out
}

// glowing returns s with a halo that reaches twice radius beyond it.
func (s shape) glowing(radius int) shape {
	const core, halo = appearance.Full * 13 / 16, appearance.Full * 11 / 16
	soft := s.blurred(radius).blurred(radius)
	out := newShape(soft.bounds)
	out.add(soft, image.Point{}, halo)
	out.add(s, image.Point{}, core)
	return out
}
