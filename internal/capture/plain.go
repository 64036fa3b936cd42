package capture

import (
	"bytes"
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"
)

const separators = ",-:;[]{}()"

// plain reads hex as people type it: plain, spaced, dashed, or with 0x or \x.
type plain struct {
	in    *input
	depth int
	seen  style
	// joined is set once bytes have stood between colons, so that three of them are no time.
	joined bool
	noted  bool

	// Of this line:
	quote   byte
	inQuote style
	data    []byte // its first bytes, to know their text column by
	pair    [1]byte
}

// style is a set of ways in which bytes have been written.
type style int

const (
	decimalLike style = 1 << iota // bare, and with no letter
	lettered
	prefixed
	escaped
	quoted
	unquoted
	spaced
)

func startsPlain(in *input) bool {
	if in.hexOnly || in.text[0] == '#' {
		return in.text[0] != '#'
	}
	p := &plain{in: in.probe()}
	if err := p.line(); err != nil && (!in.more || len(p.in.out) < margin/4) {
		return false
	}
	switch {
	case p.seen&escaped != 0: // the next line may have text too
		return p.seen&quoted == 0 && strings.Contains(strings.TrimSpace(in.text), ` \x`)
	case p.seen&quoted != 0:
		return p.seen&prefixed != 0 || bytes.ContainsAny(p.in.out, "\x1B\x1F\x0C\r")
	case p.seen&prefixed != 0: // or a number in decimal
		return !strings.ContainsAny(in.text, ",{")
	case len(p.in.out) == 0:
		b, _ := baseOf(in)
		return b == hexBase
	}
	return p.seen&lettered != 0 || p.depth == 0 && !strings.Contains(in.text, ",") || !isCode(in.following())
}

// isCode reports whether a line has what only source code would.
func isCode(line string) bool {
	return strings.Contains(line, "0x") || strings.ContainsAny(line, `'"`) || strings.Contains(line, "...")
}

func readPlain(in *input) error {
	p := &plain{in: in}
	for more := true; more; more = in.NextLine() {
		if err := p.line(); err != nil {
			return err
		}
	}
	return in.closed(p.depth)
}

func (p *plain) line() error {
	in := p.in
	if err := p.checkStart(in.Rest()); err != nil {
		return err
	}
	p.data = p.data[:0]
	for gap, last := 0, byte(' '); in.Rest() != ""; {
		rest := in.text
		r, size := utf8.DecodeRuneInString(rest)
		switch {
		case r == ' ' || unicode.IsSpace(r):
			gap, p.inQuote = gap+1+strings.Count(rest[:1], "\t"), p.inQuote|spaced
			last = ' '
			in.Skip(size)
			continue
		case p.quote == 0 && isComment(rest) && (in.hexOnly || gap < 2 || !Shows(rest, p.data)):
			return nil
		case p.quote == 0 && (gap > 1 || gap == 1 && len(p.data) == 16) && len(p.data) > 0 && !in.more && p.seen&^(decimalLike|lettered|unquoted) == 0 &&
			Shows(strings.TrimSpace(rest), p.data):
			if in.hexOnly && strings.Trim(rest, separators+" \t") != "" {
				return in.Fault("this looks like the text of the bytes before it: remove it, or use --input capture")
			}
			return nil
		case r == '"' || r == '\'' || p.quote == 0 && (strings.HasPrefix(rest, `b'\x`) || strings.HasPrefix(rest, `b"\x`)):
			if err := p.toggleQuote(rest[0]); err != nil {
				return err
			}
			in.Skip(1)
		case r == '-' && strings.IndexByte(" ,[{(", last) >= 0 && len(rest) > 1 && IsDigit(rest[1]) && (last != ' ' || p.depth > 0 || strings.Contains(rest[:min(len(rest), 6)], ",")):
			return in.Fault("this may be a number below zero: write it as a byte from 00 to FF, or use --input capture")
		case (r == '-' || r == ':') && p.seen&escaped != 0 && !strings.HasPrefix(Trim(rest[1:]), `\x`):
			return in.Fault("after \\x, this may be text: write every byte as \\xNN" + p.otherwise())
		case r < utf8.RuneSelf && strings.IndexByte(separators, rest[0]) >= 0:
			if p.inQuote |= spaced; p.quote == 0 {
				p.depth += nesting(rest[0])
			}
			in.Skip(1)
		default:
			if err := p.word(r, last); err != nil {
				return err
			}
		}
		gap, last = 0, rest[0]
	}
	if p.quote != 0 && !in.more {
		return in.Fault("the line is cut short, since a quote is never closed: copy it whole")
	}
	return nil
}

// checkStart refuses a line that starts with a number that is no byte.
func (p *plain) checkStart(line string) error {
	n := Digits(strings.TrimPrefix(line, "["))
	first, after, _ := strings.Cut(line[:min(len(line), margin)], " ")
	after = Trim(after)
	more := after != "" && !isComment(after)
	switch {
	case line[0] == '#':
		return p.in.Fault("this may be a comment, or Delphi's bytes: put a space after the #" + p.otherwise())
	case n != 2 && isOffsetRow(line) && !p.in.more:
		return p.in.Fault("this line seems to start with an offset, though those before it do not: remove them, or the offsets")
	case !more:
	case len(first) == 8 && strings.Trim(first, "01") == "" && strings.Contains(first, "1") && len(after) >= 8 && strings.Trim(after[:8], "01") == "":
		return p.in.Fault("these may be bits or hex: write each byte as two hex digits, with spaces between")
	case (n == 8 || n == 14) && Shape(first, "20299999") > 0 && first[4:6] >= "01" && first[4:6] <= "12",
		Shape(first, "99-99-99") == len(first) && Digits(after) == 2 && !strings.HasPrefix(after[2:], "-"):
		return p.in.Fault("this may be a date or a time: remove it, or if it is bytes put spaces between them")
	case n > 0 && (n == len(first)-1 && first[n] == ':' && !strings.Contains(after, ":") || Shape(first, "[8]") == len(first) && after[0] != '['):
		return p.in.Fault("the first number may be an offset, a length or a time: remove it, or use --input capture")
	case n >= 4 && Shape(first, "8") == len(first) && Digits(after) == 2:
		if len(first) >= 10 && first[0] == '1' || !p.in.hexOnly && len(after) > 2 {
			return p.in.Fault("the first number may be a time or an offset: remove it, or if it is bytes put spaces between them")
		}
		if len(after) > 2 && !p.noted {
			p.noted = true
			p.in.Note("the first number is read as bytes, but may be a time or an offset")
		}
	}
	return nil
}

