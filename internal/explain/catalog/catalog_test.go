package catalog_test

import (
	"slices"
	"testing"

	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/internal/dev/testkit"
	"github.com/vfdemu/vfdemu/internal/explain/catalog"
	"github.com/vfdemu/vfdemu/internal/script"
	"github.com/vfdemu/vfdemu/parser"
)

func TestEveryExampleRunsItsCommand(t *testing.T) {
	for _, set := range parser.Sets() {
		settings := device.Settings{Emulation: set.String(), Model: set.Traits().Model}
		for _, entry := range catalog.List(set) {
			data, err := script.Encode(entry.Example, settings)
			testkit.Must(t, err)

			ran := false
			display, err := device.New(device.Config{Settings: settings, Observer: func(e *device.Event) {
				ran = ran || e.Command == entry.Command
				if e.Outcome != device.Obeyed && e.Outcome != device.Stored && e.Op != parser.Drop {
					t.Errorf("%s: %s: the display does not obey %q", set, entry.Example, e.Bytes)
				}
			}})
			testkit.Must(t, err)
			testkit.Write(t, display, string(data))

			state := display.Snapshot()
			_, unfinished := display.Pending()
			if !ran || unfinished || !state.Selected.Display || state.Activity == device.DefiningMacro {
				t.Errorf("%s: %s does not run %q and leave the display ready", set, entry.Example, entry.Name)
			}
			const heart = ".#.#."
			if entry.Command.Op == parser.DefineGlyphs && state.Cells[0][0].Dots().Rows()[0] != heart {
				t.Errorf("%s: %s shows %v", set, entry.Example, state.Cells[0][0].Dots().Rows())
			}
		}
	}
}

func TestMatches(t *testing.T) {
	for query, want := range map[string][]string{
		"brightness":  {"US X level"},
		"BRIGHT":      {"US X level"},
		"us $":        {"US $ column row"},
		"1F 24 01 02": {"US $ column row"},
		"cursor move": {"US $ column row"},
		"reset":       {"ESC @"},
		"pc858":       {"ESC t page"},
		"CAN":         {"CAN"},
		"toast":       nil,
	} {
		var got []string
		for _, entry := range catalog.List(parser.Epson) {
			if entry.Matches(query) {
				got = append(got, entry.Syntax)
			}
		}
		if !slices.Equal(got, want) {
			t.Errorf("%q finds %q, want %q", query, got, want)
		}
	}
}
