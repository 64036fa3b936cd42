package device

import (
	"time"

	"github.com/vfdemu/vfdemu/eeprom"
	"github.com/vfdemu/vfdemu/parser"
	"github.com/vfdemu/vfdemu/screen"
)

const maxMacro = 80

type macro struct {
	bytes    [maxMacro]byte
	length   int
	defining bool

	running     bool
	parser      *parser.Parser // its own, since the host may be inside a command
	pause, rest time.Duration
	next        int           // the byte to run next
	began       time.Duration // when this pass did
	due         time.Duration // when the next byte runs
}

func (m *macro) reset() { m.length, m.defining, m.running = 0, false, false }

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
	if m.length += n; n == 0 {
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
	m.running, m.pause, m.rest, m.next, m.due = true, pause, rest, 0, d.now
	d.armed = true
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
	if until-m.due > 10*time.Second {
		loop = new(loopFinder)
	}
	for m.due <= until {
		if m.next == 0 && loop != nil {
			if period := loop.period(d); period > 0 {
				// The last period is run, to restart whatever it restarts.
				m.due += max((until-m.due)/period-1, 0) * period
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
			m.next, m.due = 0, max(d.now+m.rest, m.began+tick)
			return
		case e == nil || skippedInMacro(e.Op):
			continue
		case e.Op == parser.Text:
			d.print(e.Bytes)
		case d.execute(e) != Obeyed || e.Op != parser.PrintMarked && e.Op != parser.PrintCode:
			continue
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

func (l *loopFinder) period(d *Device) time.Duration {
	state := macroState{
		[2]screen.Screen{d.faces[0].Timeless(), d.faces[1].Timeless()},
		d.characters.characterState, d.config.EEPROM.Glyphs, d.dtrMark,
	}
	if l.passes > 0 && state == l.state {
		return d.macro.due - l.at
	}
	if l.passes++; l.passes&(l.passes-1) == 0 {
		l.state, l.at = state, d.macro.due
	}
	return 0
}
