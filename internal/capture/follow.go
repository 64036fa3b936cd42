package capture

import (
	"fmt"
	"strings"
)

var (
	// Follow: tcp,raw
	followTitle = newPattern(`^Follow: \w+,(?P<view>\w+)`)
	// Node 0: 127.0.0.1:40000
	followNode = newPattern(`^Node (?P<node>[01]): (?P<address>.*:(?P<port>\d+))`)
	// 00000000  1b 40                                              .@
	followRow = newPattern(
		`^[[:xdigit:]]{8}  (?P<first>[[:xdigit:]]{2})[[:xdigit:] ]{21}  [[:xdigit:] ]{23}  (?P<text>.+)`)
	// Wireshark puts this text into the stream, in place of bytes that it never saw.
	// A row of a hex dump holds only its start.
	followGap = newPattern(`^\[-?\d+ bytes m`)
)

// firstClientPort is the lowest that Linux gives to a client. Windows and macOS
// start higher.
const firstClientPort = 32768

// startsFollow looks for tshark's title, or for a row from Wireshark's window with no
// time or direction.
func startsFollow(in *input) bool {
	if followTitle.matches(in.view()) {
		return true
	}
	isAlone := !in.hexOnly && in.lastSide == unmarked && !in.line.stamped
	m, found := find(followRow, in.view())
	return isAlone && found && !isBetweenBars(m)
}

// isBetweenBars tells a row of hexdump -C, whose text stands between bars, from one
// whose first byte is a bar.
func isBetweenBars(row match) bool {
	text := row.group("text")
	if !strings.EqualFold(row.group("first"), "7c") {
		return text[0] == '|'
	}
	size := len(strings.Fields(strings.TrimSuffix(row.text(), text))) - 1
	return len(text) == size+len("||")
}

// followedStream reads Wireshark's Follow Stream, as a hex dump or as raw hex. The
// rows of the second side are indented.
type followedStream struct {
	in    *input
	sides picker
	isRaw bool
	nodes [2]followedNode // which only tshark names
	ends  map[int]int64   // of the rows so far, by their indent
}

type followedNode struct {
	address string
	port    int
	indent  int // of its line, and so of the rows that are not indented
}

func readFollow(in *input) error {
	f := &followedStream{in: in, ends: map[int]int64{}}
	f.sides = picker{in: in, twoWay: true, fix: "keep only the rows of one direction, with no heading"}
	if err := in.eachLine(in.nextLine, f.readLine); err != nil {
		return err
	}
	return f.sides.end()
}

// readLine takes a line of the heading, or a row of one side.
func (f *followedStream) readLine() error {
	in := f.in
	indent := len(in.raw) - len(in.text)
	if m, found := find(followTitle, in.view()); found {
		f.isRaw = m.group("view") == "raw"
		if !f.isRaw && m.group("view") != "hex" {
			return in.fault("this view shows controls as dots: use -z follow,tcp,raw,0")
		}
		return nil
	}
	if m, found := find(followNode, in.view()); found {
		f.nodes[m.number("node")] = followedNode{m.group("address"), m.number("port"), indent}
		return nil
	}
	if strings.HasPrefix(in.text, "Filter: ") {
		return nil
	}
	data, err := f.rowBytes(indent)
	if err != nil {
		return err
	}
	from, isServer := f.sender(indent)
	switch {
	case followGap.compiled().Match(data):
		return f.sides.addFault(from, nil, in.fault("bytes are missing here, which Wireshark never saw: "+
			"capture again, with whole packets and a larger buffer (dumpcap -s 0 -B 64)"))
	case isServer:
		return f.sides.addFault(from, data, in.fault("only the server sent anything, and the till is the client: "+
			"if the display got these rows, keep only them, with no heading"))
	}
	return f.sides.add(from, data)
}

// rowBytes reads a row, and checks that it follows on from the last of its side.
func (f *followedStream) rowBytes(indent int) ([]byte, error) {
	in := f.in
	cutShort := func() error {
		return in.fault("this line is cut short, or is not a row like the first: remove it, or save the stream again")
	}
	if f.isRaw {
		digits := strings.TrimSpace(in.text)
		if !isHexPairs(digits) || !in.ended {
			return nil, cutShort()
		}
		return appendPairs(nil, digits), nil
	}
	row, _ := splitRow(in.text)
	cells, ok := readCells(nil, row.rest, false)
	if !ok || !shows(cells.text, cells.data) {
		return nil, cutShort()
	}
	// The first row may be anywhere in the stream, and a second stream starts at 0.
	offset := row.hexOffset()
	if end := f.ends[indent]; offset != end && offset != 0 && len(f.ends) > 0 {
		return nil, in.fault("this row is at offset %x, but those of its direction end at %x: save the stream whole",
			offset, end)
	}
	f.ends[indent] = offset + int64(len(cells.data))
	if len(f.ends) > 2 {
		return nil, cutShort()
	}
	return cells.data, nil
}

// sender names the side whose rows have this indent.
func (f *followedStream) sender(indent int) (from destination, isServer bool) {
	if f.nodes[1].address == "" {
		// Wireshark's window indents the server's rows, but so may a paste all of them.
		from = destination{fmt.Sprintf("the rows indented by %d", indent), possible}
		if indent > 0 {
			from.rank = unlikely
		}
		return from, false
	}
	// Node 0 sent the first packet. That is the server if the capture began late.
	server := 1
	if f.nodes[0].port < firstClientPort && f.nodes[1].port >= firstClientPort {
		server = 0
	}
	node := 0
	if indent > f.nodes[0].indent {
		node = 1
	}
	if node == server {
		return destination{"the server " + f.nodes[server].address, unlikely}, true
	}
	return destination{"the client of " + f.nodes[server].address, possible}, false
}
