package capture

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"iter"
	"strings"

	"github.com/vfdemu/vfdemu/internal/format/textfile"
)

const (
	// maxPiece is the most of a line that is read at once. Plain hex, lists and
	// literals may have lines of any length.
	maxPiece = 32 << 10
	// maxLine bounds a line of a dump or a log.
	maxLine = 16 << 20
	// maxAhead bounds what is read ahead to settle a doubt.
	maxAhead = 64 << 10
)

// input is a capture's text with a place in it, and where its bytes go.
type input struct {
	cursor
	surroundings
	output

	hexOnly bool
	form    *form
	err     error // ends the reading, whatever the form
	whyNone error // why there may be no bytes

	source  *bufio.Reader
	scanner *bufio.Scanner
	lines   textfile.Lines
	wasCut  bool    // the scanner's last piece is not the end of its line
	queue   []piece // read ahead
}

func newInput(name string, r io.Reader, hexOnly bool, yield func([]byte) bool) *input {
	in := &input{hexOnly: hexOnly}
	in.name = name
	in.yield = yield
	in.nextPiece = func() piece {
		next, _ := in.pull()
		return next
	}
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
	f.in.flush()
	if f.in.err != nil {
		return 0, f.in.err
	}
	return f.Reader.Read(p)
}

// split gives lines, and cuts a long one at the same place however it arrives.
func (in *input) split(data []byte, atEOF bool) (int, []byte, error) {
	const longestLine = maxPiece + len("\r\n")
	in.wasCut = false
	if len(data) <= longestLine {
		return in.lines.Split(data, atEOF)
	}
	if n, line, err := in.lines.Split(data[:longestLine], false); n > 0 {
		return n, line, err
	}
	in.lines = textfile.Lines{}
	in.wasCut = true
	return maxPiece, data[:maxPiece], nil
}

// scan adds a piece to the queue.
func (in *input) scan() bool {
	if !in.scanner.Scan() {
		if err := in.scanner.Err(); err != nil {
			in.err = cmp.Or(in.err, fmt.Errorf("%s: %w", in.name, err))
		}
		return false
	}
	text := in.scanner.Text()
	raw := strings.TrimRight(text, "\r\n")
	in.queue = append(in.queue, piece{raw: raw, more: in.wasCut, ended: len(raw) < len(text)})
	return true
}

// pull takes the next piece.
func (in *input) pull() (piece, bool) {
	if len(in.queue) == 0 {
		in.scan()
	}
	if len(in.queue) == 0 || in.err != nil {
		return piece{}, false
	}
	next := in.queue[0]
	in.queue = in.queue[1:]
	return next, true
}

// advance moves to the next line, whatever it holds.
func (in *input) advance() bool {
	for in.more {
		in.piece, _ = in.pull()
	}
	in.text = ""
	next, found := in.pull()
	if !found {
		return false
	}
	next.raw = strings.TrimPrefix(next.raw, textfile.BOM) // each of several joined files may have one
	if !in.hexOnly {
		next.raw = withoutColours(next.raw)
	}
	next.raw = withPlainSpaces(next.raw)
	in.piece = next
	in.text = next.raw
	in.number++
	in.column = 0
	return true
}

// eachLine calls read for this line and each later one, with all of it in view.
// The next function moves on, and so chooses which lines count.
func (in *input) eachLine(next func() bool, read func() error) error {
	for more := true; more; more = next() {
		in.readWholeLine()
		if err := read(); err != nil {
			return err
		}
	}
	return nil
}

// readWholeLine reads the rest of a long line into raw and text.
func (in *input) readWholeLine() {
	if !in.more {
		return
	}
	start := len(in.raw) - len(in.text)
	var line strings.Builder
	line.WriteString(in.raw)
	for in.more {
		if line.Len() > maxLine {
			in.err = fmt.Errorf("%s:%d: a line of a dump or log may have at most 16 MiB: save it with xxd",
				in.name, in.number)
		}
		in.piece, _ = in.pull()
		line.WriteString(in.raw)
	}
	in.raw = line.String()
	in.text = in.raw[start:]
}

// ahead gives the lines after this one that may hold bytes, as far as maxAhead or
// the first long line.
func (in *input) ahead() iter.Seq[string] {
	return func(yield func(string) bool) {
		size := 0
		isLong := in.more
		for i := 0; size < maxAhead && !isLong; i++ {
			if i == len(in.queue) && !in.scan() {
				return
			}
			next := in.queue[i]
			size += len(next.raw) + 1
			isLong = next.more
			line := parseLine(next.raw, in.hexOnly)
			if line.content != "" && line.side != received && !yield(wholeWords(line.content, isLong)) {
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

// wholeWords drops the last word of text if it may be cut.
func wholeWords(text string, isCut bool) string {
	if i := strings.LastIndexAny(text, " ,"); isCut && i > 0 {
		return text[:i]
	}
	return text
}

// probe returns a copy of the line, or of the first piece of a long one, on which
// a reader can be tried to no effect.
func (in *input) probe() *input {
	p := &input{cursor: in.cursor, surroundings: in.surroundings, hexOnly: in.hexOnly}
	p.nextPiece = func() piece { return piece{} }
	return p
}
