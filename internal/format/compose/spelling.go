package compose

import (
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/vfdemu/vfdemu/font"
	"github.com/vfdemu/vfdemu/internal/format/notation"
	"github.com/vfdemu/vfdemu/parser"
)

// cell is how one character is sent.
type cell struct {
	page *page // to choose before it, or nil
	code byte
}

// spelling finds a code for each character of a text. A character comes from a code
// page if the set can choose one that has it. Otherwise we lend it a spare code,
// which gets its dots as a user glyph.
type spelling struct {
	*draft
	text  Text
	cells []cell

	defined  glyphs // what the display had before
	selected bool   // and whether they showed
	deletes  bool   // the set can delete a glyph
	lend     []int  // the indexes of the characters that need a spare code
}

// spell adds the commands that text needs before it, and returns its cells. With
// onePage set, only the first cell changes the page, and that command is added too.
func (d *draft) spell(text Text, onePage bool) ([]cell, error) {
	s := &spelling{
		draft:    d,
		text:     text,
		cells:    make([]cell, len(text)),
		defined:  d.definedGlyphs(),
		selected: d.display.Snapshot().UserGlyphs,
		deletes:  d.command(parser.DeleteGlyph) != nil,
	}
	s.restoreASCII()
	if onePage {
		s.chooseOnePage()
	} else {
		s.choosePages()
	}
	if err := s.prepareGlyphs(); err != nil {
		return nil, err
	}
	if len(s.cells) > 0 && s.cells[0].page != nil {
		s.setUp(s.cells[0].page.command)
		s.cells[0].page = nil
	}
	return s.cells, nil
}

// setUp adds bytes that string mode would shut out.
func (s *spelling) setUp(data []byte) {
	if len(data) > 0 {
		s.unlock()
		s.write(data)
	}
}

// isFixed reports whether char is sent as its own code on any page: it was given as
// a code, or is an ASCII character that the user has given a glyph.
func (s *spelling) isFixed(char notation.Char) bool {
	if char.IsCode {
		return true
	}
	if !isASCII(char.Rune) || char.Rune == ' ' {
		return false
	}
	_, hasGlyph := s.defined[byte(char.Rune)]
	return hasGlyph && s.selected
}

// isPlain reports whether char is ASCII, and the display shows it as that.
func (s *spelling) isPlain(char notation.Char) bool {
	return isASCII(char.Rune) && s.display.Charset().Rune(byte(char.Rune)) == char.Rune
}

// restoreASCII chooses the USA set if the national set has replaced a sign of the
// text. The German one, for example, shows Ä for [.
func (s *spelling) restoreASCII() {
	isReplaced := func(char notation.Char) bool { return isASCII(char.Rune) && !s.isPlain(char) && !s.isFixed(char) }
	if !slices.ContainsFunc(s.text, isReplaced) {
		return
	}
	s.setUp(Wish{Op: parser.SetNational, Label: font.USA.String()}.exactlyIn(s.display.Commands()))
	if !hasGlyphs(s.display, s.defined) { // the Bixolon deletes them
		s.define(s.defined)
	}
}

// codeOn returns the code of char on a page, if it has one that we may use.
func (s *spelling) codeOn(p *page, char notation.Char) (code byte, ok bool) {
	if s.isFixed(char) {
		return byte(char.Rune), true
	}
	code, ok = p.codes[char.Rune]
	dots, hasGlyph := s.defined[code]
	if !ok || !hasGlyph || isASCII(char.Rune) {
		return code, ok
	}
	return code, s.deletes && isLent(code, dots) && !s.names(code)
}

// names reports whether the text gives code as a code.
func (s *spelling) names(code byte) bool {
	return slices.ContainsFunc(s.text, func(char notation.Char) bool { return char.IsCode && char.Rune == rune(code) })
}

