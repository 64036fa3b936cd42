// Package frames cuts a run into the screens that it showed.
//
// Bytes alone cannot say where a screen is complete, and pauses are not the same in
// two runs. So a recording is cut with the help of its pauses, and a later run is cut
// with the help of the recording.
//
// A Display turns bytes into Changes. Fresh holds the byte rule, which both ways of
// cutting share. A Cutter adds the pauses, for recordings. The judge, in
// internal/check, adds the recorded frames.
package frames

import (
	"time"
	"unicode/utf8"

	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/screen"
)

// Frame is what a customer could see between two cuts. It can be compared.
type Frame struct {
	Faces    [2]Face // the customer's, then the operator's
	TwoFaces bool
	Model    string
	Playing  string // as device.Device.Playing gives it
}

// Face is one glass in a Frame.
type Face struct {
	Rows         [screen.Rows]Row
	Annunciators [screen.Columns]bool
	Cursor       screen.Cursor // zero if hidden
	Brightness   int
	Blink        time.Duration // half its period, or 0
	Off          bool
}

// Motion is how a row moves by itself.
type Motion uint8

// The motions.
const (
	Still Motion = iota
	Marquee
	MarqueeOnce
	MarqueeRight
	Clock // the row holds the time that it was set to
)

// MaxText is the length of the longest marquee.
const MaxText = 45

// Row is one row of a Face.
type Row struct {
	Cells  [MaxText]screen.Cell
	Length int // screen.Columns, unless it is a marquee's text
	Motion Motion
	Blink  bool
}

// Text returns the row's characters.
func (r *Row) Text() string {
	var room [MaxText * utf8.UTFMax]byte
	text := room[:0]
	for _, cell := range r.Cells[:r.Length] {
		text = utf8.AppendRune(text, cell.Rune())
	}
	return string(text)
}

// Shown returns the faces that the display has.
func (f *Frame) Shown() []Face {
	if f.TwoFaces {
		return f.Faces[:]
	}
	return f.Faces[:1]
}

// Blank reports whether the frame has nothing to read.
func (f *Frame) Blank() bool {
	faces := f.Shown()
	for i := range faces {
		if !faces[i].blank() {
			return false
		}
	}
	return f.Playing == ""
}

func (f *Face) blank() bool {
	var none [MaxText]screen.Cell
	return f.Rows[0].Cells == none && f.Rows[1].Cells == none && f.Annunciators == [screen.Columns]bool{}
}

// isStill reports whether the face is lit, and neither row moves by itself.
func (f *Face) isStill() bool {
	return !f.Off && f.Rows[0].Motion == Still && f.Rows[1].Motion == Still
}

// movesLike reports whether both rows are still, or move alike with the same text.
func (r *Row) movesLike(other *Row) bool {
	if r.Motion != other.Motion {
		return false
	}
	return r.Motion == Still || r.Length == other.Length && r.Cells == other.Cells
}

// Snapshot returns the frame as something to draw. A marquee shows the start of its
// text.
func (f *Frame) Snapshot() device.Snapshot {
	s := device.Snapshot{Model: f.Model, TwoFaces: f.TwoFaces, Activity: device.Idle}
	s.Frame = f.Faces[0].picture()
	if f.TwoFaces {
		s.Operator = f.Faces[1].picture()
	}
	return s
}

func (f *Face) picture() screen.Frame {
	picture := screen.Frame{
		Annunciators: f.Annunciators,
		Cursor:       f.Cursor,
		Brightness:   f.Brightness,
		Blink:        f.Blink,
		Lit:          !f.Off,
	}
	for y := range f.Rows {
		copy(picture.Cells[y][:], f.Rows[y].Cells[:])
	}
	return picture
}

// read takes the look of a screen on which no time has passed, and which shows now.
func (f *Face) read(s *screen.Screen, now *screen.Frame) {
	f.Annunciators = now.Annunciators
	f.Brightness = now.Brightness
	f.Blink = now.Blink
	f.Off = !now.Lit
	f.Cursor = screen.Cursor{}
	if now.Cursor.Visible {
		f.Cursor = now.Cursor
	}
	for y := range f.Rows {
		row := &f.Rows[y]
		row.Blink = now.RowBlink[y]
		text, once := s.Marquee(y + 1)
		switch {
		case len(text) > 0 && once:
			row.set(text, MarqueeOnce)
		case len(text) > 0 && s.Rightward(y+1):
			row.set(text, MarqueeRight)
		case len(text) > 0:
			row.set(text, Marquee)
		case now.Clock && y == screen.Rows-1:
			row.set(now.Cells[y][:], Clock)
		default:
			row.set(now.Cells[y][:], Still)
		}
	}
}

func (r *Row) set(cells []screen.Cell, motion Motion) {
	if len(cells) < r.Length {
		clear(r.Cells[len(cells):])
	}
	for x, cell := range cells {
		r.Cells[x] = cell &^ screen.TagBits
	}
	r.Length = len(cells)
	r.Motion = motion
}
