package vfdtest_test

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"go.uber.org/goleak"

	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/internal/dev/testkit"
	"github.com/vfdemu/vfdemu/internal/port"
	"github.com/vfdemu/vfdemu/vfdtest"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

// witness keeps a failure for the test to look at.
type witness struct {
	*testing.T
	failure string
}

func (w *witness) Fatalf(format string, args ...any) { w.failure = fmt.Sprintf(format, args...) }

func (w *witness) failedWith(part string) {
	w.Helper()
	if !strings.Contains(w.failure, part) {
		w.Errorf("the failure is\n%s\nwant it to have\n%s", w.failure, part)
	}
}

func write(t *testing.T, d *vfdtest.Display, data string) {
	t.Helper()
	if err := port.Send(d.Port, port.Line{}, []byte(data)); err != nil {
		t.Fatal(err)
	}
}

func TestWaitFollowsBriefScreensInOrder(t *testing.T) {
	w := &witness{T: t}
	d := vfdtest.New(w, device.Settings{})
	d.Timeout = time.Minute
	write(t, d, "One\x0cTwo\x0cThree")
	for _, row := range []string{"One", "Two", "Three", "Three"} {
		if d.Wait(row, ""); w.failure != "" {
			t.Fatal(w.failure)
		}
	}
	d.Timeout = time.Millisecond
	d.Wait("One", "")
	w.failedWith("not shown")
}

func TestAFailureHasTheDiffAndTheDiagnostics(t *testing.T) {
	w := &witness{T: t}
	d := vfdtest.New(w, device.Settings{Emulation: "epson"})
	write(t, d, "Tea 2.30\x1f$\x02\x0f")
	if got := d.Snapshot().Received; got != 12 {
		t.Fatalf("Snapshot has %d bytes, want 12", got)
	}
	d.Timeout = time.Millisecond
	d.Wait("Tea 2.20", "")
	w.failedWith(`want |Tea 2.20            |
     |                    |
got  |Tea 2.30            |
            ^
     |                    |
warning out-of-range`)
}

func TestBadInputFailsAtOnce(t *testing.T) {
	w := &witness{T: t}
	vfdtest.New(w, device.Settings{Model: "cd9999"})
	w.failedWith("cd5220")
	vfdtest.New(w, device.Settings{}).Wait(strings.Repeat("é", 21), "")
	w.failedWith("has 21 characters")
}

func TestWaitMatch(t *testing.T) {
	w := &witness{T: t}
	d := vfdtest.New(w, device.Settings{})
	write(t, d, "Order 0042\x0cThanks")
	d.WaitMatch(`^Order \d{4}`)
	testkit.Equal(t, "the failure", w.failure, "")
	d.Timeout = time.Millisecond
	d.WaitMatch("Order")
	w.failedWith("no screen matched /Order/")
	d.WaitMatch("(")
	w.failedWith("missing closing )")
}

func TestThePrinterTakesNothingWhileItIsBusy(t *testing.T) {
	d := vfdtest.New(t, device.Settings{})
	d.SetPrinterBusy(true)
	write(t, d, "\x1b=\x01Tea\n")
	testkit.Equal(t, "the receipt", string(d.Printed()), "")
	testkit.Equal(t, "DTR", d.Snapshot().DTR, false)
	d.SetPrinterBusy(false)
	testkit.Equal(t, "the receipt", string(d.Printed()), "\x1b=\x01Tea\n")
}

func TestDiagnostics(t *testing.T) {
	d := vfdtest.New(t, device.Settings{Emulation: "epson"})
	testkit.Equal(t, "their number", len(d.Diagnostics()), 0)
	write(t, d, "\x1f$\x02\x0f")
	if got := d.Diagnostics(); len(got) != 1 || got[0].Code != "out-of-range" || !got[0].Warning || !strings.Contains(got[0].Message, "row 15") {
		t.Errorf("got %+v", got)
	}
}

func TestExpectAndUpdate(t *testing.T) {
	path := filepath.Join(t.TempDir(), "new", "sale.vfd")
	run := func(sent string, update bool, masks ...string) *witness {
		w := &witness{T: t}
		d := vfdtest.New(w, device.Settings{})
		d.Update = update
		write(t, d, sent)
		d.Expect(path, masks...)
		return w
	}
	const sale = "Tea 2.20 09:30\x0cThanks"
	run(sale, false).failedWith("set VFDEMU_UPDATE=1")
	run(sale, true, "(").failedWith("missing closing )")
	testkit.Equal(t, "the failure", run(sale, true, `\d\d:\d\d`).failure, "")
	testkit.Equal(t, "the failure", run("Tea 2.20 17:45\x0cThanks", false).failure, "")
	run("Tea 2.30 17:45\x0cThanks", false).failedWith("frame 1 is changed")
	run("", true).failedWith("nothing was written")
	testkit.Equal(t, "the failure", run("Tea 2.30 17:45\x0cThanks", true).failure, "")
	testkit.Equal(t, "the failure", run("Tea 2.30 08:00\x0cThanks", false).failure, "")
	run(sale, false).failedWith("frame 1 is changed")
}

// The till sends only the changed cells, and never pauses.
func TestALookEndsAFrame(t *testing.T) {
	path := filepath.Join(t.TempDir(), "sale.vfd")
	testkit.Must(t, os.WriteFile(path, []byte("version 2\nexpect frame\n|9.70|\n||\nexpect diagnostic none\n"), 0o600))
	w := &witness{T: t}
	d := vfdtest.New(w, device.Settings{})
	write(t, d, "2.20")
	d.Wait("2.20", "")
	write(t, d, "\x1bl\x03\x017")
	d.Snapshot()
	write(t, d, "\x0b9.1")
	d.Update = true
	d.Expect(path)
	testkit.Equal(t, "the failure", w.failure, "")

	text, err := os.ReadFile(path)
	testkit.Must(t, err)
	kept := regexp.MustCompile(`version \d|\|\d\.\d\d|expect diagnostic`).FindAllString(string(text), -1)
	testkit.Equal(t, "the file", strings.Join(kept, " "), "version 3 |2.20 |2.70 |9.10 expect diagnostic")

	write(t, d, "\x1bl\x63\x63")
	d.Expect(path)
	w.failedWith("no diagnostic was expected")
}
