// Package demo holds the built-in show.
package demo

import (
	_ "embed"
	"errors"
	"fmt"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/vfdemu/vfdemu/internal/format/compose"
	"github.com/vfdemu/vfdemu/internal/format/notation"
	"github.com/vfdemu/vfdemu/screen"
)

//go:embed demo.vfd
var show string

// slot is the comment in the show that the presenter's message takes the place of.
const slot = "# The presenter's message goes here."

const maxMessage = 200

// Script returns the show, with message in it if that is not empty. A message that
// does not fit one screen takes several.
func Script(message string) (string, error) {
	text, err := displayText(message)
	switch {
	case err != nil:
		return "", err
	case len(text) == 0:
		return show, nil
	case len(text) > maxMessage:
		return "", fmt.Errorf("the message has %d characters: give at most %d", len(text), maxMessage)
	}

	scene := "# The presenter's message."
	for rows := range slices.Chunk(breakRows(text), screen.Rows) {
		scene += "\nshow"
		for _, row := range rows {
			scene += ` "|` + notation.Escape(row) + `|"`
		}
		scene += "\nwait 4s"
	}
	return strings.ReplaceAll(show, slot, scene), nil
}

// displayText returns message with one character for each cell that it will take,
// and one space between its words.
func displayText(message string) (text []rune, err error) {
	var missing []rune
	for _, r := range norm.NFC.String(strings.Join(strings.Fields(message), " ")) {
		forms := compose.DisplayForms(r)
		text = append(text, forms...)
		if forms == nil && !slices.Contains(missing, r) {
			missing = append(missing, r)
			err = errors.Join(err, fmt.Errorf("the message has %q (%U), which no code page of the display has: "+
				"leave it out, or spell it another way", r, r))
		}
	}
	return text, err
}

// breakRows breaks text at spaces, and inside a word that is longer than a row.
func breakRows(text []rune) (rows []string) {
	for len(text) > screen.Columns {
		end := screen.Columns
		for end > 0 && text[end] != ' ' {
			end--
		}
		next := end + 1
		if end == 0 {
			end = screen.Columns
			next = end
		}
		rows = append(rows, string(text[:end]))
		text = text[next:]
	}
	return append(rows, string(text))
}
