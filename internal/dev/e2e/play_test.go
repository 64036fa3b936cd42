//go:build unix

package e2e

import (
	"io"
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/vfdemu/vfdemu/internal/dev/testkit"
)

func TestPlayEndsOnItsLastScreen(t *testing.T) {
	t.Parallel()
	file := fileWith(t, "sale.vfd", "emulation epson\nsend \"Tea\"\nwait 5m\nsend US $ 01 02 \"Total\"\n")
	start := time.Now()
	vfdemu(t, "play", "--speed", "1000", file).run(0).prints(rows("Tea", "Total"))
	if took := time.Since(start); took < 300*time.Millisecond {
		t.Errorf("300 ms of waiting took %v", took)
	}
}

func TestPlayLoops(t *testing.T) {
	t.Parallel()
	p := vfdemu(t, "play", "--loop", fileWith(t, "a.vfd", "send \"One\"\nwait 100ms\nsend CLR \"Two\"\nwait 130ms\n")).start()
	p.await(&p.stdout, `(?s)Two.*One`)
	p.stop()
}

func TestPlayRefusesBadInputBeforeItStarts(t *testing.T) {
	t.Parallel()
	file := fileWith(t, "bad.vfd", "send \"Tea\"\nwait 1h\nsend 1\n")
	testkit.Equal(t, "the output", vfdemu(t, "play", file).run(2).says("bad.vfd:3:").stdout.String(), "")
	vfdemu(t, "play", "--speed", "0", file).run(2).says("0.01 to 1000")
	vfdemu(t, "play", "-").run(2).says("regular file")
	vfdemu(t, "demo", "--pace").run(2).says("add a port")
}

func TestATillTakesOverTheDemo(t *testing.T) {
	t.Parallel()
	d := startDisplay(t, "demo", "--link", temp(t, "port"), "--idle", "300ms")
	d.await(&d.stdout, `\w`)
	d.send("The till")
	d.await(&d.stdout, `(?s)\|The till .*\w`)
	d.stop()
	testkit.Equal(t, "the link is left", exists(d.port), false)
	testkit.Equal(t, "lines on standard error", strings.Count(d.stderr.String(), "\n"), 1)
}

func TestATillTakesOverAShowOfOnesOwn(t *testing.T) {
	t.Parallel()
	d := startDisplay(t, "demo", repo+"/docs/examples/cafe.vfd", "--speed", "20",
		"--emulation", "epson", "--link", temp(t, "port"), "--idle", "300ms")
	d.prints(rows("Flat white    3.40 €", "Croissant     2.20 €"))
	d.send("\x1F$\x05\x01The till")
	d.await(&d.stdout, `(?s)\|    The till .*Café Luna`)
	d.stop()
}

func TestAShowIsRehearsedBeforeItStarts(t *testing.T) {
	t.Parallel()
	file := fileWith(t, "show.txt", "show \"One\"\nshow \"Two\"\nwait 1h\nmarquee \"Three\"\n")
	p := vfdemu(t, "demo", "--emulation", "epson", file).run(2)
	p.says("show.txt:1: the next show replaces this screen at once").says("show.txt:4:9: the epson set cannot")
	testkit.Equal(t, "the output", p.stdout.String(), "")
	vfdemu(t, "play", "--input", "script", "--emulation", "epson", file).run(2).says("show.txt:4:9:")
	vfdemu(t, "demo", "--message", "Hi", file).run(2).says("for the built-in show")
	vfdemu(t, "demo", "--model", "led8").run(2).says("only numbers")
}

// In the epson set, which the script ends in, its first command would show as "ATea".
func TestTheFramesOfALoopStartEachRoundInTheFirstSet(t *testing.T) {
	t.Parallel()
	const text = "send ESC Q A \"Tea\" CR\nwait 100ms\nemulation epson\nsend \"Cake\"\nwait 100ms\n"
	d := display{process: vfdemu(t, "play", "--loop", "--http", "0", fileWith(t, "a.vfd", text)).start()}
	d.await(&d.stdout, `(?s)Cake.*Tea.*Cake.*Tea`)
	response, err := http.Get(d.url() + "/frames")
	testkit.Must(t, err)
	defer func() { _ = response.Body.Close() }()
	frames, err := io.ReadAll(response.Body)
	testkit.Must(t, err)
	if strings.Count(string(frames), `"Tea `) < 2 || strings.Contains(string(frames), "ATea") {
		t.Errorf("the frames are %s", frames)
	}
	d.stop()
}
