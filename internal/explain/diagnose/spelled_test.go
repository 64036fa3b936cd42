package diagnose

import (
	"bytes"
	"testing"
)

// The search takes four bytes at a time, so the place of a pair must not matter.
func TestScreenFindsAPairAnywhere(t *testing.T) {
	for _, c := range []struct {
		text         string
		paired, high bool
	}{
		{"SC", true, false}, {"OH", true, false}, {`\x`, true, false}, {"!#", true, false},
		{"CS", false, false}, {"SX", false, false}, {"S C", false, false}, {"\x80", false, true},
	} {
		for size := len(c.text); size < 20; size++ {
			for at := range size - len(c.text) + 1 {
				text := bytes.Repeat([]byte{'.'}, size)
				copy(text[at:], c.text)
				if paired, high := screenText(text); paired != c.paired || high != c.high {
					t.Errorf("%q: paired %v and high %v, want %v and %v", text, paired, high, c.paired, c.high)
				}
			}
		}
	}
}
