//go:build unix

package e2e

import (
	"fmt"
	"os"
	"strings"
	"syscall"
	"testing"

	"github.com/vfdemu/vfdemu/internal/dev/testkit"
)

func TestRecordTestAndUpdate(t *testing.T) {
	t.Parallel()
	file := temp(t, "sale.vfd")
	d := startDisplay(t, "--record", file, "--emulation", "bixolon", "--scroll-step", "70ms", "--http", "0")
	printf := func(format string) { program(t, "sh", "-c", `printf "$1" > "$0"`, d.port, format).run(0) }
	recorded := func(text string) {
		testkit.Eventually(t, "the recording of "+text, func() bool { return strings.Contains(textOf(file), text) })
	}
	printf(`\033QBTotal 2.20\r\033QDWelcome\r`)
	recorded("|Total 2.20 ")
	d.call("GET", "/wait?text=Welcome&timeout=60")
	d.call("POST", "/power-cycle")
	printf(`\037T\014\042`)
	d.call("GET", "/wait?match=12:3.:.[1-9]&timeout=60")
	printf(`Thanks`)
	d.stop()
	recorded("power-cycle\n")
	vfdemu(t, "test", "--strict", file).run(0)

	original := textOf(file)
	expect := strings.LastIndex(original[:strings.Index(original, "|Total 2.20 ")], "expect")
	testkit.Must(t, os.WriteFile(file, []byte(strings.Replace(original, "|Total 2.20 ", "|Total 2.30 ", 1)), 0o600))
	vfdemu(t, "test", file).run(1).prints(fmt.Sprintf("sale.vfd:%d:", 1+strings.Count(original[:expect], "\n")))
	vfdemu(t, "test", "--update", file).run(0)
	testkit.Equal(t, "the mended recording", textOf(file), original)
}

func TestTheFrozenRecordingsPass(t *testing.T) {
	t.Parallel()
	const sample = repo + "/testdata/recording-"
	vfdemu(t, "test", "--strict", sample+"v1.vfd", sample+"v2.vfd", sample+"v3.vfd").run(0).prints("3 passed")
	for _, version := range []string{"v2", "v3"} {
		changed := strings.Replace(textOf(sample+version+".vfd"), `"Closed"`, `"Close"`, 1)
		vfdemu(t, "test", fileWith(t, "changed.vfd", changed)).run(1).prints("is changed")
	}
}

func TestAKillLeavesAUsableRecording(t *testing.T) {
	t.Parallel()
	file := temp(t, "sale.vfd")
	d := startDisplay(t, "--record", file)
	d.send("Tea")
	d.prints("Tea")
	d.send(strings.Repeat("\x1bQAA flood\r", 20_000))
	d.signal(syscall.SIGKILL).exits(-1)
	contains(t, textOf(file), rows("Tea", ""))
	vfdemu(t, "test", file).run(0)
}

func TestRecordOverwritesOnlyWhenAsked(t *testing.T) {
	t.Parallel()
	file := fileWith(t, "sale.vfd", "mine")
	vfdemu(t, "--record", file).run(2).says("--overwrite").leftNothing()
	testkit.Equal(t, "the file", textOf(file), "mine")
	shell(t, `printf Tea > "$0"`, "--record", file, "--overwrite").run(0)
	contains(t, textOf(file), rows("Tea", ""))
	shell(t, `printf Tea > "$0"`, "--expect", file).run(0)
	shell(t, `printf Tee > "$0"`, "--expect", file).run(1)
}
