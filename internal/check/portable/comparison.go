package portable

import (
	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/internal/emulator"
	"github.com/vfdemu/vfdemu/internal/emulator/frames"
	"github.com/vfdemu/vfdemu/internal/script"
	"github.com/vfdemu/vfdemu/parser"
	"github.com/vfdemu/vfdemu/screen"
)

// comparison is a display and its rivals. Cutting frames is slow, so a plain
// copy of each reads ahead, and a rival is cut only once its copy has differed.
type comparison struct {
	reader  *emulator.Emulator // cuts the stream into commands
	ahead   *device.Device
	cutter  *frames.Cutter
	rivals  []*rival // that have shown the same frames so far
	found   []Finding
	relayed int64        // bytes that the others have had
	place   script.Place // of the latest step
	set     parser.Set   // that read the latest event

	history *history // nil if no changes are wanted
	advised int      // how many of found have been given a change, or failed to get one
}

func newComparison(config device.Config, quirks []string) (*comparison, error) {
	// No time passes here, so no printer may hold bytes back.
	config = device.Config{Settings: config.Settings, EEPROM: config.EEPROM, Timeless: true}
	config.PrinterBusy = false
	config.PrinterBaud = 0

	c := new(comparison)
	var err error
	if c.reader, err = emulator.New(config); err != nil {
		return nil, err
	}
	c.reader.Event = c.read
	if c.ahead, err = device.New(config); err != nil {
		return nil, err
	}
	if c.cutter, err = frames.NewCutter(config, c.ownFrame); err != nil {
		return nil, err
	}
	for _, quirk := range quirks {
		r, err := newRival(c, config, quirk)
		if err != nil {
			return nil, err
		}
		c.rivals = append(c.rivals, r)
	}
	return c, nil
}

func (c *comparison) ownFrame(f *frames.Frame) {
	for _, r := range c.rivals {
		r.frame(own, f)
	}
}

// step takes the next step of the input. It passes over waits and expectations.
func (c *comparison) step(step *script.Step) error {
	c.place = step.Place
	switch step.Kind {
	case script.Send:
		return step.Do(c.reader)
	case script.Set:
		if step.Choice.Option.Name == "printer-baud" {
			return c.restart(&script.Step{Kind: script.PowerCycle}) // the printer stays instant
		}
		return c.restart(step)
	case script.PowerCycle, script.SelfTest:
		return c.restart(step)
	}
	return nil
}

// restart has every display follow a step that changes it from outside the stream.
func (c *comparison) restart(step *script.Step) error {
	c.relayPending()
	if err := step.Do(c.reader); err != nil {
		return err
	}
	follow := func(settings device.Settings) func(*device.Device) {
		if step.Kind == script.SelfTest {
			return (*device.Device).SelfTest
		}
		return func(d *device.Device) { _ = d.Restart(settings) } // the reader has taken them
	}
	settings := c.reader.Settings()
	follow(settings)(c.ahead)
	for _, r := range c.rivals {
		r.holdScreens()
		r.change(follow(withQuirk(settings, r.quirk, r.on)))
	}
	act(c.cutter, follow(settings))
	c.settle()
	c.advise(0)
	c.history = newHistory(c)
	return nil
}

// read relays an event of the reader. A run of text goes in pieces wherever a difference
// could come and go within it.
func (c *comparison) read(e *device.Event) {
	c.set = e.Set
	rest := *e.Event
	canSplit := func() bool { return rest.Op == parser.Text && len(rest.Bytes) > 1 }
	split := func(n int) {
		c.relay(&parser.Event{Op: parser.Text, Offset: rest.Offset, Bytes: rest.Bytes[:n]}, e.Outcome)
		rest.Offset += int64(n)
		rest.Bytes = rest.Bytes[n:]
	}
	for canSplit() && c.mayHide() {
		split(1)
	}
	// After a late wrap, the last character is on the next row.
	if canSplit() && e.Edge != screen.NoEdge && hasQuirk(c.ahead.Settings(), "late-wrap") {
		split(len(rest.Bytes) - 1)
	}
	c.relay(&rest, e.Outcome)
}

// mayHide reports whether a run of text could make a difference and remove it again:
// by shifting its own start away, or by scrolling away a marquee that it left running.
func (c *comparison) mayHide() bool {
	faces := c.ahead.Faces()
	for i := range faces {
		if faces[i].Mode() == screen.Horizontal || faces[i].HasMarquee() {
			return true
		}
	}
	return false
}

// relay gives the others what the reader has just read.
func (c *comparison) relay(e *parser.Event, outcome device.Outcome) {
	if c.history != nil {
		c.history.add(c, e.Bytes)
	}
	_, _ = c.ahead.Write(e.Bytes) // no printer holds it back
	for _, r := range c.rivals {
		r.holdScreens()
		r.write(e, outcome)
	}
	_, _ = c.cutter.Write(e.Bytes)
	c.relayed += int64(len(e.Bytes))
	c.settle()
	c.advise(lookAhead)
}

// lookAhead is how much of what follows a finding its change is tried on.
const lookAhead = 2 << 10

// advise looks for a change for each finding that is that many bytes behind.
func (c *comparison) advise(behind int64) {
	if c.history == nil {
		return
	}
	for c.advised < len(c.found) && c.relayed-c.found[c.advised].foundAt >= behind {
		f := &c.found[c.advised]
		f.Change = c.history.mend(f.Quirk, &f.Command)
		c.advised++
	}
}

// relayPending relays an unfinished command, which a rival may read as a whole one.
func (c *comparison) relayPending() {
	if e, ok := c.reader.Pending(); ok {
		c.relay(&e, device.Dropped)
	}
}

// settle reports the rivals that have shown other frames, and drops them.
func (c *comparison) settle() {
	staying := c.rivals[:0]
	for _, r := range c.rivals {
		r.forgetPassed()
		if !r.differs {
			staying = append(staying, r)
			continue
		}
		f := Finding{Quirk: r.quirk, Command: r.suspect, set: c.set, foundAt: c.relayed}
		f.Without, f.With = r.screens[own], r.screens[other]
		if !r.on {
			f.Without, f.With = f.With, f.Without
		}
		c.found = append(c.found, f)
	}
	c.rivals = staying
}

// end says that the stream has ended, and with it each side's last frame.
func (c *comparison) end() {
	c.relayPending()
	for _, r := range c.rivals {
		r.holdScreens()
		if r.cutter != nil {
			r.cutter.End()
		}
	}
	c.cutter.End()
	for _, r := range c.rivals {
		if len(r.unmatched) > 0 {
			r.giveUp()
		}
	}
	c.settle()
}

// act makes a change from outside the stream on the display of a cutter.
func act(cutter *frames.Cutter, change func(*device.Device)) {
	_ = cutter.Do(frames.Action{Do: func(d *device.Device) error { // it returns no error
		change(d)
		return nil
	}})
}
