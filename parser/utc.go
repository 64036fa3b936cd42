package parser

import "slices"

var utcStandard = definition{
	name: "utc-s", alias: "ultimate",
	rows: func() []Command {
		return slices.Concat(teletype(), []Command{
			{Code: "\x0F", Name: "move cursor", Op: MoveToCell, Args: args(cellFromZero)},
			{Code: us, Name: "clear the screen", Op: ClearScreen},
			{Code: esc + "d", Name: "switch to utc-p", Op: SwitchSet, Value: int(UTCEnhanced)},
			{Code: can, Name: "clear to the end of the row", Op: ClearToRowEnd, Source: Other},
			{Code: "\x19", Name: "clear to the end of the screen", Op: ClearToScreenEnd, Source: Other},
			{Code: rs, Name: "clear the screen", Op: ClearScreen, Source: Other},
			{Code: "\x1C", Name: "start flashing text", Op: NotEmulated, Source: Other},
			{Code: "\x1D", Name: "end flashing text", Op: NotEmulated, Source: Other},
		}, systemRows)
	},
}

var utcEnhanced = definition{
	name: "utc-p", attention: esc + "u",
	traits: Traits{RowCommands: true},
	rows: func() []Command {
		return slices.Concat(rowCommands(esc+"u", "ABDEFHI"), []Command{
			{Code: esc + "\x0F" + cr, Name: "switch to utc-s", Op: SwitchSet, Value: int(UTCStandard)},
			{Code: esc + rs, Name: "switch to utc-s", Op: SwitchSet, Value: int(UTCStandard)},
		}, systemRows)
	},
}

// cellFromZero is a cell that is sent as 00 to 27, and stands for 1 to 40.
var cellFromZero = Arg{Name: "cell", Ranges: []Range{{Low: 0, High: 0x27, Value: 1}}}

// teletype returns the rows that the utc-s and logic sets share.
func teletype() []Command {
	return []Command{
		{Code: bs, Name: "back space and erase", Op: Rubout},
		{Code: ht, Name: "cursor right", Op: CursorRight},
		{Code: lf, Name: "cursor down", Op: CursorDown},
		{Code: cr, Name: "cursor to the left end", Op: CursorRowStart},
		{Code: dle, Name: "move cursor", Op: MoveToCell, Args: args(cellFromZero), Source: Other},
		{Code: dc1, Name: "overwrite mode", Op: OverwriteMode},
		{Code: dc2, Name: "vertical scroll mode", Op: VerticalMode},
		{Code: dc3, Name: "cursor on", Op: CursorOn},
		{Code: dc4, Name: "cursor off", Op: CursorOff},
		{Code: eot, Name: "brightness", Op: SetBrightness, Source: Other,
			Args: args(valued("level", "\x20\x40\x60\xFF", 1, 2, 3, 4))},
	}
}
