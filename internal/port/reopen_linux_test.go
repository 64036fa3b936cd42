package port

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/vfdemu/vfdemu/internal/dev/testkit"
)

// reopensOver says whether a port that was opened at path would be opened again,
// after change has run. Nothing is opened, so the test reaches no terminal but its own.
func reopensOver(path string, change func()) (reopened bool) {
	r := reopener{path: path, opened: ptyNameOf(path), reopen: func() error { reopened = true; return nil }}
	change()
	_ = r.attempt()
	return reopened
}

func TestAPTYIsReopenedOnlyThroughANewLink(t *testing.T) {
	_, first := cookedTTY(t)
	_, second := cookedTTY(t)
	dir := t.TempDir()
	link := func(name, target string) string {
		path := filepath.Join(dir, name)
		_ = os.Remove(path)
		testkit.Must(t, os.Symlink(target, path))
		return path
	}
	nothing := func() {}
	inner := link("inner", first.Name())
	for name, path := range map[string]string{
		"its own path":         first.Name(),
		"a link":               inner,
		"a relative link":      link("outer", "inner"),
		"a link to its folder": filepath.Join(link("pts", filepath.Dir(first.Name())), filepath.Base(first.Name())),
	} {
		testkit.Equal(t, "whether it is reopened by "+name, reopensOver(path, nothing), false)
	}
	testkit.Equal(t, "whether a new link to an old one will do",
		reopensOver(link("outer", "inner"), func() { link("outer", inner) }), false)
	testkit.Equal(t, "whether it is reopened through a new link",
		reopensOver(link("outer", "inner"), func() { link("inner", second.Name()) }), true)
	testkit.Equal(t, "whether a real port is reopened", reopensOver(link("usb", os.DevNull), nothing), true)
}

func TestEachPortSaysThatAPTYStaysGone(t *testing.T) {
	t.Parallel()
	for name, open := range map[string]func(*testing.T, string) (Source, func()){
		"host": func(t *testing.T, path string) (Source, func()) {
			return hosted(t)(OpenSerial(path, line9600)).Host, func() {}
		},
		"serial printer": func(t *testing.T, path string) (Source, func()) {
			return printing(t)(OpenPrinter("serial:"+path, line9600)).Printer, func() {}
		},
		"device printer": func(t *testing.T, path string) (Source, func()) {
			p := printing(t)(OpenPrinter(path, line9600))
			return p.Printer, func() { p.Accept([]byte("x")) }
		},
		"mirror": func(t *testing.T, path string) (Source, func()) {
			m, _ := mirrorTo(t, path)
			return m, func() { m.Send([]byte("x")) }
		},
	} {
		t.Run(name, func(t *testing.T) {
			far, tty := cookedTTY(t)
			// While tty is open, its number passes to no other terminal.
			source, write := open(t, tty.Name())
			testkit.Must(t, far.Close())
			events := newTestLoop(t, source)
			testkit.Eventually(t, "the port fails", func() bool { write(); return events.Find(Failed) >= 0 })
			mentions(t, events.Event(Failed), tty.Name(), "not reopened")
		})
	}
}

func TestTheLinkOfAKilledDisplayIsRefused(t *testing.T) {
	_, next := cookedTTY(t) // stands for the terminal that got the number
	path := filepath.Join(t.TempDir(), "vfd")
	leaveStale(t, path, next.Name())

	refused(t, Send(path, Line{}, []byte("x")), path, "killed")
	refused(t, Send(path, line9600, []byte("x")), path, "killed")
	_, err := OpenSerial(path, line9600)
	refused(t, err, path, "killed")
	_, err = OpenPrinter(path, line9600)
	refused(t, err, path, "killed")
	_, err = OpenMirror(path, line9600, "")
	refused(t, err, path, "killed")

	h := hosted(t)(OpenPTY(path, line9600))
	testkit.Must(t, Send(path, Line{}, []byte("x")))
	h.Synced("x")
}

func TestOnlyThePrivateLinksOfKilledDisplaysAreRemoved(t *testing.T) {
	_, tty := cookedTTY(t)
	parent := t.TempDir()
	place := func(folder string) string {
		testkit.Must(t, os.Mkdir(filepath.Join(parent, folder), 0o700))
		return filepath.Join(parent, folder, privateName)
	}
	leaveStale(t, place("vfdemu-1"), tty.Name())
	running := hosted(t)(OpenPTY(place("vfdemu-2"), line9600))
	testkit.Must(t, os.Symlink(tty.Name(), place("vfdemu-3")))

	removeStalePrivateLinks(parent)
	expectEntries(t, parent, 2)
	expectEntries(t, filepath.Join(parent, "vfdemu-3"), 1)
	testkit.Equal(t, "whether the running display keeps its link", isLiveLink(running.Name()), true)
}

func TestAPrivatePTYsNameGoesWithIt(t *testing.T) {
	h := hosted(t)(OpenPrivatePTY(line9600))
	if strings.HasPrefix(h.Name(), ptyPrefix) {
		t.Fatalf("the name is %s, which the next pty will have", h.Name())
	}
	testkit.Must(t, h.Close())
	if _, err := os.Lstat(filepath.Dir(h.Name())); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("its folder is left, where a till could make a file: %v", err)
	}
}
