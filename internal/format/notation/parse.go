// Package notation reads and writes bytes as the manuals do: control names, two
// hex digits, single characters and quoted text.
package notation

import (
	"encoding/hex"
	"errors"
	"fmt"
	"strconv"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/font"
)

// names are the control names that we write.
var names = [' ']string{
	0x00: "NUL", 0x01: "SOH", 0x02: "STX", 0x03: "ETX", 0x04: "EOT", 0x08: "BS", 0x09: "HT", 0x0A: "LF",
	0x0B: "HOM", 0x0C: "CLR", 0x0D: "CR", 0x10: "DLE", 0x11: "DC1", 0x12: "DC2", 0x13: "DC3", 0x14: "DC4",
	0x17: "ETB", 0x18: "CAN", 0x1B: "ESC", 0x1E: "RS", 0x1F: "US",
}

// otherNames are those that we also read: ASCII's and the manuals' own. FF is
// missing because it is hex.
var otherNames = [...]struct {
	name string
	code byte
}{
	{"ENQ", 0x05}, {"ACK", 0x06}, {"BEL", 0x07}, {"VT", 0x0B}, {"SO", 0x0E}, {"SI", 0x0F}, {"NAK", 0x15},
	{"SYN", 0x16}, {"EM", 0x19}, {"SUB", 0x1A}, {"FS", 0x1C}, {"GS", 0x1D}, {"SP", 0x20}, {"DEL", 0x7F},
	{"MD1", 0x01}, {"MD2", 0x02}, {"MD3", 0x03}, {"SLE1", 0x0E}, {"SLE2", 0x0F}, {"DC0", 0x10},
	{"SF1", 0x1E}, {"SF2", 0x1F},
}

// Error is a fault in notation, at a byte index of the text that was parsed.
type Error struct {
	Index   int
	Message string
}

// Error returns the message, without the place.
func (e *Error) Error() string { return e.Message }

// Errorf returns an *Error at an index.
func Errorf(index int, format string, args ...any) error {
	return &Error{index, fmt.Sprintf(format, args...)}
}

// AsError returns the *Error that err is or wraps, or nil.
func AsError(err error) *Error {
	bad, _ := errors.AsType[*Error](err)
	return bad
}

// Part is some bytes, and then perhaps something whose bytes are known only once
// those have reached the display: a character that is not ASCII, or a Wish.
type Part struct {
	Bytes []byte
	Rune  rune // or 0
	Index int  // of Rune in the text that was parsed
	Wish  Wish // or nil; Parse makes none
}

// Wish is something that a display is to do, such as show a whole screen.
type Wish interface {
	// Bytes returns what does it on a display as that is now, and does not change
	// the display. An error is an *Error.
	Bytes(*device.Device) ([]byte, error)
}

// Code returns the code of the part's Rune in charset.
func (p Part) Code(charset font.Charset) (byte, error) {
	if code, ok := charset.Encode(p.Rune); ok {
		return code, nil
	}
	if page, _, ok := FindPage(p.Rune); ok {
		return 0, Errorf(p.Index, "%q is not in code page %s: select %s first", p.Rune, charset.Page, page)
	}
	return 0, Errorf(p.Index,
		"%q (%U) is in no code page of the display: use another character, or define a glyph", p.Rune, p.Rune)
}

// FindPage returns the first code page that has r, and its code there.
func FindPage(r rune) (page font.Page, code byte, ok bool) {
	for _, page := range font.Pages() {
		if code, ok := (font.Charset{Page: page}).Encode(r); ok {
			return page, code, true
		}
	}
	return 0, 0, false
}

// Parse reads notation. An error is an *Error.
func Parse(text string) ([]Part, error) {
	p := parts{{Bytes: make([]byte, 0, len(text))}}
	for i := 0; i < len(text); {
		if text[i] == ' ' {
			i++
			continue
		}
		r, size := utf8.DecodeRuneInString(text[i:])
		var err error
		switch inside := plainQuoted(text[i:]); {
		case unicode.IsSpace(r):
		case inside != "":
			p[len(p)-1].Bytes = append(p[len(p)-1].Bytes, inside...)
			size = len(inside) + len(`""`)
		case r == '"':
			size, err = scanQuoted(text, i, amongBytes, func(char Char) { p.addRune(char.Rune, char.Index) })
		default:
			size = wordSize(text[i:])
			err = p.addWord(text[i:i+size], i)
		}
		if err != nil {
			return nil, err
		}
		i += size
	}
	return p, nil
}

