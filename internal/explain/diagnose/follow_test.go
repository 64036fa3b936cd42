package diagnose_test

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/eeprom"
	"github.com/vfdemu/vfdemu/internal/emulator"
	"github.com/vfdemu/vfdemu/internal/explain"
	"github.com/vfdemu/vfdemu/internal/explain/detect"
	"github.com/vfdemu/vfdemu/parser"
)

// tills are how programs show two rows, with the set that each is for.
var tills = [][2]string{
	{"cd5220", "\x1bQA%s\r\x1bQB%s\r"},
	{"cd5220", "\x0c\x1b_\x00\x1bl\x01\x01%s\x1bl\x0a\x02%s"},
	{"epson", "\x1b@\x1fC\x00\x1f$\x01\x01%s\x1f$\x0a\x02%s"},
	{"epson", "\x0c%s\r\n%s"},
	{"bixolon", "\x1fC\x00\x0c\x1bl\x01\x01%s\x1bl\x01\x02%s"},
	{"logic", "\x1f\x14\x11\x10\x0a%s\x10\x14%s"},
	{"ibm", "\x1f\x00\x01\x02\x00\x11\x10\x00%s\x10\x14%s"},
	{"aedex", "!#1%s\r!#2%s\r"},
	{"utc-p", "\x1buA%s\r\x1buB%s\r"},
	{"adm787", "\x0e%s\x0f%s"},
	{"dsp800", "\x04\x01C1X\x17%s\x04\x01PE\x17%s"},
	{"ba63", "\x1b[2J\x1b[1;1H%s\x1b[2;1H%s"},
}

var goods = []string{"Tea 2.20", "TOTAL 9.50", "Rye bread", "Thank you", "2 x Jam"}

// slips are the ways in which people spoil a stream.
var slips = []func(*rand.Rand, []byte) []byte{
	every("\r", "\r\n"), every("\r", "\n"), every("\r", ""), every("\n", "\r\n"), every("\r\n", "\n"),
	every("\x01\x01", "\x00\x00"), every("\x01\x02", "\x00\x02"), every("\x01\x02", "12"), every("\x0a\x02", "\x02\x0a"),
	every("\x0c", "\x1b[2J\x1b[H"), every("\x0c", "\x1b[H\x1b[J"), every("\x1bQ", "\x1bq"), every("\x1bQ", "\x1b Q "),
	every("Tea", "K\xe4se"), every("Tea", "\xcc\xee\xeb\xee\xea\xee"), every("Tea", "Käse"), every("9.50", "9€"), every("Jam", "Чай"),
	every("Tea", "\x1ba\x01Tea"), every("Tea", "\x1bs2Tea"), every("Tea", "\x1b=\x01Tea"), every("T", "\x1bR\x02[T]"), every("Jam", "\x1bs\x02Jam"),
	func(_ *rand.Rand, data []byte) (wide []byte) {
		for _, b := range data {
			wide = append(wide, b, 0)
		}
		return wide
	},
	func(random *rand.Rand, data []byte) []byte {
		return slices.Insert(data, random.IntN(len(data)), byte(random.IntN(' ')))
	},
	func(random *rand.Rand, data []byte) []byte {
		i := random.IntN(len(data))
		return slices.Delete(data, i, i+1)
	},
}

func every(old, with string) func(*rand.Rand, []byte) []byte {
	return func(_ *rand.Rand, data []byte) []byte { return bytes.ReplaceAll(data, []byte(old), []byte(with)) }
}

// attempt is a stream on a display, and what came of it.
type attempt struct {
	settings device.Settings
	data     []byte

	found    []explain.Diagnostic
	counts   explain.Counts
	saves    int
	shown    []byte // all text that got to the glass
	lastRows [2]string
}

