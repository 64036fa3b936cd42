package terminal

import (
	"slices"

	"github.com/vfdemu/vfdemu/internal/explain"
)

func helpPane(width int) []line {
	const keyWidth, itemWidth = 11, 40
	items := []string{fit("q, Ctrl-C", keyWidth) + "quit"}
	for _, k := range keys {
		name := choose(k.char == ' ', "space", string(k.char))
		items = append(items, fit(name, keyWidth)+k.help)
	}
	items = append(items, fit("↑ ↓ PgUp", keyWidth)+"step through the history")

	columns := min(max(width/itemWidth, 1), 2)
	lines := make([]line, (len(items)+columns-1)/columns)
	for i, item := range items {
		lines[i%len(lines)].text += fit(" "+item, itemWidth)
	}
	return append([]line{{text: " Keys", style: bold}}, lines...)
}

// usualPane says how to send a first message, until one has come. Then it has the
// messages, and the latest commands in the rows that they leave.
func (u *ui) usualPane(width, rows int) []line {
	lines := u.messagePane(width, rows)
	nothingHasCome := u.view.Received == 0 && u.view.Driven == ""
	roomForCommands := rows - len(lines) - 1 // under their heading
	switch {
	case nothingHasCome && len(lines) > 0:
		lines = append(lines, line{})
		fallthrough
	case nothingHasCome:
		lines = append(lines, u.welcome(width, rows-len(lines))...)
	case roomForCommands > 0:
		return append(lines, u.latestCommands(width, roomForCommands)...)
	}
	if len(lines) < rows {
		return slices.Insert(lines, 0, line{})
	}
	return lines
}

// clear empties the usual pane. The inspector keeps the commands.
func (u *ui) clear() error {
	for _, last := range u.loop.Entries(1) {
		u.lastCleared = &last
	}
	return u.loop.ClearMessages()
}

// latestCommands lists up to limit of them under a heading. It leaves out the notes,
// of which a client that opens the port for each command makes two.
func (u *ui) latestCommands(width, limit int) []line {
	const entriesPerCommand = 3
	entries := u.loop.Entries(entriesPerCommand * (limit + 1))
	if u.lastCleared != nil {
		cleared := slices.IndexFunc(entries, func(e explain.Entry) bool { return isSameEntry(&e, u.lastCleared) })
		entries = entries[cleared+1:]
	}
	entries = slices.DeleteFunc(entries, func(e explain.Entry) bool { return e.Note != "" })
	heading := line{text: "   after    byte  Latest commands", style: faint}
	return append([]line{heading}, entryLines(entries, max(len(entries)-limit, 0), width)...)
}

// isSameEntry is false for a run of text that has grown since.
func isSameEntry(a, b *explain.Entry) bool {
	samePlace := a.At == b.At && a.Offset == b.Offset
	return samePlace && a.Note == b.Note && len(a.Bytes) == len(b.Bytes)
}
