package catalog

import (
	"slices"

	"github.com/vfdemu/vfdemu/font"
	"github.com/vfdemu/vfdemu/internal/format/compose"
	"github.com/vfdemu/vfdemu/parser"
)

// heart is the glyph that examples define.
var heart = font.Glyph{0x38, 0x7C, 0x3E, 0x7C, 0x38}

// heartCode is where they put it, if the command allows.
const heartCode = 0x80

// example returns a script line that runs c. It leaves the display listening, and
// in the same set where c allows, so that the next example works too.
func example(set parser.Set, c *parser.Command) string {
	table := set.Commands()
	in := func(op parser.Op, values ...int) []byte { return compose.Wish{Op: op, Values: values}.In(table) }

	data, _ := compose.EnterMode(table, c)
	switch c.Op {
	case parser.DefineGlyphs:
		data = append(data, glyphExample(set, c)...)
	case parser.DefineMacro:
		data = slices.Concat([]byte(c.Code), in(parser.ClearScreen), []byte("Hello"), []byte(c.Code))
	case parser.SelectPrinter, parser.SelectDisplay:
		data = slices.Concat(in(parser.SelectPrinter), []byte("Receipt\n"), in(parser.SelectDisplay))
	case parser.PrintCode:
		data = append(data, c.Code...)
	default:
		data = slices.Concat(data, []byte(c.Code), sampleArguments(set, c), []byte(sampleBody(c)), []byte(c.End))
	}
	return "send " + compose.Spell(set, data)
}

// glyphExample defines a heart with c, and shows it.
func glyphExample(set parser.Set, c *parser.Command) []byte {
	code := byte(heartCode)
	definitions := compose.Definitions(c, code, heart)
	if definitions == nil {
		code = c.Args[0].Ranges[0].Low
		definitions = compose.Definitions(c, code, heart)
	}
	// The order by columns comes first, and the orders by rows last.
	definition := definitions[0]
	if set.Traits().GlyphsByRows {
		definition = definitions[len(definitions)-1]
	}
	selection := compose.Wish{Op: parser.SelectGlyphs, Values: []int{1}}.In(set.Commands())
	return slices.Concat(definition, selection, []byte{code})
}

// sampleValues are what examples give the arguments of these names. Any other
// argument gets the first byte that it takes.
var sampleValues = map[string]int{
	"on": 1, "device": 2, "level": 2, "interval": 10, "code": 'A',
	"column": 5, "row": 2, "cell": 25, "place": 3, "first": 1, "last": 20,
	"left": 5, "right": 16, "top": 1, "bottom": 2,
	"hours": 12, "minutes": 30, "pause": 2, "rest": 20, "baud": 9600,
	"word": 2, "total": 1, "function": 'A',
	"part": 2, // a demo message, and not the whole EEPROM
}

func sampleArguments(set parser.Set, c *parser.Command) []byte {
	data := make([]byte, len(c.Args))
	for i := range c.Args {
		data[i] = sampleByte(set, &c.Args[i])
	}
	return data
}

func sampleByte(set parser.Set, arg *parser.Arg) byte {
	value, hasSample := sampleValues[arg.Name]
	for _, r := range arg.Ranges {
		offset := value - r.Value
		switch {
		case r.Label == set.String(), r.Label == font.PC858.String() && arg.Name == "page":
			return r.Low
		case hasSample && r.Label == "" && 0 <= offset && offset <= int(r.High-r.Low):
			return r.Low + byte(offset)
		}
	}
	return arg.Ranges[0].Low
}

func sampleBody(c *parser.Command) string {
	switch {
	case c.Body == parser.SequenceBody:
		return "2;5"
	case c.Body != parser.StringBody:
		return ""
	}
	switch c.Op {
	case parser.RunClock:
		return "12:30"
	case parser.SetAttention:
		return "!#"
	case parser.ShowNumber:
		return "12.50"
	case parser.Marquee, parser.MarqueeOnce, parser.MarqueeRight:
		return "Fresh coffee all day"
	}
	return "Hello"
}
