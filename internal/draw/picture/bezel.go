package picture

import (
	"image"
	"iter"

	"github.com/vfdemu/vfdemu/font"
	"github.com/vfdemu/vfdemu/internal/draw/appearance"
)

// The measures of the bezel at scale 1, in pixels.
const (
	groundWidth  = 3 // around the bezel
	bezelWidth   = 15
	cornerRadius = 10
)

// framedSize returns the size of a picture of faces, one above the other.
func framedSize(glass image.Point, faces, scale int) image.Point {
	bezel, ground := bezelWidth*scale, groundWidth*scale
	return image.Pt(glass.X+2*bezel+2*ground, faces*(glass.Y+bezel)+bezel+2*ground)
}

// drawBezel fills img with a bezel, centred on the ground, and returns the
// places of its faces.
func drawBezel(img *image.Paletted, glass image.Point, faces, scale int) []image.Rectangle {
	size := framedSize(glass, faces, scale)
	head := image.Rectangle{Max: size}.Add(img.Rect.Size().Sub(size).Div(2)).Inset(groundWidth * scale)
	shades := bezelRamp()
	fill(img, img.Rect, shades.at(groundPart))

	radius := cornerRadius * scale
	corners := trace(image.Pt(2*radius, 2*radius), ellipse)
	for y := head.Min.Y; y < head.Max.Y; y++ {
		part := bezelPart
		switch {
		case y < head.Min.Y+scale:
			part = highlightPart
		case y >= head.Max.Y-2*scale:
			part = shadowPart
		}
		cover := corners.row(0, fold(y-head.Min.Y, head.Dy(), radius))
		for x := head.Min.X; x < head.Max.X; x++ {
			covered := int(cover[fold(x-head.Min.X, head.Dx(), radius)])
			img.SetColorIndex(x, y, shades.at(part*covered/appearance.Full))
		}
	}

	places := make([]image.Rectangle, faces)
	for i := range places {
		bezel := bezelWidth * scale
		place := image.Rectangle{Max: glass}.Add(head.Min).Add(image.Pt(bezel, bezel+i*(glass.Y+bezel)))
		// The glass is sunk, so its lower rim catches the light.
		rim := place.Inset(-scale)
		fill(img, rim, shades.at(highlightPart))
		rim.Max.Y -= scale
		fill(img, rim, shades.at(shadowPart))
		places[i] = place
	}
	return places
}

// fold maps a place along a rounded rectangle's side to the place with the
// same coverage across the circle that its corners make.
func fold(at, length, radius int) int { return min(at, length-1-at, radius) }

func fill(img *image.Paletted, r image.Rectangle, index uint8) {
	for y := r.Min.Y; y < r.Max.Y; y++ {
		pixels := img.Pix[img.PixOffset(r.Min.X, y):][:r.Dx()]
		for x := range pixels {
			pixels[x] = index
		}
	}
}

// letterPitch is the width of a letter on the bezel at scale 1.
const letterPitch = font.Width + 1

// lettering gives the lit dots of a line of ASCII, from its top left corner.
func lettering(text string) iter.Seq[image.Point] {
	return func(yield func(image.Point) bool) {
		for i, r := range text {
			glyph := glyphOf(r)
			for n := range font.Width * font.Height {
				x, y := n%font.Width, n/font.Width
				if glyph.Dot(x, y) && !yield(image.Pt(i*letterPitch+x, y)) {
					return
				}
			}
		}
	}
}

// engrave letters the bezel with ASCII text, from its top left corner.
func engrave(img *image.Paletted, corner image.Point, text string, scale int) {
	square := image.Rect(0, 0, scale, scale).Add(corner)
	for dot := range lettering(text) {
		fill(img, square.Add(dot.Mul(scale)), bezelRamp().at(printPart))
	}
}
