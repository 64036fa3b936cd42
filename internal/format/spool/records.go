package spool

import (
	"bufio"
	"encoding/binary"
	"errors"
	"io"
	"slices"
)

// Numbers are the part of a record that is no text. Their meaning is the writer's.
type Numbers [3]int64

// maxHead is the most bytes that a record's numbers and its text's length take.
const maxHead = (len(Numbers{}) + 1) * binary.MaxVarintLen64

// Put appends a record, whose text is the parts joined.
func Put[T string | []byte](s *Spool, numbers Numbers, parts ...T) {
	size := 0
	for _, part := range parts {
		size += len(part)
	}
	s.makeRoom(maxHead + size)
	for _, number := range numbers {
		s.tail = binary.AppendVarint(s.tail, number)
	}
	s.tail = binary.AppendVarint(s.tail, int64(size))
	for _, part := range parts {
		s.tail = append(s.tail, part...)
	}
	s.spill()
}

// Records reads the records of a Spool in order.
type Records struct {
	// Numbers and Text are those of the record that Next has read.
	Numbers Numbers
	Text    []byte

	in  *bufio.Reader
	err error
}

// Records returns a reader of all that Put has appended.
func (s *Spool) Records() *Records { return &Records{in: bufio.NewReader(s.Reader()), err: s.err} }

// Next reads the next record, and returns false at the end or after an error.
func (r *Records) Next() bool {
	if r.err != nil {
		return false
	}
	head, err := r.in.Peek(maxHead)
	if len(head) == 0 || err != nil && !errors.Is(err, io.EOF) {
		r.err = err
		return false
	}
	used := 0
	number := func() int64 {
		value, size := binary.Varint(head[used:])
		used += size
		return value
	}
	for i := range r.Numbers {
		r.Numbers[i] = number()
	}
	size := int(number())
	_, _ = r.in.Discard(used) // Peek has read them
	r.Text = slices.Grow(r.Text[:0], size)[:size]
	_, r.err = io.ReadFull(r.in, r.Text)
	return r.err == nil
}

// Err returns the error that ended the reading, if any did.
func (r *Records) Err() error {
	if errors.Is(r.err, io.EOF) {
		return nil
	}
	return r.err
}
