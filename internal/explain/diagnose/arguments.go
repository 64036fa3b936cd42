package diagnose

import (
	"bytes"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/vfdemu/vfdemu/internal/explain"
	"github.com/vfdemu/vfdemu/internal/explain/detect"
	"github.com/vfdemu/vfdemu/internal/format/notation"
	"github.com/vfdemu/vfdemu/parser"
)

// This file guesses what an argument that is out of range was meant to be. Moves have
// slips of their own, which are in moves.go.

// badCommand is a command as it came, with an argument that is out of range.
type badCommand struct {
	*parser.Command
	args     []byte
	badIndex int // of the first that is out of range
	start    int64
	set      parser.Set
}

func (s badCommand) badArg() (*parser.Arg, byte) { return &s.Args[s.badIndex], s.args[s.badIndex] }

// argsAt returns the offset of the first argument.
func (s badCommand) argsAt() int64 { return s.start + int64(len(s.Code)) }

// remedies returns the readings of the arguments that a common slip would explain, the
// likeliest first.
func (s badCommand) remedies(near stretch) []remedy {
	if s.Op == parser.MoveTo {
		return s.moveRemedies(near)
	}
	return slices.Concat(
		s.fromDigits(near),
		s.instead(`This command counts from the ASCII digit "0" (30).`, s.mended(asDigit)),
		s.fromDecimal(),
		s.fromZero(),
		s.swallowedWord(near),
		s.instead("It takes capitals.", s.mended(asCapital)),
		s.digitsRemark(),
	)
}

// instead proposes other arguments, if the command takes them. why names the slip.
func (s badCommand) instead(why string, args []byte) []remedy {
	return s.insteadOf(len(s.args), why+" Send %s.", args)
}

// insteadOf proposes withArguments, if the command takes them.
func (s badCommand) insteadOf(size int, words string, args []byte) []remedy {
	if !takes(s.Command, args) {
		return nil
	}
	return []remedy{s.withArguments(size, words, args)}
}

// withArguments is the remedy of other arguments in place of size bytes. The words have
// one %s, for the command.
func (s badCommand) withArguments(size int, words string, args []byte) remedy {
	edit := s.rewritten(s.argsAt(), size, args)
	r := replace(edit.From, edit.To, edit.Bytes, words, s.toPaste(args)).asked()
	r.Absorbs = s.Body != parser.NoBody // its data has shown as text
	return r
}

// rewritten returns the edit that gives other arguments to the command whose own start at
// an offset and take size bytes. It holds the code too, so that its bytes can be pasted.
func (s badCommand) rewritten(argsAt int64, size int, args []byte) explain.Edit {
	start := argsAt - int64(len(s.Code))
	return explain.Edit{From: start, To: argsAt + int64(size), Bytes: append([]byte(s.Code), args...)}
}

// toPaste returns the command with these arguments, as the words of a remedy give it.
func (s badCommand) toPaste(args []byte) string {
	head := append([]byte(s.Code), args...)
	if s.Body != parser.NoBody {
		return fmt.Sprintf("%s … (hex %s …)", notation.Command(s.Command, args...), notation.Hex(head))
	}
	return fmt.Sprintf("%s (hex %s)", notation.Command(s.Command, args...), notation.Hex(append(head, s.End...)))
}

// takes reports whether each of args is in range for c.
func takes(c *parser.Command, args []byte) bool {
	for i, b := range args {
		if !inRange(&c.Args[i], b) {
			return false
		}
	}
	return true
}

func inRange(arg *parser.Arg, b byte) bool {
	_, _, ok := arg.Decode(b)
	return ok
}

func isDigit(b byte) bool { return '0' <= b && b <= '9' }

// mended returns the arguments with change applied to each that is out of range.
func (s badCommand) mended(change func(*parser.Arg, byte) byte) []byte {
	args := slices.Clone(s.args)
	for i, b := range args {
		if !inRange(&s.Args[i], b) {
			args[i] = change(&s.Args[i], b)
		}
	}
	return args
}

// asDigit reads a number as the ASCII digit that the command wants: DC1 01 for DC1 "1".
func asDigit(_ *parser.Arg, b byte) byte {
	if b <= 9 {
		return b + '0'
	}
	return b
}

// asCapital reads ESC f g as ESC f G.
func asCapital(_ *parser.Arg, b byte) byte { return bytes.ToUpper([]byte{b})[0] }

// inDecimal returns the arguments with a decimal number that was typed as hex turned
// back, as 19 is in ESC t 19 for page 19, or nil if that does not mend them.
func (s badCommand) inDecimal() []byte {
	args := s.mended(func(_ *parser.Arg, b byte) byte {
		value, err := strconv.Atoi(fmt.Sprintf("%X", b))
		if err != nil || isDigit(b) { // 30 to 39 are more likely the start of a price
			return b
		}
		return byte(value)
	})
	if !takes(s.Command, args) {
		return nil
	}
	return args
}

