package diagnose_test

import (
	"bytes"
	"slices"
	"strings"
	"testing"

	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/internal/emulator"
	"github.com/vfdemu/vfdemu/internal/emulator/frames"
	"github.com/vfdemu/vfdemu/internal/explain"
)

func TestVerdicts(t *testing.T) {
	for _, c := range []struct{ set, send, says string }{
		{"epson", `ESC Q A "Tea" CR`, "fits cd5220 and bixolon, but the display is set to epson. Use --emulation cd5220."},
		{"cd5220", `US DC4 DC1 "Welcome"`, "--emulation utc-s"},
		{"epson", `US C 00 CLR ESC l 01 01 "Tea" ESC l 01 02 "Jam"`, "--emulation bixolon"},
		{"cd5220", `"Old" ESC "[2J" ESC "[H" "New"`, "--emulation ba63"},
		{"aedex", `CLR "Tea" US $ 01 02 "2.20"`, "--emulation epson"},
		{"cd5220", `"!#1Tea" CR`, "--emulation aedex"},

		{"cd5220", `ESC @ US $ 01 01 "Tea" US $ 02 0F "2.20"`, "Use --emulation epson. It will then still give out-of-range"},
		{"utc-s", `"Soap" US B "Total" US C 00`, "--emulation epson"},
		{"ncr", `DC4 RS DLE 00 "Tea" DLE 14 "2.20"`, "--emulation utc-s"},
		{"led8", `ESC l 01 01 "Tea" ESC l 02 0A "2.20"`, "--emulation cd5220"},
		{"cd5220", `ESC 05 ESC 02 "Tea" ESC 13 14 "2.20"`, "Use --model ncr5976, with no --emulation."},
		{"cd5220", `ESC 02 "Tea" ESC 13 14 "2.20"`, "Use --model ncr5976, with no --emulation. It will then still give dark"},
		{"cd5220", `ESC s "2" ESC Q A "12.50" CR`, "Use --model led8"},
		{"epson", `ESC t 1D "x"`, "--emulation bixolon"},
		{"utc-s", `ESC @ US $ 01 01 "Tea" ESC = 01 "receipt" ESC = 02`, "--emulation epson"},

		{"cd5220", `ESC c 00 ESC l 00 "Tea"`, "The nearest is bixolon, where it still gives out-of-range."},
		{"cd5220", `ESC s "2" ESC s "3" "Total"`, "The nearest is that of an 8-digit LED price display (--model led8)"},
		{"dsp800", `US DC4 DC1 DLE 00 "Sum" DLE 14 ESC a 01 "Tea"`, "some of its text would not show"},
		{"logic", `ESC l 01 01 "Tea" ESC l 01 02 "x" ESC u A "x" CR ESC l 01 01`, "where it still gives wrong-emulation"},
		{"epson", `ESC 00 Q 00 A 00 "T" 00 "e" 00 "a" 00 CR 00`, "UTF-16 would still be a fault"},
		{"epson", `ESC t 19 "Total" 9C`, ""},
		{"epson", `ESC t 19 "Total" 07`, ""},
		{"epson", `ESC ! 00 "Tea"`, ""},
		{"led8", `ESC Q A "12,50" CR ESC s "2"`, ""},
		{"led8", `ESC Q A "12,50" CR`, ""},
		{"led8", `ESC Q A "Tea" CR ESC s "2"`, "The nearest is cd5220"},
		{"cd5220", `US $ 01 01 "Tea" 07 US $ 01 02`, "--emulation epson."},
		{"cd5220", `US $ 01 01 "Tea" US $ 01 02 US z`, "where it still gives unknown-command."},
		{"cd5220", `US $ 00 00 "Tea" US $ 00 00 "x" LF "y"`, "It will then still give out-of-range, which"},
		{"epson", `ESC Q A "Tea" CR ESC Q B "Sum"`, "some of its text would not show"},
		{"epson", `ESC Q A "Tea" CR ESC Q B`, "It will then still give unterminated"},
		{"dsp800", `US DC4 DC1 DLE 00 "Sum" SOH "receipt" "!#" STX`, "--emulation logic"},
		{"epson", `ESC ! 08 ESC " " 00 ESC ! 00 "Tea"`, ""},
		{"epson", `"Tea" 01 "2.20"`, "stay with epson"},
		{"bixolon", `"Tea" 0E`, "stay with bixolon"},
		{"cd5220", `US $ 00 02 "Tea"`, "Use --emulation epson. It will then still give out-of-range"},
		{"cd5220", `ESC "[2J" ESC "[H" ` + row1 + row2, "The nearest is ba63, where some of its text would not show."},
		{"cd5220", `"!#1Tea" CR "!#2Jam" CR "Thank you"`, "The nearest is aedex"},

		{"epson", `US $ 00 00 "Tea" US $ 00 01 "Jam"`, ""},
		{"epson", `"Tea" 07`, ""},
		{"epson", `ESC = 01 "receipt" ESC = 02 "Tea"`, ""},
	} {
		verdicts := slices.DeleteFunc(diagnose(t, in(c.set), encode(t, c.send), 1<<10), func(d explain.Diagnostic) bool { return !d.Verdict })
		if c.says == "" && len(verdicts) > 0 || c.says != "" && (len(verdicts) != 1 || !strings.Contains(verdicts[0].Message(), c.says)) {
			t.Errorf("%s: %s\nwant a verdict that says %q\ngot  %v", c.set, c.send, c.says, verdicts)
		}
	}
}

