package judge

import (
	"fmt"
	"slices"
	"time"

	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/internal/emulator/frames"
	"github.com/vfdemu/vfdemu/internal/script"
)

// This file is --timing, the one check that reads a clock. A fault of timing does not
// end a reading, so that a wrong frame is always told first.

// lapse is a fault of timing.
type lapse struct {
	entry  *frames.Entry // that was gone too soon, or that the gap came after
	length time.Duration
	gap    *frames.Text // the screen that stayed too long; or nil
	screen device.Snapshot
}

func (r *reading) isBetterTimed(other *reading) bool {
	if (r.lapse == nil) != (other.lapse == nil) {
		return r.lapse == nil
	}
	return r.stayed > other.stayed
}

// leave checks the stay of the entry that a reading was at, as it becomes next.
func (m *matcher) leave(next, was *reading) {
	next.stayed = 0
	e := m.pattern.entry(was.index)
	if e == nil || !e.Stays || was.stayed >= frames.ShortStay || was.lapse != nil {
		return
	}
	// What ends an idle round, such as the next customer, may come at any moment.
	leavesRound := e.Round > 0 && next.index >= m.pattern.after(was.index)
	if !leavesRound {
		next.lapse = &lapse{entry: e, length: was.stayed, screen: m.witness.before.Snapshot()}
	}
}

// time notes how long the screen before a change has stayed.
func (m *matcher) time(change *frames.Change) {
	text, masks := m.view(change, change.Before).text, m.pattern.masks
	for i := range m.readings {
		r := &m.readings[i]
		e := m.pattern.entry(r.index)
		if e == nil {
			continue // a program may take its time to start
		}
		m.indexes = m.pattern.matches(m.indexes[:0], r.place, text)
		if slices.Contains(m.indexes, r.index) {
			r.stayed += change.Elapsed
		}
		isOther := len(m.indexes) == 0 && !e.HasGap(text, masks)
		if isOther && change.Stood >= frames.LongStay && r.lapse == nil {
			r.lapse = &lapse{entry: e, length: change.Stood, gap: &text, screen: change.Before.Snapshot()}
		}
	}
}

func (l *lapse) failure(path string) *Failure {
	f := &Failure{Place: script.Place{File: path, Line: l.entry.Line}, Screen: l.screen}
	length := l.length.Round(time.Millisecond)
	if l.gap == nil {
		f.Message = fmt.Sprintf("frame %d was gone after %v: "+
			"it stayed %v or more in the recording, so it must stay %v\n",
			l.entry.Number, length, frames.LongStay, frames.ShortStay)
		f.Message += block("frame", l.entry.Written(), nil, nil)
		return f
	}
	f.Message = fmt.Sprintf("after frame %d, a screen that the recording does not have there stayed %v, "+
		"and must be gone within %v\n", l.entry.Number, length, frames.LongStay)
	f.Message += block("before", l.entry.Written(), nil, nil) + block("got", *l.gap, nil, nil)
	return f
}
