package parser

// Op is the effect of a command. Where it has parameters, the comment names
// them: Value is [Command.Value], and the rest are [Event.Values] in order.
type Op uint8

// Operations that come from no table row.
const (
	Text       Op = iota // characters to show
	Unknown              // bytes that are no command, and are dropped
	Passed               // bytes that are not for the display
	Fragment             // an early part of a command too long to hold
	Unfinished           // the start of a command; see [Parser.Pending]
)

// Operations of table rows. Released values never change, so a new one goes last,
// and its kind is told by [Op.Traits].
const (
	CursorLeft Op = iota + 16
	CursorRight
	CursorUp
	CursorDown
	CursorHome
	CursorRowStart
	CursorRowEnd
	CursorLast
	MoveTo     // column, row
	MoveToCell // cell, from 1 to 40
	ShowCursor // on
	CursorOn
	CursorOff
	Rubout

	ClearScreen
	ClearRow
	ClearToRowEnd
	ClearToScreenEnd
	ClearCells // first cell, last cell
	ClearField // Value is the first cell and Limit the width

	OverwriteMode
	VerticalMode
	HorizontalMode
	SetOnlyWindow // on, left, right, row
	SetWindow     // number, on, left, top, right, bottom

	WriteString // Value is the row; enters string mode
	WriteRow    // Value is the row
	WriteScreen
	Marquee     // Value is the row
	MarqueeOnce // Value is the row

	SetClock // hours, minutes; clears the screen
	ShowClock
	RunClock // hours, minutes; clears row 2

	SetBrightness // level
	BlinkScreen   // interval in 50 ms; 0 is steady and 255 off
	BlinkRow      // row
	SteadyRow     // row
	SetReverse    // on
	PrintMarked   // code; Value is 1 for a period, 2 for a comma, 3 for both
	MarkCell      // cell of row 1, from the right
	Annunciator   // on, column or 0 for all

	SetNational // labelled
	SetPage     // labelled
	SetCountry  // labelled
	DefineGlyphs
	DeleteGlyph  // code
	SelectGlyphs // bit 0
	StoreGlyphs
	RestoreGlyphs

	DefineMacro
	RunMacro   // pause after a character, pause after a pass, both in 50 ms
	SaveLayer  // layer
	ShowLayers // mask, manner

	Initialize
	SelfTest
	Select // 1 printer, 2 display, 3 both, 4 customer side, 5 operator side
	SelectPrinter
	SelectDisplay
	SetDTR // mark
	Skip
	SetAttention
	SwitchSet // Value is the Set

	SaveBaud    // rate
	SaveParity  // labelled
	SaveCountry // labelled
	SaveSet     // labelled
	EraseEEPROM // 1 everything, 2 the upper message, 3 the lower
	SaveMessage // row
	RunMessages

	EraseScreen    // the cursor stays
	MarqueeRight   // Value is the row
	PrintCode      // Value is a control code that takes a cell
	SetCharset     // labelled: a national set with PC437, or a page with USA
	SwitchMode     // Value is 1 for IBM mode
	ReportIdentity // the display says what it is
	NotEmulated    // real displays obey it, and we do not

	ShowNumber  // replaces the LED display's number with its string
	EndNumber   // the next digit outside a command starts a new number
	ClearNumber // the words stay
	MoveToDigit // digit, from 1 to 8
	LightWord   // word, from 1 to 4, or 0 for none; darkens the others
	SetWords    // on, for each of the four words
	SetBaud     // rate; lasts until power-off
	Ignore      // it is legal, and changes nothing that we emulate
	Drop        // it is for another kind of display, and is read only to be dropped

	GlassOn
	GlassOff // the text stays, and more is taken
	ArmSaver
	StartSaver
	DisableSaver
)
