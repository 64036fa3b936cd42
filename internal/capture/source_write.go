package capture

import (
	"bytes"
	"strings"
)

// write reads a call that sends, such as port.Write(data, 0, data.Length).
func (p *program) write(name string, w writer) error {
	// Visual Basic would take port.write too, but its editor corrects that to Write.
	if isListed(lastPart(name), w.names, 0) {
		p.unusual = false
	}
	p.pass(name)
	if !p.take("(") {
		if !p.is(langBasic) {
			return p.unexpected()
		}
		return p.writeValue(name, w) // port.Write "Tea"
	}
	p.depth++
	if w.takesPort {
		name = p.nextName()
		p.pass(name)
		name += "."
		if err := p.expect(","); err != nil {
			return err
		}
	}
	if err := p.writeValue(name, w); err != nil {
		return err
	}
	err := p.expect(")")
	p.depth--
	return err
}

// writeValue reads and sends the value that a method, such as port.write, is given.
func (p *program) writeValue(method string, w writer) error {
	if err := p.usePort(strings.TrimSuffix(method, lastPart(method))); err != nil {
		return err
	}
	v, err := p.expression()
	if err != nil {
		return err
	}
	if v.kind == numberKind && p.is(langJS) {
		return p.fault("JavaScript does not write a number: put it in Buffer.from([ ])")
	}
	if v.isScalar() {
		p.pushItem(v)
	}
	switch {
	case p.depth == 0 || !p.take(","):
		hasKnownEnd := v.isScalar() || v.kind == textKind && bytes.IndexByte(p.stack, 0) < 0
		if p.is(langC) && !hasKnownEnd {
			p.suspect("with no count, this is written only up to its first 00: give the number of bytes")
		}
	case p.is(langJS):
		v, err = p.encodeAs(v)
	case p.is(langPython):
		err = p.unexpected()
	default:
		if p.is(langDelphi) && v.kind == textKind && v.alias != nil {
			p.suspect("given a string variable and a count, Delphi sends the string's address: use WriteStr")
		}
		err = p.wholeCount()
	}
	p.checkWritten(v, w)
	p.suspectNegative()
	p.sendStack()
	return err
}

// usePort checks that all writes go to one port, which was opened in one way.
func (p *program) usePort(object string) error {
	port := p.key(object) + "()"
	if opened := p.variables[p.key(strings.TrimRight(object, ".->"))]; opened != nil {
		port += opened.opaque
	}
	switch {
	case p.hasPrints:
		return p.fault("a value before this write is neither written nor given a name: remove it")
	case p.port != "" && p.port != port:
		return p.fault("the code writes to more than one place: keep only the writes to the display")
	}
	p.port = port
	return nil
}

// checkWritten names the values that a writer does not send as they seem.
func (p *program) checkWritten(v value, w writer) {
	isNumber := v.kind == numberKind || v.kind == characterKind && p.is(langC)
	switch {
	case isNumber && p.is(langPython):
		p.suspect("pyserial's write(%d) sends %[1]d zero bytes, and not that one byte: write bytes([%[1]d])", v.number)
	case isNumber && !w.takesByte:
		p.suspect("this may send a byte or its digits: put it in a list of bytes")
	case v.kind == wideKind, v.kind == piecesKind, v.kind == listKind && p.is(langPHP):
		p.suspect("this list is not sent as one byte for each item: use an array of bytes")
	case !w.rawText:
		p.encode(v, keepsASCII)
	}
}

// wholeCount reads the count, or the offset and the count, that follow the bytes.
// They must take in all the bytes.
func (p *program) wholeCount() error {
	size := p.position()
	count, err := p.expression()
	if err == nil && count.isNumber(0) && p.take(",") {
		count, err = p.expression()
	}
	if err == nil && !count.isNumber(size) {
		p.suspect("this argument does not give the whole length, which is %d: correct it, or remove it", size)
	}
	return err
}
