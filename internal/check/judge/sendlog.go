package judge

import (
	"slices"
	"strings"

	"github.com/vfdemu/vfdemu/internal/script"
	"github.com/vfdemu/vfdemu/parser"
)

const (
	// maxSends is how many of the lines that drew a frame a failure shows.
	maxSends = 8
	// maxLogged is how many events are kept at least, which is enough to fill those lines.
	maxLogged = 1000
)

// sendLog keeps the latest commands and text of a run. They are spelled only if a
// failure needs them.
type sendLog struct {
	events []logged
	bytes  []byte
}

// logged is what spelling needs of an event.
type logged struct {
	op        parser.Op
	command   *parser.Command
	size      int
	continues bool // it is not the start of its command
}

func (l *sendLog) add(e *parser.Event) {
	if len(l.events) == 2*maxLogged {
		l.keepLast(maxLogged)
	}
	l.events = append(l.events, logged{e.Op, e.Command, len(e.Bytes), e.Start != e.Offset})
	l.bytes = append(l.bytes, e.Bytes...)
}

func (l *sendLog) keepLast(count int) {
	size := 0
	for _, e := range l.events[len(l.events)-count:] {
		size += e.size
	}
	l.events = append(l.events[:0], l.events[len(l.events)-count:]...)
	l.bytes = append(l.bytes[:0], l.bytes[len(l.bytes)-size:]...)
}

// moves returns how many of the last events only move the cursor, and so lead to the
// next frame.
func (l *sendLog) moves() (count int) {
	for count < len(l.events) && l.events[len(l.events)-1-count].op.Traits().MovesCursor {
		count++
	}
	return count
}

// forget forgets all that drew the frame which has just ended.
func (l *sendLog) forget() { l.keepLast(l.moves()) }

// lines returns the last lines that drew that frame.
func (l *sendLog) lines() (lines []string) {
	sends := script.SendLines{Line: func(line []byte) { lines = append(lines, strings.TrimSpace(string(line))) }}
	drew := l.events
	if moves := l.moves(); moves < len(drew) {
		drew = drew[:len(drew)-moves]
	}
	offset := 0
	for _, e := range drew {
		event := parser.Event{Op: e.op, Command: e.command, Offset: int64(offset), Bytes: l.bytes[offset:][:e.size]}
		event.Start = event.Offset
		if e.continues {
			event.Start--
		}
		sends.Add(&event)
		offset += e.size
	}
	sends.End()
	if extra := len(lines) - maxSends; extra > 0 {
		return slices.Replace(lines, 0, extra+1, "...")
	}
	return lines
}
