// Package explain says what a stream means and why a screen is wrong: its
// diagnostics, and its trace.
package explain

import (
	"fmt"
	"strings"
)

// Code is a kind of diagnostic.
type Code uint8

// The codes. Each has a row in codeTable, and a heading in docs/troubleshooting.md.
const (
	UnknownCommand Code = iota
	WrongEmulation
	Unsupported
	OutOfRange
	StringMode
	TooLong
	Unterminated
	Overrun
	LineSettings

	UTF8
	SpelledOut
	LineFeed
	Scrolled
	Deselected
	GlyphNotSelected
	NationalSet
	MarqueeStopped
	Discarded
	WrongPage
	UTF16
	OffScreen
	Dark
	SplitCommand

	codeCount
)

const (
	warning = "warning" // the display dropped or ignored something
	hint    = "hint"    // a guess about legal bytes
)

var codeTable = [codeCount]struct {
	name, level string
	ofPort      bool // the port finds it, and not the bytes
}{
	UnknownCommand: {name: "unknown-command", level: warning},
	WrongEmulation: {name: "wrong-emulation", level: warning},
	Unsupported:    {name: "unsupported", level: warning},
	OutOfRange:     {name: "out-of-range", level: warning},
	StringMode:     {name: "string-mode", level: warning},
	TooLong:        {name: "too-long", level: warning},
	Unterminated:   {name: "unterminated", level: warning},
	Overrun:        {name: "overrun", level: warning},
	LineSettings:   {name: "line-settings", level: warning, ofPort: true},

	UTF8:             {name: "utf8", level: hint},
	SpelledOut:       {name: "spelled-out", level: hint},
	LineFeed:         {name: "line-feed", level: hint},
	Scrolled:         {name: "scrolled", level: hint},
	Deselected:       {name: "deselected", level: hint},
	GlyphNotSelected: {name: "glyph-not-selected", level: hint},
	NationalSet:      {name: "national-set", level: hint},
	MarqueeStopped:   {name: "marquee-stopped", level: hint},
	Discarded:        {name: "discarded", level: hint, ofPort: true},
	WrongPage:        {name: "wrong-page", level: hint},
	UTF16:            {name: "utf16", level: hint},
	OffScreen:        {name: "off-screen", level: hint},
	Dark:             {name: "dark", level: hint},
	SplitCommand:     {name: "split-command", level: hint},
}

// CodeNames returns the name of every code, in order.
func CodeNames() (names []string) {
	for code := range codeCount {
		names = append(names, code.String())
	}
	return names
}

// ParseCode returns the code of that name, in any letter case.
func ParseCode(name string) (Code, error) {
	for code := range codeCount {
		if strings.EqualFold(name, code.String()) {
			return code, nil
		}
	}
	return 0, fmt.Errorf("unknown diagnostic %q: use one of %s", name, strings.Join(CodeNames(), ", "))
}

// String returns the code's name, such as "out-of-range".
func (c Code) String() string { return codeTable[c].name }

// IsWarning reports whether the display dropped or ignored something. Otherwise
// the code is a hint: a guess about legal bytes.
func (c Code) IsWarning() bool { return c.Level() == warning }

// Level returns "warning" or "hint".
func (c Code) Level() string { return codeTable[c].level }

// Diagnostic is one finding.
type Diagnostic struct {
	Code   Code
	Offset int64
	Text   string // the cause
	// Advice is what may differ between repeats: an example, and what to do if
	// something is known to work.
	Advice string
	// Change is the advice in a form that a program can apply, or nil.
	Change *Change
	// Verdict marks the one on the stream's command set. It replaces an earlier one.
	Verdict bool
}

// Bytes returns what the advice says to send. It is empty if there is no change,
// or if that only takes bytes out or adds a flag.
func (d Diagnostic) Bytes() []byte {
	if d.Change == nil {
		return nil
	}
	return d.Change.New
}

// Message returns the place, the cause and the fix.
func (d Diagnostic) Message() string {
	return strings.TrimSpace(fmt.Sprintf("byte %d: %s %s", d.Offset, d.Text, d.Advice))
}

// String returns the level, the code and the message.
func (d Diagnostic) String() string {
	return fmt.Sprintf("%s %s: %s", d.Code.Level(), d.Code, d.Message())
}

// Counts are how often each code was found.
type Counts [codeCount]int64

// Warnings returns the number of warnings.
func (c *Counts) Warnings() int64 {
	total, _ := c.ofLevel(warning)
	return total
}

// ofLevel returns the number of warnings or of hints, and their codes with counts.
func (c *Counts) ofLevel(level string) (total int64, found []string) {
	for code := range codeCount {
		if c[code] > 0 && code.Level() == level {
			total += c[code]
			found = append(found, code.String()+Times(c[code]))
		}
	}
	return total, found
}

// String returns a list such as "2 warnings (out-of-range ×2), 1 hint (utf8)", or
// "" if nothing was found.
func (c *Counts) String() string {
	var groups []string
	for _, level := range []string{warning, hint} {
		if total, found := c.ofLevel(level); total > 0 {
			groups = append(groups, fmt.Sprintf("%s (%s)", Plural(total, level), strings.Join(found, ", ")))
		}
	}
	return strings.Join(groups, ", ")
}

// Plural returns "1 byte" or "2 bytes".
func Plural[N int | int64](n N, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

// Times returns " ×n", or "" for 1.
func Times(n int64) string {
	if n == 1 {
		return ""
	}
	return fmt.Sprintf(" ×%d", n)
}
