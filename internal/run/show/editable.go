package show

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"reflect"

	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/internal/format/atomicfile"
	"github.com/vfdemu/vfdemu/internal/live"
	"github.com/vfdemu/vfdemu/internal/script"
)

// maxEditable bounds a show that is kept in memory.
const maxEditable = 16 << 20

// editable is a script that its presenter may change while it plays. Each round
// plays from a copy, so that saving the file cannot tear a line. An edit takes the
// place of that copy only once it has been rehearsed.
type editable struct {
	path     string
	settings device.Settings // of the display that plays it
	refuse   func(error)     // is told why an edit is not played

	playing []byte
	opening device.Settings // what the opening settings of playing ask for
	fault   string          // the last that refuse was told of
}

// PlayFile has s play the script at path on a display with these settings, and
// follow its edits from round to round. After a bad edit, it says why and goes on as
// before, since an audience is watching.
func (s *Show) PlayFile(path string, settings device.Settings) error {
	file, err := newEditable(path, settings, func(err error) {
		s.loop.Post(live.Message{Level: live.Fault, Text: "the edit is not played: " + err.Error()})
	})
	if err != nil {
		return err
	}
	s.Player.Open = file.open
	return nil
}

func newEditable(path string, settings device.Settings, refuse func(error)) (*editable, error) {
	e := &editable{path: path, settings: settings, refuse: refuse}
	var err error
	if e.playing, err = e.read(); err != nil {
		return nil, err
	}
	source, err := e.sourceOf(e.playing)
	if err != nil {
		return nil, err
	}
	e.opening = source.Setup.Settings
	return e, nil
}

// open returns the script for the next round.
func (e *editable) open() (*script.Source, error) {
	switch err := e.takeEdit(); {
	case err == nil:
		e.fault = ""
	case err.Error() != e.fault:
		e.fault = err.Error()
		e.refuse(err)
	}
	return e.sourceOf(e.playing)
}

// takeEdit makes the file as it is now the one that plays, unless it has a fault.
func (e *editable) takeEdit() error {
	text, err := e.read()
	if err != nil || bytes.Equal(text, e.playing) {
		return err
	}
	source, err := e.sourceOf(text)
	if err != nil {
		return err
	}
	defer source.Close()
	if !reflect.DeepEqual(source.Setup.Settings, e.opening) {
		return fmt.Errorf("the opening settings of %s have changed: start vfdemu again", e.path)
	}
	if err := Rehearse(source, e.settings); err != nil {
		return err
	}
	e.playing = text
	return nil
}

func (e *editable) read() ([]byte, error) {
	file, err := os.Open(e.path)
	if err != nil {
		return nil, fmt.Errorf("cannot read %s: %w", e.path, atomicfile.Cause(err))
	}
	defer func() { _ = file.Close() }()
	text, err := io.ReadAll(io.LimitReader(file, maxEditable+1))
	if err != nil {
		return nil, fmt.Errorf("cannot read %s: %w", e.path, atomicfile.Cause(err))
	}
	if len(text) > maxEditable {
		return nil, fmt.Errorf("%s is over the limit of 16 MiB for a show: use vfdemu play --loop", e.path)
	}
	return text, e.refuseEmpty(text)
}

// refuseEmpty fails if a script has no steps. An editor may leave a file so for a
// moment, while it saves.
func (e *editable) refuseEmpty(text []byte) error {
	source, err := e.sourceOf(text)
	if err != nil {
		return err
	}
	defer source.Close()
	if _, err := source.Next(); errors.Is(err, io.EOF) {
		return fmt.Errorf(`%s has nothing to play: add a line such as show "|Welcome|"`, e.path)
	}
	return nil
}

func (e *editable) sourceOf(text []byte) (*script.Source, error) {
	return script.New(e.path, bytes.NewReader(text), script.Script)
}
