package port

import (
	"errors"
	"fmt"
	"slices"
	"sync"
	"time"

	"github.com/vfdemu/vfdemu/internal/explain"
)

const (
	// maxMirrored is how many bytes may wait for a mirror.
	maxMirrored = 1 << 20
	// lagTime is how long a mirror may be behind before that is reported.
	lagTime = 2 * time.Second
	// endlessPatience is for a mirror that is not on the network. Reopening a
	// device would not cure a stall, and a pty cannot be reopened.
	endlessPatience = 100 * 365 * 24 * time.Hour
)

// Mirror copies the host's bytes to a real display. No method but Close waits,
// and what the display cannot take is dropped. As a Source it has only events.
//
// While the port is away, bytes wait for the next attempt to reopen it. It takes
// a write to show that the port went away, and by then it may be back.
type Mirror struct {
	*inbox
	patience time.Duration // with a port that takes nothing
	health   *health
	lag      *time.Timer
	work     chan struct{} // there may be a new batch
	stopped  <-chan struct{}
	connLine Line // the settings of conn. Only the reopener's goroutine uses it

	mu      sync.Mutex
	conn    *Conn // nil while the port is away
	line    Line  // for the next bytes to be sent
	batches []mirrorBatch
	waiting int64 // bytes in batches, or being written
	dropped int64
	inDoubt bool // bytes that were written may not have arrived
}

// mirrorBatch is bytes that travel at one setting of the line.
type mirrorBatch struct {
	line Line
	data []byte
}

// OpenMirror opens a target as Connect does. One on the network that does not
// answer is retried. own is the name of the host's port, which it may not be.
func OpenMirror(spelling string, line Line, own string) (*Mirror, error) {
	target, err := ParseTarget(spelling)
	if err != nil {
		return nil, fmt.Errorf("cannot mirror: %w", err)
	}
	if SamePort(spelling, own) {
		return nil, fmt.Errorf("the mirror %s is this display's own port, so each byte would come back for ever. "+
			"Give the port of another display", spelling)
	}

	m := &Mirror{inbox: newInbox(spelling), line: line, patience: sendPatience, work: make(chan struct{}, 1)}
	m.health = newHealth(m.inbox,
		"The mirror "+spelling+" works again. It may differ until the screen is next redrawn.")
	m.lag = stoppedTimer(m.reportLag)
	loop := reopener{health: m.health, serve: m.serve, reopen: m.connect, explain: m.explain, missed: m.dropAll}
	if !target.OnNetwork() {
		loop.path = target.Place
		m.patience = endlessPatience
	}

	err = m.connect()
	if _, absent := errors.AsType[absentError](err); err != nil && !absent {
		return nil, fmt.Errorf("cannot mirror: %w", err)
	}
	m.stopped = loop.start(err)
	return m, nil
}

func (m *Mirror) explain(cause error) string {
	return fmt.Sprintf("The mirror is not available: %v. Its bytes are dropped until it is back.", cause)
}

func (m *Mirror) reportLag() {
	m.health.fail(fmt.Sprintf("The mirror %s has been behind for %v. Add --pace to keep in step with it.",
		m.Name(), lagTime))
}

// Send queues bytes.
func (m *Mirror) Send(p []byte) {
	if len(p) == 0 {
		return
	}
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.waiting+int64(len(p)) > maxMirrored {
		m.dropped += int64(len(p))
		m.health.fail(fmt.Sprintf("The mirror %s is too far behind, so bytes for it are being dropped. "+
			"Add --pace to keep in step with it.", m.Name()))
		return
	}
	if m.waiting == 0 {
		m.lag.Reset(lagTime)
	}
	m.waiting += int64(len(p))
	m.enqueue(p)
}

// SetLine follows a change of the display's line settings, at its place among
// the bytes.
func (m *Mirror) SetLine(line Line) {
	m.mu.Lock()
	defer m.mu.Unlock()
	if line != m.line {
		m.line = line
		m.enqueue(nil)
	}
}

// enqueue, with mu held, adds bytes that travel at the present settings.
func (m *Mirror) enqueue(p []byte) {
	count := len(m.batches)
	if count == 0 || m.batches[count-1].line != m.line && len(m.batches[count-1].data) > 0 {
		m.batches = append(m.batches, mirrorBatch{})
	}
	last := &m.batches[len(m.batches)-1]
	last.line = m.line
	last.data = append(last.data, p...)
	notify(m.work)
}

