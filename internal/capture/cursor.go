package capture

import (
	"errors"
	"fmt"
	"strings"
	"unicode/utf8"
)

// margin is how much of a line is always in view.
const margin = 256

// piece is a line without its ending, or part of a long one.
type piece struct {
	raw   string
	more  bool // the line goes on in the next piece
	ended bool // by a line ending, and not by the end of the file
}

// cursor is a place in a line of a capture.
type cursor struct {
	piece
	text      string // the end of raw, which is still to be read
	name      string // of the capture
	number    int    // of the line
	column    int    // how many characters of the line came before raw
	nextPiece func() piece
}

// rest returns what is left of the line, or at least margin bytes of that.
func (c *cursor) rest() string {
	if c.more && len(c.text) < margin {
		c.column = c.charactersRead()
		next := c.nextPiece()
		next.raw = c.text + next.raw
		c.piece = next
		c.text = next.raw
	}
	return c.text
}

// view returns as much of the rest as a pattern may look at.
func (c *cursor) view() string { return clip(c.rest(), margin) }

func clip(text string, most int) string { return text[:min(len(text), most)] }

// peek returns the next token of the line.
func (c *cursor) peek() token { return firstToken(c.rest()) }

// pass moves past text, which comes next.
func (c *cursor) pass(text string) { c.text = c.text[len(text):] }

// passLine moves to the end of the line.
func (c *cursor) passLine() {
	for c.rest() != "" {
		c.text = ""
	}
}

// takeText moves past text, if it comes next.
func (c *cursor) takeText(text string) (found bool) {
	c.text, found = strings.CutPrefix(c.rest(), text)
	return found
}

// takePattern moves past a match of a pattern, if one comes next.
func (c *cursor) takePattern(wanted *pattern) (match, bool) {
	m, found := find(wanted, c.view())
	if found {
		c.pass(m.text())
	}
	return m, found
}

// charactersRead counts those of the line that come before the current place.
func (c *cursor) charactersRead() int {
	return c.column + utf8.RuneCountInString(c.raw[:len(c.raw)-len(c.text)])
}

// placed puts the capture's name, line and column before a message.
func (c *cursor) placed(format string, args ...any) string {
	return fmt.Sprintf("%s:%d:%d: ", c.name, c.number, c.charactersRead()+1) + fmt.Sprintf(format, args...)
}

// fault returns an error at the current place.
func (c *cursor) fault(format string, args ...any) error {
	return errors.New(c.placed(format, args...))
}
