package emulator

import (
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/internal/dev/testkit"
	"github.com/vfdemu/vfdemu/internal/emulator/frames"
)

func newRig(t *testing.T, settings device.Settings) *Emulator {
	t.Helper()
	r, err := New(device.Config{Settings: settings})
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func TestShownSkipsHalfWords(t *testing.T) {
	for _, size := range []int{1, 3, 100} {
		r := newRig(t, device.Settings{})
		var shown []string
		r.Shown = func(s *device.Snapshot) { shown = append(shown, strings.TrimSpace(s.Lines()[0])) }
		for piece := range slices.Chunk([]byte("Total\fThanks\x1bQDHi\r"), size) {
			if err := r.Send(piece); err != nil {
				t.Fatal(err)
			}
		}
		r.Advance(300 * time.Millisecond)
		if want := []string{"Total", "", "Thanks", "H", "Hi"}; !slices.Equal(shown, want) {
			t.Errorf("in pieces of %d: got %q, want %q", size, shown, want)
		}
	}
}

func TestSendObeysTheReadySignal(t *testing.T) {
	job := []byte("\x1b=\x01" + strings.Repeat("x", 394) + "\x1b=\x02Done")

	slow := newRig(t, device.Settings{PrinterBaud: 10_000})
	// 200 of the 400 bytes must leave, and one more to make room, at 1 ms each.
	if err := slow.Send(job); err != nil || slow.Now() != 201*time.Millisecond || !strings.HasPrefix(slow.Snapshot().Lines()[0], "Done") {
		t.Errorf("behind a slow printer: %q after %v, %v", slow.Snapshot().Lines(), slow.Now(), err)
	}

	busy := newRig(t, device.Settings{PrinterBusy: true})
	if err := busy.Send(job); err != nil || len(busy.Held()) != len(job)-200 {
		t.Errorf("behind a busy printer: %d bytes held, %v", len(busy.Held()), err)
	}
	if err := busy.Send(make([]byte, maxHeld)); err == nil {
		t.Error("there is no limit to what is held")
	}
	testkit.Must(t, busy.Do(frames.Action{Do: func(d *device.Device) error {
		d.SetPrinterBusy(false)
		return nil
	}}))
	if s := busy.Snapshot(); s.Printer.Forwarded != 400 || !strings.HasPrefix(s.Lines()[0], "Done") {
		t.Errorf("once ready: %q, %+v", s.Lines(), s.Printer)
	}
}
