package compose

import (
	"fmt"
	"maps"
	"math/bits"
	"slices"
	"strings"

	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/font"
	"github.com/vfdemu/vfdemu/parser"
)

// Glyph is a wish for a user glyph, defined and selected.
type Glyph struct {
	Code byte
	Dots font.Glyph
}

// Bytes returns what makes display show g's dots for g's code from then on.
func (g Glyph) Bytes(display *device.Device) ([]byte, error) {
	return compose(display, func(d *draft) error {
		if d.command(parser.DefineGlyphs) == nil {
			return &setError{cause: "cannot define a glyph"}
		}
		d.unlock()
		if !d.define(glyphs{g.Code: g.Dots}) {
			return &setError{
				cause: fmt.Sprintf("cannot give code %02X a glyph", g.Code),
				other: "use a code from 20 to FF",
			}
		}
		d.selectGlyphs()
		return nil
	})
}

// glyphs are user glyphs by their codes.
type glyphs map[byte]font.Glyph

// definedGlyphs returns the user glyphs that the display has, selected or not.
func (d *draft) definedGlyphs() glyphs {
	defined := glyphs{}
	for code := range 256 {
		if dots, ok := d.display.UserGlyph(byte(code)); ok {
			defined[byte(code)] = dots
		}
	}
	return defined
}

// selectGlyphs makes user glyphs show. In a set with no such command they always do.
func (d *draft) selectGlyphs() { d.do(wishFor(parser.SelectGlyphs, 1)) }

// define adds the commands that define wanted, and reports whether the set has them.
func (d *draft) define(wanted glyphs) bool {
	if len(wanted) == 0 {
		return true
	}
	command := d.command(parser.DefineGlyphs)
	if command == nil {
		return false
	}
	if command.Body == parser.GlyphBody && d.hasQuirk("glyph-no-width") {
		return d.defineAtOnce(command, wanted)
	}
	for _, code := range slices.Sorted(maps.Keys(wanted)) {
		if !d.defineBy(definitions(d.display.Commands(), code, wanted[code]), glyphs{code: wanted[code]}) {
			return false
		}
	}
	return true
}

func (d *draft) hasQuirk(name string) bool {
	return slices.ContainsFunc(d.display.Settings().Quirks, func(quirk string) bool {
		return strings.EqualFold(quirk, name)
	})
}

// defineBy adds the first of some commands that gives the display the wanted
// glyphs. Trying them spares us a second list of which set and which unit takes its
// dots in which order.
func (d *draft) defineBy(commands [][]byte, wanted glyphs) bool {
	for _, command := range commands {
		trial := d.display.Clone(nil)
		_, _ = trial.Write(command)
		if hasGlyphs(trial, wanted) {
			d.write(command)
			return true
		}
	}
	return false
}

func hasGlyphs(display *device.Device, wanted glyphs) bool {
	for code, dots := range wanted {
		if got, defined := display.UserGlyph(code); !defined || got != dots {
			return false
		}
	}
	return true
}

// definitions returns the commands of a table that might define one glyph.
func definitions(table []parser.Command, code byte, dots font.Glyph) (commands [][]byte) {
	for i := range table {
		c := &table[i]
		if c.Op != parser.DefineGlyphs {
			continue
		}
		enter, _ := EnterMode(table, c)
		for _, data := range Definitions(c, code, dots) {
			commands = append(commands, slices.Concat(enter, data))
		}
	}
	return commands
}

// Definitions returns the command c, which defines glyphs, once for each order of
// the dots that has the size that c takes. It returns none if c does not take code.
func Definitions(c *parser.Command, code byte, dots font.Glyph) (commands [][]byte) {
	head, size := []byte{code}, len(c.Args)-1
	if c.Body == parser.GlyphBody {
		const height = 1
		head, size = []byte{height, code, code, font.Width}, font.Width
	}
	for i := range min(len(head), len(c.Args)) {
		if _, _, ok := c.Args[i].Decode(head[i]); !ok {
			return nil
		}
	}
	for _, pack := range []func(font.Glyph) []byte{byColumns, byColumnsFromBit0, byPackedRows, byRows} {
		if packed := pack(dots); len(packed) == size {
			commands = append(commands, slices.Concat([]byte(c.Code), head, packed, []byte(c.End)))
		}
	}
	return commands
}

// defineAtOnce is define for a unit whose command has no widths, and forgets all
// glyphs but those of its range of codes. So the range has to take in the older
// glyphs too, and the codes between them are deleted afterwards.
func (d *draft) defineAtOnce(c *parser.Command, wanted glyphs) bool {
	all := d.definedGlyphs()
	maps.Copy(all, wanted)
	codes := slices.Sorted(maps.Keys(all))
	first, last := codes[0], codes[len(codes)-1]

	var commands [][]byte
	for _, pack := range []func(font.Glyph) []byte{byColumns, byColumnsFromBit0} {
		const height = 1
		command := append([]byte(c.Code), height, first, last)
		for code := int(first); code <= int(last); code++ {
			command = append(command, pack(all[byte(code)])...)
		}
		commands = append(commands, command)
	}
	if !d.defineBy(commands, all) {
		return false
	}
	for code := first; code < last; code++ {
		if _, kept := all[code]; !kept {
			d.do(wishFor(parser.DeleteGlyph, int(code)))
		}
	}
	return true
}

// byColumns gives a byte for each column, with bit 6 at the top.
func byColumns(dots font.Glyph) []byte { return dots[:] }

// byColumnsFromBit0 gives a byte for each column, with bit 0 at the top.
func byColumnsFromBit0(dots font.Glyph) []byte {
	for x, column := range dots {
		dots[x] = bits.Reverse8(column) >> 1
	}
	return dots[:]
}

// byPackedRows gives the 35 dots row by row, eight to a byte from bit 0.
func byPackedRows(dots font.Glyph) []byte {
	packed := make([]byte, 5)
	for n := range font.Width * font.Height {
		if dots.Dot(n%font.Width, n/font.Width) {
			packed[n/8] |= 1 << (n % 8)
		}
	}
	return packed
}

// byRows gives a byte for each of eight rows, with bit 3 on the left.
func byRows(dots font.Glyph) []byte {
	const leftBit = 3
	rows := make([]byte, 8)
	for n := range font.Width * font.Height {
		x, y := n%font.Width, n/font.Width
		if dots.Dot(x, y) {
			rows[y] |= 1 << (leftBit + x)
		}
	}
	return rows
}
