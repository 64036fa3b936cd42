package diagnose

import (
	"bytes"
	"fmt"
	"slices"
	"sync"

	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/internal/explain"
	"github.com/vfdemu/vfdemu/internal/explain/detect"
	"github.com/vfdemu/vfdemu/internal/format/compose"
	"github.com/vfdemu/vfdemu/internal/format/notation"
	"github.com/vfdemu/vfdemu/parser"
)

const clr, us = 0x0C, 0x1F

// probe follows dropped bytes into the next events, for as long as they could
// be the start of another set's command.
type probe struct {
	bytes   [parser.MaxHead]byte
	size    int
	dropped int // how many of them the display dropped at once
	offset  int64
	set     parser.Set
	// quiet is the end of the last foreign command, whose arguments need no
	// reports of their own.
	quiet int64
}

func (d *Diagnoser) unknown(e *device.Event) {
	if e.Bytes[0] == 0 || e.Selected().Printer || e.Offset < d.probe.quiet {
		return
	}
	p := &d.probe
	p.offset, p.set = e.Offset, e.Set
	p.size = copy(p.bytes[:], e.Bytes)
	p.dropped = p.size
	if !p.open() {
		d.endProbe()
	}
}

// users lists for each byte the sets in which it is a command or leads one, so that
// junk is not held against every set.
var users = sync.OnceValue(func() *[256][]parser.Set {
	var users [256][]parser.Set
	for _, set := range parser.Sets() {
		for _, c := range set.Commands() {
			if list := &users[c.Code[0]]; !slices.Contains(*list, set) {
				*list = append(*list, set)
			}
		}
	}
	return &users
})

func (p *probe) open() bool {
	return p.size < len(p.bytes) && slices.ContainsFunc(users()[p.bytes[0]], func(set parser.Set) bool { return begins(p.bytes[:p.size], set) })
}

// begins reports whether more bytes could make data a command of set.
func begins(data []byte, set parser.Set) bool {
	_, partial := set.Match(data)
	return partial
}

// extendProbe adds the bytes of e, and reports whether they belong to the probe.
func (d *Diagnoser) extendProbe(e *device.Event) (absorbed bool) {
	p := &d.probe
	for _, b := range e.Bytes {
		p.bytes[p.size] = b
		if p.size++; !p.open() {
			d.endProbe()
			return e.Offset < p.quiet
		}
	}
	return true
}

func (d *Diagnoser) endProbe() {
	p := &d.probe
	if p.size == 0 {
		return
	}
	tried := p.bytes[:p.size]
	begun := len(tried) > 1 && p.open() && !begins(tried, p.set)
	p.size = 0
	// A lead of this set that led nowhere is no one-byte command of another.
	switch c, set := foreign(tried, p.set); {
	case c != nil && (len(c.Code) > 1 || !begins(tried[:1], p.set)):
		p.quiet = p.offset + int64(len(c.Code)+len(c.Args)+len(c.End))
		d.wrongSet(c, set, p.offset, p.set)
	case begun:
		if d.found(explain.WrongEmulation, p.offset) {
			d.say("%s starts a command of another set, and none of %s.", notation.Code(string(tried)), p.set)
		}
	default:
		if p.quiet = p.offset + int64(Printer(tried)); d.found(explain.UnknownCommand, p.offset) {
			d.noCommand(slices.Clone(tried[:p.dropped]), p.offset, p.set)
		}
	}
}

// foreign returns the longest command of another set that data starts with, and
// the first set that has it.
func foreign(data []byte, own parser.Set) (command *parser.Command, of parser.Set) {
	for _, set := range users()[data[0]] {
		// A byte that needs a mode first, or that we only skip, says nothing of a set.
		c, _ := set.Match(data)
		if c != nil && set != own && (command == nil || len(c.Code) > len(command.Code)) && c.Mode != "IBM" && c.Op != parser.NotEmulated {
			command, of = c, set
		}
	}
	return command, of
}

// wrongSet reports a command of another set. Which set the stream is in is for the
// verdict to say, so the advice here is how to do the same in this one.
func (d *Diagnoser) wrongSet(c *parser.Command, of parser.Set, at int64, own parser.Set) {
	if !d.found(explain.WrongEmulation, at) {
		return
	}
	var w *waiting
	if len(c.Code) == 1 {
		w = d.say("%s is a command in other sets, but not in %s.", notation.Code(c.Code), own)
	} else {
		w = d.say("%s (%s) is a command of another set, and not of %s.", notation.Code(c.Code), c.Name, own)
	}
	table := d.device.Commands()
	w.propose = func(near stretch) (remedies []remedy) {
		// One byte has other meanings in other sets, so the bytes around must choose.
		data, ranking := near.from(at), detect.Rank(near.bytes)
		ours := ranking.Of(own)
		backed := ranking[0].Beats(ours)
		if backed {
			ranking = ranking.Best()
		}
		for _, fit := range ranking {
			wish, name, size := compose.Read(fit.Set, data)
			if size == 0 || fit.Set == own || size > 1 && data[0] == us && StartsWord(data[1:]) {
				continue
			}
			sure := len(c.Code) > 1 && size > 1 || fit.Explains(ours) || data[0] == clr
			if twin := wish.In(table); twin != nil && wish.Op != parser.DefineGlyphs && !wish.Op.Traits().WritesEEPROM && (sure || isCommon(wish.Op) && size == 1) {
				r := replace(at, at+int64(size), twin, "For %q in %s, send %s.", name, own, compose.Spell(own, twin))
				r.Clears = sure
				remedies = append(remedies, r)
			}
		}
		if typo, size, why := Typo(data, table); typo != nil && data[1] == ' ' {
			return []remedy{replace(at, at+int64(size), []byte(typo.Code), "%s Send %s.", why, paste(own, []byte(typo.Code))).asked()}
		}
		wish, _, size := compose.Read(of, data)
		switch {
		case backed: // the command is meant
			return remedies
		case len(c.Code) == 1 || data[0] == us && StartsWord(data[1:]):
			size = 1 // what follows a stray byte is text
		case size == 0 || wish.Text != nil:
			return remedies
		}
		return append(remedies, replace(at, at+int64(size), nil, "In %s, leave it out.", own))
	}
}

