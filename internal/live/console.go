package live

import (
	"cmp"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/internal/explain"
	"github.com/vfdemu/vfdemu/internal/script"
	"github.com/vfdemu/vfdemu/internal/script/record"
)

// typingPatience is how long a typed line waits for the host to finish a command.
const typingPatience = 2 * time.Second

// BadLine is the fault of one of the lines that were given to Type.
type BadLine struct {
	Line int // from 1
	Err  error
}

// Error returns the fault, without the number of its line.
func (e *BadLine) Error() string { return e.Err.Error() }

// Unwrap returns the fault, which is a *script.LineError.
func (e *BadLine) Unwrap() error { return e.Err }

// Type gives the display lines from the console, as if the host had sent their bytes
// in one write. If the host is in the middle of a command, it waits for the end of
// that. If any line is bad, nothing is sent, and the error is a *BadLine.
func (l *Loop) Type(lines ...string) error {
	steps, err := parseTyped(lines)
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
				err = l.typeNow(steps)
			}
		})
		if stopped != nil || unfinished == "" {
			return cmp.Or(stopped, err)
		}
		select {
		case <-changed:
		case <-time.After(settleTime): // a pause of the host changes no view
		case <-giveUp:
			return fmt.Errorf("nothing was sent, since %w %s: let it finish, or power-cycle the display",
				ErrHostBusy, unfinished)
		}
	}
}

// ErrHostBusy is why Type gives up on a host that does not finish what it has begun.
var ErrHostBusy = errors.New("the till is in the middle of")

// parseTyped returns a step for each line. That of a blank line or a comment is empty.
func parseTyped(lines []string) ([]script.Step, error) {
	steps := make([]script.Step, len(lines))
	for i, line := range lines {
		if text := strings.TrimSpace(line); text == "" || strings.HasPrefix(text, "#") {
			continue
		}
		var err error
		if steps[i], err = script.ParseLine(line); err != nil {
			return nil, &BadLine{Line: i + 1, Err: err}
		}
	}
	return steps, nil
}

// encodeTyped returns the bytes of steps. It works on a copy of display, since the
// bytes of each step depend on what those before it have done.
func encodeTyped(steps []script.Step, display *device.Device) (all []byte, err error) {
	trial := display.Clone(nil)
	for i := range steps {
		data, err := steps[i].Bytes(trial)
		if err != nil {
			return nil, &BadLine{Line: i + 1, Err: err}
		}
		_, _ = trial.Write(data) // the display itself tells of a full buffer
		all = append(all, data...)
	}
	return all, nil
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

// typeNow sends the bytes of steps. As the host's would, they take the view from a show.
func (l *Loop) typeNow(steps []script.Step) error {
	data, err := encodeTyped(steps, l.till.Device)
	if err != nil || len(data) == 0 {
		return err
	}
	l.takeView()
	l.record(func(r *record.Recorder) { r.Comment("Typed at the console.") })
	l.till.markTyped(true)
	taken, _ := l.writeBoth(data) // the count tells of a full buffer
	l.till.markTyped(false)
	l.record((*record.Recorder).Settle) // or the host's next bytes would join the typed ones in one send
	l.typedUpTo = l.till.Snapshot().Received
	if l.Host != nil {
		l.signal()
	}
	if taken < len(data) {
		left := explain.Plural(len(data)-taken, "byte")
		return fmt.Errorf("the printer's buffer is full, so the last %s could not be sent: "+
			"make the printer ready", left)
	}
	return nil
}

func (d *Display) markTyped(typed bool) {
	if d.log != nil {
		d.log.Typed = typed
	}
}
