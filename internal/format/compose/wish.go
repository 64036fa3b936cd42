// Package compose turns what someone wants from a display into the bytes of its
// command set, from the command tables.
//
// A [Wish] is one command, such as a move or a change of page, and needs only a
// table. A [Screen], [Marquee] or [Glyph] takes several commands, and which ones
// depends on the state of the display. They are worked out on a copy of it.
package compose

import (
	"fmt"
	"slices"
	"strings"

	"github.com/vfdemu/vfdemu/internal/format/notation"
	"github.com/vfdemu/vfdemu/parser"
	"github.com/vfdemu/vfdemu/screen"
)

const (
	allCells = screen.Rows * screen.Columns
	// displayOnly is the value of parser.Select that selects the display alone.
	displayOnly = 2
)

// Wish is what a command is to do, in the words of no set.
type Wish struct {
	Op     parser.Op
	Value  int    // as in parser.Command
	Values []int  // of the arguments
	Label  string // of the first argument, in place of its value
	Text   []byte // of a string
}

// wishFor returns the wish for an operation with these arguments.
func wishFor(op parser.Op, values ...int) Wish { return Wish{Op: op, Values: values} }

// Read returns what the command that data starts with asks for in a set, and its
// size. The size is 0 if there is no whole and sound command.
func Read(set parser.Set, data []byte) (w Wish, name string, size int) {
	size, e := parser.New(set).Next(data)
	if e == nil || e.Command == nil {
		return w, "", 0
	}
	isString := e.Command.Body == parser.StringBody
	lostText := isString && e.Excess+e.Controls > 0
	if e.Fault != parser.NoFault || e.Op == parser.Fragment || lostText {
		return w, "", 0
	}
	w = Wish{Op: e.Op, Value: e.Command.Value, Values: e.Values[:]}
	if len(e.Args) > 0 {
		w.Label = e.Label(0)
	}
	if isString {
		w.Text = e.Data
	}
	return w, e.Command.Name, size
}

// In returns the bytes that do w in a table of commands, or nil. If the table has
// no such operation, they are those of one that has the same effect.
func (w Wish) In(table []parser.Command) []byte {
	for _, wish := range append([]Wish{w}, w.equivalents()...) {
		if data := wish.exactlyIn(table); data != nil {
			return data
		}
	}
	if w.Op == parser.WriteString || w.Op == parser.WriteRow {
		move := wishFor(parser.MoveTo, 1, w.Value).In(table)
		erase := wishFor(parser.ClearRow).In(table)
		if move != nil && erase != nil {
			return slices.Concat(move, erase, w.Text)
		}
	}
	return nil
}

// exactlyIn is In, with no other operation in the place of w's.
func (w Wish) exactlyIn(table []parser.Command) []byte {
	for i := range table {
		data := w.By(&table[i])
		if data == nil {
			continue
		}
		if enter, atPowerOn := EnterMode(table, &table[i]); !atPowerOn {
			return append(enter, data...)
		}
		return data
	}
	return nil
}

// EnterMode returns the command that switches to the only mode that has c, or nil
// if every mode has it. It also reports whether c works at power-on.
func EnterMode(table []parser.Command, c *parser.Command) (enter []byte, atPowerOn bool) {
	if c.Mode == "" {
		return nil, true
	}
	for i := range table {
		if row := &table[i]; row.Op == parser.SwitchMode && strings.HasPrefix(row.Name, c.Mode) {
			return []byte(row.Code), row.Value == 0
		}
	}
	return nil, true
}

// equivalents returns the same wish in the operations of other sets.
func (w Wish) equivalents() []Wish {
	switch w.Op {
	case parser.MoveTo:
		column, row := w.Values[0], w.Values[1]
		return []Wish{wishFor(parser.MoveToCell, (row-1)*screen.Columns+column)}
	case parser.MoveToCell:
		index := w.Values[0] - 1
		return []Wish{wishFor(parser.MoveTo, index%screen.Columns+1, index/screen.Columns+1)}
	case parser.CursorHome:
		return []Wish{wishFor(parser.MoveTo, 1, 1), wishFor(parser.MoveToCell, 1)}
	case parser.EraseScreen, parser.ClearScreen:
		return append(w.as(parser.ClearScreen, parser.EraseScreen),
			wishFor(parser.ClearCells, 1, allCells), wishFor(parser.Initialize))
	case parser.CursorOff:
		return []Wish{wishFor(parser.ShowCursor, 0)}
	case parser.CursorOn:
		return []Wish{wishFor(parser.ShowCursor, 1)}
	case parser.ShowCursor:
		if w.Values[0] == 0 {
			return []Wish{wishFor(parser.CursorOff)}
		}
		return []Wish{wishFor(parser.CursorOn)}
	case parser.WriteString, parser.WriteRow:
		return w.as(parser.WriteString, parser.WriteRow)
	case parser.SetNational:
		return w.as(parser.SetCountry, parser.SetCharset)
	case parser.SetPage:
		return w.as(parser.SetCharset)
	case parser.SetCharset:
		return w.as(parser.SetPage, parser.SetNational)
	case parser.SelectDisplay:
		return []Wish{wishFor(parser.Select, displayOnly)}
	}
	return nil
}

// as returns a copy of w for each of ops.
func (w Wish) as(ops ...parser.Op) []Wish {
	wishes := make([]Wish, len(ops))
	for i, op := range ops {
		wishes[i] = w
		wishes[i].Op = op
	}
	return wishes
}

// By returns the bytes with which one row of a table does w, or nil.
func (w Wish) By(c *parser.Command) []byte {
	if c.Op != w.Op || c.Value != w.Value {
		return nil
	}
	hasBinaryBody := c.Body == parser.GlyphBody || c.Body == parser.CountedBody
	if hasBinaryBody {
		return nil
	}
	data := []byte(c.Code)
	for i := range c.Args {
		b, ok := w.argument(&c.Args[i], i)
		if !ok {
			return nil
		}
		data = append(data, b)
		if value, _, _ := c.Args[i].Decode(b); c.Args[i].Final && value == 0 {
			break
		}
	}
	if c.Body == parser.SequenceBody {
		column, row := w.Values[0], w.Values[1]
		data = fmt.Appendf(data, "%d;%d", row, column)
	}
	return append(append(data, w.Text...), c.End...)
}

// argument returns the byte that arg, the one at index i, takes for w.
func (w Wish) argument(arg *parser.Arg, i int) (b byte, ok bool) {
	for _, r := range arg.Ranges {
		switch {
		case r.Label != w.Label:
		case w.Label != "":
			return r.Low, true
		case i >= len(w.Values):
			return 0, false
		case r.Value <= w.Values[i] && w.Values[i] <= r.Value+int(r.High-r.Low):
			return r.Low + byte(w.Values[i]-r.Value), true
		}
	}
	return 0, false
}

// Spell returns commands and text of a set as its manual would write them.
func Spell(set parser.Set, data []byte) string {
	var words []string
	p := parser.New(set)
	for {
		n, e := p.Next(data)
		if e == nil {
			break
		}
		data = data[n:]
		words = append(words, notation.Event(e))
	}
	if e, ok := p.Pending(); ok {
		words = append(words, notation.Event(&e))
	}
	return strings.Join(words, " ")
}
