package capture

import (
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/vfdemu/vfdemu/internal/format/notation"
)

// manual reads bytes as manuals and terminal programs write them: 1BH, <1B>,
// [027], ESC @, <ESC>QATea<CR>.
type manual struct {
	in *input
	// The rest is what the first lines show of how to read the doubtful words.
	hasNames   bool // ESC
	hasHex     bool // 1B, 0C or 27h
	hasDecimal bool // <27> or <101>
	hasLower   bool // 1b, so that d1 is hex and no parameter's name
	bracket    string
	bracketed  int  // how many codes are in brackets
	suffixed   int  // and how many of those have an H after them, as <1B>H has
	isRunning  bool // text stands right beside the codes, so spaces are text too
}

// code is a word that stands for one byte.
type code struct {
	text    string // as it stands
	word    string // without its brackets
	bracket string // that opens it, or ""
}

var closingBrackets = map[string]string{"<": ">", "[": "]", "{": "}", "(": ")"}

// codeAt returns the code that text starts with.
func codeAt(text string) (c code, found bool) {
	rest := text
	if closing := closingBrackets[clip(text, 1)]; closing != "" {
		c.bracket, rest = text[:1], text[1:]
	}
	// A mark may give the base, as in $1B, &H1B and #27.
	if first := firstToken(rest); first.isOneOf("$&#") {
		c.word = first.text
	}
	c.word += firstToken(rest[len(c.word):]).text
	rest = rest[len(c.word):]
	_, showsBase := markedByte(c.word)
	found = showsBase || isHexByte(c.word)
	if c.bracket == "" {
		c.text = c.word
		return c, endsBareCode(c.word, firstToken(rest)) && (found || isControlName(c.word))
	}
	c.text = c.bracket + c.word + closingBrackets[c.bracket]
	_, isName := notation.Control(c.word)
	isNumber := isDecimal(c.word) && len(c.word) <= len("00027")
	return c, strings.HasPrefix(text, c.text) && (found || isName || isNumber)
}

// endsBareCode reports whether next may follow a code with no brackets, as in ESC, 1B
// or $1B$40.
func endsBareCode(word string, next token) bool {
	return next.kind != markToken || next.isOneOf(",<[") || next.text == "$" && word[0] == '$'
}

// markedBytes are the ways to write a number that show its base.
var markedBytes = []struct {
	prefix, suffix string
	base           int
	fewest, most   int // digits
}{
	{"0x", "", 16, 1, 3},
	{"&h", "", 16, 1, 3},
	{"", "h", 16, 2, 3},
	{"$", "", 16, 2, 2},
	{"#", "", 10, 2, 3},
}

// markedByte reads a number such as 1BH or #27.
func markedByte(word string) (byte, bool) {
	word = strings.ToLower(word)
	for _, form := range markedBytes {
		digits, hasPrefix := strings.CutPrefix(word, form.prefix)
		digits, hasSuffix := strings.CutSuffix(digits, form.suffix)
		if hasPrefix && hasSuffix && form.fewest <= len(digits) && len(digits) <= form.most {
			n, err := strconv.ParseUint(digits, form.base, 8)
			return byte(n), err == nil
		}
	}
	return 0, false
}

// hasSuffix reports whether the code, which after follows, is written as <1B>H.
func (c code) hasSuffix(after string) bool {
	suffix := firstToken(after)
	return isHexByte(c.word) && strings.EqualFold(suffix.text, "h")
}

// startsManual looks for a code that the line goes on from as no other form would.
func startsManual(in *input) bool {
	c, found := codeAt(in.text)
	if !found || c.text[0] == '#' {
		return isTextWithCodes(in.text)
	}
	rest := trimSpace(in.text[len(c.text):])
	switch {
	case c.bracket != "":
		// [27] and {0x1B} alone are lists in source code, but [27][64] is not.
		mayBeList := isDecimal(c.word) || strings.HasPrefix(c.word, "0x")
		return c.bracket == "<" || !mayBeList || strings.HasPrefix(rest, c.bracket)
	case isHexByte(c.word):
		return hasNameOrText(wholeWords(rest, in.more))
	case isControlName(c.word):
		isAssigned := c.word != "ESC" && strings.HasPrefix(rest, "=") // ESC = is a command
		return !isAssigned && !codeAfterName.matches(clip(rest, margin))
	case strings.EqualFold(c.word[len(c.word)-1:], "h"):
		return true
	}
	return strings.HasPrefix(rest, "&H") || !firstToken(rest).isOneOf(",+&.")
}

