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
)

// Listing reads one dump. A row seldom says how its cells and its offset are
// written, so every way is tried at once, and bytes are given when all the ways
// that still fit agree on them.
type Listing struct {
	emit     func(data []byte, times int64)
	readings []*reading
	starred  bool
	closed   bool
}

// reading is one way to read a Listing.
type reading struct {
	layout
	radix int  // of the offsets
	rare  bool // it yields to any other that fits

	begun       bool
	next        int64  // the offset that the next row should have
	last, spare []byte // the previous row, and room for this one
	widest      int
	shown, lost string // the last text column, and the one before a row with none
	held        []run
}

type run struct {
	data  []byte
	times int64
}

// NewListing returns a Listing of rows like first, which must still be added.
func NewListing(first Row, emit func(data []byte, times int64)) *Listing {
	l := &Listing{emit: emit}
	add := func(cells layout, rare bool, radixes ...int) {
		for _, radix := range radixes {
			l.readings = append(l.readings, &reading{layout: cells, radix: radix, rare: rare || radix == 10 && !first.FromOd()})
		}
	}
	if !first.FromOd() {
		add(groups, false, 16, 10)
		if first.Colon {
			// Groups of four and eight bytes are as often xxd -e's as not.
			width := Digits(first.Rest[first.Gap():])
			add(swapped, width != 8 && width != 16, 16, 10)
			add(binary, false, 16, 10)
		}
		return l
	}
	radixes := []int{16, 8, 10}
	if len(first.Offset) == 6 {
		radixes = radixes[:1]
	}
	add(pairs, false, radixes...)
	for _, c := range columns {
		if c.width == 8 {
			add(c.layout(), false, 16)
		} else {
			add(c.layout(), false, radixes...)
		}
	}
	return l
}

// Fits reports whether row can start a Listing.
func Fits(row Row) bool {
	return slices.ContainsFunc(NewListing(row, nil).readings, func(r *reading) bool {
		_, _, ok := r.read(nil, row.Rest)
		return ok
	})
}

// Star takes a * line, which stands for more rows like the last.
func (l *Listing) Star() { l.starred = true }

// Add takes a row.
func (l *Listing) Add(row Row) error {
	var fault error
	l.readings = slices.DeleteFunc(l.readings, func(r *reading) bool {
		err := r.add(row, l.starred)
		fault = cmp.Or(fault, err)
		return err != nil
	})
	if l.starred, l.closed = false, row.Bare(); len(l.readings) == 0 {
		return fault
	}
	return l.give(len(l.readings[0].held) > maxHeldRows)
}

// Closed reports whether the last row was the bare offset that ends a dump.
func (l *Listing) Closed() bool { return l.closed }

// Full reports whether the last row was as long as any, so that more could follow.
func (l *Listing) Full() bool {
	r := l.readings[0]
	return !l.closed && len(r.last) >= max(r.widest, 16)
}

// TextLost reports whether the last row lacks the text that the one before had.
func (l *Listing) TextLost() bool {
	r := l.readings[0]
	return !l.closed && r.lost != "" && r.shown == "" && bytes.ContainsFunc(r.last, func(r rune) bool { return r > ' ' && r <= '~' || r < ' ' && r != 0 })
}

// End gives the bytes that are still held.
func (l *Listing) End() error {
	switch {
	case l.starred:
		return errors.New("the dump ends on a * line, so its length is unknown: save it whole, or with hexdump -v")
	case !l.closed && l.readings[0].size > 1:
		return errors.New("the dump is cut short, since it lacks the last line with its length: save it whole")
	}
	return l.give(true)
}

func (l *Listing) give(now bool) error {
	if now && slices.ContainsFunc(l.readings, func(r *reading) bool { return !r.rare }) {
		l.readings = slices.DeleteFunc(l.readings, func(r *reading) bool { return r.rare })
	}
	first := l.readings[0]
	for _, other := range l.readings[1:] {
		if slices.EqualFunc(first.held, other.held, func(a, b run) bool { return a.times == b.times && bytes.Equal(a.data, b.data) }) {
			continue
		}
		if now {
			return errors.New("this dump can be read in two ways, since it does not show the base of its numbers or the order of its bytes: save it with plain xxd or hexdump -C")
		}
		return nil
	}
	for _, run := range first.held {
		l.emit(run.data, run.times)
	}
	for _, r := range l.readings {
		r.held = r.held[:0]
	}
	return nil
}

var errNoRow = errors.New("this line is not a row like the first: remove it, or save the dump again")

func (r *reading) add(row Row, starred bool) error {
	offset, err := strconv.ParseInt(row.Offset, r.radix, 62)
	if err != nil {
		return fmt.Errorf("offset %.20s is too large, or not written like the first: save the dump again", row.Offset)
	}
	data, shown, ok := r.spare[:0], "", true
	if !row.Bare() || r.blanks && len(row.Rest) >= 4 {
		data, shown, ok = r.read(r.spare, row.Rest)
	}
	// Only hexdump fills a short row of words with spaces, and it counts in hex.
	if !ok || r.size > 1 && r.radix != 16 && strings.HasSuffix(row.Rest, "  ") {
		return errNoRow
	}
	if r.begun {
		if err := r.reach(offset, starred, row); err != nil {
			return err
		}
	}
	if r.size == 1 && !r.padded(data) {
		r.hold(data, 1)
	}
	if len(data) > 0 {
		r.lost, r.shown = r.shown, shown
	}
	r.begun, r.next, r.widest = true, offset+int64(len(data)), max(r.widest, len(data))
	r.last, r.spare = data, r.last
	return nil
}

// padded reports whether the end of a row may be filling, which only the next
// offset can tell: the rest of a word, or the blank cells of hexdump -c.
func (r *reading) padded(data []byte) bool {
	return r.size > 1 || r.blanks && bytes.HasSuffix(data, []byte(" "))
}

// reach accounts for the bytes between the last row and offset.
func (r *reading) reach(offset int64, starred bool, row Row) error {
	gap, width := offset-r.next, int64(len(r.last))
	if r.padded(r.last) {
		filling := int64(len(r.last) - len(bytes.TrimRight(r.last, " ")))
		if r.size > 1 {
			filling = min(int64(len(r.last)-len(bytes.TrimRight(r.last, "\x00"))), int64(r.size-1))
		}
		if row.Bare() && gap < 0 && -gap <= filling {
			r.last, gap = r.last[:width+gap], 0
		}
		r.hold(r.last, 1)
	}
	switch {
	case starred && gap > maxRepeat:
		return errors.New("a * line stands for more than 1 GiB: give the raw file instead")
	case starred && gap > 0 && width > 0 && gap%width == 0:
		r.hold(r.last, gap/width)
	case starred && gap > 0 && width > 0 && row.Bare() && r.radix == 16:
		// hexdump hides a short last row too, if it starts as the others did.
		r.hold(r.last, gap/width)
		r.hold(r.last[:gap%width], 1)
	case gap != 0:
		return fmt.Errorf("this row is at offset %s, but the rows before it end at %s: one is missing or cut, so save the dump again",
			strconv.FormatInt(offset, r.radix), strconv.FormatInt(r.next, r.radix))
	}
	return nil
}

func (r *reading) hold(data []byte, times int64) {
	if len(data) > 0 {
		r.held = append(r.held, run{bytes.Clone(data), times})
	}
}
