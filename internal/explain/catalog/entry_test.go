package catalog_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/vfdemu/vfdemu/internal/explain/catalog"
	"github.com/vfdemu/vfdemu/parser"
)

func entryOf(t *testing.T, set parser.Set, code string) *catalog.Entry {
	t.Helper()
	entries := catalog.List(set)
	i := slices.IndexFunc(entries, func(e catalog.Entry) bool { return e.Command.Code == code })
	if i < 0 {
		t.Fatalf("%s has no %q", set, code)
	}
	return &entries[i]
}

func TestWhatAnEntrySays(t *testing.T) {
	for _, c := range []struct {
		set         parser.Set
		code        string
		says, never string
	}{
		{parser.Epson, "\x1f$", "hex       1F 24 …\n  column    01 to 14\n", "note"},
		{parser.Epson, "\x1f$", "send US $ 05 02", "both"},
		{parser.Epson, "\x1b=", "3 both", ""},
		{parser.DSP800, "\x04\x01=", "1 printer, 2 display", "both"},
		{parser.Epson, "\x1bt", "send ESC t 13", ""},
		{parser.Epson, "\x1bW", "ends after", ""},
		{parser.Epson, "\x1b&", "first ≤ last", ""},
		{parser.Epson, "\x1b&", "a width of 1 to 5", ""},
		{parser.Epson, "\x1f(", "256 × high", ""},
		{parser.Epson, "\x02\x05C", "writes the EEPROM", ""},
		{parser.CD5220, "\x1bQA", "1B 51 41 … 0D", ""},
		{parser.CD5220, "\x1bQA", "up to 20 characters", ""},
		{parser.AEDEX, "!#1", "shows the first 20", ""},
		{parser.AEDEX, "!#5", "hh:mm", "up to"},
		{parser.ADM787, "\x0e", "cells 1 to 20", ""},
		{parser.IBM, "\x02", "IBM mode", ""},
		{parser.BA63, "\x1b[", "0 or none is 1", ""},
		{parser.BA63, "\x1b[", `2;5`, ""},
		{parser.LED8, "\x1bQA", "up to 8 digits", ""},
		{parser.LED8, "\x1bQB", "read, and dropped", ""},
		{parser.UTCStandard, "\x1c", "not emulated", ""},
	} {
		text := entryOf(t, c.set, c.code).String()
		if !strings.Contains(text, c.says) || c.never != "" && strings.Contains(text, c.never) {
			t.Errorf("%s: want %q, and not %q, in\n%s", c.set, c.says, c.never, text)
		}
	}
}

func TestCommandsThatLast(t *testing.T) {
	for _, c := range []struct {
		set  parser.Set
		code string
		want bool
	}{
		{parser.Epson, "\x1bs", true},
		{parser.LED8, "\x02B", true},
		{parser.Epson, "\x1f$", false},
	} {
		if got := entryOf(t, c.set, c.code).Lasting; got != c.want {
			t.Errorf("%s: %q lasts: %v", c.set, c.code, got)
		}
	}
}

func TestAnExampleKeepsItsSet(t *testing.T) {
	own, other := entryOf(t, parser.Epson, "\x02\x05C"), entryOf(t, parser.CD5220, "\x02\x05C")
	if own.Example == other.Example {
		t.Errorf("both save the same set: %s", own.Example)
	}
}

func TestALongListIsWrappedIntoFullLines(t *testing.T) {
	text := entryOf(t, parser.Epson, "\x1bt").String()
	if !strings.Contains(text, "00 pc437, 01 katakana") || slices.ContainsFunc(strings.Split(text, "\n"),
		func(line string) bool { return len(line) > 80 }) {
		t.Errorf("got\n%s", text)
	}
}

func TestQueriesThatAreOnlyPartlyBytes(t *testing.T) {
	move := entryOf(t, parser.Epson, "\x1f$")
	for query, want := range map[string]bool{
		"US": true, "ESC": false, `""`: false, `"é"`: false, `"" US`: true, `US "é"`: false, "14": false, "01 to 14": true, "c": true,
	} {
		if got := move.Matches(query); got != want {
			t.Errorf("%q finds the move: %v", query, got)
		}
	}
}
