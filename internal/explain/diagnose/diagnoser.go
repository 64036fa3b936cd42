// Package diagnose finds what is wrong with a stream, and what would mend it. It
// watches the events of a device and never changes one: advice is tried on a copy.
package diagnose

import (
	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/internal/explain"
	"github.com/vfdemu/vfdemu/internal/explain/encoding"
	"github.com/vfdemu/vfdemu/internal/format/compose"
	"github.com/vfdemu/vfdemu/internal/format/notation"
	"github.com/vfdemu/vfdemu/parser"
	"github.com/vfdemu/vfdemu/passthrough"
	"github.com/vfdemu/vfdemu/screen"
)

const codes = len(explain.Counts{})

// Diagnoser finds the diagnostics of a stream. They do not depend on how the
// stream was split into writes. Each is counted as soon as it is sure, and reported
// with its own offset once the bytes after it have come, or the host rests.
type Diagnoser struct {
	// Report, if set, gets each diagnostic. Without it they are only counted, and
	// no advice is tried. Set it before the first byte.
	Report func(explain.Diagnostic)
	// Live has the verdict follow the latest bytes, rather than the first.
	Live   bool
	Counts explain.Counts

	device     *device.Device
	hasPrinter bool
	noted      func(place) // if set, gets each place
	latest     place

	skim  skim
	run   run
	probe probe
	feed  feed
	lock  lock
	utf16 encoding.UTF16
	pages encoding.Pages

	dark          darkness
	pageHistory   pageHistory
	splitArgument splitArgument

	previous     parser.Op
	said         uint32 // a bit for each code found in this stretch of text or passed bytes
	afterControl bool   // the last passed byte leads a command
	scrolled     bool   // since the cursor was last placed
	open         int64  // 1 + the start of what was last reported as unterminated
	macroStart   int64
	knowsGlyphs  bool       // the host has selected user glyphs, so it means them to be off
	drawn        [0x80]bool // the codes from 80 that have had a user glyph

	adviser
	verdict verdict
}

// Watch says which display the events come from, before its first byte.
func (d *Diagnoser) Watch(display *device.Device, hasPrinter bool) {
	d.device, d.hasPrinter = display, hasPrinter
	d.Changed()
}

// noteGlyphs allows for glyphs that the display may load by itself.
func (d *Diagnoser) noteGlyphs() {
	memory := d.device.EEPROM()
	for code, glyph := range memory.Glyphs[0x80:] {
		d.drawn[code] = d.drawn[code] || glyph.Defined
	}
}

// forgetLostState drops what a change from outside, such as a power cycle, has made untrue.
func (d *Diagnoser) forgetLostState(now *device.Snapshot) {
	d.feed = feed{}
	d.dark = darkness{saverTold: d.dark.saverTold}
	d.set = now.Emulation
	d.scrolled = false
	d.lock.on = d.lock.on && now.Locked
	d.pageHistory = pageHistory{}
}

// found counts a diagnostic, and reports whether say is wanted for it.
func (d *Diagnoser) found(code explain.Code, offset int64) bool {
	d.Counts[code]++
	d.latest = place{code, offset}
	if d.noted != nil {
		d.noted(d.latest)
	}
	if d.Report == nil {
		return false
	}
	d.verdict.note(d.latest)
	return true
}

// once is found, for a code that is given once in a stretch.
func (d *Diagnoser) once(code explain.Code, offset int64) bool {
	if d.said&(1<<code) != 0 {
		return false
	}
	d.said |= 1 << code
	return d.found(code, offset)
}

// Observe looks at the next event of the display.
func (d *Diagnoser) Observe(e *device.Event) {
	flowing := e.Op == parser.Text || e.Op == parser.Passed
	if e.Op != d.previous || !flowing {
		d.endRun()
		d.said = 0
	}
	if d.Report != nil {
		d.set = e.Set
		if d.keep(e.Offset, e.Bytes); !flowing {
			d.reach = end(e)
		}
	}
	if e.Op == parser.Unknown || e.Outcome == device.Dropped || d.utf16.Open() {
		d.wide(e.Bytes, e.Offset, e.Op == parser.Unknown || e.Outcome == device.Dropped || e.Op == parser.Passed)
	}
	absorbed := d.probe.size > 0 && d.extendProbe(e)
	if e.MarqueeCut || e.MacroLost || e.Lost > 0 {
		d.sideEffects(e)
	}
	d.ncr(e)
	switch e.Op {
	case parser.Text:
		d.text(e)
	case parser.Passed:
		d.passed(e)
	case parser.Unknown:
		if !absorbed {
			d.unknown(e)
		}
	case parser.Fragment:
	default:
		d.command(e)
		d.followPage(e)
		d.followArguments(e)
		d.moved(e)
	}
	if d.previous = e.Op; d.Report != nil {
		d.deliverDue()
	} else if d.skim.ahead.bytes != nil {
		d.resumeSkim(e)
	}
}

