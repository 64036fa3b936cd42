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
	faults *health

	mu      sync.Mutex
	file    io.WriteCloser // nil once closed
	pending []byte         // accepted, but refused by the disk
	retry   *time.Timer
}

func newFilePrinter(name string, file io.WriteCloser) *filePrinter {
	p := &filePrinter{inbox: newInbox(name), file: file}
	p.faults = newHealth(p.inbox, "The printer "+name+" works again.")
	return p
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
	p.faults.fail(fmt.Sprintf("The printer %s failed: %v. Free some space on its disk; it is being retried.", p.Name(), bareCause(err)))
	p.retry = time.AfterFunc(retryTime, p.tryAgain)
	return n + len(p.pending)
}

func (p *filePrinter) flush() error {
	if len(p.pending) == 0 {
		return nil
	}
	n, err := p.file.Write(p.pending)
	p.pending = p.pending[n:]
	return err
}

func (p *filePrinter) tryAgain() {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.file == nil {
		return
	}
	if p.flush() != nil {
		p.retry.Reset(retryTime)
		return
	}
	p.faults.recover()
	p.notify()
}

// Ready implements Printer.
func (p *filePrinter) Ready() bool {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.file != nil && len(p.pending) == 0
}

// Close implements Printer.
func (p *filePrinter) Close(patience time.Duration) (unsent int, err error) {
	if !p.shut() {
		return 0, nil
	}
	pollUntil(patience, p.Ready)
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.retry != nil {
		p.retry.Stop()
	}
	p.faults.Stop()
	_ = p.flush() // what fails is counted as unsent
	if err = p.file.Close(); err != nil {
		err = fmt.Errorf("cannot finish the printer file %s: %w. Check its disk", p.Name(), bareCause(err))
	}
	p.file = nil
	return len(p.pending), err
}
