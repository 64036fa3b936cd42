package capture

import (
	"strconv"
	"strings"
)

// maxShown is the most bytes that a text column is looked for beside, as in xxd.
const maxShown = 256

const shortestOffset = 4 // digits

// row is a line that starts with what may be an offset, as in "00000010: 1b40  .@".
type row struct {
	offset   string // its digits
	hasColon bool
	rest     string // with the space before it
}

// splitRow takes the offset from a line. It may be written 0x0010 or 0010h.
func splitRow(line string) (r row, ok bool) {
	line = strings.TrimPrefix(line, "0x")
	r.offset = hexDigits(line)
	r.rest, r.hasColon = strings.CutPrefix(strings.TrimPrefix(line[len(r.offset):], "h"), ":")
	return r, len(r.offset) >= shortestOffset && (r.rest == "" || r.gap() > 0)
}

// withPlainSpaces undoes the no-break spaces with which a web page keeps the columns
// of a row. In any other line they may be part of a string.
func withPlainSpaces(line string) string {
	plain := strings.ReplaceAll(line, "\u00A0", " ")
	if plain == line {
		return line
	}
	if r, ok := splitRow(trimSpace(plain)); ok && r.firstCell() != "" {
		return plain
	}
	return line
}

// isBare reports whether the row is only an offset, as ends some dumps.
func (r row) isBare() bool { return strings.TrimSpace(r.rest) == "" }

// gap is the width of the space after the offset.
func (r row) gap() int { return len(leading(r.rest, isBlank)) }

// firstCell returns the hex digits that follow the offset.
func (r row) firstCell() string { return hexDigits(r.rest[r.gap():]) }

// isFromOd reports whether the offset is written as od and plain hexdump do.
func (r row) isFromOd() bool { return !r.hasColon && (len(r.offset) == 6 || len(r.offset) == 7) }

func (r row) hexOffset() int64 {
	offset, _ := strconv.ParseInt(r.offset, 16, 64)
	return offset
}

// cells are the bytes of a row, and the text column beside them.
type cells struct {
	data []byte
	text string
}

// cellAt returns the digits that text starts with, if they are whole bytes and a
// word of their own. With groups, several bytes may stand together.
func cellAt(text string, groups bool) string {
	digits := hexDigits(text)
	after := text[len(digits):]
	isByte := len(digits) == 2
	isWord := after == "" || isBlank(after[0]) || isByte && after[0] == '-'
	if isWord && (isByte || groups && len(digits)%2 == 0) {
		return digits
	}
	return ""
}

// readCells reads hex bytes in order, into buffer. The text column need not agree
// with the bytes, since people edit the digits, but then it must stand apart.
func readCells(buffer []byte, text string, groups bool) (c cells, ok bool) {
	c.data = buffer[:0]
	c.text = strings.TrimRight(text, " \t")
	last := ""
	for {
		space := leading(c.text, isBlank)
		c.text = c.text[len(space):]
		count := len(c.data)
		standsApart := count > 0 && (len(space) > 1 || space == "\t")
		if c.text == "" {
			return c, count > 0
		}
		if (standsApart || count > 0 && count%16 == 0) && shows(c.text, c.data) {
			return c, true
		}
		if count%16 == 8 && c.takeMiddleDash() {
			standsApart = false
		}
		next := cellAt(c.text, groups)
		// Dumps leave up to three spaces after every fourth single byte, and no others.
		isUsualGap := count%4 == 0 && len(space) <= 3 && len(last) == 2
		switch {
		case next == "" && count == 0:
			return c, false
		case next == "":
			return c, standsApart || count == 16 || c.text[0] == '|' || shows(c.text, c.data)
		case groups && showsExactly(c.text, c.data):
			return c, false // "6162 6364 abcd" ends in text whose spaces were squeezed, or in more bytes
		case standsApart && !isUsualGap:
			return c, len(next) > 2 && len(next) != len(last) // edited text, unless it is like a cell
		}
		c.data = appendPairs(c.data, next)
		c.text = c.text[len(next):]
		last = next
	}
}

// takeMiddleDash passes over the dash of "06 07-08 09", as DOS's debug writes it.
func (c *cells) takeMiddleDash() bool {
	rest, found := strings.CutPrefix(c.text, "-")
	if !found || cellAt(trimSpace(rest), false) == "" {
		return false
	}
	c.text = trimSpace(rest)
	return true
}

// shows reports whether text is a text column for data. Tools differ in all but
// the letters and digits.
func shows(text string, data []byte) bool {
	const mostPerByte = 4 // as in \033, or a character in UTF-8
	if len(data) > maxShown || len(text) > mostPerByte*(len(data)+1) {
		return false
	}
	left := data
	mayBeHex := true
	for _, b := range []byte(text) {
		mayBeHex = mayBeHex && (b == ' ' || isHexDigit(b))
		if !isAlphanumeric(b) {
			continue
		}
		left = fromAlphanumeric(left)
		if len(left) == 0 || left[0] != b {
			return false
		}
		left = left[1:]
	}
	if len(fromAlphanumeric(left)) > 0 {
		return false
	}
	// What could be more bytes must agree to the letter.
	return !mayBeHex || strings.ReplaceAll(text, " ", "") == strings.ReplaceAll(string(data), " ", "")
}

// fromAlphanumeric drops the bytes before the first letter or digit.
func fromAlphanumeric(data []byte) []byte {
	for len(data) > 0 && !isAlphanumeric(data[0]) {
		data = data[1:]
	}
	return data
}

// showsExactly reports whether text is data with dots for what cannot be printed,
// but for the spaces at its ends.
func showsExactly(text string, data []byte) bool {
	for len(data) > 0 && data[0] == ' ' {
		data = data[1:]
	}
	if len(text) > len(data) {
		return false
	}
	for i, b := range data {
		shown := byte(' ')
		if i < len(text) {
			shown = text[i]
		}
		if !isPrintable(b) {
			b = '.'
		}
		if shown != b {
			return false
		}
	}
	return true
}
