// Package suite runs scripts as tests, and reports on them.
package suite

import (
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/vfdemu/vfdemu/device"
	exact "github.com/vfdemu/vfdemu/internal/check/judge"
	"github.com/vfdemu/vfdemu/internal/emulator"
	"github.com/vfdemu/vfdemu/internal/emulator/eepromfile"
	"github.com/vfdemu/vfdemu/internal/emulator/setup"
	"github.com/vfdemu/vfdemu/internal/explain"
	"github.com/vfdemu/vfdemu/internal/script"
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
	result       *Result
	header       script.Header
	expectations int
	emulator     *emulator.Emulator
	judge        script.Judge
	edits        []script.Edit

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
	err := r.read(r.survey)
	switch {
	case err != nil:
	case r.expectations == 0 && !r.header.IsExact():
		r.result.Fail(path + `: the script expects nothing, so it cannot fail: add "expect" and two rows (--update fills in rows written as ||)`)
	default:
		err = r.read(r.play)
	}
	if err == nil && len(r.edits) > 0 {
		if err = script.Update(path, r.edits); err != nil {
			err = fmt.Errorf("cannot update %s: %w", path, err)
		}
	}
	if err != nil {
		r.result.Updated, r.result.Restated = 0, false
	}
	r.result.Err, r.result.Elapsed = err, time.Since(began)
	return r.result
}

// read has pass go through the script from its start.
func (r *run) read(pass func(*script.Source) error) error {
	source, err := script.Open(r.result.Path, script.Script)
	if err != nil {
		return err
	}
	defer source.Close()
	return pass(source)
}

// survey learns what must be watched for, and counts the expectations.
func (r *run) survey(source *script.Source) (err error) {
	r.header = source.Header()
	lastRows := 0
	r.expectations, err = survey(source, r.header.Masks, func(e *script.Expectation) {
		r.judge.Need(e)
		if e.Shown {
			r.shown = append(r.shown, awaited{e, lastRows})
		} else if e.OfRows() {
			lastRows = e.Place.Line
		}
	})
	return err
}

// checkRun holds an exact script against what its own bytes give.
func (r *run) checkRun(source *script.Source, config device.Config) error {
	failures, err := exact.Compare(r.result.Path, r.header.Masks, source, config)
	if err != nil || !r.Update || len(failures) == 0 {
		r.result.Failed, r.result.Failures = len(failures), failures
		return err
	}
	r.result.Restated = true
	return r.read(func(again *script.Source) (err error) {
		r.edits, err = exact.Restate(again, config)
		return err
	})
}

func (r *run) play(source *script.Source) (err error) {
	parts, err := r.open(source.Setup)
	if err != nil {
		return fmt.Errorf("%s: %w", r.result.Path, err)
	}
	defer func() { err = errors.Join(err, parts.Close()) }()
	if r.header.IsExact() {
		if err := r.read(func(again *script.Source) error { return r.checkRun(again, parts.Config) }); err != nil {
			return err
		}
	}
	r.judge.Connect(&parts.Config)
	if r.emulator, err = emulator.New(parts.Config); err != nil {
		return err
	}
	r.emulator.Event, r.emulator.Diagnoser.Report = r.Event, r.diagnosed
	if err := source.Each(r.step); err != nil {
		return err
	}
	r.emulator.End()
	parts.Flush(r.emulator.Device)
	r.conclude()
	return nil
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
		r.sends = append(r.sends, origin{r.emulator.Snapshot().Received + int64(len(r.emulator.Held())), r.line})
	}
	if step.Kind != script.Expect {
		return step.Do(r.emulator)
	}

	e := step.Expect
	if e.OfRun() && r.header.IsExact() {
		return nil
	}
	if r.emulator.Rest(); e.OfDiagnostics() {
		r.emulator.End()
	}
	s := r.emulator.Snapshot()
	if e.Shown {
		if r.judged++; r.seen < r.judged {
			r.seen = r.judged
			r.fail(e.Missed(&s))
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

func (r *run) fail(f *script.Failure) {
	if r.Update && len(f.Edits) > 0 {
		r.edits = append(r.edits, f.Edits...)
		r.result.Updated++
		return
	}
	r.emulator.End() // a command that is still open may be the cause
	if r.result.Failed++; len(r.result.Failures) < maxFailures {
		r.result.Failures = append(r.result.Failures, f)
	}
}

func (r *run) diagnosed(d explain.Diagnostic) {
	if _, fresh := r.fold.Add(d); !fresh {
		return
	}
	line := r.line
	for _, send := range slices.Backward(r.sends) {
		if line = send.line; send.offset <= d.Offset {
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
		notes = append(notes, fmt.Sprintf("%s: %s never got past the busy printer: add printer ready", result.Path, explain.Plural(held, "byte")))
	}
	if result.Failed > 0 {
		result.Notes = append(result.Notes, notes...)
	}
}
