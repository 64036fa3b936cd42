package device

import (
	"math/bits"
	"sync"

	"github.com/vfdemu/vfdemu/eeprom"
	"github.com/vfdemu/vfdemu/font"
	"github.com/vfdemu/vfdemu/screen"
)

// characterState is what decides the cell that a character code makes.
type characterState struct {
	charset  font.Charset
	reverse  bool
	selected bool // user glyphs replace the built-in ones
	glyphs   eeprom.Glyphs
	count    int // of defined glyphs
}

// characters turns character codes into cells.
type characters struct {
	characterState
	narrowRussian bool
	current       *screen.Palette                // nil after a change
	own           screen.Palette                 // storage for a palette that is not a built-in one
	scratch       [eeprom.MaxMessage]screen.Cell // storage for the result of cells
}

// builtIn holds the palettes that have been made so far, which all displays share.
var builtIn struct {
	sync.Mutex
	palettes map[font.Charset]*screen.Palette
}

func builtInPalette(charset font.Charset) *screen.Palette {
	builtIn.Lock()
	defer builtIn.Unlock()
	if palette := builtIn.palettes[charset]; palette != nil {
		return palette
	}
	palette := new(screen.Palette)
	for code := int(' '); code < len(palette); code++ {
		palette[code] = builtInCell(charset.Rune(byte(code)))
	}
	if builtIn.palettes == nil {
		builtIn.palettes = map[font.Charset]*screen.Palette{}
	}
	builtIn.palettes[charset] = palette
	return palette
}

func builtInCell(r rune) screen.Cell {
	glyph, _ := font.Lookup(r)
	return screen.NewCell(r, glyph)
}

func userCell(glyph eeprom.Glyph) screen.Cell {
	if glyph.Columns == [font.Width]byte{} {
		return 0
	}
	return screen.NewCell(screen.UserRune, glyph.Columns)
}

// changed says that the palette must be made again.
func (c *characters) changed() { c.current = nil }

// palette returns the cell that each code makes now.
func (c *characters) palette() *screen.Palette {
	if c.current == nil {
		c.mix()
	}
	return c.current
}

// mix makes the palette: the built-in characters, with user glyphs in their places,
// reversed if that is on.
func (c *characters) mix() {
	c.current = builtInPalette(c.charset)
	narrow := c.narrowRussian && c.charset.Page == font.PC866
	showsGlyphs := c.selected && c.count > 0
	if !narrow && !c.reverse && !showsGlyphs {
		return
	}
	for code, cell := range c.current {
		if c.selected && c.glyphs[code].Defined {
			cell = userCell(c.glyphs[code])
		} else if narrow && blankInNarrowRussian(code) {
			cell = 0
		}
		if c.reverse {
			cell |= screen.Reverse
		}
		c.own[code] = cell
	}
	c.current = &c.own
}

// blankInNarrowRussian reports whether the quirk narrow-russian shows nothing for code.
func blankInNarrowRussian(code int) bool { return (0xB0 <= code && code <= 0xDF) || code >= 0xF0 }

// cells returns text as cells, which are valid until the next call.
func (c *characters) cells(text []byte) []screen.Cell {
	palette := c.palette()
	for i, code := range text {
		c.scratch[i] = palette[code]
	}
	return c.scratch[:len(text)]
}

// marked returns the cell for code with a period (1), a comma (2) or both.
func (c *characters) marked(code byte, marks int) screen.Cell {
	cell := c.palette()[code]
	if c.selected && c.glyphs[code].Defined {
		return cell // the manual allows no mark on a user glyph
	}
	return cell | [...]screen.Cell{0, screen.Period, screen.Comma, screen.Period | screen.Comma}[marks]
}

// define takes glyphs in the form of parser.Event.Data.
func (c *characters) define(data []byte, bit0Top bool) {
	for ; len(data) > 0; data = data[1+font.Width:] {
		glyph := eeprom.Glyph{Defined: true}
		for x, column := range data[1 : 1+font.Width] {
			if bit0Top {
				column = bits.Reverse8(column) >> 1
			}
			glyph.Columns[x] = column & 0x7F
		}
		c.set(data[0], glyph)
	}
}

func (c *characters) set(code byte, glyph eeprom.Glyph) {
	if c.glyphs[code].Defined {
		c.count--
	}
	c.glyphs[code] = glyph
	if glyph.Defined {
		c.count++
	}
}

// load replaces all user glyphs.
func (c *characters) load(glyphs *eeprom.Glyphs) {
	for code, glyph := range glyphs {
		c.set(byte(code), glyph)
	}
}
