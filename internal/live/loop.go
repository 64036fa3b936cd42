// Package live runs a display in real time. One loop owns it: ports, timers,
// keys and HTTP requests talk to the loop, and views get immutable snapshots.
// The loop sleeps until the next byte or the next change, and waits for nobody.
package live

import (
	"context"
	"errors"
	"fmt"
	"io"
	"sync/atomic"
	"time"

	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/internal/draw/plain"
	"github.com/vfdemu/vfdemu/internal/emulator"
	"github.com/vfdemu/vfdemu/internal/explain"
	"github.com/vfdemu/vfdemu/internal/port"
	"github.com/vfdemu/vfdemu/internal/script"
	"github.com/vfdemu/vfdemu/internal/script/record"
	"github.com/vfdemu/vfdemu/screen"
)

const (
	// settleTime is the silence after which a screen counts as settled. It is
	// longer than a byte takes at 300 baud.
	settleTime = 50 * time.Millisecond
	// stallTime is the silence after which an open command is reported.
	stallTime = time.Second
	never     = screen.Never
)

// Options say what a Loop is connected to. Its functions are called by the loop,
// and must not wait.
type Options struct {
	Peripherals *emulator.Peripherals
	Host        port.Host    // nil if there is only a Driver
	Mirror      *port.Mirror // or nil
	Pace        bool         // read at the line's speed
	Driver      Driver

	// Record, if set, gets a recording of the host's display, which opens as Header says.
	Record io.Writer
	Header script.Header
	// Watch, if set, gets the host's display before its first byte.
	Watch func(*emulator.Emulator)

	Trace   bool // keep the latest commands, and the screen after each
	History bool // keep the latest screens, frames and printer bytes

	Shown   func(*device.Snapshot) // each screen on the way
	Settled func(plain.Lines)      // the text, whenever the line is quiet
	Message func(Message)          // each new message
}

// Driver runs a display from something other than the host's bytes. The loop
// calls it.
type Driver interface {
	Start(*Loop) error
	Tick(now time.Duration) // does what is due
	Next() time.Duration    // when more will be, or screen.Never
	Status() string         // what it is doing, or "" while it is out of view
}

// Loop is a live display.
type Loop struct {
	Options
	Recorder *record.Recorder // nil without Options.Record

	start time.Time
	now   time.Duration

	till, active *Display // the host's display, and the one on view
	transfer     transfer
	displays     []*Display
	hostSent     time.Duration
	said         messageList
	watch        watch
	stopper      *stopper // or nil
	typedUpTo    int64    // how many bytes the host's display had, after the last typed line

	received  int64         // by the active display, when last looked at
	lastByte  time.Duration // when that changed
	unsettled bool          // bytes have come, and settleTime has not passed
	unstalled bool          // nor has stallTime
	recording bool

	busy, madeBusy bool // the printer is, and ever was, made busy on purpose
	unprinted      int  // bytes that it never took

	requests chan func()
	done     chan struct{}
	view     atomic.Pointer[View]
	changed  chan struct{}
}

// New returns a loop that is ready to Run.
func New(options Options) (*Loop, error) {
	l := &Loop{
		Options:   options,
		start:     time.Now(),
		recording: options.Record != nil,
		watch:     watch{syncs: map[chan struct{}]int64{}},
		requests:  make(chan func()),
		done:      make(chan struct{}),
		changed:   make(chan struct{}, 1),
	}
	config := l.Peripherals.Config
	l.busy, l.madeBusy = config.PrinterBusy, config.PrinterBusy
	if l.Host != nil {
		config.Replies = replies{l.Host, config.Replies}
	}
	var err error
	if l.till, err = l.NewDisplay(config); err != nil {
		return nil, err
	}
	l.active = l.till
	if l.Watch != nil {
		l.Watch(l.till.Emulator)
	}
	if l.Record != nil {
		if l.Recorder, err = record.New(l.Record, l.Header, l.till.Emulator); err != nil {
			return nil, err
		}
	}
	l.transfer = transfer{line: l.Peripherals.Line, dtr: true, rts: true, idle: true}
	if l.Driver != nil {
		if err := l.Driver.Start(l); err != nil {
			return nil, err
		}
	}
	if l.History || l.Shown != nil {
		l.watchScreens()
	}
	l.active.Show()
	l.publish()
	return l, nil
}

// Run runs the display until ctx ends. It then reads what the host has already
// written, and flushes the printer. It does not close what it was given.
func (l *Loop) Run(ctx context.Context) {
	defer close(l.done)
	var hostWake, printerWake, mirrorWake <-chan struct{}
	var faults <-chan error
	if l.Host != nil {
		hostWake = l.Host.Wake()
	}
	if l.Peripherals.Printer != nil {
		printerWake = l.Peripherals.Printer.Wake()
	}
	if l.Mirror != nil {
		mirrorWake = l.Mirror.Wake()
	}
	if l.Peripherals.Store != nil {
		faults = l.Peripherals.Store.Faults()
	}
	timer := time.NewTimer(0)
	defer timer.Stop()
	for {
		l.tick()
		if next := l.turn(); next == never {
			timer.Stop()
		} else {
			timer.Reset(next - time.Since(l.start))
		}
		select {
		case <-hostWake:
		case <-printerWake:
		case <-mirrorWake:
		case <-timer.C:
		case err := <-faults:
			l.fault(err.Error())
		case request := <-l.requests:
			l.tick()
			request()
		case <-ctx.Done():
			l.finish()
			return
		}
	}
}

