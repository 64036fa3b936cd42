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
func Open(s setup.Setup) (*Peripherals, error) {
	p := &Peripherals{Config: device.Config{Settings: s.Settings}}
	if err := p.openEEPROM(s); err != nil {
		return nil, err
	}
	d, err := device.New(p.Config)
	if err == nil {
		p.Line = Line(new(d.Snapshot()))
		err = p.Attach(s.Printer)
	}
	if err != nil {
		_ = p.Close() // nothing was saved or printed
		return nil, err
	}
	return p, nil
}

// openEEPROM loads the memory from its file, or else from the setup's image.
func (p *Peripherals) openEEPROM(s setup.Setup) (err error) {
	if s.EEPROM == "" {
		if s.Image != nil {
			p.Config.EEPROM = *s.Image
		}
		return nil
	}
	p.Store, p.Config.EEPROM, err = eepromfile.Open(s.EEPROM)
	if err != nil {
		return err
	}
	p.Config.Saved = p.Store.Save
	return nil
}

// Attach opens a printer, unless target is empty. A file is emptied.
func (p *Peripherals) Attach(target string) error {
	if target == "" {
		return nil
	}
	opened, err := port.OpenPrinter(target, p.Line)
	if err != nil {
		return err
	}
	p.Printer = opened
	p.Config.Printer = opened
	return nil
}

// Line returns the line settings of a display.
func Line(s *device.Snapshot) port.Line {
	// s.Parity is such as "E-7-1".
	return port.Line{Baud: s.Baud, Parity: s.Parity[0], DataBits: int(s.Parity[2] - '0')}
}

// Patient makes the printer wait for room, as it must on virtual time. Its
// status bytes are discarded, and its faults go to report.
func (p *Peripherals) Patient(report func(string)) {
	if p.Printer != nil {
		p.Config.Printer = &patient{printer: p.Printer, report: report}
	}
}

// patient is a printer whose Accept waits for room, for up to Patience at a time.
type patient struct {
	printer port.Printer
	report  func(string)
	gaveUp  bool
	status  [256]byte
}

// Ready implements passthrough.Printer.
func (p *patient) Ready() bool { return !p.gaveUp }

// Accept implements passthrough.Printer.
func (p *patient) Accept(data []byte) (n int) {
	var deadline <-chan time.Time
	for {
		taken := p.printer.Accept(data[n:])
		n += taken
		if n == len(data) {
			return n
		}
		if taken > 0 || deadline == nil {
			deadline = time.After(Patience)
		}
		p.listen()
		select {
		case <-p.printer.Wake():
		case <-deadline:
			p.gaveUp = true
			return n
		}
	}
}

// listen discards the printer's status bytes, and reports its faults.
func (p *patient) listen() {
	for p.printer.Read(p.status[:]) > 0 {
		continue
	}
	for _, e := range p.printer.Events() {
		if e.Kind == port.Failed {
			p.report(e.Text)
		}
	}
}

// Flush gives a printer that is not marked busy what d's buffer holds, and
// returns how many bytes it would not take.
func (p *Peripherals) Flush(d *device.Device) (waiting int) {
	deadline := time.After(Patience)
	for {
		waiting = d.FlushPrinter()
		if waiting == 0 || !p.mayTakeMore(d) {
			return waiting
		}
		select {
		case <-p.Printer.Wake():
		case <-deadline:
			return waiting
		}
	}
}

// mayTakeMore says whether it is worth waiting for the printer.
func (p *Peripherals) mayTakeMore(d *device.Device) bool {
	_, hasWaited := p.Config.Printer.(*patient)
	if hasWaited || p.Printer == nil {
		return false
	}
	madeBusy := p.Printer.Ready() && d.Snapshot().Printer.Busy
	return !madeBusy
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

// Close saves the EEPROM and closes the printer. There is an error if
// bytes for the printer may have been lost.
func (p *Peripherals) Close() (err error) {
	if p.Printer != nil {
		err = p.closePrinter()
	}
	if p.Store != nil {
		err = errors.Join(err, p.Store.Close())
	}
	return err
}

func (p *Peripherals) closePrinter() error {
	const fix = "check that it is on and reading"
	name := p.Printer.Name()
	unsent, err := p.Printer.Close(Patience)
	if unsent > 0 {
		lost := explain.Plural(unsent, "byte")
		return errors.Join(err, fmt.Errorf("%s never reached printer %s: %s", lost, name, fix))
	}
	if offline, ok := p.Config.Printer.(*patient); ok && offline.gaveUp {
		return errors.Join(err, fmt.Errorf("printer %s took nothing for %v: %s", name, Patience, fix))
	}
	return err
}
