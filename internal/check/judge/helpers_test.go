package judge_test

import (
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/internal/check/judge"
	"github.com/vfdemu/vfdemu/internal/dev/testkit"
	"github.com/vfdemu/vfdemu/internal/emulator"
	"github.com/vfdemu/vfdemu/internal/emulator/frames"
	"github.com/vfdemu/vfdemu/internal/script"
	"github.com/vfdemu/vfdemu/internal/script/record"
)

var epson = device.Settings{Emulation: "epson"}

// run is what a till does.
type run []burst

type burst struct {
	sent  string
	pause time.Duration // after it
}

func sending(data string) run { return run{{sent: data}} }

// spelled reads a run from notation, in which ~80 is a pause of 80 ms.
func spelled(t testing.TB, text string) (r run) {
	t.Helper()
	for _, match := range regexp.MustCompile(`([^~]*)(?:~(\d+))?`).FindAllStringSubmatch(text, -1) {
		data, err := script.Encode(`"" `+match[1], epson)
		testkit.Must(t, err)
		ms, _ := strconv.Atoi(match[2])
		r = append(r, burst{string(data), time.Duration(ms) * time.Millisecond})
	}
	return r
}

// retimed returns the same bytes, cut at other places, with other pauses.
func retimed(r run, random *rand.Rand) (other run) {
	pauses := []time.Duration{0, 0, 5 * time.Millisecond, 48 * time.Millisecond, 300 * time.Millisecond, time.Hour}
	var rest string
	for _, b := range r {
		rest += b.sent
	}
	for rest != "" {
		n := 1 + random.IntN(min(len(rest), 12))
		other = append(other, burst{rest[:n], pauses[random.IntN(len(pauses))]})
		rest = rest[n:]
	}
	return other
}

func (r run) play(t testing.TB, display *emulator.Emulator) {
	for _, b := range r {
		testkit.Must(t, display.Send([]byte(b.sent)))
		display.Advance(b.pause)
	}
	display.End()
	display.EndFrames()
}

func recordedFile(t testing.TB, settings device.Settings, header script.Header, r run) *record.File {
	file, err := record.CreateAside("")
	testkit.Must(t, err)
	display, err := emulator.New(device.Config{Settings: settings})
	testkit.Must(t, err)
	recorder, err := record.New(file, header, display)
	testkit.Must(t, err)
	r.play(t, display)
	testkit.Must(t, recorder.Err())
	return file
}

// recording returns the script that exec --record would keep.
func recording(t testing.TB, settings device.Settings, header script.Header, r run) string {
	file := recordedFile(t, settings, header, r)
	finished, err := file.Finished()
	testkit.Must(t, err)
	defer finished.Close()
	text, err := io.ReadAll(finished.Text())
	testkit.Must(t, err)
	testkit.Must(t, file.Close())
	return string(text)
}

func atOnce(t testing.TB, sent string) string {
	return recording(t, epson, script.Header{}, sending(sent))
}

func save(t testing.TB, text string) string {
	path := filepath.Join(t.TempDir(), "sale.vfd")
	testkit.Must(t, os.WriteFile(path, []byte(text), 0o600))
	return path
}

func read(t testing.TB, path string) string {
	text, err := os.ReadFile(path)
	testkit.Must(t, err)
	return string(text)
}

func masksOf(t testing.TB, expressions ...string) (masks frames.Masks) {
	for _, expression := range expressions {
		testkit.Must(t, masks.Add(expression))
	}
	return masks
}

func hold(t testing.TB, j *judge.Judge, r run) judge.Verdict {
	config := device.Config{Settings: j.Setup.Settings}
	j.Connect(&config)
	display, err := emulator.New(config)
	testkit.Must(t, err)
	j.Watch(display)
	if j.AwaitsScreens() {
		display.Shown = j.Saw
	}
	r.play(t, display)
	found, err := j.Finish(new(display.Snapshot()), &display.Diagnoser.Counts)
	testkit.Must(t, err)
	return found
}

// verdict returns what exec --expect would print, which for a pass is nothing.
func verdict(t testing.TB, path string, r run, masks ...string) (text string) {
	t.Helper()
	j, err := judge.Follow(path, masksOf(t, masks...))
	testkit.Must(t, err)
	defer j.Close()
	found := hold(t, j, r)
	for _, failure := range append(found.Stale, found.Lasting...) {
		text += strings.TrimPrefix(failure.String(), path) + "\n"
	}
	return text
}

func says(t testing.TB, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Errorf("want %q in:\n%s", part, text)
		}
	}
}

// idle is two rounds of two screens.
const idle = `CLR "Welcome" ~40 CLR "Scones 1.80" ~40 CLR "Welcome" ~40 CLR "Scones 1.80" ~40 `

// marquee returns so many steps of a text that runs out of row 1 to the left.
func marquee(text string, steps int) (notation string) {
	for step := range steps {
		notation += fmt.Sprintf(`HOM "%-20.20s" ~40 `, text[min(step, len(text)):])
	}
	return notation
}
