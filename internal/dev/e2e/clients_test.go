//go:build unix

package e2e

import (
	"fmt"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/vfdemu/vfdemu/internal/dev/testkit"
)

const python = "/usr/bin/python3"

func need(t *testing.T, client, name string, args ...string) {
	if exec.Command(name, args...).Run() != nil {
		absent(t, client+" is not installed")
	}
}

// absent skips a test, except under .ci/run, where every one must run.
func absent(t testing.TB, why string) {
	t.Helper()
	if os.Getenv("VFDEMU_TEST_EVERY_CLIENT") != "" {
		t.Fatal(why)
	}
	t.Skip(why)
}

func needPyserial(t *testing.T) { need(t, "pyserial", python, "-c", "import serial") }

func TestPyserialSeesTheHandshakeOverRFC2217(t *testing.T) {
	t.Parallel()
	needPyserial(t)
	p := vfdemu(t, "exec", "--strict", "--emulation", "epson", "--rfc2217", "0", "--http", "0", "--", python, "testdata/till.py")
	p.run(0).prints(rows("Tea             2.20", "Total           2.20"))
}

func TestPyserialAtTheWrongSettings(t *testing.T) {
	t.Parallel()
	needPyserial(t)
	const till = `import serial, sys; port = serial.serial_for_url(sys.argv[1], 19200, parity="E"); port.write(b"Tea"); port.close()`
	vfdemu(t, "exec", "--strict", "--", python, "-c", till, "{port}").run(1).says("to 19200 baud").prints("Tea")
	vfdemu(t, "exec", "--strict", "--rfc2217", "0", "--", python, "-c", till, "{port}").run(1).says("19200 baud 8E1").prints("Tea")
}

func TestEscposScreen(t *testing.T) {
	t.Parallel()
	need(t, "escpos-screen", "node", "-e", `require("escpos-screen")`)
	p := vfdemu(t, "exec", "--emulation", "epson", "--", "node", "testdata/escpos.js").run(0)
	testkit.Equal(t, "the screen", p.stdout.String(), rows("Café            2.20", "         Total  2.20"))
	testkit.Equal(t, "standard error", p.stderr.String(), "")
}

// lcddCommand returns the command line of lcdproc's server, for a display on port, and
// the address at which it takes clients. settings are lines of its [server] section.
func lcddCommand(t *testing.T, port, dialect, settings string) (command []string, address string) {
	path, err := exec.LookPath("LCDd")
	if err != nil {
		path = "/usr/sbin/LCDd"
	}
	var drivers []string
	for _, pattern := range []string{"/usr/lib/*/lcdproc", "/usr/lib*/lcdproc", "/usr/local/lib/lcdproc"} {
		found, _ := filepath.Glob(pattern + "/serialPOS.so")
		drivers = append(drivers, found...)
	}
	if !exists(path) || drivers == nil {
		absent(t, "LCDd is not installed")
	}
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	testkit.Must(t, err)
	testkit.Must(t, listener.Close())
	config := fileWith(t, "LCDd.conf", fmt.Sprintf(`[server]
Driver=serialPOS
DriverPath=%s/
Bind=127.0.0.1
Port=%d
%s
[serialPOS]
Device=%s
Type=%s
Size=20x2
Speed=9600
`, filepath.Dir(drivers[0]), listener.Addr().(*net.TCPAddr).Port, settings, port, dialect))
	return []string{path, "-f", "-c", config}, listener.Addr().String()
}

// startLCDd has lcdproc's server greet d in one of its dialects.
func startLCDd(t *testing.T, d display, dialect string) *process {
	const greeting = "ServerScreen=no\nHello=\"Welcome to\"\nHello=\"the corner shop\""
	command, _ := lcddCommand(t, d.port, dialect, greeting)
	return program(t, command[0], command[1:]...).start()
}

func TestLCDdAsAEDEX(t *testing.T) {
	t.Parallel()
	d := startDisplay(t, "--emulation", "aedex")
	lcdd := startLCDd(t, d, "AEDEX")
	d.prints(rows("Welcome to", "the corner shop"))
	lcdd.stop()
	testkit.Equal(t, "lines on standard error", strings.Count(d.stop().stderr.String(), "\n"), 1)
}

func TestLCDdAsEpsonIsToldOfItsDigits(t *testing.T) {
	t.Parallel()
	d := startDisplay(t, "--emulation", "epson")
	startLCDd(t, d, "Epson")
	first := d.await(&d.stderr, `\n(.*)\n`)
	contains(t, first, "warning out-of-range")
	contains(t, first, "ASCII digits")
}
