package identify

import (
	"bytes"
	"fmt"
	"maps"
	"slices"

	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/font"
	"github.com/vfdemu/vfdemu/internal/draw/plain"
	"github.com/vfdemu/vfdemu/parser"
	"github.com/vfdemu/vfdemu/screen"
)

const whichScreen = "Which of these does the display show?"

// view is what an owner can tell at a glance.
type view struct {
	rows   plain.Lines
	moving [screen.Rows]bool // the row is a marquee's text
	glyph  font.Glyph        // of the user glyph among them, if there is one
	digits bool              // it is an LED display, which shows only the end of row 1
}

// outcome is what a probe does to our copy of a unit.
type outcome struct {
	view
	replies string
}

// try returns what a probe does to our copy of the unit, and whether the probe is in
// words that the unit takes.
func (u unit) try(probe string) (o outcome, understood bool) {
	var replies bytes.Buffer
	config := u.config()
	config.Replies = &replies
	understood = true
	config.Observer = func(e *device.Event) {
		outsideCommands := e.Op == parser.Passed && e.Set.Traits().RowCommands
		if e.Outcome == device.Dropped || outsideCommands {
			understood = false
		}
	}
	d, _ := device.New(config)    // all its names are from our tables
	_, _ = d.Write([]byte(probe)) // no printer holds it back
	face := &d.Faces()[0]
	for y, still := range face.Frame(0).Cells {
		cells := still[:]
		if text, _ := face.Marquee(y + 1); len(text) > 0 {
			cells, o.moving[y] = text, true
		}
		row := make([]rune, len(cells))
		for x, cell := range cells {
			row[x] = cell.Rune()
			if cell.Rune() == screen.UserRune {
				o.glyph = cell.Dots()
			}
		}
		o.rows[y] = plain.Pad(string(row))
	}
	o.digits = u.onlyDigits()
	o.replies = replies.String()
	return o, understood
}

// guess is a way that a unit may be, and what a probe would then do.
type guess struct {
	unit
	outcome
}

// guesses returns the unit with each mixture of the open quirks that bear on a probe.
func (u unit) guesses(probe string) []guess {
	first, _ := u.try(probe)
	all := []guess{{u, first}}
	open := u.openQuirks()
	for i := 0; i < len(open); {
		doubled, bears := withAndWithout(all, open[i], probe)
		if !bears {
			i++
			continue
		}
		all = doubled
		open = slices.Delete(open, i, i+1)
		i = 0 // a quirk that was passed over may bear on the new guesses
	}
	return all
}

// withAndWithout returns each guess without a quirk and then with it, and whether
// the quirk changes what the probe does to any of them.
func withAndWithout(all []guess, quirk, probe string) (doubled []guess, bears bool) {
	var without, with []guess
	for _, g := range all {
		quirky := g.with(quirk, true)
		o, _ := quirky.try(probe)
		without = append(without, guess{g.with(quirk, false), g.outcome})
		with = append(with, guess{quirky, o})
		bears = bears || o != g.outcome
	}
	return append(without, with...), bears
}

// choices returns one for each look that a probe can have on the units. Each
// settles the quirks on which the guesses with that look agree.
func choices(probe string, units ...unit) (all []choice) {
	for _, u := range units {
		earlier := len(all)
		for _, g := range u.guesses(probe) {
			i := slices.IndexFunc(all, func(c choice) bool { return *c.view == g.view })
			switch {
			case i < 0:
				all = append(all, choice{view: &g.view, then: g.unit})
			case i >= earlier: // a look that an earlier unit has too stays with that unit
				agreed := maps.Clone(all[i].then.quirks)
				maps.DeleteFunc(agreed, func(name string, has bool) bool { return g.quirks[name] != has })
				all[i].then.quirks = agreed
			}
		}
	}
	return all
}

func askNational(u unit) *question {
	if u.onlyDigits() {
		return nil
	}
	var units []unit
	for _, national := range font.Nationals() {
		u.national = national.String()
		units = append(units, u)
	}
	probe := fmt.Sprintf(u.set.text, `# $ @ [ \ ] { | } ~`)
	return &question{topic: "The national set", text: whichScreen, probe: probe, choices: choices(probe, units...)}
}

// pageSample is codes that tell every page from the others.
const pageSample = "\x84 \x9B \xA4 \xD0 \xD5 \xE0"

func askPage(u unit) *question {
	if u.onlyDigits() || !u.carries(pageSample) {
		return nil
	}
	var units []unit
	for _, page := range font.Pages() {
		u.page, u.paired = page.String(), false
		if national, err := font.ParseNational(u.national); err == nil && national.Page() == page {
			// That is how a quirk of the pairing shows, so it must come before its twin.
			u.paired = true
			units = slices.Insert(units, 0, u)
		} else {
			units = append(units, u)
		}
	}
	probe := fmt.Sprintf(u.set.text, pageSample)
	return &question{topic: "The code page", text: whichScreen, probe: probe, choices: choices(probe, units...)}
}

func quirkSteps() (all []step) {
	for _, name := range device.Quirks() {
		all = append(all, func(u unit) *question { return askQuirk(u, device.QuirkNamed(name)) })
	}
	return all
}

// doubleProbes settle a second quirk as well, which keeps a run within MaxQuestions.
var doubleProbes = map[string][]string{
	"no-pass-through": {"\x1BcP\x1B@9.99\xD5 A\x1B=\x01P\x1B=\x02"}, // and reset-keeps-page
}

// askQuirk uses the first of its probes that can settle a quirk on this unit.
func askQuirk(u unit, quirk device.Quirk) *question {
	if _, known := u.quirks[quirk.Name]; known {
		return nil
	}
	without, with := u.with(quirk.Name, false), u.with(quirk.Name, true)
	for _, probe := range slices.Concat(doubleProbes[quirk.Name], quirk.Probes) {
		off, takenOff := without.try(probe)
		on, takenOn := with.try(probe)
		understood := takenOff || takenOn
		switch {
		case !understood, off == on, !u.carries(probe):
			continue
		case slices.Contains(u.puzzling, probe):
			return nil
		case off.view != on.view:
			return &question{topic: quirk.Name, text: whichScreen, probe: probe, choices: choices(probe, u)}
		}
		return &question{probe: probe, heard: func(replies []byte) unit {
			if bytes.Contains(replies, []byte(on.replies)) {
				return with
			}
			return without
		}}
	}
	return nil
}
