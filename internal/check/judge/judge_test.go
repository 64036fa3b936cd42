package judge_test

import (
	"fmt"
	"math/rand/v2"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/internal/check/suite"
	"github.com/vfdemu/vfdemu/internal/dev/testkit"
	"github.com/vfdemu/vfdemu/internal/script"
)

const sale = "\fTea 2.20\fTotal 2.20\x1b=\x01Tea 2.20\n\x1b=\x02\fThanks"

func TestAChangedFrameExplainsItself(t *testing.T) {
	got := verdict(t, save(t, atOnce(t, sale)), sending(strings.Replace(sale, "Total 2.2", "Total 2.3", 1)))
	testkit.Equal(t, "the verdict", got, `:14: frame 2 is changed
before |Tea 2.20            |
       |                    |
want   |Total 2.20          |
       |                    |
got    |Total 2.30          |
                ^
       |                    |
by     send CLR "Total 2.30"
       send ESC = 01 "Tea 2.20" LF
       send ESC = 02
`)
}

func TestEachKindOfDifferenceIsNamed(t *testing.T) {
	path := save(t, atOnce(t, sale))
	for _, c := range [][3]string{
		{"\fTotal", "\fERROR\fTotal", "frame 2 is extra\n"},
		{"Thanks", "Thanks\fa\fb", "frame 4 is extra, and so is the next\n"},
		{"Total 2.20", "Total 2.20\nnull", "frame 2 is changed\nbefore |Tea"},
		{"\fTea 2.20", "", "frame 1 is missing\n"},
		{"\fThanks", "", "frame 3 is missing\n"},
		{"Thanks", "Thanks\x1fX\x01", "frame 3 is changed: it has brightness 1\n"},
		{"Thanks", "Thanks\x1fE\xff", "frame 3 is changed: it is switched off\n"},
		{"2.20\n", "0.00\n", "the printer bytes differ in their line 1\n"},
		{"\fThanks", "\x1b=\x01x\x1b=\x02\fThanks", "the printer bytes differ in their line 2\n"},
		{"\x1b=\x01Tea 2.20\n\x1b=\x02", "", "got    nothing more"},
		{sale, "", "no byte was sent"},
	} {
		if got := verdict(t, path, sending(strings.Replace(sale, c[0], c[1], 1))); !strings.Contains(got, c[2]) || strings.Contains(got, "--mask") {
			t.Errorf("with %q for %q, want %q:\n%s", c[1], c[0], c[2], got)
		}
	}
}

func TestRepliesCount(t *testing.T) {
	acks := device.Settings{Emulation: "dsp800", Quirks: []string{"dsp-ack"}}
	path := save(t, recording(t, acks, script.Header{}, sending("\x04\x01P1\x17Tea")))
	testkit.Equal(t, "the verdict", verdict(t, path, sending("\x04\x01P1\x17Tea")), "")
	says(t, verdict(t, path, sending("Tea")), "the reply bytes differ")
}

// LCDd ends each row with a NUL, and sends as many rows as its timer makes.
// The release of version 2 wrote this file. It let a period on padding be lost.
func TestVersion2KeepsEvenItsSlips(t *testing.T) {
	const recorded = `version 2
emulation adm788
send DLE "3" "Tea                 Jam                 " DLE "3" "Pie               x"
expect frame
|Tea                 |
|                    |
with period row 1 at 18
expect frame
|Pie                 |
|Jam                 |
expect frame
|Pie               x |
|Jam                 |
`
	testkit.Equal(t, "the detail", suite.Run(save(t, recorded), &suite.Options{}).Detail(), "")
}

func TestAReceiptIsSpelledAsItWasSent(t *testing.T) {
	const receipt = `ESC = 01 ESC a 0A "Tea 2.20" LF`
	text := recording(t, epson, script.Header{}, spelled(t, `"Tea" `+receipt+` GS V 00 ESC = 02 ~80 CLR "Jam"`))
	says(t, text, "send "+receipt+"\nsend GS V 00\n",
		"expect printer "+receipt+"\nexpect printer GS V 00 ESC = 02\n\nwait 80ms")
}

func TestPaddingIsNoPartOfAReceipt(t *testing.T) {
	const row = "!#1Tea\r\x00"
	aedex := device.Settings{Emulation: "aedex"}
	path := save(t, recording(t, aedex, script.Header{}, sending(row+"\x1b!\x00Receipt\n")))
	testkit.Equal(t, "the verdict", verdict(t, path, sending(row+row+"\x00\x1b!\x00Receipt\n"+row)), "")
	says(t, verdict(t, path, sending(row+"\x1b!Receipt\n")), "the printer bytes differ")

	old := save(t, "version 2\nemulation aedex\nexpect frame\n|Tea|\n||\nexpect printer NUL")
	testkit.Equal(t, "the verdict of version 2", verdict(t, old, sending(row)), "")
}

func TestChecksOfScreensAreTakenInOrder(t *testing.T) {
	path := save(t, "send \"unused\"\nexpect /a/\nexpect /b/")
	testkit.Equal(t, "the verdict", verdict(t, path, sending("a\fx\fb")), "")
	says(t, verdict(t, path, sending("b\fa")), ":3: this was never shown")
	says(t, verdict(t, path, sending("x")), ":2: this was never shown")
}

