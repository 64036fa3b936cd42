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
	Master *os.File
	// Holding the slave open keeps the master from reading EIO between clients
	// that reopen the port for every message.
	Slave *os.File
	Tasks sync.WaitGroup

	// Clients is how many have the pty open, and Unwritten says that surely none
	// has ever written. Both are as of TakeOpens, whose caller guards them.
	Clients   int
	Unwritten bool

	// opens is nil where the OS cannot report opens and closes, or has run out
	// of inotify instances.
	opens  *os.File
	link   *link
	closed chan struct{}
}

// Uncounted is the number of Clients where that cannot be known.
const Uncounted = -1

// openRawPTY opens a raw pty with no link. Its master is in packet mode: a read
// gives one byte of TIOCPKT flags, or TIOCPKT_DATA and then data.
func openRawPTY(baud int) (*rawPTY, error) {
	t := &rawPTY{Clients: Uncounted, closed: make(chan struct{})}
	if err := t.open(baud); err != nil {
		_ = t.Close()
		return nil, fmt.Errorf("cannot open a pty: %w. Close some terminals, or use TCP", Cause(err))
	}
	return t, nil
}

func (t *rawPTY) open(baud int) error {
	master, slave, err := pty.Open()
	if err != nil {
		return err
	}
	var slaveErr error
	t.Master, err = pollable(master)
	t.Slave, slaveErr = pollable(slave)
	if err := errors.Join(err, slaveErr); err != nil {
		return err
	}
	err = EditTermios(t.Slave, func(s *unix.Termios) {
		s.Iflag, s.Oflag, s.Lflag = 0, 0, Extproc
		s.Cflag = s.Cflag&^(unix.CSIZE|unix.PARENB|unix.CLOCAL) | unix.CS8 | unix.CREAD
		s.Cc[unix.VMIN], s.Cc[unix.VTIME] = 1, 0
		SetSpeed(s, baud)
	})
	return errors.Join(err, Control(t.Master, func(fd int) error { return unix.IoctlSetPointerInt(fd, unix.TIOCPKT, 1) }))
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

// Publish links the pty at path, or at the first free default name.
func (t *rawPTY) Publish(path string) (err error) {
	if path == "" {
		t.link, err = claimFreeLink(DefaultLink(), t.Slave.Name())
	} else {
		t.link, err = claimLink(path, t.Slave.Name())
	}
	return err
}

// Name is the link or, if there is none, the slave.
func (t *rawPTY) Name() string {
	if t.link != nil {
		return t.link.path
	}
	return t.Slave.Name()
}

// StopEcho stops the pty from echoing what we write, and restores EXTPROC if a
// client cleared it.
func (t *rawPTY) StopEcho() {
	if s, err := Termios(t.Slave); err == nil && s.Lflag&(unix.ECHO|Extproc) != Extproc {
		_ = EditTermios(t.Slave, func(s *unix.Termios) { s.Lflag = s.Lflag&^unix.ECHO | Extproc })
	}
}

// Release undoes what a client leaves behind that would stop the next one.
func (t *rawPTY) Release() {
	_ = Control(t.Slave, func(fd int) error { return unix.IoctlSetInt(fd, unix.TIOCNXCL, 0) })
	t.AllowParity()
}

// AllowParity gives the next tcsetattr something to change. A pty drops parity,
// and Debian's C library fails a call that had no other effect.
func (t *rawPTY) AllowParity() {
	if s, err := Termios(t.Slave); err == nil && s.Cflag&unix.CLOCAL != 0 {
		_ = Control(t.Slave, clearLocal)
	}
}

// DropInput discards what we wrote and no client has read.
func (t *rawPTY) DropInput() { _ = Control(t.Slave, flushInput) }

// StopOutput makes clients' writes wait, or lets them go on.
func (t *rawPTY) StopOutput(stop bool) {
	_ = Control(t.Slave, func(fd int) error { return stopOutput(fd, stop) })
}

// OnOpens calls take whenever TakeOpens may have news, until Close. Where it
// never has, a client may die unseen, so unseen is called on a timer instead.
func (t *rawPTY) OnOpens(take, unseen func()) {
	t.Tasks.Go(func() {
		if t.opens == nil {
			for !Within(RetryTime, t.closed) {
				unseen()
			}
		} else if raw, err := t.opens.SyscallConn(); err == nil {
			_ = raw.Read(func(uintptr) bool { take(); return false })
		}
	})
}

// Close removes the link, closes the pty and waits for Tasks.
func (t *rawPTY) Close() error {
	close(t.closed)
	var err error
	if t.link != nil {
		err = t.link.release()
	}
	for _, f := range []*os.File{t.opens, t.Master, t.Slave} {
		if f != nil {
			err = errors.Join(err, f.Close())
		}
	}
	t.Tasks.Wait()
	return err
}
