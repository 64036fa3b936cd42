package diagnose

import (
	"strings"
	"testing"

	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/internal/explain"
	"github.com/vfdemu/vfdemu/internal/explain/detect"
)

// edited is a stream with its edits written in it, as in "Tea«\r→\r\n»2.20". What comes before
// a ¦ is on the display already. The set may be followed by a space and a quirk.
type edited struct{ set, stream string }

func (e edited) trial(t *testing.T) (*Trial, explain.Fix) {
	t.Helper()
	names := strings.Fields(e.set)
	display, err := device.New(device.Config{Settings: device.Settings{Emulation: names[0], Quirks: names[1:]}})
	if err != nil {
		t.Fatal(err)
	}
	earlier, rest, hasEarlier := strings.Cut(e.stream, "¦")
	if !hasEarlier {
		earlier, rest = "", e.stream
	}
	_, _ = display.Write([]byte(earlier))

	var data []byte
	var fix explain.Fix
	for rest != "" {
		plain, edit, hasEdit := strings.Cut(rest, "«")
		data = append(data, plain...)
		edit, rest, _ = strings.Cut(edit, "»")
		if old, with, _ := strings.Cut(edit, "→"); hasEdit {
			from := int64(len(earlier) + len(data))
			fix.Edits = append(fix.Edits, explain.Edit{From: from, To: from + int64(len(old)), Bytes: []byte(with)})
			data = append(data, old...)
		}
	}
	trial := NewTrial(display, data)
	trial.ended = true
	return trial, fix
}

const fullRow = "ABCDEFGHIJKLMNOPQRST"

// Each fix changes one thing. It passes with the leeway for that, and not without.
func TestEachLeewayIsNeeded(t *testing.T) {
	for _, c := range []struct {
		edited
		needs leeway
	}{
		{edited{"epson", "«→ »Tea\x0c"}, leeway{Shifts: true}},
		{edited{"epson", "Tea«\r→\r\n»Jam"}, leeway{Moves: true}},
		{edited{"epson", "Tea«→\n» 2.20\x0c"}, leeway{Moves: true}},
		{edited{"epson", "Tea«→\x0c»"}, leeway{Clears: true}},
		{edited{"epson", "Tea¦«→\x0c»"}, leeway{Clears: true}},
		{edited{"epson", "Tea«→\x0c»\x1fX\x01\x0c"}, leeway{Clears: true}},
		{edited{"epson", "Tea«→\x0c»\x1fX\x01«\x0c→\x0c»"}, leeway{Clears: true}},
		{edited{"epson", "«→\x1f$\x05\x01»Tea\x0c"}, leeway{Moves: true}},
		{edited{"epson", "«→\x1fC»1\x1fC1«a→»"}, leeway{Rewrites: true, Absorbs: true}},
		{edited{"epson", "Ol\r«→x»Ne\x0c"}, leeway{Shifts: true}},
		{edited{"epson", "\x1f.5«→\x0c»"}, leeway{Clears: true}},
		{edited{"cd5220", "\x1bQA\x00Tea\r«→\x0c»"}, leeway{Clears: true}},
		{edited{"aedex", "!#9" + fullRow + "x\r«→!#2\r»"}, leeway{Clears: true}},
		{edited{"epson", "«→\x1bt\x13»\xd5"}, leeway{Recodes: true}},
		{edited{"epson", "\x1b=\x01«a→b»\x1b=\x02"}, leeway{Diverts: true}},
		{edited{"epson", "\x1b=\x03«→\x1fX\x04»"}, leeway{Diverts: true}},
		{edited{"epson", "Te«a→»"}, leeway{Rewrites: true}},
		{edited{"epson", "Te«a→x»"}, leeway{Rewrites: true}},
		{edited{"epson", "\x1f:Te«a→»\x1f:"}, leeway{Rewrites: true}},
		{edited{"epson", "«a→\na»"}, leeway{Rewrites: true}},
		{edited{"epson", "«→\x1fC»1"}, leeway{Absorbs: true}},
		{edited{"epson", "«→\x1b=\x01»a«→\x1b=\x02»"}, leeway{Absorbs: true, Diverts: true}},
		{edited{"epson", "«→\x1b=\x01»a"}, leeway{Absorbs: true, Diverts: true}},
	} {
		trial, fix := c.trial(t)
		after := trial.fixed(fix, trial.display)
		if trial.keeps(fix, after, leeway{}) || !trial.keeps(fix, after, c.needs) {
			t.Errorf("%q should pass with %+v, and only with it", c.edited, c.needs)
		}
	}
}

