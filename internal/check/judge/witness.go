package judge

import (
	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/internal/emulator/frames"
	"github.com/vfdemu/vfdemu/internal/script"
)

const (
	// maxWitnessed is how many frames are kept past the last that matched.
	maxWitnessed = 2000
	// maxShown is how many of those a failure might show.
	maxShown = 8
)

// witness keeps what a run showed after the furthest frame that it matched. The
// readings only say that a run is wrong. To say how, the witness cuts the rest of it as
// a recording would, so that it names the screens that a customer saw.
type witness struct {
	place               // the furthest
	before frames.Frame // the screen that matched there
	look   int64        // of before
	// earlier is the screen that matched the entry before, if there is one.
	earlier     frames.Text
	rested      bool // the till paused on before
	justMatched bool // at the change at hand

	seen []seenFrame

	masks  frames.Masks
	cutter frames.Cutter
	sent   sendLog // since the last frame ended
}

type seenFrame struct {
	frames.Text
	sends  []string
	screen *device.Snapshot // of the first few only
}

func (w *witness) begin(header script.Header) {
	w.index = beforeFirst
	w.look = noLook
	w.masks = header.Masks
	w.cutter = frames.Cutter{Rule: header.Rule(), Frame: w.frame}
}

// startAfter forgets what has been seen, since the run has matched once more.
func (w *witness) startAfter(at place, screen *view) {
	if at.index != w.index {
		w.earlier = w.shown
		w.rested = false
	}
	w.place = at
	w.justMatched = true
	if screen.look == noLook || screen.look != w.look {
		w.before = *screen.frame
		w.look = screen.look
	}
	w.seen = w.seen[:0]
	w.cutter.StartAfresh()
	w.sent.forget()
}

// isFull reports whether the run may have shown more than the witness has kept.
func (w *witness) isFull() bool { return len(w.seen) == maxWitnessed }

func (w *witness) follow(change *frames.Change) {
	if w.isFull() {
		return
	}
	if w.justMatched && change.Paused {
		w.rested = true
		w.cutter.Skip(change) // the frame that this pause ends is the one that matched
	} else {
		w.cutter.Follow(change)
	}
	w.justMatched = false
	if change.Event != nil {
		w.sent.add(change.Event.Event)
	}
}

func (w *witness) frame(f *frames.Frame) {
	seen := seenFrame{Text: f.Text()}
	last := w.shown
	if len(w.seen) > 0 {
		last = w.seen[len(w.seen)-1].Text
	}
	if w.masks.Same(last, seen.Text) {
		return
	}
	if len(w.seen) < maxShown {
		seen.screen = new(f.Snapshot())
		seen.sends = w.sent.lines()
	}
	w.sent.forget()
	w.seen = append(w.seen, seen)
}
