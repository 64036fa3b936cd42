package port

import (
	"fmt"
	"io"
	"sync"
	"time"
)

// filePrinter writes as it accepts, so that the file is never behind the screen.
type filePrinter struct {
	*inbox
	refused chan error // why the disk has stopped taking bytes
	stopped <-chan struct{}

	mu      sync.Mutex
	file    io.WriteCloser // nil once closed
	pending []byte         // accepted, but refused by the disk
}

func newFilePrinter(name string, file io.WriteCloser) *filePrinter {
	p := &filePrinter{inbox: newInbox(name), file: file, refused: make(chan error, 1)}
	// The file stays open. To "reopen" it is to offer it the pending bytes again.
	loop := reopener{
		health:  newHealth(p.inbox, "The printer "+name+" works again."),
		serve:   p.awaitRefusal,
		reopen:  p.flush,
		explain: p.explain,
	}
	p.stopped = loop.start(nil)
	return p
}

func (p *filePrinter) explain(cause error) string {
	return fmt.Sprintf("The printer %s failed: %v. Free some space on its disk; it is being retried.",
		p.Name(), bareCause(cause))
}

func (p *filePrinter) awaitRefusal() error {
	p.notify() // there is room
	select {
	case err := <-p.refused:
		return err
	case <-p.done:
		return nil
	}
}

// Accept implements Printer.
func (p *filePrinter) Accept(data []byte) int {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.file == nil || len(p.pending) > 0 {
		return 0
	}
	n, err := p.file.Write(data)
	if err == nil {
		return n
	}
	// Keeping some gives the retry a way to learn that there is room again.
	p.pending = append(p.pending, data[n:min(len(data), n+maxQueue)]...)
	select {
	case p.refused <- err:
	default:
	}
	return n + len(p.pending)
}

// flush writes the pending bytes.
func (p *filePrinter) flush() error {
	p.mu.Lock()
	defer p.mu.Unlock()
	if len(p.pending) == 0 {
		return nil
	}
	n, err := p.file.Write(p.pending)
	p.pending = p.pending[n:]
	return err
}

// Ready implements Printer.
func (p *filePrinter) Ready() bool {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.file != nil && len(p.pending) == 0
}

// Close implements Printer.
func (p *filePrinter) Close(patience time.Duration) (unsent int, err error) {
	if isClosed(p.done) {
		return 0, nil
	}
	pollUntil(patience, p.Ready)
	if !p.shut() {
		return 0, nil
	}
	<-p.stopped
	_ = p.flush() // what fails is counted as unsent

	p.mu.Lock()
	defer p.mu.Unlock()
	if closeErr := p.file.Close(); closeErr != nil {
		err = fmt.Errorf("cannot finish the printer file %s: %w. Check its disk", p.Name(), bareCause(closeErr))
	}
	p.file = nil
	return len(p.pending), err
}
