package frames

import (
	"slices"

	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/parser"
	"github.com/vfdemu/vfdemu/screen"
)

// Most of a stream is text and moves, on one face where nothing moves by itself. This
// file finds their changes without reading the whole screen again, and lets several
// characters be one change. A test holds its frames equal to those of the general way.

// shortcuts is what the quick ways need to know.
type shortcuts struct {
	off    bool          // for that test
	apply  bool          // the screen is of that kind
	cursor screen.Cursor // even if it is hidden
	inRun  bool          // the last byte was a character, and more may follow it at once

	// onlyText is the last answer of textIsOnlyText, which was for set.
	set      parser.Set
	hasSet   bool
	onlyText bool
}

// textIsOnlyText reports whether, in a set, a byte from the space to the tilde is always
// a character that takes one cell.
func (s *shortcuts) textIsOnlyText(set parser.Set) bool {
	if s.hasSet && s.set == set {
		return s.onlyText
	}
	startsAsText := func(c parser.Command) bool { return c.Code != "" && c.Code[0] >= ' ' && c.Code[0] <= '~' }
	traits := set.Traits()
	s.onlyText = !traits.Numeric && !traits.RowCommands && !slices.ContainsFunc(set.Commands(), startsAsText)
	s.set = set
	s.hasSet = true
	return s.onlyText
}

// nextSize returns how many of the next bytes to give the device at once.
func (d *Display) nextSize(p []byte) int {
	s := &d.short
	if !s.inRun {
		return 1
	}
	s.inRun = false
	// The last column is left out, since a character there may scroll.
	size := 0
	for size < min(len(p), screen.Columns-s.cursor.Column) && p[size] >= ' ' && p[size] <= '~' {
		size++
	}
	cells := (1<<size - 1) * cellAt(s.cursor.Column-1, s.cursor.Row-1)
	for i := range d.listeners {
		if cuts := d.listeners[i].Cuts; cuts != nil && cuts(cells) {
			return 1
		}
	}
	return max(size, 1)
}

// observeQuickly is the rest of observe, if there is a quick way for e.
func (d *Display) observeQuickly(e *device.Event) bool {
	d.short.inRun = false
	if !d.short.apply || d.short.off || e == nil || e.Outcome != device.Obeyed {
		return false
	}
	cells := d.Device.Faces()[0].Cells()
	switch {
	case e.Op == parser.Text && d.isAtCursor(e, cells):
		d.observeText(e, cells)
	case e.Op.Traits().MovesCursor && areInPlace(cells):
		d.moveCursor(e.Cursor())
		d.tell(e.Op)
		d.place.inText = false
	default:
		return false
	}
	if d.short.cursor.Visible && d.before.Faces[0].Cursor != d.short.cursor {
		d.before.Faces[0].Cursor = d.short.cursor
		d.noteAltered()
	}
	return true
}

// isAtCursor reports whether text went to the cells at the cursor, and moved no others.
func (d *Display) isAtCursor(e *device.Event, cells *grid) bool {
	cursor := d.short.cursor
	isWritten := cells[cursor.Row-1][cursor.Column-1]&screen.TagBits == 0
	return isWritten && e.Edge != screen.Scrolled && d.short.textIsOnlyText(e.Set)
}

func areInPlace(cells *grid) bool {
	var differ screen.Cell
	for x := range screen.Columns {
		differ |= (cells[0][x] ^ tags[0][x]) | (cells[1][x] ^ tags[1][x])
	}
	return differ&screen.TagBits == 0
}

func (d *Display) moveCursor(cursor screen.Cursor) {
	d.short.cursor = cursor
	if cursor.Visible {
		d.after.Faces[0].Cursor = cursor
	}
}

func (d *Display) observeText(e *device.Event, cells *grid) {
	from, y := d.short.cursor.Column-1, d.short.cursor.Row-1
	to := from + len(e.Bytes)
	change := &d.change.faces[0]
	was, is := d.before.Faces[0].Rows[y].Cells[from:to], d.after.Faces[0].Rows[y].Cells[from:to]
	for i, cell := range cells[y][from:to] {
		x := from + i
		is[i] = cell
		cells[y][x] = cell | tags[y][x]
		if cell == 0 {
			change.spaced |= cellAt(x, y)
		} else {
			change.inked |= cellAt(x, y)
		}
	}
	change.lost = change.spaced | change.inked
	d.moveCursor(e.Cursor())
	d.tell(parser.Text)

	d.place.inText = to < screen.Columns
	d.short.inRun = d.place.inText
	if !slices.Equal(was, is) {
		copy(was, is)
		d.noteAltered()
	}
}