// needsPage reports whether the page matters to the text. If it does, a page is
// chosen even if the display is on it already, so that the bytes can be sent again
// after any others.
func (s *spelling) needsPage() bool {
	// On the DSP-800, each page comes with a national set, so an earlier show of §
	// leaves the French one, which has ° for [.
	pagesReplaceSigns := s.command(parser.SetCountry) != nil
	return slices.ContainsFunc(s.text, func(char notation.Char) bool {
		if s.isFixed(char) {
			return false
		}
		return !s.isPlain(char) || pagesReplaceSigns && strings.ContainsRune(nationalSigns, char.Rune)
	})
}

// nationalSigns are the ASCII characters that a national set may replace.
const nationalSigns = "#$@[\\]^`{|}~"

func (s *spelling) spellPlainly() {
	for i, char := range s.text {
		s.cells[i].code = byte(char.Rune)
	}
}

// fit is how well a page suits some text. A portable character counts for more than
// any number of others.
type fit struct{ portable, shown int }

func (f fit) beats(other fit) bool {
	if f.portable != other.portable {
		return f.portable > other.portable
	}
	return f.shown > other.shown
}

// best returns the first of the pages that fit best, or nil if none fits at all.
func best(pages []*page, measure func(*page) fit) (winner *page, winning fit) {
	for _, p := range pages {
		if f := measure(p); f.beats(winning) {
			winner, winning = p, f
		}
	}
	return winner, winning
}

// chooseOnePage spells the text on the page that has the most of it.
func (s *spelling) chooseOnePage() {
	if !s.needsPage() {
		s.spellPlainly()
		return
	}
	pages := s.pages()
	// Here a missing character is worse than one that is not portable.
	most := 0
	for _, p := range pages {
		most = max(most, s.count(p).shown)
	}
	chosen, _ := best(pages, func(p *page) fit {
		if f := s.count(p); f.shown == most {
			return fit{f.portable, f.shown + 1} // so a page wins even if none has a character
		}
		return fit{}
	})
	s.cells[0].page = chosen
	for i := range s.text {
		s.spellOn(chosen, i)
	}
}

// count returns how many characters of the text a page has.
func (s *spelling) count(p *page) (f fit) {
	for _, char := range s.text {
		if code, ok := s.codeOn(p, char); ok {
			f.shown++
			if p.portable[code] {
				f.portable++
			}
		}
	}
	return f
}

// choosePages spells the text on as few pages as it can, by always taking the one
// that goes furthest. "Käse Чай" gets PC437 for its first five cells, and then PC866.
// A cell keeps its dots when the page changes.
func (s *spelling) choosePages() {
	if !s.needsPage() {
		s.spellPlainly()
		return
	}
	pages := s.pages()
	var current *page
	for i := 0; i < len(s.text); {
		candidates := pages
		if current != nil {
			candidates = append([]*page{current}, pages...) // so that it wins a tie
		}
		chosen, reach := best(candidates, func(p *page) fit { return s.reach(p, pages, i) })
		if chosen != current {
			s.cells[i].page = chosen
			current = chosen
		}
		length := reach.portable
		if length == 0 {
			length = reach.shown
		}
		for end := i + length; i < end; i++ {
			s.spellOn(chosen, i)
		}
		if chosen.command != nil {
			// No command leads back to the page that the display was on.
			pages = slices.DeleteFunc(slices.Clone(pages), func(p *page) bool { return p.command == nil })
		}
	}
}

// reach returns how many characters in a row, from index start, a page has. One that
// none of the pages has will be a glyph, and is in no page's way.
func (s *spelling) reach(p *page, pages []*page, start int) (f fit) {
	allPortable := true
	for _, char := range s.text[start:] {
		code, ok := s.codeOn(p, char)
		if !ok && s.isOnAny(pages, char) {
			break
		}
		f.shown++
		if ok && !p.portable[code] {
			allPortable = false
		}
		if allPortable {
			f.portable++
		}
	}
	return f
}

func (s *spelling) isOnAny(pages []*page, char notation.Char) bool {
	return slices.ContainsFunc(pages, func(p *page) bool {
		_, ok := s.codeOn(p, char)
		return ok
	})
}