func TestALiveVerdictReplacesTheEarlier(t *testing.T) {
	r, err := emulator.New(in("logic"))
	if err != nil {
		t.Fatal(err)
	}
	var fold explain.Fold
	r.Diagnoser.Live, r.Diagnoser.Report = true, func(d explain.Diagnostic) { fold.Add(d) }
	for _, c := range [][2]string{
		{`CLR "Tea"`, ""},
		{`ESC l 02 02 "2.20"`, "cd5220"},
		{`US C 00`, "bixolon"},
		{strings.Repeat(`ESC l 02 02 "2.20" `, 5000), "bixolon"},
		{strings.Repeat(`ESC "[2J" "2.20" CR `, 5000), "ba63"},
	} {
		if err := r.Send(encode(t, c[0])); err != nil {
			t.Fatal(err)
		}
		r.Rest()
		r.Diagnoser.Judge()
		verdicts := slices.DeleteFunc(slices.Clone(fold.Repeats), func(r explain.Repeat) bool { return !r.Verdict })
		if got := r.Diagnoser.Suggested(); got != c[1] || len(verdicts) != 1 || !strings.Contains(verdicts[0].Advice, got) {
			t.Errorf("after %.30s: suggested %q, want %q, with the verdicts %v", c[0], got, c[1], verdicts)
		}
	}
}

// watcher keeps what a display reports.
type watcher struct {
	*emulator.Emulator
	t        *testing.T
	found    []explain.Diagnostic
	verdicts []string
}

func watch(t *testing.T, set string, live bool) *watcher {
	t.Helper()
	r, err := emulator.New(in(set))
	if err != nil {
		t.Fatal(err)
	}
	w := &watcher{Emulator: r, t: t}
	r.Diagnoser.Live = live
	r.Diagnoser.Report = func(d explain.Diagnostic) {
		if d.Verdict {
			w.verdicts = append(w.verdicts, d.Message())
		} else {
			w.found = append(w.found, d)
		}
	}
	return w
}

// send sends bytes a number of times, and then asks for the verdict.
func (w *watcher) send(times int, text string) *watcher {
	w.t.Helper()
	if err := w.Send(bytes.Repeat(encode(w.t, text), times)); err != nil {
		w.t.Fatal(err)
	}
	w.Rest()
	w.Diagnoser.Judge()
	return w
}

// wantVerdicts checks that each verdict so far has the words of its counterpart.
func (w *watcher) wantVerdicts(words ...string) {
	w.t.Helper()
	if !slices.EqualFunc(w.verdicts, words, strings.Contains) {
		w.t.Errorf("got the verdicts %q, want %q", w.verdicts, words)
	}
}

const epsonSale = `US $ 01 01 "Tea" US $ 01 02 "2.20" `

func TestAVerdictIsGivenOnlyWhenItChanges(t *testing.T) {
	w := watch(t, "cd5220", false).send(1, epsonSale).send(1, epsonSale)
	w.End()
	w.wantVerdicts("--emulation epson")

	// Here the doubt is an unknown command, which alone would get no verdict.
	w = watch(t, "epson", true).send(1, `07 ESC t 1D`).send(3000, `US $ 01 01 ESC t 0D 07`)
	w.wantVerdicts("--emulation bixolon", "stay with epson")

	// Only the end shows that the string is never closed.
	w = watch(t, "epson", false).send(1, `ESC Q A "Tea" CR ESC Q B " "`)
	w.End()
	w.wantVerdicts("--emulation cd5220.", "--emulation cd5220. It will then still give unterminated")
}

