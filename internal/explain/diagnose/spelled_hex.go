package diagnose

// This file finds commands that were typed in hex digits. Seats, rooms and orders are numbered like that too, so a
// short one counts only in some places.

import (
	"bytes"
	"encoding/hex"
	"slices"

	"github.com/vfdemu/vfdemu/internal/explain/detect"
	"github.com/vfdemu/vfdemu/parser"
)

const clearByte = 0x0C

// findHex returns the command in hex that text starts with. isFirst says that only spaces are before it, and
// isInsideWord that a letter or a digit is.
func findHex(text []byte, isFirst, isInsideWord bool) (found spelled, ok bool) {
	if !isInsideWord {
		if found, ok = hexOnItsOwn(text, isFirst); ok {
			return found, true
		}
	}
	return hexJoinedToText(text, isFirst)
}

// hexOnItsOwn finds hex that ends at a space, a separator or the end of the text, as in "1B 40 Tea" or "1b5141".
func hexOnItsOwn(text []byte, isFirst bool) (found spelled, ok bool) {
	data, size, separator := readHex(text)
	command, clears := bytes.CutPrefix(data, []byte{clearByte})
	rest := bytes.TrimLeft(text[size:], " ")
	if len(command) < 2 || isNumbering(data, separator, rest, isFirst) {
		return spelled{}, false
	}
	// Anything may follow a clear, as in "0C 54 65 61".
	if !startsLongCommand(command) && (!isFirst || !clears) {
		return spelled{}, false
	}
	found = spelled{size: size}
	if len(rest) == 0 { // or else the 20 of "1B 40 20 eggs" might be text
		found.bytes = data
	}
	return found, true
}

// readHex decodes the pairs of hex digits that text starts with, which have one kind of separator or none, and any
// spaces. It stops at the last gap, so that it leaves out the "Be" of "1B 40 Beer". size is how much text it took.
func readHex(text []byte) (data []byte, size int, separator string) {
	var decoded []byte
	for rest := text; len(rest) >= 2; {
		var err error
		if decoded, err = hex.AppendDecode(decoded, rest[:2]); err != nil {
			break
		}
		after := rest[2:]
		rest = bytes.TrimLeft(after, " ,:-")
		gap := string(bytes.TrimSpace(after[:len(after)-len(rest)]))
		if len(decoded) == 1 {
			separator = gap
		}
		endsWord := len(after) == 0 || after[0] == ' '
		if endsWord || gap != "" && gap == separator {
			data, size = decoded, len(text)-len(after)
		}
		if gap != separator {
			break
		}
	}
	return data, size, separator
}

// isNumbering reports whether hex is more likely a number on the till's own text. rest is the text after it.
func isNumbering(data []byte, separator string, rest []byte, isFirst bool) bool {
	switch {
	case len(data) == 2 && isFirst:
		// 1B-12, or 1B 12 guests
		return data[1] < ' ' && (separator == "-" || detect.StartsWord(rest))
	case len(data) == 2:
		return true // Seat 1B 40
	case len(data) == 3:
		return !isFirst && data[2] >= 0x80 // Order 1B40A7
	}
	return false
}

// startsLongCommand reports whether data starts a command of some set, other than one of a single byte.
func startsLongCommand(data []byte) bool {
	return slices.ContainsFunc(parser.Sets(), func(set parser.Set) bool {
		c, partial := set.Match(data)
		return partial || c != nil && len(c.Code) > 1
	})
}

// hexJoinedToText finds whole commands with nothing between them and the text, as in "1F240102Total". Only the
// commands can tell where the hex ends, since "1B40Bacon" has more digits than it means.
func hexJoinedToText(text []byte, isFirst bool) (found spelled, ok bool) {
	digits, _ := hex.AppendDecode(nil, text) // as far as they go
	size, longest := 0, 0
	for n := soundCommandSize(digits); n > 0; n = soundCommandSize(digits[size:]) {
		size += n
		longest = max(longest, n)
	}
	// Chance makes a command of four bytes too seldom to matter. A shorter one must come first, and before a word.
	const leastAnywhere = 4
	rest := text[2*size:]
	leadsWord := isFirst && size > 0 && startsCapitalisedWord(rest)
	if longest < leastAnywhere && !leadsWord {
		return spelled{}, false
	}
	return spelled{size: 2 * size, bytes: digits[:size]}, true
}

// startsCapitalisedWord reports whether text starts as "Tea" and "TOTAL" do. The "offee" of "0Coffee" does not.
func startsCapitalisedWord(text []byte) bool { return detect.StartsWord(text) && text[0] <= 'Z' }

// soundCommandSize returns the size of the command that data starts with in some set, or 0. That is a clear, a whole
// command with a code of several bytes, or the head of a string.
func soundCommandSize(data []byte) int {
	if bytes.HasPrefix(data, []byte{clearByte}) {
		return 1
	}
	for _, set := range parser.Sets() {
		c, _ := set.Match(data)
		if c == nil || len(c.Code) == 1 {
			continue
		}
		if c.Body == parser.StringBody {
			return len(c.Code)
		}
		if size, e := parser.New(set).Next(data); e != nil && e.Fault == parser.NoFault {
			return size
		}
	}
	return 0
}
