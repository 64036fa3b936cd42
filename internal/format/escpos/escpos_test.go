package escpos

import (
	"strings"
	"testing"
)

func TestMatchFindsTheEndOfACommand(t *testing.T) {
	for _, command := range []string{
		"\x1b2", "\x1b!8", "\x1bp0<x",
		"\x1dV0", "\x1dV\x01", "\x1dVA3", "\x1dVB\x00", "\x1dVh0",
		"\x10\x04\x01", "\x10\x04\x07\x01", "\x10\x14\x01\x00\x01", "\x10\x14\x08\x01\x03\x14\x01\x06\x02\x08",
		"\x1bD\x08\x10\x00", "\x1dk\x04123\x00", "\x1dkI\x03abc", "\x1dkI\x00",
		"\x1b*\x21\x01\x00abc", "\x1b*\x00\x02\x00ab", "\x1dv0\x00\x02\x00\x02\x00abcd",
		"\x1d(k\x03\x001Q0", "\x1d(E\x01\x01" + strings.Repeat("a", 257), "\x1d8L\x03\x00\x00\x00abc",
		"\x1b&\x03AB\x01abc\x02abcdef", "\x1b&\x03AB\x00\x00", "\x1b&\x03BA",
		"\x1cq\x02\x01\x00\x01\x00abcdefgh\x02\x00\x01\x00abcdefghabcdefgh", "\x1cq\x00",
		"\x1cg1\x00\x00\x00\x00\x00\x02\x00ab", "\x1cg2\x00\x00\x00\x00\x00\x02\x00",
		"\x1dD0C0AB\x011BM\x08\x00\x00\x00ab",
	} {
		if found, size := Match([]byte(command + "Tea")); found == nil || size != len(command) {
			t.Errorf("%q has %d bytes, not %d", command, len(command), size)
		}
		for cut := shortestCode; cut < len(command); cut++ {
			if _, size := Match([]byte(command[:cut])); size <= cut {
				t.Errorf("%q is said to end within %d bytes", command, cut)
			}
		}
	}
}

func TestMatchKnowsWhatIsNoCommand(t *testing.T) {
	for _, data := range []string{"", "\x1b", "Tea", "\x1bQA"} {
		if command, size := Match([]byte(data)); command != nil || size != 0 {
			t.Errorf("%q is read as %d bytes of %v", data, size, command)
		}
	}
}

func TestEveryRowCanBeReached(t *testing.T) {
	for i, command := range commands {
		var reader Reader
		var token Token
		for _, b := range []byte(command.Code + strings.Repeat("\xff", command.Args)) {
			token = reader.Next(b)
		}
		if token.Command != &commands[i] {
			t.Errorf("%q, %s, is read as %v", command.Code, command.Name, token.Command)
		}
	}
}
