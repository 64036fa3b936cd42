package capture

import (
	"bytes"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/vfdemu/vfdemu/internal/format/notation"
)

const (
	// maxValue is the size above which a value is not kept, but sent as it is read.
	maxValue = 1 << 20
	// maxUnagreed bounds the bytes that wait for the languages to agree.
	maxUnagreed = 4 * maxValue
)

// program reads source code as one language. It is a coroutine, which is
// suspended whenever it needs more text.
type program struct {
	*language
	cursor
	in      *input
	suspend func(struct{}) bool
	resume  func() (struct{}, bool)
	atEnd   bool // of the capture

	failure error  // why the code is not in this language
	doubt   error  // why its bytes cannot be known, if it is
	remark  string // on the first thing that other languages read otherwise
	unusual bool   // the code is legal, but is not how this language is written

	sent     []byte // and not yet agreed on
	sentFrom int    // the line on which those bytes began

	// The bytes of a statement stand in order in stack, after the spilled ones.
	stack       []byte
	spilled     int
	spilledHigh bool // one of them was above 7F
	depth       int  // of brackets

	statements
}

func newProgram(language *language, in *input) *program {
	p := &program{language: language, in: in}
	// '\x1b@' alone is taken for what a program printed, and not for the six
	// characters that it is in Delphi. A write, a #13 or a doubled quote undoes this.
	p.unusual = p.is(verbatim)
	p.variables = map[string]*variable{}
	p.joinLine()
	return p
}

func (p *program) is(set languageSet) bool { return p.id&set != 0 }
func (p *program) isAlive() bool           { return p.failure == nil }
func (p *program) isSure() bool            { return p.doubt == nil }

// suspect records a doubt, unless there is one already.
func (p *program) suspect(format string, args ...any) {
	if p.isSure() {
		p.doubt = p.fault(format, args...)
	}
}

// remarkOn records something that other languages read otherwise.
func (p *program) remarkOn(format string, args ...any) {
	if p.remark == "" {
		p.remark = p.placed(format, args...)
	}
}

// joinLine moves to the line that the input is on.
func (p *program) joinLine() {
	p.cursor = p.in.cursor
	p.nextPiece = func() piece {
		if !p.waitForText() {
			return piece{}
		}
		return p.in.piece
	}
}

// waitForText suspends the program until the next piece is there, and reports whether
// there is one.
func (p *program) waitForText() bool {
	if !p.atEnd && !p.suspend(struct{}{}) {
		p.atEnd = true
	}
	return !p.atEnd
}

// nextLine moves on from the end of a line.
func (p *program) nextLine() bool {
	if !p.waitForText() {
		return false
	}
	p.joinLine()
	return true
}

var (
	// /* Packet 4 */
	blockComment = newPattern(`^/\*.*?\*/`)
	// #27#64 or #$1B'@', but not the comment #2 clears
	delphiCode = newPattern(`^#(\d+|\$[[:xdigit:]]+) *([#'+;,)]|//|$)`)
)

// atLineEnd passes over spaces and comments, and reports whether the line is over.
func (p *program) atLineEnd() bool {
	for {
		next := p.peek()
		switch {
		case next.kind == endToken:
			return true
		case next.kind == spaceToken:
			p.pass(next.text)
		case p.startsComment(next):
			p.passLine()
		case p.continuesLine(next):
			p.passLine()
			p.nextLine()
		case next.text == "/":
			if _, found := p.takePattern(blockComment); !found {
				return false
			}
		default:
			return false
		}
	}
}

// startsComment looks for a comment that runs to the end of the line. People add
// # and // to code in any language.
func (p *program) startsComment(next token) bool {
	switch next.text {
	case "/":
		return strings.HasPrefix(p.text, "//")
	case "#":
		// ESC = b'\x1b' #27 has a comment, and 'Tea'#13 has none.
		read := trimSpace(p.raw[:len(p.raw)-len(p.text)])
		standsApart := strings.HasSuffix(read, " ")
		mayBeCode := delphiCode.matches(p.view())
		if p.is(langDelphi) {
			return standsApart && !mayBeCode
		}
		return standsApart || !mayBeCode
	case "'":
		return p.is(langBasic) && p.mayBeBasicComment()
	}
	return false
}

