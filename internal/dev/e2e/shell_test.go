//go:build unix

package e2e

import (
	"os"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"golang.org/x/sys/unix"

	"github.com/vfdemu/vfdemu/internal/dev/testkit"
	"github.com/vfdemu/vfdemu/internal/ui/terminal"
)

// atPrompt starts a shell with job control. run types a command, and waits for texts.
func atPrompt(t *testing.T) (d display, master *os.File, run func(command string, texts ...string) string) {
	d, master = watch(startOnTerminal(t, program(t, "sh", "-c", "exec sh -i 2>&1"), "PS1=ready> ", "ENV="))
	d.prints("ready> ")
	return d, master, func(command string, texts ...string) string {
		t.Helper()
		return d.after(typing(t, master, command+"\n"), texts...)
	}
}

// modes has the shell print the terminal's modes.
func modes(run func(string, ...string) string) string {
	_, text, _ := strings.Cut(run(`echo "modes""=$(stty -g)."`, "modes=", "."), "modes=")
	text, _, _ = strings.Cut(text, ".")
	return text
}

// startJob starts vfdemu from the shell, and has it killed with the test.
func startJob(t *testing.T, run func(string, ...string) string, rest string, texts ...string) (pid int) {
	file := temp(t, "pid")
	t.Cleanup(func() {
		if pid, err := strconv.Atoi(strings.TrimSpace(textOf(file))); err == nil && t.Failed() {
			_ = syscall.Kill(pid, syscall.SIGKILL)
		}
	})
	run(`sh -c 'echo $$ >`+file+`; exec vfdemu "$@"' sh `+rest, texts...)
	pid, err := strconv.Atoi(strings.TrimSpace(textOf(file)))
	testkit.Must(t, err)
	return pid
}

// foreground returns the process group that a terminal's Ctrl-C goes to.
func foreground(t *testing.T, master *os.File) (group int) {
	raw, err := master.SyscallConn()
	testkit.Must(t, err)
	testkit.Must(t, raw.Control(func(fd uintptr) { group, err = unix.IoctlGetInt(int(fd), unix.TIOCGPGRP) }))
	testkit.Must(t, err)
	return group
}

func TestABackgroundJobIsHeadless(t *testing.T) {
	t.Parallel()
	d, master, run := atPrompt(t)
	run("stty tostop", "ready> ")
	pid := startJob(t, run, "&", "running headless", d.port)
	d.after(func() { d.send("Tea") }, "|Tea ")
	run("fg", "fg", "exec vfdemu")
	// The shell names the job before it hands over, and a Ctrl-C in between cancels fg.
	testkit.Eventually(t, "the job to have the terminal", func() bool { return foreground(t, master) == pid })
	testkit.Write(t, master, ctrlC)
	testkit.Eventually(t, "the end", func() bool { return !exists(d.port) })
}

func TestSuspendAndResume(t *testing.T) {
	t.Parallel()
	d, master, run := atPrompt(t)
	receipt, before := temp(t, "receipt"), modes(run)
	pid := startJob(t, run, "--printer "+receipt, "Hello", frameEnd)

	d.after(typing(t, master, "\x1a"), usualScreen, "ready> ")
	testkit.Equal(t, "the modes after Ctrl-Z", modes(run), before)
	run("bg", "ready> ")
	d.send(toPrinter + "paid")
	testkit.Eventually(t, "the receipt", func() bool { return strings.HasSuffix(textOf(receipt), "paid") })
	// One word of "bytes go only to the printer", since blanks are not drawn.
	run("fg", ownScreen, "only")

	for _, signal := range []syscall.Signal{syscall.SIGTSTP, syscall.SIGSTOP} {
		d.after(func() { testkit.Must(t, syscall.Kill(pid, signal)) }, "ready> ")
		run("stty "+before+"; fg", ownScreen, "only")
	}
	d.after(typing(t, master, "q"), usualScreen, "ready> ")
	testkit.Equal(t, "the modes at the end", modes(run), before)
}

func TestCtrlZNeedsAShell(t *testing.T) {
	t.Parallel()
	d, master := watchTerminal(t)
	d.after(typing(t, master, "\x1a"), "shell")
	d.after(typing(t, master, "q"), usualScreen)
}

func TestTheUIStartsInAnyLocale(t *testing.T) {
	t.Parallel()
	for locale, utf8 := range map[string]bool{"de_DE.ISO-8859-1": false, "ja_JP.eucJP": false, "xx.unheard@of": false, "en_GB.utf8": true} {
		d, master := watch(startOnTerminal(t, vfdemu(t, "--graphics", "off"), "LC_ALL="+locale))
		d.prints("q quit")
		d.after(func() { d.send("Caf\x82") }, "Caf")
		d.after(typing(t, master, map[bool]string{true: "éq", false: "\xe9q"}[utf8]), usualScreen)
		got := d.stdout.String()
		testkit.Equal(t, locale+": more than ASCII", strings.ContainsFunc(got, func(r rune) bool { return r > '~' }), utf8)
		testkit.Equal(t, locale+": a middle dot", strings.Contains(got, "q quit · "), utf8)
	}
}

func TestAPasteIsNoKeys(t *testing.T) {
	t.Parallel()
	for _, paste := range []string{"\x1b[200~q\x1b[201~", "\x1b[200~" + strings.Repeat("quit\r", 2000) + "\x1b[201~", "a quick paste with no marks"} {
		d, master := watchTerminal(t, "--graphics", "off")
		d.prints("\x1b[?2004h")
		testkit.Write(t, master, paste)
		// A key that comes right after a paste with no marks may be taken for its tail.
		testkit.Eventually(t, "a key to work", func() bool {
			testkit.Write(t, master, "x")
			time.Sleep(60 * time.Millisecond)
			return strings.Contains(d.stdout.String(), "self-test")
		})
		d.stop()
	}
}

// TestHelperPanics is the program of the next test.
func TestHelperPanics(t *testing.T) {
	if os.Getenv("VFDEMU_TEST_PANIC") == "" {
		t.Skip("it is run by another test")
	}
	_, err := terminal.Open(terminal.Off)
	testkit.Must(t, err)
	go panic("in a port")
	select {}
}

func TestACrashRestoresTheTerminal(t *testing.T) {
	t.Parallel()
	d, _, run := atPrompt(t)
	before := modes(run)
	self, err := os.Executable()
	testkit.Must(t, err)
	run("VFDEMU_TEST_PANIC=1 '"+self+"' -test.run=TestHelperPanics", ownScreen, usualScreen, "panic: in a port\r\n", "created by")
	testkit.Equal(t, "the modes after a panic", modes(run), before)
	testkit.Equal(t, "the number of reports", strings.Count(d.stdout.String(), "in a port"), 1)

	for _, signal := range []syscall.Signal{syscall.SIGABRT, syscall.SIGKILL} {
		pid := startJob(t, run, "", "Hello", frameEnd)
		d.after(func() { testkit.Must(t, syscall.Kill(pid, signal)) }, usualScreen)
		testkit.Equal(t, "the modes after "+signal.String(), modes(run), before)
	}
}
