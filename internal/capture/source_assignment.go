package capture

import (
	"cmp"
	"slices"
	"strings"
)

const (
	maxAssignments = 1000
	maxAssigned    = 2 * maxValue
)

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
	// In these languages, data = "..." would have a type or a semicolon.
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

// isOutputProperty looks for MSComm1.Output, which sends what it is given.
func (p *program) isOutputProperty(name string) bool {
	isProperty := strings.Contains(name, ".")
	return p.is(dotNet|langDelphi) && isProperty && isListed(lastPart(name), outputProperty.names, p.id)
}

// sendPeer sends one of Wireshark's C arrays, if it is the client's.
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
		p.suspectConversion(v, old)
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

// suspectConversion objects to c = 'A' after int c = 0, which makes c the number 65.
func (p *program) suspectConversion(v value, old *variable) {
	if !p.is(likeC) || old == nil || old.kind == v.kind {
		return
	}
	if old.isScalar() || v.kind == listKind {
		p.suspect("this value is converted to the type of its variable: give it a name of its own")
	}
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

// remember keeps a variable under its name, within the limits of memory.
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
