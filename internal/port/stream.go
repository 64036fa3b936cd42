package port

import (
	"errors"
	"io"
	"net"
	"os"
	"syscall"
	"time"
)

const (
	// readSize is the most to read at once for put.
	readSize = readAhead / 2

	// inFlight is how long a connection must be silent before we believe that
	// the sender's kernel holds nothing more.
	inFlight = 50 * time.Millisecond
	// ackDelay is more than a system may keep back an ACK.
	ackDelay = 250 * time.Millisecond
	// burst is the most that TCP is sure to send without waiting for us.
	burst = 8 << 10
	// maxAfterFinish is more than socket buffers hold, so it cuts off only a
	// replaced host that never stops sending.
	maxAfterFinish = 64 << 20
)

// longAgo is a deadline that interrupts at once.
var longAgo = time.Unix(1, 0)

// errEmpty says that a read found nothing, and did not wait.
var errEmpty = errors.New("nothing to read")

// stream is a descriptor whose reads can be interrupted.
type stream interface {
	io.Reader
	syscall.Conn
	SetReadDeadline(time.Time) error
}

// streamReader reads a stream on an inbox's behalf, and answers its questions.
type streamReader struct {
	input       *inbox
	from        stream
	last        time.Time // when bytes last came
	recent      int       // bytes since the last answer
	afterFinish int       // bytes since the reader was finished
	finishing   bool      // guarded by inbox.mu
}

// attach makes s the stream that Sync asks about, until detach.
func (b *inbox) attach(s stream) *streamReader {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.reader = &streamReader{input: b, from: s, last: time.Now()}
	return b.reader
}

// detach ends what attach began.
func (b *inbox) detach() {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.reader = nil
	b.relay(b.relayed)
}

// fill copies r into the inbox until r fails or the inbox is shut.
func (b *inbox) fill(r io.Reader) error {
	buf := make([]byte, 4096)
	for {
		n, err := r.Read(buf)
		if !b.put(buf[:n]) || err != nil {
			return err
		}
	}
}

func (f *streamReader) interrupt() { _ = f.from.SetReadDeadline(longAgo) }

// finish makes the reader end once it has given what was already sent.
func (f *streamReader) finish() {
	f.input.mu.Lock()
	defer f.input.mu.Unlock()
	f.finishing = true
	f.interrupt()
	f.input.changed.Broadcast()
}

// awaitReplies waits until the loop has finished with all bytes or finish is
// called, and returns how long a reply may still take.
func (f *streamReader) awaitReplies() time.Duration {
	b := f.input
	b.mu.Lock()
	defer b.mu.Unlock()
	for b.handled < b.total && !f.finishing && !b.closed {
		b.changed.Wait()
	}
	return time.Until(b.lingerUntil)
}

// Read waits for bytes. The caller must put them in the inbox before it reads
// again, since a later Read may answer that all has been delivered.
func (f *streamReader) Read(p []byte) (int, error) {
	for {
		n, err := f.try(p)
		if n > 0 {
			f.last = time.Now()
			f.recent += n
			return n, nil
		}
		if !errors.Is(err, os.ErrDeadlineExceeded) {
			return 0, err
		}
		_ = f.from.SetReadDeadline(time.Time{})
	}
}

// try reads once. If a question is pending or the reader is finishing, it first
// looks whether the stream is empty, and answers or ends if so.
func (f *streamReader) try(p []byte) (int, error) {
	b := f.input
	b.mu.Lock()
	question := b.relayed
	pending := b.relayed > b.answered
	finishing := f.finishing
	b.mu.Unlock()
	if !pending && !finishing {
		return f.from.Read(p)
	}
	if f.afterFinish > maxAfterFinish {
		return 0, io.EOF
	}

	var silence time.Duration // that shows that nothing is on its way
	if conn, tcp := f.from.(*net.TCPConn); tcp {
		if !acknowledge(conn) && f.recent > 0 {
			silence = ackDelay
		} else if finishing || f.recent > burst {
			silence = inFlight
		}
	}
	// The clock is read first, so that a pause after the read cannot pass for silence.
	silent := time.Since(f.last) >= silence
	n, err := readNow(f.from, p)
	if finishing {
		f.afterFinish += n
	}
	if !errors.Is(err, errEmpty) {
		return n, err
	}
	if !silent {
		_ = f.from.SetReadDeadline(f.last.Add(silence))
		return f.from.Read(p)
	}
	if finishing {
		return 0, io.EOF
	}
	f.recent = 0
	b.mu.Lock()
	b.answered = question
	b.changed.Broadcast()
	b.mu.Unlock()
	return f.from.Read(p)
}

// withDescriptor runs fn on c's descriptor, which stays open meanwhile.
func withDescriptor(c syscall.Conn, fn func(fd int) error) error {
	raw, err := c.SyscallConn()
	if err != nil {
		return err
	}
	var inner error
	if err := raw.Control(func(fd uintptr) { inner = fn(int(fd)) }); err != nil {
		return err
	}
	return inner
}
