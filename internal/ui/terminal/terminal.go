// Package terminal is the terminal user interface of a live display: the glass, the
// status, messages, the console and the inspector.
package terminal

import (
	"context"
	"fmt"
	"time"

	"github.com/gdamore/tcell/v2"

	"github.com/vfdemu/vfdemu/internal/explain"
	"github.com/vfdemu/vfdemu/internal/live"
)

// The least time between two redraws for the display's sake, so that a flood costs
// little and a lone byte is drawn at once. A picture is more work for a terminal.
const frameGap, pictureGap = 8 * time.Millisecond, 33 * time.Millisecond

// Options are how the interface starts.
type Options struct {
	Stage    bool
	ReadOnly bool     // the console is refused
	Printer  bool     // there is one, so its state is always shown
	Page     string   // the address of the page, or ""
	Notes    []string // shown until the first byte
	Show     Show     // or nil
}

// Show is the controls of a show that is playing.
type Show interface {
	TogglePause() error
	Resume() error
	Step() error
}

type ui struct {
	Options
	screen *Screen
	loop   *live.Loop
	view   *live.View

	text, help  bool
	inspector   inspector
	console     prompt
	notice      string         // the answer to the last key, until more bytes come
	noticeAt    int64          // how many bytes had come by then
	lastCleared *explain.Entry // the last that the usual pane leaves out, or nil
	pasteUntil  time.Time
	glass       glass
}

// Run shows loop on screen until the user quits or ctx ends. It leaves the screen
// open. The loop needs Options.Trace.
func Run(ctx context.Context, screen *Screen, loop *live.Loop, options Options) error {
	u := &ui{Options: options, screen: screen, loop: loop}
	events, quit := make(chan tcell.Event), make(chan struct{})
	go screen.ChannelEvents(events, quit)
	defer close(quit)
	screen.awaitAnswers()

	gap := time.NewTimer(frameGap)
	defer gap.Stop()
	for ctx.Err() == nil {
		u.view = loop.View()
		tillHasSent := u.view.Received != u.noticeAt && u.view.Driven == ""
		if tillHasSent && !u.inspector.paused {
			u.notice = ""
		}
		u.draw()
		if u.show() {
			gap.Reset(pictureGap)
		} else {
			gap.Reset(frameGap)
		}
		if done, err := u.await(ctx, events, gap.C); done || err != nil {
			return err
		}
	}
	return nil
}

// await handles what happens, until there is something to redraw.
func (u *ui) await(ctx context.Context, events <-chan tcell.Event, gap <-chan time.Time) (done bool, err error) {
	var changed <-chan struct{}
	for {
		select {
		case <-gap:
			changed = u.loop.Changed()
			continue
		case <-changed:
		case <-ctx.Done():
		case <-u.screen.tty.answered:
		case <-u.screen.tty.resized:
			u.glass.stale = true
			if u.screen.graphics != Off {
				u.screen.write(askCell + askAttributes)
			}
		case <-u.screen.jobs.stop:
			return false, u.suspend(ctx, stopProcess)
		case <-u.screen.jobs.resume:
			// We were stopped unawares, and the shell has had the terminal.
			return false, u.suspend(ctx, nil)
		case event := <-events:
			if !u.pasted(event) {
				return u.handle(ctx, event)
			}
			if !u.console.open {
				continue
			}
			if key, ok := event.(*tcell.EventKey); ok {
				u.pasteInConsole(key)
			}
		}
		return false, nil
	}
}

func (u *ui) suspend(ctx context.Context, stop func()) error {
	u.glass.stale = true
	return u.screen.suspend(ctx, stop)
}

// pasted reports whether event is part of a paste. One whose end is lost ends by
// itself, or no key would work again.
func (u *ui) pasted(event tcell.Event) bool {
	switch event := event.(type) {
	case *tcell.EventPaste:
		if event.End() {
			u.pasteUntil = time.Time{}
			return true
		}
	case *tcell.EventKey:
		if event.When().After(u.pasteUntil) {
			return false
		}
	default:
		return false
	}
	u.pasteUntil = event.When().Add(2 * time.Second)
	return true
}

func (u *ui) handle(ctx context.Context, event tcell.Event) (done bool, err error) {
	switch event := event.(type) {
	case nil:
		return true, nil
	case *tcell.EventError:
		return true, fmt.Errorf("the terminal was closed: %w", event)
	case *tcell.EventKey:
		if event.Key() != tcell.KeyCtrlZ {
			return u.press(event), nil
		}
		if isJob() {
			return false, u.suspend(ctx, stopJob)
		}
		u.notice = "There is no shell to go back to. Press q to quit."
		u.noticeAt = u.view.Received
	}
	return false, nil
}
