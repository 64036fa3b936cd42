package parser

import "slices"

// The values of Command.Mode.
const (
	logicMode = "Logic Controls"
	ibmMode   = "IBM"
)

var ibm = definition{
	name: "ibm",
	traits: Traits{
		GlyphsAlwaysOn: true, GlyphsByRows: true, ResetKeepsGlyphs: true,
		StartsAsTeletype: true, LastingMarquee: true,
	},
	rows: func() []Command {
		page := keyed("page", "\x00\x01\x02\x03\x04\x05\x07\x09\x0A",
			"pc437", "katakana", "pc858", "pc852", "pc855", "pc857", "pc863", "pc865", "pc866").
			skipping(Range{Low: 0x06, High: 0x0B})
		glyph := Arg{Name: "code", Ranges: []Range{
			{Low: 0x15, High: 0x1A, Value: 0x15},
			{Low: 0x1C, High: 0x1E, Value: 0x1C},
		}}
		ibmRows := []Command{
			{Code: stx, Name: "code page", Op: SetPage, Args: args(page)},
			{Code: etx, Name: "define a glyph", Op: DefineGlyphs, Args: glyphArgs(glyph, "r", 8), finish: readRows},
		}
		for _, r := range glyph.Ranges {
			for b := r.Low; b <= r.High; b++ {
				ibmRows = append(ibmRows, Command{Code: string(b), Name: "show a glyph", Op: PrintCode, Value: int(b)})
			}
		}
		bothModes := []Command{
			{Code: nul + nul, Name: "Logic Controls mode", Op: SwitchMode},
			{Code: nul + soh, Name: "IBM mode", Op: SwitchMode, Value: 1},
			{Code: "\x0F", Name: "self-test", Op: SelfTest},
		}
		return slices.Concat(
			logicRows(),
			from(Other, bothModes...),
			from(Other, only(ibmMode, ibmRows...)...),
			only(logicMode, logicGlyph),
			only(logicMode, systemRows...),
		)
	},
}

// only returns rows for one mode.
func only(mode string, rows ...Command) []Command {
	rows = slices.Clone(rows)
	for i := range rows {
		rows[i].Mode = mode
	}
	return rows
}

// readRows turns seven rows of dots, with bit 3 on the left, into columns.
func readRows(e *Event) bool {
	rows := e.Args[1:]
	e.setGlyph(e.Args[0], func(x, y int) bool { return rows[y]>>(3+x)&1 != 0 })
	return true
}
