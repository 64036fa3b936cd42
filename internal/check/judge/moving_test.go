package judge_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"github.com/vfdemu/vfdemu/internal/check/suite"
	"github.com/vfdemu/vfdemu/internal/dev/testkit"
	"github.com/vfdemu/vfdemu/internal/script"
)

// till is a recorded run, and other runs. Each of those has a part of its failure, or
// "" if it must pass.
type till struct {
	name, recorded string
	runs           map[string]string
}

func (c till) try(t *testing.T, header script.Header) {
	t.Run(c.name, func(t *testing.T) {
		text := recording(t, epson, header, spelled(t, c.recorded))
		path := save(t, text)
		testkit.Equal(t, "the recording's own test", suite.Run(path, &suite.Options{}).Detail(), "")
		for other, want := range c.runs {
			if got := verdict(t, path, spelled(t, other)); !strings.Contains(got, want) || want == "" && got != "" {
				t.Errorf("want %q for %s, got:\n%s\n%s", want, other, got, text)
			}
		}
	})
}

// windows returns the steps of a scroll in row 1, each from one offset of text.
func windows(text string, offsets ...int) (notation string) {
	for _, offset := range offsets {
		notation += fmt.Sprintf(`HOM "%-20.20s" ~40 `, text[offset:])
	}
	return notation
}

// turning returns the steps of a text that leaves at the left and comes in at the right.
func turning(text string, from, to, step int) string {
	var offsets []int
	for at := from; at < to; at += step {
		offsets = append(offsets, at%len(text))
	}
	return windows(text+text, offsets...)
}

