package capture

import (
	"bytes"
	"strings"
	"unicode/utf8"
)

// hexSeparators may stand between bytes.
const hexSeparators = ",-:;[]{}()"

// hexStyle is a set of ways in which bytes have been written.
type hexStyle int

const (
	digitsOnly hexStyle = 1 << iota // 27, which may as well be decimal
	bareHex                         // 1B and 0C
	prefixed                        // 0x1B
	escaped                         // \x1B
	inQuotes
	outOfQuotes
	separated // by spaces or marks, inside quotes
)

func (s hexStyle) has(all hexStyle) bool { return s&all == all }

// plainHex reads hex as people type it: plain, spaced, dashed, or with 0x or \x.
type plainHex struct {
	in    *input
	depth int // of brackets
	seen  hexStyle
	// hadColons is set once bytes have stood between colons, so that three of them are no time.
	hadColons bool
	noted     bool

	// Of the current line:
	quote      string   // that is open
	quoteStyle hexStyle // of what stands in it
	data       []byte   // the first bytes, to know their text column by
	previous   token
	gap        int // the width of the space before the next token
}

// startsPlain tries the line as plain hex, and leaves to other forms what they
// would read otherwise.
func startsPlain(in *input) bool {
	if strings.HasPrefix(in.text, "#") {
		return false
	}
	if in.hexOnly {
		return true
	}
	p := &plainHex{in: in.probe()}
	err := p.readLine()
	data := p.in.out
	// The probe of a long line may fail where it was cut.
	isLongHex := in.more && len(data) >= margin/4
	if err != nil && !isLongHex {
		return false
	}
	switch {
	case p.seen.has(escaped): // \x1b \x40. With no spaces, later lines may have text too.
		return strings.Contains(strings.TrimSpace(in.text), ` \x`)
	case p.seen.has(inQuotes): // '1b40' and ['0x1b'], but not '2026'
		return p.seen.has(prefixed) || bytes.ContainsAny(data, commandBytes+"\r")
	case p.seen.has(prefixed): // a list in source code may go on in decimal
		return !strings.ContainsAny(in.text, ",{")
	case p.seen.has(bareHex):
		return true
	}
	// A list that starts as [27, 64, is hex only if a later line shows that.
	isList := p.depth > 0 || strings.Contains(in.text, ",") || len(data) == 0
	return !isList || surveyList(in).base(false) == hexBase
}

func readPlain(in *input) error {
	p := &plainHex{in: in}
	for more := true; more; more = in.nextLine() {
		if err := p.readLine(); err != nil {
			return err
		}
	}
	return in.checkClosed(p.depth)
}

// readLine reads the tokens of a line, up to its comment or text column.
func (p *plainHex) readLine() error {
	in := p.in
	if err := p.checkStart(); err != nil {
		return err
	}
	p.data = p.data[:0]
	p.previous = token{kind: spaceToken}
	p.gap = 0
	for next := in.peek(); next.kind != endToken; next = in.peek() {
		if next.kind == spaceToken {
			p.takeSpace(next)
			continue
		}
		if p.quote == "" {
			if isEnd, err := p.endsInCommentOrText(); isEnd {
				return err
			}
		}
		if err := p.take(next); err != nil {
			return err
		}
		p.previous = next
		p.gap = 0
	}
	if p.quote != "" {
		return in.fault("the line is cut short, since a quote is never closed: copy it whole")
	}
	return nil
}

// takeSpace measures a space, in which a tab counts as two, since a wide one may start
// a text column.
func (p *plainHex) takeSpace(space token) {
	p.gap += utf8.RuneCountInString(space.text) + strings.Count(space.text, "\t")
	p.quoteStyle |= separated
	p.previous = space
	p.in.pass(space.text)
}

