package diagnose

import (
	"slices"
	"sync"

	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/internal/explain"
	"github.com/vfdemu/vfdemu/internal/format/escpos"
	"github.com/vfdemu/vfdemu/internal/format/notation"
	"github.com/vfdemu/vfdemu/parser"
)

// probe follows dropped bytes into the next events, for as long as they could be the
// start of another set's command. An Epson drops ESC Q, and only the "A" that it then
// shows makes that a command of the CD5220.
type probe struct {
	bytes   [parser.MaxHead]byte
	size    int
	dropped int // how many of them the display dropped at once
	offset  int64
	set     parser.Set
	// quiet is the end of the last foreign command, whose arguments need no
	// reports of their own.
	quiet int64
	// Arguments of the last unknown command may start at the first of these offsets, and
	// go on up to the second.
	argumentsFrom, argumentsTo int64
}

// mostArguments is how many stray control bytes after an unknown command are taken for
// its arguments. Few commands of any set have more.
const mostArguments = 4

// unknown starts a probe on bytes that the display dropped.
func (d *Diagnoser) unknown(e *device.Event) {
	p := &d.probe
	isPadding := e.Bytes[0] == 0
	if isPadding {
		p.takeArgument(e.Offset)
		return
	}
	if e.Selected().Printer || e.Offset < p.quiet {
		return
	}
	p.offset = e.Offset
	p.set = e.Set
	p.size = copy(p.bytes[:], e.Bytes)
	p.dropped = p.size
	if !p.isOpen() {
		d.endProbe()
	}
}

// takeArgument reports whether a dropped byte follows an unknown command so closely that
// it is an argument, as 04 is in ESC L 04. It says nothing of the set, then.
func (p *probe) takeArgument(offset int64) bool {
	if offset != p.argumentsFrom || offset >= p.argumentsTo {
		return false
	}
	p.argumentsFrom++
	return true
}

// setsLedBy lists for each byte the sets in which it is a command or leads one, so that
// junk is not held against every set.
var setsLedBy = sync.OnceValue(func() *[256][]parser.Set {
	var sets [256][]parser.Set
	for _, set := range parser.Sets() {
		for _, c := range set.Commands() {
			if lead := c.Code[0]; !slices.Contains(sets[lead], set) {
				sets[lead] = append(sets[lead], set)
			}
		}
	}
	return &sets
})

// isOpen reports whether more bytes could make the probe a command of some set.
func (p *probe) isOpen() bool {
	tried := p.bytes[:p.size]
	mayGoOn := func(set parser.Set) bool { return begins(tried, set) }
	return p.size < len(p.bytes) && slices.ContainsFunc(setsLedBy()[tried[0]], mayGoOn)
}

// begins reports whether more bytes could make data a command of set.
func begins(data []byte, set parser.Set) bool {
	_, partial := set.Match(data)
	return partial
}

// extendProbe adds the bytes of e, and reports whether they belong to the probe.
func (d *Diagnoser) extendProbe(e *device.Event) bool {
	p := &d.probe
	for _, b := range e.Bytes {
		p.bytes[p.size] = b
		p.size++
		if !p.isOpen() {
			d.endProbe()
			return e.Offset < p.quiet
		}
	}
	return true
}

// endProbe reports what the probe has turned out to be.
func (d *Diagnoser) endProbe() {
	p := &d.probe
	if p.size == 0 {
		return
	}
	tried := p.bytes[:p.size]
	isCutShort := len(tried) > 1 && p.isOpen()
	p.size = 0

	c, set := foreign(tried, p.set)
	isLong := c != nil && len(c.Code) > 1
	switch {
	case !isLong && p.dropped == 1 && p.takeArgument(p.offset):
	// A lead of this set that led nowhere is no one-byte command of another.
	case isLong, c != nil && !begins(tried[:1], p.set):
		p.quiet = p.offset + int64(len(c.Code)+len(c.Args)+len(c.End))
		d.wrongSet(c, set, p.offset, p.set)
	case isCutShort:
		if d.found(explain.WrongEmulation, p.offset) {
			d.say("%s starts a command of another set, and none of %s.", notation.Code(string(tried)), p.set)
		}
	default:
		p.quiet = p.offset + int64(printerCommand(tried))
		if size := unknownCode(tried, p.dropped); size > 1 {
			p.argumentsFrom = p.offset + int64(size)
			p.argumentsTo = p.argumentsFrom + mostArguments
		}
		d.noCommand(tried[:p.dropped], p.offset, p.set)
	}
}

// unknownCode returns the size of the code that data starts with, of which the display dropped
// so many bytes. In ESC L, a set with no ESC commands drops the ESC alone, and shows the L.
func unknownCode(data []byte, dropped int) int {
	if dropped == 1 && len(data) > 1 && data[0] == esc && data[1] >= ' ' {
		return 2
	}
	return dropped
}

// printerCommand returns the size of the common receipt printer's command that data
// starts with, or 0. It needs only the first two bytes.
func printerCommand(data []byte) int {
	if c, size := escpos.Match(data); c != nil && c.Common {
		return size
	}
	return 0
}

// foreign returns the longest command of another set that data starts with, and
// the first set that has it.
func foreign(data []byte, own parser.Set) (command *parser.Command, of parser.Set) {
	for _, set := range setsLedBy()[data[0]] {
		c, _ := set.Match(data)
		if c == nil || set == own || !isTelling(c) {
			continue
		}
		if command == nil || len(c.Code) > len(command.Code) {
			command, of = c, set
		}
	}
	return command, of
}

// isTelling reports whether a command speaks for its set. One that needs a mode first does
// not, nor one that we only skip. Nor does the NCR's ESC 21, which is a printer's ESC !.
func isTelling(c *parser.Command) bool {
	looksLikeAnother := c.InHex && c.Code[len(c.Code)-1] >= ' '
	return c.Mode != "IBM" && c.Op != parser.NotEmulated && !looksLikeAnother
}
