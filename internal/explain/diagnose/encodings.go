package diagnose

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/vfdemu/vfdemu/font"
	"github.com/vfdemu/vfdemu/internal/explain"
	"github.com/vfdemu/vfdemu/internal/explain/encoding"
	"github.com/vfdemu/vfdemu/internal/format/compose"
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
		if i := encoding.UTF8(p.text, p.charset); i >= 0 {
			d.utf8(p, i)
		} else {
			d.wrongPage(p)
		}
	}
	if paired {
		d.spelledOut(p.text, p.offset)
	}
	return paired
}

func (d *Diagnoser) spelledOut(text []byte, offset int64) {
	if found, i := findSpelled(text); found != nil && d.found(explain.SpelledOut, offset+int64(i)) {
		d.say("%s arrived as text, and looks like a command spelled out. Send the bytes themselves: ESC is the one byte 1B, US is 1F, CLR is 0C and CR is 0D.",
			notation.Bytes(found[:min(len(found), 24)]))
	}
}

// utf8 reports the character at index i.
func (d *Diagnoser) utf8(p *passage, i int) {
	if !d.found(explain.UTF8, p.offset+int64(i)) {
		return
	}
	r, size := utf8.DecodeRune(p.text[i:])
	at, sequence := p.offset+int64(i), p.text[i:i+size]
	w := d.say("%s is %q in UTF-8, but the display reads a character from each byte, and shows \"%s\".", notation.Hex(sequence), r, encoding.Decode(sequence, p.charset))
	if r == encoding.ByteOrderMark {
		w.offer(replace(at, at+int64(size), nil, "It is a byte-order mark: leave it out."))
		return
	}
	if _, ok := font.Lookup(r); !ok {
		w.Text += " No page of the display has it, so it needs a user glyph."
		return
	}
	// A page that has all of the text is better than one that has its first letter.
	whole := string(p.text[i:])
	if n := strings.IndexFunc(whole, func(r rune) bool { return r < ' ' || r == utf8.RuneError }); n >= 0 {
		whole = whole[:n]
	}
	choice := d.pageChoice(p)
	w.propose = func(stretch) (remedies []remedy) {
		for _, text := range [...]string{whole, string(r)} {
			if remedies == nil {
				remedies = choice.encode(at, at+int64(len(text)), text, func(page font.Page) string {
					code, _ := font.Charset{Page: page}.Encode(r)
					return fmt.Sprintf("text as %s: %c is %02X.", page, r, code)
				})
			}
		}
		return remedies
	}
}

// pageChoice is a place at which a code page could be selected.
type pageChoice struct {
	moment
	page font.Page // in force
}

func (d *Diagnoser) pageChoice(p *passage) pageChoice {
	return pageChoice{d.moment(p.set, p.start), p.charset.Page}
}

// commands proposes those that select a page. Their words lack the full stop.
func (c pageChoice) commands(page font.Page) []remedy {
	remedies := c.sendFirst(compose.Wish{Op: parser.SetPage, Label: page.String()}, "Send %s")
	// DSP-800 has pages only with countries.
	if country, ok := map[font.Page]font.National{font.PC866: font.Russia, font.PC852: font.Slavonic}[page]; ok {
		remedies = append(remedies, c.sendFirst(compose.Wish{Op: parser.SetCountry, Label: country.String()}, "Send %s")...)
	}
	return remedies
}

func pageFlag(page font.Page) remedy {
	return byFlag(explain.Flag{Name: "codepage", Value: page.String()}, "Use --codepage "+page.String())
}

// encode proposes to send text, in a page that has all of it, in place of the bytes
// between two offsets. how gives the words after "encode".
func (c pageChoice) encode(from, to int64, text string, how func(font.Page) string) (remedies []remedy) {
	var flagged []remedy // last, as a real display has no such thing
	for _, page := range font.Pages() {
		codes, ok := encoding.Encode(text, font.Charset{Page: page})
		if !ok {
			continue
		}
		also := func(r remedy) remedy {
			r.words, r.Edits = r.words+", and encode "+how(page), append(r.Edits, explain.Edit{From: from, To: to, Bytes: codes})
			return r
		}
		if page == c.page {
			return []remedy{replace(from, to, codes, "Encode %s", how(page))}
		}
		for _, r := range c.commands(page) {
			remedies = append(remedies, also(r))
		}
		flagged = append(flagged, also(pageFlag(page)))
	}
	return append(remedies, flagged...)
}

func (d *Diagnoser) wrongPage(p *passage) {
	text, at := p.text, p.offset
	if slices.ContainsFunc(text, func(code byte) bool { return code >= 0x80 && d.drawn[code-0x80] }) {
		return // a user glyph may be any letter
	}
	page, ok := d.pages.Meant(text, p.charset.Page)
	if !ok || !d.found(explain.WrongPage, at+int64(slices.IndexFunc(text, func(code byte) bool { return code >= 0x80 }))) {
		return
	}
	shown, meant, choice := p.charset, font.Charset{Page: page}, d.pageChoice(p)
	text = slices.Clone(text)
	w := d.say("text reads as words in %s, but the display's page is %s.", page, shown.Page)
	w.example = func() string { return fmt.Sprintf("It shows %q for %q.", sample(text, shown), sample(text, meant)) }
	w.propose = func(stretch) []remedy {
		remedies := choice.commands(page)
		for _, r := range choice.encode(at, at+int64(len(text)), encoding.Decode(text, meant), func(page font.Page) string { return "text as " + page.String() }) {
			if r.Flags == nil {
				remedies = append(remedies, r)
			}
		}
		remedies = append(remedies, pageFlag(page))
		for i := range remedies {
			remedies[i].words += "."
		}
		return remedies
	}
}

// sample returns at most a row of text, from the first word that is not ASCII.
func sample(text []byte, charset font.Charset) string {
	start := slices.IndexFunc(text, func(code byte) bool { return code >= 0x80 })
	for n := 0; start > 0 && text[start-1] > ' ' && n < 10; n++ {
		start--
	}
	return strings.TrimSpace(encoding.Decode(text[start:min(start+20, len(text))], charset))
}

// wide follows bytes that may be UTF-16. With stray set, the display dropped their
// control bytes.
func (d *Diagnoser) wide(data []byte, offset int64, stray bool) {
	if !d.utf16.Feed(data, offset, stray) || !d.found(explain.UTF16, d.utf16.Start) {
		return
	}
	inside, choice := d.utf16.End-1, d.pageChoice(&passage{charset: d.device.Charset(), set: d.set})
	d.say("the stream is UTF-16, with two bytes for each character, but the display reads one at a time.").
		propose = func(near stretch) []remedy {
		from, to, text := encoding.Narrow(near.bytes, int(inside-near.start))
		choice.offset = near.start + int64(from)
		return choice.encode(choice.offset, near.start+int64(to), text, func(page font.Page) string { return "commands and text as " + page.String() + "." })
	}
}
