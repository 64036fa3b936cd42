package explain_test

import (
	"bytes"
	"fmt"
	"io"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/internal/check/portable"
	"github.com/vfdemu/vfdemu/internal/dev/testkit"
	"github.com/vfdemu/vfdemu/internal/emulator"
	"github.com/vfdemu/vfdemu/internal/emulator/frames"
	"github.com/vfdemu/vfdemu/internal/explain"
	"github.com/vfdemu/vfdemu/internal/explain/detect"
	"github.com/vfdemu/vfdemu/internal/script"
)

// FuzzCarelessTill checks that nothing a till does crashes the advice of trace, portable
// or detect, and that each change is of bytes that were sent. A seed chooses the display
// and the stream.
func FuzzCarelessTill(f *testing.F) {
	for seed := range uint64(250) {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, seed uint64) {
		careless := &till{Rand: rand.New(rand.NewPCG(seed, 22))}
		diagnoseTill(t, careless)
		checkPortability(t, careless)
	})
}

// printer takes all that it is given.
type printer struct{}

func (printer) Accept(p []byte) int { return len(p) }
func (printer) Ready() bool         { return true }

func diagnoseTill(t *testing.T, careless *till) {
	config := device.Config{Settings: careless.settings(), EEPROM: careless.memory()}
	if careless.oneIn(2) {
		config.Printer = printer{}
	}
	if careless.oneIn(4) {
		config.Flow = pick(careless, []string{"hold", "drop"})
		config.PrinterBaud = 300
	}
	display, err := emulator.New(config)
	testkit.Must(t, err)
	careless.drive(display.Commands())

	var sent []byte
	var reported explain.Counts
	display.Diagnoser.Live = careless.oneIn(2)
	display.Diagnoser.Report = func(d explain.Diagnostic) {
		if !d.Verdict {
			reported[d.Code]++
		}
		checkWords(t, d.String())
		checkChange(t, d.Change, sent)
	}
	send := func(data []byte) {
		sent = append(sent, data...)
		testkit.Must(t, display.Send(data))
	}
	for range 1 + careless.IntN(12) {
		data := careless.burst()
		if careless.oneIn(100) {
			// This is longer than the bytes that advice keeps.
			data = append(data, bytes.Repeat([]byte("Tea 2.20 "), 2000)...)
		}
		cut := careless.IntN(len(data) + 1)
		send(data[:cut])
		interrupt(t, careless, display)
		send(data[cut:])
	}
	display.End()
	testkit.Equal(t, "what was reported", reported, display.Diagnoser.Counts)

	for _, fit := range detect.Rank(sent[:min(len(sent), 1000)]).Fitting() {
		if fit.Commands == 0 {
			t.Errorf("%s fits %q, and knows none of its commands", fit.Set, sent)
		}
	}
}

// outsideChanges are the steps that change a display from outside its stream.
var outsideChanges = []script.Kind{script.PowerCycle, script.SelfTest, script.PrinterBusy, script.PrinterReady}

// interrupt does, half of the time, one of the things that may come between two writes.
func interrupt(t *testing.T, careless *till, display *emulator.Emulator) {
	switch careless.IntN(20) {
	case 0, 1:
		display.Rest()
	case 2:
		display.End()
	case 3:
		display.Diagnoser.Judge()
	case 4:
		display.Diagnoser.Forget()
	case 5:
		display.Advance(pick(careless, []time.Duration{time.Millisecond, time.Second, 6 * time.Minute}))
	case 6, 7, 8:
		step := script.Step{Kind: pick(careless, outsideChanges)}
		testkit.Must(t, step.Do(display))
	case 9:
		settings := careless.settings()
		// A display may refuse to become another model, which changes nothing.
		_ = display.Do(frames.Action{Do: func(d *device.Device) error { return d.Restart(settings) }})
	}
}

func checkPortability(t *testing.T, careless *till) {
	config := device.Config{Settings: careless.settings(), EEPROM: careless.memory()}
	display, err := device.New(config)
	testkit.Must(t, err)
	careless.drive(display.Commands())

	var sent []byte
	var text strings.Builder
	for range 1 + careless.IntN(6) {
		data := append(careless.burst(), careless.text()...)
		if careless.oneIn(200) {
			// This is longer than the bytes that portable keeps.
			data = append(bytes.Repeat([]byte("\fTea 2.20"), 2000), data...)
		}
		sent = append(sent, data...)
		if len(data) > 0 {
			fmt.Fprintf(&text, "send % X\n", data)
		}
		if careless.oneIn(4) {
			fmt.Fprintln(&text, pick(careless, []string{"power-cycle", "self-test", "wait 1s", "codepage pc858"}))
		}
	}
	source, err := script.New("till.vfd", strings.NewReader(text.String()), script.Script)
	testkit.Must(t, err)
	report, err := portable.Check(source, config)
	testkit.Must(t, err)
	for _, finding := range report.Findings {
		var words strings.Builder
		testkit.Must(t, finding.WriteText(&words))
		testkit.Must(t, finding.WriteJSON(io.Discard))
		checkWords(t, words.String())
		checkChange(t, finding.Change, sent)
	}
}

// checkWords looks for what fmt prints when a format and its values do not match.
func checkWords(t *testing.T, words string) {
	t.Helper()
	if strings.Contains(words, "(MISSING)") || strings.Contains(words, "%!(") {
		t.Errorf("a format is broken in %q", words)
	}
}

func checkChange(t *testing.T, change *explain.Change, sent []byte) {
	t.Helper()
	if change != nil && !bytes.HasPrefix(sent[change.Offset:], change.Old) {
		t.Errorf("a change replaces %q at byte %d, but the stream is %q", change.Old, change.Offset, sent)
	}
}
