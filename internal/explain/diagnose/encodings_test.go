package diagnose_test

import (
	"bytes"
	"slices"
	"strings"
	"testing"

	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/internal/explain"
	"github.com/vfdemu/vfdemu/internal/script"
)

// misencoding is a stream, what its first diagnostic says, and what its change makes of it.
type misencoding struct {
	set, send string
	code      explain.Code
	says      string
	mended    string // or "" if there must be no change of bytes
}

func (m misencoding) check(t *testing.T) {
	t.Helper()
	data := encode(t, m.send)
	for _, size := range []int{len(data), 1} {
		found := diagnose(t, in(m.set), data, size)
		if len(found) == 0 || found[0].Code != m.code || !strings.Contains(found[0].Message()+"$", m.says) {
			t.Errorf("%s: %s\nwant %s that says %q\ngot  %v", m.set, m.send, m.code, m.says, found)
			return
		}
		got, want := data, data
		if found[0].Change != nil {
			got = found[0].Change.Apply(data)
		}
		if m.mended != "" {
			want = encode(t, m.mended)
		}
		if !bytes.Equal(got, want) {
			t.Errorf("%s: %s\nis changed to %q\nwant          %q", m.set, m.send, got, want)
			return
		}
	}
}

func checkAll(t *testing.T, all []misencoding) {
	t.Helper()
	for _, m := range all {
		m.check(t)
	}
}

// checkNone fails if a stream gets a diagnostic with a code.
func checkNone(t *testing.T, code explain.Code, set string, sends ...string) {
	t.Helper()
	for _, send := range sends {
		data, err := script.Encode(send, device.Settings{Emulation: set})
		if err != nil {
			t.Fatal(err)
		}
		found := diagnose(t, in(set), data, len(data))
		if slices.ContainsFunc(found, func(d explain.Diagnostic) bool { return d.Code == code }) {
			t.Errorf("%s: %s\nwant no %s, got %v", set, send, code, found)
		}
	}
}

const thanks = `91 AF A0 E1 A8 A1 AE` // Спасибо, in PC866

func TestAResetThatUndoesThePage(t *testing.T) {
	const code = explain.WrongPage
	checkAll(t, []misencoding{
		{"epson", `ESC t 13 ESC @ "Total " D5 "3.20"`, code,
			"after each ESC @. If your display keeps its page, use --quirk reset-keeps-page.",
			`ESC t 13 ESC @ ESC t 13 "Total " D5 "3.20"`},
		// Да is too short to be told without the host's own choice.
		{"epson", `ESC t 11 ESC @ CLR 84 A0`, code, "ESC @ reset", `ESC t 11 ESC @ ESC t 11 CLR 84 A0`},
		{"cd5220", `ESC c R ESC @ ESC Q A ` + thanks + ` CR`, code, "ESC @ reset",
			`ESC c R ESC @ ESC c R ESC Q A ` + thanks + ` CR`},
		// This reset leaves the mode that has pages, too.
		{"ibm", `00 01 02 02 US D5 "3.20"`, code, "US reset", `00 01 02 02 US 00 01 02 02 D5 "3.20"`},
		// A command that did nothing is not the choice.
		{"epson", `ESC t 11 ESC @ US : ESC t 10 US : 84 A0`, code, "ESC @ reset",
			`ESC t 11 ESC @ ESC t 11 US : ESC t 10 US : 84 A0`},
		// No page was undone, though PC437 is what the text reads as.
		{"epson", `ESC t 10 ESC @ ESC t 10 "K" 84 "se"`, code, "but the display's page", `ESC t 10 ESC @ ESC t 00 "K" 84 "se"`},
		// The self-test loses the page too, but no reset can be named.
		{"epson", `ESC t 11 US @ ` + thanks, code, "but the display's page is", `ESC t 11 US @ ESC t 11 ` + thanks},
		// The text is not in the page that was undone.
		{"epson", `ESC t 11 ESC @ "K" E4 "se"`, code, "but the display's page is", `ESC t 11 ESC @ ESC t 10 "K" E4 "se"`},
	})
	checkNone(t, code, "epson", `ESC t 11 ESC @ "K" 84 "se"`, `ESC @ ESC t 11 `+thanks, `ESC t 11 ESC @ ESC t 00 A4`)
}

