package diagnose_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/internal/dev/testkit"
	"github.com/vfdemu/vfdemu/internal/emulator"
	"github.com/vfdemu/vfdemu/internal/explain"
)

func TestFaultyCommandsNameTheirFault(t *testing.T) {
	checkAdvice(t, []advice{
		{"led8", `US X 01 "1"`, "unsupported", "vfdemu skips it", `"1"`},
		{"epson", `US $ 30 00`, "out-of-range", "the columns are 1 to 20", ``},
		{"epson", `US $ 63 63`, "out-of-range", "the columns are 1 to 20", ``},
		{"epson", `US $ 01 00 "x"`, "out-of-range", "the columns are 1 to 20", `US $ 01 01 "x"`},
		{"epson", `US T 01 63`, "out-of-range", "has 63 as its minutes", ``},
		{"aedex", `"!#525:00" CR`, "out-of-range", `takes hh:mm, and got "25:00"`, ``},
	})
}

func TestTextThatGoesNowhere(t *testing.T) {
	checkAdvice(t, []advice{
		{"epson", `ESC = 01 ESC @ GS "V" US "X"`, "", "", ``},
		{"epson", `ESC = 01 "Jam"`, "deselected", "only the printer is selected", `ESC = 01 ESC = 02 "Jam"`},
		{"epson", `ESC = 01 "J" 00 "a" 00 "m" 00`, "deselected", "only the printer", `ESC = 01 ESC = 02 "J" 00 "a" 00 "m" 00`},
		// A command that never ends is the printer's affair.
		{"epson", `ESC = 01 ESC =`, "", "", ``},
		{"aedex", `"!#1Tea"`, "unterminated", "still waiting", `"!#1Tea" CR`},
	})
	config := in("bixolon")
	config.Model, config.Printer = "bcd1000", paper{}
	found := diagnose(t, config, encode(t, `ESC = 05 "Jam"`), 64)
	if len(found) != 1 || !strings.Contains(found[0].Text, "ESC = 05 deselected") {
		t.Errorf("a printer that is not selected hides the loss: %v", found)
	}
}

func TestStringsAndTheirLock(t *testing.T) {
	const tea = `ESC Q A "Tea" CR `
	checkAdvice(t, []advice{
		{"cd5220", `ESC Q A "!#1" CR`, "", "", ``},
		{"aedex", `"!#1No. !#x" CR`, "", "", ``},
		{"aedex", `"!#8AB" CR "AB1No. !#1" CR`, "", "", ``},
		{"cd5220", `ESC Q D ` + row1 + `"more" CR`, "", "", ``},
		{"cd5220", `ESC Q D "SALE" CR "x"`, "marquee-stopped", "must come last.", ``},
		{"cd5220", `ESC Q A "Tea\\r"`, "unterminated spelled-out", "still waiting", `ESC Q A "Tea\\r" CR`},
		{"cd5220", `"!#x"`, "", "", ``},

		{"cd5220", tea + `ESC l 0F 02 "1234567"`, "string-mode string-mode", "ignored",
			tea + `ESC l 0F 02 "1234567" --quirk string-unlocked`},
		// A whole new screen may clear the old one, but a part may not.
		{"cd5220", tea + row1 + row2, "string-mode", "Send CLR", tea + `CLR ` + row1 + row2},
		{"cd5220", tea + `ESC Q B "Jam" CR ESC l 14 01 "xy"`, "string-mode string-mode", "string-unlocked",
			tea + `ESC Q B "Jam" CR ESC l 14 01 "xy" --quirk string-unlocked`},
		{"cd5220", tea + `"2.20"`, "string-mode", `ESC Q B "2.20" CR`, tea + `ESC Q B "2.20" CR`},
		{"cd5220", tea + `HOM`, "string-mode", "ignored", tea + `HOM --quirk string-unlocked`},
	})
}

func TestOnlyARowStartsTheLock(t *testing.T) {
	const marquee, rest = `ESC Q D "SALE" CR `, `ESC Q A "Tea" CR`
	data := encode(t, marquee+rest+` ESC * 01`)
	found := diagnose(t, in("cd5220"), data, 64)
	last := found[len(found)-1]
	if last.Change == nil || !slices.Equal(last.Change.Apply(data), encode(t, marquee+`ESC * 01 `+rest)) {
		t.Errorf("got %v, with %+v", last, last.Change)
	}
}

func TestOnlyALineEndStraightAfterAStringIsLeftOut(t *testing.T) {
	found := diagnose(t, in("cd5220"), encode(t, `ESC Q A "Tea" CR HOM LF`), 64)
	if len(found) != 2 || strings.Contains(found[1].Advice, "A string ends at its CR") {
		t.Errorf("got %v", found)
	}
}

