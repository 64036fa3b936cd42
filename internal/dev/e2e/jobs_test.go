//go:build unix

package e2e

import (
	"io"
	"os"
	"os/exec"
	"os/signal"
	"strings"
	"syscall"
	"testing"

	"github.com/creack/pty"

	"github.com/vfdemu/vfdemu/internal/dev/testkit"
)

const (
	ctrlC = "\x03"
	ctrlZ = "\x1a"
)

func openTerminal(t *testing.T) (master, slave *os.File) {
	master, slave, err := pty.Open()
	testkit.Must(t, err)
	t.Cleanup(func() { _, _ = slave.Close(), master.Close() })
	return master, slave
}

// typedAt is a process whose terminal we type at. What that shows is its stdout.
type typedAt struct {
	*process
	keyboard io.Writer
}

func atTerminal(t *testing.T, p *process) typedAt {
	master, slave := openTerminal(t)
	p.Stdin, p.Stdout, p.Stderr, p.SysProcAttr = slave, slave, slave, &syscall.SysProcAttr{Setsid: true, Setctty: true}
	// If these came to us ignored, as in a background job, it must not inherit that.
	caught := make(chan os.Signal, 1)
	signal.Notify(caught, syscall.SIGINT, syscall.SIGTSTP, syscall.SIGTTIN, syscall.SIGTTOU)
	p.start()
	signal.Stop(caught)
	go func() { _, _ = io.Copy(&p.stdout, master) }() // it ends with the terminal
	return typedAt{p, master}
}

// bashScript runs a script at a terminal, with $1 set.
func bashScript(t *testing.T, script, argument string) typedAt {
	need(t, "bash", "bash", "-c", "")
	return atTerminal(t, program(t, "bash", "-c", script, "bash", argument))
}

// after waits until the terminal shows text, and then types keys.
func (p typedAt) after(text, keys string) typedAt {
	p.t.Helper()
	p.shows(text)
	testkit.Write(p.t, p.keyboard, keys)
	return p
}

// shows is prints, for output that may come after the process has ended.
func (p typedAt) shows(text string) typedAt {
	p.t.Helper()
	testkit.Eventually(p.t, text, func() bool { return strings.Contains(p.stdout.String(), text) })
	return p
}

func (p typedAt) wasInterruptedOnce() {
	p.t.Helper()
	p.signal(syscall.SIGTERM)
	p.shows("terminated").signal(syscall.SIGTERM).exits(143) // though the till itself exits 0
	p.shows("interrupts: 1")
}

func TestCtrlCArrivesOnce(t *testing.T) {
	t.Parallel()
	p := atTerminal(t, till(t, "interrupts", nil)).shows("up")
	// Two signals that came close together would count as one.
	p.signal(syscall.SIGSTOP)
	p.after("up", ctrlC).shows("interrupted").signal(syscall.SIGCONT)
	p.wasInterruptedOnce()
}

func TestAnInterruptForUsAloneIsPassedOn(t *testing.T) {
	t.Parallel()
	for _, flags := range [][]string{nil, {"--timeout", "10m"}} {
		p := atTerminal(t, till(t, "interrupts", flags)).shows("up")
		p.signal(syscall.SIGINT)
		p.shows("interrupted").wasInterruptedOnce()
	}
}

func TestCtrlCEndsALoopAroundUs(t *testing.T) {
	t.Parallel()
	const (
		dies     = `printf Tea > $VFDEMU_PORT; exec tail -f "$0"'`
		cleansUp = `trap "exit 1" INT; printf Tea > $VFDEMU_PORT; echo up; while :; do sleep 0.05; done'`
	)
	for name, arguments := range map[string]string{
		"a program that dies":       `-- sh -c '` + dies,
		"one that cleans up":        `-- sh -c '` + cleansUp,
		"under a timeout":           `--timeout 10m -- sh -c '` + dies,
		"one that has the terminal": `--timeout 10m -- sh -c 'stty -echo; ` + cleansUp,
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			p := bashScript(t, `for i in 1; do vfdemu exec `+arguments+` "$1"; done; exit 0`, fileWith(t, "output", "up\n"))
			p.after("up", ctrlC).shows("|Tea ").exits(-1).leftNothing()
		})
	}
}

func TestUnderTimeoutTheProgramHasTheTerminal(t *testing.T) {
	t.Parallel()
	const asks = `stty -echo; echo "Item?"; read item; printf "$item" > $VFDEMU_PORT`
	for name, before := range map[string]string{"in a script": "", "as a job": "set -m; "} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			p := bashScript(t, before+`vfdemu exec --timeout 10m -- sh -c "$1"; echo "Next?"; read next; echo "got $next"`, asks)
			p.after("Item?", "Tea\n").shows("|Tea ").after("Next?", "it\n").shows("got it").exits(0)
		})
	}
}

func TestUnderTimeoutCtrlZAndFgWork(t *testing.T) {
	t.Parallel()
	p := bashScript(t, `set -m; vfdemu exec --timeout 10m -- sh -c "$1"; echo "Back?"; read back; echo "got $back"; fg`,
		`echo "Item?"; read item; printf "$item" > $VFDEMU_PORT`)
	p.after("Item?", ctrlZ).after("Back?", "it\n").after("got it", "Tea\n").shows("|Tea ").exits(0)
}

func TestUnderTimeoutABackgroundProgramWaitsForFg(t *testing.T) {
	t.Parallel()
	p := bashScript(t, `set -m; vfdemu exec --timeout 10m -- sh -c "$1" & read back; echo "got $back"; fg > /dev/null`,
		`echo up; read item; printf "$item" > $VFDEMU_PORT`)
	p.after("up", "it\n").after("got it", "Tea\n").shows("|Tea ").exits(0)
}

func TestAStoppedProgramStillRunsItsTraps(t *testing.T) {
	t.Parallel()
	p := shell(t, `trap "echo tidy; exit 5" TERM; echo "pid $$."; kill -STOP $$; sleep 600`, "--timeout", "10m").start()
	pid := p.await(&p.stderr, `pid (\d+)\.`)
	need(t, "ps", "ps", "-p", pid)
	testkit.Eventually(t, "the stop", func() bool {
		state, _ := exec.Command("ps", "-o", "stat=", "-p", pid).Output()
		return strings.Contains(string(state), "T")
	})
	p.signal(syscall.SIGTERM).exits(5).says("tidy")
}

func TestAKilledProgramLeavesTheTerminalAsItWas(t *testing.T) {
	t.Parallel()
	bashScript(t, `was=$(stty -g); vfdemu exec --timeout 10m -- sh -c "$1"; [ "$(stty -g)" = "$was" ]`, `stty raw -echo; kill -9 $$`).exits(0)
}
