package capture

import (
	"bufio"
	"fmt"
	"io"
	"iter"
	"strings"
	"unicode/utf8"

	"github.com/vfdemu/vfdemu/internal/format/textfile"
)

const (
	// maxPiece is the most of a line that is read at once. Plain hex, lists and
	// literals may have lines of any length.
	maxPiece = 32 << 10
	// maxLine bounds a line of a dump or a log.
	maxLine = 16 << 20
	// maxAhead bounds what is read ahead, or held back, to settle a doubt.
	maxAhead = 64 << 10
	// margin is how much of a line is always in view.
	margin = 256
)

// piece is a line without its ending, or part of a long one.
type piece struct {
	raw   string
	more  bool // the line goes on
	ended bool // by a line ending, and not by the end of the file
}

// input is a capture's text with a place in it, and where its bytes go.
type input struct {
	name    string
	hexOnly bool
	source  *bufio.Reader
	scanner *bufio.Scanner
	lines   textfile.Lines
	queue   []piece // read ahead
	err     error   // ends the reading, whatever the form

	piece
	text   string // the end of raw, which is still to be read
	number int
	column int // runes of this line before raw
	surroundings

	form   *form
	yield  func([]byte) bool
	notice func(string)
	out    []byte
	head   []byte // the first bytes
	total  int64
	doubt  error // why there may be no bytes
}

func newInput(name string, r io.Reader, hexOnly bool, yield func([]byte) bool) *input {
	in := &input{name: name, hexOnly: hexOnly, yield: yield}
	in.source, _ = textfile.Open(flushingReader{r, in})
	in.scanner = bufio.NewScanner(in.source)
	in.scanner.Buffer(nil, 4*maxPiece)
	in.scanner.Split(in.split)
	return in
}

// flushingReader gives out the bytes so far before each read, since a pipe's next
// line may be long in coming.
type flushingReader struct {
	io.Reader
	in *input
}

func (f flushingReader) Read(p []byte) (int, error) {
	if f.in.flush(); f.in.err != nil {
		return 0, f.in.err
	}
	return f.Reader.Read(p)
}

// split gives lines, and cuts a long one at the same place however it arrives.
func (in *input) split(data []byte, atEOF bool) (int, []byte, error) {
	const most = maxPiece + len("\r\n")
	if len(data) <= most {
		return in.lines.Split(data, atEOF)
	}
	if n, line, err := in.lines.Split(data[:most], false); n > 0 {
		return n, line, err
	}
	in.lines = textfile.Lines{}
	end := maxPiece
	for end > maxPiece-utf8.UTFMax && !utf8.RuneStart(data[end]) {
		end--
	}
	return end, data[:end], nil
}

func (in *input) scan() bool {
	if in.scanner == nil || in.err != nil {
		return false
	}
	if !in.scanner.Scan() {
		if err := in.scanner.Err(); err != nil && in.err == nil {
			in.err = fmt.Errorf("%s: %w", in.name, err)
		}
		return false
	}
	text := in.scanner.Text()
	raw := strings.TrimRight(text, "\r\n")
	ended := len(raw) < len(text)
	in.queue = append(in.queue, piece{raw, !ended && len(raw) > maxPiece-utf8.UTFMax-1 && len(raw) <= maxPiece, ended})
	return true
}

func (in *input) pull() (piece, bool) {
	if in.err != nil || len(in.queue) == 0 && !in.scan() {
		return piece{}, false
	}
	p := in.queue[0]
	if len(in.queue) == 1 {
		in.queue = in.queue[:0]
	} else {
		in.queue = in.queue[1:]
	}
	return p, true
}

// advance moves to the next line, whatever it holds.
func (in *input) advance() bool {
	for in.more {
		in.piece, _ = in.pull()
	}
	p, ok := in.pull()
	if !ok {
		in.text = ""
		return false
	}
	p.raw = strings.TrimPrefix(p.raw, textfile.BOM) // each of several joined files may have one
	if !in.hexOnly {
		p.raw = WithoutColours(p.raw)
	}
	in.piece, in.text, in.number, in.column = p, p.raw, in.number+1, 0
	return true
}

