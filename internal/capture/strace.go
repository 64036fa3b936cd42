package capture

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
)

// maxWrite bounds the bytes of one write, and those of all unfinished calls.
const maxWrite = 2 * maxLine

var writeCalls = strings.Fields("write writev pwrite64 pwritev pwritev2 send sendto sendmsg")

// blindCalls move bytes that the log does not show. Each has the place, among its
// arguments, of the descriptor that gets them.
var blindCalls = map[string]int{"sendfile": 0, "sendfile64": 0, "sendmmsg": 0, "splice": 2, "copy_file_range": 2}

var (
	// [pid  71] 10:42:30.1 write(    71 <... write resumed>
	straceCall = newPattern(`^(?P<before>.*?)(<\.\.\. (?P<resumed>\w+) resumed>|(?P<name>[\w.]+)\()`)
	// [pid  71]    or, in a file, 71
	straceProcess = newPattern(`\[pid +(?P<shown>\d+)|^(?P<filed>\d+)(<.*>)? `)
	// 71 +++ exited with 0 +++
	straceExit = newPattern(`\+\+\+ (exited|killed) `)
	// On a terminal, the program's own output may stand before a call: readywrite(3, "
	straceBuriedWrite = newPattern(`write\(\d+(<.*>)?, "`)
	// On a terminal, this breaks into the line of the call that made the process.
	straceAttached = newPattern(`strace: Process \d+ attached$`)
	// The result of a call that sent nothing.
	straceFailure = newPattern(`^(-1|\? ERESTART)`)
	// 8    -1 EAGAIN    ?
	straceResult = newPattern(`^(-?\d|\?)`)
	systemCall   = newPattern(`^[a-z_][a-z_\d]*$`)
)

const unfinishedMark = " <unfinished ...>"

// call is a line of strace.
type call struct {
	process string // or "", while there is only one
	name    string
	args    string
	result  string // or "", if the line does not give one
	resumed bool
	to      destination // of a write, when it began
}

// parseCall takes a line apart into its process, name, arguments and result.
func parseCall(line string) (c call, ok bool) {
	m, found := find(straceCall, clip(line, margin))
	if !found {
		return c, false
	}
	c.process = processOf(m.group("before"))
	c.name = m.group("name") + m.group("resumed")
	c.resumed = m.group("resumed") != ""
	c.args = line[len(m.text()):]
	// The result follows the last ") = " that is not inside a string.
	if i := strings.LastIndex(c.args, " = "); i >= 0 {
		args, result := strings.TrimRight(c.args[:i], " "), c.args[i+len(" = "):]
		if strings.HasSuffix(args, ")") && !strings.Contains(result, `"`) {
			c.args, c.result = args, result
		}
	}
	return c, true
}

// processOf returns the number of the process that a line is of, or "".
func processOf(lineStart string) string {
	if m, found := find(straceProcess, lineStart); found {
		return m.group("shown") + m.group("filed")
	}
	return ""
}

func (c call) isWrite() bool { return slices.Contains(writeCalls, c.name) }

// startsStrace looks for a call with its result, or for a write that has none yet.
func startsStrace(in *input) bool {
	c, _ := parseCall(in.raw)
	if !systemCall.matches(c.name) {
		return false
	}
	isCutInString := !in.ended && strings.Count(c.args, `"`) == 1
	hasNoResultYet := isCutInString || strings.HasSuffix(c.args, unfinishedMark)
	isWriteToNumber := c.isWrite() && leading(c.args, isDigit) != "" // and not source code's write(fd,
	return straceResult.matches(c.result) || isWriteToNumber && hasNoResultYet
}

// straceLog follows one log.
type straceLog struct {
	in      *input
	streams picker
	processes
	unfinishedSize int    // of the arguments of all unfinished calls
	broken         string // the start of a line that a message broke into
	cut            *cutWrite
}

// cutWrite is a write whose string is cut. It waits for the rows that -e write= adds.
type cutWrite struct {
	to    destination
	size  int
	shown []byte
	rows  []byte
	fault error
}

