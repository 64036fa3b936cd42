package capture

import (
	"iter"
	"strings"
	"unicode"
	"unicode/utf8"
)

// maxToken is the length at which a word or a space is cut into several tokens.
// It is even, so that a long run of hex is cut between two bytes.
const maxToken = 128

// tokenKind is what a token is made of.
type tokenKind int

const (
	endToken   tokenKind = iota // nothing is left of the line
	spaceToken                  // spaces, tabs and no-break spaces
	wordToken                   // ASCII letters, digits and _, as in 1B, 0x1B and write
	markToken                   // any other single character
)

// token is the unit in which lists, manuals and source code are read.
type token struct {
	kind tokenKind
	text string
}

// firstToken returns the token that text starts with.
func firstToken(text string) token {
	if text == "" {
		return token{}
	}
	text = clip(text, maxToken)
	if word := leading(text, isWordByte); word != "" {
		return token{wordToken, word}
	}
	first, size := utf8.DecodeRuneInString(text)
	if unicode.IsSpace(first) {
		return token{spaceToken, text[:len(text)-len(trimSpace(text))]}
	}
	return token{markToken, text[:size]}
}

// tokens gives each token of text, with the text that follows it.
func tokens(text string) iter.Seq2[token, string] {
	return func(yield func(token, string) bool) {
		for text != "" {
			next := firstToken(text)
			text = text[len(next.text):]
			if !yield(next, text) {
				return
			}
		}
	}
}

// isOneOf reports whether the token is one of these ASCII marks.
func (t token) isOneOf(marks string) bool {
	return t.kind == markToken && strings.Contains(marks, t.text)
}

// nesting is 1 for a token that opens a bracket, and -1 for one that closes it.
func (t token) nesting() int {
	switch t.text {
	case "[", "{", "(":
		return 1
	case "]", "}", ")":
		return -1
	}
	return 0
}

// leading returns the start of text whose bytes all pass the test.
func leading(text string, test func(byte) bool) string {
	n := 0
	for n < len(text) && test(text[n]) {
		n++
	}
	return text[:n]
}

// trimSpace drops the spaces before text.
func trimSpace(text string) string { return strings.TrimLeftFunc(text, unicode.IsSpace) }

// byteClass returns a table in which the bytes of members are true.
func byteClass(members string) (class [256]bool) {
	for _, b := range []byte(members) {
		class[b] = true
	}
	return class
}

var (
	hexDigitBytes     = byteClass("0123456789abcdefABCDEF")
	alphanumericBytes = byteClass("0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ")
)

func isDigit(b byte) bool        { return '0' <= b && b <= '9' }
func isOctalDigit(b byte) bool   { return '0' <= b && b <= '7' }
func isHexDigit(b byte) bool     { return hexDigitBytes[b] }
func isAlphanumeric(b byte) bool { return alphanumericBytes[b] }
func isWordByte(b byte) bool     { return alphanumericBytes[b] || b == '_' }
func isBlank(b byte) bool        { return b == ' ' || b == '\t' }
func isPrintable(b byte) bool    { return ' ' <= b && b <= '~' }

// hexDigits returns the hex digits that text starts with.
func hexDigits(text string) string { return leading(text, isHexDigit) }

// isDecimal reports whether word is one or more decimal digits.
func isDecimal(word string) bool { return word != "" && leading(word, isDigit) == word }

// isHexPairs reports whether word is two hex digits for each of some bytes.
func isHexPairs(word string) bool { return len(word)%2 == 0 && hexDigits(word) == word }

// isHexByte reports whether word is two hex digits.
func isHexByte(word string) bool { return len(word) == 2 && isHexPairs(word) }

// appendPairs appends a byte for each two hex digits.
func appendPairs(data []byte, digits string) []byte {
	for ; len(digits) >= 2; digits = digits[2:] {
		data = append(data, digitValue(digits[0])<<4|digitValue(digits[1]))
	}
	return data
}

func digitValue(hexDigit byte) byte {
	if isDigit(hexDigit) {
		return hexDigit - '0'
	}
	const lowerCase = 0x20
	return (hexDigit | lowerCase) - 'a' + 10
}
