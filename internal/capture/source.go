package capture

import (
	"bytes"
	"cmp"
	"fmt"
	"iter"
	"slices"
	"strings"
)

// Source code seldom says which language it is in, and the same text may mean
// other bytes in another: "\033" is ESC in C, but NUL and two digits in C#. So a
// program is started for each language, and all read the text side by side, a
// line at a time.
//
//   - A program ends at the first token that is not in its language's grammar.
//   - A program that meets legal code whose bytes it cannot know, such as
//     pyserial's write(12), has a doubt. It reads on, since a later token may
//     still show that the code is in another language.
//   - Bytes are given when the programs that are left agree, and have no doubt.

// sureWay ends every refusal of source code.
const sureWay = "The sure way is to run the program under vfdemu exec"

// sourceReader runs one program for each language that the code may be in.
type sourceReader struct {
	in       *input
	programs []*program
}

// readSource reads code in each language that it may be in.
func readSource(in *input) error {
	if mayBeQuotedHex(in.text) {
		return in.fault("this may be hex, or its digits as text: remove the quotes, and use --input hex or --input raw")
	}
	if err := readSideBySide(in, sourceLanguages, (*program).readStatements); err != nil {
		return fmt.Errorf("%w. %s", err, sureWay)
	}
	return nil
}

// \x1b@Tea\r
var escapedStart = newPattern(`^\\[x0u3e].`)

// startsEscaped looks for the inside of a string. Three spaces are od -c's columns.
func startsEscaped(in *input) bool {
	return escapedStart.matches(clip(in.text, margin)) && !strings.Contains(in.text, "   ")
}

func readEscaped(in *input) error {
	return readSideBySide(in, []*language{escapedText}, (*program).readEscapedLines)
}

// b'1b40' or '54 65 61'
var quotedHex = newPattern(`^(?P<prefix>b?)['"](?P<digits>[[:xdigit:] -]*)['"]\s*$`)

// mayBeQuotedHex looks for a string of hex digits. Python prints b'2024' for
// those very digits, so a bytes literal is in doubt only if it spells a command.
func mayBeQuotedHex(line string) bool {
	m, found := find(quotedHex, line)
	if !found {
		return false
	}
	digits := strings.NewReplacer(" ", "", "-", "").Replace(m.group("digits"))
	if m.group("prefix") == "b" {
		return spellsCommand(digits)
	}
	return len(digits) >= 4 && isHexPairs(digits)
}

// readSideBySide starts a program for each language, and feeds them all the rest of
// the capture.
func readSideBySide(in *input, languages []*language, read func(*program) error) error {
	s := &sourceReader{in: in}
	for _, language := range languages {
		p := newProgram(language, in)
		var stop func()
		p.resume, stop = iter.Pull(func(yield func(struct{}) bool) {
			p.suspend = yield
			p.failure = read(p)
		})
		defer stop()
		s.programs = append(s.programs, p)
	}
	in.inSource = true
	for more := true; more && in.leftOutCode == nil; more = s.nextPiece() {
		if err := s.step(); err != nil {
			return err
		}
	}
	if in.leftOutCode != nil {
		return in.leftOutCode
	}
	for _, p := range s.programs {
		p.atEnd = true
	}
	if err := s.step(); err != nil {
		return err
	}
	return s.finish()
}

// nextPiece moves to more of a long line, or else to the next line.
func (s *sourceReader) nextPiece() bool {
	if !s.in.more {
		return s.in.nextLine()
	}
	s.in.text = ""
	s.in.rest()
	return true
}

// step lets each program read the current piece, and gives what they agree on.
func (s *sourceReader) step() error {
	for _, p := range s.programs {
		p.resume()
	}
	if !slices.ContainsFunc(s.programs, (*program).isAlive) {
		return s.farthestFailure()
	}
	s.programs = slices.DeleteFunc(s.programs, func(p *program) bool { return !p.isAlive() })
	if !slices.ContainsFunc(s.programs, (*program).isSure) {
		return s.likeliest()[0].doubt
	}
	s.giveAgreed()
	return nil
}

// farthestFailure says why no language fits. The one that fitted longest is most
// likely the code's, and a doubt that it had on the way comes first in the code.
func (s *sourceReader) farthestFailure() error {
	p := slices.MaxFunc(s.programs, func(a, b *program) int {
		return cmp.Compare(a.charactersRead(), b.charactersRead())
	})
	return cmp.Or(p.doubt, p.failure)
}

// likeliest returns the programs that count. Code that is legal in a language,
// but not as it is ever written, counts only if no other language is left.
func (s *sourceReader) likeliest() []*program {
	usual := slices.DeleteFunc(slices.Clone(s.programs), func(p *program) bool { return p.unusual })
	if len(usual) == 0 {
		return s.programs
	}
	return usual
}

// giveAgreed gives the bytes that all the programs that count have sent. A program
// that does not count, and sent others, can no longer be right.
func (s *sourceReader) giveAgreed() {
	likeliest := s.likeliest()
	agreed := likeliest[0].sent
	for _, p := range likeliest {
		agreed = agreed[:min(len(agreed), len(p.sent))]
		if !p.isSure() || !bytes.HasPrefix(p.sent, agreed) {
			return
		}
	}
	s.in.emit(agreed...)
	for _, p := range s.programs {
		rest, same := bytes.CutPrefix(p.sent, agreed)
		if !same && p.isSure() {
			p.doubt = difference(likeliest[0], p)
		}
		p.sent = rest
	}
}

// finish refuses if the programs still differ, and else tells what was particular
// to the language.
func (s *sourceReader) finish() error {
	likeliest := s.likeliest()
	for _, p := range likeliest {
		if !p.isSure() {
			return p.doubt
		}
	}
	first := likeliest[0]
	for _, other := range likeliest[1:] {
		if !bytes.Equal(first.sent, other.sent) {
			return difference(first, other)
		}
	}
	s.in.flush()
	if first.remark != "" {
		s.in.tell(first.remark)
	}
	for _, p := range s.programs {
		if p.is(langPython) && !p.isSure() {
			s.in.summary("this is read as %s, since its lines end in semicolons; Python would send other bytes",
				first.title)
		}
	}
	return nil
}

// difference refuses code to which two languages give different bytes.
func difference(a, b *program) error {
	const fix = "write the bytes as numbers in hex, or copy more of the code, so that its language shows"
	if remark := cmp.Or(a.remark, b.remark); remark != "" {
		return fmt.Errorf("%s, and %s and %s give this code different bytes: %s", remark, a.title, b.title, fix)
	}
	return fmt.Errorf("%s:%d: %s and %s give this code different bytes: %s", a.name, a.sentFrom, a.title, b.title, fix)
}
