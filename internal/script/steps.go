package script

import (
	"cmp"
	"io"
	"strconv"
	"time"

	"github.com/vfdemu/vfdemu/internal/format/notation"
	"github.com/vfdemu/vfdemu/internal/format/spool"
)

// stepList keeps a File's steps, so that its text need not be parsed again. A record
// has a form, a line's number and a value. It holds a step whole if that is of a kind
// that recordings are made of. For any other step it only points at the line.
type stepList struct{ spool.Spool }

// The forms of a record, and their values.
const (
	keptSend   = "s" // the bytes
	keptWait   = "w" // the nanoseconds
	keptFrame  = "f" // the last line
	keptOutput = "o" // the last line; of an exact script only
	notKept    = "-"
)

// add keeps a step. With isWhole false, it is only the start of a file that is sent.
func (l *stepList) add(step *Step, header *Header, isWhole bool) {
	form, value := notKept, ""
	switch e := step.Expect; {
	case step.Kind == Send && isWhole && isOnlyBytes(step.Parts):
		form, value = keptSend, string(step.Parts[0].Bytes)
	case step.Kind == Wait:
		form, value = keptWait, strconv.FormatInt(int64(step.Wait), 10)
	case e != nil && e.kind == aFrame:
		form, value = keptFrame, strconv.Itoa(e.last)
	case e != nil && e.kind == anOutput && header.IsExact():
		form, value = keptOutput, strconv.Itoa(e.last)
	}
	l.Put(form, strconv.Itoa(step.Place.Line), value)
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
}

// next is reader.next. An expectation of the whole run has only its kind and its lines.
func (k *keptSteps) next() (step Step, path string, err error) {
	record := k.records.Next()
	if record == nil {
		return step, "", cmp.Or(k.records.Err(), io.EOF)
	}
	form, value := record[0], record[2]
	step.Place.File = k.text.at.File
	step.Place.Line, _ = strconv.Atoi(record[1]) // add wrote the numbers
	switch form {
	case notKept:
		k.text.skipTo(step.Place.Line)
		return k.text.next()
	case keptSend:
		k.part[0].Bytes = append(k.part[0].Bytes[:0], value...)
		step.Parts = k.part[:]
	case keptWait:
		nanoseconds, _ := strconv.ParseInt(value, 10, 64)
		step.Kind = Wait
		step.Wait = time.Duration(nanoseconds)
	default:
		step.Kind = Expect
		step.Expect = &Expectation{Place: step.Place, kind: aFrame}
		step.Expect.last, _ = strconv.Atoi(value)
		if form == keptOutput {
			step.Expect.kind = anOutput
		}
	}
	return step, "", nil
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
