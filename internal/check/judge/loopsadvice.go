package judge

import (
	"slices"

	"github.com/vfdemu/vfdemu/internal/emulator/frames"
)

// loopsAdvice returns a line that names --loops, if the run and the recording differ
// only in how many steps of a scroll or a round they have. It tries that: one side,
// folded, must pass the other. Only a run of up to maxWitnessed frames is tried.
func (m *matcher) loopsAdvice() string {
	if m.file.Header.Loops || m.witness.isFull() || m.file.Frames > maxWitnessed {
		return ""
	}
	var recorded []frames.Entry
	entries := m.file.Entries()
	for e := entries.Next(); e != nil; e = entries.Next() {
		recorded = append(recorded, *e)
	}
	run := slices.Clone(recorded[:m.witness.index+1])
	for _, seen := range m.witness.seen {
		run = append(run, frames.Entry{Text: seen.Text})
	}

	masks := m.pattern.masks
	if !passes(frames.Fold(run, masks), recorded, masks) {
		// A run of one round has none to fold, so the update folds the recording instead.
		m.foldingMends = m.rule == frames.ByPauses && passes(frames.Fold(recorded, masks), run, masks)
		if !m.foldingMends {
			return ""
		}
	}
	return "Only the number of steps in a scroll or a round of screens differs. " +
		"To let it vary, give exec --update --loops.\n"
}

// passes reports whether a run with these frames passes a recording.
func passes(recording, run []frames.Entry, masks frames.Masks) bool {
	p := pattern{masks: masks, read: func() *frames.Entry { return nil }}
	for i := range recording {
		p.held = append(p.held, &recording[i])
	}
	indexes := []int{beforeFirst}
	var shown frames.Text
	for _, frame := range run {
		var next []int
		for _, index := range indexes {
			next = p.matches(next, place{index, shown}, frame.Text)
		}
		slices.Sort(next)
		indexes = slices.Compact(next)
		shown = frame.Text
	}
	return slices.ContainsFunc(indexes, p.isLast)
}
