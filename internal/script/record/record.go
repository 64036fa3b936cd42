// Package record writes a run as an exact script: its bytes and waits, and every
// frame, printer byte and reply that they give.
package record

import (
	"bytes"
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/eeprom"
	"github.com/vfdemu/vfdemu/internal/draw/plain"
	"github.com/vfdemu/vfdemu/internal/emulator/frames"
	"github.com/vfdemu/vfdemu/internal/emulator/setup"
	"github.com/vfdemu/vfdemu/internal/format/notation"
	"github.com/vfdemu/vfdemu/internal/script"
	"github.com/vfdemu/vfdemu/parser"
)

const (
	// A burst is bytes that are recorded as arriving together.
	burstGap = 20 * time.Millisecond
	burstAge = 250 * time.Millisecond
	// maxUnwritten bounds the text that waits in memory.
	maxUnwritten = 16 << 10
	lineWidth    = 100
)

// Recorder writes a script. Each write to its output is whole statements, and a
// File passes as a test after each. Times are those of the live display, and
// never go back.
type Recorder struct {
	// Cover tells whether the masks have left anything to check.
	Cover frames.Cover

	out    io.Writer
	err    error
	cutter *frames.Cutter
	output script.Outputs // that is not in text yet

	now, first, last time.Duration // of the script, and when the burst's bytes came
	text             []byte        // not yet written
	drawn            int           // how much of text belongs above the open frame, or -1 for all
	lineStart        int           // of the send line in text that is open, or -1
	lastOp           parser.Op
	afterText        bool
	written          int64 // how many bytes of the stream the script has
}

// New starts a recording of a display that has just been switched on.
func New(out io.Writer, header script.Header, config device.Config) (_ *Recorder, err error) {
	r := &Recorder{Cover: frames.Cover{Masks: header.Masks}, out: out, lineStart: -1, last: -burstAge}
	if r.cutter, err = frames.NewCutter(config, r.frame, &r.output.Printer, &r.output.Replies); err != nil {
		return nil, err
	}
	r.cutter.Event = func(e *device.Event) { r.add(e.Event) }

	comment := cmp.Or(strings.TrimRight(header.Comment, "\n"), "Recorded by vfdemu. Check a program against it with vfdemu exec --expect.")
	for line := range strings.SplitSeq(plain.Printable(comment), "\n") {
		r.text = append(r.text, strings.TrimRight("# "+line, " ")+"\n"...)
	}
	r.text = fmt.Appendf(r.text, "version %d\n", script.Version)
	named := setup.Setup{Settings: config.Settings, Printer: header.Printer}
	named.Model = r.cutter.Device.Snapshot().Model
	for _, c := range named.Choices() {
		r.text = fmt.Appendf(r.text, "%s %s\n", c.Option.Name, c.Value)
	}
	if config.EEPROM != (eeprom.Image{}) {
		r.text = append(r.text, script.EEPROMStatement(&config.EEPROM)...)
	}
	for _, mask := range header.Masks {
		r.text = fmt.Appendf(r.text, "mask /%s/\n", mask)
	}
	r.text = append(r.text, '\n')
	r.drawn = len(r.text)
	r.Settle()
	return r, r.err
}

// Err returns the error that ended the recording, if any.
func (r *Recorder) Err() error { return r.err }

// Empty reports whether no byte has come.
func (r *Recorder) Empty() bool { return r.written == 0 }

// Bytes records bytes that the display took at the time at.
func (r *Recorder) Bytes(at time.Duration, p []byte) {
	if at-r.last > burstGap || at-r.first > burstAge {
		r.Settle()
		r.waitUntil(at)
		r.first = at
	}
	r.last = at
	for part := range slices.Chunk(p, 1<<10) {
		if _, _ = r.cutter.Write(part); len(r.text) > maxUnwritten {
			r.Settle()
		}
	}
}

// Step records a step other than Send, Wait or Expect.
func (r *Recorder) Step(at time.Duration, step *script.Step) {
	r.endSend()
	r.waitUntil(at)
	r.err = cmp.Or(r.err, step.Cut(r.cutter))
	r.text, r.drawn = append(r.text, step.Statement()+"\n"...), -1
	r.Settle()
}

// Comment writes a line for the reader, above the bytes that come next.
func (r *Recorder) Comment(at time.Duration, text string) {
	r.endSend()
	r.waitUntil(at)
	r.endDrawing()
	r.text = append(r.text, "# "+text+"\n"...)
}

