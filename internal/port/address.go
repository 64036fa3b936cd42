package port

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"net"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"time"
)

// dialTimeout is how long a peer may take to answer.
const dialTimeout = 3 * time.Second

// hostPort completes an address. One that gives only a port means loopback.
func hostPort(addr string) (string, error) {
	full := addr
	if !strings.Contains(addr, ":") {
		full = ":" + addr
	}
	host, port, err := net.SplitHostPort(full)
	_, portErr := strconv.ParseUint(port, 10, 16)
	if err != nil || portErr != nil {
		return "", fmt.Errorf("%q is not an address. "+
			"Give PORT or HOST:PORT, with a port up to 65535, such as 9100 or 127.0.0.1:9100", addr)
	}
	return net.JoinHostPort(cmp.Or(host, "127.0.0.1"), port), nil
}

// Listen listens on TCP. An address that gives only a port, as "9100" or
// ":9100", means loopback.
func Listen(addr string) (net.Listener, error) {
	full, err := hostPort(addr)
	if err != nil {
		return nil, err
	}
	listener, err := net.Listen("tcp", full)
	if err == nil {
		return listener, nil
	}
	fix := "Give an address of this machine, or only a port"
	switch {
	case errors.Is(err, errAddressInUse):
		fix = "Stop the program that has the port, or choose another; port 0 takes a free one"
	case errors.Is(err, fs.ErrPermission):
		fix = "Choose a port above 1023"
	}
	return nil, fmt.Errorf("cannot listen on %s: %w. %s", full, bareCause(err), fix)
}

// dial connects to an address that hostPort has completed.
func dial(ctx context.Context, addr string) (*net.TCPConn, error) {
	dialer := net.Dialer{Timeout: dialTimeout}
	conn, err := dialer.DialContext(ctx, "tcp", addr)
	if err != nil {
		return nil, err
	}
	return conn.(*net.TCPConn), nil
}

// isUnknownHost says whether dial failed for a name that does not exist, which
// no retry would cure.
func isUnknownHost(err error) bool {
	lookup, ok := errors.AsType[*net.DNSError](err)
	return ok && lookup.IsNotFound
}

// dialError explains why dial failed.
func dialError(addr string, err error) error {
	return fmt.Errorf("cannot connect to %s: %w. Check the address, and that something is listening there",
		addr, bareCause(err))
}

// SamePort says whether a target leads to the host's port that is named own.
func SamePort(spelling, own string) bool {
	target, targetErr := ParseTarget(spelling)
	host, hostErr := ParseTarget(own)
	if targetErr != nil || hostErr != nil || target.OnNetwork() != host.OnNetwork() {
		return false
	}
	if target.OnNetwork() {
		return reaches(target.Place, host.Place)
	}
	targetFile, _ := os.Stat(target.Place) // a missing file is the same as no other
	hostFile, _ := os.Stat(host.Place)
	return os.SameFile(targetFile, hostFile)
}

// reaches says whether a connection to addr would come to a listener of ours.
func reaches(addr, listening string) bool {
	to, err := net.ResolveTCPAddr("tcp", addr)
	if err != nil {
		return false
	}
	listener, err := net.ResolveTCPAddr("tcp", listening)
	if err != nil || to.Port != listener.Port {
		return false
	}
	onAnyAddress := listener.IP.IsUnspecified()
	return to.IP.Equal(listener.IP) || to.IP.IsUnspecified() || to.IP.IsLoopback() && onAnyAddress
}

// DefaultLink is where a display's pty appears unless the user names a place.
func DefaultLink() string { return filepath.Join(os.TempDir(), "vfdemu") }
