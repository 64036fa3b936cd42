package port

import (
	"errors"
	"io"
	"net"
	"os"
	"sync"
	"time"

	"github.com/vfdemu/vfdemu/internal/format/atomicfile"
)

// How a port that fails is treated.
const (
	retryTime = 200 * time.Millisecond // between attempts to reopen a port
	// stableTime is how long a port must work before it is said to have
	// recovered, so that one that keeps failing gives one message.
	stableTime = 500 * time.Millisecond
)

// health turns a port's ups and downs into Failed and Recovered, in turn.
type health struct {
	input     *inbox
	recovered string

	mu       sync.Mutex
	failed   bool
	recovery *time.Timer
}

// newHealth reports to b. The text is that of each Recovered.
func newHealth(b *inbox, recovered string) *health { return &health{input: b, recovered: recovered} }

// fail reports a fault, unless one stands.
func (h *health) fail(text string) {
	h.Stop()
	h.mu.Lock()
	defer h.mu.Unlock()
	if !h.failed {
		h.failed = true
		h.input.report(Failed, text)
	}
}

// recover starts the wait for recovery of a port that had failed.
func (h *health) recover() {
	h.mu.Lock()
	defer h.mu.Unlock()
	if !h.failed || h.recovery != nil {
		return
	}
	var timer *time.Timer
	timer = time.AfterFunc(stableTime, func() {
		h.mu.Lock()
		defer h.mu.Unlock()
		if h.recovery == timer {
			h.failed, h.recovery = false, nil
			h.input.report(Recovered, h.recovered)
		}
	})
	h.recovery = timer
}

// Stop ends any wait for recovery.
func (h *health) Stop() {
	h.mu.Lock()
	defer h.mu.Unlock()
	if h.recovery != nil {
		h.recovery.Stop()
		h.recovery = nil
	}
}

// closedWithin says whether done is closed before d has passed.
func closedWithin(d time.Duration, done <-chan struct{}) bool {
	select {
	case <-done:
		return true
	case <-time.After(d):
		return false
	}
}

// isClosed says whether done is closed now.
func isClosed(done <-chan struct{}) bool {
	select {
	case <-done:
		return true
	default:
		return false
	}
}

// pollUntil polls for what the OS sends no notice of, such as a queue's emptying.
func pollUntil(patience time.Duration, done func() bool) bool {
	for deadline := time.Now().Add(patience); !done(); time.Sleep(time.Millisecond) {
		if !time.Now().Before(deadline) {
			return false
		}
	}
	return true
}

// bareCause strips the operation and the name from an OS error, since our
// messages give both in the user's terms.
func bareCause(err error) error {
	if e, ok := errors.AsType[*net.OpError](err); ok {
		err = e.Err
	}
	err = atomicfile.Cause(err)
	if e, ok := errors.AsType[*os.SyscallError](err); ok {
		err = e.Err
	}
	return err
}

// plainCause is the cause of a failed read or write, in plainer words than "EOF".
func plainCause(err error) error {
	if errors.Is(err, io.EOF) {
		return errors.New("the other end has gone")
	}
	return bareCause(err)
}
