package judge_test

import (
	"bytes"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"
	"testing"
	"time"

	"golang.org/x/text/encoding/unicode"

	"github.com/vfdemu/vfdemu/device"
	exact "github.com/vfdemu/vfdemu/internal/check/judge"
	"github.com/vfdemu/vfdemu/internal/check/suite"
	"github.com/vfdemu/vfdemu/internal/dev/testkit"
	"github.com/vfdemu/vfdemu/internal/emulator/frames"
	"github.com/vfdemu/vfdemu/internal/script"
	"github.com/vfdemu/vfdemu/internal/script/record"
)

var epson = device.Config{Settings: device.Settings{Emulation: "epson"}}

// recording records parts, with a pause before each.
func recording(t testing.TB, config device.Config, pause func() time.Duration, parts ...string) string {
	var out strings.Builder
	r, err := record.New(&out, script.Header{}, config)
	testkit.Must(t, err)
	var now time.Duration
	for _, part := range parts {
		now += pause()
		r.Bytes(now, []byte(part))
	}
	r.End(now + pause())
	return out.String()
}

func atOnce(t testing.TB, sent string) string {
	return recording(t, epson, func() time.Duration { return 0 }, sent)
}

func save(t testing.TB, text string) string {
	path := filepath.Join(t.TempDir(), "sale.vfd")
	testkit.Must(t, os.WriteFile(path, []byte(text), 0o600))
	return path
}

func verdict(t *testing.T, path, run string, masks ...string) (text string) {
	t.Helper()
	var m frames.Masks
	for _, mask := range masks {
		testkit.Must(t, m.Add(mask))
	}
	failures, err := exact.CompareRun(path, m, strings.NewReader(run))
	testkit.Must(t, err)
	for _, failure := range failures {
		text += strings.TrimPrefix(failure.String(), path) + "\n"
	}
	return text
}

const sale = "\fTea 2.20\fTotal 2.20\x1b=\x01Tea 2.20\n\x1b=\x02\fThanks"

func TestAChangedFrameExplainsItself(t *testing.T) {
	got := verdict(t, save(t, atOnce(t, sale)), atOnce(t, strings.Replace(sale, "Total 2.2", "Total 2.3", 1)))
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
		{"\fTea 2.20", "", "frame 1 is missing\n"},
		{"\fThanks", "", "frame 3 is missing\n"},
		{"Thanks", "Thanks\x1fX\x01", "frame 3 is changed: it has brightness 1\n"},
		{"Thanks", "Thanks\x1fE\xff", "frame 3 is changed: it is switched off\n"},
		{"2.20\n", "0.00\n", "the printer bytes differ in their line 1\n"},
		{"\fThanks", "\x1b=\x01x\x1b=\x02\fThanks", "the printer bytes differ in their line 2\n"},
		{"\x1b=\x01Tea 2.20\n\x1b=\x02", "", "got    nothing more"},
		{sale, "", "no byte was sent"},
	} {
		if got := verdict(t, path, atOnce(t, strings.Replace(sale, c[0], c[1], 1))); !strings.Contains(got, c[2]) || strings.Contains(got, "--mask") {
			t.Errorf("with %q for %q, want %q:\n%s", c[1], c[0], c[2], got)
		}
	}
}

func TestRepliesCount(t *testing.T) {
	acks := device.Config{Settings: device.Settings{Emulation: "dsp800", Quirks: []string{"dsp-ack"}}}
	run := func(sent string) string { return recording(t, acks, func() time.Duration { return 0 }, sent) }
	path := save(t, run("\x04\x01P1\x17Tea"))
	testkit.Equal(t, "the verdict", verdict(t, path, run("\x04\x01P1\x17Tea")), "")
	if got := verdict(t, path, run("Tea")); !strings.Contains(got, "the reply bytes differ") {
		t.Error(got)
	}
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
		for _, flag := range regexp.MustCompile(`--mask '([^']+)'`).FindAllStringSubmatch(verdict(t, path, atOnce(t, c[1])), -1) {
			masks = append(masks, flag[1])
		}
		testkit.Equal(t, fmt.Sprintf("the verdict on %q under %q", c[2], masks), verdict(t, path, atOnce(t, c[2]), masks...), "")
	}
	if got := verdict(t, save(t, atOnce(t, "2.20 09:30")), atOnce(t, "2.30 09:31")); got == "" || strings.Contains(got, "--mask") {
		t.Errorf("a mask is advised though a price changed:\n%s", got)
	}
}

