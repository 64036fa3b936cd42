package judge

import (
	"slices"
	"time"

	"github.com/vfdemu/vfdemu/internal/emulator/frames"
	"github.com/vfdemu/vfdemu/internal/script"
)

// maxReadings bounds the readings that are followed at once. A till that writes an
// unchanged screen again, with a move before each cell, makes one for each of 80 cells.
const maxReadings = 256

// matcher cuts a run into frames with the help of a recording, and reads no pause.
//
// A frame must end where the byte rule says so, and it must then be the recording's
// next frame, or the last one again. In version 3 a frame may also end at any boundary
// where the screen is one of those two, or blank, since the recorded run may have
// paused there.
//
// Whether it did cannot be known at once. Say that the recording has "Tea" and then
// "Tea 2.20". A till that draws "Tea" may be showing the first, or be on its way to
// the second. So the matcher follows each such reading until it fails, and the run
// passes if any reading reaches the recording's end.
type matcher struct {
	file    *script.File
	entries *script.Entries
	pattern pattern
	rule    frames.Rule

	readings []reading
	next     []reading // room for those after the change at hand
	indexes  []int     // room for pattern.matches

	cutLook int64 // of the screen at the last boundary
	drawn   bool  // since then

	glass view // the latest screen that was needed

	witness witness

	// These are known after failure.
	passed       int  // how many of the recording's frames
	foldingMends bool // the run would pass the recording, if that were folded
}

// reading is one way to cut the run so far that agrees with the recording.
type reading struct {
	place
	fresh frames.Fresh
	// These are for --timing: how long its entry has been shown, and its first fault.
	stayed time.Duration
	lapse  *lapse
}

// view is a screen, with what is asked of it several times.
type view struct {
	frame   *frames.Frame // valid during the change at hand
	look    int64         // as in frames.Change, or noLook
	text    frames.Text
	isBlank bool
}

// noLook is the look of a screen that is not just as a change found it.
const noLook = -1

func newMatcher(file *script.File) *matcher {
	m := &matcher{file: file, entries: file.Entries(), rule: file.Header.Rule()}
	m.pattern = pattern{masks: file.Header.Masks, read: m.entries.Next}
	m.readings = []reading{{place: place{index: beforeFirst}}}
	m.cutLook = noLook
	m.glass.look = noLook
	m.witness.begin(file.Header)
	return m
}

// follow takes the next change of the run.
func (m *matcher) follow(change *frames.Change) {
	// A second boundary with nothing drawn since the first gives no new reading.
	isNew := change.Look != m.cutLook || m.drawn || change.Paused
	mayEnd := change.Boundary && m.rule == frames.ByPauses && isNew
	if mayEnd {
		m.cutLook = change.Look
		m.drawn = false
	}
	m.drawn = m.drawn || !change.IsEmpty()
	if mayEnd || change.Last || m.anyMustEnd(change) {
		m.cut(change, mayEnd)
	}
	if m.file.Header.Timing && change.Elapsed > 0 {
		m.time(change)
	}
	for i := range m.readings {
		m.readings[i].fresh.Add(change, m.rule)
	}
	m.witness.follow(change)
}

func (m *matcher) mayCut(cells frames.Cells) bool {
	for i := range m.readings {
		if m.readings[i].fresh.HasAny(cells) {
			return true
		}
	}
	return m.witness.cutter.MayCut(cells)
}

func (m *matcher) anyMustEnd(change *frames.Change) bool {
	for i := range m.readings {
		if m.readings[i].fresh.EndsBefore(change, m.rule) {
			return true
		}
	}
	return false
}

// cut replaces the readings with those that are possible just before a change.
func (m *matcher) cut(change *frames.Change, mayEnd bool) {
	m.next = m.next[:0]
	for i := range m.readings {
		r := &m.readings[i]
		switch {
		case change.Last:
			m.match(r, m.view(change, change.Before)) // the last frame counts even if it is blank
			continue
		case !r.fresh.EndsBefore(change, m.rule):
			m.keep(r)
		case !mayEnd || change.Ending() != change.Before:
			m.endFrame(r, m.view(change, change.Ending()))
		}
		if mayEnd {
			m.endFrame(r, m.view(change, change.Before))
		}
	}
	m.readings, m.next = m.next, m.readings

	if len(m.readings) > maxReadings {
		slices.SortStableFunc(m.readings, func(a, b reading) int { return b.index - a.index })
		m.readings = m.readings[:maxReadings]
	}
	oldest := m.witness.index
	for i := range m.readings {
		oldest = min(oldest, m.readings[i].index)
	}
	m.pattern.forget(m.pattern.start(oldest))
}

// endFrame keeps the readings that r becomes if a frame ends on this screen.
func (m *matcher) endFrame(r *reading, screen *view) {
	if !screen.isBlank {
		m.match(r, screen)
		return
	}
	cleared := *r
	cleared.fresh = frames.Fresh{}
	m.keep(&cleared)
}

// match keeps a reading for each entry that the screen can be.
func (m *matcher) match(r *reading, screen *view) {
	text := screen.text
	m.indexes = m.pattern.matches(m.indexes[:0], r.place, text)
	for _, index := range m.indexes {
		matched := reading{place: place{index, text}, stayed: r.stayed, lapse: r.lapse}
		if index != r.index {
			m.leave(&matched, r)
		}
		m.keep(&matched)
		if m.pattern.start(index) >= m.pattern.start(m.witness.index) {
			m.witness.startAfter(matched.place, screen)
		}
	}
}

// keep adds a reading to the next ones, unless one like it is there.
func (m *matcher) keep(r *reading) {
	for i := range m.next {
		other := &m.next[i]
		if other.index != r.index || other.fresh != r.fresh {
			continue
		}
		// Two readings of a scroll may have got to different steps of it.
		e := m.pattern.entry(r.index)
		if e != nil && e.Scrolls != nil && !slices.Equal(other.shown.Rows, r.shown.Rows) {
			continue
		}
		if r.isBetterTimed(other) {
			*other = *r
		}
		return
	}
	m.next = append(m.next, *r)
}

// view returns the screen before a change, or its Ending. It is valid until the next call.
func (m *matcher) view(change *frames.Change, screen *frames.Frame) *view {
	look := change.Look
	if screen != change.Before {
		look = noLook
	}
	if look == noLook || look != m.glass.look {
		m.glass = view{frame: screen, look: look, text: screen.Text(), isBlank: screen.Blank()}
	}
	return &m.glass
}

// whole returns the best reading that has reached the recording's end, or nil.
func (m *matcher) whole() (best *reading) {
	for i := range m.readings {
		r := &m.readings[i]
		if m.pattern.isLast(r.index) && (best == nil || r.isBetterTimed(best)) {
			best = r
		}
	}
	return best
}

// failure returns how a run that has ended differs from the recording, or nil. Advice
// on what would make the run pass is given only if nothing else is wrong.
func (m *matcher) failure(restIsRight bool) *Failure {
	best := m.whole()
	if best == nil {
		if e := m.pattern.entry(m.witness.index); e != nil {
			m.passed = e.Number
		}
		return m.difference(restIsRight)
	}
	m.passed = m.file.Frames
	if best.lapse != nil {
		m.passed = best.lapse.entry.Number - 1
		return best.lapse.failure(m.file.Path)
	}
	return nil
}
