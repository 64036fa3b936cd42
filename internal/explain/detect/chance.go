package detect

// This file tells the commands that a host meant from those that a set finds in its bytes by chance.

import (
	"slices"

	"github.com/vfdemu/vfdemu/parser"
	"github.com/vfdemu/vfdemu/screen"
)

const (
	esc = 0x1B
	// us leads commands in some sets, and is a whole command in others, where any text may follow it.
	us = 0x1F
)

// isControl reports whether b is a control byte, other than the NUL that hosts pad with.
func isControl(b byte) bool { return 0 < b && b < ' ' }

// StartsWord reports whether data starts with three ASCII letters, as a word does. A control byte before a word is more
// likely a stray byte than the lead of a command: US "Bread" is not US B and then "read". But no word starts as "BTo"
// does, so US "BTotal" is US B and then "Total".
func StartsWord(data []byte) bool {
	if len(data) < 3 || !isLetter(data[0]) || !isLetter(data[1]) || !isLetter(data[2]) {
		return false
	}
	secondStartsWord := isCapital(data[1]) && !isCapital(data[2])
	return !secondStartsWord
}

func isCapital(b byte) bool { return 'A' <= b && b <= 'Z' }

func isLetter(b byte) bool { return 'a' <= b && b <= 'z' || isCapital(b) }

// splitsWord reports whether a command is more likely a lone control byte and the start of a word. So is US B in
// US "Bread", and so is a command of one byte that takes "Tea" for its three arguments.
func (s *scorer) splitsWord(e *parser.Event) bool {
	c := e.Command
	if c.Body != parser.NoBody || !StartsWord(s.data[e.Start+1:]) {
		return false
	}
	if len(c.Code) == 1 {
		return len(c.Args) >= 3
	}
	return c.Code[0] == us || c.Code[0] == 0
}

// splitsCommand reports whether a command of one byte is more likely the lead of another set's, as US is in
// US $ 01 02. The sign of that is a first argument that is too small to be text.
func (s *scorer) splitsCommand(e *parser.Event) bool {
	data := s.data[e.Start:]
	if len(e.Command.Code) > 1 || len(data) < 3 || data[1] <= ' ' || data[2] > screen.Columns {
		return false
	}
	return slices.ContainsFunc(sets, func(set parser.Set) bool {
		longer, _ := set.Match(data)
		return longer != nil && len(longer.Args) > 0
	})
}

// isUnknownArgument reports whether a command of one byte is more likely the argument of a command that no set has, as
// 04 is in ESC L 04.
func (s *scorer) isUnknownArgument(e *parser.Event) bool {
	lead := int(e.Start) - 2
	if len(e.Command.Code) > 1 || lead < 0 || s.data[lead] != esc {
		return false
	}
	return !slices.ContainsFunc(sets, func(set parser.Set) bool {
		command, _ := set.Match(s.data[lead:])
		return command != nil
	})
}

var sets = parser.Sets()

// swallowsCommands reports whether a string has run on over other commands, as in 05 "Tea" ESC @ "Jam" CR.
func (s *scorer) swallowsCommands(e *parser.Event) bool {
	if e.Command.Body != parser.StringBody {
		return false
	}
	_, end := bounds(e)
	text := s.data[int(e.Start)+len(e.Command.Code) : end-1]
	return slices.ContainsFunc(text, isControl)
}

// mayBeChance reports whether one stray byte in text would make this command, as US does in "9" US ".50", and ESC in
// "Tea" ESC "REF 12".
func (s *scorer) mayBeChance(e *parser.Event) bool {
	c := e.Command
	restIsText := !slices.ContainsFunc(e.Bytes[1:], func(b byte) bool { return b < ' ' })
	if len(c.Code) != 2 || c.Body != parser.NoBody || !restIsText {
		return false
	}
	followsText := s.textEnd > 0 && s.textEnd == int(e.Start)
	return c.Code[0] == us || followsText && len(c.Args) > 0
}
