// Package suite runs scripts as tests, and reports on them.
package suite

import (
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/internal/check/judge"
	"github.com/vfdemu/vfdemu/internal/emulator"
	"github.com/vfdemu/vfdemu/internal/emulator/eepromfile"
	"github.com/vfdemu/vfdemu/internal/emulator/setup"
	"github.com/vfdemu/vfdemu/internal/explain"
	"github.com/vfdemu/vfdemu/internal/script"
	"github.com/vfdemu/vfdemu/internal/script/record"
	"github.com/vfdemu/vfdemu/passthrough"
)

// maxFailures is how many failures of one script are told in full.
const maxFailures = 10

// Options are the same for every script of a run.
type Options struct {
	Choices []setup.Choice // flags, which win over a script's opening settings
	Update  bool
	Strict  bool
	// Printer, if set, is every script's printer, so they must take turns.
	Printer passthrough.Printer
	// Event, if set, gets every event of every script.
	Event func(*device.Event)
}

// run is the state of one script.
type run struct {
	*Options
	result   *Result
	emulator *emulator.Emulator
	judge    *judge.Judge
	edits    []script.Edit

	line   int
	shown  []awaited
	seen   int // how many of shown have been
	judged int // how many of shown have been reached

	fold  explain.Fold
	where []int    // the line of each repeat in fold
	sends []origin // the latest
}

// awaited is an "expect shown", which looks back as far as the last screen that
// was expected outright.
type awaited struct {
	*script.Expectation
	after int
}

type origin struct {
	offset int64
	line   int
}

// Run runs one script.
func Run(path string, options *Options) *Result {
	began := time.Now()
	r := &run{Options: options, result: &Result{Path: path}}
	r.result.Err = r.run(path)
	if r.result.Err != nil {
		r.result.Updated = 0
		r.result.Restated = nil
	}
	r.result.Elapsed = time.Since(began)
	return r.result
}

func (r *run) run(path string) (err error) {
	lastRows := 0
	r.judge, err = judge.Load(path, nil, func(e *script.Expectation) {
		if e.Shown {
			r.shown = append(r.shown, awaited{e, lastRows})
		} else if e.OfRows() {
			lastRows = e.Place.Line
		}
	})
	if err != nil {
		return err
	}
	defer r.judge.Close()
	if r.judge.Expectations == 0 && !r.judge.Header.IsExact() {
		r.result.Fail(path + `: the script expects nothing, so it cannot fail: ` +
			`add "expect" and two rows (--update fills in rows written as ||)`)
		return nil
	}

	parts, err := r.open(r.judge.Setup)
	if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	config := parts.Config
	differences, err := r.play(parts)
	if err := errors.Join(err, parts.Close()); err != nil {
		return err
	}
	restate := r.Update && len(differences) > 0
	if !restate {
		r.result.Frames = r.judge.FramesPassed()
		r.result.Failed += len(differences)
		r.result.Failures = append(differences, r.result.Failures...)
		r.result.Failures = r.result.Failures[:min(len(r.result.Failures), maxFailures)]
	}
	r.conclude()
	return r.update(restate, config)
}

// play runs the script's own bytes. It returns how they differ from what the script
// says of its whole run.
func (r *run) play(parts *emulator.Peripherals) (_ []*judge.Failure, err error) {
	r.judge.Connect(&parts.Config)
	if r.emulator, err = emulator.New(parts.Config); err != nil {
		return nil, err
	}
	r.emulator.Event = r.Event
	r.emulator.Diagnoser.Report = r.diagnosed
	r.judge.Watch(r.emulator)

	source := r.judge.Source()
	defer source.Close()
	if err := source.Each(r.step); err != nil {
		return nil, err
	}
	r.emulator.End()
	r.emulator.EndFrames()
	parts.Flush(r.emulator.Device)
	return r.judge.RunFailures()
}

// update makes the edits that the run has called for. With restate, it also writes
// the frames and the output anew, for a display of config.
func (r *run) update(restate bool, config device.Config) (err error) {
	old := r.judge.File
	var revised *script.File
	switch {
	case restate:
		revised, err = record.Restate(old, config, r.edits)
	case len(r.edits) > 0:
		revised, err = old.Revise(&script.Revision{Edits: r.edits})
	default:
		return nil
	}
	if err != nil {
		return fmt.Errorf("cannot update %s: %w", old.Path, err)
	}
	defer revised.Close()
	if restate {
		r.result.Restated = new(judge.Count(old, revised))
	}
	return script.Replace(old.Path, old.Stamp, revised.Text())
}

