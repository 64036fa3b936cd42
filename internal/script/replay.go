package script

import (
	"io"
	"time"

	"github.com/vfdemu/vfdemu/internal/port"
)

// Receiver is a port to a display that is not ours to run.
type Receiver interface {
	io.Writer
	// SetLine changes the line's settings after the bytes so far.
	SetLine(port.Line) error
	// Pause leaves the line silent after the bytes so far.
	Pause(time.Duration) error
}

// Nowhere is a Receiver that takes everything at once.
type Nowhere struct{}

// Write implements Receiver.
func (Nowhere) Write(p []byte) (int, error) { return len(p), nil }

// SetLine implements Receiver.
func (Nowhere) SetLine(port.Line) error { return nil }

// Pause implements Receiver.
func (Nowhere) Pause(time.Duration) error { return nil }

// Replay sends the rest of the input, with a script's waits, and follows its
// changes of the line's settings. Expectations are passed over, and steps that
// bytes cannot carry out go to skipped.
func (s *Source) Replay(to Receiver, skipped func(*Step)) error {
	e, err := newEncoder(s.Config())
	if err != nil {
		return err
	}
	return s.Each(func(step *Step) error {
		switch step.Kind {
		case Send:
			return e.relay(step, to)
		case Wait:
			if err := step.Do(e.emulator); err != nil {
				return err
			}
			return to.Pause(step.Wait)
		case PrinterBusy, PrinterReady:
			skipped(step)
		case Set, PowerCycle, SelfTest:
			skipped(step)
			// Later text is encoded for the display that the script means.
			return step.Do(e.emulator)
		}
		return nil
	})
}

// relay sends a step's bytes, and changes the line wherever they tell the display to.
func (e *encoder) relay(step *Step, to Receiver) (err error) {
	e.data = e.data[:0]
	changes := e.emulator.LineChanges(func() { err = e.add(step.Parts) })
	if err != nil {
		return step.Place.Wrap(err)
	}
	sent := 0
	for _, change := range changes {
		if _, err := to.Write(e.data[sent:change.After]); err != nil {
			return err
		}
		if err := to.SetLine(change.Line); err != nil {
			return err
		}
		sent = change.After
	}
	_, err = to.Write(e.data[sent:])
	return err
}
