package port

import (
	"fmt"
	"os"
	"time"
)

// deviceStep is how many bytes are written to a tty at once.
const deviceStep = 256

// openDeviceTransport opens a pty or a serial port.
func openDeviceTransport(name string, line Line) (transport, error) {
	if info, err := os.Stat(name); err == nil && info.Mode().IsRegular() {
		return nil, fmt.Errorf("%s is a file, not a port. "+
			"If a client made it by writing while no display ran, remove it and start the display", name)
	}
	if line.Baud == 0 && isPTY(name) {
		file, err := openTTY(name)
		if err != nil {
			return nil, deviceError(name, err)
		}
		return ptyTransport{file, untranslate(file)}, nil
	}
	dev, err := openDevice(name, line.mode())
	if err != nil {
		return nil, deviceError(name, err)
	}
	return &serialTransport{dev: dev, baud: line.OrDefault().Baud, onPTY: isPTY(name)}, nil
}

// ptyTransport is one whose line settings are left as they are.
type ptyTransport struct {
	*os.File
	restore func()
}

func (ptyTransport) step() (int, time.Duration) { return deviceStep, 0 }
func (ptyTransport) held() int                  { return 0 }
func (ptyTransport) flush() error               { return nil }
func (ptyTransport) setLine(Line) error         { return nil }
func (ptyTransport) finish() error              { return nil }
func (ptyTransport) mayHaveLost() bool          { return false }

func (p ptyTransport) abandon() {
	p.restore()
	_ = p.Close()
}

// serialTransport is a serial port, or a pty whose line we set.
type serialTransport struct {
	dev   *serialDevice
	baud  int
	onPTY bool
}

// Read implements io.Reader.
func (s *serialTransport) Read(p []byte) (int, error) { return s.dev.Read(p) }

// Write implements io.Writer.
func (s *serialTransport) Write(p []byte) (int, error) { return s.dev.Write(p) }

// step allows for a driver that makes room only when its buffer is nearly empty.
func (s *serialTransport) step() (int, time.Duration) {
	const bufferSize, bitsPerByte = 4096, 10
	return deviceStep, bufferSize * bitsPerByte * time.Second / time.Duration(s.baud)
}

func (s *serialTransport) held() int         { return s.dev.held() }
func (s *serialTransport) finish() error     { return nil }
func (s *serialTransport) abandon()          { s.dev.abandon() }
func (s *serialTransport) mayHaveLost() bool { return false }

// flush waits for the chip's own buffer, which no handshake holds back. An
// adapter that was unplugged meanwhile has lost what it held.
func (s *serialTransport) flush() error {
	if s.onPTY {
		return nil // it holds nothing, and its owner may have read all and left
	}
	return s.dev.Drain()
}

func (s *serialTransport) setLine(line Line) error {
	s.baud = line.Baud
	return s.dev.SetLine(line)
}
