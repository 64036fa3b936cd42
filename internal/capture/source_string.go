package capture

import (
	"strconv"
	"strings"
	"unicode/utf8"
)

// quotingHere returns how the string that comes next is written, or nil.
func (p *program) quotingHere() *quoting {
	start := clip(p.rest(), len(`rb"`))
	if !strings.ContainsAny(start, "'\"`") {
		return nil
	}
	for i := range p.quotes {
		if q := &p.quotes[i]; strings.EqualFold(clip(start, len(q.opens)), q.opens) {
			return q
		}
	}
	return nil
}

func (p *program) startsString() bool {
	return p.quotingHere() != nil || p.is(langDelphi) && strings.HasPrefix(p.text, "#")
}

// adjacentStrings reads a string, and those that the language joins to it with no
// mark between, as in b'\x0c' b'Tea' and #12'Tea'.
func (p *program) adjacentStrings() (value, error) {
	first, err := p.oneString()
	for err == nil && p.is(langPython|langC|langDelphi) && first.kind != characterKind {
		p.next()
		if !p.startsString() {
			break
		}
		var next value
		next, err = p.oneString()
		if err == nil && next.kind != first.kind {
			err = p.fault("%s does not join these two kinds of string: write both alike", p.title)
		}
	}
	return first, err
}

// oneString reads a string in quotes, or one of Delphi's codes such as #27.
func (p *program) oneString() (value, error) {
	if q := p.quotingHere(); q != nil {
		return p.quoted(q)
	}
	p.pass("#")
	p.unusual = false
	code, found := p.takeNumber()
	if !found {
		return code, p.unexpected()
	}
	p.pushItem(code)
	return value{kind: textKind, start: code.start}, nil
}

// quoted reads a string or a char, with its quotes.
func (p *program) quoted(q *quoting) (value, error) {
	v := value{kind: q.gives, start: p.position()}
	quote := q.opens[len(q.opens)-1:]
	if p.is(langPython) && strings.HasPrefix(p.text[len(q.opens):], quote+quote) {
		return v, p.fault("a string in three quotes is not read: write it in single ones")
	}
	p.pass(q.opens)
	for {
		switch {
		case p.rest() == "":
			return v, p.fault("the string is cut short, with no closing quote: copy it whole, on one line")
		case q.doubles && p.takeText(quote+quote):
			p.unusual = false
			p.remarkOn("two quotes stand for one in %s", p.title)
			p.push(quote[0])
		case p.takeText(quote):
			return p.endString(v)
		default:
			if err := p.character(q); err != nil {
				return v, err
			}
		}
	}
}

// endString makes a scalar of a char such as 'A', and leaves other strings as they
// are.
func (p *program) endString(v value) (value, error) {
	if v.kind != characterKind {
		return v, nil
	}
	if p.position()-v.start != 1 {
		return v, p.fault("single quotes hold one character in %s: use double ones", p.title)
	}
	for _, code := range p.pop(v.start) {
		v.number = int(code)
	}
	return v, nil
}

// readEscapedLines reads lines that are the inside of a string, such as \x1b@Tea\r.
func (p *program) readEscapedLines() error {
	q := &quoting{escapes: loggedText}
	for more := true; more; more = p.nextLine() {
		for p.rest() != "" {
			if err := p.character(q); err != nil {
				return err
			}
		}
		p.sendStack()
	}
	return nil
}

// character reads one character of a string, or one escape.
func (p *program) character(q *quoting) error {
	b := p.text[0]
	switch {
	case b == '\\' && q.escapes != nil:
		return p.escape(q.escapes)
	case b == '\\':
		p.plainBackslash(q)
		return nil
	case b >= utf8.RuneSelf:
		r, size := utf8.DecodeRuneInString(p.text)
		p.suspect(`the bytes of %q depend on the program's encoding: write them as \x84 or Chr(132)`, r)
		p.push('?')
		p.pass(p.text[:size])
		return nil
	case q.inserts != nil && insertionMark[b] && q.inserts.matches(p.view()):
		p.suspect("the string takes in a variable: write its value out")
	}
	p.push(b)
	p.pass(p.text[:1])
	return nil
}

