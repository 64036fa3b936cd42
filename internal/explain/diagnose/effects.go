package diagnose

import (
	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/internal/explain"
	"github.com/vfdemu/vfdemu/internal/format/compose"
	"github.com/vfdemu/vfdemu/internal/format/notation"
	"github.com/vfdemu/vfdemu/parser"
	"github.com/vfdemu/vfdemu/passthrough"
	"github.com/vfdemu/vfdemu/screen"
)

// This file explains bytes that are legal, but cost the host something: a marquee, a
// macro, a part of a receipt, or the text itself.

// sideEffects reports what the display says that an event has destroyed.
func (d *Diagnoser) sideEffects(e *device.Event) {
	if e.MarqueeCut {
		d.marqueeCut(e)
	}
	if e.MacroLost {
		d.macroLost(e)
	}
	if e.Lost > 0 {
		d.overrun(e)
	}
}

// marqueeCut explains a marquee that never moved, as in ESC Q D "SALE" CR LF.
func (d *Diagnoser) marqueeCut(e *device.Event) {
	at := e.Offset
	if !d.found(explain.MarqueeStopped, at) {
		return
	}
	w := d.say("%s ended the marquee before its first step. "+
		"A marquee runs only until the next command or character, so it must come last.", subject(e))
	w.propose = func(near stretch) []remedy {
		// If something else cut it, this changes nothing, and so fails its trial.
		ends := lineEnds(near.from(at))
		return []remedy{replace(at, at+int64(len(ends)), nil, "Send no %s after its CR.", notation.Bytes(ends))}
	}
}

func (d *Diagnoser) macroLost(e *device.Event) {
	if e.Op != parser.RunMacro {
		if d.found(explain.TooLong, e.Offset) {
			d.say("the macro passed its limit of 80 bytes before US : ended it, " +
				"so there is no macro, and the rest runs as usual.")
		}
		return
	}
	if d.found(explain.Unterminated, e.Offset) {
		w := d.say("US ^ came inside the macro's definition, which leaves no macro.")
		w.grant(compose.Wish{Op: parser.DefineMacro}, d.moment(e.Set, e.Offset), "End the definition with %s.")
	}
}

func (d *Diagnoser) overrun(e *device.Event) {
	firstLost := e.Offset + int64(max(len(e.Bytes)-e.Lost, 0))
	if d.once(explain.Overrun, firstLost) {
		d.say("the %d-byte printer buffer was full, and printer bytes were lost. "+
			"Stop sending while DSR or CTS is low: turn on hardware flow control.", passthrough.Size)
	}
}

// passed looks for text that reaches neither the display nor a printer, as in
// ESC = 01 "Total" when none is attached.
func (d *Diagnoser) passed(e *device.Event) {
	rowCommands := e.Set.Traits().RowCommands
	goesToPrinter := e.Selected().Printer || rowCommands
	if goesToPrinter && d.hasPrinter {
		return
	}
	if rowCommands && !d.utf16.Open() {
		d.wide(e.Bytes, e.Offset, true)
	}
	for i, b := range e.Bytes {
		isText := b > ' ' && !d.afterControl
		d.afterControl = b == esc || b == gs || b == us
		if at := e.Offset + int64(i); isText && d.once(explain.Deselected, at) {
			d.wentNowhere(e, at)
		}
	}
}

func (d *Diagnoser) wentNowhere(e *device.Event, at int64) {
	here := d.moment(e.Set, at)
	selectDisplay := compose.Wish{Op: parser.SelectDisplay}
	switch {
	case e.Set.Traits().RowCommands:
		w := d.say("text went nowhere: %s shows only what is inside its commands, and no --printer is attached.", e.Set)
		w.propose = func(near stretch) []remedy { return here.asRow(near, at, screen.Cursor{Column: 1, Row: 1}) }
	case e.Selected().Printer:
		w := d.say("text went nowhere: only the printer is selected, and no --printer is attached.")
		w.grant(selectDisplay, here, "Send %s, if it is for the display.")
	default:
		d.say("text went nowhere: ESC = 05 deselected this display.").grant(selectDisplay, here, "Send %s.")
	}
}
