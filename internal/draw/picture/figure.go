package picture

import (
	"fmt"
	"image"
	"strings"
)

// polygon is the corners of a convex shape, clockwise, in fine units.
type polygon []image.Point

// figure is polygons that do not overlap. It gives the same outline to a PNG and to
// the page.
type figure []polygon

// rectangle returns the polygon of whole pixels.
func rectangle(r image.Rectangle) polygon {
	low, high := r.Min.Mul(fine), r.Max.Mul(fine)
	return polygon{low, {high.X, low.Y}, high, {low.X, high.Y}}
}

// disc returns a polygon of twelve sides, which passes for a circle.
func disc(centre image.Point, radius int) (p polygon) {
	// A quarter of a circle in steps of 30°, in thousandths of its radius.
	quarter := [...]image.Point{{1000, 0}, {866, 500}, {500, 866}}
	for range 4 {
		for i, corner := range quarter {
			p = append(p, centre.Add(corner.Mul(radius).Div(1000)))
			quarter[i] = image.Pt(-corner.Y, corner.X)
		}
	}
	return p
}

// pointedBar returns a bar that runs right or down from one point to another. Its
// pointed ends stop just short of them, which leaves a gap where two bars meet.
func pointedBar(from, to image.Point, halfWidth int) polygon {
	along := image.Pt(halfWidth, 0)
	if from.X == to.X {
		along = image.Pt(0, halfWidth)
	}
	across := image.Pt(-along.Y, along.X)
	start, end := from.Add(along.Div(3)), to.Sub(along.Div(3))
	return polygon{
		start, start.Add(along).Sub(across), end.Sub(along).Sub(across),
		end, end.Sub(along).Add(across), start.Add(along).Add(across),
	}
}

// holds reports whether a point is inside p, which it is if it is to the right of
// every side.
func (p polygon) holds(point image.Point) bool {
	from := p[len(p)-1]
	for _, to := range p {
		side, away := to.Sub(from), point.Sub(from)
		if side.X*away.Y < side.Y*away.X {
			return false
		}
		from = to
	}
	return true
}

// bounds returns the pixels that p touches.
func (p polygon) bounds() (r image.Rectangle) {
	for _, corner := range p {
		r = r.Union(image.Rect(0, 0, 1, 1).Add(corner.Div(fine)))
	}
	return r
}

// trace returns how much of each pixel f covers.
func (f figure) trace() shape {
	var bounds image.Rectangle
	for _, p := range f {
		bounds = bounds.Union(p.bounds())
	}
	s := newShape(bounds)
	for _, p := range f {
		s.cover(p.bounds(), p.holds)
	}
	return s
}

// path returns f as an SVG path that starts from the current point.
func (f figure) path() string {
	var out strings.Builder
	var pen image.Point
	for _, p := range f {
		out.WriteString("m")
		for _, corner := range p {
			step := corner.Sub(pen)
			fmt.Fprintf(&out, "%g %g ", float64(step.X)/fine, float64(step.Y)/fine)
			pen = corner
		}
		out.WriteString("z")
		pen = p[0]
	}
	return out.String()
}
