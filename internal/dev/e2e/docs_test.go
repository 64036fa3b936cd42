//go:build unix

package e2e

import (
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/vfdemu/vfdemu/internal/dev/testkit"
)

// TestTheDocsCommands runs the sh blocks whose outcome is known in a copy of docs/examples.
func TestTheDocsCommands(t *testing.T) {
	t.Parallel()
	var pages string
	for _, page := range []string{"ci", "web", "ports"} {
		pages += textOf(repo + "/docs/" + page + ".md")
	}
	// A part of each block, and of what the page says that it gives.
	outcomes := [][2]string{
		{"curl", `"lines":["Tea `},
		{"--flow drop", `"lost":103`},
	}
	blocks := regexp.MustCompile("(?s)```sh\n(.*?)```").FindAllStringSubmatch(pages, -1)
	for _, block := range blocks {
		commands := block[1]
		i := slices.IndexFunc(outcomes, func(outcome [2]string) bool { return strings.Contains(commands, outcome[0]) })
		if i < 0 {
			continue
		}
		outcome := outcomes[i]
		t.Run(outcome[0], func(t *testing.T) {
			t.Parallel()
			if strings.Contains(commands, "python3") {
				needPyserial(t)
			}
			for _, tool := range []string{"node", "curl"} {
				if strings.Contains(commands, tool) {
					need(t, tool, tool, "--version")
				}
			}
			p := program(t, "sh", "-ec", strings.ReplaceAll(commands, "python3", python))
			p.Dir, p.Env = t.TempDir(), append(p.Env, "no_proxy=127.0.0.1")
			testkit.Must(t, os.CopyFS(p.Dir, os.DirFS(repo+"/docs/examples")))
			p.run(0)
			contains(t, p.stdout.String()+p.stderr.String(), outcome[1])
		})
	}
}
