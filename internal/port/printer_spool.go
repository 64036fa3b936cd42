package port

import (
	"context"
	"fmt"
	"io"
	"math"
	"slices"
	"sync"
	"time"
)

const (
	maxQueue  = 16 << 10
	writeSize = 4 << 10
	// roomTime is how long Accept waits before it takes a printer to be slow.
	roomTime = 10 * time.Millisecond
	// stallTime is how long a printer may take nothing before it is reported.
	stallTime = 2 * time.Second
	// printTime is how long a printer that gives no receipt for its bytes is
	// taken to need for them. If its port fails sooner, they may be lost.
	printTime = 2 * time.Second
)

// printerPort says how a spool reaches its printer.
type printerPort struct {
	name string
	path string // of its device or FIFO, or empty
	fix  string // advice for when it fails
	open func(context.Context) (sink, error)
}

// spool is a Printer whose sink may block, fail and come back.
type spool struct {
	*inbox
	port     printerPort
	health   *health
	watchdog *time.Timer
	work     chan struct{} // the writer may have something to do
	room     chan struct{} // the queue has shrunk
	stopped  <-chan struct{}
	serving  *connection // only the reopener's goroutine uses it

	mu      sync.Mutex
	sink    sink   // nil while the printer is away
	leaving bool   // what the last sink lost is not yet back in the queue
	queue   []byte // accepted, and not yet written
	busy    bool   // by its modem lines
	full    bool   // the queue filled, and is not yet half empty
	slow    bool   // the queue filled, and is not yet empty

	inDoubt    bool          // bytes that were written may have been lost
	hangUpWait time.Duration // how long Close lets a TCP printer take to hang up
}

// startSpool takes in first and err the outcome of the first attempt to open the printer.
func startSpool(port printerPort, first sink, err error) *spool {
	s := &spool{inbox: newInbox(port.name), port: port, work: make(chan struct{}, 1), room: make(chan struct{}, 1)}
	s.health = newHealth(s.inbox, "The printer "+port.name+" works again.")
	s.watchdog = stoppedTimer(s.reportStall)
	if err == nil {
		s.serving = s.connect(first)
	}
	loop := reopener{health: s.health, path: port.path, serve: s.serve, reopen: s.reopen, explain: s.explain}
	s.stopped = loop.start(err)
	return s
}

func (s *spool) explain(cause error) string {
	return fmt.Sprintf("The printer %s is not available: %v. %s; it is being retried.",
		s.Name(), plainCause(cause), s.port.fix)
}

func (s *spool) reportStall() {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.sink != nil && (s.busy || len(s.queue) > 0) {
		s.health.fail(fmt.Sprintf("The printer %s has taken nothing for %v. %s; its bytes are being kept.",
			s.Name(), stallTime, s.port.fix))
	}
}

// connection is a sink at work.
type connection struct {
	sink      sink
	failed    chan error // has room for an error from each task
	stop      chan struct{}
	tasks     sync.WaitGroup
	written   []byte // the last bytes written, as many as the sink may still lose
	lastWrite time.Time
}

func (s *spool) reopen() error {
	to, err := s.port.open(s.life)
	if err == nil {
		s.serving = s.connect(to)
	}
	return err
}

// connect starts the tasks that watch a sink's lines, read its status and write to it.
func (s *spool) connect(to sink) *connection {
	c := &connection{sink: to, failed: make(chan error, 3), stop: make(chan struct{})}
	lines, handshakes := to.(handshaker)
	s.mu.Lock()
	s.sink = to
	s.busy = handshakes
	s.progress()
	s.mu.Unlock()
	if handshakes {
		s.watchLines(c, lines)
	}
	if status, ok := to.(io.Reader); ok {
		c.tasks.Go(func() { c.failed <- s.readStatus(status) })
	}
	if device, ok := to.(writeOnly); ok {
		c.tasks.Go(func() {
			if device.awaitHangUp() {
				c.failed <- io.EOF
			}
		})
	}
	c.tasks.Go(func() { c.failed <- s.write(c) })
	s.notify()
	return c
}

// watchLines returns once the lines have been read, so that Ready is true to
// them from the start.
func (s *spool) watchLines(c *connection, lines handshaker) {
	known := make(chan struct{})
	markKnown := sync.OnceFunc(func() { close(known) })
	c.tasks.Go(func() {
		defer markKnown()
		c.failed <- lines.watch(func(busy bool) {
			s.setBusy(busy)
			markKnown()
		})
	})
	<-known
}

// readStatus reads on after the spool is shut, since the way in which a
// connection ends tells whether the printer read everything.
func (s *spool) readStatus(status io.Reader) error {
	if err := s.fill(status); err != nil {
		return err
	}
	_, err := io.Copy(io.Discard, struct{ io.Reader }{status})
	return err
}

// serve lets a connection work until it fails or the spool is closed.
func (s *spool) serve() (cause error) {
	c := s.serving
	select {
	case cause = <-c.failed:
	case <-s.done:
		s.mu.Lock()
		wait := s.hangUpWait
		s.mu.Unlock()
		if socket, ok := c.sink.(*tcpSink); ok && wait > 0 {
			socket.finish(wait)
		}
	}
	s.disconnect(c, cause != nil)
	return cause
}

