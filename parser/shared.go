package parser

import "slices"

// Arguments that several sets share.
var (
	column    = number("column", 1, 20)
	row       = number("row", 1, 2)
	rowDigit  = digit("row", 1, 2)
	level     = number("level", 1, 4)
	code      = number("code", 0x20, 0xFF)
	interval  = number("interval", 0, 0xFF)
	one       = number("store", 1, 1)
	countries = []string{
		"usa", "france", "germany", "uk", "denmark-1", "sweden", "italy", "spain", "japan",
		"norway", "denmark-2", "slavonic", "russia",
	}
	setLetter  = keyed("set", "AFGUDWISJNELR", countries...)
	pageLetter = keyed("page", "AJRLPW", "pc437", "katakana", "pc866", "pc852", "pc858", "windows-1252")
)

// basics are the rows that the cd5220, epson and bixolon sets all have.
var basics = []Command{
	{Code: bs, Name: "cursor left", Op: CursorLeft},
	{Code: ht, Name: "cursor right", Op: CursorRight},
	{Code: lf, Name: "cursor down", Op: CursorDown},
	{Code: hom, Name: "cursor home", Op: CursorHome},
	{Code: cr, Name: "cursor to the left end", Op: CursorRowStart},
	{Code: clr, Name: "clear the screen", Op: ClearScreen},
	{Code: can, Name: "clear the row", Op: ClearRow},
	{Code: esc + "@", Name: "initialize", Op: Initialize},
	{Code: esc + "=", Name: "select device", Op: Select, Args: args(either("device", 1, 3).or(number("device", 4, 5)))},
	{Code: esc + "%", Name: "select or cancel user glyphs", Op: SelectGlyphs, Args: args(number("on", 0, 0xFF))},
	{Code: esc + "?", Name: "delete a glyph", Op: DeleteGlyph, Args: args(code)},
	{Code: esc + "s", Name: "store glyphs in the EEPROM", Op: StoreGlyphs, Args: args(one)},
	{Code: esc + "d", Name: "restore glyphs from the EEPROM", Op: RestoreGlyphs, Args: args(one)},
}

// defineGlyphs is ESC &. Only the BCD-1000 manual allows a width of 0.
func defineGlyphs(minWidth byte) Command {
	return Command{
		Code: esc + "&", Name: "define glyphs", Op: DefineGlyphs, Body: GlyphBody, minWidth: minWidth,
		Args: args(number("height", 1, 1), number("first", 0x20, 0xFF), number("last", 0x20, 0xFF)),
		Rule: "first ≤ last", finish: ordered(1, 2),
	}
}

// escapes are the rows of the CD5220 that Bixolon took over.
var escapes = slices.Concat([]Command{
	{Code: esc + dc1, Name: "overwrite mode", Op: OverwriteMode},
	{Code: esc + dc2, Name: "vertical scroll mode", Op: VerticalMode},
	{Code: esc + dc3, Name: "horizontal scroll mode", Op: HorizontalMode},
	{Code: esc + "[A", Name: "cursor up", Op: CursorUp},
	{Code: esc + "[B", Name: "cursor down", Op: CursorDown},
	{Code: esc + "[C", Name: "cursor right", Op: CursorRight},
	{Code: esc + "[D", Name: "cursor left", Op: CursorLeft},
	{Code: esc + "[H", Name: "cursor home", Op: CursorHome},
	{Code: esc + "[L", Name: "cursor to the left end", Op: CursorRowStart},
	{Code: esc + "[R", Name: "cursor to the right end", Op: CursorRowEnd},
	{Code: esc + "[K", Name: "cursor to the last cell", Op: CursorLast},
	{Code: esc + "l", Name: "move cursor", Op: MoveTo, Args: args(column, row)},
	{Code: esc + "*", Name: "brightness", Op: SetBrightness, Args: args(level)},
	{Code: esc + "_", Name: "cursor on or off", Op: ShowCursor, Args: args(number("on", 0, 1))},
}, stringRows(esc+"Q"))

// stringRows are the string and marquee commands under one lead.
func stringRows(lead string) []Command {
	return []Command{
		{Code: lead + "A", Name: "string on row 1", Op: WriteString, Value: 1, Body: StringBody, Limit: 20, End: cr},
		{Code: lead + "B", Name: "string on row 2", Op: WriteString, Value: 2, Body: StringBody, Limit: 20, End: cr},
		{Code: lead + "D", Name: "marquee on row 1", Op: Marquee, Value: 1, Body: StringBody, Limit: 40, End: cr},
	}
}

// ordered checks that in each pair of argument indexes the first value is not
// past the second.
func ordered(pairs ...int) func(*Event) bool {
	return func(e *Event) bool {
		for i := 0; i < len(pairs); i += 2 {
			low, high := pairs[i], pairs[i+1]
			sent := high < len(e.Args) // a cancelled window has no edges
			if sent && e.Values[low] > e.Values[high] {
				return false
			}
		}
		return true
	}
}

// from returns rows with another source.
func from(source Source, rows ...Command) []Command {
	rows = slices.Clone(rows)
	for i := range rows {
		rows[i].Source = source
	}
	return rows
}
