package emulator

import (
	"errors"
	"fmt"
	"time"

	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/internal/emulator/eepromfile"
	"github.com/vfdemu/vfdemu/internal/emulator/setup"
	"github.com/vfdemu/vfdemu/internal/explain"
	"github.com/vfdemu/vfdemu/internal/port"
)

// Patience is how long a printer may take no byte before we give up on it: at
// exit, and where there is no live loop to retry it.
const Patience = 3 * time.Second

// Peripherals are what a Setup names, opened.
type Peripherals struct {
	Config  device.Config
	Line    port.Line        // at power-on
	Store   *eepromfile.File // or nil
	Printer port.Printer     // or nil
}

// Open opens the EEPROM file and the printer of s.
func Open(s setup.Setup) (_ *Peripherals, err error) {
	p := &Peripherals{Config: device.Config{Settings: s.Settings}}
	defer func() {
		if err != nil && p.Store != nil {
			_ = p.Store.Close() // nothing was saved
		}
	}()
	if s.EEPROM != "" {
		if p.Store, p.Config.EEPROM, err = eepromfile.Open(s.EEPROM); err != nil {
			return nil, err
		}
		p.Config.Saved = p.Store.Save
	} else if s.Image != nil {
		p.Config.EEPROM = *s.Image
	}
	d, err := device.New(p.Config)
	if err != nil {
		return nil, err
	}
	p.Line = Line(new(d.Snapshot()))
	return p, p.Attach(s.Printer)
}

// Attach opens a printer, unless target is empty. A file is emptied.
func (p *Peripherals) Attach(target string) error {
	if target == "" {
		return nil
	}
	opened, err := port.OpenPrinter(target, p.Line)
	if err == nil {
		p.Printer, p.Config.Printer = opened, opened
	}
	return err
}

// Line returns the line settings of a display.
func Line(s *device.Snapshot) port.Line {
	return port.Line{Baud: s.Baud, Parity: s.Parity[0], DataBits: int(s.Parity[2] - '0')}
}

// Patient makes the printer wait for room, as it must on virtual time. Its
// status bytes are discarded, and its faults go to report.
func (p *Peripherals) Patient(report func(string)) {
	if p.Printer != nil {
		p.Config.Printer = &patient{printer: p.Printer, report: report}
	}
}

type patient struct {
	printer port.Printer
	report  func(string)
	gaveUp  bool
	status  [256]byte
}

func (p *patient) Ready() bool { return !p.gaveUp }

func (p *patient) Accept(data []byte) (n int) {
	var deadline <-chan time.Time
	for {
		taken := p.printer.Accept(data[n:])
		if n += taken; n == len(data) {
			return n
		}
		if taken > 0 || deadline == nil {
			deadline = time.After(Patience)
		}
		for p.printer.Read(p.status[:]) > 0 {
			continue
		}
		for _, e := range p.printer.Events() {
			if e.Kind == port.Failed {
				p.report(e.Text)
			}
		}
		select {
		case <-p.printer.Wake():
		case <-deadline:
			p.gaveUp = true
			return n
		}
	}
}

// Flush gives a printer that is not marked busy what d's buffer holds, and
// returns how many bytes it would not take.
func (p *Peripherals) Flush(d *device.Device) (waiting int) {
	deadline := time.After(Patience)
	for {
		waiting = d.FlushPrinter()
		if _, offline := p.Config.Printer.(*patient); waiting == 0 || offline || p.Printer == nil || p.Printer.Ready() && d.Snapshot().Printer.Busy {
			return waiting
		}
		select {
		case <-p.Printer.Wake():
		case <-deadline:
			return waiting
		}
	}
}

// Drain is Flush for the bytes that r holds back as well.
func (p *Peripherals) Drain(r *Emulator) (waiting int) {
	for {
		if len(r.Held()) == 0 {
			r.EndStream()
		}
		waiting = p.Flush(r.Device)
		if waiting > 0 || len(r.Held()) == 0 {
			return waiting + len(r.Held())
		}
		r.Resume()
	}
}

// Close saves the EEPROM and closes the printer.
func (p *Peripherals) Close() error {
	var errs []error
	if p.Printer != nil {
		unsent, err := p.Printer.Close(Patience)
		if offline, ok := p.Config.Printer.(*patient); ok && offline.gaveUp && unsent == 0 {
			errs = append(errs, fmt.Errorf("printer %s took nothing for %v: check that it is on and reading", p.Printer.Name(), Patience))
		}
		if errs = append(errs, err); unsent > 0 {
			errs = append(errs, fmt.Errorf("%s never reached printer %s: check that it is on and reading", explain.Plural(unsent, "byte"), p.Printer.Name()))
		}
	}
	if p.Store != nil {
		errs = append(errs, p.Store.Close())
	}
	return errors.Join(errs...)
}
