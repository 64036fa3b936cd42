package device

import (
	"io"
	"time"

	"github.com/vfdemu/vfdemu/eeprom"
	"github.com/vfdemu/vfdemu/parser"
	"github.com/vfdemu/vfdemu/passthrough"
	"github.com/vfdemu/vfdemu/screen"
)

// Config is a display's settings and connections. The zero Config is a CD5220
// with a blank EEPROM and nothing attached.
type Config struct {
	Settings
	EEPROM eeprom.Image
	// Saved, if set, is called after each change to the EEPROM. The image is
	// valid only during the call.
	Saved func(*eeprom.Image)
	// Printer, if set, gets the bytes that pass through.
	Printer passthrough.Printer
	// Replies, if set, gets what the display sends to the host. Its errors are
	// ignored, as a transmit line's would be.
	Replies io.Writer
	// Observer, if set, is called after each command or run of text from the
	// host. It may look at the Device, and must not change it.
	Observer func(*Event)
	// Timeless is for a display on which time will not pass: a macro runs its
	// first pass at once.
	Timeless bool
}

// Device is a display.
type Device struct {
	config Config // its EEPROM is the current one
	setup  setup
	now    time.Duration

	parser *parser.Parser
	set    parser.Set
	traits parser.Traits
	// plainSet is set if the set's text and moves act on a face and on nothing else.
	plainSet bool
	locks    bool // string mode is a lock
	// marqueeLasts is set if only what acts on its row ends a marquee.
	marqueeLasts bool
	cursorPlaced bool // by a command, since the last marquee began
	received     int64
	event        Event

	faces      [2]screen.Screen
	addressed  []screen.Screen // the faces that commands act on
	selected   Selection
	characters characters
	macro      macro
	slides     *slides
	number     number
	power      power
	dtrMark    bool
	// endsOnNextByte is set while something runs that the host's next byte ends.
	endsOnNextByte bool
	// noFastPath lets a test compare writeFast with the general path.
	noFastPath bool

	buffer passthrough.Buffer
}

// New returns a display that has just been switched on. The error for a bad
// setting lists the valid values.
func New(config Config) (*Device, error) {
	if config.Observer == nil {
		config.Observer = func(*Event) {}
	}
	d := &Device{config: config, parser: parser.New(parser.CD5220)}
	d.event.device = d
	d.buffer.Printer = config.Printer
	if err := d.Restart(config.Settings); err != nil {
		return nil, err
	}
	d.buffer.SetBusy(config.PrinterBusy)
	return d, nil
}

// Restart switches the display off, changes its settings, and switches it on.
// The EEPROM, the time, the counters and whether the printer is busy carry
// over. After an error nothing has changed.
func (d *Device) Restart(settings Settings) error {
	setup, err := settings.resolve(&d.config.EEPROM)
	if err != nil {
		return err
	}
	d.config.Settings, d.setup = settings, setup
	d.parser.SetDialect(setup.dialect)
	d.characters.narrowRussian = setup.has(narrowRussian)
	d.buffer.Clear()
	d.buffer.Options = setup.wiring
	d.initialize()
	return nil
}

// PowerCycle switches the display off and on.
func (d *Device) PowerCycle() {
	// The settings resolved before, and commands save only valid values.
	_ = d.Restart(d.config.Settings)
}

// Settings returns the settings that the display was last switched on with.
func (d *Device) Settings() Settings { return d.config.Settings }

// EEPROM returns the content of the EEPROM.
func (d *Device) EEPROM() eeprom.Image { return d.config.EEPROM }

// Faces returns the screens themselves, the customer's first.
func (d *Device) Faces() []screen.Screen { return d.faces[:d.setup.model.Faces] }

// SetPrinterBusy makes the printer busy, or ready again.
func (d *Device) SetPrinterBusy(busy bool) { d.buffer.SetBusy(busy) }

