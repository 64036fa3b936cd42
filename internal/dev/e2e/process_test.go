//go:build unix

package e2e

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"

	"github.com/vfdemu/vfdemu/internal/dev/testkit"
)

// patience is long enough for a loaded machine. Only a failure waits for it.
const patience = time.Minute

func contains(t testing.TB, got, want string) {
	t.Helper()
	if !strings.Contains(got, want) {
		t.Fatalf("%q is missing from\n%s", want, got)
	}
}

func temp(t testing.TB, name string) string { return filepath.Join(t.TempDir(), name) }

func fileWith(t testing.TB, name, text string) string {
	t.Helper()
	path := temp(t, name)
	testkit.Must(t, os.WriteFile(path, []byte(text), 0o600))
	return path
}

// textOf is empty for a file that is missing.
func textOf(path string) string {
	data, _ := os.ReadFile(path)
	return string(data)
}

func exists(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}

// output is what has been written so far.
type output struct {
	mu   sync.Mutex
	data bytes.Buffer
}

func (o *output) Write(p []byte) (int, error) {
	o.mu.Lock()
	defer o.mu.Unlock()
	return o.data.Write(p)
}

func (o *output) String() string {
	o.mu.Lock()
	defer o.mu.Unlock()
	return o.data.String()
}

// process is a program that ends with its test, at the latest.
type process struct {
	*exec.Cmd
	t              testing.TB
	stdout, stderr output
	tmp            string // its TMPDIR
	ended          chan struct{}
}

// program prepares a program that finds vfdemu on its PATH.
func program(t testing.TB, name string, args ...string) *process {
	p := &process{Cmd: exec.Command(name, args...), t: t, tmp: t.TempDir(), ended: make(chan struct{})}
	p.Stdout, p.Stderr, p.WaitDelay = &p.stdout, &p.stderr, patience
	p.Env = append(os.Environ(), "TMPDIR="+p.tmp, "GORACE=atexit_sleep_ms=0 halt_on_error=1",
		"PATH="+filepath.Dir(binary(t))+":"+os.Getenv("PATH"))
	return p
}

func vfdemu(t testing.TB, args ...string) *process { return program(t, binary(t), args...) }

func (p *process) start() *process {
	p.t.Helper()
	testkit.Must(p.t, p.Start())
	go func() {
		_ = p.Wait() // ProcessState has the outcome
		close(p.ended)
	}()
	p.t.Cleanup(func() {
		_ = p.Process.Kill()
		if <-p.ended; p.t.Failed() {
			said := p.stderr.String()
			if crash := strings.Index(said, "\npanic: "); crash >= 0 {
				said = said[crash:]
			}
			p.t.Logf("%.200q wrote\n%.2000s\nand on standard error\n%.4000s", p.Args[1:], &p.stdout, said)
		}
	})
	return p
}

// exits waits for the program's end. A signal that killed it is status -1.
func (p *process) exits(status int) *process {
	p.t.Helper()
	select {
	case <-p.ended:
	case <-time.After(patience):
		p.t.Fatal("the program did not end")
	}
	testkit.Equal(p.t, "the exit status", p.ProcessState.ExitCode(), status)
	return p
}

func (p *process) run(status int) *process {
	p.t.Helper()
	return p.start().exits(status)
}

func (p *process) signal(s syscall.Signal) *process {
	p.t.Helper()
	testkit.Must(p.t, p.Process.Signal(s))
	return p
}

func (p *process) stop() *process {
	p.t.Helper()
	return p.signal(syscall.SIGTERM).exits(0)
}

// await returns the last group of the first match of pattern in o.
func (p *process) await(o *output, pattern string) string {
	p.t.Helper()
	var match []string
	re := regexp.MustCompile(pattern)
	testkit.Eventually(p.t, pattern, func() bool {
		p.t.Helper()
		select {
		case <-p.ended:
			if match = re.FindStringSubmatch(o.String()); match == nil {
				p.t.Fatalf("the program ended without writing %s", pattern)
			}
		default:
			match = re.FindStringSubmatch(o.String())
		}
		return match != nil
	})
	return match[len(match)-1]
}

func (p *process) prints(text string) *process {
	p.t.Helper()
	p.await(&p.stdout, regexp.QuoteMeta(text))
	return p
}

func (p *process) says(text string) *process {
	p.t.Helper()
	p.await(&p.stderr, regexp.QuoteMeta(text))
	return p
}

// leftNothing checks that no default link or lock file outlived the program.
func (p *process) leftNothing() {
	p.t.Helper()
	if left, err := os.ReadDir(p.tmp); err != nil || len(left) > 0 {
		p.t.Fatalf("%v is left, with error %v", left, err)
	}
}
