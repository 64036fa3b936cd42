package device

import (
	"cmp"
	"slices"

	"github.com/vfdemu/vfdemu/parser"
)

// Quirk is a way in which some real units depart from the manuals, or from our
// reading of them. Treat it as read-only.
type Quirk struct {
	Name     string // as in Settings
	Effect   string // what such a unit does, with bytes between back quotes
	Evidence string
	Source   parser.Source
	// Probes are bytes that bring the quirk out after a reset, each in the words
	// of some command sets. None writes the EEPROM, in any set.
	Probes []string

	dialect parser.Dialect // what it changes in the command tables
}

// quirk is an index of quirks.
type quirk uint8

const (
	stringUnlocked quirk = iota
	glyphBit0Top
	dspAck
	startsVertical
	lateWrap
	nulBlank
	mixedSets
	windowZeroBased
	marqueeKeepsRunning
	clearWindow
	glyphNoWidth
	page6Russian
	narrowRussian
	euroCountries
	noPassThrough
	resetKeepsPage
	ledLeft
)

const (
	fullRow = "ABCDEFGHIJKLMNOPQRST"
	letterF = "\x7F\x48\x48\x48\x40"
	defineF = "\x1B&\x01AA\x05" + letterF + "\x1B%\x01A"
)

var quirks = [...]Quirk{
	stringUnlocked: {
		Name:     "string-unlocked",
		Effect:   "Locks nothing in string mode",
		Evidence: "Clones", Source: parser.Other,
		Probes: []string{"\x1BQAAAAA\rX"},
	},
	glyphBit0Top: {
		Name:     "glyph-bit0-top",
		Effect:   "Has bit 0 as the top dot of a glyph's column",
		Evidence: "HP LD220", Source: parser.Other,
		Probes: []string{defineF, "\x04\x01&A" + letterF + "\x17A"},
	},
	dspAck: {
		Name:     "dsp-ack",
		Effect:   "Answers a DSP-800 frame with `06`, and a bad one with `15`",
		Evidence: "DSP840 manual", Source: parser.Other,
		Probes: []string{"\x04\x01P1\x17"},
	},
	startsVertical: {
		Name:     "starts-vertical",
		Effect:   "Starts, and resets, in vertical mode",
		Evidence: "One owner", Source: parser.Other,
		Probes: []string{fullRow + "12345678901234567890*"},
	},
	lateWrap: {
		Name:     "late-wrap",
		Effect:   "Wraps or scrolls only when the next character comes; a cursor or clear command cancels that",
		Evidence: "Four drivers", Source: parser.Other,
		Probes: []string{fullRow + "\r\nX", fullRow + "\rX", fullRow + "12345678901234567890"},
	},
	nulBlank: {
		Name:     "nul-blank",
		Effect:   "Writes a blank for `NUL`, where that leads no command",
		Evidence: "Two owners", Source: parser.Other, dialect: parser.NulIsBlank,
		Probes: []string{"AAAA\rB\x00C", "B\x00C"},
	},
	mixedSets: {
		Name:     "mixed-sets",
		Effect:   "In `cd5220` obeys the `US` commands of `epson`; in `epson` obeys `ESC l`, `ESC Q` and `ESC *`",
		Evidence: "Three owners", Source: parser.Other, dialect: parser.MixedSets,
		Probes: []string{"A\x1F$\x05\x02B", "A\x1Bl\x05\x02B"},
	},
	windowZeroBased: {
		Name:     "window-zero-based",
		Effect:   "Counts the columns of the CD5220's `ESC W` from 0",
		Evidence: "One owner", Source: parser.Other, dialect: parser.WindowFromZero,
		Probes: []string{"##########\x1BW\x01\x04\x07\x01\x1B\x13\x1Bl\x05\x01123456"},
	},
	marqueeKeepsRunning: {
		Name:     "marquee-keeps-running",
		Effect:   "Stops a marquee only for what acts on its row",
		Evidence: "IBM's manual", Source: parser.Other,
		Probes: []string{"\x1BQDSALE\r\x1BQBLOW\r", "\x05SALE\r\x10\x14LOW"},
	},
	clearWindow: {
		Name:     "clear-window",
		Effect:   "Clears only the current Epson window on `CLR` and `CAN`",
		Evidence: "The manuals allow it", Source: parser.Assumed,
		Probes: []string{fullRow + "1234567890\x1BW\x01\x01\x05\x01\x08\x02\x1F$\x06\x02\x0CX"},
	},
	glyphNoWidth: {
		Name:     "glyph-no-width",
		Effect:   "Takes five columns a glyph in `ESC &`, with no width byte, and forgets all other glyphs",
		Evidence: "HP LD220", Source: parser.Other, dialect: parser.GlyphsNoWidth,
		Probes: []string{defineF},
	},
	page6Russian: {
		Name:     "page6-russian",
		Effect:   "Has Russian as `ESC t 06`, and Slavonic as `07`",
		Evidence: "Posiflex; CD5220 manual", Source: parser.Other, dialect: parser.Page6IsRussian,
		Probes: []string{"\x1Bt\x06\x97\x80\x89"},
	},
	narrowRussian: {
		Name:     "narrow-russian",
		Effect:   "Shows blanks for B0 to DF, and from F0, in PC866",
		Evidence: "Later CD5220 manual", Source: parser.Other,
		Probes: []string{
			"\x1BcRA\xDBB", "\x1Bt\x06A\xDB\x1Bt\x07\xDBB", "\x1BR\x35A\xDBB", "\x00\x01\x02\x0AA\xDBB",
			"\x04\x01I<\x17A\xDBB", "A\xDBB", "!#1A\xDBB\r", "\x1BuAA\xDBB\r",
		},
	},
	euroCountries: {
		Name:     "euro-countries",
		Effect:   "Pairs the western countries with PC858, not PC850",
		Evidence: "Later CD5220 manual", Source: parser.Other,
		Probes: []string{"9.99\xD5", "\x04\x01I2\x179.99\xD5", "!#19.99\xD5\r", "\x1BuA9.99\xD5\r"},
	},
	noPassThrough: {
		Name:     "no-pass-through",
		Effect:   "Has no printer port, and ignores selectors, so receipts land on the glass",
		Evidence: "Models sold so", Source: parser.Other,
		Probes: []string{"A\x1B=\x01P\x1B=\x02", "A\x04\x01=1\x17P\x04\x01=2\x17", "A\x01P!#\x02"},
	},
	resetKeepsPage: {
		Name:     "reset-keeps-page",
		Effect:   "Keeps its code page across `ESC @`",
		Evidence: "One owner of an Aures OCD-300", Source: parser.Other,
		Probes: []string{
			"\x1Bt\x13\x1B@9.99\xD5", "\x1BcP\x1B@9.99\xD5",
			"\x1Bt\x00\x1B@9.99\xD5", "\x1BcA\x1B@9.99\xD5", // for a unit that starts with PC858
		},
	},
	ledLeft: {
		Name:     "led-left",
		Effect:   "Starts an LED display's number at its first digit, not its last",
		Evidence: "Three drivers", Source: parser.Other,
		Probes: []string{"\x1BQA1\r"},
	},
}

// Quirks returns the names of the quirks.
func Quirks() []string {
	names := make([]string, len(quirks))
	for i := range quirks {
		names[i] = quirks[i].Name
	}
	return names
}

// QuirkNamed returns a quirk, or the zero Quirk for a name that is none.
func QuirkNamed(name string) Quirk {
	if i := slices.Index(Quirks(), name); i >= 0 {
		return quirks[i]
	}
	return Quirk{}
}

func (u *setup) has(q quirk) bool { return u.quirks[q] }

func (u *setup) addQuirks(names []string) error {
	for _, name := range names {
		known := Quirks()
		// An empty name must be refused, where choose would take it for the first.
		name, err := choose("quirk", cmp.Or(name, " "), known)
		if err != nil {
			return err
		}
		i := slices.Index(known, name)
		u.quirks[i] = true
		u.dialect |= quirks[i].dialect
	}
	return nil
}
