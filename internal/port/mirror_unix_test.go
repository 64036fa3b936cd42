//go:build unix

package port

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/vfdemu/vfdemu/internal/dev/testkit"
)

func mirrorTo(t *testing.T, target string) (*Mirror, *testLoop) {
	m, err := OpenMirror(target, line9600, "")
	testkit.Must(t, err)
	t.Cleanup(func() { _ = m.Close(0) })
	return m, newTestLoop(t, m)
}

func TestMirrorIsUnpluggedAndComesBack(t *testing.T) {
	t.Parallel()
	link := filepath.Join(t.TempDir(), "unit")
	unit := hosted(t)(OpenPTY(link, line9600))
	m, events := mirrorTo(t, link)
	m.Send([]byte(everyByte()))
	unit.Expect(everyByte())

	testkit.Must(t, unit.Close())
	m.Send([]byte("lost"))
	mentions(t, events.Event(Failed), link, "dropped")
	testkit.Eventually(t, "the bytes are given up", func() bool { m.mu.Lock(); defer m.mu.Unlock(); return m.dropped > 0 })
	m.SetLine(line19200)
	unit = hosted(t)(OpenPTY(link, line9600))
	testkit.Eventually(t, "the mirror is back", func() bool { m.Send([]byte(".")); return len(unit.Drain(nil)) > 0 })
	events.Event(Recovered)
	unit.Drain(nil)
	mentions(t, unit.Event(Mismatch), "19200")
	refused(t, m.Close(testPatience), "bytes never reached", link)
}

func TestMirrorThatCameBackUnseenMissesNothing(t *testing.T) {
	t.Parallel()
	for target, open := range map[string]func(string) (Host, error){
		filepath.Join(t.TempDir(), "unit"): func(link string) (Host, error) { return OpenPTY(link, line9600) },
		"0":                                ListenTCP,
	} {
		unit := hosted(t)(open(target))
		m, events := mirrorTo(t, unit.Name())
		m.Send([]byte("Tea"))
		unit.Expect("Tea")
		testkit.Must(t, unit.Close())
		if socket, ok := m.current().way.(*tcpTransport); ok {
			<-socket.hungUp
		}
		unit = hosted(t)(open(unit.Name()))
		m.Send([]byte("Milk"))
		unit.Expect("Milk")
		events.Event(Failed)
		testkit.Must(t, m.Close(testPatience))
	}
}

func TestMirrorThatTakesNothingStallsNobody(t *testing.T) {
	t.Parallel()
	unit := hosted(t)(OpenPrivatePTY(line9600))
	m, events := mirrorTo(t, unit.Name())
	const size = 4 * maxMirrored
	for piece := range slices.Chunk(noise(size), 8<<10) {
		m.Send(piece)
	}
	mentions(t, events.Event(Failed), unit.Name(), "behind")
	var unsent int64
	_, err := fmt.Sscan(m.Close(0).Error(), &unsent)
	testkit.Must(t, err)
	unit.Sync()
	testkit.Equal(t, "the bytes that arrived or are said to be unsent", int64(len(unit.Drain(nil)))+unsent, size)
}

func TestMirrorOnTheNetworkMayComeLate(t *testing.T) {
	t.Parallel()
	l := testListen(t, "0")
	testkit.Must(t, l.Close())
	m, events := mirrorTo(t, l.Addr().String())
	mentions(t, events.Event(Failed), "refused")
	unit := hosted(t)(ListenTCP(l.Addr().String()))
	m.Send([]byte("Tea"))
	testkit.Must(t, m.Close(testPatience))
	unit.Synced("Tea")
}

func TestMirrorRefusals(t *testing.T) {
	pty := hosted(t)(OpenPTY(filepath.Join(t.TempDir(), "vfd"), line9600))
	slave, err := os.Readlink(pty.Name())
	testkit.Must(t, err)
	tcp := hosted(t)(ListenTCP("0"))
	number := strings.TrimPrefix(addressOf(tcp), "127.0.0.1:")
	for target, own := range map[string]string{slave: pty.Name(), "serial:" + pty.Name(): slave, number: tcp.Name(), "rfc2217://localhost:" + number: tcp.Name()} {
		_, err := OpenMirror(target, line9600, own)
		refused(t, err, target, "own port")
	}
	_, err = OpenMirror(pty.Name()+"-missing", line9600, "")
	refused(t, err, "cannot mirror", "plugged in")
}
