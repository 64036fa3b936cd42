// Package reference writes the command reference from the parser's tables, so
// that no list of commands is kept by hand.
package reference

import (
	"fmt"
	"slices"
	"strings"

	"github.com/vfdemu/vfdemu/internal/explain/catalog"
	"github.com/vfdemu/vfdemu/parser"
)

const introduction = `# Commands

<!-- Generated from the tables in parser/. To update it: go run ./internal/dev/gendocs -->

This page lists every command that vfdemu reads, by command set. To search one
set from the command line, use ` + "`vfdemu commands`" + `.

The syntax is that of scripts and traces. For example, ` + "`ESC l column row`" + ` is the
bytes 1B 6C and then one byte for each word in small letters. ` + "`01`" + ` is a byte in
hex, and ` + "`\"1\"`" + ` is the ASCII digit, which is the byte 31. Ranges are in hex too, so
the 20 columns are 01 to 14. A number after = is decimal. Cells count from 1 to
40, and row 1 has the first 20. A command with an argument out of range does
nothing.

The last column says how the command is known.

| Mark | Source |
|---|---|
| M | The makers' manuals for the CD5220, CD8220 and BCD-1000 |
| O | Other makers' manuals, a later edition, or real clients |
| A | Assumed |

A mark is for the command as a whole. Some of its argument values, and some of
what it does, may come from another source or be assumed.
[behaviour.md](behaviour.md) lists those.

`

// Commands returns the text of docs/commands.md.
func Commands() string {
	var page strings.Builder
	page.WriteString(introduction)
	page.WriteString("| Set | Other name | Commands | System commands | Total |\n|---|---|--:|--:|--:|\n")
	var system []catalog.Entry
	var tables strings.Builder
	var previous string
	for _, set := range parser.Sets() {
		own, shared := split(set)
		if len(shared) > 0 {
			system = shared
		}
		fmt.Fprintf(&page, "| [`%s`](#%[1]s) | %s | %d | %d | %d |\n",
			set, code(set.Alias()), len(own), len(shared), len(set.Commands()))

		fmt.Fprintf(&tables, "\n## %s\n\n", set)
		rows := table(own)
		if rows == previous {
			fmt.Fprintf(&tables, "The same commands as [`%s`](#%[1]s).\n", set-1)
		} else {
			tables.WriteString(rows)
		}
		previous = rows
	}
	page.WriteString("\nEach spelling of a command counts as one.\n" + tables.String())
	page.WriteString("\n## System commands\n\n")
	page.WriteString("These work while the display is selected, in every set that counts them above.\n\n")
	page.WriteString(table(system))
	return page.String()
}

// split returns a set's own commands, and the system commands that it takes.
func split(set parser.Set) (own, system []catalog.Entry) {
	for _, entry := range catalog.List(set) {
		if !strings.HasPrefix(entry.Hex, "02 05") {
			own = append(own, entry)
			continue
		}
		// docs/behaviour.md says which of ibm's modes has them.
		entry.Limits = slices.DeleteFunc(entry.Limits, func(limit string) bool {
			return limit == entry.Command.Mode+" mode"
		})
		system = append(system, entry)
	}
	return own, system
}