// FlushPrinter gives a ready printer what the buffer holds, whatever its speed,
// and returns how many bytes are still waiting.
func (d *Device) FlushPrinter() (waiting int) {
	d.buffer.Flush()
	return d.buffer.Waiting()
}

// initialize returns to the power-on state.
func (d *Device) initialize() {
	d.useSet(d.setup.set)
	d.blankFaces()
	d.number = number{}
	d.power = power{off: d.traits.StartsDark, saverArmed: d.traits.ScreenSaver, lastUsed: d.now}
	if d.power.off {
		d.switchGlass()
	}
	d.characters.characterState = characterState{charset: d.setup.charset, selected: d.traits.GlyphsAlwaysOn}
	d.characters.changed()
	if d.setup.userGlyphs {
		d.restoreGlyphs()
	}
	d.macro.reset()
	d.interrupt()
	d.selectDevice(selectDisplay)
}

// blankFaces gives each face a new screen, with the rules of the set and the quirks.
func (d *Device) blankFaces() {
	rules := screen.Rules{
		LateWrap:     d.setup.has(lateWrap) && !d.traits.AlwaysWraps,
		NoWrap:       d.traits.NoWrap,
		ClearsWindow: d.setup.has(clearWindow),
	}
	hasModes := !d.traits.AlwaysWraps && !d.traits.Numeric
	setScrolls := d.traits.StartsAsTeletype || d.traits.NoWrap
	vertical := setScrolls || (hasModes && d.setup.has(startsVertical))
	face := &d.faces[0]
	*face = screen.New(d.traits.OneWindow)
	face.SetRules(rules)
	face.SetClock(0, d.now)
	face.ShowCursor(d.traits.StartsAsTeletype)
	if vertical {
		face.SetMode(screen.Vertical)
	}
	d.faces[1] = *face
}

// reset is initialize for a command. It keeps the glyphs of IBM mode, which
// are those of control codes.
func (d *Device) reset() {
	kept := [' ']eeprom.Glyph(d.characters.glyphs[:])
	d.initialize()
	if d.traits.ResetKeepsGlyphs {
		for code, glyph := range kept {
			d.characters.set(byte(code), glyph)
		}
	}
}

// useSet changes the command set, and keeps all else.
func (d *Device) useSet(set parser.Set) {
	d.set, d.traits = set, set.Traits()
	d.plainSet = !d.traits.RowCommands && d.traits.Frame == "" && !d.traits.Numeric && !d.traits.ScreenSaver
	d.locks = d.traits.StringLock && !d.setup.has(stringUnlocked)
	d.marqueeLasts = d.traits.RowCommands || d.traits.LastingMarquee || d.setup.has(marqueeKeepsRunning)
	d.parser.Reset(set)
}

// endOfTime keeps sums of times far from overflow.
const endOfTime = 200 * 365 * 24 * time.Hour

// Now returns how much time has passed since New.
func (d *Device) Now() time.Duration { return d.now }

// Advance lets time pass. However long it is, the cost is small. Advance(0)
// offers waiting bytes to the printer again.
func (d *Device) Advance(elapsed time.Duration) {
	until := d.now + min(max(elapsed, 0), endOfTime-d.now)
	d.runMacro(until)
	d.now = until
	if d.slides != nil && d.slides.over(until) {
		d.slides = nil
	}
	d.buffer.AdvanceTo(until)
}

// NextChange returns how long it is until a Snapshot may differ with no further
// input, and false if it never will.
func (d *Device) NextChange() (wait time.Duration, ok bool) {
	next := min(d.faces[0].NextChange(d.now), d.faces[1].NextChange(d.now))
	if d.macro.running {
		next = min(next, d.macro.due)
	}
	if d.slides != nil {
		next = min(next, d.slides.nextChange(d.now))
	}
	if due := d.power.saverDue(); due > d.now {
		next = min(next, due)
	}
	if at, ok := d.buffer.NextChange(); ok {
		next = min(next, at)
	}
	if next > endOfTime {
		return 0, false
	}
	return next - d.now, true
}