func TestLoops(t *testing.T) {
	const (
		total   = `CLR "Total 2.20"`
		welcome = "Welcome to the shop"
		offer   = "Scones are half price today   "
		entered = "                   Fresh bread"
	)
	price := func(text string) string { return `US $ 01 02 "` + text + `" ~40 ` }
	for _, c := range []till{
		{"a text that runs out", marquee(welcome, 4) + total, map[string]string{
			marquee(welcome, 1) + total:               "",
			marquee(welcome, 25) + total:              "",
			marquee("Welcome to the ship", 4) + total: "frame 1 is changed",
			marquee(welcome[1:], 4) + total:           "",
			windows(offer, 0) + total:                 "frame 1 is changed",
			marquee(welcome, 4) + `CLR "Total 2.30"`:  "want   |Total 2.20",
			marquee(welcome, 2) + `CLR "null" ~40`:    "got    |null",
			windows(" "+welcome, 1, 0) + total:        "is changed",
			marquee(welcome, 4):                       "frame 2 is missing",
			total:                                     "frame 1",
		}},
		{"a text that is seen in part", turning(offer, 0, 5, 1) + total, map[string]string{
			turning(offer, 0, 70, 1) + total:                            "",
			turning("Scones are half price at ten  ", 0, 2, 1) + total:  "",
			turning("Scones are half price at ten  ", 0, 70, 1) + total: "is changed",
		}},
		{"a text that is entered by the clock", turning(offer, 6, 10, 1) + total, map[string]string{
			turning(offer, 0, 9, 1) + total:                            "",
			turning(offer, 14, 20, 1) + total:                          "",
			turning("Scones are half price at ten  ", 0, 9, 1) + total: "is changed",
			turning(offer, 24, 26, 1) + total:                          "is changed",
		}},
		{"a text that turns round", turning(offer, 0, 40, 1) + total, map[string]string{
			windows(offer, 3, 4, 9) + total:                              "it should be the next step of its scroll",
			turning(offer, 17, 100, 1) + total:                           "",
			turning("Scones are half price today!  ", 0, 40, 1) + total:  "is changed",
			turning("Scones are half price today    ", 0, 40, 1) + total: "is changed",
		}},
		{"two columns a step", turning(offer, 0, 8, 2) + total, map[string]string{turning(offer, 0, 70, 2) + total: ""}},
		{"to and fro", windows(offer, 0, 1, 2, 1, 0, 1) + total, map[string]string{
			windows(offer, 0, 1, 2, 1, 0, 1, 2, 1) + total: "",
			windows(offer, 0, 1, 2, 3) + total:             "is changed",
		}},
		{"to the right", windows(offer, 8, 7, 6) + total, map[string]string{
			windows(offer, 8, 7, 6, 5, 4) + total: "",
			windows(offer, 8, 9) + total:          "is changed",
		}},
		{"through a blank screen", turning(entered+"   ", 0, 45, 1) + total, map[string]string{
			turning(entered+"   ", 0, 120, 1) + total: "",
		}},
		{"beside a price", price("2.20") + turning(offer, 0, 3, 1) + price("4.40") + turning(offer, 3, 6, 1), map[string]string{
			price("2.20") + turning(offer, 0, 9, 1) + price("4.40") + turning(offer, 9, 11, 1): "",
			price("2.20") + turning(offer, 0, 1, 1) + price("4.40"):                            "",
			price("2.20") + turning(offer, 0, 3, 1) + price("4.50") + turning(offer, 3, 6, 1):  "want   |",
			price("2.20") + turning(offer, 0, 6, 1):                                            "frame 3 is missing",
		}},
		{"digits that are keyed in", windows(strings.Repeat(" ", 19)+"1234", 0, 1, 2), map[string]string{
			windows(strings.Repeat(" ", 19)+"1234", 0, 1, 2, 3): "frame 4 is extra",
		}},
		{"a round", idle + total, map[string]string{
			idle + idle + `CLR "Welcome" ~40 ` + total:        "",
			`CLR "Scones 1.80" ~40 ` + total:                  "",
			strings.Replace(idle+idle, "80", "90", 1) + total: "want   |Scones 1.80",
			total: "frame 1",
			idle:  "frame 3 is missing",
		}},
		{"the order of a round", strings.Repeat(`CLR "a" CLR "b" CLR "c" `, 2), map[string]string{
			`CLR "b" CLR "c" CLR "a" CLR "b"`: "",
			`CLR "a" CLR "c"`:                 "is changed",
		}},
		{"a round with a scroll in it", strings.Repeat(`CLR "Hello" ~40 `+marquee(welcome, 6), 2) + `CLR "Hello" ~40 ` + marquee(welcome, 2) + total,
			map[string]string{strings.Repeat(`CLR "Hello" ~40 `+marquee(welcome, 6), 4) + `CLR "Hello" ~40 ` + total: ""}},
		{"a screen that came once", `CLR "Tea" ~40 CLR "Jam" ~40 CLR "Tea" ~40 ` + total, map[string]string{
			`CLR "Tea" ~40 ` + total: "frame 2 is missing",
		}},
	} {
		c.try(t, script.Header{Loops: true})
	}
}

// Folding is a guess at what moves, and must never cost a run its own recording.
func TestARunPassesItsOwnFolding(t *testing.T) {
	texts := []string{"aaaaa", "- - - abc - - -", "Welcome to the shop, and mind the step", "abab abab"}
	for seed := range uint64(*sales) * 4 {
		random := rand.New(rand.NewPCG(seed, 21))
		strips := [2]string{}
		for y := range strips {
			strips[y] = strings.Repeat(texts[random.IntN(len(texts))]+strings.Repeat(" ", random.IntN(24)), 40)
		}
		var r run
		var at [2]int
		for range 60 {
			y := random.IntN(2)
			at[y] = min(max(at[y]+[]int{1, 1, 1, 1, 2, -1, -3, -99, 7}[random.IntN(9)], 0), 150)
			r = append(r, burst{moveTo(0, y) + strips[y][at[y]:][:20], time.Duration(random.IntN(2)) * time.Second})
		}
		text := recording(t, epson, script.Header{Loops: true, Timing: seed%2 == 0}, r)
		if got := verdict(t, save(t, text), r); got != "" {
			t.Fatalf("seed %d:\n%s\n%s", seed, got, text)
		}
	}
}

