package judge_test

import (
	"flag"
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/vfdemu/vfdemu/internal/check/suite"
	"github.com/vfdemu/vfdemu/internal/dev/testkit"
	"github.com/vfdemu/vfdemu/internal/script"
)

// The tests here start from a list of screens, and know nothing of how frames are cut.

var sales = flag.Int("sales", 60, "how many random sales to try")

// shot is a screen: two rows of 20 characters.
type shot [2]string

var blankShot = shot{pad(""), pad("")}

func pad(row string) string { return fmt.Sprintf("%-20s", row) }

func moveTo(x, y int) string { return "\x1f$" + string(rune(x+1)) + string(rune(y+1)) }

// manners are the ways in which tills get from one screen to the next.
var manners = map[string]func(was, is shot) string{
	"clear first": func(_, is shot) string {
		return "\f" + strings.TrimRight(is[0], " ") + moveTo(0, 1) + strings.TrimRight(is[1], " ")
	},
	"whole":           func(_, is shot) string { return "\v" + is[0] + is[1] },
	"upper row first": func(was, is shot) string { return changedRow(was, is, 0) + changedRow(was, is, 1) },
	"lower row first": func(was, is shot) string { return changedRow(was, is, 1) + changedRow(was, is, 0) },
	"changed cells": func(was, is shot) (sent string) {
		for y := range is {
			for x := range is[y] {
				if is[y][x] == was[y][x] {
					continue
				}
				if x == 0 || is[y][x-1] == was[y][x-1] {
					sent += moveTo(x, y)
				}
				sent += is[y][x : x+1]
			}
		}
		return sent
	},
	"vertical scroll": func(was, is shot) string {
		if is[0] != was[1] {
			return "\f\x1f\x02" + strings.TrimRight(is[0], " ") + "\r\n" + strings.TrimRight(is[1], " ")
		}
		return "\r\n" + strings.TrimRight(is[1], " ")
	},
}

func changedRow(was, is shot, y int) string {
	if was[y] == is[y] {
		return ""
	}
	return moveTo(0, y) + is[y]
}

func draw(manner string, shots []shot, random *rand.Rand) (r run) {
	was := blankShot
	for _, is := range shots {
		r = append(r, burst{manners[manner](was, is), time.Duration(30+random.IntN(900)) * time.Millisecond})
		was = is
	}
	return r
}

// line returns a row of a sale. Its last column is blank, since a character there
// would scroll a display in vertical mode.
func line(random *rand.Rand, words ...string) string {
	return fmt.Sprintf("%-12s%4d.%d0 ", words[random.IntN(len(words))], random.IntN(12), random.IntN(10))
}

// randomSale returns screens in which a row often stays, or moves up as on a receipt.
// No two are the same.
func randomSale(random *rand.Rand) []shot {
	items := []string{"Tea", "Teacake", "Scone", "Jam", "Total"}
	shots := []shot{{line(random, items...), line(random, "Total")}}
	for count := 3 + random.IntN(6); len(shots) < count; {
		was := shots[len(shots)-1]
		is := [...]shot{
			{line(random, items...), line(random, "Total")},
			{was[0], line(random, "Total", "Paid")},
			{line(random, items...), was[1]},
			{was[1], line(random, items...)},
		}[random.IntN(4)]
		if !slices.Contains(shots, is) {
			shots = append(shots, is)
		}
	}
	return shots
}

// regressions returns the sale with one fault of each kind.
func regressions(shots []shot, random *rand.Rand) map[string][]shot {
	at := random.IntN(len(shots))
	changed := slices.Clone(shots)
	changed[at][random.IntN(2)] = strings.Replace(line(random, "Scone"), "0 ", "5 ", 1)
	swapped := slices.Clone(shots)
	other := random.IntN(len(shots) - 1)
	swapped[other], swapped[other+1] = swapped[other+1], swapped[other]
	return map[string][]shot{
		"changed": changed,
		"dropped": slices.Delete(slices.Clone(shots), at, at+1),
		"swapped": swapped,
		"extra":   slices.Insert(slices.Clone(shots), random.IntN(len(shots)+1), shot{pad("ERROR: NaN"), shots[at][1]}),
	}
}

// passesThrough reports whether a wrong sale, drawn in this manner, still has every
// right screen on the glass for an instant, in order. Only --timing can catch that.
func passesThrough(wrong, right []shot, manner string) bool {
	var glass []shot
	was := blankShot
	for _, is := range wrong {
		switch manner {
		case "clear first", "vertical scroll":
		case "lower row first":
			glass = append(glass, shot{was[0], is[1]})
		case "changed cells":
			for n := range 40 {
				both := (is[0] + is[1])[:n] + (was[0] + was[1])[n:]
				glass = append(glass, shot{both[:20], both[20:]})
			}
		default:
			glass = append(glass, shot{is[0], was[1]})
		}
		glass = append(glass, is)
		was = is
	}
	for _, screen := range glass {
		if len(right) > 0 && screen == right[0] {
			right = right[1:]
		}
	}
	return len(right) == 0
}

