package capture

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/vfdemu/vfdemu/internal/format/notation"
)

// isSentence reports whether text is words for people, and not bytes in any form.
// Outside the code fences of a document, a sentence may also mention bytes.
func isSentence(text string, outsideFence bool) bool {
	first, _ := utf8.DecodeRuneInString(text)
	if first < utf8.RuneSelf && !unicode.IsLetter(first) {
		return false
	}
	words := strings.Fields(text)
	firstWord := strings.TrimRight(words[0], ":,.")
	startsAsBytes := hexDigits(firstWord) == firstWord || isControlName(firstWord) || startsSource(text)
	isLoneWord := len(words) == 1 && !strings.HasSuffix(words[0], ":")
	if startsAsBytes || isLoneWord {
		return false
	}
	return outsideFence || !mentionsBytes(words)
}

var (
	// 0x1B    \x1b    b'@'    <ESC>    Chr(27)    27,64
	wordOfCode = newPattern(`[\\<{\[#"=&+(,]|0x|^b?'`)
	// 27    1B
	numberWord = newPattern(`^[[:xdigit:]]*\d[[:xdigit:]]*$`)
	// 1B-40    1B:40
	joinedNumbers = newPattern(`^\d.*[-:]`)
)

// mentionsBytes looks for words that may be bytes. One decimal number, as in "row 2
// stays dark", is none. Two in a row, or 0C, or 1B, may be.
func mentionsBytes(words []string) bool {
	afterNumber := false
	for _, word := range words {
		word = strings.Trim(word, ".,:;()")
		isNumber := numberWord.matches(word)
		switch {
		case wordOfCode.matches(word):
			return true
		case isNumber && (afterNumber || word[0] == '0' || !isDecimal(word)):
			return true
		case joinedNumbers.matches(word) && stampAt(word+" ") == "":
			return true
		}
		afterNumber = isNumber
	}
	return false
}

// isPlainWord reports whether text is a word of a sentence, and no bytes.
func isPlainWord(text string) bool {
	text = strings.TrimRight(text, ":,.")
	return loggerName.matches(text) && hexDigits(text) != text && !isControlName(text)
}

// isControlName reports whether word names a control, in capitals as the manuals do.
func isControlName(word string) bool {
	_, found := notation.Control(word)
	return found && (word == strings.ToUpper(word) || word == "Esc")
}
