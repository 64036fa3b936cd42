package live

import (
	"github.com/vfdemu/vfdemu/internal/emulator"
)

// writeBoth writes to the display, and gives any mirror the bytes that it took.
func (l *Loop) writeBoth(p []byte) (n int, err error) {
	if l.Mirror == nil {
		return l.till.Write(p)
	}
	sent := 0
	for _, change := range l.till.LineChanges(func() { n, err = l.till.Write(p) }) {
		l.Mirror.Send(p[sent:change.After])
		l.Mirror.SetLine(change.Line)
		sent = change.After
	}
	l.Mirror.Send(p[sent:n])
	return n, err
}

// closeMirror lets the mirror catch up at exit.
func (l *Loop) closeMirror() {
	if l.Mirror == nil {
		return
	}
	_ = l.Mirror.Close(emulator.Patience) // whoever opened it closes it again, and gets the same error
	l.events(l.Mirror)
}
