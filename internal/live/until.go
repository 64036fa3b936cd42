package live

import (
	"time"

	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/internal/emulator/frames"
)

// stopper ends a run at the first whole screen that matches. A screen is whole when
// the host pauses, or when its next command would end the frame. To know that before
// the display obeys the command, a cutter of its own reads the host's bytes first.
type stopper struct {
	match   func(*device.Snapshot) bool
	reached chan struct{}
	stopped bool

	ahead *frames.Cutter
	fed   int64   // how many of the host's bytes the display has had
	ends  []int64 // the places past those where a frame ends
}

// StopAt ends the run at the first whole screen that matches: all later bytes are
// read and dropped. It returns a channel that is closed then. Call it before the
// host sends. The loop calls match.
func (l *Loop) StopAt(match func(*device.Snapshot) bool) <-chan struct{} {
	s := &stopper{match: match, reached: make(chan struct{})}
	l.look(func() {
		// The display has taken these settings already.
		s.ahead, _ = frames.NewCutter(l.till.config, func(*frames.Frame) {})
		cuts := s.ahead.Cuts
		s.ahead.Listen(frames.Listener{Change: func(change *frames.Change) {
			if s.ahead.Cuts != cuts {
				cuts = s.ahead.Cuts
				s.ends = append(s.ends, change.Event.Offset)
			}
		}})
		l.stopper = s
	})
	return s.reached
}

// readAhead takes bytes that have just come from the host.
func (s *stopper) readAhead(p []byte, now time.Duration) {
	s.ahead.Advance(now - s.ahead.Now())
	_, _ = s.ahead.Write(p) // it takes everything
}

// check ends the run if the screen, which is whole, matches.
func (s *stopper) check(screen *device.Snapshot) {
	if !s.stopped && s.match(screen) {
		s.stopped = true
		close(s.reached)
	}
}

// writeUntil is write for a run that has a stopper. Dropped bytes count as taken.
func (l *Loop) writeUntil(p []byte) (taken int) {
	s := l.stopper
	written := 0
	for written < len(p) && !s.stopped {
		if len(s.ends) > 0 && s.ends[0] <= s.fed {
			s.ends = s.ends[1:]
			s.check(new(l.till.Snapshot()))
			continue
		}
		piece := p[written:]
		if len(s.ends) > 0 {
			piece = piece[:min(int64(len(piece)), s.ends[0]-s.fed)]
		}
		n := l.write(piece)
		written += n
		s.fed += int64(n)
		if n < len(piece) {
			return written
		}
	}
	return len(p)
}

// checkStop is for a screen that is whole because the host has nothing more to send.
func (l *Loop) checkStop(screen *device.Snapshot) {
	if l.stopper != nil && screen.Received > 0 && len(l.transfer.pending) == 0 {
		l.stopper.check(screen)
	}
}
