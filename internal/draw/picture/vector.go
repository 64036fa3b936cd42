package picture

import (
	"fmt"
	"image"
	"math"
	"strings"

	"github.com/vfdemu/vfdemu/internal/draw/appearance"
)

// vectorScale is the scale of the PNG whose pixels are a Vector's units.
const vectorScale = 4

// Vector is a model's picture as SVG paths, for a page to draw at any size.
type Vector struct {
	Width  int          `json:"width"`
	Height int          `json:"height"`
	Bezel  []Layer      `json:"bezel"` // from back to front
	Faces  []VectorFace `json:"faces"`
	// Parts are what can light in a character, each relative to its corner. The
	// first Dots of them show faintly while unlit.
	Parts []string `json:"parts"`
	Dots  int      `json:"dots"`
	Glow  float64  `json:"glow"` // the standard deviation of the halo
}

// Layer is a path in one CSS colour.
type Layer struct {
	Path string `json:"path"`
	Fill string `json:"fill"`
}

// VectorFace is the path of one glass, and a move to the corner of each of its
// characters, in reading order.
type VectorFace struct {
	Glass   string   `json:"glass"`
	Corners []string `json:"corners"`
}

// Lighting is what one face of a Vector shows, and in which CSS colours.
type Lighting struct {
	Glass string `json:"glass"`
	Unlit string `json:"unlit"`
	Lit   string `json:"lit"`
	Halo  string `json:"halo"`
	// Characters have bit n set if Vector.Parts[n] is lit.
	Characters []uint64 `json:"characters"`
}

// NewVector returns the picture of a model.
func NewVector(model string) Vector {
	const scale = vectorScale
	m := appearance.ModelNamed(model)
	size := headSize(model, scale)
	// The PNG's own code places the glass and letters the bezel.
	d := newDisplay(size, scale)
	d.mount(m)
	v := Vector{Width: size.X, Height: size.Y}
	v.Parts, v.Dots = d.panel.paths()
	// The PNG blurs twice with a box of this width.
	blur := d.panel.haloWidth() + 1
	v.Glow = math.Sqrt(float64(blur*blur-1) / 6)

	paint := func(path string, c appearance.Colour) { v.Bezel = append(v.Bezel, Layer{path, css(c)}) }
	head := image.Rectangle{Max: size}.Inset(groundWidth * scale)
	paint(roundedPath(head, cornerRadius*scale), appearance.Highlight)
	head.Min.Y += scale
	paint(roundedPath(head, cornerRadius*scale), appearance.Shadow)
	head.Max.Y -= 2 * scale
	paint(roundedPath(head, cornerRadius*scale), appearance.Bezel)

	for _, glass := range d.glass {
		rim := glass.Inset(-scale)
		paint(boxPath("M", rim), appearance.Highlight)
		rim.Max.Y -= scale
		paint(boxPath("M", rim), appearance.Shadow)
		face := VectorFace{Glass: boxPath("M", glass)}
		for _, corner := range d.panel.corners(glass) {
			face.Corners = append(face.Corners, fmt.Sprintf("M%d %d", corner.X, corner.Y))
		}
		v.Faces = append(v.Faces, face)
	}
	var letters strings.Builder
	for i, index := range d.image.Pix {
		if index == bezelRamp().at(printPart) {
			dot := image.Rect(0, 0, scale, scale).Add(image.Pt(i%size.X, i/size.X))
			letters.WriteString(boxPath("M", dot))
			fill(d.image, dot, 0) // so that its other pixels start no dot
		}
	}
	paint(letters.String(), appearance.Print)
	return v
}

// Light returns what each face of the model's Vector shows of scene.
func Light(scene *appearance.Scene) []Lighting {
	m := appearance.ModelNamed(scene.Model)
	faces := make([]Lighting, m.Faces)
	for i := range faces {
		frame := &scene.Faces[i]
		level := appearance.Level(frame)
		shade := func(strength int) string { return css(m.Shade(level, min(strength, appearance.Full))) }
		// In the PNG a dot gains a little from its own halo and its neighbours'.
		strength := m.Strength(level)
		faces[i] = Lighting{
			Glass: shade(0), Unlit: shade(appearance.Faint),
			Lit: shade(strength * 17 / 16), Halo: shade(strength * 11 / 16),
			Characters: litParts(m, frame),
		}
	}
	return faces
}

func css(c appearance.Colour) string { return fmt.Sprintf("#%06x", uint32(c)) }

func boxPath(move string, r image.Rectangle) string {
	return fmt.Sprintf("%s%d %dh%dv%dh-%[4]dz", move, r.Min.X, r.Min.Y, r.Dx(), r.Dy())
}

// ellipsePath starts from the current point.
func ellipsePath(r image.Rectangle) string {
	return fmt.Sprintf("m%d %ga%g %g 0 0 1 %d 0a%[3]g %[4]g 0 0 1 -%[5]d 0z",
		r.Min.X, float64(r.Min.Y+r.Max.Y)/2, float64(r.Dx())/2, float64(r.Dy())/2, r.Dx())
}

func roundedPath(r image.Rectangle, radius int) string {
	return fmt.Sprintf("M%d %dh%da%[5]d %[5]d 0 0 1 %[5]d %[5]dv%[4]da%[5]d %[5]d 0 0 1 -%[5]d %[5]d"+
		"h-%[3]da%[5]d %[5]d 0 0 1 -%[5]d -%[5]dv-%[4]da%[5]d %[5]d 0 0 1 %[5]d -%[5]dz",
		r.Min.X+radius, r.Min.Y, r.Dx()-2*radius, r.Dy()-2*radius, radius)
}

// polygonPath takes its points as fractions of size. They must run clockwise, as
// the other paths do, or an overlap would be a hole.
func polygonPath(at, size image.Point, points [][2]float64) string {
	path := fmt.Sprintf("m%d %dm", at.X, at.Y)
	var last [2]float64
	for _, p := range points {
		path += fmt.Sprintf("%g %g ", (p[0]-last[0])*float64(size.X), (p[1]-last[1])*float64(size.Y))
		last = p
	}
	return path + "z"
}
