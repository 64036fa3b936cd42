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
		rest := p[n:]
		// A selector that is itself forwarded need not be held back, so the
		// printer gets each byte as it arrives.
		direct := d.selected.Printer && d.traits.ForwardsSelector
		if d.selected.Printer || d.traits.RowCommands || d.buffer.Waiting() > 0 {
			room := d.buffer.Room()
			if room == 0 && len(rest) > 0 {
				return n, ErrFull
			}
			// Bytes that the parser has held back may take room too. The last of
			// it fills a byte at a time, so that it fills alike for any split.
			rest = rest[:min(len(rest), max(room-maxHeldBack, 1))]
		}
		if d.armed && len(rest) > 0 {
			if d.sparesSelfTest(rest[0]) {
				rest = rest[:1]
			} else {
				d.interrupt()
			}
		}

		size, e := d.parser.Next(rest)
		n += size
		d.received += int64(size)
		if direct {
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
			d.receive(e, direct)
		}
	}
}

// interrupt ends what runs until the host's next byte.
func (d *Device) interrupt() {
	d.macro.running, d.slides, d.dtrMark, d.armed = false, nil, false, false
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

// receive handles an event other than text.
func (d *Device) receive(e *parser.Event, forwarded bool) {
	d.event.Set = d.set
	outcome := Obeyed
	switch {
	case e.Op == parser.Passed:
		if !forwarded && (d.selected.Printer || d.traits.RowCommands) {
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
		n, outcome, edge := 0, Stored, screen.NoEdge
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

func (d *Device) report(e *parser.Event, outcome Outcome, edge screen.Edge) {
	d.observe(e, outcome, edge)
	d.event.MarqueeCut = false
	d.event.MacroLost = false
	d.event.NumberGrew = false
	d.event.Lost = 0
}

func (d *Device) observe(e *parser.Event, outcome Outcome, edge screen.Edge) {
	d.event.Event, d.event.Outcome, d.event.Edge = e, outcome, edge
	d.config.Observer(&d.event)
}

// acknowledge answers a DSP-800 frame as some clones do.
func (d *Device) acknowledge(e *parser.Event) {
	const ack, nak = "\x06", "\x15"
	frame, tried := d.traits.Frame, e.Bytes
	if e.Op == parser.Unknown {
		tried = e.Data
	} else if e.Command == nil || e.Command.Body != parser.NoBody {
		return
	}
	if !d.setup.has(dspAck) || len(tried) <= len(frame) || string(tried[:len(frame)]) != frame {
		return
	}
	if e.Op == parser.Unknown || e.Fault != parser.NoFault {
		d.reply(nak)
	} else {
		d.reply(ack)
	}
}
