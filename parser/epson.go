package parser

import "slices"

var epson = definition{
	name: "epson", alias: "escpos",
	traits: Traits{ForwardsSelector: true},
	rows: func() []Command {
		page := pageNumber().
			or(keyed("", "\x0D\x1A", "pc857", "windows-1257")).
			or(counted("", 0xFD, "pc737", "windows-1257", "windows-1253"))
		return slices.Concat(basics, escpos(), twins, from(Other, cursorSwitch, dtrSwitch), []Command{
			{Code: esc + "R", Name: "national set", Op: SetNational, Args: args(setNumber())},
			{Code: esc + "t", Name: "code page", Op: SetPage, Args: args(page)},
			defineGlyphs(1),
		}, systemRows)
	},
}

var (
	onOff        = either("on", 0, 1)
	clockTime    = args(number("hours", 0, 23), number("minutes", 0, 59))
	cursorSwitch = Command{Code: us + "C", Name: "cursor on or off", Op: ShowCursor, Args: args(onOff)}
	dtrSwitch    = Command{Code: us + "v", Name: "status by DTR", Op: SetDTR, Args: args(either("mark", 0, 1))}
)

// setNumber is the argument of ESC R.
func setNumber() Arg {
	return counted("set", 0, countries...).skipping(Range{Low: 0x0D, High: 0x11})
}

// pageNumber is the argument of ESC t, as far as epson and bixolon agree on it.
func pageNumber() Arg {
	return counted("page", 0, "pc437", "katakana", "pc850", "pc860", "pc863", "pc865", "pc852", "pc866").
		or(counted("", 16, "windows-1252", "pc866", "pc852", "pc858")).
		skipping(Range{Low: 0x08, High: 0x2F}, Range{Low: 0xFE, High: 0xFF})
}

// twins are the second spelling of commands whose name and hex disagree in the
// Partner manuals.
var twins = []Command{
	{Code: esc + "T", Name: "set and show the clock", Op: SetClock, Args: clockTime},
	{Code: us + "s", Name: "store glyphs in the EEPROM", Op: StoreGlyphs, Args: args(one)},
	{Code: us + "d", Name: "restore glyphs from the EEPROM", Op: RestoreGlyphs, Args: args(one)},
}

// escpos returns the rows that the epson and bixolon sets share.
func escpos() []Command {
	return []Command{
		{Code: us + lf, Name: "cursor up", Op: CursorUp},
		{Code: us + cr, Name: "cursor to the right end", Op: CursorRowEnd},
		{Code: us + "B", Name: "cursor to the last cell", Op: CursorLast},
		{Code: us + "$", Name: "move cursor", Op: MoveTo, Args: args(column, row)},
		{Code: us + "\x01", Name: "overwrite mode", Op: OverwriteMode},
		{Code: us + "\x02", Name: "vertical scroll mode", Op: VerticalMode},
		{Code: us + "\x03", Name: "horizontal scroll mode", Op: HorizontalMode},
		{Code: esc + "W", Name: "set or cancel a window", Op: SetWindow,
			Args: args(number("window", 1, 4), onOff.final(),
				number("left", 1, 20), number("top", 1, 2), number("right", 1, 20), number("bottom", 1, 2)),
			Rule: "left ≤ right, top ≤ bottom", finish: ordered(2, 4, 3, 5)},
		{Code: us + "X", Name: "brightness", Op: SetBrightness, Args: args(level)},
		{Code: us + "E", Name: "blink the screen", Op: BlinkScreen, Args: args(interval)},
		{Code: us + "r", Name: "reverse on or off", Op: SetReverse, Args: args(onOff)},
		{Code: us + ".", Name: "character with a period", Op: PrintMarked, Value: 1, Args: args(code)},
		{Code: us + ",", Name: "character with a comma", Op: PrintMarked, Value: 2, Args: args(code)},
		{Code: us + ";", Name: "character with a semicolon", Op: PrintMarked, Value: 3, Args: args(code)},
		{Code: us + "#", Name: "annunciator on or off", Op: Annunciator, Args: args(onOff, number("column", 0, 20))},
		{Code: us + "T", Name: "set and show the clock", Op: SetClock, Args: clockTime},
		{Code: us + "U", Name: "show the clock", Op: ShowClock},
		{Code: us + ":", Name: "start or end the macro", Op: DefineMacro},
		{Code: us + "^", Name: "run the macro", Op: RunMacro,
			Args: args(number("pause", 0, 0xFF), number("rest", 0, 0xFF))},
		{Code: us + "@", Name: "self-test", Op: SelfTest},
		{Code: us + "(", Name: "extended function (skipped)", Op: Skip, Body: CountedBody, Source: Other,
			Args: args(number("function", 0, 0xFF), number("low", 0, 0xFF), number("high", 0, 0xFF))},
	}
}
