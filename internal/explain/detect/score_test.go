package detect_test

import (
	"testing"

	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/internal/explain/detect"
	"github.com/vfdemu/vfdemu/internal/script"
	"github.com/vfdemu/vfdemu/parser"
)

const fullRow = `"ABCDEFGHIJKLMNOPQRST" `

func rank(t *testing.T, send string) detect.Ranking {
	t.Helper()
	data, err := script.Encode(send, device.Settings{})
	if err != nil {
		t.Fatal(err)
	}
	return detect.Rank(data)
}

// Each byte gets a letter. C is a sound command with a long code, F a faulty one, and c a sound one of one byte. k is
// known to the set, but no evidence for it. t is text that shows, x text that is lost, and p text that is passed on.
func TestWhatASetMakesOfEachByte(t *testing.T) {
	for _, c := range []struct {
		why    string
		set    parser.Set
		send   string
		marks  string
		faults int
	}{
		{"padding", parser.Epson, `NUL "A"`, "kt", 0},
		{"padding that might have led a command", parser.Bixolon, `NUL "A"`, "kt", 0},
		{"padding that the set has a command for", parser.IBM, `NUL NUL "A"`, "kkt", 0},
		{"a command that starts with NUL counts as one byte", parser.IBM, `00 01 "A"`, "cct", 0},
		{"padding before a word is not NUL H", parser.Bixolon, `NUL "Hello"`, ".xtttt", 1},
		{"padding is no other command in a string", parser.CD5220, `ESC Q A "A" NUL CR`, "CCCtCC", 0},

		{"US before a word is not US B", parser.Epson, `US "Bread"`, ".xtttt", 1},
		{"but ESC is seldom a stray byte", parser.CD5220, `ESC "cR" "us"`, "CCCtt", 0},
		{"a word is not three arguments", parser.Logic, `ETX "Tea" 01 01 01`, ".xxx...", 1},
		{"but it may follow a command without any", parser.Logic, `US "Tea"`, "cttt", 0},
		{"or be a string", parser.Logic, `05 "Tea" CR`, "ctttk", 0},
		{"or follow a long code", parser.CD5220, `ESC Q A "Tea" CR`, "CCCtttC", 0},

		{"US is the lead of Epson's move", parser.Logic, `US $ 0A 0D "A"`, ".tcct", 1},
		{"but not before a price", parser.Logic, `US "$2"`, "ctt", 0},
		{"nor before another command", parser.Logic, `US DC1 DC4 "A"`, "ccct", 0},
		{"nor before a letter that takes no argument", parser.Logic, `US "B" CR "A"`, "ctct", 0},
		{"0E is the argument of a command that no set has", parser.ADM787, `ESC L 0E "A"`, ".t.t", 1},
		{"but a long command after it stands alone", parser.Epson, `ESC L US $ 01 01`, "..CCCC", 1},

		{"a string runs over another command", parser.CD5220, `ESC Q A "A" CLR CR`, "FFFtFF", 1},
		{"a string that never ends", parser.CD5220, `ESC Q A "A"`, "FFFt", 1},
		{"a lone lead at the end may be anything", parser.Logic, `"A" DLE`, "t.", 0},
		{"a faulty command eats text", parser.Epson, `US $ 01 "A"`, "FFFx", 1},
		{"a digit after a lone byte may be text", parser.ADM787, `DC1 "1" "A"`, "ckt", 0},
		{"a small argument is evidence", parser.Logic, `DLE 05 "A"`, "cct", 0},
		{"a byte that we only skip is none", parser.UTCStandard, `1C "A"`, "kt", 0},
		{"but a long command that we skip is", parser.LED8, `US X 01`, "CCC", 0},
		{"ESC [ H is told by its last letter too", parser.BA63, `ESC "[1;1H" "A"`, "CCCCCCt", 0},

		{"US in text makes a command by chance", parser.Epson, `US ".50"`, "Ckkt", 0},
		{"so does ESC after text", parser.CD5220, `"A" ESC "cR"`, "tCkk", 0},
		{"but not after a command", parser.CD5220, `"A" CLR ESC "cR" "A"`, "tcCCCt", 0},
		{"nor without arguments", parser.CD5220, `"A" ESC @`, "tCC", 0},
		{"nor with a longer code", parser.DSP800, `"A" EOT SOH P "1" ETB`, "tCCCCC", 0},

		{"lone bytes after the last text set nothing up", parser.ADM787, `"A" 0E 0E`, "tkk", 0},
		{"01 selects the printer for good", parser.Logic, `"A" 01 "BC"`, "tkxx", 1},
		{"but nothing is lost after the last text", parser.Logic, `"A" 01`, "tk", 0},
		{"a receipt is no fault", parser.Epson, `ESC = 01 "AB" ESC = 02`, "CCC..CCC", 0},
		{"text outside commands is one fault", parser.AEDEX, `"A!B" CR "C"`, "ppp.p", 1},
		{"and line ends there are none", parser.AEDEX, `"!#1A" CR LF`, "CCCtC.", 0},
		{"a set that shows control bytes", parser.NCR, `ESC 05 CLR "A"`, "CC.t", 1},
		{"a set that does not wrap", parser.BA63, fullRow + `"UV"`, "ttttttttttttttttttttxx", 1},
	} {
		fit := rank(t, c.send).Of(c.set)
		if fit.Marks() != c.marks || fit.Faults != c.faults {
			t.Errorf("%s: %s in %s gives %s with %d faults, want %s with %d",
				c.why, c.send, c.set, fit.Marks(), fit.Faults, c.marks, c.faults)
		}
	}
}

