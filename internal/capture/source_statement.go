package capture

import (
	"cmp"
	"errors"
	"slices"
	"strings"
)

const (
	maxAssignments = 1000
	maxAssigned    = 2 * maxValue
)

// statements is what a program has learned from the statements so far.
type statements struct {
	count int
	begun bool // the current statement has had a token

	variables map[string]*variable
	assigned  []*variable // in order, with those that were replaced
	size      int         // of all their bytes
	unsent    *variable   // was too long to keep, and has been spilled

	port        string // what the code writes to
	hasPrints   bool   // a value stood alone
	hadNegative bool   // a list had a number below zero
	inList      bool   // the last line was numbers with commas
}

// variable is what a name was given.
type variable struct {
	value
	data   []byte
	length int
	used   bool
	doubt  error // of its bytes
	// opaque is the code that gave a value which is not followed, such as the port.
	opaque string
	place  string // the capture's name, line and column
}

// assignments are the ways to start giving a name a value. The first that fits counts.
var assignments = []struct {
	in      languageSet
	pattern *pattern
}{
	// data = ...    data += ...
	{anyLanguage &^ langPHP, newPattern(`^(?P<name>[A-Za-z_][\w.]*)\s*(?P<join>[+&]?)=`)},
	// $data .= ...
	{langPHP, newPattern(`^(?P<name>\$[A-Za-z_]\w*(->\w+)*)\s*(?P<join>\.?)=`)},
	// Data := ...
	{langDelphi, newPattern(`^(?P<name>[A-Za-z_][\w.]*)\s*:=`)},
	// data: bytes = ...
	{langPython, newPattern(`^(?P<name>\w+)\s*:\s*[\w.\[\]]+\s*=`)},
	// const data = ...
	{langJS, newPattern(`^(export\s+)?(const|let|var)\s+(?P<name>\w+)(\s*:\s*[\w\[\]]+)?\s*=`)},
	// const Sale: array[0..7] of Byte = ...
	{langDelphi, newPattern(`^((?i:const|var)\s+)?(?P<name>\w+)\s*(:[^=:;']+)?:?=`)},
	// Dim data() As Byte = ...
	{langBasic, newPattern(`^((?i:Dim|Const|Private|Public|Shared|ReadOnly|Static)\s+)+` +
		`(?P<name>\w+)(\(\d*\))?(\s+(?i:As)\s+[\w.]+(\(\))?)?\s*=`)},
	// static readonly byte[] data = ...
	{langCSharp, newPattern(`^((static|const|readonly|private|public|protected|internal|using)\s+)*` +
		`(?P<type>[\w.]+)(\s*\[\]\s*|\s+)(?P<name>\w+)\s*=`)},
	// private static final byte[] data = ...
	{langJava, newPattern(`^((static|final|private|public|protected)\s+)*` +
		`(?P<type>[\w.]+)(\s*\[\]\s*|\s+)(?P<name>\w+)\s*(\[\]\s*)?=`)},
	// static const unsigned char data[] = ...
	{langC, newPattern(`^((static|const|unsigned|signed)\s+)*` +
		`(?P<type>[\w:<>]+)(\s+const)?[\s*]+(const\s+)?(?P<name>\w+)\s*(\[\w*\]\s*)?=`)},
}

// declaredTypes are the types that a known value may be given, by the kind that
// they make of a number, and of a list.
var declaredTypes = []struct {
	in            languageSet
	names         string
	single, array kind
}{
	{langC, "char uint8_t int8_t u8 BYTE byte std::vector<uint8_t> std::string", numberKind, listKind},
	{langCSharp | langJava, "byte sbyte Byte", numberKind, listKind},
	{langCSharp | langJava, "char Char", characterKind, charactersKind},
	{langCSharp | langJava, "string String", numberKind, wideKind},
	{likeC, "int short long size_t uint16_t uint32_t uint ushort", numberKind, wideKind},
}

var (
	// data[1] = 64
	elementAssignment = newPattern(`^\$?[\w.]+[\[(][^\])]*[\])]\s*:?=`)
	// import serial
	importStart = newPattern(`^(import|from|using)\s+[\w{*]`)
	// Words that may stand before a statement, or be one, and do nothing.
	emptyStatement = newPattern(`^(<\?php|\?>|await\s|(?i:begin)\b|(?i:end)\s*(\.|;|$))`)
	// peer0_3, in Wireshark's C arrays. Peer 0 is the client.
	peerName = newPattern(`^peer(?P<peer>[01])_\d+$`)
	// The usual names of a port of pyserial, and of nothing in other languages.
	pyserialPort = newPattern(`^(self\.)?ser\d*\.`)
)