// readStrace follows the calls of a log, and gives the writes to the display's port.
func readStrace(in *input) error {
	s := &straceLog{in: in, processes: newProcesses()}
	s.streams = picker{in: in, fix: "keep only the port's writes, as strace -P PORT does"}
	err := in.eachLine(in.advance, func() error {
		if s.cut != nil && s.cut.takeRow(in.raw) {
			return nil
		}
		return cmp.Or(s.endCutWrite(), s.readLine(in.raw))
	})
	err = cmp.Or(err, s.endCutWrite())
	for _, p := range s.running {
		err = cmp.Or(err, s.abandon(p))
	}
	if err != nil {
		return err
	}
	return s.streams.end()
}

// readLine takes a call, which may be the start or the end of one that another
// process's lines interrupt.
func (s *straceLog) readLine(line string) error {
	line = s.broken + line
	s.broken = ""
	if at := straceAttached.compiled().FindStringIndex(clip(line, 2*margin)); at != nil {
		s.broken = line[:at[0]]
		return nil
	}
	c, ok := parseCall(line)
	if !ok {
		return s.readEvent(line)
	}
	if !c.isWrite() && strings.Contains(line, "write(") {
		if at := straceBuriedWrite.compiled().FindStringIndex(line); at != nil {
			process := c.process
			c, _ = parseCall(line[at[0]:])
			c.process = process
		}
	}
	args, isUnfinished := strings.CutSuffix(c.args, unfinishedMark)
	if c.result == "" && !isUnfinished && !c.isWrite() {
		return nil // it is the program's own output
	}
	c.args = args
	p, err := s.process(c)
	if err != nil {
		return s.in.fault("%v: %s", err, s.streams.fix)
	}
	if c.resumed {
		if p.unfinished.name != c.name {
			return nil // it began before the log did
		}
		start := s.takeUnfinished(p)
		c.args = start.args + c.args
		c.to = start.to
	} else {
		c.to = s.begin(p, c)
	}
	if isUnfinished {
		return s.suspend(p, c)
	}
	return s.finish(p, c)
}

// readEvent follows the end of a process, whose number may then be used again.
func (s *straceLog) readEvent(line string) error {
	number := processOf(clip(line, margin))
	p := s.running[number]
	if p == nil || !straceExit.matches(line) {
		return nil
	}
	delete(s.running, number)
	return s.abandon(p)
}

// begin does what a call has done as soon as it starts, since another thread may
// use the same descriptor before its result shows. It returns where a write goes.
func (s *straceLog) begin(p *process, c call) destination {
	if c.name == "close" {
		delete(p.files, leading(c.args, isDigit))
	}
	args := c.args
	if place := blindCalls[c.name]; place > 0 {
		parts := strings.SplitN(args, ", ", place+1)
		args = parts[len(parts)-1]
	}
	return *s.fileAt(p, args)
}

// suspend keeps the start of a call until its process resumes it.
func (s *straceLog) suspend(p *process, c call) error {
	if err := s.abandon(p); err != nil {
		return err
	}
	p.unfinished = c
	s.unfinishedSize += len(c.args)
	if s.unfinishedSize > maxWrite {
		return s.in.fault("too many long calls are unfinished at once: %s", s.streams.fix)
	}
	return nil
}

func (s *straceLog) takeUnfinished(p *process) call {
	c := p.unfinished
	p.unfinished = call{}
	s.unfinishedSize -= len(c.args)
	return c
}

// abandon ends a call whose result will never show.
func (s *straceLog) abandon(p *process) error {
	c := s.takeUnfinished(p)
	if !c.isWrite() {
		return nil
	}
	return s.streams.addFault(c.to, shownBytes(c),
		s.in.fault("the log is cut short, before the result of a write: save it whole"))
}

