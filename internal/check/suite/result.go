package suite

import (
	"fmt"
	"strings"
	"time"

	"github.com/vfdemu/vfdemu/internal/check/judge"
	"github.com/vfdemu/vfdemu/internal/draw/plain"
)

// Result is how one script fared.
type Result struct {
	Path     string
	Err      error // the script could not be run
	Failures []*judge.Failure
	Failed   int      // including those past Failures
	Notes    []string // diagnostics, and faults that are no failed expectation
	Updated  int
	Restated *judge.Changes // if the frames and output were written anew
	Frames   int            // how many passed
	// Summary is the line that ends a run of exec, or "".
	Summary string
	Elapsed time.Duration
}

// Passed reports whether all was well.
func (r *Result) Passed() bool { return r.Err == nil && r.Failed == 0 }

// Detail returns all that went wrong, as text that is safe to print.
func (r *Result) Detail() string {
	var lines []string
	for _, f := range r.Failures {
		lines = append(lines, f.String())
	}
	if more := r.Failed - len(r.Failures); more > 0 && len(r.Failures) == maxFailures {
		lines = append(lines, fmt.Sprintf("%s: %d more failed", r.Path, more))
	}
	if r.Err != nil {
		lines = append(lines, r.Err.Error())
	}
	return plain.PrintableWith(strings.Join(append(lines, r.Notes...), "\n"), r.Path)
}

// Fail fails the script for a reason that is no expectation.
func (r *Result) Fail(reason string) {
	r.Failed++
	r.Notes = append(r.Notes, reason)
}
