//go:build unix

package e2e

import (
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/vfdemu/vfdemu/internal/dev/testkit"
)

// Each client shows the price in its argument on the second of three screens.
func TestAChangedPriceFailsAtItsFrame(t *testing.T) {
	t.Parallel()
	for client, command := range map[string][]string{
		"pyserial": {python, "-c", `import os, serial, sys
with serial.Serial(os.environ["VFDEMU_PORT"]) as port:
    for text in "Welcome", "Tea " + sys.argv[1], "Thank you":
        port.write(b"\x0c" + text.encode())`},
		"escpos-screen": {"node", "-e", `const write = (data) => require("node:fs").writeFileSync(process.env.VFDEMU_PORT, data);
const screen = new (require("escpos-screen"))({ write }, { encoding: "cp437" });
for (const text of ["Welcome", "Tea " + process.argv[1], "Thank you"]) screen.clear().text(text).flush();`},
	} {
		t.Run(client, func(t *testing.T) {
			t.Parallel()
			if client == "pyserial" {
				needPyserial(t)
			} else {
				need(t, client, "node", "-e", `require("escpos-screen")`)
			}
			file := temp(t, "sale.vfd")
			sell := func(price string, flags ...string) *process {
				return vfdemu(t, append(append(append(append([]string{"exec"}, flags...), "--"), command...), price)...)
			}
			sell("2.20", "--emulation", "epson", "--record", file).run(0)
			vfdemu(t, "test", "--strict", file).run(0)
			sell("2.20", "--expect", file).run(0)
			sell("2.30", "--expect", file).run(1).says("frame 2 is changed").says("|Welcome ").says("|Tea 2.20 ").says("|Tea 2.30 ")
			sell("2.30", "--expect", file, "--update").run(0)
			sell("2.30", "--expect", file).run(0)
			sell("2.20", "--expect", file).run(1)
		})
	}
}

func TestTheMaskThatIsAdvisedWorks(t *testing.T) {
	t.Parallel()
	file := temp(t, "sale.vfd")
	shell(t, `printf "Tea 2.20 at 09:41" > "$0"`, "--record", file).run(0)
	p := shell(t, `printf "Tea 2.20 at 17:05" > "$0"`, "--expect", file).run(1)
	mask := p.await(&p.stderr, `--mask '(.*?)'`)
	shell(t, `printf "Tea 2.20 at 17:05" > "$0"`, "--expect", file, "--update", "--mask", mask).run(0)
	shell(t, `printf "Tea 2.20 at 23:59" > "$0"`, "--expect", file).run(0)
	shell(t, `printf "Tea 2.30 at 23:59" > "$0"`, "--expect", file).run(1)
	shell(t, "true", "--record", temp(t, "x.vfd"), "--mask", `at (\d`).run(2).says("column 4: missing closing )")
}

func TestExecReportsIntoNewFolders(t *testing.T) {
	t.Parallel()
	file, junit, pictures := temp(t, "a/sale.vfd"), temp(t, "b/report.xml"), temp(t, "c/d")
	shell(t, `printf Tea > "$0"`, "--expect", file, "--update").run(0)
	shell(t, `printf "<b>" > "$0"`, "--expect", file, "--junit", junit, "--artifacts", pictures).run(1)
	contains(t, textOf(junit), `failures="1"`)
	contains(t, textOf(junit), "|&lt;b&gt; ")
	found, _ := filepath.Glob(pictures + "/*.png")
	testkit.Equal(t, "the number of pictures", len(found), 1)
	shell(t, `printf Tea > "$0"; exit 3`, "--expect", file, "--junit", junit).run(3)
	contains(t, textOf(junit), "status 3")
	shell(t, `printf Tea > "$0"`, "--expect", file, "--junit", junit).run(0)
	contains(t, textOf(junit), `failures="0"`)
}

