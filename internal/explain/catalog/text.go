package catalog

import (
	"fmt"
	"strings"
)

const (
	lineWidth = 80
	// labelWidth has room for the longest name of an argument.
	labelWidth = 9
)

// String returns the entry as lines for a terminal:
//
//	move cursor
//	  syntax    US $ column row
//	  hex       1F 24 …
//	  column    01 to 14
//	  row       01 to 02
//	  example   send US $ 05 02
func (e *Entry) String() string {
	var out strings.Builder
	out.WriteString(e.Name + "\n")
	writeField(&out, "syntax", e.Syntax)
	writeField(&out, "hex", e.Hex)
	for _, argument := range e.Arguments {
		writeField(&out, argument.Name, wrap(argument.Takes))
	}
	for _, limit := range e.Limits {
		writeField(&out, "note", limit)
	}
	if e.Command.Op.Traits().WritesEEPROM {
		writeField(&out, "note", "writes the EEPROM")
	}
	writeField(&out, "example", e.Example)
	return out.String()
}

// writeField writes the lines of text, with a label before the first.
func writeField(out *strings.Builder, label, text string) {
	for line := range strings.SplitSeq(text, "\n") {
		fmt.Fprintf(out, "  %-*s %s\n", labelWidth, label, line)
		label = ""
	}
}

// wrap breaks a long list into lines, after its commas.
func wrap(list string) string {
	const room = lineWidth - labelWidth - len("   ")
	lines := []string{""}
	for item := range strings.SplitAfterSeq(list, ", ") {
		last := len(lines) - 1
		if lines[last] != "" && len(lines[last])+len(item) > room {
			lines[last] = strings.TrimSpace(lines[last])
			lines = append(lines, item)
		} else {
			lines[last] += item
		}
	}
	return strings.Join(lines, "\n")
}
