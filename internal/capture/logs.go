package capture

import (
	"fmt"
	"strconv"
	"strings"
)

// numberAfter returns the number that follows mark, and the text after that.
func numberAfter(text, mark string) (n int, rest string, ok bool) {
	_, rest, _ = strings.Cut(text, mark)
	digits := Shape(rest, "8")
	n, err := strconv.Atoi(rest[:digits])
	return n, rest[digits:], err == nil
}

func startsStrace(in *input) bool { return Starts(in.raw, !in.ended) }

func readStrace(in *input) error {
	log := New(in)
	for more := true; more; more = in.advance() {
		in.whole()
		if err := log.Line(in.raw, in.ended); err != nil {
			return err
		}
	}
	return log.End()
}

// socatBlock reads a line such as "> 2026/12/21 18:31:10.000141  length=27 from=0 to=26".
func socatBlock(line string) (arrow string, length, from int, ok bool) {
	before, _, found := strings.Cut(line, "  length=")
	if !found {
		return "", 0, 0, false
	}
	at := strings.LastIndexAny(before, "<>")
	length, _, _ = numberAfter(line, "  length=")
	from, _, ok = numberAfter(line, " from=")
	return line[max(at, 0) : at+1], length, from, ok && at >= 0
}

func startsSocat(in *input) bool {
	_, _, _, ok := socatBlock(in.raw)
	return ok
}

func readSocat(in *input) error {
	sides := Picker{Log: in, TwoWay: true, Fix: "keep only the blocks of one direction"}
	next := map[string]int{}
	var data []byte
	for more := true; more; more = in.advance() {
		arrow, length, from, ok := socatBlock(in.raw)
		if !ok {
			if _, _, isHex := Cells(data, in.raw, false); isHex || Shape(Trim(in.raw), "> 9999/") > 0 {
				return in.Fault("the heading of these bytes is missing or cut: save the log whole")
			}
			continue
		}
		if at, begun := next[arrow]; begun && from != at && from != 0 {
			return in.Fault(fmt.Sprintf("this block starts at %d, but those before it end at %d: one is missing, so save the log whole", from, at))
		}
		next[arrow] = from + length
		for left := length; left > 0; left -= len(data) {
			if !in.advance() {
				return in.Fault(fmt.Sprintf("the log is cut short, %d bytes before the end of a block: save it whole", left))
			}
			in.whole()
			if data, ok = socatRow(data, in.raw, left); !ok {
				return in.Fault("this is not the hex of socat -x, or is cut short; -v alone shows most controls as dots: log again with -x")
			}
			if err := sides.Add(`the side "`+arrow+`"`, 0, data, nil); err != nil {
				return err
			}
		}
	}
	return sides.End()
}

// socatRow reads a row of at most left bytes. With -v, text follows in column 50.
func socatRow(buffer []byte, line string, left int) ([]byte, bool) {
	if strings.TrimSpace(line) == "" {
		return buffer[:0], true
	}
	cells, _, shown := strings.Cut(strings.TrimSpace(line), "  ")
	data := buffer[:0]
	for word := range strings.SplitSeq(cells, " ") {
		if !IsHexByte(word) {
			return nil, false
		}
		data = AppendPairs(data, word)
	}
	return data, len(data) == left || len(data) < left && (shown || len(line) > 48)
}

// spyRow reads a line such as "000000.001 TX   0000  1B 40    .@".
func spyRow(line string) (label, rest string, ok bool) {
	line = Trim(line)
	n := Shape(line, "999999.999 ")
	label, rest, _ = strings.Cut(line[n:], " ")
	return label, Trim(rest), n > 0 && len(label) >= 2 && len(label) <= 4 && IsName(label) && label == strings.ToUpper(label) && !IsHexByte(label) &&
		(label != "TX" && label != "RX" || Digits(Trim(rest)) >= 4 || Trim(rest) == "<empty>")
}

func startsSpy(in *input) bool {
	_, _, ok := spyRow(in.raw)
	return ok
}

