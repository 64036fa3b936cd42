// Package session puts a live display together with its port, recording and HTTP
// server, shows it, and takes it all down again.
package session

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/vfdemu/vfdemu/internal/emulator"
	"github.com/vfdemu/vfdemu/internal/emulator/setup"
	"github.com/vfdemu/vfdemu/internal/live"
	"github.com/vfdemu/vfdemu/internal/port"
	"github.com/vfdemu/vfdemu/internal/run/show"
	"github.com/vfdemu/vfdemu/internal/script"
	"github.com/vfdemu/vfdemu/internal/script/record"
	"github.com/vfdemu/vfdemu/internal/ui/terminal"
	"github.com/vfdemu/vfdemu/internal/ui/web"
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

// recordingFlag returns a flag that was given for a recording, or "".
func recordingFlag(h script.Header) string {
	switch {
	case len(h.Masks) > 0:
		return "--mask"
	case h.Loops:
		return "--loops"
	case h.Timing:
		return "--timing"
	}
	return ""
}

// open opens what o names, and makes a loop with the callbacks of wiring. With a
// check, the default port is one that no other display would take, and the
// recording is the caller's to keep and close.
func open(o *Options, wiring live.Options, check *Check) (_ *session, err error) {
	s := new(session)
	defer func() {
		if err != nil {
			if s.recording != nil {
				s.recording.Discard()
				s.recording = nil
			}
			_ = s.close() // the first error is the one to tell
		}
	}()
	if err := o.Ports.Check(); err != nil {
		return nil, err
	}
	if flag := recordingFlag(o.Header); flag != "" && o.Record == "" && !check.isExact() {
		return nil, fmt.Errorf("%s is kept in a recording: add --record FILE", flag)
	}
	// What may be refused comes first, and what replaces a file last.
	if o.Record != "" && !o.Overwrite {
		if err := record.CheckFree(o.Record); err != nil {
			return nil, err
		}
	}
	var server *web.Server
	if o.HTTP != "" || o.Ports.WebSerial != "" {
		if server, err = web.Listen(cmp.Or(o.HTTP, "0"), o.ReadOnly); err != nil {
			return nil, err
		}
		s.closers = append(s.closers, server.Close)
		s.url = server.URL()
		s.nearby = server.NetworkURLs()
		wiring.Trace = true
		wiring.History = true
	} else if o.ReadOnly {
		return nil, errors.New("--read-only is for the page and the HTTP API: add --http ADDR")
	}
	unplugged := o.Setup
	unplugged.Printer = ""
	if wiring.Peripherals, err = emulator.Open(unplugged); err != nil {
		return nil, err
	}
	s.closers = append(s.closers, wiring.Peripherals.Close)
	if !o.NoHost {
		if o.Ports.WebSerial != "" {
			wiring.Host, err = server.OpenSerial(o.Ports.WebSerial, wiring.Peripherals.Line)
		} else {
			wiring.Host, err = o.Ports.Open(wiring.Peripherals.Line, check != nil)
		}
		if err != nil {
			return nil, err
		}
		s.closers = append(s.closers, wiring.Host.Close)
		if o.Mirror != "" {
			if wiring.Mirror, err = port.OpenMirror(o.Mirror, wiring.Peripherals.Line, wiring.Host.Name()); err != nil {
				return nil, err
			}
			s.closers = append(s.closers, func() error { return wiring.Mirror.Close(0) }) // the loop has waited for it
		}
	}
	if wiring.Host != nil && port.SamePort(o.Setup.Printer, wiring.Host.Name()) {
		return nil, fmt.Errorf("the printer %s is this display's own port, so each byte would come back for ever. "+
			"Give the port of a printer", o.Setup.Printer)
	}
	if err := wiring.Peripherals.Attach(o.Setup.Printer); err != nil {
		return nil, err
	}
	if check != nil {
		check.connect(&wiring)
	}
	if o.Record != "" {
		if check != nil && check.Update {
			s.recording, err = record.CreateAside(o.Record)
		} else {
			s.recording, err = record.Create(o.Record, o.Overwrite)
		}
		if err != nil {
			return nil, err
		}
		wiring.Record = s.recording
		wiring.Header = o.Header
		if check == nil {
			s.closers = append(s.closers, func() error { return s.keepLive(o.Record) })
		}
	}

	wiring.Pace = o.Pace
	s.show = o.Show
	if o.Show != nil {
		wiring.Driver = o.Show
	}
	if s.Loop, err = live.New(wiring); err != nil {
		return nil, err
	}
	if server != nil {
		server.Serve(s.Loop)
	}
	return s, nil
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
