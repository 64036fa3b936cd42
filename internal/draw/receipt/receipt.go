// Package receipt reads the text out of a receipt printer's ESC/POS bytes. It
// draws no font or picture.
package receipt

import (
	"slices"

	"github.com/vfdemu/vfdemu/internal/format/escpos"
)

// Line is a line of paper.
type Line struct {
	Text  string `json:"text"`
	Align string `json:"align"` // "left", "center" or "right"
	// Mark says that Text names something else: a cut, a picture or a code.
	Mark bool `json:"mark"`
}

const (
	// maxColumns is where a line wraps. It is more than any receipt printer's width.
	maxColumns = 96
	tabWidth   = 8
)

// alignments are by the last two bits of ESC a's argument, which may be 1 or "1".
var alignments = [4]string{"left", "center", "right", "right"}

// marks name what is printed and is no text.
var marks = map[escpos.Effect]string{
	escpos.Cut:     "cut",
	escpos.Barcode: "barcode",
	escpos.Code2D:  "2D code",
	escpos.Picture: "picture",
}

// Paper is the latest lines of a receipt. The bytes may be split anywhere.
type Paper struct {
	Keep int // how many lines

	reader escpos.Reader
	lines  []Line
	line   []rune // that has not ended yet
	modes  modes
}

// modes are the arguments of the last commands that chose them.
type modes struct{ align, page, national byte }

// Print takes the printer's next bytes.
func (p *Paper) Print(data []byte) {
	for _, b := range data {
		token := p.reader.Next(b)
		if token.Text {
			p.text(b)
		} else if token.Command != nil {
			p.obey(token.Command.Effect, token.Args)
		}
	}
}

// Lines returns what is printed, with the line that has not ended yet.
func (p *Paper) Lines() []Line {
	ended := *p
	ended.lines = slices.Clone(p.lines)
	ended.endLine()
	return ended.lines
}

func (p *Paper) text(b byte) {
	switch {
	case b == '\n':
		p.feed()
	case b == '\t':
		p.print(' ')
		for len(p.line)%tabWidth != 0 {
			p.print(' ')
		}
	case b >= ' ':
		p.print(character(b, p.modes.page, p.modes.national))
	}
}

func (p *Paper) obey(effect escpos.Effect, args []byte) {
	switch effect {
	case escpos.Reset:
		p.modes = modes{}
	case escpos.Align:
		p.modes.align = args[0]
	case escpos.SelectPage:
		p.modes.page = args[0]
	case escpos.SelectNational:
		p.modes.national = args[0]
	case escpos.Move:
		p.print(' ')
	case escpos.EndLine:
		p.endLine()
	case escpos.Feed:
		p.feed()
	case escpos.Cut, escpos.Barcode, escpos.Code2D, escpos.Picture:
		p.mark(marks[effect])
	}
}

func (p *Paper) print(r rune) {
	if len(p.line) == maxColumns {
		p.endLine()
	}
	p.line = append(p.line, r)
}

// endLine ends the line, if one has begun.
func (p *Paper) endLine() {
	if len(p.line) > 0 {
		p.feed()
	}
}

// feed ends a line. It keeps one blank line of a run, and none after a mark.
func (p *Paper) feed() {
	last := p.last()
	followsText := last.Text != "" && !last.Mark
	if len(p.line) > 0 || followsText {
		p.add(Line{Text: string(p.line), Align: alignments[p.modes.align&3]})
	}
	p.line = p.line[:0]
}

// mark makes one line of a picture or code, however many commands it takes.
func (p *Paper) mark(name string) {
	p.endLine()
	line := Line{Text: name, Align: "center", Mark: true}
	if p.last() != line {
		p.add(line)
	}
}

// last returns the last line that has ended, or a blank one.
func (p *Paper) last() Line {
	if len(p.lines) == 0 {
		return Line{}
	}
	return p.lines[len(p.lines)-1]
}

func (p *Paper) add(line Line) {
	p.lines = append(p.lines, line)
	p.lines = p.lines[max(len(p.lines)-p.Keep, 0):]
}
