package diagnose

// This file proposes the ways to get a text on the glass: a command for its page, another encoding, or a flag.

import (
	"fmt"
	"slices"
	"strings"

	"github.com/vfdemu/vfdemu/font"
	"github.com/vfdemu/vfdemu/internal/explain"
	"github.com/vfdemu/vfdemu/internal/explain/encoding"
	"github.com/vfdemu/vfdemu/internal/format/compose"
	"github.com/vfdemu/vfdemu/parser"
)

// pageChoice is a place at which a code page could be selected.
type pageChoice struct {
	moment
	page font.Page // in force
}

func (d *Diagnoser) pageChoice(p *passage) pageChoice {
	return pageChoice{d.moment(p.set, p.start), p.charset.Page}
}

// countryOf gives the countries that bring a page with them. DSP-800 has no other way to select one.
var countryOf = map[font.Page]font.National{font.PC866: font.Russia, font.PC852: font.Slavonic}

// commands proposes those that select a page. Their words are "Send … first", and then ending.
func (c pageChoice) commands(page font.Page, ending string) []remedy {
	remedies := c.sendFirst(compose.Wish{Op: parser.SetPage, Label: page.String()}, "Send %s")
	if country, ok := countryOf[page]; ok {
		wish := compose.Wish{Op: parser.SetCountry, Label: country.String()}
		remedies = append(remedies, c.sendFirst(wish, "Send %s")...)
	}
	for i := range remedies {
		remedies[i].words += ending
	}
	return remedies
}

// pageFlag proposes to start the display in a page. Its words are "Use --codepage …", and then ending.
func pageFlag(page font.Page, ending string) remedy {
	flag := explain.Flag{Name: "codepage", Value: page.String()}
	return byFlag(flag, "Use "+flag.String()+ending)
}

// asText is the usual wording for encode.
func asText(page font.Page) string { return "text as " + page.String() }

// withCodeOf is the wording for encode that gives the code of one character.
func withCodeOf(r rune) func(font.Page) string {
	return func(page font.Page) string {
		code, _ := font.Charset{Page: page}.Encode(r)
		name := string(r)
		if isNoBreakSpace(r) {
			name = noBreakSpace
		}
		return fmt.Sprintf("%s: %s is %02X", asText(page), name, code)
	}
}

// encode proposes to send text, in a page that has all of it, in place of the bytes between two offsets. how gives the
// words after "encode". Flags come last, as a real display has no such thing.
func (c pageChoice) encode(from, to int64, text string, how func(font.Page) string) []remedy {
	if codes, ok := encoding.Encode(text, font.Charset{Page: c.page}); ok {
		return []remedy{replace(from, to, codes, "Encode %s.", how(c.page))}
	}
	var byCommand, flagged []remedy
	for _, page := range font.Pages() {
		codes, ok := encoding.Encode(text, font.Charset{Page: page})
		if !ok {
			continue
		}
		edit := explain.Edit{From: from, To: to, Bytes: codes}
		ending := ", and encode " + how(page) + "."
		for _, r := range c.commands(page, ending) {
			byCommand = append(byCommand, withEdit(r, edit))
		}
		flagged = append(flagged, withEdit(pageFlag(page, ending), edit))
	}
	return slices.Concat(byCommand, c.plainSigns(from, to, text), flagged)
}

// plainSigns proposes to send Baker's for Baker’s, if the page in force then has all of the text.
func (c pageChoice) plainSigns(from, to int64, text string) []remedy {
	codes, ok := encoding.Encode(encoding.Plain(text), font.Charset{Page: c.page})
	if !ok {
		return nil
	}
	var swaps []string
	for _, r := range text {
		plain := encoding.Plain(string(r))
		swap := fmt.Sprintf("%s (hex %X) for %c", plain, plain, r)
		if plain != string(r) && !slices.Contains(swaps, swap) {
			swaps = append(swaps, swap)
		}
	}
	if swaps == nil {
		return nil
	}
	return []remedy{replace(from, to, codes, "Encode %s, with %s.", asText(c.page), strings.Join(swaps, " and "))}
}

// withEdit returns a remedy that also makes a later edit.
func withEdit(r remedy, edit explain.Edit) remedy {
	r.Edits = append(r.Edits, edit)
	return r
}
