package frames

import (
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
	cursor        screen.Cursor // of the customer's face, even if it is hidden
	plain         bool          // a character changes its cell and the cursor, and nothing else
	place         place

	now       time.Duration
	lastByte  time.Duration
	changedAt time.Duration
	alteredAt time.Duration // when the screen last began to look different
	one       [1]byte
}

// place is what is known of the point in the stream that has been reached.
type place struct {
	inText bool // the last byte was a character that did not end its row
	paused bool
	// moved is set if the last commands only moved the cursor. rested has each
	// face's cursor from before them.
	moved  bool
	rested [2]screen.Cursor
}

// Listener follows a Display. Any of its fields may be nil.
type Listener struct {
	// Bytes is called before the display gets more bytes.
	Bytes func()
	// Action is called before the display undergoes an action.
	Action func(Action)
	// Change gets each change. It is valid only during the call.
	Change func(*Change)
	// Printer and Replies get what the display passes on, and what it answers.
	Printer, Replies io.Writer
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
	d.before = d.after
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
	for _, l := range p.display.listeners {
		if l.Printer != nil {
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
	// One at a time, since a frame may end between any two characters.
	for _, d.one[0] = range p {
		_, _ = d.Device.Write(d.one[:]) // its printer takes everything
	}
	return len(p), nil
}

// notePause notes a pause, if the line has been silent for long enough.
func (d *Display) notePause() {
	const bitsPerByte = 10
	silence := d.now - d.lastByte
	if d.OnlyLooks || silence < MinPause {
		return
	}
	byteTime := bitsPerByte * time.Second / time.Duration(d.Device.Snapshot().Baud)
	if silence >= MinPause+byteTime {
		d.Look()
	}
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
	d.tell()
}

// observe works out the change that a command or character made, or for nil the
// change from outside, and tells the listeners.
func (d *Display) observe(e *device.Event) {
	d.begin(e)
	if d.isPlainCharacter(e) {
		d.observeCharacter()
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
	c.byMove = op.Traits().MovesCursor
	if d.place.moved && op.Traits().UsesCursor {
		c.rested = &d.place.rested
	}
	d.tell()

	if c.byMove && !d.place.moved {
		d.place.rested = [2]screen.Cursor{d.before.Faces[0].Cursor, d.before.Faces[1].Cursor}
	}
	d.place.moved = c.byMove
	d.place.inText = isDigit || isText && !c.endsRow()
	if d.before != d.after {
		d.before = d.after
		d.alteredAt = d.now
	}
}

// begin starts the change for e, with what is known of the place before it.
func (d *Display) begin(e *device.Event) {
	c := &d.change
	c.reset()
	c.Event = e
	c.Before = &d.before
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
	d.changedAt = d.now
}

func (d *Display) tell() {
	for i := range d.listeners {
		if hear := d.listeners[i].Change; hear != nil {
			hear(&d.change)
		}
	}
}

// isPlainCharacter reports whether e put one character at the cursor, and moved
// that one column on. Most of a stream does, so it gets a quicker way.
func (d *Display) isPlainCharacter(e *device.Event) bool {
	if !d.plain || e == nil || e.Op != parser.Text || e.Outcome != device.Obeyed {
		return false
	}
	next := d.cursor
	next.Column++
	return len(e.Bytes) == 1 && e.Cursor() == next
}

// observeCharacter is the rest of observe, for a plain character.
func (d *Display) observeCharacter() {
	x, y := d.cursor.Column-1, d.cursor.Row-1
	cell := d.change.faces[0].traceCharacter(d.Device.Faces()[0].Cells(), x, y)
	d.cursor.Column++
	d.after.Faces[0].put(cell, x, y, d.cursor)
	if d.place.moved {
		d.change.rested = &d.place.rested
	}
	d.tell()
	d.place.moved = false
	d.place.inText = true
	if d.cursor.Visible || cell != d.before.Faces[0].Rows[y].Cells[x] {
		d.alteredAt = d.now
	}
	d.before.Faces[0].put(cell, x, y, d.cursor)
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
	for i := range faces {
		f.Faces[i].read(&faces[i])
	}
	d.cursor = faces[0].Cursor()
	d.plain = !f.TwoFaces && f.Playing == "" && f.Faces[0].isStill()
}

// readAll takes the look of a device that has not been followed so far.
func (d *Display) readAll() {
	d.read(true)
	faces := d.Device.Faces()
	for i := range faces {
		tagAll(faces[i].Cells())
	}
}
