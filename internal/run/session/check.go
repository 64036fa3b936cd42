package session

import (
	"errors"
	"fmt"
	"slices"

	"github.com/vfdemu/vfdemu/internal/check/judge"
	"github.com/vfdemu/vfdemu/internal/emulator/setup"
	"github.com/vfdemu/vfdemu/internal/explain"
	"github.com/vfdemu/vfdemu/internal/live"
	"github.com/vfdemu/vfdemu/internal/script"
)

// Check is what Exec holds a run against.
type Check struct {
	Expect string // a script, or ""
	Update bool   // record Expect anew
	Strict bool

	against *judge.Judge // nil without Expect, or if Update is to make the file
	stale   bool         // Expect is to be recorded anew
}

// Prepare reads Expect, and gives o its settings and masks, under the flags.
func (c *Check) Prepare(o *Options, flags []setup.Choice) (err error) {
	switch {
	case c.Update && c.Expect == "":
		return errors.New("--update records the file of --expect anew: name one, as in --expect sale.vfd --update")
	case c.Update && o.Record != "":
		return errors.New("--update records to the file of --expect: leave out --record")
	case c.Update:
		err = c.prepareUpdate(o, len(flags) > 0)
	case c.Expect != "":
		err = c.prepareExpect(o)
	}
	if err != nil {
		return err
	}
	if c.against != nil {
		o.Setup = c.against.Setup
		o.Header.Masks = c.against.Header.Masks
	}
	return o.Setup.Apply(flags...)
}

func (c *Check) prepareExpect(o *Options) (err error) {
	if c.against, err = judge.Follow(c.Expect, o.Header.Masks); err != nil {
		return err
	}
	if c.against.Expectations == 0 {
		return fmt.Errorf("%s expects nothing, so it cannot fail: record it with --update", c.Expect)
	}
	if o.Record != "" {
		return nil // the flags that follow are for that recording
	}
	has := c.against.Header
	switch {
	case len(o.Header.Masks) > 0 && !has.IsExact():
		return fmt.Errorf("%s is version 1, which has no frames to mask: add --update to record it anew", c.Expect)
	case o.Header.Loops && !has.Loops:
		return fmt.Errorf("%s was recorded without --loops: add --update to record it anew", c.Expect)
	case o.Header.Timing && !has.Timing:
		return fmt.Errorf("%s was recorded without --timing: add --update to record it anew", c.Expect)
	}
	return nil
}

func (c *Check) prepareUpdate(o *Options, hasDisplayFlags bool) (err error) {
	o.Record = c.Expect
	o.Overwrite = true
	c.stale = true
	if c.against, err = judge.FollowForUpdate(c.Expect, o.Header.Masks); c.against == nil {
		return err
	}
	asked, has := o.Header, c.against.Header
	o.Header = has
	o.Header.Loops = has.Loops || asked.Loops
	o.Header.Timing = has.Timing || asked.Timing

	addsCheck := o.Header.Loops != has.Loops || o.Header.Timing != has.Timing
	c.stale = hasDisplayFlags || len(asked.Masks) > 0 || addsCheck || has.Version < script.Version
	return nil
}

// isExact reports whether the run is compared with a recording.
func (c *Check) isExact() bool { return c != nil && c.against != nil && c.against.Header.IsExact() }

func (c *Check) connect(wiring *live.Options) {
	if c.against == nil {
		return
	}
	c.against.Connect(&wiring.Peripherals.Config)
	wiring.Watch = c.against.Watch
	if c.against.AwaitsScreens() {
		wiring.Shown = c.against.Saw
	}
}

