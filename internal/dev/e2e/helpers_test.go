//go:build unix

package e2e

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/vfdemu/vfdemu/internal/dev/testkit"
)

// The helpers in docs/examples are used as a user would, with their tests in parallel.
func TestTheTestHelpers(t *testing.T) {
	t.Parallel()
	for _, helper := range []struct {
		name, tests, folder string
		probe, command      []string
		allPass, twoFail    string
	}{
		{
			"pytest", "test_till.py", "test_till",
			[]string{python, "-c", "import pytest, xdist, serial"}, []string{python, "-m", "pytest", "-q", "-n", "2"},
			"\n3 passed in", "\n2 failed, 1 passed in", // and no error, as of a teardown
		},
		{
			"node", "till.test.js", "till-test",
			[]string{"node", "--version"}, []string{"node", "--test", "--test-reporter", "tap", "till.test.js"},
			"# pass 3\n# fail 0\n", "# pass 1\n# fail 2\n",
		},
	} {
		t.Run(helper.name, func(t *testing.T) {
			t.Parallel()
			need(t, helper.name, helper.probe[0], helper.probe[1:]...)
			folder := t.TempDir()
			testkit.Must(t, os.CopyFS(folder, os.DirFS(repo+"/docs/examples")))
			run := func(update string, status int) *process {
				t.Helper()
				p := program(t, helper.command[0], helper.command[1:]...)
				p.Dir = folder
				p.Env = append(p.Env, "VFDEMU_UPDATE="+update, "PYTHONDONTWRITEBYTECODE=1")
				return p.run(status)
			}
			recorded := func() (all string) {
				files, _ := filepath.Glob(filepath.Join(folder, "recordings", helper.folder, "*.vfd"))
				for _, file := range files {
					all += textOf(file)
				}
				return all
			}
			run("", 0).prints(helper.allPass)

			// Tea now costs more. One test asserts the old price, and one has only its recording.
			tests := filepath.Join(folder, helper.tests)
			changed := strings.NewReplacer("cents / 100", "(cents + 50 * (cents < 300)) / 100").Replace(textOf(tests))
			testkit.Must(t, os.WriteFile(tests, []byte(changed), 0o600))
			run("", 1).prints(helper.twoFail).prints("|Tea             2.70|")

			// Only a test that passes records.
			run("1", 1)
			testkit.Equal(t, "the new totals", strings.Count(recorded(), "|Total           2.70|"), 1)
			testkit.Equal(t, "the old totals", strings.Count(recorded(), "|Total           2.20|"), 1)
		})
	}
}
