// Package vfdtest gives a Go test a customer display of its own, in the manner
// of net/http/httptest.
//
//	display := vfdtest.New(t, device.Settings{Emulation: "epson"})
//	showTotal(display.Port, 220) // the code under test
//	display.Wait("Total", "                2.20")
package vfdtest

import (
	"context"
	"os"
	"regexp"
	"time"
	"unicode/utf8"

	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/internal/draw/plain"
	"github.com/vfdemu/vfdemu/internal/emulator"
	"github.com/vfdemu/vfdemu/internal/emulator/setup"
	"github.com/vfdemu/vfdemu/internal/live"
	"github.com/vfdemu/vfdemu/internal/script"
	"github.com/vfdemu/vfdemu/internal/script/record"
)

// T is the part of testing.TB that a Display uses.
type T interface {
	Helper()
	Cleanup(func())
	Fatalf(format string, args ...any)
}

// Display is a live display that ends with its test.
type Display struct {
	// Port is what the code under test opens: the path of a pty, or on Windows,
	// which has none, "tcp:127.0.0.1:PORT".
	Port string
	// Timeout is how long Wait waits. New sets it to five seconds.
	Timeout time.Duration
	// Update has Expect record its file anew. New sets it if the environment has
	// VFDEMU_UPDATE=1.
	Update bool

	t    T
	loop *live.Loop
	run  *record.File // all that has been sent
	from int64        // the number of the first screen that the next Wait may match
}

// New switches on a display. It fails the test if a setting is wrong.
func New(t T, settings device.Settings) *Display {
	t.Helper()
	d := &Display{Timeout: 5 * time.Second, Update: os.Getenv(updateVariable) == "1", t: t, from: 1}
	if err := d.start(settings); err != nil {
		t.Fatalf("vfdtest: %v", err)
	}
	return d
}

// start opens the port and runs the display, until the test's cleanup.
func (d *Display) start(settings device.Settings) error {
	// With no EEPROM file and no printer, the parts have nothing to close.
	parts, err := emulator.Open(setup.Setup{Settings: settings})
	if err != nil {
		return err
	}
	host, err := live.Ports{}.Open(parts.Line, true)
	if err != nil {
		return err
	}
	d.t.Cleanup(func() { _ = host.Close() })
	if d.run, err = record.CreateAside(""); err != nil {
		return err
	}
	d.t.Cleanup(func() { _ = d.run.Close() })
	d.loop, err = live.New(live.Options{Peripherals: parts, Host: host, History: true, Record: d.run})
	if err != nil {
		return err
	}
	ctx, stop := context.WithCancel(context.Background())
	stopped := make(chan struct{})
	go func() {
		defer close(stopped)
		d.loop.Run(ctx)
	}()
	d.t.Cleanup(func() {
		stop()
		<-stopped
	})
	d.Port = host.Name()
	return nil
}

// Wait waits until the display shows these rows, which it pads with spaces. A
// screen counts that was shown, however briefly, since the one that Wait last
// matched. After Timeout it fails the test with both screens and any
// diagnostics.
func (d *Display) Wait(row1, row2 string) {
	d.t.Helper()
	want := plain.Lines{plain.Pad(row1), plain.Pad(row2)}
	columns := len(plain.Pad(""))
	for _, row := range want {
		if n := utf8.RuneCountInString(row); n > columns {
			d.t.Fatalf("vfdtest: %q has %d characters, so it can never be shown: give at most %d",
				row, n, columns)
			return
		}
	}
	last, found := d.wait(func(lines plain.Lines) bool { return lines == want })
	if !found {
		d.t.Fatalf("vfdtest: this screen was not shown within %v\n%s%s",
			d.Timeout, plain.Diff(want, last), d.notes())
	}
}

// WaitMatch is Wait for a regular expression. The rows are joined by a newline, and
// ^ and $ match at each.
func (d *Display) WaitMatch(expression string) {
	d.t.Helper()
	pattern, err := regexp.Compile("(?m)" + expression)
	if err != nil {
		d.t.Fatalf("vfdtest: %v", err)
		return
	}
	matches := func(lines plain.Lines) bool { return pattern.MatchString(lines[0] + "\n" + lines[1]) }
	if last, found := d.wait(matches); !found {
		d.t.Fatalf("vfdtest: no screen matched /%s/ within %v, and the last is\n%s%s",
			expression, d.Timeout, plain.Text(last), d.notes())
	}
}

// wait waits for a screen that matches. If none comes, it returns the last one.
func (d *Display) wait(match func(plain.Lines) bool) (last plain.Lines, found bool) {
	ctx, cancel := context.WithTimeout(context.Background(), d.Timeout)
	defer cancel()
	m, err := d.loop.Wait(ctx, d.from, func(s *device.Snapshot) bool { return match(s.Lines()) })
	if err == nil {
		d.from = m.Number + 1
	}
	return m.Screen.Lines(), err == nil
}

// notes returns the diagnostics and other messages, a line each.
func (d *Display) notes() (text string) {
	for _, message := range d.loop.View().Messages {
		text += message.String() + "\n"
	}
	return text
}

// Printed returns what the printer has taken of all that has been written to Port.
// It fails the test past 1 MiB.
func (d *Display) Printed() []byte {
	d.t.Helper()
	d.Snapshot()
	data, first := d.loop.Printed(0)
	if first > 0 || len(data) > live.MaxPrinted {
		d.t.Fatalf("vfdtest: the printer has taken over 1 MiB, which is the limit: use Expect")
	}
	return data
}

// SetPrinterBusy makes the printer busy or ready, after all that has been written to
// Port.
func (d *Display) SetPrinterBusy(busy bool) {
	d.t.Helper()
	d.Snapshot()
	step := script.Step{Kind: script.PrinterReady}
	if busy {
		step.Kind = script.PrinterBusy
	}
	if err := d.loop.Do(step); err != nil {
		d.t.Fatalf("vfdtest: %v", err)
	}
}

// Diagnostic is a warning or hint about the bytes that were sent.
type Diagnostic struct {
	Code    string // such as out-of-range
	Warning bool   // the display dropped or ignored something; else it is a guess
	Message string
}

// Diagnostics returns those for all that has been written to Port, oldest first.
// Repeats are left out.
func (d *Display) Diagnostics() (list []Diagnostic) {
	d.t.Helper()
	d.Snapshot()
	for _, m := range d.loop.View().Messages {
		if m.Code != "" {
			list = append(list, Diagnostic{Code: m.Code, Warning: m.Level == live.Warning, Message: m.Text})
		}
	}
	return list
}

// Snapshot returns the display as it is after all that has been written to Port.
func (d *Display) Snapshot() device.Snapshot {
	d.t.Helper()
	ctx, cancel := context.WithTimeout(context.Background(), d.Timeout)
	defer cancel()
	s, err := d.loop.Screen(ctx)
	if err != nil {
		d.t.Fatalf("vfdtest: %v", err)
	}
	return s
}
