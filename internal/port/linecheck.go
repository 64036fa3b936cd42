package port

import (
	"sync"
	"time"

	"github.com/vfdemu/vfdemu/device"
)

// isDisplayRate says whether a display can be started at a baud rate.
func isDisplayRate(baud int) bool {
	return device.Settings{Baud: baud}.Check() == nil
}

// backlog is the part of inbox that says how far behind the display is.
type backlog interface {
	hasUnread() bool
	mark() (passed func() bool)
}

// lineCheck decides when a client's line settings deserve a Mismatch. Only
// settings that bytes were sent with do: QEMU, for one, opens a port at 115200
// baud and sets the guest's rate later.
//
// In a client's Line, zero stands for a field that it did not set or that the
// port cannot see.
type lineCheck struct {
	input    backlog
	complain func(client, display Line)

	mu       sync.Mutex
	timer    *time.Timer
	display  Line
	client   Line
	caught   Line        // wrong settings that bytes were sent with
	latest   Line        // the settings that the last bytes were sent with
	reported Line        // those of the last complaint, until they are mended
	passed   func() bool // set while a judgment waits for the display to reach its place
	wrote    bool        // bytes came since either side's settings changed
	blamed   bool        // the latest client is one that the last complaint is about
	present  bool        // a client has the port open
	left     time.Time   // when a client last closed it
}

func newLineCheck(input backlog, display Line, complain func(client, display Line)) *lineCheck {
	c := &lineCheck{input: input, display: display.OrDefault(), complain: complain}
	c.timer = stoppedTimer(c.judge)
	return c
}

// wrong says whether any setting that a client made is not the display's.
func (c *lineCheck) wrong(client Line) bool { return client.Or(c.display) != c.display }

// line returns the display's settings.
func (c *lineCheck) line() Line {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.display
}

// setDisplay notes that the display has changed its settings.
func (c *lineCheck) setDisplay(l Line) {
	c.mu.Lock()
	defer c.mu.Unlock()
	l = l.OrDefault()
	if l == c.display {
		return
	}
	c.display = l
	c.reported = Line{}
	c.wrote = false
	if !c.wrong(c.caught) {
		c.caught = Line{} // the client was only ahead of the display
	}
	if c.wrong(c.latest) && c.input.hasUnread() {
		c.caught = c.latest // bytes at the old rate follow the command that changed it
		c.judgeLater()
	}
}

func (c *lineCheck) judgeLater() {
	c.passed = nil
	c.timer.Reset(settleTime)
}

// setClient notes the settings that a client has made so far.
func (c *lineCheck) setClient(l Line) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if l != c.client {
		c.client = l
		c.wrote = false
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
	areFirst := !c.wrote
	c.wrote = true
	c.latest = c.client
	if !c.wrong(c.client) {
		return
	}
	if areFirst {
		c.judgeLater()
	}
	if c.client == c.reported {
		c.blamed = true // the complaint stands for this client too
	} else if sure || time.Since(c.left) > settleTime {
		// A client may restore the settings it found, and be gone before they settle.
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

// judge complains of wrong settings, once for each.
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
	if c.wrong(c.client) && c.wrote {
		suspect = c.client
	}
	isRight := c.client != Line{} && !c.wrong(c.client)
	switch {
	case c.wrong(suspect):
		if suspect != c.reported {
			c.complain(suspect.Or(c.display), c.display)
		}
		c.reported = suspect
		c.blamed = true
	case isRight && (c.present || !c.blamed):
		// Settings that the blamed client put back as it left are no cure.
		c.reported = Line{}
	}
}

func (c *lineCheck) stop() { c.timer.Stop() }
