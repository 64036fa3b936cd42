// Package judge gives the verdict on a run, for scripts of every version, and for
// test, exec and vfdtest alike.
//
// An exact script (version 2 or later) says all that its run shows and sends on. The
// judge follows the run as it goes, and compares its frames (matcher.go) and its
// output (output.go). Any script may also have single checks, such as expect cursor,
// and those are all that version 1 has (checks.go).
package judge

import (
	"cmp"
	"errors"
	"strings"

	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/internal/draw/plain"
	"github.com/vfdemu/vfdemu/internal/emulator"
	"github.com/vfdemu/vfdemu/internal/emulator/frames"
	"github.com/vfdemu/vfdemu/internal/explain"
	"github.com/vfdemu/vfdemu/internal/script"
)

// Failure is an expectation that did not hold.
type Failure struct {
	Place   script.Place
	Message string
	Edits   []script.Edit // that would make it hold, if any can
	Screen  device.Snapshot
}

// String returns the place and the message, as text that is safe to print.
func (f *Failure) String() string {
	return plain.Printable(f.Place.String() + ": " + strings.TrimRight(f.Message, "\n"))
}

// Judge holds one run against one script.
type Judge struct {
	*script.File

	// These are nil unless the script is exact, and a display is being watched.
	frames           *matcher
	printer, replies *outputCheck

	captures map[script.Output]*capture // for version 1
	expected explain.Counts             // how many of each diagnostic the checks have expected

	// These are only for a run that the script does not drive: see Follow.
	checks  []*script.Expectation
	screens []*script.Expectation // the checks of screens that have not held yet
}

// Load reads the script at path, and adds masks to its own. It gives each single
// check to found, so that the caller can have it made at the right time.
func Load(path string, masks frames.Masks, found func(*script.Expectation)) (*Judge, error) {
	j := &Judge{captures: map[script.Output]*capture{}}
	var err error
	j.File, err = script.Load(path, masks, func(e *script.Expectation) {
		if output := e.Output(); output != "" && j.captures[output] == nil {
			j.captures[output] = new(capture)
		}
		found(e)
	})
	if err != nil {
		return nil, err
	}
	return j, nil
}

// Connect has a display that is made with config copy to the judge the output that
// its single checks need.
func (j *Judge) Connect(config *device.Config) {
	if printer := j.captures[script.ToPrinter]; printer != nil {
		config.Printer = script.Tap(config.Printer, printer)
	}
	if replies := j.captures[script.ToHost]; replies != nil {
		config.Replies = replies
	}
}

// Watch has the judge follow a display that has just been switched on.
func (j *Judge) Watch(display *emulator.Emulator) {
	if !j.Header.IsExact() {
		return
	}
	watched := display.Frames()
	j.frames = newMatcher(j.File)
	j.printer = newOutputCheck(j.File, script.ToPrinter, watched.Device)
	j.replies = newOutputCheck(j.File, script.ToHost, watched.Device)
	watched.Listen(frames.Listener{
		Change:  j.frames.follow,
		Cuts:    j.frames.mayCut,
		Printer: j.printer,
		Replies: j.replies,
		Rule:    j.Header.Rule(),
	})
}

// RunFailures returns how the run differs from an exact script: the first difference in
// the frames, in the printer's bytes and in the replies. Call it once, after the
// display's EndFrames.
func (j *Judge) RunFailures() (failures []*Failure, err error) {
	if j.frames == nil {
		return nil, nil
	}
	printer, replies := j.printer.end(), j.replies.end()
	outputIsRight := printer == nil && replies == nil
	for _, failure := range []*Failure{j.frames.failure(outputIsRight), printer, replies} {
		if failure != nil {
			failures = append(failures, failure)
		}
	}
	return failures, errors.Join(j.frames.entries.Err(), cmp.Or(j.printer.err, j.replies.err))
}

// FramesPassed returns how many of the script's frames the run gave, from the first on.
func (j *Judge) FramesPassed() int {
	if j.frames == nil {
		return 0
	}
	return j.frames.passed
}
