package parser

// maxRaw is how much of one command an event carries. The longest sound ESC &
// fits; anything longer comes out in fragments, so that memory stays bounded.
const maxRaw = 1400

// Where a GlyphBody's first and last code are among its arguments.
const firstGlyph, lastGlyph = 1, 2

// body is the state of reading what follows a command's arguments.
type body struct {
	open     bool
	command  *Command
	args     [MaxHead]byte // storage for Event.Args, which must outlast the write that brought them
	raw      []byte        // the bytes that no event has had yet
	data     []byte        // what Event.Data will be
	left     int           // bytes of a counted body, or columns of the current glyph
	column   int           // where in data the next column goes
	code     int           // of the next glyph
	sequence sequence
}

// openBody starts the body of the current event. Its arguments are head[firstArg:].
func (p *Parser) openBody(head []byte, firstArg int) {
	b, e := &p.body, &p.event
	b.open = true
	b.command = e.Command
	b.left = 0
	b.raw = append(b.raw[:0], head...)
	b.data = b.data[:0]
	e.Args = append(b.args[:0], head[firstArg:]...)
	e.Excess, e.Controls = 0, 0
	switch e.Command.Body {
	case CountedBody:
		low, high := e.Values[len(e.Args)-2], e.Values[len(e.Args)-1]
		b.left = low + 256*high
	case GlyphBody:
		b.code = e.Values[firstGlyph]
	}
}

// readBody is Next while a body is open.
func (p *Parser) readBody(data []byte) (int, *Event) {
	b, e := &p.body, &p.event
	c := b.command
	done := c.Body == CountedBody && b.left == 0
	n := 0
	if c.Body == StringBody {
		n = p.takeCharacters(data)
	}
	for ; !done && n < len(data); n++ {
		if len(b.raw) == maxRaw {
			e.Op = Fragment
			raw := b.raw
			b.raw = b.raw[:0]
			return n, p.emit(raw)
		}
		b.raw = append(b.raw, data[n])
		switch c.Body {
		case StringBody:
			done = p.takeCharacter(data[n])
		case GlyphBody:
			done = p.takeGlyphByte(data[n])
		case SequenceBody:
			done = p.takeSequenceByte(data[n])
		default:
			b.left--
			done = b.left == 0
		}
	}
	if !done {
		return n, nil
	}
	p.closeBody()
	return n, p.emit(b.raw)
}

// closeBody completes the event of a body that has ended.
func (p *Parser) closeBody() {
	c, e := p.body.command, &p.event
	p.body.open = false
	e.Op = c.Op
	e.Data = p.body.data
	if c.Body == SequenceBody {
		p.closeSequence()
	}
	if c.finish != nil && c.Body == StringBody {
		p.finish()
	}
	if c.Op == SetAttention && e.Fault == NoFault {
		p.setAttention(e.Data)
	}
}

// takeCharacters is takeCharacter for the first bytes of data, as far as they are
// characters that the string has room for. It returns how many it took.
func (p *Parser) takeCharacters(data []byte) (n int) {
	b := &p.body
	room := min(len(data), b.command.Limit-len(b.data), maxRaw-len(b.raw))
	for n < room && data[n] >= ' ' && data[n] != b.command.End[0] {
		n++
	}
	b.raw = append(b.raw, data[:n]...)
	b.data = append(b.data, data[:n]...)
	return n
}

// takeCharacter reads the next byte of a string.
func (p *Parser) takeCharacter(char byte) (done bool) {
	b := &p.body
	switch {
	case char == b.command.End[0]:
		return true
	case char < ' ':
		p.event.Controls++
	case len(b.data) == b.command.Limit:
		p.event.Excess++
	default:
		b.data = append(b.data, char)
	}
	return false
}

// takeGlyphByte reads the next width or column of ESC &.
func (p *Parser) takeGlyphByte(next byte) (done bool) {
	b := &p.body
	if b.left == 0 && b.command.noWidth {
		b.beginGlyph(glyphColumns)
	}
	switch {
	case b.left > 0:
		b.data[b.column] = next
		b.column++
		b.left--
	case next < b.command.minWidth || next > glyphColumns:
		p.event.Fault = BadWidth
		return true
	default:
		b.beginGlyph(int(next))
	}
	return b.left == 0 && b.code > p.event.Values[lastGlyph]
}

// beginGlyph adds a blank glyph for the next code, of which width columns will come.
func (b *body) beginGlyph(width int) {
	b.left = width
	b.column = len(b.data) + 1
	b.data = append(b.data, byte(b.code), 0, 0, 0, 0, 0)
	b.code++
}
