package live

import (
	"cmp"
	"fmt"
	"time"

	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/internal/explain"
	"github.com/vfdemu/vfdemu/internal/script"
	"github.com/vfdemu/vfdemu/internal/script/record"
)

// typingPatience is how long a typed line waits for the host to finish a command.
const typingPatience = 2 * time.Second

// Type gives the display a line from the console, as if the host had sent its
// bytes. If the host is in the middle of a command, it waits for the end of that.
// A bad line sends nothing, and its error is a *script.LineError.
func (l *Loop) Type(line string) error {
	step, err := script.ParseLine(line)
	if err != nil {
		return err
	}
	giveUp := time.After(typingPatience)
	for {
		var unfinished string
		var changed <-chan struct{}
		stopped := l.Request(func() {
			changed = l.View().Outdated
			unfinished = l.unfinished()
			if unfinished == "" {
				err = l.typeNow(&step)
			}
		})
		if stopped != nil || unfinished == "" {
			return cmp.Or(stopped, err)
		}
		select {
		case <-changed:
		case <-time.After(settleTime): // a pause of the host changes no view
		case <-giveUp:
			return fmt.Errorf("nothing was sent, since the till is in the middle of %s: "+
				"let it finish, or switch the display off and on", unfinished)
		}
	}
}

// unfinished names what typed bytes would break into, or returns "" if nothing.
func (l *Loop) unfinished() string {
	s := l.till.Snapshot()
	_, inCommand := l.till.Pending()
	switch {
	case s.Received == l.typedUpTo:
		return "" // what is open was typed, and the next line may finish it
	case inCommand:
		return "a command"
	case s.Activity == device.DefiningMacro:
		return "a macro"
	case s.Selected.Printer && l.unsettled:
		return "a receipt"
	}
	return ""
}

// typeNow sends the bytes of step. As the host's would, they take the view from a show.
func (l *Loop) typeNow(step *script.Step) error {
	data, err := step.Bytes(l.till.Device)
	if err != nil || len(data) == 0 {
		return err
	}
	l.takeView()
	l.record(func(r *record.Recorder) { r.Comment(l.now, "Typed at the console.") })
	l.till.markTyped(true)
	taken, _ := l.writeBoth(data) // the count tells of a full buffer
	l.till.markTyped(false)
	l.record(func(r *record.Recorder) { r.Bytes(l.now, data[:taken]) })
	l.typedUpTo = l.till.Snapshot().Received
	if l.Host != nil {
		l.signal()
	}
	if taken < len(data) {
		left := explain.Plural(len(data)-taken, "byte")
		return fmt.Errorf("the printer's buffer is full, so the last %s could not be sent: make the printer ready", left)
	}
	return nil
}

func (d *Display) markTyped(typed bool) {
	if d.log != nil {
		d.log.Typed = typed
	}
}
