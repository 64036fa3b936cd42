package main

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/vfdemu/vfdemu/internal/explain/catalog"
	"github.com/vfdemu/vfdemu/parser"
)

func commandsCommand() *cobra.Command {
	var chosen choices
	c := &cobra.Command{
		Use:   "commands [WORD]",
		Short: "Look up the display's commands",
		Long: `List the commands of a command set, each with its bytes in hex, its arguments and
an example line. WORD keeps those that it describes, or whose bytes start with it.`,
		Example: `  vfdemu commands brightness
  vfdemu commands --emulation epson 'US $'`,
		RunE: func(_ *cobra.Command, args []string) error {
			display, err := chosen.display()
			if err != nil {
				return err
			}
			set := display.Snapshot().Emulation
			query := strings.Join(args, " ")
			entries := catalog.Matching(set, query)
			if len(entries) == 0 {
				return noSuchCommand(set, query)
			}
			texts := make([]string, len(entries))
			for i := range entries {
				texts[i] = entries[i].String()
			}
			_, err = fmt.Print(strings.Join(texts, "\n"))
			return err
		},
	}
	chosen.add(c, "model", "emulation", "dip")
	return c
}

// noSuchCommand says that nothing in set matches query, and which sets have a match.
func noSuchCommand(set parser.Set, query string) error {
	var others []string
	for _, other := range parser.Sets() {
		if len(catalog.Matching(other, query)) > 0 {
			others = append(others, other.String())
		}
	}
	fix := "try another word, or none for the whole list"
	if len(others) > 0 {
		fix = "add --emulation with a set that has one (" + strings.Join(others, ", ") + ")"
	}
	return fmt.Errorf("no command of the %s set matches %q: %s", set, query, fix)
}