// endsInCommentOrText reports whether the rest of the line is a comment, or is the
// text of its bytes, as in "23 41     #A".
func (p *plainHex) endsInCommentOrText() (bool, error) {
	in := p.in
	standsApart := p.gap > 1 || p.gap == 1 && len(p.data) == usualRow
	isBare := p.seen&(prefixed|escaped|inQuotes) == 0
	switch {
	case isComment(in.text):
		return true, nil
	case !standsApart || !isBare || len(p.data) == 0 || !shows(strings.TrimSpace(in.text), p.data):
		return false, nil
	case in.hexOnly && strings.Trim(in.text, hexSeparators+" \t") != "":
		return true, in.fault("this looks like the text of the bytes before it: remove it, or use --input capture")
	}
	return true, nil
}

// take reads a token that is no space.
func (p *plainHex) take(next token) error {
	in := p.in
	switch {
	case next.isOneOf(`"'`):
		return p.takeQuote(next.text)
	case next.text == "b" && p.quote == "" && bytesLiteral.matches(in.view()):
		in.pass("b")
	case next.text == "-" && p.mayBeMinus():
		return in.fault("this may be a number below zero: write it as a byte from 00 to FF, or use --input capture")
	case next.isOneOf("-:") && p.seen.has(escaped) && !strings.HasPrefix(trimSpace(in.text[1:]), `\x`):
		return in.fault(`after \x, this may be text: write every byte as \xNN%s`, p.otherwise())
	case next.isOneOf(hexSeparators):
		p.quoteStyle |= separated
		if p.quote == "" {
			p.depth += next.nesting()
		}
		in.pass(next.text)
	default:
		return p.takeDigits(next)
	}
	return nil
}

// b'\x1b
var bytesLiteral = newPattern(`^b['"]\\x`)

// mayBeMinus tells the sign of "{27, -124}" from the dash of "1B -40" and "1B-40".
func (p *plainHex) mayBeMinus() bool {
	if leading(p.in.text[1:], isDigit) == "" {
		return false
	}
	if p.previous.kind == spaceToken {
		return p.depth > 0 || strings.Contains(clip(p.in.text, len("-0x7C,")), ",")
	}
	return p.previous.isOneOf(",[{(")
}

// takeQuote opens or closes a quote. A space in ' ' or '\x0c \x0d' is text.
func (p *plainHex) takeQuote(mark string) error {
	switch {
	case p.quote == "":
		p.quote = mark
		p.quoteStyle = 0
	case mark != p.quote || p.quoteStyle == separated || p.quoteStyle.has(escaped|separated):
		return p.in.fault("between these quotes is text as well as hex: use --input capture")
	default:
		p.quote = ""
	}
	p.in.pass(mark)
	return nil
}

// takeDigits reads a run of hex digits, with its 0x or \x.
func (p *plainHex) takeDigits(first token) error {
	in := p.in
	prefix := hexPrefix(in.text)
	digits := digitsBeforePrefix(clip(in.text[len(prefix):], maxToken))
	if digits == "" {
		return p.whyNoHex(first)
	}
	style := p.styleOf(prefix, digits)
	if err := p.checkStyle(style, digits); err != nil {
		return err
	}
	p.seen |= style
	p.quoteStyle |= style
	p.hadColons = p.hadColons || p.previous.text == ":"
	if prefix != "" && len(digits) == 1 { // 0xD
		p.emit(digitValue(digits[0]))
		in.pass(prefix + digits)
		return nil
	}
	for digits != "" {
		if len(digits)%2 == 1 {
			return in.fault("an odd number of hex digits: give two for each byte, as in 0D%s", p.otherwise())
		}
		var buffer [maxToken / 2]byte
		p.emit(appendPairs(buffer[:0], digits)...)
		in.pass(in.text[:len(prefix)+len(digits)])
		prefix = ""
		digits = digitsBeforePrefix(clip(in.rest(), maxToken))
	}
	return nil
}

// whyNoHex refuses a token that is no hex, with the likeliest cause.
func (p *plainHex) whyNoHex(next token) error {
	r, _ := utf8.DecodeRuneInString(next.text)
	switch r {
	case utf8.RuneError, 0:
		return p.in.fault("this is not UTF-8 text: if the file holds raw bytes, use --input raw")
	case '*':
		return p.in.fault("with no offsets, a * does not say how many rows it stands for: save the dump with -v")
	}
	return p.in.fault("%q is not hex: give two hex digits for each byte, or use --input raw for raw bytes%s",
		r, p.otherwise())
}

