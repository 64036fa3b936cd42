package diagnose

import (
	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/eeprom"
	"github.com/vfdemu/vfdemu/internal/explain"
	"github.com/vfdemu/vfdemu/parser"
)

// place is where a diagnostic was found.
type place struct {
	code   explain.Code
	offset int64
}

// origin is how a display was switched on.
type origin struct {
	settings device.Settings
	memory   eeprom.Image
}

// display returns such a display, with the settings that flags change.
func (o *origin) display(flags ...explain.Flag) *device.Device {
	// The settings were valid, and flags take their values from the tables.
	d, _ := device.New(device.Config{Settings: explain.WithFlags(o.settings, flags), EEPROM: o.memory})
	return d
}

// rehearsal is a run of bytes on a copy of a display, with what a Diagnoser finds.
type rehearsal struct {
	Diagnoser
	places []place
	// also, if set, gets each event after the Diagnoser.
	also func(*device.Event)
}

// newRehearsal starts on a copy of display.
func newRehearsal(display *device.Device, hasPrinter bool) *rehearsal {
	r := new(rehearsal)
	r.hasPrinter = hasPrinter
	r.noted = func(p place) { r.places = append(r.places, p) }
	r.device = display.Clone(func(e *device.Event) {
		r.Observe(e)
		if r.also != nil {
			r.also(e)
		}
	})
	r.takeState()
	return r
}

func (r *rehearsal) send(data []byte) {
	_, _ = r.device.Write(data) // a copy's printer is never full
}

// stuck reports whether a string is open, and already longer than it may be.
func (r *rehearsal) stuck() bool {
	e, open := r.device.Pending()
	if !open || e.Command == nil || e.Command.Body != parser.StringBody {
		return false
	}
	return len(e.Bytes) > len(e.Command.Code)+e.Command.Limit+len(e.Command.End)
}
