package terminal

import (
	"slices"
	"strings"
	"unicode"

	"github.com/gdamore/tcell/v2"
)

const (
	maxTyped   = 1000 // characters in a line
	maxHistory = 500  // lines
)

// editor is one line that is being typed, and the lines that were typed before it.
type editor struct {
	text   []rune
	cursor int

	history []string // oldest first
	back    int      // how far into the history the user has gone
	draft   string   // the line from which they went
}

func (e *editor) String() string { return string(e.text) }

func (e *editor) beforeCursor() string { return string(e.text[:e.cursor]) }

// replace puts text in the place of the characters from start up to end.
func (e *editor) replace(start, end int, text string) {
	inserted := []rune(text)
	if len(e.text)-(end-start)+len(inserted) <= maxTyped {
		e.text = slices.Replace(e.text, start, end, inserted...)
		e.cursor = start + len(inserted)
	}
}

// press edits the line as a shell would.
func (e *editor) press(event *tcell.EventKey) {
	left, right := max(e.cursor-1, 0), min(e.cursor+1, len(e.text))
	switch event.Key() {
	case tcell.KeyRune:
		if unicode.IsGraphic(event.Rune()) {
			e.replace(e.cursor, e.cursor, string(event.Rune()))
		}
	case tcell.KeyLeft, tcell.KeyCtrlB:
		e.cursor = left
	case tcell.KeyRight, tcell.KeyCtrlF:
		e.cursor = right
	case tcell.KeyHome, tcell.KeyCtrlA:
		e.cursor = 0
	case tcell.KeyEnd, tcell.KeyCtrlE:
		e.cursor = len(e.text)
	case tcell.KeyBackspace, tcell.KeyBackspace2:
		e.replace(left, e.cursor, "")
	case tcell.KeyDelete, tcell.KeyCtrlD:
		e.replace(e.cursor, right, "")
	case tcell.KeyCtrlU:
		e.replace(0, e.cursor, "")
	case tcell.KeyCtrlK:
		e.replace(e.cursor, len(e.text), "")
	case tcell.KeyCtrlW:
		e.replace(e.startOfWord(), e.cursor, "")
	case tcell.KeyUp, tcell.KeyCtrlP:
		e.recall(e.back + 1)
	case tcell.KeyDown, tcell.KeyCtrlN:
		e.recall(e.back - 1)
	}
}

// startOfWord returns where the word before the cursor starts.
func (e *editor) startOfWord() int {
	before := strings.TrimRight(e.beforeCursor(), " ")
	return length(before[:strings.LastIndexByte(before, ' ')+1])
}

// recall shows the line that was typed back lines ago, or for 0 the unfinished one.
func (e *editor) recall(back int) {
	if back < 0 || back > len(e.history) {
		return
	}
	if e.back == 0 {
		e.draft = e.String()
	}
	e.back = back
	recalled := e.draft
	if back > 0 {
		recalled = e.history[len(e.history)-back]
	}
	e.replace(0, len(e.text), recalled)
}

// finish moves the line into the history, and starts an empty one.
func (e *editor) finish() {
	history := slices.Compact(append(e.history, e.String()))
	*e = editor{history: history[max(len(history)-maxHistory, 0):]}
}
