package judge

import (
	"slices"
	"strings"

	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/internal/emulator/frames"
	"github.com/vfdemu/vfdemu/internal/script"
)

const (
	// maxWitnessed is how many frames are kept past the last that matched.
	maxWitnessed = 2000
	// maxSends is how many of the lines that drew a frame are kept.
	maxSends = 8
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
	more bool // there were more than maxWitnessed

	masks  frames.Masks
	cutter frames.Cutter
	sends  script.SendLines
	sent   []byte // the lines since the last frame ended
	moved  bool   // the last command was a move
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
	w.sends.Line = w.addLine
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
	w.more = false
	w.cutter.StartAfresh()
	w.sent = w.sent[:0]
	// Commands with no text yet, such as a move, lead to the next frame.
	if w.sends.HasText() {
		w.sends.Discard()
	}
}

func (w *witness) follow(change *frames.Change) {
	if w.more {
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
		w.sends.Add(change.Event.Event)
		w.moved = change.Event.Op.Traits().MovesCursor
	}
}

func (w *witness) addLine(line []byte) {
	const most = 4 << 10 // more than maxSends lines are printed with
	if len(w.sent) > 2*most {
		w.sent = slices.Delete(w.sent, 0, len(w.sent)-most)
	}
	w.sent = append(w.sent, line...)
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
	if len(w.seen) < maxSends {
		seen.screen = new(f.Snapshot())
		seen.sends = w.takeSends()
	}
	w.seen = append(w.seen, seen)
	w.more = len(w.seen) == maxWitnessed
}

// takeSends returns the last lines that were sent since the frame before.
func (w *witness) takeSends() []string {
	if w.sends.HasText() || !w.moved {
		w.sends.End()
	}
	lines := strings.FieldsFunc(string(w.sent), func(r rune) bool { return r == '\n' })
	w.sent = w.sent[:0]
	if extra := len(lines) - maxSends; extra > 0 {
		return slices.Replace(lines, 0, extra+1, "...")
	}
	return lines
}
