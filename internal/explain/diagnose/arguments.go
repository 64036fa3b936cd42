package diagnose

import (
	"bytes"
	"fmt"
	"slices"

	"github.com/vfdemu/vfdemu/internal/format/notation"
	"github.com/vfdemu/vfdemu/parser"
)

// Guess is what a command's arguments may have been meant to be.
type Guess struct {
	Why      string // the slip, as a sentence
	Args     []byte
	Replaces int // how many bytes, from the first argument on
	// Other is what else they may have meant, if nothing nearby tells, and If when.
	Other []byte
	If    string
}

// Arguments returns the valid arguments that a common slip would turn into args,
// the likeliest first. sent is the stream from the first argument on, and nearby
// is the stream around the command.
func Arguments(c *parser.Command, args, sent, nearby []byte) (guesses []Guess) {
	add := func(why string, fixed []byte, replaces int) {
		if valid(c, fixed) {
			guesses = append(guesses, Guess{Why: why, Args: fixed, Replaces: replaces})
		}
	}
	// Two digits each come first, or their first digits would be read as all.
	for _, width := range [...]int{2, 1} {
		if fixed, n := fromDigits(c, args, sent, width); n > 0 {
			why := fmt.Sprintf("%s is in ASCII digits (%s), but the display wants binary values.", notation.Bytes(sent[:n]), notation.Hex(sent[:n]))
			add(why, fixed, n)
			for _, g := range miscounted(c, fixed, nearby) {
				add(why+" "+g.Why, g.Args, n)
			}
		}
	}
	add(`This command counts from the ASCII digit "0" (30).`, mend(c, args, func(arg *parser.Arg, b byte) byte {
		if b < '0' && arg.Ranges[0].Low >= '0' {
			return b + '0'
		}
		return b
	}), len(args))
	for _, g := range miscounted(c, args, nearby) {
		if g.Replaces = len(args); valid(c, g.Args) {
			guesses = append(guesses, g)
		}
	}
	add("It takes capitals.", mend(c, args, func(_ *parser.Arg, b byte) byte {
		if 'a' <= b && b <= 'z' {
			return b - 'a' + 'A'
		}
		return b
	}), len(args))
	return guesses
}

// miscounted guesses at numbers that are swapped, or counted from 0.
func miscounted(c *parser.Command, args, nearby []byte) []Guess {
	if valid(c, args) {
		return nil
	}
	fromOne := func(arg *parser.Arg) bool {
		return arg.Ranges[0].Value == 1 && arg.Ranges[0].High > arg.Ranges[0].Low && c.Op != parser.Select
	}
	alone := Guess{Why: "The display counts from 1.", Args: mend(c, args, func(arg *parser.Arg, b byte) byte {
		if fromOne(arg) && b+1 == arg.Ranges[0].Low {
			return b + 1
		}
		return b
	})}
	all := Guess{Why: "It looks zero-based, but the display counts from 1.", Args: slices.Clone(alone.Args)}
	for i, b := range args {
		if fromOne(&c.Args[i]) && (c.Op == parser.MoveTo || i > 0) {
			all.Args[i] = b + 1
		}
	}
	if c.Op != parser.MoveTo {
		return []Guess{all, alone}
	}

	column, row := args[0], args[1]
	columnZero, rowZero, rowTwo := habits(c, nearby)
	first, second := all, alone
	switch {
	case columnZero && rowZero:
		first.Why = "It looks zero-based, but the display counts from 1, so add 1 in every move."
	case row == 0:
		first, second = alone, all
		first.Why = "The rows count from 1, so add 1 to the row of every move."
		if column > 1 {
			first.Other, first.If = all.Args, "your columns count from 0 too"
		}
	case rowTwo:
		first, second = alone, all
	default:
		first.Other, first.If = alone.Args, "you meant row 1"
	}
	if first.Other != nil && !valid(c, first.Other) {
		first.Other = nil
	}
	return []Guess{
		{Why: "They look swapped: the order is column, row.", Args: []byte{row, column}}, first, second,
		{Why: "They look swapped and zero-based: the order is column, row, from 1.", Args: []byte{row + 1, column + 1}},
	}
}

// habits reports what the moves nearby ask for.
func habits(move *parser.Command, nearby []byte) (columnZero, rowZero, rowTwo bool) {
	for _, after := range bytes.Split(nearby, []byte(move.Code))[1:] {
		if len(after) > 1 {
			columnZero, rowZero, rowTwo = columnZero || after[0] == 0, rowZero || after[1] == 0, rowTwo || after[1] == 2
		}
	}
	return columnZero, rowZero, rowTwo
}

// fromDigits reads each argument that is out of range as width ASCII digits. It
// returns the arguments and how many bytes they took, or 0 if that does not work.
func fromDigits(c *parser.Command, args, sent []byte, width int) (fixed []byte, n int) {
	for i := range args {
		if n == len(sent) {
			return nil, 0
		}
		arg := &c.Args[i]
		if _, _, ok := arg.Decode(sent[n]); ok {
			fixed, n = append(fixed, sent[n]), n+1
			continue
		}
		if _, _, takesDigits := arg.Decode('1'); takesDigits || arg.Ranges[0].Low > 9 || n+width > len(sent) {
			return nil, 0
		}
		var value byte
		for _, b := range sent[n : n+width] {
			if b < '0' || b > '9' {
				return nil, 0
			}
			value = value*10 + b - '0'
		}
		fixed, n = append(fixed, value), n+width
	}
	return fixed, n
}

// mend returns the arguments with change applied to each that is out of range.
func mend(c *parser.Command, args []byte, change func(*parser.Arg, byte) byte) []byte {
	args = slices.Clone(args)
	for i, b := range args {
		if _, _, ok := c.Args[i].Decode(b); !ok {
			args[i] = change(&c.Args[i], b)
		}
	}
	return args
}

func valid(c *parser.Command, args []byte) bool {
	for i, b := range args {
		if _, _, ok := c.Args[i].Decode(b); !ok {
			return false
		}
	}
	return true
}
