package parser

import "slices"

var logic = definition{
	name:   "logic",
	traits: Traits{GlyphsAlwaysOn: true, GlyphsByRows: true, StartsAsTeletype: true},
	rows: func() []Command {
		return slices.Concat(logicRows(), []Command{
			logicGlyph,
			{Code: soh, Name: "select the printer", Op: SelectPrinter, Source: Other},
			{Code: "!#" + stx, Name: "select the display", Op: SelectDisplay, Source: Other},
		}, systemRows)
	},
}

var logicGlyph = Command{
	Code: etx, Name: "define a glyph", Op: DefineGlyphs, Source: Other,
	Args: glyphArgs(code, "b", 5), finish: readPackedRows,
}

// logicRows returns the rows that ibm has too, in both its modes.
func logicRows() []Command {
	marquees := []Command{
		{Code: "\x05", Name: "marquee on row 1", Op: Marquee, Value: 1},
		{Code: esc + "\x06", Name: "marquee on row 2", Op: Marquee, Value: 2},
		{Code: esc + "\x07", Name: "rightward marquee on row 1", Op: MarqueeRight, Value: 1},
		{Code: esc + "\x0B", Name: "rightward marquee on row 2", Op: MarqueeRight, Value: 2},
	}
	for i := range marquees {
		marquees[i].Body = StringBody
		marquees[i].Limit = 45
		marquees[i].End = cr
	}
	initialize := []Command{{Code: us, Name: "initialize", Op: Initialize}}
	return from(Other, slices.Concat(teletype(), initialize, marquees)...)
}

// readPackedRows turns 35 dots, packed row by row from bit 0, into columns.
func readPackedRows(e *Event) bool {
	packed := e.Args[1:]
	e.setGlyph(e.Args[0], func(x, y int) bool {
		bit := y*glyphColumns + x
		return packed[bit/8]>>(bit%8)&1 != 0
	})
	return true
}
