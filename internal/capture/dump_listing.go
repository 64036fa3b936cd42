package capture

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

const (
	// maxRepeat bounds what one * line stands for.
	maxRepeat = 1 << 30
	// maxHeldRows is how many rows may pass before it must be clear how to read them.
	maxHeldRows = 1024
	usualRow    = 16 // bytes
)

// listing reads one dump. A row seldom says how its cells and its offset are
// written, so every way is tried at once, and bytes are given when all the ways
// that still fit agree on them.
type listing struct {
	in        *input
	first     row
	readings  []*reading
	afterStar bool // a * line stands for more rows like the last
	isClosed  bool // the last row was the bare offset that ends a dump
}

// reading is one way to read a listing.
type reading struct {
	layout
	radix  int  // of the offsets
	isRare bool // it yields to any other that fits

	begun    bool
	end      int64  // the offset that the next row should have
	last     []byte // the bytes of the previous row
	spare    []byte // room for those of this one
	widest   int
	lastText string // the text columns of the last two rows with bytes
	prevText string
	held     []repeated
}

// repeated is a row's bytes, and how often they come.
type repeated struct {
	data  []byte
	times int64
}

func (a repeated) equal(b repeated) bool { return a.times == b.times && bytes.Equal(a.data, b.data) }

// newListing returns a listing of rows like first, which must still be added.
func newListing(in *input, first row) *listing {
	l := &listing{in: in, first: first}
	if first.isFromOd() {
		l.tryOdLayouts()
		return l
	}
	l.tryXxdLayout(groupsLayout, false)
	if first.hasColon {
		// Groups of four and eight bytes are as often xxd -e's as not.
		digits := len(first.firstCell())
		l.tryXxdLayout(swappedLayout, digits != 8 && digits != 16)
		l.tryXxdLayout(bitsLayout, false)
	}
	return l
}

// tryXxdLayout adds a layout with offsets in hex, and in decimal as by xxd -d.
func (l *listing) tryXxdLayout(cells layout, isRare bool) {
	l.readings = append(l.readings,
		&reading{layout: cells, radix: 16, isRare: isRare},
		&reading{layout: cells, radix: 10, isRare: true})
}

// tryOdLayouts adds each layout of od and hexdump, with each radix that its offsets
// may have.
func (l *listing) tryOdLayouts() {
	radixes := []int{16, 8, 10}
	if len(l.first.offset) == 6 { // od -Ax
		radixes = []int{16}
	}
	for _, radix := range radixes {
		l.readings = append(l.readings, &reading{layout: pairsLayout, radix: radix})
		for _, o := range odLayouts {
			if radix == 16 || o.width != hexdumpWidth { // hexdump counts in hex
				l.readings = append(l.readings, &reading{layout: o.layout(), radix: radix})
			}
		}
	}
}

// fitsFirst reports whether the first row can be read in any way.
func (l *listing) fitsFirst() bool {
	return slices.ContainsFunc(l.readings, func(r *reading) bool {
		_, ok := r.read(nil, l.first.rest)
		return ok
	})
}

// add takes a row, and drops the readings that it does not fit.
func (l *listing) add(next row) error {
	var fault error
	l.readings = slices.DeleteFunc(l.readings, func(r *reading) bool {
		err := r.add(next, l.afterStar)
		// A reading that fits the cells, but not the offset, knows best what is wrong.
		if fault == nil || errors.Is(fault, errNoRow) {
			fault = cmp.Or(err, fault)
		}
		return err != nil
	})
	if len(l.readings) == 0 {
		return fault
	}
	l.afterStar = false
	l.isClosed = next.isBare()
	if len(l.readings[0].held) > maxHeldRows {
		return l.settle()
	}
	l.giveIfAgreed()
	return nil
}

// mayGoOn reports whether the last row was as long as any, so that more could follow.
func (l *listing) mayGoOn() bool {
	r := l.readings[0]
	return len(r.last) >= max(r.widest, usualRow)
}

// lacksLastText reports whether the last row lacks the text that the one before
// had. The text of spaces, NULs and bytes above 7E may be blank.
func (l *listing) lacksLastText() bool {
	r := l.readings[0]
	isVisible := func(b byte) bool { return b != 0 && b != ' ' && b <= '~' }
	return r.prevText != "" && r.lastText == "" && slices.ContainsFunc(r.last, isVisible)
}

