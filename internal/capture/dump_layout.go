package capture

import (
	"slices"
	"strconv"
	"strings"
)

// layout is one way to write bytes in the cells of a row.
type layout struct {
	wordSize  int  // in bytes. The unused end of the last word is zero.
	hasBlanks bool // a space is written as a blank cell
	read      func(buffer []byte, text string) (cells, bool)
}

var (
	pairsLayout   = layout{wordSize: 1, read: readPairs}   // od -tx1
	groupsLayout  = layout{wordSize: 1, read: readGroups}  // xxd, hexdump -C and most others
	swappedLayout = layout{wordSize: 1, read: readSwapped} // xxd -e
	bitsLayout    = layout{wordSize: 1, read: readBits}    // xxd -b
)

// odLayout is a layout of od or hexdump, whose cells are all as wide.
type odLayout struct {
	wordSize int
	base     int // or 0, for characters
	width    int // of a cell, with its space
	digits   int // or 0, for a number with no zeros before it
	signed   bool
}

// hexdumpWidth is that of the cells that only hexdump writes.
const hexdumpWidth = 8

// odLayouts are read with the low byte first, as every PC writes them.
var odLayouts = [...]odLayout{
	{wordSize: 2, base: 16, width: 5, digits: 4},    // hexdump, od -x
	{wordSize: 2, base: 16, width: 8, digits: 4},    // hexdump -x
	{wordSize: 4, base: 16, width: 9, digits: 8},    // od -tx4
	{wordSize: 8, base: 16, width: 17, digits: 16},  // od -tx8
	{wordSize: 1, base: 8, width: 4, digits: 3},     // od -b, hexdump -b
	{wordSize: 2, base: 8, width: 7, digits: 6},     // od
	{wordSize: 2, base: 8, width: 8, digits: 6},     // hexdump -o
	{wordSize: 1, base: 10, width: 4},               // od -tu1
	{wordSize: 1, base: 10, width: 5, signed: true}, // od -td1
	{wordSize: 2, base: 10, width: 6},               // od -d
	{wordSize: 2, base: 10, width: 7, signed: true}, // od -s
	{wordSize: 2, base: 10, width: 8, digits: 5},    // hexdump -d
	{wordSize: 1, width: 4},                         // od -c, hexdump -c
}

func (o odLayout) layout() layout { return layout{o.wordSize, o.base == 0, o.read} }

// read reads a row's cells, and fails if one is not written in this layout.
func (o odLayout) read(buffer []byte, text string) (c cells, ok bool) {
	if o.base != 0 {
		if strings.HasSuffix(text, "<") { // od's z adds  >text<
			text, c.text, _ = strings.Cut(text, "  >")
		}
		text = strings.TrimRight(text, " ")
	}
	c.data = buffer[:0]
	for ; len(text) >= o.width && text[0] == ' '; text = text[o.width:] {
		word, ok := o.value(strings.TrimLeft(text[:o.width], " "))
		if !ok {
			return c, false
		}
		for i := range o.wordSize {
			c.data = append(c.data, byte(word>>(8*i)))
		}
	}
	return c, text == "" && (c.text == "" || shows(c.text, c.data))
}

// value returns the word that one cell stands for.
func (o odLayout) value(cell string) (uint64, bool) {
	hasZerosBefore := len(cell) > 1 && cell[0] == '0'
	switch {
	case o.base == 0:
		return characterCell(cell)
	case o.digits > 0 && len(cell) != o.digits, o.digits == 0 && hasZerosBefore:
		return 0, false
	case o.signed:
		word, err := strconv.ParseInt(cell, o.base, 8*o.wordSize)
		return uint64(word), err == nil
	}
	word, err := strconv.ParseUint(cell, o.base, 8*o.wordSize)
	return word, err == nil
}

// characterCell reads a cell of od -c: a blank, Q, \r or 033.
func characterCell(cell string) (uint64, bool) {
	switch len(cell) {
	case 0:
		return ' ', true
	case 1:
		return uint64(cell[0]), isPrintable(cell[0])
	case 2:
		control, found := controlEscapes[cell[1]]
		return uint64(control), found && cell[0] == '\\'
	}
	code, err := strconv.ParseUint(cell, 8, 8)
	return code, err == nil && !isPrintable(byte(code))
}

func readPairs(buffer []byte, text string) (cells, bool) { return readCells(buffer, text, false) }

// readGroups reads xxd's usual rows, unless their text shows them to be those of
// xxd -e or xxd -b.
func readGroups(buffer []byte, text string) (cells, bool) {
	c, ok := readCells(buffer, text, true)
	// Only xxd -e pads a group on its left.
	if strings.HasPrefix(text, "   ") && len(hexDigits(trimSpace(text))) > 2 {
		return c, false
	}
	if !ok || showsExactly(c.text, c.data) {
		return c, ok
	}
	_, isBits := readBits(nil, text)
	_, isSwapped := readSwapped(nil, text)
	return c, !isBits && !isSwapped
}

// readSwapped reads xxd -e. Its groups have the low byte first, and all end at the
// same distance, which is one more than a power of two.
func readSwapped(buffer []byte, text string) (cells, bool) {
	first := row{rest: text}
	width := first.gap() + len(first.firstCell())
	if !slices.Contains([]int{5, 9, 17, 33}, width) {
		return cells{}, false
	}
	return readUpToText(buffer, text, func(data []byte, space, digits string) ([]byte, bool) {
		data = appendPairs(data, digits)
		slices.Reverse(data[len(data)-len(digits)/2:])
		return data, len(space)+len(digits) == width
	})
}

// readBits reads xxd -b.
func readBits(buffer []byte, text string) (cells, bool) {
	return readUpToText(buffer, text, func(data []byte, _, digits string) ([]byte, bool) {
		for ; len(digits) >= 8; digits = digits[8:] {
			b, err := strconv.ParseUint(digits[:8], 2, 8)
			if err != nil {
				return nil, false
			}
			data = append(data, byte(b))
		}
		return data, digits == ""
	})
}

// groupReader appends the bytes of a group, which stands after space.
type groupReader func(data []byte, space, digits string) ([]byte, bool)

// readUpToText adds groups until the rest of the row is exactly their text.
func readUpToText(buffer []byte, text string, add groupReader) (cells, bool) {
	c := cells{buffer[:0], strings.TrimRight(text, " \t")}
	for ok := true; ok && len(c.data) <= maxShown; {
		space := leading(c.text, isBlank)
		c.text = c.text[len(space):]
		if len(space) != 1 && showsExactly(c.text, c.data) {
			return c, true
		}
		digits := cellAt(c.text, true)
		if digits == "" {
			break
		}
		c.data, ok = add(c.data, space, digits)
		c.text = c.text[len(digits):]
	}
	return cells{}, false
}
