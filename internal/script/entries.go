package script

import (
	"cmp"
	"encoding/json"
	"slices"

	"github.com/vfdemu/vfdemu/internal/emulator/frames"
	"github.com/vfdemu/vfdemu/internal/format/spool"
	"github.com/vfdemu/vfdemu/screen"
)

// entryList gathers a script's frames, with what later statements say about them.
// Frames in a row that the masks make the same become one entry.
type entryList struct {
	spool.Spool
	masks frames.Masks
	// recent is the frames that a later expect loop may still take in.
	recent []frames.Entry
	// waiting is the entry before those, which the next may still be merged into.
	waiting    frames.Entry
	hasWaiting bool
}

func (l *entryList) add(e *Expectation) error {
	switch e.kind {
	case aFrame:
		l.recent = append(l.recent, *e.frame)
		if len(l.recent) == 2*frames.MaxRound {
			l.release(frames.MaxRound)
		}
		return nil
	case aLoop:
		return l.closeRound(e)
	}
	if len(l.recent) == 0 {
		return e.Place.errorf("this is about the frame above it, and there is none: " +
			"move it directly below an expect frame, and above any expect loop")
	}
	last := &l.recent[len(l.recent)-1]
	if e.kind == aStay {
		last.Stays = true
	} else {
		last.Gaps = append(last.Gaps, e.frame.Text)
	}
	return nil
}

// closeRound makes a round of the latest frames.
func (l *entryList) closeRound(e *Expectation) error {
	if have := len(l.recent); have < 2 {
		return e.Place.errorf("a loop needs two frames above it that are in no other loop, and this has %d: "+
			"move it below the last frame of its round, or remove it", have)
	} else if have < e.round {
		return e.Place.errorf("only %d frames above this loop are in no other loop: write expect loop %[1]d, "+
			"or move it below the last frame of its round", have)
	}
	l.release(len(l.recent) - e.round)
	round := frames.Merge(l.recent, l.masks)
	if last := len(round) - 1; last > 0 && round[0].Absorb(&round[last], l.masks) {
		round = round[:last]
	}
	for i := range round {
		round[i].Round, round[i].Step = len(round), i
	}
	l.recent = round
	l.release(len(round))
	return nil
}

// release passes on the oldest of the recent frames.
func (l *entryList) release(count int) {
	for i := range l.recent[:count] {
		entry := &l.recent[i]
		mayMerge := l.hasWaiting && l.waiting.Round == 0 && entry.Round == 0
		if mayMerge && l.waiting.Absorb(entry, l.masks) {
			continue
		}
		l.putWaiting()
		l.waiting, l.hasWaiting = *entry, true
	}
	l.recent = slices.Delete(l.recent, 0, count)
}

func (l *entryList) end() error {
	l.release(len(l.recent))
	l.putWaiting()
	return l.Err()
}

// putWaiting writes an entry as JSON, or if it is two rows and no more, which most
// are, as its line, its number, the size of its first row, and the rows.
func (l *entryList) putWaiting() {
	if !l.hasWaiting {
		return
	}
	e := &l.waiting
	isTimed := e.Stays || e.Gaps != nil
	moves := e.Round > 0 || e.Scrolls != nil
	if len(e.Rows) == screen.Rows && e.Details == nil && !isTimed && !moves {
		spool.Put(&l.Spool, spool.Numbers{int64(e.Line), int64(e.Number), int64(len(e.Rows[0]))}, e.Rows...)
		return
	}
	text, _ := json.Marshal(e) // it holds only text and numbers
	spool.Put(&l.Spool, spool.Numbers{}, text)
}

// Entries reads the frames of a File in order.
type Entries struct {
	records *spool.Records
	err     error
}

// Entries returns a reader of the script's frames.
func (f *File) Entries() *Entries { return &Entries{records: f.entries.Records()} }

// Next returns the next entry, or nil after the last.
func (r *Entries) Next() *frames.Entry {
	if !r.records.Next() {
		return nil
	}
	e := new(frames.Entry)
	numbers := r.records.Numbers
	if numbers == (spool.Numbers{}) {
		r.err = cmp.Or(r.err, json.Unmarshal(r.records.Text, e))
		return e
	}
	e.Line, e.Number = int(numbers[0]), int(numbers[1])
	rows := string(r.records.Text)
	e.Rows = []string{rows[:numbers[2]], rows[numbers[2]:]}
	return e
}

// Err returns the error that ended the reading, if any did.
func (r *Entries) Err() error { return cmp.Or(r.err, r.records.Err()) }
