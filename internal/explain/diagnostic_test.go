package explain

import (
	"testing"

	"github.com/vfdemu/vfdemu/parser"
)

func TestCodesAreParsedInAnyCase(t *testing.T) {
	if code, err := ParseCode("Wrong-Page"); code != WrongPage || err != nil {
		t.Errorf("got %v, %v", code, err)
	}
	if _, err := ParseCode("wrong"); err == nil {
		t.Error("a name that no code has is taken")
	}
}

func TestCountsInWords(t *testing.T) {
	for want, counts := range map[string]Counts{
		"":              {},
		"1 hint (utf8)": {UTF8: 1},
		"2 warnings (out-of-range ×2), 1 hint (utf8)": {OutOfRange: 2, UTF8: 1},
	} {
		if got := counts.String(); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestAVerdictReplacesTheOneBefore(t *testing.T) {
	var fold Fold
	fold.Add(Diagnostic{Code: UTF8, Text: "hint"})
	fold.Add(Diagnostic{Code: WrongEmulation, Text: "early", Verdict: true})
	fold.Add(Diagnostic{Code: WrongEmulation, Text: "late", Verdict: true})
	if r := fold.Repeats; len(r) != 2 || r[0].Text != "hint" || r[1].Text != "late" {
		t.Errorf("got %v", r)
	}
}

func TestSyntax(t *testing.T) {
	for _, c := range []struct {
		set        parser.Set
		code, want string
	}{
		{parser.CD5220, "\x1bQA", "ESC Q A text CR"},
		{parser.CD5220, "\x1b&", "ESC & height first last [width columns…]…"},
		{parser.Epson, "\x1f(", "US ( function low high data"},
		{parser.AEDEX, "!#5", `"!#5" <hh:mm> CR`},
	} {
		if command, _ := c.set.Match([]byte(c.code)); Syntax(command) != c.want {
			t.Errorf("got %s, want %s", Syntax(command), c.want)
		}
	}
}

func TestWhatARangeMeans(t *testing.T) {
	for _, c := range []struct {
		parser.Range
		want string
	}{
		{parser.Range{Low: 1, High: 20, Value: 1}, ""},
		{parser.Range{Low: 0x13, High: 0x13, Label: "pc858"}, " pc858"},
		{parser.Range{Low: 0x20, High: 0x20, Value: 1}, " = 1"},
		{parser.Range{Low: '1', High: '4', Value: 1}, ""},
		{parser.Range{Low: 0, High: 39, Value: 1}, " = 1 to 40"},
		{parser.Range{Low: '1', High: 'X', Value: 1}, " = 1 to 40"},
	} {
		if got := meaningOf(c.Range); got != c.want {
			t.Errorf("%+v: got %q, want %q", c.Range, got, c.want)
		}
	}
}
