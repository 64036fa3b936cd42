package device

import (
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/vfdemu/vfdemu/parser"
	"github.com/vfdemu/vfdemu/screen"
)

// ErrFull is returned by Write when the printer buffer is full and the host is
// held back. Write the rest once the printer has taken some.
var ErrFull = errors.New("the printer buffer is full")

// maxHeldBack is more than the parser keeps while it looks for a command.
const maxHeldBack = parser.MaxHead + 1

// Write gives the display bytes from the host. It takes no time, and fails only
// with ErrFull.
func (d *Device) Write(p []byte) (n int, err error) {
	for {
		if d.fastPathFits() {
			n += d.writeFast(p[n:])
		}
		rest, full := d.fitToBuffer(p[n:])
		if full {
			return n, ErrFull
		}
		if d.endsOnNextByte && len(rest) > 0 {
			if d.sparesSelfTest(rest[0]) {
				rest = rest[:1]
			} else {
				d.interrupt()
			}
		}

		size, e := d.parser.Next(rest)
		n += size
		d.received += int64(size)
		// A selector that is itself forwarded need not be held back, so the
		// printer gets each byte as it arrives.
		forwarded := d.selected.Printer && d.traits.ForwardsSelector
		if forwarded {
			d.forward(rest[:size])
		}
		switch {
		case e == nil:
			if n == len(p) {
				return n, nil
			}
		case e.Op == parser.Text:
			d.receiveText(e)
		default:
			d.receive(e, forwarded)
		}
	}
}

// passesThrough reports whether bytes that are not for the display go to the printer.
func (d *Device) passesThrough() bool { return d.selected.Printer || d.traits.RowCommands }

// fitToBuffer returns as much of p as may be read now without overfilling the
// printer buffer, and whether the host must wait instead.
func (d *Device) fitToBuffer(p []byte) (part []byte, full bool) {
	if !d.passesThrough() && d.buffer.Waiting() == 0 {
		return p, false
	}
	room := d.buffer.Room()
	if room == 0 && len(p) > 0 {
		return nil, true
	}
	// Bytes that the parser has held back may take room too. The last of it fills
	// a byte at a time, so that it fills alike for any split.
	limit := max(room-maxHeldBack, 1)
	return p[:min(len(p), limit)], false
}

// interrupt ends what runs until the host's next byte.
func (d *Device) interrupt() {
	d.macro.running = false
	d.slides = nil
	d.dtrMark = false
	d.endsOnNextByte = false
}

// sparesSelfTest reports whether a self-test is running, and next may be part of
// US v, the one command that does not end it.
func (d *Device) sparesSelfTest(next byte) bool {
	if d.slides == nil || d.slides.activity != SelfTesting {
		return false
	}
	pending, _ := d.parser.Pending()
	begun := string(pending.Bytes) + string([]byte{next})
	return slices.ContainsFunc(d.Commands(), func(c parser.Command) bool {
		return c.Op == parser.SetDTR && (strings.HasPrefix(c.Code, begun) || strings.HasPrefix(begun, c.Code))
	})
}

// EndStream says that no more bytes will come. Those that were held back, because
// they might have begun a selector, go to the printer. The Observer is not told.
func (d *Device) EndStream() {
	if e := d.parser.Release(); e != nil && !d.traits.ForwardsSelector {
		d.forward(e.Bytes)
	}
}

func (d *Device) forward(p []byte) {
	if !d.setup.has(noPassThrough) {
		d.event.Lost += d.buffer.Put(p)
	}
}

func (d *Device) reply(text string) {
	if d.config.Replies != nil {
		_, _ = io.WriteString(d.config.Replies, text)
	}
}

// receive handles an event other than text. With forwarded set, the printer has had
// its bytes already.
func (d *Device) receive(e *parser.Event, forwarded bool) {
	d.event.Set = d.set
	outcome := Obeyed
	switch {
	case e.Op == parser.Passed:
		if !forwarded && d.passesThrough() {
			d.forward(e.Bytes)
		}
	case d.macro.defining && d.define(e):
		outcome = Stored
	default:
		if d.traits.Frame != "" {
			d.acknowledge(e)
		}
		outcome = d.execute(e)
		if !forwarded && d.selected.Printer && d.traits.ForwardsSelector {
			d.forward(e.Bytes)
		}
	}
	d.report(e, outcome, screen.NoEdge)
}

// receiveText handles a run of text, and reports it a row at a time, so that an
// observer sees each screen that it passes through.
func (d *Device) receiveText(e *parser.Event) {
	d.event.Set = d.set
	for text := e.Bytes; len(text) > 0; {
		n := 0
		outcome, edge := Stored, screen.NoEdge
		if d.macro.defining {
			n = d.defineText(text)
		}
		if n == 0 {
			n, outcome, edge = d.print(text)
		}
		e.Bytes, text = text[:n], text[n:]
		d.report(e, outcome, edge)
		e.Offset += int64(n)
	}
}

// report tells the Observer of e, and then forgets the side effects that e had.
func (d *Device) report(e *parser.Event, outcome Outcome, edge screen.Edge) {
	d.observe(e, outcome, edge)
	d.event.MarqueeCut = false
	d.event.MacroLost = false
	d.event.Lost = 0
}

// observe is report for an event that can have had no side effects.
func (d *Device) observe(e *parser.Event, outcome Outcome, edge screen.Edge) {
	d.event.Event = e
	d.event.Outcome = outcome
	d.event.Edge = edge
	d.config.Observer(&d.event)
}

// acknowledge answers a DSP-800 frame as some clones do.
func (d *Device) acknowledge(e *parser.Event) {
	const ack, nak = "\x06", "\x15"
	if !d.setup.has(dspAck) {
		return
	}
	tried := e.Bytes
	if e.Op == parser.Unknown {
		tried = e.Data
	} else if e.Command == nil || e.Command.Body != parser.NoBody {
		return
	}
	lead := d.traits.Frame
	isFrame := len(tried) > len(lead) && string(tried[:len(lead)]) == lead
	switch {
	case !isFrame:
	case e.Op == parser.Unknown || e.Fault != parser.NoFault:
		d.reply(nak)
	default:
		d.reply(ack)
	}
}
