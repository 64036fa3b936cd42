package port

import (
	"syscall"

	"golang.org/x/sys/unix"
)

// What this system calls things.
const (
	inputLength = 0x4004667f // FIONREAD, which x/sys lacks here
	ptyPrefix   = "/dev/ttys"

	// A client's settings are looked at when it writes, so EXTPROC is not used.
	extproc = 0
)

func getTermios(fd int) (*unix.Termios, error) { return unix.IoctlGetTermios(fd, unix.TIOCGETA) }

func setTermios(fd int, s *unix.Termios) error { return unix.IoctlSetTermios(fd, unix.TIOCSETA, s) }

// setSpeed puts a baud rate in a termios.
func setSpeed(t *unix.Termios, baud int) { t.Ispeed, t.Ospeed = uint64(baud), uint64(baud) }

// clearLocal has nothing to cure: the fault is in Linux's C library.
func clearLocal(int) error { return nil }

// acknowledge fails: macOS cannot be asked for an early ACK.
func acknowledge(syscall.Conn) bool { return false }

// awaitReset does not wait. What a reset loses cannot be counted here, so a peer
// that has finished sending is better taken to have gone.
func awaitReset(syscall.Conn) {}

func flushInput(fd int) error { return unix.IoctlSetPointerInt(fd, unix.TIOCFLUSH, unix.TCIFLUSH) }

func stopOutput(fd int, stop bool) error {
	if stop {
		return unix.IoctlSetInt(fd, unix.TIOCSTOP, 0)
	}
	return unix.IoctlSetInt(fd, unix.TIOCSTART, 0)
}

// unacknowledged counts the bytes that a socket's peer has not received.
func unacknowledged(c syscall.Conn) (n int) {
	_ = withDescriptor(c, func(fd int) (err error) {
		n, err = unix.GetsockoptInt(fd, unix.SOL_SOCKET, unix.SO_NWRITE)
		return err
	})
	return n
}

// watch does nothing: macOS does not tell who opens a device.
func (*rawPTY) watch() {}

// takeOpens has none to give.
func (*rawPTY) takeOpens(func(opened bool)) {}
