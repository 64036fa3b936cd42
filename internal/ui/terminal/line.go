package terminal

import (
	"strings"
	"unicode/utf8"

	"github.com/gdamore/tcell/v2"

	"github.com/vfdemu/vfdemu/internal/draw/termcells"
)

// Words keep the terminal's own colours, since no other colour can be read on both
// black and white. A label that must stand out brings its own background.
var (
	normal       = tcell.StyleDefault
	faint        = normal.Dim(true)
	bold         = normal.Bold(true)
	reversed     = normal.Reverse(true)
	warningLabel = normal.Foreground(tcell.ColorWhite).Background(tcell.ColorMaroon).Bold(true)
	hintLabel    = normal.Foreground(tcell.ColorBlack).Background(tcell.ColorYellow)
)

// line is a row of text, of which one part may have a style of its own.
type line struct {
	text   string
	style  tcell.Style
	marked span
}

// span is the bytes of a line's text from start up to end.
type span struct {
	start, end int
	style      tcell.Style
}

// mark gives a style to the first place where l has part.
func (l line) mark(part string, style tcell.Style) line {
	if start := strings.Index(l.text, part); start >= 0 {
		l.marked = span{start, start + len(part), style}
	}
	return l
}

// asASCII replaces the signs of our own texts, for a terminal that is not UTF-8.
var asASCII = strings.NewReplacer("·", "|", "─", "-", "×", "x", "…", "~", "↑", "^", "↓", "v", "≤", "<=")

// put fills a row of the terminal.
func (u *ui) put(y, width int, l line) {
	x := u.putText(0, y, width, l.text[:l.marked.start], l.style)
	x = u.putText(x, y, width, l.text[l.marked.start:l.marked.end], l.marked.style)
	x = u.putText(x, y, width, l.text[l.marked.end:], l.style)
	u.putText(x, y, width, strings.Repeat(" ", max(width-x, 0)), l.style)
}

// putText draws text from column x, and returns the column after it.
func (u *ui) putText(x, y, width int, text string, style tcell.Style) int {
	if !termcells.UTF8(u.screen) {
		text = asASCII.Replace(text)
	}
	for text != "" && x < width {
		var cells int
		text, cells = u.screen.Put(x, y, text, style)
		x += max(cells, 1)
	}
	return x
}

// wrap breaks text into lines, with those after the first indented.
func wrap(text string, width int, style tcell.Style) []line {
	const indent = "  "
	var lines []line
	rest := []rune(text)
	for width > 2*len(indent) && len(rest) > width {
		end := width
		for end > len(indent) && rest[end] != ' ' {
			end--
		}
		next := end + 1
		if end == len(indent) { // one word fills the row
			end, next = width, width
		}
		lines = append(lines, line{text: string(rest[:end]), style: style})
		rest = append([]rune(indent), rest[next:]...)
	}
	return append(lines, line{text: string(rest), style: style})
}

// fit pads or cuts text to a width.
func fit(text string, width int) string {
	runes := []rune(text)
	if len(runes) <= width {
		return text + strings.Repeat(" ", width-len(runes))
	}
	return string(runes[:max(width-1, 0)]) + "…"
}

// keepEnd cuts the start off a text that is longer than width.
func keepEnd(text string, width int) string {
	runes := []rune(text)
	if len(runes) <= width {
		return text
	}
	return "…" + string(runes[len(runes)-width+1:])
}

func length(text string) int { return utf8.RuneCountInString(text) }

// join makes one row of several facts.
func join(facts ...string) string { return " " + strings.Join(facts, " · ") }

func choose(condition bool, yes, no string) string {
	if condition {
		return yes
	}
	return no
}
