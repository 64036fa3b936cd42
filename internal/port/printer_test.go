package port

import (
	"bytes"
	"errors"
	"io"
	"math/rand/v2"
	"net"
	"os"
	"path/filepath"
	"sync/atomic"
	"testing"
	"time"

	"github.com/vfdemu/vfdemu/internal/dev/testkit"
)

// printer is a Printer under test.
type printer struct {
	Printer
	*testLoop
}

func printing(t testing.TB) func(Printer, error) printer {
	return func(p Printer, err error) printer {
		t.Helper()
		testkit.Must(t, err)
		t.Cleanup(func() { _, _ = p.Close(0) })
		return printer{p, newTestLoop(t, p)}
	}
}

// print offers data as the display does, a buffer's worth at a time.
func (p printer) print(data []byte) {
	p.T.Helper()
	p.Until("the printer to take everything", func() bool {
		for len(data) > 0 && p.Ready() {
			data = data[p.Accept(data[:min(len(data), 200)]):]
		}
		return len(data) == 0
	})
}

func (p printer) finish(unsent int) {
	p.T.Helper()
	if got, err := p.Close(testPatience); got != unsent || err != nil {
		p.T.Errorf("Close left %d bytes unsent, want %d; %v", got, unsent, err)
	}
}

// stalling is a printer that stops now and then.
type stalling struct{ io.Reader }

func (s stalling) Read(p []byte) (int, error) {
	if rand.N(200) == 0 {
		time.Sleep(rand.N(4 * roomTime))
	}
	return s.Reader.Read(p[:1+rand.N(min(len(p), 8192))])
}

// printThroughStalls sends 10 MB to p, which r is the far end of.
func printThroughStalls(t *testing.T, p printer, r io.Reader) {
	want := noise(10 << 20)
	got := make([]byte, len(want))
	done := make(chan error, 1)
	go func() { _, err := io.ReadFull(stalling{r}, got); done <- err }()
	p.print(want)
	p.finish(0)
	testkit.Must(t, <-done)
	if !bytes.Equal(got, want) {
		t.Error("the printer got other bytes than were sent")
	}
}

func TestFilePrinter(t *testing.T) {
	name := filepath.Join(t.TempDir(), "paper")
	testkit.Must(t, os.WriteFile(name, noise(1000), 0o600))
	p := printing(t)(OpenPrinter(name, line9600))
	p.print([]byte(everyByte()))
	if got, _ := os.ReadFile(name); string(got) != everyByte() {
		t.Errorf("the file holds %q", got)
	}
	p.finish(0)
}

func TestBadPrinterTargets(t *testing.T) {
	dir := t.TempDir()
	for _, target := range []string{"", "tcp:", "pty:", "serial:", "tcp:nowhere", dir, filepath.Join(dir, "no", "paper")} {
		_, err := OpenPrinter(target, line9600)
		refused(t, err, "Give")
	}
}

type smallDisk struct {
	paper bytes.Buffer
	size  atomic.Int64
}

func (d *smallDisk) Write(p []byte) (int, error) {
	n, _ := d.paper.Write(p[:min(len(p), int(d.size.Load())-d.paper.Len())])
	if n < len(p) {
		return n, errors.New("no space left on device")
	}
	return n, nil
}

func (*smallDisk) Close() error { return nil }

func TestFilePrinterOnFullDisk(t *testing.T) {
	t.Parallel()
	disk := &smallDisk{}
	disk.size.Store(3)
	p := printing(t)(newFilePrinter("paper", disk), nil)
	p.print([]byte("receipt"))
	mentions(t, p.Event(Failed), "paper", "no space")
	if p.Ready() || p.Accept([]byte("x")) != 0 {
		t.Error("a full disk takes bytes")
	}
	disk.size.Store(9)
	p.Event(Recovered)
	p.print([]byte(" two"))
	if unsent, _ := p.Close(0); unsent != 2 || disk.paper.String() != "receipt t" {
		t.Errorf("%d bytes unsent, and the file holds %q", unsent, &disk.paper)
	}
}

func TestTCPPrinterThatStalls(t *testing.T) {
	t.Parallel()
	l := testListen(t, "0")
	p := printing(t)(OpenPrinter("tcp:"+l.Addr().String(), line9600))
	conn := testAccept(t, l)
	testkit.Write(t, conn, "\x12")
	p.Expect("\x12")
	printThroughStalls(t, p, conn)
	p.None(Failed)
}

func TestTCPPrinterThatComesLate(t *testing.T) {
	t.Parallel()
	l := testListen(t, "0")
	addr := l.Addr().String()
	testkit.Must(t, l.Close())
	p := printing(t)(OpenPrinter("tcp:"+addr, line9600))
	mentions(t, p.Event(Failed), addr, "retried")
	if p.Ready() {
		t.Error("an absent printer is ready")
	}
	l = testListen(t, addr)
	for range 3 {
		conn := testAccept(t, l).(*net.TCPConn)
		testkit.Must(t, errors.Join(conn.SetLinger(0), conn.Close()))
	}
	conn := testAccept(t, l)
	p.Event(Recovered)
	p.None(Failed)
	p.print([]byte("receipt"))
	testkit.Reads(t, conn, "receipt")
}

func TestSerialPrinterHeedsItsLines(t *testing.T) {
	t.Parallel()
	a := &fakeAdapter{}
	p := printing(t)(openSerialPrinter("COM9", line9600, a.Open))
	if p.Ready() {
		t.Error("ready with both lines off")
	}
	for _, s := range []struct{ dsr, cts, ready bool }{
		{true, false, true}, // CTS may not be wired
		{false, false, false},
		{true, true, true},
		{true, false, false}, // now it is known to be
		{true, true, true},
	} {
		a.SetLines(s.dsr, s.cts)
		p.Until("Ready to follow the lines", func() bool { return p.Ready() == s.ready })
	}
	p.print([]byte(everyByte()))
	testkit.Reads(t, a.Cable(), everyByte())
	testkit.Write(t, a.Cable(), "\x12")
	p.Expect("\x12")
	p.finish(0)
}
