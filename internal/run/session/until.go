package session

import (
	"regexp"
	"strings"

	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/internal/draw/plain"
	"github.com/vfdemu/vfdemu/internal/emulator/frames"
)

// until is the expression of --until. As for /wait, the rows are joined by a newline,
// and ^ and $ match at each.
type until struct{ pattern *regexp.Regexp }

const eachRow = "(?m)"

// SetUntil has the job end at the first whole screen that matches an expression. An
// error is a *frames.MaskError.
func (j *Job) SetUntil(expression string) error {
	if _, err := frames.Compile("pattern", expression); err != nil {
		return err
	}
	pattern, err := regexp.Compile(eachRow + expression)
	if err != nil {
		return err
	}
	blank := plain.Pad("") + "\n" + plain.Pad("")
	const full = "Thank you, call 2day\nTotal €         2.20"
	if pattern.MatchString(blank) && pattern.MatchString(full) {
		return &frames.MaskError{Cause: "this pattern would match any screen, so the run would end at the first: " +
			"match text of the last one, as in 'Thank you'"}
	}
	j.until = &until{pattern}
	return nil
}

func (u *until) matches(screen *device.Snapshot) bool {
	rows := screen.Lines()
	return u.pattern.MatchString(rows[0] + "\n" + rows[1])
}

func (u *until) String() string { return strings.TrimPrefix(u.pattern.String(), eachRow) }