func TestNoMaskIsAdvisedForAPrice(t *testing.T) {
	for _, c := range [][2]string{
		{"Decaf 2.20", "Decaf 9.20"}, {"2 Margherita", "9 Mayonnaise"}, {"Soup 2/5.00", "Soup 2/6.00"},
		{"Mar 2.20", "Mar 9.20"}, {"Soup $2/5", "Soup $2/6"}, {"Tea 12.50 May", "Tea 12.60 May"},
		{"Pie 1-2.50", "Pie 1-3.50"}, {"Jam 2.20 09:30", "Jam 2.30 09:31"},
	} {
		got := verdict(t, save(t, atOnce(t, "Hello\f"+c[0])), sending("Hello\f"+c[1]))
		if got == "" || strings.Contains(got, "--mask") {
			t.Errorf("%q for %q gives:\n%s", c[1], c[0], got)
		}
	}
}

// A till that sends only the changed cells passes through screens that nobody sees.
func TestAFailureShowsWhatACustomerSaw(t *testing.T) {
	const start = `CLR "Total 2.20" ~80 US $ 09 01 `
	path := save(t, recording(t, epson, script.Header{}, spelled(t, start+`"7" ~80 US $ 07 01 "9.1"`)))
	got := verdict(t, path, spelled(t, start+`"8" ~80 US $ 07 01 "9.1"`))
	says(t, got, "frame 2 is changed", "want   |Total 2.70 ", "got    |Total 2.80 ", `by     send US $ 09 01 "8"`+"\n")

	got = verdict(t, path, spelled(t, `CLR "Total" NUL ~80 " 2.30"`))
	says(t, got, "got    |Total 2.30 ")

	got = verdict(t, path, spelled(t, `CLR "Total 2.30" ~80 CR LF "Thanks"`))
	says(t, got, "got    |Total 2.30          |\n                ^\n       |     ")
}

// Version 2 was cut by bytes alone, and so it holds 9.70, which was never on the glass.
func TestVersion2KeepsItsMeaning(t *testing.T) {
	const frame = "expect frame\n|%s|\n||\n"
	run := spelled(t, `"2.20" ~80 US $ 03 01 "7" ~80 HOM "9.1"`)
	old := fmt.Sprintf("emulation epson\n"+frame+frame+frame, "2.20", "9.70", "9.10")
	seen := strings.Replace(old, "9.70", "2.70", 1)
	testkit.Equal(t, "the verdict", verdict(t, save(t, "version 2\n"+old), run), "")
	says(t, verdict(t, save(t, "version 2\n"+seen), run), "frame 2 is changed")
	testkit.Equal(t, "the verdict of version 3", verdict(t, save(t, "version 3\n"+seen), run), "")

	scrolled := spelled(t, `US MD2 "1" CR LF "2" CR LF "3" CR LF "4"`)
	twoAtATime := "version 2\nemulation epson\nexpect frame\n|1|\n|2|\nexpect frame\n|3|\n|4|"
	testkit.Equal(t, "the verdict on a scroll", verdict(t, save(t, twoAtATime), scrolled), "")
}

func TestTheMaskThatIsAdvisedWorks(t *testing.T) {
	for _, c := range [][3]string{
		{"Open 09:30", "Open 09:31", "Open 9:05"},
		{"At 09:30:00", "At 09:31:00", "At 23:59:59"},
		{"At 9:30 AM", "At 9:31 AM", "At 12:00 PM"},
		{"On 22.12.26 09:30", "On 22.12.26 09:31", "On 01.01.27 10:00"},
		{"On 2026-12-22", "On 2026-12-23", "On 2027-01-01"},
		{"On Tue 22 Dec", "On Wed 23 Dec", "On Fri 1 Jan"},
		{"Hi\x1fT\x09\x1eHi", "Hi\x1fT\x09\x1fHi", "Hi\x1fT\x17\x00Hi"},
		{"Hi\x1b=\x01At 09:30\n", "Hi\x1b=\x01At 09:31\n", "Hi\x1b=\x01At 9:00\n"},
	} {
		path := save(t, atOnce(t, c[0]))
		var masks []string
		for _, flag := range regexp.MustCompile(`--mask '([^']+)'`).FindAllStringSubmatch(verdict(t, path, sending(c[1])), -1) {
			masks = append(masks, flag[1])
		}
		testkit.Equal(t, fmt.Sprintf("the verdict on %q under %q", c[2], masks), verdict(t, path, sending(c[2]), masks...), "")
	}
}

const moving = "\fTea\x1fT\x09\x1eOpen\x1f:\fHello\x1f:\x1f^\x02\x05more\x1f@\x1fE\x05" + sale

