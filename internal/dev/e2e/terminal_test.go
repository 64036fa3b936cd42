//go:build unix

package e2e

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/creack/pty"
	"golang.org/x/sys/unix"

	"github.com/vfdemu/vfdemu/internal/dev/testkit"
)

// onTerminal starts the UI on a terminal of 200×50, and returns that terminal's
// master. Its standard error stays apart.
func onTerminal(t testing.TB, args ...string) (display, *os.File) {
	return startOnTerminal(t, vfdemu(t, args...))
}

// startOnTerminal is onTerminal for any program, with more in its environment.
func startOnTerminal(t testing.TB, p *process, env ...string) (display, *os.File) {
	blocking, slave, err := pty.Open()
	testkit.Must(t, err)
	defer func() { _, _ = blocking.Close(), slave.Close() }()
	testkit.Must(t, pty.Setsize(slave, &pty.Winsize{Cols: 200, Rows: 50}))
	// Closing a blocking file would wait for its reader.
	fd, err := unix.FcntlInt(blocking.Fd(), unix.F_DUPFD_CLOEXEC, 0)
	testkit.Must(t, err)
	testkit.Must(t, unix.SetNonblock(fd, true))
	master := os.NewFile(uintptr(fd), "terminal")

	p.Stdin, p.Stdout, p.SysProcAttr = slave, slave, &syscall.SysProcAttr{Setsid: true, Setctty: true}
	p.Env = append(p.Env, "TERM=xterm-256color", "COLORTERM=truecolor", "LC_ALL=C.UTF-8", "NO_COLOR=", "TMUX=", "STY=", "ZELLIJ=")
	p.Env = append(p.Env, env...)
	p.start()
	t.Cleanup(func() { _ = master.Close() })
	return display{p, filepath.Join(p.tmp, "vfdemu")}, master
}

// watchTerminal is onTerminal once the UI has drawn, with its output in stdout.
func watchTerminal(t testing.TB, args ...string) (display, *os.File) {
	d, master := watch(onTerminal(t, args...))
	d.prints(frameEnd)
	return d, master
}

func watch(d display, master *os.File) (display, *os.File) {
	go func() { _, _ = io.Copy(&d.stdout, master) }() // it ends with the terminal
	return d, master
}

// after does something, and waits until the terminal has got each text in turn. It
// returns all that the terminal got meanwhile.
func (d display) after(do func(), texts ...string) (got string) {
	d.t.Helper()
	from := len(d.stdout.String())
	do()
	testkit.Eventually(d.t, fmt.Sprintf("%q", texts), func() bool {
		got = d.stdout.String()[from:]
		rest, found := got, true
		for i := 0; found && i < len(texts); i++ {
			_, rest, found = strings.Cut(rest, texts[i])
		}
		return found
	})
	return got
}

func typing(t testing.TB, master *os.File, text string) func() {
	return func() { testkit.Write(t, master, text) }
}

const (
	ownScreen, usualScreen = "\x1b[?1049h", "\x1b[?1049l"
	clearScreen            = "\x1b[2J"
)

// frameEnd closes the synchronized update that each redraw is.
const frameEnd = "\x1b[?2026l"

func TestQuittingRestoresTheTerminal(t *testing.T) {
	t.Parallel()
	d, master := watchTerminal(t, "--printer-busy")
	d.send(toPrinter + "12345")
	testkit.Write(t, master, "q")
	d.exits(0).says("lost 8 bytes").leftNothing()
	testkit.Eventually(t, "the usual screen", func() bool { return strings.Contains(d.stdout.String(), usualScreen) })
}

func TestAClosedTerminalEndsTheUI(t *testing.T) {
	t.Parallel()
	for range 5 {
		d, master := watchTerminal(t)
		d.send("\x1bQDStill moving\r")
		testkit.Must(t, master.Close())
		d.exits(2).says("the terminal was closed").leftNothing()
	}
}

func TestAStoppedTerminalHoldsNothingUp(t *testing.T) {
	t.Parallel()
	receipt := temp(t, "receipt")
	d, master := watchTerminal(t, "--printer", receipt)
	// Ctrl-S, on a terminal that heeds it.
	stty := program(t, "stty", "ixon")
	stty.Stdin = connect(t, d.Stdin.(*os.File).Name()).(*os.File)
	stty.run(0)
	testkit.Write(t, master, "\x13")

	want := job(1 << 20)
	d.send(want)
	testkit.Eventually(t, "the receipt", func() bool { return textOf(receipt) == want })
	d.signal(syscall.SIGTERM).exits(2).says("takes no output").leftNothing()
}

func TestALineTypedAtTheTerminalIsRecorded(t *testing.T) {
	t.Parallel()
	recording := temp(t, "typed.vfd")
	d, master := watchTerminal(t, "--graphics", "off", "--record", recording)
	// It comes in one piece, as from tmux send-keys, and must not be taken for a paste.
	d.after(typing(t, master, ":show \"Käse|3,50 €\"\r"), "(typed)")
	d.after(typing(t, master, ctrlC), "quit")
	testkit.Write(t, master, "q")
	d.exits(0)
	contains(t, textOf(recording), "# Typed at the console.")
	contains(t, textOf(recording), "|Käse          3,50 €|")
	vfdemu(t, "test", recording).run(0)
}
