package termcells

import (
	"strings"

	"github.com/gdamore/tcell/v2"

	"github.com/vfdemu/vfdemu/internal/draw/appearance"
)

// trueColour is the number of colours of a terminal that takes RGB.
const trueColour = 1 << 24

// terminal is what a screen can show.
type terminal struct {
	colours int // under NO_COLOR, tcell reports 0
	utf8    bool
}

func terminalOf(s tcell.Screen) terminal { return terminal{s.Colors(), UTF8(s)} }

// UTF8 reports whether a screen takes more than ASCII.
func UTF8(s tcell.Screen) bool {
	charset := s.CharacterSet()
	return strings.EqualFold(charset, "UTF-8") || strings.EqualFold(charset, "UTF8")
}

func (t terminal) monochrome() bool { return t.colours < 8 }

// ink is the styles of one face at one brightness level.
type ink struct {
	glass   tcell.Style // bare glass
	lit     tcell.Style // a lit dot on bare glass
	glowing tcell.Style // a lit dot on the glow around it
	amid    tcell.Style // a lit dot on unlit ones
	unlit   tcell.Style // an unlit dot on bare glass

	// faint says that unlit is close to the glass in colour. If it is not,
	// unlit dots of full size would drown the lit ones.
	faint bool

	terminal terminal
}

// colours are those of one face at one brightness level.
type colours struct {
	glass, unlit, lit tcell.Color
	glow              tcell.Color    // around a lit dot, if the terminal has such a colour
	attributes        tcell.AttrMask // of a lit dot, where colours alone cannot tell the levels apart
}

// coloursFor picks from small palettes itself, because the nearest colours would
// merge the levels, and the unlit dots with the glass.
func coloursFor(t terminal, m appearance.Model, level int) colours {
	// pick takes a palette index for each brightness level, the dimmest first.
	pick := func(levels ...int) tcell.Color { return tcell.PaletteColor(levels[level]) }
	const green, cyan = 2, 6 // among the first eight colours; their bright twins are 8 further on
	hue := cyan
	if m.Green {
		hue = green
	}
	dimToBold := [...]tcell.AttrMask{tcell.AttrDim, tcell.AttrDim | tcell.AttrBold, 0, tcell.AttrBold}[level]
	switch {
	case t.colours >= trueColour:
		shade := func(strength int) tcell.Color { return rgb(m.Shade(level, strength)) }
		c := colours{glass: shade(0), unlit: shade(appearance.Faint), lit: shade(m.Strength(level))}
		if !m.LCD {
			c.glow = shade(m.Strength(level) / 7)
		}
		return c
	case t.colours >= 256 && m.LCD:
		return colours{glass: pick(64, 106, 148, 190), unlit: pick(28, 70, 112, 154), lit: tcell.Color16}
	case t.colours >= 256 && m.Green:
		return colours{glass: tcell.Color16, unlit: tcell.Color234, lit: pick(28, 34, 41, 120)}
	case t.colours >= 256:
		return colours{glass: tcell.Color16, unlit: tcell.Color234, lit: pick(29, 36, 43, 86)}
	case t.colours >= 16 && m.LCD:
		return colours{glass: pick(8, 2, 3, 10), unlit: pick(8, 3, 2, 2), lit: tcell.ColorBlack}
	case t.colours >= 16:
		// There are two cyans or greens, and dimming each makes four.
		return colours{
			glass: tcell.ColorBlack, unlit: tcell.ColorGray, lit: pick(hue, hue+8, hue, hue+8),
			attributes: [...]tcell.AttrMask{tcell.AttrDim, tcell.AttrDim, 0, 0}[level],
		}
	case t.colours >= 8 && m.LCD:
		return colours{glass: pick(3, 3, 2, 2), unlit: pick(2, 2, 3, 3), lit: tcell.ColorBlack}
	case t.colours >= 8:
		return colours{
			glass: tcell.ColorBlack, unlit: tcell.ColorNavy, lit: tcell.PaletteColor(hue),
			attributes: dimToBold,
		}
	}
	return colours{attributes: dimToBold}
}

func inkFor(t terminal, m appearance.Model, level int) ink {
	c := coloursFor(t, m, level)
	k := ink{faint: t.colours >= 256, terminal: t}
	k.glass = tcell.StyleDefault.Background(c.glass)
	k.lit = k.glass.Foreground(c.lit).Attributes(c.attributes)
	k.unlit = k.glass.Foreground(c.unlit)
	k.glowing, k.amid = k.lit, k.lit
	if c.glow.Valid() {
		k.glowing = k.lit.Background(c.glow)
	}
	if k.faint {
		k.amid = k.lit.Background(c.unlit)
	}
	return k
}

func rgb(c appearance.Colour) tcell.Color { return tcell.NewHexColor(int32(c)) }
