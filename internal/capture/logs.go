package capture

import "strings"

// hexBytes reads text that is only bytes in hex, with spaces between them.
func hexBytes(text string) (data []byte, ok bool) {
	for word := range strings.FieldsSeq(text) {
		if !isHexByte(word) {
			return data, false
		}
		data = appendPairs(data, word)
	}
	return data, true
}

var (
	// > 2026/12/21 18:31:10.000141  length=27 from=0 to=26
	socatHeading = newPattern(`(?P<arrow>[<>]) [\d/:. ]* length=(?P<length>\d{1,9}) from=(?P<from>\d+)`)
	// What is left of a block that has lost its heading, or part of it.
	socatRemains = newPattern(`^\s*([<>] \d{4}/|[[:xdigit:]]{2}(\s|$))`)
)

func startsSocat(in *input) bool { return socatHeading.matches(clip(in.raw, margin)) }

// readSocat reads blocks of hex, each under a heading. Its other lines are messages.
func readSocat(in *input) error {
	sides := picker{in: in, twoWay: true, fix: "keep only the blocks of one direction"}
	ends := map[string]int{}
	err := in.eachLine(in.advance, func() error {
		m, found := find(socatHeading, clip(in.raw, margin))
		if !found {
			if socatRemains.matches(clip(in.raw, margin)) {
				return in.fault("the heading of these bytes is missing or cut: save the log whole")
			}
			return nil
		}
		arrow, from := m.group("arrow"), m.number("from")
		// Each connection counts from 0 again.
		if end, begun := ends[arrow]; begun && from != end && from != 0 {
			return in.fault("this block starts at %d, but those before it end at %d: "+
				"one is missing, so save the log whole", from, end)
		}
		ends[arrow] = from + m.number("length")
		return readSocatBlock(&sides, destination{`the side "` + arrow + `"`, possible}, m.number("length"))
	})
	if err != nil {
		return err
	}
	return sides.end()
}

// readSocatBlock reads one row with all the bytes. With -v, it reads rows of up to
// 16, each with its text after two spaces.
func readSocatBlock(sides *picker, to destination, left int) error {
	const fullRow = 16 * len(" 1b")
	in := sides.in
	for left > 0 {
		if !in.advance() {
			return in.fault("the log is cut short, %d bytes before the end of a block: save it whole", left)
		}
		in.readWholeLine()
		cells, _, _ := strings.Cut(trimSpace(in.raw), "  ")
		data, isHex := hexBytes(cells)
		mayGoOn := len(in.raw) > fullRow || len(data) == 0
		fits := len(data) == left || len(data) < left && mayGoOn
		if !isHex || !fits {
			return in.fault("this is not the hex of socat -x, or is cut short; -v alone shows most controls as dots: " +
				"log again with -x")
		}
		left -= len(data)
		if err := sides.add(to, data); err != nil {
			return err
		}
	}
	return nil
}

var (
	// 000000.001 TX   0000  1B 40                                             .@
	spyBytes = newPattern(`^\s*\d{6}\.\d{3} [TR]X +([[:xdigit:]]{4,}|<empty>)`)
	// 000000.000 RTS  active
	spyEvent = newPattern(`^\s*\d{6}\.\d{3} (Q-TX|Q-RX|BRK|RTS|DTR|CTS|DSR|RI|CD +(in)?active)`)
	// The start of a write, however little is left of it.
	spyWrite = newPattern(`^\s*\d{6}\.\d{3} TX *`)
)

func startsSpy(in *input) bool {
	start := clip(in.raw, margin)
	return spyBytes.matches(start) || spyEvent.matches(start)
}

// readSpy reads the TX rows of pyserial's spy, whose offsets and text show any cut.
func readSpy(in *input) error {
	var end int64
	return in.eachLine(in.advance, func() error {
		start := spyWrite.firstMatch(clip(in.raw, len("  000000.001 TX    ")))
		if start == "" {
			if !startsSpy(in) && in.takeLineStart() {
				in.leaveOut()
			}
			return nil
		}
		row, _ := splitRow(trimSpace(in.raw[len(start):]))
		cells := clip(row.rest, cellsWidth)
		shown := strings.TrimSpace(row.rest[len(cells):])
		data, isHex := hexBytes(cells)
		isRow := isHex && len(data) > 0 && shows(shown, data)
		isCutBeforeText := shown == "" && !in.ended
		if !isRow || isCutBeforeText {
			return in.fault("this row is cut short, or is not as the spy writes it: save the log whole")
		}
		// Each write counts from 0 again.
		offset := row.hexOffset()
		if offset != 0 && offset != end {
			return in.fault("this row is at offset %x, but the rows before it end at %x: "+
				"one is missing, so save the log whole", offset, end)
		}
		end = offset + int64(len(data))
		in.emit(data...)
		return nil
	})
}