// plainQuoted returns what stands between the quotes that text starts with, if that
// is ASCII with no escape, as most of a recording is. If not, it returns "".
func plainQuoted(text string) string {
	if text[0] != '"' {
		return ""
	}
	for i := 1; i < len(text) && printable(text[i]) && text[i] != '\\'; i++ {
		if text[i] == '"' {
			return text[1:i]
		}
	}
	return ""
}

// wordSize returns the size of the word that text starts with.
func wordSize(text string) int {
	if size := strings.IndexFunc(text, func(r rune) bool { return r == '"' || unicode.IsSpace(r) }); size >= 0 {
		return size
	}
	return len(text)
}

// Encode returns parts as bytes, with every character in one charset.
func Encode(parts []Part, charset font.Charset) ([]byte, error) {
	var out []byte
	for _, part := range parts {
		out = append(out, part.Bytes...)
		if part.Rune != 0 {
			code, err := part.Code(charset)
			if err != nil {
				return nil, err
			}
			out = append(out, code)
		}
	}
	return out, nil
}

type parts []Part

func (p *parts) addByte(b byte) {
	last := &(*p)[len(*p)-1]
	last.Bytes = append(last.Bytes, b)
}

func (p *parts) addRune(r rune, index int) {
	if r < utf8.RuneSelf {
		p.addByte(byte(r))
		return
	}
	last := &(*p)[len(*p)-1]
	last.Rune, last.Index = r, index
	*p = append(*p, Part{})
}

func (p *parts) addWord(word string, index int) error {
	if code, ok := wordCode(word); ok {
		p.addByte(code)
		return nil
	}
	word = norm.NFC.String(word)
	if r, size := utf8.DecodeRuneInString(word); size == len(word) {
		if '0' <= r && r <= '9' {
			return Errorf(index,
				`a lone %c is ambiguous: write 0%c for the byte, or "%c" for the character`, r, r, r)
		}
		p.addRune(r, index)
		return nil
	}
	return wordError(word, index)
}

// wordError says why a word is no byte.
func wordError(word string, index int) error {
	// Other languages write a byte as 0x1B, \x1B or 1Bh.
	digits := strings.ToLower(word)
	digits = strings.TrimPrefix(digits, "0x")
	digits = strings.TrimPrefix(digits, `\x`)
	digits = strings.TrimSuffix(digits, "h")
	if _, ok := wordCode(digits); ok && len(digits) == 2 {
		return Errorf(index, "%q is not a byte here: write just %s", word, strings.ToUpper(digits))
	}
	if startsWithWrongQuote(word) {
		return wrongQuote(word, index)
	}
	fix := "if it is text, put it in double quotes"
	if _, err := hex.DecodeString(word); err == nil {
		fix += ", and if it is hex, put a space after every two digits"
	}
	return Errorf(index, "%q is not a control name, two hex digits or one character: %s", Clip(word), fix)
}

func wordCode(word string) (byte, bool) {
	if len(word) == 2 && isHexDigit(word[0]) && isHexDigit(word[1]) {
		if code, err := strconv.ParseUint(word, 16, 8); err == nil {
			return byte(code), true
		}
	}
	return Control(word)
}

func isHexDigit(char byte) bool {
	small := char | 0x20
	return isDigit(char) || 'a' <= small && small <= 'f'
}

// Control returns the code of a control's name, in any letter case.
func Control(word string) (byte, bool) {
	if len(word) < len("CR") || len(word) > len("SLE1") || word[0] <= '9' {
		return 0, false
	}
	code, ok := controlCodes()[word]
	if !ok {
		code, ok = controlCodes()[strings.ToUpper(word)]
	}
	return code, ok
}

var controlCodes = sync.OnceValue(func() map[string]byte {
	codes := map[string]byte{}
	for code, name := range names {
		if name != "" {
			codes[name] = byte(code)
		}
	}
	for _, other := range otherNames {
		codes[other.name] = other.code
	}
	return codes
})

// Clip shortens a user's word for a message.
func Clip(word string) string {
	const most = 40
	if utf8.RuneCountInString(word) <= most {
		return word
	}
	return string([]rune(word)[:most]) + "…"
}
