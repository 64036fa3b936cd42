// Package detect ranks the command sets by how well each explains a stream.
package detect

import (
	"cmp"
	"slices"

	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/internal/explain/encoding"
	"github.com/vfdemu/vfdemu/parser"
	"github.com/vfdemu/vfdemu/screen"
)

// Sample is how much of the start of a stream is looked at.
const Sample = 1 << 20

const us = 0x1F

// mark is what a set makes of a byte.
type mark uint8

const (
	known  mark = 1 << iota // it is padding, or part of a command
	sound                   // of one that has no fault
	long                    // of one whose code is over a byte, which chance seldom makes
	shown                   // it is text for the glass
	lost                    // it looks like text, and vanishes
	passed                  // it goes to a printer that nothing selected
)

// Fit is how well a command set explains a stream.
type Fit struct {
	Set      parser.Set
	Commands int  // that it knows
	Faults   int  // bytes that it drops, commands that it finds wrong, and text that it loses
	Wide     bool // the stream was read as UTF-16

	score   int
	ignored int // sound commands that it does not obey in full, or that leave it
	marks   []mark
}

// Ranking is a Fit for every set, best first.
type Ranking []Fit

// Rank runs data in every set.
func Rank(data []byte) (r Ranking) {
	narrow := narrowed(data)
	for _, set := range parser.Sets() {
		f := fit(set, narrow)
		f.Wide = len(narrow) < len(data)
		r = append(r, f)
	}
	slices.SortStableFunc(r, order)
	return r
}

// narrowed returns a stream that is mostly UTF-16 with a byte for each character,
// since some sets would take its NULs for commands.
func narrowed(data []byte) []byte {
	from, to, text := encoding.Narrow(data, len(data)/2)
	if len(data) < 8 || 4*(to-from) < 3*len(data) {
		return data
	}
	narrow := slices.Clone(data[:from])
	for _, r := range text {
		narrow = append(narrow, byte(min(r, 0xFF)))
	}
	return append(narrow, data[to:]...)
}

func order(a, b Fit) int {
	return cmp.Or(cmp.Compare(b.score, a.score), cmp.Compare(a.ignored, b.ignored))
}

// Fitting returns the sets that explain more than they stumble on. There are none
// if a single byte is all that speaks for the best.
func (r Ranking) Fitting() Ranking {
	if !r[0].Beats(Fit{marks: make([]mark, len(r[0].marks))}) {
		return nil
	}
	return slices.DeleteFunc(slices.Clone(r), func(f Fit) bool { return f.score <= 0 })
}

// Best returns the first set, and those that are as good.
func (r Ranking) Best() Ranking {
	n := 1
	for n < len(r) && order(r[0], r[n]) == 0 {
		n++
	}
	return r[:n]
}

// Of returns the fit of a set.
func (r Ranking) Of(set parser.Set) Fit {
	return r[slices.IndexFunc(r, func(f Fit) bool { return f.Set == set })]
}

// Beats reports whether the stream clearly belongs to f rather than g.
func (f Fit) Beats(g Fit) bool { return f.score > max(g.score, 0) && f.Explains(g) }

// Explains reports whether f makes sense of more than one stray byte that g does not.
func (f Fit) Explains(g Fit) bool {
	evidence := 0
	for i, ours := range f.marks {
		if theirs := g.marks[i]; ours&(sound|long) != 0 && theirs&known == 0 || ours&long != 0 && ours&^theirs&sound != 0 {
			evidence++
		}
	}
	return evidence >= 2
}

// Loses reports whether text that shows in g would vanish in f.
func (f Fit) Loses(g Fit, hasPrinter bool) bool {
	gone := lost
	if !hasPrinter {
		gone |= passed
	}
	for i, ours := range f.marks {
		if ours&gone != 0 && g.marks[i]&shown != 0 {
			return true
		}
	}
	return false
}

// scorer makes a Fit from the events of a stream.
type scorer struct {
	Fit
	data     []byte
	textEnd  int // just past the last text that was shown
	away     int // 1 + the offset of a one-byte selector of the printer that is in force
	dropping bool
	column   int // that the next character is for, which may be past the row's end
}

func fit(set parser.Set, data []byte) Fit {
	const penalty = 2
	s := scorer{Fit: Fit{Set: set, marks: make([]mark, len(data))}, data: data, column: 1}
	// The settings are valid, and with no printer Write cannot fail.
	d, _ := device.New(device.Config{Settings: device.Settings{Emulation: set.String()}, Observer: s.observe})
	_, _ = d.Write(data)
	if e, ok := d.Pending(); ok && e.Command != nil && len(e.Command.Code) > 1 {
		s.command(&e, false)
	}
	// A stray byte can select the printer, but then none selects the display again.
	if s.away > 0 && s.markText(s.away, len(data), lost) {
		s.Faults++
	}
	// A till sets a screen up and then writes on it. Lone bytes after all the text
	// show nothing of the kind.
	for i := s.textEnd; i < len(data); i++ {
		if s.marks[i]&long == 0 {
			s.marks[i] &^= sound
		}
	}
	if s.score -= penalty * s.Faults; d.Snapshot().Emulation != set {
		s.ignored++
	}
	return s.Fit
}

