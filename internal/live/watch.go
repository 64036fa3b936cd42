package live

import (
	"context"
	"slices"
	"time"

	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/internal/draw/plain"
)

// MaxHistory is how many of the latest screens a Loop keeps.
const MaxHistory = 1000

// Moment is a screen whose text differs from the one before it.
type Moment struct {
	Number int64 // from 1
	At     time.Duration
	Screen device.Snapshot
}

// watch is who is waiting for what.
type watch struct {
	// syncs are closed once the host's bytes have been read. Each has a count of
	// bytes received, past which the host is taken to be still sending.
	syncs   map[chan struct{}]int64
	waiters []*waiter
	history []Moment    // a ring; see moment
	moments int64       // how many there have been
	lines   plain.Lines // of the latest moment
}

// moment returns the place in the history of the moment with a number.
func (w *watch) moment(number int64) *Moment { return &w.history[(number-1)%MaxHistory] }

// firstMatch returns the first moment that matches, of those that are kept and are
// numbered from on, or nil.
func (w *watch) firstMatch(from int64, match func(*device.Snapshot) bool) *Moment {
	oldestKept := w.moments - MaxHistory + 1
	for number := max(from, oldestKept); number <= w.moments; number++ {
		if past := w.moment(number); match(&past.Screen) {
			return past
		}
	}
	return nil
}

// waiter is a call of Wait.
type waiter struct {
	match func(*device.Snapshot) bool
	found chan Moment // has room for the one that it gets
}

// synced releases those who wait for the host's bytes to be read: all of them,
// or those who have waited through a whole backlog.
func (l *Loop) synced(all bool) {
	for done, limit := range l.watch.syncs {
		if all || l.till.Snapshot().Received > limit {
			close(done)
			delete(l.watch.syncs, done)
		}
	}
}

// Screen returns the screen once what the host has already written has been
// read, or is held back by a busy printer, or ctx ends. To look at the screen ends
// a frame, as a pause does.
func (l *Loop) Screen(ctx context.Context) (device.Snapshot, error) {
	return l.sync(ctx, func() { l.active.Look() })
}

// sync is Screen, which has the loop call caughtUp if no byte is left to read.
func (l *Loop) sync(ctx context.Context, caughtUp func()) (s device.Snapshot, err error) {
	done := make(chan struct{})
	err = l.Request(func() { l.watch.syncs[done] = l.till.Snapshot().Received + maxBacklog })
	if err != nil {
		return s, err
	}
	select {
	case <-done:
	case <-ctx.Done():
	case <-l.done:
	}
	err = l.Request(func() {
		delete(l.watch.syncs, done)
		if len(l.transfer.pending) == 0 {
			l.active.Rest()
			l.suggest(true)
			caughtUp()
		}
		s = l.active.Snapshot()
		l.checkStop(&s)
	})
	return s, err
}

// Wait returns the first screen that matches: of the history from the moment
// numbered from on, if that is not 0, else of the present and the future. If ctx
// ends first, it returns the present screen and ctx's error. A match that is still
// on the glass ends a frame. The loop calls match.
func (l *Loop) Wait(ctx context.Context, from int64, match func(*device.Snapshot) bool) (Moment, error) {
	m, err := l.await(ctx, from, match)
	if err == nil {
		// If the host has gone on since, the test has not seen the screen that is there now.
		_ = l.Request(func() { // after the loop's end, there is no frame left to end
			if match(new(l.active.Snapshot())) {
				l.active.Look()
			}
		})
	}
	return m, err
}

// await is Wait, but ends no frame.
func (l *Loop) await(ctx context.Context, from int64, match func(*device.Snapshot) bool) (Moment, error) {
	w := &waiter{match: match, found: make(chan Moment, 1)}
	if err := l.Request(func() { l.addWaiter(w, from) }); err != nil {
		return Moment{}, err
	}
	if err := l.offerPresent(ctx); err != nil {
		return Moment{}, err
	}
	select {
	case m := <-w.found:
		return m, nil
	case <-ctx.Done():
	case <-l.done:
	}
	return l.giveUp(ctx, w)
}

// addWaiter answers w from the history, or else has it wait for the screens to come.
func (l *Loop) addWaiter(w *waiter, from int64) {
	if from > 0 {
		if past := l.watch.firstMatch(from, w.match); past != nil {
			w.found <- *past
			return
		}
	}
	l.watch.waiters = append(l.watch.waiters, w)
	l.watchScreens()
}

// offerPresent offers the waiters the present screen. It first lets the bytes on their
// way be read, so that a screen which they replace cannot pass.
func (l *Loop) offerPresent(ctx context.Context) error {
	syncing, cancel := context.WithTimeout(context.WithoutCancel(ctx), settleTime)
	defer cancel()
	if _, err := l.sync(syncing, func() {}); err != nil {
		return err
	}
	return l.Request(func() { l.offer(new(l.active.Snapshot())) })
}

// giveUp ends a wait whose time is over. The present screen gets a last chance to match.
func (l *Loop) giveUp(ctx context.Context, w *waiter) (last Moment, err error) {
	err = l.Request(func() {
		last = l.present(new(l.active.Snapshot()))
		l.offer(&last.Screen)
		l.watch.waiters = slices.DeleteFunc(l.watch.waiters, func(other *waiter) bool { return other == w })
	})
	if err != nil {
		return last, err
	}
	select {
	case m := <-w.found:
		return m, nil
	default:
		return last, ctx.Err()
	}
}

// Moments returns the history of screens, oldest first.
func (l *Loop) Moments() (moments []Moment, err error) {
	err = l.Request(func() {
		w := &l.watch
		oldest := int(w.moments % MaxHistory) // until the ring is full, this is its end
		moments = slices.Concat(w.history[oldest:], w.history[:oldest])
	})
	return moments, err
}

// watchScreens has the display in view report its screens from now on. That costs
// a snapshot for each command, so it is left until someone wants them.
func (l *Loop) watchScreens() {
	for _, display := range l.displays {
		if display.Shown != nil {
			continue
		}
		display.Shown = func(s *device.Snapshot) {
			if display == l.active {
				l.saw(s)
			}
		}
	}
}

// saw takes each screen of the display in view, for the history and the waiters.
func (l *Loop) saw(s *device.Snapshot) {
	if l.Shown != nil {
		l.Shown(s)
	}
	w := &l.watch
	if l.History && !w.repeats(s) {
		w.moments++
		if len(w.history) < MaxHistory {
			w.history = append(w.history, Moment{})
		}
		*w.moment(w.moments) = l.present(s)
	}
	l.offer(s)
}

// repeats reports whether s has the text of the latest moment, and if not, notes
// its text.
func (w *watch) repeats(s *device.Snapshot) bool {
	if w.moments > 0 && s.Cells == w.moment(w.moments).Screen.Cells {
		return true
	}
	lines := s.Lines()
	same := lines == w.lines
	w.lines = lines
	return same
}

// present returns s as a moment of now.
func (l *Loop) present(s *device.Snapshot) Moment {
	return Moment{Number: l.watch.moments, At: l.active.Now(), Screen: *s}
}

// offer gives s to each waiter that it matches, whose wait is then over.
func (l *Loop) offer(s *device.Snapshot) {
	l.watch.waiters = slices.DeleteFunc(l.watch.waiters, func(w *waiter) bool {
		if !w.match(s) {
			return false
		}
		w.found <- l.present(s)
		return true
	})
}