// isCommon reports whether op is so common that a lone byte may be taken for it.
func isCommon(op parser.Op) bool {
	return op <= parser.CursorRowStart || op == parser.ClearScreen || op == parser.Initialize
}

// noCommand explains dropped bytes that no set has.
func (d *Diagnoser) noCommand(dropped []byte, at int64, own parser.Set) {
	table := d.device.Commands()
	d.say("%s is no command in any set, and was dropped.", notation.Code(string(dropped))).propose = func(near stretch) (remedies []remedy) {
		data := near.from(at)
		instead := func(size int, with []byte, format string, args ...any) {
			remedies = append(remedies, replace(at, at+int64(size), with, format, args...))
		}
		size, wish := Terminal(data)
		switch {
		case wish != nil && wish.In(table) != nil:
			instead(size, wish.In(table), "%s is a terminal's clear. In %s, send %s.", notation.Bytes(data[:size]), own, compose.Spell(own, wish.In(table)))
			remedies[0].Clears = true
			fallthrough
		case size > 0 && (data[size-1] == 'J' || data[size-1] == 'K'):
			instead(size, nil, "%s is a terminal's clear. Leave it out.", notation.Bytes(data[:size]))
		case size > 0:
			instead(size, nil, "%s looks like a terminal's escape code. Leave it out, or see whether another program writes to this port.", notation.Bytes(data[:size]))
		}
		// A stray byte before text is none.
		if size := Printer(data); size > 0 && size <= len(data) && !StartsWord(data[1:]) && (size <= 3 || len(firstRun(data[1:size])) < size-1) {
			where := ""
			if own.Traits().ForwardsSelector {
				where = ", or put the receipt between ESC = 01 and ESC = 02"
			}
			instead(size, nil, "%s %s is a receipt printer's command. Leave it out%s.", notation.Code(string(data[:2])), notation.Hex(data[2:size]), where)
		}
		if c, size, why := Typo(data, table); c != nil && !c.Op.Traits().WritesEEPROM {
			instead(size, []byte(c.Code), "%s Send %s, which is %s.", why, notation.Code(c.Code), notation.Hex([]byte(c.Code)))
			remedies[len(remedies)-1].Clears = true
		}
		if len(dropped) == 2 && StartsWord(data[1:]) && (data[0] == us || data[2] >= 'a') {
			instead(1, nil, "Leave the %s out.", notation.Code(string(data[:1])))
		}
		instead(len(dropped), nil, "Leave it out.")
		return remedies
	}
}

// recognizeModel rewords w if data, which it is about, lights a lamp of the common
// LED price display.
func (w *waiting) recognizeModel(data []byte) {
	var size int
	switch {
	case len(data) >= 3 && string(data[:2]) == "\x1Bs" && '0' <= data[2] && data[2] <= '4':
		size = 3
	case len(data) >= 6 && string(data[:2]) == "\x02L" && len(bytes.Trim(data[2:6], "01")) == 0:
		size = 6
	default:
		return
	}
	w.Text = fmt.Sprintf("%s %s sets the lamps of an 8-digit LED price display, which is another kind of display. This one has no such lamps.",
		notation.Code(string(data[:2])), notation.Bytes(data[2:size]))
	w.offer(replace(w.Offset, w.Offset+int64(size), nil, "Leave it out, or set the POS software to a 2×20 display."))
}

// untranslated proposes to undo what a tty does to 0A, if that would mend a command
// at the fault.
func untranslated(s stretch, fault int64, set parser.Set) []remedy {
	r := remedy{words: "Each 0A here has a 0D before it, as when a tty translates line ends. Make the port raw, as with stty -opost, or open it in binary mode."}
	for i, b := range s.bytes {
		switch at := s.start + int64(i); {
		case b != '\n' || i == 0:
		case s.bytes[i-1] != '\r':
			return nil
		default:
			r.Edits = append(r.Edits, explain.Edit{From: at - 1, To: at})
		}
	}
	if r.Edits == nil {
		return nil
	}
	// The bytes that a command had no room for come after it.
	moved, _ := r.Moved(fault)
	at, p := moved-s.start, parser.New(set)
	for data := r.Apply(s.bytes, s.start); ; {
		n, e := p.Next(data)
		if data = data[n:]; e == nil || e.Offset > at {
			return nil
		}
		if e.Command != nil && e.Fault == parser.NoFault && e.Command.Body != parser.StringBody &&
			bytes.Contains(e.Bytes[1:], []byte("\n")) && at <= e.Offset+int64(len(e.Bytes)) {
			return []remedy{r.asked()}
		}
	}
}

// aedexCommand returns the index of the first AEDEX command in text, or -1.
func aedexCommand(text []byte) int {
	i := bytes.Index(text, []byte("!#"))
	if i < 0 {
		return -1
	}
	if c, _ := parser.AEDEX.Match(text[i:]); c == nil {
		return -1
	}
	return i
}
