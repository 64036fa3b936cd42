package script

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"

	captures "github.com/vfdemu/vfdemu/internal/capture"
	"github.com/vfdemu/vfdemu/internal/emulator/setup"
	"github.com/vfdemu/vfdemu/internal/format/atomicfile"
	"github.com/vfdemu/vfdemu/internal/format/notation"
)

// Source is an input, read a step at a time in constant memory.
type Source struct {
	Name   string
	Format Format
	// Path is what Open was given: a file, or StandardInput. New leaves it empty.
	Path string
	// Setup is what a script's opening statements ask for.
	Setup setup.Setup
	// Notice, if set, is told how a capture was read, and when bytes that are raw
	// only for want of a format look like something else.
	Notice func(string)
	// Idle, if set, is called when a pipe or terminal has had nothing to read
	// for a moment.
	Idle func()

	file      io.Closer
	script    *reader
	statement func(*Step) (sentFile string, err error) // gives the script's next
	bytes     io.Reader                                // the input itself, or the file that a script is sending
	place     Place                                    // of that send-file
	sent      io.Closer
	buffer    []byte
	part      [1]notation.Part
	guessed   bool // the format came from the name, and no byte has been looked at yet
	capture   *captures.Reader
}

// StandardInput is the path that stands for standard input.
const StandardInput = "-"

// Open opens a file, or standard input for "" or "-". An empty format is taken
// from the name.
func Open(path string, format Format) (*Source, error) {
	if path == "" || path == StandardInput {
		s, err := New("stdin", os.Stdin, format)
		s.Path = StandardInput
		return s, err
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, fmt.Errorf("cannot read %s: %w", path, atomicfile.Cause(err))
	}
	s, err := New(path, file, format)
	if err != nil {
		_ = file.Close()
		return nil, err
	}
	s.Path = path
	s.file = file
	return s, nil
}

// New reads from r. An empty format is taken from name, and a script's paths are
// relative to its folder.
func New(name string, r io.Reader, format Format) (*Source, error) {
	s := &Source{Name: name, Format: cmp.Or(format, FormatOf(name)), guessed: format == ""}
	if file, ok := r.(*os.File); ok {
		if info, err := file.Stat(); err == nil && !info.Mode().IsRegular() {
			r = idleReader{r, s}
		}
	}
	s.bytes = r
	switch s.Format {
	case Hex:
		s.readCapture(captures.NewHexReader(name, r))
	case Capture:
		s.readCapture(captures.NewReader(name, r))
	case Script:
		s.bytes, s.script = nil, newReader(name, r)
		s.statement = s.script.next
		err := s.script.header(&s.Setup)
		s.script.opened = true
		return s, err
	}
	return s, nil
}

func (s *Source) readCapture(r *captures.Reader) {
	s.bytes = r
	s.capture = r
	r.Notice = s.tell
}

func (s *Source) tell(notice string) {
	if s.Notice != nil && notice != "" {
		s.Notice(notice)
	}
}

// Check reads the rest of the input, and returns its first fault of form. Raw
// bytes have none, so of them it reads only enough for a Notice.
func (s *Source) Check() error {
	return s.Each(func(*Step) error {
		s.SkipFile()
		if s.Format == Raw {
			return io.EOF
		}
		return nil
	})
}

// Next returns the next step, or io.EOF.
func (s *Source) Next() (Step, error) {
	var step Step
	err := s.read(&step)
	return step, err
}

// read is Next for a step that is used again.
func (s *Source) read(step *Step) (err error) {
	for {
		if s.bytes != nil {
			*step, err = s.piece()
			if s.script == nil || !errors.Is(err, io.EOF) {
				return err
			}
			s.closeSent()
		}
		*step = Step{}
		path, err := s.statement(step)
		if path == "" || err != nil {
			return err
		}
		if s.bytes, s.sent, err = openBytes(path); err != nil {
			return step.Place.Wrap(err)
		}
		s.place = step.Place
	}
}

// SkipFile passes over the rest of the file that a script is sending.
func (s *Source) SkipFile() {
	if s.script != nil {
		s.closeSent()
	}
}

// piece returns the next bytes of a raw or captured input as a Send.
func (s *Source) piece() (Step, error) {
	// A small input should not pay for a large buffer.
	const smallBuffer, largeBuffer = 4 << 10, 64 << 10
	if s.buffer == nil {
		s.buffer = make([]byte, smallBuffer)
	} else if len(s.buffer) == smallBuffer && len(s.part[0].Bytes) == smallBuffer {
		s.buffer = make([]byte, largeBuffer)
	}
	n, err := io.ReadAtLeast(s.bytes, s.buffer, 1)
	if errors.Is(err, io.EOF) {
		return Step{}, io.EOF
	}
	if cause := atomicfile.Cause(err); cause != err {
		return Step{}, s.place.Wrap(fmt.Errorf("cannot read %s: %w", s.Name, cause))
	}
	if err != nil {
		return Step{}, s.place.Wrap(err)
	}
	if s.guessed && s.Format == Raw && s.Notice != nil {
		s.tell(rawAdvice(s.Name, s.buffer[:n]))
	}
	s.guessed = false
	s.part[0].Bytes = s.buffer[:n]
	return Step{Kind: Send, Place: s.place, Parts: s.part[:]}, nil
}

func (s *Source) closeSent() {
	if s.sent != nil {
		_ = s.sent.Close()
	}
	s.bytes, s.sent = nil, nil
}

// Close closes the files that were being read.
func (s *Source) Close() {
	if s.capture != nil {
		_ = s.capture.Close()
	}
	s.closeSent()
	if s.file != nil {
		_ = s.file.Close()
	}
}

// Each calls do for every step that is left, until one fails. To stop early
// with no error, do returns io.EOF.
func (s *Source) Each(do func(*Step) error) error {
	var step Step
	for {
		err := s.read(&step)
		if err == nil {
			err = do(&step)
		}
		if err == nil {
			continue
		}
		if errors.Is(err, io.EOF) {
			return nil
		}
		return err
	}
}
