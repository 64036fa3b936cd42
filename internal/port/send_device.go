package port

import (
	"errors"
	"fmt"
	"os"
	"time"
)

func openDeviceTransport(name string, line Line) (transport, error) {
	if name == "" {
		return nil, errors.New("no port was named. Give a pty link, a serial device, tcp:HOST:PORT or rfc2217://HOST:PORT")
	}
	if info, err := os.Stat(name); err == nil && info.Mode().IsRegular() {
		return nil, fmt.Errorf("%s is a file, not a port. If a client made it by writing while no display ran, remove it and start the display", name)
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
	return &serialTransport{dev, line.OrDefault().Baud}, nil
}

// ptyTransport is one whose line settings are left as they are.
type ptyTransport struct {
	*os.File
	restore func()
}

func (ptyTransport) step() (int, time.Duration) { return 256, 0 }
func (ptyTransport) held() int                  { return 0 }
func (ptyTransport) flush()                     {}
func (ptyTransport) setLine(Line) error         { return nil }
func (ptyTransport) finish() error              { return nil }
func (p ptyTransport) abandon()                 { p.restore(); _ = p.Close() }

type serialTransport struct {
	*serialDevice
	baud int
}

// step allows for a driver that makes room only when its 4 KB are nearly out.
func (s *serialTransport) step() (int, time.Duration) {
	return 256, 4096 * 10 * time.Second / time.Duration(s.baud)
}

func (s *serialTransport) held() int     { return s.serialDevice.held() }
func (s *serialTransport) flush()        { s.Drain() } // the chip's own, which no handshake holds back
func (s *serialTransport) finish() error { return nil }
func (s *serialTransport) abandon()      { s.serialDevice.abandon() }

func (s *serialTransport) setLine(line Line) error {
	s.baud = line.Baud
	return s.SetLine(line)
}
