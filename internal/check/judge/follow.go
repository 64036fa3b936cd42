package judge

import (
	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/internal/emulator/frames"
	"github.com/vfdemu/vfdemu/internal/explain"
	"github.com/vfdemu/vfdemu/internal/script"
)

// Follow is Load for the run of a program, which uses none of the script's sends and
// waits. So the single checks have no place in the run. Those of screens must hold in
// order, and other screens may come between them. The rest are made at the end.
func Follow(path string, masks frames.Masks) (*Judge, error) {
	var checks []*script.Expectation
	j, err := Load(path, masks, func(e *script.Expectation) { checks = append(checks, e) })
	if err != nil {
		return nil, err
	}
	j.checks = checks
	for _, e := range checks {
		if e.OfScreen() {
			j.screens = append(j.screens, e)
		} else if !e.OfDiagnostics() {
			j.captures[e.Output()].parts++
		}
	}
	return j, nil
}

// AwaitsScreens reports whether Saw needs any more screens.
func (j *Judge) AwaitsScreens() bool { return len(j.screens) > 0 }

// Saw takes the next screen of a run that is followed.
func (j *Judge) Saw(s *device.Snapshot) {
	for len(j.screens) > 0 && j.screens[0].Holds(s) {
		j.screens = j.screens[1:]
	}
}

// Verdict is how a run that was followed differs from its script.
type Verdict struct {
	// Stale are the failures that recording the run anew would end.
	Stale []*Failure
	// Lasting are those of diagnostics, whose checks a new recording keeps.
	Lasting []*Failure
}

// Finish returns the verdict on a run that was followed, and has ended on the screen
// last, with the diagnostics found.
func (j *Judge) Finish(last *device.Snapshot, found *explain.Counts) (v Verdict, err error) {
	if v.Stale, err = j.RunFailures(); err != nil {
		return Verdict{}, err
	}
	j.Saw(last)
	isTold := j.AwaitsScreens() // of the single checks, the first failure says enough
	if isTold {
		v.Stale = append(v.Stale, Missed(j.screens[0], last))
	}
	for _, e := range j.checks {
		if e.OfScreen() {
			continue
		}
		failure, err := j.Check(e, last, found)
		switch {
		case err != nil:
			return Verdict{}, err
		case failure == nil:
		case e.OfDiagnostics():
			v.Lasting = append(v.Lasting, failure)
		case !isTold:
			v.Stale = append(v.Stale, failure)
			isTold = true
		}
	}
	return v, nil
}
