package judge

import (
	"bytes"
	"cmp"
	"fmt"

	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/internal/emulator/frames"
	"github.com/vfdemu/vfdemu/internal/script"
)

// maxLine is where a line of output is cut, if no LF has ended it.
const maxLine = 4 << 10

// outputCheck compares an output with what an exact script expects of it. It goes a
// line at a time, so that a mask can cover the time on a receipt.
type outputCheck struct {
	output   script.Output
	expected *script.Expected
	masks    frames.Masks
	display  *device.Device // whose page the script's text is in

	place       script.Place // of the latest expectation, or before any, the file's first line
	wanted, got []byte       // not yet compared
	lines       int
	failure     *Failure
	err         error
}

func newOutputCheck(file *script.File, output script.Output, display *device.Device) *outputCheck {
	c := &outputCheck{output: output, expected: file.Expected(output), display: display}
	c.place = script.Place{File: file.Path, Line: 1}
	if output == script.ToPrinter {
		c.masks = file.Header.Masks
	}
	return c
}

// firstLine returns the length of the first line of data, or 0 if it is not whole.
func firstLine(data []byte) int {
	end := bytes.IndexByte(data[:min(len(data), maxLine)], '\n')
	if end < 0 && len(data) >= maxLine {
		return maxLine
	}
	return end + 1
}

func (c *outputCheck) Write(p []byte) (int, error) {
	for _, b := range p {
		c.got = append(c.got, b)
		if b == '\n' || len(c.got) == maxLine {
			c.compare()
		}
	}
	return len(p), nil
}

func (c *outputCheck) end() *Failure {
	if len(c.got) > 0 {
		c.compare()
	}
	c.compare() // nothing more may be wanted
	c.err = cmp.Or(c.err, c.expected.Err())
	return c.failure
}

func (c *outputCheck) nextWant() (line []byte) {
	for firstLine(c.wanted) == 0 {
		e := c.expected.Next()
		if e == nil {
			line, c.wanted = c.wanted, nil
			return line
		}
		data, err := e.Bytes(c.display.Charset())
		c.place = e.Place
		c.wanted = append(c.wanted, data...)
		c.err = cmp.Or(c.err, err)
	}
	n := firstLine(c.wanted)
	line, c.wanted = c.wanted[:n], c.wanted[n:]
	return line
}

func (c *outputCheck) compare() {
	got := c.got
	c.got = c.got[:0]
	if c.failure != nil {
		return
	}
	want := c.nextWant()
	c.lines++
	same := func(m frames.Masks) bool {
		return bytes.Equal(want, got) || m.SameRow(frames.BytesAsText(want), frames.BytesAsText(got))
	}
	if same(c.masks) {
		return
	}
	message := fmt.Sprintf("the %s bytes differ in their line %d\n", c.output, c.lines)
	message += describeBytes(c.output, want, got)
	if c.output == script.ToPrinter {
		message += maskAdvice(c.masks, []string{frames.BytesAsText(want)}, same)
	}
	c.failure = &Failure{Place: c.place, Message: message, Screen: c.display.Snapshot()}
}

// commonStart returns how many bytes two slices share at their start.
func commonStart(a, b []byte) (count int) {
	for count < min(len(a), len(b)) && a[count] == b[count] {
		count++
	}
	return count
}

// describeBytes returns a line for each side, with the bytes around the first that differs.
func describeBytes(output script.Output, want, got []byte) string {
	const before, most = 48, 200
	from := max(commonStart(want, got)-before, 0)
	excerpt := func(data []byte) string {
		if len(data) == 0 {
			return "nothing more"
		}
		text := clip(output.Spell(data[from:min(len(data), from+most)]))
		if from > 0 {
			return "... " + text
		}
		return text
	}
	return "want   " + excerpt(want) + "\ngot    " + excerpt(got) + "\n"
}
