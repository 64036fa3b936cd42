package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/vfdemu/vfdemu/internal/dev/testkit"
	"github.com/vfdemu/vfdemu/internal/run/guard"
)

// A new flag must be a switch, a choice, a row of fileFlags, or take one of these.
var valuesThatAreNoFiles = []string{"ADDR", "DEVICE", "N", "ORIGIN", "PORT", "RATE", "RE", "SWITCHES", "TEXT", "TIME"}

func TestEveryFlagThatNamesAFileIsGuarded(t *testing.T) {
	for _, c := range everyCommand(rootCommand(nil)) {
		c.Flags().VisitAll(func(flag *pflag.Flag) {
			value, _ := pflag.UnquoteUsage(flag)
			_, isChoice := c.GetFlagCompletionFunc(flag.Name)
			_, isGuarded := useOf(c, flag)
			isSwitch := flag.Value.Type() == "bool"
			if !isSwitch && !isChoice && !isGuarded && !slices.Contains(valuesThatAreNoFiles, value) {
				t.Errorf("%s --%s takes a %s: give it a row in fileFlags", c.CommandPath(), flag.Name, value)
			}
		})
	}
}

// claim is one way in which a command line names a file.
type claim struct {
	flag    string // or "" for an argument
	namedBy string
	use     guard.Use
}

func (c claim) onlyReads() bool { return c.use == guard.Read || c.use == guard.ReadEEPROM }

func claimsOf(c *cobra.Command) (claims []claim) {
	c.Flags().VisitAll(func(flag *pflag.Flag) {
		if use, found := useOf(c, flag); found {
			claims = append(claims, claim{"--" + flag.Name, spelling(flag), use})
		}
	})
	if strings.Contains(c.Use, "FILE") && c.Name() != "send" || strings.Contains(c.Use, "PATH") {
		claims = append(claims, claim{namedBy: "the arguments", use: guard.Read})
	}
	return claims
}

func TestNoOutputIsAnotherFileOfItsCommand(t *testing.T) {
	t.Parallel()
	pairs := 0
	for _, c := range everyCommand(rootCommand(nil)) {
		claims := claimsOf(c)
		for i, first := range claims {
			for _, second := range claims[i+1:] {
				if !first.onlyReads() || !second.onlyReads() {
					pairs++
					checkRefused(t, c, pairs, first, second)
				}
			}
		}
	}
	if pairs < 100 {
		t.Errorf("only %d pairs were tried", pairs)
	}
}

// checkRefused has two claims name one file, the second in one of several ways.
func checkRefused(t *testing.T, c *cobra.Command, way int, first, second claim) {
	t.Helper()
	const content = "emulation epson\n" // which will do for a profile too
	folder := t.TempDir()
	victim := filepath.Join(folder, "victim")
	testkit.Must(t, os.WriteFile(victim, []byte(content), 0o666))
	alias := "alias"
	links := []func(string, string) error{os.Link, os.Symlink, nil}
	link := links[way%len(links)]
	if link == nil || second.use == guard.Link || link(victim, filepath.Join(folder, alias)) != nil {
		alias = victim
	} else if _, err := os.Stat(filepath.Join(folder, alias)); err != nil { // Wine only pretends
		alias = victim
	}

	args := append(strings.Fields(c.CommandPath())[1:], first.flag+"=victim")
	if second.flag == "" {
		args = append(args, alias)
	} else {
		args = append(args, second.flag+"="+alias)
		if c.ValidateArgs(nil) != nil {
			args = append(args, "other")
		}
	}
	before, _ := os.ReadDir(folder)
	run := exec.Command("vfdemu", args...)
	run.Dir = folder
	said, _ := run.CombinedOutput()

	after, _ := os.ReadDir(folder)
	left, _ := os.ReadFile(victim)
	namesBoth := strings.Contains(string(said), first.namedBy) && strings.Contains(string(said), second.namedBy)
	if run.ProcessState.ExitCode() != 2 || !namesBoth || string(left) != content || len(after) != len(before) {
		t.Errorf("vfdemu %s: %v, and it left %q among %v:\n%s", args, run.ProcessState, left, after, said)
	}
}