// disconnect puts what the sink never sent back at the front of the queue.
func (s *spool) disconnect(c *connection, failed bool) {
	s.mu.Lock()
	s.sink = nil
	s.leaving = true
	s.mu.Unlock()
	s.notify()
	close(c.stop)
	unsent := c.sink.abandon()
	c.tasks.Wait()

	mayHaveLost := failed && time.Since(c.lastWrite) < printTime
	if sure, ok := c.sink.(accountable); ok {
		mayHaveLost = sure.mayHaveLost()
	}
	if mayHaveLost {
		s.report(Failed, fmt.Sprintf("The printer %s went away before it was known to have read all that it "+
			"was sent, so bytes may have been lost. Check the receipt.", s.Name()))
	}

	s.mu.Lock()
	defer s.mu.Unlock()
	s.leaving = false
	s.inDoubt = s.inDoubt || mayHaveLost
	s.queue = slices.Concat(c.written[max(0, len(c.written)-unsent):], s.queue)
}

// write moves the queue to a connection's sink, until that fails or is stopped.
func (s *spool) write(c *connection) error {
	// A sink may count less than it holds, as a pty does, but by less than this.
	const margin = 128 << 10
	buf := make([]byte, writeSize)
	trimAt := 2 * margin
	for {
		n := 0
		s.mu.Lock()
		if s.sink != nil && !s.busy {
			n = copy(buf, s.queue)
		}
		s.mu.Unlock()
		if n == 0 {
			select {
			case <-s.work:
				continue
			case <-c.stop:
				return nil
			}
		}
		n, err := c.sink.Write(buf[:n])
		c.written = append(c.written, buf[:n]...)
		if n > 0 {
			c.lastWrite = time.Now()
		}
		s.advance(n)
		if err != nil {
			return err
		}
		if len(c.written) > trimAt {
			s.forgetDelivered(c, margin)
			trimAt = len(c.written) + margin
		}
	}
}

// forgetDelivered trims c.written to what the sink holds, and margin more.
func (s *spool) forgetDelivered(c *connection, margin int) {
	keep := c.sink.held() + margin
	s.mu.Lock()
	defer s.mu.Unlock()
	// A count taken from an abandoned sink means nothing.
	if s.sink != nil {
		c.written = slices.Delete(c.written, 0, max(0, len(c.written)-keep))
	}
}

// advance drops n written bytes from the queue.
func (s *spool) advance(n int) {
	if n == 0 {
		return
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	s.queue = slices.Delete(s.queue, 0, n)
	s.progress()
	notify(s.room)
}

// progress notes, with mu held, that the printer has shown life.
func (s *spool) progress() {
	if s.full && len(s.queue) <= maxQueue/2 {
		s.full = false
		s.notify()
	}
	if s.busy || len(s.queue) > 0 {
		s.watchdog.Reset(stallTime)
		return
	}
	s.slow = false
	s.watchdog.Stop()
	if s.sink != nil {
		s.health.recover()
	}
}

func (s *spool) setBusy(busy bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if busy != s.busy {
		s.busy = busy
		s.progress()
		notify(s.work)
		s.notify()
	}
}

// Accept implements Printer.
func (s *spool) Accept(p []byte) int {
	var timeout <-chan time.Time
	taken, expired := 0, false
	for {
		n, wait := s.enqueue(p[taken:], expired)
		taken += n
		if !wait {
			return taken
		}
		if timeout == nil {
			timeout = time.After(roomTime)
		}
		select {
		case <-s.room:
		case <-timeout:
			expired = true
		}
	}
}

// enqueue takes what fits, and says whether to wait for room for the rest.
func (s *spool) enqueue(p []byte, expired bool) (n int, wait bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if !s.ready() || len(p) == 0 {
		return 0, false
	}
	if len(s.queue) == 0 {
		s.watchdog.Reset(stallTime)
	}
	n = min(len(p), max(0, maxQueue-len(s.queue)))
	s.queue = append(s.queue, p[:n]...)
	notify(s.work)
	if n < len(p) && (expired || s.slow) {
		s.full, s.slow = true, true
	}
	return n, n < len(p) && !s.full
}

func (s *spool) ready() bool { return s.sink != nil && !s.busy && !s.full }

// Ready implements Printer.
func (s *spool) Ready() bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.ready()
}

// HasStatus says whether the printer can answer.
func (s *spool) HasStatus() bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	_, answers := s.sink.(io.Reader)
	return answers
}

// undelivered counts the accepted bytes that the printer does not have yet.
func (s *spool) undelivered() int {
	s.mu.Lock()
	defer s.mu.Unlock()
	switch {
	case s.leaving:
		return math.MaxInt // not known for a moment
	case s.sink == nil:
		return len(s.queue)
	default:
		return len(s.queue) + s.sink.held()
	}
}

// Close implements Printer.
func (s *spool) Close(patience time.Duration) (unsent int, err error) {
	if isClosed(s.done) {
		return 0, nil
	}
	s.awaitDelivery(patience)
	if !s.shut() {
		return 0, nil
	}
	released := closedWithin(stallTime, s.stopped)
	s.watchdog.Stop()

	s.mu.Lock()
	defer s.mu.Unlock()
	switch {
	case !released:
		err = fmt.Errorf("cannot close the printer %s: its driver does not answer. %s", s.Name(), s.port.fix)
	case s.inDoubt:
		err = fmt.Errorf("bytes for printer %s may have been lost, since it went away before it was known to have "+
			"read them: check that it stays on", s.Name())
	}
	return len(s.queue), err
}

// awaitDelivery waits for as long as the printer gets more bytes within each
// span of patience. Only a new low counts, since a printer that keeps failing
// is sent the same bytes again.
func (s *spool) awaitDelivery(patience time.Duration) {
	lowest := math.MaxInt
	delivered := pollUntilEmpty(patience, func() int {
		lowest = min(lowest, s.undelivered())
		return lowest
	})
	if delivered {
		s.mu.Lock()
		defer s.mu.Unlock()
		s.hangUpWait = min(patience, hangUpTime)
	}
}
