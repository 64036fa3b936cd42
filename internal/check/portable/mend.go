package portable

import (
	"bytes"

	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/internal/explain"
	"github.com/vfdemu/vfdemu/internal/explain/diagnose"
)

// This file finds the bytes that mend a finding. A change must pass two tests. On the side
// that shows what the till meant, it must change nothing: that is diagnose's trial. And
// with it, both sides must show the same frames.

// history is the latest bytes of a stream, on which a change can be tried.
type history struct {
	config device.Config // of the own side
	bytes  []byte
	start  checkpoint // before the first of bytes
	next   checkpoint // where they will start once they are cut short
}

// checkpoint is a place between two commands, with copies of the displays as they were there.
type checkpoint struct {
	offset int64
	own    *device.Device
	rivals map[string]*device.Device // by quirk
}

// checkpointEvery is how many bytes lie between two checkpoints. A history has up to twice that.
const checkpointEvery = 8 << 10

func newHistory(c *comparison) *history {
	here := newCheckpoint(c)
	config := device.Config{Settings: c.reader.Settings(), EEPROM: c.reader.EEPROM()}
	return &history{config: config, start: here, next: here}
}

func newCheckpoint(c *comparison) checkpoint {
	here := checkpoint{offset: c.relayed, own: c.ahead.Clone(nil), rivals: map[string]*device.Device{}}
	for _, r := range c.rivals {
		here.rivals[r.quirk] = r.ahead.Clone(nil)
	}
	return here
}

// add takes the command that the displays of c are about to get.
func (h *history) add(c *comparison, command []byte) {
	if c.relayed-h.next.offset > checkpointEvery {
		h.bytes = bytes.Clone(h.bytes[h.next.offset-h.start.offset:])
		h.start = h.next
		h.next = newCheckpoint(c)
	}
	h.bytes = append(h.bytes, command...)
}

// mend returns a change at the suspect that passes both tests, or nil.
func (h *history) mend(quirk string, suspect *Command) *explain.Change {
	rivalDisplay := h.start.rivals[quirk]
	if remedies[quirk].changes == nil || rivalDisplay == nil {
		return nil
	}
	s := search{history: h, quirk: quirk, triesLeft: mostTries}
	// Frames are cut on new displays, which may read the bytes otherwise. Then nothing can be tried.
	again := s.firstSuspect(h.bytes)
	if again == nil || again.end() != suspect.end() {
		return nil
	}

	// The side that diagnose finds less wrong with shows what was meant. If neither does
	// better, the display as it was set up is taken to be right.
	ownFindings := diagnose.NewTrial(h.start.own, h.bytes).Findings()
	rivalFindings := diagnose.NewTrial(rivalDisplay, h.bytes).Findings()
	if rivalFindings == ownFindings && remedies[quirk].picksPage {
		return nil
	}
	s.meant = h.start.own
	if rivalFindings < ownFindings {
		s.meant = rivalDisplay
	}
	return s.mend(h.bytes, again, recurrences)
}

const (
	// recurrences is how many later faults must yield to the same remedy, to show that
	// a change has not just moved the first.
	recurrences = 8
	// mostTries bounds the runs for one finding.
	mostTries = 32
)

// search looks for a change against one quirk. The data that its methods take starts where
// the history does.
type search struct {
	*history
	quirk     string
	meant     *device.Device // the side that shows what was meant, before the first byte
	triesLeft int
}

// firstSuspect returns the first command of data that depends on the quirk, or nil.
func (s *search) firstSuspect(data []byte) *Command {
	c, _ := newComparison(s.config, []string{s.quirk}) // these settings have been used before
	_ = c.reader.Send(data)
	c.end()
	if len(c.found) == 0 {
		return nil
	}
	suspect := &c.found[0].Command
	suspect.Offset += s.start.offset
	return suspect
}

// mend returns a change at a suspect that passes both tests, or nil. Where the fault comes
// again, up to more times, it must yield to such a change too.
func (s *search) mend(data []byte, suspect *Command, more int) *explain.Change {
	trial := diagnose.NewTrial(s.meant, data)
	for _, edit := range remedies[s.quirk].changes(newSite(s.meant, data, suspect)) {
		if s.triesLeft == 0 {
			break
		}
		s.triesLeft--
		fix := explain.Fix{Edits: []explain.Edit{edit}}
		if !trial.Keeps(fix) {
			continue
		}
		changed := fix.Apply(data, s.start.offset)
		next := s.firstSuspect(changed)
		if next != nil && next.Offset < edit.From+int64(len(edit.Bytes)) {
			continue
		}
		if next == nil || more == 0 || s.mend(changed, next, more-1) != nil {
			return fix.Change(data, s.start.offset)
		}
	}
	return nil
}
