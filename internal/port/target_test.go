package port

import (
	"path/filepath"
	"strings"
	"testing"
)

func TestParseTarget(t *testing.T) {
	for _, c := range []struct {
		spelling string
		kind     Kind
		place    string
	}{
		{"receipt.bin", KindPath, "receipt.bin"},
		{"./9100", KindPath, "./9100"},
		{"20250131", KindPath, "20250131"},
		{"sale-12:30.bin", KindPath, "sale-12:30.bin"},
		{"sale:12:30:45", KindPath, "sale:12:30:45"},
		{"out/host:9100", KindPath, "out/host:9100"},
		{"/dev/serial/by-path/pci-0:1.0-usb-0:2", KindPath, "/dev/serial/by-path/pci-0:1.0-usb-0:2"},
		{`C:\till\receipt.bin`, KindPath, `C:\till\receipt.bin`},
		{"COM3:", KindPath, "COM3:"},
		{"tcp", KindPath, "tcp"},
		{"serial:COM3", KindSerial, "COM3"},
		{"Serial:/dev/ttyS0", KindSerial, "/dev/ttyS0"},
		{"PTY:9100", KindPTY, "9100"},
		{"9100", KindTCP, "127.0.0.1:9100"},
		{":9100", KindTCP, "127.0.0.1:9100"},
		{"127.0.0.1:9100", KindTCP, "127.0.0.1:9100"},
		{"Printer.local:9100", KindTCP, "Printer.local:9100"},
		{"[::1]:9100", KindTCP, "[::1]:9100"},
		{"TCP:localhost:9100", KindTCP, "localhost:9100"},
		{"tcp://localhost:9100", KindTCP, "localhost:9100"},
		{"tcp:9100", KindTCP, "127.0.0.1:9100"},
		{"rfc2217:2217", KindRFC2217, "127.0.0.1:2217"},
		{"RFC2217://localhost:2217", KindRFC2217, "localhost:2217"},
	} {
		want := Target{Kind: c.kind, Place: c.place}
		if got, err := ParseTarget(c.spelling); err != nil || got != want {
			t.Errorf("%q is read as %#v, %v", c.spelling, got, err)
		}
		if got, err := ParseTarget(want.String()); err != nil || got != want {
			t.Errorf("%q, written as %q, is read as %#v, %v", c.spelling, want, got, err)
		}
	}
}

func TestParseTargetRefuses(t *testing.T) {
	for spelling, want := range map[string]string{
		"":                      "no port was named",
		"serial:":               "serial:/dev/ttyUSB0",
		"tcp:":                  "tcp:127.0.0.1:9100",
		"tcp:printer":           "is not an address",
		"localhost:91000":       "up to 65535",
		"91000":                 "up to 65535",
		"192.0.2.7":             "192.0.2.7:9100",
		"192.0.2.7:":            "192.0.2.7:9100",
		"socket://printer:9100": "socket:, which is no kind of port",
		"tpc:127.0.0.1:9100":    "tpc:, which is no kind of port",
	} {
		if got, err := ParseTarget(spelling); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q is read as %#v, %v; want an error with %q", spelling, got, err, want)
		}
	}
}

func TestAPathThatLooksLikeAPortStaysAPath(t *testing.T) {
	for _, name := range []string{"9100", "tcp:9100", "192.0.2.7"} {
		got, err := ParseTarget(Target{Kind: KindPath, Place: name}.String())
		if err != nil || got.Kind != KindPath || filepath.Base(got.Place) != name {
			t.Errorf("the file %q is read as %#v, %v", name, got, err)
		}
	}
}

func TestParseTargetOf(t *testing.T) {
	for _, spelling := range []string{"9100", "pty:9100"} {
		if got, err := ParseTargetOf(KindPTY, spelling); err != nil || got.Place != "9100" {
			t.Errorf("the link %q is read as %#v, %v", spelling, got, err)
		}
	}
	if got, err := ParseTargetOf(KindRFC2217, "0"); err != nil || got.String() != "rfc2217://127.0.0.1:0" {
		t.Errorf("the address 0 is read as %#v, %v", got, err)
	}
	if got, err := ParseTargetOf(KindSerial, "tcp:9100"); err == nil {
		t.Errorf("an address is read as the serial port %#v", got)
	}
}
