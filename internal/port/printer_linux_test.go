package port

import (
	"errors"
	"io"
	"net"
	"os"
	"path/filepath"
	"testing"
	"time"

	"golang.org/x/sys/unix"

	"github.com/vfdemu/vfdemu/internal/dev/testkit"
)

func newPTYPrinter(t *testing.T) printer {
	return printing(t)(OpenPrinter("pty:"+filepath.Join(t.TempDir(), "printer"), line9600))
}

// stuff prints until the printer takes no more, and returns how much it took.
func (p printer) stuff(data []byte) (n int) {
	for p.Ready() && n < len(data) {
		n += p.Accept(data[n:])
	}
	return n
}

func TestPTYPrinterThatStalls(t *testing.T) {
	t.Parallel()
	p := newPTYPrinter(t)
	emulator := openClient(t, p.Name())
	testkit.Write(t, emulator, "\x12")
	p.Expect("\x12")
	printThroughStalls(t, p, emulator)
	expectEntries(t, filepath.Dir(p.Name()), 0)
}

func TestPTYPrinterKeepsBytesForPyserial(t *testing.T) {
	t.Parallel()
	p := newPTYPrinter(t)
	p.print([]byte(everyByte()))
	pyserial(t, `assert serial.Serial(sys.argv[1], timeout=20).read(256) == bytes(range(256))`, p.Name())()
	p.finish(0)
}

func TestPTYPrinterCountsWhatWasNeverRead(t *testing.T) {
	t.Parallel()
	for _, read := range []int{0, 100} {
		p, data := newPTYPrinter(t), noise(1<<20)
		n := p.stuff(data)
		if read > 0 {
			testkit.Reads(t, openClient(t, p.Name()), string(data[:read]))
			n += p.stuff(data[n:])
		}
		if unsent, err := p.Close(roomTime); unsent != n-read || err != nil {
			t.Errorf("%d bytes unsent, want %d; %v", unsent, n-read, err)
		}
	}
}

func TestStallIsReportedAndCostsOneWait(t *testing.T) {
	t.Parallel()
	p, data := newPTYPrinter(t), noise(1<<20)
	n := p.stuff(data)
	start := time.Now()
	for range 1000 {
		n += p.Accept(data[n:])
	}
	if took := time.Since(start); took > 200*roomTime || n != maxQueue {
		t.Errorf("took %d bytes, and %v to refuse more", n, took)
	}
	mentions(t, p.Event(Failed), p.Name(), "emulator")
	testkit.Reads(t, openClient(t, p.Name()), string(data[:n]))
	p.Event(Recovered)
	p.finish(0)
}

func TestTCPPrinterResumesWhereItBrokeOff(t *testing.T) {
	t.Parallel()
	l := testListen(t, "0")
	p, data := printing(t)(OpenPrinter("tcp:"+l.Addr().String(), line9600)), noise(8<<20)
	first := testAccept(t, l).(*net.TCPConn)
	n := 0
	p.Until("the printer to stall", func() bool { n += p.stuff(data[n:]); return p.Find(Failed) >= 0 })
	received := queueLength(first, inputLength)
	testkit.Must(t, first.Close())
	testkit.Reads(t, testAccept(t, l), string(data[received:n]))
	unsent, err := p.Close(testPatience)
	testkit.Equal(t, "bytes unsent", unsent, 0)
	refused(t, err, "may have been lost") // the first connection read none of what it received
}

