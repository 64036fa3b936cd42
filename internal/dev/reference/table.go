package reference

import (
	"fmt"
	"strings"

	"github.com/vfdemu/vfdemu/internal/explain/catalog"
	"github.com/vfdemu/vfdemu/parser"
)

var marks = [...]string{parser.Manual: "M", parser.Other: "O", parser.Assumed: "A"}

func table(entries []catalog.Entry) string {
	var out strings.Builder
	out.WriteString("| Syntax | Hex | Command | Arguments | Limits | Mark |\n|---|---|---|---|---|---|\n")
	for _, e := range entries {
		var arguments []string
		for _, argument := range e.Arguments {
			arguments = append(arguments, code(argument.Name)+": "+argument.Takes)
		}
		fmt.Fprintf(&out, "| %s | %s | %s | %s | %s | %s |\n",
			code(e.Syntax), code(e.Hex), e.Name,
			strings.Join(arguments, "<br>"), strings.Join(e.Limits, "; "), marks[e.Command.Source])
	}
	return out.String()
}

func code(text string) string {
	if text == "" {
		return ""
	}
	return "`" + text + "`"
}
