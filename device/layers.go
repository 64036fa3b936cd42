package device

import (
	"fmt"

	"github.com/vfdemu/vfdemu/eeprom"
	"github.com/vfdemu/vfdemu/screen"
)

// This file is the DSP-800's layers: screens that are saved in the EEPROM, and
// shown one after another.

// The bits of the manner in which layers are shown.
const (
	slideLeft = 1 << iota
	slideUp
)

// How many steps a layer's turn takes.
const (
	holdSteps    = 8 // it stands still
	halfwaySteps = 2 // on its way up, it rests with one row in
	leftTurn     = screen.Columns + holdSteps
	upTurn       = halfwaySteps + 1 + holdSteps
)

// layerShow brings in layers one after another, each pushing out the last. In a
// round each layer has one turn. With both manners, the rounds go left and up by turns.
type layerShow struct {
	layers []grid
	// The steps of a round in each manner, or 0 if that was not asked for.
	leftRound, upRound int64
}

// showLayers starts a show of the saved layers that have a bit in mask.
func (d *Device) showLayers(mask, manner int) {
	var show layerShow
	asked := fmt.Sprint(" ", manner)
	for i := range d.config.EEPROM.Layers {
		layer := &d.config.EEPROM.Layers[i]
		if mask&(1<<i) != 0 && layer.Saved {
			g := gridOf(layer)
			show.layers = append(show.layers, g)
			asked += quoted(g[0][:], g[1][:])
		}
	}
	if len(show.layers) == 0 {
		show.layers = []grid{{}}
	}
	if manner&slideLeft != 0 {
		show.leftRound = int64(len(show.layers) * leftTurn)
	}
	if manner&slideUp != 0 {
		show.upRound = int64(len(show.layers) * upTurn)
	}
	d.play(slides{activity: ShowingLayers, asked: asked, step: d.setup.step, picture: show.picture})
}

func (s *layerShow) picture(step int64) grid {
	inRound := step % (s.leftRound + s.upRound)
	turn, push := int64(leftTurn), pushLeft
	if inRound >= s.leftRound {
		inRound -= s.leftRound
		turn, push = upTurn, pushUp
	}
	index := int(inRound / turn)
	var leaving grid // the first layer of all comes in over a blank screen
	if step >= turn {
		leaving = s.layers[(index+len(s.layers)-1)%len(s.layers)]
	}
	moved := int(inRound%turn) + 1
	return push(&leaving, &s.layers[index], moved)
}

// pushLeft returns what shows when a layer has been coming from the right for some steps.
func pushLeft(leaving, coming *grid, steps int) (g grid) {
	if steps >= screen.Columns {
		return *coming
	}
	for y := range g {
		kept := copy(g[y][:], leaving[y][steps:])
		copy(g[y][kept:], coming[y][:])
	}
	return g
}

// pushUp returns what shows when a layer has been coming from below for some steps.
func pushUp(leaving, coming *grid, steps int) grid {
	if steps > halfwaySteps {
		return *coming
	}
	return grid{leaving[1], coming[0]}
}

// layerOf returns a screen as the EEPROM keeps it.
func layerOf(g grid) eeprom.Layer {
	layer := eeprom.Layer{Saved: true}
	for i := range layer.Cells {
		cell := g[i/screen.Columns][i%screen.Columns]
		layer.Cells[i].Rune = cell.Rune()
		if cell.Rune() == screen.UserRune {
			layer.Cells[i].Glyph = eeprom.Glyph{Defined: true, Columns: cell.Dots()}
		}
	}
	return layer
}

// gridOf returns the screen that a layer holds.
func gridOf(layer *eeprom.Layer) (g grid) {
	for i, saved := range layer.Cells {
		cell := builtInCell(saved.Rune)
		if saved.Glyph.Defined {
			cell = userCell(saved.Glyph)
		}
		g[i/screen.Columns][i%screen.Columns] = cell
	}
	return g
}
