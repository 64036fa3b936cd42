// Package plain writes a screen as text, dots or JSON, and shows how two screens
// differ.
package plain

import (
	"strings"
	"unicode"

	"github.com/vfdemu/vfdemu/font"
	"github.com/vfdemu/vfdemu/screen"
)

// Lines are the two rows of a screen, of 20 characters each.
type Lines = [screen.Rows]string

// Text returns two rows between bars, each ending in a newline.
func Text(lines Lines) string { return "|" + lines[0] + "|\n|" + lines[1] + "|\n" }

// Pad fills a short row with spaces.
func Pad(row string) string {
	return row + strings.Repeat(" ", max(screen.Columns-len([]rune(row)), 0))
}

// Dots returns the dots of every character, without cursor or blink.
func Dots(frame *screen.Frame) string {
	var out strings.Builder
	for y, row := range frame.Cells {
		if y > 0 {
			out.WriteByte('\n')
		}
		glyphs := make([]font.Glyph, len(row))
		for x, cell := range row {
			glyphs[x] = cell.Dots()
		}
		out.WriteString(Glyphs(glyphs))
	}
	return out.String()
}

// Glyphs returns seven lines that show glyphs side by side.
func Glyphs(glyphs []font.Glyph) string {
	var lines [font.Height][]string
	for _, glyph := range glyphs {
		for y, row := range glyph.Rows() {
			lines[y] = append(lines[y], row)
		}
	}
	var out strings.Builder
	for _, line := range lines {
		out.WriteString(strings.Join(line, " ") + "\n")
	}
	return out.String()
}

// Diff returns both screens, with a mark under each cell of got that differs.
func Diff(want, got Lines) string {
	out := "want |" + Printable(want[0]) + "|\n     |" + Printable(want[1]) + "|\n"
	for y, label := range [...]string{"got ", "    "} {
		out += label + " |" + got[y] + "|\n"
		if line := Carets(want[y], got[y]); line != "" {
			out += "      " + line + "\n"
		}
	}
	return out
}

// Carets returns a line with a ^ under each character in which two rows differ.
func Carets(want, got string) string {
	a, b := []rune(want), []rune(got)
	line := []byte(strings.Repeat(" ", max(len(a), len(b))))
	for x := range line {
		if x >= len(a) || x >= len(b) || a[x] != b[x] {
			line[x] = '^'
		}
	}
	return strings.TrimRight(string(line), " ")
}

// Printable makes a user's text safe for a terminal. It keeps line breaks.
func Printable(text string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case r == '\n' || unicode.IsGraphic(r):
			return r
		case r == '\t':
			return ' '
		}
		return unicode.ReplacementChar
	}, text)
}
