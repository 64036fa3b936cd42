package picture

import (
	"image"

	"github.com/vfdemu/vfdemu/font"
	"github.com/vfdemu/vfdemu/internal/draw/appearance"
	"github.com/vfdemu/vfdemu/screen"
)

// display is a picture that is kept up to date with successive scenes.
type display struct {
	image   *image.Paletted
	scale   int
	stretch int // thirds of a scale that are added to the characters alone
	scene   appearance.Scene
	model   appearance.Model
	panel   panel
	glass   []image.Rectangle // the place of each face
	scratch []int32           // the largest buffer of light so far
}

// headSize returns the size of a picture of a model.
func headSize(model string, scale int) image.Point {
	return framedHead(appearance.ModelNamed(model), scale)
}

func framedHead(m appearance.Model, scale int) image.Point {
	return framedSize(glassSize(m, scale), m.Faces, scale)
}

func newDisplay(size image.Point, scale int) *display {
	return &display{image: image.NewPaletted(image.Rectangle{Max: size}, newPalette()), scale: scale}
}

// show draws scene, and returns a rectangle that holds all that changed.
func (d *display) show(scene *appearance.Scene) image.Rectangle {
	var changed image.Rectangle
	model := appearance.ModelNamed(scene.Model)
	fresh := model != d.model
	if fresh {
		d.mount(model)
		changed = d.image.Rect
	}
	for face, glass := range d.glass {
		frame, before := &scene.Faces[face], &d.scene.Faces[face]
		stale := glass
		if !fresh && appearance.Level(frame) == appearance.Level(before) {
			stale = d.panel.difference(glass, before, frame)
		}
		d.drawFace(glass, stale, frame)
		changed = changed.Union(stale)
	}
	d.scene = *scene
	return changed
}

// mount draws a model's bezel, and makes the panel behind its glass.
func (d *display) mount(m appearance.Model) {
	sized := stretched(m, d.scale, d.stretch)
	d.model, d.panel = m, newPanel(sized, d.scale)
	d.glass = drawBezel(d.image, glassSize(sized, d.scale), m.Faces, d.scale)

	const clearance = (bezelWidth - font.Height) / 2
	for face, glass := range d.glass {
		engrave(d.image, glass.Min.Sub(image.Pt(0, clearance+font.Height).Mul(d.scale)), m.Label(face), d.scale)
	}
	last := d.glass[len(d.glass)-1]
	engrave(d.image, last.Max.Add(image.Pt(-len(m.Badge)*letterPitch, clearance).Mul(d.scale)), m.Badge, d.scale)
}

// drawFace redraws the stale part of glass.
func (d *display) drawFace(glass, stale image.Rectangle, frame *screen.Frame) {
	area := stale.Dx() * stale.Dy()
	if area > len(d.scratch) {
		d.scratch = make([]int32, glass.Dx()*glass.Dy())
	}
	light := shape{stale, d.scratch[:area]}
	clear(light.values)

	level := appearance.Level(frame)
	d.panel.shine(light, glass, frame, d.model.Strength(level))
	expose(d.image, light, glassRamp(d.model, level), d.scale)
}
