package parser

import "slices"

// frame leads each DSP-800 command, and ETB ends it.
const frame = eot + soh

var dsp800 = definition{
	name:   "dsp800",
	traits: Traits{GlyphsAlwaysOn: true, Frame: frame},
	rows: func() []Command {
		baud := valued("baud", "123456", 9600, 4800, 2400, 1200, 600, 38400)
		rows := []Command{
			{Code: frame + "I", Name: "country", Op: SetCountry, Args: args(counted("country", '0', countries...))},
			{Code: frame + "P", Name: "move cursor", Op: MoveToCell, Args: args(digit("cell", 1, 40))},
			{Code: frame + "C", Name: "clear cells", Op: ClearCells,
				Args: args(digit("first", 1, 40), digit("last", 1, 40)),
				Rule: "first ≤ last", finish: ordered(0, 1)},
			{Code: frame + "S", Name: "save the screen as a layer", Op: SaveLayer, Args: args(digit("layer", 1, 5))},
			{Code: frame + "D", Name: "show layers", Op: ShowLayers,
				Args: args(digit("mask", 1, 31), digit("manner", 1, 3))},
			{Code: frame + "A", Name: "brightness", Op: SetBrightness, Args: args(digit("level", 1, 4))},
			{Code: frame + "F", Name: "blink the screen", Op: BlinkScreen, Args: args(interval)},
			{Code: frame + "&", Name: "define a glyph", Op: DefineGlyphs,
				Args: glyphArgs(code, "p", 5), finish: readColumns},
			{Code: frame + "?", Name: "delete a glyph", Op: DeleteGlyph, Args: args(code)},
			{Code: frame + "=", Name: "select device", Op: Select, Args: args(digit("device", 1, 2))},
			{Code: frame + "%", Name: "initialize", Op: Initialize},
			{Code: frame + "@", Name: "self-test", Op: SelfTest},
			{Code: frame + "B", Name: "set and save the baud rate", Op: SaveBaud,
				Args: args(baud, keyed("parity", "N", "N-8-1"))},
		}
		for i := range rows {
			rows[i].End = etb
		}
		return slices.Concat(rows, systemRows)
	},
}

// glyphArgs are a code and count bytes of dots, which are named prefix1, prefix2 and so on.
func glyphArgs(code Arg, prefix string, count int) []Arg {
	list := args(code)
	for _, n := range "12345678"[:count] {
		list = append(list, number(prefix+string(n), 0, 0xFF))
	}
	return list
}

// readColumns needs no work: a code and five columns is the form of Event.Data.
func readColumns(e *Event) bool {
	e.Data = e.Args
	return true
}
