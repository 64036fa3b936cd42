package script

import (
	"github.com/vfdemu/vfdemu/internal/format/notation"
	"github.com/vfdemu/vfdemu/parser"
)

// lineWidth is the width past which a send line takes no further command.
const lineWidth = 100

// SendLines writes a stream as send statements. A line is some commands and the text
// that follows them.
type SendLines struct {
	// Line gets each line as it ends. It is valid only during the call.
	Line func([]byte)

	line      []byte // that is open
	afterText bool
	data      []byte // the end of the line, which is spelled once all of it is known
	dataOp    parser.Op
	written   int64 // how many bytes of the stream have been added
}

// Written returns how many bytes of the stream have been added.
func (s *SendLines) Written() int64 { return s.written }

// Add adds the bytes of e that have not been added yet.
func (s *SendLines) Add(e *parser.Event) {
	known := max(int(s.written-e.Offset), 0)
	if known >= len(e.Bytes) {
		return
	}
	s.written = e.Offset + int64(len(e.Bytes))
	isData := known > 0 || e.Command == nil && e.Op != parser.Unknown
	if isData && len(s.data) > 0 && e.Op == s.dataOp && !s.dataIsFull() {
		s.data = append(s.data, e.Bytes[known:]...)
		return
	}

	s.spellData()
	if s.afterText || len(s.line) > lineWidth {
		s.End()
	}
	if len(s.line) == 0 {
		s.line = append(s.line, "send"...)
	}
	if isData {
		s.data = append(s.data, e.Bytes[known:]...)
		s.dataOp = e.Op
	} else {
		continued := e.Command != nil && e.Start != e.Offset
		s.line = notation.AppendEvent(append(s.line, ' '), e.Op, e.Command, e.Bytes, continued)
	}
	hasBody := e.Command != nil && e.Command.Body != parser.NoBody
	s.afterText = e.Op == parser.Text || e.Op == parser.Passed || hasBody
}

func (s *SendLines) dataIsFull() bool {
	if len(s.data) < maxLineBytes && s.data[len(s.data)-1] != '\n' {
		return false
	}
	_, isWhole := firstLine(s.data)
	return isWhole
}

func (s *SendLines) spellData() {
	if len(s.data) == 0 {
		return
	}
	op := parser.Text
	if s.dataOp == parser.Passed {
		op = parser.Passed
	}
	s.line = notation.AppendEvent(append(s.line, ' '), op, nil, s.data, false)
	s.data = s.data[:0]
}

// End ends the line that is open, if one is.
func (s *SendLines) End() {
	s.spellData()
	if len(s.line) > 0 {
		s.line = append(s.line, '\n')
		s.Line(s.line)
	}
	s.line = s.line[:0]
	s.afterText = false
}
