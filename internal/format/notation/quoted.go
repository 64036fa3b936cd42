package notation

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// Char is one character of quoted text.
type Char struct {
	Rune    rune
	Index   int  // in the text that was parsed
	Escaped bool // a backslash came before it
	IsCode  bool // it was written as \xHH, and Rune is that code of the display
}

// Quoted reads the quoted text that stands at index start of text, and returns its
// size there. This is text for the glass, as show takes it, so beside \" and \\ it
// has the escapes \| and \xHH. An error is an *Error.
func Quoted(text string, start int) (chars []Char, size int, err error) {
	if word := text[start : start+wordSize(text[start:])]; word != "" {
		if startsWithWrongQuote(word) {
			return nil, 0, wrongQuote(word, start)
		}
		return nil, 0, Errorf(start, `%q is not in quotes: put text between double quotes (")`, Clip(word))
	}
	size, err = scanQuoted(text, start, forTheGlass, func(char Char) { chars = append(chars, char) })
	return chars, size, err
}

// Escape returns text as it must stand between the quotes of a show, so that every
// character of it is text.
func Escape(text string) string {
	return strings.NewReplacer(`\`, `\\`, `"`, `\"`, `|`, `\|`).Replace(text)
}

// quoting is one of the two kinds of quoted text.
type quoting struct {
	// readEscape reads the escape whose backslash is at index i of text.
	readEscape func(text string, i int) (char Char, size int, err error)
	// controlFix says what to do about a control character, such as a tab, in the text.
	controlFix string
}

var (
	amongBytes  = quoting{readByteEscape, "write it outside the quotes, in hex"}
	forTheGlass = quoting{readTextEscape, `use spaces, or a bar as in show "Tea|2.20"`}
)

// readByteEscape reads an escape of text among bytes.
func readByteEscape(text string, i int) (char Char, size int, err error) {
	if rest := text[i+1:]; rest != "" && (rest[0] == '"' || rest[0] == '\\') {
		return Char{Rune: rune(rest[0]), Index: i, Escaped: true}, len(`\"`), nil
	}
	return char, 0, Errorf(i,
		`only \" and \\ are escapes: write a control outside the quotes, as CR, LF or 1B, and a backslash as \\`)
}

// readTextEscape reads an escape of text for the glass.
func readTextEscape(text string, i int) (char Char, size int, err error) {
	rest := text[i+1:]
	if rest != "" && strings.IndexByte(`"\|`, rest[0]) >= 0 {
		return Char{Rune: rune(rest[0]), Index: i, Escaped: true}, len(`\"`), nil
	}
	if digits, ok := strings.CutPrefix(rest, "x"); ok && len(digits) >= 2 {
		if code, err := strconv.ParseUint(digits[:2], 16, 8); err == nil && code >= ' ' {
			return Char{Rune: rune(code), Index: i, Escaped: true, IsCode: true}, len(`\x80`), nil
		}
	}
	return char, 0, Errorf(i,
		`only \", \\, \| and the codes \x20 to \xFF are escapes: write a backslash as \\, and send a control with send`)
}

// scanQuoted gives add each character between the quote at index start of text and
// the next one, and returns their size with both quotes.
func scanQuoted(text string, start int, kind quoting, add func(Char)) (size int, err error) {
	for i := start + 1; i < len(text); i += size {
		char := Char{Index: i}
		char.Rune, size = composedRune(text[i:])
		switch {
		case char.Rune == '"':
			return i + size - start, nil
		case char.Rune == '\\':
			if char, size, err = kind.readEscape(text, i); err != nil {
				return 0, err
			}
		case unicode.IsControl(char.Rune):
			return 0, Errorf(i, "quoted text holds the control %02X: %s", char.Rune, kind.controlFix)
		}
		add(char)
	}
	return 0, Errorf(start, `this quote is never closed: end the text with "`)
}

// composedRune returns the first character of text, with any accent that follows it.
// macOS saves an accent apart from its letter.
func composedRune(text string) (r rune, size int) {
	isASCII := text[0] < utf8.RuneSelf
	asciiFollows := len(text) == 1 || text[1] < utf8.RuneSelf
	if isASCII && asciiFollows {
		return rune(text[0]), 1
	}
	size = norm.NFC.NextBoundaryInString(text, true)
	if composed := []rune(norm.NFC.String(text[:size])); len(composed) == 1 {
		return composed[0], size
	}
	return utf8.DecodeRuneInString(text)
}

func startsWithWrongQuote(word string) bool {
	first, _ := utf8.DecodeRuneInString(word)
	return strings.ContainsRune("“”„‘'", first)
}

func wrongQuote(word string, index int) error {
	return Errorf(index,
		`%q starts with the wrong kind of quote: put text between straight double quotes (")`, Clip(word))
}