// readStatements reads all the code. Its bytes are those that it writes, or else
// the values that stand alone, or else its one named value.
func (p *program) readStatements() error {
	for more := true; more; more = p.nextLine() {
		for !p.atLineEnd() {
			if err := p.statement(); err != nil {
				return err
			}
		}
	}
	if p.port == "" && !p.hasPrints {
		return p.sendOnlyValue()
	}
	p.sendStack() // which objects to a long value that was never written
	return nil
}

func (p *program) sendOnlyValue() error {
	var only *variable
	for _, v := range p.assigned {
		switch {
		case v.opaque != "":
			return errors.New(v.place + "this value cannot be known without running the code: write its bytes out")
		case v.used || v.isScalar():
		case only != nil:
			return errors.New(v.place + "the code names several values and writes none, " +
				"so their order is unknown: keep one, or join them")
		default:
			only = v
		}
	}
	if only != nil {
		p.load(only)
		p.sendStack()
	}
	return nil
}

func (p *program) statement() error {
	if p.takeSemicolon() {
		return nil
	}
	if _, found := p.takePattern(emptyStatement); found {
		return nil
	}
	if p.is(langBasic) && p.peek().text == "'" {
		return p.unexpected() // since it was not taken for a comment
	}
	p.begun = true
	if err := p.statementBody(); err != nil {
		return err
	}
	if !p.atLineEnd() && !p.takeSemicolon() {
		return p.unexpected()
	}
	p.stack = p.stack[:0]
	p.spilled = 0
	p.begun = false
	p.count++
	return nil
}

// takeSemicolon passes over one. Python allows it at the end of a line too, but
// out.write(27); is far more likely to be Java.
func (p *program) takeSemicolon() bool {
	if p.is(langBasic) || !p.takeText(";") {
		return false
	}
	if p.is(langPython) && p.atLineEnd() {
		p.unusual = !pyserialPort.matches(p.port)
	}
	return true
}

func (p *program) statementBody() error {
	name := p.nextName()
	if controlStart.matches(p.view()) {
		return p.fault(dependsOnRunning)
	}
	if w, found := writerNamed(name, p.id); found && !p.isAssignment() {
		return p.write(name, w)
	}
	for _, row := range assignments {
		if !p.is(row.in) {
			continue
		}
		if head, found := p.takePattern(row.pattern); found {
			return p.assignment(head.group("name"), head.group("type"), head.group("join"))
		}
	}
	switch {
	case elementAssignment.matches(p.view()):
		return p.fault("this sets one element, which is not followed: write the bytes as one list")
	case addsLineEnding(name):
		return p.fault("%s adds a line ending that the code does not show: use Write, and spell the ending out",
			lastPart(name))
	case isSilentCall(name), importStart.matches(p.view()):
		return p.passSilentCode()
	}
	return p.printedValues()
}

func (p *program) isAssignment() bool { return assignments[0].pattern.matches(p.view()) }

// printedValues reads values that are given to nothing: what a program printed,
// or a line from the inside of a list.
func (p *program) printedValues() error {
	first, err := p.expression()
	if err != nil {
		return err
	}
	hasComma := p.take(",")
	isLoneNumber := first.kind == numberKind && !hasComma && !p.inList
	switch {
	case isLoneNumber && p.port != "":
		return nil // a prompt shows how many bytes a write took
	case isLoneNumber:
		return p.fault("a number alone may be a byte or a count: remove it, or put it in [ ]")
	case p.port != "", slices.ContainsFunc(p.assigned, isUnusedString):
		return p.fault("this value is neither written nor given a name: remove it, or join it to the line before")
	}
	p.inList = first.isScalar()
	seen := p.pushItem(first)
	for ; hasComma && !p.atLineEnd(); hasComma = p.take(",") {
		item, err := p.expression()
		if err != nil {
			return err
		}
		seen |= p.pushItem(item)
	}
	p.suspectLabel(seen)
	p.hasPrints = true
	p.sendStack()
	return nil
}

func isUnusedString(v *variable) bool { return !v.used && !v.isScalar() && v.opaque == "" }

