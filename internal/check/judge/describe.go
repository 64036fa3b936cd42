package judge

import (
	"fmt"
	"slices"
	"strings"

	"github.com/vfdemu/vfdemu/internal/draw/plain"
	"github.com/vfdemu/vfdemu/internal/emulator/frames"
)

// margin is the width of the labels.
const margin = "       "

// describe says how the frames differ, from the one of that number on.
func (c *frameCheck) describe(number int) string {
	missing, extra := c.realign()
	var out strings.Builder
	switch {
	case missing == 0:
		fmt.Fprintf(&out, "frame %d is extra%s\n", number, others(extra-1))
	case extra == 0:
		fmt.Fprintf(&out, "frame %d is missing%s\n", number, others(missing-1))
	default:
		fmt.Fprintf(&out, "frame %d is changed%s\n", number, c.beyondText())
	}
	if c.before != nil {
		out.WriteString(c.block("before", *c.before, nil))
	}
	if len(c.wants) == 0 {
		out.WriteString("want   the end of the run\n")
	} else {
		out.WriteString(c.block("want", c.wants[0].Text, nil))
	}
	if len(c.gots) == 0 {
		return out.String() + "got    the end of the run\n"
	}
	var want *frames.Text
	if len(c.wants) > 0 {
		want = &c.wants[0].Text
	}
	out.WriteString(c.block("got", c.gots[0].Text, want))
	label := "by     "
	for _, command := range c.gots[0].commands {
		out.WriteString(label + clip(command) + "\n")
		label = margin
	}
	if len(c.gots[0].commands) == 0 {
		out.WriteString(label + "nothing: no byte was sent to the port\n")
	}
	if want != nil {
		got := c.gots[0].Text
		out.WriteString(maskAdvice(c.masks, slices.Concat(want.Rows, want.Details), func(m frames.Masks) bool {
			return m.Same(*want, got) && c.leavesText(m)
		}))
	}
	return out.String()
}

// leavesText reports whether masks spare any text in the frames at hand.
func (c *frameCheck) leavesText(masks frames.Masks) bool {
	return c.before != nil && !masks.Hides(*c.before) || slices.ContainsFunc(c.wants, func(f frame) bool { return !masks.Hides(f.Text) })
}

func others(n int) string {
	switch n {
	case 0:
		return ""
	case 1:
		return ", and so is the next"
	}
	return fmt.Sprintf(", and so are the next %d", n)
}

func clip(line string) string {
	const most = 160
	if runes := []rune(line); len(runes) > most {
		return string(runes[:most]) + " ..."
	}
	return line
}

// beyondText names the first details that only one side has.
func (c *frameCheck) beyondText() string {
	want, got := c.wants[0], c.gots[0]
	if len(want.Rows) != len(got.Rows) {
		return ": only one side has an operator's face"
	}
	var parts []string
	if detail := c.firstOnlyIn(got.Details, want.Details); detail != "" {
		parts = append(parts, "it "+phrase(detail, "has", "is"))
	}
	if detail := c.firstOnlyIn(want.Details, got.Details); detail != "" {
		parts = append(parts, "it should "+phrase(detail, "have", "be"))
	}
	if parts == nil {
		return ""
	}
	return ": " + strings.Join(parts, ", and ")
}

// phrase puts a detail after the verb that suits it.
func phrase(detail, have, be string) string {
	if detail == "off" {
		return be + " switched off"
	}
	return have + " " + detail
}

func (c *frameCheck) firstOnlyIn(these, those []string) string {
	for _, detail := range these {
		if !slices.ContainsFunc(those, func(other string) bool { return c.masks.SameDetail(detail, other) }) {
			return clip(detail)
		}
	}
	return ""
}

// block returns a frame beside a label, with marks where it differs from other.
func (c *frameCheck) block(label string, t frames.Text, other *frames.Text) (text string) {
	for y, row := range t.Rows {
		text += fmt.Sprintf("%-*s|%s|\n", len(margin), label, row)
		if label = ""; other != nil && y < len(other.Rows) && !c.masks.SameRow(row, other.Rows[y]) {
			text += margin + " " + marks(c.masks, other.Rows[y], row) + "\n"
		}
	}
	for _, detail := range t.Details {
		text += margin + "with " + detail + "\n"
	}
	return text
}

// marks returns a ^ under each character of got that is not as in want, and that
// the masks do not cover in both.
func marks(masks frames.Masks, want, got string) string {
	blot := func(row string) string {
		for _, mask := range masks {
			row = mask.ReplaceAllStringFunc(row, func(match string) string { return strings.Repeat("\x00", len([]rune(match))) })
		}
		return row
	}
	return plain.Carets(blot(want), blot(got))
}
