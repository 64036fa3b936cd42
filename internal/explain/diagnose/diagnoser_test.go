package diagnose_test

import (
	"fmt"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/internal/emulator"
	"github.com/vfdemu/vfdemu/internal/explain"
	"github.com/vfdemu/vfdemu/internal/script"
)

const (
	row1 = `"ABCDEFGHIJKLMNOPQRST" `
	row2 = `"abcdefghijklmnopqrst" `
)

func encode(t testing.TB, text string) []byte {
	t.Helper()
	data, err := script.Encode(text, device.Settings{})
	if err != nil {
		t.Fatal(err)
	}
	return data
}

// diagnose writes data in pieces of a size.
func diagnose(t testing.TB, config device.Config, data []byte, size int) (found []explain.Diagnostic) {
	t.Helper()
	r, err := emulator.New(config)
	if err != nil {
		t.Fatal(err)
	}
	r.Diagnoser.Report = func(d explain.Diagnostic) { found = append(found, d) }
	for piece := range slices.Chunk(data, size) {
		if err := r.Send(piece); err != nil {
			t.Fatal(err)
		}
	}
	r.End()
	return found
}

func in(set string) device.Config { return device.Config{Settings: device.Settings{Emulation: set}} }

// Each mistake gives one diagnostic, at its byte, with the words that mend it.
var mistakes = []struct {
	set, send string
	code      explain.Code
	offset    int64
	says      string
}{
	{"epson", `"A" ESC z`, explain.UnknownCommand, 1, "ESC z is no command"},
	{"cd5220", `"A" 07`, explain.UnknownCommand, 1, "07 is no command"},
	{"cd5220", `ESC [ "0m"`, explain.UnknownCommand, 0, "another program"},
	{"epson", `GS "V" 00`, explain.UnknownCommand, 0, "between ESC = 01 and ESC = 02"},
	{"epson", `ESC p 00 19 FA`, explain.UnknownCommand, 0, "ESC p 00 19 FA is a receipt printer's"},
	{"dsp800", `07 "x"`, explain.UnknownCommand, 0, "07"},
	{"cd5220", `HOM ESC "[J" "Tea"`, explain.UnknownCommand, 1, "a terminal's clear. In cd5220, send CLR."},
	{"cd5220", `ESC q A "Tea" CR`, explain.UnknownCommand, 0, "Letter case matters. Send ESC Q A"},
	{"cd5220", `ESC " Q ATea" CR`, explain.UnknownCommand, 0, "spaces in a manual"},
	{"epson", `US "Welcome"`, explain.UnknownCommand, 0, "Leave the US out."},
	{"cd5220", `STX L "0100" ESC Q A "12.50" CR`, explain.WrongEmulation, 0, "8-digit LED"},

	{"epson", `ESC Q A "Tea" CR`, explain.WrongEmulation, 0, `send US $ 01 01 CAN "Tea".`},
	{"epson", `ESC Q`, explain.WrongEmulation, 0, "starts a command of another set"},
	{"cd5220", `"A" US $ 01 02 "B"`, explain.WrongEmulation, 1, "send ESC l 01 02."},
	{"cd5220", `ESC t 13`, explain.WrongEmulation, 0, "send ESC c P."},
	{"epson", `EOT SOH P "E" ETB`, explain.WrongEmulation, 0, "send US $ 01 02."},
	{"bixolon", `STX 05 C "1" ETX`, explain.WrongEmulation, 0, "STX 05 C"},
	{"cd5220", `"!#1Tea" CR`, explain.WrongEmulation, 0, `send ESC Q A "Tea" CR.`},
	{"logic", `ESC u A "Tea" CR`, explain.WrongEmulation, 0, "ESC u A (write row 1)"},
	{"logic", `"Jam" CLR "Tea"`, explain.WrongEmulation, 3, "send US."},
	{"epson", `"Jam" ESC "[2J" "Tea"`, explain.WrongEmulation, 3, "send CLR."},
	{"epson", `"Tea" RS "2.20"`, explain.WrongEmulation, 3, "leave it out"},

	{"epson", `US ( A 01 00 30`, explain.Unsupported, 0, "skipped"},
	{"epson", `ESC t 15`, explain.Unsupported, 0, "00 to 07, 10 to 13"},
	{"bixolon", `ESC R 0F`, explain.Unsupported, 0, "national set"},

	{"epson", `"Tea" US $ 02 0F`, explain.OutOfRange, 3, "Send US $ 0F 02."},
	{"epson", `US $ "52"`, explain.OutOfRange, 0, `"52" is in ASCII digits (35 32)`},
	{"epson", `US $ "0101" NUL`, explain.OutOfRange, 0, "US $ 01 01"},
	{"cd5220", `ESC l 00 01`, explain.OutOfRange, 0, "count from 0, send ESC l 01 02. If only your columns do, send ESC l 01 01."},
	{"epson", `US $ 00 02 "Total"`, explain.OutOfRange, 0, "Send US $ 01 02."},
	{"epson", `US $ 00 01 "Tea" US $ 0F 02`, explain.OutOfRange, 0, "Send US $ 01 01."},
	{"epson", `US $ 01 00 "Tea" US $ 01 01`, explain.OutOfRange, 0, "the row of every move. Send US $ 01 01."},
	{"epson", `US $ 00 00 "Tea" US $ 0F 01`, explain.OutOfRange, 0, "add 1 in every move. Send US $ 01 01."},
	{"cd5220", `ESC s "2" ESC Q A "12.50" CR`, explain.OutOfRange, 0, "8-digit LED"},
	{"cd5220", `ESC l 00 05`, explain.OutOfRange, 0, "Send ESC l 06 01."},
	{"cd5220", `ESC * "3"`, explain.OutOfRange, 0, "ESC * 03"},
	{"cd5220", `ESC * 09`, explain.OutOfRange, 0, "01 to 04"},
	{"cd5220", `ESC f g`, explain.OutOfRange, 0, "Send ESC f G."},
	{"cd5220", `ESC = 00`, explain.OutOfRange, 0, "01 to 03"},
	{"cd5220", `ESC = 04`, explain.OutOfRange, 0, "cd8220d"},
	{"cd5220", `ESC DC3 ESC l 01 02`, explain.OutOfRange, 2, "outside the window"},
	{"cd5220", `ESC W 01 09 03 01`, explain.OutOfRange, 0, "left ≤ right"},
	{"epson", `ESC W 01 01 01 01 05 01 ESC W 02 01 05 01 08 01`, explain.OutOfRange, 8, "overlaps"},
	{"epson", `ESC & 01 41 41 06`, explain.OutOfRange, 0, "width"},
	{"epson", `ESC & 01 41 41 7F 49 49 49 41`, explain.OutOfRange, 0, "--quirk glyph-no-width"},
	{"adm788", `DC1 01`, explain.OutOfRange, 0, `Send DC1 "1".`},
	{"dsp800", `EOT SOH A "1" CR`, explain.OutOfRange, 0, "ETB must close it"},
	{"aedex", `"!#525:00" CR`, explain.OutOfRange, 0, "hh:mm"},
	{"utc-s", `DLE 28`, explain.OutOfRange, 0, "00 to 27"},

	{"cd5220", `ESC Q A "Tea" CR ESC * 01`, explain.StringMode, 7, "Send it before the first ESC Q."},
	{"cd5220", `ESC Q A "Tea" CR LF`, explain.StringMode, 7, "send no LF after it"},
	{"cd5220", `ESC Q A "Tea" CR "2.20"`, explain.StringMode, 7, `send ESC Q B "2.20" CR.`},
	{"cd5220", `ESC Q A "Tea" CR "one run of text"`, explain.StringMode, 7, "text was ignored"},

	{"cd5220", `ESC Q A ` + row1 + `"xy" CR`, explain.TooLong, 0, "lost 2 more"},
	{"aedex", `"!#1" ` + row1 + `"x" CR`, explain.TooLong, 0, "at most 20"},
	{"epson", `US : ` + row1 + row2 + row1 + row2 + `"x"`, explain.TooLong, 82, "80 bytes"},

	{"cd5220", `ESC Q A "Tea"`, explain.Unterminated, 0, "Send CR"},
	{"cd5220", `ESC Q A "Tea" ESC Q B "2.20" CR`, explain.Unterminated, 0, "swallowed ESC. Send CR straight after its text."},
	{"cd5220", `ESC Q A "Tea" LF`, explain.Unterminated, 0, "CR in place of the LF"},
	{"aedex", `"!#1Tea!#22.20" CR`, explain.Unterminated, 0, "Send CR"},
	{"epson", `"A" US $ 01`, explain.Unterminated, 1, "US $ column row"},
	{"epson", `ESC`, explain.Unterminated, 0, "the rest never came"},
	{"epson", `US : "A"`, explain.Unterminated, 0, "another US :"},
	{"epson", `US : "A" US ^ 01 01`, explain.Unterminated, 3, "US : (hex 1F 3A) first"},

	{"epson", `"K" C3 A4 "se"`, explain.UTF8, 1, "Encode text as pc437: ä is 84."},
	{"epson", `"2 " E2 82 AC`, explain.UTF8, 2, "ESC t 13 (hex 1B 74 13) first, and encode text as pc858: € is D5."},
	{"cd5220", `ESC Q A D0 A5 D0 BB CR`, explain.UTF8, 3, "ESC c R (hex 1B 63 52) first, and encode text as pc866: Х is 95."},
	{"epson", `ESC t 11 D0 A5 D0 BB`, explain.UTF8, 3, "Encode text as pc866"},
	{"dsp800", `E2 82 AC`, explain.UTF8, 0, "--codepage pc858"},
	{"epson", `E8 8C B6`, explain.UTF8, 0, "No page"},
	{"epson", `EF BB BF "Tea"`, explain.UTF8, 0, "byte-order mark"},

	{"cd5220", `"ESC Q AHI"`, explain.SpelledOut, 0, "the one byte 1B"},
	{"epson", `"Tea\\x1f$"`, explain.SpelledOut, 3, `\\x1f`},
	{"epson", `"tea\\ntotal"`, explain.SpelledOut, 3, `\\n`},
	{"epson", `"1B 40"`, explain.SpelledOut, 0, "1B 40"},
	{"epson", `"1b5141546561"`, explain.SpelledOut, 0, "1b5141"},
	{"epson", `"0x1B 0x40"`, explain.SpelledOut, 0, "0x1B"},
	{"epson", `"Tea<CR>"`, explain.SpelledOut, 3, "<CR>"},
	{"epson", `"US $ 01 02"`, explain.SpelledOut, 0, "US $ 01"},
	{"logic", `"Chr(27)"`, explain.SpelledOut, 0, "Chr(27)"},
	{"cd5220", `"0C 1B  51  41   Tea0D"`, explain.SpelledOut, 0, "0C 1B  51  41"},
	{"cd5220", `"#27#81#65Tea"`, explain.SpelledOut, 0, "#27#8"},
	{"cd5220", `"$1B$40"`, explain.SpelledOut, 0, "$1B$"},
	{"epson", `"1Bh 40h"`, explain.SpelledOut, 0, "1Bh 40h"},
	{"epson", `"[CLR]Tea"`, explain.SpelledOut, 0, "[CLR]"},
	{"epson", `"CLR"`, explain.SpelledOut, 0, "CLR"},

	{"epson", `"Milk" LF "1.20"`, explain.LineFeed, 4, "column 5. Send CR LF"},
	{"utc-s", `"Milk" LF "1.20"`, explain.LineFeed, 4, "Send CR LF"},
	{"logic", `DLE CR LF "x"`, explain.LineFeed, 2, "stty -opost"},
	{"epson", `US CR LF "x"`, explain.LineFeed, 2, "stty -opost"},
	{"cd5220", row1 + `CR LF "x"`, explain.LineFeed, 21, "skipped a row. Send no CR LF after 20 characters. If your display waits"},

	{"epson", `US 02 ` + row1 + row2, explain.Scrolled, 41, "Send US 01"},
	{"logic", row1 + row2, explain.Scrolled, 39, "Send DC1"},

	{"epson", `ESC = 01 "Jam"`, explain.Deselected, 3, "Send ESC = 02"},
	{"dsp800", `EOT SOH = "1" ETB "Jam"`, explain.Deselected, 5, `Send EOT SOH = "2" ETB`},
	{"logic", `SOH "Jam"`, explain.Deselected, 1, `Send "!#" STX`},
	{"utc-p", `"Jam"`, explain.Deselected, 0, `send ESC u A "Jam" CR`},

	{"epson", `ESC & 01 41 41 01 7F "xAA"`, explain.GlyphNotSelected, 8, "ESC % 01"},
	{"cd5220", `ESC & 01 41 41 01 7F ESC Q A "A" CR`, explain.GlyphNotSelected, 10, "code 41"},

	{"epson", `ESC R 02 "a[1]"`, explain.NationalSet, 4, `"[" shows as "Ä"`},
	{"cd5220", `ESC f U "#1"`, explain.NationalSet, 3, "Send ESC f A"},
	{"ba63", `"a@b"`, explain.NationalSet, 1, "Send ESC R 00"},

	{"epson", `ESC t 07 CC EE EB EE EA EE`, explain.WrongPage, 3, `windows-1251, but the display's page is pc866. It shows "╠юыюъю" for "Молоко". Encode text as pc866.`},
	{"bixolon", `CC EE EB EE EA EE`, explain.WrongPage, 0, "Send ESC t 0F (hex 1B 74 0F) first."},
	{"cd5220", `ESC Q A "Tea" CR ESC Q B "K" E4 "se" CR`, explain.WrongPage, 11, "Send ESC c W (hex 1B 63 57) before the first ESC Q."},
	{"logic", `"Caf" E9`, explain.WrongPage, 3, "Encode text as pc437."},

	{"epson", `CLR 00 "T" 00 "e" 00 "a" 00`, explain.UTF16, 0, "Encode commands and text as pc437."},
	{"epson", `00 CLR 00 "T" 00 "e" 00 "a"`, explain.UTF16, 0, "Encode commands and text as pc437."},
	{"cd5220", `ESC Q A "T" 00 "e" 00 "a" 00 "s" 00 CR`, explain.UTF16, 3, "as pc437."},

	{"cd5220", `ESC Q D "SALE" CR LF`, explain.MarqueeStopped, 8, "Send no LF after its CR."},
	{"logic", `05 "SALE" CR "x"`, explain.MarqueeStopped, 6, "text ended"},
	{"aedex", `"!#4SALE" CR "!#1Tea" CR`, explain.MarqueeStopped, 8, "first step"},
}

