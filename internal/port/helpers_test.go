// Package porttest stands in for the loop and the far ends in tests of ports.
package porttest

import (
	"bytes"
	"io"
	"math/rand/v2"
	"net"
	"os"
	"os/exec"
	"runtime"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/vfdemu/vfdemu/internal/dev/testkit"
	"github.com/vfdemu/vfdemu/internal/port"
)

// Patience bounds a wait that only a bug would use up.
const Patience = 20 * time.Second

// Two line settings.
var (
	Line9600  = port.Line{Baud: 9600, DataBits: 8, Parity: 'N'}
	Line19200 = port.Line{Baud: 19200, DataBits: 8, Parity: 'N'}
)

// Mentions fails the test unless text holds each word.
func Mentions(t testing.TB, text string, words ...string) {
	t.Helper()
	for _, word := range words {
		if !strings.Contains(text, word) {
			t.Errorf("%q does not mention %q", text, word)
		}
	}
}

// Refused ends the test unless there is an error, which must hold each word.
func Refused(t testing.TB, err error, words ...string) {
	t.Helper()
	if err == nil {
		t.Fatalf("no error; want one that mentions %q", words)
	}
	Mentions(t, err.Error(), words...)
}

// CloseLater closes c when the test ends.
func CloseLater(t testing.TB, c io.Closer) { t.Cleanup(func() { _ = c.Close() }) }

// Noise returns n seeded random bytes.
func Noise(n int) []byte {
	data := make([]byte, n)
	_, _ = rand.NewChaCha8([32]byte{}).Read(data)
	return data
}

// Loop plays the part of the display's loop: it waits on nothing but Wake.
type Loop struct {
	T      testing.TB
	source port.Source
	Buf    []byte
	events []port.Event
}

// NewLoop returns a Loop that reads s.
func NewLoop(t testing.TB, s port.Source) *Loop {
	return &Loop{T: t, source: s, Buf: make([]byte, 32<<10)}
}

// Until waits for cond, which it tries at each wake-up.
func (l *Loop) Until(what string, cond func() bool) {
	l.T.Helper()
	timeout := time.After(Patience)
	for !cond() {
		select {
		case <-l.source.Wake():
		case <-timeout:
			l.T.Fatalf("timed out waiting for %s; events: %v", what, l.events)
		}
	}
}

// Drain appends what has arrived.
func (l *Loop) Drain(into []byte) []byte {
	for n := l.source.Read(l.Buf); n > 0; n = l.source.Read(l.Buf) {
		into = append(into, l.Buf[:n]...)
	}
	return into
}

// Expect ends the test unless want is what arrives next.
func (l *Loop) Expect(want string) {
	l.T.Helper()
	var got []byte
	l.Until("bytes", func() bool { got = l.Drain(got); return len(got) >= len(want) })
	if string(got) != want {
		l.T.Fatalf("got %d bytes %.80q, want %d bytes %.80q", len(got), got, len(want), want)
	}
}

// Find returns the index of an event that has come, or -1.
func (l *Loop) Find(kind port.EventKind) int {
	l.events = append(l.events, l.source.Events()...)
	return slices.IndexFunc(l.events, func(e port.Event) bool { return e.Kind == kind })
}

// Event waits for the next event of a kind, and returns its text.
func (l *Loop) Event(kind port.EventKind) string {
	l.T.Helper()
	l.Until("an event", func() bool { return l.Find(kind) >= 0 })
	i := l.Find(kind)
	text := l.events[i].Text
	l.events = slices.Delete(l.events, i, i+1)
	return text
}

// None ends the test if an event of this kind has come.
func (l *Loop) None(kind port.EventKind) {
	l.T.Helper()
	if i := l.Find(kind); i >= 0 {
		l.T.Fatalf("unexpected event: %s", l.events[i].Text)
	}
}

// Host is a Host under test.
type Host struct {
	port.Host
	*Loop
}

// Hosted takes the result of opening a host, which it closes when the test ends.
func Hosted(t testing.TB) func(port.Host, error) Host {
	return func(h port.Host, err error) Host {
		t.Helper()
		testkit.Must(t, err)
		t.Cleanup(func() { testkit.Must(t, h.Close()) })
		return Host{h, NewLoop(t, h)}
	}
}

// Synced checks what has arrived, with no wait but Sync's.
func (h Host) Synced(want string) {
	h.T.Helper()
	h.Sync()
	if got := h.Drain(nil); string(got) != want {
		h.T.Fatalf("after Sync got %d bytes %.80q, want %d bytes %.80q", len(got), got, len(want), want)
	}
}

// LoadCPU keeps the cores busy until the test ends.
func LoadCPU(t *testing.T) {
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

// Pyserial starts a script, and returns a function that waits for its success.
func Pyserial(t *testing.T, script string, args ...string) (wait func()) {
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

// EveryByte returns the bytes 00 to FF.
func EveryByte() string {
	all := make([]byte, 256)
	for i := range all {
		all[i] = byte(i)
	}
	return string(all)
}

// AddressOf returns the HOST:PORT of a listener.
func AddressOf(s port.Source) string { return s.Name()[strings.Index(s.Name(), "127.0.0.1:"):] }

// ExpectEntries checks how many entries a folder has.
func ExpectEntries(t *testing.T, dir string, want int) {
	t.Helper()
	if entries, err := os.ReadDir(dir); err != nil || len(entries) != want {
		t.Errorf("the folder holds %v, want %d entries; %v", entries, want, err)
	}
}

// OpenClient opens a pty until the test ends.
func OpenClient(t testing.TB, name string) *os.File {
	t.Helper()
	f, err := port.OpenTTY(name)
	testkit.Must(t, err)
	testkit.Must(t, f.SetDeadline(time.Now().Add(Patience)))
	CloseLater(t, f)
	return f
}

// Listen listens until the test ends.
func Listen(t *testing.T, addr string) net.Listener {
	l, err := port.Listen(addr)
	testkit.Must(t, err)
	CloseLater(t, l)
	return l
}

// Accept takes a connection until the test ends.
func Accept(t *testing.T, l net.Listener) net.Conn {
	conn, err := l.Accept()
	testkit.Must(t, err)
	testkit.Must(t, conn.SetDeadline(time.Now().Add(Patience)))
	CloseLater(t, conn)
	return conn
}
