package capture

import (
	"cmp"
	"strconv"
	"strings"
)

// named reads a value that starts with a name: a variable, a constant or a call.
func (p *program) named() (value, error) {
	if p.is(langCSharp | langJava | langBasic) {
		if m, found := p.takePattern(arrayStart); found {
			return p.array(m.group("type"), m.group("size"))
		}
	}
	if p.is(langJS) {
		if p.takeText("new TextEncoder().encode") {
			return p.call("", encodesText)
		}
		p.takeText("new ")
	}
	name := p.nextName()
	if v, known := p.variableIn(name); v != nil {
		return p.variable(v, known, name[len(known):])
	}
	if text, found := p.constant(name); found {
		p.pass(name)
		v := value{kind: textKind, start: p.position()}
		p.push([]byte(text)...)
		return v, nil
	}
	f, found := functionNamed(name, p.id)
	if !found {
		return value{}, p.unexpected()
	}
	p.pass(name)
	return p.call(name, f.effect)
}

// variableIn finds the variable whose value is known in a name such as data or
// data.encode, and returns it with its own name.
func (p *program) variableIn(name string) (*variable, string) {
	withoutMethod := strings.TrimSuffix(name, "."+lastPart(name))
	for _, known := range []string{name, withoutMethod} {
		if v := p.variables[p.key(known)]; v != nil && v.opaque == "" {
			return v, known
		}
	}
	return nil, ""
}

// variable reads a variable's name, or its length as in data.length.
func (p *program) variable(v *variable, name, method string) (value, error) {
	p.pass(name)
	if strings.EqualFold(method, ".length") {
		p.pass(method)
		p.doubt = cmp.Or(p.doubt, v.doubt)
		return value{kind: numberKind, number: v.length, start: p.position()}, nil
	}
	return p.load(v), nil
}

// constant returns the text of a name such as vbCr.
func (p *program) constant(name string) (string, bool) {
	text, found := basicConstants[strings.ToLower(name)]
	return text, found && p.is(langBasic)
}

// array reads the list after new byte[] or byte[3].
func (p *program) array(itemType, size string) (value, error) {
	v, err := p.sizedList("{", "}", size)
	switch {
	case v.kind != listKind:
	case strings.EqualFold(itemType, "char"), itemType == "" && v.items == characterKind:
		v.kind = charactersKind
	}
	return v, err
}

// sizedList reads a list whose size, if it is not empty, stood before it.
func (p *program) sizedList(opens, closes, size string) (value, error) {
	p.passBlankLines()
	if p.peek().text != opens {
		return value{}, p.fault("this gives the length of an array, but not its bytes: write them as a list")
	}
	v, err := p.list(opens, closes)
	if got := strconv.Itoa(p.position() - v.start); err == nil && size != "" && got != size {
		return v, p.fault("the list is cut short, with %s bytes of %s: copy it whole", got, size)
	}
	return v, err
}

var (
	// The (3) of bytes(3), and of Uint8Array(3) [ 27, 64, 12 ] as Node.js prints it.
	lengthArgument = newPattern(`^\((?P<size>\d+)\)`)
	// The ('C*', of pack('C*', 27, 64).
	packFormat = newPattern(`^\(\s*('C\*'|"C\*")\s*,`)
)

// call reads the arguments of a function, with their parentheses.
func (p *program) call(name string, does effect) (value, error) {
	switch does {
	case listsNumbers:
		return p.numberArguments(name)
	case makesText:
		return p.characterArguments()
	case packsBytes:
		return p.packArguments()
	case makesBytes:
		if m, found := p.takePattern(lengthArgument); found {
			return p.sizedList("[", "]", m.group("size"))
		}
	}
	if err := p.expect("("); err != nil {
		return value{}, err
	}
	p.depth++
	v, err := p.expression()
	if err == nil {
		v, err = p.apply(name, does, v)
	}
	return v, p.closeBracket(")", err)
}

// apply gives the result of a function for its first argument.
func (p *program) apply(name string, does effect, v value) (value, error) {
	var err error
	result := value{kind: bytesKind, start: v.start, mutable: strings.HasPrefix(name, "bytearray")}
	if does == makesBuffer || does == joinsBuffers {
		result.kind = bufferKind
	}
	isText := v.kind == textKind
	holdsBytes := v.kind.isIn(listKind | bytesKind | bufferKind)
	listsBuffers := v.kind.isIn(listKind|piecesKind) && v.items.isIn(bytesKind|bufferKind)
	switch {
	case does == makesChar:
		return p.scalar(v, characterKind)
	case does == makesByte:
		return p.scalar(v, numberKind)
	case does == givesCode && isText:
		return p.codeOf(v)
	case does == decodesHex && isText, does == decodesHex && v.kind == bytesKind:
		p.decodeHex(v, strings.HasSuffix(name, "fromhex"))
		if p.is(langPHP) {
			result.kind = textKind
		}
	case does == encodesText && v.kind.isIn(textKind|charactersKind):
		p.encode(v, keepsASCII)
	case does == encodesLatin1 && isText, does == joinsBuffers && listsBuffers:
		// The bytes stay as they are.
	case (does == makesBytes || does == makesBuffer) && holdsBytes:
		p.suspectNegative()
	case isText && (p.is(langPython) || does == makesBuffer) && p.take(","):
		_, err = p.encodeAs(v)
	case isText && does == makesBuffer:
		p.encode(v, keepsASCII)
	default:
		p.suspect("%s does not give the bytes of this argument: give it a list of numbers", name)
	}
	return result, err
}

