package capture

import (
	"strings"

	"github.com/vfdemu/vfdemu/internal/format/notation"
)

// IsProse reports whether text is a sentence, and not bytes in any form. Outside
// the code fences of a document, a sentence may also mention bytes.
func IsProse(text string, outsideFence bool) bool {
	if !isLetter(text[0]) && text[0] < 0x80 || Branches(text) {
		return false
	}
	words := strings.Fields(text)
	if len(words) == 0 {
		return true
	}
	first := strings.TrimRight(words[0], ":,.")
	if Digits(first) == len(first) || IsControl(first) || len(words) == 1 && !strings.HasSuffix(words[0], ":") || startsLiteral(text) {
		return false
	}
	if outsideFence {
		return true
	}
	numbers := 0
	for _, word := range words {
		word = strings.Trim(word, ".,:;()")
		if numbers++; Digits(word) < len(word) || !strings.ContainsAny(word, "0123456789") {
			numbers = 0
		}
		if numbers > 1 || numbers == 1 && (word[0] == '0' || Shape(word, "8") < len(word)) || strings.ContainsAny(word, `\<{[#"=&+(,`) ||
			strings.Contains(word, "0x") || strings.HasPrefix(word, "b'") || word[:min(len(word), 1)] == "'" || Shape(word, "8") > 0 && strings.Count(word, "-")+strings.Count(word, ":") > 0 && stampLength(word+" ") == 0 {
			return false
		}
	}
	return true
}

// IsDigit reports whether b is a decimal digit.
func IsDigit(b byte) bool    { return '0' <= b && b <= '9' }
func isLetter(b byte) bool   { return 'a' <= b|0x20 && b|0x20 <= 'z' }
func isWordByte(b byte) bool { return IsDigit(b) || isLetter(b) || b == '_' }

// IsHexByte reports whether word is two hex digits.
func IsHexByte(word string) bool { return len(word) == 2 && Digits(word) == 2 }

// IsWord reports whether text is a word of a sentence, and no bytes.
func IsWord(text string) bool {
	text = strings.TrimRight(text, ":,.")
	return IsName(text) && Digits(text) < len(text) && !IsControl(text)
}

// IsName reports whether text may be the name of a logger or a function.
func IsName(text string) bool {
	return text != "" && isLetter(text[0]) && !strings.ContainsFunc(text, func(r rune) bool { return r > '~' || !isWordByte(byte(r)) && !strings.ContainsRune(".-[]", r) })
}

// IsControl reports whether word names a control, in capitals as the manuals do.
func IsControl(word string) bool {
	_, ok := notation.Control(word)
	return ok && (word == strings.ToUpper(word) || word == "Esc")
}