var inHex = regexp.MustCompile(` \(hex [^)]*\)`)

// says reports whether a message has some words, with or without the hex of its bytes.
// Words that end in $ must end the message.
func says(d explain.Diagnostic, words string) bool {
	if last, isEnd := strings.CutSuffix(words, ".$"); isEnd {
		return strings.HasSuffix(d.Message(), last+".")
	}
	return strings.Contains(d.Message(), words) || strings.Contains(inHex.ReplaceAllString(d.Message(), ""), words)
}

func isVerdict(d explain.Diagnostic) bool { return d.Verdict }

func TestMistakes(t *testing.T) {
	for _, m := range mistakes {
		found := slices.DeleteFunc(diagnose(t, in(m.set), encode(t, m.send), 1<<10), isVerdict)
		if len(found) != 1 || found[0].Code != m.code || found[0].Offset != m.offset || !says(found[0], m.says) {
			t.Errorf("%s: %s\nwant one %s at byte %d that says %q\ngot  %v", m.set, m.send, m.code, m.offset, m.says, found)
		}
	}
}

func TestSplitDoesNotMatter(t *testing.T) {
	for _, m := range mistakes {
		data := encode(t, m.send)
		whole := diagnose(t, in(m.set), data, len(data))
		for size := 1; size <= 3; size++ {
			if diff := cmp.Diff(fmt.Sprint(whole), fmt.Sprint(diagnose(t, in(m.set), data, size))); diff != "" {
				t.Errorf("%s: %s in pieces of %d:\n%s", m.set, m.send, size, diff)
			}
		}
	}
}

