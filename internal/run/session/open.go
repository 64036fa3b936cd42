package session

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/vfdemu/vfdemu/internal/emulator"
	"github.com/vfdemu/vfdemu/internal/live"
	"github.com/vfdemu/vfdemu/internal/port"
	"github.com/vfdemu/vfdemu/internal/script"
	"github.com/vfdemu/vfdemu/internal/script/record"
	"github.com/vfdemu/vfdemu/internal/ui/web"
)

// opener is a session that is being put together.
type opener struct {
	session *session
	options *Options
	check   *Check       // or nil
	wiring  live.Options // each step adds what it has opened
	server  *web.Server  // or nil
}

// open opens what o names, and makes a loop with the callbacks of wiring. With a
// check, the default port is one that no other display would take, and the
// recording is the caller's to keep and close.
func open(o *Options, wiring live.Options, check *Check) (*session, error) {
	p := opener{session: &session{show: o.Show}, options: o, check: check, wiring: wiring}
	// What may be refused comes first, and what replaces a file last.
	steps := []func() error{
		p.checkOptions,
		p.listen,
		p.openDisplay,
		p.openHost,
		p.openMirror,
		p.attachPrinter,
		p.createRecording,
		p.makeLoop,
	}
	for _, step := range steps {
		if err := step(); err != nil {
			p.undo()
			return nil, err
		}
	}
	return p.session, nil
}

// undo closes what the steps so far have opened, and keeps no recording.
func (p *opener) undo() {
	s := p.session
	if s.recording != nil {
		s.recording.Discard()
		s.recording = nil
	}
	_ = s.close() // the step's error is the one to tell
}

func (p *opener) atClose(closer func() error) { p.session.closers = append(p.session.closers, closer) }

// checkOptions refuses what can be refused before anything is opened.
func (p *opener) checkOptions() error {
	o := p.options
	if err := o.Ports.Check(); err != nil {
		return err
	}
	if flag := recordingFlag(o.Header); flag != "" && o.Record == "" && !p.check.isExact() {
		return fmt.Errorf("%s is kept in a recording: add --record FILE", flag)
	}
	if o.Record != "" && !o.Overwrite {
		return record.CheckFree(o.Record)
	}
	return nil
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

// listen takes the address of the page and the HTTP API, which Web Serial needs too.
func (p *opener) listen() (err error) {
	o := p.options
	if o.HTTP == "" && o.Ports.WebSerial == "" {
		if o.ReadOnly {
			return errors.New("--read-only is for the page and the HTTP API: add --http ADDR")
		}
		return nil
	}
	p.server, err = web.Listen(cmp.Or(o.HTTP, "0"), o.ReadOnly)
	if err != nil {
		return err
	}
	p.atClose(p.server.Close)
	p.session.url = p.server.URL()
	p.session.nearby = p.server.NetworkURLs()
	p.wiring.Trace = true
	p.wiring.History = true
	return nil
}

// openDisplay reads the EEPROM, which may decide the line's settings. The printer
// waits for attachPrinter, since opening it may replace a file.
func (p *opener) openDisplay() (err error) {
	withoutPrinter := p.options.Setup
	withoutPrinter.Printer = ""
	p.wiring.Peripherals, err = emulator.Open(withoutPrinter)
	if err != nil {
		return err
	}
	p.atClose(p.wiring.Peripherals.Close)
	return nil
}

// openHost opens the port that the till sends to.
func (p *opener) openHost() (err error) {
	o := p.options
	line := p.wiring.Peripherals.Line
	switch {
	case o.NoHost:
		return nil
	case o.Ports.WebSerial != "":
		p.wiring.Host, err = p.server.OpenSerial(o.Ports.WebSerial, line)
	default:
		p.wiring.Host, err = o.Ports.Open(line, p.check != nil)
	}
	if err != nil {
		return err
	}
	p.atClose(p.wiring.Host.Close)
	return nil
}

func (p *opener) openMirror() error {
	o := p.options
	if o.NoHost || o.Mirror == "" {
		return nil
	}
	mirror, err := port.OpenMirror(o.Mirror, p.wiring.Peripherals.Line, p.wiring.Host.Name())
	if err != nil {
		return err
	}
	p.wiring.Mirror = mirror
	p.atClose(func() error { return mirror.Close(0) }) // the loop has waited for it
	return nil
}

func (p *opener) attachPrinter() error {
	printer, host := p.options.Setup.Printer, p.wiring.Host
	if host != nil && port.SamePort(printer, host.Name()) {
		return fmt.Errorf("the printer %s is this display's own port, so each byte would come back for ever. "+
			"Give the port of a printer", printer)
	}
	return p.wiring.Peripherals.Attach(printer)
}

// createRecording starts the file of --record. Under --update it is written aside,
// since only the verdict can say whether it replaces the old one.
func (p *opener) createRecording() (err error) {
	o, s := p.options, p.session
	switch {
	case o.Record == "":
		return nil
	case p.check != nil && p.check.Update:
		s.recording, err = record.CreateAside(o.Record)
	default:
		s.recording, err = record.Create(o.Record, o.Overwrite)
	}
	if err != nil {
		return err
	}
	p.wiring.Record = s.recording
	p.wiring.Header = o.Header
	if p.check == nil {
		p.atClose(func() error { return s.keepLive(o.Record) })
	}
	return nil
}

// makeLoop joins all the parts, and starts to serve HTTP.
func (p *opener) makeLoop() (err error) {
	if p.check != nil {
		p.check.connect(&p.wiring)
	}
	p.wiring.Pace = p.options.Pace
	if p.options.Show != nil {
		p.wiring.Driver = p.options.Show
	}
	p.session.Loop, err = live.New(p.wiring)
	if err != nil {
		return err
	}
	if p.server != nil {
		p.server.Serve(p.session.Loop)
	}
	return nil
}
