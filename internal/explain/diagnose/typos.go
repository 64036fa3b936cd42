package diagnose

import (
	"bytes"
	"strings"

	"github.com/vfdemu/vfdemu/internal/format/compose"
	"github.com/vfdemu/vfdemu/parser"
)

// Typo returns the code in table that data starts with, but for letter case or
// spaces, and how many bytes of data stand for it. It returns nil if there is none.
func Typo(data []byte, table []parser.Command) (c *parser.Command, size int, why string) {
	for i := range table {
		c := &table[i]
		if len(c.Code) < 2 || len(data) < 2 || data[0] != c.Code[0] {
			continue
		}
		rest, spaced, cased := data[1:], false, false
		matched := 1
		for ; matched < len(c.Code); matched++ {
			next, want := bytes.TrimLeft(rest, " "), c.Code[matched]
			if len(next) == 0 || next[0] != want && (!isLetter(want) || next[0] != want^0x20) {
				break
			}
			spaced, cased, rest = spaced || len(next) < len(rest), cased || next[0] != want, next[1:]
		}
		switch {
		case matched < len(c.Code):
		case spaced && !cased:
			return c, len(data) - len(rest), "The spaces in a manual are not to be sent."
		case cased && !spaced && len(c.Code)+len(c.Args) > 2:
			// With nothing after it to confirm the guess, it may be any letter.
			return c, len(data) - len(rest), "Letter case matters."
		}
	}
	return nil, 0, ""
}

// StartsWord reports whether data starts with three letters.
func StartsWord(data []byte) bool {
	return len(data) >= 3 && isLetter(data[0]) && isLetter(data[1]) && isLetter(data[2])
}

func isLetter(b byte) bool { return 'a' <= b|0x20 && b|0x20 <= 'z' }

// receipt holds the commonest commands of ESC/POS printers that no display has.
var receipt = [...]struct {
	lead byte
	keys string
	args int
}{
	{0x1B, "2im", 0}, {0x1B, "!-3EGJMVaer{", 1}, {0x1B, "$", 2}, {0x1B, "p", 3},
	{0x1D, "!BHVbhw", 1}, {0x1D, "LW", 2},
}

// Printer returns the size of the receipt printer's command that data starts
// with, or 0. It needs only the first two bytes.
func Printer(data []byte) int {
	for _, group := range receipt {
		if len(data) > 1 && data[0] == group.lead && strings.IndexByte(group.keys, data[1]) >= 0 {
			return 2 + group.args
		}
	}
	return 0
}

// Terminal returns the size of the terminal's control sequence that data starts
// with, or 0, and what it asks for if that is to erase.
func Terminal(data []byte) (size int, wish *compose.Wish) {
	rest, ok := bytes.CutPrefix(data, []byte("\x1B["))
	if rest = bytes.TrimLeft(rest, "0123456789;?"); !ok || len(rest) == 0 || !strings.ContainsRune("ABCDGHJKcdfhlmnrsu", rune(rest[0])) {
		return 0, nil
	}
	switch size = len(data) - len(rest) + 1; string(data[2:size]) {
	case "J", "0J", "2J":
		wish = &compose.Wish{Op: parser.ClearScreen}
	case "2K":
		wish = &compose.Wish{Op: parser.ClearRow}
	}
	return size, wish
}
