package port

import (
	"path/filepath"
	"strings"
	"testing"
	"testing/synctest"
	"time"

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

func TestSerialThatRefusesARateStaysAtTheLast(t *testing.T) {
	t.Parallel()
	a := &fakeAdapter{maxBaud: 9600}
	h := hosted(t)(openSerialHost("COM9", line9600, a.Open))
	first := a.Cable()
	h.SetLine(line19200)
	mentions(t, h.Event(Failed), "cannot run at 19200", "stays at 9600")
	testkit.Eventually(t, "the port is reopened", func() bool { return a.Cable() != first })
	testkit.Write(t, a.Cable(), "back")
	h.Expect("back")
	h.None(Failed)

	slow := Line{Baud: 4800, DataBits: 8, Parity: 'N'}
	h.SetLine(slow)
	h.Event(Recovered)
	testkit.Equal(t, "whether it runs at 4800 baud", a.Is(slow, true, true), true)
}

func TestSerialSyncWaitsForBytesOnTheirWay(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		a := &fakeAdapter{}
		h := hosted(t)(openSerialHost("COM9", line9600, a.Open))
		trickle := func(bytes int) {
			const byteAt300Baud = 34 * time.Millisecond
			for range bytes {
				time.Sleep(byteAt300Baud)
				if _, err := a.Cable().Write([]byte("x")); err != nil {
					return
				}
			}
		}
		go trickle(10)
		h.Synced(strings.Repeat("x", 10))

		go trickle(1000)
		start := time.Now()
		h.Sync()
		h.Drain(nil)
		if took := time.Since(start); took > time.Second {
			t.Errorf("a host that never rests held Sync up for %v", took)
		}
		testkit.Must(t, h.Close())
		time.Sleep(time.Second) // of virtual time, for trickle to end
	})
}

func TestSerialOpenErrors(t *testing.T) {
	missing := filepath.Join(t.TempDir(), "ttyUSB9")
	_, err := OpenSerial(missing, line9600)
	refused(t, err, missing, "plugged in", "serial ports")
	_, err = OpenPrinter("serial:"+missing, line9600)
	refused(t, err, missing, "plugged in")
}