func TestTextIsLookedAtInFull(t *testing.T) {
	const glyph = `ESC & 01 5B 5B 01 7F ESC % 01 `
	checkAdvice(t, []advice{
		{"epson", `ESC R 02 US : "[1]" US :`, "", "", ``},
		{"epson", `ESC R 02 ` + glyph + `"["`, "", "", ``},
		{"ncr", `ESC 05 01`, "", "", ``},
		{"ncr", `ESC 05 "Tea" CR LF CR LF "Jam"`, "line-feed", "as characters", ``},
		{"epson", strings.Repeat(row1, 13) + `"K" C3 A4`, "utf8", "ä is 84", strings.Repeat(row1, 13) + `"K" 84`},
		{"logic", row1 + row2 + row1, "scrolled", "row 1 scrolled away", `DC1 ` + row1 + row2 + row1},
	})
}

// A host that rests inside a command is told once, and again for the next.
func TestAnOpenCommandIsReportedOnce(t *testing.T) {
	for _, c := range []struct {
		set    string
		writes []string
		want   int64
	}{
		{"epson", []string{"\x1f:A", "B"}, 1},
		{"cd5220", []string{"\x1bQAa", "b", "\r\x1bQBc"}, 2},
	} {
		r, err := emulator.New(in(c.set))
		testkit.Must(t, err)
		for _, data := range c.writes {
			testkit.Must(t, r.Send([]byte(data)))
			r.Diagnoser.End()
		}
		if got := r.Diagnoser.Counts[explain.Unterminated]; got != c.want {
			t.Errorf("%q: %d reports, want %d", c.writes, got, c.want)
		}
	}
}

// Each stream has a fault that skimming could miss, or a state in which it could make one up.
func TestSkimmingPassesOverNoFault(t *testing.T) {
	const tea = `HOM "Tea" `
	for _, c := range [][2]string{
		{"epson", `US $ 00 00`},
		{"epson", `"Milk" LF "1.20"`},
		{"epson", `"Milk" LF HOM "1.20" US X 04 "x"`},
		{"epson", `US 02 ` + tea + `HOM ` + row1 + row2 + `HOM ` + row1 + row2},
		{"cd5220", `ESC Q D "SALE" CR`},
		{"cd5220", `ESC Q A "Tea" CR CLR ` + tea + `ESC Q A "Tea" CR`},
		{"epson", `US : ` + strings.Repeat(tea, 30)},
		{"epson", `ESC R 02 HOM "[a"`},
		{"epson", `ESC & 01 41 41 01 7F HOM "A"`},
		{"epson", `HOM 00 "T" 00 "e" 00 "a" 00`},
		{"epson", `"T" 00 BS 00 "e" 00 HOM 00 "a" 00 CLR 00`},
		{"epson", `HOM "ESCAROLE" HOM ` + strings.Repeat(`"x" `, 300) + `" ESC @"`},
		{"epson", `EOT SOH P "E" ETB`},
		{"epson", `"K" E4 "se"`},
		{"epson", `"ESC @"`},
		{"epson", `"K" C3 A4 "se" ` + strings.Repeat(row1, 30)},
		{"epson", strings.Repeat(`"MOKA" `, 70) + `E4 "se"`},
		{"epson", `STX 05 C "1" ETX ` + tea},
		{"utc-s", `HOM US B "Total"`},
		{"utc-s", `US "Tea" US B "Total"`},
		{"ba63", `BS ESC "[3;1H" BS ` + row1 + `"more"`},
		{"ncr", `"Tea" ESC 02`},
	} {
		filler := "\x08Tea\x08\x08\x08"
		if c[0] == "ncr" {
			filler = "\x1b\x13\x00Tea"
		}
		around := []byte(strings.Repeat(filler, 100))
		data := slices.Concat(around, encode(t, c[1]), around)
		checkSkimming(t, in(c[0]), data)
	}
}

func TestSkimmingPassesOverNoLoss(t *testing.T) {
	sound := strings.Repeat("\x0bTea", 100)
	lasting := in("cd5220")
	lasting.Quirks = []string{"marquee-keeps-running"}
	checkSkimming(t, lasting, []byte("\x1bQDSALE\r\x1bl\x01\x02Jam"+sound))

	busy := in("epson")
	busy.Flow, busy.PrinterBusy = "drop", true
	busy.Printer = paper{}
	checkSkimming(t, busy, []byte("\x1b=\x03"+sound))
}

// With a Report, every byte must be kept for the trials, so nothing is skimmed.
func TestAdviceIsTriedInALongWrite(t *testing.T) {
	sound := strings.Repeat(`HOM "Tea" `, 100)
	checkAdvice(t, []advice{{"epson", sound + `US $ 02 0F`, "out-of-range", "US $ 0F 02", sound + `US $ 0F 02`}})
}

// checkSkimming fails unless one long write, which is skimmed, gets the same counts as many short ones.
func checkSkimming(t *testing.T, config device.Config, data []byte) {
	t.Helper()
	var counts [2]explain.Counts
	for i, size := range []int{7, len(data)} {
		r, err := emulator.New(config)
		testkit.Must(t, err)
		for piece := range slices.Chunk(data, size) {
			testkit.Must(t, r.Send(piece))
		}
		r.End()
		counts[i] = r.Diagnoser.Counts
	}
	if counts[0] != counts[1] {
		t.Errorf("%s: %q\ngives %v in one write, and %v in many", config.Emulation, data, &counts[1], &counts[0])
	}
}