// numberArguments reads the (27, 64) of Array(27, 64).
func (p *program) numberArguments(name string) (value, error) {
	v, err := p.list("(", ")")
	if name == "Array" && p.is(langJS) && p.position()-v.start == 1 {
		p.suspect("in JavaScript, one number is the length of the Array: write it in [ ]")
	}
	if strings.HasSuffix(name, ".of") && v.kind == listKind { // Buffer.of and Uint8Array.of
		v.kind = bytesKind
	}
	return v, err
}

// characterArguments reads the (27) of chr(27). JavaScript's may be several.
func (p *program) characterArguments() (value, error) {
	v, err := p.list("(", ")")
	p.suspectNegative()
	isOne := p.position()-v.start == 1
	isValid := v.kind == listKind && (isOne || p.is(langJS))
	if err == nil && !isValid {
		err = p.fault("this takes the code of one character: give it a number")
	}
	return value{kind: textKind, start: v.start}, err
}

// packArguments reads the ('C*', 27, 64) of PHP's pack.
func (p *program) packArguments() (value, error) {
	if _, found := p.takePattern(packFormat); !found {
		return value{}, p.fault("only pack('C*', ...) is read: write the bytes that way, or as a string")
	}
	v, err := p.list("", ")")
	if v.kind == piecesKind {
		p.suspect("pack takes a string here as a number: give the codes of its characters")
	}
	return value{kind: textKind, start: v.start}, err
}

// codeOf gives the result of ord('@').
func (p *program) codeOf(v value) (value, error) {
	text := p.pop(v.start)
	if len(text) != 1 {
		return v, p.fault("this takes one character: write its code as a number")
	}
	return value{kind: numberKind, number: int(text[0]), start: v.start}, nil
}

// decodeHex replaces a string of hex with its bytes. Only Python's fromhex allows
// spaces; Node.js stops at the first without a word.
func (p *program) decodeHex(v value, allowsSpaces bool) {
	groups := []string{string(p.pop(v.start))}
	if allowsSpaces {
		groups = strings.Fields(groups[0])
	}
	for _, digits := range groups {
		if !isHexPairs(digits) {
			p.suspect("%s stops or fails where this string is not two hex digits for each byte: "+
				"remove all else from it", p.title)
			return
		}
		p.push(appendPairs(nil, digits)...)
	}
}

// encoding is what an encoding does to the characters from 00 to FF.
type encoding int

const (
	keepsASCII encoding = iota // and what it does to the others is not known here
	keepsAll
	spellsHex // Node.js calls that an encoding
)

// encodings are known by their names in lower case, with no - or _.
var encodings = []struct {
	in      languageSet
	pattern *pattern
	does    encoding
}{
	{anyLanguage, newPattern(`^(latin1|iso88591|binary)$`), keepsAll},
	{anyLanguage, newPattern(`^(utf8|(us)?ascii|iso8859\d+|(cp|windows)125\d)$`), keepsASCII},
	{anyLanguage, newPattern(`^(cp|ibm)(437|85\d|86[^4]|874)$`), keepsASCII}, // 864 has no %
	{langJS, newPattern(`^hex$`), spellsHex},
}

// 'latin-1' or StandardCharsets.US_ASCII
var encodingName = newPattern(`^(['"]|[\w.]*Charsets\.)(?P<name>[\w-]+)['"]?`)

// encodeAs reads the name of an encoding, and applies it to a value.
func (p *program) encodeAs(v value) (value, error) {
	p.next()
	if m, found := find(encodingName, p.view()); found {
		name := strings.NewReplacer("-", "", "_", "").Replace(strings.ToLower(m.group("name")))
		for _, row := range encodings {
			if p.is(row.in) && row.pattern.matches(name) {
				p.pass(m.text())
				return p.encode(v, row.does), nil
			}
		}
	}
	return v, p.fault("this argument may change which bytes are sent: remove it")
}

// encode turns text into bytes, and leaves other values as they are.
func (p *program) encode(v value, with encoding) value {
	switch {
	case !v.kind.isIn(textKinds):
		return v
	case with == spellsHex:
		p.decodeHex(v, false)
	case with == keepsASCII && p.hasHigh(v.start):
		p.suspect("the bytes of a character above 7F depend on the encoding that this code uses: " +
			"write them as a list of numbers")
	}
	return value{kind: bytesKind, start: v.start}
}
