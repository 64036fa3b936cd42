package frames

import (
	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/parser"
	"github.com/vfdemu/vfdemu/screen"
)

// This file finds out what a change did to each cell, whichever command it was.
// Between changes, every cell of the device carries a tag that tells its place. A
// tag travels with its cell, so after a change:
//
//   - a cell with no tag was just written,
//   - a cell with the tag of a neighbour was scrolled or shifted from there, and
//   - a cell whose tag is nowhere was lost.

type grid = [screen.Rows][screen.Columns]screen.Cell

// Cells is a set of the cells of one face, with a bit for each.
type Cells uint64

const (
	upperRow   Cells = 1<<screen.Columns - 1
	lowerRow         = upperRow << screen.Columns
	lastColumn Cells = 1<<(screen.Columns-1) | 1<<(2*screen.Columns-1)
)

func cellAt(x, y int) Cells { return 1 << (y*screen.Columns + x) }

// move is a cell that was scrolled or shifted.
type move struct {
	from, to Cells
	scrolled bool // to the other row
}

// There are three bits for tags. One tells the row. The other two tell a column
// from its neighbours, which is enough, since a command shifts by one column.
const (
	lowerRowTag screen.Cell = 1 << 23
	columnTags              = screen.TagBits &^ lowerRowTag
)

// tags holds the tag of each place.
var tags = func() (all grid) {
	byColumn := [...]screen.Cell{1 << 7, 1 << 15, 1<<7 | 1<<15}
	for x := range screen.Columns {
		all[0][x] = byColumn[x%len(byColumn)]
		all[1][x] = all[0][x] | lowerRowTag
	}
	return all
}()

func tagAll(cells *grid) {
	for y := range cells {
		for x := range cells[y] {
			cells[y][x] = cells[y][x]&^screen.TagBits | tags[y][x]
		}
	}
}

// moveTo returns the move that has brought a cell with this tag to column x of row y.
func moveTo(x, y int, tag screen.Cell) move {
	fromX, fromY := x, 0
	if tag&lowerRowTag != 0 {
		fromY = 1
	}
	for _, neighbour := range [...]int{max(x-1, 0), min(x+1, screen.Columns-1)} {
		if tags[0][neighbour] == tag&columnTags {
			fromX = neighbour
		}
	}
	return move{from: cellAt(fromX, fromY), to: cellAt(x, y), scrolled: fromY != y}
}

// traceCells notes what became of each cell of was, and tags the cells again.
func (f *faceChange) traceCells(cells *grid, was *Face, op parser.Op, e *device.Event) {
	var kept Cells
	for y := range cells {
		for x, tagged := range &cells[y] {
			here := cellAt(x, y)
			tag, cell := tagged&screen.TagBits, tagged&^screen.TagBits
			switch {
			case tag == tags[y][x]:
				kept |= here
				if op == parser.MarkCell && cell != was.Rows[y].Cells[x] {
					f.inked |= here
				}
				continue
			case tag != 0:
				m := moveTo(x, y, tag)
				f.moves = append(f.moves, m)
				kept |= m.from
			case cell != 0:
				f.inked |= here
			case isWrittenSpace(x, y, op, e):
				f.spaced |= here
			}
			cells[y][x] = cell | tags[y][x]
		}
	}
	f.lost = (upperRow | lowerRow) &^ kept
}

// isWrittenSpace reports whether a cell that has just become blank was written as
// a space, and not erased.
func isWrittenSpace(x, y int, op parser.Op, e *device.Event) bool {
	if op != parser.Text {
		return op == parser.PrintCode
	}
	cursor := e.Cursor()
	scrolledIn := e.Edge == screen.Scrolled && y == cursor.Row-1 && x >= cursor.Column-1
	return !scrolledIn
}