// styleOf says how a run of digits is written.
func (p *plainHex) styleOf(prefix, digits string) hexStyle {
	place := outOfQuotes
	if p.quote != "" {
		place = inQuotes
	}
	isPaddedByte := len(digits) == 2 && digits[0] == '0'
	switch {
	case strings.HasPrefix(prefix, `\`):
		return place | escaped
	case prefix != "":
		return place | prefixed
	case isDecimal(digits) && !isPaddedByte:
		return place | digitsOnly
	}
	return place | bareHex
}

// checkStyle refuses digits that may be something else, given those before them.
func (p *plainHex) checkStyle(style hexStyle, digits string) error {
	in := p.in
	seen := p.seen | style
	mixesEscapes := seen.has(escaped) && seen&(digitsOnly|bareHex) != 0
	var doubt string
	switch {
	case style.has(escaped) && len(digits) > 2:
		in.pass(in.text[:len(`\x1b`)])
		doubt = `this may be text or hex, since \x takes two digits: write every byte as \xNN`
	case mixesEscapes, seen.has(inQuotes | outOfQuotes):
		doubt = "this may be text or hex, since it is not written like the bytes before it: write them all alike"
	case seen.has(prefixed | digitsOnly):
		doubt = "among numbers with 0x, one without may be decimal: write them all alike"
	case len(digits) == 4 && paddedNumber.matches(in.view()):
		doubt = "this may be one byte or two: give two hex digits for each byte"
	case !p.previous.isOneOf(":-") && p.mayBeStamp(digits):
		doubt = "this may be a date or a time: remove it, or if it is bytes put spaces between them"
	default:
		return nil
	}
	return in.fault("%s%s", doubt, p.otherwise())
}

// What ends a date or a time, and would not end three bytes of a longer run.
const afterHexStamp = `($|: |:\d{3}|[^[:xdigit:]:-])`

var (
	// 0x001B,
	paddedNumber = newPattern(`^0[xX]00[[:xdigit:]]{2},`)
	// 10:42    10:42:30
	timeInHex = newPattern(`^([01]\d|2[0-3]):[0-5]\d(:[0-5]\d)?` + afterHexStamp)
	// 2026-12-21    21-12-2026
	dateInHex = newPattern(`^(\d{4}-\d\d-\d\d|\d\d-\d\d-\d{4})` + afterHexStamp)
)

// mayBeStamp reports whether the digits start a date or a time that could pass for hex.
func (p *plainHex) mayBeStamp(digits string) bool {
	switch clip(p.in.text[len(digits):], 1) {
	case ":":
		return !p.hadColons && timeInHex.matches(p.in.view())
	case "-":
		return isDecimal(digits) && dateInHex.matches(p.in.view())
	}
	return false
}

// otherwise is the other way out that a message offers.
func (p *plainHex) otherwise() string {
	if p.in.hexOnly {
		return "; for a log or source code, use --input capture"
	}
	return ""
}

// emit gives bytes, and keeps the line's first for comparing with a text column.
func (p *plainHex) emit(data ...byte) {
	if len(p.data) <= maxShown {
		p.data = append(p.data, data...)
	}
	p.in.emit(data...)
}

// hexPrefix returns the 0x or \x that text starts with, or "".
func hexPrefix(text string) string {
	switch prefix := clip(text, 2); prefix {
	case "0x", "0X", `\x`, `\X`:
		return prefix
	}
	return ""
}

// digitsBeforePrefix returns the hex digits that text starts with, but not the 0
// of a 0x that follows them, as in 0x1B0x40.
func digitsBeforePrefix(text string) string {
	digits := hexDigits(text)
	if digits != "" && hexPrefix(text[len(digits)-1:]) != "" {
		return digits[:len(digits)-1]
	}
	return digits
}
