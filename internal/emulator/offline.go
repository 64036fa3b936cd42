package emulator

import (
	"fmt"

	"github.com/vfdemu/vfdemu/internal/emulator/setup"
	"github.com/vfdemu/vfdemu/internal/explain"
)

// Offline is a display on virtual time, with its EEPROM file and printer open.
type Offline struct {
	*Emulator
	peripherals *Peripherals
	report      func(string)
}

// OpenOffline makes the display of s. Faults that it runs on after go to report.
func OpenOffline(s setup.Setup, report func(string)) (*Offline, error) {
	peripherals, err := Open(s)
	if err != nil {
		return nil, err
	}
	peripherals.Patient(report)
	e, err := New(peripherals.Config)
	return &Offline{Emulator: e, peripherals: peripherals, report: report}, err
}

// Close flushes the printer, reports what it would not take, and closes all.
func (o *Offline) Close() error {
	if waiting := o.peripherals.Drain(o.Emulator); waiting > 0 {
		lost := explain.Plural(waiting, "byte")
		o.report(fmt.Sprintf("the printer was not ready at the end, so %s never reached it or the display", lost))
	}
	return o.peripherals.Close()
}
