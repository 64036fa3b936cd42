package send

import (
	"errors"
	"fmt"
	"os"
	"time"

	"github.com/vfdemu/vfdemu/internal/port"
)

func openDevice(name string, line port.Line) (transport, error) {
	if name == "" {
		return nil, errors.New("no port was named. Give a pty link, a serial device, tcp:HOST:PORT or rfc2217://HOST:PORT")
	}
	if info, err := os.Stat(name); err == nil && info.Mode().IsRegular() {
		return nil, fmt.Errorf("%s is a file, not a port. If a client made it by writing while no display ran, remove it and start the display", name)
	}
	if line.Baud == 0 && port.IsPTY(name) {
		file, err := port.OpenTTY(name)
		if err != nil {
			return nil, port.DeviceError(name, err)
		}
		return pty{file, port.Untranslate(file)}, nil
	}
	dev, err := port.OpenDevice(name, line.Mode())
	if err != nil {
		return nil, port.DeviceError(name, err)
	}
	return &serial{dev, line.OrDefault().Baud}, nil
}

// pty is one whose line settings are left as they are.
type pty struct {
	*os.File
	restore func()
}

func (pty) step() (int, time.Duration) { return 256, 0 }
func (pty) held() int                  { return 0 }
func (pty) flush()                     {}
func (pty) setLine(port.Line) error    { return nil }
func (pty) finish() error              { return nil }
func (p pty) abandon()                 { p.restore(); _ = p.Close() }

type serial struct {
	*port.Device
	baud int
}

// step allows for a driver that makes room only when its 4 KB are nearly out.
func (s *serial) step() (int, time.Duration) {
	return 256, 4096 * 10 * time.Second / time.Duration(s.baud)
}

func (s *serial) held() int     { return s.Held() }
func (s *serial) flush()        { s.Drain() } // the chip's own, which no handshake holds back
func (s *serial) finish() error { return nil }
func (s *serial) abandon()      { s.Abandon() }

func (s *serial) setLine(line port.Line) error {
	s.baud = line.Baud
	return s.SetLine(line)
}
