package diagnose

import (
	"bytes"
	"slices"

	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/internal/explain"
	"github.com/vfdemu/vfdemu/internal/format/compose"
	"github.com/vfdemu/vfdemu/internal/format/notation"
	"github.com/vfdemu/vfdemu/parser"
	"github.com/vfdemu/vfdemu/screen"
)

// This file explains strings, such as ESC Q A "Tea" CR, and whatever else is never closed.

// stringCommand looks at a string that the display has taken.
func (d *Diagnoser) stringCommand(e *device.Event) {
	c := e.Command
	text := e.Bytes[:len(e.Bytes)-len(c.End)]
	if isWhole := e.Start == e.Offset; isWhole {
		text = text[len(c.Code)+len(e.Args):]
	}
	at := end(e) - int64(len(text)+len(c.End))
	d.lock.noteString(e)

	if e.Controls > 0 {
		d.wide(text, at, true)
	}
	i := swallowed(e, text)
	limit, lost := overflow(e)
	switch {
	case i >= 0:
		if d.found(explain.Unterminated, e.Start) {
			stray := notation.Bytes(text[i : i+1])
			w := d.say("%s ends only at %s, so it swallowed %s.", subject(e), notation.Code(c.End), stray)
			w.offer(closeString(c, text[i:], at+int64(i))...)
		}
	case e.Set.Traits().Numeric:
		d.ledString(e, text, at)
	case lost > 0 && d.found(explain.TooLong, e.Start):
		d.say("%s shows at most %d characters, and lost %d more.", subject(e), limit, lost)
	}
	if e.Op != parser.SetAttention {
		d.characters(e, e.Data, at, e.Start)
		d.examine(&passage{text, at, e.Start, d.device.Charset(), e.Set})
	}
}

// swallowed returns the index of the first command inside the text of a string, or -1.
// In ESC Q A "Tea" ESC Q B "2.20" CR, that is the second ESC.
func swallowed(e *device.Event, text []byte) int {
	if e.Controls > 0 {
		return strayControl(text)
	}
	if bytes.HasPrefix(e.Bytes, []byte(aedexLead)) {
		return aedexCommand(text)
	}
	return -1
}

// strayControl returns the index of the first control byte that is no padding, or -1.
func strayControl(text []byte) int {
	return slices.IndexFunc(text, func(b byte) bool { return 0 < b && b < ' ' })
}

// aedexLead begins each AEDEX command. It is plain text in every other set.
const aedexLead = "!#"

// aedexCommand returns the index of the first AEDEX command in text, or -1.
func aedexCommand(text []byte) int {
	i := bytes.Index(text, []byte(aedexLead))
	if i < 0 {
		return -1
	}
	if c, _ := parser.AEDEX.Match(text[i:]); c == nil {
		return -1
	}
	return i
}

// overflow returns how many characters of a string can show, and how many more came.
func overflow(e *device.Event) (limit, lost int) {
	if e.Op != parser.WriteRow {
		return e.Command.Limit, e.Excess
	}
	// The manuals allow 40 characters here, though a row shows 20, so padding is no fault.
	if len(bytes.TrimRight(e.Data, " ")) <= screen.Columns {
		return screen.Columns, e.Excess
	}
	return screen.Columns, e.Excess + len(e.Data) - screen.Columns
}

// closeString proposes to end a string at an offset, before the bytes of rest.
func closeString(c *parser.Command, rest []byte, at int64) []remedy {
	closer := []byte(c.End)
	if !bytes.HasPrefix(rest, []byte("\n")) {
		r := replace(at, at, closer, "Send %s straight after its text.", pasteCode(c.End))
		return []remedy{r.asked().absorbing()}
	}
	return []remedy{
		replace(at, at+1, closer, "Send %s in place of the LF.", pasteCode(c.End)).asked().absorbing(),
		replace(at, at+1, nil, "Leave the LF out."),
	}
}

// unclosed is what is known of commands and macros that wait for their end.
type unclosed struct {
	macroStart int64
	// reported is the start of what was last reported, so that a host which rests twice
	// inside one command is told once.
	reported    int64
	hasReported bool
}

// isNews reports whether what starts at an offset has not been reported yet, and notes
// that it now is.
func (u *unclosed) isNews(start int64) bool {
	if u.hasReported && u.reported == start {
		return false
	}
	u.reported = start
	u.hasReported = true
	return true
}

// findUnclosed reports the command or macro that the stream ends in.
func (d *Diagnoser) findUnclosed() {
	now := d.device.Snapshot()
	d.reach = now.Received
	e, waiting := d.device.Pending()
	if waiting && now.Selected.Display && !mayBeNoCommand(&e, now.Emulation) {
		if d.unclosed.isNews(e.Start) {
			d.unfinished(&e)
		}
		return
	}
	start := d.unclosed.macroStart
	if now.Activity == device.DefiningMacro && d.unclosed.isNews(start) && d.found(explain.Unterminated, start) {
		closer := compose.Wish{Op: parser.DefineMacro}.In(d.device.Commands())
		w := d.say("US : began a macro that never ended, so what follows is stored and not shown.")
		w.offer(replace(now.Received, now.Received, closer, "End it with another %s.", paste(now.Emulation, closer)))
	}
}

// mayBeNoCommand reports whether pending bytes may be padding, or the end of a receipt.
func mayBeNoCommand(pending *parser.Event, set parser.Set) bool {
	return pending.Command == nil && (pending.Bytes[0] == 0 || set.Traits().RowCommands)
}

// unfinished reports a command that the stream ended in.
func (d *Diagnoser) unfinished(e *parser.Event) {
	c := e.Command
	isString := c != nil && c.Body == parser.StringBody
	switch {
	case !d.found(explain.Unterminated, e.Start):
	case c == nil:
		d.say("%s starts a command, but the rest never came. The display will take the next byte as part of it.",
			notation.Event(e))
	case isString:
		// The text ends at its first control byte, or else with the stream.
		text := e.Bytes[min(len(c.Code)+len(c.Args), len(e.Bytes)):]
		var rest []byte
		if i := strayControl(text); i >= 0 {
			rest = text[i:]
		}
		w := d.say("%s is still waiting for %s, and shows nothing until then.", titleOf(c), notation.Code(c.End))
		w.offer(closeString(c, rest, e.Offset+int64(len(e.Bytes)-len(rest)))...)
	default:
		d.say("%s is cut short, and will swallow the next bytes. Its form is %s.", titleOf(c), explain.Syntax(c))
	}
	if isString {
		d.spelledOut(e.Bytes, e.Offset)
	}
}