func (r *run) open(s setup.Setup) (*emulator.Peripherals, error) {
	if err := s.Apply(r.Choices...); err != nil {
		return nil, err
	}
	if s.EEPROM != "" {
		// Scripts run side by side, so each gets a copy.
		image, err := eepromfile.Read(s.EEPROM)
		if err != nil {
			return nil, err
		}
		s.EEPROM, s.Image = "", &image
	}
	if r.Printer != nil {
		s.Printer = ""
	}
	parts, err := emulator.Open(s)
	if err != nil {
		return nil, err
	}
	parts.Patient(func(text string) { r.result.Notes = append(r.result.Notes, text) })
	if r.Printer != nil {
		parts.Config.Printer = r.Printer
	}
	return parts, nil
}

func (r *run) step(step *script.Step) error {
	r.line = step.Place.Line
	if r.emulator.Shown == nil && r.awaiting() {
		r.emulator.Shown = r.saw
		r.emulator.Show()
	}
	if step.Kind == script.Send {
		const kept = 512
		if len(r.sends) == 2*kept {
			r.sends = slices.Delete(r.sends, 0, kept)
		}
		r.sends = append(r.sends, origin{r.emulator.Sent(), r.line})
	}
	if step.Kind != script.Expect {
		return step.Do(r.emulator)
	}

	e := step.Expect
	if e.OfRun() && r.judge.Header.IsExact() {
		return nil
	}
	r.emulator.Rest()
	if e.OfDiagnostics() {
		r.emulator.End()
	}
	s := r.emulator.Snapshot()
	if e.Shown {
		r.judged++
		if r.seen < r.judged {
			r.seen = r.judged
			r.fail(judge.Missed(e, &s))
		}
		r.emulator.Shown = nil
		return nil
	}
	failure, err := r.judge.Check(e, &s, &r.emulator.Diagnoser.Counts)
	if failure != nil {
		r.fail(failure)
	}
	return err
}

func (r *run) awaiting() bool { return r.seen < len(r.shown) && r.line > r.shown[r.seen].after }

func (r *run) saw(s *device.Snapshot) {
	for r.awaiting() && r.shown[r.seen].Holds(s) {
		r.seen++
	}
	if !r.awaiting() {
		r.emulator.Shown = nil
	}
}

func (r *run) fail(f *judge.Failure) {
	if r.Update && len(f.Edits) > 0 {
		r.edits = append(r.edits, f.Edits...)
		r.result.Updated++
		return
	}
	r.emulator.End() // a command that is still open may be the cause
	r.result.Failed++
	if len(r.result.Failures) < maxFailures {
		r.result.Failures = append(r.result.Failures, f)
	}
}

func (r *run) diagnosed(d explain.Diagnostic) {
	if _, fresh := r.fold.Add(d); !fresh {
		return
	}
	line := r.line
	for _, send := range slices.Backward(r.sends) {
		line = send.line
		if send.offset <= d.Offset {
			break
		}
	}
	r.where = append(r.where, line)
}

// conclude applies --strict, and puts the diagnostics beside any failure.
func (r *run) conclude() {
	result, counts := r.result, &r.emulator.Diagnoser.Counts
	var notes []string
	for i, repeat := range r.fold.Repeats {
		if !r.judge.Unexpected(repeat.Code, counts) {
			continue
		}
		notes = append(notes, fmt.Sprintf("%s:%d: %s", result.Path, r.where[i], repeat))
		if r.Strict && repeat.Code.IsWarning() {
			result.Failed = max(result.Failed, 1)
		}
	}
	if held := len(r.emulator.Held()); held > 0 {
		notes = append(notes, fmt.Sprintf("%s: %s never got past the busy printer: add printer ready",
			result.Path, explain.Plural(held, "byte")))
	}
	if result.Failed > 0 {
		result.Notes = append(result.Notes, notes...)
	}
}