// turn does what is due, and returns when more will be.
func (l *Loop) turn() time.Duration {
	next := min(l.pump(), l.rest(), l.nextChange())
	l.publish()
	return next
}

// tick brings the displays up to the present, in whole milliseconds so that a
// recording can say the same.
func (l *Loop) tick() {
	l.now = time.Since(l.start).Truncate(time.Millisecond)
	if l.Host != nil {
		l.till.Advance(l.now - l.till.Now())
	}
	if l.Driver != nil {
		l.Driver.Tick(l.now)
	}
}

func (l *Loop) nextChange() time.Duration {
	next := never
	if l.Driver != nil {
		next = l.Driver.Next()
	}
	if wait, ok := l.till.NextChange(); ok && l.Host != nil {
		next = min(next, l.till.Now()+wait)
	}
	if next == never {
		return never
	}
	return nextTick(next)
}

// nextTick returns the first time, from at on, that tick can give.
func nextTick(at time.Duration) time.Duration {
	return (at + time.Millisecond - 1).Truncate(time.Millisecond)
}

// hostInView reports whether there is a host, and its display is the one on view.
func (l *Loop) hostInView() bool { return l.active == l.till && l.Host != nil }

// rest does what is due when the line has been quiet, and returns when more is.
func (l *Loop) rest() time.Duration {
	s := l.active.Snapshot()
	if s.Received != l.received {
		l.received = s.Received
		l.lastByte = l.now
		l.unsettled = true
		l.unstalled = true
	}
	l.suggest(false)
	if l.unsettled {
		if l.now < l.lastByte+settleTime {
			return l.lastByte + settleTime
		}
		l.settle()
	}
	l.checkStop(&s)
	if l.Settled != nil {
		l.Settled(s.Lines())
	}
	_, inCommand := l.active.Pending()
	isUnfinished := inCommand || s.Activity == device.DefiningMacro
	hostIsSilent := l.hostInView() && len(l.transfer.pending) == 0
	if l.unstalled && hostIsSilent && isUnfinished {
		if l.now < l.lastByte+stallTime {
			return l.lastByte + stallTime
		}
		l.unstalled = false
		l.till.End()
	}
	return never
}

func (l *Loop) settle() {
	l.unsettled = false
	if l.hostInView() {
		l.till.Rest()
		l.suggest(true)
		l.record((*record.Recorder).Settle)
	}
}

// record tells the recorder something, until it fails.
func (l *Loop) record(tell func(*record.Recorder)) {
	if l.recording {
		tell(l.Recorder)
		l.checkRecorder()
	}
}

// checkRecorder tells of the error that has ended the recording, once.
func (l *Loop) checkRecorder() {
	if !l.recording {
		return
	}
	if err := l.Recorder.Err(); err != nil {
		l.recording = false
		l.fault(err.Error())
	}
}

func (l *Loop) finish() {
	l.tick()
	if l.unprinted = l.drain(); l.unprinted > 0 {
		l.fault("lost " + explain.Plural(l.unprinted, "byte") + " still waiting for the printer at exit. " +
			"Make the printer ready before quitting.")
	}
	l.closeMirror()
	l.settle()
	l.active.End()
	l.till.EndFrames()
	l.checkRecorder()
	l.publish()
}

// ErrStopped is the answer to a request once the loop has ended.
var ErrStopped = errors.New("the display has stopped")

// Request has the loop run request, and waits until View shows what it did.
func (l *Loop) Request(request func()) error {
	ran := make(chan struct{})
	select {
	case l.requests <- func() { request(); l.publish(); close(ran) }:
	case <-l.done:
		return ErrStopped
	}
	select {
	case <-ran:
		return nil
	case <-l.done:
		return ErrStopped
	}
}

// Counts returns how often each diagnostic was given for the host's bytes. Call
// it once Run has returned.
func (l *Loop) Counts() *explain.Counts { return &l.till.Diagnoser.Counts }

// MadeBusy reports whether the printer was ever made busy on purpose. Call it once
// Run has returned.
func (l *Loop) MadeBusy() bool { return l.madeBusy }

// Unprinted returns an error if bytes were left for a printer that was not busy on
// purpose. Call it once Run has returned.
func (l *Loop) Unprinted() error {
	if l.unprinted == 0 || l.busy || l.Peripherals.Printer == nil {
		return nil
	}
	return fmt.Errorf("printer %s never took %s: check that it is on and reading",
		l.Peripherals.Printer.Name(), explain.Plural(l.unprinted, "byte"))
}
