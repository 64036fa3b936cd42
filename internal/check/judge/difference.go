package judge

import (
	"slices"
	"strings"

	"github.com/vfdemu/vfdemu/internal/emulator/frames"
	"github.com/vfdemu/vfdemu/internal/script"
)

// lookAhead is how many frames of each side are compared past a difference, to tell
// a changed frame from missing or extra ones.
const lookAhead = 16

// difference is where a run leaves its recording.
type difference struct {
	masks  frames.Masks
	number int          // of the frame that was wanted
	before *frames.Text // the last screen that matched, or nil
	// wants and gots are the frames of each side from there on.
	wants []frames.Text
	gots  []seenFrame
	// missing and extra are how many of those to pass over, for both to go on alike.
	missing, extra int
}

// difference tells where the furthest reading failed.
func (m *matcher) difference(restIsRight bool) *Failure {
	w := &m.witness
	d := difference{masks: w.masks, gots: w.seen, number: m.file.Frames + 1}
	failure := &Failure{Place: script.Place{File: m.file.Path, Line: 1}, Screen: w.before.Snapshot()}
	current := m.pattern.entry(w.index)
	if current != nil {
		d.before = &w.shown
		failure.Place.Line = current.Line
	}

	wanted := m.wanted()
	for _, e := range wanted {
		d.wants = append(d.wants, e.Text)
	}
	d.skipHalfDrawn()
	if nearest := m.nearestMoving(d.gots); nearest != nil {
		wanted = []*frames.Entry{nearest.entry}
		d.wants = []frames.Text{nearest.screen}
		d.missing, d.extra = 1, 1
	} else {
		d.realign()
	}
	if d.missing == 0 && current != nil && m.drewOn(d.gots) {
		// The frame that matched was only the start of the wrong one.
		wanted = []*frames.Entry{current}
		d.wants = []frames.Text{current.Text}
		d.missing = 1
		d.before = nil
		if w.earlier.Rows != nil {
			d.before = &w.earlier
		}
	}
	if len(wanted) > 0 {
		d.number = wanted[0].Number
		failure.Place.Line = wanted[0].Line
	}
	if len(d.gots) > 0 {
		failure.Screen = *d.gots[0].screen
	}
	failure.Message = d.describe()
	if restIsRight {
		failure.Message += m.loopsAdvice()
	}
	return failure
}

// drewOn reports whether the till went straight on from the last screen that matched,
// and only added to it.
func (m *matcher) drewOn(gots []seenFrame) bool {
	w := &m.witness
	if len(gots) == 0 || w.rested || m.rule != frames.ByPauses {
		return false
	}
	return isPartOf(w.shown, gots[0].Text)
}

// wanted returns the entries that come after the furthest that matched.
func (m *matcher) wanted() (list []*frames.Entry) {
	for index := m.pattern.after(m.witness.index); len(list) <= lookAhead; index++ {
		e := m.pattern.entry(index)
		if e == nil {
			break
		}
		list = append(list, e)
	}
	return list
}

// skipHalfDrawn passes over the screens on which the till only paused while it drew
// the first wrong one. They would not have failed the run.
func (d *difference) skipHalfDrawn() {
	for len(d.wants) > 0 && len(d.gots) > 1 && d.gots[1].screen != nil {
		want := d.wants[0]
		first, second := &d.gots[0], &d.gots[1]
		getsNearer := textDistance(want, second.Text) < textDistance(want, first.Text)
		if !getsNearer || d.masks.Same(want, second.Text) || !isPartOf(first.Text, second.Text) {
			return
		}
		second.sends = slices.Concat(first.sends, second.sends)
		d.gots = d.gots[1:]
	}
}

// isPartOf reports whether whole only adds characters or details to part.
func isPartOf(part, whole frames.Text) bool {
	onlyAdds := func(a, b string) bool {
		return slices.EqualFunc([]rune(a), []rune(b), func(x, y rune) bool { return x == y || x == ' ' })
	}
	isLost := func(detail string) bool { return !slices.Contains(whole.Details, detail) }
	return slices.EqualFunc(part.Rows, whole.Rows, onlyAdds) && !slices.ContainsFunc(part.Details, isLost)
}

