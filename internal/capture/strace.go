package capture

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

const (
	// maxTracked bounds the open files and unfinished calls that are remembered.
	maxTracked = 4096
	maxPath    = 1024
	maxWrite   = 16 << 20
)

var (
	writeCalls = []string{"write", "writev", "pwrite64", "pwritev", "pwritev2", "send", "sendto", "sendmsg"}
	// blindCalls move bytes that the log does not show.
	blindCalls = []string{"sendfile", "sendfile64", "sendmmsg", "splice", "copy_file_range"}
	openCalls  = []string{"open", "openat", "openat2", "creat"}
)

// call is a line of strace.
type call struct {
	process, name, args string
	result              string // empty if the line does not give one
	resumed             bool
}

func splitCall(line string) (c call, ok bool) {
	before, after, found := strings.Cut(line, "(")
	if start, rest, resumed := strings.Cut(line, "<... "); resumed && len(start) <= len(before) {
		c.name, after, found = strings.Cut(rest, " resumed>")
		before, c.resumed = start, true
	} else {
		if strings.HasSuffix(before, " ") { // the time since the last call
			_, after, _ = strings.Cut(after, ")")
			var more string
			more, after, found = strings.Cut(after, "(")
			before += more
		}
		c.name = before[strings.LastIndexAny(before, " ]")+1:]
	}
	if _, id, ok := strings.Cut(before, "[pid "); ok {
		c.process = Trim(id)[:Shape(Trim(id), "8")]
	} else if n := Shape(before, "8 "); n > 0 {
		c.process = before[:n-1]
	}
	c.args = after
	if i := strings.LastIndex(after, " = "); i >= 0 && strings.HasSuffix(strings.TrimRight(after[:i], " "), ")") && !strings.Contains(after[i:], `"`) {
		c.args, c.result = after[:i], after[i+3:]
	}
	return c, found && c.name != ""
}

// Starts reports whether line is a system call. With cut, its end is missing.
func Starts(line string, cut bool) bool {
	c, ok := splitCall(line)
	unfinished := strings.HasSuffix(c.args, "<unfinished ...>")
	return ok && IsName(c.name) && c.name == strings.ToLower(c.name) && !strings.Contains(c.name, ".") &&
		(c.result != "" && (Shape(strings.TrimPrefix(c.result, "-"), "8") > 0 || c.result[0] == '?') ||
			Shape(c.args, "8") > 0 && slices.Contains(writeCalls, c.name) && (unfinished || cut && strings.Count(c.args, `"`) == 1))
}

// descriptor is an open file.
type descriptor struct {
	name string
	rank Rank
}

// Parser follows one log.
type Parser struct {
	in         Log
	streams    Picker
	open       map[string]descriptor
	unfinished map[string]call
	pending    int // bytes in them
	ended      bool
	// A write whose string is cut waits for the rows that -e write= adds.
	cut     *descriptor
	cutSize int
	fault   error
	data    []byte
}

// New returns a Parser that gives the port's bytes to log.
func New(log Log) *Parser {
	s := &Parser{in: log, open: map[string]descriptor{}, unfinished: map[string]call{}}
	s.streams = Picker{Log: log, Fix: "keep only the port's writes, as strace -P PORT does"}
	return s
}

// Line takes the next line, which may lack its line ending.
func (s *Parser) Line(line string, ended bool) error {
	s.ended = ended
	if s.cut != nil && s.dumpRow(line) {
		return nil
	}
	return cmp.Or(s.endCut(), s.call(line))
}

// End gives the bytes that are still held.
func (s *Parser) End() error {
	err := s.endCut()
	for _, c := range s.unfinished {
		if slices.Contains(writeCalls, c.name) {
			to := s.descriptorAt(c.args)
			err = cmp.Or(err, s.streams.Add(to.name, to.rank, nil, s.in.Fault("the log is cut short, before the result of a write: save it whole")))
		}
	}
	if err != nil {
		return err
	}
	return s.streams.End()
}

