package script

import (
	"io"
	"time"
)

// idleAfter is how long a read may take before the input counts as idle.
const idleAfter = 100 * time.Millisecond

// idleReader tells a Source's user when a read is slow to return.
type idleReader struct {
	io.Reader
	source *Source
}

func (r idleReader) Read(p []byte) (int, error) {
	if r.source.Idle == nil {
		return r.Reader.Read(p)
	}
	// The caller is inside this Read until Idle has returned, so they never overlap.
	done := make(chan struct{})
	timer := time.AfterFunc(idleAfter, func() {
		defer close(done)
		r.source.Idle()
	})
	n, err := r.Reader.Read(p)
	if !timer.Stop() {
		<-done
	}
	return n, err
}
