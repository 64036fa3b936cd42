package port

import (
	"fmt"
	"io"
	"sync"
	"time"
)

// Bytes that a till has written may still be in an adapter, or in a program such
// as socat that joins two ptys, and the OS cannot be asked about those.
const (
	// serialSilence is how long the line must be silent before Sync takes it to
	// be empty. It is longer than a byte at 300 baud (33 ms), and than the 16 ms
	// for which an FTDI adapter holds bytes by default.
	serialSilence = 50 * time.Millisecond
	// maxSerialSync is how long Sync waits for that silence.
	maxSerialSync = 500 * time.Millisecond
)

// OpenSerial opens a serial port. If the port goes away it is reported, and
// reopened with its settings and signals when it returns.
func OpenSerial(spelling string, line Line) (Host, error) {
	target, err := ParseTargetOf(KindSerial, spelling)
	if err != nil {
		return nil, err
	}
	return openSerialHost(target.Place, line, deviceOpener(target.Place))
}

// serialHost is the display's end of a null-modem cable.
type serialHost struct {
	*inbox
	open    opener
	health  *health
	silence *time.Timer // passes on a question of Sync's
	stopped <-chan struct{}

	mu       sync.Mutex
	dev      *serialDevice // nil while the port is away
	out      *writeQueue   // of replies to dev
	source   io.Reader     // of the bytes from dev
	line     Line          // the display's
	granted  Line          // the last that the port took
	refusal  string        // why the port was opened at granted and not at line, if it was
	dtr, rts bool
}

func openSerialHost(name string, line Line, open opener) (Host, error) {
	h := &serialHost{inbox: newInbox(name), open: open, line: line, granted: line, dtr: true, rts: true}
	h.health = newHealth(h.inbox, "The serial port "+name+" is back.")
	h.silence = stoppedTimer(h.relayNow)
	h.probe = h.awaitSilence
	if err := h.connect(); err != nil {
		return nil, deviceError(name, err)
	}
	loop := reopener{health: h.health, path: name, serve: h.serve, reopen: h.connect, explain: h.explain}
	h.stopped = loop.start(nil)
	return h, nil
}

// awaitSilence is the inbox's probe. Bytes that come meanwhile end the wait.
func (h *serialHost) awaitSilence() {
	if time.Since(h.exactSince) < maxSerialSync {
		h.silence.Reset(serialSilence)
	} else {
		h.relay(h.asked)
	}
}

func (h *serialHost) explain(cause error) string {
	return fmt.Sprintf("The serial port %s failed: %v. "+
		"Check its cable or adapter; it will be reopened when it returns.", h.Name(), plainCause(cause))
}

func (h *serialHost) explainRefusal(wanted, granted Line) string {
	return fmt.Sprintf("The serial port %s cannot run at %s, so it stays at %s. "+
		"Use another setting or another adapter.",
		h.Name(), wanted.OrDefault().Describe(), granted.OrDefault().Describe())
}

// connect opens the port at the display's settings, or else at the last that it
// took. On Windows the library closes a port that refuses a setting.
func (h *serialHost) connect() error {
	h.mu.Lock()
	wanted, granted := h.line, h.granted
	h.mu.Unlock()

	refusal := ""
	dev, err := h.open(wanted)
	if err == nil {
		granted = wanted
	} else if wanted != granted {
		refusal = h.explainRefusal(wanted, granted)
		dev, err = h.open(granted)
	}
	if err != nil {
		return err
	}

	h.mu.Lock()
	defer h.mu.Unlock()
	h.dev = dev
	h.granted = granted
	h.refusal = refusal
	h.out = newWriteQueue(func(p []byte) { _, _ = dev.Write(p) }) // the reader notices a failure
	h.source = dev
	if s, ok := dev.ReadWriteCloser.(stream); ok {
		h.source = h.attach(s)
	}
	if h.line != wanted { // it changed while we opened the port
		h.refusal = ""
		h.applyLine()
	}
	dev.SetSignals(h.dtr, h.rts)
	return nil
}

// serve reads the port until it fails or the host is closed.
func (h *serialHost) serve() error {
	h.mu.Lock()
	source := h.source
	if h.refusal != "" {
		h.health.announce(h.refusal)
	}
	h.mu.Unlock()

	var cause error
	ended := make(chan struct{})
	go func() {
		defer close(ended)
		cause = h.fill(source)
		h.detach()
	}()
	select {
	case <-ended:
	case <-h.done:
	}
	h.disconnect()
	<-ended
	return cause
}

// disconnect gives the last replies a moment to leave, and closes the port.
func (h *serialHost) disconnect() {
	h.mu.Lock()
	dev, out := h.dev, h.out
	h.dev, h.out = nil, nil
	h.mu.Unlock()

	out.end()
	closedWithin(linger, out.done)
	dev.abandon()
	<-out.done
}

// applyLine, with mu held, changes the port's settings. That waits its turn
// behind the replies, which are owed at the old rate.
func (h *serialHost) applyLine() {
	dev, line := h.dev, h.line
	h.out.then(func() {
		_ = dev.Drain() // the reader notices a port that has gone
		err := dev.SetLine(line)
		h.mu.Lock()
		defer h.mu.Unlock()
		if err != nil {
			h.health.announce(h.explainRefusal(line, h.granted))
			return
		}
		h.granted = line
		h.health.recover()
	})
}

// SetLine implements Host.
func (h *serialHost) SetLine(line Line) {
	h.mu.Lock()
	defer h.mu.Unlock()
	changed := line != h.line
	h.line = line
	if changed && h.dev != nil {
		h.refusal = ""
		h.applyLine()
	}
}

// SetSignals implements Host.
func (h *serialHost) SetSignals(dtr, rts bool) {
	h.mu.Lock()
	defer h.mu.Unlock()
	changed := dtr != h.dtr || rts != h.rts
	h.dtr, h.rts = dtr, rts
	if changed && h.dev != nil {
		h.dev.SetSignals(dtr, rts)
	}
}

// Reply implements Host.
func (h *serialHost) Reply(p []byte) {
	h.mu.Lock()
	defer h.mu.Unlock()
	if h.out != nil {
		h.out.send(p, maxReplies)
	}
}

// Close implements Host.
func (h *serialHost) Close() error {
	h.shut()
	<-h.stopped
	h.silence.Stop()
	return nil
}
