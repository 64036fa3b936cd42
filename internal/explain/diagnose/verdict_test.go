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
