package parser

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
	"sync/atomic"
)

// Set is a command set, which the manuals call an emulation.
type Set uint8

// The command sets.
const (
	CD5220 Set = iota
	Epson
	Bixolon
	ADM787
	ADM788
	AEDEX
	UTCStandard
	UTCEnhanced
	DSP800
	Logic
	BA63
	IBM
	LED8
	NCR
)

var definitions = [...]*definition{
	CD5220:      &cd5220,
	Epson:       &epson,
	Bixolon:     &bixolon,
	ADM787:      &adm787,
	ADM788:      &adm788,
	AEDEX:       &aedex,
	UTCStandard: &utcStandard,
	UTCEnhanced: &utcEnhanced,
	DSP800:      &dsp800,
	Logic:       &logic,
	BA63:        &ba63,
	IBM:         &ibm,
	LED8:        &led8,
	NCR:         &ncr,
}

// Traits are the ways in which a set's display behaves unlike the others.
type Traits struct {
	OneWindow             bool   // the CD5220's single window, and its rules at the edges
	StringLock            bool   // string mode shuts out most commands
	ForwardsSelector      bool   // the selecting command itself reaches the printer
	NationalDeletesGlyphs bool   // choosing a national set deletes user glyphs
	GlyphsAlwaysOn        bool   // user glyphs show without being selected
	StartsAsTeletype      bool   // it starts in vertical mode with the cursor shown
	RowCommands           bool   // bytes outside commands go to the printer, and a marquee outlives commands
	Frame                 string // the lead of frames that a clone may acknowledge
	NoWrap                bool   // the cursor stops at the ends of a row, and LF on row 2 scrolls
	LastingMarquee        bool   // a marquee runs until something acts on its row
	National              string // the national set that it starts with, if not USA
	Page                  string // the code page that it starts with, if not PC437
	GlyphsByRows          bool   // a glyph is sent row by row, not column by column
	ResetKeepsGlyphs      bool   // a reset keeps the glyphs of control codes
	Numeric               bool   // it shows no text: row 1 is a number, and row 2 names the lit words
	ControlsAreText       bool   // a control byte that leads no command is a character
	StartsDark            bool   // nothing shows until GlassOn
	ScreenSaver           bool   // it starts with a screen saver armed
	AlwaysWraps           bool   // on every unit, text wraps at once and never scrolls
	Model                 string // the model to run it on, if it is the set of one kind of display alone
}

// definition is all that is declared of a set.
type definition struct {
	name, alias string
	attention   string // the lead that SetAttention replaces
	traits      Traits
	// rows is a function so that a run pays only for the sets that it uses.
	rows func() []Command

	tables [dialects]atomic.Pointer[table]
}

// table is a set in one dialect, ready to decode.
type table struct {
	*definition
	commands []Command
	modes    [2]trie  // by the Value of SwitchMode; most sets have only the first
	watch    trie     // what a deselected display still looks for
	sequence *Command // the row with a SequenceBody, whose code begins others
}

// load returns the set's table in a dialect, and builds it on first use.
func (s Set) load(dialect Dialect) *table {
	d := definitions[s]
	slot := &d.tables[dialect%dialects]
	if t := slot.Load(); t != nil {
		return t
	}
	t := &table{definition: d, commands: dialect.change(s, d.rows())}
	twoModes := slices.ContainsFunc(t.commands, func(c Command) bool { return c.Mode != "" })
	for i := range t.commands {
		c := &t.commands[i]
		c.simple = c.isSimple()
		switch {
		case c.Body == SequenceBody:
			t.sequence = c
		case c.Mode != ibmMode:
			t.modes[0].add(c.Code, c)
		}
		if twoModes && c.Mode != logicMode {
			t.modes[1].add(c.Code, c)
		}
		if c.Op == Select || c.Op == SelectDisplay {
			t.watch.add(c.Code, c)
		}
	}
	slot.CompareAndSwap(nil, t)
	return slot.Load()
}

// Sets returns every command set.
func Sets() []Set {
	sets := make([]Set, len(definitions))
	for i := range sets {
		sets[i] = Set(i)
	}
	return sets
}

// ParseSet returns the set of that name or alias, in any letter case.
func ParseSet(name string) (Set, error) {
	for i, d := range definitions {
		isAlias := d.alias != "" && strings.EqualFold(name, d.alias)
		if strings.EqualFold(name, d.name) || isAlias {
			return Set(i), nil
		}
	}
	var names []string
	for _, d := range definitions {
		names = append(names, d.name)
	}
	return 0, fmt.Errorf("unknown emulation %q: use one of %s", name, strings.Join(names, ", "))
}

// String returns the set's name.
func (s Set) String() string { return definitions[s].name }

// Alias returns the set's other name, or "".
func (s Set) Alias() string { return definitions[s].alias }

// Traits returns what is special about the set.
func (s Set) Traits() Traits { return definitions[s].traits }

// Commands returns the set's table. Treat it as read-only.
func (s Set) Commands() []Command { return s.load(0).commands }

// Match returns the command that data starts with, in the first mode that has
// one. If there is none, partial reports whether more bytes could still make one.
func (s Set) Match(data []byte) (command *Command, partial bool) {
	t := s.load(0)
	command, size := t.modes[0].walk(data)
	switch {
	case command != nil || size == 0: // it is found, or too short to tell
	case t.modes[1].nodes != nil:
		command, size = t.modes[1].walk(data)
	case t.beginsSequence(data):
		rest := bytes.TrimLeft(data[len(t.sequence.Code):], "0123456789;")
		if len(rest) > 0 && rest[0] == t.sequence.End[0] {
			return t.sequence, false
		}
		return nil, len(rest) == 0
	}
	return command, size == 0
}
