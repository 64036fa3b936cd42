package portable

import (
	"encoding/json"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/internal/emulator/frames"
	"github.com/vfdemu/vfdemu/internal/explain"
	"github.com/vfdemu/vfdemu/internal/format/compose"
	"github.com/vfdemu/vfdemu/internal/format/notation"
)

// String returns the bytes as a script would send them.
func (c *Command) String() string {
	isContinued := c.row != nil && !strings.HasPrefix(string(c.Bytes), c.row.Code)
	return string(notation.AppendEvent(nil, c.op, c.row, c.Bytes, isContinued))
}

// WriteText writes the finding for people.
func (f *Finding) WriteText(w io.Writer) error {
	var out strings.Builder
	effect := strings.ReplaceAll(device.QuirkNamed(f.Quirk).Effect, "`", "")
	fmt.Fprintf(&out, "%s: a unit that %s\n  ", f.Quirk, strings.ToLower(effect[:1])+effect[1:])
	if f.Command.Place.Line > 0 {
		fmt.Fprintf(&out, "%s, ", f.Command.Place)
	}
	fmt.Fprintf(&out, "byte %d: %s\n", f.Command.Offset, &f.Command)
	writeScreen(&out, "quirk off", f.Without.Text(), f.With.Text())
	writeScreen(&out, "quirk on", f.With.Text(), f.Without.Text())
	if advice := remedies[f.Quirk].advice; advice != "" {
		fmt.Fprintf(&out, "  %s\n", advice)
	}
	if f.Change != nil {
		f.writeChange(&out)
	}
	_, err := io.WriteString(w, out.String())
	return err
}

// writeScreen writes a screen beside a label. It leaves out the dots that the other screen
// has too, since a row of bar glyphs would bury the few that differ.
func writeScreen(out *strings.Builder, label string, text, other frames.Text) {
	text.Details = slices.DeleteFunc(slices.Clone(text.Details), func(detail string) bool {
		return strings.HasPrefix(detail, "dots ") && slices.Contains(other.Details, detail)
	})
	for line := range strings.Lines(text.String()) {
		fmt.Fprintf(out, "  %-10s%s", label, line)
		label = ""
	}
}

func (f *Finding) writeChange(out *strings.Builder) {
	change := f.Change
	old := compose.Spell(f.set, change.Old)
	if change.Offset == f.Command.Offset && len(change.Old) == len(f.Command.Bytes) {
		old = f.Command.String() // it may be a command that only the rival has
	}
	if len(change.New) == 0 {
		fmt.Fprintf(out, "  It is the same either way without %s at byte %d.\n", old, change.Offset)
		return
	}
	fmt.Fprintf(out, "  This is the same either way. At byte %d,\n", change.Offset)
	fmt.Fprintf(out, "  for       %s\n", old)
	fmt.Fprintf(out, "  send      %s\n", compose.Spell(f.set, change.New))
	fmt.Fprintf(out, "  in hex    %s\n", notation.Hex(change.New))
}

// record is the JSON form of a Finding. Its fields are released: add, and never
// rename or remove.
type record struct {
	Quirk    string                `json:"quirk"`
	Offset   int64                 `json:"offset"`
	Line     int                   `json:"line,omitempty"`
	Notation string                `json:"notation"`
	Without  frames.Text           `json:"without"`
	With     frames.Text           `json:"with"`
	Advice   string                `json:"advice,omitempty"`
	Change   *explain.ChangeRecord `json:"change,omitempty"`
}

// WriteJSON writes the finding as one line.
func (f *Finding) WriteJSON(w io.Writer) error {
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	return encoder.Encode(record{
		Quirk:    f.Quirk,
		Offset:   f.Command.Offset,
		Line:     f.Command.Place.Line,
		Notation: f.Command.String(),
		Without:  f.Without.Text(),
		With:     f.With.Text(),
		Advice:   remedies[f.Quirk].advice,
		Change:   f.Change.Record(),
	})
}
