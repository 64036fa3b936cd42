package capture

import (
	"slices"
	"strconv"
	"strings"
)

// layout is one way to write bytes in the cells of a row.
type layout struct {
	size   int  // of a word, whose unused end is zero
	blanks bool // a space is written as a blank cell
	read   func(buffer []byte, cells string) (data []byte, shown string, ok bool)
}

var (
	pairs   = layout{size: 1, read: func(buffer []byte, cells string) ([]byte, string, bool) { return Cells(buffer, cells, false) }}
	groups  = layout{size: 1, read: readGroups}
	swapped = layout{size: 1, read: readSwapped}
	binary  = layout{size: 1, read: readBinary}
)

// column is a layout of od or hexdump, whose cells are all as wide.
type column struct {
	size, base, width int
	digits            int // or 0, for a number with no zeros before it
	signed            bool
}

// columns are read with the low byte first, as every PC writes them.
var columns = [...]column{
	{size: 2, base: 16, width: 5, digits: 4},    // hexdump, od -x
	{size: 2, base: 16, width: 8, digits: 4},    // hexdump -x
	{size: 4, base: 16, width: 9, digits: 8},    // od -tx4
	{size: 8, base: 16, width: 17, digits: 16},  // od -tx8
	{size: 1, base: 8, width: 4, digits: 3},     // od -b, hexdump -b
	{size: 2, base: 8, width: 7, digits: 6},     // od
	{size: 2, base: 8, width: 8, digits: 6},     // hexdump -o
	{size: 1, base: 10, width: 4},               // od -tu1
	{size: 1, base: 10, width: 5, signed: true}, // od -td1
	{size: 2, base: 10, width: 6},               // od -d
	{size: 2, base: 10, width: 7, signed: true}, // od -s
	{size: 2, base: 10, width: 8, digits: 5},    // hexdump -d
	{size: 1, width: 4},                         // od -c, hexdump -c
}

func (c column) layout() layout { return layout{c.size, c.base == 0, c.read} }

func (c column) read(buffer []byte, cells string) (data []byte, shown string, ok bool) {
	if before, text, found := strings.Cut(cells, "  >"); found && strings.HasSuffix(cells, "<") && c.base != 0 {
		cells, shown = before, text
	}
	if c.base != 0 {
		cells = strings.TrimRight(cells, " ")
	}
	for data = buffer[:0]; len(cells) >= c.width && cells[0] == ' '; cells = cells[c.width:] {
		value, ok := c.value(strings.TrimLeft(cells[:c.width], " "))
		if !ok {
			return nil, "", false
		}
		for i := range c.size {
			data = append(data, byte(value>>(8*i)))
		}
	}
	return data, shown, cells == "" && len(data) > 0 && (shown == "" || Shows(shown, data))
}

func (c column) value(cell string) (uint64, bool) {
	switch {
	case c.base == 0:
		return characterCell(cell)
	case c.digits > 0 && len(cell) != c.digits, c.digits == 0 && len(cell) > 1 && cell[0] == '0':
		return 0, false
	case c.signed:
		value, err := strconv.ParseInt(cell, c.base, 8*c.size)
		return uint64(value), err == nil
	}
	value, err := strconv.ParseUint(cell, c.base, 8*c.size)
	return value, err == nil
}

func characterCell(cell string) (uint64, bool) {
	switch len(cell) {
	case 0:
		return ' ', true
	case 1:
		return uint64(cell[0]), cell[0] > ' ' && cell[0] <= '~'
	case 2:
		i := strings.IndexByte("0abtnvfr", cell[1])
		return uint64("\x00\a\b\t\n\v\f\r"[max(i, 0)]), cell[0] == '\\' && i >= 0
	}
	value, err := strconv.ParseUint(cell, 8, 8)
	return value, err == nil && (value < ' ' || value > '~')
}

// readGroups reads xxd's usual rows, unless their text shows them to be others.
func readGroups(buffer []byte, cells string) ([]byte, string, bool) {
	data, shown, ok := Cells(buffer, cells, true)
	if space := gap(cells); space > 2 && Digits(cells[space:]) > 2 && strings.HasPrefix(cells, "   ") {
		return nil, "", false // only xxd -e pads a group on its left
	}
	if ok && !showsExactly(shown, data) {
		other, _, isSwapped := readSwapped(nil, cells)
		_, _, isBinary := readBinary(nil, cells)
		ok = !isBinary && (!isSwapped || slices.Equal(other, data))
	}
	return data, shown, ok
}

// readSwapped reads xxd -e, whose groups all end at the same distance.
func readSwapped(buffer []byte, cells string) ([]byte, string, bool) {
	width := gap(cells) + Digits(cells[gap(cells):])
	return readShown(buffer, cells, func(data []byte, space int, digits string) ([]byte, bool) {
		data = AppendPairs(data, digits)
		slices.Reverse(data[len(data)-len(digits)/2:])
		return data, space+len(digits) == width && width > 3 && (width-1)&(width-2) == 0
	})
}

// readBinary reads xxd -b.
func readBinary(buffer []byte, cells string) ([]byte, string, bool) {
	return readShown(buffer, cells, func(data []byte, _ int, digits string) ([]byte, bool) {
		for ; len(digits) >= 8; digits = digits[8:] {
			value, err := strconv.ParseUint(digits[:8], 2, 8)
			if err != nil {
				return nil, false
			}
			data = append(data, byte(value))
		}
		return data, digits == ""
	})
}

// readShown adds groups until the rest of the row is their text.
func readShown(buffer []byte, cells string, add func(data []byte, space int, digits string) ([]byte, bool)) ([]byte, string, bool) {
	data, cells := buffer[:0], strings.TrimRight(cells, " \t")
	for ok := true; ok && len(data) <= maxShown; {
		space := gap(cells)
		if cells = cells[space:]; len(data) > 0 && space != 1 && showsExactly(cells, data) {
			return data, cells, true
		}
		digits := cell(cells, true)
		if digits == "" {
			break
		}
		data, ok = add(data, space, digits)
		cells = cells[len(digits):]
	}
	return nil, "", false
}
