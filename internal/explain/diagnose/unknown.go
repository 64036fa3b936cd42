package diagnose

import (
	"bytes"
	"slices"

	"github.com/vfdemu/vfdemu/internal/explain"
	"github.com/vfdemu/vfdemu/internal/explain/detect"
	"github.com/vfdemu/vfdemu/internal/format/compose"
	"github.com/vfdemu/vfdemu/internal/format/notation"
	"github.com/vfdemu/vfdemu/parser"
)

// This file explains dropped bytes that no set has: a terminal's, a printer's, or a
// command that was mistyped.

// noCommand reports such bytes.
func (d *Diagnoser) noCommand(dropped []byte, at int64, own parser.Set) {
	if !d.found(explain.UnknownCommand, at) {
		return
	}
	here, size := d.moment(own, at), len(dropped)
	name := notation.Code(string(dropped))
	if hasNumbers := readSequence(dropped).column > 0; hasNumbers {
		name = notation.Bytes(dropped) // ESC "[2;14h", and not a word for each digit
	}
	w := d.say("%s is no command in any set, and was dropped.", name)
	w.propose = func(near stretch) []remedy {
		data := near.from(at)
		return slices.Concat(
			mistypedSequence(data, at, own),
			here.fromTerminal(data),
			here.fromReceipt(data),
			here.fromTypo(near),
			here.withoutStray(data, size),
		)
	}
}

// instead proposes other bytes in place of the size bytes at m.
func (m moment) instead(size int, with []byte, format string, args ...any) remedy {
	return replace(m.offset, m.offset+int64(size), with, format, args...)
}

var (
	// ESC [0m, ESC [?25l
	terminalCode = pattern(`^\x1B\[[0-9;?]*[ABCDGHJKcdfhlmnrsu]`)
	// ESC [2J, ESC [1K
	terminalClear = pattern(`^\x1B\[[0-3]?[JK]`)
	// terminalWishes are the clears that a display has a command for.
	terminalWishes = map[string]parser.Op{
		"\x1B[J": parser.ClearScreen, "\x1B[0J": parser.ClearScreen, "\x1B[2J": parser.ClearScreen,
		"\x1B[2K": parser.ClearRow,
	}
)

// fromTerminal mends the codes of a program that takes the display for a terminal.
func (m moment) fromTerminal(data []byte) (remedies []remedy) {
	code := terminalCode().Find(data)
	if code == nil {
		return nil
	}
	size, spelled := len(code), notation.Bytes(code)
	if !terminalClear().Match(code) {
		return []remedy{m.instead(size, nil, "%s looks like a terminal's escape code. "+
			"Leave it out, or see whether another program writes to this port.", spelled)}
	}
	if op, ok := terminalWishes[string(code)]; ok {
		if own := (compose.Wish{Op: op}).In(m.table); own != nil {
			r := m.instead(size, own, "%s is a terminal's clear. In %s, send %s.", spelled, m.set, paste(m.set, own))
			remedies = append(remedies, r.asked())
		}
	}
	return append(remedies, m.instead(size, nil, "%s is a terminal's clear. Leave it out.", spelled))
}

// fromReceipt takes out a printer's command, such as ESC a 01. It leaves one that may be a
// stray byte and then text, as ESC "pasta" and GS "W500" may.
func (m moment) fromReceipt(data []byte) []remedy {
	size := printerCommand(data)
	if size == 0 || size > len(data) || detect.StartsWord(data[1:]) {
		return nil
	}
	// One argument may well be a digit, as in ESC a "1".
	if args := data[2:size]; len(args) > 1 && len(firstRun(args)) == len(args) {
		return nil
	}
	where := ""
	if m.set.Traits().ForwardsSelector {
		where = ", or put the receipt between ESC = 01 and ESC = 02"
	}
	spelled := notation.Code(string(data[:2]))
	if size > 2 {
		spelled += " " + notation.Hex(data[2:size])
	}
	r := m.instead(size, nil, "%s is a receipt printer's command. Leave it out%s.", spelled, where)
	return []remedy{r.moving()} // the 08 of ESC ! 08 has moved the cursor
}

