package parser

import (
	"slices"
	"strings"
)

// Dialect is the ways in which a unit's tables depart from the manuals', to be
// combined with |. The zero Dialect is the manuals'.
type Dialect uint8

// The departures.
const (
	NulIsBlank     Dialect = 1 << iota // NUL takes a cell, where it leads no command
	MixedSets                          // cd5220 and epson take some of each other's commands
	WindowFromZero                     // the CD5220's ESC W counts columns from 0
	GlyphsNoWidth                      // ESC & has no width bytes
	Page6IsRussian                     // pages 6 and 7 change places

	dialects // how many combinations there are
)

// SetDialect chooses the tables from the next Reset on.
func (p *Parser) SetDialect(dialect Dialect) { p.dialect = dialect }

// Commands returns the table in force, with its codes under the current attention
// code. Treat it as read-only.
func (p *Parser) Commands() []Command {
	if p.active != &p.custom {
		return p.set.commands
	}
	rows := slices.Clone(p.set.commands)
	for i := range rows {
		rows[i].Code = p.currentCode(&rows[i])
	}
	return rows
}

// change returns the rows of a set as the dialect has them.
func (d Dialect) change(set Set, rows []Command) []Command {
	if d&MixedSets != 0 {
		switch set {
		case CD5220:
			rows = append(rows, from(Other, ledBy(epson.rows(), us)...)...)
		case Epson:
			rows = append(rows, from(Other, ledBy(escapes, esc+"l", esc+"Q", esc+"*")...)...)
		}
	}
	if d&NulIsBlank != 0 && dropsNul(set, rows) {
		rows = append(rows, Command{Code: nul, Name: "blank", Op: PrintCode, Source: Other})
	}
	for i := range rows {
		c := &rows[i]
		numbersPages := c.Op == SetPage && strings.HasPrefix(c.Code, esc) && len(c.Args) > 0
		switch {
		case d&GlyphsNoWidth != 0 && c.Body == GlyphBody:
			c.noWidth = true
		case d&WindowFromZero != 0 && c.Op == SetOnlyWindow:
			columns := []Range{{Low: 0, High: 19, Value: 1}}
			c.Args = slices.Clone(c.Args)
			c.Args[1].Ranges, c.Args[2].Ranges = columns, columns
		case d&Page6IsRussian != 0 && numbersPages:
			c.Args = args(keyed("page", "\x06\x07", "pc866", "pc852").over(c.Args[0]))
		}
	}
	return rows
}

// dropsNul reports whether a NUL among a set's text is padding, which does nothing.
func dropsNul(set Set, rows []Command) bool {
	traits := set.Traits()
	hasText := !traits.RowCommands && !traits.Numeric
	return hasText && !traits.ControlsAreText && len(ledBy(rows, nul)) == 0
}

// ledBy returns the rows whose codes start with one of leads.
func ledBy(rows []Command, leads ...string) []Command {
	return slices.DeleteFunc(slices.Clone(rows), func(c Command) bool {
		return !slices.ContainsFunc(leads, func(lead string) bool { return strings.HasPrefix(c.Code, lead) })
	})
}

// over returns b with a's labels for the bytes that both take.
func (a Arg) over(b Arg) Arg {
	b.Ranges = slices.Clone(b.Ranges)
	for i, r := range b.Ranges {
		if _, label, ok := a.Decode(r.Low); ok {
			b.Ranges[i].Label = label
		}
	}
	return b
}
