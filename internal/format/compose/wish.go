// Package compose writes the bytes that do something in a command set, from the
// command tables.
package compose

import (
	"fmt"
	"slices"
	"strings"

	"github.com/vfdemu/vfdemu/internal/format/notation"
	"github.com/vfdemu/vfdemu/parser"
	"github.com/vfdemu/vfdemu/screen"
)

// Wish is what a command is to do, in the words of no set.
type Wish struct {
	Op     parser.Op
	Value  int    // as in parser.Command
	Values []int  // of the arguments
	Label  string // of the first argument, in place of its value
	Text   []byte // of a string
}

// Read returns what the command that data starts with asks for in a set, and its
// size. The size is 0 if there is no whole and sound command.
func Read(set parser.Set, data []byte) (w Wish, name string, size int) {
	size, e := parser.New(set).Next(data)
	if e == nil || e.Command == nil || e.Fault != parser.NoFault || e.Op == parser.Fragment || e.Command.Body == parser.StringBody && e.Excess+e.Controls > 0 {
		return w, "", 0
	}
	w = Wish{Op: e.Op, Value: e.Command.Value, Values: e.Values[:]}
	if len(e.Args) > 0 {
		w.Label = e.Label(0)
	}
	if e.Command.Body == parser.StringBody {
		w.Text = e.Data
	}
	return w, e.Command.Name, size
}

// In returns the bytes that do w in a table of commands, or nil.
func (w Wish) In(table []parser.Command) []byte {
	for _, wish := range append([]Wish{w}, w.equivalents()...) {
		for i := range table {
			if data := wish.by(&table[i]); data != nil {
				if table[i].Mode == "IBM" {
					return append(Wish{Op: parser.SwitchMode, Value: 1}.In(table), data...)
				}
				return data
			}
		}
	}
	if w.Op == parser.WriteString || w.Op == parser.WriteRow {
		move, erase := Wish{Op: parser.MoveTo, Values: []int{1, w.Value}}.In(table), Wish{Op: parser.ClearRow}.In(table)
		if move != nil && erase != nil {
			return slices.Concat(move, erase, w.Text)
		}
	}
	return nil
}

// equivalents returns the same wish in the operations of other sets.
func (w Wish) equivalents() []Wish {
	as := func(ops ...parser.Op) (wishes []Wish) {
		for _, w.Op = range ops {
			wishes = append(wishes, w)
		}
		return wishes
	}
	switch v := w.Values; w.Op {
	case parser.MoveTo:
		return []Wish{{Op: parser.MoveToCell, Values: []int{(v[1]-1)*screen.Columns + v[0]}}}
	case parser.MoveToCell:
		return []Wish{{Op: parser.MoveTo, Values: []int{(v[0]-1)%screen.Columns + 1, (v[0]-1)/screen.Columns + 1}}}
	case parser.CursorHome:
		return []Wish{{Op: parser.MoveTo, Values: []int{1, 1}}, {Op: parser.MoveToCell, Values: []int{1}}}
	case parser.EraseScreen, parser.ClearScreen:
		return append(as(parser.ClearScreen, parser.EraseScreen), Wish{Op: parser.ClearCells, Values: []int{1, screen.Rows * screen.Columns}}, Wish{Op: parser.Initialize})
	case parser.CursorOff, parser.CursorOn:
		return []Wish{{Op: parser.ShowCursor, Values: []int{int(parser.CursorOff - w.Op)}}}
	case parser.ShowCursor:
		return []Wish{{Op: parser.CursorOff - parser.Op(v[0])}}
	case parser.WriteString, parser.WriteRow:
		return as(parser.WriteString, parser.WriteRow)
	case parser.SetNational:
		return as(parser.SetCountry, parser.SetCharset)
	case parser.SetPage:
		return as(parser.SetCharset)
	case parser.SetCharset:
		return as(parser.SetPage, parser.SetNational)
	case parser.SelectDisplay:
		return []Wish{{Op: parser.Select, Values: []int{2}}}
	}
	return nil
}

// by returns the bytes with which c does w, or nil.
func (w Wish) by(c *parser.Command) []byte {
	if c.Op != w.Op || c.Value != w.Value || c.Body == parser.GlyphBody || c.Body == parser.CountedBody || len(c.Args) > len(w.Values) && w.Label == "" {
		return nil
	}
	data := []byte(c.Code)
	for i, arg := range c.Args {
		n := slices.IndexFunc(arg.Ranges, func(r parser.Range) bool {
			if w.Label != "" {
				return r.Label == w.Label
			}
			return r.Label == "" && r.Value <= w.Values[i] && w.Values[i] <= r.Value+int(r.High-r.Low)
		})
		if n < 0 {
			return nil
		}
		r := arg.Ranges[n]
		if w.Label == "" {
			r.Low += byte(w.Values[i] - r.Value)
		}
		data = append(data, r.Low)
	}
	if c.Body == parser.SequenceBody {
		data = fmt.Appendf(data, "%d;%d", w.Values[1], w.Values[0])
	}
	return append(append(data, w.Text...), c.End...)
}

// Spell returns commands and text of a set as its manual would write them.
func Spell(set parser.Set, data []byte) string {
	var words []string
	p := parser.New(set)
	for {
		n, e := p.Next(data)
		if data = data[n:]; e == nil {
			break
		}
		words = append(words, notation.Event(e))
	}
	if e, ok := p.Pending(); ok {
		words = append(words, notation.Event(&e))
	}
	return strings.Join(words, " ")
}