// spellOn gives the character at index i its code on a page, or else lists it in lend.
func (s *spelling) spellOn(p *page, i int) {
	if code, ok := s.codeOn(p, s.text[i]); ok {
		s.cells[i].code = code
	} else {
		s.lend = append(s.lend, i)
	}
}

// prepareGlyphs defines the glyphs that the text needs, and takes away those that
// would show in the place of its characters.
func (s *spelling) prepareGlyphs() error {
	wanted, err := s.lendCodes()
	if err != nil {
		return err
	}
	lends := len(wanted) > 0
	if !lends && !s.selected {
		return nil
	}
	for i, char := range s.text {
		code := s.cells[i].code
		_, inTheWay := s.display.UserGlyph(code)
		switch {
		case !inTheWay || s.isFixed(char) || slices.Contains(s.lend, i):
		case s.deletes:
			s.setUp(wishFor(parser.DeleteGlyph, int(code)).In(s.display.Commands()))
		default:
			wanted[code], _ = font.Lookup(char.Rune)
		}
	}
	if len(wanted) > 0 {
		s.unlock()
		s.define(wanted)
	}
	if lends {
		s.selectGlyphs()
	}
	return nil
}

// lendCodes gives a spare code to each character in lend, and returns their glyphs.
func (s *spelling) lendCodes() (glyphs, error) {
	wanted := glyphs{}
	if len(s.lend) == 0 {
		return wanted, nil
	}
	if s.command(parser.DefineGlyphs) == nil {
		return nil, missing(s.text[s.lend[0]], "since it can neither choose a page with it nor define a glyph")
	}
	free := slices.DeleteFunc(spareCodes(), s.isTaken)
	lent := map[rune]byte{}
	for _, i := range s.lend {
		char := s.text[i]
		if _, done := lent[char.Rune]; !done {
			if len(free) == 0 {
				return nil, missing(char, "since user glyphs have taken all the spare codes")
			}
			lent[char.Rune] = free[0]
			wanted[free[0]], _ = font.Lookup(char.Rune)
			free = free[1:]
		}
		s.cells[i].code = lent[char.Rune]
	}
	return wanted, nil
}

// isTaken reports whether the text uses code, or the user has given it a glyph.
func (s *spelling) isTaken(code byte) bool {
	if slices.ContainsFunc(s.cells, func(c cell) bool { return c.code == code }) {
		return true
	}
	dots, hasGlyph := s.defined[code]
	return hasGlyph && !isLent(code, dots)
}

// missing returns the error for a character that the display cannot be made to show.
func missing(char notation.Char, reason string) error {
	refusal := &setError{index: char.Index, cause: fmt.Sprintf("cannot show %q, %s", char.Rune, reason)}
	if isASCII(char.Rune) {
		refusal.other = "set the display's charset to usa"
	} else if page, _, ok := notation.FindPage(char.Rune); ok {
		refusal.other = "set the display's codepage to " + page.String()
	}
	return refusal
}

// spareCodes returns the codes that we lend, in the order that we do. 7F and FF are
// blank on most pages, and B0 to DF draw boxes.
func spareCodes() []byte {
	codes := []byte{0x7F, 0xFF}
	for code := byte(0xB0); code <= 0xDF; code++ {
		codes = append(codes, code)
	}
	return codes
}

// isLent reports whether a user glyph is one that we lent earlier, and may now reuse:
// it is on a spare code, and a copy of a character of the font. We do not take them
// back at once, since the next command would stop a marquee.
func isLent(code byte, dots font.Glyph) bool {
	return slices.Contains(spareCodes(), code) && fontShapes()[dots]
}

var fontShapes = sync.OnceValue(func() map[font.Glyph]bool {
	var charsets []font.Charset
	for _, page := range font.Pages() {
		charsets = append(charsets, font.Charset{Page: page})
	}
	for _, national := range font.Nationals() {
		charsets = append(charsets, font.Charset{National: national})
	}
	shapes := map[font.Glyph]bool{}
	for _, charset := range charsets {
		for code := range 256 {
			dots, _ := font.Lookup(charset.Rune(byte(code)))
			shapes[dots] = true
		}
	}
	return shapes
})
