package parser

// Fault is what is wrong with a command that was read but must do nothing.
type Fault uint8

// The faults.
const (
	NoFault  Fault = iota
	BadArg         // the argument at BadIndex is out of range
	BadRule        // the command's Rule or Form is broken
	BadEnd         // its last byte is not the command's End
	BadWidth       // its last byte is no glyph width; the glyphs before it count
)

// The size of a glyph in dots.
const (
	glyphColumns = 5
	glyphRows    = 7
)

// glyphSize is the length of a glyph in Event.Data: its code and its columns.
const glyphSize = 1 + glyphColumns

// Event is a command, a run of text, or bytes that are neither. The parser
// reuses it, and its slices, on the next call.
type Event struct {
	Op      Op
	Fault   Fault
	Command *Command // nil unless a table row is known
	Offset  int64    // of Bytes in the stream, from 0
	Bytes   []byte   // as they arrived

	// The rest is set only with a Command, but for Data.

	Start    int64 // the offset of the first byte, which is before Offset after a Fragment
	Args     []byte
	Values   [6]int // the numbers that Args stand for
	BadIndex int
	// Data is the text that a string kept. For DefineGlyphs it is six bytes a
	// glyph: the code and five columns, bit 6 on top. For Unknown it is the
	// bytes that were tried, up to the one that failed to match.
	Data     []byte
	Excess   int // characters of a string past its limit, to which a display adds those it has no room for
	Controls int // control bytes dropped from a string

	glyph [glyphSize]byte // storage for Data, where a glyph is not sent as columns
}

// Label returns the name that argument i stands for, or "". For a command with
// no arguments it is [Command.Label].
func (e *Event) Label(i int) string {
	if len(e.Command.Args) == 0 {
		return e.Command.Label
	}
	_, label, _ := e.Command.Args[i].Decode(e.Args[i])
	return label
}

// setGlyph makes Data one glyph. lit says which dots it has, counted from the top left.
func (e *Event) setGlyph(code byte, lit func(x, y int) bool) {
	const topDot = 1 << (glyphRows - 1)
	e.glyph = [glyphSize]byte{code}
	for x := range glyphColumns {
		for y := range glyphRows {
			if lit(x, y) {
				e.glyph[1+x] |= topDot >> y
			}
		}
	}
	e.Data = e.glyph[:]
}

// begin makes e the command c, whose first byte is at the offset start.
func (e *Event) begin(c *Command, start int64) {
	e.Op = c.Op
	e.Fault = NoFault
	e.Command = c
	e.Start = start
}