func (s *Parser) call(line string) error {
	c, ok := splitCall(line)
	if !ok {
		return nil
	}
	if start, found := s.unfinished[c.process]; c.resumed && (found || len(s.unfinished) == 1) {
		for _, only := range s.unfinished { // the last process alive is shown with no number
			if !found {
				start = only
			}
		}
		delete(s.unfinished, start.process)
		s.pending -= len(start.args)
		c.args = start.args + c.args
	} else if c.resumed {
		return nil
	}
	if args, ok := strings.CutSuffix(c.args, " <unfinished ...>"); ok && len(s.unfinished) < maxTracked {
		if s.pending += len(args) - len(s.unfinished[c.process].args); s.pending > 2*maxWrite {
			return s.in.Fault("too many long calls are unfinished at once: " + s.streams.Fix)
		}
		c.args = args
		s.unfinished[c.process] = c
		return nil
	}
	// On a terminal, the program's own output may stand before the call.
	if slices.Contains(writeCalls, c.name) || strings.HasSuffix(c.name, "write") && Shape(c.args, "8") > 0 {
		return s.write(c)
	}
	if slices.Contains(blindCalls, c.name) && Shape(c.result, "8") > 0 && c.result[0] != '0' {
		to := s.descriptorAt(c.args)
		if args := strings.SplitN(c.args, ", ", 3); !strings.HasPrefix(c.name, "send") {
			to = s.descriptorAt(args[len(args)-1]) // these name the source first
		}
		return s.streams.Add(to.name, to.rank, nil, s.in.Fault("strace does not show the bytes of "+c.name+": capture them with socat -x"))
	}
	if i := strings.Index(line, "write("); i > 0 && Shape(line[i:], `write(8, "`) > 0 {
		c, _ = splitCall(line[i:])
		return s.write(c)
	}
	s.track(c)
	return nil
}

// track follows the calls that show which descriptor is a port.
func (s *Parser) track(c call) {
	fd, result := c.args[:Shape(c.args, "8")], c.result[:Shape(c.result, "8")]
	if result == "" || len(s.open) >= maxTracked && c.name != "close" {
		return
	}
	switch {
	case c.name == "close":
		delete(s.open, fd)
	case slices.Contains(openCalls, c.name):
		_, quoted, _ := strings.Cut(c.args, `"`)
		path, _ := unquote(nil, quoted[:min(len(quoted), maxPath)])
		s.open[strings.Clone(result)] = describe(string(path))
	case strings.HasPrefix(c.name, "dup") || strings.HasPrefix(c.name, "fcntl") && strings.Contains(c.args, "F_DUPFD"):
		s.open[strings.Clone(result)] = s.descriptorAt(c.args)
	case c.name == "ioctl" && (strings.Contains(c.args, "TCSETS") || strings.Contains(c.args, "TCGETS") || strings.Contains(c.args, "TIOCM")):
		if d := s.descriptorAt(c.args); fd != "0" && fd != "1" && fd != "2" && d.name != `"/dev/tty"` {
			s.open[strings.Clone(fd)] = descriptor{d.name, Serial}
		}
	case strings.HasPrefix(c.name, "eventfd"):
		s.open[strings.Clone(result)] = descriptor{"an eventfd", Never}
	}
}

// describe ranks a path. One outside /dev may yet prove to be a link to a port.
func describe(path string) descriptor {
	d := descriptor{strconv.Quote(path), Unlikely}
	switch kind, _, _ := strings.Cut(path, ":"); {
	case path == "/dev/tty" || strings.HasPrefix(path, "/dev/std"):
	case kind == "pipe" || kind == "anon_inode" || strings.HasPrefix(path, "/dev/null"):
		d.rank = Never
	case strings.HasPrefix(path, "/dev/") && !strings.HasPrefix(path, "/dev/shm/"):
		d.rank = Serial
	case kind == "socket" || strings.HasPrefix(kind, "TCP"):
		d.rank = Unnamed
	}
	return d
}

