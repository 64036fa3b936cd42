package script

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/font"
	"github.com/vfdemu/vfdemu/internal/draw/plain"
	"github.com/vfdemu/vfdemu/internal/emulator/frames"
	"github.com/vfdemu/vfdemu/internal/explain"
)

// Expectation is an expect statement.
type Expectation struct {
	Place Place
	// Shown means that it need only have held at some time on the way.
	Shown bool

	kind   kind
	screen screenCheck   // of aScreen
	frame  *frames.Entry // of aFrame or aGap
	round  int           // of aLoop
	stream *streamCheck  // of anOutput
	code   *codeCheck    // of aDiagnostic
	last   int           // the line on which it ends
}

// kind is what an expectation is about.
type kind uint8

const (
	aScreen kind = iota
	aFrame
	aLoop
	aStay
	aGap
	anOutput
	aDiagnostic
)

// kinds gives the kind for the word after expect. Any other word is about a screen.
var kinds = map[string]kind{
	"frame": aFrame, "loop": aLoop, "stay": aStay, "gap": aGap,
	"printer": anOutput, "printer-file": anOutput, "reply": anOutput,
	"diagnostic": aDiagnostic,
}

// screenCheck is an expectation of what can be seen.
type screenCheck interface {
	holds(s *device.Snapshot) bool
	// mismatch says how s differs, and gives the edits that would make the
	// expectation hold, if there can be any.
	mismatch(s *device.Snapshot) (string, []Edit)
}

// rowsCheck is two rows of text.
type rowsCheck struct {
	want     plain.Lines
	spans    [2]span // where the script has each row
	operator bool    // they are those of the second face
}

func (c *rowsCheck) got(s *device.Snapshot) plain.Lines {
	if c.operator {
		return s.Operator.Lines()
	}
	return s.Lines()
}

func (c *rowsCheck) holds(s *device.Snapshot) bool {
	hasFace := s.TwoFaces || !c.operator
	return hasFace && c.got(s) == c.want
}

func (c *rowsCheck) mismatch(s *device.Snapshot) (string, []Edit) {
	if c.operator && !s.TwoFaces {
		return "a " + s.Model + " has no operator's face: use model cd8220d", nil
	}
	got := c.got(s)
	var edits []Edit
	for y := range got {
		if got[y] != c.want[y] {
			edits = append(edits, Edit{c.spans[y], "|" + got[y] + "|"})
		}
	}
	return "the screen differs\n" + plain.Diff(c.want, got), edits
}

// matchCheck is a regular expression, for one row or for both joined by a
// newline.
type matchCheck struct {
	pattern *regexp.Regexp
	source  string
	row     int // or 0
}

func (c *matchCheck) holds(s *device.Snapshot) bool {
	lines := s.Lines()
	if c.row > 0 {
		return c.pattern.MatchString(lines[c.row-1])
	}
	return c.pattern.MatchString(lines[0] + "\n" + lines[1])
}

func (c *matchCheck) mismatch(s *device.Snapshot) (string, []Edit) {
	what := "the screen"
	if c.row > 0 {
		what = fmt.Sprintf("row %d", c.row)
	}
	return fmt.Sprintf("%s does not match /%s/\n%s", what, c.source, plain.Text(s.Lines())), nil
}

// cursorCheck is the place of the cursor.
type cursorCheck struct {
	column, row int
	span        span
}

func (c *cursorCheck) holds(s *device.Snapshot) bool {
	return s.Cursor.Column == c.column && s.Cursor.Row == c.row
}

func (c *cursorCheck) mismatch(s *device.Snapshot) (string, []Edit) {
	message := fmt.Sprintf("the cursor is at column %d, row %d, not column %d, row %d",
		s.Cursor.Column, s.Cursor.Row, c.column, c.row)
	return message, []Edit{{c.span, fmt.Sprintf("%d %d", s.Cursor.Column, s.Cursor.Row)}}
}

// dotsCheck is the dots of one cell, as rows of # and full stops.
type dotsCheck struct {
	column, row int
	span        span
	want        [font.Height]string
}

func (c *dotsCheck) got(s *device.Snapshot) [font.Height]string {
	return s.Cells[c.row-1][c.column-1].Dots().Rows()
}

func (c *dotsCheck) holds(s *device.Snapshot) bool { return c.got(s) == c.want }

func (c *dotsCheck) mismatch(s *device.Snapshot) (string, []Edit) {
	got := c.got(s)
	message := fmt.Sprintf("the dots at column %d, row %d differ\nwant   got\n", c.column, c.row)
	for y := range got {
		message += c.want[y] + "  " + got[y] + "\n"
	}
	return message, []Edit{{c.span, strings.Join(got[:], " ")}}
}

// codeCheck is a diagnostic, or with none set, the absence of any.
type codeCheck struct {
	code explain.Code
	none bool
}

// Holds reports whether e is about the screen, and holds for s.
func (e *Expectation) Holds(s *device.Snapshot) bool { return e.screen != nil && e.screen.holds(s) }

// OfScreen reports whether e is about what can be seen.
func (e *Expectation) OfScreen() bool { return e.screen != nil }

// OfRows reports whether e gives both rows.
func (e *Expectation) OfRows() bool {
	_, ok := e.screen.(*rowsCheck)
	return ok
}

// Mismatch says how s differs from a screen that e expects. It also gives the edits
// that would make e hold, if there can be any.
func (e *Expectation) Mismatch(s *device.Snapshot) (string, []Edit) { return e.screen.mismatch(s) }

// OfFrames reports whether e is a frame, or says more about the frames above it.
func (e *Expectation) OfFrames() bool {
	return slices.Contains([]kind{aFrame, aLoop, aStay, aGap}, e.kind)
}

// OfRun reports whether e is part of what an exact script says of its whole run.
func (e *Expectation) OfRun() bool { return e.OfFrames() || e.kind == anOutput }

// OfDiagnostics reports whether e is about diagnostics.
func (e *Expectation) OfDiagnostics() bool { return e.code != nil }

// Diagnostic returns the diagnostic that e expects, or false if it expects none.
func (e *Expectation) Diagnostic() (explain.Code, bool) { return e.code.code, !e.code.none }

// LastLine returns the number of the line on which e ends.
func (e *Expectation) LastLine() int { return e.last }