type paper struct{}

func (paper) Accept(p []byte) int { return len(p) }
func (paper) Ready() bool         { return true }

func TestSoundStreamsAreLeftAlone(t *testing.T) {
	for _, c := range [][2]string{
		{"epson", `CLR "ESCAROLE FRESCO 1.20" "SCONE, US $ 5.00 [1]"`},
		{"epson", `"ESC/POS 10C 21B 40 " CLR "Table 1B 4 guests" CLR "Press ESC to cancel" CLR "CHARD & CHEESE <3 0x"`},
		{"epson", `NUL NUL "Tea" CR LF "2.20" NUL`},
		{"epson", `"Tea" LF CR "2.20" HOM LF "x"`},
		{"epson", row1 + row2 + `CR LF CLR`},
		{"epson", `US 02 "Tea" CR LF "Jam" CR LF "Rye"`},
		{"epson", `"K" 84 "se s" 81 E1 " " DA C4 C4 BF C9 CD BB`},
		{"epson", `ESC t 11 "работа товар скидка" CLR "сахар, рис"`},
		{"epson", `ESC t 01 "ﾃｰﾌﾞﾙ ｽﾃｰｷ ﾄｳｷｮｳ"`},
		{"epson", `ESC & 01 41 41 01 7F "B" ESC % 01 "A"`},
		{"epson", `ESC & 01 30 30 01 7F ESC % 01 "0" ESC % 00 "2.20"`},
		{"cd5220", `C9 CD CD "K" 84 "se" CD CD BB " " DB DB DB B0 B0 " 21" F8 "C"`},
		{"cd5220", `CLR "Seat 1B-12" CLR "1B 12 guests" CLR "Order 1B40A7" CLR "Table #27 US $5"`},
		{"epson", `ESC & 01 41 42 05 7F 00 7F 00 7F 05 41 00 41 00 41 ESC % 01 "AB"`},
		{"epson", `ESC = 01 ESC a 01 GS V 00 "receipt" ESC = 00 ESC = 02 "Tea"`},
		{"epson", `ESC = 03 ESC a 01 "both" US v 01`},
		{"epson", `US : CLR "Hi" US : US ^ 01 01`},
		{"bixolon", `ESC t 0F "Вітаємо" NUL`},
		{"bixolon", `ESC Q A "Tea" CR US X 01`},
		{"cd5220", `ESC Q A "Tea" NUL CR CLR "x"`},
		{"aedex", `ESC @ "receipt!" LF "!#1" ` + row1 + `"     " CR "!"`},
		{"aedex", `"!#8  " CR "  1Tea  1.20" CR`},
	} {
		data, err := script.Encode(c[1], device.Settings{Emulation: c[0]})
		if err != nil {
			t.Fatal(err)
		}
		config := in(c[0])
		config.Printer = paper{}
		if found := diagnose(t, config, data, 1<<10); found != nil {
			t.Errorf("%s: %s\nfalse alarm: %v", c[0], c[1], found)
		}
	}
}

