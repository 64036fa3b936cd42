package judge

import "github.com/vfdemu/vfdemu/internal/emulator/frames"

// beforeFirst is the index of a run that has matched no entry yet.
const beforeFirst = -1

// pattern is a recording's entries, and the orders in which a run may show them. It
// holds only those near the place that the run has reached.
type pattern struct {
	masks frames.Masks
	read  func() *frames.Entry // gives the next, or nil

	held  []*frames.Entry
	first int // the index of held[0]
}

// entry returns the entry with this index, or nil if there is none.
func (p *pattern) entry(index int) *frames.Entry {
	if index == beforeFirst {
		return nil
	}
	for index >= p.first+len(p.held) {
		e := p.read()
		if e == nil {
			return nil
		}
		p.held = append(p.held, e)
	}
	return p.held[index-p.first]
}

// forget frees the entries before index.
func (p *pattern) forget(index int) {
	if count := index - p.first; count > 0 {
		p.held = p.held[count:]
		p.first = index
	}
}

// start returns the index at which the round of an entry starts, or for an entry that
// is in no round, its own.
func (p *pattern) start(index int) int {
	if e := p.entry(index); e != nil {
		return index - e.Step
	}
	return index
}

// after returns the index of what comes after an entry and any round that it is in.
func (p *pattern) after(index int) int {
	if e := p.entry(index); e != nil && e.Round > 0 {
		return p.start(index) + e.Round
	}
	return index + 1
}

// isLast reports whether a run may end on the entry with this index.
func (p *pattern) isLast(index int) bool { return p.entry(p.after(index)) == nil }

// successors appends the index of each entry that may come next. A round may be
// entered and left at any of its steps.
func (p *pattern) successors(list []int, index int) []int {
	if e := p.entry(index); e != nil && e.Round > 1 {
		list = append(list, p.start(index)+(e.Step+1)%e.Round)
	}
	next := p.after(index)
	if e := p.entry(next); e != nil {
		for step := range max(e.Round, 1) {
			list = append(list, next+step)
		}
	}
	return list
}

// place is how far a run has got in a pattern.
type place struct {
	index int         // of the entry that it matched last
	shown frames.Text // the screen that did
}

// matches appends the index of each entry that screen can be, for a run that is at a
// place: the entry that it is at, or one that may come next.
func (p *pattern) matches(list []int, at place, screen frames.Text) []int {
	current := p.entry(at.index)
	switch {
	case current == nil:
	case current.Scrolls != nil && current.Shows(screen, p.masks, current, at.shown):
		list = append(list, at.index)
	case current.Scrolls == nil && p.masks.Same(at.shown, screen):
		list = append(list, at.index)
		if current.Round == 0 {
			return list // the next entry is another frame
		}
	}
	var room [4]int
	for _, next := range p.successors(room[:0], at.index) {
		if p.entry(next).Shows(screen, p.masks, current, at.shown) {
			list = append(list, next)
		}
	}
	return list
}
