//go:build unix

package port

import (
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"github.com/vfdemu/vfdemu/internal/dev/testkit"
)

func TestLinkLeavesOthersAlone(t *testing.T) {
	for _, tt := range []struct {
		name, says string
		make       func(t *testing.T, path string)
		entries    int
	}{
		{"file", "a file", func(t *testing.T, path string) { testkit.Must(t, os.WriteFile(path, nil, 0o600)) }, 1},
		{"folder", "folder", func(t *testing.T, path string) { testkit.Must(t, os.Mkdir(path, 0o700)) }, 1},
		{"dangling link", "/dev/pts/99999", func(t *testing.T, path string) { testkit.Must(t, os.Symlink("/dev/pts/99999", path)) }, 1},
		{"live display", "another vfdemu", func(t *testing.T, path string) { hosted(t)(OpenPTY(path, line9600)) }, 2},
		{"link in place of a stale one", "did not make", func(t *testing.T, path string) {
			leaveStale(t, path, "/dev/pts/99999")
			testkit.Must(t, os.Remove(path))
			testkit.Must(t, os.Symlink(os.DevNull, path))
		}, 1},
	} {
		t.Run(tt.name, func(t *testing.T) {
			dir := t.TempDir()
			path := filepath.Join(dir, "vfd")
			tt.make(t, path)
			before := stampOf(path)
			_, err := OpenPTY(path, line9600)
			refused(t, err, path, tt.says)
			expectEntries(t, dir, tt.entries)
			if stampOf(path) != before {
				t.Error("the link was changed")
			}
		})
	}
	_, err := OpenPTY(filepath.Join(t.TempDir(), "missing", "vfd"), line9600)
	refused(t, err, "no such file", "folder that exists")
}

func TestStaleLinkIsReplacedThoughItsPTYLives(t *testing.T) {
	dir := t.TempDir()
	path := filepath.Join(dir, "vfd")
	other := hosted(t)(OpenPrivatePTY(line9600))
	leaveStale(t, path, other.Name())
	h := hosted(t)(OpenPTY(path, line9600))
	testkit.Must(t, Send(path, Line{}, []byte("new")))
	h.Synced("new")
	testkit.Must(t, h.Close())
	expectEntries(t, dir, 0)
}

func TestCloseLeavesReplacedLink(t *testing.T) {
	dir := t.TempDir()
	h := hosted(t)(OpenPTY(filepath.Join(dir, "vfd"), line9600))
	testkit.Must(t, os.Remove(h.Name()))
	testkit.Must(t, os.Symlink(os.DevNull, h.Name()))
	testkit.Must(t, h.Close())
	expectEntries(t, dir, 1)
}

func TestDefaultLinksDoNotCollide(t *testing.T) {
	dir := t.TempDir()
	t.Setenv("TMPDIR", dir)
	testkit.Must(t, os.WriteFile(DefaultLink(), nil, 0o600))
	hosts, errs := make([]Host, 100), make([]error, 100)
	var all sync.WaitGroup
	for i := range hosts {
		all.Go(func() { hosts[i], errs[i] = OpenPTY("", line9600) })
	}
	all.Wait()
	for i := range hosts {
		h := hosted(t)(hosts[i], errs[i])
		mentions(t, h.Name(), DefaultLink()+"-")
		testkit.Must(t, Send(h.Name(), Line{}, []byte(h.Name())))
		h.Synced(h.Name())
	}
	for _, h := range hosts {
		all.Go(func() { _ = h.Close() })
	}
	all.Wait()
	expectEntries(t, dir, 1)
}

func TestLockInDevIsNotNamedLikeAPort(t *testing.T) {
	t.Chdir("/dev")
	for _, link := range []string{"/dev/ttyUSB9", "/dev/../dev/ttyUSB9", "ttyUSB9"} {
		if name := lockName(link); strings.Contains(name, "tty") || name == lockName("/dev/ttyUSB8") {
			t.Errorf("the lock of %s is %s", link, name)
		}
	}
	testkit.Equal(t, "a lock elsewhere", lockName("/tmp/ttyUSB9"), "/tmp/.ttyUSB9.vfdemu-lock")
}

// leaveStale makes the link that a killed display would leave.
func leaveStale(t *testing.T, path, target string) {
	l, err := claimLink(path, target)
	testkit.Must(t, err)
	testkit.Must(t, l.lock.Close())
}

// expectEntries checks how many entries a folder has.
func expectEntries(t *testing.T, dir string, want int) {
	t.Helper()
	if entries, err := os.ReadDir(dir); err != nil || len(entries) != want {
		t.Errorf("the folder holds %v, want %d entries; %v", entries, want, err)
	}
}
