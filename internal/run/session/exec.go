package session

import (
	"context"
	"errors"
	"fmt"
	"os/signal"
	"syscall"
	"time"

	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/internal/check/suite"
	"github.com/vfdemu/vfdemu/internal/live"
	"github.com/vfdemu/vfdemu/internal/run/child"
)

// Till is what uses the display during a Job: a child.Program or a child.Fixture.
type Till interface {
	// Name is what messages call it.
	Name() string
	// Check returns an error if it cannot be run against such a port.
	Check(live.Ports) error
	// Run returns when it has finished with the display.
	Run(child.Display, child.Stops) (child.Result, error)
}

// Job is a run of exec or fixture.
type Job struct {
	Till    Till
	Timeout time.Duration // 0 is none
	// MustBeWhole fails a run that had a Ctrl-C, even if the program dealt with it.
	// Any other signal to stop fails every run.
	MustBeWhole bool

	until *until // or nil
}

// Outcome is how a program and its display ended.
type Outcome struct {
	child.Result
	Cause   string // of a Status that is not 0
	Screen  device.Snapshot
	Verdict suite.Result // whose Err is of the printer, the EEPROM file or the recording

	cutShort bool // a signal came, whatever the program made of it
}

// Exec runs a job against a display of its own, reads its last byte, and gives the
// verdict.
func Exec(o *Options, job Job, check *Check) (out Outcome, err error) {
	if err := job.Till.Check(o.Ports); err != nil {
		return out, err
	}
	forwarded := watchStops()
	defer signal.Stop(forwarded)
	heard := watchStops()
	defer signal.Stop(heard)
	surviveBrokenPipes()

	printer := newTextOutput(func() {})
	s, err := open(o, live.Options{Message: printer.Message}, check)
	if err != nil {
		return out, errors.Join(err, printer.Close(nil))
	}
	if s.recording != nil {
		defer func() { _ = s.recording.Close() }() // each write was checked
	}

	display := child.Display{Loop: s.Loop, Ports: o.Ports, URL: s.url, Say: printer.Say}
	stops := child.Stops{Signals: forwarded, Timeout: job.Timeout}
	err = s.run(func() (err error) {
		if job.until != nil {
			stops.Reached = s.StopAt(job.until.matches)
		}
		out.Result, err = job.Till.Run(display, stops)
		if err != nil || out.TimedOut {
			return err
		}
		out.TimedOut, err = s.readLastByte(job.Timeout)
		return err
	}, func() {})
	out.Screen = s.View().Snapshot
	out.Verdict.Err = errors.Join(s.close(), s.Unprinted())

	if err == nil {
		job.conclude(&out, isClosed(stops.Reached), received(heard), printer.Say)
		check.judge(s, o, &out, printer.Say)
	} else if s.recording != nil {
		s.recording.Discard()
	}
	return out, errors.Join(err, printer.Close(s.View().Messages))
}

// readLastByte waits for what the till has written, which under --pace may take long.
// A signal ends the wait, and so does a timeout that is not 0.
func (s *session) readLastByte(timeout time.Duration) (timedOut bool, err error) {
	ctx, stop := signal.NotifyContext(context.Background(), stopSignals()...)
	defer stop()
	if timeout > 0 {
		ctx, stop = context.WithTimeout(ctx, timeout)
		defer stop()
	}
	_, err = s.Screen(ctx)
	return errors.Is(ctx.Err(), context.DeadlineExceeded), err
}

// conclude settles the status of a run, and says why where the status alone would not.
// The screen of --until may have been reached, and a signal that is not 0 was heard.
func (j Job) conclude(out *Outcome, reached bool, heard syscall.Signal, say func(string)) {
	name := j.Till.Name()
	fail := func(status int, cause string) {
		out.Status = status
		out.Cause = cause
		say(cause)
	}
	if reached && !out.TimedOut {
		// Whether it then ended by itself or by us is a matter of chance.
		out.Status = 0
	}
	out.cutShort = heard != 0
	cutShort := fmt.Sprintf("the run was cut short by a signal (%v)", heard)
	signalFails := heard != 0 && (heard != syscall.SIGINT || j.MustBeWhole)

	switch {
	case out.TimedOut && out.Status != child.TimedOut:
		fail(child.TimedOut, fmt.Sprintf("%s has ended, but its bytes were not all read within %v: raise --timeout",
			name, j.Timeout))
	case out.TimedOut && j.until != nil:
		fail(child.TimedOut, fmt.Sprintf("no screen matched --until '%s' within %v, so %s was ended: "+
			"mend the expression, or raise --timeout", j.until, j.Timeout, name))
	case out.TimedOut:
		fail(child.TimedOut, fmt.Sprintf("%s did not end within %v, and was ended: mend it, or raise --timeout",
			name, j.Timeout))
	case heard != 0 && out.Status == child.StatusOf(heard):
		out.Cause = cutShort
	case out.Status != 0:
		out.Cause = fmt.Sprintf("%s ended with status %d", name, out.Status)
	case signalFails:
		fail(child.StatusOf(heard), cutShort)
	case j.until != nil && !reached:
		fail(1, fmt.Sprintf("%s ended before any screen matched --until '%s'", name, j.until))
	}
}

func isClosed(c <-chan struct{}) bool {
	select {
	case <-c:
		return true
	default:
		return false
	}
}
