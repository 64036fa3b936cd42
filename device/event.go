package device

import (
	"github.com/vfdemu/vfdemu/font"
	"github.com/vfdemu/vfdemu/parser"
	"github.com/vfdemu/vfdemu/screen"
)

// Outcome is what the display did with an event.
type Outcome uint8

// The outcomes.
const (
	Obeyed  Outcome = iota
	Dropped         // it is unknown, has a Fault, or is text that an LED display cannot show
	Locked          // string mode shut it out
	Refused         // it is well formed, but not possible in this state or on this model
	Stored          // it went into the macro
)

// Event is something that the host sent, and what became of it. It is valid
// only during the call to Config.Observer.
type Event struct {
	*parser.Event
	Set        parser.Set // the set that decoded it
	Outcome    Outcome
	Edge       screen.Edge // what the last character of Text did
	MarqueeCut bool        // it ended a marquee before its first step
	MacroLost  bool        // it ended a macro definition, and left no macro
	Lost       int         // printer bytes lost since the last event

	device *Device
}

// Cursor returns the cursor of the face that is addressed, after the event.
func (e *Event) Cursor() screen.Cursor { return e.device.addressed[0].Cursor() }

// Selected returns who is listening, after the event.
func (e *Event) Selected() Selection { return e.device.selected }

// Glyph reports whether a user glyph is defined for code, and whether it is
// what the code shows.
func (e *Event) Glyph(code byte) (defined, shown bool) {
	defined = e.device.characters.glyphs[code].Defined
	return defined, defined && e.device.characters.selected
}

// HiddenGlyphs reports whether user glyphs are defined and not selected.
func (e *Event) HiddenGlyphs() bool {
	return !e.device.characters.selected && e.device.characters.count > 0
}

// Charset returns the characters that codes stand for now.
func (d *Device) Charset() font.Charset { return d.characters.charset }

// UserGlyph returns the dots that are defined for code, selected or not, and
// whether any are.
func (d *Device) UserGlyph(code byte) (dots font.Glyph, defined bool) {
	glyph := d.characters.glyphs[code]
	return glyph.Columns, glyph.Defined
}

// Commands returns the table in force, which a quirk or a new attention code may
// have changed. Treat it as read-only.
func (d *Device) Commands() []parser.Command { return d.parser.Commands() }

// Pending returns the command that is waiting for its end, if there is one. It
// is valid until the next Write.
func (d *Device) Pending() (parser.Event, bool) { return d.parser.Pending() }
