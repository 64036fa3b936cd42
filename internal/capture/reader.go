package capture

import (
	"cmp"
	"errors"
	"io"
	"iter"
)

var errClosed = errors.New("the capture is closed")

// Reader gives the bytes of a capture, in constant memory. Its errors start with
// the capture's name, line and column.
type Reader struct {
	// Notice, if set, is told which form was read, and what was left out.
	Notice func(string)

	name    string
	source  io.Reader
	hexOnly bool

	next func() ([]byte, bool)
	stop func()
	out  []byte
	err  error
}

// NewReader returns a Reader that finds the form of r.
func NewReader(name string, r io.Reader) *Reader { return &Reader{name: name, source: r} }

// NewHexReader returns a Reader that takes only plain hex and dumps, with nothing
// around them but comments.
func NewHexReader(name string, r io.Reader) *Reader {
	return &Reader{name: name, source: r, hexOnly: true}
}

// Read gives the bytes before a fault, and then the fault.
func (r *Reader) Read(p []byte) (int, error) {
	if len(r.out) == 0 && r.err == nil {
		if r.next == nil {
			// As a coroutine, the reader of each form can be a plain loop.
			r.next, r.stop = iter.Pull(r.decode)
		}
		r.out, _ = r.next()
	}
	if len(r.out) == 0 {
		return 0, r.err
	}
	n := copy(p, r.out)
	r.out = r.out[n:]
	return n, nil
}

func (r *Reader) decode(yield func([]byte) bool) {
	in := newInput(r.name, r.source, r.hexOnly, yield)
	in.notice = r.Notice
	r.err = cmp.Or(in.decode(), io.EOF)
}

// Close ends the reading, but leaves the source open.
func (r *Reader) Close() error {
	if r.stop != nil {
		r.stop()
	}
	r.out = nil
	r.err = errClosed
	return nil
}
