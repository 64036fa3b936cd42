package terminal

import (
	"slices"

	"github.com/gdamore/tcell/v2"

	"github.com/vfdemu/vfdemu/internal/explain"
	"github.com/vfdemu/vfdemu/internal/live"
)

// messagesToShow returns the messages of a view. A verdict that names another set
// comes first, and stands for the warnings about each single command of that set,
// which the trace still has.
func messagesToShow(v *live.View) []live.Message {
	at := slices.IndexFunc(v.Messages, func(m live.Message) bool { return m.Verdict })
	if at < 0 || v.Suggested == "" {
		return v.Messages
	}
	shown := []live.Message{v.Messages[at]}
	for _, m := range v.Messages {
		if !m.Verdict && m.Code != explain.WrongEmulation.String() {
			shown = append(shown, m)
		}
	}
	return shown
}

func labelStyle(level live.Level) tcell.Style {
	switch level {
	case live.Warning, live.Fault:
		return warningLabel
	case live.Hint:
		return hintLabel
	}
	return bold
}

// messageLines wraps a message. The verdict that names another set gains its key.
func (u *ui) messageLines(m live.Message, width int) []line {
	text := " " + m.String()
	if m.Verdict && u.view.Suggested != "" {
		text += " Press s to switch now."
	}
	lines := wrap(text, width, normal)
	lines[0] = lines[0].mark(string(m.Level), labelStyle(m.Level))
	return lines
}

// messagePane shows the first message, which is often the cause of the rest, and as
// many of the latest as fit. If not even two fit, the newest matters more than the
// first, unless the first is the verdict.
func (u *ui) messagePane(width, rows int) []line {
	messages := messagesToShow(u.view)
	if len(messages) == 0 {
		return nil
	}
	first := u.messageLines(messages[0], width)
	latest, shown := u.latestMessages(messages[1:], width, rows-len(first))
	left := len(messages) - 1 - shown
	if left == 0 {
		return slices.Concat(first, latest)
	}
	if shown == 0 && !messages[0].Verdict {
		first = nil
		latest = u.messageLines(messages[len(messages)-1], width)
	}
	more := line{text: " … " + explain.Plural(left, "more message") + ": i inspects, c clears", style: faint}
	return slices.Concat(first, []line{more}, latest)
}

// latestMessages returns the lines of as many of the last messages as fit in rows,
// and how many that is. It leaves a row free unless all of them fit.
func (u *ui) latestMessages(messages []live.Message, width, rows int) (lines []line, shown int) {
	for i, m := range slices.Backward(messages) {
		next := u.messageLines(m, width)
		needed := len(lines) + len(next)
		if i > 0 {
			needed++
		}
		if needed > rows {
			break
		}
		lines = append(next, lines...)
		shown++
	}
	return lines, shown
}
