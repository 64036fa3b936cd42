package terminal

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/internal/draw/plain"
	"github.com/vfdemu/vfdemu/internal/explain"
	"github.com/vfdemu/vfdemu/internal/live"
	"github.com/vfdemu/vfdemu/internal/ui/console"
	"github.com/vfdemu/vfdemu/screen"
)

// inspector is the pane of the latest commands. Paused, it holds a copy of the
// history, while the display goes on.
type inspector struct {
	open, paused bool
	entries      []explain.Entry
	chosen       int // an index into entries
}

func (in *inspector) resume() {
	in.paused = false
	in.entries = nil
}

// current returns the entry that the user has stepped to, or nil.
func (in *inspector) current() *explain.Entry {
	if len(in.entries) == 0 {
		return nil
	}
	return &in.entries[in.chosen]
}

// toggleInspector always opens it from the stage, which hides it.
func (u *ui) toggleInspector() error {
	u.inspector.open = !u.inspector.open || u.Stage
	u.Stage = false
	u.inspector.resume()
	return nil
}

// step pauses the inspector, and moves through the history. The stage ignores it,
// since nothing there would say why the display has stopped.
func (u *ui) step(by int) {
	in := &u.inspector
	if u.Stage {
		return
	}
	if !in.paused {
		in.open = true
		in.paused = true
		in.entries = u.loop.Entries(live.MaxEntries)
		in.chosen = len(in.entries) - 1
	}
	in.chosen = max(min(in.chosen+by, len(in.entries)-1), 0)
}

// inspectorPane has the hidden state, the commands, and a message at its foot.
func (u *ui) inspectorPane(width, rows int) []line {
	const fewestListed = 3
	head := u.inspectorHead(width)
	foot := u.inspectorFoot(width)
	foot = foot[:min(len(foot), max(rows-len(head)-fewestListed, 0))]
	listed := max(rows-len(head)-len(foot), 0)
	list := u.inspectorList(width, listed)
	return slices.Concat(head, list, make([]line, listed-len(list)), foot)
}

func (u *ui) inspectorHead(width int) []line {
	in := &u.inspector
	title := "Inspector"
	snapshot := &u.view.Snapshot
	moment := cmp.Or(u.view.Client, "no command is open")
	if u.view.Pending != "" {
		moment = "waiting for the end of " + u.view.Pending
	}
	if entry := in.current(); entry != nil {
		title = fmt.Sprintf("Paused: the screen after %d of %d", in.chosen+1, len(in.entries))
		snapshot = entry.Screen
		moment = fmt.Sprintf("at %.3fs", entry.At.Seconds())
	}
	return []line{
		{text: "── " + title + " " + strings.Repeat("─", width), style: faint},
		{text: join(drawingState(snapshot)...)},
		{text: join(append(characterState(snapshot), moment)...)},
	}
}

// inspectorFoot has the diagnostics of the chosen command, or else one message: the
// verdict if there is one to act on, or the newest.
func (u *ui) inspectorFoot(width int) (lines []line) {
	if entry := u.inspector.current(); entry != nil {
		for _, d := range entry.Diagnostics {
			lines = append(lines, u.messageLines(live.MessageOf(d), width)...)
		}
		return lines
	}
	messages := messagesToShow(u.view)
	switch {
	case len(messages) == 0:
		return nil
	case u.view.Suggested != "" && messages[0].Verdict:
		return u.messageLines(messages[0], width)
	}
	return u.messageLines(messages[len(messages)-1], width)
}

// inspectorList has the latest commands, or those around the chosen one.
func (u *ui) inspectorList(width, rows int) []line {
	in := &u.inspector
	if !in.paused {
		entries := u.loop.Entries(rows + 1) // one more, for the first gap
		return entryLines(entries, max(len(entries)-rows, 0), width)
	}
	first := max(min(in.chosen-rows/2, len(in.entries)-rows), 0)
	list := entryLines(in.entries[:min(first+rows, len(in.entries))], first, width)
	if chosen := in.chosen - first; chosen < len(list) {
		list[chosen].style = reversed
	}
	return list
}

// drawingState lists what decides where and how the next character is drawn.
func drawingState(s *device.Snapshot) []string {
	facts := []string{fmt.Sprintf("cursor %d,%d", s.Cursor.Column, s.Cursor.Row), console.ModeName(s.Mode)}
	if s.Locked {
		facts = append(facts, "string mode")
	}
	if who := console.Listeners(s); who != "" {
		facts = append(facts, who)
	}
	for _, w := range s.Windows {
		if w != (screen.Window{}) {
			facts = append(facts, fmt.Sprintf("window %d,%d-%d,%d", w.Left, w.Top, w.Right, w.Bottom))
		}
	}
	if s.Activity != device.Idle {
		facts = append(facts, string(s.Activity))
	}
	if s.Reversing {
		facts = append(facts, "reverse")
	}
	return facts
}

// characterState lists what decides which character a byte on the line shows.
func characterState(s *device.Snapshot) []string {
	facts := []string{
		fmt.Sprintf("%d %s", s.Baud, s.Parity),
		s.Charset.National.String() + "/" + s.Charset.Page.String(),
	}
	if s.GlyphCount > 0 || s.UserGlyphs {
		facts = append(facts, explain.Plural(s.GlyphCount, "user glyph")+choose(s.UserGlyphs, ", on", ", off"))
	}
	return facts
}

// entryLines returns a line for each entry from first on.
func entryLines(entries []explain.Entry, first, width int) (lines []line) {
	for i := first; i < len(entries); i++ {
		gap := entries[i].At - entries[max(i-1, 0)].At
		lines = append(lines, entryLine(&entries[i], gap, width))
	}
	return lines
}

func entryLine(e *explain.Entry, gap time.Duration, width int) line {
	place := fmt.Sprintf("%8s %7d  ", gapText(gap), e.Offset)
	meaning := plain.Printable(e.Meaning())
	var codes []string
	label := hintLabel
	for _, d := range e.Diagnostics {
		codes = append(codes, "["+d.Code.String()+"]")
		if d.Code.IsWarning() {
			label = warningLabel
		}
	}
	tags := strings.Join(codes, " ")
	if tags != "" {
		meaning = tags + " " + meaning
	}
	if e.Note != "" {
		return line{text: place + meaning, style: faint}.mark(tags, label)
	}
	bytesWidth := max((width-len(place))*2/5, 1)
	return line{text: fit(place+fit(e.Brief(), bytesWidth)+" "+meaning, width)}.mark(tags, label)
}

// gapText returns such as "+120ms", or "" for no time at all.
func gapText(gap time.Duration) string {
	gap = gap.Round(time.Millisecond)
	switch {
	case gap >= 10*time.Second:
		return "+" + gap.Round(time.Second).String()
	case gap > 0:
		return "+" + gap.String()
	}
	return ""
}
