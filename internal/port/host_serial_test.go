package port

import (
	"path/filepath"
	"testing"

	"github.com/vfdemu/vfdemu/internal/dev/testkit"
)

func TestSerialComesBackAsItWas(t *testing.T) {
	t.Parallel()
	a := &fakeAdapter{}
	h := hosted(t)(openSerialHost("COM9", line9600, a.Open))
	h.SetSignals(false, true)
	h.Reply([]byte("ack"))
	h.SetLine(line19200)
	if !a.Is(line9600, false, true) {
		t.Error("want DTR off, and the old rate until the reply has left")
	}
	testkit.Reads(t, a.Cable(), "ack")
	testkit.Eventually(t, "the rate changes", func() bool { return a.Is(line19200, false, true) })

	a.SetAway(true)
	mentions(t, h.Event(Failed), "COM9", "adapter")
	even := Line{Baud: 4800, DataBits: 7, Parity: 'E'}
	h.SetLine(even)
	h.SetSignals(true, false)
	h.Reply([]byte("lost"))
	h.Synced("")
	a.SetAway(false)
	h.Event(Recovered)
	if !a.Is(even, true, false) {
		t.Error("the settings and signals were not restored")
	}
	testkit.Write(t, a.Cable(), "back")
	h.Expect("back")
	h.None(Failed)
}

func TestSerialOpenErrors(t *testing.T) {
	missing := filepath.Join(t.TempDir(), "ttyUSB9")
	_, err := OpenSerial(missing, line9600)
	refused(t, err, missing, "plugged in", "serial ports")
	_, err = OpenPrinter("serial:"+missing, line9600)
	refused(t, err, missing, "plugged in")
}
