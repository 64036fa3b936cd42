package picture

import (
	"image/color"

	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/internal/draw/appearance"
)

// ramp is a run of the palette that shades from one colour to another.
type ramp struct{ first, steps int }

// at returns the index of the shade that is part/appearance.Full along the ramp.
func (r ramp) at(part int) uint8 {
	return uint8(r.first + (min(part, appearance.Full)*r.steps+appearance.Full/2)/appearance.Full)
}

// The palette has a ramp for the bezel, one for phosphor, and one for each
// level of backlight. The index after them is a GIF's transparent one, and green
// phosphor has the rest.
const (
	bezelSteps, phosphorSteps, backlightSteps = 64, 48, 24

	phosphorFirst  = bezelSteps + 1
	backlightFirst = phosphorFirst + phosphorSteps + 1
	transparent    = backlightFirst + appearance.Levels*(backlightSteps+1)
	greenFirst     = transparent + 1
	colours        = 256
)

func bezelRamp() ramp    { return ramp{0, bezelSteps} }
func phosphorRamp() ramp { return ramp{phosphorFirst, phosphorSteps} }

func greenRamp() ramp { return ramp{greenFirst, colours - greenFirst - 1} }

func backlightRamp(level int) ramp {
	return ramp{backlightFirst + level*(backlightSteps+1), backlightSteps}
}

// glassRamp runs from bare glass to a dot at full strength.
func glassRamp(m appearance.Model, level int) ramp {
	switch {
	case m.LCD:
		return backlightRamp(level)
	case m.Green:
		return greenRamp()
	}
	return phosphorRamp()
}

// The places of the bezel's colours along its ramp.
const (
	groundPart = iota * appearance.Full / 4
	shadowPart
	bezelPart
	highlightPart
	printPart
)

func bezelShade(part int) appearance.Colour {
	stops := [...]appearance.Colour{
		appearance.Ground, appearance.Shadow, appearance.Bezel, appearance.Highlight, appearance.Print,
	}
	stop := min(part/shadowPart, len(stops)-2)
	return stops[stop].Mix(stops[stop+1], (part-stop*shadowPart)*appearance.Full/shadowPart)
}

func newPalette() color.Palette {
	palette := make(color.Palette, colours)
	palette[transparent] = rgba(0)
	fill := func(r ramp, shade func(part int) appearance.Colour) {
		for step := range r.steps + 1 {
			palette[r.first+step] = rgba(shade(step * appearance.Full / r.steps))
		}
	}
	fill(bezelRamp(), bezelShade)
	// Models of one kind share their ramps, and agree on them.
	for _, name := range device.Models() {
		m := appearance.ModelNamed(name)
		for level := range appearance.Levels {
			fill(glassRamp(m, level), func(part int) appearance.Colour { return m.Shade(level, part) })
		}
	}
	return palette
}

func rgba(c appearance.Colour) color.RGBA {
	red, green, blue := c.RGB()
	return color.RGBA{red, green, blue, 0xFF}
}

// paletteFor ends where the colours of a model do, which keeps its PNG small.
func paletteFor(m appearance.Model) color.Palette {
	if m.Green {
		return newPalette()
	}
	return newPalette()[:transparent]
}
