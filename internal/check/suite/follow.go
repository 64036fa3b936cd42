package suite

import (
	"fmt"
	"io"
	"os"

	"github.com/vfdemu/vfdemu/device"
	exact "github.com/vfdemu/vfdemu/internal/check/judge"
	"github.com/vfdemu/vfdemu/internal/emulator/frames"
	"github.com/vfdemu/vfdemu/internal/emulator/setup"
	"github.com/vfdemu/vfdemu/internal/explain"
	"github.com/vfdemu/vfdemu/internal/script"
)

// Follower checks a program's run against a script, whose sends and waits it does
// not use. An exact script's frames and output must be the whole run. Any other
// expected screens must come in order, and others may come between them.
type Follower struct {
	script.Judge
	Header script.Header
	Setup  setup.Setup // the script's opening settings

	path            string
	screens, others []*script.Expectation
}

// Follow reads a script, and adds masks to its own. After an error past the opening
// settings, the Follower still has those.
func Follow(path string, masks frames.Masks) (*Follower, error) {
	source, err := script.Open(path, script.Script)
	if err != nil {
		return nil, err
	}
	defer source.Close()
	f := &Follower{Header: source.Header(), Setup: source.Setup, path: path}
	for _, mask := range masks {
		_ = f.Header.Masks.Add(mask.String()) // it was added once before
	}
	if info, err := os.Stat(path); f.Header.IsExact() && (err != nil || !info.Mode().IsRegular()) {
		return nil, fmt.Errorf("%s is not a regular file, and a recording is read more than once: save it to one", path)
	}
	count, err := survey(source, f.Header.Masks, func(e *script.Expectation) {
		if e.OfScreen() {
			f.screens = append(f.screens, e)
		} else {
			f.others = append(f.others, e)
			f.Need(e)
		}
	})
	if err == nil && count == 0 {
		err = fmt.Errorf(`%s expects nothing, so it cannot fail: record it with --update`, path)
	}
	return f, err
}

// survey reads a whole script, to refuse a bad one before anything is sent. It
// counts the expectations, and gives each those that are not of the whole run.
func survey(source *script.Source, masks frames.Masks, each func(*script.Expectation)) (count int, err error) {
	cover, isExact := frames.Cover{Masks: masks}, source.Header().IsExact()
	err = source.Each(func(step *script.Step) error {
		source.SkipFile()
		switch e := step.Expect; {
		case e == nil:
			return nil
		case e.Frame != nil:
			cover.See(*e.Frame)
		case !isExact || !e.OfRun():
			each(e)
		}
		count++
		return nil
	})
	if err == nil && cover.Err() != nil {
		err = fmt.Errorf("%s: %w", source.Name, cover.Err())
	}
	return count, err
}

// Watches reports whether Saw needs any screens.
func (f *Follower) Watches() bool { return len(f.screens) > 0 }

// Saw takes the next screen.
func (f *Follower) Saw(s *device.Snapshot) {
	for len(f.screens) > 0 && f.screens[0].Holds(s) {
		f.screens = f.screens[1:]
	}
}

// Warned reports whether found has a warning that the script did not expect. A
// nil Follower expects none.
func (f *Follower) Warned(found *explain.Counts) bool {
	for code, n := range found {
		if code := explain.Code(code); n > 0 && code.IsWarning() && (f == nil || f.Unexpected(code, found)) {
			return true
		}
	}
	return false
}

// Finish returns what was not met. For an exact script, run is the recording of
// the program's run.
func (f *Follower) Finish(run io.Reader, last *device.Snapshot, found *explain.Counts) (failures []*script.Failure, err error) {
	if f.Header.IsExact() {
		if failures, err = exact.CompareRun(f.path, f.Header.Masks, run); err != nil {
			return nil, err
		}
	}
	if f.Saw(last); len(f.screens) > 0 {
		return append(failures, f.screens[0].Missed(last)), nil
	}
	f.InParts(f.others)
	for _, e := range f.others {
		if failure, err := f.Check(e, last, found); err != nil {
			return nil, err
		} else if failure != nil {
			return append(failures, failure), nil
		}
	}
	return failures, nil
}
