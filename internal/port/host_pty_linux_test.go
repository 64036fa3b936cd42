package host

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"runtime/debug"
	"syscall"
	"testing"
	"time"

	"golang.org/x/sys/unix"

	"github.com/vfdemu/vfdemu/internal/dev/porttest"
	"github.com/vfdemu/vfdemu/internal/dev/testkit"
	"github.com/vfdemu/vfdemu/internal/port"
)

func newPTY(t testing.TB) porttest.Host {
	return porttest.Hosted(t)(OpenPTY(filepath.Join(t.TempDir(), "vfd"), porttest.Line9600))
}

func stty(t testing.TB, f *os.File, edit func(*unix.Termios)) {
	t.Helper()
	testkit.Must(t, port.EditTermios(f, edit))
}

// setBaud configures a port as serial libraries do.
func setBaud(t testing.TB, f *os.File, baud int) {
	t.Helper()
	stty(t, f, func(s *unix.Termios) { s.Lflag, s.Cflag = 0, s.Cflag|unix.CLOCAL; port.SetSpeed(s, baud) })
}

func baudOf(t testing.TB, f *os.File) int {
	t.Helper()
	s, err := port.Termios(f)
	testkit.Must(t, err)
	return int(s.Ospeed)
}

func TestPTYIsRaw(t *testing.T) {
	h := porttest.Hosted(t)(OpenPrivatePTY(porttest.Line19200))
	porttest.Mentions(t, h.Name(), "/dev/pts/")
	client := porttest.OpenClient(t, h.Name())
	h.Event(port.Opened)
	if got := baudOf(t, client); got != 19200 {
		t.Errorf("the pty runs at %d baud", got)
	}
	testkit.Write(t, client, porttest.EveryByte())
	h.Expect(porttest.EveryByte())
	h.Reply([]byte(porttest.EveryByte()))
	testkit.Reads(t, client, porttest.EveryByte())
	testkit.Must(t, client.Close())
	h.Event(port.Closed)
	h.Synced("")
}

func TestPTYRepliesNeitherEchoNorBlock(t *testing.T) {
	h := newPTY(t)
	client := porttest.OpenClient(t, h.Name())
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
	client, data := porttest.OpenClient(t, h.Name()), porttest.Noise(1<<20)
	testkit.Must(t, client.SetWriteDeadline(time.Now().Add(100*time.Millisecond)))
	n, err := client.Write(data)
	if !errors.Is(err, os.ErrDeadlineExceeded) || n > 6*port.ReadSize {
		t.Fatalf("wrote %d bytes that nobody read: %v", n, err)
	}
	h.Synced(string(data[:n]))
}

func TestPTYSyncIsExact(t *testing.T) {
	porttest.LoadCPU(t)
	h := newPTY(t)
	for i := range 1000 {
		client, text := porttest.OpenClient(t, h.Name()), fmt.Sprintf("%*d", i*10, i)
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
	client := porttest.OpenClient(t, h.Name())
	testkit.Must(t, port.Control(client, func(fd int) error { return unix.IoctlSetInt(fd, unix.TIOCEXCL, 0) }))
	if _, err := port.OpenTTY(h.Name()); !errors.Is(err, unix.EBUSY) {
		t.Fatalf("a second client got %v, want busy", err)
	}
	testkit.Must(t, client.Close())
	h.Event(port.Closed)
	porttest.OpenClient(t, h.Name())
}

func TestPyserialAsksForParityTwice(t *testing.T) {
	t.Parallel()
	h := newPTY(t)
	for range 3 {
		porttest.Pyserial(t, `serial.Serial(sys.argv[1], 9600, 7, "E").write(b"hi")`, h.Name())()
		h.Event(port.Closed)
		h.Synced("hi")
	}
	h.None(port.Mismatch)
}

func TestPTYMismatch(t *testing.T) {
	t.Parallel()
	h := newPTY(t)
	client := porttest.OpenClient(t, h.Name())
	setBaud(t, client, 2400)
	porttest.Mentions(t, h.Event(port.Mismatch), h.Name(), "2400", "9600", "--baud", "Parity")

	// The first change cleared EXTPROC, without which the next goes unheard. It is put
	// back just as the mismatch is reported, which could undo a change made at once.
	testkit.Eventually(t, "EXTPROC", func() bool {
		s, err := port.Termios(client)
		return err == nil && s.Lflag&port.Extproc != 0
	})
	rate := 12345
	if _, err := unix.IoctlGetTermios(-1, unix.TCGETS2); errors.Is(err, unix.ENOSYS) {
		rate = 4800 // qemu-user can set no rate that lacks a code
	}
	setBaud(t, client, rate)
	porttest.Mentions(t, h.Event(port.Mismatch), fmt.Sprint(rate))
	testkit.Must(t, client.Close())
	for range 5 {
		client := porttest.OpenClient(t, h.Name())
		setBaud(t, client, rate)
		testkit.Write(t, client, "x")
		testkit.Must(t, client.Close())
		h.Synced("x")
	}
	h.None(port.Mismatch)
}

func TestPTYSetLine(t *testing.T) {
	t.Parallel()
	sent := func(h porttest.Host, client *os.File) {
		testkit.Write(h.T, client, "x")
		h.Synced("x")
	}
	t.Run("a client that set nothing", func(t *testing.T) {
		h := newPTY(t)
		client := porttest.OpenClient(t, h.Name())
		sent(h, client)
		h.SetLine(porttest.Line19200)
		sent(h, client)
		h.None(port.Mismatch)
		if got := baudOf(t, client); got != 19200 {
			t.Errorf("the pty runs at %d baud", got)
		}
	})
	configured := func(t *testing.T) (porttest.Host, *os.File) {
		h := newPTY(t)
		client := porttest.OpenClient(t, h.Name())
		setBaud(t, client, 9600)
		sent(h, client)
		h.SetLine(porttest.Line19200)
		h.Synced("")
		h.None(port.Mismatch)
		return h, client
	}
	t.Run("a client that follows", func(t *testing.T) {
		h, client := configured(t)
		setBaud(t, client, 19200)
		sent(h, client)
		h.None(port.Mismatch)
	})
	t.Run("a client that stays", func(t *testing.T) {
		h, client := configured(t)
		testkit.Write(t, client, "x")
		testkit.Must(t, client.Close())
		h.Expect("x")
		porttest.Mentions(t, h.Event(port.Mismatch), "9600", "19200")
	})
	t.Run("the next client", func(t *testing.T) {
		h, client := configured(t)
		testkit.Must(t, client.Close())
		h.Event(port.Closed)
		client = porttest.OpenClient(t, h.Name())
		sent(h, client)
		h.None(port.Mismatch)
		setBaud(t, client, 9600)
		h.Event(port.Mismatch)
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
	for _, h := range []porttest.Host{newPTY(t), porttest.Hosted(t)(ListenTCP("0"))} {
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

func reopen(t *testing.T, h porttest.Host) io.WriteCloser {
	if port.IsPTY(h.Name()) {
		return porttest.OpenClient(t, h.Name())
	}
	return connect(t, h)
}

func BenchmarkPTY(b *testing.B) {
	h := newPTY(b)
	client, err := os.OpenFile(h.Name(), os.O_WRONLY|unix.O_NOCTTY, 0)
	testkit.Must(b, err)
	porttest.CloseLater(b, client)
	benchmarkHost(b, h, client)
}

func BenchmarkPTYOpenClose(b *testing.B) {
	for b.Loop() {
		h, err := OpenPrivatePTY(porttest.Line9600)
		testkit.Must(b, err)
		testkit.Must(b, h.Close())
	}
}
