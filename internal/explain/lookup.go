package explain

import (
	"fmt"
	"strings"

	"github.com/vfdemu/vfdemu/internal/format/notation"
	"github.com/vfdemu/vfdemu/parser"
)

// Syntax returns the form of a command, with its arguments by name.
func Syntax(c *parser.Command) string {
	words := []string{notation.CodeOf(c)}
	for _, arg := range c.Args {
		words = append(words, arg.Name)
	}
	switch {
	case c.Form != "":
		words = append(words, "<"+c.Form+">")
	case c.Body == parser.StringBody:
		words = append(words, "text")
	case c.Body == parser.GlyphBody:
		words = append(words, "[width columns…]…")
	case c.Body == parser.CountedBody:
		words = append(words, "data")
	}
	if c.End != "" {
		words = append(words, notation.Code(c.End))
	}
	return strings.Join(words, " ")
}

// Takes lists the bytes that an argument takes, as in "00 to 07, 10". With meanings set,
// it adds what each stands for where that is not plain.
func Takes(arg *parser.Arg, meanings bool) string {
	ranges := arg.Ranges
	if !meanings {
		ranges = joinNeighbours(ranges)
	}
	var list []string
	for _, r := range ranges {
		text := notation.Arg(arg, r.Low)
		if r.High > r.Low {
			text += " to " + notation.Arg(arg, r.High)
		}
		if meanings {
			text += meaningOf(r)
		}
		list = append(list, text)
	}
	return strings.Join(list, ", ")
}

// joinNeighbours makes one range of those whose bytes follow on from each other.
func joinNeighbours(ranges []parser.Range) (joined []parser.Range) {
	for _, r := range ranges {
		if last := len(joined) - 1; last >= 0 && r.Low == joined[last].High+1 {
			joined[last].High = r.High
		} else {
			joined = append(joined, r)
		}
	}
	return joined
}

// meaningOf returns what to add after the bytes of a range, such as " pc858" or " = 1 to 40".
func meaningOf(r parser.Range) string {
	isOwnValue := r.Value == int(r.Low)
	isDigits := '0' <= r.Low && r.High <= '9'
	switch {
	case r.Label != "":
		return " " + r.Label
	case isOwnValue:
		return ""
	case r.Low == r.High:
		return fmt.Sprintf(" = %d", r.Value)
	case isDigits:
		return ""
	}
	return fmt.Sprintf(" = %d to %d", r.Value, r.Value+int(r.High-r.Low))
}
