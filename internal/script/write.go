package script

import (
	"bytes"
	"encoding/json"
	"fmt"
	"strings"

	"github.com/vfdemu/vfdemu/eeprom"
	"github.com/vfdemu/vfdemu/internal/emulator/frames"
	"github.com/vfdemu/vfdemu/internal/format/escpos"
)

// StayStatement says that the frame above it must stay long enough to be read.
const StayStatement = "expect stay\n"

// FrameStatement returns the lines that expect a frame.
func FrameStatement(t frames.Text) string { return "expect frame\n" + t.String() }

// GapStatement returns the lines that let a screen stay after the frame above them.
func GapStatement(t frames.Text) string { return "expect gap\n" + t.String() }

// EntryStatements returns the lines for all of an entry.
func EntryStatements(e *frames.Entry) string {
	lines := FrameStatement(e.Written())
	if e.Stays {
		lines += StayStatement
	}
	for _, gap := range e.Gaps {
		lines += GapStatement(gap)
	}
	if e.Round > 0 && e.Step == e.Round-1 {
		lines += fmt.Sprintf("expect loop %d\n", e.Round)
	}
	return lines
}

// EEPROMStatement returns the opening line that gives a display this EEPROM.
func EEPROMStatement(image *eeprom.Image) string {
	var line bytes.Buffer
	_ = json.Compact(&line, image.Encode()) // it is valid JSON
	return "eeprom-data " + line.String() + "\n"
}

// Outputs gathers what a display sends on, to write it as expectations.
type Outputs struct{ Printer, Replies bytes.Buffer }

// Take returns the statements for what has been gathered, and forgets it. Unless
// all is set, the start of a line waits for its end, so that the statements do not
// depend on when they were taken.
func (o *Outputs) Take(all bool) string {
	printer, printed := outputStatements(ToPrinter, o.Printer.Bytes(), all)
	replies, replied := outputStatements(ToHost, o.Replies.Bytes(), true)
	o.Printer.Next(printed)
	o.Replies.Next(replied)
	return printer + replies
}

// Peek returns what Take would for all, and forgets nothing.
func (o *Outputs) Peek() string {
	printer, _ := outputStatements(ToPrinter, o.Printer.Bytes(), true)
	replies, _ := outputStatements(ToHost, o.Replies.Bytes(), true)
	return printer + replies
}

func outputStatements(output Output, data []byte, all bool) (statements string, taken int) {
	var out strings.Builder
	for taken < len(data) {
		size, isWhole := firstLine(data[taken:])
		if !isWhole && !all {
			break
		}
		out.WriteString("expect " + string(output) + " " + output.Spell(data[taken:][:size]) + "\n")
		taken += size
	}
	return out.String(), taken
}

// maxLineBytes is how many bytes of data one line of a script spells.
const maxLineBytes = 64

// firstLine returns how many of a printer's bytes go on one line, and false if more
// could follow there. A line ends after an LF, and not inside a command that fits one.
func firstLine(data []byte) (size int, isWhole bool) {
	for size < min(len(data), maxLineBytes) {
		if data[size] == '\n' {
			return size + 1, true
		}
		_, length := escpos.Match(data[size:min(len(data), size+maxLineBytes)])
		if size > 0 && size+length > maxLineBytes {
			return size, true
		}
		size += max(length, 1)
	}
	size = min(size, len(data), maxLineBytes)
	return size, size == maxLineBytes
}
