package capture

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// Rank is how likely a stream is to be the display's.
type Rank int

// The ranks, from the least likely.
const (
	Never    Rank = iota // a pipe or an event
	Unlikely             // standard output, or a path that may be a link to a port
	Unnamed              // a socket, or a descriptor of no known kind
	Serial
)

// maxHeld is how many bytes may pass before a stream must be picked.
const maxHeld = 1 << 20

// Log is the text that is being read, and where its bytes go.
type Log interface {
	// Fault returns an error that names the current place.
	Fault(message string) error
	// Summary tells the user of the log as a whole.
	Summary(message string)
	Emit(data []byte)
}

// stream is the bytes of a log that went one way, or to one place.
type stream struct {
	name     string
	rank     Rank
	held     []byte
	size     int
	commands bool
	fault    error // that matters only if this stream is the display's
}

// Picker holds a log's bytes back until it can tell which are the display's.
type Picker struct {
	Log Log
	// TwoWay streams are the directions of one link; others are separate ports.
	TwoWay bool
	// Fix says how to make a log of one stream.
	Fix    string
	all    []*stream
	held   int
	chosen *stream
}

// HasCommand reports whether data has a byte that starts most commands.
func HasCommand(data []byte) bool { return bytes.ContainsAny(data, "\x1B\x1F\x0C") }

// Add takes bytes of a stream, or a fault that counts only if it is picked.
func (s *Picker) Add(name string, rank Rank, data []byte, fault error) error {
	const mostStreams = 256
	i := slices.IndexFunc(s.all, func(t *stream) bool { return t.name == name })
	if i < 0 {
		if i = len(s.all); i == mostStreams {
			return s.Log.Fault("the log has writes to too many places: " + s.Fix)
		}
		s.all = append(s.all, &stream{name: strings.Clone(name)})
	}
	t := s.all[i]
	t.rank, t.size, t.fault = max(t.rank, rank), t.size+len(data), cmp.Or(t.fault, fault)
	t.commands = t.commands || HasCommand([]byte(WithoutColours(string(data))))
	if t == s.chosen {
		s.Log.Emit(data)
		return t.fault
	}
	if s.chosen != nil {
		return nil
	}
	t.held, s.held = append(t.held, data...), s.held+len(data)
	// A host that speaks first, and with a command, need not wait: the log may be live.
	if s.held < maxHeld && (!s.TwoWay || len(s.all) > 1 || !t.commands) {
		return nil
	}
	return s.choose()
}

// Hint records that a stream has a command among bytes that are not given.
func (s *Picker) Hint(name string, rank Rank) error {
	err := s.Add(name, rank, nil, nil)
	for _, t := range s.all {
		t.commands = t.commands || t.name == name
	}
	return err
}

func (s *Picker) choose() (err error) {
	if s.chosen, err = s.pick(); err != nil {
		return err
	}
	s.Log.Emit(s.chosen.held)
	for _, t := range s.all {
		t.held = nil
	}
	return s.chosen.fault
}

func (s *Picker) pick() (*stream, error) {
	best := slices.MaxFunc(s.all, func(a, b *stream) int { return cmp.Compare(a.rank, b.rank) })
	if s.TwoWay && !slices.ContainsFunc(s.all, func(t *stream) bool { return t.size > best.size }) {
		return best, nil // it spoke first, and most
	}
	rivals := slices.DeleteFunc(slices.Clone(s.all), func(t *stream) bool {
		return t.rank < best.rank && (best.rank == Serial || best.commands || !t.commands || t.rank == Never)
	})
	if commanding := slices.DeleteFunc(slices.Clone(rivals), func(t *stream) bool { return !t.commands }); len(commanding) == 1 && commanding[0].rank == best.rank {
		rivals = commanding
	}
	if len(rivals) > 1 {
		return nil, s.unclear(rivals[0], rivals[1])
	}
	return rivals[0], nil
}

func (s *Picker) unclear(a, b *stream) error {
	return s.Log.Fault(fmt.Sprintf("the display may have got the bytes of %s or of %s: %s", a.name, b.name, s.Fix))
}

// End gives what is held, and checks an early choice against the whole log.
func (s *Picker) End() error {
	if len(s.all) == 0 {
		return nil
	}
	if s.chosen == nil {
		if err := s.choose(); err != nil {
			return err
		}
	}
	if t, err := s.pick(); err != nil {
		return err
	} else if t != s.chosen {
		return s.unclear(s.chosen, t)
	}
	var others []string
	for _, t := range s.all {
		if t != s.chosen {
			others = append(others, t.name)
		}
	}
	if len(others) > 0 {
		s.Log.Summary(fmt.Sprintf("the bytes of %s were taken, and not those of %s", s.chosen.name, strings.Join(others, ", ")))
	}
	return nil
}
