package explain

import (
	"fmt"
	"strings"

	"github.com/vfdemu/vfdemu/internal/format/compose"
	"github.com/vfdemu/vfdemu/internal/format/notation"
	"github.com/vfdemu/vfdemu/parser"
)

// Choosing returns the command of set that does op with the argument of that
// label, or "".
func Choosing(set parser.Set, op parser.Op, label string) string {
	return compose.Spell(set, compose.Wish{Op: op, Label: label}.In(set.Commands()))
}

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

// Takes lists the bytes that an argument takes. With meanings set, it adds what
// each stands for where that is not plain.
func Takes(arg *parser.Arg, meanings bool) string {
	var list []string
	for i := 0; i < len(arg.Ranges); i++ {
		r := arg.Ranges[i]
		for !meanings && i+1 < len(arg.Ranges) && arg.Ranges[i+1].Low == r.High+1 {
			i++
			r.High = arg.Ranges[i].High
		}
		text := notation.Arg(arg, r.Low)
		if r.High > r.Low {
			text += " to " + notation.Arg(arg, r.High)
		}
		switch {
		case !meanings:
		case r.Label != "":
			text += " " + r.Label
		case r.Low == r.High && r.Value != int(r.Low):
			text += fmt.Sprintf(" = %d", r.Value)
		case r.High > '9' && r.Value != int(r.Low) || r.Low == 0 && r.Value != 0:
			text += fmt.Sprintf(" = %d to %d", r.Value, r.Value+int(r.High-r.Low))
		}
		list = append(list, text)
	}
	return strings.Join(list, ", ")
}
