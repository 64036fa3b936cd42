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
	buffer  [readSize]byte // storage for pending
	status  [256]byte      // storage for what the printer answers
	pending []byte         // read from the port, and not yet taken by the display
	free    time.Duration  // under Pace, when the last byte ended
	idle    bool           // the port has run dry
	client  string         // the last word of who has the port open

	// These are what the port was last told of.
	line     port.Line
	dtr, rts bool
	printer  passthrough.Status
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

// receive gives the display one read of the host's bytes, or as many as are due under
// Pace. It returns when it should be called again.
func (l *Loop) receive() time.Duration {
	t := &l.transfer
	someoneWaits := len(l.watch.syncs) > 0
	if !l.read(someoneWaits) {
		l.events(l.Host)
		l.synced(true)
		return never
	}
	n, next := len(t.pending), l.now
	if l.Pace {
		n, next = l.pace()
	}
	// A host that was held back has not been using the line.
	t.idle = !l.feed(n)
	if t.idle {
		l.synced(l.held() || l.till.Snapshot().Printer.Busy)
		return never
	}
	l.synced(false)
	if len(t.pending) == 0 {
		return l.now
	}
	return next
}

// pace returns how many of the pending bytes the line has had time to carry, and when
// the next one is due.
func (l *Loop) pace() (n int, next time.Duration) {
	t := &l.transfer
	byteTime := l.till.ByteTime()
	if t.idle {
		t.free = l.now
	}
	n = min(len(t.pending), int((l.now-t.free)/byteTime))
	t.free += time.Duration(n) * byteTime
	return n, nextTick(t.free + byteTime)
}

// read reports whether bytes are pending, after asking the port if none were. With
// exact set, the port first fetches all that the host has written.
func (l *Loop) read(exact bool) bool {
	t := &l.transfer
	if len(t.pending) == 0 {
		if exact {
			l.Host.Sync()
		}
		size := l.Host.Read(t.buffer[:])
		t.pending = t.buffer[:size]
		t.idle = t.idle || size == 0
		if l.stopper != nil {
			l.stopper.readAhead(t.pending, l.now)
		}
	}
	return len(t.pending) > 0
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
		l.active = l.till
		l.received = -1
	}
}

// signal tells the port what has changed at the display's end, and returns the
// state of that.
func (l *Loop) signal() device.Snapshot {
	t, s := &l.transfer, l.till.Snapshot()
	if line := emulator.Line(&s); line != t.line {
		t.line = line
		l.Host.SetLine(line)
		if l.Mirror != nil {
			l.Mirror.SetLine(line)
		}
	}
	if s.DTR != t.dtr || s.Printer.Ready != t.rts {
		t.dtr, t.rts = s.DTR, s.Printer.Ready
		l.Host.SetSignals(t.dtr, t.rts)
	}
	if s.Printer != t.printer {
		t.printer = s.Printer
		l.linger(&s)
	}
	return s
}

// events passes on what a port has to report: to the trace, and as a diagnostic or a message.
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
	t := &l.transfer
	stuck := false // the printer takes no more, so the rest is only counted
	budget := maxBacklog
	for l.Host != nil && budget > 0 && l.read(true) {
		before := len(t.pending)
		l.relayStatus()
		if stuck {
			lost += before
			t.pending = nil
		} else if !l.feed(before) {
			stillFull := l.Peripherals.Flush(l.till.Device) >= passthrough.Size
			stuck = stillFull || !l.awaitHost()
		}
		l.signal()
		budget -= before - len(t.pending)
	}
	if l.Host != nil {
		l.events(l.Host)
	}
	if stuck {
		return lost + l.till.FlushPrinter()
	}
	return l.Peripherals.Drain(l.till.Emulator)
}
