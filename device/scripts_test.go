package device_test

import (
	"fmt"
	"path/filepath"
	"testing"

	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/internal/check/suite"
	"github.com/vfdemu/vfdemu/internal/explain"
	"github.com/vfdemu/vfdemu/parser"
)

const scriptFolder = "../testdata/scripts"

func scripts(t *testing.T) []string {
	t.Helper()
	files, err := suite.Find([]string{scriptFolder})
	if err != nil || len(files) == 0 {
		t.Fatalf("no scripts in %s: %v", scriptFolder, err)
	}
	return files
}

// TestScripts is strict, so that a slip in a script's bytes cannot pass for a
// command that rightly did nothing.
func TestScripts(t *testing.T) {
	for _, file := range scripts(t) {
		name, _ := filepath.Rel(scriptFolder, file)
		t.Run(filepath.ToSlash(name), func(t *testing.T) {
			if result := suite.Run(file, &suite.Options{Strict: true}); !result.Passed() {
				t.Error(result.Detail())
			}
		})
	}
}

func TestEveryCommandHasAScript(t *testing.T) {
	obeyed := map[*parser.Command]bool{}
	options := &suite.Options{Event: func(e *device.Event) {
		asMeant := e.Outcome == device.Obeyed || e.Op == parser.Drop
		if e.Command != nil && e.Fault == parser.NoFault && asMeant {
			obeyed[e.Command] = true
		}
	}}
	suite.RunAll(scripts(t), options, func(*suite.Result) {})

	// A row that several sets share counts once.
	identity := func(c *parser.Command) string { return fmt.Sprint(c.Code, c.Op, c.Value, c.Limit, c.Args, c.End) }
	used := map[string]bool{}
	for c := range obeyed {
		used[identity(c)] = true
	}
	for _, set := range parser.Sets() {
		for _, c := range set.Commands() {
			if !used[identity(&c)] {
				t.Errorf("%s: no script in testdata/scripts sends a valid %s (%s)", set, explain.Syntax(&c), c.Name)
			}
		}
	}
}
