package port

import (
	"bytes"
	"io"
	"net"
	"testing"
	"time"

	"github.com/vfdemu/vfdemu/internal/dev/testkit"
)

// These servers speak RFC 2217 by bytes written out here, and not by our own codec.
const (
	doComPort = "\xff\xfd\x2c"
	suspend   = "\xff\xfa\x2c\x6c\xff\xf0"
	resume    = "\xff\xfa\x2c\x6d\xff\xf0"
)

// readThrough reads until the bytes so far end in want.
func readThrough(t *testing.T, conn net.Conn, want string) {
	t.Helper()
	var got []byte
	for !bytes.HasSuffix(got, []byte(want)) {
		var next [1]byte
		_, err := conn.Read(next[:])
		testkit.Must(t, err)
		got = append(got, next[0])
	}
}

func TestAServerThatTakesAnotherSettingIsReported(t *testing.T) {
	const at9600, at19200 = "\x65\x00\x00\x25\x80", "\x65\x00\x00\x4b\x00"
	for answers, complaint := range map[string]string{
		sub(at19200) + sub("\x66\x08") + sub("\x67\x01"): "",
		sub(at9600) + sub("\x66\x08") + sub("\x67\x01"):  "asked for 19200 baud, and answered 9600 baud",
		sub(at19200) + sub("\x66\x07") + sub("\x67\x01"): "answered 7 data bits",
		sub(at19200) + sub("\x66\x08") + sub("\x67\x03"): "answered parity E",
	} {
		l := testListen(t, "0")
		sent := make(chan error, 1)
		go func() { sent <- Send("rfc2217://"+l.Addr().String(), line19200, []byte("Tea")) }()
		server := testAccept(t, l)
		testkit.Write(t, server, doComPort)
		readThrough(t, server, sub("\x03\x01"))
		testkit.Write(t, server, answers)
		data, _ := io.ReadAll(server)
		testkit.Must(t, server.Close())
		if complaint == "" {
			testkit.Must(t, <-sent)
			testkit.Equal(t, "the data", string(data), "Tea")
		} else {
			refused(t, <-sent, complaint)
			testkit.Equal(t, "the data", string(data), "")
		}
	}
}

func TestASuspendIsObeyed(t *testing.T) {
	t.Parallel()
	open := func(patience time.Duration) (*Conn, net.Conn) {
		l := testListen(t, "0")
		accepted := make(chan net.Conn, 1)
		go func() {
			server, _ := l.Accept()
			_, _ = io.WriteString(server, doComPort+suspend)
			accepted <- server
		}()
		c, err := connectWithin(t.Context(), "rfc2217://"+l.Addr().String(), Line{}, patience)
		testkit.Must(t, err)
		server := <-accepted
		closeLater(t, server)
		return c, server
	}

	c, server := open(time.Second)
	_, _ = c.Write([]byte("Tea"))
	refused(t, c.Close(), "stopped taking bytes")
	if wire, _ := io.ReadAll(server); bytes.Contains(wire, []byte("Tea")) {
		t.Errorf("a server that had suspended us got %q", wire)
	}

	c, server = open(testPatience)
	go func() { _, _ = io.WriteString(server, resume) }()
	testkit.Write(t, c, "Tea")
	readThrough(t, server, "Tea")
	testkit.Must(t, server.Close())
	testkit.Must(t, c.Close())
}