// Of two sets that know the same commands, the better is the one that obeys them all.
func TestWhatASetIgnores(t *testing.T) {
	for _, c := range []struct {
		set     parser.Set
		send    string
		ignored int
	}{
		{parser.CD5220, `ESC Q A "Tea" CR`, 0},
		{parser.CD5220, `ESC Q A "Tea" CR ESC * 01`, 1},
		{parser.CD5220, `ESC Q A ` + fullRow + `"x" CR`, 1},
		{parser.Logic, fullRow + fullRow, 1},
	} {
		if got := rank(t, c.send).Of(c.set).Ignored(); got != c.ignored {
			t.Errorf("%s in %s: %d ignored, want %d", c.send, c.set, got, c.ignored)
		}
	}
}

func TestOneSetAgainstAnother(t *testing.T) {
	relations := map[string]func(a, b detect.Fit) bool{
		"beats":           detect.Fit.Beats,
		"explains":        detect.Fit.Explains,
		"knows more":      detect.Fit.KnowsMore,
		"loses":           func(a, b detect.Fit) bool { return a.Loses(b, false) },
		"loses, printing": func(a, b detect.Fit) bool { return a.Loses(b, true) },
	}
	for _, c := range []struct {
		send     string
		a        parser.Set
		relation string
		b        parser.Set
		want     bool
	}{
		{`US $ 01 02`, parser.Epson, "beats", parser.CD5220, true},
		{`US $ 01 02 ESC l 01 01 ESC l 01 02`, parser.Epson, "explains", parser.CD5220, true},
		{`US $ 01 02 ESC l 01 01 ESC l 01 02`, parser.Epson, "beats", parser.CD5220, false},
		{`US $ 01 02`, parser.Epson, "explains", parser.Bixolon, false},
		{`ESC t 0F`, parser.Bixolon, "explains", parser.Epson, true},
		{`ESC t 0F`, parser.Bixolon, "knows more", parser.Epson, false},
		{`US $ 00 00`, parser.Epson, "explains", parser.Bixolon, false},
		{`DLE 05 "A"`, parser.Logic, "explains", parser.ADM787, false},

		{`"!#1Tea" CR "Jam"`, parser.AEDEX, "loses", parser.CD5220, true},
		{`"!#1Tea" CR "Jam"`, parser.AEDEX, "loses, printing", parser.CD5220, false},
		{`"!#1Tea" CR "Jam"`, parser.AEDEX, "loses", parser.UTCEnhanced, false},
		{`"!#1Tea" CR`, parser.AEDEX, "loses", parser.CD5220, false},
	} {
		ranking := rank(t, c.send)
		if got := relations[c.relation](ranking.Of(c.a), ranking.Of(c.b)); got != c.want {
			t.Errorf("%s: %s %s %s is %v", c.send, c.a, c.relation, c.b, got)
		}
	}
}

func TestStartsWord(t *testing.T) {
	for text, want := range map[string]bool{
		"Bread": true, "tea": true, "TEA": true, "BTotal": false, "Te": false, "$ea": false, "T.a": false, "Te{": false,
	} {
		if got := detect.StartsWord([]byte(text)); got != want {
			t.Errorf("%q: got %v", text, got)
		}
	}
}

func TestOneShortCommandIsNotUTF16(t *testing.T) {
	if rank(t, `"A" 00 "B" 00`)[0].Wide {
		t.Error("two characters with padding are read as UTF-16")
	}
}
