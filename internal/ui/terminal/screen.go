package terminal

import (
	"context"
	"fmt"
	"image"
	"io"
	"os"
	"os/signal"
	"sync"
	"time"

	"github.com/gdamore/tcell/v2"

	"github.com/vfdemu/vfdemu/internal/draw/termimage"
)

// Screen is a terminal that has been taken over.
type Screen struct {
	tcell.Screen
	tty      *tty
	graphics Graphics
	jobs     jobControl
	guard    func() (release func()) // has the terminal restored after a crash

	mu      sync.Mutex // Close may come from a goroutine that panics
	release func()     // nil while the terminal is not ours
}

// jobControl is the signals of a shell's job control, where there is any.
type jobControl struct{ stop, resume chan os.Signal }

// Open takes over the terminal. Close gives it back.
func Open(graphics Graphics) (s *Screen, err error) {
	device, err := tcell.NewDevTty()
	if err == nil {
		s, err = open(device, graphics, guardCrash)
	}
	if err != nil {
		return nil, fmt.Errorf("cannot draw on this terminal: %w. Check TERM, or use --headless", err)
	}
	s.jobs = watchJobs()
	return s, nil
}

func open(device tcell.Tty, graphics Graphics, guard func() (release func())) (_ *Screen, err error) {
	// All that is not UTF-8 is drawn in ASCII, which every locale's character set holds.
	tcell.SetEncodingFallback(tcell.EncodingFallbackASCII)
	s := &Screen{tty: newTTY(device), guard: guard}
	if s.Screen, err = tcell.NewTerminfoScreenFromTty(s.tty); err != nil {
		return nil, err
	}
	if err := s.enter(s.Init); err != nil {
		return nil, err
	}
	s.EnablePaste()
	s.graphics = graphics.settle(s.Colors())
	s.write(s.graphics.questions())
	return s, nil
}

// Close gives the terminal back. It may be called again.
func (s *Screen) Close() {
	s.leave()
	s.Fini()
	if s.jobs.stop != nil {
		signal.Stop(s.jobs.stop)
		signal.Stop(s.jobs.resume)
	}
}

func (s *Screen) enter(start func() error) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	release := s.guard()
	if err := start(); err != nil {
		release()
		return err
	}
	s.release = release
	return nil
}

func (s *Screen) leave() {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.release != nil {
		pictures, _ := s.pictures()
		s.write(pictures.Erase())
		_ = s.Suspend() // it never fails
		s.release()
		s.release = nil
	}
}

// suspend gives the terminal back and calls stop, if that is not nil. It returns once
// we run in the foreground again, or ctx has ended.
func (s *Screen) suspend(ctx context.Context, stop func()) error {
	s.leave()
	// A shell sends no signal when it brings a running job to the foreground.
	look := time.NewTicker(250 * time.Millisecond)
	defer look.Stop()
	stopping := false // we have sent the signal, and have not yet been resumed
	for stop != nil || stopping || InBackground() {
		if stop != nil {
			stop()
			stop = nil
			stopping = true
		}
		select {
		case <-s.jobs.resume:
			stopping = false
		case <-s.jobs.stop:
			stop = stopProcess
		case <-look.C:
		case <-ctx.Done():
			return nil
		}
	}
	if err := s.enter(s.Resume); err != nil {
		return fmt.Errorf("the terminal was closed: %w", err)
	}
	nudge(s.tty.resized)
	return nil
}

// write sends what tcell has no call for. A terminal that has gone is noticed by
// its reader.
func (s *Screen) write(text string) {
	if text != "" {
		_, _ = io.WriteString(s.tty, text)
	}
}

// awaitAnswers spares a terminal that shows pictures a flash of cells. Answers that
// take longer still count when they come.
func (s *Screen) awaitAnswers() {
	if s.graphics != Off {
		select {
		case <-s.tty.answered:
		case <-time.After(100 * time.Millisecond):
		}
	}
}

// pictures returns how to send pictures, and whether the terminal has offered that.
func (s *Screen) pictures() (termimage.Terminal, bool) {
	if s.graphics == Off {
		return termimage.Terminal{}, false
	}
	size, _ := s.tty.WindowSize() // without one, it is 0
	return s.graphics.choose(s.tty.latest(), image.Pt(size.CellDimensions()))
}