func TestClearedMessagesCountForNoVerdict(t *testing.T) {
	w := watch(t, "cd5220", false).send(20, epsonSale)
	w.Diagnoser.Forget()
	w.send(1, `"!#1Tea" CR`).wantVerdicts("--emulation epson", "--emulation aedex")
}

func TestAnotherSetStartsAnotherVerdict(t *testing.T) {
	w := watch(t, "cd5220", false).send(20, epsonSale)
	restart := func(d *device.Device) error { return d.Restart(device.Settings{Emulation: "epson"}) }
	if err := w.Do(frames.Action{Do: restart}); err != nil {
		t.Fatal(err)
	}
	w.send(1, `ESC Q A "Tea" CR`).wantVerdicts("--emulation epson", "set to epson. Use --emulation cd5220")
}

func TestALiveVerdictIsOnTheLatestBytes(t *testing.T) {
	// The first MiB would speak for epson.
	w := watch(t, "cd5220", true).send(10_000, `US $ 05 02 "2.20"`)
	w.send(1500, `ESC "[2J" "2.20" CR ESC "[2;1H"`).wantVerdicts("--emulation epson", "--emulation ba63")

	// The host has switched the display to utc-s, and the bytes that did it are out of sight.
	w = watch(t, "utc-p", true).send(1, `ESC RS`).send(5000, `RS "Tea"`)
	w.send(3000, `ESC Q A "Tea" CR`).wantVerdicts("set to utc-s")

	// What is in sight starts inside a command, which is no fault of the set.
	for shift := range 4 {
		w = watch(t, "epson", true).send(3000, `ESC l 02 02 ESC _ 00 "Tea"`+strings.Repeat(` "x"`, shift))
		w.wantVerdicts("Use --emulation cd5220.")
		if all := strings.Join(w.verdicts, " "); strings.Contains(all, "second fault") {
			t.Error(all)
		}
	}
}

func TestRepeatsOfAFaultAreRationed(t *testing.T) {
	const repeats = 300
	w := watch(t, "", false).send(repeats, `HOM ESC * 00 `).send(1, `ESC l 02 0F`)
	advised := 0
	for _, d := range w.found {
		if d.Change != nil {
			advised++
		}
	}
	if len(w.found) != repeats+1 || advised < 20 || advised > repeats/2 || w.found[repeats].Change == nil {
		t.Errorf("%d of %d have a change, and the last is %v", advised, len(w.found), w.found[len(w.found)-1])
	}
}

// A fix in bytes is tried on the latest of them, but a flag needs a run from the start.
func TestAdviceLateInALongStream(t *testing.T) {
	w := watch(t, "cd5220", false).send(20_000, `CLR "Tea 2.20"`)
	w.send(1, `ESC l 02 0F`).send(1, `ESC Q A "Tea" CR ESC Q B "Sum" CR ESC l 02 01 "J"`)
	if len(w.found) != 3 || w.found[0].Change == nil || w.found[0].Change.Offset != 180_000 || w.found[1].Change != nil {
		t.Errorf("got %v", w.found)
	}
}

func TestAFaultThatIsOutOfReachGetsItsCauseAlone(t *testing.T) {
	// The string is too long for a trial.
	w := watch(t, "cd5220", false).send(1, `ESC Q A `+strings.Repeat(row1, 150))
	w.End()
	// The text is found to be hidden long after the bytes around it have gone.
	dark := watch(t, "ncr", false).send(1, `"Tea"`).send(10_000, `ESC 0F`)
	dark.End()
	for _, found := range [][]explain.Diagnostic{w.found, dark.found} {
		if len(found) != 1 || found[0].Advice != "" {
			t.Errorf("got %v", found)
		}
	}
}

func TestGlyphsFromTheEEPROMAreNoWrongPage(t *testing.T) {
	first := watch(t, "epson", false).send(1, `ESC & 01 E4 E4 01 7F ESC s 01`)
	config := in("epson")
	text := encode(t, `ESC d 01 ESC % 01 "K" E4 "se"`)
	if found := diagnose(t, config, text, 1); len(found) != 1 {
		t.Errorf("with a blank EEPROM: %v", found)
	}
	config.EEPROM = first.EEPROM()
	if found := diagnose(t, config, text, 1); found != nil {
		t.Errorf("with the glyph stored: %v", found)
	}
}
