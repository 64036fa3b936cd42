package port

import (
	"io"
	"net"
	"os"
	"path/filepath"
	"sync"
	"testing"
	"time"

	"golang.org/x/sys/unix"

	"github.com/vfdemu/vfdemu/internal/dev/testkit"
)

// readPart reads the start of a receipt once all of it has come, and hangs up.
// With bytes unread, that resets the connection.
func readPart(t *testing.T, conn net.Conn, receipt []byte, part int) {
	testkit.Eventually(t, "the receipt has come", func() bool {
		return queueLength(conn.(*net.TCPConn), inputLength) == len(receipt)
	})
	testkit.Reads(t, conn, string(receipt[:part]))
	testkit.Must(t, conn.Close())
}

func TestTCPPrinterThatHangsUp(t *testing.T) {
	t.Parallel()
	receipt := noise(2403)
	for name, read := range map[string]int{"with bytes unread": 723, "having read all": len(receipt)} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			l := testListen(t, "0")
			p := printing(t)(OpenPrinter(l.Addr().String(), line9600))
			p.print(receipt)
			first := p.Printer.(*spool).serving.sink.(*tcpSink)
			conn := testAccept(t, l)
			testkit.Eventually(t, "all is acknowledged", func() bool { return p.Printer.(*spool).undelivered() == 0 })
			readPart(t, conn, receipt, read)
			<-first.readEnded

			p.print([]byte("next"))
			testkit.Reads(t, testAccept(t, l), "next")
			_, err := p.Close(roomTime)
			if read == len(receipt) {
				testkit.Must(t, err)
			} else {
				refused(t, err, l.Addr().String(), "may have been lost")
			}
		})
	}
}

func TestTCPPrinterThatResetsAsWeLeave(t *testing.T) {
	t.Parallel()
	l := testListen(t, "0")
	p, receipt := printing(t)(OpenPrinter(l.Addr().String(), line9600)), noise(2403)
	conn := testAccept(t, l)
	p.print(receipt)
	var printer sync.WaitGroup
	defer printer.Wait()
	printer.Go(func() {
		<-p.Printer.(*spool).done
		_ = conn.Close()
	})
	_, err := p.Close(testPatience)
	refused(t, err, "may have been lost")
}

func TestSerialPrinterThatGoesWithBytesUnread(t *testing.T) {
	t.Parallel()
	for _, scheme := range []string{"serial:", ""} {
		far, tty := cookedTTY(t)
		p := printing(t)(OpenPrinter(scheme+tty.Name(), line9600))
		p.print([]byte("receipt"))
		testkit.Reads(t, far, "r")
		testkit.Must(t, far.Close())
		p.Event(Failed)
		_, err := p.Close(0)
		refused(t, err, "may have been lost")
	}
}

func TestAFIFOsReaderIsWaitedForAtExit(t *testing.T) {
	t.Parallel()
	name := filepath.Join(t.TempDir(), "fifo")
	testkit.Must(t, unix.Mkfifo(name, 0o600))
	reader, err := os.OpenFile(name, os.O_RDONLY|unix.O_NONBLOCK, 0)
	testkit.Must(t, err)
	p := printing(t)(OpenPrinter(name, line9600))
	p.print([]byte("receipt"))
	testkit.Reads(t, reader, "re")
	leaves := time.AfterFunc(roomTime, func() { _ = reader.Close() })
	defer leaves.Stop()
	unsent, _ := p.Close(time.Second)
	testkit.Equal(t, "bytes unsent", unsent, len("ceipt"))
}

func TestASlowPrinterIsWaitedForAtExit(t *testing.T) {
	t.Parallel()
	const patience, size = 500 * time.Millisecond, 30
	p := newPTYPrinter(t)
	emulator := openClient(t, p.Name())
	p.print(noise(size))
	var reader sync.WaitGroup
	defer reader.Wait()
	reader.Go(func() {
		for range size {
			time.Sleep(2 * patience / size)
			_, _ = io.ReadFull(emulator, make([]byte, 1))
		}
	})
	unsent, err := p.Close(patience)
	testkit.Must(t, err)
	testkit.Equal(t, "bytes unsent", unsent, 0)
}

func TestAnUnpluggedPrinterDoesNotBecomeAFile(t *testing.T) {
	name := "/dev/" + filepath.Base(filepath.Dir(t.TempDir()))
	t.Cleanup(func() { _ = os.Remove(name) })
	_, err := OpenPrinter(name, line9600)
	refused(t, err, name, "plugged in")
}

func TestMirrorThatHangsUp(t *testing.T) {
	t.Parallel()
	screen := []byte("Tea 2.20")
	for name, read := range map[string]int{"with bytes unread": 3, "having read all": len(screen)} {
		t.Run(name, func(t *testing.T) {
			l := testListen(t, "0")
			m, _ := mirrorTo(t, l.Addr().String())
			m.Send(screen)
			conn := testAccept(t, l)
			testkit.Eventually(t, "all is acknowledged", func() bool { return m.behind() == 0 })
			readPart(t, conn, screen, read)
			err := m.Close(testPatience)
			if read == len(screen) {
				testkit.Must(t, err)
			} else {
				refused(t, err, "mirror", "may have been lost")
			}
		})
	}
}
