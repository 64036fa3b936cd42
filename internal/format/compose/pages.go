package compose

import (
	"bytes"
	"cmp"
	"slices"
	"strings"
	"sync"

	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/font"
	"github.com/vfdemu/vfdemu/parser"
	"github.com/vfdemu/vfdemu/screen"
)

// page is a choice of the characters that codes stand for.
type page struct {
	// command chooses it. It is nil for the page that the display is on already.
	command []byte
	charset font.Charset
	codes   map[rune]byte
	// portable marks the codes that show the same with every quirk and with none.
	portable [256]bool
}

// chart is the character that each code shows.
type chart [256]rune

// chartOf returns what the codes of charset show on a unit with these quirks. It
// looks at a display, since a quirk may blank a part of a page.
func chartOf(charset font.Charset, quirks []string) (shown chart) {
	display, err := device.New(device.Config{Settings: device.Settings{
		Emulation: parser.Epson.String(), Charset: charset.National.String(), CodePage: charset.Page.String(),
		Quirks: quirks,
	}})
	if err != nil {
		return shown
	}
	home := wishFor(parser.CursorHome).In(display.Commands())
	cells := display.Faces()[0].Cells()
	for code := int(' '); code < len(shown); code++ {
		_, _ = display.Write(home)
		_, _ = display.Write([]byte{byte(code)})
		shown[code] = cells[0][0].Rune()
	}
	return shown
}

// unit is all that decides which pages a display has. It is a key of knownPages.
type unit struct {
	set     parser.Set
	charset font.Charset
	quirks  string // with spaces between them
}

// knownPages remembers the result of unit.pages, since a show asks again and again.
var knownPages = struct {
	sync.Mutex
	of map[unit][]*page
}{of: map[unit][]*page{}}

// pages returns the pages that the draft's display can choose, the best first. The
// last is the one that it is on.
func (d *draft) pages() []*page {
	u := unit{d.set, d.display.Charset(), strings.Join(d.display.Settings().Quirks, " ")}
	knownPages.Lock()
	defer knownPages.Unlock()
	if knownPages.of[u] == nil {
		knownPages.of[u] = u.pages(d.display.Commands())
	}
	return knownPages.of[u]
}

func (u unit) pages(table []parser.Command) (pages []*page) {
	for _, command := range pageCommands(table) {
		pages = append(pages, u.page(command))
	}
	slices.SortStableFunc(pages, func(a, b *page) int { return cmp.Compare(rank(a.charset), rank(b.charset)) })
	return append(pages, u.page(nil))
}

// rank orders character sets by how plain a choice they are. A national set takes
// the place of ASCII signs, and units differ in what Katakana has beside Katakana.
func rank(charset font.Charset) int {
	const pageCount = 256
	rank := int(charset.Page)
	if charset.Page == font.Katakana {
		rank = pageCount - 1
	}
	if charset.National != font.USA {
		rank += pageCount
	}
	return rank
}

// pageCommands returns every way that a table has to choose a page. None of them
// writes the EEPROM.
func pageCommands(table []parser.Command) (commands [][]byte) {
	for i := range table {
		c := &table[i]
		if c.Op != parser.SetPage && c.Op != parser.SetCountry && c.Op != parser.SetCharset {
			continue
		}
		enter, _ := EnterMode(table, c)
		choices := []parser.Range{{}}
		if len(c.Args) > 0 {
			choices = c.Args[0].Ranges
		}
		for _, choice := range choices {
			argument := bytes.Repeat([]byte{choice.Low}, len(c.Args))
			commands = append(commands, slices.Concat(enter, []byte(c.Code), argument, []byte(c.End)))
		}
	}
	return commands
}

// page returns what the unit shows after command.
func (u unit) page(command []byte) *page {
	quirks := strings.Fields(u.quirks)
	p := &page{command: command, charset: u.charsetAfter(command, quirks), codes: map[rune]byte{}}
	shown := chartOf(p.charset, quirks)
	withNone := shown
	if len(quirks) > 0 {
		withNone = chartOf(u.charsetAfter(command, nil), nil)
	}
	withAll := chartOf(u.charsetAfter(command, device.Quirks()), device.Quirks())
	for code := int(' '); code < len(shown); code++ {
		r := shown[code]
		p.portable[code] = r == withNone[code] && r == withAll[code]
		// A letter may be both in the national set and on the page. The page's code
		// is better, since a reader of the bytes takes the other for an ASCII sign.
		if known, ok := p.codes[r]; !ok || !isASCII(r) && known < 0x80 {
			p.codes[r] = byte(code)
		}
	}
	delete(p.codes, screen.UserRune)
	return p
}

func (u unit) charsetAfter(command []byte, quirks []string) font.Charset {
	display, err := device.New(device.Config{Settings: device.Settings{
		Emulation: u.set.String(), Charset: u.charset.National.String(), CodePage: u.charset.Page.String(),
		Quirks: quirks,
	}})
	if err != nil {
		return u.charset
	}
	_, _ = display.Write(command)
	return display.Charset()
}
