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

// describe says how the frames differ.
func (d *difference) describe() string {
	var out strings.Builder
	switch {
	case d.missing == 0:
		fmt.Fprintf(&out, "frame %d is extra%s\n", d.number, others(d.extra-1))
	case d.extra == 0:
		fmt.Fprintf(&out, "frame %d is missing%s\n", d.number, others(d.missing-1))
	default:
		fmt.Fprintf(&out, "frame %d is changed%s\n", d.number, d.beyondText())
	}
	if d.before != nil {
		out.WriteString(block("before", *d.before, nil, nil))
	}
	var want *frames.Text
	if len(d.wants) == 0 {
		out.WriteString("want   the end of the run\n")
	} else {
		want = &d.wants[0]
		out.WriteString(block("want", *want, nil, nil))
	}
	if len(d.gots) == 0 {
		return out.String() + "got    the end of the run\n"
	}

	got := &d.gots[0]
	out.WriteString(block("got", got.Text, want, d.masks))
	label := "by     "
	for _, line := range got.sends {
		out.WriteString(label + clip(line) + "\n")
		label = margin
	}
	if len(got.sends) == 0 && d.before == nil {
		out.WriteString(label + "nothing: no byte was sent to the port\n")
	}
	if want != nil {
		lines := slices.Concat(want.Rows, want.Details)
		out.WriteString(maskAdvice(d.masks, lines, func(m frames.Masks) bool {
			return m.Same(*want, got.Text) && d.leavesText(m)
		}))
	}
	return out.String()
}

// leavesText reports whether masks spare any text in the frames at hand.
func (d *difference) leavesText(masks frames.Masks) bool {
	isSpared := func(t frames.Text) bool { return !masks.Hides(t) }
	return d.before != nil && isSpared(*d.before) || slices.ContainsFunc(d.wants, isSpared)
}

func others(n int) string {
	switch {
	case n <= 0:
		return ""
	case n == 1:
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
func (d *difference) beyondText() string {
	want, got := d.wants[0], d.gots[0]
	if len(want.Rows) != len(got.Rows) {
		return ": only one side has an operator's face"
	}
	var parts []string
	if detail := d.firstOnlyIn(got.Details, want.Details); detail != "" {
		parts = append(parts, "it "+phrase(detail, "has", "is"))
	}
	if detail := d.firstOnlyIn(want.Details, got.Details); detail != "" {
		parts = append(parts, "it should "+phrase(detail, "have", "be"))
	}
	if parts == nil {
		return ""
	}
	return ": " + strings.Join(parts, ", and ")
}

// phrase puts a detail after the verb that suits it.
func phrase(detail, have, be string) string {
	switch {
	case detail == "off":
		return be + " switched off"
	case strings.Contains(detail, "scroll row"):
		return be + " the next step of its scroll"
	}
	return have + " " + detail
}

func (d *difference) firstOnlyIn(these, those []string) string {
	for _, detail := range these {
		if !slices.ContainsFunc(those, func(other string) bool { return d.masks.SameDetail(detail, other) }) {
			return clip(detail)
		}
	}
	return ""
}

// block returns a frame beside a label, with marks where it differs from other, which
// may be nil.
func block(label string, t frames.Text, other *frames.Text, masks frames.Masks) (text string) {
	for y, row := range t.Rows {
		text += fmt.Sprintf("%-*s|%s|\n", len(margin), label, row)
		label = ""
		if other != nil && y < len(other.Rows) && !masks.SameRow(row, other.Rows[y]) {
			text += margin + " " + marks(masks, other.Rows[y], row) + "\n"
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
	blot := func(match string) string { return strings.Repeat("\x00", len([]rune(match))) }
	for _, mask := range masks {
		want = mask.ReplaceAllStringFunc(want, blot)
		got = mask.ReplaceAllStringFunc(got, blot)
	}
	return plain.Carets(want, got)
}
