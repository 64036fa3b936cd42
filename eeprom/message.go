package eeprom

import (
	"fmt"

	"golang.org/x/text/unicode/norm"
)

// message is a demo message in a file. Each character code is the code point of
// the same number, since which character it is depends on the code page when it
// is shown.
type message string

// widen returns character codes as a message.
func widen(codes string) message {
	runes := make([]rune, len(codes))
	for i := range runes {
		runes[i] = rune(codes[i])
	}
	return message(runes)
}

// MarshalJSON escapes the codes past ASCII, which would otherwise look like
// Latin-1 text or be invisible.
func (m message) MarshalJSON() ([]byte, error) {
	out := []byte{'"'}
	for _, r := range m {
		switch {
		case r < ' ' || r > '~':
			out = fmt.Appendf(out, `\u%04X`, r)
		case r == '"' || r == '\\':
			out = append(out, '\\', byte(r))
		default:
			out = append(out, byte(r))
		}
	}
	return append(out, '"'), nil
}

// narrow returns the character codes of a message.
func (m message) narrow() (string, error) {
	var codes []byte
	for _, r := range norm.NFC.String(string(m)) {
		if r < ' ' || r > 0xFF {
			return "", fmt.Errorf(`a message has %q, but holds only character codes, written \u0020 to \u00FF`, r)
		}
		codes = append(codes, byte(r))
	}
	if len(codes) > MaxMessage {
		return "", fmt.Errorf("a message has %d characters, and the limit is %d", len(codes), MaxMessage)
	}
	return string(codes), nil
}