func TestAResetToThePageOfTheSwitchesUndoesNothing(t *testing.T) {
	config := device.Config{Settings: device.Settings{Emulation: "epson", CodePage: "windows-1252"}}
	found := diagnose(t, config, encode(t, `ESC @ "K" 84 "se Gr" 81 E1 "e"`), 64)
	if len(found) != 1 || strings.Contains(found[0].Text, "reset") {
		t.Errorf("got %v", found)
	}
}

func TestAPageWithNoCommandIsNotAdvisedByOne(t *testing.T) {
	config := device.Config{Settings: device.Settings{Emulation: "epson", CodePage: "windows-1251"}}
	found := diagnose(t, config, encode(t, `ESC t 11 CC EE EB EE EA EE`), 64)
	if len(found) != 1 || !strings.HasSuffix(found[0].Advice, "Encode text as pc866.") {
		t.Errorf("got %v", found)
	}
}

func TestAWrongChoiceOfPageIsCorrected(t *testing.T) {
	const code = explain.WrongPage
	checkAll(t, []misencoding{
		{"epson", `ESC t 06 CLR ` + thanks, code,
			"in place of ESC t 06. If ESC t 06 is pc866 on your display, use --quirk page6-russian.",
			`ESC t 11 CLR ` + thanks},
		{"epson", `ESC t 02 D5 "3.20"`, code, "in place of ESC t 02.$", `ESC t 13 D5 "3.20"`},
		// The first text needs its page.
		{"epson", `ESC t 02 "Bl" 86 "b" 91 "r" CR LF ` + thanks, code, "first.",
			`ESC t 02 "Bl" 86 "b" 91 "r" CR LF ESC t 11 ` + thanks},
		// The set has no command for Windows-1251, and without its own choice the text would be no better.
		{"epson", `ESC t 11 CC EE EB EE EA EE`, code, "Encode text as pc866.", `ESC t 11 8C AE AB AE AA AE`},
		{"dsp800", thanks, code, "first.", `EOT SOH I "<" ETB ` + thanks},
	})
}

func TestCurlyQuotesAndKatakana(t *testing.T) {
	const code = explain.WrongPage
	checkAll(t, []misencoding{
		{"epson", `"Baker" 92 "s loaf"`, code, "windows-1252", `ESC t 10 "Baker" 92 "s loaf"`},
		{"logic", `"Baker" 92 "s " 93 "A" 94 " " 93 "B" 94`, code, `with ' (hex 27) for ’ and " (hex 22) for “ and " (hex 22) for ”.$`,
			`"Baker's \"A\" \"B\""`},
		{"logic", `"Baker" E2 80 99 "s"`, explain.UTF8, "hex 27", `"Baker's"`},
		{"epson", `"Tea " BA DE B3 B9 B2 " 1,280"`, code, `It shows "║▐│╣▓ 1,280" for "ｺﾞｳｹｲ 1,280".`,
			`ESC t 01 "Tea " BA DE B3 B9 B2 " 1,280"`},
	})
}

func TestTheSpacesOfANumberFormat(t *testing.T) {
	checkAll(t, []misencoding{
		{"epson", `"4,50" C2 A0 E2 82 AC`, explain.UTF8, "pc858: a no-break space is 20", `ESC t 13 "4,50 " D5`},
		{"epson", `"1" E2 80 AF "250,00"`, explain.UTF8, "Send a plain space", `"1 250,00"`},
	})
}

