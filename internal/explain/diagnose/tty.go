package diagnose

import (
	"bytes"

	"github.com/vfdemu/vfdemu/internal/explain"
	"github.com/vfdemu/vfdemu/parser"
)

// untranslated proposes to undo what a tty does to 0A, if that would mend a command at the
// fault. A move to column 10, ESC l 0A 02, arrives through one as ESC l 0D 0A 02.
func untranslated(near stretch, fault int64, set parser.Set) []remedy {
	r := remedy{words: "Each 0A here has a 0D before it, as when a tty translates line ends. " +
		"Make the port raw, as with stty -opost, or open it in binary mode."}
	for i := 1; i < len(near.bytes); i++ {
		if near.bytes[i] != '\n' {
			continue
		}
		if near.bytes[i-1] != '\r' {
			return nil
		}
		at := near.start + int64(i)
		r.Edits = append(r.Edits, explain.Edit{From: at - 1, To: at})
	}
	moved, _ := r.Moved(fault)
	if !inCommandWithLF(r.Apply(near.bytes, near.start), moved-near.start, set) {
		return nil
	}
	return []remedy{r.asked().absorbing()}
}

// inCommandWithLF reports whether an offset of data is in a sound command that has 0A after
// its first byte. Just after counts too: that is where its last byte had been pushed to.
func inCommandWithLF(data []byte, offset int64, set parser.Set) bool {
	for p := parser.New(set); ; {
		n, e := p.Next(data)
		if e == nil || e.Offset > offset {
			return false
		}
		data = data[n:]
		isSound := e.Command != nil && e.Fault == parser.NoFault && e.Command.Body != parser.StringBody
		if isSound && bytes.Contains(e.Bytes[1:], []byte("\n")) && offset <= e.Offset+int64(len(e.Bytes)) {
			return true
		}
	}
}
