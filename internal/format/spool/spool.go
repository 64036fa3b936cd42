// Package spool keeps bytes or records that are written once and read later. A few
// stay in memory, and more go to a temporary file, so memory does not grow with them.
package spool

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"slices"

	"github.com/vfdemu/vfdemu/internal/format/atomicfile"
)

// inMemory is the most that waits in memory.
const inMemory = 1 << 20

// Spool is empty at its zero value. It keeps its first error for Err, so a writer
// may check once, at the end.
type Spool struct {
	file    *os.File // or nil
	written int64    // to file
	tail    []byte   // what follows that
	err     error
}

// Write appends bytes.
func (s *Spool) Write(p []byte) (int, error) {
	s.makeRoom(len(p))
	s.tail = append(s.tail, p...)
	s.spill()
	return len(p), s.err
}

// makeRoom doubles the memory if it is short. append would grow it in many more steps.
func (s *Spool) makeRoom(size int) {
	if len(s.tail)+size > cap(s.tail) {
		s.tail = slices.Grow(s.tail, len(s.tail)+size)
	}
}

func (s *Spool) spill() {
	if len(s.tail) < inMemory {
		return
	}
	if s.err == nil && s.file == nil {
		s.file, s.err = Temporary()
	}
	if s.err == nil {
		_, err := s.file.Write(s.tail)
		s.written += int64(len(s.tail))
		s.err = describe(err)
	}
	s.tail = s.tail[:0]
}

// Temporary creates a file that Close, or on Unix any end of the process, removes.
func Temporary() (*os.File, error) {
	file, err := os.CreateTemp("", "vfdemu-")
	if err != nil {
		return nil, describe(err)
	}
	_ = os.Remove(file.Name()) // Windows refuses while it is open
	return file, nil
}

// Close closes and removes a file from Temporary.
func Close(file *os.File) error {
	err := file.Close()
	_ = os.Remove(file.Name()) // it is mostly gone already
	return err
}

func describe(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("cannot keep the run in %s: %w: set TMPDIR to a folder that can be written",
		os.TempDir(), atomicfile.Cause(err))
}

// Err returns the first error of writing.
func (s *Spool) Err() error { return s.err }

// Reader reads all that has been written. Write no more while it is in use.
func (s *Spool) Reader() io.Reader {
	if s.file == nil {
		return bytes.NewReader(s.tail)
	}
	return io.MultiReader(io.NewSectionReader(s.file, 0, s.written), bytes.NewReader(s.tail))
}

// Close frees the spool.
func (s *Spool) Close() {
	if s.file != nil {
		_ = Close(s.file) // nothing in it is wanted any more
	}
	*s = Spool{}
}
