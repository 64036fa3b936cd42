// Package diagnose finds what is wrong with a stream, and what would mend it. It
// watches the events of a device and never changes one: advice is tried on a copy.
//
// Each heuristic calls found, which counts a diagnostic, and then say, which gives
// its cause. It may add remedies. Once the bytes after the fault have come, the
// remedies go through the [Trial] in turn, and the first that passes is the advice.
package diagnose

import (
	"regexp"
	"sync"

	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/internal/explain"
	"github.com/vfdemu/vfdemu/internal/explain/encoding"
	"github.com/vfdemu/vfdemu/parser"
)

const codes = len(explain.Counts{})

// The control bytes that heuristics look for.
const (
	clr = 0x0C
	esc = 0x1B
	gs  = 0x1D
	us  = 0x1F
)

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
	latest     place       // of the diagnostic that was found last
	previous   parser.Op   // of the event before this one
	said       uint32      // a bit for each code found in this stretch of text or passed bytes

	// What the heuristics remember from one event to the next.
	skim          skim
	run           run
	probe         probe
	split         split
	feed          feed
	lock          lock
	unclosed      unclosed
	utf16         encoding.UTF16
	pages         encoding.Pages
	pageHistory   pageHistory
	splitArgument splitArgument
	dark          darkness
	afterControl  bool       // the last passed byte leads a command
	scrolled      bool       // since the cursor was last placed
	knowsGlyphs   bool       // the host has selected user glyphs, so it means them to be off
	drawn         [0x80]bool // the codes from 80 that have had a user glyph

	adviser
	verdict verdict
}

// Watch says which display the events come from, before its first byte.
func (d *Diagnoser) Watch(display *device.Device, hasPrinter bool) {
	d.device = display
	d.hasPrinter = hasPrinter
	d.Changed()
}

// takeState starts afresh from the display as it is now. After a change from outside,
// such as a power cycle, what was remembered of the cursor and the page is untrue.
func (d *Diagnoser) takeState() {
	now := d.device.Snapshot()
	d.previous = parser.Unknown
	d.feed = feed{}
	d.scrolled = false
	d.lock.on = false
	d.pageHistory = pageHistory{}
	d.dark = darkness{saverTold: d.dark.saverTold}
	d.set = now.Emulation

	// The display may load glyphs from its EEPROM by itself.
	memory := d.device.EEPROM()
	for code, glyph := range memory.Glyphs[0x80:] {
		if glyph.Defined {
			d.drawn[code] = true
		}
	}
}

// found counts a diagnostic, and reports whether say is wanted for it.
func (d *Diagnoser) found(code explain.Code, offset int64) bool {
	wanted := d.foundInOwnSet(code, offset)
	if wanted {
		d.verdict.note(d.latest)
	}
	return wanted
}

// foundInOwnSet is found, for a fault that casts no doubt on the command set.
func (d *Diagnoser) foundInOwnSet(code explain.Code, offset int64) bool {
	d.Counts[code]++
	d.latest = place{code, offset}
	if d.noted != nil {
		d.noted(d.latest)
	}
	return d.Report != nil
}

// once is found, for a code that is given once in a stretch of text or passed bytes.
func (d *Diagnoser) once(code explain.Code, offset int64) bool {
	if d.hasSaid(code) {
		return false
	}
	d.said |= 1 << code
	return d.found(code, offset)
}

func (d *Diagnoser) hasSaid(code explain.Code) bool { return d.said&(1<<code) != 0 }

// pattern returns a regexp that is compiled when it is first used, since most runs never do.
func pattern(expression string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(expression) })
}

// end returns the offset just past an event.
func end(e *device.Event) int64 { return e.Offset + int64(len(e.Bytes)) }

// Observe looks at the next event of the display.
func (d *Diagnoser) Observe(e *device.Event) {
	// Text and passed bytes come in as many events as the host made writes.
	comesInPieces := e.Op == parser.Text || e.Op == parser.Passed
	if !comesInPieces || e.Op != d.previous {
		d.endRun()
		d.said = 0
	}
	d.set = e.Set
	if d.Report != nil {
		d.keep(e.Offset, e.Bytes)
		if !comesInPieces {
			d.reach = end(e)
		}
	}

	d.inspect(e)

	d.previous = e.Op
	if d.Report != nil {
		d.deliverDue()
	} else if d.skim.ahead.bytes != nil {
		d.resumeSkim(e)
	}
}

// inspect shows an event to each heuristic that it may concern.
func (d *Diagnoser) inspect(e *device.Event) {
	if !isNeutral(d.previous) {
		d.feed.lastAction = d.previous
	}
	dropped := e.Outcome == device.Dropped
	if dropped || d.utf16.Open() {
		d.wide(e.Bytes, e.Offset, dropped || e.Op == parser.Passed)
	}
	inProbe := d.probe.size > 0 && d.extendProbe(e)
	d.followSplit(e)
	d.sideEffects(e)
	d.ncr(e)

	switch e.Op {
	case parser.Text:
		d.text(e)
	case parser.Passed:
		d.passed(e)
	case parser.Unknown:
		if !inProbe {
			d.unknown(e)
		}
	case parser.Fragment:
	default:
		d.command(e)
		d.followPage(e)
		d.followArguments(e)
		d.followCursor(e)
	}
}

// Rest says that the host has paused, so that what waited for more bytes is
// reported.
func (d *Diagnoser) Rest() {
	d.settle()
	d.flush(false)
}

// End says that the stream has ended, or has rested so long that it might have.
// The verdict on its command set comes now, if there is cause for one.
func (d *Diagnoser) End() {
	d.settle()
	d.findUnclosed()
	d.neverShown()
	d.flush(true)
	d.judge(true)
}

// settle has the heuristics that wait for more bytes decide without them.
func (d *Diagnoser) settle() {
	d.endRun()
	d.endProbe()
	d.endSplit()
	d.endOverwriting()
}

// flush reports all that waits. With ended set, no more bytes will come.
func (d *Diagnoser) flush(ended bool) {
	if d.Report == nil {
		return
	}
	if e, ok := d.device.Pending(); ok {
		d.keep(e.Offset, e.Bytes)
	}
	d.deliver(len(d.queue), ended)
}

// Mismatch reports that the host's line settings are not the display's.
func (d *Diagnoser) Mismatch(text string) { d.tell(explain.LineSettings, text) }

// Discarded reports that the host may have discarded bytes before they were read.
func (d *Diagnoser) Discarded(text string) { d.tell(explain.Discarded, text) }

// tell reports at once what the port has found.
func (d *Diagnoser) tell(code explain.Code, text string) {
	at := d.device.Snapshot().Received
	if d.found(code, at) {
		d.Report(explain.Diagnostic{Code: code, Offset: at, Text: text})
	}
}
