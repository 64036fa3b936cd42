package live

import (
	"io"
	"time"

	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/internal/emulator"
	"github.com/vfdemu/vfdemu/internal/port"
	"github.com/vfdemu/vfdemu/passthrough"
)

const (
	// readSize is small enough that keys are answered between reads.
	readSize = 8 << 10
	// maxBacklog is more than an OS holds for a reader. A host that has given
	// this much since we asked for "all so far" is simply still sending.
	maxBacklog = 16 << 20
)

// transfer is the state of the line from the host.
type transfer struct {
	buffer   [readSize]byte
	status   [256]byte
	pending  []byte        // read from the port, and not yet taken by the display
	free     time.Duration // under Pace, when the last byte ended
	idle     bool          // the port has run dry
	line     port.Line
	dtr, rts bool
	printer  passthrough.Status
	client   string // the last word of who has the port open
}

// replies takes the display's answers to the host, and to whoever else listens.
type replies struct {
	host port.Host
	copy io.Writer // or nil
}

func (r replies) Write(p []byte) (int, error) {
	r.host.Reply(p)
	if r.copy != nil {
		return r.copy.Write(p)
	}
	return len(p), nil
}

// pump moves bytes and events between the ports and the display, and returns
// when it should be called again, short of a port waking.
func (l *Loop) pump() time.Duration {
	next := never
	if printer := l.Peripherals.Printer; printer != nil {
		l.events(printer)
		if l.relayStatus() {
			next = l.now
		}
	}
	if l.Mirror != nil {
		l.events(l.Mirror)
	}
	if l.Host == nil {
		l.synced(true)
		return next
	}
	l.events(l.Host)
	next = min(next, l.receive())
	l.signal()
	return next
}

func (l *Loop) receive() time.Duration {
	w := &l.transfer
	if !l.read(len(l.watch.syncs) > 0) {
		l.events(l.Host)
		l.synced(true)
		return never
	}
	n, next := len(w.pending), l.now
	if l.Pace {
		each := l.till.ByteTime()
		if w.idle {
			w.free = l.now
		}
		n = min(n, int((l.now-w.free)/each))
		w.free += time.Duration(n) * each
		next = nextTick(w.free + each)
	}
	// A host that was held back has not been using the line.
	w.idle = !l.feed(n)
	if w.idle {
		l.synced(l.held() || l.till.Snapshot().Printer.Busy)
		return never
	}
	l.synced(false)
	if len(w.pending) == 0 {
		return l.now
	}
	return next
}

// read reports whether bytes are pending, after asking the port if none were.
func (l *Loop) read(exact bool) bool {
	w := &l.transfer
	if len(w.pending) == 0 {
		if exact {
			l.Host.Sync()
		}
		w.pending = w.buffer[:l.Host.Read(w.buffer[:])]
		w.idle = w.idle || len(w.pending) == 0
		if l.stopper != nil {
			l.stopper.readAhead(w.pending, l.now)
		}
	}
	return len(w.pending) > 0
}

// feed gives the display n pending bytes, and reports whether it took them all.
func (l *Loop) feed(n int) bool {
	if n == 0 {
		return true
	}
	l.takeView()
	write := l.write
	if l.stopper != nil {
		write = l.writeUntil
	}
	taken := write(l.transfer.pending[:n])
	l.checkRecorder()
	l.transfer.pending = l.transfer.pending[taken:]
	return taken == n
}

// takeView puts the host's display in view, since the host has sent.
func (l *Loop) takeView() {
	l.hostSent = l.now
	if l.active != l.till {
		l.active, l.received = l.till, -1
	}
}

// signal tells the port what has changed at the display's end, and returns the
// state of that.
func (l *Loop) signal() device.Snapshot {
	w, s := &l.transfer, l.till.Snapshot()
	if line := emulator.Line(&s); line != w.line {
		w.line = line
		l.Host.SetLine(line)
		if l.Mirror != nil {
			l.Mirror.SetLine(line)
		}
	}
	if s.DTR != w.dtr || s.Printer.Ready != w.rts {
		w.dtr, w.rts = s.DTR, s.Printer.Ready
		l.Host.SetSignals(w.dtr, w.rts)
	}
	if s.Printer != w.printer {
		w.printer = s.Printer
		l.linger(&s)
	}
	return s
}

func (l *Loop) events(source port.Source) {
	for _, e := range source.Events() {
		l.till.note(e.Text)
		switch e.Kind {
		case port.Opened, port.Closed:
			if source == port.Source(l.Host) {
				l.transfer.client = e.Text
			}
		case port.Mismatch:
			l.till.Diagnoser.Mismatch(e.Text)
		case port.Discarded:
			l.till.Diagnoser.Discarded(e.Text)
		case port.Failed:
			l.fault(e.Text)
		case port.Recovered:
			l.Post(Message{Level: Note, Text: e.Text})
		}
	}
}

// drain reads what the host has written and flushes the printer, at full speed.
// It returns how many bytes could not be delivered.
func (l *Loop) drain() (lost int) {
	w := &l.transfer
	stuck := false
	for budget := maxBacklog; l.Host != nil && budget > 0 && l.read(true); {
		before := len(w.pending)
		l.relayStatus()
		if stuck {
			lost, w.pending = lost+before, nil
		} else if !l.feed(before) {
			stuck = l.Peripherals.Flush(l.till.Device) >= passthrough.Size || !l.awaitHost()
		}
		l.signal()
		budget -= before - len(w.pending)
	}
	if l.Host != nil {
		l.events(l.Host)
	}
	if stuck {
		return lost + l.till.FlushPrinter()
	}
	return l.Peripherals.Drain(l.till.Emulator)
}
