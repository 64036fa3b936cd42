package port

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"slices"
	"sync"
	"time"
)

// answerTime is how long we wait for an RFC 2217 server to say which settings it
// took. One that is slower is heard later, and one that says nothing is believed.
const answerTime = time.Second

// absentError says that nothing answers at an address, though something may later.
type absentError struct{ error }

// tcpTransport is a TCP connection, raw or with RFC 2217.
type tcpTransport struct {
	conn    *trackedConn
	hungUp  chan struct{} // closed once the peer sends no more
	readErr error         // set before hungUp is closed
	heard   chan struct{} // the server has said something

	mu     sync.Mutex
	telnet *rfc2217Client // nil on raw TCP; mu guards what it points to
	taken  int64          // how many of conn's bytes belong to writes that succeeded

	release sync.Once
	inDoubt bool // set by release
}

func dialTransport(
	ctx context.Context, to Target, line Line, patience time.Duration, replies io.Writer,
) (transport, error) {
	conn, err := dial(ctx, to.Place)
	if isUnknownHost(err) {
		return nil, dialError(to.Place, err)
	}
	if err != nil {
		return nil, absentError{dialError(to.Place, err)}
	}
	t := &tcpTransport{conn: track(conn), hungUp: make(chan struct{}), heard: make(chan struct{}, 1)}
	if to.Kind == KindRFC2217 {
		if err := t.greet(min(patience, dialTimeout)); err != nil {
			_ = conn.Close()
			return nil, fmt.Errorf("%s does not answer as an RFC 2217 port: %w. If it is raw TCP, use tcp:%[1]s",
				to.Place, plainCause(err))
		}
	}
	// Closing with replies unread would reset the connection, and lose its end.
	go func() {
		defer close(t.hungUp)
		_, t.readErr = io.Copy(replies, t)
	}()
	if line.Baud == 0 {
		return t, nil
	}

	// A server that begins by suspending us may never resume.
	watchdog := time.AfterFunc(min(patience, sendPatience)+answerTime, t.abandon)
	defer watchdog.Stop()
	if err := t.setLine(line); err != nil {
		t.abandon()
		return nil, fmt.Errorf("cannot set %s to %s: %w. %s",
			to, line.OrDefault().Describe(), plainCause(err), settingFix)
	}
	return t, nil
}

// greet agrees on RFC 2217.
func (t *tcpTransport) greet(patience time.Duration) error {
	_ = t.conn.SetDeadline(time.Now().Add(patience))
	defer func() { _ = t.conn.SetDeadline(time.Time{}) }()
	t.telnet = newRFC2217Client()
	buf := make([]byte, 256)
	for !t.telnet.Accepted() {
		if _, err := t.conn.Write(t.telnet.Output()); err != nil {
			return err
		}
		n, err := t.conn.Read(buf)
		if err != nil {
			return err
		}
		t.telnet.Decode(buf[:n])
	}
	return nil
}

// Read implements io.Reader.
func (t *tcpTransport) Read(p []byte) (int, error) {
	n, err := t.conn.Read(p)
	if t.telnet == nil {
		return n, err
	}
	t.mu.Lock()
	defer t.mu.Unlock()
	data := t.telnet.Decode(p[:n])
	notify(t.heard)
	return len(data), err
}

// Write implements io.Writer.
func (t *tcpTransport) Write(p []byte) (int, error) {
	hadHungUp := isClosed(t.hungUp)
	n, err := t.write(p)
	if hadHungUp {
		// A peer that has gone looks like one that has only stopped sending,
		// until it answers a write with a reset.
		pollUntil(hangUpTime, func() bool { return t.held() == 0 })
		if broken := t.broken(); broken != nil {
			return 0, broken
		}
	}
	if err == nil && n > 0 {
		t.mu.Lock()
		defer t.mu.Unlock()
		t.taken, _ = t.conn.progress()
	}
	return n, err
}

func (t *tcpTransport) write(p []byte) (int, error) {
	if t.telnet == nil {
		return t.conn.Write(p)
	}
	if !t.awaitServer(nil, func() bool { return !t.telnet.Suspended() }) {
		return 0, cmp.Or(t.readErr, io.EOF)
	}
	if err := t.refusal(); err != nil {
		return 0, err
	}
	t.mu.Lock()
	wire := slices.Concat(t.telnet.Output(), t.telnet.Encode(p))
	t.mu.Unlock()
	if _, err := t.conn.Write(wire); err != nil {
		return 0, err
	}
	return len(p), nil
}

// awaitServer waits until what the server has said makes holds true. It returns
// false if the server hangs up or timeout comes first.
func (t *tcpTransport) awaitServer(timeout <-chan time.Time, holds func() bool) bool {
	check := func() bool {
		t.mu.Lock()
		defer t.mu.Unlock()
		return holds()
	}
	for !check() {
		select {
		case <-t.heard:
		case <-t.hungUp:
			return check()
		case <-timeout:
			return false
		}
	}
	return true
}

// refusal returns an error if an RFC 2217 server took another setting than we
// asked for.
func (t *tcpTransport) refusal() error {
	if t.telnet == nil {
		return nil
	}
	t.mu.Lock()
	defer t.mu.Unlock()
	return t.telnet.Refusal()
}

func (t *tcpTransport) step() (int, time.Duration) { return 4 << 10, 0 }

// broken returns what has ended the connection, if anything has.
func (t *tcpTransport) broken() error {
	if !isClosed(t.hungUp) {
		return nil
	}
	_, err := t.conn.Write(nil)
	return cmp.Or(t.readErr, err)
}

func (t *tcpTransport) held() int {
	if t.broken() != nil {
		return 0
	}
	return t.conn.held()
}

func (t *tcpTransport) flush() error { return nil }

func (t *tcpTransport) setLine(line Line) error {
	if t.telnet == nil {
		return nil
	}
	t.mu.Lock()
	t.telnet.Configure(line)
	t.mu.Unlock()
	if _, err := t.Write(nil); err != nil {
		return err
	}
	t.awaitServer(time.After(answerTime), t.telnet.Answered)
	return t.refusal()
}

// finish waits a little: our display hangs up when it has read everything, but
// others may never.
func (t *tcpTransport) finish() error {
	if err := t.broken(); err != nil {
		return err
	}
	if !t.conn.hangUp(hangUpTime) {
		return t.refusal()
	}
	<-t.hungUp
	return cmp.Or(t.readErr, t.refusal())
}

func (t *tcpTransport) abandon() {
	t.release.Do(func() {
		unsent, unread := t.conn.release()
		written, _ := t.conn.progress()
		t.mu.Lock()
		defer t.mu.Unlock()
		t.inDoubt = unread || written-int64(unsent) < t.taken
	})
	<-t.hungUp
}

func (t *tcpTransport) mayHaveLost() bool { return t.inDoubt }
