package parser

// OpTraits say what kind of thing an operation does. Ask them, and never compare
// one Op with another by size: the order of the constants means nothing.
type OpTraits struct {
	// MovesCursor is set if it moves the cursor and is meant to do nothing else.
	MovesCursor bool
	// DrawsOnly is set if it moves or shows the cursor, or blanks cells. It starts
	// no mode and nothing that runs.
	DrawsOnly bool
	// UsesCursor is set if the cells that it changes depend on where the cursor is.
	UsesCursor bool
	// Setting is set if it chooses how the display looks or takes later text, and
	// writes no cell itself.
	Setting bool
	// System is set for the commands of a display's setup program. String mode
	// never shuts them out.
	System bool
	// WritesEEPROM is set if what it does survives power-off.
	WritesEEPROM bool
	// ChangesLine is set if it changes the baud rate or the parity.
	ChangesLine bool
}

// opTraits has a row for each operation that has any trait.
var opTraits = [256]OpTraits{
	Text:        {UsesCursor: true},
	PrintMarked: {UsesCursor: true},
	PrintCode:   {UsesCursor: true},

	CursorLeft:     {MovesCursor: true, DrawsOnly: true},
	CursorRight:    {MovesCursor: true, DrawsOnly: true},
	CursorUp:       {MovesCursor: true, DrawsOnly: true},
	CursorDown:     {MovesCursor: true, DrawsOnly: true},
	CursorHome:     {MovesCursor: true, DrawsOnly: true},
	CursorRowStart: {MovesCursor: true, DrawsOnly: true},
	CursorRowEnd:   {MovesCursor: true, DrawsOnly: true},
	CursorLast:     {MovesCursor: true, DrawsOnly: true},
	MoveTo:         {MovesCursor: true, DrawsOnly: true},
	MoveToCell:     {MovesCursor: true, DrawsOnly: true},
	MoveToDigit:    {MovesCursor: true, DrawsOnly: true},

	ShowCursor: {DrawsOnly: true, Setting: true},
	CursorOn:   {DrawsOnly: true, Setting: true},
	CursorOff:  {DrawsOnly: true, Setting: true},

	Rubout:           {DrawsOnly: true, UsesCursor: true},
	ClearRow:         {DrawsOnly: true, UsesCursor: true},
	ClearToRowEnd:    {DrawsOnly: true, UsesCursor: true},
	ClearToScreenEnd: {DrawsOnly: true, UsesCursor: true},
	ClearScreen:      {DrawsOnly: true},
	EraseScreen:      {DrawsOnly: true},
	ClearCells:       {DrawsOnly: true},
	ClearField:       {DrawsOnly: true},

	OverwriteMode:  {Setting: true},
	VerticalMode:   {Setting: true},
	HorizontalMode: {Setting: true},
	SetOnlyWindow:  {Setting: true},
	SetWindow:      {Setting: true},
	SetBrightness:  {Setting: true},
	BlinkScreen:    {Setting: true},
	BlinkRow:       {Setting: true},
	SteadyRow:      {Setting: true},
	SetReverse:     {Setting: true},
	Annunciator:    {Setting: true},
	SetNational:    {Setting: true},
	SetPage:        {Setting: true},
	SetCountry:     {Setting: true},
	SetCharset:     {Setting: true},
	DefineGlyphs:   {Setting: true},
	DeleteGlyph:    {Setting: true},
	SelectGlyphs:   {Setting: true},
	RestoreGlyphs:  {Setting: true},
	GlassOn:        {Setting: true},
	GlassOff:       {Setting: true},
	ArmSaver:       {Setting: true},
	DisableSaver:   {Setting: true},

	StoreGlyphs: {Setting: true, WritesEEPROM: true},
	SaveLayer:   {WritesEEPROM: true},

	SetBaud: {ChangesLine: true},

	SaveBaud:    {System: true, WritesEEPROM: true, ChangesLine: true},
	SaveParity:  {System: true, WritesEEPROM: true, ChangesLine: true},
	SaveCountry: {System: true, WritesEEPROM: true},
	SaveSet:     {System: true, WritesEEPROM: true},
	EraseEEPROM: {System: true, WritesEEPROM: true},
	SaveMessage: {System: true, WritesEEPROM: true},
	RunMessages: {System: true},
}

// Traits returns what kind of thing the operation does.
func (op Op) Traits() OpTraits { return opTraits[op] }
