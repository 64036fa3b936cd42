// Package termcells draws a display on a terminal, at the largest size that fits.
//
// A terminal cell has one character and two colours. Small sizes pack several
// dots into a cell, as braille or block elements; large ones give each dot
// cells of its own. Where neither is possible, the glass is plain text.
//
// The package only puts cells. Events, Clear and Show are the caller's.
package termcells

import (
	"image"

	"github.com/gdamore/tcell/v2"

	"github.com/vfdemu/vfdemu/internal/draw/appearance"
	"github.com/vfdemu/vfdemu/screen"
)

// Options choose among the ways to draw.
type Options struct {
	Stage bool // a pole display on a dark ground that fills the area
	Text  bool // plain text, even where dots would fit
}

// Size returns the size of the rectangle that a View would fill in an area of
// the size room.
func Size(s tcell.Screen, room image.Point, model string, opts Options) image.Point {
	area := image.Rectangle{Max: room}
	return arrange(setting{area, appearance.ModelNamed(model), opts, terminalOf(s)}).used.Size()
}

// View draws successive scenes on one screen, and puts only the characters
// that changed. The zero View is ready to use.
type View struct {
	drawn   bool
	setting setting
	layout  layout
	faces   [2]faceState
	tile    tile
}

// setting is everything that the layout and the surround depend on.
type setting struct {
	area     image.Rectangle
	model    appearance.Model
	opts     Options
	terminal terminal
}

// faceState is what one face shows on the screen.
type faceState struct {
	level      int
	characters [screen.Rows][screen.Columns]appearance.Character
	readout    appearance.Readout // in their place, on an LED display
}

// Draw draws scene centred in area, never outside it, and returns the rectangle
// that it filled. On the stage that is all of area.
//
// It relies on the screen still holding what this View last drew. A new area,
// model or option redraws everything, though it does not erase what lies outside
// the new rectangle.
func (v *View) Draw(s tcell.Screen, area image.Rectangle, scene appearance.Scene, opts Options) image.Rectangle {
	now := setting{area, appearance.ModelNamed(scene.Model), opts, terminalOf(s)}
	fresh := !v.drawn || now != v.setting
	if fresh {
		v.drawn = true
		v.setting, v.layout = now, arrange(now)
		drawSurround(canvas{s, v.layout.used}, now, v.layout)
	}
	for face := range now.model.Faces {
		v.drawFace(canvas{s, v.layout.used}, face, &scene.Faces[face], fresh)
	}
	return v.layout.used
}

// drawFace draws what changed on a face, or all of it if fresh is set.
func (v *View) drawFace(c canvas, face int, frame *screen.Frame, fresh bool) {
	state, size := &v.faces[face], v.layout.tier
	level := appearance.Level(frame)
	ink := inkFor(v.setting.terminal, v.setting.model, level)
	fresh = fresh || level != state.level
	if fresh {
		state.level = level
		c.fill(v.layout.glass[face], " ", ink.glass)
	}
	origin := v.layout.glass[face].Min.Add(v.layout.origin)
	if size.drawsDigits() {
		readout := appearance.ReadoutOf(frame)
		if fresh || readout != state.readout {
			state.readout = readout
			v.tile.reset(size.faceSize(), ink.glass)
			paintReadout(&v.tile, size, readout, &ink)
			c.putTile(origin, &v.tile)
		}
		return
	}
	for row := range screen.Rows {
		for column := range screen.Columns {
			character := appearance.CharacterAt(frame, column, row)
			if !fresh && character == state.characters[row][column] {
				continue
			}
			state.characters[row][column] = character
			v.tile.reset(size.tileSize(row), ink.glass)
			size.painter.paint(&v.tile, character, &ink)
			c.putTile(origin.Add(image.Pt(column*size.pitch, row*size.line)), &v.tile)
		}
	}
}
