package diagnose

// This file explains an argument from 80 that went through a UTF-8 string, and so became two bytes: US E FF arrives as
// US E C3 BF.

import (
	"slices"
	"unicode/utf8"

	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/internal/explain"
	"github.com/vfdemu/vfdemu/internal/explain/encoding"
	"github.com/vfdemu/vfdemu/internal/format/notation"
	"github.com/vfdemu/vfdemu/parser"
)

// leadsByte reports whether b starts the UTF-8 form of a value from 80 to FF.
func leadsByte(b byte) bool { return b == 0xC2 || b == 0xC3 }

// splitArgument is a command whose last bytes may have been left over, to show as text.
type splitArgument struct {
	command    *parser.Command
	start, end int64
	isReported bool
}

// followArguments looks for such an argument in a command.
func (d *Diagnoser) followArguments(e *device.Event) {
	if e.Command.Body == parser.StringBody {
		return
	}
	// A faulty command has its warning, to which misencoded adds the cause.
	split := splitArgument{e.Command, e.Start, end(e), e.Fault != parser.NoFault}
	inside := e.Bytes
	if last := len(inside) - 1; leadsByte(inside[last]) {
		d.splitArgument = split
		inside = inside[:last]
	}
	// The columns of a glyph may have C3 81 by chance, but then among bytes that UTF-8 cannot explain.
	if slices.ContainsFunc(inside, leadsByte) && utf8.Valid(inside) {
		d.splitArgument = split
		d.reportSplitArgument()
	}
}

// isLeftOver reports whether a passage starts with the rest of such a command's arguments.
func (d *Diagnoser) isLeftOver(p *passage) bool {
	split := &d.splitArgument
	// No more can be left over than the command took.
	if taken := split.end - split.start; p.offset >= split.end+taken {
		return false
	}
	if p.offset == split.end && !utf8.RuneStart(p.text[0]) {
		d.reportSplitArgument()
	}
	return split.isReported
}

func (d *Diagnoser) reportSplitArgument() {
	split := &d.splitArgument
	if !split.isReported && d.found(explain.UTF8, split.start) {
		d.say("%s (%s) has an argument in UTF-8, so the display took the wrong bytes.",
			notation.Code(split.command.Code), split.command.Name).offer(remark("Write bytes, not a string."))
	}
	split.isReported = true
}

// singleByteArguments proposes to send the command at an offset with one byte for each argument, if it is UTF-8 now.
func singleByteArguments(near *Trial, start int64, set parser.Set) []remedy {
	right := firstCommand(rehearseUpTo(near, start), byteValues(near.from(start)))
	first := encoding.FirstHigh(right)
	if first < 0 {
		return nil
	}
	const words = "%s is the value %02X in UTF-8, but an argument is one byte. Write bytes, not a string: send %s."
	return []remedy{replace(start, start+int64(len(asUTF8(right))), right, words,
		notation.Hex(asUTF8(right[first:first+1])), right[first], paste(set, right)).asked()}
}

// firstCommand returns the command that data starts with on a display, or nil if it starts with text or a string.
func firstCommand(display *rehearsal, data []byte) (command []byte) {
	display.also = func(e *device.Event) {
		if e.Command != nil && e.Command.Body != parser.StringBody {
			command = slices.Clone(e.Bytes)
		}
		display.also = nil
	}
	display.send(data)
	return command
}

// byteValues decodes the start of data as UTF-8, for as long as each character is a value up to FF.
func byteValues(data []byte) (values []byte) {
	for _, r := range string(data) {
		if r > 0xFF {
			break
		}
		values = append(values, byte(r))
	}
	return values
}

// asUTF8 is the opposite of byteValues.
func asUTF8(values []byte) (data []byte) {
	for _, value := range values {
		data = utf8.AppendRune(data, rune(value))
	}
	return data
}
