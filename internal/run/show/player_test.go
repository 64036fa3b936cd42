package show

import (
	"strings"
	"testing"
	"time"

	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/internal/emulator"
	"github.com/vfdemu/vfdemu/internal/script"
)

func start(t *testing.T, text string, format script.Format, loop bool) *Player {
	t.Helper()
	r, err := emulator.New(device.Config{Settings: device.Settings{Baud: 300}})
	if err != nil {
		t.Fatal(err)
	}
	p := &Player{Loop: loop, Open: func() (*script.Source, error) { return script.New("show", strings.NewReader(text), format) }}
	if err := p.Start(r); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(p.Close)
	return p
}

func showsAfter(t *testing.T, p *Player, elapsed time.Duration, want string) {
	t.Helper()
	p.Advance(elapsed)
	s := p.emulator.Snapshot()
	if got := strings.TrimSpace(s.Lines()[0]); got != want {
		t.Fatalf("at %v row 1 is %q, want %q", p.emulator.Now(), got, want)
	}
}

func TestRawBytesPlayAtTheBaudRate(t *testing.T) {
	p := start(t, "0123456789", script.Raw, false)
	showsAfter(t, p, 0, "0")
	showsAfter(t, p, 110*time.Millisecond, "0123")
	showsAfter(t, p, time.Second, "0123456789")
	if done, err := p.Done(); !done || err != nil {
		t.Errorf("Done gives %v, %v", done, err)
	}
	if _, more := p.NextChange(); more {
		t.Error("a change is still to come")
	}
}

func TestALoopStartsOverWithItsFirstSettings(t *testing.T) {
	p := start(t, "send ESC Q A \"One\" CR\nwait 1s\nemulation aedex\nsend \"!#1Two\" CR\n", script.Script, true)
	for range 3 {
		showsAfter(t, p, 0, "One")
		showsAfter(t, p, time.Second, "Two")
		showsAfter(t, p, lastLook-1, "Two")
		p.Advance(1)
	}
}

func TestALoopOfNothingDoesNotSpin(t *testing.T) {
	for _, text := range []string{"", "wait 0s\n", "wait 1ns\n"} {
		p := start(t, text, script.Script, true)
		p.Advance(time.Millisecond)
		if wait, _ := p.NextChange(); wait < time.Second {
			t.Errorf("%q is due again in %v", text, wait)
		}
	}
}

func TestStepSkipsWhatChangesNothing(t *testing.T) {
	p := start(t, "send \"A\"\nwait 1s\nsend HOM\nwait 1h\nsend \"B\"\nwait 1s\nsend \"C\"\n", script.Script, false)
	for _, want := range []string{"A", "B", "BC", "BC"} {
		p.Step()
		showsAfter(t, p, 0, want)
	}
}
