// Package portable finds the quirks under which a stream shows other frames, and bytes
// that would show the same on every unit.
//
// The stream is read once. Each command goes to the display as it was set up,
// and to a rival for each quirk, which has that quirk switched the other way.
package portable

import (
	"cmp"
	"slices"
	"strings"

	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/internal/emulator/frames"
	"github.com/vfdemu/vfdemu/internal/explain"
	"github.com/vfdemu/vfdemu/internal/script"
	"github.com/vfdemu/vfdemu/parser"
)

// Finding is a quirk that matters to a stream.
type Finding struct {
	Quirk         string
	Command       Command // the first that depends on it
	Without, With frames.Frame
	Change        *explain.Change // or nil, if no bytes are known to work either way

	set     parser.Set
	foundAt int64 // how many bytes had come when the frames differed
}

// Command is a command or a run of text, and where it stands.
type Command struct {
	Offset int64
	Place  script.Place // zero unless the input is a script
	Bytes  []byte

	op  parser.Op
	row *parser.Command // of the set's table, or nil
}

// take makes c the command of an event.
func (c *Command) take(e *parser.Event, place script.Place) {
	*c = Command{Offset: e.Offset, Place: place, Bytes: append(c.Bytes[:0], e.Bytes...), op: e.Op, row: e.Command}
}

func (c *Command) end() int64 { return c.Offset + int64(len(c.Bytes)) }

// Report is the result of Check.
type Report struct {
	Findings []Finding // in the order of the stream
	Sent     int64     // bytes
	Warnings int       // of the display as it was set up
}

// Check runs source on the display of config, and on one for each quirk.
func Check(source *script.Source, config device.Config) (*Report, error) {
	c, err := newComparison(config, device.Quirks())
	if err != nil {
		return nil, err
	}
	c.history = newHistory(c)
	if err := source.Each(c.step); err != nil {
		return nil, err
	}
	c.end()
	c.advise(0)
	c.reader.End()
	slices.SortStableFunc(c.found, func(a, b Finding) int { return cmp.Compare(a.Command.Offset, b.Command.Offset) })
	return &Report{Findings: c.found, Sent: c.relayed, Warnings: int(c.reader.Diagnoser.Counts.Warnings())}, nil
}

func hasQuirk(s device.Settings, quirk string) bool {
	return slices.ContainsFunc(s.Quirks, func(name string) bool { return strings.EqualFold(name, quirk) })
}

// withQuirk returns settings with a quirk switched on or off.
func withQuirk(s device.Settings, quirk string, on bool) device.Settings {
	isIt := func(name string) bool { return strings.EqualFold(name, quirk) }
	s.Quirks = slices.DeleteFunc(slices.Clone(s.Quirks), isIt)
	if on {
		s.Quirks = append(s.Quirks, quirk)
	}
	return s
}
