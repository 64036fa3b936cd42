package parser

// ncr is the set of NCR's 5972, 5976 and 5977.
var ncr = definition{
	name: "ncr",
	traits: Traits{
		ControlsAreText: true, StartsDark: true, ScreenSaver: true, AlwaysWraps: true,
		Page: "pc858", Model: "ncr5976",
	},
	rows: func() []Command {
		// After the model come a part number, a version and a serial number of our own.
		const identity = "NCR 5976, VFDEMU, V1.00, 00000001"
		brightness := valued("level", "\x01\x02\x03\x04\x05", 1, 1, 2, 3, 4)
		rows := []Command{
			{Code: esc + "\x01", Name: "initialize", Op: Initialize, Reply: "\x00\x00\x00"},
			{Code: esc + "\x02", Name: "clear the screen", Op: ClearScreen},
			{Code: esc + "\x05", Name: "glass on", Op: GlassOn},
			{Code: esc + "\x06", Name: "glass off", Op: GlassOff},
			{Code: esc + "\x07", Name: "cursor on", Op: CursorOn},
			{Code: esc + "\x08", Name: "cursor off", Op: CursorOff},
			{Code: esc + "\x09", Name: "arm the screen saver", Op: ArmSaver},
			{Code: esc + "\x0B", Name: "start the screen saver", Op: StartSaver},
			{Code: esc + "\x0C", Name: "disable the screen saver", Op: DisableSaver},
			{Code: esc + "\x0F", Name: "cursor left", Op: CursorLeft},
			{Code: esc + "\x10", Name: "cursor right", Op: CursorRight},
			{Code: esc + "\x11", Name: "cursor up", Op: CursorUp},
			{Code: esc + "\x12", Name: "cursor down", Op: CursorDown},
			{Code: esc + "\x13", Name: "move cursor", Op: MoveToCell, Args: args(cellFromZero)},
			{Code: esc + "\x17", Name: "brightness", Op: SetBrightness, Args: args(brightness)},
			{Code: esc + "\x18", Name: "identify by a byte", Op: ReportIdentity, Reply: "\x8A"},
			{Code: esc + "\x19", Name: "identify by text", Op: ReportIdentity, Reply: identity},
			{Code: esc + esc, Name: "show character 1B", Op: PrintCode, Value: 0x1B},
			{Code: esc + "\x20", Name: "code page pc858", Op: SetPage, Label: "pc858"},
			{Code: esc + "\x21", Name: "code page katakana", Op: SetPage, Label: "katakana"},
			{Code: esc + "\x22", Name: "code page pc866", Op: SetPage, Label: "pc866"},

			{Code: esc + "\x04", Name: "self-test", Op: NotEmulated},
			{Code: esc + "\x0A", Name: "walking screen saver", Op: NotEmulated},
			{Code: esc + "\x0D", Name: "start blinking text", Op: NotEmulated},
			{Code: esc + "\x0E", Name: "end blinking text", Op: NotEmulated},
			{Code: esc + "\x14", Name: "report names", Op: NotEmulated},
		}
		for page := byte(0x23); page <= 0x33; page++ {
			rows = append(rows, Command{Code: esc + string(page), Name: "another code page", Op: NotEmulated})
		}
		for i := range rows {
			rows[i].InHex = true
		}
		return from(Other, rows...)
	},
}
