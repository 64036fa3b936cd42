package frames

import (
	"bytes"
	"io"
	"time"

	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/parser"
	"github.com/vfdemu/vfdemu/screen"
)

// MinPause is the shortest silence that counts as a pause, beyond the time that a
// byte takes. It is longer than the 16 ms for which a USB adapter holds bytes
// back, and shorter than a step of a fast animation.
const MinPause = 25 * time.Millisecond

// Display is the display that frames are read from. It gets what the real one
// gets, but nothing moves on it and its printer is never busy, so the same bytes
// always change it alike. It tells its listeners of each change.
type Display struct {
	// Device is to be looked at. Change it only through Write and Do.
	Device *device.Device
	// OnlyLooks is for the replay of a recording, whose frames tell where it paused.
	// With it, a silence is no pause.
	OnlyLooks bool

	listeners []Listener
	change    Change
	// Between changes, both hold the screen as it is.
	before, after Frame
	short         shortcuts
	place         place

	now       time.Duration
	lastByte  time.Duration
	changedAt time.Duration
	alteredAt time.Duration // when the screen last began to look different
}

// place is what is known of the point in the stream that has been reached.
type place struct {
	inText bool // the last byte was a character that did not end its row
	paused bool
	mayPad bool // in a set of row commands, nothing but NULs has come since one
	moved  bool // the last command only moved the cursor
}

// Listener follows a Display. Any of its fields may be nil.
type Listener struct {
	// Bytes is called before the display gets more bytes.
	Bytes func()
	// Action is called before the display undergoes an action.
	Action func(Action)
	// Change gets each change. It is valid only during the call.
	Change func(*Change)
	// Cuts reports whether the listener might end a frame if these cells were written
	// over. Characters come as one change only where no listener would.
	Cuts func(Cells) bool
	// Printer and Replies get what the display passes on, and what it answers.
	Printer, Replies io.Writer
	// Rule is that of the listener's recording. In AEDEX and its kin, all that is no
	// command goes to the printer, and so does the NUL with which a till ends each row.
	// Only ByBytes takes that for a part of the receipt.
	Rule Rule
}

// Action is something done to a display from outside the stream, such as a power
// cycle.
type Action struct {
	Statement string // as a script writes it
	Do        func(*device.Device) error
}

// NewDisplay returns a Display with the settings and EEPROM of config.
func NewDisplay(config device.Config) (*Display, error) {
	d := new(Display)
	var err error
	d.Device, err = device.New(device.Config{
		Settings: unhurried(config.Settings),
		EEPROM:   config.EEPROM,
		Printer:  readyPrinter{d},
		Replies:  replies{d},
		Observer: d.observe,
		Timeless: true,
	})
	if err != nil {
		return nil, err
	}
	d.readAll()
	return d, nil
}

// unhurried returns settings under which the printer holds nothing back.
func unhurried(s device.Settings) device.Settings {
	s.PrinterBusy = false
	s.PrinterBaud = 0
	return s
}

type readyPrinter struct{ display *Display }

func (readyPrinter) Ready() bool { return true }

func (p readyPrinter) Accept(data []byte) int {
	isPadding := p.display.place.mayPad && len(bytes.Trim(data, "\x00")) == 0
	p.display.place.mayPad = isPadding
	for _, l := range p.display.listeners {
		if l.Printer != nil && (!isPadding || l.Rule == ByBytes) {
			_, _ = l.Printer.Write(data) // a listener keeps its own errors
		}
	}
	return len(data)
}

type replies struct{ display *Display }

func (r replies) Write(data []byte) (int, error) {
	for _, l := range r.display.listeners {
		if l.Replies != nil {
			_, _ = l.Replies.Write(data) // a listener keeps its own errors
		}
	}
	return len(data), nil
}

// Listen adds a listener.
func (d *Display) Listen(l Listener) { d.listeners = append(d.listeners, l) }

// Screen returns the screen as it is. It is valid until the next change.
func (d *Display) Screen() *Frame { return &d.after }

// Now returns how much time has passed.
func (d *Display) Now() time.Duration { return d.now }

// Advance lets time pass. That changes no screen: it only tells where the host paused.
func (d *Display) Advance(elapsed time.Duration) { d.now += max(elapsed, 0) }

// Look says that a test has looked at the screen, which counts as a pause.
func (d *Display) Look() {
	if _, inCommand := d.Device.Pending(); !inCommand {
		d.place.paused = true
	}
}

// Write gives the display bytes from the host. It takes them all.
func (d *Display) Write(p []byte) (int, error) {
	if len(p) == 0 {
		return 0, nil
	}
	d.notePause()
	d.lastByte = d.now
	for _, l := range d.listeners {
		if l.Bytes != nil {
			l.Bytes()
		}
	}
	// Mostly one at a time, since a frame may end between any two characters.
	for rest := p; len(rest) > 0; {
		size := d.nextSize(rest)
		_, _ = d.Device.Write(rest[:size]) // its printer takes everything
		rest = rest[size:]
	}
	return len(p), nil
}

