package portable

import (
	"encoding/hex"
	"encoding/json"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/internal/emulator/frames"
	"github.com/vfdemu/vfdemu/internal/format/compose"
	"github.com/vfdemu/vfdemu/internal/format/notation"
)

func (c *Command) String() string {
	return string(notation.AppendEvent(nil, c.op, c.row, c.Bytes, c.row != nil && !strings.HasPrefix(string(c.Bytes), c.row.Code)))
}

func (f *Finding) old() string {
	if f.Change.Offset == f.Command.Offset && len(f.Change.Old) == len(f.Command.Bytes) {
		return f.Command.String()
	}
	return compose.Spell(f.set, f.Change.Old)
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
	screens := [...]frames.Text{f.Without.Text(), f.With.Text()}
	for i, text := range screens {
		// A screen of bar glyphs would bury the few that differ.
		text.Details = slices.DeleteFunc(slices.Clone(text.Details), func(detail string) bool {
			return strings.HasPrefix(detail, "dots ") && slices.Contains(screens[1-i].Details, detail)
		})
		label := [...]string{"quirk off", "quirk on"}[i]
		for line := range strings.Lines(text.String()) {
			fmt.Fprintf(&out, "  %-10s%s", label, line)
			label = ""
		}
	}
	if advice := remedies[f.Quirk].advice; advice != "" {
		fmt.Fprintf(&out, "  %s\n", advice)
	}
	switch c := f.Change; {
	case c == nil:
	case len(c.New) == 0:
		fmt.Fprintf(&out, "  It is the same either way without %s at byte %d.\n", f.old(), c.Offset)
	default:
		fmt.Fprintf(&out, "  This is the same either way. At byte %d,\n  for       %s\n  send      %s\n", c.Offset, f.old(), compose.Spell(f.set, c.New))
	}
	_, err := io.WriteString(w, out.String())
	return err
}

// record is the JSON form of a Finding. Its fields are released: add, and never
// rename or remove.
type record struct {
	Quirk    string        `json:"quirk"`
	Offset   int64         `json:"offset"`
	Line     int           `json:"line,omitempty"`
	Notation string        `json:"notation"`
	Without  frames.Text   `json:"without"`
	With     frames.Text   `json:"with"`
	Advice   string        `json:"advice,omitempty"`
	Change   *changeRecord `json:"change,omitempty"`
}

type changeRecord struct {
	Offset int64  `json:"offset"`
	Old    string `json:"old"`
	New    string `json:"new"`
}

// WriteJSON writes the finding as one line.
func (f *Finding) WriteJSON(w io.Writer) error {
	r := record{f.Quirk, f.Command.Offset, f.Command.Place.Line, f.Command.String(), f.Without.Text(), f.With.Text(), remedies[f.Quirk].advice, nil}
	if c := f.Change; c != nil {
		r.Change = &changeRecord{c.Offset, hex.EncodeToString(c.Old), hex.EncodeToString(c.New)}
	}
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	return encoder.Encode(r)
}
