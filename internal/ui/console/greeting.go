package console

import (
	"cmp"
	"path/filepath"
	"strings"

	"github.com/vfdemu/vfdemu/parser"
)

// greeting is a first message, in the two ways that a shell can send it.
type greeting struct{ notation, printf string }

// greetings are for the sets that show no bare "Hello".
var greetings = map[parser.Set]greeting{
	parser.AEDEX:       {`"!#1Hello" CR`, `!#1Hello\r`},
	parser.UTCEnhanced: {`ESC u A "Hello" CR`, `\033uAHello\r`},
	parser.LED8:        {`ESC Q A "12.50" CR`, `\033QA12.50\r`},
	parser.NCR:         {`ESC 05 "Hello"`, `\033\005Hello`},
}

func greetingIn(set parser.Set) greeting {
	return cmp.Or(greetings[set], greeting{`"Hello"`, "Hello"})
}

// Greeting returns a shell command that shows a first message on the display at a
// port, or "" if that port is the near end of a cable.
func Greeting(port string, set parser.Set) string {
	message := greetingIn(set)
	switch {
	case strings.HasPrefix(port, "tcp:"), strings.HasPrefix(port, "rfc2217:"):
		return "vfdemu send --port " + quote(port) + " " + quote(message.notation)
	case strings.HasPrefix(port, "/dev/"), strings.HasPrefix(port, "COM"):
		return ""
	}
	// The other terminal may be in another folder.
	if whole, err := filepath.Abs(port); err == nil && !strings.HasPrefix(port, "/") {
		port = whole
	}
	return "printf '" + message.printf + "' > " + quote(port)
}

// quote makes a word safe for a POSIX shell.
func quote(word string) string {
	const safe = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789/._-:"
	if strings.Trim(word, safe) == "" {
		return word
	}
	return "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
}
