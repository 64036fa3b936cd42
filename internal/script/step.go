// Package script reads .vfd scripts and other inputs as a stream of steps, carries
// the steps out, and writes and edits scripts.
package script

import (
	"time"

	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/internal/emulator"
	"github.com/vfdemu/vfdemu/internal/emulator/frames"
	"github.com/vfdemu/vfdemu/internal/emulator/setup"
	"github.com/vfdemu/vfdemu/internal/format/notation"
)

// Kind is what a step does.
type Kind uint8

// The kinds of step.
const (
	Send Kind = iota
	Wait
	Set // switch off, change a setting, switch on
	PowerCycle
	SelfTest
	PrinterBusy
	PrinterReady
	Expect
)

// bareStatements are the statements that take no value.
var bareStatements = [Expect + 1]string{
	PowerCycle:   "power-cycle",
	SelfTest:     "self-test",
	PrinterBusy:  "printer busy",
	PrinterReady: "printer ready",
}

// Step is one statement, or one piece of a file of bytes.
type Step struct {
	Kind   Kind
	Place  Place           // of the statement; zero for a file of bytes
	Parts  []notation.Part // Send: valid until the next step is read
	Wait   time.Duration
	Choice setup.Choice // Set
	Expect *Expectation
}

// Statement returns a step other than Send or Expect as a script writes it.
func (s *Step) Statement() string {
	switch s.Kind {
	case Wait:
		return "wait " + s.Wait.String()
	case Set:
		return s.Choice.Option.Name + " " + s.Choice.Value
	}
	return bareStatements[s.Kind]
}

// Do carries out the step. An expectation is not checked here.
func (s *Step) Do(display *emulator.Emulator) (err error) {
	switch s.Kind {
	case Send:
		err = transmit(s.Parts, display.Device, display.Send)
	case Wait:
		display.Rest()
		display.Advance(s.Wait)
	case Expect:
		if s.Expect.kind == aFrame {
			display.Look() // the recording ended a frame here
		}
	default:
		err = display.Do(s.action())
	}
	return s.Place.Wrap(err)
}

// action returns what a step other than Send, Wait or Expect does to a display.
func (s *Step) action() frames.Action {
	kind, choice := s.Kind, s.Choice
	do := func(d *device.Device) error {
		switch kind {
		case Set:
			changed := setup.Setup{Settings: d.Settings()}
			if err := changed.Apply(choice); err != nil {
				return err
			}
			return d.Restart(changed.Settings)
		case PowerCycle:
			d.PowerCycle()
		case SelfTest:
			d.SelfTest()
		case PrinterBusy, PrinterReady:
			d.SetPrinterBusy(kind == PrinterBusy)
		}
		return nil
	}
	return frames.Action{Statement: s.Statement(), Do: do}
}
