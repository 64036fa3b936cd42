package identify

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/eeprom"
	"github.com/vfdemu/vfdemu/font"
	"github.com/vfdemu/vfdemu/internal/dev/testkit"
	"github.com/vfdemu/vfdemu/internal/emulator"
	"github.com/vfdemu/vfdemu/internal/port"
	"github.com/vfdemu/vfdemu/parser"
)

// findable are the quirks that show in each set, on a unit that is set to the USA.
var findable = map[parser.Set]string{
	parser.CD5220:      "string-unlocked glyph-bit0-top starts-vertical late-wrap nul-blank mixed-sets window-zero-based marquee-keeps-running glyph-no-width narrow-russian no-pass-through reset-keeps-page",
	parser.Epson:       "glyph-bit0-top starts-vertical late-wrap nul-blank mixed-sets clear-window glyph-no-width page6-russian narrow-russian no-pass-through reset-keeps-page",
	parser.Bixolon:     "glyph-bit0-top starts-vertical late-wrap marquee-keeps-running clear-window glyph-no-width page6-russian narrow-russian no-pass-through reset-keeps-page",
	parser.ADM787:      "starts-vertical late-wrap nul-blank",
	parser.ADM788:      "starts-vertical late-wrap nul-blank",
	parser.UTCStandard: "starts-vertical late-wrap nul-blank",
	parser.DSP800:      "glyph-bit0-top dsp-ack starts-vertical nul-blank narrow-russian euro-countries no-pass-through",
	parser.Logic:       "late-wrap nul-blank marquee-keeps-running no-pass-through",
	parser.BA63:        "nul-blank narrow-russian",
	parser.IBM:         "late-wrap narrow-russian",
	parser.LED8:        "led-left",
}

// checkHarmless fails if the bytes hold, at any offset, the code of a command that
// writes the EEPROM, changes the line or opens a cash drawer in any set.
func checkHarmless(t *testing.T, data []byte) {
	t.Helper()
	for _, set := range parser.Sets() {
		for _, c := range set.Commands() {
			harms := c.Op.Traits().WritesEEPROM || strings.Contains(c.Name, "drawer")
			found := harms && bytes.Contains(data, []byte(c.Code))
			if c.Op == parser.SetBaud {
				found = regexp.MustCompile(c.Code + "[0-9]").Match(data)
			}
			if found {
				t.Fatalf("it sends %q, which in %s is %q", c.Code, set, c.Name)
			}
		}
	}
}

// checkReset fails unless the display is as it was before.
func (c *counter) checkReset(before device.Snapshot) {
	c.t.Helper()
	after := c.display.Snapshot()
	after.Received, after.Printer = before.Received, before.Printer
	if pending, waits := c.display.Pending(); waits || after != before {
		c.t.Fatalf("the display is left with %q pending, and as\n%+v\nwant\n%+v", pending.Bytes, after, before)
	}
}

// learn runs to the end, and checks all that holds for any unit.
func learn(t *testing.T, config device.Config) (*counter, device.Config) {
	t.Helper()
	c := newCounter(t, config)
	before := c.display.Snapshot()
	if err := c.identify(c.look); err != nil || c.questions > MaxQuestions || strings.Contains(c.profile, "none of") || strings.Contains(c.profile, "unlike") {
		t.Fatalf("%+v: error %v after %d questions:\n%s", config.Settings, err, c.questions, c.profile)
	}
	checkHarmless(t, c.sent)
	checkHarmless(t, c.arrived)
	c.checkReset(before)
	return c, c.twin()
}

func TestEverySetWithMixturesOfQuirks(t *testing.T) {
	for _, set := range parser.Sets() {
		for seed := range uint64(4) {
			random := rand.New(rand.NewPCG(seed, uint64(set)))
			quirks := slices.DeleteFunc(device.Quirks(), func(string) bool { return seed == 0 || seed > 1 && random.IntN(2) == 0 })
			c, twin := learn(t, device.Config{Settings: device.Settings{Emulation: set.String(), Quirks: quirks}})
			testkit.Equal(t, "the set", twin.Emulation, strings.Replace(set.String(), "788", "787", 1))

			shown := strings.Fields(findable[set])
			if set == parser.Epson && slices.Contains(quirks, "mixed-sets") {
				shown = append(shown, "marquee-keeps-running")
			} else if set == parser.DSP800 && slices.Contains(quirks, "starts-vertical") {
				shown = append(shown, "late-wrap")
			}
			if want := slices.DeleteFunc(slices.Clone(quirks), func(q string) bool { return !slices.Contains(shown, q) }); !slices.Equal(twin.Quirks, want) {
				t.Fatalf("%s with %v: want %v in\n%s", set, quirks, want, c.profile)
			}
		}
	}
}

