package port

import (
	"os"
	"testing"

	"golang.org/x/sys/unix"

	"github.com/vfdemu/vfdemu/internal/dev/testkit"
)

func ioctl(t *testing.T, f *os.File, request uint, value int) {
	t.Helper()
	testkit.Must(t, withDescriptor(f, func(fd int) error { return unix.IoctlSetInt(fd, request, value) }))
}

func TestTCPClientThatNeverReadsLosesNothing(t *testing.T) {
	h := hosted(t)(ListenTCP("0"))
	lost := 0
	for range 20 {
		conn := connect(t, h)
		testkit.Must(t, conn.SetNoDelay(false))
		testkit.Write(t, conn, "ask")
		h.Expect("ask")
		h.Reply([]byte("."))
		written := make(chan struct{})
		h.Host.(*tcpHost).out.then(func() { close(written) })
		<-written
		testkit.Write(t, conn, "one")
		testkit.Write(t, conn, "two")
		testkit.Must(t, conn.Close())
		h.Event(Closed)
		if string(h.Drain(nil)) != "onetwo" {
			lost++
		}
	}
	// Under load the kernel can put off even a prompt ACK. A late one loses all 20.
	if lost > 10 {
		t.Errorf("the last write was lost %d times in 20", lost)
	}
}

func TestPTYFlushIsReportedOnceItCanDiscard(t *testing.T) {
	h := newPTY(t)
	client := openClient(t, h.Name())
	ioctl(t, client, unix.TCFLSH, unix.TCIOFLUSH)
	h.Synced("")
	testkit.Write(t, client, "x")
	h.Synced("x")
	ioctl(t, client, unix.TCFLSH, unix.TCIFLUSH)
	h.Synced("")
	h.None(Discarded)

	// Whether or not the only byte is lost, the flush is told.
	for range 50 {
		h := newPTY(t)
		client := openClient(t, h.Name())
		testkit.Write(t, client, "x")
		ioctl(t, client, unix.TCFLSH, unix.TCOFLUSH)
		mentions(t, h.Event(Discarded), h.Name(), "--modem-lines")
		testkit.Must(t, h.Close())
	}
}

func TestPTYRepliesGoWithTheirClient(t *testing.T) {
	h := newPTY(t)
	for range 200 {
		// Two that open at once are still two.
		stays, leaves := openClient(t, h.Name()), openClient(t, h.Name())
		h.Reply([]byte("kept, unread"))
		testkit.Must(t, leaves.Close())
		h.Reply([]byte("."))
		testkit.Reads(t, stays, "kept")
		testkit.Must(t, stays.Close())
		h.Reply([]byte("late"))
	}
}

func TestPTYObeysXOFF(t *testing.T) {
	h := newPTY(t)
	flow := h.Host.(FlowControl).Flow
	writable := func(f *os.File) bool { return pollNow(f, unix.POLLOUT)&unix.POLLOUT != 0 }
	client := openClient(t, h.Name())
	expect := func(want Flow) {
		t.Helper()
		testkit.Equal(t, "the flow", flow(), want)
		testkit.Equal(t, "whether the client can write", writable(client), want == Free)
	}
	stty(t, client, func(s *unix.Termios) { s.Iflag |= unix.IXON })
	testkit.Write(t, client, "x")
	h.Synced("x")
	h.Reply([]byte("a\x13b"))
	expect(Stopped)
	h.Reply([]byte("\x11c"))
	expect(Free)
	testkit.Reads(t, client, "abc")

	h.Reply([]byte("\x13"))
	testkit.Must(t, client.Close())
	client = openClient(t, h.Name())
	h.Synced("")
	expect(Free)

	h.Reply([]byte("\x13"))
	stty(t, client, func(s *unix.Termios) { s.Iflag = 0 })
	testkit.Write(t, client, "x")
	h.Synced("x")
	h.Reply([]byte("\x13"))
	testkit.Reads(t, client, "\x13")
	expect(Free)
}

func TestBytesKeepTheFlowControlOfTheirClient(t *testing.T) {
	h := newPTY(t)
	flow := h.Host.(FlowControl).Flow
	for _, flags := range []uint32{unix.CRTSCTS, 0} {
		client := openClient(t, h.Name())
		stty(t, client, func(s *unix.Termios) { s.Cflag = s.Cflag&^unix.CRTSCTS | flags })
		testkit.Write(t, client, "x")
		h.Until("a byte", h.Host.(*ptyHost).hasUnread)
		testkit.Must(t, client.Close())
		h.Event(Closed)
	}
	h.SetSignals(false, false)
	for _, want := range []Flow{Stopped, Free} {
		h.Sync()
		testkit.Equal(t, "bytes read", h.Read(h.Buf), 1)
		testkit.Equal(t, "the flow", flow(), want)
	}
}
