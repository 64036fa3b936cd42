package capture

import (
	"strings"
	"unicode/utf8"
)

// maxShown is the most bytes that a text column is looked for beside, as in xxd.
const maxShown = 256

// Row is a line that starts with what may be an offset.
type Row struct {
	Offset string // its digits
	Colon  bool
	Rest   string // with the space before it
}

// Split takes the offset from a line.
func Split(line string) (Row, bool) {
	line = strings.TrimPrefix(line, "0x")
	n := Digits(line)
	row := Row{Offset: line[:n]}
	row.Rest, row.Colon = strings.CutPrefix(strings.TrimPrefix(line[n:], "h"), ":")
	return row, n >= 4 && (row.Rest == "" || gap(row.Rest) > 0)
}

// Bare reports whether the row is only an offset, as ends some dumps.
func (r Row) Bare() bool { return strings.TrimSpace(r.Rest) == "" }

// Gap is the width of the space after the offset.
func (r Row) Gap() int { return gap(r.Rest) }

// FromOd reports whether the offset is written as od and plain hexdump do.
func (r Row) FromOd() bool { return !r.Colon && (len(r.Offset) == 6 || len(r.Offset) == 7) }

// Digit returns the value of a hex digit, or -1.
func Digit(b byte) int {
	switch {
	case '0' <= b && b <= '9':
		return int(b - '0')
	case 'a' <= b|0x20 && b|0x20 <= 'f':
		return int(b|0x20-'a') + 10
	}
	return -1
}

// Digits counts the hex digits that text starts with.
func Digits(text string) int {
	n := 0
	for n < len(text) && Digit(text[n]) >= 0 {
		n++
	}
	return n
}

// AppendPairs appends a byte for each two hex digits.
func AppendPairs(out []byte, digits string) []byte {
	for i := 0; i+1 < len(digits); i += 2 {
		out = append(out, byte(Digit(digits[i])<<4|Digit(digits[i+1])))
	}
	return out
}

func gap(text string) int {
	n := 0
	for n < len(text) && (text[n] == ' ' || text[n] == '\t') {
		n++
	}
	return n
}

// cell returns the digits that text starts with, if they are whole bytes and a
// word of their own.
func cell(text string, groups bool) string {
	n := Digits(text)
	if n%2 == 1 || n > 2 && !groups || n < len(text) && gap(text[n:]) == 0 && (n != 2 || text[n] != '-') {
		return ""
	}
	return text[:n]
}

// Cells reads hex bytes in order into buffer, and returns them with the text
// column. With groups, several bytes may stand together. The text need not agree
// with the bytes, since people edit the digits, but it must stand apart.
func Cells(buffer []byte, text string, groups bool) (data []byte, shown string, ok bool) {
	data, text = buffer[:0], strings.TrimRight(text, " \t")
	for last := ""; ; text = text[len(last):] {
		space := gap(text)
		apart := space > 1 || space == 1 && text[0] == '\t'
		if text = text[space:]; text == "" {
			return data, "", len(data) > 0
		}
		n := len(data)
		if n > 0 && (apart || n%16 == 0) && Shows(text, data) {
			return data, text, true
		}
		if n%8 == 0 && n%16 != 0 && text[0] == '-' && cell(text[1+gap(text[1:]):], false) != "" {
			text, apart = text[1+gap(text[1:]):], false
		}
		next := cell(text, groups)
		switch {
		case next == "":
			return data, text, n > 0 && (apart || n == 16 || text[0] == '|' || Shows(text, data))
		case n > 1 && groups && len(text) <= n && showsExactly(text, data):
			return data, text, false // text whose spaces were squeezed, or more bytes
		case n > 0 && apart && (n%4 != 0 || space > 3 || len(last) > 2):
			return data, text, len(next) > 2 && len(next) != len(last)
		}
		data, last = AppendPairs(data, next), next
	}
}

// Shows reports whether text is a text column for data. Tools differ in all but
// the letters and digits.
func Shows(text string, data []byte) bool {
	if len(data) > maxShown || len(text) > 4*len(data)+4 {
		return false
	}
	at, onlyHex := 0, true
	for i := range len(text) {
		onlyHex = onlyHex && (text[i] == ' ' || Digit(text[i]) >= 0)
		if !alphanumeric(text[i]) {
			continue
		}
		for at < len(data) && !alphanumeric(data[at]) {
			at++
		}
		if at == len(data) || data[at] != text[i] {
			return false
		}
		at++
	}
	for _, b := range data[at:] {
		if alphanumeric(b) {
			return false
		}
	}
	// What could be more bytes must agree to the letter.
	return !onlyHex || strings.ReplaceAll(text, " ", "") == strings.ReplaceAll(string(data), " ", "")
}

func alphanumeric(b byte) bool { return '0' <= b && b <= '9' || 'a' <= b|0x20 && b|0x20 <= 'z' }

// showsExactly reports whether text is data with dots for what cannot be printed.
func showsExactly(text string, data []byte) bool {
	for len(data) > 0 && data[0] == ' ' {
		data = data[1:]
	}
	for i, b := range data {
		if b < ' ' || b >= utf8.RuneSelf-1 {
			b = '.'
		}
		if i < len(text) && text[i] != b || i >= len(text) && b != ' ' {
			return false
		}
	}
	return len(text) <= len(data)
}
