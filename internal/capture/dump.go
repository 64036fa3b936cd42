package capture

import (
	"strconv"
	"strings"
)

// isOffsetRow reports whether a line by itself shows that it starts with an
// offset, and not with bytes.
func isOffsetRow(text string) bool {
	row, ok := Split(text)
	if !ok || row.Bare() {
		return false
	}
	offset := row.Offset
	low, round := strings.HasPrefix(offset, "00"), strings.HasSuffix(offset, "0")
	switch {
	case row.Colon && (len(offset) >= 7 || offset[0] == '0' && (low || round)), len(offset) == 7, low && len(offset) == 6 && round:
		return true
	case len(offset) > 16:
		return false
	case !row.Colon && Digits(row.Rest[row.Gap():]) != 2:
		return low && row.Gap() > 1 && round && !strings.ContainsAny(row.Rest, "#/")
	}
	data, shown, ok := Cells(nil, row.Rest, row.Colon)
	return low && (round || row.Gap() > 1) || offset[0] == '0' && round && row.Gap() > 2 && ok && shown == "" ||
		ok && shown != "" && shown[0] != '#' && !strings.HasPrefix(shown, "//") && Shows(shown, data)
}

func startsOd(in *input) bool {
	row, _ := Split(in.text)
	return row.FromOd() && startsDump(in)
}

func startsDump(in *input) bool {
	row, ok := Split(in.text)
	if !ok || in.more {
		return false
	}
	if isOffsetRow(in.text) || row.Offset == "0000000" || row.Offset == "000000" && row.Gap() > 1 {
		return true
	}
	// Or the next row goes on where this one ends.
	data, _, ok := Cells(nil, row.Rest, row.Colon)
	if !ok || len(data) < 4 {
		return false
	}
	next, _ := Split(in.following())
	from, _ := strconv.ParseInt(row.Offset, 16, 64)
	to, _ := strconv.ParseInt(next.Offset, 16, 64)
	return to-from == int64(len(data))
}

// dump is a run of rows whose offsets follow on.
type dump struct {
	in      *input
	first   Row
	listing *Listing
	ended   bool // its last row had a line ending
}

func readDump(in *input) error {
	d := &dump{in: in}
	for more := true; more; more = in.NextLine() {
		in.whole()
		row, ok := Split(in.text)
		var err error
		switch {
		case strings.TrimSpace(in.text) == "*" && d.listing != nil:
			d.listing.Star()
		case !ok:
			return in.Fault("this line is not a row like the first: remove it, or save the dump again")
		default:
			err = d.add(row)
		}
		if err != nil {
			return err
		}
		in.apart, d.ended = false, in.ended
	}
	return d.end()
}

func (d *dump) add(row Row) error {
	// A log may hold a dump of each write.
	if d.listing != nil && !d.in.hexOnly && (d.in.apart || !d.listing.Full()) && !row.Bare() &&
		row.Colon == d.first.Colon && len(row.Offset) == len(d.first.Offset) && row.Offset <= d.first.Offset {
		if err := d.end(); err != nil {
			return err
		}
		d.listing = nil
	}
	if d.listing == nil {
		if !row.Bare() && !Fits(row) {
			return d.in.Fault("this line seems to start with an offset, but the rest is in no known form: save the bytes with plain xxd or hexdump -C")
		}
		d.first, d.listing = row, NewListing(row, d.emit)
	}
	if err := d.listing.Add(row); err != nil {
		return d.in.Fault(err.Error())
	}
	return nil
}

func (d *dump) emit(data []byte, times int64) {
	for ; times > 0 && d.in.err == nil; times-- {
		d.in.Emit(data)
	}
}

func (d *dump) end() error {
	in, l := d.in, d.listing
	closes := d.first.FromOd() && (len(d.first.Offset) == 7 || l.Full() && d.first.Gap() == 1 || strings.HasSuffix(d.first.Rest, "<")) ||
		l.Full() && !d.first.Colon && strings.HasSuffix(d.first.Rest, "|")
	const unclosed = "the dump may be cut short, since it lacks the last line with its length"
	switch err := l.End(); {
	case err != nil:
		return in.Fault(err.Error())
	case l.Closed():
	case l.TextLost() && (!d.ended || !in.hexOnly):
		return in.Fault("the last row is cut short, since it has no text: save the dump whole")
	case closes && in.hexOnly && !d.first.FromOd():
		in.Note(unclosed)
	case closes:
		return in.Fault(unclosed + ": save it whole, or add that line")
	}
	return nil
}

// startsWords knows od -An by its space before each word, all as wide.
func startsWords(in *input) bool {
	line := in.raw
	if strings.HasSuffix(line, "<") {
		line, _, _ = strings.Cut(line, "  >")
		line = strings.TrimRight(line, " ")
	}
	if line == "" || line[0] != ' ' || len(line) > margin {
		return false
	}
	for i := 0; len(line)%4 == 0 && i < len(line) && line[i] == ' '; i += 4 {
		if cell := line[i : i+4]; cell == " 033" || cell == " 037" || cell == " 014" || cell == " esc" || cell[:3] == `  \` {
			return true
		}
	}
	words := strings.Fields(line)
	if len(words) == 0 || len(line)%len(words) != 0 || line != strings.ToLower(line) {
		return false
	}
	width := len(line) / len(words)
	for i, word := range words {
		digits := strings.TrimPrefix(word, "-")
		isHex := len(word) == width-1 && Digits(word) == len(word) && (width == 5 || width == 9 || width == 17)
		isNumber := Shape(digits, "8") == len(digits) && (width == 6 || width == 7 && (len(word) < 6 || word[0] <= '1' && !strings.ContainsAny(word, "89")) || width == 11 || width == 12)
		if !isHex && !isNumber || !strings.HasSuffix(line[:(i+1)*width], word) {
			return false
		}
	}
	return len(words) > 1 || in.ended && len(words[0]) > 2 && (!spellsCommand(words[0]) || words[0][2] < '2' || width != 5)
}

func refuseWords(in *input) error {
	return in.Fault("this looks like od -An, which may swap bytes or write them in octal, and hides their number: use od -An -tx1, or if the bytes are in order remove the indent")
}

// spellsCommand reports whether text is all hex, and starts as streams do.
func spellsCommand(text string) bool {
	return len(text) >= 4 && len(text)%2 == 0 && Digits(text) == len(text) && HasCommand(AppendPairs(nil, text[:2]))
}
