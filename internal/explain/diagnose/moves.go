package diagnose

import (
	"bytes"
	"fmt"
	"slices"
	"strconv"

	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/internal/explain"
	"github.com/vfdemu/vfdemu/internal/explain/detect"
	"github.com/vfdemu/vfdemu/internal/format/notation"
	"github.com/vfdemu/vfdemu/parser"
	"github.com/vfdemu/vfdemu/screen"
)

// This file explains moves that go wrong: those of two bytes, such as US $ 05 02, and the
// BA63's, such as ESC "[2;5H".

// move is the two arguments of a move, as they came.
type move struct {
	at            int64 // of the first
	first, second byte
}

// movesLike returns the moves of s's command in a stretch. A till has the same habits in
// all of them, so they tell what one alone cannot.
func (s badCommand) movesLike(near stretch) (moves []move) {
	p := parser.New(s.set)
	if usual, _ := s.set.Match([]byte(s.Code)); usual == nil {
		p.SetDialect(parser.MixedSets) // only such a unit has a move that its set lacks
		p.Reset(s.set)
	}
	for data := near.bytes; ; {
		n, e := p.Next(data)
		if e == nil {
			return moves
		}
		data = data[n:]
		if e.Command != nil && e.Command.Code == s.Code {
			moves = append(moves, move{near.start + e.Start + int64(len(s.Code)), e.Args[0], e.Args[1]})
		}
	}
}

// moveRemedies is remedies for a move.
func (s badCommand) moveRemedies(near stretch) []remedy {
	moves := s.movesLike(near)
	if s.hasOneArgument(near, moves) {
		example := s.toPaste([]byte{1, 2})
		return []remedy{remark("It takes two arguments, and seems to have got one, so it took the first character "+
			"of the text, %s, as the row. The start of row 2 is %s.", notation.Bytes(s.args[1:]), example)}
	}
	return slices.Concat(s.fromDigits(near), s.recounted(moves), s.fromDecimal(), s.digitsRemark())
}

// hasOneArgument reports whether a move is one number and then text, as ESC l 14 "Total"
// is. In ESC l 05 "2Total" the digit is more likely the row, but not in ESC l 05 "2.20",
// nor if the till's other moves have one argument.
func (s badCommand) hasOneArgument(near stretch, moves []move) bool {
	first, second := s.args[0], s.args[1]
	if second < ' ' || isDigit(first) {
		return false
	}
	afterSecond := near.from(s.argsAt() + 2)
	mayBeRow := (second == '1' || second == '2') && detect.StartsWord(afterSecond)
	return !mayBeRow || slices.ContainsFunc(moves, func(m move) bool { return m.second >= ' ' && !isDigit(m.second) })
}

// counting is a way in which a till may count columns and rows.
type counting struct {
	swapped           bool
	addColumn, addRow byte
	// words has one %s, for the move. So has condition, which is said in its place if
	// another way would explain the moves as well.
	words, condition string
}

// countings are the mistaken ways, in groups from the likeliest. Those of one group are
// about as common as each other.
var countings = [][]counting{
	{{swapped: true, words: "They look swapped: the order is column, row. Send %s."}},
	{{
		addColumn: 1, addRow: 1,
		words:     "It looks zero-based, but the display counts from 1, so add 1 in every move. Send %s.",
		condition: "If your columns and rows count from 0, send %s.",
	}, {
		addRow:    1,
		words:     "The rows count from 1, so add 1 to the row of every move. Send %s.",
		condition: "If only your rows do, send %s.",
	}, {
		addColumn: 1,
		words:     "The columns count from 1, so add 1 to the column of every move. Send %s.",
		condition: "If only your columns do, send %s.",
	}},
	{{
		swapped: true, addColumn: 1, addRow: 1,
		words: "They look swapped and zero-based: the order is column, row, from 1. Send %s.",
	}},
}

// mend returns the arguments that the display wants for a move that was counted in this way.
func (c counting) mend(m move) []byte {
	column, row := m.first, m.second
	if c.swapped {
		column, row = row, column
	}
	return []byte{column + c.addColumn, row + c.addRow}
}

// recounted proposes the likeliest ways of counting that put every move nearby on the
// screen. If there is none, this move is taken for a slip of its own.
func (s badCommand) recounted(moves []move) []remedy {
	this := move{s.argsAt(), s.args[0], s.args[1]}
	if !slices.Contains(moves, this) {
		// The stretch was read out of step, as when it starts inside a command.
		moves = []move{this}
	}
	for _, evidence := range [][]move{moves, {this}} {
		for _, group := range countings {
			fitting := slices.DeleteFunc(slices.Clone(group), func(c counting) bool { return !s.explains(c, evidence) })
			var remedies []remedy
			for _, c := range fitting {
				remedies = append(remedies, s.recount(c, this, evidence, len(fitting) > 1))
			}
			if remedies != nil {
				return remedies
			}
		}
	}
	return nil
}

