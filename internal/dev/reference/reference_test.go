package reference

import (
	"os"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/vfdemu/vfdemu/parser"
)

func TestPageIsCurrent(t *testing.T) {
	page, err := os.ReadFile("../../../docs/commands.md")
	if err != nil {
		t.Fatal(err)
	}
	if diff := cmp.Diff(strings.ReplaceAll(string(page), "\r\n", "\n"), Commands()); diff != "" {
		t.Errorf("docs/commands.md is stale: run go run ./internal/dev/gendocs (-page +tables):\n%s", diff)
	}
}

func TestQuirksAreCurrent(t *testing.T) {
	data, err := os.ReadFile("../../../docs/units.md")
	if err != nil {
		t.Fatal(err)
	}
	page := strings.ReplaceAll(string(data), "\r\n", "\n")
	if diff := cmp.Diff(page, WithQuirks(page)); diff != "" || !quirkTable.MatchString(page) {
		t.Errorf("docs/units.md is stale: run go run ./internal/dev/gendocs (-page +table):\n%s", diff)
	}
}

// The page lists the system commands once, for all.
func TestSetsAgreeOnTheSystemCommands(t *testing.T) {
	_, want := split(parser.CD5220)
	for _, set := range parser.Sets() {
		if _, got := split(set); len(got) > 0 && table(got) != table(want) {
			t.Errorf("%s has system commands of its own:\n%s", set, table(got))
		}
	}
}
