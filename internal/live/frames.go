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
	count   int64
	printed []byte
	dropped int64 // from the start of printed
}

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
		o.printed, o.dropped = slices.Delete(o.printed, 0, extra), o.dropped+int64(extra)
	}
	o.printed = append(o.printed, p...)
	return len(p), nil
}

// Frames returns the frames of the display in view that are numbered past after,
// of the latest MaxHistory. It needs Options.History.
func (l *Loop) Frames(after int64) (list []Frame) {
	l.look(func() {
		o := l.active.output
		list = slices.Clone(o.frames[len(o.frames)-int(min(max(o.count-after, 0), MaxHistory)):])
		if open, isNew := o.cutter.Open(); isNew && o.count >= after {
			list = append(list, Frame{*open, o.count + 1, true})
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
		data, first = slices.Clone(o.printed[skip:]), o.dropped+skip
	})
	return data, first
}

// look runs read, which must change nothing, whether or not the loop has ended.
func (l *Loop) look(read func()) {
	if l.Request(read) != nil {
		read()
	}
}
