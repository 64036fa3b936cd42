package script

import (
	"strings"

	"github.com/vfdemu/vfdemu/font"
	"github.com/vfdemu/vfdemu/internal/format/compose"
	"github.com/vfdemu/vfdemu/internal/format/notation"
	"github.com/vfdemu/vfdemu/screen"
)

// sendReaders read the statements that send bytes, from the text after the keyword.
// An error is a *notation.Error, at an index of that text.
var sendReaders = map[string]func(text string) ([]notation.Part, error){
	"send":    readSend,
	"show":    readShow,
	"marquee": readMarquee,
	"glyph":   readGlyph,
}

func readSend(text string) ([]notation.Part, error) {
	if text == "" {
		return nil, notation.Errorf(0, `send has no bytes: add some, as in send CLR "Tea"`)
	}
	return readNotation(text)
}

// readNotation is notation.Parse, with advice for what was meant as a comment.
func readNotation(text string) ([]notation.Part, error) {
	parts, err := notation.Parse(text)
	bad := notation.AsError(err)
	if bad == nil || bad.Index < len(uncommented(text)) {
		return parts, err
	}
	// A # inside quotes leaves them open, so what is before it does not parse.
	if _, err := notation.Parse(uncommented(text)); err == nil {
		bad.Message += ". Among bytes, # is a byte too: put a comment on a line of its own"
	}
	return nil, bad
}

// readShow reads one or two quoted rows, such as "Tea|2.20" "|Thanks|".
func readShow(text string) ([]notation.Part, error) {
	line := words{text: text}
	if line.ended() {
		return nil, notation.Errorf(0, `show has no rows: add one or two, as in show "Tea|2.20" "|Thank you|"`)
	}
	wish := compose.BlankScreen()
	for y := 0; y < screen.Rows && !line.ended(); y++ {
		if y > 0 && strings.HasPrefix(line.rest(), ",") {
			return nil, notation.Errorf(line.index, "only a space goes between the rows: remove this comma")
		}
		chars, err := line.quoted()
		if err != nil {
			return nil, err
		}
		if wish[y], err = layOut(chars); err != nil {
			return nil, err
		}
	}
	if !line.ended() {
		return nil, notation.Errorf(line.index,
			"the display has only two rows: put %s in a show of its own", notation.Clip(line.rest()))
	}
	return []notation.Part{{Wish: wish}}, nil
}

// layOut makes a row of "left", "left|right" or "left|centre|right".
func layOut(chars []notation.Char) (compose.Row, error) {
	text, err := compose.NewText(chars)
	if err != nil {
		return compose.Row{}, err
	}
	var fields [3]compose.Text
	bars := 0
	for _, char := range text {
		if char.Rune != '|' || char.Escaped {
			fields[bars] = append(fields[bars], char)
			continue
		}
		bars++
		if bars == len(fields) {
			return compose.Row{}, notation.Errorf(char.Index,
				`a row takes two bars at most, as in "left|centre|right": write \| for a bar that is text`)
		}
	}
	if bars == 1 {
		return compose.NewRow(fields[0], nil, fields[1])
	}
	return compose.NewRow(fields[0], fields[1], fields[2])
}

func readMarquee(text string) ([]notation.Part, error) {
	const example = `as in marquee "Fresh coffee all day"`
	line := words{text: text}
	if line.ended() {
		return nil, notation.Errorf(0, "marquee has no text: add some, %s", example)
	}
	chars, err := line.quoted()
	if err != nil {
		return nil, err
	}
	if len(chars) == 0 {
		return nil, notation.Errorf(0, "this text is empty: add some, %s, or stop a marquee with show", example)
	}
	if !line.ended() {
		return nil, notation.Errorf(line.index,
			"marquee takes one text, for row 1: to fill row 2, put a show before it")
	}
	scrolled, err := compose.NewText(chars)
	if err != nil {
		return nil, err
	}
	return []notation.Part{{Wish: compose.Marquee(scrolled)}}, nil
}

// readGlyph reads a code and seven rows of dots.
func readGlyph(text string) ([]notation.Part, error) {
	line := words{text: text}
	code, err := glyphCode(line.word())
	if err != nil {
		return nil, err
	}
	wish := compose.Glyph{Code: code}
	for y := range font.Height {
		start := line.index
		row := line.word()
		if row == "" {
			return nil, notation.Errorf(start,
				"row %d of the dots is missing: put all seven on this line, with spaces between them", y+1)
		}
		if !isRowOfDots(row) {
			return nil, notation.Errorf(start,
				"row %d of the dots is wrong: give seven words, each five of # (lit) or . (dark), as in .###.", y+1)
		}
		for x, dot := range row {
			if dot == '#' {
				wish.Dots[x] |= 1 << (font.Height - 1 - y)
			}
		}
	}
	// An eighth row that starts with # would pass for a comment.
	if !line.ended() || isRowOfDots(firstWord(line.rest())) {
		return nil, notation.Errorf(line.index, "a glyph has only seven rows: remove %q", notation.Clip(line.rest()))
	}
	return []notation.Part{{Wish: wish}}, nil
}

func isRowOfDots(word string) bool { return len(word) == font.Width && strings.Trim(word, ".#") == "" }

// glyphCode reads one byte in notation, such as 80, ~ or "~".
func glyphCode(word string) (byte, error) {
	parts, err := notation.Parse(word)
	if err != nil || len(parts) != 1 || len(parts[0].Bytes) != 1 {
		return 0, notation.Errorf(0,
			`glyph starts with a code: give two hex digits, such as 80, or an ASCII character, such as "~"`)
	}
	return parts[0].Bytes[0], nil
}

// words reads the text of a statement from the left.
type words struct {
	text  string
	index int // of the next word
}

func (w *words) rest() string { return w.text[w.index:] }

// ended reports whether nothing is left but a comment.
func (w *words) ended() bool { return uncommented(w.rest()) == "" }

// pass moves over size bytes, and the blanks after them.
func (w *words) pass(size int) {
	w.index = len(w.text) - len(trimLeft(w.rest()[size:]))
}

func (w *words) word() string {
	word := firstWord(w.rest())
	w.pass(len(word))
	return word
}

func (w *words) quoted() ([]notation.Char, error) {
	chars, size, err := notation.Quoted(w.text, w.index)
	w.pass(size)
	return chars, err
}
