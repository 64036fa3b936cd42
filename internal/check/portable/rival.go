package portable

import (
	"bytes"

	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/internal/emulator/frames"
	"github.com/vfdemu/vfdemu/parser"
)

// side is one of the two displays that a quirk is judged by.
type side int

const (
	own   side = iota // the display as it was set up
	other             // the rival
)

func (s side) opposite() side { return 1 - s }

// maxUnmatched is how many frames one side may be ahead. A side that has shown
// nothing new for so many is taken to differ.
const maxUnmatched = 64

// rival is a display with one quirk switched the other way. Its frames alone decide whether
// the quirk matters. All else here serves to name the command at fault, and to show the
// screens as they were just after it.
type rival struct {
	of    *comparison
	quirk string
	on    bool // the rival is the side that has the quirk
	remedy

	ahead       *device.Device
	lastOp      parser.Op // of the latest event ahead
	lastOutcome device.Outcome
	standby     *frames.Standby
	cutter      *frames.Cutter // nil while it has done just what the other side did

	// The sides may end the same frame at different bytes.
	unmatched []frames.Frame
	leader    side // whose frames those are
	differs   bool

	// A difference that never reaches a frame passes, and these start afresh.
	diverged       bool // in look or cursor
	divergedAt     int64
	looksDifferent bool
	suspect        Command
	screens        [2]frames.Frame
	hasScreens     bool // screens are of this difference
	screensFinal   bool // and a frame has ended on them
	// earlier is the suspect of a difference that has just passed. The frame that
	// the next write ends may still hold the cursor as it was.
	earlier *Command
}

func newRival(c *comparison, config device.Config, quirk string) (*rival, error) {
	r := &rival{of: c, quirk: quirk, on: !hasQuirk(config.Settings, quirk), remedy: remedies[quirk]}
	config.Settings = withQuirk(config.Settings, quirk, r.on)
	config.Observer = r.observe
	var err error
	if r.ahead, err = device.New(config); err != nil {
		return nil, err
	}
	r.standby, err = frames.NewStandby(config)
	return r, err
}

func (r *rival) observe(e *device.Event) {
	r.lastOp = e.Op
	r.lastOutcome = e.Outcome
	if r.on {
		r.consider(e.Event, e.Set)
	}
}

// consider makes an event of the side that has the quirk the suspect, if the remedy blames
// its kind and it does not come after the difference.
func (r *rival) consider(e *parser.Event, set parser.Set) {
	comesAfter := r.diverged && e.Offset > r.divergedAt
	if r.blames != nil && !comesAfter && r.blames(e, set) {
		r.suspect.take(e, r.of.place)
	}
}

// holdScreens notes the screens that the next step may end a frame on.
func (r *rival) holdScreens() {
	if r.looksDifferent && !r.screensFinal {
		ours, _ := r.of.cutter.Open()
		theirs, _ := r.cutter.Open()
		r.screens = [...]frames.Frame{own: *ours, other: *theirs}
		r.hasScreens = true
	}
}

// write takes an event, which had that outcome on the own side.
func (r *rival) write(e *parser.Event, outcome device.Outcome) {
	if !r.on {
		r.consider(e, r.of.set)
	}
	textFollowsSuspect := e.Op == parser.Text && e.Offset == r.suspect.end()
	if r.endsOnText && r.diverged && textFollowsSuspect && len(r.unmatched) == 0 {
		r.rememberSuspect()
		r.diverged = false
	}

	r.lastOp = parser.Unfinished
	_, _ = r.ahead.Write(e.Bytes) // no printer holds it back
	differsNow := r.compare()
	if differsNow && !r.diverged {
		r.diverged = true
		r.divergedAt = e.Offset
		if r.blames == nil {
			r.suspect.take(e, r.of.place)
		}
	}

	// A write that changes nothing still counts in a frame.
	actedAlike := r.lastOp == e.Op && r.lastOutcome == outcome
	if differsNow || !actedAlike {
		r.beginCutting()
		if r.suspect.Bytes == nil {
			r.suspect.take(e, r.of.place)
		}
	}
	if r.cutter != nil {
		_, _ = r.cutter.Write(e.Bytes)
	} else {
		_, _ = r.standby.Device.Write(e.Bytes)
	}
}

// change makes a change from outside the stream.
func (r *rival) change(change func(*device.Device)) {
	change(r.ahead)
	if r.compare() {
		r.diverged = true
		r.beginCutting()
	}
	if r.cutter != nil {
		act(r.cutter, change)
	} else {
		change(r.standby.Device)
	}
}

func (r *rival) beginCutting() {
	if r.cutter == nil {
		r.cutter = r.standby.Cut(r.of.cutter, func(f *frames.Frame) { r.frame(other, f) })
	}
}

// compare reports whether the displays ahead differ in look or cursor.
func (r *rival) compare() bool {
	ours, theirs := r.of.ahead.Faces(), r.ahead.Faces()
	r.looksDifferent = r.of.ahead.Playing() != r.ahead.Playing()
	cursorsDiffer := false
	for i := range ours {
		r.looksDifferent = r.looksDifferent || !ours[i].Shows(&theirs[i])
		cursorsDiffer = cursorsDiffer || ours[i].Cursor() != theirs[i].Cursor()
	}
	return cursorsDiffer || r.looksDifferent
}

// forgetPassed forgets a difference that has passed without reaching a frame.
func (r *rival) forgetPassed() {
	if r.differs || len(r.unmatched) > 0 {
		return
	}
	if r.lastOp.Traits().MovesCursor {
		r.rememberSuspect()
	} else {
		r.earlier = nil
	}
	if r.diverged {
		r.diverged = r.compare()
		r.hasScreens = false
		r.screensFinal = false
	}
}

func (r *rival) rememberSuspect() {
	if r.hasScreens && r.earlier == nil {
		r.earlier = new(r.suspect)
		r.earlier.Bytes = bytes.Clone(r.suspect.Bytes)
	}
}

// frame takes the next frame of a side.
func (r *rival) frame(from side, f *frames.Frame) {
	if r.cutter == nil || r.differs {
		return
	}
	r.screensFinal = r.hasScreens
	switch {
	case len(r.unmatched) == 0 || from == r.leader:
		r.leader = from
		r.unmatched = append(r.unmatched, *f)
		if len(r.unmatched) > maxUnmatched {
			r.giveUp()
		}
	case *f == r.unmatched[0]:
		r.unmatched = append(r.unmatched[:0], r.unmatched[1:]...)
	default:
		r.differ(f)
	}
}

// giveUp stops waiting for the next frame of the side that is behind.
func (r *rival) giveUp() {
	cutters := [...]*frames.Cutter{own: r.of.cutter, other: r.cutter}
	f, _ := cutters[r.leader.opposite()].Open()
	r.differ(f)
}

// differ says that the first unmatched frame has been answered with f.
func (r *rival) differ(f *frames.Frame) {
	r.differs = true
	if !r.screensFinal {
		r.screens[r.leader] = r.unmatched[0]
		r.screens[r.leader.opposite()] = *f
	}
	if r.earlier != nil && f.Faces[0].Cursor != r.unmatched[0].Faces[0].Cursor {
		r.suspect = *r.earlier
	}
}
