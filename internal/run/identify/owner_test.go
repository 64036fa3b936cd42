package identify

import (
	"bytes"
	"math/bits"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/internal/dev/testkit"
	"github.com/vfdemu/vfdemu/internal/emulator"
	"github.com/vfdemu/vfdemu/internal/port"
	"github.com/vfdemu/vfdemu/internal/script"
	"github.com/vfdemu/vfdemu/screen"
)

// counter is a display at the end of a serial cable, with an owner in front of it.
type counter struct {
	t             *testing.T
	display       *device.Device
	ours, theirs  port.Line
	noLine        bool
	sent, arrived []byte
	replies       bytes.Buffer
	questions     int
	profile       string
}

func newCounter(t *testing.T, config device.Config) *counter {
	t.Helper()
	c := &counter{t: t, ours: port.Line{}.OrDefault()}
	config.Replies = &c.replies
	var err error
	c.display, err = device.New(config)
	testkit.Must(t, err)
	c.theirs = emulator.Line(new(c.display.Snapshot()))
	return c
}

func (c *counter) Write(p []byte) (int, error) {
	heard := receive(p, c.ours, c.theirs)
	c.sent, c.arrived = append(c.sent, p...), append(c.arrived, heard...)
	_, err := c.display.Write(heard)
	return len(p), err
}

func (c *counter) Pause(time.Duration) error         { return nil }
func (c *counter) HasLine() bool                     { return !c.noLine }
func (c *counter) SetLine(line port.Line) error      { c.ours = line; return nil }
func (c *counter) Replies(int, time.Duration) []byte { return c.replies.Next(c.replies.Len()) }

// receive is what a UART at one setting makes of bytes sent at another. It shows a
// character with a parity or framing error as 00.
func receive(data []byte, from, to port.Line) (heard []byte) {
	parity := func(l port.Line, b byte) byte { return byte(bits.OnesCount8(b)+strings.IndexByte("EO", l.Parity)) & 1 }
	var wire []byte
	for _, b := range data {
		b &= 1<<from.DataBits - 1
		wire = append(wire, 0)
		for i := range from.DataBits {
			wire = append(wire, b>>i&1)
		}
		if from.Parity != 'N' {
			wire = append(wire, parity(from, b))
		}
		wire = append(wire, 1)
	}
	const ticks = 2 * 38400 // in a second
	ours, theirs := ticks/from.Baud, ticks/to.Baud
	level := func(tick int) byte {
		if tick < 0 || tick/ours >= len(wire) {
			return 1
		}
		return wire[tick/ours]
	}
	for tick := 0; tick < len(wire)*ours; tick++ {
		if level(tick-1) == 0 || level(tick) == 1 || level(tick+theirs/2) == 1 {
			continue
		}
		tick += theirs / 2
		next := func() byte { tick += theirs; return level(tick) }
		var b byte
		for i := range to.DataBits {
			b |= next() << i
		}
		if sound := to.Parity == 'N' || next() == parity(to, b); next() == 0 || !sound {
			b = 0
		}
		heard = append(heard, b)
	}
	return heard
}

// look answers as an owner does, from the glass alone.
func (c *counter) look(number int, q *question, nextTurn func() error) (answer, error) {
	c.questions = number
	top := func() string {
		if s := c.display.Snapshot(); s.Lit && s.Emulation.Traits().Numeric {
			return strings.TrimSpace(s.Lines()[0])
		} else if s.Lit {
			return s.Lines()[0]
		}
		return ""
	}
	isShown := func(ch choice) bool { return "TYPE "+strings.TrimPrefix(strings.TrimSpace(top()), "TYPE ") == ch.words }
	if q.unlisted {
		for range q.turns {
			testkit.Must(c.t, nextTurn())
			if i := slices.IndexFunc(q.choices, isShown); i >= 0 {
				testkit.Must(c.t, nextTurn()) // while the owner types
				return answer{choice: i + 1}, nil
			}
		}
		return answer{}, nil
	}
	if q.turns != nil {
		testkit.Must(c.t, nextTurn())
	}
	for i, ch := range q.choices {
		switch {
		case ch.view != nil && c.shows(ch.view), q.topic == "The command set" && strings.HasPrefix(top(), ch.words[:2]):
			return answer{choice: i + 1}, nil
		case ch.view == nil && q.topic != "The command set":
			return answer{choice: 1}, nil
		}
	}
	return answer{text: "something else"}, nil
}

func (c *counter) shows(v *view) bool {
	s := c.display.Snapshot()
	for y, line := range s.Lines() {
		if !s.Lit || s.Marquee[y] != v.moving[y] || !v.moving[y] && line != v.rows[y] {
			return false
		}
		if slices.ContainsFunc(s.Cells[y][:], func(cell screen.Cell) bool { return cell.Rune() == screen.UserRune && cell.Dots() != v.glyph }) {
			return false
		}
	}
	return true
}

func (c *counter) options() Options {
	return Options{Port: c, Line: c.ours, Save: func(profile string) error { c.profile = profile; return nil }}
}

func (c *counter) identify(ask func(int, *question, func() error) (answer, error)) error {
	s := session{Options: c.options(), ask: ask}
	return s.run()
}

// twin reads the profile as --profile does.
func (c *counter) twin() device.Config {
	c.t.Helper()
	source, err := script.New("profile", strings.NewReader(c.profile), script.Script)
	testkit.Must(c.t, err)
	testkit.Must(c.t, source.Check())
	return source.Config()
}
