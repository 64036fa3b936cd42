package parser

import (
	"encoding/binary"
	"math/bits"
	"strings"
)

// MaxHead bounds a command's code, arguments and end byte together.
const MaxHead = 12

// Parser decodes a stream. The zero Parser is not usable; call [New].
type Parser struct {
	set       *table
	dialect   Dialect
	active    *trie  // the set's commands, under the current attention code
	custom    trie   // storage for a changed attention code
	attention string // the changed code
	watching  bool   // the display is deselected, and looks only for its selector
	passing   bool   // bytes outside commands are not for the display
	offset    int64  // of the first byte that no event has had yet

	held    [MaxHead]byte // a head that is not complete
	heldLen int
	joined  [2 * MaxHead]byte // storage for held together with the bytes that follow

	body  body
	event Event
}

// New returns a parser for set.
func New(set Set) *Parser {
	p := new(Parser)
	p.Reset(set)
	return p
}

// Reset changes to set, with its usual attention code and mode, and forgets any
// unfinished command. Offsets go on counting.
func (p *Parser) Reset(set Set) {
	p.offset += int64(p.heldLen)
	if p.body.open {
		p.offset += int64(len(p.body.raw))
	}
	p.set = set.load(p.dialect)
	p.active = &p.set.modes[0]
	p.heldLen = 0
	p.body.open = false
	p.Watch(false)
}

// Watch says whether the display is deselected. While it is, everything but the
// selecting command is Passed.
func (p *Parser) Watch(on bool) {
	p.watching = on && len(p.set.watch.commands) > 0
	p.passing = p.watching || p.set.traits.RowCommands
}

// Next reads from data up to the end of the next event, and returns how many
// bytes it took. The event is nil once data is used up and nothing more can be
// decoded. Call it again until then, even with no data left.
func (p *Parser) Next(data []byte) (n int, event *Event) {
	if p.body.open || p.passing || p.heldLen > 0 || len(data) == 0 {
		return p.next(data)
	}
	// Most of a stream is text, and commands that are whole and sound.
	if data[0] >= ' ' {
		n = p.plain(Text, textLength(data))
		return n, p.emit(data[:n])
	}
	c, codeSize := p.active.walk(data)
	if c == nil || !c.simple || codeSize+len(c.Args) > len(data) {
		return p.next(data)
	}
	e, args := &p.event, c.Args
	for i := range args {
		usual, b := &args[i].Ranges[0], data[codeSize+i]
		if b < usual.Low || b > usual.High {
			return p.next(data)
		}
		e.Values[i] = usual.Value + int(b-usual.Low)
	}
	n = codeSize + len(args)
	e.begin(c, p.offset)
	e.Args = data[codeSize:n]
	return n, p.emit(data[:n])
}

// next is Next for any state and any bytes.
func (p *Parser) next(data []byte) (n int, event *Event) {
	if p.body.open {
		return p.readBody(data)
	}
	source, held := data, p.heldLen
	if held > 0 {
		source = append(p.joined[:0], p.held[:held]...)
		source = append(source, data[:min(len(data), MaxHead)]...)
	}
	if len(source) == 0 {
		return 0, nil
	}

	size := p.decode(source)
	if size == 0 {
		p.heldLen = copy(p.held[:], source)
		return len(data), nil
	}
	if size >= held {
		n = size - held
		p.heldLen = 0
	} else {
		// A lead byte led nowhere, and the bytes after it are read afresh.
		p.heldLen = copy(p.held[:], source[size:held])
	}
	if p.body.open {
		more, event := p.readBody(data[n:])
		return n + more, event
	}
	return n, p.emit(source[:size])
}

// Pending returns the command that is waiting for its end, as an Unfinished
// event, and whether there is one. Its Command is nil while the code itself is
// incomplete.
func (p *Parser) Pending() (Event, bool) {
	if p.body.open {
		b := &p.body
		return Event{Op: Unfinished, Command: b.command, Start: p.event.Start, Offset: p.offset, Bytes: b.raw}, true
	}
	if p.heldLen == 0 {
		return Event{}, false
	}
	held := p.held[:p.heldLen]
	command, _ := p.commands().walk(held)
	return Event{Op: Unfinished, Command: command, Start: p.offset, Offset: p.offset, Bytes: held}, true
}

// Release gives up the bytes that are held only because they might have begun
// a command for the display, as a Passed event, or nil if there are none. It is
// for the end of a stream.
func (p *Parser) Release() *Event {
	e, waiting := p.Pending()
	isForDisplay := !p.passing || (!p.watching && e.Command != nil)
	if !waiting || isForDisplay {
		return nil
	}
	p.heldLen = 0
	p.plain(Passed, len(e.Bytes))
	return p.emit(e.Bytes)
}

