//go:build unix

package port

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"syscall"

	"go.bug.st/serial"
	"golang.org/x/sys/unix"
)

const errAddressInUse = unix.EADDRINUSE

// errReset says that a peer broke off a connection.
const errReset = unix.ECONNRESET

// readNow reads what is there, or returns errEmpty.
func readNow(s stream, p []byte) (n int, err error) {
	err = withDescriptor(s, func(fd int) error {
		for {
			n, err = unix.Read(fd, p)
			if !errors.Is(err, unix.EINTR) {
				return err
			}
		}
	})
	switch {
	case errors.Is(err, unix.EAGAIN):
		return 0, errEmpty
	case err != nil:
		return 0, err
	case n == 0:
		return 0, io.EOF
	}
	return n, nil
}

// readable says whether a read or an accept would return at once.
func readable(c syscall.Conn) bool { return pollNow(c, unix.POLLIN)&unix.POLLIN != 0 }

// hasBroken says whether a socket, pipe or device can take no more bytes, ever.
func hasBroken(c syscall.Conn) bool { return pollNow(c, unix.POLLOUT)&(unix.POLLERR|unix.POLLHUP) != 0 }

// pollNow returns the events that a poll finds without waiting.
func pollNow(c syscall.Conn, events int16) (got int16) {
	_ = withDescriptor(c, func(fd int) error {
		fds := []unix.PollFd{{Fd: int32(fd), Events: events}}
		for {
			if _, err := unix.Poll(fds, 0); !errors.Is(err, unix.EINTR) {
				got = fds[0].Revents
				return err
			}
		}
	})
	return got
}

// queueLength returns the length of one of the kernel's queues, or 0 if it has none.
func queueLength(c syscall.Conn, request uint) (n int) {
	_ = withDescriptor(c, func(fd int) (err error) {
		n, err = unix.IoctlGetInt(fd, request)
		return err
	})
	return n
}

// ttyFile moves a serial port's data. The library's own descriptor blocks, and
// nothing interrupts a write to it, so that one serves only for settings.
type ttyFile struct {
	*os.File
	port serial.Port
}

// Close implements io.Closer.
func (f ttyFile) Close() error { return errors.Join(f.File.Close(), f.port.Close()) }

// openTTY opens a tty, and changes none of its settings.
func openTTY(name string) (*os.File, error) {
	if info, err := os.Stat(name); err == nil && info.Mode()&fs.ModeCharDevice == 0 {
		return nil, errors.New("it is not a device")
	}
	if err := checkNotStale(name); err != nil {
		return nil, err
	}
	return os.OpenFile(name, os.O_RDWR|unix.O_NOCTTY|unix.O_NONBLOCK, 0)
}

// openDevice opens a serial port and makes it raw.
func openDevice(name string, mode *serial.Mode) (*serialDevice, error) {
	// This comes first because the library makes the port exclusive.
	file, err := openTTY(name)
	if err != nil {
		return nil, err
	}
	port, err := openPrivately(name, mode)
	if err != nil {
		_ = file.Close()
		return nil, err
	}
	return &serialDevice{ReadWriteCloser: ttyFile{file, port}, uart: port}, nil
}

// openPrivately keeps the library's descriptors, which it does not mark
// close-on-exec and does not reveal, from the programs that we start.
func openPrivately(name string, mode *serial.Mode) (serial.Port, error) {
	syscall.ForkLock.Lock()
	defer syscall.ForkLock.Unlock()
	before := inheritable()
	port, err := serial.Open(name, mode)
	for _, fd := range inheritable() {
		if !slices.Contains(before, fd) {
			unix.CloseOnExec(fd)
		}
	}
	return port, err
}

// inheritable lists our descriptors that are not marked close-on-exec.
func inheritable() (fds []int) {
	entries, _ := os.ReadDir("/dev/fd")
	for _, entry := range entries {
		fd, _ := strconv.Atoi(entry.Name())
		if flags, err := unix.FcntlInt(uintptr(fd), unix.F_GETFD, 0); err == nil && flags&unix.FD_CLOEXEC == 0 {
			fds = append(fds, fd)
		}
	}
	return fds
}

// held counts the written bytes that have not left the port.
func (d *serialDevice) held() int {
	if c, ok := d.ReadWriteCloser.(syscall.Conn); ok {
		return queueLength(c, unix.TIOCOUTQ)
	}
	return 0
}

// isPTY says whether a path leads to a pty, or to where one was.
func isPTY(path string) bool { return ptyNameOf(path).isPTY }

// ptyNameOf follows a path's links. It works for a pty that has gone, too.
func ptyNameOf(path string) ptyName {
	const maxLinks = 40 // as in Linux
	lastLink := ""
	for range maxLinks {
		target, err := os.Readlink(path)
		if err != nil {
			break
		}
		lastLink = path
		if !filepath.IsAbs(target) {
			// Not filepath.Join, which would resolve ".." without regard to symlinks.
			folder, _ := filepath.Split(path)
			target = folder + target
		}
		path = target
	}
	folder, base := filepath.Split(path)
	folder, err := filepath.EvalSymlinks(folder + ".")
	if err == nil {
		folder, err = filepath.Abs(folder)
	}
	if err != nil || base == "" || !strings.HasPrefix(filepath.Join(folder, base), ptyPrefix) {
		return ptyName{}
	}
	return ptyName{isPTY: true, link: lastLink, stamp: stampOf(lastLink)}
}
