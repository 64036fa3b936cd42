package vfdtest

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"strings"

	exact "github.com/vfdemu/vfdemu/internal/check/judge"
	"github.com/vfdemu/vfdemu/internal/check/suite"
	"github.com/vfdemu/vfdemu/internal/emulator/frames"
	"github.com/vfdemu/vfdemu/internal/script"
	"github.com/vfdemu/vfdemu/internal/script/record"
)

// updateVariable is the environment variable that sets Display.Update.
const updateVariable = "VFDEMU_UPDATE"

// Expect fails the test unless all that has been written to Port gives the frames,
// printer bytes and replies of the recording at path, as vfdemu exec --expect would
// judge them. Masks are regular expressions for text that may vary, beside those in
// the file. With Update set, a file that is missing or differs is recorded anew.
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
	header := script.Header{Masks: masks}
	_, err := os.Stat(path)
	if !errors.Is(err, fs.ErrNotExist) {
		var file *suite.Follower
		if file, err = suite.Follow(path, masks); file == nil {
			return err
		}
		if header = file.Header; err == nil {
			err = d.compare(path, header)
		}
	}
	switch {
	case err == nil:
		return nil
	case !d.Update:
		return fmt.Errorf("%w\nTo record %s from this run, set %s=1", err, path, updateVariable)
	case d.loop.Recorder.Empty():
		return fmt.Errorf("nothing was written to %s, so %s was not recorded", d.Port, path)
	}
	return record.Copy(path, header, d.run)
}

func (d *Display) compare(path string, header script.Header) error {
	if !header.IsExact() {
		return fmt.Errorf("%s is version 1, which has no frames", path)
	}
	failures, err := exact.CompareRun(path, header.Masks, d.run.Reader())
	if err != nil || len(failures) == 0 {
		return err
	}
	return errors.New(strings.TrimSpace((&suite.Result{Failures: failures}).Detail()))
}
