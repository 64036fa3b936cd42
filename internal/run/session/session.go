// Package session puts a live display together with its port, recording and HTTP
// server, shows it, and takes it all down again.
package session

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/vfdemu/vfdemu/internal/emulator/setup"
	"github.com/vfdemu/vfdemu/internal/live"
	"github.com/vfdemu/vfdemu/internal/run/show"
	"github.com/vfdemu/vfdemu/internal/script"
	"github.com/vfdemu/vfdemu/internal/script/record"
	"github.com/vfdemu/vfdemu/internal/ui/terminal"
)

// Options are the flags of a live display.
type Options struct {
	Setup     setup.Setup
	Ports     live.Ports
	Mirror    string
	Pace      bool
	HTTP      string
	ReadOnly  bool
	Record    string
	Overwrite bool
	Header    script.Header // of the recording
	Headless  bool
	Stage     bool
	Graphics  terminal.Graphics

	Show   *show.Show
	NoHost bool // there is only the Show
}

// session is what has been opened.
type session struct {
	*live.Loop
	show    *show.Show // or nil
	url     string     // of the HTTP API, or ""
	nearby  []string   // of the page, for other devices
	closers []func() error

	recording *record.File // or nil
	// lastLines say what became of the recording of a live display.
	lastLines []string
}

// keepLive puts the recording of a live display in its place, unless it would
// replace another with one that broke off or never began.
func (s *session) keepLive(name string) (err error) {
	if s.recording == nil {
		return nil
	}
	r := s.Recorder
	switch {
	case s.recording.Replaces() && r.Empty():
		s.lastLines = []string{name + " stays as it was"}
	case s.recording.Replaces() && r.Err() != nil:
		err = fmt.Errorf("%s stays as it was, since this run gave no whole recording", name)
	case r.Err() == nil && !r.Empty():
		s.lastLines, err = s.keepRecording(name)
	}
	if masked := r.Cover().Err(); masked != nil {
		err = errors.Join(err, fmt.Errorf("%s: %w", name, masked))
	}
	if r.Empty() && s.Host != nil {
		s.lastLines = append(s.lastLines, "warning: nothing was sent to "+s.Host.Name()+", so nothing was recorded. "+
			"The software has most likely opened another port")
	}
	return errors.Join(err, s.recording.Close())
}

// close closes all that has been opened, the last first.
func (s *session) close() (err error) {
	for _, closer := range slices.Backward(s.closers) {
		err = errors.Join(err, closer())
	}
	s.closers = nil
	return err
}

// run runs the loop while work does, and then lets it finish. If either panics,
// rescue is called first.
func (s *session) run(work func() error, rescue func()) error {
	defer s.guard(rescue)
	running, stop := context.WithCancel(context.Background())
	stopped := make(chan struct{})
	go func() {
		defer s.guard(rescue)
		s.Run(running)
		close(stopped)
	}()
	err := work()
	stop()
	<-stopped
	if s.show != nil {
		err = cmp.Or(err, s.show.Close())
	}
	return err
}

// guard, deferred, calls rescue and removes the link before a panic goes on.
func (s *session) guard(rescue func()) {
	if cause := recover(); cause != nil {
		rescue()
		if s.Host != nil {
			_ = s.Host.Close() // the panic is the one to tell
		}
		panic(cause)
	}
}
