package device_test

import (
	"fmt"
	"slices"
	"time"

	"pgregory.net/rapid"

	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/parser"
)

// This file draws streams from the command tables, since random bytes alone
// would hardly ever make a command.

// step is a write and the wait after it.
type step struct {
	data []byte
	wait time.Duration
}

func (s step) GoString() string { return fmt.Sprintf("{%q, %v}", s.data, s.wait) }

// waits sit on and around the periods of whatever moves.
var waits = []time.Duration{
	0, 0, 0, 1, 49 * time.Millisecond, 50 * time.Millisecond, 250 * time.Millisecond,
	time.Second, 3333 * time.Millisecond, 12 * time.Second, 5*time.Minute - time.Second,
}

// rarely looks for a value at neither end of its range, since rapid favours
// the ends.
func rarely(t *rapid.T, label string) bool { return rapid.IntRange(0, 7).Draw(t, label) == 5 }

func drawSettings(t *rapid.T, set parser.Set) device.Settings {
	return device.Settings{
		Emulation:   set.String(),
		Model:       rapid.SampledFrom(device.Models()).Draw(t, "model"),
		Quirks:      rapid.SliceOfN(rapid.SampledFrom(device.Quirks()), 0, 6).Draw(t, "quirks"),
		Flow:        rapid.SampledFrom([]string{"hold", "drop"}).Draw(t, "flow"),
		PrinterBaud: rapid.SampledFrom([]int{0, 300, 9600}).Draw(t, "printer baud"),
	}
}

// texts are mostly short, and sometimes past every limit.
var texts = rapid.Custom(func(t *rapid.T) []byte {
	text := rapid.SliceOfN(rapid.ByteRange(' ', 0xFF), 0, 25).Draw(t, "text")
	if rarely(t, "number") {
		text = rapid.SliceOfN(rapid.SampledFrom([]byte("0189..- ")), 0, 18).Draw(t, "digits")
	}
	if rarely(t, "long") {
		return slices.Repeat(text, rapid.SampledFrom([]int{2, 4, 20, 200}).Draw(t, "repeats"))
	}
	return text
})

// drawRow spreads its choice evenly, where rapid would favour the first rows.
func drawRow(t *rapid.T, set parser.Set) *parser.Command {
	rows := set.Commands()
	scattered := rapid.Uint64().Draw(t, "row") * 0x9E3779B97F4A7C15 >> 32
	return &rows[scattered%uint64(len(rows))]
}

// drawCommand returns a command that is mostly valid.
func drawCommand(t *rapid.T, c *parser.Command) []byte {
	out := []byte(c.Code)
	for _, arg := range c.Args {
		r := rapid.SampledFrom(arg.Ranges).Draw(t, "range")
		b := rapid.ByteRange(r.Low, r.High).Draw(t, arg.Name)
		out = append(out, b)
		if value, _, _ := arg.Decode(b); arg.Final && value == 0 {
			break
		}
	}
	args := out[len(c.Code):]
	switch {
	case c.Op == parser.RunClock:
		out = fmt.Appendf(out, "%02d:%02d", rapid.IntRange(0, 24).Draw(t, "hours"), rapid.IntRange(0, 60).Draw(t, "minutes"))
	case c.Op == parser.SetAttention:
		out = append(out, rapid.SampledFrom([]string{"!#", "!!", "  ", "1!"}).Draw(t, "attention")...)
	case c.Body == parser.StringBody:
		out = append(out, texts.Draw(t, "string")...)
	case c.Body == parser.SequenceBody:
		out = append(out, rapid.StringMatching(`[0-9]{0,2};?[0-9]{0,3}`).Draw(t, "place")...)
	case c.Body == parser.CountedBody:
		data := texts.Draw(t, "data")
		args[1], args[2] = byte(len(data)), byte(len(data)>>8)
		out = append(out, data...)
	case c.Body == parser.GlyphBody:
		glyphs := rapid.SliceOfN(rapid.SliceOfN(rapid.Byte(), 1, 5), 1, 3).Draw(t, "glyphs")
		args[2] = args[1] + byte(len(glyphs)-1)
		for _, columns := range glyphs {
			out = append(append(out, byte(len(columns))), columns...)
		}
	}
	out = append(out, c.End...)
	if rarely(t, "spoilt") {
		out[rapid.IntRange(0, len(out)-1).Draw(t, "at")] = rapid.Byte().Draw(t, "with")
	}
	return out
}

// macros are definitions that are then run, in the epson or bixolon set.
func macros(set parser.Set) *rapid.Generator[[]byte] {
	return rapid.Custom(func(t *rapid.T) []byte {
		out := []byte("\x1F:")
		for range rapid.IntRange(1, 8).Draw(t, "pieces") {
			out = append(out, drawCommand(t, drawRow(t, set))...)
			out = append(out, rapid.SliceOfN(rapid.ByteRange('A', 'D'), 0, 3).Draw(t, "text")...)
		}
		return append(out, 0x1F, ':', 0x1F, '^', rapid.ByteRange(0, 3).Draw(t, "pause"), rapid.ByteRange(0, 9).Draw(t, "rest"))
	})
}

// streams are commands, text, junk and waits. A step may end inside a command.
func streams(first parser.Set) *rapid.Generator[[]step] {
	return rapid.Custom(func(t *rapid.T) (steps []step) {
		set := first
		for range rapid.IntRange(5, 40).Draw(t, "steps") {
			var data []byte
			switch kind := rapid.IntRange(0, 9).Draw(t, "kind"); {
			case kind == 1 || kind == 4:
				data = texts.Draw(t, "text")
			case kind == 5:
				data = rapid.SliceOfN(rapid.Byte(), 1, 6).Draw(t, "junk")
			case kind == 6:
				data = drawCommand(t, drawRow(t, rapid.SampledFrom(parser.Sets()).Draw(t, "other set")))
			case kind == 7 && (set == parser.Epson || set == parser.Bixolon):
				data = macros(set).Draw(t, "macro")
			default:
				c := drawRow(t, set)
				data = drawCommand(t, c)
				set = setAfter(set, c, data)
			}
			if rarely(t, "paused") {
				cut := rapid.IntRange(0, len(data)).Draw(t, "cut")
				steps, data = append(steps, step{data[:cut], time.Second}), data[cut:]
			}
			steps = append(steps, step{data, rapid.SampledFrom(waits).Draw(t, "wait")})
		}
		return steps
	})
}

// setAfter guesses the set that reads on after a command.
func setAfter(set parser.Set, c *parser.Command, data []byte) parser.Set {
	switch c.Op {
	case parser.SwitchSet:
		return parser.Set(c.Value)
	case parser.SaveSet:
		_, label, _ := c.Args[0].Decode(data[len(c.Code)])
		if next, err := parser.ParseSet(label); err == nil {
			return next
		}
	}
	return set
}
