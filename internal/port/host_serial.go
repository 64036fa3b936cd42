package port

import (
	"fmt"
	"io"
	"strings"
	"sync"
)

// OpenSerial opens a serial port. If the port goes away it is reported, and
// reopened with its settings and signals when it returns.
func OpenSerial(name string, line Line) (Host, error) {
	name = strings.TrimPrefix(name, "serial:")
	return openSerialHost(name, line, deviceOpener(name))
}

type serialHost struct {
	*inbox
	open    opener
	faults  *health
	running sync.WaitGroup

	mu       sync.Mutex
	dev      *serialDevice // nil while the port is away
	out      *writeQueue
	line     Line
	dtr, rts bool
}

func openSerialHost(name string, line Line, open opener) (Host, error) {
	h := &serialHost{inbox: newInbox(name), open: open, line: line, dtr: true, rts: true}
	h.faults = newHealth(h.inbox, "The serial port "+name+" is back.")
	source, err := h.connect()
	if err != nil {
		return nil, deviceError(name, err)
	}
	h.running.Go(func() { h.run(source) })
	return h, nil
}

// connect opens the port, and returns what to read.
func (h *serialHost) connect() (io.Reader, error) {
	h.mu.Lock()
	line := h.line
	h.mu.Unlock()
	dev, err := h.open(line)
	if err != nil {
		return nil, err
	}
	h.mu.Lock()
	defer h.mu.Unlock()
	h.dev, h.out = dev, newWriteQueue(func(p []byte) { _, _ = dev.Write(p) })
	if h.line != line {
		h.applyLine()
	}
	h.dev.SetSignals(h.dtr, h.rts)
	if s, ok := dev.ReadWriteCloser.(stream); ok {
		return h.attach(s), nil
	}
	return dev, nil
}

func (h *serialHost) disconnect() {
	h.mu.Lock()
	dev, out := h.dev, h.out
	h.dev, h.out = nil, nil
	h.mu.Unlock()
	if dev == nil {
		return
	}
	out.end()
	closedWithin(linger, out.Done)
	dev.abandon()
	<-out.Done
}

func (h *serialHost) run(source io.Reader) {
	defer h.faults.Stop()
	for {
		var err error
		ended := make(chan struct{})
		go func() {
			defer close(ended)
			err = h.fill(source)
			h.detach()
		}()
		select {
		case <-ended:
			h.disconnect()
		case <-h.Done:
			h.disconnect()
			<-ended
			return
		}
		h.faults.fail(fmt.Sprintf("The serial port %s failed: %v. Check its cable or adapter; it will be reopened when it returns.", h.Name(), plainCause(err)))
		for {
			if closedWithin(retryTime, h.Done) {
				return
			}
			if source, err = h.connect(); err == nil {
				break
			}
		}
		h.faults.recover()
	}
}

// applyLine waits its turn behind the replies, which are owed at the old rate.
func (h *serialHost) applyLine() {
	dev, line := h.dev, h.line.OrDefault()
	h.out.then(func() {
		dev.Drain()
		if err := dev.SetLine(line); err != nil {
			h.faults.fail(fmt.Sprintf("The serial port %s cannot run at %s: %v. Use another setting or another adapter.", h.Name(), line.Describe(), err))
			return
		}
		h.faults.recover()
	})
}

// SetLine implements Host.
func (h *serialHost) SetLine(line Line) {
	h.mu.Lock()
	defer h.mu.Unlock()
	changed := line != h.line
	h.line = line
	if changed && h.dev != nil {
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
		h.dev.SetSignals(h.dtr, h.rts)
	}
}

// Reply implements Host.
func (h *serialHost) Reply(p []byte) {
	h.mu.Lock()
	defer h.mu.Unlock()
	if h.out != nil {
		h.out.Send(p, maxReplies)
	}
}

// Close implements Host.
func (h *serialHost) Close() error {
	h.shut()
	h.running.Wait()
	return nil
}
