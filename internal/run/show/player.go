package show

import (
	"errors"
	"io"
	"time"

	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/internal/draw/appearance"
	"github.com/vfdemu/vfdemu/internal/emulator"
	"github.com/vfdemu/vfdemu/internal/emulator/frames"
	"github.com/vfdemu/vfdemu/internal/script"
)

const (
	// lastLook is how long a screen stays that would otherwise be gone as soon as
	// it is drawn, when a loop starts over.
	lastLook = 2 * time.Second
	// shortestRest is the shortest wait that lets a screen be seen at all.
	shortestRest = 10 * time.Millisecond
	// maxSteps bounds one call of Advance, so that keys are still answered.
	maxSteps = 2000
)

// Player plays an input on an emulator. A script takes the time of its waits, and raw
// bytes that of the display's baud rate. It reads no clock.
type Player struct {
	// Open gives the input from its start, once for each round.
	Open func() (*script.Source, error)
	Loop bool

	emulator *emulator.Emulator
	settings device.Settings
	source   *script.Source
	wait     time.Duration // until the next step
	raw      []byte        // what is left of a piece of a capture
	rested   bool          // the last step was a wait
	done     bool
	err      error
}

// Start begins the first round on display.
func (p *Player) Start(display *emulator.Emulator) (err error) {
	p.emulator = display
	p.settings = display.Settings()
	p.source, err = p.Open()
	return err
}

// Done reports whether the input has ended, and with what error.
func (p *Player) Done() (bool, error) { return p.done, p.err }

// Close closes the input.
func (p *Player) Close() {
	if p.source != nil {
		p.source.Close()
		p.source = nil
	}
}

// NextChange returns how long it is until the player or its display does
// something, and false if neither will.
func (p *Player) NextChange() (time.Duration, bool) {
	wait, ok := p.emulator.NextChange()
	displayIsFirst := ok && wait < p.wait
	if displayIsFirst || !p.canGoOn() {
		return wait, ok
	}
	return p.wait, true
}

// canGoOn reports whether there is a next step. Raw bytes have none while a busy
// printer holds them back.
func (p *Player) canGoOn() bool {
	heldBack := len(p.raw) > 0 && len(p.emulator.Held()) > 0
	return !p.done && !heldBack
}

// Advance lets time pass, and carries out what comes due.
func (p *Player) Advance(elapsed time.Duration) {
	// The printer may have made room, for the buffer and then for what is held.
	p.emulator.Advance(0)
	p.emulator.Resume()
	for steps := 0; p.canGoOn() && p.wait <= elapsed; steps++ {
		if steps == maxSteps {
			return // the show runs late, rather than the keys
		}
		p.emulator.Advance(p.wait)
		elapsed -= p.wait
		p.wait = 0
		if p.err = p.next(); p.err != nil {
			p.done = true
		}
	}
	p.emulator.Advance(elapsed)
	p.wait = max(p.wait-elapsed, 0)
}

// Step skips ahead until the screen looks different, or for a bounded way.
func (p *Player) Step() {
	before := appearance.SceneOf(new(p.emulator.Snapshot()))
	for range maxSteps {
		wait, ok := p.NextChange()
		if !ok {
			return
		}
		p.Advance(wait)
		if now := appearance.SceneOf(new(p.emulator.Snapshot())); !now.LooksLike(&before) {
			return
		}
	}
}

// next carries out what is due, and sets the wait until what follows.
func (p *Player) next() error {
	if len(p.raw) > 0 {
		return p.sendRawByte()
	}
	if p.source == nil {
		return p.startOver()
	}
	step, err := p.source.Next()
	if errors.Is(err, io.EOF) {
		p.endRound()
		return nil
	}
	if err != nil {
		return err
	}
	return p.do(&step)
}

func (p *Player) do(step *script.Step) error {
	switch {
	case step.Kind == script.Expect:
	case step.Kind == script.Wait:
		p.emulator.Rest()
		p.wait = step.Wait
		p.rested = step.Wait >= shortestRest
	case p.source.Format != script.Script:
		p.raw = step.Parts[0].Bytes
	default:
		p.rested = false
		return step.Do(p.emulator)
	}
	return nil
}

func (p *Player) sendRawByte() error {
	err := p.emulator.Send(p.raw[:1])
	p.raw = p.raw[1:]
	p.wait = p.emulator.ByteTime()
	return err
}

func (p *Player) endRound() {
	p.emulator.End()
	p.Close()
	p.done = !p.Loop
	if !p.rested {
		p.wait = lastLook
	}
}

// startOver gives the display its first settings back, and opens the input again.
func (p *Player) startOver() (err error) {
	p.rested = false
	restart := frames.Action{
		Statement: "power-cycle",
		Do:        func(d *device.Device) error { return d.Restart(p.settings) },
	}
	if err := p.emulator.Do(restart); err != nil {
		return err
	}
	p.source, err = p.Open()
	return err
}
