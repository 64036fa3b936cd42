// Package textfile reads text as people save it: UTF-8 or UTF-16, with or
// without a byte-order mark, and with any line ending.
package textfile

import (
	"bufio"
	"io"
	"slices"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
)

// BOM is a byte-order mark as Open gives it, whatever the file's encoding.
const BOM = "\uFEFF"

// Open returns r as UTF-8, and the encoding that it is in. Bytes that are not
// UTF-16 pass through unchecked, and a BOM stays.
func Open(r io.Reader) (*bufio.Reader, encoding.Encoding) {
	in := bufio.NewReader(r)
	head, _ := in.Peek(2) // a read error comes again with the next read
	var order unicode.Endianness
	switch {
	case len(head) < 2:
		return in, encoding.Nop
	case head[0] == 0xFF && head[1] == 0xFE, head[0] != 0 && head[1] == 0:
		order = unicode.LittleEndian
	case head[0] == 0xFE && head[1] == 0xFF, head[0] == 0 && head[1] != 0:
		order = unicode.BigEndian
	default:
		return in, encoding.Nop
	}
	utf16 := unicode.UTF16(order, unicode.IgnoreBOM)
	return bufio.NewReader(utf16.NewDecoder().Reader(in)), utf16
}

// Lines splits one text into lines that end in LF, CR LF or CR. It remembers how
// far it has searched, since a pipe may give a long line a byte at a time.
type Lines struct{ searched int }

// Split is a bufio.SplitFunc. Each line keeps its ending.
func (l *Lines) Split(data []byte, atEOF bool) (advance int, line []byte, err error) {
	found := slices.IndexFunc(data[l.searched:], func(b byte) bool { return b == '\n' || b == '\r' })
	end := l.searched + found + 1
	switch {
	case found < 0 || end == len(data) && data[end-1] == '\r':
		if !atEOF || len(data) == 0 {
			l.searched = max(len(data)-1, 0)
			return 0, nil, nil
		}
		end = len(data)
	case data[end-1] == '\r' && data[end] == '\n':
		end++
	}
	l.searched = 0
	return end, data[:end], nil
}
