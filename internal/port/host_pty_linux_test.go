package port

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"runtime/debug"
	"strings"
	"syscall"
	"testing"
	"time"

	"golang.org/x/sys/unix"

	"github.com/vfdemu/vfdemu/internal/dev/testkit"
)

func newPTY(t testing.TB) testHost {
	return hosted(t)(OpenPTY(filepath.Join(t.TempDir(), "vfd"), line9600))
}

func stty(t testing.TB, f *os.File, edit func(*unix.Termios)) {
	t.Helper()
	testkit.Must(t, editTermios(f, edit))
}

// configureAt configures a port as serial libraries do.
func configureAt(t testing.TB, f *os.File, baud int) {
	t.Helper()
	stty(t, f, func(s *unix.Termios) { s.Lflag, s.Cflag = 0, s.Cflag|unix.CLOCAL; setSpeed(s, baud) })
}

func baudOf(t testing.TB, f *os.File) int {
	t.Helper()
	s, err := termiosOf(f)
	testkit.Must(t, err)
	return int(s.Ospeed)
}

func TestPTYIsRaw(t *testing.T) {
	h := hosted(t)(OpenPrivatePTY(line19200))
	client := openClient(t, h.Name())
	h.Event(Opened)
	if got := baudOf(t, client); got != 19200 {
		t.Errorf("the pty runs at %d baud", got)
	}
	testkit.Write(t, client, everyByte())
	h.Expect(everyByte())
	h.Reply([]byte(everyByte()))
	testkit.Reads(t, client, everyByte())
	testkit.Must(t, client.Close())
	h.Event(Closed)
	h.Synced("")
}

func TestPTYRepliesNeitherEchoNorBlock(t *testing.T) {
	h := newPTY(t)
	client := openClient(t, h.Name())
	stty(t, client, func(s *unix.Termios) { s.Lflag = unix.ECHO })
	h.Reply([]byte("reply"))
	testkit.Reads(t, client, "reply")
	for range 1000 {
		h.Reply(h.Buf[:1000])
	}
	testkit.Write(t, client, "x")
	h.Synced("x")
}

func TestPTYHoldsBackTheClient(t *testing.T) {
	h := newPTY(t)
	client, data := openClient(t, h.Name()), noise(1<<20)
	testkit.Must(t, client.SetWriteDeadline(time.Now().Add(100*time.Millisecond)))
	n, err := client.Write(data)
	if !errors.Is(err, os.ErrDeadlineExceeded) || n > 6*readSize {
		t.Fatalf("wrote %d bytes that nobody read: %v", n, err)
	}
	h.Synced(string(data[:n]))
}

func TestPTYSyncIsExact(t *testing.T) {
	loadCPU(t)
	h := newPTY(t)
	for i := range 1000 {
		client, text := openClient(t, h.Name()), fmt.Sprintf("%*d", i*10, i)
		testkit.Write(t, client, text)
		testkit.Must(t, client.Close())
		h.Synced(text)
	}
}

// asNobody runs the test again without root's right to open an exclusive tty.
func asNobody(t *testing.T) {
	dir, err := os.MkdirTemp("", "port")
	testkit.Must(t, err)
	t.Cleanup(func() { _ = os.RemoveAll(dir) })
	self, err := os.ReadFile("/proc/self/exe")
	testkit.Must(t, err)
	testkit.Must(t, os.Chmod(dir, 0o777))
	testkit.Must(t, os.WriteFile(dir+"/test", self, 0o755))
	cmd := exec.Command(dir+"/test", "-test.run=^"+t.Name()+"$")
	cmd.Dir, cmd.Env = dir, []string{"TMPDIR=" + dir}
	cmd.SysProcAttr = &syscall.SysProcAttr{Credential: &syscall.Credential{Uid: 65534, Gid: 65534}}
	out, err := cmd.CombinedOutput()
	if _, ran := errors.AsType[*exec.ExitError](err); ran {
		t.Fatalf("%v\n%s", err, out)
	} else if err != nil {
		t.Skipf("cannot run as another user: %v", err)
	}
}

func TestPTYOutlivesExclusiveClient(t *testing.T) {
	if os.Geteuid() == 0 {
		asNobody(t)
		return
	}
	h := newPTY(t)
	client := openClient(t, h.Name())
	testkit.Must(t, withDescriptor(client, func(fd int) error { return unix.IoctlSetInt(fd, unix.TIOCEXCL, 0) }))
	if _, err := openTTY(h.Name()); !errors.Is(err, unix.EBUSY) {
		t.Fatalf("a second client got %v, want busy", err)
	}
	testkit.Must(t, client.Close())
	h.Event(Closed)
	openClient(t, h.Name())
}

func TestPyserialAsksForParityTwice(t *testing.T) {
	t.Parallel()
	h := newPTY(t)
	for range 3 {
		pyserial(t, `serial.Serial(sys.argv[1], 9600, 7, "E").write(b"hi")`, h.Name())()
		h.Event(Closed)
		h.Synced("hi")
	}
	h.None(Mismatch)
}