// ahead gives the lines after this one that may hold bytes, as far as maxAhead.
func (in *input) ahead() iter.Seq[string] {
	return func(yield func(string) bool) {
		for i, size, more := 0, 0, in.more; size < maxAhead && !more && (i < len(in.queue) || in.scan()); i++ {
			p := in.queue[i]
			size, more = size+len(p.raw)+1, p.more
			if d := Parse(p.raw, in.hexOnly); d.Text != "" && d.Side != Received && !yield(wholeWords(d.Text, more)) {
				return
			}
		}
	}
}

// following returns the next line that may hold bytes.
func (in *input) following() string {
	for text := range in.ahead() {
		return text
	}
	return ""
}

// wholeWords drops the last word of a piece, which may be cut.
func wholeWords(text string, more bool) string {
	if i := strings.LastIndexAny(text, " ,"); more && i > 0 {
		return text[:i]
	}
	return text
}

// Rest returns what is left of the line, or at least margin bytes of that.
func (in *input) Rest() string {
	if in.more && len(in.text) < margin {
		next, _ := in.pull()
		in.column += utf8.RuneCountInString(in.raw[:len(in.raw)-len(in.text)])
		next.raw = in.text + next.raw
		in.piece, in.text = next, next.raw
	}
	return in.text
}

// Skip passes over n bytes of the line.
func (in *input) Skip(n int) { in.text = in.text[n:] }

// whole reads all of a long line into raw and text.
func (in *input) whole() {
	if !in.more {
		return
	}
	start := len(in.raw) - len(in.text)
	var line strings.Builder
	for line.WriteString(in.raw); in.more; line.WriteString(in.raw) {
		if in.piece, _ = in.pull(); line.Len() > maxLine {
			in.raw, in.text = "", ""
			in.err = in.Fault("a line of a dump or log may have at most 16 MiB: save it with xxd")
		}
	}
	in.raw = line.String()
	in.text = in.raw[start:]
}

// probe returns a copy of the line, on which a reader can be tried to no effect.
func (in *input) probe() *input {
	p := &input{name: in.name, hexOnly: in.hexOnly, piece: in.piece, text: in.text, number: in.number, surroundings: in.surroundings}
	if p.more {
		start := len(p.raw) - len(p.text)
		p.text = wholeWords(p.text[:min(len(p.text), 4*margin)], true)
		p.raw = p.raw[:start+len(p.text)]
	}
	return p
}

func (in *input) place() string {
	return fmt.Sprintf("%s:%d:%d: ", in.name, in.number, in.column+utf8.RuneCountInString(in.raw[:len(in.raw)-len(in.text)])+1)
}

// Fault returns an error at the current place.
func (in *input) Fault(message string) error { return fmt.Errorf("%s%s", in.place(), message) }

// Note tells the user of a choice made at the current place.
func (in *input) Note(message string) { in.tell(in.place() + message) }

// Summary tells the user of the capture as a whole.
func (in *input) Summary(message string) {
	in.flush()
	in.tell(in.name + ": " + message)
}

func (in *input) tell(message string) {
	if in.notice != nil {
		in.notice(message)
	}
}

// Emit gives bytes to the reader.
func (in *input) Emit(data []byte) {
	if in.out = append(in.out, data...); len(in.out) >= maxPiece {
		in.flush()
	}
}

func (in *input) flush() {
	if in.yield == nil {
		return
	}
	out := in.out
	if in.out = out[:0]; len(out) == 0 || in.err != nil {
		return
	}
	if room := packetHead - len(in.head); room > 0 {
		if in.head = append(in.head, out[:min(len(out), room)]...); isPacket(in.head) {
			in.err = fmt.Errorf("%s:%d: %s", in.name, in.firstLine, packetAdvice)
			return
		}
	}
	if in.total == 0 && !in.hexOnly {
		in.tell(in.name + " is read as " + in.form.name + in.describeSides())
	}
	if in.total += int64(len(out)); !in.yield(out) {
		in.err = errClosed
	}
}
