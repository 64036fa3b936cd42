package port

import (
	"errors"
	"fmt"
	"net"
	"os"
	"sync"
	"time"
)

const (
	// maxMirrored is how many bytes may wait for a mirror, beyond those that are
	// being written.
	maxMirrored = 1 << 20
	// lagTime is how long a mirror may be behind before that is reported.
	lagTime = 2 * time.Second
)

// Mirror copies the host's bytes to a real display. No method but Close waits,
// and what the display cannot take is dropped. As a Source it has only events.
type Mirror struct {
	*inbox
	faults *health
	queue  *writeQueue
	lag    *time.Timer

	// Only the queue's goroutine uses these.
	line  Line
	tried time.Time // when the port was last opened, or could not be

	mu               sync.Mutex
	conn             *Conn // nil while the port is away
	waiting, dropped int64
}

// OpenMirror opens a target as Connect does. One on the network that does not
// answer is retried. own is the name of the host's port, which it may not be.
func OpenMirror(target string, line Line, own string) (*Mirror, error) {
	if same(target, own) {
		return nil, fmt.Errorf("the mirror %s is this display's own port, so each byte would come back for ever. Give the port of another display", target)
	}
	conn, err := Connect(target, line)
	if _, absent := errors.AsType[absentError](err); err != nil && !absent {
		return nil, fmt.Errorf("cannot mirror: %w", err)
	}
	m := &Mirror{inbox: newInbox(target), line: line, conn: conn}
	m.faults = newHealth(m.inbox, "The mirror "+target+" works again. It may differ until the screen is next redrawn.")
	m.lag = time.AfterFunc(time.Hour, func() {
		m.faults.fail(fmt.Sprintf("The mirror %s has been behind for %v. Add --pace to keep in step with it.", target, lagTime))
	})
	m.lag.Stop()
	m.fail(err)
	m.queue = newWriteQueue(m.deliver)
	return m, nil
}

// same says whether two targets are one port.
func same(target, own string) bool {
	mirror, _ := ParseTarget(target)
	host, _ := ParseTarget(own)
	if !mirror.OnNetwork() {
		a, _ := os.Stat(mirror.Place)
		b, _ := os.Stat(host.Place)
		return os.SameFile(a, b)
	}
	a, errA := net.ResolveTCPAddr("tcp", mirror.Place)
	b, errB := net.ResolveTCPAddr("tcp", host.Place)
	return errA == nil && errB == nil && a.Port == b.Port &&
		(a.IP.Equal(b.IP) || a.IP.IsUnspecified() || a.IP.IsLoopback() && b.IP.IsUnspecified())
}

// Send queues bytes.
func (m *Mirror) Send(p []byte) {
	m.mu.Lock()
	defer m.mu.Unlock()
	if !m.queue.Send(p, maxMirrored) {
		m.dropped += int64(len(p))
		m.faults.fail(fmt.Sprintf("The mirror %s is too far behind, so bytes for it are being dropped. Add --pace to keep in step with it.", m.Name()))
		return
	}
	if m.waiting == 0 && len(p) > 0 {
		m.lag.Reset(lagTime)
	}
	m.waiting += int64(len(p))
}

// SetLine follows a change of the display's line settings, at its place among
// the bytes.
func (m *Mirror) SetLine(line Line) {
	m.queue.then(func() {
		if line == m.line {
			return
		}
		m.line = line
		if conn := m.current(); conn != nil {
			m.fail(conn.SetLine(line))
		}
	})
}

func (m *Mirror) current() *Conn {
	m.mu.Lock()
	defer m.mu.Unlock()
	return m.conn
}

// use takes conn for the port, and abandons the one before.
func (m *Mirror) use(conn *Conn) {
	m.mu.Lock()
	conn, m.conn = m.conn, conn
	m.mu.Unlock()
	if conn != nil {
		conn.way.abandon()
	}
}

func (m *Mirror) fail(err error) {
	if err != nil {
		m.use(nil)
		m.faults.fail(fmt.Sprintf("The mirror is not available: %v. Its bytes are dropped until it is back.", err))
	}
}

// deliver writes p, and counts what the port does not take as dropped.
func (m *Mirror) deliver(p []byte) {
	n := m.write(p)
	// It takes a write to show that the port went away, and it may be back already.
	if n == 0 && time.Since(m.tried) >= retryTime && !isClosed(m.Done) {
		conn, err := Connect(m.Name(), m.line)
		m.tried = time.Now()
		m.use(conn)
		m.fail(err)
		n = m.write(p)
	}
	m.mu.Lock()
	defer m.mu.Unlock()
	m.dropped += int64(len(p) - n)
	if m.waiting -= int64(len(p)); m.waiting == 0 {
		if m.lag.Stop(); n == len(p) {
			m.faults.recover()
		}
	}
}

func (m *Mirror) write(p []byte) int {
	conn := m.current()
	if conn == nil {
		return 0
	}
	n, err := conn.Write(p)
	m.fail(err)
	return n
}

// Close waits up to patience for the rest to leave, releases the port, and
// returns how many bytes are known never to have left.
func (m *Mirror) Close(patience time.Duration) (unsent int64) {
	m.queue.end()
	var held int
	finished := make(chan struct{})
	go func() {
		defer close(finished)
		<-m.queue.Done
		if conn := m.current(); conn != nil {
			m.fail(conn.Close())
		}
	}()
	closedWithin(patience, finished)
	first := m.shut()
	if conn := m.current(); conn != nil {
		held = conn.way.held()
	}
	m.use(nil)
	// Only a driver that does not answer takes long over this.
	closedWithin(dialTimeout, finished)
	m.lag.Stop()
	m.faults.Stop()
	m.mu.Lock()
	defer m.mu.Unlock()
	if !first {
		return 0
	}
	return m.dropped + m.waiting + int64(held)
}
