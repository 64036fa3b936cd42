//go:build unix

package e2e

import (
	"bytes"
	"io"
	"math/rand/v2"
	"net"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/vfdemu/vfdemu/internal/dev/testkit"
)

// job is printer data of every byte value, between its two selectors.
func job(size int) string {
	data := make([]byte, size)
	_, _ = rand.NewChaCha8([32]byte{}).Read(data) // it never fails
	return toPrinter + string(bytes.ReplaceAll(data, []byte("\x1b="), []byte("\x1b!"))) + "." + toDisplay
}

// withTCPPrinter starts a display, and returns the printer's end.
func withTCPPrinter(t *testing.T, args ...string) (display, net.Conn) {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	testkit.Must(t, err)
	defer func() { _ = listener.Close() }()
	d := startDisplay(t, append(args, "--printer", "tcp:"+listener.Addr().String())...)
	printer, err := listener.Accept()
	testkit.Must(t, err)
	t.Cleanup(func() { _ = printer.Close() })
	testkit.Must(t, printer.SetDeadline(time.Now().Add(2*patience)))
	return d, printer
}

func TestPrinterFile(t *testing.T) {
	t.Parallel()
	file, receipt := temp(t, "receipt"), job(50_000)
	d := startDisplay(t, "--printer", file, "--printer-baud", "300")
	d.send(receipt + "Done")
	d.stop().prints("Done")
	testkit.Equal(t, "the receipt is whole", textOf(file) == receipt, true)
}

func TestStatusBytesTravelBack(t *testing.T) {
	t.Parallel()
	talk := func(d display, printer io.ReadWriter) {
		host, receipt := connect(t, d.port), job(2000)
		testkit.Write(t, host, receipt)
		testkit.Reads(t, printer, receipt)
		testkit.Write(t, printer, "\x12\x00\xff\n\r")
		testkit.Reads(t, host, "\x12\x00\xff\n\r")
		testkit.Equal(t, "lines on standard error", strings.Count(d.stop().stderr.String(), "\n"), 1)
	}
	talk(withTCPPrinter(t))
	talk(withTCPPrinter(t, "--listen", "0"))
	link := temp(t, "printer")
	talk(startDisplay(t, "--printer", "pty:"+link), connect(t, link))
}

// stalling is a printer that stops now and then.
type stalling struct {
	io.Reader
	random *rand.Rand
}

func (s stalling) Read(p []byte) (int, error) {
	if s.random.IntN(100) == 0 {
		time.Sleep(time.Duration(s.random.IntN(60)) * time.Millisecond)
	}
	return s.Reader.Read(p[:min(len(p), 1+s.random.IntN(8<<10))])
}

func TestTenMegabytesThroughAPrinterThatStalls(t *testing.T) {
	t.Parallel()
	d, printer := withTCPPrinter(t)
	host, receipt := connect(t, d.port), job(10<<20)
	sent := make(chan error, 1)
	go func() {
		_, err := io.WriteString(host, receipt+"Done")
		sent <- err
	}()
	testkit.Reads(t, stalling{printer, rand.New(rand.NewPCG(1, 2))}, receipt)
	testkit.Must(t, <-sent)
	d.prints("Done").stop()
	extra, err := io.ReadAll(printer)
	testkit.Must(t, err)
	testkit.Equal(t, "what came after the receipt", string(extra), "")
}

func TestDropAndTheLossAtExit(t *testing.T) {
	t.Parallel()
	d := startDisplay(t, "--printer-busy", "--flow", "drop", "--http", "0")
	d.send(toPrinter + strings.Repeat("x", 494) + toDisplay + "Done")
	printer := d.call("GET", "/screen").Printer
	testkit.Equal(t, "buffered and lost", [2]int64{int64(printer.Buffered), printer.Lost}, [2]int64{200, 300})
	d.stop().prints("Done").says("warning overrun").says("lost 200 bytes")
}

func TestHoldUntilThePrinterIsReady(t *testing.T) {
	t.Parallel()
	file, receipt := temp(t, "receipt"), job(5000)
	d := startDisplay(t, "--printer", file, "--printer-busy", "--http", "0")
	d.send(receipt + "Done")
	testkit.Equal(t, "the bytes taken while busy", d.call("GET", "/screen").Bytes, 200)
	contains(t, d.call("POST", "/printer/ready").Lines[0], "Done")
	testkit.Equal(t, "the receipt is whole", textOf(file) == receipt, true)
}

func TestAPrinterThatNeverReadsIsReported(t *testing.T) {
	t.Parallel()
	d := startDisplay(t, "--printer", "pty:"+temp(t, "printer"))
	d.send(toPrinter + "12345")
	d.signal(syscall.SIGTERM).exits(2).says("8 bytes never reached printer")
}
