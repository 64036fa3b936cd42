package port

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"slices"
	"sync"
	"time"
)

// hangUpTime is how long we wait for a peer to close its side.
const hangUpTime = 500 * time.Millisecond

// absentError says that nothing answers at an address, though something may later.
type absentError struct{ error }

// tcpTransport is a TCP connection.
type tcpTransport struct {
	conn    *net.TCPConn
	mu      sync.Mutex     // guards what telnet points to
	telnet  *rfc2217Client // nil on raw TCP
	hungUp  chan struct{}
	readErr error // set before hungUp is closed
}

func dialTransport(addr string, telnet bool, line Line, patience time.Duration, replies io.Writer) (transport, error) {
	addr, err := hostPort(addr)
	if err != nil {
		return nil, err
	}
	conn, err := dial(context.Background(), addr)
	if err != nil {
		if e, ok := errors.AsType[*net.DNSError](err); ok && e.IsNotFound {
			return nil, dialError(addr, err)
		}
		return nil, absentError{dialError(addr, err)}
	}
	n := &tcpTransport{conn: conn, hungUp: make(chan struct{})}
	if telnet {
		if err := n.greet(line, min(patience, dialTimeout)); err != nil {
			_ = conn.Close()
			return nil, fmt.Errorf("%s does not answer as an RFC 2217 port: %w. If it is raw TCP, use tcp:%[1]s", addr, plainCause(err))
		}
	}
	// Closing with replies unread would reset the connection, and lose its end.
	go func() {
		defer close(n.hungUp)
		_, n.readErr = io.Copy(replies, n)
	}()
	return n, nil
}

// greet agrees on RFC 2217, and asks for the line's settings.
func (n *tcpTransport) greet(line Line, patience time.Duration) error {
	_ = n.conn.SetDeadline(time.Now().Add(patience))
	defer func() { _ = n.conn.SetDeadline(time.Time{}) }()
	n.telnet = newRFC2217Client()
	buf := make([]byte, 256)
	for !n.telnet.Accepted() {
		size, err := n.conn.Write(n.telnet.Output())
		if err == nil {
			size, err = n.conn.Read(buf)
		}
		if err != nil {
			return err
		}
		n.telnet.Decode(buf[:size])
	}
	if line.Baud == 0 {
		line = Line{}
	}
	return n.setLine(line)
}

// Read implements io.Reader.
func (n *tcpTransport) Read(p []byte) (int, error) {
	size, err := n.conn.Read(p)
	if n.telnet != nil {
		n.mu.Lock()
		defer n.mu.Unlock()
		size = len(n.telnet.Decode(p[:size]))
	}
	return size, err
}

// Write implements io.Writer.
func (n *tcpTransport) Write(p []byte) (int, error) {
	if !isClosed(n.hungUp) {
		return n.write(p)
	}
	// A peer that has gone looks like one that has only stopped sending, until
	// it answers a write with a reset.
	size, err := n.write(p)
	pollUntil(hangUpTime, func() bool { return n.held() == 0 })
	if broken := n.broken(); broken != nil {
		return 0, broken
	}
	return size, err
}

func (n *tcpTransport) write(p []byte) (int, error) {
	if n.telnet == nil {
		return n.conn.Write(p)
	}
	n.mu.Lock()
	data := slices.Concat(n.telnet.Output(), n.telnet.Encode(p))
	n.mu.Unlock()
	if _, err := n.conn.Write(data); err != nil {
		return 0, err
	}
	return len(p), nil
}

func (n *tcpTransport) step() (int, time.Duration) { return 4 << 10, 0 }

// broken returns what has ended the connection, if anything has.
func (n *tcpTransport) broken() error {
	if !isClosed(n.hungUp) {
		return nil
	}
	_, err := n.conn.Write(nil)
	return cmp.Or(n.readErr, err)
}

func (n *tcpTransport) held() int {
	if n.broken() != nil {
		return 0
	}
	return unacknowledged(n.conn)
}

func (n *tcpTransport) flush() {}

func (n *tcpTransport) setLine(line Line) (err error) {
	if n.telnet != nil {
		n.mu.Lock()
		n.telnet.Configure(line)
		n.mu.Unlock()
		_, err = n.Write(nil)
	}
	return err
}

// finish waits a little: our display hangs up when it has read everything, but
// others may never.
func (n *tcpTransport) finish() error {
	if err := n.broken(); err != nil {
		return err
	}
	_ = n.conn.CloseWrite()
	if closedWithin(hangUpTime, n.hungUp) {
		return n.readErr
	}
	return nil
}

func (n *tcpTransport) abandon() {
	_ = n.conn.Close()
	<-n.hungUp
}
