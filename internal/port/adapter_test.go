package porttest

import (
	"io/fs"
	"net"
	"sync"

	"go.bug.st/serial"

	"github.com/vfdemu/vfdemu/internal/port"
)

// Adapter is a fake serial port that can be unplugged.
type Adapter struct {
	mu    sync.Mutex
	state adapterState
	lines serial.ModemStatusBits
	far   net.Conn // the other end of the cable
	away  bool
}

type adapterState struct {
	mode     serial.Mode
	dtr, rts bool
}

func (a *Adapter) do(fn func()) error {
	a.mu.Lock()
	defer a.mu.Unlock()
	fn()
	return nil
}

// Open is a port.Opener.
func (a *Adapter) Open(line port.Line) (*port.Device, error) {
	a.mu.Lock()
	defer a.mu.Unlock()
	if a.away {
		return nil, fs.ErrNotExist
	}
	var near net.Conn
	near, a.far = net.Pipe()
	a.state = adapterState{*line.Mode(), true, true}
	return &port.Device{ReadWriteCloser: near, UART: a}, nil
}

// SetMode implements port.UART.
func (a *Adapter) SetMode(m *serial.Mode) error { return a.do(func() { a.state.mode = *m }) }

// SetDTR implements port.UART.
func (a *Adapter) SetDTR(on bool) error { return a.do(func() { a.state.dtr = on }) }

// SetRTS implements port.UART.
func (a *Adapter) SetRTS(on bool) error { return a.do(func() { a.state.rts = on }) }

// Drain implements port.UART.
func (a *Adapter) Drain() error { return nil }

// ResetOutputBuffer implements port.UART.
func (a *Adapter) ResetOutputBuffer() error { return nil }

// GetModemStatusBits implements port.UART.
func (a *Adapter) GetModemStatusBits() (*serial.ModemStatusBits, error) {
	var lines serial.ModemStatusBits
	return &lines, a.do(func() { lines = a.lines })
}

// Cable returns the far end.
func (a *Adapter) Cable() (far net.Conn) {
	_ = a.do(func() { far = a.far })
	return far
}

// SetLines sets what the far end signals.
func (a *Adapter) SetLines(dsr, cts bool) { _ = a.do(func() { a.lines.DSR, a.lines.CTS = dsr, cts }) }

// SetAway unplugs the adapter, or plugs it in.
func (a *Adapter) SetAway(away bool) { _ = a.do(func() { a.away = away; _ = a.far.Close() }) }

// Is says whether the port is set up so.
func (a *Adapter) Is(line port.Line, dtr, rts bool) (is bool) {
	_ = a.do(func() { is = a.state == adapterState{*line.Mode(), dtr, rts} })
	return is
}