func (s *scorer) observe(e *device.Event) {
	start, end := int(e.Offset), int(e.Offset)+len(e.Bytes)
	c := e.Command
	switch {
	case e.Op == parser.Passed:
		if !e.Selected().Display || !s.markText(start, end, passed) {
			return
		}
		if !s.dropping {
			s.Faults++
		}
		s.dropping = true
		return
	case e.Op == parser.Fragment:
	case e.Op == parser.Text:
		if s.markText(start, end, shown) {
			s.textEnd = end
		}
		s.edge(e)
	case e.Bytes[0] == 0 && (c == nil || e.Bytes[len(e.Bytes)-1] == 0):
		s.mark(start, end, known)
	case c == nil:
		s.Faults++
	case s.splitsWord(e):
		s.Faults++
		s.markText(start, end, lost)
	case len(c.Code) == 1 && s.splitsCommand(start):
		s.Faults++
	case c.Body == parser.StringBody && s.swallows(e):
		s.command(e.Event, false)
	default:
		s.command(e.Event, e.Fault == parser.NoFault)
		if s.away = 0; e.Op == parser.SelectPrinter {
			s.away = start + 1
		}
	}
	if e.Op != parser.Text {
		s.column = e.Cursor().Column
	}
	if s.dropping = false; e.Outcome == device.Locked || c != nil && c.Body == parser.StringBody && e.Excess > 0 {
		s.ignored++
	}
}

// edge notes text that the end of a row costs.
func (s *scorer) edge(e *device.Event) {
	if e.Edge == screen.Scrolled {
		s.ignored++
	}
	if !e.Set.Traits().NoWrap {
		return
	}
	end := int(e.Offset) + len(e.Bytes)
	if s.column += len(e.Bytes); s.markText(end-min(s.column-1-screen.Columns, len(e.Bytes)), end, lost) {
		s.Faults++
	}
}

// splitsCommand reports whether the command of one byte at i is more likely the lead
// of an Epson command, as US is before "$" and a control byte.
func (s *scorer) splitsCommand(i int) bool {
	c, _ := parser.Bixolon.Match(s.data[i:])
	return c != nil && len(c.Code) == 2 && c.Code[1] > ' ' && len(c.Args) > 0 && i+2 < len(s.data) && s.data[i+2] <= screen.Columns
}

// swallows reports whether a string has run on over other commands.
func (s *scorer) swallows(e *device.Event) bool {
	text := s.data[int(e.Start)+len(e.Command.Code) : int(e.Offset)+len(e.Bytes)-1]
	return e.Controls > 0 && slices.ContainsFunc(text, func(b byte) bool { return 0 < b && b < ' ' })
}

// splitsWord reports whether a command is more likely a lone control byte and
// the start of a word, as US B is in US "Bread".
func (s *scorer) splitsWord(e *device.Event) bool {
	c := e.Command
	return c.Body == parser.NoBody && (len(c.Code) == 1 && len(c.Args) >= 3 || len(c.Code) > 1 && (c.Code[0] == us || c.Code[0] == 0)) &&
		StartsWord(s.data[e.Start+1:])
}

// command scores a longer code higher, since chance makes short ones.
func (s *scorer) command(e *parser.Event, faultless bool) {
	c, start, end := e.Command, int(e.Start), int(e.Offset)+len(e.Bytes)
	size, m := len(c.Code), known
	if c.Code[0] == 0 {
		size-- // padding and arguments have many a NUL
	}
	if c.Body == parser.SequenceBody {
		size += len(c.End)
	}
	switch {
	case !faultless:
		s.Faults++
	case size > 1 || c.Op != parser.NotEmulated:
		m |= sound
	}
	switch {
	case size > 1:
		s.Commands, s.score, m = s.Commands+1, s.score+2*size, m|long
	case m&sound != 0:
		s.Commands, s.score = s.Commands+1, s.score+1
	}
	if s.chance(e) {
		s.mark(start+1, end, known)
		end = start + 1
	}
	s.mark(start, end, m)
	for i := start + len(c.Code); i < end; i++ {
		switch {
		case size == 1 && c.End != "" && i == end-1:
			s.marks[i] = known // most text ends so
		case s.data[i] < ' ':
		case c.Body == parser.StringBody:
			s.marks[i], s.textEnd = shown, end
		case size == 1:
			s.marks[i] = known // it might as well be text
		}
		if !faultless && c.Body != parser.StringBody && s.data[i] > ' ' {
			s.marks[i] |= lost
		}
	}
}

// chance reports whether one stray byte in text would make this command, as US does
// in "9" US ".50".
func (s *scorer) chance(e *parser.Event) bool {
	c := e.Command
	return len(c.Code) == 2 && c.Body == parser.NoBody && !slices.ContainsFunc(e.Bytes[1:], func(b byte) bool { return b < ' ' }) &&
		(c.Code[0] == us || len(c.Args) > 0 && s.textEnd == int(e.Start) && s.textEnd > 0)
}

func (s *scorer) mark(start, end int, m mark) {
	for i := start; i < end; i++ {
		s.marks[i] |= m
	}
}

// markText marks the bytes that would light dots, and reports whether there are any.
func (s *scorer) markText(start, end int, m mark) (found bool) {
	for i := start; i < end; i++ {
		if s.data[i] > ' ' {
			s.marks[i], found = s.marks[i]|m, true
		}
	}
	return found
}
