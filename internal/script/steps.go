package script

import (
	"cmp"
	"io"
	"time"

	"github.com/vfdemu/vfdemu/internal/format/notation"
	"github.com/vfdemu/vfdemu/internal/format/spool"
)

// stepList keeps a File's steps, so that its text need not be parsed again. It holds a
// step whole if that is of a kind that recordings are made of. For any other step it
// only points at the line.
type stepList struct{ spool.Spool }

// The numbers of a record are one of these forms, a line's number, and a value.
const (
	notKept    = iota
	keptSend   // the text is its bytes
	keptWait   // the value is its length
	keptFrame  // the value is its last line
	keptOutput // likewise; of an exact script only
)

// add keeps a step. With isWhole false, it is only the start of a file that is sent.
func (l *stepList) add(step *Step, header *Header, isWhole bool) {
	var form, value int64
	var data []byte
	switch e := step.Expect; {
	case step.Kind == Send && isWhole && isOnlyBytes(step.Parts):
		form, data = keptSend, step.Parts[0].Bytes
	case step.Kind == Wait:
		form, value = keptWait, int64(step.Wait)
	case e != nil && e.kind == aFrame:
		form, value = keptFrame, int64(e.last)
	case e != nil && e.kind == anOutput && header.IsExact():
		form, value = keptOutput, int64(e.last)
	}
	spool.Put(&l.Spool, spool.Numbers{form, int64(step.Place.Line), value}, data)
}

func isOnlyBytes(parts []notation.Part) bool {
	return len(parts) == 1 && parts[0].Rune == 0 && parts[0].Wish == nil
}

// keptSteps gives the steps of a stepList again. It goes to the text only for those
// that were not kept.
type keptSteps struct {
	records *spool.Records
	text    *reader
	part    [1]notation.Part
	expect  Expectation
}

// next is reader.next. An expectation of the whole run has only its kind and its lines,
// and is valid only until the next call.
func (k *keptSteps) next(step *Step) (path string, err error) {
	if !k.records.Next() {
		return "", cmp.Or(k.records.Err(), io.EOF)
	}
	form, value := k.records.Numbers[0], k.records.Numbers[2]
	step.Place = Place{File: k.text.at.File, Line: int(k.records.Numbers[1])}
	switch form {
	case notKept:
		k.text.skipTo(step.Place.Line)
		return k.text.next(step)
	case keptSend:
		k.part[0].Bytes = k.records.Text
		step.Parts = k.part[:]
	case keptWait:
		step.Kind = Wait
		step.Wait = time.Duration(value)
	default:
		k.expect = Expectation{Place: step.Place, kind: aFrame, last: int(value)}
		if form == keptOutput {
			k.expect.kind = anOutput
		}
		step.Kind = Expect
		step.Expect = &k.expect
	}
	return "", nil
}

// skipTo makes the line of this number the next that is read.
func (r *reader) skipTo(line int) {
	if r.at.Line == line {
		return // it has been looked at, and is still unread
	}
	r.unread = false
	for r.at.Line < line-1 && r.scanner.Scan() {
		r.at.Line++
	}
}
