package port

import (
	"context"
	"fmt"
	"io"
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
)

// spool is a Printer whose sink may block, fail and come back.
type spool struct {
	*inbox
	fix     string                              // advice for when it fails
	open    func(context.Context) (sink, error) // nil if it cannot be reopened
	faults  *health
	cancel  context.CancelFunc
	work    chan struct{} // the writer may have something to do
	room    chan struct{} // the queue has shrunk
	stopped chan struct{}

	mu       sync.Mutex
	sink     sink   // nil while the printer is away
	leaving  bool   // what the last sink lost is not yet back in the queue
	queue    []byte // accepted, and not yet written
	busy     bool   // by its modem lines
	full     bool   // the queue filled, and is not yet half empty
	slow     bool   // the queue filled, and is not yet empty
	watchdog *time.Timer
}

// startSpool takes in first and err the outcome of the first attempt to open the printer.
func startSpool(name, fix string, open func(context.Context) (sink, error), first sink, err error) *spool {
	ctx, cancel := context.WithCancel(context.Background())
	s := &spool{
		inbox: newInbox(name), fix: fix, open: open, cancel: cancel,
		work: make(chan struct{}, 1), room: make(chan struct{}, 1), stopped: make(chan struct{}),
	}
	s.faults = newHealth(s.inbox, "The printer "+name+" works again.")
	s.watchdog = time.AfterFunc(time.Hour, s.reportStall)
	s.watchdog.Stop()
	var c *connection
	if err == nil {
		c = s.connect(first)
	} else {
		s.reportFailure(err)
	}
	go s.run(ctx, c)
	return s
}

func (s *spool) reportFailure(err error) {
	s.faults.fail(fmt.Sprintf("The printer %s is not available: %v. %s; it is being retried.", s.Name(), plainCause(err), s.fix))
}

func (s *spool) reportStall() {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.sink != nil && (s.busy || len(s.queue) > 0) {
		s.faults.fail(fmt.Sprintf("The printer %s has taken nothing for %v. %s; its bytes are being kept.", s.Name(), stallTime, s.fix))
	}
}

// connection is a sink at work.
type connection struct {
	sink    sink
	failed  chan error
	stop    chan struct{}
	tasks   sync.WaitGroup
	written []byte // the last bytes written, as many as the sink may still lose
}

func (s *spool) connect(to sink) *connection {
	c := &connection{sink: to, failed: make(chan error, 3), stop: make(chan struct{})}
	lines, handshakes := to.(handshaker)
	s.mu.Lock()
	s.sink, s.busy = to, handshakes
	s.progress()
	s.mu.Unlock()
	if handshakes {
		// Ready must be true to the lines from the start.
		known := make(chan struct{})
		learn := sync.OnceFunc(func() { close(known) })
		c.tasks.Go(func() {
			c.failed <- lines.watch(func(busy bool) { s.setBusy(busy); learn() })
			learn()
		})
		<-known
	}
	if status, ok := to.(io.Reader); ok {
		c.tasks.Go(func() { c.failed <- s.fill(status) })
	}
	c.tasks.Go(func() { c.failed <- s.write(c) })
	s.notify()
	return c
}

// disconnect puts what the sink lost back at the front of the queue.
func (s *spool) disconnect(c *connection) {
	s.mu.Lock()
	s.sink, s.leaving = nil, true
	s.mu.Unlock()
	s.notify()
	close(c.stop)
	n := c.sink.abandon()
	c.tasks.Wait()
	s.mu.Lock()
	defer s.mu.Unlock()
	s.leaving = false
	s.queue = slices.Concat(c.written[max(0, len(c.written)-n):], s.queue)
}

func (s *spool) run(ctx context.Context, c *connection) {
	defer close(s.stopped)
	for {
		if c != nil {
			select {
			case err := <-c.failed:
				s.reportFailure(err)
			case <-s.Done:
			}
			s.disconnect(c)
			c = nil
		}
		if s.open == nil || closedWithin(retryTime, s.Done) {
			return
		}
		if to, err := s.open(ctx); err == nil {
			s.faults.recover()
			c = s.connect(to)
		}
	}
}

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
		s.advance(n)
		if err != nil {
			return err
		}
		if len(c.written) > trimAt {
			held := c.sink.held()
			s.mu.Lock()
			// A count taken from an abandoned sink means nothing.
			if s.sink != nil {
				c.written = slices.Delete(c.written, 0, max(0, len(c.written)-held-margin))
			}
			s.mu.Unlock()
			trimAt = len(c.written) + margin
		}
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
		s.faults.recover()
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
		if taken += n; !wait {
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

func (s *spool) delivered() bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	return len(s.queue) == 0 && !s.leaving && (s.sink == nil || s.sink.held() == 0)
}

// Close implements Printer.
func (s *spool) Close(patience time.Duration) (unsent int, err error) {
	pollUntil(patience, s.delivered)
	if !s.shut() {
		return 0, nil
	}
	s.cancel()
	if !closedWithin(stallTime, s.stopped) {
		err = fmt.Errorf("cannot close the printer %s: its driver does not answer. %s", s.Name(), s.fix)
	}
	s.watchdog.Stop()
	s.faults.Stop()
	s.mu.Lock()
	defer s.mu.Unlock()
	return len(s.queue), err
}
