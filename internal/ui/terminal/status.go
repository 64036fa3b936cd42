package terminal

import (
	"cmp"
	"fmt"

	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/internal/draw/plain"
	"github.com/vfdemu/vfdemu/internal/explain"
	"github.com/vfdemu/vfdemu/internal/ui/console"
	"github.com/vfdemu/vfdemu/passthrough"
)

// statusRows returns the most rows that a terminal of this height spares for the status.
func (u *ui) statusRows(height int) int {
	switch {
	case height < 4:
		return 0
	case height < 14:
		return 1
	case height < 21, u.inspector.open && height < 30:
		return 2
	}
	return 4
}

// status returns the rows at the foot. A state has a row only while it matters.
func (u *ui) status(width, height int) []line {
	spared := u.statusRows(height)
	rows := []line{u.statusBar(width), u.keyHints()}
	if spared <= len(rows) {
		return rows[:spared]
	}
	if u.printerMatters() {
		rows = append([]line{printerState(&u.view.Snapshot)}, rows...)
	}
	// The inspector has the whole state.
	if states := console.UnusualStates(&u.view.Snapshot); len(states) > 0 && !u.inspector.open {
		rows = append([]line{{text: fit(join(states...), width)}}, rows...)
	}
	return rows
}

// statusBar says where the display is, what it is, and where its page is.
func (u *ui) statusBar(width int) line {
	const shortestPort = len("tcp:127.0.0.1:9100")
	v := u.view
	page := ""
	if u.Page != "" {
		page = "  page " + u.Page + " "
	}
	room := width - length(page)
	source := cmp.Or(v.Driven, plain.Printable(v.Port))

	// A long path gives way first, and then the facts, from the last.
	facts := []string{identity(&v.Snapshot), explain.Plural(v.Received, "byte")}
	roomForSource := func() int { return room - length(join(append([]string{""}, facts...)...)) }
	for len(facts) > 0 && roomForSource() < min(length(source), shortestPort) {
		facts = facts[:len(facts)-1]
	}
	source = keepEnd(source, max(roomForSource(), 1))
	text := join(append([]string{source}, facts...)...)
	return line{text: fit(text, max(room, 0)) + page, style: reversed}
}

// identity returns "CD5220", or "CD5220 set to epson" for a set of another name.
func identity(s *device.Snapshot) string {
	badge := device.ModelNamed(s.Model).Badge
	isOwnSet := s.Emulation.String() == s.Model || s.Emulation.Traits().Model == s.Model
	if isOwnSet {
		return badge
	}
	return badge + " set to " + s.Emulation.String()
}

// keyHints names the keys that are most useful now, or answers the last one.
func (u *ui) keyHints() line {
	if u.notice != "" {
		return line{text: " " + plain.Printable(u.notice), style: bold}
	}
	hints := []string{"q quit", "? keys"}
	switch {
	case u.console.open:
		hints = []string{"Enter send", "Tab complete", "↑↓ history", "Esc close"}
	case u.inspector.open:
		pause := choose(u.inspector.paused, "space resume", "space pause")
		hints = append(hints, "i close", "↑↓ step", pause, "w write script")
	case u.view.Driven != "":
		hints = append(hints, ": console", "i inspector", "f stage", "space pause", "n next")
	default:
		hints = append(hints, ": console", "i inspector", "f stage", choose(u.text, "t dots", "t text"))
	}
	if u.view.Recording {
		hints = append(hints, "recording")
	}
	return line{text: join(hints...), style: faint}
}

// printerMatters reports whether there is a printer, or anything has been done to one.
func (u *ui) printerMatters() bool {
	idle := passthrough.Status{Ready: true}
	return u.Printer || u.view.Printer != idle
}

func printerState(s *device.Snapshot) line {
	p := s.Printer
	state := choose(p.Busy, "printer busy", "printer ready")
	facts := []string{state, explain.Plural(p.Forwarded, "byte") + " passed on"}
	if p.Buffered > 0 {
		facts = append(facts, fmt.Sprintf("%d of %d waiting", p.Buffered, passthrough.Size))
	}
	if p.Lost > 0 {
		facts = append(facts, fmt.Sprintf("%d lost", p.Lost))
	}
	if !s.DTR {
		facts = append(facts, "the till is told to wait")
	}
	row := line{text: join(facts...)}
	switch {
	case p.Lost > 0:
		return row.mark(fmt.Sprintf("%d lost", p.Lost), warningLabel)
	case p.Busy:
		return row.mark(state, hintLabel)
	}
	return row
}