func TestEveryCountryAndPage(t *testing.T) {
	var units []device.Config
	for i, page := range font.Pages() {
		national := font.Nationals()[i%11] // the last two look like the first
		units = append(units, device.Config{Settings: device.Settings{Emulation: "aedex", Charset: national.String(), CodePage: page.String()}})
	}
	units = append(units,
		device.Config{Settings: device.Settings{Emulation: "utc-s", Quirks: []string{"euro-countries"}}, EEPROM: eeprom.Image{Country: "france"}},
		device.Config{Settings: device.Settings{Emulation: "utc-p", CodePage: "pc866", Quirks: []string{"narrow-russian"}}},
		device.Config{Settings: device.Settings{Emulation: "ba63", Charset: "usa", CodePage: "pc852"}},
	)
	for _, unit := range units {
		c, twin := learn(t, unit)
		testkit.Equal(t, "the characters", newCounter(t, twin).display.Charset(), c.display.Charset())
		if len(unit.Quirks) > 0 && !slices.Equal(twin.Quirks, unit.Quirks) {
			t.Errorf("want %v in\n%s", unit.Quirks, c.profile)
		}
	}
}

func TestEveryLine(t *testing.T) {
	most := 0
	for i, line := range lines() {
		set := parser.Sets()[i%len(parser.Sets())]
		if set.Traits().Numeric {
			continue // it has but one parity, and is tried below
		}
		parity := fmt.Sprintf("%c-%d-1", line.Parity, line.DataBits)
		c, twin := learn(t, device.Config{Settings: device.Settings{Emulation: set.String(), Baud: line.Baud}, EEPROM: eeprom.Image{Parity: parity}})
		testkit.Equal(t, "the line", emulator.Line(new(newCounter(t, twin).display.Snapshot())), line)
		most = max(most, c.questions)
	}
	c, _ := learn(t, device.Config{Settings: device.Settings{Baud: 2400}})
	testkit.Equal(t, "the longest run", max(most, c.questions), MaxQuestions)
	for _, model := range []string{"ba63", "led8", "ncr5976"} {
		_, twin := learn(t, device.Config{Settings: device.Settings{Model: model}})
		testkit.Equal(t, "the model", twin.Model, model)
	}
}

// An owner who is slow to answer lets every setting be tried on every unit.
func TestGarbageAtAWrongRateIsHarmless(t *testing.T) {
	start := unit{line: port.Line{}.OrDefault()}
	for _, theirs := range lines() {
		var heard []byte
		for _, turn := range askLine(start).turns {
			heard = append(heard, receive([]byte(turn.bytes), turn.line, theirs)...)
			if turn.line.DataBits == 8 && turn.line.Parity == 'N' { // --baud may choose it
				heard = append(heard, receive([]byte(anyReset+askSet(start).probe), turn.line, theirs)...)
			}
		}
		checkHarmless(t, heard)
	}
}

// Wrong answers may have any set's probes sent to any other.
func TestAnyAnswersAreHarmless(t *testing.T) {
	for seed := range uint64(len(parser.Sets())) {
		random := rand.New(rand.NewPCG(seed, 0))
		c := newCounter(t, device.Config{Settings: device.Settings{Emulation: parser.Sets()[seed].String()}})
		err := c.identify(func(number int, q *question, _ func() error) (answer, error) {
			c.questions = max(c.questions, number)
			return answer{random.IntN(len(q.choices)+3) + goBack, "\x1b[2J\rquirk late-wrap\u2028\xff"}, nil
		})
		if err != nil && !errors.Is(err, ErrNotFound) || c.questions > MaxQuestions || strings.ContainsAny(c.profile, "\x1b\r\u2028") {
			t.Fatalf("error %v after %d questions:\n%s", err, c.questions, c.profile)
		}
		checkHarmless(t, c.sent)
		c.twin()
	}
}

