package show

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/internal/dev/testkit"
	"github.com/vfdemu/vfdemu/internal/emulator"
)

func TestAShowFollowsGoodEditsAndOutlivesBadOnes(t *testing.T) {
	path := filepath.Join(t.TempDir(), "show.vfd")
	save := func(text string) { testkit.Must(t, os.WriteFile(path, []byte(text+"\nwait 1s\n"), 0o600)) }
	var told []string
	save(`show "Tea 2.20"`)
	file, err := newEditable(path, device.Settings{}, func(err error) { told = append(told, err.Error()) })
	testkit.Must(t, err)
	display, err := emulator.New(device.Config{})
	testkit.Must(t, err)
	p := &Player{Loop: true, Open: file.open}
	testkit.Must(t, p.Start(display))
	showsAfter(t, p, 0, "Tea 2.20")

	save(`show "Tea 2.40"`)
	showsAfter(t, p, time.Second, "Tea 2.40")

	for text, want := range map[string]string{
		`show "Tea, and far too much of it"`: "show.vfd:1:27: this row has 27 characters",
		`send "Чай"`:                         "select pc866 first",
		"emulation epson\nshow \"Tea 2.60\"": "start vfdemu again",
	} {
		told = nil
		save(text)
		showsAfter(t, p, 3*time.Second, "Tea 2.40")
		if len(told) != 1 || !strings.Contains(told[0], want) {
			t.Errorf("three rounds of %s told %q, want %s once", text, told, want)
		}
	}

	testkit.Must(t, os.Truncate(path, 0))
	showsAfter(t, p, time.Second, "Tea 2.40")
	testkit.Must(t, os.Remove(path))
	showsAfter(t, p, time.Second, "Tea 2.40")
	save(`show "Tea 2.80"`)
	showsAfter(t, p, time.Second, "Tea 2.80")
}
