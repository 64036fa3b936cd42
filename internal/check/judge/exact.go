// Package judge compares a run with a recording: every frame, printer byte and
// reply, in order, with nothing between or after. Both are read as streams.
package judge

import (
	"cmp"
	"io"

	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/internal/emulator/frames"
	"github.com/vfdemu/vfdemu/internal/script"
)

// Compare returns how the bytes of run, on a display of config, differ from the
// recording at path: the first difference in the frames, in the printer's bytes
// and in the replies.
func Compare(path string, masks frames.Masks, run *script.Source, config device.Config) (failures []*script.Failure, err error) {
	// Each of the three is read at its own pace.
	var wants [3]expected
	for i := range wants {
		source, err := script.Open(path, script.Script)
		if err != nil {
			return nil, err
		}
		defer source.Close()
		wants[i] = expected{source: source, place: script.Place{File: path, Line: 1}}
	}
	shown := &frameCheck{want: &wants[0], masks: masks}
	printer := &outputCheck{want: &wants[1], masks: masks, output: script.ToPrinter}
	replies := &outputCheck{want: &wants[2], output: script.ToHost}
	cutter, err := frames.NewCutter(config, shown.saw, printer, replies)
	if err != nil {
		return nil, err
	}
	printer.display, replies.display = cutter.Device, cutter.Device
	if err := run.Each(func(step *script.Step) error { return shown.step(step, cutter) }); err != nil {
		return nil, err
	}
	shown.current = ""
	cutter.End()
	for _, failure := range []*script.Failure{shown.end(), printer.end(), replies.end()} {
		if failure != nil {
			failures = append(failures, failure)
		}
	}
	return failures, cmp.Or(shown.want.err, printer.want.err, replies.want.err)
}

// CompareRun is Compare for the recording of a run, which holds its own settings.
func CompareRun(path string, masks frames.Masks, run io.Reader) ([]*script.Failure, error) {
	source, err := script.New("the run", run, script.Script)
	if err != nil {
		return nil, err
	}
	return Compare(path, masks, source, source.Config())
}

// expected reads one kind of expectation from a recording, as it is needed.
type expected struct {
	source *script.Source
	place  script.Place // of the latest, or before any, the file's first line
	err    error
}

// next returns the next expectation that is wanted, or nil.
func (x *expected) next(wanted func(*script.Expectation) bool) (found *script.Expectation) {
	if x.err != nil {
		return nil
	}
	x.err = x.source.Each(func(step *script.Step) error {
		if x.source.SkipFile(); step.Expect == nil || !wanted(step.Expect) {
			return nil
		}
		found, x.place = step.Expect, step.Expect.Place
		return io.EOF
	})
	return found
}
