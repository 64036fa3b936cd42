package script

import (
	"slices"
	"strconv"

	"github.com/vfdemu/vfdemu/internal/format/notation"
	"github.com/vfdemu/vfdemu/internal/format/spool"
)

// outputList gathers what an exact script expects of one output.
type outputList struct{ spool.Spool }

// add keeps the bytes, or the line if they depend on a file or on the display's page.
func (l *outputList) add(e *Expectation) {
	line := strconv.Itoa(e.Place.Line)
	needsPage := slices.ContainsFunc(e.stream.parts, func(p notation.Part) bool { return p.Rune != 0 })
	if needsPage || e.stream.file != "" {
		l.Put(line, e.Place.text, strconv.Itoa(e.Place.value), e.stream.file)
		return
	}
	var data []byte
	for _, part := range e.stream.parts {
		data = append(data, part.Bytes...)
	}
	l.Put(line, string(data))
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
	fields := r.Records.Next()
	if fields == nil {
		return nil
	}
	// add wrote the numbers, and the notation has been parsed once.
	line, _ := strconv.Atoi(fields[0])
	e := &Expectation{Place: Place{File: r.path, Line: line}, kind: anOutput, stream: &streamCheck{keyword: r.output}}
	if len(fields) == 2 {
		e.stream.parts = []notation.Part{{Bytes: []byte(fields[1])}}
		return e
	}
	e.Place.text = fields[1]
	e.Place.value, _ = strconv.Atoi(fields[2])
	e.stream.file = fields[3]
	if e.stream.file == "" {
		e.stream.parts, _ = notation.Parse(e.Place.text[e.Place.value:])
	}
	return e
}
