package capture

import (
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"
)

// stringStart finds the prefix and the quote of the string that text starts with.
func stringStart(text string) (prefix string, quote byte, ok bool) {
	for i := range min(len(text), 3) {
		switch text[i] {
		case '"', '\'', '`':
			return text[:i], text[i], true
		case 'b', 'B', 'r', 'R', 'u', 'U', 'f', 'F', '@', '$':
		default:
			return "", 0, false
		}
	}
	return "", 0, false
}

// ReadEscaped reads lines that are the inside of a string, such as \x1b@Tea\r.
func ReadEscaped(in Text) error {
	p := &parser{in: in, language: script}
	for more := true; more; more = in.NextLine() {
		if err := p.quoted("", 0); err != nil {
			return err
		}
		in.Emit(p.out)
		p.out = p.out[:0]
	}
	return nil
}

// quoted reads a string, after its first quote. With no quote, it ends with the line.
func (p *parser) quoted(prefix string, quote byte) error {
	isBytes := strings.Contains(prefix, "b")
	p.content.bytes, p.content.text = p.content.bytes || isBytes, p.content.text || !isBytes
	for {
		rest := p.in.Rest()
		if rest == "" {
			if quote == 0 {
				return nil
			}
			return p.in.Fault("the string is cut short, with no closing quote: copy it whole, on one line")
		}
		b, size := rest[0], 1
		switch {
		case b == quote && quote != 0:
			if len(rest) == 1 || rest[1] != quote || isBytes {
				p.in.Skip(1)
				return nil
			}
			if size = 2; !p.verbatim(prefix, quote) {
				return p.in.Fault("two quotes are one quote in some languages and nothing in others: write the byte as a number")
			}
		case b >= utf8.RuneSelf:
			r, _ := utf8.DecodeRuneInString(rest)
			return p.in.Fault(fmt.Sprintf(`the bytes of %q depend on the program's encoding: write them as \x84 or Chr(132)`, r))
		case b == '{' && strings.ContainsAny(prefix, "f$"),
			b == '$' && len(rest) > 1 && (quote == '`' && rest[1] == '{' || quote == '"' && letter(rest[1]) && p.spoken() == php):
			return p.in.Fault("the string takes in a variable: write its value out")
		case b != '\\' || strings.Contains(prefix, "r") || !isBytes && p.verbatim(prefix, quote):
		case quote == '\'' && !isBytes && p.spoken() == php:
			if len(rest) > 1 && (rest[1] == '\\' || rest[1] == quote) {
				b, size = rest[1], 2
			}
		default:
			code, n, err := p.escape(rest, isBytes || quote != '"')
			if err != nil {
				return err
			}
			b, size = code, n
			p.content.high = p.content.high || b >= utf8.RuneSelf && !isBytes
		}
		p.put(b)
		p.in.Skip(size)
	}
}

// verbatim reports whether a string has no escapes but the doubled quote.
func (p *parser) verbatim(prefix string, quote byte) bool {
	return strings.Contains(prefix, "@") || quote == '"' && p.spoken() == basic || quote == '\'' && p.spoken() == pascal
}

// escape reads the escape that text starts with. With short, \x is known to take
// two digits.
func (p *parser) escape(text string, short bool) (code byte, size int, err error) {
	if len(text) < 2 {
		return 0, 0, p.in.Fault("the string is cut short in an escape: copy it whole")
	}
	start, end, base := 2, 0, 16
	switch b := text[1]; {
	case b == 'x':
		if end, err = p.hexEnd(text, short); err != nil {
			return 0, 0, err
		}
	case strings.HasPrefix(text, `\u{`):
		if start, end = 3, 3+Digits(text[3:min(len(text), 9)]); strings.HasPrefix(text[end:], "}") {
			size = 1
		}
	case (short || p.spoken() != php) && b == 'u' && Digits(text[2:min(len(text), 6)]) == 4:
		end = 6
	case b == '0' && !short && p.spoken() == csharp:
		return 0, 2, nil
	case '0' <= b && b <= '7':
		for start, end, base = 1, 2, 8; end < min(len(text), 4) && '0' <= text[end] && text[end] <= '7'; {
			end++
		}
	default:
		i := strings.IndexByte("abefnrtv\\'\"`$/", b)
		if i >= 0 && (i > 1 || short || p.spoken() != php) && (b != 'e' && b != '$' && b != '/' || !p.content.bytes) {
			return "\a\b\x1B\f\n\r\t\v\\'\"`$/"[i], 2, nil
		}
	}
	if end <= start {
		return 0, 0, p.in.Fault(fmt.Sprintf(`%q is not an escape that every language reads alike: write it as \xNN`, text[:2]))
	}
	n, err := strconv.ParseUint(text[start:end], base, 8)
	if err != nil {
		return 0, 0, p.in.Fault(text[:end] + ` is one character above FF here, whose bytes depend on the program's encoding: write them as numbers`)
	}
	return byte(n), end + size, nil
}

// hexEnd finds the end of a \x escape, which in C# takes up to four digits.
func (p *parser) hexEnd(text string, short bool) (int, error) {
	n := Digits(text[2:min(len(text), 6)])
	if n < 2 && short && (p.content.bytes || 2+n == len(text)) {
		return 0, p.in.Fault(`\x needs two hex digits: copy the string whole`)
	}
	if n <= 2 || short {
		return 2 + min(n, 2), nil
	}
	switch value, _ := strconv.ParseUint(text[2:2+n], 16, 16); {
	case p.spoken() == csharp:
		return 2 + n, nil
	case p.spoken() != unknown:
	case value <= 0xFF:
		return 0, p.in.Fault(text[:2+n] + ` is one character in C and C#, but more in other languages: write it as \u00NN`)
	case !p.noted:
		p.noted = true
		p.in.Note(text[:2+n] + " is read as a byte and then text, though C and C# make one character of it")
	}
	return 4, nil
}
