package diagnose

// This file finds text in another code page than the display's, and tells whether a command of the host's is why.

import (
	"fmt"
	"slices"
	"strings"

	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/font"
	"github.com/vfdemu/vfdemu/internal/explain"
	"github.com/vfdemu/vfdemu/internal/explain/encoding"
	"github.com/vfdemu/vfdemu/internal/format/compose"
	"github.com/vfdemu/vfdemu/internal/format/notation"
	"github.com/vfdemu/vfdemu/parser"
	"github.com/vfdemu/vfdemu/screen"
)

// sentCommand is a short command, kept after its event has gone.
type sentCommand struct {
	op    parser.Op
	start int64
	room  [parser.MaxHead]byte
	size  int // or 0 for no command
}

func keepCommand(e *device.Event) sentCommand {
	c := sentCommand{op: e.Op, start: e.Start}
	c.size = copy(c.room[:], e.Bytes)
	return c
}

func (c *sentCommand) bytes() []byte { return c.room[:c.size] }

func (c *sentCommand) end() int64 { return c.start + int64(c.size) }

// pageHistory is how the host came to the code page that is in force.
type pageHistory struct {
	choice sentCommand // the last command that chose a page
	chosen font.Page
	reset  sentCommand // the last reset since then
}

// followPage notes the commands that change the code page.
func (d *Diagnoser) followPage(e *device.Event) {
	if e.Outcome != device.Obeyed {
		return
	}
	switch e.Op {
	case parser.SetPage, parser.SetCountry, parser.SetCharset:
		d.pageHistory = pageHistory{choice: keepCommand(e), chosen: d.device.Charset().Page}
	case parser.Initialize:
		d.pageHistory.reset = keepCommand(e)
	}
}

// wasUndone reports whether the host chose a page and then reset the display, as in ESC t 13 ESC @.
func (h *pageHistory) wasUndone(now font.Page) bool {
	return h.choice.size > 0 && h.reset.size > 0 && h.chosen != now
}

// wrongPage reports a passage that is junk in the display's page, and words in another.
func (d *Diagnoser) wrongPage(p *passage) {
	history, shown := &d.pageHistory, p.charset.Page
	meant, isWrong := history.chosen, true
	isUndone := history.wasUndone(shown) && encoding.ReadsBetter(p.text, history.chosen, shown)
	if !isUndone {
		meant, isWrong = d.pages.Meant(p.text, shown)
	}
	if !isWrong || !d.found(explain.WrongPage, p.offset+int64(encoding.FirstHigh(p.text))) {
		return
	}

	fault := pageFault{*p, meant, d.pageChoice(p), *history, d.origin}
	fault.text = slices.Clone(p.text)
	var w *waiting
	if isUndone {
		w = d.say("text reads as words in %s, which was selected, but then %s reset the display's page to %s.",
			meant, notation.Code(string(history.reset.bytes())), shown)
		w.propose = func(stretch) []remedy { return append(fault.chooseAgain(), fault.remedies()...) }
	} else {
		w = d.say("text reads as words in %s, but the display's page is %s.", meant, shown)
		w.propose = func(stretch) []remedy { return append(fault.chooseOther(), fault.remedies()...) }
	}
	w.example = fault.example
}

// pageFault is a passage in the wrong page, with all that its remedies need.
type pageFault struct {
	passage
	meant   font.Page
	choice  pageChoice
	history pageHistory
	origin  origin
}

func (f *pageFault) example() string {
	return fmt.Sprintf("It shows %q for %q.", sample(f.text, f.charset), sample(f.text, font.Charset{Page: f.meant}))
}

// sample returns at most a row of text, from the first word that is not ASCII.
func sample(text []byte, charset font.Charset) string {
	start := encoding.FirstHigh(text)
	earliest := max(start-screen.Columns/2, 0)
	for start > earliest && text[start-1] > ' ' {
		start--
	}
	row := text[start:min(start+screen.Columns, len(text))]
	return strings.TrimSpace(encoding.Decode(row, charset))
}

// remedies proposes what does not depend on the host's own commands: to select the page, to encode the text in
// another, or to start the display in it.
func (f *pageFault) remedies() []remedy {
	text := encoding.Decode(f.text, font.Charset{Page: f.meant})
	encoded := f.choice.encode(f.offset, f.offset+int64(len(f.text)), text, asText)
	// With a flag, the text can stay as it is.
	encoded = slices.DeleteFunc(encoded, func(r remedy) bool { return r.Flags != nil })
	return slices.Concat(f.choice.commands(f.meant, "."), encoded, []remedy{pageFlag(f.meant, ".")})
}

// chooseAgain proposes to repeat the host's choice of a page after the reset that undid it.
func (f *pageFault) chooseAgain() []remedy {
	choice, reset := &f.history.choice, &f.history.reset
	r := replace(reset.end(), reset.end(), choice.bytes(), "Send %s after each %s.",
		paste(f.set, choice.bytes()), notation.Code(string(reset.bytes())))
	if name, ok := f.quirkThatSelects(slices.Concat(choice.bytes(), reset.bytes())); ok {
		r.words += fmt.Sprintf(" If your display keeps its page, use --quirk %s.", name)
	}
	return []remedy{r}
}

// chooseOther proposes to correct the host's choice of a page, as from ESC t 06 to ESC t 11 for Russian.
func (f *pageFault) chooseOther() []remedy {
	choice := &f.history.choice
	right := CommonBytes(compose.Wish{Op: parser.SetPage, Label: f.meant.String()}, f.set, f.choice.table)
	// The other commands choose a national set too, which must stay. If a reset has come since, the trial refuses.
	if choice.op != parser.SetPage || right == nil {
		return nil
	}
	sent := compose.Spell(f.set, choice.bytes())
	r := replace(choice.start, choice.end(), right, "Send %s in place of %s.", paste(f.set, right), sent)
	if name, ok := f.quirkThatSelects(choice.bytes()); ok {
		r.words += fmt.Sprintf(" If %s is %s on your display, use --quirk %s.", sent, f.meant, name)
	}
	return []remedy{r}
}

// quirkThatSelects returns the quirk of a unit on which the host's commands do select the page that was meant.
func (f *pageFault) quirkThatSelects(commands []byte) (name string, ok bool) {
	for _, name := range device.Quirks() {
		unit := f.origin.display(explain.Flag{Name: "quirk", Value: name})
		_, _ = unit.Write(commands) // it has no printer to be full
		if unit.Charset().Page == f.meant {
			return name, true
		}
	}
	return "", false
}
