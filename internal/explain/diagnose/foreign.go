package diagnose

import (
	"slices"

	"github.com/vfdemu/vfdemu/internal/explain"
	"github.com/vfdemu/vfdemu/internal/explain/detect"
	"github.com/vfdemu/vfdemu/internal/format/compose"
	"github.com/vfdemu/vfdemu/internal/format/notation"
	"github.com/vfdemu/vfdemu/parser"
	"github.com/vfdemu/vfdemu/screen"
)

// foreignCommand is a command of another set, at a moment of the stream.
type foreignCommand struct {
	moment
	command *parser.Command
	of      parser.Set
}

// wrongSet reports a command of another set. Which set the stream is in is for the
// verdict to say, so the advice here is how to do the same in this one.
func (d *Diagnoser) wrongSet(c *parser.Command, of parser.Set, at int64, own parser.Set) {
	if !d.found(explain.WrongEmulation, at) {
		return
	}
	var w *waiting
	if len(c.Code) == 1 {
		w = d.say("%s is a command in other sets, but not in %s.", notation.CodeOf(c), own)
	} else {
		w = d.say("%s is a command of another set, and not of %s.", titleOf(c), own)
	}
	w.propose = foreignCommand{d.moment(own, at), c, of}.remedies
}

// remedies proposes to translate the command, or else to leave it out.
func (f foreignCommand) remedies(near stretch) (remedies []remedy) {
	data := near.from(f.offset)
	// One byte has other meanings in other sets, so the bytes around must choose.
	ranking := detect.Rank(near.bytes)
	ours := ranking.Of(f.set)
	isMeant := ranking[0].Beats(ours)
	if isMeant {
		ranking = ranking.Best()
	}
	for _, fit := range ranking {
		remedies = append(remedies, f.translate(data, fit, ours)...)
	}
	remedies = append(remedies, f.inPlaceOfLineFeed(near)...)
	if isMeant {
		return remedies
	}

	// Too few bytes speak for that set to advise it, but leaving them out would be a guess too.
	if best := ranking[0]; best.Faults == 0 && best.Commands > 1 {
		const words = "It may be a stray byte, or a sign of %s, which takes all the bytes around it."
		return append(remedies, remark(words, best.Set))
	}

	size := 1 // what follows a stray byte is text
	if len(f.command.Code) > 1 && !isStrayUS(data) {
		var wish compose.Wish
		wish, _, size = compose.Read(f.of, data)
		// In "9" US ".50", what looks like an argument is text that shows.
		mayHoldText := wish.Text != nil || size > len(f.command.Code) && len(firstRun(data[1:size])) == size-1
		if size == 0 || mayHoldText {
			return remedies
		}
	}
	return append(remedies, f.instead(size, nil, "In %s, leave it out.", f.set))
}

// betweenTexts matches the line end of "Total" CR LF "4.20", from the character before it.
var betweenTexts = pattern(`^[^\x00-\x1F](?P<end>\r?\n)[^\x00-\x1F]`)

// inPlaceOfLineFeed proposes a move to row 2 for a line end between two texts, in a set that
// has no LF. To leave it out would join them on one row.
func (m moment) inPlaceOfLineFeed(near stretch) []remedy {
	match := betweenTexts().FindSubmatch(near.from(m.offset - 1))
	if match == nil {
		return nil
	}
	move := CommonBytes(compose.Wish{Op: parser.MoveTo, Values: []int{1, 2}}, m.set, m.table)
	if move == nil {
		// The ADM sets get to row 2 only by clearing it.
		move = compose.Wish{Op: parser.ClearField, Value: screen.Columns + 1}.In(m.table)
	}
	if move == nil {
		return nil
	}
	lineEnd := match[1]
	r := m.instead(len(lineEnd), move, "To begin row 2, send %s in place of %s.",
		paste(m.set, move), notation.Bytes(lineEnd))
	return []remedy{r.moving()}
}

// isStrayUS reports whether data is a US and then a word: US "Bread" is not US B and "read".
func isStrayUS(data []byte) bool { return data[0] == us && detect.StartsWord(data[1:]) }

// translate proposes this set's bytes for what data means in the set of another fit.
func (f foreignCommand) translate(data []byte, other, ours detect.Fit) []remedy {
	wish, name, size := compose.Read(other.Set, data)
	if size > 1 && isStrayUS(data) {
		return nil
	}
	// A code of one byte may be noise, and its arguments text, unless more speaks for its
	// set. CLR is a clear nearly everywhere.
	isLong := len(f.command.Code) > 1 && size > 1
	isSure := isLong || other.Explains(ours) || data[0] == clr
	switch {
	case isSure && wish.Op != parser.DefineGlyphs: // sets differ in the order of a glyph's dots
		return allAsked(f.twin(wish, name, size))
	case size == 1 && slices.Contains(commonOps, wish.Op):
		return f.twin(wish, name, size)
	}
	return nil
}

// commonOps are so common that a lone byte may be taken for one.
var commonOps = []parser.Op{
	parser.CursorLeft, parser.CursorRight, parser.CursorUp, parser.CursorDown, parser.CursorHome,
	parser.CursorRowStart, parser.ClearScreen, parser.Initialize,
}

// twin proposes this set's command for a wish, in place of the size bytes at m.
func (m moment) twin(wish compose.Wish, name string, size int) []remedy {
	data := CommonBytes(wish, m.set, m.table)
	if data == nil {
		return nil
	}
	return []remedy{m.instead(size, data, "For %q in %s, send %s.", name, m.set, paste(m.set, data))}
}