// isTextWithCodes looks for Tea<CR>, but not for port.write("Tea<CR>"), which sends
// those four characters.
func isTextWithCodes(line string) bool {
	if !strings.Contains(line, "<CR>") && !strings.Contains(line, "<ESC>") {
		return false
	}
	return !startsSource(line) || !strings.ContainsAny(line, `'"`) || strings.HasSuffix(strings.TrimSpace(line), ">")
}

// What follows a variable that is named like a control: ESC + b'@' and ESC = 27.
// The command ESC = 02 and the command ESC & 01 are no such thing.
var codeAfterName = newPattern(`^([+&.].*[(']|=.*[\\(;#]|=\s*(0x1|27\s*$|31\s*$))`)

// hasNameOrText looks for what makes 1B 51 41 "Tea" CR more than plain hex.
func hasNameOrText(line string) bool {
	for word := range strings.FieldsSeq(line) {
		if isControlName(word) || word[0] == '"' {
			return true
		}
	}
	return false
}

// survey notes what a line shows of the notation.
func (m *manual) survey(line string) {
	startsWord := true
	for line != "" {
		c, found := codeAt(line)
		if found && m.bracket == "" {
			m.bracket = c.bracket
		}
		counts := c.bracket == m.bracket
		if c.bracket == "" {
			counts = startsWord && !m.isRunning
		}
		if !found || !counts {
			next := firstToken(line)
			startsWord = next.kind == spaceToken || next.isOneOf(`,"`)
			line = line[len(next.text):]
			continue
		}
		line = line[len(c.text):]
		m.surveyCode(c)
		if c.bracket != "" {
			m.surveyNeighbours(c, startsWord, line)
		}
		startsWord = true
	}
}

// surveyCode notes what one code shows of the base of the others.
func (m *manual) surveyCode(c code) {
	_, isName := notation.Control(c.word)
	// 27 may be decimal, and FF a form feed.
	isOnlyHex := isHexByte(c.word) && !strings.EqualFold(c.word, "FF") && (c.word[0] == '0' || !isDecimal(c.word))
	hasH := len(c.word) == len("27h") && strings.EqualFold(c.word[2:], "h") && !isName
	isOnlyDecimal := c.word == "27" || len(c.word) == len("101") && isDecimal(c.word)
	m.hasNames = m.hasNames || isName
	m.hasHex = m.hasHex || isOnlyHex || hasH
	m.hasDecimal = m.hasDecimal || isOnlyDecimal && c.bracket != ""
	m.hasLower = m.hasLower || isAmong(c.word, "1b", "1f", "0c", "0d")
}

// surveyNeighbours notes what stands beside a code in brackets.
func (m *manual) surveyNeighbours(c code, startsWord bool, after string) {
	m.bracketed++
	if c.hasSuffix(after) {
		m.suffixed++
	}
	next := firstToken(after)
	nextCode, isCode := codeAt(after)
	endsWord := next.kind == endToken || next.kind == spaceToken || next.isOneOf(`,"`)
	bracketFollows := isCode && nextCode.bracket != ""
	textFollows := !endsWord && !bracketFollows
	if !startsWord || textFollows {
		m.isRunning = true
	}
}

// readManual learns the notation from the first lines, and then reads them all in it.
func readManual(in *input) error {
	m := &manual{in: in}
	m.survey(in.text)
	for line := range in.ahead() {
		m.survey(line)
	}
	// The H after every code is no text.
	if m.bracketed > 1 && m.suffixed == m.bracketed {
		m.hasHex = true
		m.hasDecimal = false
		m.isRunning = false
	}
	if first := in.peek().text; m.isRunning && isControlName(first) {
		return in.fault("%s may be text or a control, since other codes are in brackets: write them all alike", first)
	}
	for more := true; more; more = in.nextLine() {
		for in.rest() != "" {
			if err := m.readNext(); err != nil {
				return err
			}
		}
	}
	return nil
}

