package frames

import (
	"slices"
	"time"
)

// The times of --timing.
const (
	// LongStay is how long a screen stays before it counts as meant to be read.
	LongStay = 500 * time.Millisecond
	// ShortStay is how long a run must show a frame that had a long stay.
	ShortStay = 100 * time.Millisecond
)

// Entry is a frame as a recording holds it.
type Entry struct {
	// Text has the whole text of a row that scrolls.
	Text
	// Scrolls is nil, or has an item for each row, which is nil if that is still.
	Scrolls []*Scroll
	// Round is how many entries the round has that this one is part of, or 0. Step
	// is its place in that, from 0.
	Round, Step int
	// Stays is set if the frame had a long stay.
	Stays bool
	// Gaps are the screens that had a long stay after this frame, and are no frames.
	Gaps []Text
	// Line is where the entry stands in its file, and Number which frame of the file
	// it is, from 1.
	Line, Number int
}

// scroll returns how the row with this index scrolls, or nil.
func (e *Entry) scroll(row int) *Scroll {
	if e == nil || row >= len(e.Scrolls) {
		return nil
	}
	return e.Scrolls[row]
}

// IsScroll reports whether the row with this index scrolls.
func (e *Entry) IsScroll(row int) bool { return e.scroll(row) != nil }

// SetScroll makes the row with this index scroll.
func (e *Entry) SetScroll(row int, s *Scroll) {
	if e.Scrolls == nil {
		e.Scrolls = make([]*Scroll, len(e.Rows))
	}
	e.Scrolls[row] = s
	e.Rows = slices.Clone(e.Rows)
	e.Rows[row] = s.Text
}

// Written returns the frame as a script writes it, with a detail for each scroll.
func (e *Entry) Written() Text {
	written := e.Text
	for row, s := range e.Scrolls {
		if s != nil {
			written.Details = append(slices.Clip(written.Details), s.detail(row))
		}
	}
	return written
}

// Shows reports whether a screen is this frame. The screen before it was last, which
// matched the entry from. That is nil at the start of a run.
func (e *Entry) Shows(screen Text, masks Masks, from *Entry, last Text) bool {
	if e.Scrolls == nil {
		return masks.Same(e.Text, screen)
	}
	if len(screen.Rows) != len(e.Rows) || !slices.EqualFunc(e.Details, screen.Details, masks.SameDetail) {
		return false
	}
	for i, row := range screen.Rows {
		var fits bool
		switch s, earlier := e.scroll(i), from.scroll(i); {
		case s == nil:
			fits = masks.SameRow(e.Rows[i], row)
		case earlier != nil && *earlier == *s:
			fits = s.goesOn(last.Rows[i], row) || from != e && s.startsWith(row)
		default:
			fits = s.startsWith(row)
		}
		if !fits {
			return false
		}
	}
	return true
}

// Absorb makes next a part of e, if it is the same frame again. It reports whether it is.
func (e *Entry) Absorb(next *Entry, masks Masks) bool {
	if !masks.Same(e.Written(), next.Written()) {
		return false
	}
	e.Stays = e.Stays || next.Stays
	e.addGaps(next.Gaps, masks)
	return true
}

func (e *Entry) addGaps(gaps []Text, masks Masks) {
	for _, gap := range gaps {
		if !e.HasGap(gap, masks) {
			e.Gaps = append(slices.Clip(e.Gaps), gap)
		}
	}
}

// HasGap reports whether screen is one of the entry's gaps.
func (e *Entry) HasGap(screen Text, masks Masks) bool {
	return slices.ContainsFunc(e.Gaps, func(gap Text) bool { return masks.Same(gap, screen) })
}

// Merge makes one entry of those in a row that are the same frame. The steps of a
// scroll are, once each has the whole text.
func Merge(entries []Entry, masks Masks) (merged []Entry) {
	for i := range entries {
		if len(merged) == 0 || !merged[len(merged)-1].Absorb(&entries[i], masks) {
			merged = append(merged, entries[i])
		}
	}
	return merged
}
