package judge

import (
	"bytes"
	"fmt"

	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/internal/emulator/frames"
	"github.com/vfdemu/vfdemu/internal/format/notation"
	"github.com/vfdemu/vfdemu/internal/script"
)

// maxLine is where a line of output is cut, if no LF has ended it.
const maxLine = 4 << 10

// outputCheck compares bytes a line at a time, so that a mask can cover the time on
// a receipt.
type outputCheck struct {
	want    *expected
	output  script.Output
	masks   frames.Masks
	display *device.Device

	wanted, got []byte // not yet compared
	lines       int
	failure     *script.Failure
}

// firstLine returns the length of the first line of data, or 0 if it is not whole.
func firstLine(data []byte) int {
	if end := bytes.IndexByte(data[:min(len(data), maxLine)], '\n'); end >= 0 || len(data) < maxLine {
		return end + 1
	}
	return maxLine
}

func (c *outputCheck) Write(p []byte) (int, error) {
	for _, b := range p {
		if c.got = append(c.got, b); b == '\n' || len(c.got) == maxLine {
			c.compare()
		}
	}
	return len(p), nil
}

func (c *outputCheck) end() *script.Failure {
	if len(c.got) > 0 {
		c.compare()
	}
	c.compare() // nothing more may be wanted
	return c.failure
}

func (c *outputCheck) nextWant() (line []byte) {
	for firstLine(c.wanted) == 0 {
		e := c.want.next(func(e *script.Expectation) bool { return e.Output() == c.output })
		if e == nil {
			line, c.wanted = c.wanted, nil
			return line
		}
		data, err := e.Bytes(c.display.Charset())
		c.wanted, c.want.err = append(c.wanted, data...), err
	}
	n := firstLine(c.wanted)
	line, c.wanted = c.wanted[:n], c.wanted[n:]
	return line
}

func (c *outputCheck) compare() {
	got := c.got
	if c.got = c.got[:0]; c.failure != nil {
		return
	}
	want := c.nextWant()
	same := func(m frames.Masks) bool { return bytes.Equal(want, got) || m.SameRow(asText(want), asText(got)) }
	if c.lines++; same(c.masks) {
		return
	}
	from := 0
	for from < min(len(want), len(got)) && want[from] == got[from] {
		from++
	}
	from = max(from-48, 0)
	message := fmt.Sprintf("the %s bytes differ in their line %d\nwant   %s\ngot    %s\n", c.output, c.lines, excerpt(want, from), excerpt(got, from))
	if c.output == script.ToPrinter {
		message += maskAdvice(c.masks, []string{asText(want)}, same)
	}
	c.failure = &script.Failure{Place: c.want.place, Message: message, Screen: c.display.Snapshot()}
}

// asText keeps each byte apart, as the character of that number.
func asText(data []byte) string {
	runes := make([]rune, len(data))
	for i, b := range data {
		runes[i] = rune(b)
	}
	return string(runes)
}

func excerpt(line []byte, from int) string {
	switch {
	case len(line) == 0:
		return "nothing more"
	case from > 0:
		return "... " + clip(notation.Bytes(line[from:]))
	}
	return clip(notation.Bytes(line))
}
