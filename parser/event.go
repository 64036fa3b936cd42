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

// glyphSize is the length of a glyph in Event.Data: its code and five columns.
const glyphSize = 6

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

	glyph [glyphSize]byte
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
