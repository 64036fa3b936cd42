package port

import (
	"context"
	"errors"
	"fmt"
	"io"
	"sync"
	"time"
)

// sendPatience is how long we wait for a port that takes nothing.
const sendPatience = 10 * time.Second

var errStalled = errors.New("it has stopped taking bytes")

// LineChange is the work of a command that changes the line's settings.
type LineChange struct {
	After int // how many bytes travel before it takes effect
	Line  Line
}

// Send writes data to a port, makes each change at its place among the bytes,
// and waits for them to leave.
func Send(target string, line Line, data []byte, changes ...LineChange) error {
	c, err := Connect(target, line)
	if err != nil {
		return err
	}
	// Close returns the first error of these.
	sent := 0
	for _, change := range changes {
		_, _ = c.Write(data[sent:change.After])
		_ = c.SetLine(change.Line)
		sent = change.After
	}
	_, _ = c.Write(data[sent:])
	return c.Close()
}

// Conn is an open port to a display. After an error, every method returns
// that error.
type Conn struct {
	target   string
	kind     Kind
	patience time.Duration
	way      transport
	err      error
	replies  replyBuffer
	reading  bool // something copies to replies
}

// transport is one kind of port.
type transport interface {
	io.ReadWriter
	// step returns how much to write at once, and how long a port that works
	// may take to make room for it.
	step() (int, time.Duration)
	// held counts the written bytes that have not left.
	held() int
	// flush waits for the few that held cannot count.
	flush() error
	setLine(Line) error
	// finish ends a transfer whose bytes have all left.
	finish() error
	// abandon closes the port, and interrupts Write. Any goroutine may call it.
	abandon()
	// mayHaveLost says, after abandon, whether bytes that Write took may not
	// have been read.
	mayHaveLost() bool
}

// Connect opens any target that ParseTarget reads. It never creates or writes a
// file.
//
// A zero line.Baud leaves the settings of a pty or an RFC 2217 port as they
// are, and means 9600 on a serial port.
func Connect(target string, line Line) (*Conn, error) {
	return connectWithin(context.Background(), target, line, sendPatience)
}

// connectWithin is Connect for a port that may take nothing for patience.
func connectWithin(ctx context.Context, target string, line Line, patience time.Duration) (*Conn, error) {
	to, err := ParseTarget(target)
	if err != nil {
		return nil, err
	}
	c := &Conn{target: target, kind: to.Kind, patience: patience, reading: to.OnNetwork()}
	if to.OnNetwork() {
		c.way, err = dialTransport(ctx, to, line, patience, &c.replies)
	} else {
		c.way, err = openDeviceTransport(to.Place, line)
	}
	if err != nil {
		return nil, err
	}
	return c, nil
}

// fail keeps the first error, in the user's terms, and returns it.
func (c *Conn) fail(err error) error {
	if c.err != nil || err == nil {
		return c.err
	}
	fix := "Check that the display is running, and is not held up by a busy printer"
	if _, refused := errors.AsType[settingError](err); refused {
		fix = settingFix
	}
	c.err = fmt.Errorf("cannot send to %s: %w. %s", c.target, plainCause(err), fix)
	return c.err
}

// Write implements io.Writer. It gives up on a port that takes nothing.
func (c *Conn) Write(p []byte) (written int, _ error) {
	step, slack := c.way.step()
	for c.err == nil && written < len(p) {
		piece := p[written:min(len(p), written+step)]
		_ = c.fail(c.unlessStalled(slack, func() error {
			n, err := c.way.Write(piece)
			written += n
			return err
		}))
	}
	return written, c.err
}

// unlessStalled runs write, and abandons the port if that outlasts our patience.
func (c *Conn) unlessStalled(slack time.Duration, write func() error) error {
	watchdog := time.AfterFunc(c.patience+slack, c.way.abandon)
	err := write()
	if !watchdog.Stop() {
		return errStalled
	}
	return err
}

// Drain waits until what was written has left, for as long as some does.
func (c *Conn) Drain() error {
	if c.err != nil {
		return c.err
	}
	_, slack := c.way.step()
	if !pollUntilEmpty(c.patience+slack, c.way.held) {
		return c.fail(errStalled)
	}
	return c.fail(c.way.flush())
}

// Pause leaves the line silent for d after what was written.
func (c *Conn) Pause(d time.Duration) error {
	// A socket's bytes are on their way, though their ACK may be slow in coming.
	_, isSocket := c.way.(*tcpTransport)
	if isSocket || c.Drain() == nil {
		time.Sleep(d)
	}
	return c.err
}

// Replies returns what the display has sent since the last call, once that is
// at least n bytes or wait has passed.
func (c *Conn) Replies(n int, wait time.Duration) []byte {
	// Not sooner, since the replies on a pty may be meant for another reader.
	if !c.reading {
		c.reading = true
		go func() { _, _ = io.Copy(&c.replies, struct{ io.Reader }{c.way}) }() // a write will show a failure
	}
	var got []byte
	pollUntil(wait, func() bool {
		got = append(got, c.replies.take()...)
		return len(got) >= n
	})
	return got
}

// maxKeptReplies is how many bytes of a display's replies wait to be taken.
const maxKeptReplies = 4 << 10

// replyBuffer keeps the first replies that nobody has taken.
type replyBuffer struct {
	mu   sync.Mutex
	data []byte
}

// Write implements io.Writer.
func (b *replyBuffer) Write(p []byte) (int, error) {
	b.mu.Lock()
	defer b.mu.Unlock()
	room := maxKeptReplies - len(b.data)
	b.data = append(b.data, p[:min(len(p), room)]...)
	return len(p), nil
}

func (b *replyBuffer) take() (data []byte) {
	b.mu.Lock()
	defer b.mu.Unlock()
	data, b.data = b.data, nil
	return data
}

// HasLine says whether the port has line settings, as all but raw TCP do.
func (c *Conn) HasLine() bool {
	return c.kind != KindTCP
}

// SetLine changes the line's settings once what was written has left. Raw TCP
// has none, and a pty that was opened with no baud rate keeps its own.
func (c *Conn) SetLine(line Line) error {
	if c.Drain() != nil {
		return c.err
	}
	line = line.OrDefault()
	if err := c.unlessStalled(dialTimeout, func() error { return c.way.setLine(line) }); err != nil {
		c.err = fmt.Errorf("cannot set %s to %s: %w. Use another setting or another adapter",
			c.target, line.Describe(), plainCause(err))
	}
	return c.err
}

// Close waits for what was written to leave, and releases the port.
func (c *Conn) Close() error {
	defer c.way.abandon()
	if c.Drain() != nil {
		return c.err
	}
	return c.fail(c.way.finish())
}
