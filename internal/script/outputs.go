package script

import (
	"slices"

	"github.com/vfdemu/vfdemu/internal/format/notation"
	"github.com/vfdemu/vfdemu/internal/format/spool"
)

// outputList gathers what an exact script expects of one output.
type outputList struct{ spool.Spool }

// add keeps the bytes of e. If they depend on a file or on the display's page, it keeps
// the line and the file's path instead, with the column of the value and the line's size.
func (l *outputList) add(e *Expectation) {
	numbers := spool.Numbers{int64(e.Place.Line)}
	if isOnlyBytes(e.stream.parts) {
		spool.Put(&l.Spool, numbers, e.stream.parts[0].Bytes)
		return
	}
	numbers[1], numbers[2] = int64(e.Place.value), int64(len(e.Place.text))
	spool.Put(&l.Spool, numbers, e.Place.text, e.stream.file)
}

// Expected reads what a File expects of one output, in order.
type Expected struct {
	*spool.Records
	path   string
	output Output
}

// Expected returns a reader of what an exact script expects of an output.
func (f *File) Expected(output Output) *Expected {
	return &Expected{Records: f.outputs[output].Records(), path: f.Path, output: output}
}

// Next returns the next expectation, or nil after the last.
func (r *Expected) Next() *Expectation {
	if !r.Records.Next() {
		return nil
	}
	e := &Expectation{kind: anOutput, stream: &streamCheck{keyword: r.output}}
	e.Place = Place{File: r.path, Line: int(r.Numbers[0]), value: int(r.Numbers[1])}
	lineSize := r.Numbers[2]
	if lineSize == 0 {
		e.stream.parts = []notation.Part{{Bytes: slices.Clone(r.Text)}}
		return e
	}
	e.Place.text = string(r.Text[:lineSize])
	e.stream.file = string(r.Text[lineSize:])
	if e.stream.file == "" {
		e.stream.parts, _ = notation.Parse(e.Place.text[e.Place.value:]) // it has been parsed once
	}
	return e
}
