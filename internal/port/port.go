// Package port joins a display to the outside: the host's port, the printer, a
// mirror, and the ports that send writes to.
//
//   - target.go is the one grammar for naming any of them.
//   - reopen.go is the one loop that reopens a port which has failed.
//   - inbox.go and stream.go carry bytes and events from a port to the display.
//   - host_*.go, printer*.go, mirror.go and send*.go are the ports themselves.
//
// No method of a Host, Printer or Mirror but Sync and Close waits for the other
// end, so the one loop that owns a display can call them all.
package port

import (
	"cmp"
	"fmt"
	"time"
)

// Line is the setting of a serial line. There is always one stop bit.
type Line struct {
	Baud     int
	DataBits int  // 7 or 8
	Parity   byte // 'N', 'E' or 'O'
}

// EventKind says what happened on a port.
type EventKind uint8

// The kinds of Event.
const (
	Opened    EventKind = iota + 1 // a client opened the port or connected
	Closed                         // a client left
	Mismatch                       // the client's line settings are not the display's
	Failed                         // the port failed or stalled, and is being retried
	Recovered                      // it works again
	Discarded                      // the client did something that can discard bytes before we read them
)

// Event is something other than data that happened on a port.
type Event struct {
	Kind EventKind
	// Text is a sentence for the user. For a fault it names the port, the
	// cause and the fix.
	Text string
}

// Source is the incoming half of a port.
type Source interface {
	// Name is what the other end opens: a path, or an address with its scheme.
	Name() string
	// Wake gets a value when there may be something new: bytes, events or, on
	// a printer, room. After bytes, it need not fire again until Read has
	// returned 0.
	Wake() <-chan struct{}
	// Read takes bytes that have arrived, and returns 0 if there are none.
	// While it is not called, the other end is held back and nothing is lost.
	Read(p []byte) int
	// Events takes the events since the last call. The backlog is bounded.
	Events() []Event
}

// Host is the port that POS software opens.
type Host interface {
	Source
	// Sync makes the next Read exact: if that returns 0, everything that the
	// host wrote before Sync has been read.
	Sync()
	// Reply sends bytes to the host. What the host leaves unread is dropped
	// past a bound.
	Reply(p []byte)
	// SetLine follows a change of the display's line settings.
	SetLine(Line)
	// SetSignals drives the display's DTR and RTS, which the host sees as DSR
	// and CTS. Both start on.
	SetSignals(dtr, rts bool)
	// Close releases the port, its link and its goroutines.
	Close() error
}

// Flow is what a host's own flow control does with the bytes that it wrote.
type Flow uint8

// The states of Flow.
const (
	Free     Flow = iota // no signal stops them
	Watching             // the next fall of a signal will
	Stopped
)

// FlowControl is a Host whose clients can ask for flow control.
type FlowControl interface {
	// Flow is about the bytes that Read last gave.
	Flow() Flow
}

// Printer is the port behind the display. Its Read gives status bytes.
type Printer interface {
	Source
	// Accept takes as many bytes as there is room for, and returns how many.
	Accept(p []byte) int
	// Ready is false while the printer is absent, failed or stalled, or its
	// modem lines say that it is busy.
	Ready() bool
	// Close waits for accepted bytes to leave, until none has for patience. It
	// releases the port, and returns how many never left. There is an error if
	// some that did leave may have been lost.
	Close(patience time.Duration) (unsent int, err error)
}

// Or fills the fields that l leaves zero.
func (l Line) Or(other Line) Line {
	return Line{cmp.Or(l.Baud, other.Baud), cmp.Or(l.DataBits, other.DataBits), cmp.Or(l.Parity, other.Parity)}
}

// OrDefault fills in 9600 baud 8N1.
func (l Line) OrDefault() Line { return l.Or(Line{9600, 8, 'N'}) }

// Describe gives the settings as a message shows them.
func (l Line) Describe() string { return fmt.Sprintf("%d baud %d%c1", l.Baud, l.DataBits, l.Parity) }

// settleTime is how long a client's settings must stand before they are
// judged. Libraries configure a port in several steps.
const settleTime = 50 * time.Millisecond
