package capture

import (
	"slices"
	"strings"
)

// side is the direction that a log gives to a line.
type side int

// The directions, as the host sees them.
const (
	unmarked side = iota
	sent
	received
)

// line is a line of a capture, taken apart.
type line struct {
	content  string // the end of the line, which may hold bytes
	stamped  bool   // with a time, or a logger's level
	side     side
	port     string
	isFence  bool // of Markdown
	isPrompt bool
}

var (
	// ```console
	fence = newPattern("^(```[^`]*$|~~~)")
	// A rule, or a heading that Format-Hex, a hex editor or a port monitor adds.
	heading = newPattern(`^([-=_][-=_\s]+$|Label: |Path: |Offset[ (]|Port opened|Port closed)`)
)

// parseLine takes a line apart. With hexOnly, it passes over comments and nothing else.
func parseLine(raw string, hexOnly bool) line {
	text := trimSpace(raw)
	start := clip(text, margin)
	switch {
	case isCommentLine(start, hexOnly):
		return line{}
	case hexOnly, startsWithBytes(start):
		return line{content: text}
	case fence.matches(start):
		return line{isFence: true}
	case heading.matches(start):
		return line{}
	}
	if content, found := afterPrompt(text); found {
		return line{content: trimSpace(content), isPrompt: true}
	}
	l := line{content: text}
	l.takeStamps()
	l.takeLabel()
	if l.side != unmarked {
		l.takeStamps()
	}
	return l
}

// isCommentLine looks for // or #. Delphi's #27#64 is no comment. In a hex file,
// a lone #1 is one.
func isCommentLine(text string, hexOnly bool) bool {
	if !strings.HasPrefix(text, "#") {
		return strings.HasPrefix(text, "//")
	}
	return !delphiCode.matches(text) || hexOnly && !strings.ContainsAny(text[1:], "#'")
}

// startsWithBytes looks for "1B ", "0x1B, " or "00000010: ". It only saves time:
// nearly every line of a dump starts so, and no prompt, time or label does.
func startsWithBytes(text string) bool {
	text = strings.TrimPrefix(text, "0x")
	digits := hexDigits(text)
	rest := strings.TrimPrefix(text[len(digits):], ",")
	if len(digits) >= len("000000") {
		rest = strings.TrimPrefix(rest, ":")
	}
	return len(digits) != len("Dec") && (rest == "" || rest[0] == ' ')
}

// promptKind is what follows a prompt.
type promptKind int

const (
	shellCommand promptKind = iota
	typedCode
	printedResult
)

// prompts are tried in order.
var prompts = []struct {
	follows promptKind
	pattern *pattern
}{
	// Out[3]: b'\x0c'    $1 ==> byte[1] { 12 }
	{printedResult, newPattern(`^(Out\[\d+\]:|\$?\w+ ==>) `)},
	// >>> ser.write(data)    > port.write(data)
	{typedCode, newPattern(`^(>>>|>|jshell>|csharp>|php >|In \[\d+\]:)( |$)`)},
	// $ xxd sale.bin
	{shellCommand, newPattern(`^([$%❯➜]|PS>|bash-[\d.]+[$#])( |$)`)},
	// PS C:\pos> Format-Hex sale.bin    C:\pos> type log
	{shellCommand, newPattern(`^(PS |[A-Za-z]:\\).*>`)},
	// (venv) till@shop:~/pos$    [till@shop pos]#
	{shellCommand, newPattern(`^[A-Za-z(\[][^$#%'"{<\\@]*@[A-Za-z][^$#%'"{<\\]*[$#%]( |$)`)},
}

// What may be typed at the > of Node.js. A b starts the b'..' that a log has sent.
var typedAtArrow = newPattern(`^['"\[A-Zac-z]`)

// afterPrompt returns what counts of a line that starts with a prompt. Code that
// was typed there counts only if it writes, since its result follows.
func afterPrompt(text string) (content string, found bool) {
	for _, row := range prompts {
		prompt := row.pattern.firstMatch(clip(text, margin))
		rest := text[len(prompt):]
		switch {
		case prompt == "":
			continue
		case row.follows == printedResult:
			return rest, true
		case isArrowOfLog(prompt, rest):
			return "", false
		case row.follows == typedCode && strings.Contains(strings.ToLower(rest), "write("):
			return rest, true
		}
		return "", true
	}
	return "", false
}

// isArrowOfLog tells "> 1B 40", where the arrow means sent, from a prompt.
func isArrowOfLog(prompt, rest string) bool {
	first, _, _ := strings.Cut(rest, " ")
	switch strings.TrimSpace(prompt) {
	case ">>>":
		return isHexByte(first)
	case ">":
		return isHexByte(first) || isControlName(first) || !typedAtArrow.matches(first)
	}
	return false
}

// withoutColours drops the colours that a tool has given a line.
func withoutColours(line string) string {
	if !strings.Contains(line, "\x1B[") {
		return line
	}
	return colour.compiled().ReplaceAllLiteralString(line, "")
}

var colour = newPattern("\x1B\\[[0-9;]*m")

// isAmong reports whether word is one of words.
func isAmong(word string, words ...string) bool { return slices.Contains(words, word) }