// notePause notes a pause, if the line has been silent for long enough.
func (d *Display) notePause() {
	const bitsPerByte = 10
	const longestByte = 50 * time.Millisecond // more than at 300 baud
	silence := d.now - d.lastByte
	if d.OnlyLooks || silence < MinPause {
		return
	}
	// Only a short silence is worth a snapshot, to learn the rate.
	if silence < MinPause+longestByte {
		baud := d.Device.Snapshot().Baud
		byteTime := bitsPerByte * time.Second / time.Duration(baud)
		if silence < MinPause+byteTime {
			return
		}
	}
	d.Look()
}

// Paused reports whether there has been a pause or a look since the last change.
func (d *Display) Paused() bool { return d.place.paused }

// Do carries out an action.
func (d *Display) Do(action Action) error {
	d.notePause()
	for _, l := range d.listeners {
		if l.Action != nil {
			l.Action(action)
		}
	}
	err := action.Do(d.Device)
	d.Device.SetPrinterBusy(false)
	if settings := d.Device.Settings(); settings.PrinterBaud != 0 {
		// Only a restart can have set that, so one more loses nothing.
		_ = d.Device.Restart(unhurried(settings))
	}
	d.observe(nil)
	return err
}

// End ends the run. The listeners get one more change, with Last set.
func (d *Display) End() {
	d.Device.EndStream()
	// Half a command makes no event, but has already stopped what was playing.
	d.place.paused = false
	d.changedAt = d.now // how long the last screen stays says nothing of the till
	d.observe(nil)
	d.begin(nil)
	d.change.Last = true
	d.tell(parser.Unknown)
}

// observe works out the change that a command or character made, or for nil the
// change from outside, and tells the listeners.
func (d *Display) observe(e *device.Event) {
	d.begin(e)
	if d.observeQuickly(e) {
		return
	}
	c := &d.change
	op := parser.Unknown
	if e != nil && e.Outcome == device.Obeyed {
		op = e.Op
	}
	faces := d.Device.Faces()
	d.read(e == nil)
	for i := range faces {
		c.faces[i].traceCells(faces[i].Cells(), &d.before.Faces[i], op, e)
		c.faces[i].compareSettings(&d.before.Faces[i], &d.after.Faces[i], op, e)
	}
	c.faces[0].comparePlaying(d.before.Playing, d.after.Playing)
	isText := e != nil && e.Op == parser.Text
	isDigit := isText && e.Set.Traits().Numeric
	if isDigit && !c.Boundary {
		c.faces[0].lost = 0 // an LED display draws its whole number again for each digit
	}
	d.tell(op)

	d.place.inText = isDigit || isText && !c.endsRow()
	if d.before != d.after {
		d.before = d.after
		d.noteAltered()
	}
}

// noteAltered notes that the screen has just begun to look different.
func (d *Display) noteAltered() {
	d.alteredAt = d.now
	d.change.Look++
}

// begin starts the change for e, with what is known of the place before it, and moves
// on from that place.
func (d *Display) begin(e *device.Event) {
	c := &d.change
	c.reset()
	c.Event = e
	c.Elapsed = d.now - d.changedAt
	c.Stood = d.now - d.alteredAt
	switch {
	case e == nil:
		c.Boundary = true
	case e.Op == parser.Text:
		c.Boundary = !d.place.inText
	default:
		// A long command comes in several events.
		c.Boundary = e.Command == nil || e.Start == e.Offset
	}
	c.Paused = c.Boundary && d.place.paused
	d.place.paused = false
	if e != nil && e.Command != nil {
		d.place.mayPad = e.Set.Traits().RowCommands
	}
	d.changedAt = d.now
}

// tell gives the listeners the change that op has made.
func (d *Display) tell(op parser.Op) {
	c, traits := &d.change, op.Traits()
	c.byMove = traits.MovesCursor
	c.afterMoves = d.place.moved && traits.UsesCursor
	if c.byMove && !d.place.moved {
		c.rested = [2]screen.Cursor{d.before.Faces[0].Cursor, d.before.Faces[1].Cursor}
	}
	d.place.moved = c.byMove
	for i := range d.listeners {
		if hear := d.listeners[i].Change; hear != nil {
			hear(c)
		}
	}
}

// read takes the look of the device. Only an action can change its model.
func (d *Display) read(afterAction bool) {
	faces := d.Device.Faces()
	f := &d.after
	f.Playing = d.Device.Playing()
	if afterAction {
		f.Model = d.Device.Snapshot().Model
		f.TwoFaces = len(faces) == 2
		f.Faces = [2]Face{}
	}
	var now screen.Frame
	for i := range faces {
		now = faces[i].Frame(0)
		f.Faces[i].read(&faces[i], &now)
	}
	d.short.cursor = faces[0].Cursor()
	hasWindows := now.Windows != [len(now.Windows)]screen.Window{}
	textMayShift := now.Mode == screen.Horizontal || hasWindows
	isStill := f.Playing == "" && f.Faces[0].isStill()
	d.short.apply = !f.TwoFaces && !textMayShift && isStill
}

// readAll takes the look of a device that has not been followed so far.
func (d *Display) readAll() {
	d.read(true)
	d.before = d.after
	d.change.Before = &d.before
	faces := d.Device.Faces()
	for i := range faces {
		tagAll(faces[i].Cells())
	}
}
