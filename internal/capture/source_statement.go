package capture

import (
	"cmp"
	"slices"
	"strings"
)

const (
	// maxKept bounds the bytes of all names together, and of one unfinished value.
	maxKept  = 1 << 20
	maxNames = 1000
	// maxStart is how far into a statement its = or its call is looked for.
	maxStart = 200
)

// Text is source code, read a line at a time, and where its bytes go.
type Text interface {
	// Rest returns what is left of the line, or at least 256 bytes of that.
	Rest() string
	Skip(n int)
	// NextLine moves to the next line that holds anything.
	NextLine() bool
	// Fault returns an error that names the current place.
	Fault(message string) error
	// Note tells the user of a choice that was made at the current place.
	Note(message string)
	Emit(data []byte)
}

// variable is what a name was given.
type variable struct {
	value
	data    []byte
	content content
	fault   error // why its value is unknown
	used    bool
	sent    bool // it was too long to keep
}

type parser struct {
	in       Text
	line     string // the start of this line, until it has been searched for its language
	language language
	depth    int
	noted    bool

	out     []byte
	flushed int // bytes of this statement that came before out
	content content

	names   map[string]*variable
	order   []*variable
	kept    int
	target  string // what the code writes to
	wrote   bool
	listing bool // the last statement was a bare list
	spilled bool
}

// Read reads from the current line to the end. The bytes are those that the code
// writes, or if it writes none, those of its one value.
func Read(in Text) error {
	p := &parser{in: in, names: map[string]*variable{}}
	for more := true; more; more = in.NextLine() {
		for p.line = in.Rest(); !p.atLineEnd(); {
			if err := p.statement(); err != nil {
				return err
			}
		}
	}
	if p.wrote {
		return nil
	}
	var only *variable
	for _, v := range p.order {
		switch {
		case v.fault != nil:
			return v.fault
		case v.used || v.isNumber:
		case only != nil:
			return in.Fault("the code names several values and writes none, so their order is unknown: keep one, or join them")
		default:
			only = v
		}
	}
	if only != nil {
		in.Emit(only.data)
	}
	return nil
}

// startsLiteral reports whether a line is the start of source code that Read may know.
func startsLiteral(line string) bool {
	name := nameAt(line)
	after := strings.TrimLeft(line[len(name):], " ")
	_, _, assigns := assignment(line)
	_, known := functionOf(name)
	_, constant := constantOf(name)
	_, _, quoted := stringStart(line)
	return assigns || quoted || constant || line != "" && strings.IndexByte("[{(", line[0]) >= 0 || IsCode(line) ||
		strings.HasPrefix(line, "<?php") || strings.EqualFold(name, "new") || name == "await" ||
		(known || writes(name) || idle(name)) && after != "" && strings.IndexByte("([", after[0]) >= 0 ||
		numberLength(line) > 0 && strings.HasPrefix(strings.TrimLeft(line[numberLength(line):], " "), ",")
}

// IsCode reports whether text starts with one of Delphi's character codes, as in
// #27#64, and not with a comment.
func IsCode(text string) bool {
	if !strings.HasPrefix(text, "#") || numberLength(text[1:]) == 0 {
		return false
	}
	after := strings.TrimLeft(text[1+numberLength(text[1:]):], " ")
	return after == "" || strings.IndexByte("#'+;,)", after[0]) >= 0
}

func (p *parser) statement() error {
	if p.take(";") || p.take("<?php") || p.take("?>") || p.take("await ") {
		return nil
	}
	p.out, p.flushed, p.content = p.out[:0], 0, content{}
	rest := p.in.Rest()
	name := nameAt(rest)
	if slices.Contains(branches, strings.ToLower(name)) {
		return p.in.Fault("what this code sends depends on running it: keep only the writes, or capture it with strace")
	}
	var err error
	switch left, length, assigns := assignment(rest); {
	case assigns:
		p.in.Skip(length)
		if call := nameAt(p.peek()); writes(call) && strings.HasPrefix(p.peek()[len(call):], "(") {
			return nil // the write is read as the next statement
		}
		if !writes(left) && !strings.HasPrefix(left, "peer0_") {
			return p.assign(left, strings.IndexByte("+.&", rest[max(length-2, 0)]) >= 0)
		}
		err = p.item()
	case idle(name):
		return p.skipStatement()
	case writes(name):
		p.in.Skip(len(name))
		err = p.write(name)
	default:
		err = p.bare()
	}
	if err = cmp.Or(err, p.finish()); err != nil {
		return err
	}
	if p.spilled && len(p.out) > 0 {
		return p.in.Fault("a value before this one is over 1 MiB, and so must stand alone: remove the other statements")
	}
	p.wrote = true
	p.in.Emit(p.out)
	return nil
}

// finish checks what can be known only at the end of a statement.
func (p *parser) finish() error {
	switch c := p.content; {
	case !p.atLineEnd() && !p.take(";"):
		return p.unexpected()
	case c.high && c.encoded && !c.latin:
		return p.in.Fault("the bytes of a character above 7F depend on the encoding that this code uses: write them as a list of numbers")
	case c.text && c.bytes && !c.encoded:
		return p.in.Fault("this has both text and bytes, so the text may be a label: keep only the bytes")
	}
	return nil
}

