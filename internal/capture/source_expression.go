package capture

import (
	"bytes"
	"cmp"
	"fmt"
	"strconv"
	"strings"
)

const (
	maxDepth    = 50
	maxRepeated = 64 << 10
)

// value is a number, or else bytes that have already been put.
type value struct {
	number   int64
	isNumber bool
}

// content is what a statement's bytes were written as.
type content struct {
	text, bytes bool
	high        bool // the text has a character above 7F
	encoded     bool
	latin       bool // in the encoding that keeps every code
}

// place puts a number as a byte. Java's are signed.
func (p *parser) place(v value) error {
	if v.isNumber {
		if v.number < -128 || v.number > 255 {
			return p.in.Fault(fmt.Sprintf("%d is not a byte: give numbers from 0 to 255", v.number))
		}
		p.put(byte(v.number))
	}
	return nil
}

func (p *parser) item() error {
	v, err := p.expression()
	return cmp.Or(err, p.place(v))
}

// expression reads terms that are joined, by a sign or by standing side by side.
func (p *parser) expression() (value, error) {
	for first := true; ; first = false {
		start := p.length()
		v, err := p.term()
		if err == nil && !v.isNumber {
			err = p.suffixes(start)
		}
		if err != nil {
			return value{}, err
		}
		rest := p.peek()
		_, _, quoted := stringStart(rest)
		signed := rest != "" && strings.IndexByte("+&.", rest[0]) >= 0 && !strings.HasPrefix(rest, "...")
		switch {
		case v.isNumber && (signed || !first):
			return v, p.in.Fault("this may be a sum, digits or a byte: write the byte itself, or Chr of it")
		case signed:
			for p.in.Skip(1); p.atLineEnd() && p.nextLine(); {
			}
		case v.isNumber || !quoted && !IsCode(rest):
			return v, nil
		}
	}
}

// suffixes reads what may follow the bytes from start on: an encoding or a count.
func (p *parser) suffixes(start int) error {
	for {
		switch {
		case p.take(".encode("), p.take(".getBytes("):
			if p.content.encoded = true; !p.take(")") {
				if err := cmp.Or(p.option(start), p.expect(")")); err != nil {
					return err
				}
			}
		case p.take(".ToString()"):
		case p.take("*"):
			v, err := p.term()
			if err != nil {
				return err
			}
			if !v.isNumber || v.number < 0 || start < p.flushed || v.number*int64(max(p.length()-start, 1)) > maxRepeated {
				return p.in.Fault("only a count that gives at most 64 KiB can follow *: write the bytes out")
			}
			repeated := bytes.Repeat(p.out[start-p.flushed:], int(v.number))
			p.out = p.out[:start-p.flushed]
			p.put(repeated...)
		default:
			return nil
		}
	}
}

func (p *parser) term() (value, error) {
	rest := p.peek()
	if p.depth > maxDepth {
		return value{}, p.in.Fault("the brackets are nested too deeply: write the bytes as one list")
	}
	if prefix, quote, ok := stringStart(rest); ok {
		p.in.Skip(len(prefix) + 1)
		return value{}, p.quoted(strings.ToLower(prefix), quote)
	}
	if name := nameAt(rest); name != "" && (p.names[name] != nil || numberLength(rest) == 0) {
		return p.named(name)
	}
	if n := numberLength(rest); n > 0 {
		return p.number(rest[:n], false)
	}
	switch {
	case IsCode(rest):
		p.in.Skip(1)
		v, err := p.number(rest[1:1+numberLength(rest[1:])], true)
		return value{}, cmp.Or(err, p.place(v))
	case p.take("(byte)"), p.take("(sbyte)"):
		return p.inner()
	case p.take("(char)"):
		v, err := p.inner()
		p.content.text, p.content.high = true, p.content.high || v.number > '\x7F'
		return value{}, cmp.Or(err, p.place(v))
	case p.take(`{"type":"Buffer","data":`):
		_, err := p.inner()
		return value{}, cmp.Or(err, p.expect("}"))
	case p.take("("):
		return p.list(")")
	}
	return value{}, p.brackets()
}

func (p *parser) inner() (value, error) {
	p.depth++
	defer func() { p.depth-- }()
	return p.term()
}

func (p *parser) brackets() error {
	end := "}"
	if p.take("[") {
		end = "]"
	} else if !p.take("{") {
		return p.unexpected()
	}
	v, err := p.list(end)
	return cmp.Or(err, p.place(v))
}

// list reads items up to end. One number alone is returned, and not put.
func (p *parser) list(end string) (value, error) {
	p.depth++
	defer func() { p.depth-- }()
	for first := true; !p.take(end); first = false {
		v, err := p.expression()
		if err != nil || first && p.take(end) {
			return v, err
		}
		if err := p.place(v); err != nil {
			return v, err
		}
		if !p.take(",") {
			return value{}, p.expect(end)
		}
	}
	return value{}, nil
}

// numberLength measures the number that text starts with, in any language's notation.
func numberLength(text string) int {
	n := 0
	if strings.HasPrefix(text, "-") {
		n++
	}
	switch rest := text[n:]; {
	case len(rest) > 2 && rest[0] == '&' && rest[1]|0x20 == 'h' && Digits(rest[2:3]) > 0:
		n += 2
	case len(rest) > 1 && rest[0] == '$' && (decimal(rest[1]) || 'A' <= rest[1] && rest[1] <= 'F' && len(nameAt(rest)) <= 3):
		n++
	case rest == "" || !decimal(rest[0]):
		return 0
	}
	for n < min(len(text), maxStart) && (letter(text[n]) || decimal(text[n])) {
		n++
	}
	return n
}

// number reads word. With padded, zeros before it are known to mean nothing.
func (p *parser) number(word string, padded bool) (value, error) {
	digits, negative := strings.CutPrefix(word, "-")
	base := 0
	switch {
	case digits[0] == '$':
		digits, base = digits[1:], 16
	case digits[0] == '&':
		digits, base = digits[2:], 16
	case len(digits) > 1 && digits[0] == '0' && decimal(digits[1]):
		if base = 10; !padded && len(strings.TrimLeft(digits, "0")) > 1 && p.spoken() != basic && p.spoken() != pascal {
			return value{}, p.in.Fault(word + " is octal in some languages and decimal in others: write it in hex, as 0x1B")
		}
	}
	n, err := strconv.ParseInt(digits, base, 32)
	if err != nil {
		return value{}, p.unexpected()
	}
	if p.in.Skip(len(word)); negative {
		n = -n
	}
	return value{n, true}, nil
}
