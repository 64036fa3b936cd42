package port

import (
	"errors"
	"fmt"
	"net/netip"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"
)

// Kind is the sort of thing that a Target names.
type Kind uint8

// The kinds of Target.
const (
	// KindPath is a name with no scheme. For a printer it is a file, a FIFO or a
	// device. For send and a mirror it is a pty's link or a serial port.
	KindPath    Kind = iota
	KindSerial       // serial:DEVICE
	KindPTY          // pty:LINK
	KindTCP          // tcp:HOST:PORT, HOST:PORT or PORT
	KindRFC2217      // rfc2217://HOST:PORT
)

// spellings has a row for each Kind.
var spellings = [...]struct {
	scheme  string // what stands before the colon, in any letter case
	prefix  string // how we write it
	example string
}{
	KindPath:    {example: "receipt.bin"},
	KindSerial:  {scheme: "serial", prefix: "serial:", example: "serial:/dev/ttyUSB0"},
	KindPTY:     {scheme: "pty", prefix: "pty:", example: "pty:/tmp/printer"},
	KindTCP:     {scheme: "tcp", prefix: "tcp:", example: "tcp:127.0.0.1:9100"},
	KindRFC2217: {scheme: "rfc2217", prefix: "rfc2217://", example: "rfc2217://127.0.0.1:2217"},
}

// Target is a port or a file, as a flag or a script names it.
type Target struct {
	Kind Kind
	// Place is the path, or a complete HOST:PORT. It has no scheme.
	Place string
}

var (
	// C:9100, which on Windows is a file
	driveLetter = regexp.MustCompile(`^[[:alpha:]]:`)
	// 9100, :9100, printer.local:9100, [::1]:9100
	bareAddress = regexp.MustCompile(`^(\d{1,5}|([\w.-]*|\[[^/\\]+\]):\d+)$`)
	// socket://printer:9100, udp:10.0.0.7:9100, but not the file sale-12:30:45
	otherScheme = regexp.MustCompile(`^[[:alpha:]][[:alnum:]]+:(//|\d*[[:alpha:].][\w.-]*:\d+$)`)
)

// ParseTarget reads the name of a port or a file. It only reads the spelling,
// and touches neither the disk nor the network.
//
// A name that looks like an address is one, so a file called 9100 is ./9100.
func ParseTarget(spelling string) (Target, error) {
	if kind, place, found := cutScheme(spelling); found {
		return newTarget(kind, place)
	}
	if spelling == "" {
		return Target{}, errors.New("no port was named. Give a path, serial:DEVICE, pty:LINK or tcp:HOST:PORT")
	}
	if runtime.GOOS == "windows" && driveLetter.MatchString(spelling) {
		return Target{KindPath, spelling}, nil
	}
	if bareAddress.MatchString(spelling) {
		return newTarget(KindTCP, spelling)
	}
	if ip, err := netip.ParseAddr(strings.TrimSuffix(spelling, ":")); err == nil {
		return Target{}, fmt.Errorf("the address %s has no port. Add one, as in %s, or write ./%[1]s for a file",
			spelling, netip.AddrPortFrom(ip, 9100))
	}
	if otherScheme.MatchString(spelling) {
		scheme, _, _ := strings.Cut(spelling, ":")
		return Target{}, fmt.Errorf("%q begins with %s:, which is no kind of port. "+
			"Give tcp:HOST:PORT, rfc2217://HOST:PORT, serial:DEVICE or pty:LINK", spelling, scheme)
	}
	return Target{KindPath, spelling}, nil
}

// ParseTargetOf is ParseTarget for a flag that takes only one kind, as --serial
// does. The scheme may then be left out.
func ParseTargetOf(kind Kind, spelling string) (Target, error) {
	given, place, found := cutScheme(spelling)
	if !found {
		return newTarget(kind, spelling)
	}
	if given != kind {
		return Target{}, fmt.Errorf("%q is another kind of port. Give one such as %s",
			spelling, spellings[kind].example)
	}
	return newTarget(kind, place)
}

// cutScheme splits "tcp:9100" into KindTCP and "9100".
func cutScheme(spelling string) (kind Kind, place string, found bool) {
	scheme, place, _ := strings.Cut(spelling, ":")
	if scheme == "" || scheme == spelling {
		return KindPath, spelling, false
	}
	for kind, row := range spellings {
		if strings.EqualFold(scheme, row.scheme) {
			return Kind(kind), place, true
		}
	}
	return KindPath, spelling, false
}

// newTarget checks a place, and completes it if it is an address.
func newTarget(kind Kind, place string) (Target, error) {
	target := Target{kind, place}
	if place == "" {
		row := spellings[kind]
		return Target{}, fmt.Errorf("%q names no port. Give one such as %s", row.scheme+":", row.example)
	}
	if !target.OnNetwork() {
		return target, nil
	}
	address, err := hostPort(strings.TrimPrefix(place, "//"))
	if err != nil {
		return Target{}, err
	}
	return Target{kind, address}, nil
}

// OnNetwork says whether Place is an address. If not, it is a path.
func (t Target) OnNetwork() bool { return t.Kind == KindTCP || t.Kind == KindRFC2217 }

// String returns a spelling that ParseTarget reads as the same port or file.
func (t Target) String() string {
	if t.Kind != KindPath || t.Place == "" {
		return spellings[t.Kind].prefix + t.Place
	}
	if read, err := ParseTarget(t.Place); err != nil || read != t {
		return "." + string(filepath.Separator) + t.Place
	}
	return t.Place
}
