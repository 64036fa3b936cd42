package frames

import (
	"time"

	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/parser"
	"github.com/vfdemu/vfdemu/screen"
)

// Change is what one command, character or action did to a Display. A frame can
// end only just before a change.
type Change struct {
	Event  *device.Event // nil for an action, and at the end
	Before *Frame
	// Look is a number that stays the same for as long as Before does.
	Look int64
	// Elapsed is the time since the previous change, and Stood the time since the last
	// one that made the screen look different.
	Elapsed, Stood time.Duration
	// Boundary is set if the place before the change is between two commands,
	// between a command and text, or at the end of a row.
	Boundary bool
	// Paused is set if that place is a boundary, and the host paused there or a
	// test looked.
	Paused bool
	// Last is set if this is no change, but the end of the run.
	Last bool

	faces  [2]faceChange
	byMove bool // the command was one that moves the cursor
	// afterMoves is set if it used the cursor, and came straight after moves. rested is
	// where each face's cursor was before those.
	afterMoves bool
	rested     [2]screen.Cursor
	ending     *Frame // room for Ending
}

// faceChange is what a change did to one face.
type faceChange struct {
	lost   Cells // written over, erased or scrolled away
	inked  Cells // written, with something to see
	spaced Cells // written, with a space
	moves  []move

	altered settingSet // it has another value now
	chosen  settingSet // it was set, if only to the value that it had
}

func (c *Change) reset() {
	for i := range c.faces {
		face := &c.faces[i]
		face.lost, face.inked = 0, 0
		face.spaced = 0
		face.altered, face.chosen = 0, 0
		face.moves = face.moves[:0]
	}
}

// Ending returns the frame that ends if the byte rule cuts before this change. That
// is Before, except that a visible cursor is put back to where it rested: in
// "Tea" HOM "Jam", the HOM leads to Jam, and is no part of the frame of Tea.
func (c *Change) Ending() *Frame {
	if !c.afterMoves {
		return c.Before
	}
	faces := &c.Before.Faces
	if c.rested == [2]screen.Cursor{faces[0].Cursor, faces[1].Cursor} {
		return c.Before
	}
	if c.ending == nil {
		c.ending = new(Frame)
	}
	*c.ending = *c.Before
	for i, cursor := range c.rested {
		c.ending.Faces[i].Cursor = cursor
	}
	return c.ending
}

// IsEmpty reports whether the change wrote, erased and set nothing, as a move mostly does.
func (c *Change) IsEmpty() bool {
	for i := range c.faces {
		face := &c.faces[i]
		if face.lost|face.inked|face.spaced != 0 || face.altered|face.chosen != 0 {
			return false
		}
	}
	return true
}

// endsRow reports whether the change was a character in the last column of its row
// or window.
func (c *Change) endsRow() bool {
	var written Cells
	for _, face := range &c.faces {
		written |= face.inked | face.spaced
	}
	return c.Event.Edge != screen.NoEdge || written&lastColumn != 0
}

// settingSet is a set of the things that a face shows beside its cells.
type settingSet uint32

const (
	brightness settingSet = 1 << iota
	screenBlink
	cursorShown
	whatPlays
	upperMotion
	lowerMotion
	upperBlink
	lowerBlink
	firstAnnunciator // the other 19 follow
)

// compareSettings notes which settings the change altered, and which it chose.
func (f *faceChange) compareSettings(was, is *Face, op parser.Op, e *device.Event) {
	note := func(setting settingSet, altered, chosen bool) {
		if altered {
			f.altered |= setting
		}
		if chosen {
			f.chosen |= setting
		}
	}
	for y, motion := range [...]settingSet{upperMotion, lowerMotion} {
		altered := !is.Rows[y].movesLike(&was.Rows[y])
		note(motion, altered, altered && is.Rows[y].Motion != Still)
	}
	for y, blink := range [...]settingSet{upperBlink, lowerBlink} {
		altered := is.Rows[y].Blink != was.Rows[y].Blink
		note(blink, altered, altered)
	}
	if op == parser.Annunciator || is.Annunciators != was.Annunciators {
		for x, on := range is.Annunciators {
			// Column 0 stands for all of them.
			asked := op == parser.Annunciator && (e.Values[1] == 0 || e.Values[1] == x+1)
			altered := on != was.Annunciators[x]
			note(firstAnnunciator<<x, altered, on && (asked || altered))
		}
	}

	// A reset or a power cycle is a clear: it chooses nothing.
	chooses := e != nil && op != parser.Initialize
	altered := is.Brightness != was.Brightness
	note(brightness, altered, chooses && (altered || op == parser.SetBrightness))
	altered = is.Blink != was.Blink || is.Off != was.Off
	note(screenBlink, altered, chooses && (altered || op == parser.BlinkScreen))
	altered = is.Cursor.Visible != was.Cursor.Visible
	note(cursorShown, altered, chooses && altered)
}

// comparePlaying is compareSettings for what plays by itself, such as a macro.
func (f *faceChange) comparePlaying(was, is string) {
	if is == was {
		return
	}
	f.altered |= whatPlays
	if is != "" {
		f.chosen |= whatPlays
	}
}
