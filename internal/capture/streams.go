package capture

import (
	"bytes"
	"cmp"
	"slices"
	"strings"
)

// rank is how likely a stream is to be the display's.
type rank int

const (
	never    rank = iota // a pipe or an event
	unlikely             // standard output, a server's side, or a path that may be a link to a port
	possible             // a socket, or a descriptor of no known kind
	serial
)

const (
	// maxHeld is how many bytes may pass before a stream must be picked.
	maxHeld    = 1 << 20
	maxStreams = 256
)

// commandBytes start most commands: ESC, US and CLR.
const commandBytes = "\x1B\x1F\x0C"

func hasCommand(data []byte) bool { return bytes.ContainsAny(data, commandBytes) }

// destination is where some bytes of a log went, or which way.
type destination struct {
	name string
	rank rank
}

// stream is all the bytes that went to one destination.
type stream struct {
	destination
	held        []byte
	size        int
	hasCommands bool
	fault       error // that matters only if this stream is the display's
}

// picker holds a log's bytes back until it can tell which are the display's.
type picker struct {
	in *input
	// twoWay streams are the directions of one link; others are separate ports.
	twoWay bool
	// fix says how to make a log of one stream.
	fix string

	streams   []*stream
	held      int
	chosen    *stream
	hasTelnet bool
}

// add takes bytes that went to a destination.
func (p *picker) add(to destination, data []byte) error {
	s, err := p.streamOf(to, data)
	if err != nil {
		return err
	}
	if p.isTelnet(s, data) && s.fault == nil {
		s.fault = p.in.fault(telnetAdvice)
	}
	s.size += len(data)
	switch {
	case s == p.chosen && s.fault == nil:
		p.in.emit(data...)
	case p.chosen == nil && s.fault == nil && s.rank != never:
		s.held = append(s.held, data...)
		p.held += len(data)
	}
	// A host that speaks first, and with a command, need not wait: the log may be live.
	speaksFirst := p.twoWay && len(p.streams) == 1 && s.hasCommands && s.rank > unlikely
	if p.chosen == nil && (speaksFirst || p.held >= maxHeld) {
		return p.choose()
	}
	return p.chosenFault()
}

// addFault takes a write whose bytes are not all known. Those that are shown may
// still tell that it went to the display.
func (p *picker) addFault(to destination, shown []byte, fault error) error {
	s, err := p.streamOf(to, shown)
	if err != nil {
		return err
	}
	s.fault = cmp.Or(s.fault, fault)
	return p.chosenFault()
}

func (p *picker) chosenFault() error {
	if p.chosen == nil {
		return nil
	}
	return p.chosen.fault
}

// streamOf finds the stream of a destination, and notes what data shows of it.
func (p *picker) streamOf(to destination, data []byte) (*stream, error) {
	i := slices.IndexFunc(p.streams, func(s *stream) bool { return s.name == to.name })
	if i < 0 {
		i = len(p.streams)
		if i == maxStreams {
			return nil, p.in.fault("the log has writes to too many places: %s", p.fix)
		}
		p.streams = append(p.streams, &stream{destination: destination{name: strings.Clone(to.name)}})
	}
	s := p.streams[i]
	s.rank = max(s.rank, to.rank)
	if !s.hasCommands {
		s.hasCommands = hasCommand([]byte(withoutColours(string(data))))
	}
	return s, nil
}

// isTelnet reports whether data has bytes that Telnet added. Once either side has
// begun by negotiating, every FF is one. A capture that began later is known by
// the commands of RFC 2217.
func (p *picker) isTelnet(s *stream, data []byte) bool {
	if s.rank == serial {
		return false
	}
	if s.size == 0 && startsTelnet(data) {
		p.hasTelnet = true
	}
	if p.hasTelnet {
		return slices.Contains(data, telnetCommand)
	}
	return bytes.Contains(data, []byte{telnetCommand, telnetBegin, telnetComPort})
}

// choose picks the display's stream now, and gives what was held of it.
func (p *picker) choose() (err error) {
	if p.chosen, err = p.pick(); err != nil {
		return err
	}
	p.in.emit(p.chosen.held...)
	for _, s := range p.streams {
		s.held = nil
	}
	return p.chosen.fault
}

// pick returns the display's stream: the one of the best rank, or among several of
// that rank the only one with commands.
func (p *picker) pick() (*stream, error) {
	top := slices.MaxFunc(p.streams, func(a, b *stream) int { return cmp.Compare(a.rank, b.rank) }).rank
	if top == never {
		return nil, p.in.fault("the log has writes only to pipes: " +
			"trace the program that opens the port, with strace -f")
	}
	rivals := p.where(func(s *stream) bool { return s.rank == top })
	commanding := p.where(func(s *stream) bool { return s.rank == top && s.hasCommands })
	// Of two sides, the host is the one that speaks first, and most.
	isHost := p.twoWay && len(rivals) == 2 && rivals[0].size >= rivals[1].size
	switch {
	case isHost && (rivals[0].hasCommands || !rivals[1].hasCommands):
		rivals = rivals[:1]
	case !isHost && len(commanding) == 1:
		rivals = commanding
	}
	// With no commands and no serial port to go by, a less likely stream that has
	// commands may as well be the display's.
	if len(commanding) == 0 && top != serial {
		rivals = append(rivals, p.where(func(s *stream) bool { return s.rank == top-1 && s.hasCommands })...)
	}
	if len(rivals) > 1 {
		return nil, p.unclear(rivals[0], rivals[1])
	}
	return rivals[0], nil
}

func (p *picker) where(test func(*stream) bool) []*stream {
	return slices.DeleteFunc(slices.Clone(p.streams), func(s *stream) bool { return !test(s) })
}

func (p *picker) unclear(a, b *stream) error {
	return p.in.fault("the display may have got the bytes of %s or of %s: %s", a.name, b.name, p.fix)
}

// end gives what is held, and checks an early choice against the whole log.
func (p *picker) end() error {
	if len(p.streams) == 0 {
		return nil
	}
	if p.chosen == nil {
		if err := p.choose(); err != nil {
			return err
		}
	}
	best, err := p.pick()
	if err != nil {
		return err
	}
	if best != p.chosen {
		return p.unclear(p.chosen, best)
	}
	var others []string
	for _, s := range p.where(func(s *stream) bool { return s != p.chosen }) {
		others = append(others, s.name)
	}
	if len(others) > 0 {
		p.in.summary("the bytes of %s were taken, and not those of %s", p.chosen.name, strings.Join(others, ", "))
	}
	return nil
}
