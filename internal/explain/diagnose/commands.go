package diagnose

import (
	"slices"

	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/font"
	"github.com/vfdemu/vfdemu/internal/explain"
	"github.com/vfdemu/vfdemu/internal/format/compose"
	"github.com/vfdemu/vfdemu/internal/format/notation"
	"github.com/vfdemu/vfdemu/parser"
	"github.com/vfdemu/vfdemu/screen"
)

// command looks at a whole command of the display's own set.
func (d *Diagnoser) command(e *device.Event) {
	switch {
	case e.Fault == parser.BadArg:
		d.badArgument(e)
	case e.Fault != parser.NoFault:
		d.badForm(e)
	case e.Outcome == device.Locked:
		d.locked(e)
	case e.Outcome == device.Refused:
		d.refused(e)
	case e.Command.Body == parser.StringBody:
		d.stringCommand(e)
	case e.Command.Body == parser.SequenceBody:
		d.offScreen(e)
	default:
		d.soundCommand(e)
	}
}

// soundCommand looks at a command that the display found no fault with.
func (d *Diagnoser) soundCommand(e *device.Event) {
	switch e.Op {
	case parser.Skip:
		if d.found(explain.Unsupported, e.Start) {
			function := notation.Hex(e.Args[:1])
			w := d.say("US ( %s is an extended Epson function that these models lack, so it was skipped.", function)
			w.offer(leaveOut(e))
		}
	case parser.NotEmulated:
		if d.found(explain.Unsupported, e.Start) {
			d.say("%s works on some displays, but vfdemu skips it.", subject(e)).offer(leaveOut(e))
		}
	case parser.SelectGlyphs:
		d.knowsGlyphs = d.knowsGlyphs || e.Values[0]&1 == 1
	case parser.Initialize:
		d.knowsGlyphs = false
	case parser.DefineMacro:
		d.unclosed.macroStart = e.Offset
	case parser.PrintMarked:
		d.characters(e, e.Args, e.Offset+int64(len(e.Command.Code)), e.Offset)
	case parser.DefineGlyphs:
		for glyph := range slices.Chunk(e.Data, 1+font.Width) {
			if code := glyph[0]; code >= 0x80 {
				d.drawn[code-0x80] = true
			}
		}
	}
}

func leaveOut(e *device.Event) remedy { return replace(e.Start, end(e), nil, "Leave it out.") }

// subject names an event in a message, as in "US $ (move cursor)".
func subject(e *device.Event) string {
	if e.Command == nil {
		return "text"
	}
	return titleOf(e.Command)
}

func titleOf(c *parser.Command) string { return notation.CodeOf(c) + " (" + c.Name + ")" }

// badArgument explains a command with an argument that it does not take.
func (d *Diagnoser) badArgument(e *device.Event) {
	sent := badCommand{e.Command, slices.Clone(e.Args), e.BadIndex, e.Start, e.Set}
	arg, bad := sent.badArg()
	isSkipped := slices.ContainsFunc(arg.Skipped, func(r parser.Range) bool { return r.Low <= bad && bad <= r.High })
	code := explain.OutOfRange
	if isSkipped {
		code = explain.Unsupported
	}
	// ESC t 19 is a page of another set, but far more often this set's page 19 in decimal.
	found := d.found
	if sent.inDecimal() != nil {
		found = d.foundInOwnSet
	}
	if !found(code, e.Start) {
		return
	}

	name := notation.CodeOf(e.Command)
	var w *waiting
	switch {
	case isSkipped:
		w = d.say("%s %02X asks for a %s that some displays have and vfdemu's %s does not, so nothing changed. "+
			"It takes %s.", name, bad, e.Command.Name, e.Set, explain.Takes(arg, false))
	case e.Op == parser.MoveTo && e.BadIndex == 1 && bad > screen.Rows:
		w = d.say("%s asks for column %d, row %d, but there are 2 rows.", name, e.Args[0], e.Args[1])
	case e.Op == parser.MoveTo:
		w = d.say("%s asks for column %d, row %d, but the columns are 1 to %d and the rows 1 and 2.",
			name, e.Args[0], e.Args[1], screen.Columns)
	case e.Op.Traits().WritesEEPROM:
		d.say("%s has %02X as its %s, which it does not take, so it did nothing.", subject(e), bad, arg.Name)
		return // a guess would change a real display for good
	default:
		w = d.say("%s has %02X as its %s, so it did nothing. It takes %s.",
			subject(e), bad, arg.Name, explain.Takes(arg, false))
	}
	w.propose = sent.remedies
}

// badForm explains a command whose arguments are each in range, but which was dropped.
func (d *Diagnoser) badForm(e *device.Event) {
	if !d.found(explain.OutOfRange, e.Start) {
		return
	}
	c := e.Command
	last := e.Bytes[len(e.Bytes)-1]
	switch {
	case e.Fault == parser.BadEnd:
		at := end(e) - 1
		closer := pasteCode(c.End)
		d.say("%s has %02X where %s must close it, so it did nothing.", subject(e), last, notation.Code(c.End)).offer(
			replace(at, at, []byte(c.End), "Send %s before that byte.", closer).asked(),
			replace(at, at+1, []byte(c.End), "Send %s in its place.", closer).asked())
	case e.Fault == parser.BadWidth:
		w := d.say("%s has %02X as a glyph's width, which ended it there. "+
			"Each glyph's columns follow their count, 01 to 05.", subject(e), last)
		w.offer(quirk("glyph-no-width", "If your display takes no widths").absorbing())
	case c.Form != "":
		d.say("%s takes %s, and got %s, so it did nothing.", subject(e), c.Form, notation.Bytes(e.Data))
	default:
		d.say("%s needs %s, so it did nothing. The order is %s.", notation.Event(e.Event), c.Rule, explain.Syntax(c))
	}
}

// refused explains a well-formed command that the display could not obey. It leaves
// out US v, which is refused only because it went on to the printer.
func (d *Diagnoser) refused(e *device.Event) {
	explained := e.Op == parser.MoveTo || e.Op == parser.SetWindow || e.Op == parser.Select
	if !explained || !d.found(explain.OutOfRange, e.Start) {
		return
	}
	sent := notation.Event(e.Event)
	switch e.Op {
	case parser.MoveTo:
		w := d.say("%s is outside the window that horizontal mode keeps the cursor in, so it did nothing.", sent)
		overwrite := compose.Wish{Op: parser.OverwriteMode}
		w.offer(allAsked(d.moment(e.Set, e.Start).sendFirst(overwrite, "Send %s, for overwrite mode."))...)
	case parser.SetWindow:
		// The trial finds out which of the four is in the way.
		var cancels []remedy
		for window := byte(1); window <= 4; window++ {
			cancel := append([]byte(e.Command.Code), window, 0)
			r := replace(e.Start, e.Start, cancel, "Cancel that one first: send %s.", paste(e.Set, cancel))
			cancels = append(cancels, r.asked())
		}
		d.say("%s overlaps another window, so it did nothing.", sent).offer(cancels...)
	default:
		display := compose.Wish{Op: parser.SelectDisplay}.In(d.device.Commands())
		w := d.say("%s selects a face, which only the cd8220d and bcd1000 models can, so it did nothing.", sent)
		w.offer(replace(e.Start, end(e), display, "Send %s.", paste(e.Set, display)).diverting())
	}
}
