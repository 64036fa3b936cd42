// Package emulator sets a device up from options, with its EEPROM file, printer and
// diagnostics, and gives its events and screens to whoever wants them.
package emulator

import (
	"errors"
	"time"

	"github.com/vfdemu/vfdemu/device"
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

	shot    device.Snapshot
	midText bool // shot is of text that may go on
	held    []byte
}

// New returns an emulator around a new device.
func New(config device.Config) (*Emulator, error) {
	r := new(Emulator)
	config.Observer = func(e *device.Event) {
		if !r.Diagnoser.Skim(e) {
			r.observe(e)
		}
	}
	d, err := device.New(config)
	if r.Device = d; err == nil {
		r.Diagnoser.Watch(d, config.Printer != nil)
	}
	return r, err
}

// Trace has the emulator fill log, diagnostics included.
func (r *Emulator) Trace(log *explain.Log) {
	log.Device, r.Event, r.Diagnoser.Report = r.Device, log.Observe, log.Attach
}

func (r *Emulator) observe(e *device.Event) {
	if r.Event != nil {
		r.Event(e)
	}
	r.Diagnoser.Observe(e)
	if r.Shown == nil {
		return
	}
	if e.Op == parser.Text && e.Edge == screen.NoEdge {
		r.shot, r.midText = r.Snapshot(), true
		return
	}
	if e.Op != parser.Text {
		r.endText()
	}
	r.Show()
}

func (r *Emulator) endText() {
	if r.midText && r.Shown != nil {
		r.Shown(&r.shot)
	}
	r.midText = false
}

// Show gives Shown the screen as it is.
func (r *Emulator) Show() {
	if r.midText = false; r.Shown != nil {
		r.shot = r.Snapshot()
		r.Shown(&r.shot)
	}
}

// Rest says that the host has paused.
func (r *Emulator) Rest() {
	r.endText()
	r.Diagnoser.Rest()
}

// End says that the stream has ended.
func (r *Emulator) End() {
	r.endText()
	r.Diagnoser.End()
}

// Advance lets time pass.
func (r *Emulator) Advance(elapsed time.Duration) {
	for i := 0; r.Shown != nil && i < maxWatched; i++ {
		wait, ok := r.NextChange()
		if !ok || wait > elapsed {
			break
		}
		r.endText()
		r.Device.Advance(wait)
		elapsed -= wait
		r.Show()
	}
	r.Device.Advance(elapsed)
	r.Diagnoser.Waited()
}

// Change makes a change from outside the stream, such as a power cycle.
func (r *Emulator) Change(change func()) {
	r.Rest()
	change()
	r.Diagnoser.Changed()
	r.Show()
	r.Resume()
}

// Resume offers the display again what Send has kept.
func (r *Emulator) Resume() {
	if held := r.held; len(held) > 0 {
		r.held = nil
		_ = r.Send(held) // they fitted before
	}
}

// ByteTime returns how long a byte takes on the display's line.
func (r *Emulator) ByteTime() time.Duration {
	line := Line(new(r.Snapshot()))
	bits := 1 + line.DataBits + 1
	if line.Parity != 'N' {
		bits++
	}
	return time.Duration(bits) * time.Second / time.Duration(line.Baud)
}

// Send writes as a host that obeys the ready signal, on virtual time. It waits
// for a slow printer. Behind a busy one, it keeps the rest until a Change or
// Resume.
func (r *Emulator) Send(p []byte) error {
	for len(r.held) == 0 {
		if r.Event == nil && r.Shown == nil { // they need every event
			r.Diagnoser.Preview(p)
		}
		n, err := r.Write(p)
		r.Diagnoser.Preview(nil)
		if p = p[n:]; err == nil {
			return nil
		}
		wait, ok := r.NextChange()
		if !ok || r.Snapshot().Printer.Busy {
			break
		}
		r.Advance(wait)
	}
	if len(r.held)+len(p) > maxHeld {
		return errors.New("over 16 MiB is waiting behind a busy printer: make it ready, or use flow drop")
	}
	r.held = append(r.held, p...)
	return nil
}

// Held returns the bytes that Send could not deliver yet.
func (r *Emulator) Held() []byte { return r.held }