const moving = "\fTea\x1fT\x09\x1eOpen\x1f:\fHello\x1f:\x1f^\x02\x05more\x1f@\x1fE\x05" + sale

func TestAnySplitAndAnyPausesGiveTheSameFrames(t *testing.T) {
	path := save(t, atOnce(t, moving))
	for seed := range uint64(100) {
		r := rand.New(rand.NewPCG(seed, 3))
		var parts []string
		for rest := moving; rest != ""; {
			n := 1 + r.IntN(min(len(rest), 12))
			parts, rest = append(parts, rest[:n]), rest[n:]
		}
		pauses := []time.Duration{0, 5 * time.Millisecond, 48 * time.Millisecond, 300 * time.Millisecond, time.Hour}
		run := recording(t, epson, func() time.Duration { return pauses[r.IntN(len(pauses))] }, parts...)
		testkit.Equal(t, fmt.Sprint("the verdict for seed ", seed), verdict(t, path, run)+verdict(t, save(t, run), atOnce(t, moving)), "")
	}
}

func TestAFileMayBeSavedInAnyWay(t *testing.T) {
	text := atOnce(t, moving)
	utf16, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(text)
	testkit.Must(t, err)
	for name, saved := range map[string]string{
		"BOM": "\uFEFF" + text, "UTF-16": utf16, "CRLF": strings.ReplaceAll(text, "\n", "\r\n"), "blank lines": strings.ReplaceAll(text, "\n", " \n\n"),
		"short rows": regexp.MustCompile(`(?m) +\|$`).ReplaceAllString(text, "|"), "no last newline": strings.TrimSpace(text),
		"capitals": strings.NewReplacer("expect frame", "EXPECT Frame", "with blink", "With  BLINK").Replace(text),
	} {
		path := save(t, saved)
		testkit.Equal(t, name, verdict(t, path, text), "")
		testkit.Equal(t, name+" failing", verdict(t, path, atOnce(t, moving+"!")) != "", true)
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
		"# Stays.\r\nexpect /Tea/\r\nsend CLR ESC = 01 \"x\"\r\nexpect frame\r\n"+blank+blank+"expect printer ESC \"=\" SOH \"x\"\r\n")
	testkit.Equal(t, "the detail", suite.Run(path, &suite.Options{}).Detail(), "")
}

func TestBadScriptsAreRefused(t *testing.T) {
	for text, want := range map[string]string{
		"expect frame\n||\n||":  ":1:8: frames are part of version 2",
		"version 2\nmask /a(b/": ":2:8: missing closing )",
		"version 2\nmask /.+/":  "every row of every frame",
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

// BenchmarkDays records and checks days of 1,000 sales, and reports the most live heap.
func BenchmarkDays(b *testing.B) {
	for _, days := range []int{1, 10} {
		b.Run(fmt.Sprint(days), func(b *testing.B) {
			var peak uint64
			measure := func() {
				var stats runtime.MemStats
				runtime.GC()
				runtime.ReadMemStats(&stats)
				peak = max(peak, stats.HeapAlloc)
			}
			for b.Loop() {
				path := filepath.Join(b.TempDir(), "day.vfd")
				file, err := record.Create(path, false)
				testkit.Must(b, err)
				r, err := record.New(file, script.Header{}, epson)
				testkit.Must(b, err)
				for i := range days * 1000 {
					if r.Bytes(time.Duration(i)*time.Minute, bytes.ReplaceAll([]byte(sale), []byte("2.20"), fmt.Append(nil, i))); i%100 == 0 {
						measure()
					}
				}
				r.End(0)
				failures, err := exact.CompareRun(path, nil, io.TeeReader(file.Reader(), measurer(measure)))
				testkit.Equal(b, "the failures", len(failures), 0)
				testkit.Must(b, err)
				testkit.Must(b, file.Close())
			}
			b.ReportMetric(float64(peak)/1024, "peak-KiB")
		})
	}
}

type measurer func()

func (m measurer) Write(p []byte) (int, error) { m(); return len(p), nil }
