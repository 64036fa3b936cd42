package explain

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/vfdemu/vfdemu/internal/draw/plain"
)

const (
	// LookAhead is how many bytes a diagnostic may wait for, to try its advice on.
	LookAhead = 256
	// TraceDelay is how many entries a trace holds back, so that a late diagnostic
	// still finds its line.
	TraceDelay = LookAhead + 32
)

// Tracer writes entries as text or as JSON lines.
type Tracer struct {
	JSON  bool
	Timed bool // the input says when its bytes arrived

	out     *bufio.Writer
	encoder *json.Encoder
	line    []byte // kept for its memory
	fold    Fold
	shown   plain.Lines // the screen that was written last
	// Printer data is summed up in one line, however many entries it takes.
	passed      Entry
	passedBytes int
}

// NewTracer returns a tracer that writes to w.
func NewTracer(w io.Writer) *Tracer {
	t := &Tracer{out: bufio.NewWriterSize(w, 64<<10), shown: plain.Lines{plain.Pad(""), plain.Pad("")}}
	t.encoder = json.NewEncoder(t.out)
	t.encoder.SetEscapeHTML(false)
	return t
}

// Write adds an entry. An error is kept for Err.
func (t *Tracer) Write(e *Entry) {
	switch {
	case t.JSON:
		_ = t.encoder.Encode(e.Record(t.Timed))
	case e.Passed() && t.passedBytes > 0 && len(e.Diagnostics) == 0:
		t.passedBytes += len(e.Bytes)
	case e.Passed():
		t.endPassed()
		t.passed = e.Clone()
		t.passedBytes = len(e.Bytes)
	default:
		t.endPassed()
		t.text(e, e.Meaning())
	}
}

func (t *Tracer) endPassed() {
	if t.passedBytes > 0 {
		t.text(&t.passed, t.passed.Name()+", "+Plural(t.passedBytes, "byte"))
		t.passedBytes = 0
	}
}

// The columns of a line of text, and the indent of what stands below it.
const (
	offsetWidth = 6
	bytesWidth  = 32
	indent      = "        "
)

// text writes an entry's line. Below that go its new diagnostics, and its screen if that
// has changed. A diagnostic that has been written before is only named.
func (t *Tracer) text(e *Entry, meaning string) {
	line := t.appendColumns(t.line[:0], e, meaning)
	var below []byte
	for _, d := range e.Diagnostics {
		_, fresh := t.fold.Add(d)
		if fresh || d.Verdict {
			below = append(below, indent+d.String()+"\n"...)
		} else {
			line = append(line, " ["+d.Code.String()+"]"...)
		}
	}
	line = append(line, '\n')
	line = append(line, below...)
	if e.Screen != nil && e.Screen.Lines() != t.shown {
		t.shown = e.Screen.Lines()
		for row := range strings.Lines(plain.Text(t.shown)) {
			line = append(line, indent+row...)
		}
	}
	t.line = line
	_, _ = t.out.Write(line) // the writer keeps the error for Err
}

// appendColumns appends an entry's offset, time, bytes and meaning to an empty line.
func (t *Tracer) appendColumns(line []byte, e *Entry, meaning string) []byte {
	offset := strconv.FormatInt(e.Offset, 10)
	line = padTo(line, offsetWidth-len(offset))
	line = append(line, offset...)
	if t.Timed {
		line = fmt.Appendf(line, " %9.3fs", e.At.Seconds())
	}
	line = append(line, "  "...)
	bytesEnd := len(line) + bytesWidth
	if e.Passed() {
		line = append(line, e.Brief()...)
	} else {
		line = e.AppendNotation(line)
	}
	line = append(padTo(line, bytesEnd), "  "...)
	return append(line, meaning...)
}

func padTo(line []byte, width int) []byte {
	for len(line) < width {
		line = append(line, ' ')
	}
	return line
}

// Err returns the first error of writing so far.
func (t *Tracer) Err() error {
	_, err := t.out.Write(nil)
	return err
}

// Flush writes what is buffered, and returns the first error so far.
func (t *Tracer) Flush() error { return t.out.Flush() }

// Close ends the trace with the diagnostics that were repeated.
func (t *Tracer) Close() error {
	t.endPassed()
	for _, r := range t.fold.Repeats {
		if r.Count > 1 {
			_, _ = fmt.Fprintf(t.out, "%d times: %s\n", r.Count, r.Diagnostic)
		}
	}
	return t.Flush()
}
