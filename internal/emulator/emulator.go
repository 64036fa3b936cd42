// Package emulator sets a device up from options, with its EEPROM file, printer and
// diagnostics, and gives its events and screens to whoever wants them.
package emulator

import (
	"errors"
	"time"

	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/internal/emulator/frames"
	"github.com/vfdemu/vfdemu/internal/explain"
	"github.com/vfdemu/vfdemu/internal/explain/diagnose"
	"github.com/vfdemu/vfdemu/parser"
	"github.com/vfdemu/vfdemu/screen"
)

const (
	// maxHeld bounds what a host may have waiting behind a busy printer.
	maxHeld = 16 << 20
	// maxWatched is how many changes of one wait Shown gets. Whatever still
	// moves by then has long been repeating itself.
	maxWatched = 1_000_000
)

// Emulator is a device and its watchers.
type Emulator struct {
	*device.Device
	Diagnoser diagnose.Diagnoser
	// Event, if set, gets each event before the Diagnoser does.
	Event func(*device.Event)
	// Shown, if set, gets each screen on the way: after a command, at the end of
	// a row or run of text, and at each change that time brings. Half a word is
	// not a screen, so the list does not depend on how writes were split.
	Shown func(*device.Snapshot)
	// Acted, if set, gets each action that Do has carried out.
	Acted func(frames.Action)

	frames  *frames.Display // nil until Frames is called
	shot    device.Snapshot
	midText bool // shot is of text that may go on
	held    []byte
	sent    int64
}

// New returns an emulator around a new device.
func New(config device.Config) (*Emulator, error) {
	e := new(Emulator)
	config.Observer = func(event *device.Event) {
		if !e.Diagnoser.Skim(event) {
			e.observe(event)
		}
	}
	d, err := device.New(config)
	if err != nil {
		return nil, err
	}
	e.Device = d
	e.Diagnoser.Watch(d, config.Printer != nil)
	return e, nil
}

// Frames returns the display that frames are read from. It gets every byte, wait and
// action that the emulator gets. It costs time, so it is made only by the first call,
// which must come before the first byte.
func (e *Emulator) Frames() *frames.Display {
	if e.frames == nil {
		// The device has taken the same settings.
		e.frames, _ = frames.NewDisplay(device.Config{Settings: e.Settings(), EEPROM: e.EEPROM()})
	}
	return e.frames
}

// Look says that a test has looked at the screen, which ends a frame as a pause does.
func (e *Emulator) Look() {
	if e.frames != nil {
		e.frames.Look()
	}
}

// EndFrames ends the last frame. No byte may follow.
func (e *Emulator) EndFrames() {
	if e.frames != nil {
		e.frames.End()
	}
}

// Write gives the display bytes from the host, as device.Device.Write does.
func (e *Emulator) Write(p []byte) (int, error) {
	n, err := e.Device.Write(p)
	if e.frames != nil {
		_, _ = e.frames.Write(p[:n]) // it takes them all
	}
	return n, err
}

// Trace has the emulator fill log, diagnostics included.
func (e *Emulator) Trace(log *explain.Log) {
	log.Device = e.Device
	e.Event = log.Observe
	e.Diagnoser.Report = log.Attach
}

func (e *Emulator) observe(event *device.Event) {
	if e.Event != nil {
		e.Event(event)
	}
	e.Diagnoser.Observe(event)
	if e.Shown == nil {
		return
	}
	if event.Op == parser.Text && event.Edge == screen.NoEdge {
		e.shot, e.midText = e.Snapshot(), true
		return
	}
	if event.Op != parser.Text {
		e.endText()
	}
	e.Show()
}

func (e *Emulator) endText() {
	if e.midText && e.Shown != nil {
		e.Shown(&e.shot)
	}
	e.midText = false
}

// Show gives Shown the screen as it is.
func (e *Emulator) Show() {
	e.midText = false
	if e.Shown != nil {
		e.shot = e.Snapshot()
		e.Shown(&e.shot)
	}
}

// Rest says that the host has paused.
func (e *Emulator) Rest() {
	e.endText()
	e.Diagnoser.Rest()
}

// End says that the stream has ended.
func (e *Emulator) End() {
	e.endText()
	e.Diagnoser.End()
}

// Advance lets time pass.
func (e *Emulator) Advance(elapsed time.Duration) {
	if e.frames != nil {
		e.frames.Advance(elapsed)
	}
	e.advanceDevice(elapsed)
}

func (e *Emulator) advanceDevice(elapsed time.Duration) {
	for i := 0; e.Shown != nil && i < maxWatched; i++ {
		wait, ok := e.NextChange()
		if !ok || wait > elapsed {
			break
		}
		e.endText()
		e.Device.Advance(wait)
		elapsed -= wait
		e.Show()
	}
	e.Device.Advance(elapsed)
	e.Diagnoser.Waited()
}

// Do carries out an action from outside the stream, such as a power cycle.
func (e *Emulator) Do(action frames.Action) error {
	e.Rest()
	if err := action.Do(e.Device); err != nil {
		return err
	}
	if e.frames != nil {
		_ = e.frames.Do(action) // it has just worked on the device
	}
	e.Diagnoser.Changed()
	e.Show()
	e.Resume()
	if e.Acted != nil {
		e.Acted(action)
	}
	return nil
}

// Resume offers the display again what Send has kept.
func (e *Emulator) Resume() {
	if held := e.held; len(held) > 0 {
		e.held = nil
		_ = e.deliver(held) // they fitted before
	}
}

// ByteTime returns how long a byte takes on the display's line.
func (e *Emulator) ByteTime() time.Duration {
	line := Line(new(e.Snapshot()))
	bits := 1 + line.DataBits + 1
	if line.Parity != 'N' {
		bits++
	}
	return time.Duration(bits) * time.Second / time.Duration(line.Baud)
}

// Send writes as a host that obeys the ready signal, on virtual time. It waits
// for a slow printer. Behind a busy one, it keeps the rest until a Do or Resume.
// The frames do not wait, since they never depend on the printer.
func (e *Emulator) Send(p []byte) error {
	e.sent += int64(len(p))
	if e.frames != nil {
		_, _ = e.frames.Write(p) // it takes them all
	}
	return e.deliver(p)
}

func (e *Emulator) deliver(p []byte) error {
	for len(e.held) == 0 {
		if e.Event == nil && e.Shown == nil { // they need every event
			e.Diagnoser.Preview(p)
		}
		n, err := e.Device.Write(p)
		e.Diagnoser.Preview(nil)
		if err == nil {
			return nil
		}
		p = p[n:]
		wait, ok := e.NextChange()
		if !ok || e.Snapshot().Printer.Busy {
			break
		}
		e.advanceDevice(wait)
	}
	if len(e.held)+len(p) > maxHeld {
		return errors.New("over 16 MiB is waiting behind a busy printer: make it ready, or use flow drop")
	}
	e.held = append(e.held, p...)
	return nil
}

// Sent returns how many bytes Send has been given.
func (e *Emulator) Sent() int64 { return e.sent }

// Held returns the bytes that Send could not deliver yet.
func (e *Emulator) Held() []byte { return e.held }
