package host

import "github.com/vfdemu/vfdemu/internal/port"

// HasPTY says whether this system has ptys.
const HasPTY = false

// OpenPTY fails on Windows, with an error that names the alternatives.
func OpenPTY(string, port.Line) (port.Host, error) { return nil, port.ErrNoPTY }

// OpenPrivatePTY fails on Windows, with an error that names the alternatives.
func OpenPrivatePTY(port.Line) (port.Host, error) { return nil, port.ErrNoPTY }
