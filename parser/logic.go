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

var logicGlyph = Command{Code: etx, Name: "define a glyph", Op: DefineGlyphs, Args: glyphArgs(code, "b", 5), finish: readPackedRows, Source: Other}

// logicRows returns the rows that ibm has too, in both its modes.
func logicRows() []Command {
	return from(Other, append(teletype(),
		Command{Code: us, Name: "initialize", Op: Initialize},
		Command{Code: "\x05", Name: "marquee on row 1", Op: Marquee, Value: 1, Body: StringBody, Limit: 45, End: cr},
		Command{Code: esc + "\x06", Name: "marquee on row 2", Op: Marquee, Value: 2, Body: StringBody, Limit: 45, End: cr},
		Command{Code: esc + "\x07", Name: "rightward marquee on row 1", Op: MarqueeRight, Value: 1, Body: StringBody, Limit: 45, End: cr},
		Command{Code: esc + "\x0B", Name: "rightward marquee on row 2", Op: MarqueeRight, Value: 2, Body: StringBody, Limit: 45, End: cr},
	)...)
}

// readPackedRows turns 35 dots, packed row by row from bit 0, into columns.
func readPackedRows(e *Event) bool {
	e.glyph = [glyphSize]byte{e.Args[0]}
	for k := range 35 {
		if e.Args[1+k/8]>>(k%8)&1 != 0 {
			e.glyph[1+k%5] |= 0x40 >> (k / 5)
		}
	}
	e.Data = e.glyph[:]
	return true
}
