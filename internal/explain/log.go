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

	entries      []Entry
	limit        int
	first, next  int64         // the numbers of the oldest entry and of the next
	lastAt       time.Duration // when text or printer data last came
	afterVerdict int64         // the number of the entry after the verdict's, or 0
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
	limit := maxText
	if e.Op == parser.Passed {
		limit = maxPassed
	}
	for data := e.Bytes; len(data) > 0; {
		entry := l.continuedBy(e, limit)
		if entry == nil {
			entry = l.add(e.Op, e.Offset+int64(len(e.Bytes)-len(data)))
			entry.outcome = e.Outcome
		} else {
			l.keepScreen(entry)
		}
		n := min(len(data), limit-len(entry.Bytes))
		entry.Bytes = append(entry.Bytes, data[:n]...)
		for _, code := range data[:n] {
			if _, shown := e.Glyph(code); shown {
				entry.userCodes = append(entry.userCodes, code)
			}
		}
		data = data[n:]
		l.lastAt = l.Device.Now()
	}
}

// continuedBy returns the newest entry if e is more of its text or printer data, and it has
// fewer bytes than limit. Otherwise it returns nil.
func (l *Log) continuedBy(e *device.Event, limit int) *Entry {
	if l.next == l.first || l.Device.Now()-l.lastAt > joinGap {
		return nil
	}
	newest := l.Entry(l.next - 1)
	isAlike := newest.op == e.Op && newest.outcome == e.Outcome && newest.Typed == l.Typed
	if !isAlike || len(newest.Bytes) == limit {
		return nil
	}
	return newest
}

// AddPending adds the command that the stream ended in, if there is one.
func (l *Log) AddPending() {
	if e, _ := l.Device.Pending(); len(e.Bytes) > 0 {
		l.addCommand(&e)
	}
}

// AddNote adds something that happened beside the stream.
func (l *Log) AddNote(text string) { l.add(parser.Unknown, l.Device.Snapshot().Received).Note = text }

// Attach puts a diagnostic on the entry that holds its offset, or the nearest. A
// verdict gets an entry of its own, and takes back the one before.
func (l *Log) Attach(d Diagnostic) {
	if d.Verdict {
		l.attachVerdict(d)
		return
	}
	if l.next == l.first {
		l.AddNote(d.Code.String())
	}
	number := l.lastFrom(d.Offset)
	// What the port finds belongs on a note such as "client opened"; all else on bytes.
	for number > l.first && l.Entry(number).Note != "" && !codeTable[d.Code].ofPort {
		number--
	}
	// The port may say the same again and again while no bytes come.
	if entry := l.Entry(number); len(entry.Diagnostics) < int(codeCount) {
		entry.Diagnostics = append(entry.Diagnostics, d)
	}
}

// lastFrom returns the number of the newest entry that starts at an offset or before it,
// or else of the oldest.
func (l *Log) lastFrom(offset int64) int64 {
	nextIsLater := func(i int) bool { return l.Entry(l.first+int64(i)+1).Offset > offset }
	return l.first + int64(sort.Search(int(l.next-l.first-1), nextIsLater))
}

func (l *Log) attachVerdict(d Diagnostic) {
	if l.afterVerdict > l.first {
		l.Entry(l.afterVerdict - 1).Diagnostics = nil
	}
	l.AddNote("verdict on the command set")
	l.Entry(l.next - 1).Diagnostics = []Diagnostic{d}
	l.afterVerdict = l.next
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
	entry.command = e.Command
	if e.Command != nil {
		entry.argCount = len(e.Args)
		entry.continued = e.Start != e.Offset
	}
	return entry
}

// add returns a new entry with no bytes, in the memory of the one that it evicts.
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
	l.keepScreen(entry)
	return entry
}

func (l *Log) keepScreen(entry *Entry) {
	if !l.Screens {
		return
	}
	if entry.Screen == nil {
		entry.Screen = new(device.Snapshot)
	}
	*entry.Screen = l.Device.Snapshot()
}