// Settle writes what has come so far. A File also gets the frame that is open, to
// be taken back if that goes on.
func (r *Recorder) Settle() {
	r.endSend()
	r.write()
}

// End ends the recording at the time at.
func (r *Recorder) End(at time.Duration) {
	r.endSend()
	if _, moving := r.cutter.Device.NextChange(); moving {
		r.waitUntil(at)
	}
	r.cutter.End()
	r.insert(r.output.Take(true))
	r.drawn = len(r.text)
	r.write()
}

func (r *Recorder) frame(f *frames.Frame) {
	text := f.Text()
	r.Cover.See(text)
	r.insert(script.FrameStatement(text) + r.output.Take(false) + "\n")
}

// insert puts expectations below what drew them, and above the waits and moves
// that lead on.
func (r *Recorder) insert(statements string) {
	r.endDrawing()
	r.text = slices.Insert(r.text, r.drawn, []byte(statements)...)
	if r.drawn += len(statements); r.lineStart >= 0 {
		r.lineStart += len(statements)
	}
}

func (r *Recorder) endDrawing() {
	if r.drawn < 0 {
		r.endLine()
		r.drawn = len(r.text)
	}
}

func (r *Recorder) waitUntil(at time.Duration) {
	if wait := (at - r.now).Truncate(time.Millisecond); wait > 0 {
		r.endDrawing()
		step := script.Step{Kind: script.Wait, Wait: wait}
		r.now, r.text = r.now+wait, append(r.text, step.Statement()+"\n"...)
	}
}

// add writes the bytes of e that the script does not have yet.
func (r *Recorder) add(e *parser.Event) {
	if frames.IsMove(e.Op) || e.Op == parser.Unfinished {
		r.endDrawing()
	} else {
		r.drawn = -1
	}
	known := int(r.written - e.Offset)
	if known >= len(e.Bytes) {
		return
	}
	r.written = e.Offset + int64(len(e.Bytes))
	// A line is some commands and the text that follows them.
	data := known > 0 || e.Command == nil && e.Op != parser.Unknown
	joins := data && e.Op == r.lastOp && !bytes.HasSuffix(r.text, []byte(" LF"))
	if r.lineStart >= 0 && (r.afterText && !joins || len(r.text)-r.lineStart > lineWidth) {
		r.endLine()
	}
	if r.lineStart < 0 {
		r.lineStart, r.text = len(r.text), append(r.text, "send"...)
	}
	end := len(r.text)
	if r.text = append(r.text, ' '); data {
		r.text = notation.AppendEvent(r.text, parser.Text, nil, e.Bytes[max(known, 0):], false)
	} else {
		r.text = notation.AppendEvent(r.text, e.Op, e.Command, e.Bytes, e.Command != nil && e.Start != e.Offset)
	}
	// The cutter gives text a character at a time.
	if joins && bytes.HasPrefix(r.text[end-1:], []byte(`" "`)) {
		r.text = slices.Delete(r.text, end-1, end+2)
	}
	r.lastOp, r.afterText = e.Op, e.Op == parser.Text || e.Op == parser.Passed || e.Command != nil && e.Command.Body != parser.NoBody
}

// endSend adds the start of a command that is still arriving, and ends the line.
func (r *Recorder) endSend() {
	if e, ok := r.cutter.Device.Pending(); ok {
		r.add(&e)
	}
	r.endLine()
}

func (r *Recorder) endLine() {
	if r.lineStart >= 0 {
		r.text, r.lineStart = append(r.text, '\n'), -1
	}
}

// write writes the text above the open frame for good, and to a File, the rest as
// its tail.
func (r *Recorder) write() {
	if len(r.text) > maxUnwritten || r.output.Printer.Len()+r.output.Replies.Len() > maxUnwritten {
		r.drawn = -1
		r.insert(r.output.Take(false))
	}
	r.endDrawing()
	text, rest := r.text[:r.drawn], r.text[r.drawn:]
	if file, ok := r.out.(*File); ok && r.err == nil {
		tail := r.output.Peek()
		if open, isNew := r.cutter.Open(); isNew {
			tail = script.FrameStatement(open.Text()) + tail
		}
		r.err = file.Extend(text, append([]byte(tail), rest...))
	} else if r.err == nil {
		_, r.err = r.out.Write(text)
	}
	r.text, r.drawn = append(r.text[:0], rest...), 0
}
