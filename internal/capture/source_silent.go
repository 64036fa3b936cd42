package capture

// startsOpaqueValue reports whether a value that starts with name is not meant to
// be followed, as in serial.Serial('COM1'), Parity.None and 0.5.
func (p *program) startsOpaqueValue(name string) bool {
	if name == "" {
		return fraction.matches(p.view())
	}
	if constructor, found := find(newObject, p.view()); found {
		return isSilentCall(constructor.group("class"))
	}
	known, _ := p.variableIn(name)
	_, isFunction := functionNamed(name, p.id)
	_, isConstant := p.constant(name)
	isKnown := known != nil || isFunction || isConstant
	return !isKnown && !stringStart.matches(p.view()) && !arrayStart.matches(p.view())
}

var (
	// 2.20
	fraction = newPattern(`^\d+\.\d`)
	// new SerialPort(
	newObject = newPattern(`^(?i:new)\s+(?P<class>[\w.]+)`)
	// Marks that change a variable, or start a function.
	activeMark = newPattern(`^(\+\+|--|=>|:=|<<)`)
	// Encodings in which Tea is not three bytes.
	wideEncoding = newPattern(`(?i)utf[-_]?(7|16|32)|unicode|ucs-?2`)
)

// passSilentCode passes over the rest of a statement that must send nothing and
// change no variable: it may call only what opens, closes or waits.
func (p *program) passSilentCode() error {
	for {
		next := p.next()
		name := p.nextName()
		switch {
		case p.depth == 0 && (next.kind == endToken || next.text == ";"):
			return nil
		case p.quotingHere() != nil:
			if err := p.passSilentString(); err != nil {
				return err
			}
		case name != "":
			p.suspectWideEncoding(name)
			p.pass(name)
			if p.next().text == "(" && !isSilentCall(name) {
				return p.fault("%s may send bytes, in a way that is not followed: keep only the writes", name)
			}
		case next.kind == wordToken, p.isSilentMark(next):
			p.depth += next.nesting()
			p.pass(next.text)
		default:
			return p.unexpected()
		}
	}
}

// isSilentMark reports whether a mark may stand in code that changes no variable.
func (p *program) isSilentMark(next token) bool {
	if activeMark.matches(p.view()) {
		return false
	}
	// Inside brackets are also named arguments, as in timeout=1 and {baudRate: 9600}.
	return next.isOneOf("([{,.+-*/|") || p.depth > 0 && next.isOneOf(")]}=:")
}

// passSilentString passes over a string such as a port's name, whose bytes do not matter.
func (p *program) passSilentString() error {
	before, remark := p.doubt, p.remark
	text, err := p.quoted(p.quotingHere())
	p.doubt, p.remark = before, remark
	p.suspectWideEncoding(string(p.pop(text.start)))
	return err
}

// suspectWideEncoding objects to a port that is set to UTF-16 or the like.
func (p *program) suspectWideEncoding(text string) {
	if wideEncoding.matches(text) {
		p.suspect("this encoding changes the bytes of all text: write the bytes as numbers")
	}
}
