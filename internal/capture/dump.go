package capture

import (
	"slices"
	"strings"
)

// offsetRows are the starts of lines that show an offset, and could hardly be bytes.
var offsetRows = []*pattern{
	// 00000010: 1b40    0040: 1b 40    0120: 1b 40
	newPattern(`^(0x)?([[:xdigit:]]{7,}|00[[:xdigit:]]+|0[[:xdigit:]]+0)h?:[ \t]`),
	// 0000020 401b    000010 1b 40
	newPattern(`^(0x)?([[:xdigit:]]{7}|00[[:xdigit:]]{3}0)h?[ \t]`),
	// 0010  1b40, with no comment
	newPattern(`^(0x)?00[[:xdigit:]]{1,13}0h?[ \t]{2,}[^#/]*$`),
	// 0010 1b 40    0013  1b 40
	newPattern(`^(0x)?00([[:xdigit:]]{1,13}0h?[ \t]|[[:xdigit:]]{2,14}h?[ \t]{2,})[[:xdigit:]]{2}\b`),
	// 0120   1b 40
	newPattern(`^(0x)?0[[:xdigit:]]{2,14}0h?[ \t]{3,}([[:xdigit:]]{2}[ \t]*)+$`),
}

// isOffsetRow reports whether a line by itself shows that it starts with an
// offset, and not with bytes: by how that is written, or by a text column that
// leaves it out.
func isOffsetRow(text string) bool {
	const longestOffset = 16
	r, ok := splitRow(text)
	if !ok || r.isBare() {
		return false
	}
	start := clip(text, margin)
	if slices.ContainsFunc(offsetRows, func(p *pattern) bool { return p.matches(start) }) {
		return true
	}
	c, ok := readCells(nil, r.rest, r.hasColon)
	hasText := ok && c.text != "" && !isComment(c.text)
	return len(r.offset) <= longestOffset && hasText && shows(c.text, c.data)
}

func startsOd(in *input) bool {
	r, _ := splitRow(in.text)
	return r.isFromOd() && startsDump(in)
}

// startsDump looks for a row with an offset.
func startsDump(in *input) bool {
	r, ok := splitRow(in.text)
	if !ok || in.more {
		return false
	}
	// These are how od starts an empty file, or with -c one of spaces.
	isBlankOd := r.offset == "0000000" || r.offset == "000000" && r.gap() > 1
	if isOffsetRow(in.text) || isBlankOd {
		return true
	}
	// Or the next row goes on where this one ends. Fewer bytes could do so by chance.
	const fewestBytes = 4
	c, ok := readCells(nil, r.rest, r.hasColon)
	if !ok || len(c.data) < fewestBytes {
		return false
	}
	next, _ := splitRow(in.following())
	return next.hexOffset()-r.hexOffset() == int64(len(c.data))
}

// dumps reads one dump, or a log that has a dump of each write.
type dumps struct {
	in      *input
	listing *listing
	ended   bool // the last row had a line ending
}

func readDump(in *input) error {
	d := &dumps{in: in}
	if err := in.eachLine(in.nextLine, d.readLine); err != nil {
		return err
	}
	return d.endListing()
}

func (d *dumps) readLine() error {
	in := d.in
	next, isRow := splitRow(in.text)
	switch {
	case isRow:
		if err := d.add(next); err != nil {
			return err
		}
	case strings.TrimSpace(in.text) == "*":
		d.listing.afterStar = true
	default:
		return in.fault("%v", errNoRow)
	}
	in.afterGap = false
	d.ended = in.ended
	return nil
}

// add takes a row into the current dump, or starts another with it.
func (d *dumps) add(next row) error {
	if d.listing != nil && d.startsAgain(next) {
		if err := d.endListing(); err != nil {
			return err
		}
		d.listing = nil
	}
	if d.listing == nil {
		d.listing = newListing(d.in, next)
		if !d.listing.fitsFirst() {
			return d.in.fault("this line seems to start with an offset, but the rest is in no known form: " +
				"save the bytes with plain xxd or hexdump -C")
		}
	}
	if err := d.listing.add(next); err != nil {
		return d.in.fault("%v", err)
	}
	return nil
}

// startsAgain reports whether a row begins the dump of another write: it is written
// like the first, its offset is no higher, and the dump before it has plainly ended.
func (d *dumps) startsAgain(next row) bool {
	first := d.listing.first
	if d.in.hexOnly || next.isBare() || len(next.offset) != len(first.offset) || next.offset > first.offset {
		return false
	}
	return next.hasColon == first.hasColon && (d.in.afterGap || !d.listing.mayGoOn())
}