// readNext reads a code, some text, or a space.
func (m *manual) readNext() error {
	in := m.in
	next := in.peek()
	c, isCode := codeAt(in.text)
	switch {
	case isCode && (!m.isRunning || c.bracket == m.bracket):
		return m.readCode(c)
	case next.text[0] >= utf8.RuneSelf:
		return in.fault("the bytes of this character depend on the code page: write them in hex")
	case m.isRunning:
		if !in.ended && cutCode.matches(in.view()) {
			return in.fault("this code is cut short: copy it whole")
		}
		in.emit(in.text[0])
		in.pass(in.text[:1])
	case next.kind == spaceToken, next.text == "," && !m.hasNames:
		in.pass(next.text)
	case next.text == `"`, quotedCharacter.matches(in.view()):
		return m.readQuoted()
	default:
		return m.readCharacter()
	}
	return nil
}

var (
	// <ES
	cutCode = newPattern(`^<[^>]{0,4}$`)
	// '@'
	quotedCharacter = newPattern(`^'.'`)
	// "Tea \"Assam\"" or '@', in printable ASCII
	quotedText = newPattern(`^("([ !#-\[\]-~]|\\[\\"])*"|'[ -\[\]-~]')`)
	// + "@"
	joinBeforeText = newPattern(`^[+&] ["']`)
)

func (m *manual) readCode(c code) error {
	b, err := m.byteOf(c)
	if err != nil {
		return err
	}
	m.in.emit(b)
	m.in.pass(c.text)
	if !m.isRunning && c.hasSuffix(m.in.text) {
		m.in.pass("H")
	}
	return nil
}

var quotedEscapes = strings.NewReplacer(`\\`, `\`, `\"`, `"`)

func (m *manual) readQuoted() error {
	quoted, found := m.in.takePattern(quotedText)
	if !found {
		return m.in.fault("this text is cut short or too long, or has an escape or a character that is not ASCII: " +
			"write those bytes in hex")
	}
	inside := quoted.text()[1 : len(quoted.text())-1]
	m.in.emit([]byte(quotedEscapes.Replace(inside))...)
	return nil
}

// readCharacter reads the @ of ESC @. A digit may be a number, and n a parameter.
func (m *manual) readCharacter() error {
	in := m.in
	if joinBeforeText.matches(in.view()) {
		return in.fault("this may be a character, or join the text to the bytes: remove it, or write it in hex")
	}
	word, _, _ := strings.Cut(in.view(), " ")
	if !m.hasNames || len(word) > 1 || strings.ContainsAny(word, "0123456789n,") {
		return in.fault("%q may be text, a number or a parameter's name: "+
			"write a byte as two hex digits, and text in double quotes", notation.Clip(word))
	}
	in.emit(word[0])
	in.pass(word)
	return nil
}

// byteOf returns the byte of a code, if the notation leaves no doubt of it.
func (m *manual) byteOf(c code) (byte, error) {
	if b, found := markedByte(c.word); found {
		return b, nil
	}
	if b, found := notation.Control(c.word); found {
		return b, nil
	}
	n, err := strconv.ParseUint(c.word, 10, 8)
	isDecimalByte := err == nil
	isFF := strings.EqualFold(c.word, "FF")
	mayBeParameter := c.bracket == "" && c.word[0] == 'd' && isDigit(c.word[1]) // d1
	isSameInBoth := c.word[0] == '0'                                            // 05
	notationIsHex := m.hasHex && !m.hasDecimal
	notationIsDecimal := m.hasDecimal && !m.hasHex
	switch {
	case isFF && m.hasNames && !m.hasHex && c.bracket != "": // <FF><ESC>
		return '\f', nil
	case isFF && m.hasNames:
		return 0, m.in.fault("FF may be a form feed or hex: write 0C or FFh")
	case mayBeParameter && !m.hasLower:
		return 0, m.in.fault("%s may be a parameter's name: write its byte in capitals", c.word)
	case isHexByte(c.word) && (!isDecimalByte || isSameInBoth || notationIsHex):
		return appendPairs(nil, c.word)[0], nil
	case isDecimalByte && (len(c.word) != 2 || notationIsDecimal):
		return byte(n), nil
	}
	return 0, m.in.fault("%s may be decimal or hex, or is no byte: write it in hex with an H, as 1BH", c.word)
}
