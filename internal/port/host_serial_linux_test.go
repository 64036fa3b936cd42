package port

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/vfdemu/vfdemu/internal/dev/testkit"
)

func TestSerialOnPTY(t *testing.T) {
	t.Parallel()
	far := newPTY(t)
	h := hosted(t)(OpenSerial(far.Name(), line9600))
	h.SetSignals(false, false)
	exchange := func() {
		far.Reply([]byte(everyByte()))
		h.Synced(everyByte())
		h.Reply([]byte(everyByte()))
		far.Expect(everyByte())
	}
	exchange()
	h.SetLine(line19200)
	testkit.Eventually(t, "the rate changes", func() bool { return baudOf(t, far.Host.(*ptyHost).term.slave) == 19200 })
	exchange()
	mentions(t, far.Event(Mismatch), "19200")

	testkit.Must(t, far.Close())
	mentions(t, h.Event(Failed), far.Name())
	far = hosted(t)(OpenPTY(far.Name(), line9600))
	h.Event(Recovered)
	exchange()
	mentions(t, far.Event(Mismatch), "19200")
}

func TestSerialRefusesOtherFiles(t *testing.T) {
	name := filepath.Join(t.TempDir(), "file")
	testkit.Must(t, os.WriteFile(name, nil, 0o600))
	_, err := OpenSerial(name, line9600)
	refused(t, err, name, "not a device")
	_, err = OpenSerial(os.DevNull, line9600)
	refused(t, err, os.DevNull, "that it is a serial port")
}
