package port

import (
	"bytes"
	"io"
	"math/rand/v2"
	"net"
	"os/exec"
	"runtime"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/vfdemu/vfdemu/internal/dev/testkit"
)

// testPatience bounds a wait that only a bug would use up.
const testPatience = 20 * time.Second

// Two line settings.
var (
	line9600  = Line{Baud: 9600, DataBits: 8, Parity: 'N'}
	line19200 = Line{Baud: 19200, DataBits: 8, Parity: 'N'}
)

// mentions fails the test unless text holds each word.
func mentions(t testing.TB, text string, words ...string) {
	t.Helper()
	for _, word := range words {
		if !strings.Contains(text, word) {
			t.Errorf("%q does not mention %q", text, word)
		}
	}
}

// refused ends the test unless there is an error, which must hold each word.
func refused(t testing.TB, err error, words ...string) {
	t.Helper()
	if err == nil {
		t.Fatalf("no error; want one that mentions %q", words)
	}
	mentions(t, err.Error(), words...)
}

// closeLater closes c when the test ends.
func closeLater(t testing.TB, c io.Closer) { t.Cleanup(func() { _ = c.Close() }) }

// noise returns n seeded random bytes.
func noise(n int) []byte {
	data := make([]byte, n)
	_, _ = rand.NewChaCha8([32]byte{}).Read(data)
	return data
}

// testLoop plays the part of the display's loop: it waits on nothing but Wake.
type testLoop struct {
	T      testing.TB
	source Source
	Buf    []byte
	events []Event
}

// newTestLoop returns a testLoop that reads s.
func newTestLoop(t testing.TB, s Source) *testLoop {
	return &testLoop{T: t, source: s, Buf: make([]byte, 32<<10)}
}

// Until waits for cond, which it tries at each wake-up.
func (l *testLoop) Until(what string, cond func() bool) {
	l.T.Helper()
	timeout := time.After(testPatience)
	for !cond() {
		select {
		case <-l.source.Wake():
		case <-timeout:
			l.T.Fatalf("timed out waiting for %s; events: %v", what, l.events)
		}
	}
}

// Drain appends what has arrived.
func (l *testLoop) Drain(into []byte) []byte {
	for n := l.source.Read(l.Buf); n > 0; n = l.source.Read(l.Buf) {
		into = append(into, l.Buf[:n]...)
	}
	return into
}

// Expect ends the test unless want is what arrives next.
func (l *testLoop) Expect(want string) {
	l.T.Helper()
	var got []byte
	l.Until("bytes", func() bool { got = l.Drain(got); return len(got) >= len(want) })
	if string(got) != want {
		l.T.Fatalf("got %d bytes %.80q, want %d bytes %.80q", len(got), got, len(want), want)
	}
}

// Find returns the index of an event that has come, or -1.
func (l *testLoop) Find(kind EventKind) int {
	l.events = append(l.events, l.source.Events()...)
	return slices.IndexFunc(l.events, func(e Event) bool { return e.Kind == kind })
}

// Event waits for the next event of a kind, and returns its text.
func (l *testLoop) Event(kind EventKind) string {
	l.T.Helper()
	l.Until("an event", func() bool { return l.Find(kind) >= 0 })
	i := l.Find(kind)
	text := l.events[i].Text
	l.events = slices.Delete(l.events, i, i+1)
	return text
}

// None ends the test if an event of this kind has come.
func (l *testLoop) None(kind EventKind) {
	l.T.Helper()
	if i := l.Find(kind); i >= 0 {
		l.T.Fatalf("unexpected event: %s", l.events[i].Text)
	}
}

// testHost is a Host under test.
type testHost struct {
	Host
	*testLoop
}

// hosted takes the result of opening a host, which it closes when the test ends.
func hosted(t testing.TB) func(Host, error) testHost {
	return func(h Host, err error) testHost {
		t.Helper()
		testkit.Must(t, err)
		t.Cleanup(func() { testkit.Must(t, h.Close()) })
		return testHost{h, newTestLoop(t, h)}
	}
}

// Synced checks what has arrived, with no wait but Sync's.
func (h testHost) Synced(want string) {
	h.T.Helper()
	h.Sync()
	if got := h.Drain(nil); string(got) != want {
		h.T.Fatalf("after Sync got %d bytes %.80q, want %d bytes %.80q", len(got), got, len(want), want)
	}
}

// loadCPU keeps the cores busy until the test ends.
func loadCPU(t *testing.T) {
	var spinners sync.WaitGroup
	for range min(4, runtime.GOMAXPROCS(0)) {
		spinners.Go(func() {
			for t.Context().Err() == nil {
				runtime.Gosched()
			}
		})
	}
	t.Cleanup(spinners.Wait)
}

// pyserial starts a script, and returns a function that waits for its success.
func pyserial(t *testing.T, script string, args ...string) (wait func()) {
	t.Helper()
	const python = "/usr/bin/python3"
	if exec.Command(python, "-c", "import serial").Run() != nil {
		t.Skip("pyserial is not installed")
	}
	var output bytes.Buffer
	cmd := exec.CommandContext(t.Context(), python, append([]string{"-c", "import serial, sys, time\n" + script}, args...)...)
	cmd.Stdout, cmd.Stderr = &output, &output
	testkit.Must(t, cmd.Start())
	wait = sync.OnceFunc(func() {
		if err := cmd.Wait(); err != nil {
			t.Errorf("pyserial: %v\n%s", err, &output)
		}
	})
	t.Cleanup(wait)
	return wait
}

// everyByte returns the bytes 00 to FF.
func everyByte() string {
	all := make([]byte, 256)
	for i := range all {
		all[i] = byte(i)
	}
	return string(all)
}

// addressOf returns the HOST:PORT of a listener.
func addressOf(s Source) string { return s.Name()[strings.Index(s.Name(), "127.0.0.1:"):] }

// testListen listens until the test ends.
func testListen(t *testing.T, addr string) net.Listener {
	l, err := Listen(addr)
	testkit.Must(t, err)
	closeLater(t, l)
	return l
}

// testAccept takes a connection until the test ends.
func testAccept(t *testing.T, l net.Listener) net.Conn {
	conn, err := l.Accept()
	testkit.Must(t, err)
	testkit.Must(t, conn.SetDeadline(time.Now().Add(testPatience)))
	closeLater(t, conn)
	return conn
}
