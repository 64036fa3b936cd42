package judge

import (
	"bytes"
	"errors"
	"fmt"

	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/internal/explain"
	"github.com/vfdemu/vfdemu/internal/script"
)

// capture keeps the bytes of an output since its last check.
type capture struct {
	bytes.Buffer
	overflow bool
	// parts is how many checks are still to share the bytes, if all of them come
	// after the run. Each takes its own length, and the last takes the rest.
	parts int
}

func (c *capture) Write(p []byte) (int, error) {
	c.overflow = c.overflow || c.Len()+len(p) > script.MaxOutput
	if !c.overflow {
		c.Buffer.Write(p)
	}
	return len(p), nil
}

// Check returns the failure of a single check, or nil if it holds now.
func (j *Judge) Check(e *script.Expectation, s *device.Snapshot, found *explain.Counts) (_ *Failure, err error) {
	var message string
	var edits []script.Edit
	switch {
	case e.OfDiagnostics():
		message = j.checkDiagnostics(e, found)
	case !e.OfScreen():
		message, edits, err = j.checkOutput(e, s)
	case !e.Holds(s):
		message, edits = e.Mismatch(s)
	}
	if message == "" {
		return nil, err
	}
	return &Failure{Place: e.Place, Message: message, Edits: edits, Screen: *s}, nil
}

// Missed returns the failure of a check that held for no screen on the way to last.
func Missed(e *script.Expectation, last *device.Snapshot) *Failure {
	message, _ := e.Mismatch(last)
	return &Failure{Place: e.Place, Message: "this was never shown; at the end, " + message, Screen: *last}
}

func (j *Judge) checkOutput(e *script.Expectation, s *device.Snapshot) (string, []script.Edit, error) {
	captured := j.captures[e.Output()]
	want, err := e.Bytes(s.Charset)
	if err != nil {
		return "", nil, err
	}
	if captured.overflow {
		return "", nil, e.Place.Wrap(errors.New("over 16 MiB came since the last such expectation, " +
			"which is the limit: expect it in parts"))
	}
	size := captured.Len()
	captured.parts--
	if captured.parts > 0 {
		size = len(want)
	}
	got := captured.Next(size)
	if bytes.Equal(want, got) {
		return "", nil, nil
	}
	message := fmt.Sprintf("the %s bytes differ from byte %d on (want %d, got %d)\n",
		e.Output(), commonStart(want, got), len(want), len(got))
	return message + describeBytes(e.Output(), want, got), e.ExpectInstead(got), nil
}

func (j *Judge) checkDiagnostics(e *script.Expectation, found *explain.Counts) string {
	code, isWanted := e.Diagnostic()
	if isWanted {
		isNew := found[code] > j.expected[code]
		j.expected[code] = found[code]
		if isNew {
			return ""
		}
		return fmt.Sprintf("no %s %s was given", code, code.Level())
	}
	unexpected := *found
	for code, n := range j.expected {
		unexpected[code] -= n
	}
	if list := unexpected.String(); list != "" {
		return "no diagnostic was expected, but there is " + list
	}
	return ""
}

// Unexpected reports whether code was found more often than the checks expected. A
// nil Judge expects none.
func (j *Judge) Unexpected(code explain.Code, found *explain.Counts) bool {
	if j == nil {
		return found[code] > 0
	}
	return found[code] > j.expected[code]
}

// Warned reports whether found has a warning that was Unexpected.
func (j *Judge) Warned(found *explain.Counts) bool {
	for i := range found {
		if code := explain.Code(i); j.Unexpected(code, found) && code.IsWarning() {
			return true
		}
	}
	return false
}
