package live

import (
	"maps"
	"time"

	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/internal/emulator"
	"github.com/vfdemu/vfdemu/internal/emulator/frames"
	"github.com/vfdemu/vfdemu/internal/explain"
	"github.com/vfdemu/vfdemu/internal/script"
)

// MaxEntries is how many of the latest commands a Loop keeps.
const MaxEntries = 2000

// Display is a display with its history.
type Display struct {
	*emulator.Emulator
	config  device.Config
	log     *explain.Log            // nil without Options.Trace
	output  *output                 // nil without Options.History
	actions map[int64]frames.Action // by the number of their note in log
}

// NewDisplay returns one more display. It is for a Driver, as are the next three.
func (l *Loop) NewDisplay(config device.Config) (_ *Display, err error) {
	d := &Display{config: config, actions: map[int64]frames.Action{}}
	if l.History {
		d.output = new(output)
		config.Printer = script.Tap(config.Printer, d.output)
	}
	if d.Emulator, err = emulator.New(config); err != nil {
		return nil, err
	}
	if l.History {
		d.output.cutter = d.Frames().Cut(frames.ByPauses, d.output.addFrame)
	}
	if l.Trace {
		d.log = explain.NewLog(MaxEntries)
		d.log.Screens = true
		d.Trace(d.log)
		d.Acted = d.noteAction
	}
	d.Diagnoser.Live = true
	d.Diagnoser.Report = func(found explain.Diagnostic) {
		if d.log != nil {
			d.log.Attach(found)
		}
		l.diagnosed(found)
	}
	l.displays = append(l.displays, d)
	return d, nil
}

// InView returns the display that views show.
func (l *Loop) InView() *Display { return l.active }

// PutInView has views show d, until the host sends.
func (l *Loop) PutInView(d *Display) {
	if l.unsettled {
		l.settle()
	}
	l.active, l.received = d, -1
}

// HostSent returns when the host last sent.
func (l *Loop) HostSent() time.Duration { return l.hostSent }

func (d *Display) note(text string) {
	if d.log != nil {
		d.log.AddNote(text)
	}
}

// noteAction puts an action in the trace, and keeps it for as long as that does.
func (d *Display) noteAction(action frames.Action) {
	d.log.AddNote(action.Statement)
	first, next := d.log.Span()
	maps.DeleteFunc(d.actions, func(n int64, _ frames.Action) bool { return n < first })
	d.actions[next-1] = action
}

// Do carries out a step other than Send, Wait or Expect on the display in view.
func (l *Loop) Do(step script.Step) (err error) {
	stopped := l.Request(func() {
		if err = step.Do(l.active.Emulator); err != nil {
			return
		}
		l.madeBusy = l.madeBusy || step.Kind == script.PrinterBusy
		if step.Kind == script.PrinterBusy || step.Kind == script.PrinterReady {
			l.busy = step.Kind == script.PrinterBusy
		}
		if l.hostInView() {
			l.checkRecorder()
			l.lastByte = l.now
			l.unsettled = true
			l.signal()
		}
	})
	if stopped != nil {
		return stopped
	}
	return err
}

// Entries returns up to limit of the latest entries of the trace, oldest first.
func (l *Loop) Entries(limit int) (entries []explain.Entry) {
	l.look(func() { _, entries = l.active.entries(limit) })
	return entries
}

func (d *Display) entries(limit int) (from int64, entries []explain.Entry) {
	first, next := d.log.Span()
	from = max(first, next-int64(limit))
	for n := from; n < next; n++ {
		entries = append(entries, d.log.Entry(n).Clone())
	}
	return from, entries
}
