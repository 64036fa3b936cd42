package parser

// sequence is the state of reading a SequenceBody.
type sequence struct {
	numbers [2]int // row and column
	index   int    // of the number that is being read
	foreign bool   // it is not the row's command, and is read only to be dropped
}

// beginsSequence reports whether data goes on past the code of the set's sequence.
func (t *table) beginsSequence(data []byte) bool {
	if t.sequence == nil {
		return false
	}
	code := t.sequence.Code
	return len(data) > len(code) && string(data[:len(code)]) == code
}

// openSequence starts a body whose head has turned out to be no other row's code.
func (p *Parser) openSequence(head []byte) {
	c := p.set.sequence
	p.event.begin(c, p.offset)
	p.openBody(head, len(head))
	p.body.sequence = sequence{}
	for _, b := range head[len(c.Code):] {
		p.takeSequenceByte(b)
	}
}

// takeSequenceByte reads the next byte of a sequence. Any letter ends it.
func (p *Parser) takeSequenceByte(b byte) (done bool) {
	const tooLarge = 1000
	s := &p.body.sequence
	switch {
	case '0' <= b && b <= '9':
		s.numbers[s.index] = min(s.numbers[s.index]*10+int(b-'0'), tooLarge)
	case b == ';' && s.index == 0:
		s.index++
	case b != p.body.command.End[0]:
		s.foreign = true
	}
	return ('a' <= b && b <= 'z') || ('A' <= b && b <= 'Z')
}

// closeSequence makes the event a move, or Unknown if the sequence was none.
func (p *Parser) closeSequence() {
	s, e := &p.body.sequence, &p.event
	if s.foreign {
		p.plain(Unknown, 0)
		e.Data = p.body.raw
		return
	}
	// A number that is 0 or left out counts as 1, and one too large as the largest.
	const columns, rows = 20, 2
	row, column := s.numbers[0], s.numbers[1]
	e.Values[0] = min(max(column, 1), columns)
	e.Values[1] = min(max(row, 1), rows)
}