func readSpy(in *input) error {
	const cellsWidth = 51
	var data []byte
	next := int64(0)
	for more := true; more; more = in.advance() {
		label, rest, ok := spyRow(in.raw)
		if label != "TX" {
			if !ok && in.undress() {
				in.skip()
			}
			continue
		}
		row, _ := Split(rest)
		offset, _ := strconv.ParseInt(row.Offset, 16, 64)
		data, _, ok = Cells(data, row.Rest[:min(len(row.Rest), cellsWidth)], false)
		switch shown := row.Rest[min(len(row.Rest), cellsWidth):]; {
		case !ok || !Shows(strings.TrimSpace(shown), data) || !in.ended && strings.TrimSpace(shown) == "":
			return in.Fault("this row is cut short, or is not as the spy writes it: save the log whole")
		case offset != 0 && offset != next:
			return in.Fault(fmt.Sprintf("this row is at offset %x, but the rows before it end at %x: one is missing, so save the log whole", offset, next))
		}
		next = offset + int64(len(data))
		in.Emit(data)
	}
	return nil
}

func startsPortmon(in *input) bool {
	return strings.Contains(in.raw, "IRP_MJ_") || strings.Contains(in.raw, "IOCTL_SERIAL_")
}

// readPortmon reads lines such as "13 0.00004 till.exe IRP_MJ_WRITE Serial0 SUCCESS Length 2: 1B 40".
func readPortmon(in *input) error {
	ports := Picker{Log: in, Fix: "keep only the lines of the display's port"}
	var data []byte
	for more := true; more; more = in.advance() {
		in.whole()
		_, request, isWrite := strings.Cut(in.raw, "IRP_MJ_WRITE")
		if !isWrite {
			continue
		}
		before, _, _ := strings.Cut(request, "Length ")
		fields := append(strings.Fields(before), "", "")
		length, rest, ok := numberAfter(request, "Length ")
		if !ok || !strings.HasPrefix(rest, ":") {
			return in.Fault("this write does not show its length and bytes as Portmon does: export the monitor's dump view instead")
		}
		text := strings.TrimSuffix(strings.TrimPrefix(rest[1:], " "), "\t")
		var shown string
		var fault error
		switch data, shown, ok = Cells(data, text, false); {
		case fields[1] != "" && fields[1] != "SUCCESS":
			fault = in.Fault("this write did not succeed, so some of its bytes may not have been sent: remove it, or log again")
		case length == 0, ok && shown == "" && len(data) == length:
		case ok && shown == "", len(data) > 1:
			fault = in.Fault(fmt.Sprintf("the log shows %d of these %d bytes: raise Max Output Bytes, turn on Show Hex, and log again", len(data), length))
		case len(text) == length && !strings.ContainsFunc(text, func(r rune) bool { return r == '.' || r > '~' }):
			data = append(data[:0], text...)
		default:
			fault = in.Fault("a dot here may be any control: turn on Show Hex, and log again")
		}
		if fault != nil {
			data = data[:0]
		}
		if err := ports.Add(fields[0], Serial, data, fault); err != nil {
			return err
		}
	}
	return ports.End()
}

// followRow reports whether text is a row of Wireshark's Follow Stream as a hex dump.
func followRow(text string) (Row, bool) {
	const textAt = len("  00 00 00 00 00 00 00 00  00 00 00 00 00 00 00 00  ")
	row, ok := Split(text)
	return row, ok && len(row.Offset) == 8 && !row.Colon && row.Gap() == 2 && len(row.Rest) > textAt && row.Rest[textAt-2:textAt] == "  " &&
		(row.Rest[26] == ' ' && row.Rest[25] == ' ') && !barred(row.Rest[textAt:], row.Rest[:textAt])
}

// barred reports whether text stands between bars, as in hexdump -C.
func barred(text, cells string) bool {
	return text[0] == '|' && !strings.HasPrefix(cells, "  7c") && !strings.HasPrefix(cells, "  7C") || strings.HasPrefix(text, "||") && strings.HasSuffix(text, "|") && len(text) == len(strings.Fields(cells))+2
}

