package parser

import "slices"

var bixolon = definition{
	name:   "bixolon",
	traits: Traits{ForwardsSelector: true, NationalDeletesGlyphs: true},
	rows: func() []Command {
		set := setNumber().or(setLetter)
		page := pageNumber().
			or(keyed("", "\x0E\x0F\x24", "windows-1250", "windows-1251", "pc855")).
			or(counted("", 0x19, "windows-1254", "windows-1257")).
			or(counted("", 0x1C, "pc775", "pc737", "windows-1253", "pc857")).
			or(pageLetter)
		return slices.Concat(basics, escpos(), from(Assumed, twins...), escapes, stringRows(esc+"F"), []Command{
			{Code: esc + "QO", Name: "marquee on row 2", Op: Marquee, Value: 2, Body: StringBody, Limit: 40, End: cr},
			{Code: esc + "FO", Name: "marquee on row 2", Op: Marquee, Value: 2, Body: StringBody, Limit: 40, End: cr},
			{Code: nul + "K", Name: "cursor left", Op: CursorLeft},
			{Code: nul + "M", Name: "cursor right", Op: CursorRight},
			{Code: nul + "P", Name: "cursor down", Op: CursorDown},
			{Code: nul + "H", Name: "cursor up", Op: CursorUp},
			{Code: nul + "G", Name: "cursor to the left end", Op: CursorRowStart},
			{Code: esc + "P", Name: "move cursor", Op: MoveTo, Args: args(column, row)},
			cursorSwitch,
			{Code: us + "_", Name: "cursor on or off", Op: ShowCursor, Args: args(number("on", 0, 1))},
			dtrSwitch,
			{Code: us + dc1, Name: "blink a row", Op: BlinkRow, Args: args(rowDigit)},
			{Code: us + dc2, Name: "stop a row's blinking", Op: SteadyRow, Args: args(rowDigit)},
			{Code: esc + "R", Name: "national set", Op: SetNational, Args: args(set)},
			{Code: esc + "f", Name: "national set", Op: SetNational, Args: args(set)},
			{Code: esc + "t", Name: "code page", Op: SetPage, Args: args(page)},
			{Code: esc + "c", Name: "code page", Op: SetPage, Args: args(page)},
			defineGlyphs(0),
		})
	},
}
