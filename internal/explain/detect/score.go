package detect

import (
	"bytes"
	"slices"

	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/parser"
	"github.com/vfdemu/vfdemu/screen"
)

// The weights of a score. They were not fitted to data, but chosen so that a fault outweighs a command of one byte,
// which chance often makes, and a longer command outweighs a fault. TestTheBestSets has the streams that hold them.
const (
	shortCommandPoints = 1
	codeBytePoints     = 2 // for each byte of a code that has more than one
	faultPenalty       = 2
)

// scorer makes a Fit from the events of a stream.
type scorer struct {
	Fit
	data    []byte
	textEnd int // the offset just past the last text that was shown
	column  int // where the next character would go, which may be past the end of the row

	// awayFrom is the offset just past a one-byte command that selected the printer, or 0 if a command came since.
	awayFrom   int
	losingText bool // text has gone to no printer since the last command
	isDark     bool // the set starts dark, and nothing has lit it
}

func fitOf(set parser.Set, data []byte) Fit {
	s := scorer{
		Fit:    Fit{Set: set, marks: make([]mark, len(data))},
		data:   data,
		column: 1,
		isDark: set.Traits().StartsDark,
	}
	// The settings are valid, and with no printer Write cannot fail.
	display, _ := device.New(device.Config{Settings: device.Settings{Emulation: set.String()}, Observer: s.observe})
	_, _ = display.Write(data)
	s.finish(display)
	return s.Fit
}

// finish weighs the state in which the stream leaves the display.
func (s *scorer) finish(display *device.Device) {
	// ESC Q A "Tea" speaks for its set, though its CR never came.
	if e, _ := display.Pending(); e.Command != nil && len(e.Command.Code) > 1 {
		s.faultyCommand(&e)
	}
	// A stray byte can select the printer, as 01 does in "Tea" 01 "2.20", but then none selects the display again.
	if s.awayFrom > 0 && s.markText(s.awayFrom, len(s.data), lost) {
		s.Faults++
	}
	// ESC DC2 "Tea" would show nothing on a display that starts dark, so it is first of all another set's.
	if s.isDark {
		s.Faults++
	}
	// A till sets a screen up and then writes on it. The lone bytes of "Tea" 0E 0E show nothing of the kind.
	for i := s.textEnd; i < len(s.data); i++ {
		if !s.marks[i].has(long) {
			s.marks[i] &^= sound
		}
	}
	if display.Snapshot().Emulation != s.Set {
		s.ignored++
	}
	s.score -= faultPenalty * s.Faults
}

// bounds returns the offsets of the first byte of an event, and just past its last.
func bounds(e *parser.Event) (start, end int) { return int(e.Offset), int(e.Offset) + len(e.Bytes) }

func (s *scorer) observe(e *device.Event) {
	switch e.Op {
	case parser.Passed:
		s.passedBytes(e)
		return
	case parser.Text:
		s.text(e)
	case parser.Fragment: // of a long string, whose last event tells of all of it
	default:
		s.control(e)
		s.column = e.Cursor().Column
	}
	s.losingText = false
	isCutShort := e.Excess > 0
	if e.Outcome == device.Locked || isCutShort {
		s.ignored++
	}
}

// passedBytes counts a fault for each stretch of text that a set passes on only because it is outside its commands.
func (s *scorer) passedBytes(e *device.Event) {
	start, end := bounds(e.Event)
	if !e.Selected().Display || !s.markText(start, end, passed) {
		return
	}
	if !s.losingText {
		s.Faults++
	}
	s.losingText = true
}

func (s *scorer) text(e *device.Event) {
	start, end := bounds(e.Event)
	if e.Outcome == device.Dropped { // letters, on a display of digits
		s.loseText(start, end)
		return
	}
	if s.markText(start, end, shown) {
		s.textEnd = end
	}
	// A set that shows control bytes as characters would otherwise find no fault with CLR "Tea" CR LF.
	if slices.ContainsFunc(e.Bytes, isControl) {
		s.Faults++
	}
	if e.Edge == screen.Scrolled {
		s.ignored++
	}
	if e.Set.Traits().NoWrap {
		s.column += len(e.Bytes)
		pastRowEnd := min(s.column-1-screen.Columns, len(e.Bytes))
		s.loseText(end-pastRowEnd, end)
	}
}

