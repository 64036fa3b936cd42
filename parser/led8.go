package parser

import "slices"

// led8 is the 8-digit LED price display. Its parameters are ASCII digits.
var led8 = definition{
	name:   "led8",
	traits: Traits{Numeric: true, Model: "led8"},
	rows: func() []Command {
		// Spaces and letters take no digit, so a number's text may be longer than 8.
		const longestText = 40
		word := digit("word", 0, 4).or(number("", 0, 4))
		words := args(digit("price", 0, 1), digit("total", 0, 1), digit("collect", 0, 1), digit("change", 0, 1))
		baud := valued("baud", "012345", 9600, 4800, 2400, 1200, 600, 300)
		anyByte := func(name string) Arg { return number(name, 0, 0xFF) }
		return slices.Concat(from(Other,
			Command{Code: esc + "QA", Name: "show a number", Op: ShowNumber,
				Body: StringBody, Limit: longestText, End: cr},
			Command{Code: esc + "s", Name: "light one word", Op: LightWord, Args: args(word)},
			Command{Code: stx + "L", Name: "set each word", Op: SetWords, Args: words},
			Command{Code: clr, Name: "clear the digits and words", Op: ClearScreen},
			Command{Code: can, Name: "clear the digits", Op: ClearNumber},
			Command{Code: cr, Name: "end the number", Op: EndNumber},
			Command{Code: lf, Name: "line feed (ignored)", Op: Ignore},
			Command{Code: esc + "@", Name: "initialize", Op: Initialize},
			Command{Code: stx + "B", Name: "set the baud rate", Op: SetBaud, Args: args(baud)},
			Command{Code: esc + "l", Name: "move cursor", Op: MoveToDigit, Args: args(digit("digit", 1, 8))},
			Command{Code: esc + "_", Name: "cursor on or off", Op: ShowCursor, Args: args(digit("on", 0, 1))},
			Command{Code: stx + "M", Name: "open the cash drawer", Op: Ignore},
			Command{Code: us + "_", Name: "vendor function", Op: NotEmulated, Args: args(anyByte("n"), anyByte("m"))},
			Command{Code: us + "X", Name: "vendor function", Op: NotEmulated, Args: args(anyByte("n"))},
		), from(Assumed,
			Command{Code: esc + "QB", Name: "string on row 2", Op: Drop,
				Body: StringBody, Limit: longestText, End: cr},
		))
	},
}
