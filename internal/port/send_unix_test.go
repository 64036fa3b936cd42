//go:build unix

package port

import (
	"net"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/vfdemu/vfdemu/internal/dev/testkit"
)

func TestSend(t *testing.T) {
	t.Parallel()
	pty := hosted(t)(OpenPTY(filepath.Join(t.TempDir(), "vfd"), line19200))
	tcp := hosted(t)(ListenTCP("0"))
	telnet := hosted(t)(ListenRFC2217("0", line19200))
	number := strings.TrimPrefix(addressOf(tcp), "127.0.0.1:")
	data := noise(300 << 10)
	for target, h := range map[string]testHost{
		pty.Name(): pty, "serial:" + pty.Name(): pty, telnet.Name(): telnet,
		tcp.Name(): tcp, addressOf(tcp): tcp, number: tcp, ":" + number: tcp,
	} {
		sent := make(chan error, 1)
		go func() { sent <- Send(target, Line{}, data) }()
		h.Expect(string(data))
		testkit.Must(t, <-sent)
		h.Synced("")
		h.None(Mismatch)
	}
	testkit.Must(t, Send(pty.Name(), line9600, []byte("x")))
	pty.Synced("x")
	mentions(t, pty.Event(Mismatch), "9600")
}

func TestSendRefusals(t *testing.T) {
	dir := t.TempDir()
	name := filepath.Join(dir, "vfd")
	refused(t, Send(name, Line{}, []byte("x")), name, "no such file")
	expectEntries(t, dir, 0)
	testkit.Must(t, os.WriteFile(name, nil, 0o600))
	refused(t, Send(name, Line{}, []byte("x")), "is a file")
	refused(t, Send("", Line{}, nil), "no port")

	l := testListen(t, "0")
	testkit.Must(t, l.Close())
	refused(t, Send(l.Addr().String(), Line{}, nil), "refused", "listening")
}

func TestSendGivesUp(t *testing.T) {
	t.Parallel()
	const brief = 100 * time.Millisecond
	pty, tcp := hosted(t)(OpenPrivatePTY(line9600)), hosted(t)(ListenTCP("0"))
	_, err := connectWithin(t.Context(), "rfc2217://"+addressOf(tcp), Line{}, brief)
	refused(t, err, "does not answer", tcp.Name())
	for _, h := range []testHost{pty, tcp} {
		c, err := connectWithin(t.Context(), h.Name(), Line{}, brief)
		testkit.Must(t, err)
		_, _ = c.Write(make([]byte, 32<<20))
		refused(t, c.Close(), "stopped taking bytes")
	}
}

func TestAPeerThatHasGoneIsToldFromOneThatOnlyListens(t *testing.T) {
	t.Parallel()
	for _, gone := range []bool{true, false} {
		l := testListen(t, "0")
		c, err := Connect(l.Addr().String(), Line{})
		testkit.Must(t, err)
		peer := testAccept(t, l)
		if testkit.Must(t, peer.(*net.TCPConn).CloseWrite()); gone {
			testkit.Must(t, peer.Close())
		}
		<-c.way.(*tcpTransport).hungUp
		n, _ := c.Write([]byte("Tea"))
		testkit.Equal(t, "whether nothing counts as written", n == 0, gone)
		testkit.Equal(t, "whether it failed", c.Close() != nil, gone)
	}
}

func TestConnChangesItsLine(t *testing.T) {
	t.Parallel()
	for _, h := range []testHost{
		hosted(t)(OpenPrivatePTY(line9600)),
		hosted(t)(ListenRFC2217("0", line9600)),
	} {
		c, err := Connect(h.Name(), line9600)
		testkit.Must(t, err)
		testkit.Write(t, c, "slow")
		h.Synced("slow")
		h.None(Mismatch)
		h.Reply([]byte("\xffack"))
		testkit.Equal(t, "the reply", string(c.Replies(4, testPatience)), "\xffack")
		testkit.Equal(t, "HasLine", c.HasLine(), true)
		testkit.Must(t, c.SetLine(line19200))
		testkit.Write(t, c, "fast")
		h.Synced("fast")
		mentions(t, h.Event(Mismatch), "19200")
		testkit.Must(t, c.Close())
	}
}
