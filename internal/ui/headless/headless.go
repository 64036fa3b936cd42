// Package headless shows a live display as lines of text. Output that nobody
// reads never holds up the port.
package headless

import (
	"fmt"
	"io"
	"sync/atomic"
	"time"

	"github.com/vfdemu/vfdemu/internal/draw/plain"
	"github.com/vfdemu/vfdemu/internal/explain"
	"github.com/vfdemu/vfdemu/internal/live"
)

const (
	backlog = 1024
	// patience is how long a blocked output is waited for at exit.
	patience = 2 * time.Second
)

// Printer prints screens to one output, and messages to another. One goroutine
// at a time may use it.
type Printer struct {
	screens, messages *queuedWriter
	last              plain.Lines
	printed           bool
}

// New returns a Printer. If the output for screens fails, it calls stop.
func New(screens, messages io.Writer, stop func()) *Printer {
	return &Printer{
		screens: newQueuedWriter(screens, stop), messages: newQueuedWriter(messages, func() {}),
		last: plain.Lines{plain.Pad(""), plain.Pad("")},
	}
}

// Settled prints a screen, unless it is the last one again.
func (p *Printer) Settled(lines plain.Lines) {
	if lines == p.last {
		return
	}
	p.last = lines
	p.printed = true
	if p.screens.put(plain.Text(lines)) == 1 {
		p.Say("standard output is blocked, so older screens are being dropped: read it, or send it to a file")
	}
}

// Message prints a message.
func (p *Printer) Message(m live.Message) { p.Say(m.String()) }

// Say prints a line beside the messages.
func (p *Printer) Say(text string) { p.messages.put("vfdemu: " + plain.Printable(text) + "\n") }

// Last prints the last screen if it has not been printed.
func (p *Printer) Last(lines plain.Lines) {
	if !p.printed {
		p.last = plain.Lines{}
	}
	p.Settled(lines)
}

// Close prints how often diagnostics were repeated, and waits briefly for the
// outputs.
func (p *Printer) Close(messages []live.Message) error {
	for _, m := range messages {
		if m.Count > 1 && m.Code != "" {
			p.Message(m)
		}
	}
	flushed := p.screens.close()
	lost := p.screens.dropped
	if !flushed {
		p.Say("standard output is blocked, so the last screens were not printed: read it, or send it to a file")
	} else if lost > 0 {
		p.Say("dropped " + explain.Plural(lost, "screen") + " while standard output was blocked")
	}
	p.messages.close()
	if err := p.screens.err.Load(); err != nil {
		return fmt.Errorf("cannot write to standard output: %w", *err)
	}
	return nil
}

// queuedWriter writes in the background, and drops the oldest text when it is behind.
type queuedWriter struct {
	queue   chan string
	done    chan struct{}
	dropped int
	err     atomic.Pointer[error]
}

func newQueuedWriter(w io.Writer, failed func()) *queuedWriter {
	o := &queuedWriter{queue: make(chan string, backlog), done: make(chan struct{})}
	go func() {
		defer close(o.done)
		for text := range o.queue {
			if _, err := io.WriteString(w, text); err != nil {
				o.err.Store(&err)
				failed()
				return
			}
		}
	}()
	return o
}

// put returns how many texts have been dropped in all, or 0 if none was now.
func (o *queuedWriter) put(text string) (dropped int) {
	for {
		select {
		case o.queue <- text:
			return dropped
		default:
		}
		select {
		case <-o.queue:
			o.dropped++
			dropped = o.dropped
		default:
		}
	}
}

func (o *queuedWriter) close() (flushed bool) {
	close(o.queue)
	select {
	case <-o.done:
		return true
	case <-time.After(patience):
		return false
	}
}