// judge fills in the verdict of a run that has ended, and settles its recording.
func (c *Check) judge(s *session, o *Options, out *Outcome, say func(string)) {
	v, counts := &out.Verdict, s.Counts()
	if s.Recorder != nil && s.Recorder.Err() != nil {
		v.Err = errors.Join(v.Err, errors.New("the recording is incomplete"))
		return
	}
	if c.against != nil {
		defer c.against.Close()
		c.compare(out, counts)
	}

	isSilent := out.Screen.Received == 0
	wantsBytes := o.Record != "" || c.isExact()
	if isSilent && wantsBytes && out.Status == 0 && counts[explain.Discarded] == 0 {
		say("warning: the program sent nothing to " + s.View().Port + ". It has most likely opened another port: " +
			"pass it {port}, or have it read VFDEMU_PORT")
	}
	if c.isExact() && counts[explain.Overrun] > 0 && !s.MadeBusy() {
		lost := explain.Plural(int(out.Screen.Printer.Lost), "byte")
		v.Fail("the receipt is not whole: the display's full buffer lost " + lost +
			". Have the program obey DSR, or use --flow hold")
	}
	if len(v.Failures) > 0 && counts[explain.Discarded] > 0 {
		say("the program may have discarded its own bytes: see the hint discarded")
	}
	if c.Strict && c.against.Warned(counts) {
		v.Fail("there was a warning, and --strict is set")
	}
	if c.Strict && isSilent {
		v.Fail("the program sent nothing, and --strict is set")
	}

	succeeded := out.Status == 0 && !out.cutShort && v.Passed()
	if c.against != nil {
		v.Summary = c.summary(v.Frames, succeeded)
	}
	if o.Record == "" {
		return
	}
	report, err := c.keep(s, o.Record, succeeded)
	v.Err = errors.Join(v.Err, err)
	if err != nil {
		v.Summary = ""
	} else if last := len(report) - 1; last >= 0 {
		for _, line := range report[:last] {
			say(line)
		}
		v.Summary = c.joinSummaries(v.Summary, report[last])
	}
}

// compare holds the run against the script. Under Update, a difference is no failure.
func (c *Check) compare(out *Outcome, counts *explain.Counts) {
	v := &out.Verdict
	found, err := c.against.Finish(&out.Screen, counts)
	v.Err = errors.Join(v.Err, err)
	v.Frames = c.against.FramesPassed()
	if c.Update {
		c.stale = c.stale || len(found.Stale) > 0
		found.Stale = nil
	}
	v.Failures = append(found.Stale, found.Lasting...)
	v.Failed = len(v.Failures)
}

// summary returns the line that says how a run fared against the script.
func (c *Check) summary(passed int, succeeded bool) string {
	all := explain.Plural(c.against.Frames, "frame")
	switch {
	case !c.isExact() && succeeded:
		return explain.Plural(c.against.Expectations, "expectation") + " of " + c.Expect + " passed"
	case !c.isExact():
		return "the run failed against " + c.Expect
	case succeeded:
		return all + " passed"
	case passed == c.against.Frames:
		return "the run failed, though its " + all + " passed"
	}
	return fmt.Sprintf("the run failed: %d of %s passed", passed, all)
}

// joinSummaries returns the last line of a run that was checked and recorded.
func (c *Check) joinSummaries(checked, recorded string) string {
	if c.Update || checked == "" {
		return recorded
	}
	return checked + "; " + recorded
}

// keep puts the recording in its place, unless that would lose a better one. It returns
// lines that say what it did, of which the last sums it up.
func (c *Check) keep(s *session, name string, succeeded bool) (report []string, err error) {
	file, cover := s.recording, s.Recorder.Cover()
	if err := cover.Err(); err != nil {
		file.Discard()
		return nil, fmt.Errorf("%s was not recorded: %w", name, err)
	}
	isNew := !file.Replaces() || c.Update && c.against == nil
	switch {
	case !succeeded && !isNew:
		return []string{"the run failed, so " + name + " stays as it was"}, nil
	case !succeeded && (c.Update || s.Recorder.Empty()):
		file.Discard()
		return []string{"the run failed, so " + name + " was not recorded"}, nil
	case c.Update && !c.stale:
		return nil, nil
	case s.Recorder.Empty() && !isNew:
		return nil, fmt.Errorf("%s stays as it was, since the program sent nothing: "+
			"delete it first, if that is meant", name)
	case c.Update:
		report, err = c.against.Update(name, file)
		return append(cover.Report(), report...), err
	}
	return s.keepRecording(name)
}

// keepRecording puts the recording in its place, and returns lines that say what it holds.
func (s *session) keepRecording(name string) ([]string, error) {
	frames, folds, err := s.recording.Keep(s.Recorder)
	if err != nil {
		return nil, err
	}
	return slices.Concat(s.Recorder.Cover().Report(), folds, []string{judge.Recorded(frames, name)}), nil
}