// bare reads values that are not given to anything, as a program prints them.
func (p *parser) bare() error {
	for first := true; ; first = false {
		v, err := p.expression()
		if err != nil {
			return err
		}
		comma := !p.atLineEnd() && p.take(",")
		if v.isNumber && first && !comma && !p.listing {
			if p.target != "" {
				return nil // a prompt's answer to a write
			}
			return p.in.Fault("a number alone may be a byte or a count: remove it, or put it in [ ]")
		}
		p.listing = v.isNumber
		if err := p.place(v); err != nil || !comma || p.atLineEnd() {
			return err
		}
	}
}

func (p *parser) assign(name string, appends bool) error {
	if strings.HasSuffix(name, "]") {
		return p.in.Fault("this sets one element, which is not followed: write the bytes as one list")
	}
	old := p.names[name]
	if appends && old != nil {
		p.out, p.content, old.used = append(p.out, old.data...), old.content, true
	}
	v := &variable{used: strings.HasPrefix(name, "peer1_")} // Wireshark's name for the replies
	v.value, v.fault = p.expression()
	if v.fault == nil {
		v.fault = p.finish()
	}
	if appends && (old == nil || old.fault != nil || old.isNumber || v.isNumber) {
		v.fault = cmp.Or(v.fault, p.in.Fault("this adds to a value that is not known: write the bytes as one literal"))
	}
	v.content, v.sent = p.content, p.flushed > 0
	switch {
	case v.sent && v.fault != nil:
		return v.fault
	case v.sent:
		p.spilled = true
		p.in.Emit(p.out)
	case v.fault != nil:
		// It may be the port, and never be sent.
		if err := p.skipStatement(); err != nil {
			return err
		}
	case v.used:
		return nil
	default:
		v.data = slices.Clone(p.out)
	}
	if p.kept += len(v.data); p.kept > 2*maxKept || len(p.order) == maxNames {
		return p.in.Fault("the code names more than 1,000 values or 2 MiB: keep only the writes")
	}
	p.names[name], p.order = v, append(p.order, v)
	return nil
}

// write reads the arguments of a call that sends.
func (p *parser) write(name string) error {
	method := lastPart(name)
	target := name[:len(name)-len(method)]
	if strings.EqualFold(method, "WriteLine") || strings.EqualFold(method, "WriteLn") {
		return p.in.Fault(method + " adds a line ending that the code does not show: use Write, and spell the ending out")
	}
	open := p.take("(")
	if p.atLineEnd(); slices.Contains(handleFirst, name) {
		target = nameAt(p.in.Rest())
		if p.in.Skip(len(target)); !p.take(",") {
			return p.unexpected()
		}
	}
	if target += "()"; p.target != "" && p.target != target {
		return p.in.Fault("the code writes to more than one place: keep only the writes to the display")
	}
	p.target = target
	if open {
		p.depth++
		defer func() { p.depth-- }()
	}
	v, err := p.expression()
	if err != nil {
		return err
	}
	if v.isNumber && method != "write" && !strings.HasSuffix(method, "Byte") {
		return p.in.Fault("this may send a byte or its digits: put it in a list of bytes")
	}
	// Only PHP, C, Delphi and old Basic send a string as it is.
	p.content.encoded = p.content.encoded || p.content.text && strings.EqualFold(method, "write") && method != name
	if err := p.place(v); err != nil {
		return err
	}
	if err := p.options(0); err != nil || !open {
		return err
	}
	return p.expect(")")
}

// assignment finds the name that a statement sets, and where its value starts.
func assignment(text string) (name string, length int, ok bool) {
	end := strings.IndexAny(text[:min(len(text), maxStart)], "=\"'`{#;,\\")
	if end <= 0 || text[end] != '=' || nameAt(text) == "" && text[0] != '$' || strings.Count(text[:end], "(") != strings.Count(text[:end], ")") {
		return "", 0, false
	}
	left := strings.TrimSpace(strings.TrimRight(text[:end], ":+.&"))
	if strings.HasPrefix(text[end:], "==>") { // jshell's answer
		end += 2
	}
	if word := nameAt(left); word != "" && len(word) < len(left) && strings.IndexByte("[(", left[len(word)]) >= 0 && !strings.Contains(left, " ") {
		return word + "[]", end + 1, true
	}
	left, _, _ = strings.Cut(left, ":")
	left, _, _ = strings.Cut(left, " As ")
	for _, word := range strings.FieldsFunc(left, func(r rune) bool { return strings.ContainsRune(" \t[]()*", r) }) {
		if word == nameAt(word) || word[0] == '$' {
			name = word
		}
	}
	return name, end + 1, name != ""
}

func (p *parser) skipStatement() error {
	for rest := p.in.Rest(); rest != ""; rest = p.in.Rest() {
		statement, _, ended := strings.Cut(rest, ";")
		if lower := strings.ToLower(statement); strings.Contains(lower, "write(") || strings.Contains(lower, "send(") {
			return p.in.Fault("this may send bytes, in a way that is not followed: make each write a statement of its own")
		}
		if p.in.Skip(len(statement)); ended {
			break
		}
	}
	return nil
}

// put adds bytes to the statement's value.
func (p *parser) put(data ...byte) {
	if p.out = append(p.out, data...); len(p.out) > maxKept {
		p.in.Emit(p.out)
		p.flushed, p.out = p.flushed+len(p.out), p.out[:0]
	}
}

func (p *parser) length() int { return p.flushed + len(p.out) }
