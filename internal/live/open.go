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
		return errors.New("a display has one port: " +
			"give only one of --link, --serial, --listen, --rfc2217 and --web-serial")
	}
	return nil
}

// windowsPort is tried first where there is no pty, so that the address is
// stable as a link would be.
const windowsPort = "5220"

// freePort has the OS choose a port.
const freePort = "0"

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
	case p.Link != "":
		return port.OpenPTY(p.Link, line)
	case private:
		return openPrivate(line)
	default:
		return openUsual(line)
	}
}

// openPrivate opens a port that no other display would take.
func openPrivate(line port.Line) (port.Host, error) {
	if port.HasPTY {
		return port.OpenPrivatePTY(line)
	}
	return port.ListenTCP(freePort)
}

// openUsual opens the port at the place where a till can expect it, if that is free.
func openUsual(line port.Line) (port.Host, error) {
	if port.HasPTY {
		return port.OpenPTY("", line)
	}
	if host, err := port.ListenTCP(windowsPort); err == nil {
		return host, nil
	}
	return port.ListenTCP(freePort)
}

// Advice is what to tell a user whose software needs a serial port, if the
// system's default is none.
func (p Ports) Advice() string {
	if port.HasPTY || p != (Ports{}) {
		return ""
	}
	return "This system has no pty. For software that needs a COM port, join two USB serial adapters " +
		"with a null-modem cable, give the software one, and run vfdemu --serial with the other."
}
