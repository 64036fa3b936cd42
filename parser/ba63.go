package parser

var ba63 = definition{
	name:   "ba63",
	traits: Traits{NoWrap: true, National: "germany"},
	rows: func() []Command {
		charset := counted("set", 0, countries[:11]...).
			or(counted("", 0x30, "pc437", "pc850", "pc852", "pc857", "pc858", "pc866", "pc737")).
			or(keyed("", "\x29\x63", "pc866", "katakana")).
			skipping(Range{Low: 0x0B, High: 0x0C}, Range{Low: 0x37, High: 0x38})
		return append(from(Other,
			Command{Code: bs, Name: "cursor left", Op: CursorLeft},
			Command{Code: lf, Name: "cursor down", Op: CursorDown},
			Command{Code: cr, Name: "cursor to the left end", Op: CursorRowStart},
			Command{Code: esc + "[", Name: "move cursor", Op: MoveTo, Body: SequenceBody, Form: "row;column", End: "H"},
			Command{Code: esc + "[2J", Name: "blank the screen", Op: EraseScreen},
			Command{Code: esc + "[0K", Name: "clear to the end of the row", Op: ClearToRowEnd},
			Command{Code: esc + "[0c", Name: "identify", Op: ReportIdentity, Reply: esc + "[?2;00;2;2;20c"},
			Command{Code: esc + "R", Name: "character set", Op: SetCharset, Args: args(charset)},
		), Command{Code: esc + "[K", Name: "clear to the end of the row", Op: ClearToRowEnd, Source: Assumed})
	},
}
