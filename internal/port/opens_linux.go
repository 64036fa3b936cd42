package port

import (
	"encoding/binary"
	"os"
	"path/filepath"

	"golang.org/x/sys/unix"
)

const openOrClose = unix.IN_OPEN | unix.IN_CLOSE

// watch starts to follow who has the pty open, where the OS can tell. Call it
// before anyone else knows the pty's name.
func (t *rawPTY) watch() {
	fd, err := unix.InotifyInit1(unix.IN_CLOEXEC | unix.IN_NONBLOCK)
	if err != nil {
		return
	}
	opens := os.NewFile(uintptr(fd), "inotify")
	if _, err := unix.InotifyAddWatch(fd, t.slave.Name(), openOrClose|unix.IN_MODIFY); err != nil {
		_ = opens.Close()
		return
	}
	t.opens, t.unwritten = opens, true
	// The kernel merges equal events in a row. With the folder's between them,
	// they can be counted.
	if _, err := unix.InotifyAddWatch(fd, filepath.Dir(t.slave.Name()), openOrClose); err == nil {
		t.clients = 0
	}
}

// takeOpens calls seen for each open and close since the last call, once clients
// counts it.
func (t *rawPTY) takeOpens(seen func(opened bool)) {
	var buf [1024]byte
	for t.opens != nil {
		n := 0
		if withDescriptor(t.opens, func(fd int) (err error) { n, err = unix.Read(fd, buf[:]); return err }) != nil {
			return
		}
		for event := buf[:n]; len(event) > 0; {
			watch, mask, nameSize := binary.NativeEndian.Uint32(event), binary.NativeEndian.Uint32(event[4:]), binary.NativeEndian.Uint32(event[12:])
			event = event[unix.SizeofInotifyEvent+nameSize:]
			switch {
			case mask&unix.IN_Q_OVERFLOW != 0:
				t.clients, t.unwritten = uncounted, false
				seen(false)
			case watch != 1: // the folder's
			case mask&unix.IN_MODIFY != 0:
				t.unwritten = false
				// One is enough, and each would slow its write.
				_ = withDescriptor(t.opens, func(fd int) error { _, err := unix.InotifyAddWatch(fd, t.slave.Name(), openOrClose); return err })
			case mask&unix.IN_OPEN != 0:
				if t.clients != uncounted {
					t.clients++
				}
				seen(true)
			case mask&unix.IN_CLOSE != 0:
				// A close with no open shows that events were merged after all.
				t.clients = max(t.clients-1, uncounted)
				seen(false)
			}
		}
	}
}
