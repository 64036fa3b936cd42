package capture

import (
	"slices"
	"strings"
)

// sourceStarts are the ways in which a first line of source code may start,
// besides a call or a constant that is known.
var sourceStarts = []*pattern{
	// b'\x0c'
	stringStart,
	// #12#27
	delphiCode,
	// [0x1B, 64]
	newPattern(`^[\[{(]`),
	// 0x1B, 64,
	newPattern(`^-?(\d|&[hH]|\$[\dA-F])\w* *,`),
	// <?php    new byte[] {    await port.write(
	newPattern(`^(<\?php|(?i:new)\b|await\b)`),
	// byte[] data =    Dim data() As Byte =
	newPattern(`^[A-Za-z_$]([\w\s$.:*+&<>\[\]-]|\(\d*\))*=`),
	// byte[8] {
	arrayStart,
}

// startsSource reports whether a line is the start of code that may be readable.
func startsSource(line string) bool {
	line = clip(line, margin)
	if slices.ContainsFunc(sourceStarts, func(start *pattern) bool { return start.matches(line) }) {
		return true
	}
	name := dottedName.firstMatch(line)
	if _, isConstant := basicConstants[strings.ToLower(name)]; isConstant {
		return true
	}
	if !strings.HasPrefix(trimSpace(line[len(name):]), "(") {
		return false
	}
	_, isFunction := functionNamed(name, anyLanguage)
	_, isWriter := writerNamed(name, anyLanguage)
	return isFunction || isWriter || isSilentCall(name) || addsLineEnding(name)
}

func addsLineEnding(name string) bool { return isListed(lastPart(name), "WriteLine WriteLn", caseless) }

var (
	// For example:
	sentence = newPattern(`^[A-Z]\w* .*[.:?!]\s*$`)
	// Winsock1.SendData data    clear(); home();
	callWithoutArguments = newPattern(`^\w+\.\w|\(\)`)
)

// mayBeCode reports whether a line that passes for a sentence may be a statement
// that changes what is sent, such as "else:" or "If wide Then". Before the first
// statement, only one that decides what runs could do that.
func mayBeCode(line string, afterCode bool) bool {
	if sentence.matches(line) {
		return false
	}
	return controlStart.matches(line) || afterCode && callWithoutArguments.matches(line)
}
