package port

import (
	"os"
	"os/exec"
	"testing"

	"github.com/creack/pty"
	"golang.org/x/sys/unix"

	"github.com/vfdemu/vfdemu/internal/dev/testkit"
)

// cookedTTY returns both ends of a tty with the kernel's default settings.
func cookedTTY(t *testing.T) (far, tty *os.File) {
	far, tty, err := pty.Open()
	testkit.Must(t, err)
	closeLater(t, far)
	closeLater(t, tty)
	return far, tty
}

func TestBytesReachACookedTTYUnchanged(t *testing.T) {
	far, tty := cookedTTY(t)
	before, err := termiosOf(tty)
	testkit.Must(t, err)
	all := everyByte()

	testkit.Must(t, Send(tty.Name(), Line{}, []byte(all)))
	testkit.Reads(t, far, all)

	p, err := OpenPrinter(tty.Name(), line9600)
	testkit.Must(t, err)
	testkit.Write(t, far, "status, not to be echoed\n")
	testkit.Reads(t, tty, "status, not to be echoed\n")
	testkit.Equal(t, "bytes taken", p.Accept([]byte(all)), len(all))
	testkit.Reads(t, far, all)
	_, err = p.Close(testPatience)
	testkit.Must(t, err)

	after, err := termiosOf(tty)
	testkit.Must(t, err)
	testkit.Equal(t, "the settings afterwards", after, before)
}

func TestSerialPortIsNotInherited(t *testing.T) {
	_, tty := cookedTTY(t)
	inherited := func() string {
		list, err := exec.Command("ls", "/proc/self/fd").Output()
		testkit.Must(t, err)
		return string(list)
	}
	// What we were given to pass on must still be passed on.
	given, err := unix.Dup(2)
	testkit.Must(t, err)
	defer func() { _ = unix.Close(given) }()
	before := inherited()
	dev, err := openDevice(tty.Name(), line9600.mode())
	testkit.Must(t, err)
	defer dev.abandon()
	testkit.Equal(t, "a child's descriptors", inherited(), before)
}
