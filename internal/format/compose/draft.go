package compose

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/internal/format/notation"
	"github.com/vfdemu/vfdemu/parser"
	"github.com/vfdemu/vfdemu/screen"
)

// draft is the bytes that have been chosen so far, and a copy of the display that
// has had them.
type draft struct {
	display *device.Device
	set     parser.Set
	data    []byte
}

// setError says that a wish is sound, but that this command set cannot grant it.
type setError struct {
	index int    // as in notation.Error
	cause string // what follows the set's name, such as "has no marquee"
	other string // a fix other than another set, or ""
}

func (e *setError) Error() string { return e.cause }

// compose returns the bytes that write adds to a draft for display. If the set is
// what stands in the way, the error names the sets in which write succeeds.
func compose(display *device.Device, write func(*draft) error) ([]byte, error) {
	d := newDraft(display)
	err := write(d)
	refusal, ok := errors.AsType[*setError](err)
	if !ok {
		return d.data, err
	}

	var fixes []string
	if able := d.ableSets(write); len(able) > 0 {
		fixes = append(fixes, fmt.Sprintf("choose an emulation that can (%s)", strings.Join(able, ", ")))
	}
	if refusal.other != "" {
		fixes = append(fixes, refusal.other)
	}
	message := fmt.Sprintf("the %s set %s", d.set, refusal.cause)
	if len(fixes) > 0 {
		message += ": " + strings.Join(fixes, ", or ")
	}
	return nil, &notation.Error{Index: refusal.index, Message: message}
}

// ableSets returns the names of the other sets in which write succeeds, on a display
// that is otherwise set up like the draft's.
func (d *draft) ableSets(write func(*draft) error) (names []string) {
	for _, set := range parser.Sets() {
		settings := d.display.Settings()
		settings.Emulation = set.String()
		settings.Model = set.Traits().Model
		fresh, err := device.New(device.Config{Settings: settings})
		if err == nil && set != d.set && write(newDraft(fresh)) == nil {
			names = append(names, set.String())
		}
	}
	return names
}

// newDraft returns a draft whose display is ready to obey the next command.
func newDraft(display *device.Device) *draft {
	d := &draft{display: display.Clone(nil)}
	d.endCommand()
	state := d.display.Snapshot()
	if state.Activity == device.DefiningMacro {
		d.do(wishFor(parser.DefineMacro))
	}
	if state.Selected.Printer || !state.Selected.Display {
		d.write(wishFor(parser.SelectDisplay).In(d.display.Commands()))
	}
	d.set = state.Emulation
	return d
}

// endCommand ends a command that earlier bytes left unfinished, which would take
// ours as its own.
func (d *draft) endCommand() {
	for {
		pending, waiting := d.display.Pending()
		if !waiting {
			return
		}
		command := pending.Command
		if command != nil && command.Body != parser.NoBody && command.End != "" {
			d.write([]byte(command.End))
			continue
		}
		// A space leads no command, and ends none that writes the EEPROM.
		d.write([]byte{' '})
	}
}

func (d *draft) write(data []byte) {
	d.data = append(d.data, data...)
	_, _ = d.display.Write(data) // a copy's printer takes everything
}

// can reports whether the set has a command for exactly w.
func (d *draft) can(w Wish) bool { return w.exactlyIn(d.display.Commands()) != nil }

// do adds the first of wishes that the set has a command for, and reports whether
// there was one.
func (d *draft) do(wishes ...Wish) bool {
	for _, w := range wishes {
		if data := w.exactlyIn(d.display.Commands()); data != nil {
			d.write(data)
			return true
		}
	}
	return false
}

// command returns the set's first row for op, or nil.
func (d *draft) command(op parser.Op) *parser.Command {
	table := d.display.Commands()
	i := slices.IndexFunc(table, func(c parser.Command) bool { return c.Op == op })
	if i < 0 {
		return nil
	}
	return &table[i]
}

// faces returns what the faces show that commands now act on.
func (d *draft) faces() (faces []screen.Frame) {
	state := d.display.Snapshot()
	if state.Selected.Customer {
		faces = append(faces, state.Frame)
	}
	if state.Selected.Operator {
		faces = append(faces, state.Operator)
	}
	return faces
}

// unlock ends the CD5220's string mode, which shuts out most commands. Only a
// clear ends it, so this clears row 1 if the cursor is there, and else the screen.
func (d *draft) unlock() {
	if !d.set.Traits().StringLock {
		return
	}
	for _, face := range d.faces() {
		switch {
		case !face.StringMode:
		case face.Cursor.Row == 1:
			d.do(wishFor(parser.ClearRow))
		default:
			d.do(wishFor(parser.ClearScreen))
		}
	}
}
