package vfdtest

import (
	"errors"
	"fmt"
	"io/fs"
	"strings"

	"github.com/vfdemu/vfdemu/internal/check/judge"
	"github.com/vfdemu/vfdemu/internal/emulator"
	"github.com/vfdemu/vfdemu/internal/emulator/frames"
	"github.com/vfdemu/vfdemu/internal/script"
	"github.com/vfdemu/vfdemu/internal/script/record"
)

// updateVariable is the environment variable that sets Display.Update.
const updateVariable = "VFDEMU_UPDATE"

// Expect fails the test unless all that has been written to Port gives the frames,
// printer bytes and replies of the recording at path, as vfdemu exec --expect would
// judge them. Masks are regular expressions for text that may vary, beside those in
// the file. With Update set, a file that is missing, differs or has an older version
// is recorded anew. To get what --loops or --timing gives, add the line loops or timing
// below the file's version, and record it anew.
func (d *Display) Expect(path string, masks ...string) {
	d.t.Helper()
	var extra frames.Masks
	for _, mask := range masks {
		if err := extra.Add(mask); err != nil {
			d.t.Fatalf("vfdtest: mask %q: %v", mask, err)
			return
		}
	}
	d.Snapshot()
	var err error
	if stopped := d.loop.Request(func() {
		d.loop.Recorder.Settle()
		if err = d.loop.Recorder.Err(); err == nil {
			err = d.expect(path, extra)
		}
	}); stopped != nil || err != nil {
		d.t.Fatalf("vfdtest: %v\n%s", errors.Join(stopped, err), d.notes())
	}
}

func (d *Display) expect(path string, masks frames.Masks) error {
	follow := judge.Follow
	if d.Update {
		follow = judge.FollowForUpdate
	}
	against, err := follow(path, masks)
	if errors.Is(err, fs.ErrNotExist) {
		return withAdvice(err, path)
	}
	if err != nil {
		return err
	}
	if against == nil {
		return d.record(path, script.Header{Masks: masks}, nil)
	}
	defer against.Close()

	verdict, err := d.judge(against)
	isOld := against.Header.Version < script.Version
	switch {
	case err != nil:
		return err
	case len(verdict.Lasting) > 0:
		return describe(verdict.Lasting)
	case d.Update && (isOld || len(verdict.Stale) > 0):
		return d.record(path, against.Header, against)
	case !against.Header.IsExact():
		return withAdvice(fmt.Errorf("%s is version 1, which has no frames", path), path)
	case len(verdict.Stale) > 0:
		return withAdvice(describe(verdict.Stale), path)
	}
	return nil
}

// judge holds the run so far against a script. The run may go on, so it is a copy of it
// that ends.
func (d *Display) judge(against *judge.Judge) (judge.Verdict, error) {
	var replayed *emulator.Emulator
	err := record.Replay(d.run.Reader(), against.Connect, func(display *emulator.Emulator) error {
		replayed = display
		against.Watch(display)
		if against.AwaitsScreens() {
			display.Shown = against.Saw
		}
		return nil
	})
	if err != nil {
		return judge.Verdict{}, err
	}
	return against.Finish(new(replayed.Snapshot()), &replayed.Diagnoser.Counts)
}

// record writes the run so far to path. The judge is that of the file, or nil if
// there is none.
func (d *Display) record(path string, header script.Header, against *judge.Judge) error {
	if d.loop.Recorder.Empty() {
		return fmt.Errorf("nothing was written to %s, so %s was not recorded", d.Port, path)
	}
	recording, cover, err := record.Copy(path, header, d.run)
	if err != nil {
		return err
	}
	defer func() { _ = recording.Close() }() // it has been read
	report, err := against.Update(path, recording)
	if logger, ok := d.t.(interface{ Logf(string, ...any) }); ok && err == nil {
		logger.Logf("vfdtest: %s", strings.Join(append(cover.Report(), report...), "\n"))
	}
	return err
}

func describe(failures []*judge.Failure) error {
	lines := make([]string, len(failures))
	for i, failure := range failures {
		lines[i] = failure.String()
	}
	return errors.New(strings.Join(lines, "\n"))
}

func withAdvice(err error, path string) error {
	return fmt.Errorf("%w\nTo record %s from this run, set %s=1", err, path, updateVariable)
}
