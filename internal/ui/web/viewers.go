package web

import (
	"context"
	"net/http"
	"sync"
	"sync/atomic"
	"time"

	"github.com/coder/websocket"

	"github.com/vfdemu/vfdemu/internal/live"
)

const (
	maxViewers = 100
	// The least times between two looks at the glass, and at the lists beside it.
	// A flood then costs little, and a lone byte is sent at once.
	glassGap = 16 * time.Millisecond
	listGap  = 150 * time.Millisecond
	// heartbeat lets a page tell a quiet display from a network that has gone.
	heartbeat = 10 * time.Second
	// maxStall is how long a viewer may take over one update.
	maxStall = 20 * time.Second
)

// viewers keeps the open pages up to date. One goroutine makes an edition for each
// change, and each viewer goes from the one it has to the latest, so a slow one
// only skips some. With no viewer, nothing runs.
type viewers struct {
	editor   editor
	latest   atomic.Pointer[edition]
	stopping chan struct{}
	running  sync.WaitGroup
	ctx      context.Context // of every socket
	hangUp   context.CancelFunc

	mu      sync.Mutex
	count   int
	editing bool
	stopped bool
}

func newViewers(loop *live.Loop, readOnly bool) *viewers {
	v := &viewers{editor: editor{loop: loop, readOnly: readOnly}, stopping: make(chan struct{})}
	v.ctx, v.hangUp = context.WithCancel(context.Background())
	v.latest.Store(&edition{outdated: make(chan struct{})})
	return v
}

// enter admits a viewer, who must then leave.
func (v *viewers) enter() error {
	v.mu.Lock()
	defer v.mu.Unlock()
	switch {
	case v.stopped:
		return live.ErrStopped
	case v.count == maxViewers:
		return refusef(http.StatusTooManyRequests, "%d pages are already open: close one", maxViewers)
	}
	v.count++
	v.running.Add(1)
	if !v.editing {
		v.editing = true
		v.running.Go(v.edit)
	}
	return nil
}

func (v *viewers) leave() {
	v.mu.Lock()
	defer v.mu.Unlock()
	v.count--
	v.running.Done()
}

// watched reports whether there is a viewer. If not, it empties the latest
// edition, which would be stale for the next one, and edit must return.
func (v *viewers) watched() bool {
	v.mu.Lock()
	defer v.mu.Unlock()
	v.editing = v.count > 0
	if !v.editing {
		v.publish(new(edition))
	}
	return v.editing
}

func (v *viewers) publish(e *edition) {
	e.outdated = make(chan struct{})
	close(v.latest.Swap(e).outdated)
}

// edit publishes editions until it finds no viewer, or the display stops.
func (v *viewers) edit() {
	var listed time.Time
	for v.watched() {
		view := v.editor.loop.View()
		withLists := time.Since(listed) >= listGap
		v.publish(v.editor.next(view, withLists))
		var listsDue <-chan time.Time
		if withLists {
			listed = time.Now()
		} else {
			listsDue = time.After(listGap - time.Since(listed))
		}
		time.Sleep(glassGap)
		select {
		case <-view.Outdated:
		case <-listsDue:
		case <-v.stopping:
			last := v.editor.next(v.editor.loop.View(), true)
			last.final = true
			v.publish(last)
			return
		}
	}
}

// stop gives the viewers the last state, and says that it is the last, to those
// who listen before ctx ends.
func (v *viewers) stop(ctx context.Context) {
	v.mu.Lock()
	v.stopped = true
	v.mu.Unlock()
	close(v.stopping)
	defer context.AfterFunc(ctx, v.hangUp)()
	v.running.Wait()
}

// serve is GET /feed.
func (v *viewers) serve(w http.ResponseWriter, r *http.Request) error {
	if err := v.enter(); err != nil {
		return err
	}
	defer v.leave()
	if err := needSocket(w, r); err != nil {
		return err
	}
	conn, err := websocket.Accept(w, r, nil)
	if err != nil {
		return err // it has answered
	}
	defer func() { _ = conn.CloseNow() }()
	// A viewer has nothing to say, so whatever is read ends it. After a message,
	// CloseRead would keep its place for 15 s more.
	conn.SetReadLimit(0)
	ctx, left := context.WithCancel(v.ctx)
	defer left()
	go func() {
		_, _, _ = conn.Read(ctx)
		left()
	}()

	beat := time.NewTicker(heartbeat)
	defer beat.Stop()
	sent := new(edition)
	for {
		latest := v.latest.Load()
		if err := write(ctx, conn, latest.since(sent)); err != nil {
			return err
		}
		sent = latest
		if sent.final {
			return conn.Close(websocket.StatusGoingAway, "The display has stopped.")
		}
		select {
		case <-sent.outdated:
		case <-beat.C:
		case <-ctx.Done():
			return nil
		}
	}
}

func write(ctx context.Context, conn *websocket.Conn, update []byte) error {
	ctx, cancel := context.WithTimeout(ctx, maxStall)
	defer cancel()
	return conn.Write(ctx, websocket.MessageText, update)
}

func needSocket(w http.ResponseWriter, r *http.Request) error {
	if r.Header.Get("Upgrade") != "" {
		return nil
	}
	w.Header().Set("Upgrade", "websocket")
	return refusef(http.StatusUpgradeRequired, "%s is a WebSocket: open it as one", r.URL.Path)
}
