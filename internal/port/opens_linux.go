package port

import (
	"encoding/binary"
	"os"
	"path/filepath"

	"golang.org/x/sys/unix"
)

const (
	openOrClose = unix.IN_OPEN | unix.IN_CLOSE
	// slaveWatch is the number that inotify gives to our first watch.
	slaveWatch = 1
)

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
	if t.opens == nil {
		return
	}
	var buf [1024]byte
	for {
		n := 0
		err := withDescriptor(t.opens, func(fd int) (err error) {
			n, err = unix.Read(fd, buf[:])
			return err
		})
		if err != nil {
			return
		}
		// Each is a struct inotify_event, followed by a name.
		for events := buf[:n]; len(events) > 0; {
			watch := binary.NativeEndian.Uint32(events)
			mask := binary.NativeEndian.Uint32(events[4:])
			nameSize := binary.NativeEndian.Uint32(events[12:])
			events = events[unix.SizeofInotifyEvent+nameSize:]
			t.takeEvent(watch, mask, seen)
		}
	}
}

func (t *rawPTY) takeEvent(watch, mask uint32, seen func(opened bool)) {
	switch {
	case mask&unix.IN_Q_OVERFLOW != 0:
		t.clients = uncounted
		t.unwritten = false
		seen(false)
	case watch != slaveWatch:
		// The folder's events only keep the slave's apart.
	case mask&unix.IN_MODIFY != 0:
		t.unwritten = false
		// We stop watching writes: one is enough, and the watch would slow each.
		_ = withDescriptor(t.opens, func(fd int) error {
			_, err := unix.InotifyAddWatch(fd, t.slave.Name(), openOrClose)
			return err
		})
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
