package diagnose

// This file finds text that was sent in UTF-8 or UTF-16, and passes other text on to the check of its code page.

import (
	"bytes"
	"slices"
	"strconv"
	"unicode/utf8"

	"github.com/vfdemu/vfdemu/font"
	"github.com/vfdemu/vfdemu/internal/explain"
	"github.com/vfdemu/vfdemu/internal/explain/encoding"
	"github.com/vfdemu/vfdemu/internal/format/notation"
	"github.com/vfdemu/vfdemu/parser"
)

// passage is a run of text, or the text of a string.
type passage struct {
	text    []byte
	offset  int64
	start   int64 // of its command, if it has one
	charset font.Charset
	set     parser.Set
}

// examine looks for text that was meant as something else, and returns what
// screenText said of its pairs.
func (d *Diagnoser) examine(p *passage) (paired bool) {
	paired, high := screenText(p.text)
	if high {
		d.examineEncoding(p)
	}
	if paired {
		d.spelledOut(p.text, p.offset)
	}
	return paired
}

// examineEncoding looks at a passage that is not all ASCII.
func (d *Diagnoser) examineEncoding(p *passage) {
	if d.isLeftOver(p) {
		return
	}
	if i := encoding.UTF8(p.text, p.charset); i >= 0 {
		if _, size := utf8.DecodeRune(p.text[i:]); !d.hasGlyphCode(p.text[i : i+size]) {
			d.utf8(p, i)
		}
		return
	}
	if d.hasGlyphCode(p.text) {
		return
	}
	if i := encoding.FindCutEuro(p.text, p.charset); i >= 0 {
		d.cutEuro(p, i)
		return
	}
	d.wrongPage(p)
}

// hasGlyphCode reports whether a code in text has had a user glyph, which may be any letter.
func (d *Diagnoser) hasGlyphCode(text []byte) bool {
	return slices.ContainsFunc(text, func(code byte) bool { return code >= 0x80 && d.drawn[code-0x80] })
}

// utf8 reports the character at index i.
func (d *Diagnoser) utf8(p *passage, i int) {
	at := p.offset + int64(i)
	if !d.found(explain.UTF8, at) {
		return
	}
	r, size := utf8.DecodeRune(p.text[i:])
	sequence := p.text[i : i+size]
	name := strconv.QuoteRune(r)
	if isNoBreakSpace(r) {
		name = noBreakSpace
	}
	w := d.say(`%s is %s in UTF-8, but the display reads a character from each byte, and shows "%s".`,
		notation.Hex(sequence), name, encoding.Decode(sequence, p.charset))
	if r == encoding.ByteOrderMark {
		w.offer(replace(at, at+int64(size), nil, "It is a byte-order mark: leave it out."))
		return
	}
	_, isInPage := font.Lookup(r)
	if !isInPage && isNoBreakSpace(r) {
		w.offer(replace(at, at+int64(size), []byte(" "), "Send a plain space (hex 20) in its place."))
		return
	}
	if !isInPage {
		w.Text += " No page of the display has it, so it needs a user glyph."
		return
	}

	choice := d.pageChoice(p)
	rest := validText(p.text[i:])
	how := withCodeOf(r)
	w.propose = func(stretch) []remedy {
		// A page that has all of the text is better than one that has its first letter.
		if remedies := choice.encode(at, at+int64(len(rest)), rest, how); remedies != nil {
			return remedies
		}
		return choice.encode(at, at+int64(size), string(r), how)
	}
}

// noBreakSpace is the name in messages of a character that could not be seen in them.
const noBreakSpace = "a no-break space"

// isNoBreakSpace reports whether r is one of the two spaces that number formats put in 1 250,00 €.
func isNoBreakSpace(r rune) bool { return r == '\u00A0' || r == '\u202F' }

// validText returns the start of data, up to a byte that is not UTF-8.
func validText(data []byte) string {
	if n := bytes.IndexRune(data, utf8.RuneError); n >= 0 {
		data = data[:n]
	}
	return string(data)
}

// wide follows bytes that may be UTF-16. With stray set, the display dropped their
// control bytes.
func (d *Diagnoser) wide(data []byte, offset int64, stray bool) {
	if !d.utf16.Feed(data, offset, stray) || !d.found(explain.UTF16, d.utf16.Start) {
		return
	}
	inside := d.utf16.End - 1
	choice := d.pageChoice(&passage{charset: d.device.Charset(), set: d.set})
	w := d.say("the stream is UTF-16, with two bytes for each character, but the display reads one at a time.")
	w.propose = func(near stretch) []remedy {
		from, to, text := encoding.Narrow(near.bytes, int(inside-near.start))
		choice.offset = near.start + int64(from)
		how := func(page font.Page) string { return "commands and text as " + page.String() }
		return choice.encode(choice.offset, near.start+int64(to), text, how)
	}
}
