package diagnose

import (
	"bytes"
	"fmt"
	"slices"

	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/font"
	"github.com/vfdemu/vfdemu/internal/explain"
	"github.com/vfdemu/vfdemu/internal/format/compose"
	"github.com/vfdemu/vfdemu/internal/format/notation"
	"github.com/vfdemu/vfdemu/parser"
	"github.com/vfdemu/vfdemu/screen"
)

func (d *Diagnoser) command(e *device.Event) {
	switch {
	case e.Fault != parser.NoFault:
		d.fault(e)
	case e.Outcome == device.Locked:
		d.locked(e)
	case e.Outcome == device.Refused:
		d.refused(e)
	case e.Command.Body == parser.StringBody:
		d.stringCommand(e)
	case e.Op == parser.Skip:
		if d.found(explain.Unsupported, e.Start) {
			d.say("US ( %s is an extended Epson function that these models lack, so it was skipped.", notation.Hex(e.Args[:1])).offer(leaveOut(e))
		}
	case e.Op == parser.NotEmulated:
		if d.found(explain.Unsupported, e.Start) {
			d.say("%s works on some displays, but vfdemu skips it.", subject(e)).offer(leaveOut(e))
		}
	case e.Op == parser.SelectGlyphs:
		d.knowsGlyphs = d.knowsGlyphs || e.Values[0]&1 == 1
	case e.Op == parser.DefineMacro:
		d.macroStart = e.Offset
	case e.Op == parser.PrintMarked:
		d.characters(e, e.Args, e.Offset+2, e.Offset)
	case e.Op == parser.DefineGlyphs:
		for i := 0; i < len(e.Data); i += 1 + font.Width {
			if code := e.Data[i]; code >= 0x80 {
				d.drawn[code-0x80] = true
			}
		}
	}
}

// end returns the offset just past an event.
func end(e *device.Event) int64 { return e.Offset + int64(len(e.Bytes)) }

func leaveOut(e *device.Event) remedy { return replace(e.Start, end(e), nil, "Leave it out.") }

// subject names an event in a message.
func subject(e *device.Event) string {
	if e.Command == nil {
		return "text"
	}
	return notation.Code(e.Command.Code) + " (" + e.Command.Name + ")"
}

// fault explains a command that was read and dropped.
func (d *Diagnoser) fault(e *device.Event) {
	c := e.Command
	if e.Fault == parser.BadArg {
		arg, b := &c.Args[e.BadIndex], e.Args[e.BadIndex]
		if slices.ContainsFunc(arg.Skipped, func(r parser.Range) bool { return r.Low <= b && b <= r.High }) {
			if d.found(explain.Unsupported, e.Start) {
				d.say("%s %02X asks for a %s that some displays have and vfdemu's %s does not, so nothing changed. It takes %s.",
					notation.Code(c.Code), b, c.Name, e.Set, explain.Takes(arg, false))
			}
			return
		}
	}
	if !d.found(explain.OutOfRange, e.Start) {
		return
	}
	last := e.Bytes[len(e.Bytes)-1]
	switch {
	case e.Fault == parser.BadArg:
		d.badArguments(e)
	case e.Fault == parser.BadEnd:
		at, closer := end(e)-1, notation.Code(c.End)
		d.say("%s has %02X where %s must close it, so it did nothing.", subject(e), last, closer).offer(
			replace(at, at, []byte(c.End), "Send %s before that byte.", closer),
			replace(at, at+1, []byte(c.End), "Send %s in its place.", closer))
	case e.Fault == parser.BadWidth:
		widthless := quirk("glyph-no-width", "If your display takes no widths")
		widthless.Spare = font.Width * (e.Values[2] - e.Values[1] + 1)
		d.say("%s has %02X as a glyph's width, which ended it there. Each glyph's columns follow their count, 01 to 05.", subject(e), last).offer(widthless)
	case c.Form != "":
		d.say("%s takes %s, and got %s, so it did nothing.", subject(e), c.Form, notation.Bytes(e.Data))
	default:
		d.say("%s needs %s, so it did nothing. The order is %s.", notation.Event(e.Event), c.Rule, explain.Syntax(c))
	}
}

func (d *Diagnoser) badArguments(e *device.Event) {
	c, args := e.Command, slices.Clone(e.Args)
	arg, bad, first := &c.Args[e.BadIndex], args[e.BadIndex], e.Start+int64(len(c.Code))
	var w *waiting
	switch {
	case e.Op == parser.MoveTo && e.BadIndex == 1 && bad > screen.Rows:
		w = d.say("%s asks for column %d, row %d, but there are 2 rows.", notation.Code(c.Code), args[0], args[1])
	case e.Op == parser.MoveTo:
		w = d.say("%s asks for column %d, row %d, but the columns are 1 to %d and the rows 1 and 2.", notation.Code(c.Code), args[0], args[1], screen.Columns)
	case e.Op.Traits().WritesEEPROM:
		// A guess would change a real display for good.
		d.say("%s has %02X as its %s, which it does not take, so it did nothing.", subject(e), bad, arg.Name)
		return
	default:
		w = d.say("%s has %02X as its %s, so it did nothing. It takes %s.", subject(e), bad, arg.Name, explain.Takes(arg, false))
	}
	if '0' <= bad && bad <= '9' && arg.Ranges[0].Low <= 9 {
		w.Advice = "It takes binary values, not ASCII digits." // unless a remedy says more
	}
	w.propose = func(near stretch) (remedies []remedy) {
		for _, g := range Arguments(c, args, near.from(first), near.bytes) {
			send := notation.Command(c, g.Args...)
			if c.Body != parser.NoBody {
				send += " …"
			}
			if g.Other != nil {
				send += ", or " + notation.Command(c, g.Other...) + " if " + g.If
			}
			remedies = append(remedies, replace(first, first+int64(g.Replaces), g.Args, "%s Send %s.", g.Why, send).asked())
		}
		return remedies
	}
}