func TestOverrun(t *testing.T) {
	config := device.Config{Settings: device.Settings{Flow: "drop", PrinterBusy: true}, Printer: paper{}}
	fits := append(encode(t, "ESC = 01"), make([]byte, 197)...)
	if found := diagnose(t, config, fits, 7); found != nil {
		t.Errorf("200 bytes: %v", found)
	}
	found := diagnose(t, config, append(fits, make([]byte, 50)...), 7)
	if len(found) != 1 || found[0].Code != explain.Overrun || found[0].Offset != 200 {
		t.Errorf("250 bytes: want one overrun at byte 200, got %v", found)
	}
}

func TestFoldIsBounded(t *testing.T) {
	var fold explain.Fold
	for i := range 1000 {
		fold.Add(explain.Diagnostic{Code: explain.UTF8, Offset: int64(i), Text: "same"})
		fold.Add(explain.Diagnostic{Code: explain.OutOfRange, Text: strings.Repeat("x", i)})
	}
	var total int64
	for _, r := range fold.Repeats {
		total += r.Count
	}
	if first := fold.Repeats[0]; len(fold.Repeats) != 21 || total != 2000 || first.Count != 1000 || first.Offset != 0 {
		t.Errorf("got %d repeats of %d in all, the first %v", len(fold.Repeats), total, first)
	}
}

func TestEveryCodeIsDocumented(t *testing.T) {
	page, err := os.ReadFile("../../../docs/troubleshooting.md")
	if err != nil {
		t.Fatal(err)
	}
	for _, name := range explain.CodeNames() {
		if !strings.Contains(string(page), "### `"+name+"`") {
			t.Errorf("docs/troubleshooting.md has no entry for %s", name)
		}
	}
}
