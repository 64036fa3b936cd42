//go:build unix

package e2e

import (
	"bufio"
	"bytes"
	"fmt"
	"io"
	"math/rand/v2"
	"net/http"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/font"
	"github.com/vfdemu/vfdemu/internal/dev/testkit"
	"github.com/vfdemu/vfdemu/internal/draw/appearance"
	"github.com/vfdemu/vfdemu/internal/draw/picture"
	"github.com/vfdemu/vfdemu/internal/port"
	"github.com/vfdemu/vfdemu/internal/run/identify"
	"github.com/vfdemu/vfdemu/screen"
)

var firstRow = regexp.MustCompile(`^ +\d+ [|<]`)

// drawnChoices cuts the screens that a question offers out of its text, in order.
func drawnChoices(question string) (cards [][]string) {
	var first int
	for line := range strings.Lines(question) {
		if firstRow.MatchString(line) {
			first = len(cards)
		} else if len(cards) == 0 || strings.Contains(line, "is moving") {
			continue
		}
		i := first
		for piece := range slices.Chunk([]rune(strings.TrimRight(line, "\n")), 26) {
			if i == len(cards) {
				cards = append(cards, nil)
			}
			if len(piece) > 4 {
				cards[i] = append(cards[i], strings.TrimSpace(string(piece[4:])))
			}
			i++
		}
	}
	return cards
}

// answer is what an owner would type, from the question and the display's screen.
func (d display) answer(question string) string {
	shot := d.call("GET", "/screen")
	if strings.Contains(question, "two characters") {
		if choice := regexp.MustCompile(`(\d+) ` + regexp.QuoteMeta(shot.Lines[0][:2]) + " ").FindStringSubmatch(question); choice != nil {
			return choice[1]
		}
		d.t.Fatalf("no choice is %q in%s", shot.Lines, question)
	}
	cards := drawnChoices(question)
	i := slices.IndexFunc(cards, func(card []string) bool {
		for y, row := range card[:min(len(card), 2)] {
			if edge := row[:min(len(row), 1)]; shot.Marquee[y] != (edge == "<") || edge == "|" && row != "|"+shot.Lines[y]+"|" {
				return false
			}
		}
		return !strings.ContainsRune(card[0], screen.UserRune) || d.looksLike(card)
	})
	if i < 0 && len(cards) > 0 {
		d.t.Fatalf("no choice is %q in%s", shot.Lines, question)
	}
	return strconv.Itoa(max(i, 0) + 1)
}

// looksLike compares the display's picture with a choice that has a glyph.
func (d display) looksLike(card []string) bool {
	var dots font.Glyph
	for y, line := range card[2:9] {
		for x, dot := range line[len(line)-font.Width:] {
			if dot == '#' {
				dots[x] |= 0x40 >> y
			}
		}
	}
	blank, err := device.New(device.Config{})
	testkit.Must(d.t, err)
	shot := blank.Snapshot()
	for x, r := range []rune(card[0])[1:21] {
		glyph, _ := font.Lookup(r)
		if r == screen.UserRune {
			glyph = dots
		}
		shot.Cells[0][x] = screen.NewCell(r, glyph)
	}
	var want bytes.Buffer
	testkit.Must(d.t, picture.PNG(&want, appearance.SceneOf(&shot), 1))
	response, err := http.Get(d.url() + "/screen.png?scale=1")
	testkit.Must(d.t, err)
	defer func() { _ = response.Body.Close() }()
	got, err := io.ReadAll(response.Body)
	testkit.Must(d.t, err)
	return bytes.Equal(got, want.Bytes())
}

// own answers the questions, up to a limit, and returns how many it was asked.
func (d display) own(questions io.Reader, answers io.Writer, limit int) (asked int) {
	var question string
	for in := bufio.NewReader(questions); ; {
		text, err := in.ReadString(' ')
		if err != nil {
			return asked
		}
		if question += text; strings.HasSuffix(question, "\nAnswer: ") {
			if asked++; asked > limit {
				return asked
			}
			testkit.Write(d.t, answers, d.answer(question)+"\n")
			question = ""
		}
	}
}

func (d display) isReset() {
	d.t.Helper()
	shot := d.call("GET", "/screen")
	testkit.Equal(d.t, "the screen", rows(shot.Lines[0], shot.Lines[1]), rows("", ""))
	testkit.Equal(d.t, "its state", fmt.Sprint(shot.Locked, shot.Marquee, shot.Selected.Display, shot.Brightness), "false [false false] true 4")
}

// brisk leaves out the waits that only hardware needs.
type brisk struct{ *port.Conn }

func (b brisk) Pause(time.Duration) error { return b.Drain() }