func TestWhatNoLeewayExcuses(t *testing.T) {
	all := leeway{Shifts: true, Moves: true, Clears: true, Recodes: true, Diverts: true, Rewrites: true, Absorbs: true}
	for why, c := range map[string]edited{
		"a warning":           {"epson", "a«→\a»"},
		"the EEPROM":          {"epson", "a«→\x1bs\x01»"},
		"text that is lost":   {"cd5220", "\x1bQD«→" + fullRow + fullRow + "»a\r"},
		"text that is locked": {"cd5220", "\x1bQAa\r«\x0c→»b\x1bQAa\rc"},
		"UTF-8 for letters":   {"epson", "«\x1bt\x01→\x1bt\x00»\xc3\xa9"},
		"an open string":      {"cd5220", "«→\x1bQA»a"},
		"a dark glass":        {"ncr", "\x1b\x05«→\x1b\x06»a"},
		"junk for words":      {"epson", "«→\x1bt\x10»K\x84se f\x81r 2"},
	} {
		trial, fix := c.trial(t)
		if trial.keeps(fix, trial.fixed(fix, trial.display), all) {
			t.Errorf("%q passes, in spite of %s", c, why)
		}
	}

	// With no printer, text after a selector is lost. A string may also be closed later on.
	for _, c := range []edited{{"epson", "«→\x1b=\x01»a\x1b=\x02"}, {"cd5220", "\x1bQAa«\r→»" + strings.Repeat(" ", 30)}} {
		trial, fix := c.trial(t)
		trial.hasPrinter, trial.ended = false, false
		if !bringsFault(trial.asItCame(), trial.fixed(fix, trial.display)) {
			t.Errorf("%q brings no fault", c)
		}
	}
}

func TestOnlyWhatAnEditTakesOutMayBeRewritten(t *testing.T) {
	trial, fix := edited{"epson", "«→\x1fC»1"}.trial(t)
	if trial.keeps(fix, trial.fixed(fix, trial.display), leeway{Rewrites: true}) {
		t.Error("the 1 may vanish")
	}
}

func TestAStringThatWasStuckIsNoNewFault(t *testing.T) {
	trial, fix := edited{"cd5220", "«\a→»\x1bQA" + fullRow + fullRow}.trial(t)
	trial.ended = false
	if bringsFault(trial.asItCame(), trial.fixed(fix, trial.display)) {
		t.Error("the fix is blamed for it")
	}
}

func TestAFixMayMoveTextOnlyOntoFreeCells(t *testing.T) {
	trial, fix := edited{"epson", "\nSum\vTea«→\r»\n2"}.trial(t)
	if trial.keeps(fix, trial.fixed(fix, trial.display), leeway{Moves: true}) {
		t.Error("the S of Sum may be overwritten")
	}
}