var frameRows = regexp.MustCompile(`expect frame\n\|(.*)\|\n\|(.*)\|\n`)

func TestVerdictsHoldInEveryManner(t *testing.T) {
	path := filepath.Join(t.TempDir(), "sale.vfd")
	keep := func(r run) string {
		text := recording(t, epson, script.Header{}, r)
		testkit.Must(t, os.WriteFile(path, []byte(text), 0o600))
		return text
	}
	names := slices.Sorted(maps.Keys(manners))
	var caught, flashed int
	for seed := range uint64(*sales) {
		random := rand.New(rand.NewPCG(seed, 19))
		shots := randomSale(random)
		recordedIn := names[seed%uint64(len(names))]
		right := draw(recordedIn, shots, random)
		what := fmt.Sprintf("seed %d, recorded in the manner %q", seed, recordedIn)

		var held []shot
		for _, match := range frameRows.FindAllStringSubmatch(keep(right), -1) {
			held = append(held, shot{match[1], match[2]})
		}
		if diff := cmp.Diff(shots, held); diff != "" {
			t.Fatalf("%s: the recording holds other screens:\n%s", what, diff)
		}

		for _, manner := range names {
			if got := verdict(t, path, retimed(draw(manner, shots, random), random)); got != "" {
				t.Fatalf("%s: the manner %q fails:\n%s", what, manner, got)
			}
			wrongs := regressions(shots, random)
			for kind, wrong := range wrongs {
				if verdict(t, path, draw(manner, wrong, rand.New(rand.NewPCG(seed, 0)))) != "" {
					caught++
				} else if kind == "dropped" && passesThrough(wrong, shots, manner) {
					flashed++
				} else {
					t.Fatalf("%s: a %s screen passes in the manner %q:\n%q\n%q", what, kind, manner, shots, wrong)
				}
			}
		}

		keep(retimed(right, random))
		if got := verdict(t, path, retimed(right, random)); got != "" {
			t.Fatalf("%s: the same bytes fail with other pauses:\n%s", what, got)
		}
	}
	t.Logf("%d regressions were caught; in %d more, the dropped screen was on the glass for an instant", caught, flashed)
}

// The docs give this as what a pass does not show, and --timing as the cure.
func TestADroppedScreenThatFlashesPastNeedsTiming(t *testing.T) {
	shots := []shot{{pad("Tea"), pad("Total 2.20")}, {pad("Jam"), pad("Total 2.20")}, {pad("Jam"), pad("Total 5.30")}}
	slowly := func(shots ...shot) run {
		r := draw("upper row first", shots, rand.New(rand.NewPCG(0, 0)))
		for i := range r {
			r[i].pause = time.Second
		}
		return r
	}
	dropped := slowly(shots[0], shots[2])
	testkit.Equal(t, "the verdict", verdict(t, save(t, recording(t, epson, script.Header{}, slowly(shots...))), dropped), "")
	timed := save(t, recording(t, epson, script.Header{Timing: true}, slowly(shots...)))
	says(t, verdict(t, timed, dropped), "frame 2 was gone after 0s")
}

// Whatever the bytes are, they pass their own recording.
func TestTheSameBytesPassWhateverThePauses(t *testing.T) {
	pieces := []string{
		"\f", "\v", "\x18", "\r", "\n", "\b", "\t", "\x1f\n", "\x1f\x01", "\x1f\x02", "\x1f\x03", "\x1b@", "\x1fX\x02", "\x1fE\x05",
		"\x1fC\x01", "\x1fT\x09\x1e", "\x1f#\x01\x03", moveTo(17, 1), moveTo(4, 0), "    ", "a", "ab", "abc ", "Welcome to the shop ", "12",
	}
	path := filepath.Join(t.TempDir(), "sale.vfd")
	for seed := range uint64(*sales) * 4 {
		random := rand.New(rand.NewPCG(seed, 20))
		some := make([]string, 2+random.IntN(8)) // few, so that screens come again
		for i := range some {
			some[i] = pieces[random.IntN(len(pieces))]
		}
		var sent string
		for range 80 {
			sent += some[random.IntN(len(some))]
		}
		header := script.Header{Loops: seed%2 == 0, Timing: seed%3 == 0}
		if seed%5 == 0 {
			header.Masks = masksOf(t, `\d\d`)
		}
		first, second := retimed(sending("Hello"+sent), random), retimed(sending("Hello"+sent), random)
		if header.Timing {
			second = first
		}
		text := recording(t, epson, header, first)
		testkit.Must(t, os.WriteFile(path, []byte(text), 0o600))
		if got := verdict(t, path, second) + suite.Run(path, &suite.Options{}).Detail(); got != "" {
			t.Fatalf("seed %d:\n%s\n%s", seed, got, text)
		}
	}
}