func TestPTYMismatch(t *testing.T) {
	t.Parallel()
	h := newPTY(t)
	client := openClient(t, h.Name())
	configureAt(t, client, 2400)
	testkit.Write(t, client, "x")
	h.Expect("x")
	mentions(t, h.Event(Mismatch), h.Name(), "2400", "9600", "--baud 2400", "Parity")

	// The first change cleared EXTPROC, without which the next goes unheard. It is put
	// back just as the mismatch is reported, which could undo a change made at once.
	testkit.Eventually(t, "EXTPROC", func() bool {
		s, err := termiosOf(client)
		return err == nil && s.Lflag&extproc != 0
	})
	rate := 12345
	if _, err := unix.IoctlGetTermios(-1, unix.TCGETS2); errors.Is(err, unix.ENOSYS) {
		rate = 115200 // qemu-user can set no rate that lacks a code
	}
	configureAt(t, client, rate)
	testkit.Write(t, client, "x")
	h.Expect("x")
	complaint := h.Event(Mismatch)
	mentions(t, complaint, fmt.Sprint(rate))
	testkit.Equal(t, "whether a rate that no display has is advised", strings.Contains(complaint, "--baud"), false)
	testkit.Must(t, client.Close())
	for range 5 {
		client := openClient(t, h.Name())
		configureAt(t, client, rate)
		testkit.Write(t, client, "x")
		testkit.Must(t, client.Close())
		h.Synced("x")
	}
	h.None(Mismatch)
}

func TestPTYSetLine(t *testing.T) {
	t.Parallel()
	sent := func(h testHost, client *os.File) {
		testkit.Write(h.T, client, "x")
		h.Synced("x")
	}
	t.Run("a client that set nothing", func(t *testing.T) {
		h := newPTY(t)
		client := openClient(t, h.Name())
		sent(h, client)
		h.SetLine(line19200)
		sent(h, client)
		h.None(Mismatch)
		if got := baudOf(t, client); got != 19200 {
			t.Errorf("the pty runs at %d baud", got)
		}
	})
	configured := func(t *testing.T) (testHost, *os.File) {
		h := newPTY(t)
		client := openClient(t, h.Name())
		configureAt(t, client, 9600)
		sent(h, client)
		h.SetLine(line19200)
		h.Synced("")
		h.None(Mismatch)
		return h, client
	}
	t.Run("a client that follows", func(t *testing.T) {
		h, client := configured(t)
		configureAt(t, client, 19200)
		sent(h, client)
		h.None(Mismatch)
	})
	t.Run("a client that stays", func(t *testing.T) {
		h, client := configured(t)
		testkit.Write(t, client, "x")
		testkit.Must(t, client.Close())
		h.Expect("x")
		mentions(t, h.Event(Mismatch), "9600", "19200")
	})
	t.Run("the next client", func(t *testing.T) {
		h, client := configured(t)
		testkit.Must(t, client.Close())
		h.Event(Closed)
		client = openClient(t, h.Name())
		sent(h, client)
		h.None(Mismatch)
		configureAt(t, client, 9600)
		sent(h, client)
		h.Event(Mismatch)
	})
}

func TestSoak(t *testing.T) {
	// Finalizers would hide a leak.
	defer debug.SetGCPercent(debug.SetGCPercent(-1))
	descriptors := func() int {
		entries, err := fs.Glob(os.DirFS("/proc/self/fd"), "*")
		testkit.Must(t, err)
		return len(entries)
	}
	testkit.Must(t, newPTY(t).Close()) // starts the runtime's poller
	before := descriptors()
	for _, h := range []testHost{newPTY(t), hosted(t)(ListenTCP("0"))} {
		for i := range 10000 {
			client := reopen(t, h)
			testkit.Write(t, client, fmt.Sprint(i))
			testkit.Must(t, client.Close())
			h.Synced(fmt.Sprint(i))
		}
		testkit.Must(t, h.Close())
	}
	if after := descriptors(); after > before {
		t.Errorf("%d descriptors grew to %d", before, after)
	}
}

func reopen(t *testing.T, h testHost) io.WriteCloser {
	if isPTY(h.Name()) {
		return openClient(t, h.Name())
	}
	return connect(t, h)
}

func BenchmarkPTY(b *testing.B) {
	h := newPTY(b)
	client, err := os.OpenFile(h.Name(), os.O_WRONLY|unix.O_NOCTTY, 0)
	testkit.Must(b, err)
	closeLater(b, client)
	benchmarkHost(b, h, client)
}

func BenchmarkPTYOpenClose(b *testing.B) {
	for b.Loop() {
		h, err := OpenPrivatePTY(line9600)
		testkit.Must(b, err)
		testkit.Must(b, h.Close())
	}
}

// openClient opens a pty until the test ends.
func openClient(t testing.TB, name string) *os.File {
	t.Helper()
	f, err := openTTY(name)
	testkit.Must(t, err)
	testkit.Must(t, f.SetDeadline(time.Now().Add(testPatience)))
	closeLater(t, f)
	return f
}
