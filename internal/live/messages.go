package live

import (
	"slices"
	"time"

	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/internal/draw/plain"
	"github.com/vfdemu/vfdemu/internal/explain"
	"github.com/vfdemu/vfdemu/internal/format/notation"
)

// Level is the kind of a Message.
type Level string

// The levels.
const (
	Warning Level = "warning"
	Hint    Level = "hint"
	Fault   Level = "fault" // of a port or a file
	Note    Level = "note"
)

// Message is something to tell the user. Its text is safe to print.
type Message struct {
	Level Level
	Code  string // of a diagnostic
	Text  string
	Count int64

	Verdict bool   // it says which command set the stream belongs to
	Fix     string // the bytes that it advises to send, if any
}

// String returns such as "warning out-of-range ×2: byte 8: …".
func (m Message) String() string {
	label := string(m.Level)
	if m.Code != "" {
		label += " " + m.Code
	}
	return label + explain.Times(m.Count) + ": " + m.Text
}

// View is what a user interface shows. It never changes once it is published.
type View struct {
	device.Snapshot
	Port      string
	Client    string    // the last client to come or go
	Pending   string    // the command that is waiting for its end, in notation
	Messages  []Message // oldest first
	Suggested string    // the command set that the stream clearly belongs to, if it is another
	Recording bool
	Driven    string // the Status of the Driver, if its display is in view

	// Outdated is closed once there is a newer View, so any number can wait on it.
	Outdated chan struct{}

	traced int64 // how many entries the trace has had
}

// repeats reports whether v differs from old in nothing but, perhaps, Messages.
func (v *View) repeats(old *View) bool {
	if old == nil {
		return false
	}
	sameDisplay := v.Snapshot == old.Snapshot && v.traced == old.traced && v.Pending == old.Pending
	sameStatus := v.Client == old.Client && v.Recording == old.Recording && v.Driven == old.Driven
	return sameDisplay && sameStatus && v.Suggested == old.Suggested
}

const (
	maxFaults    = 50
	suggestEvery = 500 * time.Millisecond
)

// messageList is what the loop has to tell.
type messageList struct {
	fold     explain.Fold
	places   []int // of each repeat in messages
	messages []Message
	shared   bool // a View has messages, so it must be copied before a change

	judgeAt time.Duration // when to judge the command set, unless the host rests first; 0 if it has
}

// edit must come before any change to the messages.
func (b *messageList) edit() {
	if b.shared {
		b.messages = slices.Clone(b.messages)
		b.shared = false
	}
}

// diagnosed lists a diagnostic. A repeat is only counted, and a verdict takes the
// place of the one before.
func (l *Loop) diagnosed(d explain.Diagnostic) {
	b := &l.said
	b.edit()
	i, fresh := b.fold.Add(d)
	if !fresh && !d.Verdict {
		b.messages[b.places[i]].Count++
		return
	}
	m := MessageOf(d)
	if fresh {
		b.places = append(b.places, len(b.messages))
		b.messages = append(b.messages, m)
	} else {
		b.messages[b.places[i]] = m
	}
	if l.Message != nil {
		l.Message(m)
	}
}

// MessageOf returns a diagnostic as a Message.
func MessageOf(d explain.Diagnostic) Message {
	return Message{
		Level:   Level(d.Code.Level()),
		Code:    d.Code.String(),
		Text:    plain.Printable(d.Message()),
		Count:   1,
		Verdict: d.Verdict,
		Fix:     string(d.Bytes()),
	}
}

func (l *Loop) fault(text string) { l.Post(Message{Level: Fault, Text: text}) }

// Post adds a message that is no diagnostic. It is news each time, but keeps one
// place in the list. Only the loop may call it.
func (l *Loop) Post(m Message) {
	b := &l.said
	b.edit()
	m.Text = plain.Printable(m.Text)
	m.Count = 1
	if i := slices.IndexFunc(b.messages, func(old Message) bool { return old.Text == m.Text }); i >= 0 {
		b.messages[i].Count++
	} else {
		b.makeRoom()
		b.messages = append(b.messages, m)
	}
	if l.Message != nil {
		l.Message(m)
	}
}

// makeRoom drops the oldest message that is no diagnostic, if there are too many.
func (b *messageList) makeRoom() {
	if len(b.messages)-len(b.places) < maxFaults {
		return
	}
	oldest := slices.IndexFunc(b.messages, func(m Message) bool { return m.Code == "" })
	b.messages = slices.Delete(b.messages, oldest, oldest+1)
	for i, place := range b.places {
		if place > oldest {
			b.places[i]--
		}
	}
}

// ClearMessages empties the list of messages.
func (l *Loop) ClearMessages() error {
	return l.Request(func() {
		l.said = messageList{judgeAt: l.said.judgeAt}
		l.till.Diagnoser.Forget()
	})
}

// suggest brings the verdict on the command set up to date when the host rests, and
// now and then if it never does.
func (l *Loop) suggest(settled bool) {
	b := &l.said
	isDue := b.judgeAt > 0 && l.now >= b.judgeAt
	switch {
	case settled || isDue:
		b.judgeAt = 0
		l.till.Diagnoser.Judge()
	case l.unsettled && b.judgeAt == 0:
		b.judgeAt = l.now + suggestEvery
	}
}

// publish makes a new View, unless nothing has changed: a reader that asks the
// loop for something each time it draws would otherwise wake itself for ever.
func (l *Loop) publish() {
	v := View{
		Snapshot:  l.active.Snapshot(),
		Client:    plain.Printable(l.transfer.client),
		Messages:  l.said.messages,
		Recording: l.recording,
	}
	if l.Driver != nil {
		v.Driven = l.Driver.Status()
	}
	if l.active.log != nil {
		_, v.traced = l.active.log.Span()
	}
	if l.Host != nil {
		v.Port = l.Host.Name()
	}
	if set := l.till.Diagnoser.Suggested(); v.Driven == "" && set != v.Emulation.String() {
		v.Suggested = set
	}
	if e, ok := l.active.Pending(); ok {
		const shown = 60
		e.Bytes = e.Bytes[:min(len(e.Bytes), shown)]
		v.Pending = notation.Event(&e)
	}
	if l.said.shared && v.repeats(l.view.Load()) {
		return
	}
	l.said.shared = true
	v.Outdated = make(chan struct{})
	if old := l.view.Swap(new(v)); old != nil {
		close(old.Outdated)
	}
	select {
	case l.changed <- struct{}{}:
	default:
	}
}

// View returns the latest view.
func (l *Loop) View() *View { return l.view.Load() }

// Changed gets a value when there is a newer View. It serves one reader.
func (l *Loop) Changed() <-chan struct{} { return l.changed }
