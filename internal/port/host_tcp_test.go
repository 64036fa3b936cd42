package port

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"net"
	"os"
	"runtime"
	"strings"
	"sync"
	"testing"
	"time"

	"go.uber.org/goleak"

	"github.com/vfdemu/vfdemu/internal/dev/testkit"
)

func connect(t testing.TB, s Source) *net.TCPConn {
	t.Helper()
	conn, err := dial(t.Context(), addressOf(s))
	testkit.Must(t, err)
	testkit.Must(t, conn.SetDeadline(time.Now().Add(testPatience)))
	closeLater(t, conn)
	return conn
}

func TestListen(t *testing.T) {
	for _, addr := range []string{"0", ":0", "127.0.0.1:0"} {
		l, err := Listen(addr)
		testkit.Must(t, err)
		closeLater(t, l)
		mentions(t, l.Addr().String(), "127.0.0.1:")
		_, err = Listen(l.Addr().String())
		refused(t, err, l.Addr().String(), "choose another")
	}
	for _, addr := range []string{"", "localhost", "70000", ":-1", "a:b:c"} {
		_, err := Listen(addr)
		refused(t, err, "HOST:PORT")
	}
}

func TestTCPBothWays(t *testing.T) {
	h := hosted(t)(ListenTCP("0"))
	mentions(t, h.Name(), "tcp:127.0.0.1:")
	conn := connect(t, h)
	h.Event(Opened)
	testkit.Write(t, conn, "\xff\x00ask")
	h.Expect("\xff\x00ask")
	h.Reply([]byte("\xffanswer"))
	testkit.Reads(t, conn, "\xffanswer")
	testkit.Must(t, conn.Close())
	h.Event(Closed)
}