// endListing gives the last bytes of a dump, and refuses one that shows signs of a
// cut.
func (d *dumps) endListing() error {
	const unclosed = "the dump may be cut short, since it lacks the last line with its length"
	in, l := d.in, d.listing
	if err := l.end(); err != nil {
		return in.fault("%v", err)
	}
	mayBeTypedRow := in.hexOnly && d.ended // people add rows to a hex file, with no text
	switch {
	case l.isClosed:
	case l.lacksLastText() && !mayBeTypedRow:
		return in.fault("the last row is cut short, since it has no text: save the dump whole")
	case l.isOdWithoutEnd():
		return in.fault(unclosed + ": save it whole, or add that line")
	case l.isHexdumpWithoutEnd() && in.hexOnly:
		in.note(unclosed)
	case l.isHexdumpWithoutEnd():
		return in.fault(unclosed + ": save it whole, or add that line")
	}
	return nil
}

// isOdWithoutEnd reports whether the dump is od's, which always ends with its length.
// Other tools have offsets of six digits too, so od -Ax is known by its >text<, or
// is suspected if it has one space after the offset and stops after a full row.
func (l *listing) isOdWithoutEnd() bool {
	first := l.first
	if !first.isFromOd() {
		return false
	}
	return len(first.offset) == 7 || strings.HasSuffix(first.rest, "<") || first.gap() == 1 && l.mayGoOn()
}

// isHexdumpWithoutEnd reports whether a dump with the |text| of hexdump -C stops
// after a full row.
func (l *listing) isHexdumpWithoutEnd() bool {
	return !l.first.hasColon && strings.HasSuffix(l.first.rest, "|") && l.mayGoOn()
}

// bareOdRows are the rows of od -An that are not bytes in order. Each cell has a
// space before it, and all are as wide.
var bareOdRows = []struct {
	width int
	cell  *pattern
}{
	{5, newPattern(`^ [\da-f]{4}$`)},                 // -x
	{9, newPattern(`^ [\da-f]{8}$`)},                 // -tx4
	{17, newPattern(`^ [\da-f]{16}$`)},               // -tx8
	{6, newPattern(`^ +\d+$`)},                       // -d
	{7, newPattern(`^ ([01][0-7]{5}| *-?\d{1,5})$`)}, // with no option, and -s
	{11, newPattern(`^ +\d+$`)},                      // -tu4
	{12, newPattern(`^ +-?\d+$`)},                    // -i, and -to4
}

// A row of od -An -c, -b or -a with ESC, US, CLR or an escape in a cell of four.
var bareOdCharacters = newPattern(`^( ...)*( 033| 037| 014| esc|  \\.)( ...)*$`)

// startsBareOd looks for a row of od -An, which would pass for hex in order.
func startsBareOd(in *input) bool {
	text := clip(in.raw, margin)
	if strings.HasSuffix(text, "<") {
		text, _, _ = strings.Cut(text, "  >")
		text = strings.TrimRight(text, " ")
	}
	if bareOdCharacters.matches(text) {
		return true
	}
	if words := strings.Fields(text); len(words) == 1 && !mayBeLoneOdWord(words[0], in.ended) {
		return false
	}
	for _, layout := range bareOdRows {
		rest := text
		for len(rest) >= layout.width && layout.cell.matches(rest[:layout.width]) {
			rest = rest[layout.width:]
		}
		if rest == "" {
			return true
		}
	}
	return false
}

// mayBeLoneOdWord reports whether an indented word may be all that od printed. It
// ends its lines, and " 1b40" is more likely ESC @ in order than @ ESC swapped.
func mayBeLoneOdWord(word string, ended bool) bool {
	isCommandInOrder := len(word) == 4 && spellsCommand(word) && word[2] >= '2'
	return ended && len(word) > 2 && !isCommandInOrder
}

func refuseBareOd(in *input) error {
	return in.fault("this looks like od -An, which may swap bytes or write them in octal, and hides their number: " +
		"use od -An -tx1, or if the bytes are in order remove the indent")
}

// spellsCommand reports whether text is two or more bytes in hex, and starts as
// streams do.
func spellsCommand(text string) bool {
	return len(text) >= 4 && isHexPairs(text) && hasCommand(appendPairs(nil, text[:2]))
}
