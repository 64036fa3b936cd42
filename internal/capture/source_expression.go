package capture

import (
	"bytes"
	"strconv"
	"strings"
)

const (
	maxDepth    = 50
	maxRepeated = 64 << 10
)

// kind is the type of a value. Kinds are bits, so that several make a set.
type kind int

const (
	numberKind     kind = 1 << iota // 27
	characterKind                   // 'A' and (char)27, in C, C# and Java
	textKind                        // "Tea"
	bytesKind                       // b'Tea' and new Uint8Array([27, 64])
	bufferKind                      // Buffer.from('Tea')
	listKind                        // [27, 64] and new byte[] {27, 64}
	charactersKind                  // new char[] {'T', 'e', 'a'}
	wideKind                        // int codes[] = {27, 64}
	piecesKind                      // [b'\x0c', b'Tea']

	scalarKinds = numberKind | characterKind
	// textKinds hold characters, which become bytes only in some encoding.
	textKinds = characterKind | textKind | charactersKind
)

// isIn reports whether k, or each kind of a set, is one of set.
func (k kind) isIn(set kind) bool { return k&^set == 0 }

// hasAny reports whether a set of kinds has one of others.
func (k kind) hasAny(others kind) bool { return k&others != 0 }

// value is the result of an expression. A scalar is held in number. The bytes of
// any other are on the program's stack, from start on.
type value struct {
	kind   kind
	number int
	start  int
	items  kind // the kinds in a list of pieces
	// mutable is set for Python's lists and bytearrays, which += changes in place.
	mutable bool
	// alias is the variable, if the expression is only its name.
	alias *variable
}

func (v value) isScalar() bool      { return v.kind.hasAny(scalarKinds) }
func (v value) isNumber(n int) bool { return v.kind == numberKind && v.number == n }

// pushItem pushes a scalar as one byte, and returns the kind of any value.
// Java's bytes are signed.
func (p *program) pushItem(v value) kind {
	if v.isScalar() {
		if v.number < -128 || v.number > 255 {
			p.suspect("%d is not a byte: give numbers from 0 to 255", v.number)
		}
		p.push(byte(v.number))
	}
	return v.kind
}

// expression reads terms, and the marks that join them.
func (p *program) expression() (value, error) {
	v, err := p.term()
	for err == nil && p.next().isOneOf(p.joins) && !strings.HasPrefix(p.text, "...") {
		p.pass(p.peek().text)
		p.passBlankLines()
		v, err = p.join(v, p.term)
	}
	return v, err
}

// join reads the right side of a + sign, or of what the language has for one.
func (p *program) join(left value, readRight func() (value, error)) (value, error) {
	p.pushItem(left)
	right, err := readRight()
	if err != nil {
		return value{}, err
	}
	p.pushItem(right)
	joined := value{kind: textKind, start: left.start}
	both := left.kind | right.kind
	switch {
	case both.hasAny(numberKind):
		p.suspect("this may be a sum, digits or a byte: write the byte itself, or Chr of it")
	case both == characterKind && !p.is(langBasic):
		p.suspect(`%s adds two chars as numbers, and then sends the digits of the sum: put "" + before them`, p.title)
	case both.isIn(textKind | characterKind): // which every language joins
	case p.is(langPython) && left.kind == right.kind && both != piecesKind:
		joined.kind = left.kind
		joined.mutable = left.mutable
	case both.isIn(textKind | bufferKind):
		p.encode(joined, keepsASCII) // a Buffer is decoded as UTF-8
	case p.is(langJS):
		p.suspect("JavaScript's + turns an array into its digits, so [12] sends 1 and 2: use Buffer.concat")
	default:
		joined.kind = piecesKind
		p.suspect("%s does not join these two kinds of value byte for byte: make both of them bytes", p.title)
	}
	return joined, nil
}

var (
	// .encode(    .getBytes(    .ToString()
	methodCall = newPattern(`^\.(encode\(|getBytes\(|ToString\(\))`)
	// 24 // 2, which in Python is 12
	floorDivision = newPattern(`^\s*//\s*[\d(]`)
)

