// Package identify learns how a real display behaves. It sends probes, and asks
// the owner which of the outcomes that vfdemu works out is on the glass.
package identify

import (
	"context"
	"errors"
	"fmt"
	"io"
	"time"

	"github.com/vfdemu/vfdemu/internal/port"
)

// MaxQuestions is the most that any display needs.
const MaxQuestions = 25

const (
	resetTime = 100 * time.Millisecond // a unit may drop what comes during a reset
	replyTime = 500 * time.Millisecond
)

// Why a run that met no fault may be unfinished.
var (
	ErrStopped  = errors.New("stopped before the last question")
	ErrNotFound = errors.New("the display did not answer to any command set that vfdemu knows")
)

// Port is the way to the display, as send.Conn gives it.
type Port interface {
	io.Writer
	Pause(time.Duration) error
	Replies(n int, wait time.Duration) []byte
	HasLine() bool
	SetLine(port.Line) error
}

// Options say whom Run talks to.
type Options struct {
	Port Port
	Line port.Line // that Port was opened with
	// The owner reads Questions, and types Answers.
	Questions io.Writer
	Answers   io.Reader
	// Save gets the whole profile after each answer.
	Save func(profile string) error
}

// Run asks its questions, until the owner stops or ctx ends. However it ends, it
// resets the display.
func Run(ctx context.Context, o Options) error {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	s := session{Options: o, ask: newPrompt(ctx, o.Answers, o.Questions).ask}
	return s.run()
}

// question is a probe and what may come of it.
type question struct {
	topic   string // in the profile
	text    string
	probe   string // follows a reset
	turns   []turn // are sent over and over while the owner thinks
	choices []choice
	// unlisted is set if the display itself shows the number to answer with.
	unlisted bool
	// heard, if set, answers from the display's replies, and the owner is not asked.
	heard func(replies []byte) unit
}

// turn is bytes to send, at another line setting if that is not zero.
type turn struct {
	line  port.Line
	bytes string
}

// choice is an answer, in words or as a view, and what is known once it is given.
type choice struct {
	words string
	view  *view
	then  unit
}

// answer is a choice by its number from 1, or one of the constants.
type answer struct {
	choice int
	text   string // with noneOfThese
}

const (
	noneOfThese = -iota
	sendAgain
	goBack
)

// A step gives the next question about a unit, or nil if there is no need.
type step func(unit) *question

func steps() []step {
	all := []step{askSet, askLine, askSetAgain, askNational, askPage}
	all = append(all, quirkSteps()...)
	return append(all, openSteps()...)
}

// searchSteps is how many of the steps look for the line and the set.
const searchSteps = 3

type session struct {
	Options
	// ask calls nextTurn now and then, while it waits for the answer.
	ask func(number int, q *question, nextTurn func() error) (answer, error)
	place
	answered []place // where each answer was given, for going back
	idle     bool    // the display has had nothing since a reset
}

// place is how far a run has come.
type place struct {
	step int
	unit unit
}

// run goes through the steps, and then resets the display.
func (s *session) run() error {
	if s.Port.HasLine() {
		s.unit.line = s.Line
	}
	err := s.askAll()
	if cause := s.leave(); cause != nil && (err == nil || errors.Is(err, ErrStopped)) {
		return cause
	}
	return err
}

func (s *session) askAll() error {
	all := steps()
	for s.step < len(all) {
		if s.step >= searchSteps && s.unit.set == nil {
			return ErrNotFound
		}
		q := all[s.step](s.unit)
		if q == nil {
			s.step++
			continue
		}
		if err := s.send(q); err != nil {
			return err
		}
		if q.heard != nil {
			s.unit = q.heard(s.Port.Replies(1, replyTime))
			s.step++
			continue
		}
		if err := s.askOwner(q); err != nil {
			return err
		}
	}
	return nil
}

// askOwner asks about a probe that has been sent, and moves on as the answer says.
func (s *session) askOwner(q *question) error {
	turns := 0
	a, err := s.ask(len(s.answered)+1, q, func() error {
		turns++
		return s.take(q.turns[(turns-1)%len(q.turns)])
	})
	switch {
	case errors.Is(err, ErrStopped) && q.unlisted:
		return fmt.Errorf("%w. If the display shows garbage, switch it off and on", err)
	case err != nil:
		return err
	case a.choice == sendAgain, a.choice == goBack && len(s.answered) == 0:
		return nil
	case a.choice == goBack:
		// The answer that is taken back may be what restores the display's page.
		if err := s.reset(); err != nil {
			return err
		}
		last := len(s.answered) - 1
		s.place, s.answered = s.answered[last], s.answered[:last]
	case a.choice == noneOfThese:
		s.advance(s.unit.unexplained(q, a.text))
	default:
		s.advance(q.choices[a.choice-1].then)
	}
	return s.Save(s.unit.profile())
}

// advance takes an answer, after which this much is known.
func (s *session) advance(known unit) {
	s.answered = append(s.answered, s.place)
	s.place = place{s.step + 1, known}
}

// send resets and wakes the display, and sends the probe.
func (s *session) send(q *question) error {
	if q.probe == "" && q.turns == nil {
		return s.leave()
	}
	if err := s.reset(); err != nil {
		return err
	}
	if q.heard != nil {
		s.Port.Replies(0, 0)
	}
	if s.unit.set != nil {
		return s.take(turn{bytes: s.unit.set.wake + q.probe})
	}
	return s.take(turn{bytes: q.probe})
}

// take sends a turn's bytes, at its line setting.
func (s *session) take(t turn) error {
	if t.line != (port.Line{}) && t.line != s.Line {
		if err := s.Port.SetLine(t.line); err != nil {
			return err
		}
		s.Line = t.line
	}
	s.idle = false
	_, err := io.WriteString(s.Port, t.bytes)
	return err
}

func (s *session) reset() error {
	if err := s.take(turn{s.unit.line, s.unit.reset()}); err != nil {
		return err
	}
	s.idle = true
	return s.Port.Pause(resetTime)
}

// leave resets a display that needs it. One that does not may have been unplugged.
func (s *session) leave() error {
	if s.idle {
		return nil
	}
	return s.reset()
}