func startsFollow(in *input) bool {
	_, isRow := followRow(in.text)
	return !in.hexOnly && isRow && in.heading == Unmarked && !in.Stamped || strings.HasPrefix(in.text, "Follow: ")
}

// readFollow reads both directions, of which the second is indented.
func readFollow(in *input) error {
	sides := Picker{Log: in, TwoWay: true, Fix: "keep only the rows of one direction"}
	_, mode, _ := strings.Cut(strings.TrimSpace(in.text), ",")
	if strings.HasPrefix(in.text, "Follow: ") && mode != "raw" && mode != "hex" {
		return in.Fault("this view shows controls as dots: use -z follow,tcp,raw,0")
	}
	raw := strings.HasPrefix(in.text, "Follow: ") && mode == "raw"
	next := map[int]int64{}
	var data []byte
	for more := true; more; more = in.NextLine() {
		if word, _, _ := strings.Cut(in.text, " "); word == "Follow:" || word == "Filter:" || word == "Node" {
			continue
		}
		in.whole()
		indent := len(in.raw) - len(in.text)
		row, ok := Split(in.text)
		offset, _ := strconv.ParseInt(row.Offset, 16, 64)
		if digits := strings.TrimSpace(in.text); raw {
			data, ok = AppendPairs(data[:0], digits), len(digits)%2 == 0 && Digits(digits) == len(digits) && in.ended
		} else if ok {
			var shown string
			data, shown, ok = Cells(data, row.Rest, false)
			ok = ok && Shows(shown, data)
			if at, begun := next[indent]; offset != at && offset != 0 && (begun || len(next) > 0) {
				return in.Fault(fmt.Sprintf("this row is at offset %x, but those of its direction end at %x: save the stream whole", offset, at))
			}
		}
		if next[indent] = offset + int64(len(data)); !ok || len(next) > 2 {
			return in.Fault("this line is cut short, or is not a row like the first: remove it, or save the stream again")
		}
		if err := sides.Add(fmt.Sprintf("the rows indented by %d", indent), 0, data, nil); err != nil {
			return err
		}
	}
	return sides.End()
}

func startsBuffer(in *input) bool {
	return strings.Contains(in.text, "<Buffer ") && !strings.ContainsAny(in.text, `\"`)
}

// readBuffer reads lines such as "<Buffer 1b 40>".
func readBuffer(in *input) error {
	var data []byte
	for more := true; more; more = in.NextLine() {
		in.whole()
		if !strings.Contains(in.text, "<Buffer ") {
			return in.Fault("this line has no Buffer like the first: remove it")
		}
		for _, rest, found := strings.Cut(in.text, "<Buffer "); found; _, rest, found = strings.Cut(rest, "<Buffer ") {
			cells, _, closed := strings.Cut(rest, ">")
			var shown string
			var ok bool
			if data, shown, ok = Cells(data, cells, false); !closed || shown != "" || !ok && cells != "" {
				return in.Fault("the Buffer is cut short, as Node.js does after 50 bytes: print buffer.toString('hex')")
			}
			in.Emit(data)
		}
	}
	return nil
}

// counted reads a line such as "2: 1B 40", which is the end of one of Portmon's.
func counted(text string) ([]byte, bool) {
	length, rest, ok := numberAfter(strings.TrimPrefix(text, "Length "), "")
	if !ok || !strings.HasPrefix(rest, ": ") {
		return nil, false
	}
	data, shown, ok := Cells(nil, rest[1:], false)
	return data, ok && shown == "" && len(data) == length
}

func startsCounted(in *input) bool {
	_, ok := counted(in.text)
	return ok
}

func readCounted(in *input) error {
	for more := true; more; more = in.NextLine() {
		in.whole()
		data, ok := counted(in.text)
		if !ok {
			return in.Fault("this line is not a length and that many bytes, like the first: copy it whole, or remove the numbers")
		}
		in.Emit(data)
	}
	return nil
}