// fromTypo mends a code in the wrong letter case, as ESC q A is, or one that was copied
// from a manual with its spaces, as ESC " Q A" is.
func (m moment) fromTypo(near stretch) []remedy {
	data := near.from(m.offset)
	for i := range m.table {
		c := &m.table[i]
		size, spaced, recased := matchLoosely(data, c.Code)
		// With nothing after it to confirm the guess, as in US b, it may be any letter. The
		// 01 of ESC D 01 confirms little, and ESC d 01 would replace the user's glyphs.
		isConfirmed := len(c.Code)+len(c.Args) > 2 && c.Op != parser.RestoreGlyphs
		var why string
		switch {
		case spaced && !recased:
			why = "The spaces in a manual are not to be sent."
		case recased && !spaced && isConfirmed:
			why = "Letter case matters."
		default:
			continue
		}
		r := m.instead(size, []byte(c.Code), "%s Send %s.", why, pasteCode(c.Code)).asked()
		return []remedy{r, m.withLaterTypos(r, near)}
	}
	return nil
}

// withLaterTypos returns r, with the codes after it mended too. Once ESC q A is mended, its
// string mode would shut out the text of an ESC q B.
func (m moment) withLaterTypos(r remedy, near stretch) remedy {
	for at := r.Edits[0].To; at < near.end(); at++ {
		data := near.from(at)
		for _, c := range m.table {
			if size, spaced, recased := matchLoosely(data, c.Code); spaced != recased {
				r.Edits = append(r.Edits, explain.Edit{From: at, To: at + int64(size), Bytes: []byte(c.Code)})
				break
			}
		}
	}
	return r
}

// matchLoosely returns how many bytes of data stand for a code, and whether that takes
// leaving out spaces or changing the case of a letter. The size is 0 if none do.
func matchLoosely(data []byte, code string) (size int, spaced, recased bool) {
	rest, sameLead := bytes.CutPrefix(data, []byte(code[:1]))
	if !sameLead {
		return 0, false, false
	}
	for _, want := range []byte(code[1:]) {
		next := bytes.TrimLeft(rest, " ")
		if len(next) == 0 || !bytes.EqualFold(next[:1], []byte{want}) {
			return 0, false, false
		}
		spaced = spaced || len(next) < len(rest)
		recased = recased || next[0] != want
		rest = next[1:]
	}
	return len(data) - len(rest), spaced, recased
}

// withoutStray takes out the size bytes that were dropped, and the stray control bytes after
// them. If a word starts inside them, as in US "Welcome", only the lead goes.
func (m moment) withoutStray(data []byte, size int) []remedy {
	// After an ESC, a capital may be the code and the rest text, as in ESC L "OGO".
	if size == 2 && detect.StartsWord(data[1:]) && (data[0] == us || startsLower(data[2:])) {
		return []remedy{m.instead(1, nil, "Leave the %s out.", notation.Code(string(data[:1])))}
	}
	dropped := size
	size = unknownCode(data, dropped)
	withArguments := size
	for size > 1 && withArguments < min(len(data), size+mostArguments) && m.startsStray(data[withArguments:]) {
		withArguments++
	}
	if withArguments > size {
		arguments := notation.Hex(data[dropped:withArguments])
		return []remedy{m.instead(withArguments, nil, "Leave it out, with the %s after it.", arguments)}
	}
	if size > dropped {
		return nil // the next character may be its code, or text
	}
	return []remedy{m.instead(size, nil, "Leave it out.")}
}

// startsStray reports whether data starts with a control byte that begins no command of this
// set, and no long one of another. An ESC or US that leads nowhere is a fault of its own.
func (m moment) startsStray(data []byte) bool {
	isUsualLead := data[0] == esc || data[0] == us
	mayBegin := func(c parser.Command) bool {
		size := min(len(c.Code), len(data))
		if isUsualLead {
			size = 1
		}
		return c.Code[:size] == string(data[:size])
	}
	return data[0] < ' ' && !slices.ContainsFunc(m.table, mayBegin) && !isLongForeign(data, m.set)
}
