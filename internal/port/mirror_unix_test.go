//go:build unix

package send

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/vfdemu/vfdemu/internal/dev/porttest"
	"github.com/vfdemu/vfdemu/internal/dev/testkit"
	"github.com/vfdemu/vfdemu/internal/port"
	"github.com/vfdemu/vfdemu/internal/port/host"
)

func mirrorTo(t *testing.T, target string) (*Mirror, *porttest.Loop) {
	m, err := OpenMirror(target, porttest.Line9600, "")
	testkit.Must(t, err)
	t.Cleanup(func() { m.Close(0) })
	return m, porttest.NewLoop(t, m)
}

func TestMirrorIsUnpluggedAndComesBack(t *testing.T) {
	t.Parallel()
	link := filepath.Join(t.TempDir(), "unit")
	unit := porttest.Hosted(t)(host.OpenPTY(link, porttest.Line9600))
	m, events := mirrorTo(t, link)
	m.Send([]byte(porttest.EveryByte()))
	unit.Expect(porttest.EveryByte())

	testkit.Must(t, unit.Close())
	m.Send([]byte("lost"))
	porttest.Mentions(t, events.Event(port.Failed), link, "dropped")
	testkit.Eventually(t, "the bytes are given up", func() bool { m.mu.Lock(); defer m.mu.Unlock(); return m.dropped > 0 })
	m.SetLine(porttest.Line19200)
	unit = porttest.Hosted(t)(host.OpenPTY(link, porttest.Line9600))
	testkit.Eventually(t, "the mirror is back", func() bool { m.Send([]byte(".")); return len(unit.Drain(nil)) > 0 })
	events.Event(port.Recovered)
	unit.Drain(nil)
	porttest.Mentions(t, unit.Event(port.Mismatch), "19200")
	if unsent := m.Close(porttest.Patience); unsent < int64(len("lost")) {
		t.Errorf("%d bytes are said to be unsent", unsent)
	}
}

func TestMirrorThatCameBackUnseenMissesNothing(t *testing.T) {
	t.Parallel()
	for target, open := range map[string]func(string) (port.Host, error){
		filepath.Join(t.TempDir(), "unit"): func(link string) (port.Host, error) { return host.OpenPTY(link, porttest.Line9600) },
		"0":                                host.ListenTCP,
	} {
		unit := porttest.Hosted(t)(open(target))
		m, events := mirrorTo(t, unit.Name())
		m.Send([]byte("Tea"))
		unit.Expect("Tea")
		testkit.Must(t, unit.Close())
		if socket, ok := m.current().way.(*network); ok {
			<-socket.hungUp
		}
		unit = porttest.Hosted(t)(open(unit.Name()))
		m.Send([]byte("Milk"))
		unit.Expect("Milk")
		events.Event(port.Failed)
		testkit.Equal(t, "bytes unsent", m.Close(porttest.Patience), 0)
	}
}

func TestMirrorThatTakesNothingStallsNobody(t *testing.T) {
	t.Parallel()
	unit := porttest.Hosted(t)(host.OpenPrivatePTY(porttest.Line9600))
	m, events := mirrorTo(t, unit.Name())
	const size = 4 * maxMirrored
	for piece := range slices.Chunk(porttest.Noise(size), 8<<10) {
		m.Send(piece)
	}
	porttest.Mentions(t, events.Event(port.Failed), unit.Name(), "behind")
	unsent := m.Close(0)
	unit.Sync()
	testkit.Equal(t, "the bytes that arrived or are said to be unsent", int64(len(unit.Drain(nil)))+unsent, size)
}

func TestMirrorOnTheNetworkMayComeLate(t *testing.T) {
	t.Parallel()
	l := porttest.Listen(t, "0")
	testkit.Must(t, l.Close())
	m, events := mirrorTo(t, l.Addr().String())
	porttest.Mentions(t, events.Event(port.Failed), "refused")
	unit := porttest.Hosted(t)(host.ListenTCP(l.Addr().String()))
	m.Send([]byte("Tea"))
	testkit.Equal(t, "bytes unsent", m.Close(porttest.Patience), 0)
	unit.Synced("Tea")
}

func TestMirrorRefusals(t *testing.T) {
	pty := porttest.Hosted(t)(host.OpenPTY(filepath.Join(t.TempDir(), "vfd"), porttest.Line9600))
	slave, err := os.Readlink(pty.Name())
	testkit.Must(t, err)
	tcp := porttest.Hosted(t)(host.ListenTCP("0"))
	number := strings.TrimPrefix(porttest.AddressOf(tcp), "127.0.0.1:")
	for target, own := range map[string]string{slave: pty.Name(), "serial:" + pty.Name(): slave, number: tcp.Name(), "rfc2217://localhost:" + number: tcp.Name()} {
		_, err := OpenMirror(target, porttest.Line9600, own)
		porttest.Refused(t, err, target, "own port")
	}
	_, err = OpenMirror(pty.Name()+"-missing", porttest.Line9600, "")
	porttest.Refused(t, err, "cannot mirror", "plugged in")
}
