package live

import (
	"time"

	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/internal/emulator"
	"github.com/vfdemu/vfdemu/internal/port"
	"github.com/vfdemu/vfdemu/passthrough"
)

// statusTime is how long a printer may take to answer.
const statusTime = 2 * time.Second

// write gives the display bytes until it or the host's own flow control says stop.
func (l *Loop) write(p []byte) (taken int) {
	for taken < len(p) {
		step := p[taken:]
		switch l.flow() {
		case port.Stopped:
			return taken
		case port.Watching:
			step = step[:1]
		}
		n, err := l.writeBoth(step)
		taken += n
		if err != nil {
			break
		}
	}
	return taken
}

// flow returns what the host's flow control does with its next byte.
func (l *Loop) flow() port.Flow {
	host, ok := l.Host.(port.FlowControl)
	if !ok || host.Flow() == port.Free {
		return port.Free
	}
	s := l.signal()
	flow := host.Flow()
	// Bytes held back as a possible selector may all need room with the next one.
	heldBack, _ := l.till.Pending()
	buffered := s.Printer.Buffered
	mayOverflow := buffered > 0 && buffered+len(heldBack.Bytes) >= passthrough.Size
	if flow == port.Watching && mayOverflow {
		return port.Stopped
	}
	return flow
}

// held says whether the host's pending bytes wait for a printer that is busy or
// has sent XOFF, and not merely for a slow one.
func (l *Loop) held() bool {
	printer := l.till.Snapshot().Printer
	if l.flow() == port.Stopped {
		return printer.Busy || printer.Buffered == 0
	}
	return printer.Busy && printer.Buffered == passthrough.Size
}

// relayStatus passes the printer's status bytes to the host, and reports whether
// there were any.
func (l *Loop) relayStatus() bool {
	if l.Peripherals.Printer == nil {
		return false
	}
	status := l.transfer.status[:]
	n := l.Peripherals.Printer.Read(status)
	if n > 0 && l.Host != nil {
		l.Host.Reply(status[:n])
		l.linger(new(l.till.Snapshot()))
	}
	return n > 0
}

// linger keeps a host that has finished sending for the printer's answer.
func (l *Loop) linger(s *device.Snapshot) {
	host, canLinger := l.Host.(interface{ Linger(time.Duration) })
	printer, mayAnswer := l.Peripherals.Printer.(interface{ HasStatus() bool })
	if !canLinger || !mayAnswer {
		return
	}
	switch {
	case s.Printer.Buffered > 0:
		host.Linger(time.Hour) // the wait for an answer starts once the printer has it all
	case printer.HasStatus():
		host.Linger(statusTime)
	default:
		host.Linger(0)
	}
}

// awaitHost waits at exit for the printer to let a stopped host go on, and
// reports whether it did.
func (l *Loop) awaitHost() bool {
	deadline := time.After(emulator.Patience)
	printer := l.Peripherals.Printer
	for l.flow() == port.Stopped {
		if l.relayStatus() {
			continue
		}
		if printer == nil {
			return false
		}
		madeBusy := printer.Ready() && l.till.Snapshot().Printer.Busy // by the user, so no wait would end it
		if madeBusy {
			return false
		}
		select {
		case <-printer.Wake():
			l.till.FlushPrinter()
		case <-deadline:
			return false
		}
	}
	return true
}