func try(t *testing.T, settings device.Settings, data []byte) *attempt {
	t.Helper()
	a := &attempt{settings: settings, data: data}
	r, err := emulator.New(device.Config{Settings: settings, Saved: func(*eeprom.Image) { a.saves++ }})
	if err != nil {
		t.Fatal(err)
	}
	r.Diagnoser.Report = func(d explain.Diagnostic) { a.found = append(a.found, d) }
	r.Event = func(e *device.Event) {
		switch {
		case e.Outcome != device.Obeyed:
		case e.Op == parser.Text:
			a.shown = append(a.shown, e.Bytes...)
		case e.Command != nil && e.Command.Body == parser.StringBody:
			a.shown = append(a.shown, e.Data...)
		}
	}
	if err := r.Send(data); err != nil {
		t.Fatal(err)
	}
	r.End()
	a.counts, a.lastRows = r.Diagnoser.Counts, new(r.Snapshot()).Lines()
	return a
}

func (a *attempt) follow(t *testing.T, d explain.Diagnostic) *attempt {
	t.Helper()
	return try(t, explain.WithFlags(a.settings, d.Change.Flags), d.Change.Apply(a.data))
}

func (a *attempt) String() string { return fmt.Sprintf("%q with %+v", a.data, a.settings) }

func (a *attempt) advised() []explain.Diagnostic {
	return slices.DeleteFunc(slices.Clone(a.found), func(d explain.Diagnostic) bool { return d.Change == nil })
}

// check follows a piece of advice, and returns what came of that.
func (a *attempt) check(t *testing.T, d explain.Diagnostic) *attempt {
	t.Helper()
	next := a.follow(t, d)
	stays := slices.ContainsFunc(next.found, func(n explain.Diagnostic) bool {
		return n.Code == d.Code && n.Text == d.Text && n.Offset == d.Offset
	})
	forPrinter := d.Verdict && bytes.Contains(a.data, []byte("\x1b=\x01"))
	secondFault := strings.Contains(d.Advice, "a second fault")
	var fault string
	switch {
	case stays && next.counts[d.Code] >= a.counts[d.Code]:
		fault = "leaves the fault"
	case next.counts.Warnings() > a.counts.Warnings() && !secondFault:
		fault = "brings a warning"
	case !forPrinter && !secondFault && slices.ContainsFunc(goods, func(g string) bool { return bytes.Count(next.shown, []byte(g)) < bytes.Count(a.shown, []byte(g)) }):
		fault = "loses text"
	case next.saves > a.saves:
		fault = "writes the EEPROM"
	case d.Verdict && slices.ContainsFunc(next.advised(), isVerdict):
		fault = "leads on to another set"
	case d.Verdict && next.settings.Emulation != detect.Rank(a.data).Fitting()[0].Set.String():
		fault = "is not what detect says"
	default:
		return next
	}
	t.Fatalf("%v\n%v\n%s:\n%v\n%v", a, d, fault, next, next.found)
	return nil
}

// Every piece of advice is followed once, and then one after another until there
// is no more.
func TestAdviceWorksWhenFollowed(t *testing.T) {
	random, followed := rand.New(rand.NewPCG(1, 2)), map[explain.Code]int{}
	for round := range 260 {
		till := tills[random.IntN(len(tills))]
		var data []byte
		for range 1 + random.IntN(2) {
			data = fmt.Appendf(data, till[1], goods[random.IntN(len(goods))], goods[random.IntN(len(goods))])
		}
		if a := try(t, device.Settings{Emulation: till[0]}, data); a.found != nil {
			t.Fatalf("%v is sound, but gave %v", a, a.found)
		}
		set := till[0]
		if random.IntN(3) == 0 {
			set = parser.Sets()[random.IntN(len(parser.Sets()))].String()
		}
		data = slips[round%len(slips)](random, data)
		for range random.IntN(3) {
			data = slips[random.IntN(len(slips))](random, data)
		}

		a := try(t, device.Settings{Emulation: set}, data)
		for _, d := range a.advised() {
			a.check(t, d)
			followed[d.Code]++
		}
		for seen := map[string]bool{}; len(a.advised()) > 0; {
			if seen[a.String()] || len(seen) > len(data) {
				t.Fatalf("the advice on %q in %s never ends, and has come to %v", data, set, a)
			}
			seen[a.String()] = true
			advised := a.advised()
			a = a.check(t, advised[random.IntN(len(advised))])
		}
	}
	for _, code := range []explain.Code{
		explain.UnknownCommand, explain.WrongEmulation, explain.OutOfRange, explain.StringMode, explain.Unterminated,
		explain.UTF8, explain.LineFeed, explain.Deselected, explain.NationalSet, explain.WrongPage, explain.UTF16,
	} {
		if followed[code] == 0 {
			t.Errorf("no advice on %s was followed", code)
		}
	}
}

