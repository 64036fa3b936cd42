package compose

import (
	"slices"

	"golang.org/x/text/unicode/norm"
	"golang.org/x/text/width"

	"github.com/vfdemu/vfdemu/font"
	"github.com/vfdemu/vfdemu/internal/format/notation"
	"github.com/vfdemu/vfdemu/screen"
)

// Text is what is to stand in some cells, one character for each.
type Text []notation.Char

// NewText returns chars as the display has them: Katakana in their half-width
// forms, of which a voiced one takes two cells. It fails at a character that no
// display can show.
func NewText(chars []notation.Char) (Text, error) {
	var text Text
	for _, char := range chars {
		if char.IsCode {
			text = append(text, char)
			continue
		}
		forms := DisplayForms(char.Rune)
		if forms == nil {
			return nil, notation.Errorf(char.Index,
				"%q (%U) is in no code page of the display: use another character, or draw it with glyph",
				char.Rune, char.Rune)
		}
		for _, form := range forms {
			char.Rune = form
			text = append(text, char)
		}
	}
	return text, nil
}

// DisplayForms returns the characters of the display's font that stand for r, or
// nil if there are none. That is r itself, but for full-width Japanese.
func DisplayForms(r rune) []rune {
	const noBreakSpace, narrowNoBreakSpace, softHyphen = '\u00A0', '\u202F', '\u00AD'
	switch {
	case r == noBreakSpace || r == narrowNoBreakSpace:
		return []rune{' '}
	case r == softHyphen:
		return []rune{'-'}
	case !lacksDots(r):
		return []rune{r}
	}
	halfWidth := []rune(width.Narrow.String(norm.NFD.String(string(r))))
	if slices.ContainsFunc(halfWidth, lacksDots) {
		return nil
	}
	return halfWidth
}

func lacksDots(r rune) bool {
	if isASCII(r) {
		return false
	}
	_, ok := font.Lookup(r)
	return !ok
}

func isASCII(r rune) bool { return ' ' <= r && r <= '~' }

// Row is one row of a Screen.
type Row [screen.Columns]notation.Char

var blank = notation.Char{Rune: ' '}

// NewRow returns a row with left and right at its ends. Between them stands centre,
// as near to the middle as they allow. It fails if they are too long together.
func NewRow(left, centre, right Text) (Row, error) {
	if all := slices.Concat(left, centre, right); len(all) > screen.Columns {
		return Row{}, notation.Errorf(all[screen.Columns].Index,
			"this row has %d characters, and the display has room for %d: leave out %d",
			len(all), screen.Columns, len(all)-screen.Columns)
	}
	var row Row
	for x := range row {
		row[x] = blank
	}
	rightStart := screen.Columns - len(right)
	centreStart := (screen.Columns - len(centre)) / 2
	centreStart = min(max(centreStart, len(left)), rightStart-len(centre))
	copy(row[:], left)
	copy(row[centreStart:], centre)
	copy(row[rightStart:], right)
	return row, nil
}

// trimmed returns the row without the blanks at its end.
func (r *Row) trimmed() Text {
	end := len(r)
	for end > 0 && isBlank(r[end-1]) {
		end--
	}
	return r[:end]
}

func isBlank(char notation.Char) bool { return char.Rune == ' ' && !char.IsCode }
