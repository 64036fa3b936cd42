package web

import (
	"bytes"
	"strings"

	"github.com/vfdemu/vfdemu/internal/draw/appearance"
	"github.com/vfdemu/vfdemu/internal/draw/picture"
	"github.com/vfdemu/vfdemu/internal/draw/plain"
	"github.com/vfdemu/vfdemu/internal/emulator/setup"
	"github.com/vfdemu/vfdemu/internal/explain"
	"github.com/vfdemu/vfdemu/internal/format/compose"
	"github.com/vfdemu/vfdemu/internal/format/notation"
	"github.com/vfdemu/vfdemu/internal/live"
	"github.com/vfdemu/vfdemu/internal/ui/console"
)

// editor makes editions from the views of a display.
type editor struct {
	loop     *live.Loop
	readOnly bool
	last     edition
	output   output
}

// next returns the edition of v. Unless withLists is set, it keeps the lists that
// cost the loop some work as they were.
func (ed *editor) next(v *live.View, withLists bool) *edition {
	e := &ed.last
	if e.isEmpty() {
		e.switches = encode(newPageSwitches(ed.readOnly))
		e.vectors = encode(everyVector())
	}
	e.present = encode(newPagePresent(v))
	if withLists {
		e.messages = encodeEach(v.Messages, func(m *live.Message) pageMessage { return newPageMessage(m, v) })
		e.commands = encodeEach(ed.loop.Entries(maxListed), newPageCommand)
		e.frames, e.receipt = ed.output.update(ed.loop)
	}
	return new(*e)
}

type pageSwitches struct {
	ReadOnly bool                `json:"read_only"`
	Choices  map[string][]string `json:"choices"`
}

func newPageSwitches(readOnly bool) pageSwitches {
	choices := map[string][]string{}
	for _, name := range settings {
		choices[name] = setup.Find(name).Values()
	}
	return pageSwitches{ReadOnly: readOnly, Choices: choices}
}

// everyVector returns the picture of each model, since an earlier frame may be of any.
func everyVector() map[string]picture.Vector {
	vectors := map[string]picture.Vector{}
	for _, model := range setup.Find("model").Values() {
		vectors[model] = picture.NewVector(model)
	}
	return vectors
}

type pagePresent struct {
	Screen    plain.Screen       `json:"screen"`
	Faces     []picture.Lighting `json:"faces"`
	Port      string             `json:"port"`
	Pending   string             `json:"pending"`
	Suggested string             `json:"suggested"`
	Show      string             `json:"show"`
	Recording bool               `json:"recording"`
	States    string             `json:"states"`
	Greeting  string             `json:"greeting"`
	Example   string             `json:"example"`
}

func newPagePresent(v *live.View) pagePresent {
	present := pagePresent{
		Screen:    plain.NewScreen(&v.Snapshot),
		Faces:     picture.Light(new(appearance.SceneOf(&v.Snapshot))),
		Port:      v.Port,
		Pending:   v.Pending,
		Suggested: v.Suggested,
		Show:      v.Driven,
		Recording: v.Recording,
		States:    strings.Join(console.UnusualStates(&v.Snapshot), " · "),
		Example:   console.FirstLine(v.Emulation),
	}
	if v.Received == 0 && v.Port != "" {
		present.Greeting = console.Greeting(v.Port, v.Emulation)
	}
	return present
}

type pageMessage struct {
	Level live.Level `json:"level"`
	Label string     `json:"label"`
	Text  string     `json:"text"`
	Fix   string     `json:"fix"`
}

func newPageMessage(m *live.Message, v *live.View) pageMessage {
	message := pageMessage{
		Level: m.Level,
		Label: strings.TrimSpace(string(m.Level)+" "+m.Code) + explain.Times(m.Count),
		Text:  m.Text,
	}
	if fix := []byte(m.Fix); canCopy(fix) {
		message.Fix = sendLine(fix, compose.Spell(v.Emulation, fix))
	}
	return message
}

type pageCommand struct {
	Offset  int64      `json:"offset"`
	Bytes   string     `json:"bytes"`
	Meaning string     `json:"meaning"`
	Level   live.Level `json:"level"`
	Line    string     `json:"line"`
	Typed   bool       `json:"typed"`
}

func newPageCommand(e *explain.Entry) pageCommand {
	command := pageCommand{Offset: e.Offset, Meaning: plain.Printable(e.Meaning()), Typed: e.Typed}
	if e.Note != "" {
		command.Level = live.Note
	} else {
		command.Bytes = e.Brief()
	}
	if canCopy(e.Bytes) {
		command.Line = sendLine(e.Bytes, e.Notation())
	}
	for _, d := range e.Diagnostics {
		command.Meaning += " [" + d.Code.String() + "]"
		if command.Level != live.Warning {
			command.Level = live.Level(d.Code.Level())
		}
	}
	return command
}

// canCopy reports whether the page offers data as code. Its line goes into a URL, where
// a byte may take nine characters, and that must fit in maxHeader.
func canCopy(data []byte) bool {
	const mostBytes = 600
	return len(data) > 0 && len(data) <= mostBytes
}

// sendLine returns a console line that sends exactly data. That is the manual's
// spelling, unless its bytes would depend on the code page.
func sendLine(data []byte, spelling string) string {
	parts, err := notation.Parse(spelling)
	isExact := err == nil && len(parts) == 1 && parts[0].Rune == 0 && bytes.Equal(parts[0].Bytes, data)
	if !isExact {
		spelling = notation.Bytes(data)
	}
	return "send " + spelling
}