// descriptorAt returns the file whose number args start with.
func (s *Parser) descriptorAt(args string) descriptor {
	fd := args[:Shape(args, "8")]
	d, known := s.open[fd]
	if known && (d.rank > Unlikely || !strings.HasPrefix(args[len(fd):], "<")) {
		return d
	}
	if d = (descriptor{"descriptor " + fd, Unnamed}); strings.HasPrefix(args[len(fd):], "<") {
		quoted, _, _ := strings.Cut(args[len(fd)+1:min(len(args), maxPath)], ">, ")
		path, _ := unquote(nil, quoted)
		d = describe(string(path))
	}
	if (fd == "1" || fd == "2") && !known && (d.rank != Serial || strings.Contains(d.name, "/pts/")) {
		d.rank = Unlikely
	}
	return d
}

func (s *Parser) write(c call) error {
	to, data := s.descriptorAt(c.args), s.data[:0]
	start := `, "`
	if !strings.HasPrefix(c.name, "sendto") && strings.Contains(c.args[:strings.IndexByte(c.args+`"`, '"')], "{") {
		start = `iov_base="`
	}
	for _, rest, ok := strings.Cut(c.args, start); ok; _, rest, ok = strings.Cut(rest, start) {
		if data, rest = unquote(data, rest); strings.HasPrefix(rest, "...") || start[0] == ',' {
			break
		}
	}
	s.data = data
	size, err := strconv.Atoi(c.result[:Shape(c.result, "8")])
	switch {
	case strings.HasPrefix(c.result, "-1") || strings.HasPrefix(c.result, "? ERESTART"):
		return nil
	case err != nil, !s.ended && size < len(data):
		return s.streams.Add(to.name, to.rank, nil, s.in.Fault("this write is cut short, or mixed with other output: save the log with strace -o FILE"))
	case size > len(data):
		s.cut, s.cutSize, s.data = &to, size, data[:0]
		s.fault = s.in.Fault(fmt.Sprintf("strace shows %d of these %d bytes: run it again with -s 65536", len(data), size))
		if HasCommand(data) { // so that this stream can still be known as the display's
			return s.streams.Hint(to.name, to.rank)
		}
		return nil
	case string(data) == "\x01\x00\x00\x00\x00\x00\x00\x00" && to.rank != Serial: // a thread is woken
		return nil
	}
	return s.streams.Add(to.name, to.rank, data[:size], nil)
}

// dumpRow takes a row such as " | 00010  1b 40  .@ |".
func (s *Parser) dumpRow(line string) bool {
	cells, ok := strings.CutPrefix(line, " | ")
	if row, isRow := Split(cells); ok && isRow && len(s.data) < maxWrite {
		data, _, _ := Cells(nil, row.Rest[:min(len(row.Rest), 51)], false)
		s.data = append(s.data, data...)
	}
	return ok || strings.HasPrefix(line, " * ")
}

func (s *Parser) endCut() error {
	to := s.cut
	if s.cut = nil; to == nil {
		return nil
	}
	if len(s.data) < s.cutSize {
		return s.streams.Add(to.name, to.rank, nil, s.fault)
	}
	return s.streams.Add(to.name, to.rank, s.data[:s.cutSize], nil)
}

// unquote appends a string as strace writes it, and returns what follows its quote.
func unquote(data []byte, text string) ([]byte, string) {
	for i := 0; i < len(text); i++ {
		b := text[i]
		switch rest := text[i+1:]; {
		case b == '"':
			return data, rest
		case b != '\\' || rest == "":
		case rest[0] == 'x' && Digits(rest[1:min(len(rest), 3)]) == 2:
			b, i = byte(Digit(rest[1])<<4|Digit(rest[2])), i+3
		case IsDigit(rest[0]):
			b = 0
			for n := 0; n < min(len(rest), 3) && '0' <= rest[n] && rest[n] <= '7'; n++ {
				b, i = b<<3|(rest[n]-'0'), i+1
			}
		default:
			b, i = rest[0], i+1
			if at := strings.IndexByte("tnvfr", b); at >= 0 {
				b = '\t' + byte(at)
			}
		}
		data = append(data, b)
	}
	return data, ""
}