// Rest says that the host has paused, so that what waited for more bytes is
// reported.
func (d *Diagnoser) Rest() {
	d.settle()
	d.flush(false)
}

func (d *Diagnoser) settle() {
	d.endRun()
	d.endProbe()
}

func (d *Diagnoser) flush(ended bool) {
	if d.Report == nil {
		return
	}
	if e, ok := d.device.Pending(); ok {
		d.keep(e.Offset, e.Bytes)
	}
	d.deliver(len(d.queue), ended)
}

// End says that the stream has ended, or has rested so long that it might have.
// The verdict on its command set comes now, if there is cause for one.
func (d *Diagnoser) End() {
	d.settle()
	s := d.device.Snapshot()
	e, waiting := d.device.Pending()
	// A lone lead byte may be padding, or meant for the printer.
	if waiting && e.Command == nil && (e.Bytes[0] == 0 || s.Emulation.Traits().RowCommands) || !s.Selected.Display {
		waiting = false
	}
	d.reach = s.Received
	d.neverShown()
	switch {
	case waiting && d.open != e.Start+1:
		d.open = e.Start + 1
		d.unfinished(&e)
	case !waiting && s.Activity == device.DefiningMacro && d.open != d.macroStart+1:
		d.open = d.macroStart + 1
		if d.found(explain.Unterminated, d.macroStart) {
			d.say("US : began a macro that never ended, so what follows is stored and not shown.").
				offer(replace(s.Received, s.Received, compose.Wish{Op: parser.DefineMacro}.In(d.device.Commands()), "End it with another US :"))
		}
	}
	d.flush(true)
	d.judge(true)
}

// Mismatch reports that the host's line settings are not the display's.
func (d *Diagnoser) Mismatch(text string) { d.tell(explain.LineSettings, text) }

// Discarded reports that the host may have discarded bytes before they were read.
func (d *Diagnoser) Discarded(text string) { d.tell(explain.Discarded, text) }

func (d *Diagnoser) tell(code explain.Code, text string) {
	if at := d.device.Snapshot().Received; d.found(code, at) {
		d.Report(explain.Diagnostic{Code: code, Offset: at, Text: text})
	}
}

func (d *Diagnoser) sideEffects(e *device.Event) {
	if e.MarqueeCut && d.found(explain.MarqueeStopped, e.Offset) {
		w := d.say("%s ended the marquee before its first step. A marquee runs only until the next command or character, so it must come last.", subject(e))
		at := e.Offset
		w.propose = func(near stretch) []remedy {
			ends := lineEnds(near.from(at))
			if len(ends) == 0 {
				return nil
			}
			return []remedy{replace(at, at+int64(len(ends)), nil, "Send no %s after its CR.", notation.Bytes(ends))}
		}
	}
	if e.MacroLost && e.Op == parser.RunMacro {
		if d.found(explain.Unterminated, e.Offset) {
			d.say("US ^ came inside the macro's definition, which leaves no macro.").
				grant(compose.Wish{Op: parser.DefineMacro}, d.moment(e.Set, e.Offset), "End the definition with %s.")
		}
	} else if e.MacroLost && d.found(explain.TooLong, e.Offset) {
		d.say("the macro passed its limit of 80 bytes before US : ended it, so there is no macro, and the rest runs as usual.")
	}
	if e.Lost > 0 && d.once(explain.Overrun, e.Offset+int64(max(len(e.Bytes)-e.Lost, 0))) {
		d.say("the %d-byte printer buffer was full, and printer bytes were lost. Stop sending while DSR or CTS is low: turn on hardware flow control.", passthrough.Size)
	}
}

// passed looks at bytes that are not for the display.
func (d *Diagnoser) passed(e *device.Event) {
	selected, rowCommands := e.Selected(), e.Set.Traits().RowCommands
	if d.hasPrinter && (selected.Printer || rowCommands) {
		return
	}
	if rowCommands && !d.utf16.Open() {
		d.wide(e.Bytes, e.Offset, true)
	}
	for i, b := range e.Bytes {
		if d.said&(1<<explain.Deselected) != 0 {
			return
		}
		text := b > ' ' && !d.afterControl
		d.afterControl = b == 0x1B || b == 0x1D || b == 0x1F
		at := e.Offset + int64(i)
		if !text || !d.once(explain.Deselected, at) {
			continue
		}
		set, table, display := e.Set, d.device.Commands(), compose.Wish{Op: parser.SelectDisplay}
		switch {
		case rowCommands:
			d.say("text went nowhere: %s shows only what is inside its commands, and no --printer is attached.", set).
				propose = func(near stretch) []remedy { return asRow(near, at, at, screen.Cursor{Column: 1, Row: 1}, set, table) }
		case selected.Printer:
			d.say("text went nowhere: only the printer is selected, and no --printer is attached.").
				grant(display, d.moment(set, at), "Send %s, if it is for the display.")
		default:
			d.say("text went nowhere: ESC = 05 deselected this display.").grant(display, d.moment(set, at), "Send %s.")
		}
	}
}