// assignment reads what follows the = sign. A join, such as the + of +=, adds to
// the old value.
func (p *program) assignment(name, declaredType, join string) error {
	p.passBlankLines()
	p.take("await ")
	v := &variable{place: p.placed("")}
	next := p.nextName()
	if w, found := writerNamed(next, p.id); found {
		v.opaque = next // the number of bytes that were written
		p.remember(name, v)
		return p.write(next, w)
	}
	if p.startsOpaqueValue(next) && join == "" && !p.isOutputProperty(name) {
		v.opaque = strings.Clone(p.view())
		p.remember(name, v)
		return p.passSilentCode()
	}
	if p.isOutputProperty(name) && join == "" {
		p.unusual = false
		return p.writeValue(name, outputProperty)
	}
	wasSure := p.isSure()
	result, err := p.assignedValue(name, join)
	if err != nil {
		return err
	}
	// A string may be a port's name or a label, whose bytes matter only if it is used.
	if wasSure && result.kind == textKind && p.spilled == 0 {
		v.doubt, p.doubt = p.doubt, nil
	}
	if result, err = p.convert(result, declaredType, p.variables[p.key(name)]); err != nil {
		return err
	}
	if p.is(likeC) && declaredType == "" && p.next().text != ";" {
		p.unusual = true
	}
	if peer, found := find(peerName, name); found {
		p.sendPeer(peer.group("peer"))
		return nil
	}
	p.store(name, v, result)
	return nil
}

func (p *program) isOutputProperty(name string) bool {
	return p.is(dotNet|langDelphi) && strings.Contains(name, ".") && isListed(lastPart(name), outputProperty.names, p.id)
}

func (p *program) sendPeer(peer string) {
	p.port = "peer 0"
	if peer == "0" {
		p.sendStack()
	}
}

// assignedValue reads the value of an assignment.
func (p *program) assignedValue(name, join string) (value, error) {
	if join == "" {
		return p.expression()
	}
	old := p.variables[p.key(name)]
	if old == nil || old.opaque != "" || !strings.Contains(p.joins, join) {
		return value{}, p.fault("this adds to a value that is not known: write the bytes as one literal")
	}
	left := p.load(old)
	joined, err := p.join(left, p.expression)
	if left.mutable {
		joined.alias = old // Python changes a bytearray in place, under all its names
	}
	return joined, err
}

// convert gives a value the type that its variable was declared with.
func (p *program) convert(v value, declaredType string, old *variable) (value, error) {
	if declaredType == "" {
		if p.is(likeC) && old != nil && old.kind != v.kind && (old.isScalar() || v.kind == listKind) {
			p.suspect("this value is converted to the type of its variable: give it a name of its own")
		}
		return v, nil
	}
	if declaredType == "std::string" && slices.Contains(p.stack, 0) {
		p.suspect("a std::string ends at the first 00 of its literal: use an array of bytes")
	}
	if isAmong(declaredType, "var", "val") && !p.is(langC) {
		return v, nil
	}
	for _, row := range declaredTypes {
		if !p.is(row.in) || !isListed(declaredType, row.names, 0) {
			continue
		}
		if v.isScalar() {
			v.kind = row.single
		} else if v.kind == listKind {
			v.kind = row.array
		}
		return v, nil
	}
	return v, p.fault("the bytes of a %s are not known: use an array of bytes", declaredType)
}

// store gives name the statement's value.
func (p *program) store(name string, v *variable, result value) {
	if result.mutable && result.alias != nil {
		v = result.alias
	}
	v.value = result
	v.used = false
	v.length = p.position()
	v.data = slices.Clone(p.stack)
	if p.spilled > 0 {
		p.sendStack()
		v.data = nil
		p.unsent = v
	}
	p.remember(name, v)
}

func (p *program) remember(name string, v *variable) {
	p.size += len(v.data)
	if p.size > maxAssigned || len(p.assigned) == maxAssignments {
		p.suspect("the code names more than 1,000 values or 2 MiB: keep only the writes")
		return
	}
	p.variables[strings.Clone(p.key(name))] = v
	if !slices.Contains(p.assigned, v) {
		p.assigned = append(p.assigned, v)
	}
}

// key returns the one spelling of a variable's name.
func (p *program) key(name string) string {
	if p.is(langBasic | langDelphi) {
		return strings.ToLower(name)
	}
	return name
}

// load pushes the bytes of a variable.
func (p *program) load(v *variable) value {
	loaded := v.value
	loaded.start = p.position()
	loaded.alias = v
	v.used = true
	p.doubt = cmp.Or(p.doubt, v.doubt)
	switch {
	case len(v.data) == v.length:
		p.push(v.data...)
	case v == p.unsent && loaded.start == 0:
		p.unsent = nil
		p.spilled = v.length
	default:
		p.suspect("this value is over 1 MiB, and so can be sent only once, with nothing before it: remove this")
	}
	return loaded
}
