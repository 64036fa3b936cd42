//go:build unix

package port

import (
	"cmp"
	"context"
	"errors"
	"io"
	"sync"
	"time"

	"golang.org/x/sys/unix"
)

const (
	// setUpTime is how long an emulator may take to set up a port that it has opened.
	setUpTime = time.Second
	// stayTime is how long one that reads is taken to stay, where closes are not seen.
	stayTime = 2 * settleTime
)

// ptySink feeds a printer emulator. Serial libraries discard what they find in a
// port that they open, so nothing counts as written until one is known to read.
type ptySink struct {
	term *rawPTY
	gone chan struct{}

	mu      sync.Mutex
	changed time.Time // when an emulator last came or went
	taken   time.Time // when the last write began that one is known to have read
	flushed bool      // an emulator has flushed its input since takeFlush
}

func openPTYPrinter(link string, line Line) (Printer, error) {
	return openWatchedPTY(link, line, (*rawPTY).watch)
}

func openWatchedPTY(link string, line Line, watch func(*rawPTY)) (Printer, error) {
	t, err := openRawPTY(line.OrDefault().Baud)
	if err != nil {
		return nil, err
	}
	watch(t)
	if err := t.publish(link); err != nil {
		_ = t.Close()
		return nil, err
	}
	s := &ptySink{term: t, gone: make(chan struct{})}
	t.onOpens(func() { s.attended() }, t.release)
	port := printerPort{
		name: link,
		fix:  "Start a printer emulator that reads it",
		// The pty is our own, and does not fail when an emulator leaves.
		open: func(context.Context) (sink, error) { return nil, errPTYGone },
	}
	return startSpool(port, s, nil), nil
}

// attended says whether an emulator has been seen to read, or has had the port
// open for a while.
func (s *ptySink) attended() bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.term.takeOpens(func(opened bool) {
		s.changed = time.Now()
		if !opened {
			s.term.release()
		}
	})
	hasRead := s.taken.After(s.changed)
	if s.term.clients == uncounted {
		return hasRead && time.Since(s.taken) < stayTime
	}
	return s.term.clients > 0 && (hasRead || time.Since(s.changed) > setUpTime)
}

// Read implements io.Reader. It gives the status bytes, and notes a flush.
func (s *ptySink) Read(p []byte) (n int, err error) {
	raw, err := s.term.master.SyscallConn()
	if err != nil {
		return 0, err
	}
	err = raw.Read(func(fd uintptr) bool {
		s.mu.Lock()
		defer s.mu.Unlock()
		var readErr error
		n, readErr = unix.Read(int(fd), p)
		if n > 0 && p[0]&unix.TIOCPKT_FLUSHREAD != 0 {
			s.flushed = true
		}
		return !errors.Is(readErr, unix.EAGAIN)
	})
	if err != nil || n <= 0 {
		return 0, cmp.Or(err, io.EOF)
	}
	return copy(p, p[1:n]), nil
}

// Write implements io.Writer.
func (s *ptySink) Write(p []byte) (n int, err error) {
	s.term.stopEcho()
	began := time.Now() // by the end, another emulator may have come
	if s.attended() {
		n, err = s.term.master.Write(p)
	} else {
		n, err = s.offer(p[:1])
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	if n > 0 && s.held() == 0 {
		s.taken = began
	}
	return n, err
}

// offer writes one byte, and waits to see whether it is read or discarded. Not
// every system tells when a pty is opened, but all tell when it is flushed.
func (s *ptySink) offer(first []byte) (int, error) {
	s.takeFlush()
	if _, err := s.term.master.Write(first); err != nil {
		return 0, err
	}
	for wait := time.Millisecond; s.held() > 0 && !s.attended() && !closedWithin(wait, s.gone); {
		wait = min(2*wait, settleTime)
	}
	// held comes first: a flush is told by the time that it has emptied the pty.
	if s.held() == 0 && s.takeFlush() {
		return 0, nil
	}
	return 1, nil
}

// takeFlush says whether the emulator has flushed its input since the last call.
func (s *ptySink) takeFlush() bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	var flags [1]byte // a read of one byte takes no data
	_, _ = readNow(s.term.master, flags[:])
	flushed := s.flushed || flags[0]&unix.TIOCPKT_FLUSHREAD != 0
	s.flushed = false
	return flushed
}

// held is all that is still in the pty, or at least its first 4 KB.
func (s *ptySink) held() int {
	// Polling makes the kernel move what it has buffered to where it is counted.
	readable(s.term.slave)
	return queueLength(s.term.slave, inputLength)
}

// mayHaveLost is false, since abandon counts all that was not read.
func (*ptySink) mayHaveLost() bool { return false }

func (s *ptySink) abandon() (unread int) {
	stopWrites(s.term.master)
	close(s.gone)
	buf := make([]byte, 4096)
	for {
		n, err := readNow(s.term.slave, buf)
		if err != nil {
			break
		}
		unread += n
	}
	_ = s.term.Close()
	return unread
}
