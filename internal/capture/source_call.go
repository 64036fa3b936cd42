package capture

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

func (p *parser) named(name string) (value, error) {
	if base, method, _ := strings.Cut(name, "."); p.names[base] != nil && (method == "encode" || method == "getBytes") {
		name = base
	}
	if v := p.names[name]; v != nil {
		if v.sent && v.used {
			return value{}, p.in.Fault(name + " is over 1 MiB, and so can be sent only once: remove this")
		}
		p.in.Skip(len(name))
		c := &p.content
		*c = content{c.text || v.content.text, c.bytes || v.content.bytes, c.high || v.content.high, c.encoded || v.content.encoded, c.latin || v.content.latin}
		v.used = true
		p.put(v.data...)
		return v.value, v.fault
	}
	if text, ok := constantOf(name); ok {
		p.in.Skip(len(name))
		p.put([]byte(text)...)
		return value{}, nil
	}
	if strings.EqualFold(name, "new") {
		if p.in.Skip(len(name)); p.take("[]") {
			return value{}, p.brackets()
		}
		if p.take("TextEncoder().encode(") {
			return value{}, p.call(encoder)
		}
		name = nameAt(p.peek())
	}
	kind, ok := functionOf(name)
	if !ok {
		return value{}, p.unexpected()
	}
	if encoding, ok := strings.CutSuffix(name, ".GetBytes"); ok && !p.encoding(lastPart(encoding)) {
		return value{}, p.unexpected()
	}
	if p.in.Skip(len(name)); p.take("[") {
		return value{}, p.sized("]")
	}
	if err := p.expect("("); err != nil {
		return value{}, err
	}
	if rest := p.peek(); (kind == container || kind == encoder) && strings.HasPrefix(rest[numberLength(rest):], ")") {
		return value{}, p.sized(")")
	}
	return value{}, p.call(kind)
}

// sized reads the rest of byte[3] {...} or Uint8Array(3) [...].
func (p *parser) sized(end string) (err error) {
	var size value
	if rest := p.peek(); numberLength(rest) > 0 {
		size, err = p.number(rest[:numberLength(rest)], true)
	}
	start := p.length()
	if err = cmp.Or(err, p.expect(end)); err != nil {
		return err
	}
	if p.atLineEnd() && !p.nextLine() || strings.IndexAny(p.peek(), "[{") != 0 {
		return p.in.Fault("this gives the length of an array, but not its bytes: write them as a list")
	}
	if err := p.brackets(); err != nil || !size.isNumber || size.number == int64(p.length()-start) {
		return err
	}
	return p.in.Fault(fmt.Sprintf("the list is cut short, with %d bytes of %d: copy it whole", p.length()-start, size.number))
}

// call reads the arguments of a function, after the (.
func (p *parser) call(kind function) error {
	start := p.length()
	if kind == packed && !p.take(`"C*",`) && !p.take(`'C*',`) {
		return p.in.Fault("only pack('C*', ...) is read: write the bytes that way, or as a string")
	}
	if kind == codes || kind == character || kind == packed {
		v, err := p.list(")")
		if err = cmp.Or(err, p.place(v)); kind == character {
			p.content.high = p.content.high || slices.ContainsFunc(p.out[max(start-p.flushed, 0):], func(b byte) bool { return b > '\x7F' })
			p.content.text = true
		}
		return err
	}
	p.depth++
	defer func() { p.depth-- }()
	before := p.content
	if err := p.item(); err != nil {
		return err
	}
	if kind == fromHex {
		p.content = before
		return cmp.Or(p.unhex(start), p.expect(")"))
	}
	p.content.encoded = p.content.encoded || p.content.text
	return cmp.Or(p.options(start), p.expect(")"))
}

func (p *parser) unhex(start int) error {
	if start < p.flushed {
		return p.in.Fault("a string of hex is read only up to 1 MiB: give the digits alone")
	}
	digits := strings.ReplaceAll(string(p.out[start-p.flushed:]), " ", "")
	if len(digits)%2 == 1 || Digits(digits) < len(digits) {
		return p.in.Fault("this string is not two hex digits for each byte: copy it whole")
	}
	p.out = AppendPairs(p.out[:start-p.flushed], digits)
	return nil
}

// options reads the arguments after the bytes from start on.
func (p *parser) options(start int) error {
	for p.depth > 0 && p.take(",") {
		if err := p.option(start); err != nil {
			return err
		}
	}
	return nil
}

// option reads an argument that must leave those bytes whole.
func (p *parser) option(start int) error {
	rest := p.peek()
	word := rest[:numberLength(rest)]
	if word == "" {
		word = nameAt(rest)
	}
	if prefix, quote, ok := stringStart(rest); ok && prefix == "" {
		word = rest[:strings.IndexByte(rest[1:], quote)+2]
	}
	switch name := strings.ToLower(strings.Trim(lastPart(word), `"'`)); {
	case name == "hex":
		p.in.Skip(len(word))
		return p.unhex(start)
	case name == "0" && strings.HasPrefix(rest[1:], ","), name == strconv.Itoa(p.length()-start) && !strings.HasPrefix(rest[len(word):], ","):
	case name == "length" && p.names[strings.TrimSuffix(word, "."+lastPart(word))] != nil, p.encoding(name):
	default:
		return p.in.Fault("this argument may change which bytes are sent: remove it")
	}
	p.in.Skip(len(word))
	return nil
}

// encoding reports whether name is an encoding that leaves ASCII as it is.
func (p *parser) encoding(name string) bool {
	name = strings.NewReplacer("-", "", "_", "").Replace(strings.ToLower(name))
	if slices.Contains([]string{"latin1", "iso88591", "binary"}, name) {
		p.content.latin = true
		return true
	}
	return slices.ContainsFunc([]string{"utf8", "ascii", "usascii", "default", "iso8859", "cp437", "cp8", "cp125", "ibm437", "ibm8", "windows125"},
		func(prefix string) bool { return strings.HasPrefix(name, prefix) })
}