func TestABadRunReplacesNoRecording(t *testing.T) {
	t.Parallel()
	file := temp(t, "sale.vfd")
	shell(t, `printf Tea > "$0"`, "--record", file).run(0)
	good := textOf(file)
	for _, flags := range [][]string{{"--record", file, "--overwrite"}, {"--expect", file, "--update"}} {
		shell(t, `printf Pie > "$0"; exit 3`, flags...).run(3).says("stays as it was")
		// The program outlives a killed vfdemu until its input ends.
		for signal, status := range map[syscall.Signal]int{syscall.SIGKILL: -1, syscall.SIGTERM: 143} {
			p := shell(t, `trap "exit 0" TERM; printf Pie > "$0"; echo sent; exec >&- 2>&-; read line`, flags...)
			input, open, err := os.Pipe()
			testkit.Must(t, err)
			p.Stdin = input
			p.start().says("sent").signal(signal).exits(status)
			testkit.Must(t, open.Close())
			testkit.Must(t, input.Close())
		}
		testkit.Equal(t, "the file after "+strings.Join(flags, " "), textOf(file), good)
	}
	shell(t, "true", "--expect", file, "--update").run(2).says("sent nothing")
	shell(t, "true", "--record", file, "--overwrite").run(2).says("sent nothing")
	shell(t, "true", "--record", file, "--overwrite", "--strict").run(1).says("stays as it was")
	testkit.Equal(t, "the file after silent runs", textOf(file), good)

	empty := temp(t, "empty.vfd")
	shell(t, "true", "--record", empty, "--strict").run(1).says("sent nothing, and --strict")
	testkit.Equal(t, "that there is a file", exists(empty), false)
	shell(t, "true", "--record", empty).run(0).says("another port")
	shell(t, "true", "--expect", empty, "--strict").run(1)
}

func TestARunEndsWithALineThatSaysWhatHappened(t *testing.T) {
	t.Parallel()
	file := temp(t, "sale.vfd")
	for _, c := range []struct {
		sent, flags string
		status      int
		want        string
	}{
		{`Tea 12.50\fAt 09:30`, `--mask \d\d.\d\d --record`, 0,
			`mask /\d\d.\d\d/ hid "12.50", "09:30"` + "\nvfdemu: recorded 2 frames in " + file},
		{`Tea 12.50\fAt 10:00`, "--expect", 0, "2 frames passed"},
		{`Tea 12.50\fAt 10:00`, "--update --expect", 0, "2 frames passed"},
		{`Tea 12.50\fJam`, "--expect", 1, "the run failed: 1 of 2 frames passed"},
		{`Tea 12.50\fJam\fPie`, "--update --expect", 0, "updated " + file + ": 1 frame changed, 1 added, 0 removed"},
	} {
		p := shell(t, `printf '`+c.sent+`' > "$0"`, append(strings.Fields(c.flags), file)...).run(c.status)
		if said := p.stderr.String(); !strings.HasSuffix(said, "vfdemu: "+c.want+"\n") {
			t.Errorf("%s does not end in %q:\n%s", c.flags, c.want, said)
		}
	}
}

func TestLoopsAndTimingAreKeptInARecording(t *testing.T) {
	t.Parallel()
	file := temp(t, "sale.vfd")
	rounds := func(count int) string { return `printf '` + strings.Repeat(`\fHi\fScones`, count) + `\fTotal' > "$0"` }
	shell(t, rounds(2), "--loops").run(2).says("add --record")
	shell(t, rounds(2), "--record", file).run(0)
	shell(t, rounds(3), "--expect", file).run(1).says("give exec --update --loops")
	shell(t, rounds(3), "--expect", file, "--loops").run(2).says("add --update")
	shell(t, rounds(3), "--expect", file, "--update", "--loops").run(0).says("a round of 2 frames")
	shell(t, rounds(7), "--expect", file).run(0)
	shell(t, rounds(7), "--expect", file, "--update", "--timing").run(0)
	contains(t, textOf(file), "\nloops\ntiming\n")
}

func TestAnUpdateRaisesTheVersionAndSparesOtherFiles(t *testing.T) {
	t.Parallel()
	const till = `printf Tea > "$0"`
	file := fileWith(t, "sale.vfd", "version 2\nexpect frame\n|Tea|\n||\nexpect diagnostic none\n")
	shell(t, till, "--expect", file, "--update").run(0).says("0 frames changed")
	contains(t, textOf(file), "version 3\n")
	shell(t, `printf 'Tea\033l\143\143' > "$0"`, "--expect", file, "--update").run(1).says("no diagnostic was expected")

	notes := fileWith(t, "notes.txt", "Buy milk\n")
	shell(t, till, "--expect", notes, "--update").run(2).says("notes.txt:1:1").says("stays as it is")
	testkit.Equal(t, "the notes", textOf(notes), "Buy milk\n")
}

func TestAReceiptThatNobodyTookIsAnError(t *testing.T) {
	t.Parallel()
	const till = `printf '\033=\001Receipt' > "$0"`
	fifo := temp(t, "printer")
	testkit.Must(t, syscall.Mkfifo(fifo, 0o600))
	shell(t, till, "--printer", fifo).run(2).says("never took")
	shell(t, till, "--printer", temp(t, "receipt"), "--printer-busy").run(0)
}
