package terminal

import (
	"errors"
	"slices"
	"strings"

	"github.com/gdamore/tcell/v2"

	"github.com/vfdemu/vfdemu/internal/draw/plain"
	"github.com/vfdemu/vfdemu/internal/script"
	"github.com/vfdemu/vfdemu/internal/ui/console"
)

// consoleKey opens the console.
const consoleKey = ':'

// prompt is the console: a line whose bytes go to the display.
type prompt struct {
	open   bool
	editor editor
	// refusal is why the line was not sent, until the next key. If the line is at
	// fault, the cursor is at the place.
	refusal error
	// offered are the completions that Tab goes through, until another key.
	offered []console.Completion
	taken   int
}

var errReadOnly = errors.New("this display is read-only: start it without --read-only to type at it")

// openConsole opens it even on a read-only display. The user may type on without
// looking, and those letters must not be taken for keys.
func (u *ui) openConsole() error {
	u.setConsole(true)
	if u.ReadOnly {
		u.console.refusal = errReadOnly
	}
	return nil
}

func (u *ui) setConsole(open bool) {
	u.console.open = open
	u.console.refusal = nil
	u.screen.tty.typing.Store(open)
	u.inspector.resume() // a paused glass would hide what is typed
}

// pressInConsole handles a key while the console is open.
func (u *ui) pressInConsole(event *tcell.EventKey) {
	p := &u.console
	offered := p.offered
	p.offered, p.refusal = nil, nil
	switch event.Key() {
	case tcell.KeyEscape, tcell.KeyCtrlC:
		u.setConsole(false)
	case tcell.KeyCtrlL:
		u.glass.stale = true
	case tcell.KeyEnter, tcell.KeyLF:
		u.sendTyped()
	case tcell.KeyTab:
		u.complete(offered, 1)
	case tcell.KeyBacktab:
		u.complete(offered, -1)
	default:
		p.editor.press(event)
	}
}

// pasteInConsole takes one key of a paste, which never sends the line: the end of a
// pasted line becomes a blank.
func (u *ui) pasteInConsole(event *tcell.EventKey) {
	if event.Key() != tcell.KeyRune {
		event = tcell.NewEventKey(tcell.KeyRune, ' ', tcell.ModNone)
	}
	u.pressInConsole(event)
}

func (u *ui) sendTyped() {
	p := &u.console
	if strings.TrimSpace(p.editor.String()) == "" {
		return
	}
	if u.ReadOnly {
		p.refusal = errReadOnly
		return
	}
	p.refusal = u.loop.Type(p.editor.String())
	if p.refusal == nil {
		p.editor.finish()
	} else if fault, ok := errors.AsType[*script.LineError](p.refusal); ok {
		p.editor.cursor = min(fault.Column-1, len(p.editor.text))
	}
}

// complete takes the first completion, or goes on by one among those offered.
func (u *ui) complete(offered []console.Completion, by int) {
	p := &u.console
	if offered == nil {
		offered = u.completions()
		p.taken = 0
	} else {
		p.taken = (p.taken + by + len(offered)) % len(offered)
	}
	if len(offered) == 0 {
		return
	}
	p.editor.replace(0, p.editor.cursor, offered[p.taken].Line)
	if len(offered) > 1 {
		p.offered = offered
	}
}

func (u *ui) completions() []console.Completion {
	return console.Complete(u.view.Emulation, u.console.editor.beforeCursor())
}

// consolePane has the line at its foot. Above that is why it was refused, or how it
// may go on. Between lines, it is what the display made of the last one.
func (u *ui) consolePane(width, rows int) []line {
	p := &u.console
	room := max(rows-1, 0)
	var above []line
	switch betweenLines := len(p.editor.text) == 0 && len(p.editor.history) > 0; {
	case p.refusal != nil:
		above = wrap(" error "+plain.Printable(p.refusal.Error()), width, normal)
		above[0] = above[0].mark("error", warningLabel)
	case betweenLines:
		above = u.usualPane(width, room)
		above = append(above, make([]line, room)...)
	default:
		above = u.completionLines(width, room)
	}
	above = above[:min(len(above), room)]
	return slices.Concat(make([]line, room-len(above)), above, []line{p.typedLine(width)})
}

// completionLines lists the completions, with the one that Tab has taken in sight.
func (u *ui) completionLines(width, rows int) (lines []line) {
	p := &u.console
	offered, taken := p.offered, p.taken
	if offered == nil {
		offered, taken = u.completions(), -1
	}
	syntaxWidth := 0
	for _, completion := range offered {
		syntaxWidth = max(syntaxWidth, min(length(completion.Syntax), width/2))
	}
	for i, completion := range offered {
		row := line{text: "   " + fit(completion.Syntax, syntaxWidth) + "  " + completion.Name}
		if i == taken {
			row.style = reversed
		}
		lines = append(lines, row)
	}
	return lines[min(max(taken-rows+1, 0), len(lines)):]
}

// typedLine draws the line with its cursor, which scrolls to stay in sight.
func (p *prompt) typedLine(width int) line {
	const lead = " : "
	before := lead + keepEnd(p.editor.beforeCursor(), max(width-len(lead)-2, 1))
	after := append(slices.Clone(p.editor.text[p.editor.cursor:]), ' ')
	cursor := span{start: len(before), end: len(before) + len(string(after[0])), style: reversed}
	if p.refusal != nil {
		cursor.style = warningLabel.Underline(true)
	}
	return line{text: before + string(after), style: bold, marked: cursor}
}