// commands returns the codes that the display looks for now.
func (p *Parser) commands() *trie {
	if p.watching {
		return &p.set.watch
	}
	return p.active
}

// emit gives the event its bytes, and moves the offset past them.
func (p *Parser) emit(raw []byte) *Event {
	e := &p.event
	e.Offset, e.Bytes = p.offset, raw
	p.offset += int64(len(raw))
	return e
}

// plain makes the event one that has no table row, and returns size.
func (p *Parser) plain(op Op, size int) int {
	p.event.Op = op
	p.event.Fault = NoFault
	p.event.Command = nil
	return size
}

// decode fills in the event that data starts with, and returns its size, or 0
// if data is too short to tell.
func (p *Parser) decode(data []byte) int {
	if !p.passing && data[0] >= ' ' {
		return p.plain(Text, textLength(data))
	}
	commands := p.commands()
	command, size := commands.walk(data)
	switch {
	case command != nil:
		size = p.readHead(command, data, size)
		if size > 0 && p.watching && p.event.Fault != NoFault {
			return p.plain(Passed, size)
		}
		return size
	case size == 0:
		return 0
	case p.passing:
		size = 1
		for size < len(data) && !commands.leads(data[size]) {
			size++
		}
		return p.plain(Passed, size)
	case p.set.traits.ControlsAreText && size == 1:
		return p.plain(Text, 1+textLength(data[1:]))
	case p.set.beginsSequence(data):
		p.openSequence(data[:size-1])
		return size - 1
	}
	// ESC and US take the bytes that failed to match with them. Any other byte is
	// dropped alone, and what follows it is read afresh.
	p.event.Data = data[:size]
	if data[0] != esc[0] && data[0] != us[0] {
		size = 1
	}
	return p.plain(Unknown, size)
}

// textLength counts the bytes before the first control byte, eight at a time.
func textLength(data []byte) int {
	const spaces, highBits = 0x2020202020202020, 0x8080808080808080
	rest := data
	for ; len(rest) > 8; rest = rest[8:] {
		word := binary.LittleEndian.Uint64(rest)
		// Taking a space from a control byte sets its high bit, which was clear before.
		if controls := (word - spaces) &^ word & highBits; controls != 0 {
			return len(data) - len(rest) + bits.TrailingZeros64(controls)/8
		}
	}
	n := len(data) - len(rest)
	for n < len(data) && data[n] >= ' ' {
		n++
	}
	return n
}

// readHead reads the arguments and the end byte that follow a code of the given
// size. It returns the size of them all, or 0 if data is too short.
func (p *Parser) readHead(c *Command, data []byte, size int) int {
	e := &p.event
	e.begin(c, p.offset)
	first := size
	for i := range c.Args {
		if size == len(data) {
			return 0
		}
		arg := &c.Args[i]
		value, _, ok := arg.Decode(data[size])
		if i < len(e.Values) {
			e.Values[i] = value
		}
		size++
		if !ok && e.Fault == NoFault {
			e.Fault, e.BadIndex = BadArg, i
		}
		cancels := ok && arg.Final && value == 0
		spoilsGlyphs := !ok && c.Body == GlyphBody
		if cancels || spoilsGlyphs {
			break
		}
	}
	e.Args = data[first:size]
	if c.End != "" && c.Body == NoBody {
		if size == len(data) {
			return 0
		}
		if data[size] != c.End[0] {
			e.Fault = BadEnd
		}
		size++
	}
	if c.finish != nil && c.Body != StringBody {
		p.finish()
	}
	if c.Op == SwitchMode {
		p.active = &p.set.modes[c.Value]
	}
	// With a bad argument, there is no telling how long the glyphs would be.
	lengthUnknown := c.Body == GlyphBody && e.Fault != NoFault
	if c.Body != NoBody && !lengthUnknown {
		p.openBody(data[:size], first)
	}
	return size
}

// finish checks the rule or form of a command that has no other fault.
func (p *Parser) finish() {
	if e := &p.event; e.Fault == NoFault && !e.Command.finish(e) {
		e.Fault = BadRule
	}
}

// setAttention moves the commands that start with the attention code to code.
func (p *Parser) setAttention(code []byte) {
	p.attention = string(code)
	p.custom = trie{nodes: p.custom.nodes[:0], commands: p.custom.commands[:0]}
	for i := range p.set.commands {
		c := &p.set.commands[i]
		p.custom.add(p.currentCode(c), c)
	}
	p.active = &p.custom
}

// currentCode returns the code of c after the attention code has been changed.
func (p *Parser) currentCode(c *Command) string {
	if key, ok := strings.CutPrefix(c.Code, p.set.attention); ok {
		return p.attention + key
	}
	return c.Code
}