func (d *difference) realign() {
	var wants, gots []string
	for _, t := range d.wants {
		wants = append(wants, d.masks.Key(t))
	}
	for _, seen := range d.gots[:min(len(d.gots), lookAhead+1)] {
		gots = append(gots, d.masks.Key(seen.Text))
	}
	// Both sides end together, unless one goes on past what is compared.
	if len(wants) <= lookAhead && len(gots) <= lookAhead {
		wants, gots = append(wants, endKey), append(gots, endKey)
	}
	var found bool
	d.missing, d.extra, found = realign(wants, gots)
	if !found || d.missing+d.extra == 0 {
		d.missing, d.extra = min(len(d.wants), 1), min(len(d.gots), 1)
	}
}

// endKey stands for the end of a run among the keys of its frames.
const endKey = ""

// realign returns the fewest keys to pass over on each side, for both to go on with the
// same one. Its time grows only with how far it has to look.
func realign(wants, gots []string) (missing, extra int, found bool) {
	firstWant, firstGot := map[string]int{}, map[string]int{}
	note := func(first map[string]int, keys []string, i int) {
		if i >= len(keys) {
			return
		}
		if _, known := first[keys[i]]; !known {
			first[keys[i]] = i
		}
	}
	for reach := range max(len(wants), len(gots)) {
		note(firstWant, wants, reach)
		note(firstGot, gots, reach)
		if reach < len(wants) {
			if at, ok := firstGot[wants[reach]]; ok {
				return reach, at, true
			}
		}
		if reach < len(gots) {
			if at, ok := firstWant[gots[reach]]; ok {
				return at, reach, true
			}
		}
	}
	return 0, 0, false
}

// candidate is a screen that an entry could have shown.
type candidate struct {
	entry  *frames.Entry
	screen frames.Text
}

// nearestMoving is for a run that fails at a scroll or a round, where several screens
// could have come next. It returns the one that is most like the first that did come.
// It returns nil if nothing came, or if only one screen could have.
func (m *matcher) nearestMoving(gots []seenFrame) (nearest *candidate) {
	at := m.witness.index
	indexes := m.pattern.successors(nil, at)
	if e := m.pattern.entry(at); e != nil && e.Scrolls != nil {
		indexes = append(indexes, at)
	}
	moves := slices.ContainsFunc(indexes, func(i int) bool {
		return m.pattern.entry(i).Round > 0 || m.pattern.entry(i).Scrolls != nil
	})
	if len(gots) == 0 || !moves {
		return nil
	}
	got := gots[0].Text
	for _, index := range indexes {
		e := m.pattern.entry(index)
		c := &candidate{e, nearestWindows(e, got)}
		if nearest == nil || textDistance(c.screen, got) < textDistance(nearest.screen, got) {
			nearest = c
		}
	}
	if m.pattern.masks.Same(nearest.screen, got) {
		// The text is right, but the scroll jumped to a wrong part of it.
		nearest.screen = frames.Text{Rows: got.Rows, Details: nearest.entry.Written().Details}
	}
	return nearest
}

// nearestWindows returns an entry's screen, with each scroll at the step most like got.
func nearestWindows(e *frames.Entry, got frames.Text) frames.Text {
	t := frames.Text{Rows: slices.Clone(e.Rows), Details: e.Details}
	for i, scroll := range e.Scrolls {
		if scroll == nil {
			continue
		}
		row := got.Rows[i%len(got.Rows)] // only one side may have an operator's face
		byDistance := func(a, b string) int { return distance(a, row) - distance(b, row) }
		t.Rows[i] = slices.MinFunc(scroll.Windows(), byDistance)
	}
	return t
}

func textDistance(a, b frames.Text) int {
	return distance(strings.Join(a.Rows, ""), strings.Join(b.Rows, ""))
}

// distance counts the characters of a that b does not have in the same place.
func distance(a, b string) (count int) {
	other := []rune(b)
	for i, char := range []rune(a) {
		if i >= len(other) || other[i] != char {
			count++
		}
	}
	return count
}
