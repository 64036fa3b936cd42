package script

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/vfdemu/vfdemu/internal/emulator/setup"
	"github.com/vfdemu/vfdemu/internal/format/notation"
)

// LineError is a fault in a line that stands in no file.
type LineError struct {
	Column  int // in characters, from 1
	Message string
}

// Error returns the column and the message.
func (e *LineError) Error() string { return fmt.Sprintf("column %d: %s", e.Column, e.Message) }

// ParseLine reads a line that someone typed: send, show, marquee, glyph or bare
// notation. The step is always a Send, and touches no file or port. An error is a
// *LineError.
func ParseLine(text string) (Step, error) {
	step := Step{Kind: Send, Place: Place{text: text}}
	if len(text) > maxLine {
		return step, &LineError{Column: 1, Message: "this line is over the limit of 1 MiB: split it"}
	}
	line := words{text: strings.TrimRightFunc(text, unicode.IsSpace)}
	line.pass(0)
	step.Place.value = line.index

	read := readBareNotation
	if statement := sendReaders[strings.ToLower(firstWord(line.rest()))]; statement != nil {
		read = statement
		line.word()
		step.Place.value = line.index
	}
	var err error
	step.Parts, err = read(line.rest())
	return step, step.Place.locate(err)
}

// readBareNotation reads a line that has no keyword of ours.
func readBareNotation(text string) ([]notation.Part, error) {
	const allowed = "use send, show, marquee or glyph"
	parts, err := readNotation(text)
	if bad := notation.AsError(err); bad == nil || bad.Index > 0 {
		return parts, err
	}
	keyword := strings.ToLower(firstWord(text))
	switch {
	case lacksSpace(keyword):
		return nil, notation.Errorf(strings.IndexByte(text, '"'), spaceBeforeQuote)
	case setup.Find(keyword) != nil:
		return nil, notation.Errorf(0, "%s is a setting, and sends no bytes: give the flag --%[1]s instead", keyword)
	case isStatement(keyword):
		return nil, notation.Errorf(0, "%s works only in a script: here, %s", keyword, allowed)
	case isPlainWord(keyword):
		return nil, notation.Errorf(0, `%q is neither a statement nor a byte: %s, and put text in double quotes`,
			notation.Clip(firstWord(text)), allowed)
	}
	return nil, err
}

const spaceBeforeQuote = "the text must not touch the statement's name: put a space before the quote"

// lacksSpace reports whether a line's first word is a keyword and its text, as in
// show"Tea".
func lacksSpace(word string) bool {
	keyword, _, hasQuote := strings.Cut(word, `"`)
	return hasQuote && sendReaders[keyword] != nil
}

func isPlainWord(word string) bool {
	return !strings.ContainsFunc(word, func(r rune) bool { return !unicode.IsLetter(r) })
}

// locate gives an error its place, as a *LineError if the line stands in no file.
func (p Place) locate(err error) error {
	if err == nil || p.Line > 0 {
		return p.Wrap(err)
	}
	index := p.value
	if bad := notation.AsError(err); bad != nil {
		index += bad.Index
	}
	return &LineError{Column: utf8.RuneCountInString(p.text[:index]) + 1, Message: err.Error()}
}

func trimLeft(text string) string { return strings.TrimLeftFunc(text, unicode.IsSpace) }

// firstWord returns text up to its first blank.
func firstWord(text string) string {
	if end := strings.IndexFunc(text, unicode.IsSpace); end >= 0 {
		return text[:end]
	}
	return text
}
