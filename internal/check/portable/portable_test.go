package portable

import (
	"bytes"
	"fmt"
	"io"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/internal/emulator/frames"
	"github.com/vfdemu/vfdemu/internal/script"
)

const (
	tea   = `"Tea             2.20"`
	total = `"Total           2.20"`
	glyph = `ESC & 01 "AA" 05 7F 48 48 48 40`
)

func encode(t testing.TB, text string) []byte {
	t.Helper()
	data, err := script.Encode(text, device.Settings{})
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func check(t testing.TB, settings device.Settings, input io.Reader, format script.Format) []Finding {
	t.Helper()
	source, err := script.New("test", input, format)
	if err != nil {
		t.Fatal(err)
	}
	report, err := Check(source, device.Config{Settings: settings})
	if err != nil {
		t.Fatal(err)
	}
	return report.Findings
}

func find(found []Finding, quirk string) *Finding {
	if i := slices.IndexFunc(found, func(f Finding) bool { return f.Quirk == quirk }); i >= 0 {
		return &found[i]
	}
	return nil
}

// sameFrames is the verdict by the plain way: two whole runs.
func sameFrames(t *testing.T, settings device.Settings, quirk string, data []byte) bool {
	t.Helper()
	var shown [2][]frames.Frame
	for i := range shown {
		config := device.Config{Settings: withQuirk(settings, quirk, i == 1)}
		c, err := frames.NewCutter(config, func(f *frames.Frame) { shown[i] = append(shown[i], *f) })
		if err != nil {
			t.Fatal(err)
		}
		_, _ = c.Write(data)
		c.End()
	}
	return slices.Equal(shown[0], shown[1])
}

func lastScreen(t *testing.T, settings device.Settings, data []byte) string {
	t.Helper()
	c, err := frames.NewCutter(device.Config{Settings: settings}, func(*frames.Frame) {})
	if err != nil {
		t.Fatal(err)
	}
	_, _ = c.Write(data)
	frame, _ := c.Open()
	rows := frame.Text().Rows
	return strings.TrimRight(strings.TrimRight(rows[0], " ")+"/"+rows[1], " /")
}

// Each stream is what comes before the command that depends on the quirk, that
// command, and what comes after it. Where bytes can mend it, mended is the last
// screen that the till meant to show, as row/row.
var dependent = []struct {
	quirk, set, before, command, after string
	mended                             string
}{
	{"string-unlocked", "cd5220", `ESC Q A "Tea" CR`, `ESC l 01 02`, `"Total" CLR "Bye"`, "Bye"},
	{"string-unlocked", "cd5220", `ESC Q A "Tea" CR`, `ESC * 01`, ``, "Tea"},
	{"starts-vertical", "epson", `CLR ` + tea, total, ``, "Tea             2.20/Total           2.20"},
	{"starts-vertical", "utc-s", `"a" LF "b"`, `LF`, `"c"`, "a c/ b"},
	{"late-wrap", "cd5220", `CLR ` + tea + ` CLR`, tea, `CR LF "Total"`, "Tea             2.20/Total"},
	{"late-wrap", "epson", ``, tea, `CR "Total"`, "Tea             2.20/Total"},
	{"late-wrap", "logic", `DC4 ` + tea + ` DLE 14`, total, ``, "Tea             2.20/Total           2.20"},
	{"late-wrap", "adm787", ``, tea, `CR "Total"`, "Tea             2.20/Total"},
	{"late-wrap", "logic", `DC1 DLE 14`, total, `DLE 14 "Sum  "`, "/Sum             2.20"},
	{"nul-blank", "dsp800", `"a"`, `NUL`, `"b"`, "ab"},
	{"mixed-sets", "cd5220", `"a"`, `US $ 05 02`, `"b"`, "a/    b"},
	{"mixed-sets", "cd5220", `"a"`, `US 02`, `LF LF "b"`, "/ b"},
	{"mixed-sets", "epson", ``, `ESC Q B "Total" CR`, ``, "/Total"},
	{"window-zero-based", "cd5220", ``, `ESC W 01 04 07 01`, `ESC DC3 "123456"`, ""},
	{"marquee-keeps-running", "cd5220", `ESC Q D "SALE" CR`, `ESC Q B "LOW" CR`, ``, "SALE/LOW"},
	{"marquee-keeps-running", "logic", `DC4 05 "SALE" CR`, `DLE 14`, `"LOW"`, "SALE/LOW"},
	{"marquee-keeps-running", "logic", `DC4 LF 05 "SALE" CR`, `"T"`, `"otal           2.20"`, ""},
	{"clear-window", "epson", `"ABCDEF" ESC W 01 01 05 01 08 02 US $ 06 02`, `CLR`, `"X"`, "    X"},
	{"glyph-bit0-top", "cd5220", `"a"`, glyph, `CLR "b" CLR ESC % 01 "A"`, ""},
	{"glyph-no-width", "cd5220", `"a"`, `ESC & 01 "AA" 7F 48 48 48 40`, `ESC % 01 "A"`, ""},
	{"page6-russian", "epson", `ESC t 02`, `ESC t 06`, `"a" CLR 97`, ""},
	{"page6-russian", "epson", ``, `ESC t 06`, `91 AF A0 E1 A8 A1 AE "!"`, "Спасибо!"},
	{"page6-russian", "epson", ``, `ESC t 06`, `"Dzi" A9 "kuj" A9`, "Dziękuję"},
	{"page6-russian", "epson", ``, `ESC t 07`, `91 AF A0 E1 A8 A1 AE "!"`, "Спасибо!"},
	{"reset-keeps-page", "epson", `ESC @ ESC t 13`, `ESC @`, `"Total " D5 "3.20"`, "Total €3.20"},
	{"reset-keeps-page", "cd5220", `ESC c R`, `ESC @`, `"K" 84 "se f" 81 "r 2"`, "Käse für 2"},
	{"reset-keeps-page", "epson", `ESC t 13`, `ESC @`, `9B`, ""},
	{"led-left", "led8", `ESC s "2"`, `ESC Q A "2.20" CR`, ``, ""},
	{"marquee-keeps-running", "cd5220", `ESC Q D "SALE" CR`, `ESC Q B "LOW" CR`, `ESC = 01 "receipt"`, ""},
	{"mixed-sets", "cd5220", ``, `US B`, `"read"`, ""},
	{"narrow-russian", "cd5220", `ESC c R`, `F0`, ``, ""},
	{"narrow-russian", "cd5220", `ESC DC3 ESC c R "a"`, `F0`, tea, ""},
	{"euro-countries", "epson", `STX 05 S "2" ETX`, `"9" D5`, ``, "9€"},
	{"no-pass-through", "epson", `"a"`, `ESC = 01`, `"Receipt" ESC = 02`, ""},
}

func TestFindsTheCommandAndBytesThatWork(t *testing.T) {
	tried := map[string]bool{"dsp-ack": true} // a reply is in no frame
	for _, c := range dependent {
		tried[c.quirk] = true
		data := encode(t, strings.Join([]string{c.before, c.command, c.after}, " "))
		offset := len(data) - len(encode(t, c.command+" "+c.after))
		for _, on := range []bool{false, true} {
			t.Run(fmt.Sprint(c.quirk, "/", c.set, "/", on), func(t *testing.T) {
				settings := withQuirk(device.Settings{Emulation: c.set}, c.quirk, on)
				f := find(check(t, settings, bytes.NewReader(data), script.Raw), c.quirk)
				switch {
				case f == nil:
					t.Fatal("it is not found")
				case f.Command.Offset != int64(offset) || !bytes.Equal(f.Command.Bytes, encode(t, c.command)):
					t.Errorf("it blames %s at byte %d, want %s at %d", &f.Command, f.Command.Offset, c.command, offset)
				case f.With == f.Without:
					t.Errorf("both screens are\n%s", f.With.Text())
				case !on && (f.Change != nil) != (c.mended != ""):
					t.Errorf("the change is %+v", f.Change)
				case f.Change != nil && !sameFrames(t, settings, c.quirk, f.Change.Apply(data)):
					t.Errorf("%q still depends on the quirk", f.Change.Apply(data))
				case f.Change == nil:
				// Someone whose unit has the quirk may well mean what that shows.
				case on && lastScreen(t, settings, f.Change.Apply(data)) == lastScreen(t, settings, data):
				case lastScreen(t, settings, f.Change.Apply(data)) != c.mended:
					t.Errorf("%q shows %q, want %q", f.Change.Apply(data), lastScreen(t, settings, f.Change.Apply(data)), c.mended)
				}
			})
		}
	}
	for _, quirk := range device.Quirks() {
		if !tried[quirk] || remedies[quirk].advice == "" && quirk != "dsp-ack" {
			t.Errorf("%s needs a stream here, and a remedy", quirk)
		}
	}
}

// words are what tills of each set send.
var words = map[string][]string{
	"cd5220": {`CLR`, `CAN`, `HOM`, `CR LF`, `ESC @`, `ESC l 01 02`, `ESC l 13 01`, `ESC DC2`, `ESC DC3`, `ESC _ 01`, `ESC Q A "Tea" CR`, `ESC Q B "" CR`,
		`ESC Q D "SALE" CR`, `US $ 01 02`, `US X 01`, `ESC W 01 04 07 01`, glyph + ` ESC % 01 "A"`, `ESC c R F0`, `ESC = 01 "P" ESC = 02`},
	"epson": {`CLR`, `CAN`, `HOM`, `CR LF`, `BS`, `US $ 01 02`, `US 02`, `US 03`, `US C 01`, `ESC Q A "Tea" CR`, `ESC l 02 02`, `ESC t 06 97`,
		`ESC W 01 01 01 01 08 02`, `US T 01 02`, `US : "ab" NUL US : US ^ 01 01`, `US @`},
	"led8":  {`CLR`, `CAN`, `CR`, `ESC s "2"`, `ESC Q A "2.20" CR`, `ESC Q A "123456.78" CR`, `"12"`},
	"ncr":   {`ESC 05`, `ESC 02`, `ESC 01`, `ESC 13 14`, `ESC 22 F0`, `CR LF`, `D5`},
	"logic": {`US`, `DC1`, `DC4`, `CR LF`, `BS`, `DLE 00`, `DLE 14`, `05 "SALE" CR`, `ESC 0B "x" CR`, `SOH "P!#" STX`},
}

func randomStream(t testing.TB, random *rand.Rand) (device.Settings, []byte) {
	settings := device.Settings{Emulation: []string{"cd5220", "epson", "logic", "cd5220", "epson", "led8", "ncr"}[random.IntN(7)]}
	if random.IntN(3) == 0 {
		settings.Quirks = []string{device.Quirks()[random.IntN(len(device.Quirks()))]}
	}
	choice := append([]string{tea, total, `"Tea"`, `" "`, `"A"`, `NUL`}, words[settings.Emulation]...)
	var text string
	for range 1 + random.IntN(9) {
		text += choice[random.IntN(len(choice))] + " "
	}
	return settings, encode(t, text)
}

func TestAnyStream(t *testing.T) {
	for seed := range uint64(200) {
		random := rand.New(rand.NewPCG(seed, 0))
		settings, data := randomStream(t, random)
		var input io.Reader = bytes.NewReader(data)
		if seed%3 == 0 {
			input = iotest.OneByteReader(input)
		}
		found := check(t, settings, input, script.Raw)
		for _, quirk := range device.Quirks() {
			f := find(found, quirk)
			if (f == nil) != sameFrames(t, settings, quirk, data) {
				t.Fatalf("%+v, %q: the verdict on %s is wrong: found is %t", settings, data, quirk, f != nil)
			}
			if f == nil {
				continue
			}
			if f.With == f.Without || len(f.Command.Bytes) == 0 || !bytes.HasPrefix(data[f.Command.Offset:], f.Command.Bytes) {
				t.Fatalf("%+v, %q: %s shows nothing, or blames %+v", settings, data, quirk, f.Command)
			}
			if c := f.Change; c != nil {
				keepsScreen := func(on bool) bool {
					unit := withQuirk(settings, quirk, on)
					return lastScreen(t, unit, c.Apply(data)) == lastScreen(t, unit, data)
				}
				if !keepsScreen(false) && !keepsScreen(true) {
					t.Fatalf("%+v, %q: %q for %s ends on a screen that neither unit showed", settings, data, c.New, quirk)
				}
				next := find(check(t, settings, bytes.NewReader(c.Apply(data)), script.Raw), quirk)
				if next != nil && next.Command.Offset < c.Offset+int64(len(c.New)) {
					t.Fatalf("%+v, %q: %q does not mend %s", settings, data, c.New, quirk)
				}
			}
		}
	}
}

func TestAFaultLateInALongStream(t *testing.T) {
	sales := bytes.Repeat(encode(t, `CLR "Tea" CR LF "2.20" CLR "Thanks"`), 2000)
	data := append(sales, encode(t, `CLR "a" NUL "b"`)...)
	found := check(t, device.Settings{}, bytes.NewReader(data), script.Raw)
	if len(found) != 1 || found[0].Change == nil || found[0].Change.Offset != int64(len(data)-2) {
		t.Errorf("found %+v", found)
	}
}

func TestAFaultInEverySale(t *testing.T) {
	data := bytes.Repeat(encode(t, `ESC DC1 CLR `+tea+` CR LF "Total"`), 1000)
	if f := find(check(t, device.Settings{}, bytes.NewReader(data), script.Raw), "late-wrap"); f == nil || f.Change == nil || f.Change.Offset != 3 {
		t.Errorf("found %+v", f)
	}
}

func TestASideThatShowsNothingNew(t *testing.T) {
	data := encode(t, `ESC Q A "Tea" CR`+strings.Repeat(` HOM "1" HOM "2"`, maxUnmatched))
	if f := find(check(t, device.Settings{}, bytes.NewReader(data), script.Raw), "string-unlocked"); f == nil || f.Command.Offset != 8 {
		t.Errorf("found %+v", f)
	}
}

func TestAScriptIsComparedByItsBytes(t *testing.T) {
	found := check(t, device.Settings{}, strings.NewReader(`send "a" ESC
power-cycle
send "@"
emulation epson
wait 1h
send ESC t 07
send "Чай"
`), script.Script)
	if len(found) != 1 || found[0].Command.Place.Line != 6 || !strings.HasPrefix(found[0].With.Text().Rows[0], "Śáę") {
		t.Errorf("found %+v", found)
	}
}

func BenchmarkCheck(b *testing.B) {
	data := bytes.Repeat(encode(b, `ESC DC1 HOM `+tea+` ESC l 01 02 `+total+` CLR "Thank you" CLR`), 10_000)
	b.SetBytes(int64(len(data)))
	b.ReportAllocs()
	for b.Loop() {
		check(b, device.Settings{}, bytes.NewReader(data), script.Raw)
	}
}