// finish takes a call with its result.
func (s *straceLog) finish(p *process, c call) error {
	_, isBlind := blindCalls[c.name]
	switch {
	case !c.isWrite() && !isBlind:
		s.track(p, c)
	case straceFailure.matches(c.result), c.result == "0":
	case isBlind:
		return s.streams.addFault(c.to, nil,
			s.in.fault("strace does not show the bytes of %s: capture them with socat -x", c.name))
	default:
		return s.write(c)
	}
	return nil
}

// wakeUp is what one thread writes to an eventfd, to wake another.
const wakeUp = "\x01\x00\x00\x00\x00\x00\x00\x00"

// write takes as many bytes as the result says were sent.
func (s *straceLog) write(c call) error {
	data := shownBytes(c)
	size, err := strconv.Atoi(leading(c.result, isDigit))
	// At the very end of a log, the 1 of a short write may be what is left of 12.
	mayBeCut := !s.in.ended && size < len(data)
	switch {
	case err != nil, mayBeCut:
		return s.streams.addFault(c.to, data,
			s.in.fault("this write is cut short, or mixed with other output: save the log with strace -o FILE"))
	case size > len(data):
		s.cut = &cutWrite{to: c.to, size: size, shown: data}
		s.cut.fault = s.in.fault("strace shows %d of these %d bytes: run it again with -s 65536", len(data), size)
		return nil
	case string(data) == wakeUp && c.to.rank != serial:
		return nil
	}
	return s.streams.add(c.to, data[:size])
}

// shownBytes returns the bytes of a write, as far as the first string that is cut.
func shownBytes(c call) (data []byte) {
	const part = `iov_base="`
	if !strings.Contains(c.name, "writev") && c.name != "sendmsg" {
		_, text, _ := strings.Cut(c.args, `, "`)
		data, _ = unquote(nil, text)
		return data
	}
	_, rest, found := strings.Cut(c.args, part)
	for found {
		data, rest = unquote(data, rest)
		if strings.HasPrefix(rest, "...") {
			break
		}
		_, rest, found = strings.Cut(rest, part)
	}
	return data
}

// takeRow takes a row such as " | 00010  1b 40  .@ |", or " * 2 bytes in buffer 0".
func (w *cutWrite) takeRow(line string) bool {
	text, isRow := strings.CutPrefix(line, " | ")
	if isRow && len(w.rows) < maxWrite {
		row, _ := splitRow(text)
		data, _ := hexBytes(clip(row.rest, cellsWidth))
		w.rows = append(w.rows, data...)
	}
	return isRow || strings.HasPrefix(line, " * ")
}

// endCutWrite takes a cut write from its rows, or records that its bytes are missing.
func (s *straceLog) endCutWrite() error {
	w := s.cut
	s.cut = nil
	switch {
	case w == nil:
		return nil
	case len(w.rows) < w.size:
		return s.streams.addFault(w.to, w.shown, w.fault)
	}
	return s.streams.add(w.to, w.rows[:w.size])
}

// unquote appends a string as strace writes it, and returns what follows its quote.
func unquote(data []byte, text string) ([]byte, string) {
	for {
		end := strings.IndexAny(text, `"\`)
		if end < 0 {
			return append(data, text...), ""
		}
		data = append(data, text[:end]...)
		mark, rest := text[end], text[end+1:]
		if mark == '"' || rest == "" {
			return data, rest
		}
		code, size := straceEscape(rest)
		data = append(data, code)
		text = rest[size:]
	}
}

// straceEscape reads what follows a backslash: x1b, 33, n, or a quote.
func straceEscape(text string) (code byte, size int) {
	if digits := clip(text[1:], 2); text[0] == 'x' && isHexByte(digits) {
		return appendPairs(nil, digits)[0], len("x1b")
	}
	if digits := leading(clip(text, 3), isOctalDigit); digits != "" {
		n, _ := strconv.ParseUint(digits, 8, 8)
		return byte(n), len(digits)
	}
	if control, found := controlEscapes[text[0]]; found {
		return control, 1
	}
	return text[0], 1
}
