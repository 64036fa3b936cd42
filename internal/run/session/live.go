package session

import (
	"context"
	"errors"
	"os/signal"
	"strings"
	"time"

	"github.com/vfdemu/vfdemu/internal/live"
	"github.com/vfdemu/vfdemu/internal/ui/terminal"
)

// Run shows a live display until the user or a signal ends it. What goes wrong
// while it runs is told to the user, by say once the terminal is free, and does not
// end it. It is an error only if something is lost for good.
func Run(o *Options, say func(string)) error {
	ctx, stop := signal.NotifyContext(context.Background(), stopSignals()...)
	defer stop()
	surviveBrokenPipes()
	if o.Headless {
		return runHeadless(ctx, o)
	}
	if terminal.InBackground() {
		terminal.WriteInBackground()
		say("running headless, since this is a background job")
		return runHeadless(ctx, o)
	}
	return runUI(ctx, o, say)
}

// notes are what a user may need to know before the first byte.
func (s *session) notes(o *Options) (notes []string) {
	if len(s.nearby) > 0 {
		notes = append(notes, "on another device, open "+strings.Join(s.nearby, " or "))
	}
	if advice := o.Ports.Advice(); advice != "" && !o.NoHost {
		notes = append(notes, advice)
	}
	return notes
}

func runHeadless(ctx context.Context, o *Options) error {
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	printer := newTextOutput(stop)
	s, err := open(o, live.Options{Settled: printer.Settled, Message: printer.Message}, nil)
	if err != nil {
		return errors.Join(err, printer.Close(nil))
	}
	if v := s.View(); v.Port != "" {
		printer.Say(v.Model + " on " + v.Port)
	}
	if s.url != "" {
		printer.Say("page and HTTP API on " + s.url)
	}
	for _, note := range s.notes(o) {
		printer.Say(note)
	}
	var finished <-chan struct{}
	if o.Show != nil {
		finished = o.Show.Finished()
	}
	err = s.run(func() error {
		select {
		case <-ctx.Done():
		case <-finished:
		}
		return nil
	}, func() {})
	printer.Last(s.View().Lines())
	err = errors.Join(err, s.closeLive())
	for _, line := range s.lastLines {
		printer.Say(line)
	}
	return errors.Join(err, printer.Close(s.View().Messages))
}

// closeLive closes a session that has run, and returns what did not reach its printer,
// mirror, EEPROM file or recording.
func (s *session) closeLive() error {
	err := errors.Join(s.close(), s.Unprinted())
	if s.Recorder != nil && s.Recorder.Err() != nil {
		err = errors.Join(err, errors.New("the recording is incomplete"))
	}
	return err
}

func runUI(ctx context.Context, o *Options, say func(string)) error {
	s, err := open(o, live.Options{Trace: true}, nil)
	if err != nil {
		return err
	}
	screen, err := terminal.Open(o.Graphics)
	if err != nil {
		return errors.Join(err, s.close())
	}
	options := terminal.Options{
		Stage:    o.Stage,
		ReadOnly: o.ReadOnly,
		Printer:  o.Setup.Printer != "",
		Page:     s.url,
		Notes:    s.notes(o),
	}
	if o.Show != nil {
		options.Show = o.Show
	}
	hungUp := watchHangup()
	err = s.run(func() error {
		return unlessStuck(ctx, func() error {
			defer s.guard(screen.Close)
			defer screen.Close()
			return terminal.Run(ctx, screen, s.Loop, options)
		})
	}, screen.Close)
	// Saying something may block, so the link goes first.
	closeErr := s.closeLive()
	// The signal may have come before the failed read that would have said so.
	if hungUp() && err == nil {
		err = errors.New("the terminal was closed: use --headless to run without one")
	}
	// The terminal has forgotten them, and the last may not have been drawn.
	for _, m := range s.View().Messages {
		if m.Level == live.Fault {
			say(m.Text)
		}
	}
	for _, line := range s.lastLines {
		say(line)
	}
	return errors.Join(err, closeErr)
}

// unlessStuck runs ui, but leaves it behind if it outlasts ctx, as it does on a
// terminal that takes no output.
func unlessStuck(ctx context.Context, ui func() error) error {
	const patience = 2 * time.Second
	ended := make(chan error, 1)
	go func() { ended <- ui() }()
	select {
	case err := <-ended:
		return err
	case <-ctx.Done():
	}
	select {
	case err := <-ended:
		return err
	case <-time.After(patience):
		return errors.New("the terminal takes no output, so it was not restored: run reset in it")
	}
}