// explains reports whether a way of counting puts all the moves on the screen. Tills
// start their rows in the first column, so one that asks for column 1 and never for
// column 0 counts its columns from 1.
func (s badCommand) explains(c counting, moves []move) bool {
	leftmost := byte(screen.Columns)
	for _, m := range moves {
		args := c.mend(m)
		if !takes(s.Command, args) {
			return false
		}
		leftmost = min(leftmost, args[0]-c.addColumn)
	}
	return c.addColumn == 0 || leftmost != 1
}

// recount is the remedy for one way of counting, which explains this move and the others.
func (s badCommand) recount(c counting, this move, moves []move, tied bool) remedy {
	words := c.words
	if tied {
		words = c.condition
	}
	r := s.withArguments(len(s.args), words, c.mend(this))
	r.tied = tied
	if !c.isHabit(moves) {
		return r
	}
	r.Edits = nil
	for _, m := range moves {
		r.Edits = append(r.Edits, s.rewritten(m.at, len(s.args), c.mend(m)))
	}
	return r
}

// isHabit reports whether all the moves need mending, even those that are in range. A till
// that counts from 0 does so everywhere, unless it also starts a row in column 1. A swap is
// often a slip in one place.
func (c counting) isHabit(moves []move) bool {
	if c.addColumn == 0 {
		return c.addRow > 0
	}
	return !slices.ContainsFunc(moves, func(m move) bool { return c.mend(m)[0] == 2 })
}

// ESC [2;15H or ESC [2H, and the slips ESC [2,15H and ESC [2;15J.
var sequenceMove = pattern(`^\x1B\[(?P<row>\d{1,4})(?:[;,:](?P<column>\d{0,4}))?(?P<last>[A-Za-z])`)

// sequence is a match of sequenceMove.
type sequence struct {
	row, column int // the column is 0 if there is none
	last        byte
	size        int
}

// readSequence returns the sequence that data starts with, or the zero one.
func readSequence(data []byte) (s sequence) {
	match := sequenceMove().FindSubmatch(data)
	if match == nil {
		return s
	}
	// Both have at most four digits, and none counts as 0.
	s.row, _ = strconv.Atoi(string(match[1]))
	s.column, _ = strconv.Atoi(string(match[2]))
	s.last = match[3][0]
	s.size = len(match[0])
	return s
}

func sequenceTo(row, column int) []byte { return fmt.Appendf(nil, "\x1B[%d;%dH", row, column) }

// offScreen looks for a BA63 move to a place that the display lacks, such as ESC "[3;1H".
// The display takes the nearest, so the text lands on what is there.
func (d *Diagnoser) offScreen(e *device.Event) {
	s := readSequence(e.Bytes)
	isOnScreen := s.row <= screen.Rows && s.column <= screen.Columns
	if isOnScreen || !d.found(explain.OffScreen, e.Start) {
		return
	}
	w := d.say("%s asks for row %d, column %d, but there are 2 rows of 20 columns, so it went to row %d, column %d.",
		notation.Event(e.Event), s.row, max(s.column, 1), e.Values[1], e.Values[0])
	const rowsOfBA66, columnsOfBA66 = 4, 25
	swapped := sequenceTo(s.column, s.row)
	switch {
	case s.row <= rowsOfBA66 && s.column <= columnsOfBA66:
		w.offer(remark("That suits a larger display, such as the BA66: set the POS software to 2×20."))
	case s.column <= screen.Rows:
		words := "They look swapped: the order is row, column. Send %s."
		w.offer(replace(e.Start, end(e), swapped, words, paste(e.Set, swapped)).asked())
	}
}

// mistypedSequence proposes a BA63 move for dropped bytes that nearly are one.
func mistypedSequence(data []byte, at int64, set parser.Set) []remedy {
	s := readSequence(data)
	isColour := s.last == 'm' // as a terminal's ESC [1;31m
	if s.column == 0 || isColour {
		return nil
	}
	meant := sequenceTo(s.row, s.column)
	if c, _ := set.Match(meant); c == nil {
		return nil
	}
	why := fmt.Sprintf("It has a row and a column, but a move ends in H, not %c.", s.last)
	if s.last == 'H' {
		why = "A move has a semicolon between its row and its column."
	} else if !bytes.ContainsRune([]byte("JKfh"), rune(s.last)) || startsLower(data[s.size:]) {
		// In ESC "[2;1Total" the H is missing, and T is the first letter of the text.
		return []remedy{remark("It has a row and a column, but a move ends in H, as %s does. "+
			"If the %c began your text, the display took it for that letter.", paste(set, meant), s.last)}
	}
	return []remedy{replace(at, at+int64(s.size), meant, "%s Send %s.", why, paste(set, meant)).asked()}
}

func startsLower(text []byte) bool { return len(text) > 0 && 'a' <= text[0] && text[0] <= 'z' }
