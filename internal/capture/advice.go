package capture

import (
	"bytes"
	"cmp"
	"slices"
	"strings"
)

// maxSample is how much of a file Advice looks at.
const maxSample = 4096

// Advice returns what to tell a user who gave a capture as raw bytes, or "" if
// head, the start of the file, is more likely bytes for a display.
func Advice(name string, head []byte) string {
	if isPcap(head) {
		return pcapAdvice(name)
	}
	isCut := len(head) >= maxSample
	text := string(head[:min(len(head), maxSample)])
	if !isUTF16(text) {
		if isCut {
			text = text[:cmp.Or(strings.LastIndexByte(text, '\n')+1, strings.LastIndexAny(text, " ,-:")+1, maxSample)]
		}
		// Nearly every stream for a display ends the search here.
		if hasControls(withoutColours(text)) {
			return ""
		}
	}
	asCapture := readSample(text, false)
	if asCapture.form == nil || !asCapture.isEvident(text) {
		return ""
	}
	asHex := readSample(text, true)
	// The last line of a sample may fail only because it is the last.
	hexIsWhole := asHex.fault == nil || isCut && asHex.number == asCapture.number
	if len(asHex.data) > 0 && bytes.Equal(asHex.data, asCapture.data) && hexIsWhole {
		return name + " looks like a hex dump, but is being read as raw bytes: add --input hex, or name it *.hex"
	}
	return name + " looks like " + asCapture.form.name + ", but is being read as raw bytes: add --input capture"
}

// isUTF16 looks for the NUL that is half of each ASCII character.
func isUTF16(text string) bool { return strings.Count(text, "\x00") > len(text)/3 }

// sample is the start of a file, read as a capture.
type sample struct {
	*input
	data  []byte
	fault error
}

// readSample reads the start of a file, and keeps at most a piece of its bytes.
func readSample(text string, hexOnly bool) sample {
	var s sample
	s.input = newInput("", strings.NewReader(text), hexOnly, func(out []byte) bool {
		s.data = append(s.data, out...)
		return len(s.data) < maxPiece
	})
	s.fault = s.decode()
	return s
}

var (
	// 1b 40 54, and neither 12 50 nor CAFE
	digitAndLetter = newPattern(`(?s)\d.*[a-fA-F]|[a-fA-F].*\d`)
	// Ways to write a byte, or to send one, that no text for a display has.
	byteNotation = newPattern(`\\(x|0|u00)|0x|hr\(|#27|#12|<ESC>|b'|1B[Hh]|[wW]rite\w*\(`)
)

// isEvident reports whether text gave data that no price, date or word would. The
// less the data looks like a stream, the more of it there must be. The sizes are
// judged, not measured: the tests of Advice hold the texts that must get no note.
func (s sample) isEvident(text string) bool {
	size := len(s.data)
	isBracketedList := strings.ContainsAny(text, "[{") && strings.Count(text, ",") >= 2
	switch {
	case s.form.marked:
		return true
	case s.form.name == bareOdForm:
		return len(text) > len(" 1250 1990\r\n")
	case size >= 3 && (bytes.ContainsAny(s.data, commandBytes+"\r") || isBracketedList):
		return true
	case size == 2 && (s.data[0] == 0x1B || s.data[0] == 0x1F):
		return true
	case size >= 2 && s.lastSide != unmarked && (s.form.hex || text[0] != '>'): // "> 12,50" is a menu
		return true
	case size >= 8 && s.form.hex:
		return spellsText(s.data) || digitAndLetter.matches(text) && s.leftOut == 0
	case size >= 6 && !s.form.hex:
		return strings.ContainsAny(text, `,\#&<[`) || len(text) > 3*size
	}
	return byteNotation.matches(text)
}

// spellsText reports whether data is text whose hex is not all decimal digits.
func spellsText(data []byte) bool {
	isNoText := func(b byte) bool { return !isPrintable(b) && b != '\n' }
	hasHexLetter := func(b byte) bool { return b&0xF > 9 }
	return !slices.ContainsFunc(data, isNoText) && slices.ContainsFunc(data, hasHexLetter)
}
