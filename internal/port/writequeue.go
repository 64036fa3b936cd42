package port

import "sync"

// writeQueue carries bytes to a writer that may block.
type writeQueue struct {
	kick chan struct{}
	done chan struct{} // closed when the last write has returned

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
// failed is reported by its reader.
func newWriteQueue(write func([]byte)) *writeQueue {
	q := &writeQueue{kick: make(chan struct{}, 1), done: make(chan struct{})}
	go q.run(write)
	return q
}

// send queues all of p, or drops all of it if that would pass limit. A part could
// end in the middle of an escape.
func (q *writeQueue) send(p []byte, limit int) {
	q.mu.Lock()
	defer q.mu.Unlock()
	if len(p) == 0 || q.size+len(p) > limit {
		return
	}
	if len(q.batches) == 0 || q.batches[len(q.batches)-1].then != nil {
		q.batches = append(q.batches, batch{})
	}
	last := &q.batches[len(q.batches)-1]
	last.data = append(last.data, p...)
	q.size += len(p)
	notify(q.kick)
}

// then runs fn after what is queued, in place of any that waits at that point.
func (q *writeQueue) then(fn func()) {
	q.mu.Lock()
	defer q.mu.Unlock()
	if len(q.batches) == 0 {
		q.batches = append(q.batches, batch{})
	}
	q.batches[len(q.batches)-1].then = fn
	notify(q.kick)
}

// end lets the writeQueue finish what is queued, and stop.
func (q *writeQueue) end() {
	q.mu.Lock()
	defer q.mu.Unlock()
	q.ended = true
	notify(q.kick)
}

func (q *writeQueue) run(write func([]byte)) {
	defer close(q.done)
	for range q.kick {
		q.mu.Lock()
		batches, ended := q.batches, q.ended
		q.batches, q.size = nil, 0
		q.mu.Unlock()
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
