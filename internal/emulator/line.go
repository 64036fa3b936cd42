package emulator

import (
	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/internal/port"
	"github.com/vfdemu/vfdemu/parser"
)

// LineChanges calls write, and returns the changes made by the bytes that it gives
// the display. Whoever passes those on to a real one must follow each at its place.
func (r *Emulator) LineChanges(write func()) (changes []port.LineChange) {
	start, event := r.Snapshot(), r.Event
	line := Line(&start)
	r.Event = func(e *device.Event) {
		if event != nil {
			event(e)
		}
		if e.Op != parser.SaveBaud && e.Op != parser.SaveParity {
			return
		}
		if now := r.Snapshot(); Line(&now) != line {
			line = Line(&now)
			changes = append(changes, port.LineChange{After: int(now.Received - start.Received), Line: line})
		}
	}
	write()
	r.Event = event
	return changes
}
