package script

import (
	"errors"
	"slices"
	"strings"

	"github.com/vfdemu/vfdemu/internal/emulator/setup"
	"github.com/vfdemu/vfdemu/internal/format/notation"
)

// statements are the keywords that may start a line, beside the settings.
var statements = []string{"send", "show", "marquee", "glyph", "send-file", "wait", "expect", "power-cycle", "self-test"}

// openingOnly are the keywords that are no display flag, and stand only among the
// opening settings.
var openingOnly = []string{"version", "mask", "eeprom-data", "loops", "timing"}

func isStatement(keyword string) bool {
	return slices.Contains(statements, keyword) || slices.Contains(openingOnly, keyword)
}

// isControl reports whether a printer statement makes it busy or ready, rather
// than naming a target.
func (r *reader) isControl() bool {
	return strings.EqualFold(r.value(), "busy") || strings.EqualFold(r.value(), "ready")
}

// next reads a statement. For send-file it returns the file's path.
func (r *reader) next(step *Step) (path string, err error) {
	if err := r.line(); err != nil {
		return "", err
	}
	start := r.at
	keyword := r.peek()
	r.skip()
	step.Place = r.at
	if read := sendReaders[keyword]; read != nil {
		step.Parts, err = read(r.rest())
		return "", r.at.Wrap(err)
	}
	switch keyword {
	case "send-file":
		path, err = r.path()
	case "wait":
		err = r.wait(step)
	case "power-cycle":
		step.Kind = PowerCycle
		err = r.end(keyword)
	case "self-test":
		step.Kind = SelfTest
		err = r.end(keyword)
	case "expect":
		step.Kind = Expect
		step.Expect, err = r.expectation()
	default:
		err = r.setting(step, keyword, start)
	}
	return path, err
}

func (r *reader) wait(step *Step) (err error) {
	step.Kind = Wait
	if step.Wait, err = setup.Duration(r.value()); err != nil {
		return r.at.Wrap(err)
	}
	r.waited += step.Wait
	if r.waited > setup.MaxWait {
		return r.at.Wrap(errors.New("the waits add up to more than the limit of 400 days: shorten them"))
	}
	return nil
}

// setting reads a statement that changes the display once it runs. Its keyword
// stands at start.
func (r *reader) setting(step *Step, keyword string, start Place) error {
	option := setup.Find(keyword)
	isFixed := slices.Contains(openingOnly, keyword) || option != nil && option.Fixed
	switch {
	case keyword == "printer" && r.isControl():
		step.Kind = PrinterReady
		if strings.EqualFold(r.value(), "busy") {
			step.Kind = PrinterBusy
		}
		return nil
	case keyword == "printer" || keyword == "printer-busy":
		return start.errorf("after the opening settings, write printer busy or printer ready")
	case isFixed:
		return start.errorf(
			"%s cannot change once the display runs: move it above the first send, wait or expect", keyword)
	case option != nil:
		step.Kind = Set
		step.Choice = r.choice(option)
		return r.at.Wrap(new(setup.Setup).Apply(step.Choice))
	}
	return unknownStatement(keyword, start)
}

// unknownStatement says why a line cannot start with keyword.
func unknownStatement(keyword string, start Place) error {
	switch {
	case strings.HasPrefix(keyword, "\x1b["):
		return start.errorf("the line starts with a terminal's colour code: save the script as plain text")
	case lacksSpace(keyword):
		return start.errorf(spaceBeforeQuote)
	case keyword == "with":
		return start.errorf("this line belongs to no frame: put it below the rows of an expect frame")
	case keyword[0] == '|':
		return start.errorf(
			"this row belongs to no expectation: put expect on a line above it, and give exactly two rows")
	case keyword == "profile":
		return start.errorf("profile is a flag, and no statement: use --profile, or paste the file's settings in")
	}
	var settings []string
	for _, option := range setup.Options() {
		settings = append(settings, option.Name)
	}
	return start.errorf("%q is not a statement: use %s, or a setting (%s)",
		notation.Clip(keyword), strings.Join(statements, ", "), strings.Join(settings, ", "))
}