func TestCharactersCutToTheirLowBytes(t *testing.T) {
	checkAll(t, []misencoding{
		{"epson", `"Baker" 19 "s loaf"`, explain.WrongEmulation, `"’" (U+2019) cut to its low byte`, `"Baker's loaf"`},
		{"cd5220", `ESC Q A "Baker" 19 "s" CR`, explain.Unterminated, "low byte", `ESC Q A "Baker's" CR`},
		{"epson", `"The " 1C "Big One" 1D`, explain.UnknownCommand, "each character cut", `"The \"Big One\""`},
		{"epson", `1C ">;>:> 89"`, explain.UnknownCommand, `"Молоко"`, `ESC t 11 8C AE AB AE AA AE " 89"`},
		{"epson", `ESC t 11 1C ">;>:>"`, explain.UnknownCommand, "Encode text as pc866.", `ESC t 11 8C AE AB AE AA AE`},
		{"cd5220", `ESC Q A 1C ">;>:>" CR`, explain.Unterminated, `"Молоко"`, `ESC c R ESC Q A 8C AE AB AE AA AE CR`},
		{"epson", `"Total " AC "3.20"`, explain.WrongPage, "U+20AC", `ESC t 13 "Total " D5 "3.20"`},
		// A stray byte looks the same, so there is no change.
		{"cd5220", `ESC Q B "Dzi" 19 "kujemy" CR`, explain.Unterminated, `may be a letter of "Dziękujemy"`, ""},
	})
}

func TestAnArgumentSentAsUTF8(t *testing.T) {
	const says = "C3 BF is the value FF in UTF-8"
	for _, m := range []misencoding{
		{"epson", `ESC t C3 BF "Tea"`, explain.OutOfRange, says, `ESC t FF "Tea"`},
		{"logic", `04 C3 BF "Tea"`, explain.OutOfRange, says, `04 FF "Tea"`},
		{"epson", `US E C3 BF "Tea"`, explain.UTF8, says, `US E FF "Tea"`},
		{"epson", `US E C2 80`, explain.UTF8, "C2 80 is the value 80", `US E 80`},
		{"epson", `ESC & 01 41 41 05 C3 BF 41 41 41 C3 BF`, explain.UTF8, says, `ESC & 01 41 41 05 FF 41 41 41 FF`},
		{"ibm", `00 01 03 15 C3 B8 C2 80 C2 80 C3 B8 08 08 C3 B8 00`, explain.UTF8, "C3 B8 is the value F8",
			`00 01 03 15 F8 80 80 F8 08 08 F8 00`},
		// Text in a string is no argument.
		{"cd5220", `ESC Q A C3 A4 CR`, explain.UTF8, "C3 A4 is 'ä'", `ESC Q A 84 CR`},
		// 90 alone is not UTF-8.
		{"epson", `ESC t 90 "Tea"`, explain.OutOfRange, "has 90 as its page", ""},
		// No page is C0 either.
		{"epson", `ESC t C3 80`, explain.OutOfRange, "has C3 as its page", ""},
	} {
		m.check(t)
		if found := diagnose(t, in(m.set), encode(t, m.send), 1); len(found) != 1 {
			t.Errorf("%s: the bytes that are left over need no diagnostic of their own, but got %v", m.send, found)
		}
	}
	checkNone(t, explain.UTF8, "epson", `ESC & 01 41 41 05 C3 81 81 81 C3`, `US E C3 "Tea" 82`, `US E C3 CLR 82`)
	// Text after such a command is still looked at.
	checkAll(t, []misencoding{{"epson", `US E C3 "K" C3 A4 "se"`, explain.UTF8, "ä is 84", `US E C3 "K" 84 "se"`}})
}

func TestUTF8TextIsEncodedAsFarAsOnePageGoes(t *testing.T) {
	const code = explain.UTF8
	checkAll(t, []misencoding{
		{"cd5220", `ESC Q A "K" C3 A4 "se" CR`, code, "Encode text as pc437: ä is 84.", `ESC Q A "K" 84 "se" CR`},
		// A plain quote would not help, since the page lacks Ж too.
		{"logic", `"A" E2 80 99 " " D0 96`, code, "--codepage windows-1251", `"A" 92 " " C6`},
		{"epson", `C3 A4 " " C3 B6 " " FE`, code, "ä is 84", `84 " " 94 " " FE`},
		{"epson", `C3 A4 " " D0 96`, code, "ä is 84", `84 " " D0 96`},
	})
}