func TestTiming(t *testing.T) {
	const sale = `CLR "Tea" ~600 CLR "Total" ~600 CLR "Thanks"`
	for _, c := range []till{
		{"time to read", sale, map[string]string{
			`CLR "Tea" ~100 CLR "Total" ~5000 CLR "Thanks" ~5000`:                 "",
			`CLR ~900 "Tea" ~60 CLR "Tea" ~60 CLR ~400 "Total" ~600 CLR "Thanks"`: "",
			`CLR "Tea" ~99 CLR "Total" ~600 CLR "Thanks"`:                         "frame 1 was gone after 99ms",
			`"Tea" CLR ~400 "Total" CLR ~400 "Thanks"`:                            "frame 1 was gone after 0s",
			`CLR "Tea" ~600 CLR ~500 "Total" ~600 CLR "Thanks"`:                   "after frame 1, a screen that the recording does not have",
			`CLR "Tea" ~600 CLR ~300 NUL ~300 "Total" ~600 CLR "Thanks"`:          "stayed 600ms",
			`CLR "Tea" ~600 CLR "Tot" ~600 "al" ~600 CLR "Thanks"`:                "got    |Tot ",
			`CLR "Tea" CLR "Totel" ~600 CLR "Thanks"`:                             "frame 2 is changed",
		}},
		{"a short stay", `CLR "Tea" ~499 CLR "Total"`, map[string]string{`CLR "Tea" CLR "Total"`: ""}},
		{"a gap that was recorded", `CLR "Tea" ~600 CLR ~460 "Total" ~600 CLR "Thanks"`, map[string]string{
			`CLR "Tea" ~600 CLR ~2000 "Total" ~600 CLR "Thanks"`: "",
			sale: "",
			`CLR "Tea" ~600 CLR "Total" ~600 CLR ~600 "Thanks"`: "after frame 2",
		}},
	} {
		c.try(t, script.Header{Timing: true})
	}
	slow := strings.ReplaceAll(idle, "~40", "~600")
	till{"in a round", slow + `CLR "Total"`, map[string]string{
		slow + `CLR "Welcome" ~5 CLR "Total"`: "",
		idle + `CLR "Total"`:                  "frame 1 was gone after 40ms",
	}}.try(t, script.Header{Timing: true, Loops: true})
}

func TestLoopsAreAdvisedOnlyWhereTheyWork(t *testing.T) {
	const total, once = `CLR "Total 2.20"`, `CLR "Welcome" ~40 CLR "Scones 1.80" ~40 `
	for _, c := range []struct {
		recorded, run string
		advised       bool
	}{
		{idle + total, idle + idle + total, true},
		{idle + total, once + total, true},
		{once + total, idle + total, true},
		{marquee("Welcome to the shop", 4) + total, marquee("Welcome to the shop", 9) + total, true},
		{marquee("Welcome to the shop", 4) + total, marquee("Welcome to the shop", 1) + total, true},
		{idle + total, idle + idle + `CLR "Total 2.30"`, false},
		{idle + total, idle + idle + total + ` ESC = 01 "receipt"`, false},
		{idle + total, total, false},
		{once + total, `CLR "Welcome" ~40 ` + total, false},
	} {
		path := save(t, recording(t, epson, script.Header{}, spelled(t, c.recorded)))
		got := verdict(t, path, spelled(t, c.run))
		if got == "" || strings.Contains(got, "--update --loops") != c.advised {
			t.Errorf("%s against %s gives:\n%s", c.run, c.recorded, got)
		}
		if c.advised {
			update(t, path, script.Header{Loops: true}, spelled(t, c.run))
			testkit.Equal(t, "the verdicts after the advice", verdict(t, path, spelled(t, c.run))+verdict(t, path, spelled(t, c.recorded)), "")
		}
	}
}
