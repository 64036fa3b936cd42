//go:build unix

package e2e

import (
	"strings"
	"testing"

	"github.com/vfdemu/vfdemu/internal/dev/testkit"
)

// Between them, these examples have backslashes, both quotes and an umlaut.
func TestGroffPrintsTheExamplesOfAManPageAsTheyAreTyped(t *testing.T) {
	t.Parallel()
	need(t, "groff", "groff", "--version")
	for _, topic := range []string{"", "bytes", "render", "exec", "eeprom show"} {
		const toText = " | groff -man -Tutf8 -ww -rLL=120n -P-cbou"
		groff := program(t, "sh", "-c", "vfdemu help --man "+topic+toText).run(0)
		testkit.Equal(t, "groff's warnings for "+topic, groff.stderr.String(), "")

		help := program(t, "sh", "-c", "vfdemu help "+topic).run(0).stdout.String()
		_, examples, found := strings.Cut(help, "\nExamples:\n")
		testkit.Equal(t, "whether there are examples for "+topic, found, true)
		examples, _, _ = strings.Cut(examples, "\n\n")
		for example := range strings.Lines(examples) {
			if !strings.Contains(groff.stdout.String(), example) {
				t.Errorf("the man page lacks\n%s%s", example, groff.stdout.String())
			}
		}
	}
}