func (p *plain) toggleQuote(mark byte) error {
	switch {
	case mark == 'b':
	case p.quote == 0:
		p.quote, p.inQuote = mark, 0
	case mark != p.quote || p.inQuote == spaced || p.inQuote&(escaped|spaced) == escaped|spaced:
		return p.in.Fault("between these quotes is text as well as hex: use --input capture")
	default:
		p.quote = 0
	}
	return nil
}

// word reads a run of digits, which starts with r and comes after last.
func (p *plain) word(r rune, last byte) error {
	in, rest := p.in, p.in.text
	kind, start := lettered, 0
	if hasPrefix(rest) {
		if kind, start = prefixed, 2; r == '\\' {
			kind = escaped
		}
	}
	n := digitsBeforePrefix(rest[start:])
	if kind == lettered && Shape(rest[:n], "8") == n && (n != 2 || rest[0] != '0') {
		kind = decimalLike
	}
	if p.quote != 0 {
		p.inQuote |= kind
		kind |= quoted
	} else {
		kind |= unquoted
	}
	seen := p.seen | kind
	switch {
	case n == 0 && (r == utf8.RuneError || r == 0):
		return in.Fault("this is not UTF-8 text: if the file holds raw bytes, use --input raw")
	case r == '*':
		return in.Fault("with no offsets, a * does not say how many rows it stands for: save the dump with -v")
	case n == 0:
		return in.Fault(fmt.Sprintf("%q is not hex: give two hex digits for each byte, or use --input raw for raw bytes%s", r, p.otherwise()))
	case kind&escaped != 0 && n > 2:
		in.Skip(4)
		return in.Fault(`this may be text or hex, since \x takes two digits: write every byte as \xNN` + p.otherwise())
	case seen&escaped != 0 && seen&(decimalLike|lettered) != 0, seen&(quoted|unquoted) == quoted|unquoted:
		return in.Fault("this may be text or hex, since it is not written like the bytes before it: write them all alike" + p.otherwise())
	case seen&(prefixed|decimalLike) == prefixed|decimalLike:
		return in.Fault("among numbers with 0x, one without may be decimal: write them all alike" + p.otherwise())
	case kind&prefixed != 0 && n == 4 && strings.HasPrefix(rest[2:], "00") && strings.HasPrefix(rest[6:], ","):
		return in.Fault("this may be one byte or two: give two hex digits for each byte" + p.otherwise())
	case start == 0 && last != ':' && last != '-' && p.isStamp(rest):
		return in.Fault("this may be a date or a time: remove it, or if it is bytes put spaces between them" + p.otherwise())
	}
	p.seen, p.joined = seen, p.joined || last == ':'
	if n == 1 && start > 0 { // 0xD
		p.emit(byte(Digit(rest[start])))
		in.Skip(start + 1)
		return nil
	}
	if n%2 == 1 && (start+n < len(rest) || !in.more) {
		return in.Fault("an odd number of hex digits: give two for each byte, as in 0D" + p.otherwise())
	}
	in.Skip(start)
	for rest = in.Rest(); digitsBeforePrefix(rest[:min(len(rest), 3)]) >= 2; rest = in.Rest() {
		p.emit(byte(Digit(rest[0])<<4 | Digit(rest[1])))
		in.Skip(2)
	}
	if digitsBeforePrefix(rest[:min(len(rest), 2)]) == 1 {
		return in.Fault("an odd number of hex digits: give two for each byte, as in 0D")
	}
	return nil
}

func (p *plain) otherwise() string {
	if p.in.hexOnly {
		return "; for a log or source code, use --input capture"
	}
	return ""
}

// isStamp reports whether text starts with a date or a time that could pass for hex.
func (p *plain) isStamp(text string) bool {
	n := max(Shape(text, "99:99"), Shape(text, "99:99:99"))
	isTime := n > 0 && !p.joined && text[:2] < "24" && text[3] < '6' && (n == 5 || text[6] < '6')
	if !isTime {
		n = max(Shape(text, "9999-99-99"), Shape(text, "99-99-9999"))
	}
	return n > 0 && (n == len(text) || text[n] != ':' && text[n] != '-' && Digit(text[n]) < 0 || strings.HasPrefix(text[n:], ": ") || Shape(text[n:], ":999") > 0)
}

func (p *plain) emit(b byte) {
	if len(p.data) <= margin {
		p.data = append(p.data, b)
	}
	p.pair[0] = b
	p.in.Emit(p.pair[:])
}

func hasPrefix(text string) bool {
	return len(text) >= 2 && (text[0] == '0' || text[0] == '\\') && text[1]|0x20 == 'x'
}

func digitsBeforePrefix(text string) int {
	n := Digits(text)
	if n > 0 && hasPrefix(text[n-1:]) {
		n--
	}
	return n
}
