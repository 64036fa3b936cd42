package encoding

import (
	"encoding/binary"
	"slices"
)

// In UTF-16, every second byte names the block of 256 characters that the other byte chooses from.
const (
	latinBlock       = 0x00
	moreLatinBlock   = 0x01
	greekBlock       = 0x03
	cyrillicBlock    = 0x04
	punctuationBlock = 0x20 // it has € too
)

// A stretch is UTF-16 once it has this many telling block bytes, and this many letters. Commands with small arguments,
// such as US $ 03 00, look the same for a few bytes.
const (
	leastBlocks  = 3
	leastLetters = 2
)

// longestBreak is how many bytes may part two stretches of one UTF-16 text, as a command or an odd character does.
const longestBreak = 8

// UTF16 looks for UTF-16 of either byte order, such as "T" 00 "e" 00 "a" 00: a stretch in which every second byte names
// a block. The zero UTF16 has seen nothing.
type UTF16 struct {
	// Start and End are the offsets of the latest stretch.
	Start, End int64

	open       bool
	wantsBlock bool // the next byte of the stretch must name a block
	previous   byte
	blocks     int // telling block bytes that the display had no use for
	letters    int
	found      bool
}

// Open reports whether a stretch may be going on, so that Feed needs every byte.
func (u *UTF16) Open() bool { return u.open }

// Covers reports whether a byte is in the latest stretch, and that is UTF-16.
func (u *UTF16) Covers(offset int64) bool { return u.found && u.Start <= offset && offset <= u.End }

// Feed takes the bytes at an offset, and reports whether they show a stretch to be UTF-16. With stray set, the display
// had no use for their control bytes; only such a byte opens a stretch.
func (u *UTF16) Feed(data []byte, offset int64, stray bool) (found bool) {
	for i, b := range data {
		at := offset + int64(i)
		switch {
		case u.continuesWith(b, at):
			u.count(b, stray)
		case stray && isTellingBlock(b):
			u.begin(b, at)
		default:
			u.open = false
			continue
		}
		u.wantsBlock = !u.wantsBlock
		u.previous = b
		u.End = at + 1
		if !u.found && u.blocks >= leastBlocks && u.letters >= leastLetters {
			u.found = true
			found = true
		}
	}
	return found
}

// isTellingBlock reports whether b names a block, and is seldom anything else. 01 and 20 are far too common.
func isTellingBlock(b byte) bool { return b == latinBlock || b == greekBlock || b == cyrillicBlock }

// continuesWith reports whether the byte at an offset is what the open stretch needs next.
func (u *UTF16) continuesWith(b byte, at int64) bool {
	switch {
	case !u.open || at != u.End:
		return false
	case u.wantsBlock:
		return isTellingBlock(b) || b == moreLatinBlock || b == punctuationBlock
	}
	return b != 0
}

// count notes the evidence in a byte that continues the stretch.
func (u *UTF16) count(b byte, stray bool) {
	const firstCyrillicCapital = 0x10 // А is 0410
	isLetter := b >= ' ' || u.previous == cyrillicBlock && b >= firstCyrillicCapital
	switch {
	case u.wantsBlock && stray && isTellingBlock(b):
		u.blocks++
	case !u.wantsBlock && isLetter:
		u.letters++
	}
}

// begin opens a stretch at a block byte, or takes up the one that was found just before.
func (u *UTF16) begin(block byte, at int64) {
	if !u.found || at > u.End+longestBreak {
		*u = UTF16{Start: max(at-1, 0)}
	}
	u.open = true
	u.wantsBlock = true
	// A first 03 or 04 may be another set's command, so it is not counted.
	if block == latinBlock {
		u.blocks++
	}
}

// pageCharacters are the characters in the blocks that the pages draw on.
var pageCharacters = []runeRange{
	{0x0000, 0x017F}, // Latin
	{0x0386, 0x045F}, // Greek and Cyrillic
	{'Ґ', 'ґ'},
	{'€', '€'},
	{ByteOrderMark, ByteOrderMark},
}

// Narrow returns the longest stretch of UTF-16, of either byte order, that holds data[i], and its text without a
// byte-order mark.
func Narrow(data []byte, i int) (from, to int, text string) {
	for _, order := range [...]binary.ByteOrder{binary.LittleEndian, binary.BigEndian} {
		// data[i] is the second byte of a character, or the first.
		for _, character := range [...]int{i - 1, i} {
			if start, end := stretchAround(data, character, order); end-start > to-from {
				from, to = start, end
				text = decodeWide(data[start:end], order)
			}
		}
	}
	return from, to, text
}

// stretchAround returns the bounds of the plausible characters around the one that starts at data[i].
func stretchAround(data []byte, i int, order binary.ByteOrder) (start, end int) {
	isPlausible := func(at int) bool {
		return at >= 0 && at+2 <= len(data) && inRanges(rune(order.Uint16(data[at:])), pageCharacters)
	}
	if !isPlausible(i) {
		return 0, 0
	}
	start, end = i, i
	for isPlausible(start - 2) {
		start -= 2
	}
	for isPlausible(end) {
		end += 2
	}
	return start, end
}

func decodeWide(data []byte, order binary.ByteOrder) string {
	var text []rune
	for unit := range slices.Chunk(data, 2) {
		if r := rune(order.Uint16(unit)); r != ByteOrderMark {
			text = append(text, r)
		}
	}
	return string(text)
}