// control weighs a command, or bytes that the set has no command for.
func (s *scorer) control(e *device.Event) {
	start, end := bounds(e.Event)
	switch {
	case isPadding(e.Event):
		s.mark(start, end, known)
	case e.Command == nil:
		s.Faults++
	case s.splitsWord(e.Event):
		s.Faults++
		s.markText(start, end, lost)
	case s.splitsCommand(e.Event):
		s.Faults++
	case s.isUnknownArgument(e.Event):
	case s.isDark && !isControl(e.Command.Code[len(e.Command.Code)-1]):
		// A set that was never lit has no claim on ESC ! 00, which is far more often a receipt printer's.
		s.Faults++
	case e.Op == parser.Drop, e.Op == parser.ShowNumber && !isNumber(e.Data):
		s.faultyCommand(e.Event)
		s.loseText(start+len(e.Command.Code), end)
	case s.swallowsCommands(e.Event):
		s.faultyCommand(e.Event)
	default:
		s.command(e.Event)
	}
}

// isPadding reports whether e is a NUL that leads no command, or nothing but NULs.
func isPadding(e *parser.Event) bool {
	return e.Bytes[0] == 0 && (e.Command == nil || e.Bytes[len(e.Bytes)-1] == 0)
}

// isNumber reports whether text is one for a display of digits. That drops the comma of 12,50, but such a price is no
// sign that the till drives a 2×20 display.
func isNumber(text []byte) bool { return len(bytes.Trim(text, "0123456789.,- ")) == 0 }

func (s *scorer) command(e *parser.Event) {
	switch {
	case e.Fault != parser.NoFault:
		s.faultyCommand(e)
	case e.Op == parser.NotEmulated && codeSize(e.Command) == 1:
		s.credit(e, known) // a byte that we only skip says nothing of a set
	default:
		s.credit(e, known|sound)
	}
	s.isDark = s.isDark && e.Op != parser.GlassOn
	s.awayFrom = 0
	if e.Op == parser.SelectPrinter {
		s.awayFrom = int(e.Offset) + 1
	}
}

// faultyCommand weighs a command that the set knows and cannot obey. Text that it took for its arguments is lost.
func (s *scorer) faultyCommand(e *parser.Event) {
	s.Faults++
	s.credit(e, known)
	if e.Command.Body != parser.StringBody {
		_, end := bounds(e)
		s.markText(int(e.Start)+len(e.Command.Code), end, lost)
	}
}

// codeSize returns how many of a command's bytes tell it from others.
func codeSize(c *parser.Command) int {
	size := len(c.Code)
	if c.Code[0] == 0 {
		size-- // padding and arguments have many a NUL
	}
	if c.Body == parser.SequenceBody {
		size += len(c.End)
	}
	return size
}

// credit gives a command its points, and its bytes their marks.
func (s *scorer) credit(e *parser.Event, marks mark) {
	size := codeSize(e.Command)
	switch {
	case size > 1:
		s.Commands++
		s.score += codeBytePoints * size
		marks |= long
	case marks.has(sound):
		s.Commands++
		s.score += shortCommandPoints
	}
	start := int(e.Start)
	_, end := bounds(e)
	if s.mayBeChance(e) {
		s.mark(start, start+1, marks)
		s.mark(start+1, end, known)
		return
	}
	s.mark(start, end, marks)
	s.markBody(e.Command, start+len(e.Command.Code), end)
}

// markBody corrects the marks of the bytes after a code, where they are no evidence for the command.
func (s *scorer) markBody(c *parser.Command, start, end int) {
	isShort := codeSize(c) == 1
	for i := start; i < end; i++ {
		switch {
		case s.data[i] < ' ':
		case c.Body == parser.StringBody:
			s.marks[i] = shown
			s.textEnd = end
		case isShort:
			s.marks[i] = known // the "2" of 0F "2.20" might as well be text
		}
	}
	if isShort && c.End != "" {
		s.marks[end-1] = known // most text ends with CR, so 05 "Tea" CR has only one byte for its set
	}
}

func (s *scorer) mark(start, end int, marks mark) {
	for i := start; i < end; i++ {
		s.marks[i] |= marks
	}
}

// markText marks the bytes that would light dots, and reports whether there are any.
func (s *scorer) markText(start, end int, marks mark) (found bool) {
	for i := start; i < end; i++ {
		if s.data[i] > ' ' {
			s.marks[i] |= marks
			found = true
		}
	}
	return found
}

// loseText counts a fault if there is text between two offsets.
func (s *scorer) loseText(start, end int) {
	if s.markText(start, end, lost) {
		s.Faults++
	}
}
