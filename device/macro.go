package device

import (
	"time"

	"github.com/vfdemu/vfdemu/eeprom"
	"github.com/vfdemu/vfdemu/parser"
	"github.com/vfdemu/vfdemu/screen"
)

// maxMacro is how many bytes a macro holds.
const maxMacro = 80

// macro is the one stored sequence of commands, which US ^ runs again and again.
type macro struct {
	bytes    [maxMacro]byte
	length   int
	defining bool

	running bool
	parser  *parser.Parser // its own, since the host may be inside a command
	pause   time.Duration  // after each character
	rest    time.Duration  // after each pass
	next    int            // the byte to run next
	began   time.Duration  // when this pass did
	due     time.Duration  // when the next byte runs
}

func (m *macro) reset() {
	m.length = 0
	m.defining = false
	m.running = false
}

// define takes a command that arrives during a definition, and reports whether
// that is the end of it. If not, the command runs as usual.
func (d *Device) define(e *parser.Event) bool {
	m := &d.macro
	switch {
	case e.Op == parser.DefineMacro:
		m.defining = false
	case e.Op == parser.RunMacro || m.length+len(e.Bytes) > maxMacro:
		d.loseMacro()
		return false
	default:
		m.length += copy(m.bytes[m.length:], e.Bytes)
	}
	return true
}

// defineText stores as much text as fits, and returns how much. With no room at
// all, the definition is over.
func (d *Device) defineText(text []byte) int {
	m := &d.macro
	n := copy(m.bytes[m.length:], text)
	m.length += n
	if n == 0 {
		d.loseMacro()
	}
	return n
}

func (d *Device) loseMacro() {
	d.macro.reset()
	d.event.MacroLost = true
}

func (d *Device) startMacro(pause, rest time.Duration) {
	m := &d.macro
	if m.length == 0 {
		return
	}
	if m.parser == nil {
		m.parser = parser.New(d.set)
	}
	m.parser.SetDialect(d.setup.dialect)
	m.running = true
	m.pause, m.rest = pause, rest
	m.next = 0
	m.due = d.now
	d.endsOnNextByte = true
	d.runMacro(d.now)
}

// runMacro runs what is due up to the time until.
func (d *Device) runMacro(until time.Duration) {
	m := &d.macro
	if !m.running {
		return
	}
	// What the macro does to a marquee is not news about the host's bytes.
	cut := d.event.MarqueeCut
	var loop *loopFinder
	const longWait = 10 * time.Second // a shorter one is cheap to run in full
	if until-m.due > longWait {
		loop = new(loopFinder)
	}
	for m.due <= until {
		if m.next == 0 && loop != nil {
			if period := loop.period(d); period > 0 {
				// The last period is run, to restart whatever it restarts.
				skipped := max((until-m.due)/period-1, 0)
				m.due += skipped * period
				loop = nil
			}
		}
		d.now = m.due
		d.stepMacro()
	}
	d.event.MarqueeCut = cut
}

// stepMacro runs the macro up to its next character or its end.
func (d *Device) stepMacro() {
	m := &d.macro
	if m.next == 0 {
		m.parser.Reset(d.set)
		m.began = d.now
	}
	for {
		n, e := m.parser.Next(m.bytes[m.next:min(m.next+1, m.length)])
		m.next += n
		switch {
		case e == nil && m.next == m.length:
			m.next = 0
			m.due = max(d.now+m.rest, m.began+tick) // a pass with no pauses must still take time
			return
		case e == nil || skippedInMacro(e.Op):
			continue
		case e.Op == parser.Text:
			d.print(e.Bytes)
		default:
			obeyed := d.execute(e) == Obeyed
			isCharacter := e.Op == parser.PrintMarked || e.Op == parser.PrintCode
			if !obeyed || !isCharacter {
				continue
			}
		}
		if !d.config.Timeless {
			m.due = d.now + m.pause
		}
		return
	}
}

func skippedInMacro(op parser.Op) bool {
	return op == parser.Initialize || op == parser.SelfTest || op == parser.Select || op.Traits().System
}

// loopFinder notices when a pass of the macro starts from the same state as an
// earlier one, by Brent's method. From then on it repeats, so a long wait can
// skip whole periods.
type loopFinder struct {
	state  macroState
	at     time.Duration
	passes int
}

// macroState is all that a macro can change, less the times.
type macroState struct {
	faces      [2]screen.Screen
	characters characterState
	stored     eeprom.Glyphs
	mark       bool
}

// period is called at the start of each pass. It returns how long the macro takes to
// repeat itself, or 0 if it has not yet been seen to.
func (l *loopFinder) period(d *Device) time.Duration {
	state := macroState{
		faces:      [2]screen.Screen{d.faces[0].Timeless(), d.faces[1].Timeless()},
		characters: d.characters.characterState,
		stored:     d.config.EEPROM.Glyphs,
		mark:       d.dtrMark,
	}
	if l.passes > 0 && state == l.state {
		return d.macro.due - l.at
	}
	l.passes++
	isPowerOfTwo := l.passes&(l.passes-1) == 0
	if isPowerOfTwo {
		l.state, l.at = state, d.macro.due
	}
	return 0
}