func TestTCPAnswersHalfClosedHost(t *testing.T) {
	h := hosted(t)(ListenTCP("0"))
	conn := connect(t, h)
	testkit.Write(t, conn, "ask")
	testkit.Must(t, conn.CloseWrite())
	h.Event(Closed)
	h.Reply([]byte("answer"))
	h.Expect("ask")
	if got, err := io.ReadAll(conn); string(got) != "answer" || err != nil {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestTCPTakeoverKeepsOrder(t *testing.T) {
	h := hosted(t)(ListenTCP("0"))
	idle := connect(t, h)
	want := strings.Repeat("old ", 25000)
	testkit.Write(t, idle, want)
	for i := range 100 {
		conn := connect(t, h)
		testkit.Write(t, conn, fmt.Sprint(i, ","))
		testkit.Must(t, conn.Close())
		want += fmt.Sprint(i, ",")
	}
	h.Synced(want)
	if _, err := idle.Read(make([]byte, 1)); err != io.EOF {
		t.Errorf("the replaced host read %v, want EOF", err)
	}
}

func TestTCPTellsOfAReplacedHostThatWritesAgain(t *testing.T) {
	h := hosted(t)(ListenTCP("0"))
	visit := func() *net.TCPConn {
		conn := connect(t, h)
		testkit.Write(t, conn, "x")
		h.Expect("x")
		return conn
	}
	visit() // a till that leaks its connections loses nothing
	replaced := visit()
	visit()
	h.None(Discarded)
	testkit.Write(t, replaced, "late")
	mentions(t, h.Event(Discarded), h.Name(), "taken the port over")
}

func TestTCPSyncIsExact(t *testing.T) {
	loadCPU(t)
	h := hosted(t)(ListenTCP("0"))
	conn := connect(t, h)
	rounds := 1000
	if !acknowledge(conn) {
		rounds = 20 // each may have to outwait a delayed ACK, though not the first 16
	}
	for i := range rounds {
		conn := connect(t, h)
		testkit.Write(t, conn, fmt.Sprint(i))
		testkit.Must(t, conn.Close())
		h.Synced(fmt.Sprint(i))
	}

	// Replies make the kernel delay its ACKs, and Nagle then holds the second write.
	conn = connect(t, h)
	testkit.Must(t, conn.SetNoDelay(false))
	for i := range rounds {
		testkit.Write(t, conn, "a")
		testkit.Write(t, conn, fmt.Sprint(i))
		h.Synced(fmt.Sprint("a", i))
		h.Reply([]byte("ok"))
		testkit.Reads(t, conn, "ok")
	}

	// Most of this is still in the sender's kernel when its write returns.
	big := string(noise(300 << 10))
	for range 10 {
		conn := connect(t, h)
		testkit.Must(t, conn.SetWriteBuffer(1<<20))
		testkit.Write(t, conn, big)
		testkit.Must(t, conn.Close())
		h.Synced(big)
	}
}

func TestTCPUnreadRepliesDoNotBlock(t *testing.T) {
	h := hosted(t)(ListenTCP("0"))
	conn := connect(t, h)
	h.Event(Opened)
	for reply := range 20000 {
		h.Reply(h.Buf[:1+reply%4096])
	}
	testkit.Write(t, conn, "still here")
	h.Synced("still here")
}

func TestRFC2217WithPyserial(t *testing.T) {
	t.Parallel()
	h := hosted(t)(ListenRFC2217("0", line9600))
	mentions(t, h.Name(), "rfc2217://127.0.0.1:")
	wait := pyserial(t, `
def lines(dsr, cts):
    while (p.dsr, p.cts) != (dsr, cts): time.sleep(0.005)
    p.write(b"seen")
p = serial.serial_for_url(sys.argv[1], 9600, timeout=20)
assert p.dsr and p.cts
p.write(bytes(range(256)))
assert p.read(3) == b"\xff\r\xff"
lines(False, False)
lines(True, False)
lines(True, True)
p.read(1)
p.parity = "E"
p.write(b"even")
p.read(1)
`, h.Name())
	h.Expect(everyByte())
	h.Reply([]byte("\xff\r\xff"))
	for _, s := range [][2]bool{{false, false}, {true, false}, {true, true}} {
		h.SetSignals(s[0], s[1])
		h.Expect("seen")
	}
	h.Synced("")
	h.None(Mismatch)
	h.Reply([]byte("."))
	h.Expect("even")
	mentions(t, h.Event(Mismatch), "9600 baud 8E1", "9600 baud 8N1")
	h.Reply([]byte("."))
	wait()
}

func TestRFC2217Mismatch(t *testing.T) {
	t.Parallel()
	h := hosted(t)(ListenRFC2217("0", line9600))
	transmit := func(line Line) {
		t.Helper()
		sent := make(chan error, 1)
		go func() { sent <- Send(h.Name(), line, []byte("\xffx")) }()
		h.Expect("\xffx")
		testkit.Must(t, <-sent)
		h.Synced("")
	}
	t.Cleanup(func() { h.None(Mismatch) })
	for _, line := range []Line{{Baud: 2400, DataBits: 8, Parity: 'N'}, {Baud: 9600, DataBits: 7, Parity: 'N'}, {Baud: 9600, DataBits: 8, Parity: 'O'}} {
		transmit(line)
		mentions(t, h.Event(Mismatch), line.Describe())
	}
	transmit(Line{Baud: 9600, DataBits: 8, Parity: 'O'})
	transmit(Line{Baud: 115200})
	if complaint := h.Event(Mismatch); strings.Contains(complaint, "change the display") {
		t.Errorf("a rate that no display has is advised: %s", complaint)
	}
	h.SetLine(line19200)
	transmit(Line{})
}

func BenchmarkTCP(b *testing.B) {
	h := hosted(b)(ListenTCP("0"))
	benchmarkHost(b, h, connect(b, h))
}

func BenchmarkRFC2217(b *testing.B) {
	h := hosted(b)(ListenRFC2217("0", line9600))
	benchmarkHost(b, h, connect(b, h))
}

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

func benchmarkHost(b *testing.B, h testHost, client io.WriteCloser) {
	chunk := bytes.Repeat([]byte("Total 2.20      "), 4096)
	var writer sync.WaitGroup
	writer.Go(func() {
		for range b.N {
			_, _ = client.Write(chunk)
		}
	})
	b.SetBytes(int64(len(chunk)))
	b.ReportAllocs()
	b.ResetTimer()
	for left := b.N * len(chunk); left > 0; {
		n := h.Read(h.Buf)
		if left -= n; n == 0 {
			<-h.Wake()
		}
	}
	writer.Wait()
}

func TestTCPRepliesGoWithTheirClient(t *testing.T) {
	h := hosted(t)(ListenTCP("0"))
	testkit.Write(t, connect(t, h), "old")
	conn := connect(t, h)
	testkit.Write(t, conn, "new")
	h.Event(Opened)
	h.Event(Opened)
	for _, want := range []string{"old", "new"} {
		h.Sync()
		testkit.Equal(t, "one read", string(h.Buf[:h.Read(h.Buf)]), want)
		h.Reply([]byte(want))
	}
	testkit.Reads(t, conn, "new")
}

func TestTCPResetIsReported(t *testing.T) {
	h := hosted(t)(ListenTCP("0"))
	visit := func(reset bool) {
		conn := connect(t, h)
		testkit.Write(t, conn, "x")
		h.Expect("x")
		if reset {
			testkit.Must(t, conn.SetLinger(0))
		}
		testkit.Must(t, conn.Close())
		h.Event(Closed)
	}
	visit(false)
	h.None(Discarded)
	visit(true)
	// Wine 8 gives EOF for about one reset in 20, to any program.
	for tries := 50; runtime.GOOS == "windows" && tries > 0 && h.Find(Discarded) < 0; tries-- {
		visit(true)
	}
	mentions(t, h.Event(Discarded), h.Name(), "reset")
}

func TestTCPLingersForAReplyThatMayCome(t *testing.T) {
	t.Parallel()
	h := hosted(t)(ListenTCP("0"))
	conn := connect(t, h)
	staysOpen := func(why string) {
		testkit.Must(t, conn.SetReadDeadline(time.Now().Add(5*linger)))
		if _, err := conn.Read(h.Buf); !errors.Is(err, os.ErrDeadlineExceeded) {
			t.Fatalf("%s, the host read %v", why, err)
		}
	}
	testkit.Write(t, conn, "ask")
	testkit.Must(t, conn.CloseWrite())
	h.Event(Closed)
	h.Read(h.Buf)
	staysOpen("while the display is at its bytes")
	h.Host.(*tcpHost).Linger(time.Hour)
	h.Synced("")
	staysOpen("while the printer may answer")
	h.Reply([]byte("answer"))
	h.Host.(*tcpHost).Linger(0)
	testkit.Must(t, conn.SetReadDeadline(time.Now().Add(testPatience)))
	if got, err := io.ReadAll(conn); string(got) != "answer" || err != nil {
		t.Errorf("got %q, %v", got, err)
	}
}
