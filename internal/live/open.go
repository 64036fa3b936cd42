package live

import (
	"errors"

	"github.com/vfdemu/vfdemu/internal/port"
)

// Ports name the host's port. At most one may be set.
type Ports struct {
	Link, Serial, Listen, RFC2217 string
	// WebSerial is the origin whose pages may open the port. The HTTP server
	// opens that one, and Open does not.
	WebSerial string
}

// Check returns an error if more than one is set.
func (p Ports) Check() error {
	set := 0
	for _, name := range [...]string{p.Link, p.Serial, p.Listen, p.RFC2217, p.WebSerial} {
		if name != "" {
			set++
		}
	}
	if set > 1 {
		return errors.New("a display has one port: give only one of --link, --serial, --listen, --rfc2217 and --web-serial")
	}
	return nil
}

// windowsPort is tried first where there is no pty, so that the address is
// stable as a link would be.
const windowsPort = "5220"

// Open opens the port. With none set it is a pty, or loopback TCP where there
// are none: at the usual place, or with private set, at one of its own.
func (p Ports) Open(line port.Line, private bool) (port.Host, error) {
	switch {
	case p.Serial != "":
		return port.OpenSerial(p.Serial, line)
	case p.Listen != "":
		return port.ListenTCP(p.Listen)
	case p.RFC2217 != "":
		return port.ListenRFC2217(p.RFC2217, line)
	case p.Link != "" || port.HasPTY && !private:
		return port.OpenPTY(p.Link, line)
	case port.HasPTY:
		return port.OpenPrivatePTY(line)
	case !private:
		if h, err := port.ListenTCP(windowsPort); err == nil {
			return h, nil
		}
	}
	return port.ListenTCP("0")
}

// Advice is what to tell a user whose software needs a serial port, if the
// system's default is none.
func (p Ports) Advice() string {
	if port.HasPTY || p != (Ports{}) {
		return ""
	}
	return "This system has no pty. For software that needs a COM port, make a com0com pair, give the software one end, and run vfdemu --serial with the other."
}
