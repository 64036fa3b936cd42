// Package encoding tells text that was sent in another encoding than the display
// reads: another code page, UTF-8, UTF-16, or the low bytes of Unicode. It knows nothing of commands.
//
// A code page is guessed by reading the text in each, and giving each reading a cost in bits: one that costs 10 more
// than another is taken to be a thousand times less likely. The costs of letters are counted from word lists, in
// pairs.txt. The thresholds were chosen on the gettext catalogues of GTK 3 and GLib, and then measured on
// other text, with TestMeasureOnACorpus.
package encoding

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/vfdemu/vfdemu/font"
)

// firstHigh is the first code that is not ASCII, and so the first in which the pages differ.
const firstHigh = 0x80

// Decode returns the characters that codes show as. Control codes stand for themselves.
func Decode(codes []byte, charset font.Charset) string {
	out := make([]byte, 0, len(codes))
	for _, code := range codes {
		if code < ' ' {
			out = append(out, code)
		} else {
			out = utf8.AppendRune(out, charset.Rune(code))
		}
	}
	return string(out)
}

// Plain returns text with the quotes and dashes of ASCII, which every page has, in place of those of a word processor.
func Plain(text string) string {
	return strings.NewReplacer("‘", "'", "’", "'", "“", `"`, "”", `"`, "„", `"`, "–", "-", "—", "-").Replace(text)
}

// FirstHigh returns the place of the first code in text that is not ASCII, or -1.
func FirstHigh(text []byte) int {
	return slices.IndexFunc(text, func(code byte) bool { return code >= firstHigh })
}

// Encode returns the codes that show text, if charset has all of it. Control
// characters stand for themselves.
func Encode(text string, charset font.Charset) (codes []byte, ok bool) {
	for _, r := range text {
		code, ok := charset.Encode(r)
		if r < ' ' {
			code = byte(r)
		} else if !ok {
			return nil, false
		}
		codes = append(codes, code)
	}
	return codes, true
}
