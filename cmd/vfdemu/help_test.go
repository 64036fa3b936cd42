package main

import (
	"os"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// everyCommand returns c and all the commands under it.
func everyCommand(c *cobra.Command) []*cobra.Command {
	c.InitDefaultHelpFlag()
	c.InitDefaultVersionFlag()
	all := []*cobra.Command{c}
	for _, sub := range c.Commands() {
		all = append(all, everyCommand(sub)...)
	}
	return all
}

func TestHelpFitsAndHasEveryFlag(t *testing.T) {
	for _, c := range everyCommand(rootCommand(nil)) {
		text := helpText(c)
		for line := range strings.SplitSeq(text, "\n") {
			if utf8.RuneCountInString(line) > 100 {
				t.Errorf("%s: this line is over 100 columns:\n%s", c.CommandPath(), line)
			}
		}
		c.Flags().VisitAll(func(flag *pflag.Flag) {
			listed := strings.Count(text, "\n  --"+flag.Name+" ") +
				strings.Count(text, "\n  -"+flag.Shorthand+", --"+flag.Name+" ")
			if listed != 1 && !flag.Hidden {
				t.Errorf("%s lists --%s %d times", c.CommandPath(), flag.Name, listed)
			}
		})
		for _, page := range docsOf(c) {
			if _, err := os.Stat("../../" + page); err != nil {
				t.Errorf("%s points to %s, which is not there", c.CommandPath(), page)
			}
		}
	}
}

func TestEveryCommandAndFlagOfTheFirstHelpHasAGroup(t *testing.T) {
	page := helpPageOf(rootCommand(nil))
	for _, list := range slices.Concat(page.commands, page.flags) {
		if list.title == "Commands" || list.title == "Flags" {
			t.Errorf("give these a group in help.go: %v", list.items)
		}
	}
}
