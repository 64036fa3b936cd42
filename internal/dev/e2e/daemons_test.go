//go:build unix

package e2e

import (
	"flag"
	"fmt"
	"net"
	"net/http"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/vfdemu/vfdemu/internal/dev/testkit"
)

// These tests record and check real daemons, which never exit and send only what has
// changed: LCDd its changed rows, and lcd4linux its changed cells.

var daemonRuns = flag.Int("daemon-runs", 1, "how many unchanged runs of each daemon must pass")

// daemon is a program under vfdemu exec, which ends it at the screen that says Thank you.
type daemon struct {
	*process
	api string
}

func startDaemon(t *testing.T, flags, command []string) daemon {
	t.Helper()
	const tellAPI = `echo "the API is at $VFDEMU_HTTP"; exec "$@"`
	p := vfdemu(t, slices.Concat(
		[]string{"exec", "--http", "0", "--until", "Thank you"}, flags,
		[]string{"--", "sh", "-c", tellAPI, "sh"}, command)...)
	// lcd4linux connects to both buses as it starts, whatever it is to show.
	noBus := "unix:path=" + temp(t, "no-bus")
	p.Env = append(p.Env, "DBUS_SESSION_BUS_ADDRESS="+noBus, "DBUS_SYSTEM_BUS_ADDRESS="+noBus)
	p.start()
	return daemon{p, p.await(&p.stderr, `the API is at (\S+)\n`)}
}

// shows waits until the screen matches.
func (d daemon) shows(pattern string) {
	d.t.Helper()
	query := url.Values{"match": {pattern}, "timeout": {patience.String()}}
	response, err := http.Get(d.api + "/wait?" + query.Encode())
	testkit.Must(d.t, err)
	testkit.Must(d.t, response.Body.Close())
	testkit.Equal(d.t, "the status of the wait for "+pattern, response.StatusCode, http.StatusOK)
}

// saleWith returns the screens of a sale. Sent cell by cell, a right run passes through
// 9.70 on its way from 2.70 to 9.10, and so that is the wrong total to try.
func saleWith(second string) []string {
	return []string{"Total           2.20", "Total           " + second, "Total           9.10"}
}

// checkVerdicts records a sale. The same must then pass, and a wrong total must fail.
func checkVerdicts(t *testing.T, recordFlags []string, sell func(run int, flags, totals []string) *process) {
	file := temp(t, "sale.vfd")
	sell(0, append(recordFlags, "--record", file), saleWith("2.70")).exits(0)
	testkit.Equal(t, "the recording has 9.70", strings.Contains(textOf(file), "9.70"), false)

	expect := []string{"--expect", file}
	for run := 1; run <= *daemonRuns; run++ {
		sell(run, expect, saleWith("2.70")).exits(0)
	}
	sell(0, expect, saleWith("9.70")).exits(1).says("is changed").says("|Total           9.70|")
}

func TestVerdictsOnLCDd(t *testing.T) {
	t.Parallel()
	checkVerdicts(t, []string{"--emulation", "aedex"}, func(_ int, flags, totals []string) *process {
		// Unless it is blank, LCDd's own screen may flash past before the client's first.
		link := temp(t, "port")
		command, address := lcddCommand(t, link, "AEDEX", "ServerScreen=blank\nHeartbeat=off")
		d := startDaemon(t, append(flags, "--link", link), command)
		var client net.Conn
		testkit.Eventually(t, "LCDd to listen", func() bool {
			client, _ = net.Dial("tcp", address) // it is refused until then
			return client != nil
		})
		t.Cleanup(func() { _ = client.Close() })

		// What comes in one write is drawn at once.
		lines := "hello\nscreen_add sale\nscreen_set sale -priority foreground\n" +
			"widget_add sale upper string\nwidget_add sale lower string\nwidget_set sale upper 1 1 {Tea}\n"
		for _, total := range totals {
			testkit.Write(t, client, lines+"widget_set sale lower 1 2 {"+total+"}\n")
			d.shows(regexp.QuoteMeta(total))
			lines = ""
		}
		testkit.Write(t, client, "widget_set sale upper 1 1 {Thank you}\nwidget_set sale lower 1 2 {}\n")
		return d.process
	})
}

// lcd4linuxConfig has a clock on row 1, and the text of a file on row 2. It takes the
// port, and the file. No change may start in column 10 or 20, for which this driver
// sends a colon as the last digit.
const lcd4linuxConfig = `Display counter {
	Driver 'SimpleLCD'
	Model 'vt100'
	Port '%s'
	Speed 9600
	Size '20x2'
}
Widget Clock {
	class 'Text'
	expression strftime('%%H:%%M:%%S', time())
	width 8
	update 50
}
Widget Sale {
	class 'Text'
	expression file::readline('%s', 1)
	width 20
	update 50
}
Layout sale {
	Row1 {
		Col1 'Clock'
	}
	Row2 {
		Col1 'Sale'
	}
}
Display 'counter'
Layout 'sale'
`

func TestVerdictsOnLcd4linux(t *testing.T) {
	t.Parallel()
	path, err := exec.LookPath("lcd4linux")
	if err != nil {
		path = "/usr/sbin/lcd4linux"
	}
	if !exists(path) {
		absent(t, "lcd4linux is not installed")
	}
	recordFlags := []string{"--model", "ba63", "--mask", `\d\d:\d\d:\d\d`}
	checkVerdicts(t, recordFlags, func(run int, flags, totals []string) *process {
		folder := t.TempDir()
		link, row := filepath.Join(folder, "port"), filepath.Join(folder, "row")
		setRow := func(text string) {
			testkit.Must(t, os.WriteFile(row+".new", []byte(text+"\n"), 0o600))
			testkit.Must(t, os.Rename(row+".new", row))
		}
		setRow(totals[0])
		config := fileWith(t, "lcd4linux.conf", fmt.Sprintf(lcd4linuxConfig, link, row))
		d := startDaemon(t, append(flags, "--link", link), []string{path, "-F", "-q", "-f", config})

		for i, total := range totals {
			setRow(total)
			d.shows(regexp.QuoteMeta(total))
			// Each checked run sees the clock tick, and the next does so at another screen.
			if run > 0 && i == run%len(totals) {
				d.shows(`:\d[02468] `)
				d.shows(`:\d[13579] `)
			}
		}
		setRow("Thank you")
		return d.process
	})
}
