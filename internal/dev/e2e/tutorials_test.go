//go:build unix

package e2e

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/vfdemu/vfdemu/internal/dev/testkit"
)

// TestTutorials follows the steps that need a running display, which
// TestConsoleBlocks cannot. Each sh block is run, and each text block is a screen
// that the latest display must then show.
func TestTutorials(t *testing.T) {
	t.Parallel()
	for _, page := range []string{"first-screen.md", "your-own-show.md"} {
		t.Run(page, func(t *testing.T) {
			t.Parallel()
			folder := t.TempDir()
			link := filepath.Join(folder, "port")
			var running *process
			screens := 0
			for _, block := range fencedBlocks(textOf(repo + "/docs/tutorials/" + page)) {
				command := strings.ReplaceAll(strings.TrimSpace(block.text), "/tmp/vfdemu", link)
				title := fenceTitle.FindStringSubmatch(block.info)
				switch {
				case title != nil:
					testkit.Must(t, os.WriteFile(filepath.Join(folder, title[1]), []byte(block.text), 0o600))
				case block.info == "text":
					running.prints(block.text)
					screens++
				case block.info != "sh":
				case strings.HasPrefix(command, "vfdemu demo"):
					running = replaceDisplay(t, running, folder, command+" --speed 15")
				case strings.HasPrefix(command, "vfdemu --"):
					running = replaceDisplay(t, running, folder, command)
				default:
					program(t, "sh", "-ec", command).run(0)
				}
			}
			if screens == 0 {
				t.Fatal("the page has no screen to check")
			}
			running.stop()
			if said := running.stderr.String(); strings.Count(said, "\n") > 1 {
				t.Errorf("the display says more than its port:\n%s", said)
			}
		})
	}
}

// replaceDisplay stops old, if there is one, and starts a display by a command line.
func replaceDisplay(t *testing.T, old *process, folder, command string) *process {
	if old != nil {
		old.stop()
	}
	p := program(t, "sh", "-c", "exec "+command)
	p.Dir = folder
	p.start()
	if strings.Contains(command, "--link") {
		ready(p)
	}
	return p
}
