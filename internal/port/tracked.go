package port

import (
	"errors"
	"io"
	"net"
	"os"
	"sync"
	"syscall"
	"time"
)

// hangUpTime is how long we wait for a peer to close its side.
const hangUpTime = 500 * time.Millisecond

// trackedConn is a TCP connection to a printer or a display, which can say what
// became of the bytes that were written to it.
//
// An ACK shows only that the peer's OS has the bytes. If the peer then closes
// without reading them, its OS resets the connection, and nothing tells how many
// were read.
type trackedConn struct {
	*net.TCPConn
	readEnded chan struct{} // closed when a Read has failed

	mu          sync.Mutex
	written     int64
	lastWrite   time.Time
	ackedAtRest int64 // all that had been written, when a write last found all acknowledged
	wasReset    bool  // it broke with no FIN from the peer first
	finished    bool  // we have sent our FIN
}

func track(conn *net.TCPConn) *trackedConn {
	return &trackedConn{TCPConn: conn, readEnded: make(chan struct{})}
}

// Read implements io.Reader. Only one goroutine may call it.
func (c *trackedConn) Read(p []byte) (int, error) {
	n, err := c.TCPConn.Read(p)
	if err != nil && !isClosed(c.readEnded) {
		c.noteError(err)
		close(c.readEnded)
	}
	return n, err
}

// Write implements io.Writer.
func (c *trackedConn) Write(p []byte) (int, error) {
	atRest := c.held() == 0
	n, err := c.TCPConn.Write(p)
	c.noteError(err)
	c.mu.Lock()
	defer c.mu.Unlock()
	if n > 0 {
		if atRest {
			c.ackedAtRest = c.written
		}
		c.written += int64(n)
		c.lastWrite = time.Now()
	}
	return n, err
}

// noteError looks for a reset, of which only the first read or write is told.
func (c *trackedConn) noteError(err error) {
	ourDoing := errors.Is(err, net.ErrClosed) || errors.Is(err, os.ErrDeadlineExceeded)
	afterFIN := errors.Is(err, io.EOF) || errors.Is(err, syscall.EPIPE)
	if err == nil || ourDoing || afterFIN {
		return
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	c.wasReset = true
}

// held counts the written bytes that the peer has not acknowledged.
func (c *trackedConn) held() int {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.finished {
		return 0 // the OS would count our FIN
	}
	return unacknowledged(c.TCPConn)
}

// progress returns how many bytes were written, and when the last was.
func (c *trackedConn) progress() (written int64, last time.Time) {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.written, c.lastWrite
}

// hangUp closes our side once held is 0. It then waits for the peer to close its
// own or to reset the connection, and says whether it did.
func (c *trackedConn) hangUp(patience time.Duration) bool {
	if hasBroken(c.TCPConn) {
		return closedWithin(patience, c.readEnded)
	}
	c.mu.Lock()
	c.finished = true
	c.mu.Unlock()
	_ = c.CloseWrite() // a failure shows in the read
	return closedWithin(patience, c.readEnded)
}

// release closes the connection. It returns how many of the last bytes never
// arrived, and whether the peer may have thrown away some that did.
func (c *trackedConn) release() (unsent int, mayHaveLost bool) {
	stopWrites(c.TCPConn)
	unsent = c.held()
	broken := hasBroken(c.TCPConn)
	if unsent > 0 {
		// Otherwise the kernel would go on sending what we count as unsent.
		_ = c.SetLinger(0)
	}
	_ = c.Close()
	return unsent, c.doubts(unsent, broken)
}

// doubts says whether bytes that the peer acknowledged may have gone unread.
func (c *trackedConn) doubts(unsent int, broken bool) bool {
	c.mu.Lock()
	defer c.mu.Unlock()
	acked := c.written - int64(unsent)
	// A peer that had read everything and closed, as printers do with an idle
	// connection, answers our next bytes with a reset and acknowledges none.
	closedInGoodOrder := unsent > 0 && acked <= c.ackedAtRest
	switch {
	case acked <= 0:
		return false
	case c.wasReset:
		return true
	default:
		return broken && !c.finished && !closedInGoodOrder
	}
}