func TestKeeps(t *testing.T) {
	for c, want := range map[edited]bool{
		{"epson", "Tea«\r\n→\x1f$\x01\x02»2.20"}:                  true,
		{"epson", "Tea«→\x0cTea»\x1fX\x01"}:                       true, // it is drawn again within the edit
		{"epson", "Old\x0c«→\x1fX\x04»Tea"}:                       true,
		{"epson", "Old\rNe«→\x1fX\x04»w\x0c"}:                     true,
		{"epson", "  ¦«→\x0c  »Tea"}:                              true,
		{"epson", "«\x1b=\x03→\x1b=3»a"}:                          true,
		{"epson", "«→\x1bt\x13»K\xc3\xa4se\x0c"}:                  true, // it was junk already
		{"epson", "\a«→\x1fX\x04»"}:                               true,
		{"ncr", "«→\x1b\x0c»a"}:                                   true,
		{"epson late-wrap", fullRow + "«→\x1f$\x01\x02»a"}:        true,
		{"cd5220", "«\x1bQA\x00a\x00b\r→\x1bQAab\r»"}:             true,
		{"cd5220", "\x1bQA«\x00→»a\x00b\r"}:                       true,
		{"aedex", "!#1" + fullRow + "x\r«→!#2\r»"}:                true,
		{"epson", "\x1b=\x01«a→a»\x1b=\x02"}:                      true,
		{"epson", "«→\x1bt\x10»a\xe2\x82\xac\x0c"}:                true,
		{"epson", "«→\x1bt\x10»\xc3\xa4 \x84\x0c"}:                false,
		{"epson", "Tea«\x0c→»"}:                                   false,
		{"epson", "Tea«\x0c→\x1f$\x01\x02»\x1b=\x01«a→b»\f"}:      false,
		{"cd5220", "\x1b&\x01AA\x01\x7f«→\x1b%\x01»\x1bQDSALE\r"}: false,
		{"epson", "«→ »Tea\x0c"}:                                  false,
	} {
		if trial, fix := c.trial(t); trial.Keeps(fix) != want {
			t.Errorf("%q: got %t", c, !want)
		}
	}
}

func TestAFaultMustGo(t *testing.T) {
	for _, c := range []struct {
		edited
		fault place
		want  bool
	}{
		{edited{"epson", "«\a→»a"}, place{explain.UnknownCommand, 0}, true},
		{edited{"epson", "«\a→»\aa"}, place{explain.UnknownCommand, 0}, true}, // the next takes its place
		{edited{"epson", "\aa«\a→»"}, place{explain.UnknownCommand, 0}, false},
		{edited{"epson", "«→ »\aa"}, place{explain.UnknownCommand, 0}, false},
		{edited{"epson", "a«\n→\r\n»b«→\v1\n2\v1\n2»"}, place{explain.LineFeed, 1}, false},
		// Without the stray x, the row ends one character later.
		{edited{"epson", "«\ax→»" + fullRow}, place{explain.UnknownCommand, 0}, true},
		{edited{"epson", "«\a→\n»a"}, place{explain.UnknownCommand, 0}, false},
	} {
		trial, fix := c.trial(t)
		r := remedy{Fix: fix, leeway: leeway{Shifts: true, Rewrites: true, Clears: c.fault.code == explain.LineFeed}}
		if trial.mends(c.fault, r, trial.display) != c.want {
			t.Errorf("%q: got %t", c.edited, !c.want)
		}
	}
}

func TestAnEditOutsideTheStretchFails(t *testing.T) {
	trial, _ := edited{"epson", "Tea¦\aa"}.trial(t)
	for _, edit := range []explain.Edit{{From: 2, To: 4}, {From: 3, To: 6}} {
		if trial.mends(place{explain.UnknownCommand, 3}, replace(edit.From, edit.To, nil, ""), trial.display) {
			t.Errorf("%+v passes", edit)
		}
	}
	if trial.from(2) != nil || trial.from(6) != nil {
		t.Error("the stretch has bytes outside itself")
	}
}

func TestAVerdictWaitsOnlyOnceItHasCostMuch(t *testing.T) {
	const judged = 600_000
	for _, c := range []struct {
		live         bool
		effort, size int64
		waits        bool
	}{
		{effort: 5 * detect.Sample, size: judged + 1, waits: true},
		{effort: judged, size: judged + 1},
		{effort: 5 * detect.Sample, size: detect.Sample},
		{effort: 5 * detect.Sample, size: 2 * judged},
		{effort: 5 * detect.Sample, size: judged + 1, live: true},
	} {
		d := Diagnoser{Live: c.live, verdict: verdict{judged: judged, effort: c.effort}}
		if d.isOverBudget(stretch{0, make([]byte, c.size)}) != c.waits {
			t.Errorf("%+v: got %t", c, !c.waits)
		}
	}
}
