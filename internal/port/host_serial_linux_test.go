package host

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/vfdemu/vfdemu/internal/dev/porttest"
	"github.com/vfdemu/vfdemu/internal/dev/testkit"
	"github.com/vfdemu/vfdemu/internal/port"
)

func TestSerialOnPTY(t *testing.T) {
	t.Parallel()
	far := newPTY(t)
	h := porttest.Hosted(t)(OpenSerial(far.Name(), porttest.Line9600))
	h.SetSignals(false, false)
	exchange := func() {
		far.Reply([]byte(porttest.EveryByte()))
		h.Synced(porttest.EveryByte())
		h.Reply([]byte(porttest.EveryByte()))
		far.Expect(porttest.EveryByte())
	}
	exchange()
	h.SetLine(porttest.Line19200)
	porttest.Mentions(t, far.Event(port.Mismatch), "19200")

	testkit.Must(t, far.Close())
	porttest.Mentions(t, h.Event(port.Failed), far.Name())
	far = porttest.Hosted(t)(OpenPTY(far.Name(), porttest.Line9600))
	h.Event(port.Recovered)
	porttest.Mentions(t, far.Event(port.Mismatch), "19200")
	exchange()
}

func TestSerialRefusesOtherFiles(t *testing.T) {
	name := filepath.Join(t.TempDir(), "file")
	testkit.Must(t, os.WriteFile(name, nil, 0o600))
	_, err := OpenSerial(name, porttest.Line9600)
	porttest.Refused(t, err, name, "not a device")
	_, err = OpenSerial(os.DevNull, porttest.Line9600)
	porttest.Refused(t, err, os.DevNull, "that it is a serial port")
}
