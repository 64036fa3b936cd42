package modem

import (
	"errors"
	"path/filepath"
	"sync"

	"golang.org/x/sys/unix"

	"github.com/vfdemu/vfdemu/internal/live"
)

// lineCache spares a program that polls the lines a trip through the display's loop,
// which is half the cost of a call. An answer holds until the pty is written to or
// the display changes.
type lineCache struct {
	port   *Port
	device string
	writes int // an inotify descriptor, or -1, with which nothing is kept

	mu    sync.Mutex
	view  *live.View // from before lines were asked for, or nil if they do not hold
	lines live.Lines
}

func newLineCache(p *Port) *lineCache {
	device, _ := filepath.EvalSymlinks(p.Path)
	writes, _ := unix.InotifyInit1(unix.IN_NONBLOCK | unix.IN_CLOEXEC)
	return &lineCache{port: p, device: device, writes: writes}
}

func (c *lineCache) close() { _ = unix.Close(c.writes) }

// get returns the lines once the display has what was written. Those of a display
// that has stopped are off.
func (c *lineCache) get() live.Lines {
	c.mu.Lock()
	defer c.mu.Unlock()
	// The kernel queues the event before a write returns.
	var events [4 * unix.SizeofInotifyEvent]byte
	_, err := unix.Read(c.writes, events[:])
	view := c.port.View()
	if view == c.view && errors.Is(err, unix.EAGAIN) {
		return c.lines
	}
	// A watch that lasted would slow every write.
	_, unwatched := unix.InotifyAddWatch(c.writes, c.device, unix.IN_MODIFY|unix.IN_ONESHOT)
	c.lines, err = c.port.Lines()
	c.view = view
	if unwatched != nil || err != nil || c.lines.Sending {
		c.view = nil
	}
	return c.lines
}
