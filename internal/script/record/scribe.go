package record

import (
	"bytes"
	"time"

	"github.com/vfdemu/vfdemu/internal/emulator/frames"
	"github.com/vfdemu/vfdemu/internal/script"
)

const (
	// recordedGap is a little under frames.LongStay, so that a gap which is just too
	// short to be recorded cannot be just too long in the next run.
	recordedGap = frames.LongStay - 50*time.Millisecond
	// maxReceiptLine is where a line of a receipt is cut, to see what masks hide in it.
	maxReceiptLine = 4 << 10
)

// scribe writes the expectations of a run: its frames, their timing, and its output.
type scribe struct {
	header script.Header
	cutter frames.Cutter
	// expect gets statements as soon as they are known, and whether a frame is among them.
	expect func(statements string, hasFrame bool)
	output script.Outputs // that expect has not got yet
	cover  frames.Cover
	count  int // of the frames

	ended    bool         // the change at hand has ended a frame
	last     frames.Entry // that frame, or the latest before it
	shown    time.Duration
	receipt  []byte // the line that is being printed
	printing bool   // the printer is selected
	printed  bool   // the last change ended that, so the receipt is whole
}

// newScribe returns one that follows display.
func newScribe(display *frames.Display, header script.Header, expect func(string, bool)) *scribe {
	s := &scribe{header: header, expect: expect, cover: frames.Cover{Masks: header.Masks}}
	s.cutter = frames.Cutter{Display: display, Rule: header.Rule(), Frame: s.frame}
	display.Listen(frames.Listener{
		Change:  s.follow,
		Cuts:    s.cutter.MayCut,
		Printer: s,
		Replies: &s.output.Replies,
		Rule:    header.Rule(),
	})
	return s
}

// Write takes the printer's bytes.
func (s *scribe) Write(p []byte) (int, error) {
	if len(s.header.Masks) > 0 {
		s.receipt = append(s.receipt, p...)
		if bytes.Contains(p, []byte("\n")) || len(s.receipt) > maxReceiptLine {
			s.endReceiptLine()
		}
	}
	return s.output.Printer.Write(p)
}

func (s *scribe) endReceiptLine() {
	s.cover.SeeLine(frames.BytesAsText(s.receipt))
	s.receipt = s.receipt[:0]
}

func (s *scribe) frame(f *frames.Frame) {
	text := f.Text()
	s.cover.See(text)
	// A masked clock that ticks would fill the file with frames that say nothing.
	if s.header.Rule() == frames.ByPauses && s.header.Masks.Same(s.last.Text, text) {
		return
	}
	s.ended = true
	s.last = frames.Entry{Text: text}
	s.shown = 0
	s.count++
}

func (s *scribe) follow(change *frames.Change) {
	s.ended = false
	s.cutter.Follow(change)
	var statements string
	if s.header.Timing && change.Elapsed > 0 && s.count > 0 {
		statements = s.time(change)
	}
	if s.ended {
		statements = script.FrameStatement(s.last.Text) + statements
	}
	if s.ended || s.printed {
		statements += s.output.Take(s.printed)
	}
	printing := change.Event != nil && change.Event.Selected().Printer
	s.printed = s.printing && !printing && change.Event != nil
	s.printing = printing
	if statements != "" {
		s.expect(statements, s.ended)
	}
	if change.Last {
		s.endReceiptLine()
		s.expect(s.output.Take(true), false)
	}
}

// time notes how long the screen before a change has stayed, and returns the statement
// that this calls for, if any.
func (s *scribe) time(change *frames.Change) string {
	screen, masks := change.Before.Text(), s.header.Masks
	if masks.Same(s.last.Text, screen) {
		s.shown += change.Elapsed
		if s.shown < frames.LongStay || s.last.Stays {
			return ""
		}
		s.last.Stays = true
		return script.StayStatement
	}
	if change.Stood < recordedGap || s.last.HasGap(screen, masks) {
		return ""
	}
	s.last.Gaps = append(s.last.Gaps, screen)
	return script.GapStatement(screen)
}

// open returns what follow would write if the run ended now, but for its timing.
func (s *scribe) open() string {
	statements := s.output.Peek()
	if frame, isNew := s.cutter.Open(); isNew {
		statements = script.FrameStatement(frame.Text()) + statements
	}
	return statements
}
