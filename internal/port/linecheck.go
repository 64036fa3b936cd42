package port

import (
	"sync"
	"time"
)

// backlog is the part of inbox that says how far behind the display is.
type backlog interface {
	hasUnread() bool
	mark() (passed func() bool)
}

// lineCheck decides when a client's line settings deserve a Mismatch. In a
// client's Line, zero stands for a field that it did not set or that the port
// cannot see.
type lineCheck struct {
	input    backlog
	complain func(client, display Line)

	mu       sync.Mutex
	timer    *time.Timer
	display  Line
	client   Line
	caught   Line // wrong settings that bytes were sent with
	latest   Line // the settings that the last bytes were sent with
	reported Line
	passed   func() bool // if a judgment waits for the display to reach its place
	excused  bool        // the display changed under the client, which has sent nothing since
	wrote    bool        // bytes came since the client's settings changed
	blamed   bool        // no client has come since the last complaint
	left     time.Time
	present  bool
}

func newLineCheck(input backlog, display Line, complain func(client, display Line)) *lineCheck {
	c := &lineCheck{input: input, display: display.OrDefault(), complain: complain}
	c.timer = time.AfterFunc(time.Hour, c.judge)
	c.timer.Stop()
	return c
}

func (c *lineCheck) wrong(client Line) bool { return client.Or(c.display) != c.display }

func (c *lineCheck) line() Line {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.display
}

func (c *lineCheck) setDisplay(l Line) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if l = l.OrDefault(); l == c.display {
		return
	}
	c.display, c.reported = l, Line{}
	c.excused = c.wrong(c.client)
	if !c.wrong(c.caught) {
		c.caught = Line{} // the client was only ahead of the display
	}
	if c.wrong(c.latest) && c.input.hasUnread() {
		c.caught = c.latest
		c.judgeLater()
	}
}

func (c *lineCheck) judgeLater() {
	c.passed = nil
	c.timer.Reset(settleTime)
}

func (c *lineCheck) setClient(l Line) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if l != c.client {
		c.client, c.excused, c.wrote = l, false, false
		c.judgeLater()
	}
}

// setPresent notes that a client came or left.
func (c *lineCheck) setPresent(present bool) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.present = present
	if present {
		c.blamed = false
	} else {
		c.left = time.Now()
	}
}

// heard notes that bytes arrived. Unless sure says that they are the present
// client's, they may be those of one that has just left.
func (c *lineCheck) heard(sure bool) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.wrote, c.latest = true, c.client
	if !c.wrong(c.client) {
		return
	}
	if c.excused {
		c.excused = false
		c.judgeLater()
	}
	// A client may restore the settings it found, and be gone before they settle.
	if c.client != c.reported && (sure || time.Since(c.left) > settleTime) {
		c.caught = c.client
	}
}

// conclude judges without waiting, if the client has written.
func (c *lineCheck) conclude() {
	c.mu.Lock()
	wrote := c.wrote || c.caught != Line{}
	c.mu.Unlock()
	if wrote {
		c.judge()
	}
}

func (c *lineCheck) judge() {
	c.mu.Lock()
	defer c.mu.Unlock()
	// The bytes that came before may yet change the display's settings.
	if c.passed == nil {
		c.passed = c.input.mark()
	}
	if !c.passed() {
		c.timer.Reset(settleTime)
		return
	}
	suspect := c.caught
	c.caught, c.passed = Line{}, nil
	if c.wrong(c.client) && !c.excused {
		suspect = c.client
	}
	switch {
	case c.wrong(suspect):
		if suspect != c.reported {
			c.complain(suspect.Or(c.display), c.display)
		}
		c.reported, c.blamed = suspect, true
	case c.client != Line{} && (c.present || !c.blamed):
		// Settings that the blamed client put back as it left are no cure.
		c.reported = Line{}
	}
}

func (c *lineCheck) stop() { c.timer.Stop() }
