package diagnose_test

import (
	"strings"
	"testing"
	"time"

	"github.com/vfdemu/vfdemu/internal/emulator"
	"github.com/vfdemu/vfdemu/internal/explain"
)

func TestFaultsOnAnNCR(t *testing.T) {
	checkFieldFaults(t, "ncr", []fieldFault{
		{`ESC 02 "Tea"`, explain.Dark, 2, "until ESC 05", `ESC 02 ESC 05 "Tea"`},
		{`"Tea" ESC 02 "Jam" ESC 02 "Pie"`, explain.Dark, 0, "ESC 05", `ESC 05 "Tea" ESC 02 "Jam" ESC 02 "Pie"`},
		{`ESC 05 ESC 01 "Tea"`, explain.Dark, 4, "ESC 01", `ESC 05 ESC 01 ESC 05 "Tea"`},
		{`"Tea" ESC 01 ESC 05 "Jam"`, explain.Dark, 0, "did not show", `ESC 05 "Tea" ESC 01 ESC 05 "Jam"`},

		{`ESC 05 "Tea" CR LF "Total"`, explain.LineFeed, 5, "as characters", `ESC 05 "Tea" ESC 13 14 "Total"`},
		{`ESC 05 "Tea" LF "Total"`, explain.LineFeed, 5, "hex 1B 13 14", `ESC 05 "Tea" ESC 13 14 "Total"`},
		{`ESC 05 ` + row1 + `CR LF "Total"`, explain.LineFeed, 22, "leave out", `ESC 05 ` + row1 + `"Total"`},
		{`ESC 05 "Tea" CR "Jam"`, explain.LineFeed, 5, "as characters", ""},
		{`ESC 05 ESC 13 14 "Tea" CR LF "Jam"`, explain.LineFeed, 8, "as characters", ""},
		{`ESC 05 "Tea" CLR "Jam"`, explain.LineFeed, 5, "ESC 02", `ESC 05 "Tea" ESC 02 "Jam"`},
	})
	checkSound(t, in("ncr"),
		`ESC 02 "Tea" ESC 05`,
		`ESC 05 "Tea" ESC 06 ESC 02 "Jam" ESC 05`,
		`ESC 05 "Closed" ESC 06`,
		`"                    " ESC 02`,
		`ESC 05 ESC 13 0D "x" ESC 13 0A "y"`)
}

// A long write is skimmed when diagnostics are only counted.
func TestDarkTextIsCountedInALongWrite(t *testing.T) {
	e, err := emulator.New(in("ncr"))
	if err != nil {
		t.Fatal(err)
	}
	lit := strings.Repeat(`ESC 02 "Tea" `, 100)
	if err := e.Send(encode(t, `ESC 05 `+lit+`ESC 06 `+lit+`ESC 05 `+lit)); err != nil {
		t.Fatal(err)
	}
	if got := e.Diagnoser.Counts[explain.Dark]; got != 1 {
		t.Errorf("got %d dark hints, want 1", got)
	}
}

func TestTheSaverDarkensAPrice(t *testing.T) {
	for send, want := range map[string]int64{
		`ESC 05 "Total 12.50"`:          1,
		`ESC 05 ESC 13 14 "Summe 3,50"`: 1,
		`ESC 05 "Welcome"`:              0,
		`ESC 05 ESC 0C "Total 12.50"`:   0,
		`ESC 05 "Total 12.50" ESC 0B`:   0,
		`ESC 05 "Total 12.50" ESC 06`:   0,
	} {
		e, err := emulator.New(in("ncr"))
		if err != nil {
			t.Fatal(err)
		}
		if err := e.Send(encode(t, send)); err != nil {
			t.Fatal(err)
		}
		e.Advance(5*time.Minute - time.Second)
		early := e.Diagnoser.Counts[explain.Dark]
		e.Advance(time.Second)
		e.Advance(time.Hour)
		if got := e.Diagnoser.Counts[explain.Dark]; early != 0 || got != want {
			t.Errorf("%s: got %d hints early and %d in all, want 0 and %d", send, early, got, want)
		}
	}
}
