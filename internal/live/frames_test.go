package live_test

import (
	"strings"
	"testing"
	"time"

	. "github.com/vfdemu/vfdemu/internal/live"

	"github.com/vfdemu/vfdemu/internal/dev/testkit"
)

// The till changes 2.20 to 2.70, and then to 9.10, by way of 9.70.
func TestAPauseOrALookEndsAFrame(t *testing.T) {
	for name, c := range map[string]struct {
		between func(d *desk, shown string)
		want    string
	}{
		"nothing":       {func(*desk, string) {}, "2.20 9.70 9.10"},
		"a short gap":   {func(*desk, string) { pass(20 * time.Millisecond) }, "2.20 9.70 9.10"},
		"a pause":       {func(*desk, string) { pass(30 * time.Millisecond) }, "2.20 2.70 9.10"},
		"a look":        {func(d *desk, _ string) { _, _ = d.Screen(d.t.Context()) }, "2.20 2.70 9.10"},
		"a wait for it": {func(d *desk, shown string) { _, _ = d.wait(0, shown) }, "2.20 2.70 9.10"},
	} {
		var recording strings.Builder
		onDesk(t, wiring{Options: Options{History: true, Record: &recording}}, func(t *testing.T, d *desk) {
			d.host.send("2.20")
			c.between(d, "2.20")
			d.host.send("\x1bl\x03\x017")
			c.between(d, "2.70")
			d.host.send("\x0b9.1")
			var rows []string
			for _, frame := range d.Frames(0) {
				rows = append(rows, top(new(frame.Snapshot())))
			}
			testkit.Equal(t, "the frames with "+name, strings.Join(rows, " "), c.want)
		})
		passes(t, recording.String(), "|"+strings.Fields(c.want)[1])
	}
}