// dropAll gives up the bytes that wait for a port which is still away.
func (m *Mirror) dropAll() {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.dropped += m.waiting
	m.waiting = 0
	m.batches = nil
	m.lag.Stop()
}

// connect opens the port, at the settings that its first bytes need.
func (m *Mirror) connect() error {
	m.mu.Lock()
	m.connLine = m.line
	if len(m.batches) > 0 {
		m.connLine = m.batches[0].line
	}
	m.mu.Unlock()

	conn, err := connectWithin(m.life, m.Name(), m.connLine, m.patience)
	m.mu.Lock()
	defer m.mu.Unlock()
	m.conn = conn
	return err
}

// serve writes batches until the port fails or the mirror is closed.
func (m *Mirror) serve() error {
	conn := m.current()
	err := m.deliverAll(conn)
	if err == nil {
		_ = conn.Close() // mayHaveLost tells whether a failure cost anything
	}
	conn.way.abandon()

	m.mu.Lock()
	defer m.mu.Unlock()
	m.conn = nil
	m.inDoubt = m.inDoubt || conn.way.mayHaveLost()
	return err
}

func (m *Mirror) deliverAll(conn *Conn) error {
	for !isClosed(m.done) {
		batch, found := m.takeBatch()
		if !found {
			select {
			case <-m.work:
			case <-m.done:
			}
			continue
		}
		written, err := m.deliver(conn, batch)
		m.account(batch, written, err)
		if err != nil {
			return err
		}
	}
	return nil
}

func (m *Mirror) current() *Conn {
	m.mu.Lock()
	defer m.mu.Unlock()
	return m.conn
}

func (m *Mirror) takeBatch() (batch mirrorBatch, found bool) {
	m.mu.Lock()
	defer m.mu.Unlock()
	if len(m.batches) == 0 {
		return batch, false
	}
	batch = m.batches[0]
	m.batches = slices.Delete(m.batches, 0, 1)
	return batch, true
}

// deliver writes one batch, and waits for it to leave a serial port.
func (m *Mirror) deliver(conn *Conn, batch mirrorBatch) (written int, err error) {
	if batch.line != m.connLine {
		m.connLine = batch.line
		if err := conn.SetLine(batch.line); err != nil {
			return 0, err
		}
	}
	written, err = conn.Write(batch.data)
	if err != nil {
		return written, err
	}
	return written, conn.Pause(0)
}

// account counts what deliver wrote, and puts the rest back for the next attempt.
func (m *Mirror) account(batch mirrorBatch, written int, err error) {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.waiting -= int64(written)
	if err != nil {
		// A port that fails in the middle of a batch takes along what its driver held.
		m.inDoubt = m.inDoubt || written > 0
		batch.data = batch.data[written:]
		m.batches = slices.Insert(m.batches, 0, batch)
	} else if m.waiting == 0 {
		m.lag.Stop()
		m.health.recover()
	}
}

// behind counts the bytes that have not left yet.
func (m *Mirror) behind() int64 {
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.conn == nil {
		return m.waiting
	}
	return m.waiting + int64(m.conn.way.held())
}

// Close waits up to patience for the rest to leave, and releases the port. It
// returns an error if bytes were lost or may have been, and so does each
// later call.
func (m *Mirror) Close(patience time.Duration) error {
	if !isClosed(m.done) {
		m.release(patience)
	}
	m.mu.Lock()
	defer m.mu.Unlock()
	if unsent := m.dropped + m.waiting; unsent > 0 {
		return fmt.Errorf("%s never reached the mirror %s: check its cable, or add --pace",
			explain.Plural(unsent, "byte"), m.Name())
	}
	if m.inDoubt {
		return fmt.Errorf("bytes for the mirror %s may have been lost, since it went away before it was known to have "+
			"read them: check that it stays on", m.Name())
	}
	return nil
}

func (m *Mirror) release(patience time.Duration) {
	caughtUp := pollUntil(patience, func() bool { return m.behind() == 0 })
	m.shut()
	if conn := m.current(); conn != nil && !caughtUp {
		held := conn.way.held()
		conn.way.abandon()
		m.mu.Lock()
		m.dropped += int64(held)
		m.mu.Unlock()
	}
	// Only a driver that does not answer takes long over this.
	closedWithin(dialTimeout, m.stopped)
	m.lag.Stop()
}
