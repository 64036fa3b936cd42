//go:build unix

package e2e

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/vfdemu/vfdemu/internal/dev/testkit"
)

// TestConsoleBlocks runs each console block that shows output, in README.md and docs/.
//
//   - A command follows "$ ". It goes on after a line that ends in \ or |, and
//     through a here-document. The lines up to the next command are what it prints,
//     on standard output and error together. To show its status, add "$ echo $?".
//   - "..." stands for any text in a line, and alone on a line for any number of lines.
//   - A page's blocks run in order in one folder, which starts as a copy of
//     docs/examples. Each block has a shell of its own.
//   - A block of any language that opens as ```vfd title="sale.vfd" is saved under that name.
//   - A block that opens as ```console not-run is left out, for it needs hardware or a person.
func TestConsoleBlocks(t *testing.T) {
	t.Parallel()
	for _, page := range markdownPages(t) {
		blocks := fencedBlocks(textOf(filepath.Join(repo, page)))
		if !slices.ContainsFunc(blocks, fencedBlock.showsOutput) {
			continue
		}
		t.Run(page, func(t *testing.T) {
			t.Parallel()
			folder := t.TempDir()
			examples := os.DirFS(repo + "/docs/examples")
			testkit.Must(t, os.CopyFS(folder, examples))
			testkit.Must(t, os.CopyFS(folder+"/docs/examples", examples)) // for a page that starts at the top
			for _, block := range blocks {
				if title := fenceTitle.FindStringSubmatch(block.info); title != nil {
					testkit.Must(t, os.WriteFile(filepath.Join(folder, title[1]), []byte(block.text), 0o700))
				}
				if block.showsOutput() {
					t.Run(fmt.Sprint("line", block.line), func(t *testing.T) { runConsoleBlock(t, folder, block) })
				}
			}
		})
	}
}

func markdownPages(t *testing.T) []string {
	pages := []string{"README.md"}
	testkit.Must(t, fs.WalkDir(os.DirFS(repo), "docs", func(path string, _ fs.DirEntry, err error) error {
		if strings.HasSuffix(path, ".md") {
			pages = append(pages, path)
		}
		return err
	}))
	return pages
}

type fencedBlock struct {
	line int
	info string // what follows the opening fence
	text string
}

var (
	fence      = regexp.MustCompile("(?ms)^( *)```([^\n]*)\n(.*?)^ *```$")
	fenceTitle = regexp.MustCompile(`title="([^"]+)"`)
	// cat > show.vfd <<'END'
	hereDocument = regexp.MustCompile(`<<\s*'?(\w+)`)
)

func fencedBlocks(page string) (blocks []fencedBlock) {
	page = strings.ReplaceAll(page, "\r\n", "\n")
	for _, at := range fence.FindAllStringSubmatchIndex(page, -1) {
		block := fencedBlock{line: strings.Count(page[:at[0]], "\n") + 1, info: page[at[4]:at[5]]}
		indent := page[at[2]:at[3]] // of a block in a list
		for line := range strings.Lines(page[at[6]:at[7]]) {
			block.text += strings.TrimPrefix(line, indent)
		}
		blocks = append(blocks, block)
	}
	return blocks
}

// exchange is a command of a console block, and the output that is shown for it.
type exchange struct{ command, output string }

func (b fencedBlock) exchanges() (all []exchange) {
	continues := false
	documentEnd := ""
	for line := range strings.Lines(b.text) {
		command, isCommand := strings.CutPrefix(line, "$ ")
		if len(all) == 0 || isCommand && documentEnd == "" {
			all = append(all, exchange{})
		}
		last := &all[len(all)-1]
		switch {
		case documentEnd != "":
			last.command += line
			if line == documentEnd {
				documentEnd = ""
			}
		case isCommand || continues:
			last.command += command
			continues = strings.HasSuffix(line, "\\\n") || strings.HasSuffix(line, "|\n")
			if word := hereDocument.FindStringSubmatch(line); word != nil {
				documentEnd = word[1] + "\n"
			}
		default:
			last.output += line
		}
	}
	return all
}

func (b fencedBlock) showsOutput() bool {
	return b.info == "console" && slices.ContainsFunc(b.exchanges(), func(e exchange) bool { return e.output != "" })
}

// outsideTools finds the programs that a fresh machine may lack.
var outsideTools = regexp.MustCompile(`(?m)(?:^|[\s'|;(])(node|curl|strace|xxd|hexdump|socat|jq|gcc|php)\s`)

func runConsoleBlock(t *testing.T, folder string, block fencedBlock) {
	const separator = "\x1E"
	exchanges := block.exchanges()
	script := "exec 2>&1\n"
	for _, e := range exchanges {
		// The separator must leave $? as the command did.
		script += e.command + "(status=$?; printf '" + separator + "'; exit $status)\n"
	}
	for _, tool := range outsideTools.FindAllStringSubmatch(script, -1) {
		need(t, tool[1], "sh", "-c", "command -v "+tool[1])
	}
	if strings.Contains(script, "python3") {
		needPyserial(t)
	}
	if strings.Contains(script, "-m pytest") {
		need(t, "pytest", python, "-c", "import pytest")
	}
	need(t, "bash", "bash", "-c", ":")
	p := program(t, "bash", "-c", strings.ReplaceAll(script, "python3", python)+"exit 0")
	p.Dir = folder
	p.Env = append(p.Env, "no_proxy=127.0.0.1", "LC_ALL=C.UTF-8")
	outputs := strings.Split(p.run(0).stdout.String(), separator)
	testkit.Equal(t, "the number of commands that ran", len(outputs)-1, len(exchanges))
	for i, e := range exchanges {
		if !looksAsShown(outputs[i], e.output) {
			t.Errorf("$ %sprints\n%s\nbut the page shows\n%s", e.command, outputs[i], e.output)
		}
	}
}

// looksAsShown reports whether output is what a page shows, but for the blanks that
// end a line and what "..." stands for.
func looksAsShown(output, shown string) bool {
	var pattern, got string
	for line := range strings.Lines(shown) {
		if strings.TrimSpace(line) == "..." {
			pattern += `(?:.*\n)*`
			continue
		}
		pattern += strings.ReplaceAll(regexp.QuoteMeta(strings.TrimRight(line, " \n")), `\.\.\.`, `.*`) + `\n`
	}
	for line := range strings.Lines(output) {
		got += strings.TrimRight(line, " \r\n") + "\n"
	}
	return regexp.MustCompile(`^` + pattern + `$`).MatchString(got)
}

func TestAFalseConsoleBlockIsNoticed(t *testing.T) {
	t.Parallel()
	const output = "one\ntwo 2.20\nthree\n"
	for shown, want := range map[string]bool{
		output: true, "one\n...\n": true, "one\ntwo ...\nthree\n": true, "...\nthree\n": true,
		"": false, "one\n": false, "one\ntwo 2,20\nthree\n": false, "one ...\nthree\n": false, output + "four\n": false,
	} {
		testkit.Equal(t, fmt.Sprintf("whether %q holds", shown), looksAsShown(output, shown), want)
	}
}