// plainBackslash reads a backslash in a string that has no escapes. In PHP and
// Python it still hides a quote or a backslash after it.
func (p *program) plainBackslash(q *quoting) {
	pair := clip(p.text, 2)
	hides := pair == `\\` || pair == `\`+q.opens[len(q.opens)-1:]
	switch {
	case hides && p.is(langPHP):
		p.push(pair[1])
		p.pass(pair)
	case hides && p.is(langPython):
		p.push([]byte(pair)...)
		p.pass(pair)
	default:
		p.remarkOn("in this string of %s, a backslash is text and starts no escape", p.title)
		p.push('\\')
		p.pass(`\`)
	}
}

// controlEscapes are the letters that stand for a control. Any other escaped
// character stands for itself.
var controlEscapes = map[byte]byte{
	'0': 0, 'a': '\a', 'b': '\b', 'e': 0x1B, 'f': '\f', 'n': '\n', 'r': '\r', 't': '\t', 'v': '\v',
}

var (
	unicodeEscape = newPattern(`^\\u([[:xdigit:]]{4})`)   // \u001B
	bracedEscape  = newPattern(`^\\u\{([[:xdigit:]]+)\}`) // \u{1B}
	// Java turns these into a quote and a backslash before it reads a string.
	javaSyntaxEscape = newPattern(`^\\u00(22|5[cC])`)
)

// escape reads what a backslash starts.
func (p *program) escape(e *escapes) error {
	if len(p.text) < 2 {
		return p.fault("the string is cut short in an escape: copy it whole")
	}
	letter := p.text[1]
	octal := leading(clip(p.text[1:], 3), isOctalDigit)
	switch {
	case letter == 'x' && e.maxHex > 0:
		p.hexEscape(e)
	case letter == 'u' && p.takeUnicodeEscape(e):
	case octal != "" && e.octal:
		p.pushEscape(`\`+octal, octal, 8)
	case strings.IndexByte(e.letters, letter) >= 0:
		if len(octal) > 1 && p.is(langJS) {
			return p.fault(`a template string has no octal escapes: write it as \xNN`)
		}
		if len(octal) > 1 {
			p.remarkOn(`%s has no octal escapes, so \%s is 00 and then digits`, p.title, octal)
		}
		if control, found := controlEscapes[letter]; found {
			letter = control
		}
		p.push(letter)
		p.pass(p.text[:2])
	case e.unknown == "", !isPrintable(letter):
		return p.fault(`%q is not an escape of %s: write it as \xNN`, p.text[:2], p.title)
	default:
		p.suspect(`%s has no escape %s here, and %s: write it as \xNN`, p.title, p.text[:2], e.unknown)
		p.push(letter)
		p.pass(p.text[:2])
	}
	return nil
}

// hexEscape reads \x and as many digits as the language takes.
func (p *program) hexEscape(e *escapes) {
	digits := hexDigits(clip(p.text[len(`\x`):], e.maxHex))
	if len(digits) < e.minHex {
		p.suspect(`\x needs two hex digits: copy the string whole`)
	}
	if len(digits) > 2 {
		p.remarkOn(`\x%s is one character in C and C#, which take more than two digits`, digits)
	}
	p.pushEscape(`\x`+digits, digits, 16)
}

// takeUnicodeEscape reads \u001B or \u{1B}, if the language has that escape.
func (p *program) takeUnicodeEscape(e *escapes) bool {
	var groups []string
	if e.unicode {
		groups = unicodeEscape.compiled().FindStringSubmatch(p.view())
	}
	if e.braced && groups == nil {
		groups = bracedEscape.compiled().FindStringSubmatch(p.view())
	}
	if groups == nil {
		return false
	}
	if p.is(langJava) && javaSyntaxEscape.matches(groups[0]) {
		p.suspect(`Java reads %s as a quote or a backslash of the code: write \" or \\`, groups[0])
	}
	start := p.position()
	p.pushEscape(groups[0], groups[1], 16)
	if p.is(langC | langPHP) { // whose strings are bytes, so they encode it at once
		p.encode(value{kind: textKind, start: start}, keepsASCII)
	}
	return true
}

// pushEscape passes over an escape, and pushes the byte that its digits give.
func (p *program) pushEscape(escape, digits string, base int) {
	code, err := strconv.ParseUint(digits, base, 8)
	if err != nil {
		p.suspect("%s is one character above FF in %s: end the string after the byte's digits, or write numbers",
			escape, p.title)
	}
	p.push(byte(code))
	p.pass(escape)
}
