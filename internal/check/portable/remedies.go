package portable

import (
	"bytes"
	"slices"

	"github.com/vfdemu/vfdemu/internal/explain"
	"github.com/vfdemu/vfdemu/internal/explain/detect"
	"github.com/vfdemu/vfdemu/internal/format/compose"
	"github.com/vfdemu/vfdemu/parser"
	"github.com/vfdemu/vfdemu/screen"
)

// remedy is what is known about living with a quirk. One that has no remedy is
// still compared and reported.
type remedy struct {
	advice string
	// blames picks the commands that are at fault, if they show only later.
	blames func(*parser.Event, parser.Set) bool
	// endsOnText is set if the sides come together when text follows at once.
	endsOnText bool
	// changes proposes bytes, the best first. Only what works when tried is given.
	changes func(*site) []explain.Edit
	// picksPage is set if a change settles on one side's code page. The wrong one would be
	// junk on every unit, so the text must show which was meant.
	picksPage bool
}

var remedies = map[string]remedy{
	"string-unlocked": {
		advice:  "End string mode with CLR before any other text or command.",
		changes: func(s *site) []explain.Edit { return s.prefix(s.command(parser.ClearScreen), s.redraw()) },
	},
	"starts-vertical": {
		advice:  "Choose the mode after each reset.",
		changes: chooseMode,
	},
	"late-wrap": {
		advice:     "After a full row, place the cursor yourself.",
		endsOnText: true,
		changes:    placeAfterRow,
	},
	"nul-blank": {
		advice:  "Send no NUL: leave it out, or send a space.",
		blames:  does(parser.PrintCode),
		changes: func(s *site) []explain.Edit { return append(s.replace(), s.replace([]byte(" "))...) },
	},
	"mixed-sets": {
		advice:  "Keep to the commands of one set.",
		blames:  isBorrowed,
		changes: translate,
	},
	"marquee-keeps-running": {
		advice:  "Send a marquee last, and end it with a clear.",
		changes: orderMarquee,
	},
	"clear-window": {
		advice:  "Cancel the windows before a clear, or blank one with spaces.",
		changes: cancelWindows,
	},
	"page6-russian": {
		advice:    "ESC t 11 (hex 1B 74 11) is Russian and ESC t 12 (hex 1B 74 12) Slavonic, either way.",
		blames:    does(parser.SetPage),
		changes:   func(s *site) []explain.Edit { return s.replace(s.choosePage()) },
		picksPage: true,
	},
	"euro-countries": {
		advice:    "Choose the code page yourself.",
		changes:   func(s *site) []explain.Edit { return s.prefix(s.choosePage()) },
		picksPage: true,
	},
	"reset-keeps-page": {
		advice:    "Choose the code page after each reset.",
		blames:    does(parser.Initialize),
		changes:   func(s *site) []explain.Edit { return s.replace(s.Bytes, s.choosePage()) },
		picksPage: true,
	},
	"window-zero-based": {advice: "Scroll the text yourself, without ESC W.", blames: does(parser.SetOnlyWindow)},
	"glyph-bit0-top": {
		advice: "Make the order of the bits a setting of your till.",
		blames: does(parser.DefineGlyphs),
	},
	"glyph-no-width": {advice: "Make the width byte a setting of your till.", blames: does(parser.DefineGlyphs)},
	"narrow-russian": {advice: "In PC866, use only 80 to AF and E0 to EF."},
	"led-left": {
		advice: "The number reads the same either way, but only one that fills all eight digits looks the same.",
	},
	"no-pass-through": {
		advice: "Give the printer a port of its own.",
		blames: does(parser.Select, parser.SelectPrinter),
	},
}

// does returns a test for the commands that do one of ops.
func does(ops ...parser.Op) func(*parser.Event, parser.Set) bool {
	return func(e *parser.Event, _ parser.Set) bool { return slices.Contains(ops, e.Op) }
}

