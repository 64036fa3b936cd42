package explain

import (
	"encoding/hex"
	"slices"

	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/internal/format/compose"
	"github.com/vfdemu/vfdemu/internal/format/notation"
	"github.com/vfdemu/vfdemu/parser"
)

// Fix is a proposal to mend a stream. One that passes its trial becomes a Change.
type Fix struct {
	Edits []Edit // in the order of the stream
	Flags []Flag
}

// Edit puts Bytes in the place of those from one offset up to another.
type Edit struct {
	From, To int64
	Bytes    []byte
}

// growth returns how many bytes longer the edit makes the stream.
func (e Edit) growth() int64 { return int64(len(e.Bytes)) - (e.To - e.From) }

// Flag is a setting of the display, as the command line gives it.
type Flag struct {
	Name  string // model, emulation, charset, codepage or quirk
	Value string
}

// String returns the flag as it is typed, such as "--codepage pc858".
func (f Flag) String() string { return "--" + f.Name + " " + f.Value }

// WithFlags returns settings as the flags change them.
func WithFlags(settings device.Settings, flags []Flag) device.Settings {
	for _, flag := range flags {
		switch flag.Name {
		case "model":
			settings.Model = flag.Value
		case "emulation":
			settings.Emulation = flag.Value
		case "charset":
			settings.Charset = flag.Value
		case "codepage":
			settings.CodePage = flag.Value
		case "quirk":
			settings.Quirks = append(slices.Clone(settings.Quirks), flag.Value)
		}
	}
	return settings
}

// Apply returns data, which starts at an offset, with the edits made.
func (f Fix) Apply(data []byte, start int64) (out []byte) {
	done := start
	for _, e := range f.Edits {
		out = append(out, data[done-start:e.From-start]...)
		out = append(out, e.Bytes...)
		done = e.To
	}
	return append(out, data[done-start:]...)
}

// Moved returns where the edits leave the byte at an offset, and whether they keep
// it. For a byte that they take out, it returns the start of what replaces it.
func (f Fix) Moved(offset int64) (moved int64, kept bool) {
	var shift int64
	for _, e := range f.Edits {
		if offset < e.To {
			return min(offset, e.From) + shift, offset < e.From
		}
		shift += e.growth()
	}
	return offset + shift, true
}

// Change returns the fix as one replacement in data, which starts at an offset.
func (f Fix) Change(data []byte, start int64) *Change {
	change := &Change{Flags: f.Flags}
	if len(f.Edits) > 0 {
		from, to := f.Edits[0].From, f.Edits[len(f.Edits)-1].To
		change.Offset = from
		change.Old = slices.Clone(data[from-start : to-start])
		change.New = f.Apply(change.Old, from)
	}
	return change
}

// Change is a fix that was tried and works: bytes to send in place of others, flags
// to add, or both.
type Change struct {
	Offset   int64
	Old, New []byte
	Flags    []Flag
}

// Apply returns a whole stream with the change made.
func (c *Change) Apply(stream []byte) []byte {
	return slices.Concat(stream[:c.Offset], c.New, stream[int(c.Offset)+len(c.Old):])
}

// ChangeRecord is the JSON form of a Change. Its fields are released: add, and never
// rename or remove.
type ChangeRecord struct {
	Offset int64    `json:"offset"`
	Old    string   `json:"old"`
	New    string   `json:"new"`
	Flags  []string `json:"flags,omitempty"` // as words of a command line
}

// Record returns the JSON form of the change, or nil if there is no change.
func (c *Change) Record() *ChangeRecord {
	if c == nil {
		return nil
	}
	record := &ChangeRecord{Offset: c.Offset, Old: hex.EncodeToString(c.Old), New: hex.EncodeToString(c.New)}
	for _, flag := range c.Flags {
		record.Flags = append(record.Flags, "--"+flag.Name, flag.Value)
	}
	return record
}

// ToPaste returns bytes as a set's manual writes them, and then in hex, as in
// "ESC t 13 (hex 1B 74 13)". Without the hex, people take the 13 for decimal.
func ToPaste(set parser.Set, data []byte) string {
	return compose.Spell(set, data) + " (hex " + notation.Hex(data) + ")"
}

// PutIn reports whether an offset of the edited stream is of a byte that an edit has put in.
func (f Fix) PutIn(offset int64) bool {
	var shift int64
	for _, e := range f.Edits {
		start := e.From + shift
		if start <= offset && offset < start+int64(len(e.Bytes)) {
			return true
		}
		shift += e.growth()
	}
	return false
}
