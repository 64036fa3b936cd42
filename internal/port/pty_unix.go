//go:build unix

package port

import (
	"errors"
	"fmt"
	"os"
	"sync"

	"github.com/creack/pty"
	"golang.org/x/sys/unix"
)

// rawPTY is a raw pty, as both a host and a printer need it.
type rawPTY struct {
	master *os.File
	// Holding the slave open keeps the master from reading EIO between clients
	// that reopen the port for every message.
	slave *os.File
	tasks sync.WaitGroup

	// clients is how many have the pty open, and unwritten says that surely none
	// has ever written. Both are as of takeOpens, whose caller guards them.
	clients   int
	unwritten bool

	// opens is nil where the OS cannot report opens and closes, or has run out
	// of inotify instances.
	opens  *os.File
	link   *link
	closed chan struct{}
}

// uncounted is the number of clients where that cannot be known.
const uncounted = -1

// openRawPTY opens a raw pty with no link. Its master is in packet mode: a read
// gives one byte of TIOCPKT flags, or TIOCPKT_DATA and then data.
func openRawPTY(baud int) (*rawPTY, error) {
	t := &rawPTY{clients: uncounted, closed: make(chan struct{})}
	if err := t.open(baud); err != nil {
		_ = t.Close()
		return nil, fmt.Errorf("cannot open a pty: %w. Close some terminals, or use TCP", bareCause(err))
	}
	return t, nil
}

func (t *rawPTY) open(baud int) error {
	master, slave, err := pty.Open()
	if err != nil {
		return err
	}
	var slaveErr error
	t.master, err = pollable(master)
	t.slave, slaveErr = pollable(slave)
	if err := errors.Join(err, slaveErr); err != nil {
		return err
	}
	err = editTermios(t.slave, func(s *unix.Termios) {
		s.Iflag = 0
		s.Oflag = 0
		s.Lflag = extproc
		s.Cflag = s.Cflag&^(unix.CSIZE|unix.PARENB|unix.CLOCAL) | unix.CS8 | unix.CREAD
		s.Cc[unix.VMIN] = 1
		s.Cc[unix.VTIME] = 0
		setSpeed(s, baud)
	})
	if err != nil {
		return err
	}
	return withDescriptor(t.master, func(fd int) error { return unix.IoctlSetPointerInt(fd, unix.TIOCPKT, 1) })
}

// pollable trades f for a file with deadlines. creack/pty returns blocking ones.
func pollable(f *os.File) (*os.File, error) {
	defer func() { _ = f.Close() }()
	fd, err := unix.FcntlInt(f.Fd(), unix.F_DUPFD_CLOEXEC, 0)
	if err != nil {
		return nil, err
	}
	if err := unix.SetNonblock(fd, true); err != nil {
		_ = unix.Close(fd)
		return nil, err
	}
	return os.NewFile(uintptr(fd), f.Name()), nil
}

// publish links the pty at path, or at the first free default name.
func (t *rawPTY) publish(path string) (err error) {
	if path == "" {
		t.link, err = claimFreeLink(DefaultLink(), t.slave.Name())
	} else {
		t.link, err = claimLink(path, t.slave.Name())
	}
	return err
}

// Name is the link or, if there is none, the slave.
func (t *rawPTY) Name() string {
	if t.link != nil {
		return t.link.path
	}
	return t.slave.Name()
}

// stopEcho stops the pty from echoing what we write, and restores EXTPROC if a
// client cleared it.
func (t *rawPTY) stopEcho() {
	if s, err := termiosOf(t.slave); err == nil && s.Lflag&(unix.ECHO|extproc) != extproc {
		_ = editTermios(t.slave, func(s *unix.Termios) { s.Lflag = s.Lflag&^unix.ECHO | extproc })
	}
}

// release undoes what a client leaves behind that would stop the next one.
func (t *rawPTY) release() {
	_ = withDescriptor(t.slave, func(fd int) error { return unix.IoctlSetInt(fd, unix.TIOCNXCL, 0) })
	t.allowParity()
}

// allowParity gives the next tcsetattr something to change. A pty drops parity,
// and Debian's C library fails a call that had no other effect.
func (t *rawPTY) allowParity() {
	if s, err := termiosOf(t.slave); err == nil && s.Cflag&unix.CLOCAL != 0 {
		_ = withDescriptor(t.slave, clearLocal)
	}
}

// dropInput discards what we wrote and no client has read.
func (t *rawPTY) dropInput() { _ = withDescriptor(t.slave, flushInput) }

// stopOutput makes clients' writes wait, or lets them go on.
func (t *rawPTY) stopOutput(stop bool) {
	_ = withDescriptor(t.slave, func(fd int) error { return stopOutput(fd, stop) })
}

// onOpens calls take whenever takeOpens may have news, until Close. Where it
// never has, a client may die unseen, so unseen is called on a timer instead.
func (t *rawPTY) onOpens(take, unseen func()) {
	t.tasks.Go(func() {
		if t.opens == nil {
			for !closedWithin(retryTime, t.closed) {
				unseen()
			}
		} else if raw, err := t.opens.SyscallConn(); err == nil {
			_ = raw.Read(func(uintptr) bool {
				take()
				return false // go on waiting
			})
		}
	})
}

// Close removes the link, closes the pty and waits for tasks.
func (t *rawPTY) Close() error {
	close(t.closed)
	var err error
	if t.link != nil {
		err = t.link.release()
	}
	for _, f := range []*os.File{t.opens, t.master, t.slave} {
		if f != nil {
			err = errors.Join(err, f.Close())
		}
	}
	t.tasks.Wait()
	return err
}