func TestAStopKeepsTheAnswersAndResets(t *testing.T) {
	for _, set := range parser.Sets() {
		for stop, err := 1, ErrStopped; err != nil; stop += 1 + stop/4 {
			c := newCounter(t, device.Config{Settings: device.Settings{Emulation: set.String(), Baud: 9600}})
			before := c.display.Snapshot()
			err = c.identify(func(number int, q *question, nextTurn func() error) (answer, error) {
				if a, _ := c.look(number, q, nextTurn); number != stop {
					return a, nil
				}
				return answer{}, ErrStopped
			})
			if err != nil && !errors.Is(err, ErrStopped) || stop > 1 != (c.twin().Emulation != "") {
				t.Fatalf("%s, question %d: error %v, and\n%s", set, stop, err, c.profile)
			}
			if stop == 1 && set == parser.DSP800 {
				before.Cursor.Column++ // by the space that clears a BA63
			}
			c.checkReset(before)
		}
	}
}

func typing(t *testing.T, c *counter, answers string) (questions string, err error) {
	var out strings.Builder
	o := c.options()
	o.Questions, o.Answers = &out, strings.NewReader(answers)
	err = Run(t.Context(), o)
	return out.String(), err
}

func TestWhatAnOwnerTypes(t *testing.T) {
	c := newCounter(t, device.Config{})
	questions, err := typing(t, c, "\uFEFF2\r\nB\n\n99\nyes\n 1 \nr\n3\n1\nN\nquirk mixed-sets\n2\nq\n")
	if !errors.Is(err, ErrStopped) {
		t.Fatal(err)
	}
	testkit.Equal(t, "the complaints", strings.Count(questions, "Type a number from 1 to 13"), 3)
	twin := c.twin()
	testkit.Equal(t, "the settings", fmt.Sprint(twin.Emulation, " ", twin.Charset, twin.Quirks), "cd5220 germany[glyph-bit0-top]")
	if want := "# string-unlocked: none of the choices.\n#   Sent: ESC \"QAAAAA\" CR \"X\"\n#   Seen: quirk mixed-sets\n"; !strings.HasSuffix(c.profile, want) {
		t.Errorf("the profile is\n%s\nwant it to end\n%s", c.profile, want)
	}
}

func TestEachQuestionFitsATerminal(t *testing.T) {
	questions, err := typing(t, newCounter(t, device.Config{}), "n\n\n"+strings.Repeat("1\n", MaxQuestions))
	testkit.Must(t, err)
	for question := range strings.SplitSeq(questions, "Answer: ") {
		lines := strings.Split(question, "\n")
		if len(lines) > 24 || slices.ContainsFunc(lines, func(line string) bool { return len([]rune(line)) > 80 }) {
			t.Errorf("this is over 80 by 24:\n%s", question)
		}
	}
}

func TestNothingAtTheOtherEnd(t *testing.T) {
	for answers, noLine := range map[string]bool{"n\nblank\nn\n\n": false, "n\nblank\n": true} {
		c := newCounter(t, device.Config{})
		c.noLine = noLine
		if _, err := typing(t, c, answers); !errors.Is(err, ErrNotFound) || !strings.Contains(c.profile, "Seen: blank") || c.twin().Baud != 0 {
			t.Errorf("error %v, and\n%s", err, c.profile)
		}
	}
}

type unplugged struct{ *counter }

func (u unplugged) Write(p []byte) (int, error) {
	if u.profile != "" {
		return 0, io.ErrClosedPipe
	}
	return u.counter.Write(p)
}

func TestAPortThatFails(t *testing.T) {
	c := newCounter(t, device.Config{})
	s := session{Options: c.options(), ask: c.look}
	s.Port = unplugged{c}
	if err := s.run(); !errors.Is(err, io.ErrClosedPipe) || c.twin().Emulation != "cd5220" {
		t.Errorf("error %v, and\n%s", err, c.profile)
	}
}