func TestIdentifyRecoversQuirks(t *testing.T) {
	t.Parallel()
	// The quirks that show in each set, on a unit that is set to Germany.
	const shared = "glyph-bit0-top starts-vertical narrow-russian euro-countries no-pass-through "
	sets := []string{"cd5220", "epson", "bixolon", "dsp800"}
	shows := map[string]string{
		"cd5220":  shared + "late-wrap glyph-no-width nul-blank mixed-sets marquee-keeps-running string-unlocked window-zero-based",
		"epson":   shared + "late-wrap glyph-no-width nul-blank mixed-sets clear-window page6-russian reset-keeps-page",
		"bixolon": shared + "late-wrap glyph-no-width marquee-keeps-running clear-window page6-russian",
		"dsp800":  shared + "nul-blank dsp-ack",
	}
	try := func(name, set string, quirks []string) {
		t.Run(name, func(t *testing.T) {
			memory := temp(t, "eeprom.json")
			args := []string{"--http", "0", "--dip", "00100000", "--emulation", set, "--eeprom", memory}
			for _, quirk := range quirks {
				args = append(args, "--quirk", quirk)
			}
			unit := startDisplay(t, args...)
			before := textOf(memory)
			profile, asked := unit.identify()
			var found []string
			for _, line := range regexp.MustCompile(`(?m)^quirk (.*)`).FindAllStringSubmatch(profile, -1) {
				found = append(found, line[1])
			}
			if !slices.Equal(found, quirks) || asked > 25 {
				t.Errorf("want %v, and after %d questions have\n%s", quirks, asked, profile)
			}
			contains(t, profile, "emulation "+set+"\nbaud 9600\ncharset germany\n")
			unit.isReset()
			unit.stop()
			testkit.Equal(t, "the EEPROM", textOf(memory), before)
		})
	}
	for _, quirk := range device.Quirks() {
		if i := slices.IndexFunc(sets, func(set string) bool { return strings.Contains(shows[set], quirk) }); i >= 0 {
			try(quirk, sets[i], []string{quirk})
		}
	}
	for seed := range uint64(100) {
		random := rand.New(rand.NewPCG(seed, 0))
		set := sets[random.IntN(3)]
		try(fmt.Sprint("mixture ", seed), set, slices.DeleteFunc(device.Quirks(), func(quirk string) bool {
			return !strings.Contains(shows[set], quirk) || random.IntN(2) == 0
		}))
	}
}

// identify is the command without its waits.
func (d display) identify() (profile string, asked int) {
	line := port.Line{}.OrDefault()
	conn, err := port.Connect(d.port, line)
	testkit.Must(d.t, err)
	defer func() { _ = conn.Close() }()
	questions, asking := io.Pipe()
	reading, answers := io.Pipe()
	defer func() { _, _ = answers.Close(), questions.Close() }()
	go func() {
		err = identify.Run(d.t.Context(), identify.Options{
			Port: brisk{conn}, Line: line, Questions: asking, Answers: reading,
			Save: func(text string) error { profile = text; return nil },
		})
		_ = asking.Close()
	}()
	asked = d.own(questions, answers, 100)
	testkit.Must(d.t, err)
	return profile, asked
}

// startIdentify runs the command, and answers some of its questions.
func (d display) startIdentify(answered int, args ...string) *process {
	p := vfdemu(d.t, append([]string{"identify", "--port", d.port}, args...)...)
	answers, err := p.StdinPipe()
	testkit.Must(d.t, err)
	questions, asking := io.Pipe()
	p.Stderr = io.MultiWriter(&p.stderr, asking)
	p.start()
	go func() { <-p.ended; _ = asking.Close() }()
	d.own(questions, answers, answered)
	go func() { _, _ = io.Copy(io.Discard, questions) }()
	return p
}

func TestAProfileCopiesItsUnit(t *testing.T) {
	t.Parallel()
	unit := startDisplay(t, "--http", "0", "--listen", "0", "--emulation", "utc-s", "--charset", "uk", "--quirk", "late-wrap")
	profile := fileWith(t, "unit.vfd", unit.startIdentify(25).exits(0).stdout.String())
	till := fileWith(t, "till.bin", "Tea            #2.20\r\nTotal")
	testkit.Equal(t, "the screen", vfdemu(t, "render", "--profile", profile, till).run(0).stdout.String(), rows("Tea            £2.20", "Total"))
}

func TestIdentifyCanBeInterrupted(t *testing.T) {
	t.Parallel()
	unit, profile := startDisplay(t, "--http", "0", "--quirk", "string-unlocked"), temp(t, "unit.vfd")
	unit.startIdentify(4, "-o", profile).signal(syscall.SIGINT).exits(1).says("the profile is in " + profile)
	contains(t, textOf(profile), "\nquirk string-unlocked\n")
	unit.isReset()
	vfdemu(t, "identify", "--port", unit.port, "-o", profile).run(2).says("is there already")
}
