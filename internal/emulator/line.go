package emulator

import (
	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/internal/port"
)

// LineChanges calls write, and returns the changes made by the bytes that it gives
// the display. Whoever passes those on to a real one must follow each at its place.
func (e *Emulator) LineChanges(write func()) (changes []port.LineChange) {
	start, earlier := e.Snapshot(), e.Event
	line := Line(&start)
	e.Event = func(event *device.Event) {
		if earlier != nil {
			earlier(event)
		}
		if !event.Op.Traits().ChangesLine {
			return
		}
		if now := e.Snapshot(); Line(&now) != line {
			line = Line(&now)
			changes = append(changes, port.LineChange{After: int(now.Received - start.Received), Line: line})
		}
	}
	write()
	e.Event = earlier
	return changes
}
