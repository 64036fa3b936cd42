package encoding

import (
	"slices"
	"unicode"
	"unicode/utf8"

	"github.com/vfdemu/vfdemu/font"
)

// ByteOrderMark is the character that some programs start their text with.
const ByteOrderMark = '\uFEFF'

// runeRange is the characters from first to last.
type runeRange struct{ first, last rune }

func inRanges(r rune, ranges []runeRange) bool {
	return slices.ContainsFunc(ranges, func(in runeRange) bool { return in.first <= r && r <= in.last })
}

// wantedByTills are the characters that a till might send, beyond those that a page has.
var wantedByTills = []runeRange{
	{0x00A0, 0x00A0},   // the no-break space, which number formats put before €
	{0x0218, 0x021B},   // Romanian
	{0x05D0, 0x05EA},   // Hebrew
	{0x0621, 0x064A},   // Arabic
	{0x0E01, 0x0E3A},   // Thai
	{0x1EA0, 0x1EF9},   // Vietnamese
	{0x202F, 0x202F},   // the narrow no-break space, between thousands
	{0x20A0, 0x20BF},   // currencies
	{0x2600, 0x27BF},   // dingbats
	{0x3041, 0x9FFF},   // Japanese and Chinese
	{0xAC00, 0xD7A3},   // Korean
	{0x1F300, 0x1FAFF}, // emoji
	{ByteOrderMark, ByteOrderMark},
}

// UTF8 returns the place of the first character of text that is probably UTF-8, or -1.
func UTF8(text []byte, charset font.Charset) int {
	// Text in a code page often has a valid sequence by chance, as ﾃｰ is in ﾃｰﾌﾞﾙ, but then beside bytes
	// that UTF-8 cannot explain.
	afterInvalid := false
	for i := 0; i < len(text); {
		r, size := utf8.DecodeRune(text[i:])
		if size > 1 {
			isByChance := afterInvalid || startsInvalid(text[i+size:])
			if !isByChance && isWanted(r) && !isNativeWord(text, i, size, charset) {
				return i
			}
		}
		afterInvalid = r == utf8.RuneError
		i += size
	}
	return -1
}

// startsInvalid reports whether text starts with bytes that are not UTF-8. A character that the end of a row has cut
// short does not count.
func startsInvalid(text []byte) bool {
	r, _ := utf8.DecodeRune(text)
	return r == utf8.RuneError && utf8.FullRune(text)
}

// isWanted reports whether a till might want to show r. A sequence that is valid by chance is of the oddest characters.
func isWanted(r rune) bool {
	_, isInPage := font.Lookup(r)
	return isInPage || inRanges(r, wantedByTills)
}

// isNativeWord reports whether a sequence reads as part of a Cyrillic, Greek or Japanese word in the page that is
// selected. C3 A9 is é in UTF-8, but also ﾃｩ in Katakana.
func isNativeWord(text []byte, i, size int, charset font.Charset) bool {
	sequence := text[i : i+size]
	followsLatin := i > 0 && isASCIILetter(text[i-1])
	// The euro sign is too common to pass as the Russian "тВм".
	if followsLatin || string(sequence) == "€" {
		return false
	}
	for _, code := range sequence {
		r := charset.Rune(code)
		isKanaOrItsSign := '｡' <= r && r <= 'ﾟ'
		// Ukrainian and Greek words have apostrophes.
		if !unicode.In(r, unicode.Cyrillic, unicode.Greek) && !isKanaOrItsSign && r != '’' {
			return false
		}
	}
	return true
}
