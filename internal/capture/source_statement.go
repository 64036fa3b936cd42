package capture

import (
	"errors"
	"slices"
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

// sendOnlyValue sends the one variable that nothing else uses, for code that writes
// nothing.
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

// statement reads one statement, which must end at a semicolon or with its line.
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

// statementBody reads a write, an assignment, a silent statement, or values that stand
// alone.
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
