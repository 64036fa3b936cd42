//go:build unix

package e2e

import (
	"os/exec"
	"testing"
)

// TestInChromium runs the tests of testdata/browser, which start their own displays.
func TestInChromium(t *testing.T) {
	t.Parallel()
	if _, err := exec.LookPath("chromium"); err != nil {
		absent(t, "chromium is not installed")
	}
	need(t, "playwright-core", "node", "-e", `require.resolve("playwright-core")`)
	for _, file := range []string{"page", "tools", "serial"} {
		t.Run(file, func(t *testing.T) {
			p := program(t, "node", "--test-reporter=spec", "testdata/browser/"+file+".test.js").start()
			<-p.ended // each test in it has a time limit
			if !p.ProcessState.Success() {
				t.Fatal(p.stdout.String())
			}
			contains(t, p.stdout.String(), "fail 0")
		})
	}
}
