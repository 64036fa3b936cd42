package capture

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/vfdemu/vfdemu/internal/format/notation"
)

// atLineEnd skips spaces and comments, and reports whether the line is over.
func (p *parser) atLineEnd() bool {
	for {
		rest := p.in.Rest()
		switch {
		case rest == "":
			return true
		case rest[0] == ' ' || rest[0] == '\t':
			p.in.Skip(1)
		case strings.HasPrefix(rest, "\u00A0"):
			p.in.Skip(2)
		case strings.HasPrefix(rest, "/*") && strings.Contains(rest[2:min(len(rest), 256)], "*/"):
			p.in.Skip(strings.Index(rest[2:], "*/") + 4)
		case strings.HasPrefix(rest, "//"), rest[0] == '#' && !IsCode(rest), rest[0] == '\'' && p.spoken() == basic:
			for ; rest != ""; rest = p.in.Rest() {
				p.in.Skip(len(rest))
			}
		case (rest[0] == '_' || rest[0] == '\\') && strings.TrimRight(rest[1:], " ") == "":
			if p.in.Skip(len(rest)); !p.nextLine() {
				return true
			}
		default:
			return false
		}
	}
}

func (p *parser) nextLine() bool {
	more := p.in.NextLine()
	p.line = p.in.Rest()
	return more
}

// peek returns the code that comes next, which inside brackets may be on a later line.
func (p *parser) peek() string {
	for p.atLineEnd() && p.depth > 0 && p.nextLine() {
	}
	return p.in.Rest()
}

func (p *parser) take(mark string) bool {
	found := strings.HasPrefix(p.peek(), mark)
	if found {
		p.in.Skip(len(mark))
	}
	return found
}

func (p *parser) expect(mark string) error {
	if !p.take(mark) {
		return p.unexpected()
	}
	return nil
}

func (p *parser) unexpected() error {
	rest := p.peek()
	if rest == "" || strings.HasPrefix(rest, "...") || strings.HasPrefix(rest, "…") {
		return p.in.Fault("the literal is cut short: copy it whole, or print it as hex")
	}
	word, _, _ := strings.Cut(rest[:min(len(rest), maxStart)], " ")
	return p.in.Fault(fmt.Sprintf("%q is no part of a literal that can be read without running it: write its bytes out", notation.Clip(cmp.Or(nameAt(rest), word))))
}