// With one habit at fault, the advice must lead to the screen that was meant.
func TestAdviceLeadsToTheScreenThatWasMeant(t *testing.T) {
	for _, c := range []struct{ set, send, upper, lower string }{
		{"cd5220", `ESC Q A "Tea" LF ESC Q B "2.20" LF`, "Tea", "2.20"},
		{"cd5220", `ESC Q A "Tea" CR LF "2.20"`, "Tea", "2.20"},
		{"cd5220", `ESC Q A "Tea" CR ESC l 03 02 "2.20"`, "Tea", "  2.20"},
		{"cd5220", `ESC Q A "Welcome" CR ESC Q B "to the shop" CR HOM "Tea"`, "Tea", "to the shop"},
		{"cd5220", `ESC Q A "Welcome" CR ESC Q B "to the shop" CR HOM "Tea" CR LF "2.20"`, "Tea", "2.20"},
		{"cd5220", `ESC Q A "Tea" ESC Q B "2.20"`, "Tea", "2.20"},
		{"cd5220", `US "Bread"`, "Bread", ""},
		{"cd5220", `"Tea" ESC l CR LF 02 "X"`, "Tea", "         X"},
		{"cd5220", `ESC 00 Q 00 A 00 "T" 00 "e" 00 "a" 00 CR 00`, "Tea", ""},
		{"cd5220", `ESC Q A C8 F2 EE E3 EE CR ESC Q B D1 E4 E0 F7 E0 CR`, "Итого", "Сдача"},
		{"epson", `FF FE 27 04 30 04 39 04 " " 00 "1" 00 "0" 00`, "Чай 10", ""},
		{"epson", `US $ 00 00 "Tea" US $ 00 01 "2.20"`, "Tea", "2.20"},
		{"epson", `US $ 00 01 "Tea" US $ 00 02 "2.20"`, "Tea", "2.20"},
		{"epson", `ESC Q A "Tea" CR ESC Q B "2.20" CR`, "Tea", "2.20"},
		{"epson", `"Old text" ESC "[2J" ESC "[H" "New"`, "New", ""},
		{"epson", `"K" C3 A4 "se 2" E2 82 AC`, "Käse 2€", ""},
		{"cd5220", `US DC4 DC1 DLE 00 "Tea" DLE 14 "2.20"`, "Tea", "2.20"},
	} {
		// A user may start at the top of the trace, or with its verdict.
		for _, last := range []bool{false, true} {
			a := try(t, device.Settings{Emulation: c.set}, encode(t, c.send))
			for advised := a.advised(); len(advised) > 0; advised = a.advised() {
				if last {
					slices.Reverse(advised)
				}
				a = a.check(t, advised[0])
			}
			if a.counts.Warnings() > 0 || strings.TrimRight(a.lastRows[0], " ") != c.upper || strings.TrimRight(a.lastRows[1], " ") != c.lower {
				t.Errorf("%s: %s came to %v, which shows %q and gives %v", c.set, c.send, a, a.lastRows, a.found)
			}
		}
	}
}
