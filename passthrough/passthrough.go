// Package passthrough models the 200-byte buffer between a display and the
// printer behind it, and the ready signal that the host sees. It runs on the
// time that it is given.
package passthrough

import (
	"math"
	"time"
)

// Size is how many bytes the buffer holds.
const Size = 200

// Printer is where the bytes go. Neither method may wait.
type Printer interface {
	// Accept takes as many bytes as there is room for, and returns how many.
	Accept(p []byte) int
	// Ready reports whether the printer can take bytes at all.
	Ready() bool
}

// Options describe the wiring. The zero value is a serial display, a host that
// obeys the ready signal, and an instant printer.
type Options struct {
	Drop     bool // the host ignores the ready signal, so a full buffer loses bytes
	Parallel bool // the signal falls only when the buffer is full
	Baud     int  // the printer's speed, at ten bits a byte; 0 is instant
}

// Status is the state of a Buffer.
type Status struct {
	Ready     bool  // the signal to the host
	Busy      bool  // the printer itself is not ready
	Buffered  int   // bytes waiting
	Forwarded int64 // bytes that the printer took
	Lost      int64 // bytes that found no room, or were waiting at a power cut
}

// Buffer carries bytes to a printer. The zero Buffer has no printer attached,
// and counts and discards them.
type Buffer struct {
	Options
	Printer Printer

	busy      bool
	queue     []byte
	now       time.Duration
	due       time.Duration // when a slow printer has taken the next byte
	forwarded int64
	lost      int64
}

// Room returns how many bytes Put can take now without loss from a host that
// obeys the signal. Under Drop the host does not ask, so there is no limit.
func (b *Buffer) Room() int {
	discardsAtOnce := b.Printer == nil && b.Baud == 0 && !b.busy
	if b.Drop || discardsAtOnce {
		return math.MaxInt
	}
	return max(Size-len(b.queue), 0)
}

// Put passes bytes on, and returns how many were lost. Without Drop, those past
// Room wait their turn as if still on the wire; that is for the few bytes that
// a display holds back while it looks for a command.
func (b *Buffer) Put(p []byte) (lost int) {
	if len(b.queue) == 0 {
		b.due = b.now + b.byteTime()
		if b.Baud == 0 {
			p = p[b.send(p):]
		}
	}
	if b.Drop {
		lost = max(len(b.queue)+len(p)-Size, 0)
		lost = min(lost, len(p))
		b.lost += int64(lost)
	}
	b.queue = append(b.queue, p[:len(p)-lost]...)
	return lost
}

// AdvanceTo lets the printer take what it can by the time now. Call it also,
// with the same time, when the Printer has made room.
func (b *Buffer) AdvanceTo(now time.Duration) {
	b.now = now
	n := len(b.queue)
	if n == 0 {
		return
	}
	if b.Baud > 0 {
		if now < b.due {
			return
		}
		n = int(min(int64(n), 1+int64((now-b.due)/b.byteTime())))
	}
	if b.drain(n) == n {
		b.due += time.Duration(n) * b.byteTime()
	} else {
		b.due = now + b.byteTime()
	}
}

// NextChange returns when a slow printer takes its next byte, if it will.
func (b *Buffer) NextChange() (at time.Duration, ok bool) {
	return b.due, b.Baud > 0 && len(b.queue) > 0 && b.printerReady()
}

// SetBusy makes the printer busy, or lets it go on.
func (b *Buffer) SetBusy(busy bool) {
	if b.busy && !busy {
		b.due = b.now + b.byteTime()
	}
	b.busy = busy
	b.AdvanceTo(b.now)
}

// Flush gives a ready printer all that waits, whatever its speed.
func (b *Buffer) Flush() { b.drain(len(b.queue)) }

// Clear loses what waits, as a power cut does.
func (b *Buffer) Clear() {
	b.lost += int64(len(b.queue))
	b.queue = b.queue[:0]
}

// Status returns the buffer's state.
func (b *Buffer) Status() Status {
	busy := !b.printerReady()
	return Status{
		Ready: len(b.queue) < Size && (!busy || b.Parallel), Busy: busy,
		Buffered: min(len(b.queue), Size), Forwarded: b.forwarded, Lost: b.lost,
	}
}

// Waiting returns how many bytes have been put and not yet forwarded.
func (b *Buffer) Waiting() int { return len(b.queue) }

func (b *Buffer) printerReady() bool { return !b.busy && (b.Printer == nil || b.Printer.Ready()) }

// byteTime returns how long the printer needs for a byte of ten bits.
func (b *Buffer) byteTime() time.Duration {
	if b.Baud == 0 {
		return 0
	}
	return 10 * time.Second / time.Duration(b.Baud)
}

// drain offers the printer up to limit waiting bytes, and returns how many it took.
func (b *Buffer) drain(limit int) int {
	n := b.send(b.queue[:limit])
	b.queue = b.queue[:copy(b.queue, b.queue[n:])]
	return n
}

// send offers the printer p, and returns how much it took.
func (b *Buffer) send(p []byte) int {
	if len(p) == 0 || !b.printerReady() {
		return 0
	}
	n := len(p)
	if b.Printer != nil {
		n = b.Printer.Accept(p)
	}
	b.forwarded += int64(n)
	return n
}