// cellsWidth is that of a row of 16 bytes in two halves, with the space before it.
const cellsWidth = len("  00 01 02 03 04 05 06 07  08 09 0A 0B 0C 0D 0E 0F ")

// 13  0.00004  till.exe  IRP_MJ_WRITE  Serial0  SUCCESS  Length 2: 1B 40
var portmonWrite = newPattern(`^\s+(?P<port>\S+)\s+(?P<result>\S*).*?\bLength (?P<length>\d{1,9}): ?`)

func startsPortmon(in *input) bool {
	return strings.Contains(in.raw, "IRP_MJ_") || strings.Contains(in.raw, "IOCTL_SERIAL_")
}

// readPortmon reads the writes of a Portmon log, and picks the display's port.
func readPortmon(in *input) error {
	ports := picker{in: in, fix: "keep only the lines of the display's port"}
	err := in.eachLine(in.advance, func() error {
		_, request, isWrite := strings.Cut(in.raw, "IRP_MJ_WRITE")
		if !isWrite {
			return nil
		}
		m, found := find(portmonWrite, clip(request, margin))
		if !found {
			return in.fault("this write does not show its length and bytes as Portmon does: " +
				"export the monitor's dump view instead")
		}
		port := destination{m.group("port"), serial}
		data, fault := portmonBytes(in, m, strings.TrimSuffix(request[len(m.text()):], "\t"))
		if fault != nil {
			return ports.addFault(port, data, fault)
		}
		return ports.add(port, data)
	})
	if err != nil {
		return err
	}
	return ports.end()
}

// portmonBytes reads the end of a write's line, which is hex or else plain text.
func portmonBytes(in *input, write match, text string) ([]byte, error) {
	length := write.number("length")
	data, isHex := hexBytes(text)
	hasDots := strings.ContainsFunc(text, func(r rune) bool { return r == '.' || r > '~' })
	switch {
	case !isAmong(write.group("result"), "", "SUCCESS"): // in a log file, it has a line of its own
		return data, in.fault("this write did not succeed, so some of its bytes may not have been sent: " +
			"remove it, or log again")
	case isHex && len(data) == length:
		return data, nil
	case isHex && len(data) > 0, len(data) > 1:
		return data, in.fault("the log shows %d of these %d bytes: "+
			"raise Max Output Bytes, turn on Show Hex, and log again", len(data), length)
	case len(text) != length || hasDots:
		return nil, in.fault("a dot here may be any control: turn on Show Hex, and log again")
	}
	return []byte(text), nil
}

// 2: 1B 40, which is the end of a line of Portmon
var countedStart = newPattern(`^(Length )?(?P<length>\d+): `)

// countedBytes reads a length and its bytes, and fails if they disagree.
func countedBytes(text string) ([]byte, bool) {
	m, found := find(countedStart, clip(text, margin))
	if !found {
		return nil, false
	}
	data, isHex := hexBytes(text[len(m.text()):])
	return data, isHex && len(data) == m.number("length")
}

func startsCounted(in *input) bool {
	data, ok := countedBytes(in.text)
	return ok && len(data) > 0
}

func readCounted(in *input) error {
	return in.eachLine(in.nextLine, func() error {
		data, ok := countedBytes(in.text)
		if !ok {
			return in.fault("this line is not a length and that many bytes, like the first: " +
				"copy it whole, or remove the numbers")
		}
		in.emit(data...)
		return nil
	})
}

// <Buffer 1b 40>
const bufferStart = "<Buffer "

// startsBuffer looks for a Buffer as Node.js prints it, and not inside a string.
func startsBuffer(in *input) bool {
	return strings.Contains(in.text, bufferStart) && !strings.ContainsAny(in.text, `\"`)
}

// readBuffer reads each <Buffer 1b 40> of each line.
func readBuffer(in *input) error {
	return in.eachLine(in.nextLine, func() error {
		_, buffers, found := strings.Cut(in.text, bufferStart)
		if !found {
			return in.fault("this line has no Buffer like the first: remove it")
		}
		for buffer := range strings.SplitSeq(buffers, bufferStart) {
			cells, _, closed := strings.Cut(buffer, ">")
			data, isHex := hexBytes(cells)
			if !closed || !isHex {
				return in.fault("the Buffer is cut short, as Node.js does after 50 bytes: print buffer.toString('hex')")
			}
			in.emit(data...)
		}
		return nil
	})
}
