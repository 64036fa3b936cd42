package port

import (
	"context"
	"slices"
	"sync"
	"time"
)

const (
	readAhead = 64 << 10 // bytes taken from the OS before the loop asks for them
	maxEvents = 64
)

// inbox is the Source half that every port shares. A goroutine fills it, and
// the loop empties it.
//
// Sync is a numbered question to that goroutine, which answers once it has
// found the OS with nothing more to give.
type inbox struct {
	name string
	wake chan struct{}

	// life ends with shut, which closes done.
	life    context.Context
	endLife context.CancelFunc
	done    <-chan struct{}

	// probe sends a question on its way. It is called with mu held.
	probe func()
	// caughtUp, if set, is called when the loop has read all that Sync asked for.
	caughtUp func()

	mu      sync.Mutex
	changed sync.Cond
	data    []byte
	start   int // data[:start] has been read
	limit   int // how long data may grow

	// Positions in the stream of all bytes so far.
	total       int64 // its end
	handled     int64 // the first byte that the loop may still be working on
	clientStart int64 // the first byte of the latest client

	lingerUntil time.Time

	events []Event
	closed bool
	reader *streamReader // what is being read, if it can answer questions

	exact      bool      // Sync was called, and Read has not returned 0 since
	exactSince time.Time // when that began

	// The number of the latest question to reach each stage.
	asked    uint64 // given to probe
	relayed  uint64 // passed on to the reader
	answered uint64
}

// newInbox returns the inbox of the port with this name.
func newInbox(name string) *inbox {
	b := &inbox{name: name, wake: make(chan struct{}, 1), limit: readAhead}
	b.life, b.endLife = context.WithCancel(context.Background())
	b.done = b.life.Done()
	b.changed.L = &b.mu
	b.probe = func() { b.relay(b.asked) }
	return b
}

// Name implements Source.
func (b *inbox) Name() string { return b.name }

// Wake implements Source.
func (b *inbox) Wake() <-chan struct{} { return b.wake }

// notify wakes the loop.
func (b *inbox) notify() { notify(b.wake) }

// Read implements Source.
func (b *inbox) Read(p []byte) int {
	b.mu.Lock()
	if taken := b.total - int64(b.unread()); b.handled != taken {
		b.handled = taken
		b.changed.Broadcast()
	}
	caughtUp := false
	if b.exact && b.empty() {
		b.ask()
		caughtUp = b.empty()
		b.exact = !caughtUp
	}
	if b.handled < b.clientStart {
		p = p[:min(int64(len(p)), b.clientStart-b.handled)]
	}
	n := copy(p, b.data[b.start:])
	b.start += n
	if n > 0 && b.empty() {
		b.data, b.start = b.data[:0], 0
		b.changed.Broadcast()
	}
	b.mu.Unlock()
	if caughtUp && b.caughtUp != nil {
		b.caughtUp()
	}
	return n
}

// Events implements Source.
func (b *inbox) Events() []Event {
	b.mu.Lock()
	defer b.mu.Unlock()
	events := b.events
	b.events = nil
	return events
}

// Sync implements Host. It holds for every Read until one returns 0.
func (b *inbox) Sync() {
	b.mu.Lock()
	defer b.mu.Unlock()
	if !b.exact {
		b.exact = true
		b.exactSince = time.Now()
	}
}

func (b *inbox) unread() int { return len(b.data) - b.start }
func (b *inbox) empty() bool { return b.unread() == 0 }

// hasUnread says whether bytes wait for the loop.
func (b *inbox) hasUnread() bool {
	b.mu.Lock()
	defer b.mu.Unlock()
	return !b.empty()
}

// mark returns a function that says whether the loop has finished with the bytes
// that have come so far, which it shows by reading again.
func (b *inbox) mark() (passed func() bool) {
	b.mu.Lock()
	defer b.mu.Unlock()
	at := b.total
	return func() bool {
		b.mu.Lock()
		defer b.mu.Unlock()
		return b.handled >= at || b.closed
	}
}

// newClient notes that the next bytes are another client's. No Read mixes them
// with those before.
func (b *inbox) newClient() {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.clientStart = b.total
}

// atEarlierClient says whether the loop is still at the bytes of an earlier client.
func (b *inbox) atEarlierClient() bool {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.handled < b.clientStart
}

// Linger keeps a client that has finished sending for d from now, since a reply
// may yet come.
func (b *inbox) Linger(d time.Duration) {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.lingerUntil = time.Now().Add(d)
}

// ask waits, with mu held, until there are bytes or there are surely none.
func (b *inbox) ask() {
	b.asked++
	b.probe()
	for b.empty() && b.answered < b.asked && !b.closed {
		b.changed.Wait()
	}
}

// relayIf passes on a question that probe took, if there is one and idle agrees.
func (b *inbox) relayIf(idle func() bool) {
	b.mu.Lock()
	defer b.mu.Unlock()
	if b.asked > b.relayed && idle() {
		b.relay(b.asked)
	}
}

// relayNow passes on a question that probe took, if there is one.
func (b *inbox) relayNow() { b.relayIf(func() bool { return true }) }

// relay passes a question to the reader, with mu held.
func (b *inbox) relay(question uint64) {
	b.relayed = question
	if b.reader != nil {
		b.reader.interrupt()
		return
	}
	b.answered = question
	b.changed.Broadcast()
}

// put waits for room for p, which is at most readAhead long. It returns false
// once the port is closed.
func (b *inbox) put(p []byte) bool {
	b.mu.Lock()
	defer b.mu.Unlock()
	for len(p) > 0 && len(b.data)+len(p) > b.limit && !b.closed {
		b.changed.Wait()
	}
	if len(p) > 0 && !b.closed {
		b.data = append(b.data, p...)
		b.total += int64(len(p))
		b.changed.Broadcast()
		notify(b.wake)
	}
	return !b.closed
}

// setLimit changes how many bytes may wait for the loop.
func (b *inbox) setLimit(limit int) {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.limit = limit
	b.changed.Broadcast()
}

// report queues an event. A full backlog loses clients' comings and goings
// before it loses a fault.
func (b *inbox) report(kind EventKind, text string) {
	b.mu.Lock()
	defer b.mu.Unlock()
	if b.closed {
		return
	}
	if len(b.events) == maxEvents {
		isMinor := func(e Event) bool { return e.Kind == Opened || e.Kind == Closed || e.Kind == Discarded }
		i := max(0, slices.IndexFunc(b.events, isMinor))
		b.events = slices.Delete(b.events, i, i+1)
	}
	b.events = append(b.events, Event{kind, text})
	notify(b.wake)
}

// shut releases whoever waits on the inbox, and says if this call was the first.
func (b *inbox) shut() bool {
	b.mu.Lock()
	defer b.mu.Unlock()
	if b.closed {
		return false
	}
	b.closed = true
	b.endLife()
	b.changed.Broadcast()
	return true
}