// end gives the bytes that are still held.
func (l *listing) end() error {
	switch {
	case l.afterStar:
		return errors.New("the dump ends on a * line, so its length is unknown: save it whole, or with hexdump -v")
	case !l.isClosed && l.readings[0].mayBePadded():
		return errors.New("the dump is cut short, since it lacks the last line with its length: save it whole")
	}
	return l.settle()
}

// settle gives the bytes that are held now, or refuses.
func (l *listing) settle() error {
	isRare := func(r *reading) bool { return r.isRare }
	if usual := slices.DeleteFunc(slices.Clone(l.readings), isRare); len(usual) > 0 {
		l.readings = usual
	}
	if !l.giveIfAgreed() {
		return errors.New("this dump can be read in two ways, since it does not show the base of its numbers " +
			"or the order of its bytes: save it with plain xxd or hexdump -C")
	}
	return nil
}

// giveIfAgreed gives the bytes that are held, if all readings hold the same.
func (l *listing) giveIfAgreed() bool {
	held := l.readings[0].held
	for _, other := range l.readings[1:] {
		if !slices.EqualFunc(held, other.held, repeated.equal) {
			return false
		}
	}
	for _, rows := range held {
		for i := int64(0); i < rows.times && l.in.err == nil; i++ {
			l.in.emit(rows.data...)
		}
	}
	for _, r := range l.readings {
		r.held = r.held[:0]
	}
	return true
}

var errNoRow = errors.New("this line is not a row like the first: remove it, or save the dump again")

// add reads a row in this one way, and fails if it does not fit or follow on.
func (r *reading) add(next row, afterStar bool) error {
	offset, err := strconv.ParseInt(next.offset, r.radix, 62)
	if err != nil {
		return fmt.Errorf("offset %.20s is too large, or not written like the first: save the dump again", next.offset)
	}
	c, ok := cells{data: r.spare[:0]}, true
	isRowOfSpaces := r.hasBlanks && len(next.rest) >= len("   Q")
	if !next.isBare() || isRowOfSpaces {
		c, ok = r.read(r.spare, next.rest)
	}
	// Only hexdump fills a short row of words with spaces, and it counts in hex.
	isFilled := r.wordSize > 1 && strings.HasSuffix(next.rest, "  ")
	if !ok || isFilled && r.radix != 16 {
		return errNoRow
	}
	if r.begun {
		if err := r.reach(offset, afterStar, next.isBare()); err != nil {
			return err
		}
	}
	if !r.mayBePadded() {
		r.hold(c.data, 1)
	}
	r.begun = true
	r.end = offset + int64(len(c.data))
	r.widest = max(r.widest, len(c.data))
	r.prevText, r.lastText = r.lastText, c.text
	r.spare, r.last = r.last, c.data
	return nil
}

// mayBePadded reports whether the end of a row may be filling, which only the next
// offset can tell: the rest of a word, or the blank cells of hexdump -c.
func (r *reading) mayBePadded() bool { return r.wordSize > 1 || r.hasBlanks }

// mostPadding is how many bytes at the end of the last row may be filling.
func (r *reading) mostPadding() int64 {
	if r.hasBlanks {
		return int64(len(r.last) - len(bytes.TrimRight(r.last, " ")))
	}
	return int64(min(len(r.last)-len(bytes.TrimRight(r.last, "\x00")), r.wordSize-1))
}

// reach accounts for the bytes between the last row and the next, which is at offset.
func (r *reading) reach(offset int64, afterStar, isClosing bool) error {
	missing := offset - r.end
	width := int64(len(r.last))
	if r.mayBePadded() {
		if isClosing && missing < 0 && -missing <= r.mostPadding() {
			r.last = r.last[:width+missing]
			missing = 0
		}
		r.hold(r.last, 1)
	}
	repeats := afterStar && missing > 0 && width > 0
	switch {
	case repeats && missing > maxRepeat:
		return errors.New("a * line stands for more than 1 GiB: give the raw file instead")
	case repeats && missing%width == 0:
		r.hold(r.last, missing/width)
	case repeats && isClosing && r.radix == 16:
		// hexdump hides a short last row too, if it starts as the others did.
		r.hold(r.last, missing/width)
		r.hold(r.last[:missing%width], 1)
	case missing != 0:
		return fmt.Errorf("this row is at offset %s, but the rows before it end at %s: "+
			"one is missing or cut, so save the dump again",
			strconv.FormatInt(offset, r.radix), strconv.FormatInt(r.end, r.radix))
	}
	return nil
}

// hold keeps bytes until the other readings agree.
func (r *reading) hold(data []byte, times int64) {
	if len(data) > 0 {
		r.held = append(r.held, repeated{bytes.Clone(data), times})
	}
}
