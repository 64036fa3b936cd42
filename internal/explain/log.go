package explain

import (
	"sort"
	"time"

	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/parser"
)

// joinGap is the longest pause within one entry of text. It is over a byte's
// time at 300 baud.
const joinGap = 40 * time.Millisecond

// Log keeps the latest entries of a trace. It joins what arrived in pieces, and
// reuses its memory, so an entry is valid only until the Log is next changed.
type Log struct {
	Device  *device.Device
	Screens bool // keep the screen after each entry
	// Typed marks the entries that are added while it is set as typed at the console.
	Typed bool
	// Evicted, if set, gets each entry as it leaves the log.
	Evicted func(*Entry)

	entries     []Entry
	limit       int
	first, next int64 // the numbers of the oldest entry and of the next
	lastAt      time.Duration
	verdict     int64 // 1 + the number of its entry
}

// NewLog returns a log of at most limit entries.
func NewLog(limit int) *Log { return &Log{limit: limit} }

// Span returns the number of the oldest entry, and one past the newest's.
func (l *Log) Span() (first, next int64) { return l.first, l.next }

// Entry returns the entry with a number in Span.
func (l *Log) Entry(number int64) *Entry { return &l.entries[number%int64(l.limit)] }

// Observe adds an event of the Device.
func (l *Log) Observe(e *device.Event) {
	if e.Command != nil || e.Op == parser.Unknown {
		l.addCommand(e.Event).outcome = e.Outcome
		return
	}
	most := maxText
	if e.Op == parser.Passed {
		most = maxPassed
	}
	now := l.Device.Now()
	for data := e.Bytes; len(data) > 0; {
		var entry *Entry
		if l.next > l.first && now-l.lastAt <= joinGap {
			entry = l.Entry(l.next - 1)
		}
		if entry == nil || entry.op != e.Op || entry.Note != "" || entry.outcome != e.Outcome || len(entry.Bytes) == most || entry.Typed != l.Typed {
			entry = l.add(e.Op, e.Offset+int64(len(e.Bytes)-len(data)))
			entry.outcome = e.Outcome
		} else {
			l.shoot(entry)
		}
		n := min(len(data), most-len(entry.Bytes))
		entry.Bytes, data, l.lastAt = append(entry.Bytes, data[:n]...), data[n:], now
	}
}

// AddPending adds the command that the stream ended in, if there is one.
func (l *Log) AddPending() {
	if e, ok := l.Device.Pending(); ok && len(e.Bytes) > 0 {
		l.addCommand(&e)
	}
}

// AddNote adds something that happened beside the stream.
func (l *Log) AddNote(text string) { l.add(parser.Unknown, l.Device.Snapshot().Received).Note = text }

// Attach puts a diagnostic on the entry that holds its offset, or the nearest. A
// verdict gets an entry of its own, and takes back the one before.
func (l *Log) Attach(d Diagnostic) {
	if d.Verdict {
		if l.verdict > l.first {
			l.Entry(l.verdict - 1).Diagnostics = nil
		}
		l.AddNote("verdict on the command set")
		l.verdict, l.Entry(l.next-1).Diagnostics = l.next, []Diagnostic{d}
		return
	}
	if l.next == l.first {
		l.AddNote(d.Code.String())
	}
	n := l.first + int64(sort.Search(int(l.next-l.first-1), func(i int) bool { return l.Entry(l.first+int64(i)+1).Offset > d.Offset }))
	for n > l.first && l.Entry(n).Note != "" && !codeTable[d.Code].ofPort {
		n--
	}
	if entry := l.Entry(n); len(entry.Diagnostics) < int(codeCount) {
		entry.Diagnostics = append(entry.Diagnostics, d)
	}
}

// Flush evicts all but the newest keep entries.
func (l *Log) Flush(keep int) {
	for ; l.next-l.first > int64(keep); l.first++ {
		if l.Evicted != nil {
			l.Evicted(l.Entry(l.first))
		}
	}
}

func (l *Log) addCommand(e *parser.Event) *Entry {
	entry := l.add(e.Op, e.Offset)
	entry.Bytes = append(entry.Bytes, e.Bytes...)
	if entry.command = e.Command; e.Command != nil {
		entry.argCount, entry.continued = len(e.Args), e.Start != e.Offset
	}
	return entry
}

func (l *Log) add(op parser.Op, offset int64) *Entry {
	l.Flush(l.limit - 1)
	if len(l.entries) < l.limit {
		l.entries = append(l.entries, Entry{})
	}
	entry := l.Entry(l.next)
	l.next++
	*entry = Entry{
		Offset: offset, At: l.Device.Now(), Typed: l.Typed, op: op, charset: l.Device.Charset(),
		Bytes: entry.Bytes[:0], Diagnostics: entry.Diagnostics[:0], Screen: entry.Screen,
	}
	l.shoot(entry)
	return entry
}

func (l *Log) shoot(entry *Entry) {
	if !l.Screens {
		return
	}
	if entry.Screen == nil {
		entry.Screen = new(device.Snapshot)
	}
	*entry.Screen = l.Device.Snapshot()
}