// isBorrowed reports whether an event is a command that the set's own table lacks.
func isBorrowed(e *parser.Event, set parser.Set) bool {
	if e.Command == nil {
		return false
	}
	known, _ := set.Match([]byte(e.Command.Code))
	return known == nil
}

// chooseMode asks in so many words for the mode that was meant.
func chooseMode(s *site) []explain.Edit {
	if s.before.Mode == screen.Vertical {
		return s.prefix(s.command(parser.VerticalMode))
	}
	return s.prefix(s.command(parser.OverwriteMode))
}

// placeAfterRow puts a move in place of the wrap, and of any CR or LF after it. The move
// goes where those left the cursor.
func placeAfterRow(s *site) (edits []explain.Edit) {
	lineEnds := s.rest[:len(s.rest)-len(bytes.TrimLeft(s.rest, "\r\n"))]
	_, _ = s.display.Write(lineEnds)
	cursor := s.display.Snapshot().Cursor
	if waitsToWrap := cursor.Column > 1; waitsToWrap {
		cursor.Row = s.before.Cursor.Row%screen.Rows + 1
	}
	move := s.moveTo(1, cursor.Row)

	// The end of row 2 scrolls in vertical mode, and a cursor that shows would give the wrap away.
	overwrite := s.command(parser.OverwriteMode)
	preludes := [][]byte{nil, overwrite}
	if s.before.Cursor.Visible {
		hide := s.command(parser.CursorOff)
		preludes = append(preludes, hide, slices.Concat(hide, overwrite))
	}
	for _, prelude := range preludes {
		edits = append(edits, s.replaceWithNext(len(lineEnds), prelude, s.Bytes, move)...)
	}
	return edits
}

// translate says a command of another set in the words of this one, or else leaves it out.
func translate(s *site) []explain.Edit {
	// US "Bread" is a stray byte before a word, whatever some units make of US B.
	if detect.StartsWord(slices.Concat(s.Bytes[1:], s.rest)) && s.op != parser.WriteString {
		return nil
	}
	// The Bixolon set has the commands of both.
	wish, _, size := compose.Read(parser.Bixolon, s.Bytes)
	switch {
	case size == 0:
		return nil
	case wish.Op == parser.WriteString:
		return s.replace(s.wish(wish), s.moveTo(s.after.Cursor.Column, s.after.Cursor.Row))
	}
	return s.replace(s.wish(wish))
}

// orderMarquee moves a marquee behind the writes that follow it at once, or else
// ends it in so many words.
func orderMarquee(s *site) (edits []explain.Edit) {
	if marquee := &s.previous; marquee.op == parser.Marquee || marquee.op == parser.MarqueeRight {
		later := s.restBefore(parser.Marquee, parser.MarqueeRight, parser.ClearScreen, parser.Initialize,
			parser.Select, parser.SelectPrinter)
		edits = append(edits, explain.Edit{
			From:  marquee.Offset,
			To:    s.end() + int64(len(later)),
			Bytes: slices.Concat(s.Bytes, later, marquee.Bytes),
		})
	}
	row := max(slices.Index(s.before.Marquee[:], true)+1, 1)
	edits = append(edits, s.prefix(s.moveTo(1, row), s.command(parser.ClearRow))...)
	return append(edits, s.prefix(s.command(parser.ClearScreen))...)
}

// cancelWindows has the clear act with no window set, and then sets them again.
func cancelWindows(s *site) []explain.Edit {
	var cancel, restore []byte
	for i, w := range s.before.Windows {
		if w != (screen.Window{}) {
			cancel = append(cancel, s.command(parser.SetWindow, i+1, 0)...)
			restore = append(restore, s.command(parser.SetWindow, i+1, 1, w.Left, w.Top, w.Right, w.Bottom)...)
		}
	}
	cursor := s.after.Cursor
	return append(s.prefix(cancel), s.replace(cancel, s.Bytes, restore, s.moveTo(cursor.Column, cursor.Row))...)
}
