package port

import (
	"errors"
	"fmt"
	"net"
	"os"
	"sync"
	"time"
)

// maxReplies is how many bytes may wait for a host that does not read, beyond
// what the OS holds.
const maxReplies = 16 << 10

// linger is the least time that replies can still reach a host that has
// finished sending.
const linger = 20 * time.Millisecond

// ListenTCP serves raw TCP to one host at a time. A new connection takes over
// once what the old one sent has been read. Name is "tcp:HOST:PORT".
func ListenTCP(addr string) (Host, error) {
	target, err := ParseTargetOf(KindTCP, addr)
	if err != nil {
		return nil, err
	}
	s, err := newServer(target)
	if err != nil {
		return nil, err
	}
	h := &tcpHost{server: s}
	s.accepting.Go(func() { s.accept(h) })
	return h, nil
}

// tcpHost is a port on raw TCP.
type tcpHost struct {
	*server
	mu  sync.Mutex
	out *writeQueue
}

func (h *tcpHost) connect(out *writeQueue) {
	h.mu.Lock()
	defer h.mu.Unlock()
	h.out = out
	if out != nil {
		h.newClient()
	}
}

func (h *tcpHost) decode(p []byte) []byte { return p }

// Reply implements Host.
func (h *tcpHost) Reply(p []byte) {
	h.mu.Lock()
	defer h.mu.Unlock()
	if h.out != nil && !h.atEarlierClient() {
		h.out.send(p, maxReplies)
	}
}

// SetLine implements Host. Raw TCP has no line settings.
func (h *tcpHost) SetLine(Line) {}

// SetSignals implements Host. Raw TCP has no modem lines.
func (h *tcpHost) SetSignals(_, _ bool) {}

// protocol is what a server speaks on its connections.
type protocol interface {
	// connect starts a connection that replies through out, or with nil ends it.
	connect(out *writeQueue)
	// decode returns the display's share of p.
	decode(p []byte) []byte
}

// server gives an inbox one connection after another. Those that wait their
// turn do so in the kernel's backlog.
type server struct {
	*inbox
	listener  *net.TCPListener
	buf       []byte // used by one connection at a time
	accepting sync.WaitGroup

	// replaced is the last connection that was taken over while still open.
	// Like buf, it belongs to the connection that is being served.
	replaced *net.TCPConn
}

// session is a connection that is being served.
type session struct {
	conn      *net.TCPConn
	reader    *streamReader
	finishing chan struct{} // closed when another connection waits for its turn
	ended     chan struct{}
}

func newServer(at Target) (*server, error) {
	listener, err := Listen(at.Place)
	if err != nil {
		return nil, err
	}
	s := &server{
		inbox:    newInbox(Target{at.Kind, listener.Addr().String()}.String()),
		listener: listener.(*net.TCPListener),
		buf:      make([]byte, readSize),
	}
	// A question goes to the listener first, since the bytes may be in a
	// connection that has not been accepted yet.
	s.probe = func() { _ = s.listener.SetDeadline(longAgo) }
	return s, nil
}

// accept serves each connection in turn, until the listener is closed.
func (s *server) accept(speaks protocol) {
	var current *session
	faults := newHealth(s.inbox, s.Name()+" takes connections again.")
	defer faults.stop()
	for {
		_ = s.listener.SetDeadline(time.Time{})
		s.relayIf(func() bool { return !readable(s.listener) })
		conn, err := s.listener.AcceptTCP()
		switch {
		case err == nil:
			faults.recover()
			s.end(current)
			current = &session{
				conn:      conn,
				reader:    s.attach(conn),
				finishing: make(chan struct{}),
				ended:     make(chan struct{}),
			}
			go s.serve(current, speaks)
		case errors.Is(err, net.ErrClosed):
			s.end(current)
			s.dropReplaced()
			return
		case !errors.Is(err, os.ErrDeadlineExceeded):
			faults.fail(fmt.Sprintf("%s cannot take a connection: %v. "+
				"Close some programs or raise the limit on open files.", s.Name(), bareCause(err)))
			s.relayNow()
			closedWithin(retryTime, s.done)
		}
	}
}

// end waits until what c has sent is in the inbox, and c is closed.
func (s *server) end(c *session) {
	if c == nil {
		return
	}
	c.reader.finish()
	close(c.finishing)
	select {
	case <-c.ended:
	case <-s.done:
		_ = c.conn.CloseRead()
		<-c.ended
	}
}

// serve reads a connection to its end, and lets the last replies leave.
func (s *server) serve(c *session, speaks protocol) {
	defer close(c.ended)
	peer := c.conn.RemoteAddr().String()
	noteReset := sync.OnceFunc(func() {
		s.report(Discarded, "A client reset its connection to "+s.Name()+", which discards what it had not yet sent. "+
			"Closing with replies unread does that: have it shut down its sending side and read to the end first.")
	})
	// A reset is told to the first read or write only.
	note := func(err error) {
		if errors.Is(err, errReset) {
			noteReset()
		}
	}
	acknowledge(c.conn)
	out := newWriteQueue(func(reply []byte) {
		_, err := c.conn.Write(reply)
		// A reply would make us slow to acknowledge. A client that never reads would
		// close with its last write still waiting for that, and lose it.
		acknowledge(c.conn)
		note(err)
	})
	speaks.connect(out)
	s.report(Opened, fmt.Sprintf("A client at %s connected to %s.", peer, s.Name()))
	for {
		n, err := c.reader.Read(s.buf)
		note(err)
		if err != nil || !s.put(speaks.decode(s.buf[:n])) {
			break
		}
	}
	s.report(Closed, fmt.Sprintf("The client at %s left %s.", peer, s.Name()))
	s.detach()

	// A host may close only its sending side, and wait for an answer.
	c.reader.awaitReplies()
	for wait := linger; wait > 0 && !closedWithin(wait, c.finishing); {
		wait = min(c.reader.awaitReplies(), retryTime)
	}
	speaks.connect(nil)
	_ = c.conn.SetWriteDeadline(time.Now().Add(retryTime))
	out.end()
	<-out.done
	if isClosed(c.finishing) && !isClosed(s.done) && !readable(c.conn) {
		s.watchReplaced(c.conn)
		return
	}
	_ = c.conn.Close()
}

// watchReplaced hangs up on a client that is still there, and tells the user if
// it writes again: that write would seem to succeed, and reach nothing.
func (s *server) watchReplaced(conn *net.TCPConn) {
	s.dropReplaced()
	s.replaced = conn
	_ = conn.CloseWrite()
	_ = conn.SetReadDeadline(time.Time{})
	s.accepting.Go(func() {
		defer func() { _ = conn.Close() }()
		var first [1]byte
		if n, _ := conn.Read(first[:]); n > 0 {
			s.report(Discarded, "A client wrote to "+s.Name()+" after another had taken the port over, "+
				"and those bytes were discarded. A display has one host: use one connection at a time.")
		}
	})
}

func (s *server) dropReplaced() {
	if s.replaced != nil {
		_ = s.replaced.Close()
	}
}

// Close implements Host.
func (s *server) Close() error {
	if !s.shut() {
		return nil
	}
	err := s.listener.Close()
	s.accepting.Wait()
	return err
}
