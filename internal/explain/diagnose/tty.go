package diagnose

import (
	"bytes"

	"github.com/vfdemu/vfdemu/internal/explain"
	"github.com/vfdemu/vfdemu/parser"
)

// untranslated proposes to undo what a tty does to 0A, if a command would then have one.
// A move to column 10, ESC l 0A 02, arrives through one as ESC l 0D 0A 02.
func untranslated(near stretch, set parser.Set) []remedy {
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
	if !hasCommandWithLF(r.Apply(near.bytes, near.start), set) {
		return nil
	}
	return []remedy{r.asked().absorbing()}
}

// hasCommandWithLF reports whether a command of data has 0A after its first byte.
func hasCommandWithLF(data []byte, set parser.Set) bool {
	for p := parser.New(set); ; {
		n, e := p.Next(data)
		if e == nil {
			return false
		}
		if e.Command != nil && bytes.Contains(e.Bytes[1:], []byte("\n")) {
			return true
		}
		data = data[n:]
	}
}
