package live

import (
	"slices"

	"github.com/vfdemu/vfdemu/internal/emulator/frames"
)

// MaxPrinted is how many of the printer's latest bytes a Loop keeps, at least.
const MaxPrinted = 1 << 20

// Frame is a frame with its place in the run.
type Frame struct {
	frames.Frame
	Number int64 // from 1
	Open   bool  // more may be drawn on it
}

// output is the latest frames of a display, and what its printer took.
type output struct {
	cutter  *frames.Cutter
	frames  []Frame
	count   int64 // of frames so far, kept or not
	printed []byte
	dropped int64 // from the start of printed
}

// addFrame keeps a frame. Old ones go in batches, so that this is cheap.
func (o *output) addFrame(f *frames.Frame) {
	if len(o.frames) == 2*MaxHistory {
		o.frames = slices.Delete(o.frames, 0, MaxHistory)
	}
	o.count++
	o.frames = append(o.frames, Frame{Frame: *f, Number: o.count})
}

// Write takes the printer's bytes.
func (o *output) Write(p []byte) (int, error) {
	if extra := len(o.printed) - MaxPrinted; extra > MaxPrinted {
		o.printed = slices.Delete(o.printed, 0, extra)
		o.dropped += int64(extra)
	}
	o.printed = append(o.printed, p...)
	return len(p), nil
}

// Frames returns the frames of the display in view that are numbered past after,
// of the latest MaxHistory. It needs Options.History.
func (l *Loop) Frames(after int64) (list []Frame) {
	l.look(func() {
		o := l.active.output
		wanted := int(min(max(o.count-after, 0), MaxHistory))
		list = slices.Clone(o.frames[len(o.frames)-wanted:])
		if open, isNew := o.cutter.Open(); isNew && o.count >= after {
			list = append(list, Frame{Frame: *open, Number: o.count + 1, Open: true})
		}
	})
	return list[max(len(list)-MaxHistory, 0):]
}

// Printed returns what the printer of the display in view has taken, from the
// offset from on or as far back as is kept, and the offset of its first byte. It
// needs Options.History.
func (l *Loop) Printed(from int64) (data []byte, first int64) {
	l.look(func() {
		o := l.active.output
		skip := min(max(from-o.dropped, 0), int64(len(o.printed)))
		data = slices.Clone(o.printed[skip:])
		first = o.dropped + skip
	})
	return data, first
}

// look runs read, which must change nothing, whether or not the loop has ended.
func (l *Loop) look(read func()) {
	if l.Request(read) != nil {
		read()
	}
}