// mayBeBasicComment tells a comment from the string of another language, which may
// start the code, a line or an item of a list.
func (p *program) mayBeBasicComment() bool {
	if p.begun && p.depth == 0 {
		return true
	}
	hasClosingQuote := strings.Contains(p.text[1:], "'")
	return (p.begun || p.count > 0) && !hasClosingQuote
}

// continuesLine looks for the _ or \ that joins the next line to this one.
func (p *program) continuesLine(next token) bool {
	return (next.text == "_" || next.text == `\`) && trimSpace(p.text[1:]) == ""
}

// passBlankLines moves to the next token, on whichever line it is.
func (p *program) passBlankLines() {
	for p.atLineEnd() && p.nextLine() {
	}
}

// next returns the next token of the statement, which inside brackets may be on
// a later line.
func (p *program) next() token {
	if p.atLineEnd() && p.depth > 0 {
		p.passBlankLines()
	}
	return p.peek()
}

// take moves past text, if it comes next in the statement.
func (p *program) take(text string) bool {
	p.next()
	return p.takeText(text)
}

func (p *program) expect(text string) error {
	if !p.take(text) {
		return p.unexpected()
	}
	return nil
}

// port.write, $port->write or Chr$
var dottedName = newPattern(`^(\$[A-Za-z_]\w*(->\w+)*|[A-Za-z_]\w*(\.[A-Za-z_]\w*)*\$?)`)

// nextName returns the name that comes next, with its dots, or "".
func (p *program) nextName() string {
	next := p.next()
	if next.kind != wordToken && !p.is(langPHP) { // whose variables start with $
		return ""
	}
	return dottedName.firstMatch(p.view())
}

// unexpected refuses the next token.
func (p *program) unexpected() error {
	next := p.next()
	if next.kind == endToken || next.text == "…" || strings.HasPrefix(p.text, "...") {
		return p.fault("the literal is cut short: copy it whole, or print it as hex")
	}
	word := dottedName.firstMatch(p.view())
	if word == "" {
		word, _, _ = strings.Cut(p.view(), " ")
	}
	return p.fault("%q is no part of a literal that can be read without running it: write its bytes out",
		notation.Clip(word))
}

// position is where the next byte of the statement will stand.
func (p *program) position() int { return p.spilled + len(p.stack) }

// push adds bytes to the statement's.
func (p *program) push(data ...byte) {
	p.stack = append(p.stack, data...)
	if len(p.stack) > maxValue {
		p.spilledHigh = p.hasHigh(0)
		p.spilled += len(p.stack)
		p.sendStack()
	}
}

// pop takes back the bytes from start on.
func (p *program) pop(start int) []byte {
	if start < p.spilled {
		p.suspect("a value of over 1 MiB is read only as it stands: write its bytes out, or save them with xxd")
		return nil
	}
	data := bytes.Clone(p.stack[start-p.spilled:])
	p.stack = p.stack[:start-p.spilled]
	return data
}

// kept returns those of the bytes from start on that have not been spilled.
func (p *program) kept(start int) []byte { return p.stack[max(start-p.spilled, 0):] }

// hasHigh reports whether a byte from start on is above 7F.
func (p *program) hasHigh(start int) bool {
	return p.spilledHigh || slices.ContainsFunc(p.kept(start), func(b byte) bool { return b >= utf8.RuneSelf })
}

// sendStack gives the statement's bytes to the display.
func (p *program) sendStack() {
	if p.unsent != nil {
		p.suspect("a value before this one is over 1 MiB, and so must be sent first: remove one")
	}
	if len(p.sent) > maxUnagreed {
		p.suspect("over 4 MiB is sent from one line, or before the language shows: save the bytes with xxd")
	}
	if len(p.sent) == 0 {
		p.sentFrom = p.number
	}
	if p.isSure() {
		p.sent = append(p.sent, p.stack...)
	}
	p.stack = p.stack[:0]
}
