package port

import (
	"errors"
	"io/fs"
	"net"
	"sync"

	"go.bug.st/serial"
)

// fakeAdapter is a fake serial port that can be unplugged.
type fakeAdapter struct {
	mu    sync.Mutex
	state adapterState
	lines serial.ModemStatusBits
	far   net.Conn // the other end of the cable
	away  bool
	// maxBaud, if set, is the highest rate that it takes.
	maxBaud int
}

type adapterState struct {
	mode     serial.Mode
	dtr, rts bool
}

func (a *fakeAdapter) do(fn func()) error {
	a.mu.Lock()
	defer a.mu.Unlock()
	fn()
	return nil
}

// Open is an opener.
func (a *fakeAdapter) Open(line Line) (*serialDevice, error) {
	a.mu.Lock()
	defer a.mu.Unlock()
	if a.away {
		return nil, fs.ErrNotExist
	}
	if a.refuses(line.mode()) {
		return nil, errors.ErrUnsupported
	}
	var near net.Conn
	near, a.far = net.Pipe()
	a.state = adapterState{*line.mode(), true, true}
	return &serialDevice{ReadWriteCloser: near, uart: a}, nil
}

func (a *fakeAdapter) refuses(m *serial.Mode) bool { return a.maxBaud != 0 && m.BaudRate > a.maxBaud }

// SetMode implements uart. Like the library on Windows, it closes a port that
// refuses the mode.
func (a *fakeAdapter) SetMode(m *serial.Mode) error {
	if a.refuses(m) {
		return errors.Join(errors.ErrUnsupported, a.Cable().Close())
	}
	return a.do(func() { a.state.mode = *m })
}

// SetDTR implements uart.
func (a *fakeAdapter) SetDTR(on bool) error { return a.do(func() { a.state.dtr = on }) }

// SetRTS implements uart.
func (a *fakeAdapter) SetRTS(on bool) error { return a.do(func() { a.state.rts = on }) }

// Drain implements uart.
func (a *fakeAdapter) Drain() error { return nil }

// ResetOutputBuffer implements uart.
func (a *fakeAdapter) ResetOutputBuffer() error { return nil }

// GetModemStatusBits implements uart.
func (a *fakeAdapter) GetModemStatusBits() (*serial.ModemStatusBits, error) {
	var lines serial.ModemStatusBits
	return &lines, a.do(func() { lines = a.lines })
}

// Cable returns the far end.
func (a *fakeAdapter) Cable() (far net.Conn) {
	_ = a.do(func() { far = a.far })
	return far
}

// SetLines sets what the far end signals.
func (a *fakeAdapter) SetLines(dsr, cts bool) {
	_ = a.do(func() { a.lines.DSR, a.lines.CTS = dsr, cts })
}

// SetAway unplugs the adapter, or plugs it in.
func (a *fakeAdapter) SetAway(away bool) { _ = a.do(func() { a.away = away; _ = a.far.Close() }) }

// Is says whether the port is set up so.
func (a *fakeAdapter) Is(line Line, dtr, rts bool) (is bool) {
	_ = a.do(func() { is = a.state == adapterState{*line.mode(), dtr, rts} })
	return is
}
