//go:build unix

package send

import (
	"net"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"go.uber.org/goleak"

	"github.com/vfdemu/vfdemu/internal/dev/porttest"
	"github.com/vfdemu/vfdemu/internal/dev/testkit"
	"github.com/vfdemu/vfdemu/internal/port"
	"github.com/vfdemu/vfdemu/internal/port/host"
)

func TestSend(t *testing.T) {
	t.Parallel()
	pty := porttest.Hosted(t)(host.OpenPTY(filepath.Join(t.TempDir(), "vfd"), porttest.Line19200))
	tcp := porttest.Hosted(t)(host.ListenTCP("0"))
	telnet := porttest.Hosted(t)(host.ListenRFC2217("0", porttest.Line19200))
	number := strings.TrimPrefix(porttest.AddressOf(tcp), "127.0.0.1:")
	data := porttest.Noise(300 << 10)
	for target, h := range map[string]porttest.Host{
		pty.Name(): pty, "serial:" + pty.Name(): pty, telnet.Name(): telnet,
		tcp.Name(): tcp, porttest.AddressOf(tcp): tcp, number: tcp, ":" + number: tcp,
	} {
		sent := make(chan error, 1)
		go func() { sent <- To(target, port.Line{}, data) }()
		h.Expect(string(data))
		testkit.Must(t, <-sent)
		h.Synced("")
		h.None(port.Mismatch)
	}
	testkit.Must(t, To(pty.Name(), porttest.Line9600, []byte("x")))
	pty.Synced("x")
	porttest.Mentions(t, pty.Event(port.Mismatch), "9600")
}

func TestSendRefusals(t *testing.T) {
	dir := t.TempDir()
	name := filepath.Join(dir, "vfd")
	porttest.Refused(t, To(name, port.Line{}, []byte("x")), name, "no such file")
	porttest.ExpectEntries(t, dir, 0)
	testkit.Must(t, os.WriteFile(name, nil, 0o600))
	porttest.Refused(t, To(name, port.Line{}, []byte("x")), "is a file")
	porttest.Refused(t, To("", port.Line{}, nil), "no port")

	l := porttest.Listen(t, "0")
	testkit.Must(t, l.Close())
	porttest.Refused(t, To(l.Addr().String(), port.Line{}, nil), "refused", "listening")
}

func TestSendGivesUp(t *testing.T) {
	t.Parallel()
	const brief = 100 * time.Millisecond
	pty, tcp := porttest.Hosted(t)(host.OpenPrivatePTY(porttest.Line9600)), porttest.Hosted(t)(host.ListenTCP("0"))
	_, err := open("rfc2217://"+porttest.AddressOf(tcp), port.Line{}, brief)
	porttest.Refused(t, err, "does not answer", tcp.Name())
	for _, h := range []porttest.Host{pty, tcp} {
		c, err := open(h.Name(), port.Line{}, brief)
		testkit.Must(t, err)
		_, _ = c.Write(make([]byte, 32<<20))
		porttest.Refused(t, c.Close(), "stopped taking bytes")
	}
}

func TestAPeerThatHasGoneIsToldFromOneThatOnlyListens(t *testing.T) {
	t.Parallel()
	for _, gone := range []bool{true, false} {
		l := porttest.Listen(t, "0")
		c, err := Open(l.Addr().String(), port.Line{})
		testkit.Must(t, err)
		peer := porttest.Accept(t, l)
		if testkit.Must(t, peer.(*net.TCPConn).CloseWrite()); gone {
			testkit.Must(t, peer.Close())
		}
		<-c.way.(*network).hungUp
		n, _ := c.Write([]byte("Tea"))
		testkit.Equal(t, "whether nothing counts as written", n == 0, gone)
		testkit.Equal(t, "whether it failed", c.Close() != nil, gone)
	}
}

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

func TestConnChangesItsLine(t *testing.T) {
	t.Parallel()
	for _, h := range []porttest.Host{
		porttest.Hosted(t)(host.OpenPrivatePTY(porttest.Line9600)),
		porttest.Hosted(t)(host.ListenRFC2217("0", porttest.Line9600)),
	} {
		c, err := Open(h.Name(), porttest.Line9600)
		testkit.Must(t, err)
		testkit.Write(t, c, "slow")
		h.Synced("slow")
		h.None(port.Mismatch)
		h.Reply([]byte("\xffack"))
		testkit.Equal(t, "the reply", string(c.Replies(4, porttest.Patience)), "\xffack")
		testkit.Equal(t, "HasLine", c.HasLine(), true)
		testkit.Must(t, c.SetLine(porttest.Line19200))
		testkit.Write(t, c, "fast")
		h.Synced("fast")
		porttest.Mentions(t, h.Event(port.Mismatch), "19200")
		testkit.Must(t, c.Close())
	}
}
