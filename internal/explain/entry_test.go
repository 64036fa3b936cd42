package explain

import (
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/internal/dev/testkit"
)

// logOf returns a log that watches a new display in a set, and has seen some writes.
func logOf(t *testing.T, set string, writes ...string) *Log {
	t.Helper()
	log := NewLog(64)
	display, err := device.New(device.Config{Settings: device.Settings{Emulation: set}, Observer: log.Observe})
	testkit.Must(t, err)
	log.Device = display
	for _, data := range writes {
		testkit.Write(t, display, data)
	}
	return log
}

func entriesOf(log *Log) (entries []*Entry) {
	for number, next := log.Span(); number < next; number++ {
		entries = append(entries, log.Entry(number))
	}
	return entries
}

func meaningsOf(log *Log) (meanings []string) {
	for _, e := range entriesOf(log) {
		meanings = append(meanings, e.Meaning())
	}
	return meanings
}

func TestWhatEntriesMean(t *testing.T) {
	for _, c := range []struct{ set, data, want string }{
		{"epson", "\x1bt\x13", "code page: pc858"},
		{"epson", "\x1b%\x01", "select or cancel user glyphs: on"},
		{"epson", "\x1b?A", "delete a glyph: code 41"},
		{"epson", "\x1fE\x14", "blink the screen: interval 20"},
		{"ba63", "\x1b", "unfinished"},
		{"ba63", "", ""},
		{"epson", "\x00\x07", "padding|unknown"},
		{"epson", "\x1b=\x01A", "select device: printer|printer data, 1 byte"},
		{"logic", "\x04\x20", "brightness: level 1"},
		{"ncr", "A\r", `text "A "`},
		{"epson", "\x1b&\x01\x80\x80\x01\x7f\x80\x1b%\x01\x80\x81",
			`define glyphs: height 1, first 80, last 80|text "Ç"|select or cancel user glyphs: on|text "▯ü"`},
		{"led8", "1x", "text|text (dropped)"},
	} {
		log := logOf(t, c.set, c.data)
		log.AddPending()
		if got := strings.Join(meaningsOf(log), "|"); got != c.want {
			t.Errorf("%s: %q means %q, want %q", c.set, c.data, got, c.want)
		}
	}
}

func TestALongStringIsContinued(t *testing.T) {
	meanings := meaningsOf(logOf(t, "cd5220", "\x1bQA"+strings.Repeat("x", 5000)+"\r"))
	if first, last := meanings[0], meanings[len(meanings)-1]; strings.Contains(first, "continued") ||
		!strings.HasSuffix(last, "(continued)") {
		t.Errorf("got %q", meanings)
	}
}

func TestANoteIsNeverTyped(t *testing.T) {
	log := logOf(t, "epson")
	log.Typed = true
	log.AddNote("power cycle")
	if e := log.Entry(0); e.Name() != "note" || e.Meaning() != "power cycle" {
		t.Errorf("got %s: %s", e.Name(), e.Meaning())
	}
}

func TestOnlyLongPrinterDataIsCutShort(t *testing.T) {
	long := strings.Repeat("x", 200)
	entries := entriesOf(logOf(t, "epson", long[:30], "\x1b=\x01abc", "\x1b=\x02\x1b=\x01", long))
	var got []string
	for _, e := range entries {
		if e.command == nil {
			got = append(got, e.Brief())
		}
	}
	if want := []string{`"` + long[:30] + `"`, `"abc"`, `"xxxxxxxx" ...`}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestAPauseEndsAnEntryOfText(t *testing.T) {
	log := logOf(t, "epson", "a", "b")
	log.Device.Advance(time.Second)
	testkit.Write(t, log.Device, "c")
	if entries := entriesOf(log); len(entries) != 2 || string(entries[0].Bytes) != "ab" {
		t.Errorf("got %q", meaningsOf(log))
	}
}

func TestScreensAndTimesAreRecordedOnRequest(t *testing.T) {
	log := logOf(t, "epson", "a")
	if r := log.Entry(0).Record(false); r.Lines != nil || r.TimeMS != nil {
		t.Errorf("got %+v", r)
	}
	log.Screens = true
	testkit.Write(t, log.Device, "\fb")
	kept := log.Entry(2).Clone()
	testkit.Write(t, log.Device, "c")
	if r := kept.Record(true); r.TimeMS == nil || r.Lines == nil || strings.TrimSpace(r.Lines[0]) != "b" {
		t.Errorf("the clone has %+v", r)
	}
}

func TestWhereDiagnosticsAreAttached(t *testing.T) {
	codesOf := func(log *Log) (all []string) {
		for _, e := range entriesOf(log) {
			var codes []string
			for _, d := range e.Diagnostics {
				codes = append(codes, d.Code.String())
			}
			all = append(all, e.Name()+":"+strings.Join(codes, ","))
		}
		return all
	}
	check := func(log *Log, want ...string) {
		t.Helper()
		if got := codesOf(log); !slices.Equal(got, want) {
			t.Errorf("got %q, want %q", got, want)
		}
	}

	empty := logOf(t, "epson")
	empty.Attach(Diagnostic{Code: Dark})
	check(empty, "note:dark")

	log := logOf(t, "epson", "a")
	log.AddNote("client opened")
	log.Attach(Diagnostic{Code: UTF8, Offset: 1})
	log.Attach(Diagnostic{Code: LineSettings, Offset: 1})
	check(log, "text:utf8", "note:line-settings")

	judged := logOf(t, "epson", "a")
	judged.Attach(Diagnostic{Code: WrongEmulation, Verdict: true})
	judged.Attach(Diagnostic{Code: WrongEmulation, Verdict: true})
	check(judged, "text:", "note:", "note:wrong-emulation")
}

func TestTheFormsOfATrace(t *testing.T) {
	write := func(log *Log, asJSON, timed bool) string {
		var out strings.Builder
		tracer := NewTracer(&out)
		tracer.JSON, tracer.Timed = asJSON, timed
		for _, e := range entriesOf(log) {
			tracer.Write(e)
		}
		testkit.Must(t, tracer.Close())
		return out.String()
	}
	log := logOf(t, "epson")
	log.Screens = true
	testkit.Write(t, log.Device, "Tea\x1fX\x04")
	if got := write(log, true, false); !strings.HasPrefix(got, `{"offset":0,`) {
		t.Errorf("JSON: %s", got)
	}
	if got := write(log, false, true); !strings.Contains(got, "0.000s") || strings.Count(got, "|Tea") != 1 {
		t.Errorf("want times, and the screen only when it changes:\n%s", got)
	}

	receipt := logOf(t, "epson", "\x1b=\x01"+strings.Repeat("x", 2*maxPassed))
	receipt.Attach(Diagnostic{Code: Overrun, Offset: maxPassed + 10, Text: "lost"})
	if got := write(receipt, false, false); !strings.Contains(got, "warning overrun") {
		t.Errorf("a diagnostic is lost inside printer data:\n%s", got)
	}

	verdicts := logOf(t, "epson", "a\f")
	for i, e := range entriesOf(verdicts) {
		e.Diagnostics = []Diagnostic{{Code: WrongEmulation, Verdict: true, Text: []string{"early", "late"}[i]}}
	}
	if got := write(verdicts, false, false); !strings.Contains(got, "late") {
		t.Errorf("a second verdict is folded into the first:\n%s", got)
	}
}
