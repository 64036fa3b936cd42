//go:build unix

package e2e

import (
	"io"
	"net"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/vfdemu/vfdemu/internal/dev/testkit"
)

func TestSendFile(t *testing.T) {
	t.Parallel()
	d := startDisplay(t)
	vfdemu(t, "send", "--port", d.port, "--file", fileWith(t, "bad.vfd", "send \"Half\"\nsend \"语\"\n")).run(2).says("bad.vfd:2")
	vfdemu(t, "send", "--port", d.port, "--file", fileWith(t, "dump", "54 65 61"), "--input", "hex").run(0)
	vfdemu(t, "send", "--port", d.port, "--file", fileWith(t, "sale.vfd", "send \" 2\"\nwait 10ms\nprinter busy\nsend \".20\"\n")).run(0).says("sale.vfd:3")
	program(t, "sh", "-c", `printf '!' | "$0" send --port "$1" --file -`, binary(t), d.port).run(0)
	vfdemu(t, "send", "--port", d.port, "--file", "-", "CLR").run(2).says("not both")
	d.stop().prints(rows("Tea 2.20!", ""))
}

func TestSendTakesOurAdvice(t *testing.T) {
	t.Parallel()
	for line, row := range map[string]string{`ESC t 13 "€"`: "€", `ESC t 10 "é"`: "é", `US $ 02 01 "é"`: " é"} {
		vfdemu(t, "exec", "--emulation", "epson", "--strict", "--", "vfdemu", "send", line).run(0).prints(rows(row, ""))
	}
	vfdemu(t, "send", "--port", "unused", "--emulation", "cd5220", `ESC t 13 "€"`).run(2).says("--emulation epson")
	vfdemu(t, "send", "--port", "unused", `"€"`).run(2).says("not in code page")
}

func TestSendFollowsAChangeOfRate(t *testing.T) {
	t.Parallel()
	vfdemu(t, "exec", "--rfc2217", "0", "--strict", "--",
		"vfdemu", "send", "--baud", "9600", `STX 05 B "1" ETX "Tea"`).run(0).prints("Tea")
}

func TestMirror(t *testing.T) {
	t.Parallel()
	unit := startDisplay(t)
	d := startDisplay(t, "--mirror", unit.port)
	d.send("Tea")
	unit.prints("Tea")
	unit.stop()
	d.send(" 2.20")
	d.prints("Tea 2.20").says("The mirror is not available")
	d.signal(syscall.SIGTERM).exits(2).says("5 bytes never reached the mirror")
}

func TestExecFailsIfItsMirrorMissedBytes(t *testing.T) {
	t.Parallel()
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	testkit.Must(t, err)
	defer func() { _ = listener.Close() }()
	p := vfdemu(t, "exec", "--mirror", listener.Addr().String(), "--", "sh", "-c", "printf Tea > {port}; cat")
	till, err := p.StdinPipe()
	testkit.Must(t, err)
	p.start()
	unit, err := listener.Accept()
	testkit.Must(t, err)
	testkit.Reads(t, unit, "T")
	testkit.Must(t, unit.Close())
	testkit.Must(t, till.Close())
	p.exits(2).says("may have been lost")
}

func TestThePrinterIsNotTheDisplaysOwnPort(t *testing.T) {
	t.Parallel()
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	testkit.Must(t, err)
	address := listener.Addr().String()
	testkit.Must(t, listener.Close())
	vfdemu(t, "exec", "--listen", address, "--printer", address, "--", "true").run(2).says("own port")
}

func TestThePortOfExecGoesWithItsDisplay(t *testing.T) {
	t.Parallel()
	file := temp(t, "name")
	vfdemu(t, "exec", "--", "sh", "-c", `test -c {port} && printf %s {port} > "$0"`, file).run(0)
	port := textOf(file)
	if strings.HasPrefix(port, "/dev/pts/") || strings.HasPrefix(port, "/dev/ttys") {
		t.Fatalf("the port is %s, which the next display will have", port)
	}
	testkit.Equal(t, "whether its folder is left", exists(filepath.Dir(port)), false)
}

func TestMirrorChangesItsRateBetweenTwoBytesOfOneWrite(t *testing.T) {
	t.Parallel()
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	testkit.Must(t, err)
	defer func() { _ = listener.Close() }()
	const till = `printf 'a\002\005B1\003b' > {port}`
	p := vfdemu(t, "exec", "--mirror", "rfc2217://"+listener.Addr().String(), "--", "sh", "-c", till).start()
	unit, err := listener.Accept()
	testkit.Must(t, err)
	defer func() { _ = unit.Close() }()
	const doComPort = "\xff\xfd\x2c"
	testkit.Write(t, unit, doComPort)
	wire, err := io.ReadAll(unit)
	testkit.Must(t, err)
	p.exits(0)

	const set4800 = "\xff\xfa\x2c\x01\x00\x00\x12\xc0\xff\xf0"
	before, after, _ := strings.Cut(string(wire), set4800)
	testkit.Equal(t, "the command left at the old rate", strings.HasSuffix(before, "a\x02\x05B1\x03"), true)
	testkit.Equal(t, "the next byte left at the new one", strings.HasSuffix(after, "b"), true)
}

func TestHalfClosedHostGetsALateAnswer(t *testing.T) {
	t.Parallel()
	d, printer := withTCPPrinter(t, "--listen", "0", "--pace")
	host, query := connect(t, d.port).(*net.TCPConn), job(100)
	testkit.Write(t, host, query)
	testkit.Must(t, host.CloseWrite())
	testkit.Reads(t, printer, query)
	testkit.Write(t, printer, "\x12")
	testkit.Reads(t, host, "\x12")
}

func TestFlowControlIsObeyedThoughTheDisplayDrops(t *testing.T) {
	t.Parallel()
	needPyserial(t)
	const till = `
import serial, sys
p = serial.serial_for_url(sys.argv[1], 9600, rtscts=True)
p.write(open(sys.argv[2], "rb").read())
p.close()`
	receipt := toPrinter + strings.Repeat("\x1b!x", 200) + toDisplay
	for _, port := range [][]string{{"--rfc2217", "0"}, {}} {
		file := temp(t, "paper")
		d := startDisplay(t, append(port, "--flow", "drop", "--printer", file, "--printer-busy", "--printer-baud", "115200", "--http", "0")...)
		program(t, python, "-c", till, d.port, fileWith(t, "receipt", receipt+"Done")).run(0)
		d.call("GET", "/screen")
		d.call("POST", "/printer/ready")
		d.prints("Done").stop()
		testkit.Equal(t, "the paper", textOf(file), receipt)
	}
}

func TestBaudChangeIsJudgedAtItsPlace(t *testing.T) {
	t.Parallel()
	needPyserial(t)
	p := vfdemu(t, "exec", "--pace", "--", python, "-c", `
import serial, sys
p = serial.Serial(sys.argv[1], 9600)
p.write(b"\x0c" * 300 + b"\x02\x05B1\x03")
p.flush()
p.baudrate = 4800
p.write(b"Tea")`, "{port}").run(0).prints("Tea")
	testkit.Equal(t, "standard error", p.stderr.String(), "")
}

func TestFlushIsHinted(t *testing.T) {
	t.Parallel()
	needPyserial(t)
	vfdemu(t, "exec", "--", python, "-c", `
import serial, sys
p = serial.Serial(sys.argv[1])
p.write(b"Tea")
p.flush()
p.reset_output_buffer()`, "{port}").run(0).says("hint discarded")
}
