package diagnose

import (
	"bytes"

	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/internal/explain"
	"github.com/vfdemu/vfdemu/internal/format/compose"
	"github.com/vfdemu/vfdemu/internal/format/notation"
	"github.com/vfdemu/vfdemu/parser"
	"github.com/vfdemu/vfdemu/screen"
)

// This file has the faults of a till that drives an NCR display, whose glass starts
// dark and has a screen saver, and which takes control codes as characters.

// darkness follows text that a dark glass hides. That is no fault yet: a till may
// draw first, and light the glass afterwards.
type darkness struct {
	hides     bool   // text has come since the glass was last lit
	first     moment // where it began
	told      bool   // it has had its hint
	saverTold int64  // how many bytes had come when the saver last had its hint
}

// ncr looks at an event in a set whose glass starts dark.
func (d *Diagnoser) ncr(e *device.Event) {
	if !e.Set.Traits().StartsDark || e.Outcome != device.Obeyed {
		return
	}
	switch e.Op {
	case parser.Text:
		d.noteHiddenText(e)
		d.controlsAsText(e)
	case parser.ClearScreen, parser.Initialize:
		d.neverShown()
	case parser.GlassOn:
		d.dark = darkness{}
	}
}

func (d *Diagnoser) noteHiddenText(e *device.Event) {
	if d.dark.hides || d.device.Snapshot().Lit {
		return
	}
	if first := bytes.IndexFunc(e.Bytes, func(r rune) bool { return r > ' ' }); first >= 0 {
		d.dark.hides = true
		d.dark.first = d.moment(e.Set, e.Offset+int64(first))
	}
}

// neverShown reports hidden text that has been cleared, or that the stream ends with.
func (d *Diagnoser) neverShown() {
	if !d.dark.hides || d.dark.told {
		return
	}
	d.dark.told = true
	first := d.dark.first
	if d.found(explain.Dark, first.offset) {
		d.say("the text did not show, because the glass is dark until ESC 05. Power-on, ESC 01 and ESC 06 darken it.").
			grant(compose.Wish{Op: parser.GlassOn}, first, "Send %s.")
	}
}

// controlsAsText looks for CR, LF and CLR in text, as in "Tea" CR LF "Total".
func (d *Diagnoser) controlsAsText(e *device.Event) {
	index := bytes.IndexAny(e.Bytes, "\r\n\f")
	at := e.Offset + int64(index)
	if index < 0 || !d.once(explain.LineFeed, at) {
		return
	}
	// The cursor is past the whole event, and goes round all the cells.
	const cells = screen.Rows * screen.Columns
	cursor := e.Cursor()
	cellAfter := (cursor.Row-1)*screen.Columns + cursor.Column - 1
	cell := (cellAfter - len(e.Bytes[index:]) + cells) % cells

	set, table := e.Set, d.device.Commands()
	d.say("%s takes CR, LF and CLR as characters, so each showed as a blank and did nothing else.", set).
		propose = func(near stretch) []remedy { return inPlaceOfControls(near.from(at), at, cell, set, table) }
}

// inPlaceOfControls proposes the command for the control codes that data starts with.
// They are at an offset, and the first landed on a cell, counted from 0.
func inPlaceOfControls(data []byte, at int64, cell int, set parser.Set, table []parser.Command) []remedy {
	instead := func(controls []byte, wish compose.Wish) remedy {
		command := CommonBytes(wish, set, table)
		return replace(at, at+int64(len(controls)), command,
			"Send %s in place of %s.", paste(set, command), notation.Bytes(controls))
	}
	ends := lineEnds(data)
	switch {
	case len(ends) == 0:
		return []remedy{instead(data[:1], compose.Wish{Op: parser.ClearScreen}).asked()}
	case !bytes.Contains(ends, []byte("\n")) || len(ends) > len("\r\n"):
		return nil // CR alone may mean either row, and so may several line ends
	case cell%screen.Columns == 0:
		words := "The cursor is at the start of a row already, so leave out %s."
		return []remedy{replace(at, at+int64(len(ends)), nil, words, notation.Bytes(ends)).moving()}
	case cell < screen.Columns:
		toRow2 := compose.Wish{Op: parser.MoveToCell, Values: []int{screen.Columns + 1}}
		return []remedy{instead(ends, toRow2).moving()}
	}
	return nil // there is no row below
}

// 12.50 or 12,50
var price = pattern(`\d[.,]\d\d`)

// Waited says that time has passed. It looks for a price that the screen saver hides:
// a greeting is what a saver is for, but a customer may still need the total.
func (d *Diagnoser) Waited() {
	if !d.set.Traits().ScreenSaver || d.previous == parser.StartSaver {
		return
	}
	now := d.device.Snapshot()
	if now.Activity != device.SavingScreen || d.dark.saverTold == now.Received {
		return
	}
	d.dark.saverTold = now.Received
	if rows := now.Lines(); price().MatchString(rows[0]) || price().MatchString(rows[1]) {
		d.Rest()
		d.tell(explain.Dark, "the screen saver darkened a price, after 5 minutes without a byte. "+
			"To keep the glass lit, send ESC 0C (hex 1B 0C) once, after any ESC 01.")
	}
}