// term reads a value, and what may follow it: a method or a count.
func (p *program) term() (value, error) {
	v, err := p.primary()
	for err == nil {
		if v.kind == numberKind && p.is(langPython) && floorDivision.matches(p.view()) {
			p.suspect("in Python, // divides: write the result")
		}
		switch p.next().text {
		case "*":
			v, err = p.repeat(v)
		case ".":
			method := methodCall.firstMatch(p.view())
			if method == "" {
				return v, nil
			}
			v, err = p.method(v, method)
		default:
			return v, nil
		}
	}
	return v, err
}

// method applies .encode(), .getBytes() or .ToString() to the value before it.
func (p *program) method(v value, method string) (value, error) {
	switch {
	case method == ".encode(" && p.is(langPython), method == ".getBytes(" && p.is(langJava):
		if v.kind != textKind {
			return v, p.unexpected()
		}
		p.pass(method)
		if p.take(")") {
			return p.encode(v, keepsASCII), nil
		}
		encoded, err := p.encodeAs(v)
		if err != nil {
			return v, err
		}
		return encoded, p.expect(")")
	case method == ".ToString()" && p.is(dotNet) && v.kind.isIn(characterKind|textKind):
		p.pass(method)
		p.pushItem(v)
		return value{kind: textKind, start: v.start}, nil
	}
	return v, p.unexpected()
}

// repeat reads the * 3 of Python's b'-' * 3.
func (p *program) repeat(v value) (value, error) {
	if !p.is(langPython) || v.isScalar() {
		return v, p.unexpected()
	}
	p.pass("*")
	count, err := p.primary()
	if err != nil {
		return v, err
	}
	data := p.pop(v.start)
	if count.kind != numberKind || count.number > maxRepeated/max(len(data), 1) {
		return v, p.fault("only a count that gives at most 64 KiB can follow *: write the bytes out")
	}
	p.push(bytes.Repeat(data, max(count.number, 0))...)
	v.alias = nil
	return v, nil
}

var (
	// (byte)
	cast = newPattern(`^\((?P<type>s?byte|char)\)`)
	// new byte[] {    new[] {    byte[3] {    New Byte() {
	arrayStart = newPattern(
		`^(((?i:new)\s+)?(?P<type>(?i:s?byte|char))\s*(\[(?P<size>\d*)\]|\(\))|new\s*\[\])`)
)

const nodeJSONStart = `{"type":"Buffer","data":`

// primary reads a literal, a name, a call, or something in brackets.
func (p *program) primary() (value, error) {
	next := p.next()
	if p.depth > maxDepth {
		return value{}, p.fault("the brackets are nested too deeply: write the bytes as one list")
	}
	if v, found := p.takeNumber(); found {
		return v, nil
	}
	if p.startsString() {
		return p.adjacentStrings()
	}
	switch {
	case next.text == "(":
		if m, found := p.takePattern(cast); found {
			return p.cast(m.group("type"))
		}
		return p.parenthesized()
	case p.is(langJS) && p.takeText(nodeJSONStart):
		p.depth++
		v, err := p.primary()
		return v, p.closeBracket("}", err)
	case next.text == "[" && p.is(langPython|langJS|langPHP|langDelphi|langCSharp):
		return p.list("[", "]")
	case next.text == "{" && p.is(likeC|langBasic):
		return p.list("{", "}")
	}
	return p.named()
}

// closeBracket ends a bracket, unless reading its inside has failed.
func (p *program) closeBracket(mark string, err error) error {
	if err == nil {
		err = p.expect(mark)
	}
	p.depth--
	return err
}

// cast reads the value after (byte) or (char), and converts it.
func (p *program) cast(to string) (value, error) {
	if !p.is(likeC) {
		return value{}, p.unexpected()
	}
	p.depth++ // so that a run of casts cannot be endless
	v, err := p.primary()
	p.depth--
	if err != nil {
		return v, err
	}
	if to == "char" {
		return p.scalar(v, characterKind)
	}
	return p.scalar(v, numberKind)
}