func TestAnySplitAndAnyPausesGiveTheSameVerdict(t *testing.T) {
	path := save(t, atOnce(t, moving))
	for seed := range uint64(100) {
		run := retimed(sending(moving), rand.New(rand.NewPCG(seed, 3)))
		other := save(t, recording(t, epson, script.Header{}, run))
		testkit.Equal(t, fmt.Sprint("the verdict for seed ", seed), verdict(t, path, run)+verdict(t, other, sending(moving)), "")
	}
}

func TestAFileMayBeSavedInAnyWay(t *testing.T) {
	run := slices.Concat(sending(moving), spelled(t, idle+` CLR "Wait" ~600 CLR ~600 `+marquee("Welcome to the shop", 4)))
	text := recording(t, epson, script.Header{Loops: true, Timing: true}, run)
	says(t, text, "expect loop", "with scroll", "expect stay", "expect gap")
	utf16, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(text)
	testkit.Must(t, err)
	for name, saved := range map[string]string{
		"BOM": "\uFEFF" + text, "UTF-16": utf16, "CRLF": strings.ReplaceAll(text, "\n", "\r\n"), "blank lines": strings.ReplaceAll(text, "\n", " \n\n"),
		"stripped blanks": regexp.MustCompile(`(?m)^ +| +$|^\n`).ReplaceAllString(text, ""),
		"short rows":      regexp.MustCompile(`(?m) +\|$`).ReplaceAllString(text, "|"), "no last newline": strings.TrimSpace(text),
		"capitals": strings.NewReplacer("expect frame", "EXPECT Frame", "with blink", "With  BLINK",
			"loop", "LOOP", "with scroll", "WITH Scroll", "stay", "STAY").Replace(text),
	} {
		path := save(t, saved)
		testkit.Equal(t, name, verdict(t, path, run), "")
		testkit.Equal(t, name+" failing", verdict(t, path, slices.Concat(run, sending("!"))) != "", true)
	}
}

func TestUpdateRestatesOnlyTheFramesAndOutput(t *testing.T) {
	const head = "version 2\r\nsend \"Tea\"\r\n"
	path := save(t, head+"# Stays.\r\nexpect frame\r\n|Old|\r\n||\r\nwith off\r\nexpect /Tea/\r\nsend CLR ESC = 01 \"x\"")
	testkit.Equal(t, "passed", suite.Run(path, &suite.Options{}).Passed(), false)
	testkit.Equal(t, "the update's detail", suite.Run(path, &suite.Options{Update: true}).Detail(), "")
	got, err := os.ReadFile(path)
	testkit.Must(t, err)
	const blank = "|                    |\r\n"
	testkit.Equal(t, "the file", string(got), head+"expect frame\r\n|Tea                 |\r\n"+blank+
		"# Stays.\r\nexpect /Tea/\r\nsend CLR ESC = 01 \"x\"\r\nexpect frame\r\n"+blank+blank+"expect printer ESC = 01 \"x\"\r\n")
	testkit.Equal(t, "the detail", suite.Run(path, &suite.Options{}).Detail(), "")
}

func TestBadScriptsAreRefused(t *testing.T) {
	const loops, two = "version 3\nloops\n", "expect frame\n|a|\n||\nexpect frame\n|b|\n||\n"
	const long = "expect frame\n|Welcome to the shop, a|\n||\n"
	for text, want := range map[string]string{
		"expect frame\n||\n||":                                ":1:8: frames are part of version 2",
		"version 2\nloops":                                    ":2:6: loops is part of version 3: write version 3",
		"version 3\n" + two + "expect loop 2":                 ":8:8: expect loop needs the setting loops: add",
		loops + two + "expect loop":                           ":9:12: a loop repeats the frames above it: say how many",
		loops + two + "expect loop 1":                         "from 2 to 100",
		loops + two + "expect loop 3":                         ":9:13: only 2 frames above this loop are in no other loop: write expect loop 2",
		loops + two + "expect loop 2\nexpect loop 2":          ":10:13: a loop needs two frames above it",
		loops + "expect loop 2\n" + two:                       "move it below the last frame",
		loops + long + "with scroll row 3":                    `:6:6: this is no scroll: write "with scroll row 1"`,
		loops + long + "with scroll row 1 from 9":             "give from a number from 1 to 3",
		loops + long + "with scroll row 1\nwith scroll row 1": ":7:6: another line says already",
		loops + long + "with operator scroll row 1":           "remove the word operator",
		loops + long:                        "is no marquee",
		"version 3\n" + two + "expect stay": "needs the setting timing",
		"version 3\ntiming\nexpect stay":    "move it directly below an expect frame",
		"version 2\nmask /a(b/":             ":2:8: missing closing )",
		"version 2\nmask /.+/":              "every row of every frame",
		"version 2\nmask /\\d+/\nsend \"12\"\nexpect frame\n|12|\n||": "the masks hide every row",
		"version 2\nexpect frame\n||":                                 "this has 1",
		"version 2\nexpect frame\n||\n||\nwith glitter":               ":5:6: \"glitter\" is nothing",
		"version 2\nexpect frame\n|123456789012345678901|\n||":        "is no marquee",
	} {
		if err := suite.Run(save(t, text), &suite.Options{}).Err; err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gives %v, want %q", text, err, want)
		}
	}
}
