package port

import "sync"

// writeQueue carries bytes to a writer that may block.
type writeQueue struct {
	kick chan struct{}
	Done chan struct{} // closed when the last write has returned

	mu      sync.Mutex
	batches []batch
	size    int
	ended   bool
}

// batch is some bytes, and then perhaps something to do once they are written.
type batch struct {
	data []byte
	then func()
}

// newWriteQueue starts a goroutine, which calls write until end. A port that has
// failed is reported by its reader, or by write itself.
func newWriteQueue(write func([]byte)) *writeQueue {
	o := &writeQueue{kick: make(chan struct{}, 1), Done: make(chan struct{})}
	go o.run(write)
	return o
}

// Send queues all of p, or none of it if that would pass limit, and says which.
// A part could end in the middle of an escape.
func (o *writeQueue) Send(p []byte, limit int) bool {
	o.mu.Lock()
	defer o.mu.Unlock()
	if len(p) == 0 || o.size+len(p) > limit {
		return len(p) == 0
	}
	if len(o.batches) == 0 || o.batches[len(o.batches)-1].then != nil {
		o.batches = append(o.batches, batch{})
	}
	last := &o.batches[len(o.batches)-1]
	last.data = append(last.data, p...)
	o.size += len(p)
	notify(o.kick)
	return true
}

// then runs fn after what is queued, in place of any that waits at that point.
func (o *writeQueue) then(fn func()) {
	o.mu.Lock()
	defer o.mu.Unlock()
	if len(o.batches) == 0 {
		o.batches = append(o.batches, batch{})
	}
	o.batches[len(o.batches)-1].then = fn
	notify(o.kick)
}

// end lets the writeQueue finish what is queued, and stop.
func (o *writeQueue) end() {
	o.mu.Lock()
	defer o.mu.Unlock()
	o.ended = true
	notify(o.kick)
}

func (o *writeQueue) run(write func([]byte)) {
	defer close(o.Done)
	for range o.kick {
		o.mu.Lock()
		batches, ended := o.batches, o.ended
		o.batches, o.size = nil, 0
		o.mu.Unlock()
		for _, p := range batches {
			if len(p.data) > 0 {
				write(p.data)
			}
			if p.then != nil {
				p.then()
			}
		}
		if ended {
			return
		}
	}
}
