package explain

import (
	"encoding/hex"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/font"
	"github.com/vfdemu/vfdemu/internal/draw/plain"
	"github.com/vfdemu/vfdemu/internal/format/notation"
	"github.com/vfdemu/vfdemu/parser"
	"github.com/vfdemu/vfdemu/screen"
)

// The most bytes in one entry.
const (
	maxText   = 80
	maxPassed = 2048
)

// Entry is a line of a trace: a command, a run of text or of printer data, or a
// note of something that is no bytes at all.
type Entry struct {
	Offset      int64
	At          time.Duration
	Bytes       []byte
	Note        string
	Diagnostics []Diagnostic
	Screen      *device.Snapshot // afterwards, if the log keeps screens
	Typed       bool             // it was typed at the console, and the host did not send it

	op        parser.Op
	command   *parser.Command
	argCount  int
	continued bool // it is the rest of a command too long for one entry
	outcome   device.Outcome
	charset   font.Charset
	userCodes []byte // those of its text that show a user glyph
}

// Clone returns a copy that shares nothing that a Log changes.
func (e *Entry) Clone() Entry {
	clone := *e
	clone.Bytes = slices.Clone(e.Bytes)
	clone.Diagnostics = slices.Clone(e.Diagnostics)
	clone.userCodes = slices.Clone(e.userCodes)
	if e.Screen != nil {
		clone.Screen = new(*e.Screen)
	}
	return clone
}

// Passed reports whether the entry is data that was not for the display.
func (e *Entry) Passed() bool { return e.op == parser.Passed }

// Notation returns the bytes as a script would send them.
func (e *Entry) Notation() string { return string(e.AppendNotation(nil)) }

// AppendNotation appends Notation to out.
func (e *Entry) AppendNotation(out []byte) []byte {
	return notation.AppendEvent(out, e.op, e.command, e.Bytes, e.continued)
}

// Brief is Notation with printer data cut short.
func (e *Entry) Brief() string {
	const shown = 8
	if e.Passed() && len(e.Bytes) > 3*shown {
		return notation.Bytes(e.Bytes[:shown]) + " ..."
	}
	return e.Notation()
}

// Name returns the command's name, or what kind of entry it is.
func (e *Entry) Name() string {
	switch {
	case e.Note != "":
		return "note"
	case e.command != nil:
		return e.command.Name
	case e.op == parser.Text:
		return "text"
	case e.op == parser.Passed:
		return "printer data"
	case e.op == parser.Unfinished:
		return "unfinished"
	case e.Bytes[0] == 0:
		return "padding"
	}
	return "unknown"
}

// Meaning returns the name with the arguments, what became of it, and whether it
// was typed.
func (e *Entry) Meaning() string {
	if e.Typed && e.Note == "" {
		return e.effect() + " (typed)"
	}
	return e.effect()
}

// effect is Meaning, without who sent it.
func (e *Entry) effect() string {
	if e.Note != "" {
		return e.Note
	}
	meaning := e.Name()
	switch {
	case e.op == parser.Text:
		meaning += e.asShown()
	case e.op == parser.Passed:
		meaning += ", " + Plural(len(e.Bytes), "byte")
	case e.command == nil:
		return meaning
	case e.op == parser.Unfinished:
		return meaning + " (unfinished)"
	case e.continued:
		meaning += " (continued)"
	case e.argCount > 0:
		meaning += ": " + e.arguments()
	}
	return meaning + outcomeWords[e.outcome]
}

var outcomeWords = [...]string{
	device.Dropped: " (dropped)",
	device.Locked:  " (ignored: string mode)",
	device.Refused: " (refused)",
	device.Stored:  " (macro)",
}

// asShown returns text in quotes as the glass shows it, or "" if that is as ASCII has it.
func (e *Entry) asShown() string {
	isOther := func(code byte) bool { return e.shows(code) != rune(code) }
	if !slices.ContainsFunc(e.Bytes, isOther) {
		return ""
	}
	shown := make([]rune, len(e.Bytes))
	for i, code := range e.Bytes {
		shown[i] = e.shows(code)
	}
	return ` "` + string(shown) + `"`
}

// shows returns the character that a code of the entry's text puts on the glass.
func (e *Entry) shows(code byte) rune {
	if slices.Contains(e.userCodes, code) {
		return screen.UserRune
	}
	return e.charset.Rune(max(code, ' ')) // where a control code is text, it is a blank
}

// arguments names each argument with its value, as in "column 5, row 2".
func (e *Entry) arguments() string {
	var out strings.Builder
	for i, b := range e.Bytes[len(e.command.Code):][:e.argCount] {
		if i > 0 {
			out.WriteString(", ")
		}
		out.WriteString(e.argument(&e.command.Args[i], b))
	}
	return out.String()
}

// listeners names the values of parser.Select.
var listeners = [...]string{1: "printer", "display", "both", "customer side", "operator side"}

func (e *Entry) argument(arg *parser.Arg, b byte) string {
	value, label, inRange := arg.Decode(b)
	isCharacterCode := arg.Ranges[0].Low == ' ' && arg.Ranges[0].High == 0xFF
	switch {
	case !inRange:
		return fmt.Sprintf("%s %d?", arg.Name, b)
	case label != "":
		return label
	case arg.Name == "on":
		return [...]string{"off", "on"}[value&1]
	case e.op == parser.Select:
		return listeners[value]
	case isCharacterCode:
		return fmt.Sprintf("%s %02X", arg.Name, b)
	}
	return arg.Name + " " + strconv.Itoa(value)
}

// Record is the JSON form of an Entry. Its fields are released: add, and never
// rename or remove.
type Record struct {
	Offset      int64        `json:"offset"`
	TimeMS      *int64       `json:"time_ms,omitempty"`
	Bytes       string       `json:"bytes"`
	Command     string       `json:"command"`
	Notation    string       `json:"notation"`
	Meaning     string       `json:"meaning"`
	Typed       bool         `json:"typed,omitempty"`
	Diagnostics []finding    `json:"diagnostics,omitempty"`
	Lines       *plain.Lines `json:"lines,omitempty"`
}

type finding struct {
	Code    string        `json:"code"`
	Level   string        `json:"level"`
	Message string        `json:"message"`
	Change  *ChangeRecord `json:"change,omitempty"`
}

// Record returns the JSON form of the entry, with its time if timed is set.
func (e *Entry) Record(timed bool) Record {
	r := Record{
		Offset:   e.Offset,
		Bytes:    hex.EncodeToString(e.Bytes),
		Command:  e.Name(),
		Notation: e.Notation(),
		Meaning:  e.Meaning(),
		Typed:    e.Typed,
	}
	if timed {
		r.TimeMS = new(e.At.Milliseconds())
	}
	for _, d := range e.Diagnostics {
		r.Diagnostics = append(r.Diagnostics, finding{d.Code.String(), d.Code.Level(), d.Message(), d.Change.Record()})
	}
	if e.Screen != nil {
		r.Lines = new(e.Screen.Lines())
	}
	return r
}
