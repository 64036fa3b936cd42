//go:build unix

package terminal

import (
	"os"
	"os/exec"
	"runtime/debug"
	"strings"
	"syscall"

	"github.com/gdamore/tcell/v2"
	"golang.org/x/sys/unix"
	"golang.org/x/term"
)

// restorer waits for the first line of a crash report, or for our end. It then gives
// the terminal the modes $1 and the bytes $2, and passes the report on.
const restorer = `trap '' INT QUIT TERM TSTP TTOU
IFS= read -r first
stty "$1" </dev/tty
printf '%s%s\n' "$2" "$first" >/dev/tty
exec cat >/dev/tty`

// guardCrash has the terminal put back as it is now, if we end before release is
// called. No code of ours runs after a panic in another package's goroutine, a fatal
// error or SIGKILL, so it takes a second process. Without sh and stty it does nothing.
func guardCrash() (release func()) {
	release = func() {}
	modes, err := exec.Command("sh", "-c", "exec stty -g </dev/tty").Output()
	if err != nil {
		return release
	}
	ours, theirs, err := narrowPipe()
	if err != nil {
		return release
	}
	defer func() { _ = theirs.Close() }()
	watcher := exec.Command("sh", "-c", restorer, "sh", strings.TrimSpace(string(modes)), farewell())
	watcher.Stdin = theirs
	if watcher.Start() != nil {
		_ = ours.Close()
		return release
	}
	_ = debug.SetCrashOutput(ours, debug.CrashOptions{}) // else the watcher still sees our end
	unmute := muteStandardError()
	return func() {
		unmute()
		_ = debug.SetCrashOutput(nil, debug.CrashOptions{})
		_ = watcher.Process.Kill()
		_ = watcher.Wait()
		_ = ours.Close()
	}
}

// narrowPipe holds so little that a crash report keeps us from ending until it is
// read. So the terminal is restored before the shell takes it back.
func narrowPipe() (ours, theirs *os.File, err error) {
	syscall.ForkLock.RLock()
	defer syscall.ForkLock.RUnlock()
	ends, err := unix.Socketpair(unix.AF_UNIX, unix.SOCK_STREAM, 0)
	if err != nil {
		return nil, nil, err
	}
	for _, end := range ends {
		unix.CloseOnExec(end)
		_ = unix.SetsockoptInt(end, unix.SOL_SOCKET, unix.SO_SNDBUF, 64)
		_ = unix.SetsockoptInt(end, unix.SOL_SOCKET, unix.SO_RCVBUF, 64)
	}
	return os.NewFile(uintptr(ends[0]), "crash"), os.NewFile(uintptr(ends[1]), "crash"), nil
}

// muteStandardError keeps the runtime's own copy of a report off the terminal, where
// it would be mixed with the watcher's.
func muteStandardError() (unmute func()) {
	unmute = func() {}
	if !term.IsTerminal(unix.Stderr) {
		return unmute
	}
	null, err := os.OpenFile(os.DevNull, os.O_WRONLY, 0)
	if err != nil {
		return unmute
	}
	defer func() { _ = null.Close() }()
	saved, err := unix.FcntlInt(uintptr(unix.Stderr), unix.F_DUPFD_CLOEXEC, 0)
	if err != nil {
		return unmute
	}
	_ = unix.Dup2(int(null.Fd()), unix.Stderr)
	return func() {
		_ = unix.Dup2(saved, unix.Stderr)
		_ = unix.Close(saved)
	}
}

// farewell returns the bytes that undo what tcell sets.
func farewell() string {
	info, err := tcell.LookupTerminfo(os.Getenv("TERM"))
	if err != nil {
		return ""
	}
	var text strings.Builder
	if info.XTermLike || strings.HasPrefix(info.Name, "xterm") {
		// End any picture and update, and turn off the three extended keyboards.
		text.WriteString("\x1b\\\x1b[?2026l\x1b[?9001l\x1b[<u\x1b[>4;0m")
	}
	const endBracketedPaste = "\x1b[?2004l"
	info.TPuts(&text, info.ShowCursor+info.AttrOff+info.ExitKeypad+info.EnableAutoMargin)
	info.TPuts(&text, info.Clear+info.ExitCA+endBracketedPaste)
	return text.String()
}