// scalar converts a number or a character to one of those kinds.
func (p *program) scalar(v value, to kind) (value, error) {
	if !v.isScalar() {
		return v, p.fault("only a number or a char can be converted here: write the byte as a number")
	}
	if v.number > 255 || v.number < 0 && to == characterKind {
		p.suspect("%d is not a byte: give numbers from 0 to 255", v.number)
	}
	return value{kind: to, number: v.number, start: v.start}, nil
}

// parenthesized reads a value in parentheses, or a list in Python and Delphi.
func (p *program) parenthesized() (value, error) {
	p.pass("(")
	p.depth++
	first, err := p.expression()
	if err != nil || p.next().text != "," || !p.is(langPython|langDelphi) {
		return first, p.closeBracket(")", err)
	}
	tuple, err := p.items(first, ")")
	tuple.mutable = false
	return tuple, p.closeBracket(")", err)
}

// list reads items with commas between them, in these brackets.
func (p *program) list(opens, closes string) (value, error) {
	if err := p.expect(opens); err != nil {
		return value{}, err
	}
	p.depth++
	if p.next().text == closes {
		return value{kind: listKind, start: p.position(), mutable: p.is(langPython)}, p.closeBracket(closes, nil)
	}
	v, err := p.expression()
	if err == nil {
		v, err = p.items(v, closes)
	}
	return v, p.closeBracket(closes, err)
}

// items reads a list from after its first item, up to the mark that closes it.
func (p *program) items(first value, closes string) (value, error) {
	list := value{kind: listKind, start: first.start, mutable: p.is(langPython)}
	count := 0
	for item := first; ; {
		count++
		p.hadNegative = p.hadNegative || item.number < 0
		list.items |= p.pushItem(item)
		if !p.take(",") || p.next().text == closes {
			break
		}
		var err error
		if item, err = p.expression(); err != nil {
			return list, err
		}
	}
	if list.items.isIn(scalarKinds) {
		return list, nil
	}
	// Python prints ['\x0c', 'Tea'], but ['Q', 'A'] may as well be meant for bytes.
	isCharacters := list.items == textKind && p.position()-list.start == count
	if list.items.hasAny(scalarKinds) || isCharacters && p.is(langJS) {
		p.suspect("in %s, a string in a list of numbers is not its bytes: write each character's code", p.title)
	}
	p.suspectLabel(list.items)
	list.kind = piecesKind
	return list, nil
}

// suspectNegative objects where Python makes bytes of a list. Until then, [27, -124]
// may be what Java printed.
func (p *program) suspectNegative() {
	if p.hadNegative && p.is(langPython) {
		p.suspect("Python fails on a byte below zero: give numbers from 0 to 255")
	}
}

// suspectLabel objects to a list such as ('TX', b'\x0c').
func (p *program) suspectLabel(items kind) {
	if items.hasAny(textKind) && items.hasAny(bytesKind) {
		p.suspect("this has both text and bytes, so the text may be a label: keep only the bytes")
	}
}

// takeNumber reads a number, if one of this language comes next.
func (p *program) takeNumber() (value, bool) {
	digits, negative := strings.CutPrefix(p.view(), "-")
	for _, form := range numberForms {
		if !p.is(form.in) || !strings.EqualFold(clip(digits, len(form.prefix)), form.prefix) {
			continue
		}
		word := firstToken(digits[len(form.prefix):]).text
		if form.prefix == "0" && leading(word, isDigit) == "" {
			continue // 0 itself
		}
		if form.prefix == "0" && strings.ContainsAny(word, "89") {
			continue // JavaScript takes 089 as decimal, and the others do not compile it
		}
		n, err := strconv.ParseUint(strings.ReplaceAll(word, "_", ""), form.base, 31)
		if err != nil || word[0] == '_' {
			return value{}, false
		}
		if form.prefix == "0" && n > 7 {
			p.remarkOn("0%s is octal in %s", word, p.title)
		}
		v := value{kind: numberKind, number: int(n), start: p.position()}
		if negative {
			p.pass("-")
			v.number = -v.number
		}
		p.pass(form.prefix + word)
		return v, true
	}
	return value{}, false
}
