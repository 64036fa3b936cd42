package port

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"strings"
	"sync"
	"syscall"
	"time"

	"go.bug.st/serial"
)

// uart is the part of serial.Port that sets up and watches a line.
type uart interface {
	SetMode(*serial.Mode) error
	SetDTR(bool) error
	SetRTS(bool) error
	GetModemStatusBits() (*serial.ModemStatusBits, error)
	Drain() error
	ResetOutputBuffer() error
}

// serialDevice is an open serial port. Abandoning it interrupts its Read and Write.
type serialDevice struct {
	io.ReadWriteCloser
	uart uart

	mu     sync.RWMutex
	closed bool
}

// opener opens one particular port.
type opener func(Line) (*serialDevice, error)

// deviceOpener returns the opener of a serial port.
func deviceOpener(name string) opener {
	return func(line Line) (*serialDevice, error) { return openDevice(name, line.mode()) }
}

// mode leaves InitialStatusBits out, since a pty fails to open with them.
func (l Line) mode() *serial.Mode {
	l = l.OrDefault()
	mode := &serial.Mode{BaudRate: l.Baud, DataBits: l.DataBits}
	switch l.Parity {
	case 'E':
		mode.Parity = serial.EvenParity
	case 'O':
		mode.Parity = serial.OddParity
	}
	return mode
}

// use runs fn unless the port is closed. The library would go on using a
// descriptor's number after something else has taken it.
func (d *serialDevice) use(fn func() error) error {
	d.mu.RLock()
	defer d.mu.RUnlock()
	if d.closed {
		return fs.ErrClosed
	}
	return fn()
}

// SetLine changes the line settings at once.
func (d *serialDevice) SetLine(l Line) error {
	return d.use(func() error { return d.uart.SetMode(l.mode()) })
}

// SetSignals ignores errors: a pty has no modem lines, and a port that has gone
// is noticed by its reader.
func (d *serialDevice) SetSignals(dtr, rts bool) {
	_ = d.use(func() error { return errors.Join(d.uart.SetDTR(dtr), d.uart.SetRTS(rts)) })
}

// modemLines reads DSR and CTS.
func (d *serialDevice) modemLines() (bits *serial.ModemStatusBits, err error) {
	err = d.use(func() (err error) {
		bits, err = d.uart.GetModemStatusBits()
		return err
	})
	return bits, err
}

// Drain waits for written bytes to leave. It fails only if the port has gone,
// and not for a driver that cannot drain.
func (d *serialDevice) Drain() error {
	for {
		err := d.use(d.uart.Drain)
		switch {
		case errors.Is(err, syscall.EINTR):
		case errors.Is(err, syscall.EIO), errors.Is(err, syscall.ENXIO), errors.Is(err, syscall.ENODEV):
			return err
		default:
			return nil
		}
	}
}

// abandon closes the port, and returns how many written bytes never left. They
// are discarded, since the OS would otherwise make Close wait for them.
func (d *serialDevice) abandon() int {
	if w, ok := d.ReadWriteCloser.(deadlineWriter); ok {
		stopWrites(w)
	}
	n := d.held()
	if n > 0 {
		_ = d.use(d.uart.ResetOutputBuffer)
	}
	d.mu.Lock()
	defer d.mu.Unlock()
	if !d.closed {
		d.closed = true
		_ = d.Close()
	}
	return n
}

// deviceError explains why a serial port did not open.
func deviceError(name string, err error) error {
	is := func(code serial.PortErrorCode) bool {
		e, ok := errors.AsType[*serial.PortError](err)
		return ok && e.Code() == code
	}
	fix := "Check that it is a serial port, and that it can run at these settings"
	switch {
	case errors.Is(err, errStaleLink):
		return fmt.Errorf("cannot open %s: %w. Start the display again", name, err)
	case errors.Is(err, fs.ErrNotExist) || is(serial.PortNotFound):
		fix = "Check the name, and that the adapter is plugged in or the display is running"
	case errors.Is(err, fs.ErrPermission) || is(serial.PermissionDenied):
		fix = "Join the group that owns it, often dialout or uucp, and log in again"
	case errors.Is(err, syscall.EBUSY) || is(serial.PortBusy):
		fix = "Close the program that has it open"
	}
	found := "This machine has no serial ports"
	if ports := serialPorts(); len(ports) > 0 {
		found = "The serial ports here are " + strings.Join(ports, ", ")
	}
	return fmt.Errorf("cannot open the serial port %s: %w. %s. %s", name, bareCause(err), fix, found)
}

// deadlineWriter is a file or a socket whose writes can be interrupted.
type deadlineWriter interface {
	io.Writer
	SetWriteDeadline(time.Time) error
}

// stopWrites keeps a write from slipping in between a sink's count and its close.
func stopWrites(w deadlineWriter) {
	if w.SetWriteDeadline(longAgo) == nil {
		// Writes take turns, so this one waits out any that is under way.
		_, _ = w.Write(nil)
	}
}