func TestFIFOPrinter(t *testing.T) {
	t.Parallel()
	name := filepath.Join(t.TempDir(), "fifo")
	testkit.Must(t, unix.Mkfifo(name, 0o600))
	p := printing(t)(OpenPrinter(name, line9600))
	mentions(t, p.Event(Failed), "nothing is reading")
	open := func() *os.File {
		f, err := os.OpenFile(name, os.O_RDONLY|unix.O_NONBLOCK, 0)
		testkit.Must(t, err)
		closeLater(t, f)
		p.Event(Recovered)
		return f
	}
	reader := open()
	p.print([]byte("one two "))
	testkit.Reads(t, reader, "one ")
	testkit.Must(t, reader.Close())
	// A process that another test is starting may hold the reader for a moment.
	rest := "two "
	testkit.Eventually(t, "the FIFO breaks", func() bool {
		rest += "..."[:p.Accept([]byte("."))]
		return p.Find(Failed) >= 0
	})
	reader = open()
	testkit.Reads(t, reader, rest)
	p.finish(0)
	if more, err := io.ReadAll(reader); len(more) > 0 || err != nil {
		t.Errorf("the second reader got %q too; %v", more, err)
	}
}

func TestFullDevicePrinter(t *testing.T) {
	t.Parallel()
	p := printing(t)(OpenPrinter("/dev/full", line9600))
	p.print([]byte("receipt"))
	mentions(t, p.Event(Failed), "no space")
	if unsent, _ := p.Close(0); unsent != len("receipt") {
		t.Errorf("%d bytes unsent", unsent)
	}
}

func TestSerialPrinterOnPTY(t *testing.T) {
	t.Parallel()
	far := newPTY(t)
	p := printing(t)(OpenPrinter("serial:"+far.Name(), line9600))
	p.print([]byte(everyByte()))
	far.Expect(everyByte())
	far.Reply([]byte("\x12"))
	p.Expect("\x12")

	// Close must get out of a write that is blocked.
	data, n := noise(1<<20), 0
	p.Until("the printer to stall", func() bool { n += p.stuff(data[n:]); return p.Find(Failed) >= 0 })
	unsent, err := p.Close(0)
	testkit.Must(t, err)
	far.Synced(string(data[:n-unsent]))
}

func TestTCPPrinterThatClosesItsSendingSide(t *testing.T) {
	t.Parallel()
	l := testListen(t, "0")
	p := printing(t)(OpenPrinter("tcp:"+l.Addr().String(), line9600))
	conn := testAccept(t, l).(*net.TCPConn)
	testkit.Must(t, conn.CloseWrite())
	for range 100 {
		p.print([]byte("line"))
		testkit.Reads(t, conn, "line")
	}
	p.None(Failed)

	// Nothing tells that it has gone for good, until it refuses the next bytes.
	testkit.Must(t, conn.Close())
	p.print([]byte("receipt"))
	testkit.Reads(t, testAccept(t, l), "receipt")
	p.finish(0)
}

func TestPTYPrinterOutlastsEachEmulatorsFlush(t *testing.T) {
	t.Parallel()
	for name, watch := range map[string]func(*rawPTY){"opens are seen": (*rawPTY).watch, "they are not": func(*rawPTY) {}} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			p := printing(t)(openWatchedPTY(filepath.Join(t.TempDir(), "printer"), line9600, watch))
			spool := p.Printer.(*spool)
			sink := spool.sink.(*ptySink)
			for _, receipt := range []string{"first", "second"} {
				testkit.Eventually(t, "no emulator is there", func() bool { return spool.undelivered() == 0 && !sink.attended() })
				p.print([]byte(receipt))
				testkit.Eventually(t, "the pty holds something", func() bool { return sink.held() > 0 })
				emulator := openClient(t, p.Name())
				if receipt == "first" {
					time.Sleep(2 * stayTime) // it is slow to set the port up
				}
				testkit.Must(t, withDescriptor(emulator, func(fd int) error {
					return errors.Join(unix.IoctlSetInt(fd, unix.TCFLSH, unix.TCIOFLUSH), unix.IoctlSetInt(fd, unix.TIOCEXCL, 0))
				}))
				testkit.Reads(t, emulator, receipt)
				testkit.Must(t, emulator.Close())
				testkit.Eventually(t, "the lock is cleared", func() bool { return queueLength(sink.term.slave, unix.TIOCGEXCL) == 0 })
			}
			p.finish(0)
		})
	}
}