func TestUserGlyphsAreNoEncoding(t *testing.T) {
	const define = `ESC & 01 A4 A4 01 7F ESC % 01 `
	checkNone(t, explain.UTF8, "epson", define+`"K" C3 A4 "se"`)
	checkNone(t, explain.WrongPage, "epson", define+`8C AE AB AE A4 AE A9`)
}

func TestHexJoinedToText(t *testing.T) {
	const code = explain.SpelledOut
	checkAll(t, []misencoding{
		{"epson", `"1F240102Total"`, code, "send US $ 01 02 (hex 1F 24 01 02).", `US $ 01 02 "Total"`},
		{"epson", `"Tea1F2401022.20"`, code, `"1F240102"`, `"Tea" US $ 01 02 "2.20"`},
		{"epson", `"1B40Bacon"`, code, `"1B40"`, `ESC @ "Bacon"`},
		{"epson", `"0C1B40TOTAL"`, code, `"0C1B40"`, `CLR ESC @ "TOTAL"`},
		{"epson", `"0CHello"`, code, `"0C"`, `CLR "Hello"`},
		{"cd5220", `"1B51415465610D"`, code, `ESC Q A "Tea" CR`, `ESC Q A "Tea" CR`},
		{"epson", `"0C"`, code, `"0C"`, `CLR`},
		{"epson", `"1B 40 Tea"`, code, `"1B 40"`, ""},
		{"epson", `"1B 74 FF"`, code, `"1B 74 FF"`, `ESC t FF`},
		{"epson", `"1B 51"`, code, `"1B 51"`, ""},
		{"epson", `"0C 54 65 61"`, code, `CLR "Tea"`, `CLR "Tea"`},
		// Without its CR, the string would show nothing.
		{"cd5220", `"1B5141Tea0D"`, code, `"1B5141"`, ""},
		{"epson", `"1B 40 20 eggs"`, code, `"1B 40 20"`, ""},
	})
	checkNone(t, code, "epson", `"1B40X"`, `"0Coffee"`, `"Order 1B40Tea"`, `"A1B40"`, `"Lot 1F240909X"`, `"Lot 0C 54 65"`,
		`"Seat 1B 40"`, `"1B 99 99"`, `"0C 54"`, `"0C0AMenu"`, `"FRESC@"`,
		`"1B-12"`, `"1B,40-0C,0C"`, `"Lot 1F2401Tea"`, `"1F 41 41"`, `"21B 40 41"`)
}

// Each spelling must get past both quick tests, as well as match its expression.
func TestEverySpellingIsFound(t *testing.T) {
	for _, text := range []string{
		"ESC@", "ESC DC1", "ESC t", "ESCQA", "<ESC>", "<esc>", "<US>", "[CLR]", "[CAN]", "{HOM}", "<STX>", "[ETX]", "<EOT>",
		"{CR}", "<LF>", "[DC1]", "{DC4}", "<DC2>", "<DC3>", "US $ 01", "US X 04", "US MD1", "STX 05", "EOT SOH", "CR LF",
		`\x1b`, `\u001B`, `\033`, `\e@`, `\r`, `\n`, `\f`, "^[@", "&H1B", "1Fh 24h", "#27#64", "$1B$40", "%1b%40",
		"0x0c", "0X1B", "Chr(27)", "CHR$(12)", "char(31)", "1b 40 0c", "1f-24-01-02", "1B,40,0C", "1B:40:0C",
	} {
		found := diagnose(t, in("epson"), []byte("Tea "+text), 64)
		if len(found) != 1 || found[0].Code != explain.SpelledOut || found[0].Offset != 4 {
			t.Errorf("%s: got %v", text, found)
		}
	}
}