// refused explains a well-formed command that the display could not obey.
func (d *Diagnoser) refused(e *device.Event) {
	if e.Op != parser.MoveTo && e.Op != parser.SetWindow && e.Op != parser.Select || !d.found(explain.OutOfRange, e.Start) {
		return // US v went on to the printer
	}
	sent := notation.Event(e.Event)
	switch e.Op {
	case parser.MoveTo:
		d.say("%s is outside the window that horizontal mode keeps the cursor in, so it did nothing.", sent).
			grant(compose.Wish{Op: parser.OverwriteMode}, d.moment(e.Set, e.Start), "Send %s, for overwrite mode.")
	case parser.SetWindow:
		var cancels []remedy
		for n := range byte(4) {
			cancel := append([]byte(e.Command.Code), n+1, 0)
			cancels = append(cancels, replace(e.Start, e.Start, cancel, "Cancel that one first: send %s.", compose.Spell(e.Set, cancel)))
		}
		d.say("%s overlaps another window, so it did nothing.", sent).offer(cancels...)
	default:
		d.say("%s selects a face, which only the cd8220d and bcd1000 models can, so it did nothing.", sent).
			offer(replace(end(e)-1, end(e), []byte{2}, "Send ESC = 02."))
	}
}

func (d *Diagnoser) stringCommand(e *device.Event) {
	c, text := e.Command, e.Bytes
	if e.Start == e.Offset {
		text = text[len(c.Code)+len(e.Args):]
	}
	text = text[:len(text)-1]
	at := end(e) - 1 - int64(len(text))
	if d.lock.lineEnd = end(e); e.Op == parser.WriteString {
		d.lock.row = c.Value
		if !d.lock.on {
			d.lock.on = true
			d.lock.since = e.Start
		}
	}

	stray := -1
	if e.Controls > 0 {
		stray = strayControl(text)
		d.wide(text, at, true)
	}
	if stray < 0 && e.Start == e.Offset && e.Set == parser.AEDEX && e.Bytes[0] == c.Code[0] {
		stray = aedexCommand(text)
	}
	limit, excess := c.Limit, e.Excess
	if e.Op == parser.WriteRow {
		// The manuals allow 40 characters here, so padding is no fault.
		limit, excess = screen.Columns, excess+max(len(e.Data)-screen.Columns, 0)
		if len(bytes.TrimRight(e.Data, " ")) <= limit {
			excess = e.Excess
		}
	}
	switch {
	case stray >= 0:
		if d.found(explain.Unterminated, e.Start) {
			d.say("%s ends only at %s, so it swallowed %s.", subject(e), notation.Code(c.End), notation.Bytes(text[stray:stray+1])).
				offer(closeString(c, text[stray:], at+int64(stray))...)
		}
	case e.Set.Traits().Numeric:
		d.ledString(e, text, at)
	case excess > 0 && d.found(explain.TooLong, e.Start):
		d.say("%s shows at most %d characters, and lost %d more.", subject(e), limit, excess)
	}
	if e.Op != parser.SetAttention {
		d.characters(e, e.Data, at, e.Start)
		d.examine(&passage{text, at, e.Start, d.device.Charset(), e.Set})
	}
}

// strayControl returns the index of the first control byte that is no padding, or -1.
func strayControl(text []byte) int {
	return slices.IndexFunc(text, func(b byte) bool { return 0 < b && b < ' ' })
}

// closeString proposes to end a string at an offset, before the bytes of rest.
func closeString(c *parser.Command, rest []byte, at int64) []remedy {
	closer := fmt.Sprintf("%s (%02X)", notation.Code(c.End), c.End[0])
	added := replace(at, at, []byte(c.End), "Send %s straight after its text.", closer)
	if len(rest) == 0 || rest[0] != '\n' {
		added.Spare = visible(rest[:min(len(rest), parser.MaxHead)])
		return []remedy{added.asked()}
	}
	return []remedy{
		replace(at, at+1, []byte(c.End), "Send %s in place of the LF.", closer).asked(),
		replace(at, at+1, nil, "Leave the LF out."),
	}
}

// unfinished reports a command that the stream ended in.
func (d *Diagnoser) unfinished(e *parser.Event) {
	c := e.Command
	switch wanted := d.found(explain.Unterminated, e.Start); {
	case !wanted:
	case c == nil:
		d.say("%s starts a command, but the rest never came. The display will take the next byte as part of it.", notation.Event(e))
	case c.Body == parser.StringBody:
		rest := e.Bytes[min(len(c.Code)+len(c.Args), len(e.Bytes)):]
		if stray := strayControl(rest); stray >= 0 {
			rest = rest[stray:]
		} else {
			rest = nil
		}
		d.say("%s (%s) is still waiting for %s, and shows nothing until then.", notation.Code(c.Code), c.Name, notation.Code(c.End)).
			offer(closeString(c, rest, e.Offset+int64(len(e.Bytes)-len(rest)))...)
	default:
		d.say("%s (%s) is cut short, and will swallow the next bytes. Its form is %s.", notation.Code(c.Code), c.Name, explain.Syntax(c))
	}
	if c != nil && c.Body == parser.StringBody {
		d.spelledOut(e.Bytes, e.Offset)
	}
}
