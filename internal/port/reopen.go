package port

import (
	"errors"
	"fmt"
	"sync"
	"time"
)

const (
	// retryTime is the pause between two attempts to reopen a port.
	retryTime = 200 * time.Millisecond
	// stableTime is how long a port must work before it is said to have
	// recovered, so that one that keeps failing gives one message.
	stableTime = 500 * time.Millisecond
)

var errPTYGone = errors.New("its pty has gone")

// reopener is the one loop that keeps a port open: a serial host, a printer or
// a mirror. It runs until the port's inbox is shut.
type reopener struct {
	health *health
	// path is where the port is opened, or empty if it is opened by no path.
	path string

	// serve uses the open port until that fails or the inbox is shut. It
	// releases the port, and returns the cause of the failure.
	serve func() error
	// reopen makes one attempt to open the port for serve.
	reopen func() error
	// explain words a failure for the user.
	explain func(cause error) string
	// missed, if set, is called after each attempt that failed.
	missed func()

	opened ptyName // what path led to when it was last opened
}

// start takes the outcome of the first attempt to open the port. It returns a
// channel that is closed once the loop has ended and the port is released.
func (r *reopener) start(firstErr error) (stopped <-chan struct{}) {
	if firstErr != nil {
		r.health.fail(r.explain(firstErr))
	} else {
		r.opened = ptyNameOf(r.path)
	}
	ended := make(chan struct{})
	go func() {
		defer close(ended)
		defer r.health.stop()
		r.run(firstErr == nil)
	}()
	return ended
}

func (r *reopener) run(isOpen bool) {
	shut := r.health.inbox.done
	for {
		if isOpen {
			r.report(r.serve())
		}
		if closedWithin(retryTime, shut) {
			return
		}
		isOpen = r.attempt() == nil
		if isOpen {
			r.health.recover()
		} else if r.missed != nil {
			r.missed()
		}
	}
}

// attempt reopens the port, unless its name is that of a pty which has gone. The
// OS gives a pty's number to the next terminal that anyone opens.
func (r *reopener) attempt() error {
	name := ptyNameOf(r.path)
	isAsBefore := r.opened.isPTY && name.link == r.opened.link && name.stamp == r.opened.stamp
	if name.isPTY && isAsBefore && !isLiveLink(name.link) {
		return errPTYGone
	}
	if err := r.reopen(); err != nil {
		return err
	}
	r.opened = name
	return nil
}

// report tells the user why serve ended, unless we ended it.
func (r *reopener) report(cause error) {
	switch {
	case isClosed(r.health.inbox.done):
	case r.opened.isPTY && r.opened.link == "":
		r.health.announce(fmt.Sprintf("The pty %s has gone. It is not reopened, since its number may pass to "+
			"another terminal. Start the display again, or name a link that the pty's owner makes anew.", r.path))
	default:
		r.health.fail(r.explain(cause))
	}
}

// ptyName tells one way of reaching a pty from any other.
type ptyName struct {
	isPTY bool
	link  string // the symlink that points to the pty, or empty if it is named directly
	stamp string // changes when that link is made anew
}

// health turns a port's ups and downs into Failed and Recovered, in turn.
type health struct {
	inbox     *inbox
	recovered string // the text of each Recovered

	mu       sync.Mutex
	fault    string      // the text of the Failed that stands, or empty
	recovery *time.Timer // runs while a port that had failed works
}

func newHealth(in *inbox, recovered string) *health { return &health{inbox: in, recovered: recovered} }

// fail reports a fault, unless one stands.
func (h *health) fail(text string) {
	h.mu.Lock()
	defer h.mu.Unlock()
	h.cancelRecovery()
	if h.fault == "" {
		h.fault = text
		h.inbox.report(Failed, text)
	}
}

// announce reports a fault that the user must hear of even if another stands.
func (h *health) announce(text string) {
	h.mu.Lock()
	defer h.mu.Unlock()
	h.cancelRecovery()
	if h.fault != text {
		h.fault = text
		h.inbox.report(Failed, text)
	}
}

// recover notes that the port works. That is reported if it lasts for stableTime.
func (h *health) recover() {
	h.mu.Lock()
	defer h.mu.Unlock()
	if h.fault == "" || h.recovery != nil {
		return
	}
	var timer *time.Timer
	timer = time.AfterFunc(stableTime, func() {
		h.mu.Lock()
		defer h.mu.Unlock()
		if h.recovery == timer {
			h.fault = ""
			h.recovery = nil
			h.inbox.report(Recovered, h.recovered)
		}
	})
	h.recovery = timer
}

// stop ends any wait for recovery.
func (h *health) stop() {
	h.mu.Lock()
	defer h.mu.Unlock()
	h.cancelRecovery()
}

func (h *health) cancelRecovery() {
	if h.recovery != nil {
		h.recovery.Stop()
		h.recovery = nil
	}
}
