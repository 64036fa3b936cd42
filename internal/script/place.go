package script

import (
	"errors"
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/vfdemu/vfdemu/internal/draw/plain"
	"github.com/vfdemu/vfdemu/internal/format/notation"
)

// Place is where a statement stands.
type Place struct {
	File string
	Line int

	text  string // the whole line
	value int    // where in it the part at hand starts
}

// String returns file:line.
func (p Place) String() string { return fmt.Sprintf("%s:%d", plain.Name(p.File), p.Line) }

// Text returns the line.
func (p Place) Text() string { return strings.TrimSpace(p.text) }

func (p Place) errorf(format string, args ...any) error { return p.Wrap(fmt.Errorf(format, args...)) }

// Wrap puts the file, line and column before an error.
func (p Place) Wrap(err error) error {
	if err == nil || p.Line == 0 {
		return err
	}
	index := p.value
	if bad, ok := errors.AsType[*notation.Error](err); ok {
		index += bad.Index
	}
	return fmt.Errorf("%s:%d: %w", p, utf8.RuneCountInString(p.text[:index])+1, err)
}