func (s badCommand) fromDecimal() []remedy {
	args := s.inDecimal()
	if args == nil {
		return nil
	}
	arg, bad := s.badArg()
	meant := fmt.Sprintf("%s %X", arg.Name, bad)
	if _, label, _ := arg.Decode(args[s.badIndex]); label != "" {
		meant += " (" + label + ")"
	}
	why := fmt.Sprintf("Hex %X is %d. If you meant %s in decimal, send %%s.", bad, bad, meant)
	return s.insteadOf(len(args), why, args)
}

// fromZero proposes to count from 1. In ESC W 01 00 09 01 the host probably counts all
// columns and rows from 0; failing that, only the 0 is raised.
func (s badCommand) fromZero() []remedy {
	countsFromOne := func(arg *parser.Arg) bool {
		first := arg.Ranges[0]
		isCount := first.Value == 1 && first.High > first.Low
		return isCount && s.Op != parser.Select
	}
	onlyZeros := s.mended(func(arg *parser.Arg, b byte) byte {
		if countsFromOne(arg) {
			return b + 1
		}
		return b
	})
	all := slices.Clone(onlyZeros)
	for i := 1; i < len(all); i++ { // the first says which window, or whether it is on
		if countsFromOne(&s.Args[i]) {
			all[i] = s.args[i] + 1
		}
	}
	return slices.Concat(
		s.instead("It looks zero-based, but the display counts from 1.", all),
		s.instead("The display counts from 1.", onlyZeros))
}

// fromDigits proposes numbers for ASCII digits, as in ESC * "3" or US $ "0102". Digits do
// not say where a number ends, so US $ "1212.50" has two readings, and both are given.
func (s badCommand) fromDigits(near stretch) (remedies []remedy) {
	sent := near.from(s.argsAt())
	// The digits of the first argument, and of each other one.
	for _, widths := range [...][2]int{{2, 2}, {2, 1}, {1, 1}} {
		args, size := s.readDigits(sent, widths[0], widths[1])
		if args == nil || startsFraction(sent[size:]) {
			continue
		}
		// In 0F "12.50", a lone argument has more likely swallowed the start of a number.
		if len(args) == 1 && size < len(sent) && isDigit(sent[size]) {
			continue
		}
		digits := fmt.Sprintf("%s is in ASCII digits (%s)", notation.Bytes(sent[:size]), notation.Hex(sent[:size]))
		digits = strings.ReplaceAll(digits, "%", "%%") // an argument that is in range may be 25
		words := digits + ", but the display wants binary values. Send %s."
		if len(remedies) > 0 {
			words = "Or, if only " + digits + ", send %s."
		}
		for _, r := range s.insteadOf(size, words, args) {
			if len(remedies) == 0 || r.Edits[0].To != remedies[0].Edits[0].To {
				r.tied = true
				remedies = append(remedies, r)
			}
		}
	}
	return remedies
}

// startsFraction reports whether text starts like ".50", so that the digit before it was
// part of a price.
func startsFraction(text []byte) bool {
	return len(text) > 1 && (text[0] == '.' || text[0] == ',') && isDigit(text[1])
}

// readDigits reads each argument that is out of range as a number of ASCII digits. It
// returns the arguments and how many bytes they took, or nil.
func (s badCommand) readDigits(sent []byte, firstWidth, otherWidth int) (args []byte, size int) {
	for i := range s.args {
		width := otherWidth
		if i == 0 {
			width = firstWidth
		}
		arg := &s.Args[i]
		if size < len(sent) && inRange(arg, sent[size]) {
			args = append(args, sent[size])
			size++
			continue
		}
		if size+width > len(sent) || !wantsBinary(arg) {
			return nil, 0
		}
		value, err := strconv.ParseUint(string(sent[size:size+width]), 10, 8)
		if err != nil {
			return nil, 0
		}
		args = append(args, byte(value))
		size += width
	}
	return args, size
}

// wantsBinary reports whether an argument is a small number, and never its ASCII digit.
func wantsBinary(arg *parser.Arg) bool { return arg.Ranges[0].Low <= 9 && !inRange(arg, '1') }

// digitsRemark names ASCII digits as the cause, where no reading of them is in range.
func (s badCommand) digitsRemark() []remedy {
	arg, bad := s.badArg()
	if isDigit(bad) && wantsBinary(arg) {
		return []remedy{remark("It takes binary values, not ASCII digits.")}
	}
	return nil
}

// swallowedWord names a missing argument as the cause, if a word starts in its place, as
// in US X "Total". Nothing says what its value would have been.
func (s badCommand) swallowedWord(near stretch) []remedy {
	rest := near.from(s.argsAt() + int64(s.badIndex))
	if !detect.StartsWord(rest) {
		return nil
	}
	arg, _ := s.badArg()
	return []remedy{remark("The %s seems to be missing, so it took the first character of the text, %s.",
		arg.Name, notation.Bytes(rest[:1]))}
}
