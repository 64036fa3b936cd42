package port

import (
	"os"
	"path/filepath"
	"strings"
	"syscall"

	"golang.org/x/sys/unix"
)

// What this system calls things.
const (
	inputLength = unix.TIOCINQ
	ptyPrefix   = "/dev/pts/"

	// With EXTPROC set, a master in packet mode hears of each change of termios.
	// It also turns echo off, whatever the client asks for.
	extproc = unix.EXTPROC
)

// speedCodes are the rates that older C libraries know only by a code.
var speedCodes = map[int]uint32{
	300: unix.B300, 600: unix.B600, 1200: unix.B1200, 2400: unix.B2400, 4800: unix.B4800,
	9600: unix.B9600, 19200: unix.B19200, 38400: unix.B38400, 57600: unix.B57600, 115200: unix.B115200,
}

// getTermios uses TCGETS2, which qemu-user lacks, only for a rate that has no
// code of ours.
func getTermios(fd int) (*unix.Termios, error) {
	s, err := unix.IoctlGetTermios(fd, unix.TCGETS)
	if err != nil {
		return nil, err
	}
	for baud, code := range speedCodes {
		if s.Cflag&unix.CBAUD == code {
			s.Ispeed, s.Ospeed = uint32(baud), uint32(baud)
			return s, nil
		}
	}
	if exact, err := unix.IoctlGetTermios(fd, unix.TCGETS2); err == nil {
		return exact, nil
	}
	return s, nil
}

func setTermios(fd int, s *unix.Termios) error {
	if s.Cflag&unix.CBAUD == unix.BOTHER && s.Ospeed != 0 {
		return unix.IoctlSetTermios(fd, unix.TCSETS2, s)
	}
	return unix.IoctlSetTermios(fd, unix.TCSETS, s)
}

// setSpeed puts a baud rate in a termios.
func setSpeed(t *unix.Termios, baud int) {
	code, ok := speedCodes[baud]
	if !ok {
		code = unix.BOTHER
	}
	t.Cflag = t.Cflag&^(unix.CBAUD|unix.CIBAUD) | code
	t.Ispeed, t.Ospeed = uint32(baud), uint32(baud)
}

// clearLocal clears CLOCAL in one step, which cannot undo what a client sets
// at the same moment.
func clearLocal(fd int) error { return unix.IoctlSetPointerInt(fd, unix.TIOCSSOFTCAR, 0) }

// acknowledge sends a socket's delayed ACK, for which Nagle's algorithm may be
// holding the peer's last write, and says if it could. It lasts until we write.
func acknowledge(c syscall.Conn) bool {
	err := withDescriptor(c, func(fd int) error {
		return unix.SetsockoptInt(fd, unix.IPPROTO_TCP, unix.TCP_QUICKACK, 1)
	})
	return err == nil
}

// awaitReset waits for a connection or a device to break, without reading it.
// It returns at once for a device that cannot be polled.
func awaitReset(c syscall.Conn) {
	if raw, err := c.SyscallConn(); err == nil {
		_ = raw.Read(func(uintptr) bool { return pollNow(c, 0) != 0 })
	}
}

func flushInput(fd int) error { return unix.IoctlSetInt(fd, unix.TCFLSH, unix.TCIFLUSH) }

func stopOutput(fd int, stop bool) error {
	if stop {
		return unix.IoctlSetInt(fd, unix.TCXONC, unix.TCOOFF)
	}
	return unix.IoctlSetInt(fd, unix.TCXONC, unix.TCOON)
}

// unacknowledged counts the bytes that a socket's peer has not received.
func unacknowledged(c syscall.Conn) int { return queueLength(c, unix.SIOCOUTQ) }

// serialPorts lists the ports that exist. The library's own list opens every
// /dev/ttyS* and resets its line, which would upset whatever is using them.
func serialPorts() (ports []string) {
	devices, _ := filepath.Glob("/sys/class/tty/*/device")
	for _, device := range devices {
		dir := filepath.Dir(device)
		// Type 0 is a slot with no UART in it.
		if kind, _ := os.ReadFile(dir + "/type"); strings.TrimSpace(string(kind)) == "0" {
			continue
		}
		name := "/dev/" + filepath.Base(dir)
		if _, err := os.Stat(name); err == nil {
			ports = append(ports, name)
		}
	}
	return ports
}
