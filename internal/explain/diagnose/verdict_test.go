package diagnose_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/vfdemu/vfdemu/internal/emulator"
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
		{"led8", `ESC Q A "12,50" CR ESC s "2"`, "The nearest is cd5220"},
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
