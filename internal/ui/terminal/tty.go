package terminal

import (
	"bytes"
	"regexp"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/gdamore/tcell/v2"
)

// tty stands between tcell and the terminal, for what tcell does not tell: the
// answers to our questions, a change of the font's size, and a paste with no marks.
type tty struct {
	tcell.Tty
	answered, resized chan struct{}
	typing            atomic.Bool // the console is open, and takes any text

	mu      sync.Mutex
	answers answers

	// These belong to the reader.
	pattern       *regexp.Regexp
	heard         string // what may be the start of an answer
	coming        answers
	escape, burst time.Time // when the latest of each was read
}

func newTTY(device tcell.Tty) *tty {
	return &tty{
		Tty:      device,
		answered: make(chan struct{}, 1),
		resized:  make(chan struct{}, 1),
		pattern:  regexp.MustCompile(answerPattern),
	}
}

func nudge(c chan<- struct{}) {
	select {
	case c <- struct{}{}:
	default:
	}
}

// NotifyResize keeps the news from tcell, which would redraw its cells over a picture
// at a moment of its own.
func (t *tty) NotifyResize(func()) { t.Tty.NotifyResize(func() { nudge(t.resized) }) }

// Read notes the terminal's answers, and drops a paste with no marks.
func (t *tty) Read(p []byte) (int, error) {
	n, err := t.Tty.Read(p)
	const longestAnswer = 256
	rest, finished := t.coming.note(t.pattern, t.heard+string(p[:n]))
	t.heard = rest[max(len(rest)-longestAnswer, 0):]
	if finished {
		t.mu.Lock()
		t.answers = t.coming
		t.mu.Unlock()
		nudge(t.answered)
	}
	if t.pasted(p[:n]) {
		n = copy(p[:n], "~") // no key, but it shows that a paste with marks goes on
	}
	return n, err
}

// pasted reports whether text came faster than anyone types, and is not just keys
// that a slow line has bunched. An escape sequence must reach tcell whole.
func (t *tty) pasted(text []byte) bool {
	const moment, bunch = 50 * time.Millisecond, 8
	// A line that follows its colon at once is here before the console has opened.
	if bytes.HasPrefix(text, []byte{consoleKey}) && time.Since(t.burst) >= moment {
		t.typing.Store(true)
	}
	if t.typing.Load() {
		return false
	}
	now := time.Now()
	if bytes.IndexByte(text, '\x1b') >= 0 {
		t.escape = now
	}
	if now.Sub(t.escape) < moment {
		return false
	}
	noKey := func(char byte) bool { return char >= ' ' && char != 'q' && keyFor(rune(char)) == nil }
	startsPaste := len(text) > bunch && slices.ContainsFunc(text, noKey)
	continuesPaste := now.Sub(t.burst) < moment
	if !startsPaste && !continuesPaste {
		return false
	}
	t.burst = now
	return true
}

func (t *tty) latest() answers {
	t.mu.Lock()
	defer t.mu.Unlock()
	return t.answers
}
