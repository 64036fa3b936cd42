//go:build unix

package e2e

import (
	"fmt"
	"os"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/vfdemu/vfdemu/internal/dev/testkit"
)

func pipe(t *testing.T) (reader, writer *os.File) {
	reader, writer, err := os.Pipe()
	testkit.Must(t, err)
	t.Cleanup(func() { _, _ = reader.Close(), writer.Close() })
	return reader, writer
}

func TestAClientKilledInMidCommand(t *testing.T) {
	t.Parallel()
	d := startDisplay(t)
	program(t, "sh", "-c", `exec 3> "$0"; printf '\033QATe' >&3; kill -9 $$`, d.port).run(-1)
	d.says("warning unterminated")
	d.send("a\r")
	d.prints(rows("Tea", "")).stop().leftNothing()
}

func TestABlockedOutputHoldsNothingUp(t *testing.T) {
	t.Parallel()
	_, writer := pipe(t)
	testkit.Must(t, writer.SetWriteDeadline(time.Now().Add(100*time.Millisecond)))
	if _, err := writer.Write(make([]byte, 4<<20)); !os.IsTimeout(err) {
		t.Fatalf("filling the pipe gives %v", err)
	}
	p := vfdemu(t, "--http", "0")
	p.Stdout = writer
	d := ready(p.start())
	d.send(strings.Repeat("x", 100_000) + "\x0cTea")
	contains(t, d.call("GET", "/screen").Lines[0], "Tea")
	d.stop().says("standard output is blocked").leftNothing()
}

func TestAClosedOutputEndsTheDisplay(t *testing.T) {
	t.Parallel()
	reader, writer := pipe(t)
	testkit.Must(t, reader.Close())
	p := vfdemu(t)
	p.Stdout = writer
	ready(p.start()).send("Tea")
	p.exits(2).says("cannot write to standard output").leftNothing()
}

func TestExecOutlivesItsStandardError(t *testing.T) {
	t.Parallel()
	reader, writer := pipe(t)
	testkit.Must(t, reader.Close())
	link := temp(t, "port")
	p := shell(t, `printf '\033l\001\011Tea' > "$0"`, "--link", link)
	p.Stderr = writer
	p.run(0).prints("Tea")
	testkit.Equal(t, "the link is left", exists(link), false)
}

func TestAFullDiskEndsOnlyTheRecording(t *testing.T) {
	t.Parallel()
	// A limit on the size of files makes a write fail half-way, as a full disk does.
	const limited = `ulimit -f 2; exec vfdemu "$@"`
	file := temp(t, "sale.vfd")
	d := ready(program(t, "sh", "-c", limited, "sh", "--record", file).start())
	d.send("Tea")
	d.prints("Tea")
	d.send(strings.Repeat("x", 5000))
	d.says("recording to " + file + " stopped")
	d.send("\x0cStill here")
	d.prints("Still here").signal(syscall.SIGTERM).exits(2).says("the recording is incomplete").leftNothing()
	contains(t, textOf(file), rows("Tea", ""))
	vfdemu(t, "test", file).run(0)

	program(t, "sh", "-c", limited, "sh", "exec", "--record", temp(t, "sale.vfd"), "--", "sh", "-c", `printf %5000s x > {port}`).
		run(2).says("the recording is incomplete")
}

func TestAHundredDisplaysSideBySide(t *testing.T) {
	tmp := t.TempDir()
	var displays [100]display
	for i := range displays {
		p := vfdemu(t)
		p.tmp, p.Env = tmp, append(p.Env, "TMPDIR="+tmp)
		displays[i].process = p.start()
	}
	for i := range displays {
		displays[i] = ready(displays[i].process)
	}
	for i, d := range displays {
		d.send(fmt.Sprint("Till ", i))
	}
	for _, d := range displays {
		d.signal(syscall.SIGTERM)
	}
	for i, d := range displays {
		testkit.Equal(t, "the output", d.exits(0).stdout.String(), rows(fmt.Sprint("Till ", i), ""))
	}
	displays[0].leftNothing()
}
