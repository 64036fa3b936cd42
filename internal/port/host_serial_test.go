package host

import (
	"path/filepath"
	"testing"

	"github.com/vfdemu/vfdemu/internal/dev/porttest"
	"github.com/vfdemu/vfdemu/internal/dev/testkit"
	"github.com/vfdemu/vfdemu/internal/port"
	"github.com/vfdemu/vfdemu/internal/port/printer"
)

func TestSerialComesBackAsItWas(t *testing.T) {
	t.Parallel()
	a := &porttest.Adapter{}
	h := porttest.Hosted(t)(openSerialHost("COM9", porttest.Line9600, a.Open))
	h.SetSignals(false, true)
	h.Reply([]byte("ack"))
	h.SetLine(porttest.Line19200)
	if !a.Is(porttest.Line9600, false, true) {
		t.Error("want DTR off, and the old rate until the reply has left")
	}
	testkit.Reads(t, a.Cable(), "ack")
	testkit.Eventually(t, "the rate changes", func() bool { return a.Is(porttest.Line19200, false, true) })

	a.SetAway(true)
	porttest.Mentions(t, h.Event(port.Failed), "COM9", "adapter")
	even := port.Line{Baud: 4800, DataBits: 7, Parity: 'E'}
	h.SetLine(even)
	h.SetSignals(true, false)
	h.Reply([]byte("lost"))
	h.Synced("")
	a.SetAway(false)
	h.Event(port.Recovered)
	if !a.Is(even, true, false) {
		t.Error("the settings and signals were not restored")
	}
	testkit.Write(t, a.Cable(), "back")
	h.Expect("back")
	h.None(port.Failed)
}

func TestSerialOpenErrors(t *testing.T) {
	missing := filepath.Join(t.TempDir(), "ttyUSB9")
	_, err := OpenSerial(missing, porttest.Line9600)
	porttest.Refused(t, err, missing, "plugged in", "serial ports")
	_, err = printer.Open("serial:"+missing, porttest.Line9600)
	porttest.Refused(t, err, missing, "plugged in")
}
