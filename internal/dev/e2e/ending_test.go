//go:build unix

package e2e

import (
	"encoding/json"
	"os"
	"runtime"
	"strconv"
	"strings"
	"syscall"
	"testing"

	"github.com/vfdemu/vfdemu/internal/dev/testkit"
)

// The tests here are of the ways in which a run of exec, fixture or test ends.

const greenReport = `failures="0" errors="0"`

func isGreen(junit string) bool { return strings.Contains(textOf(junit), greenReport) }

// openInput gives p a standard input that stays open until the test closes it.
func openInput(t *testing.T, p *process) *os.File {
	t.Helper()
	input, writer, err := os.Pipe()
	testkit.Must(t, err)
	t.Cleanup(func() { _, _ = input.Close(), writer.Close() })
	p.Stdin = input
	return writer
}

func TestUntilEndsAProgramThatNeverExits(t *testing.T) {
	t.Parallel()
	kiosk := func(price string) string {
		return `trap 'printf "\fClosed" > "$0"; exit 1' TERM
			printf 'Tea ` + price + `\fThank you\r\nCall again\fWelcome' > "$0"; sleep 600 & wait`
	}
	file := temp(t, "sale.vfd")
	// It stops at the whole screen, and not at the first bytes that match.
	p := shell(t, kiosk("2.20"), "--record", file, "--until", "^Thank").run(0)
	testkit.Equal(t, "the screen", p.stdout.String(), rows("Thank you", "Call again"))
	testkit.Equal(t, "a later screen is recorded", strings.Contains(textOf(file), "Welcome"), false)
	vfdemu(t, "test", file).run(0)
	shell(t, kiosk("2.20"), "--expect", file, "--until", `you +\nCall`).run(0)
	shell(t, kiosk("2.70"), "--expect", file, "--until", "^Call").run(1).says("|Tea 2.70 ")

	shell(t, `printf Thanks > "$0"; exec sleep 600`, "--until", "Thanks").run(0).prints("Thanks")
	shell(t, `printf Thanks > "$0"`, "--until", "Thanks").run(0)
}

func TestUntilLetsAChildTidyUp(t *testing.T) {
	t.Parallel()
	// The outer shell dies of SIGTERM at once, and the inner one takes its time.
	const daemon = `(trap 'sleep 0.1; echo tidied; exit' TERM; printf Thanks > "$0"; while :; do sleep 0.05; done) & wait`
	shell(t, daemon, "--until", "Thanks").run(0).says("tidied")
}

func TestUntilFailsWithoutItsScreen(t *testing.T) {
	t.Parallel()
	file := temp(t, "sale.vfd")
	shell(t, `printf Tea > "$0"`, "--record", file).run(0)
	good := textOf(file)
	shell(t, `printf Pie > "$0"`, "--until", "Thanks", "--expect", file, "--update").
		run(1).says("sh ended before any screen matched --until 'Thanks'")
	testkit.Equal(t, "the recording", textOf(file), good)
	shell(t, `exit 3`, "--until", "Thanks").run(3)
	// A screen that only our SIGTERM brings comes too late.
	shell(t, `trap 'printf Thanks > "$0"; exit' TERM; sleep 600 & wait`, "--until", "Thanks", "--timeout", "300ms").
		run(124).says("no screen matched --until 'Thanks' within 300ms")
	shell(t, "true", "--until", `at (\d`).run(2).says("column 4: missing closing )")
	shell(t, "true", "--until", `Thanks|`).run(2).says("would match any screen")
}

func TestARunThatIsCutShortFails(t *testing.T) {
	t.Parallel()
	file, junit := temp(t, "sale.vfd"), temp(t, "report.xml")
	shell(t, `printf Tea > "$0"`, "--record", file).run(0)
	for _, signal := range []syscall.Signal{syscall.SIGTERM, syscall.SIGINT} {
		p := shell(t, `trap "exit 0" TERM INT; printf Tea > "$0"; echo sent; read line`, "--expect", file, "--junit", junit)
		openInput(t, p)
		p.start().says("sent").signal(signal).exits(128 + int(signal)).says("cut short")
		contains(t, textOf(junit), `failures="1"`)
	}
}

func TestBytesThatOutlastTheTimeoutFailTheRun(t *testing.T) {
	t.Parallel()
	shell(t, `printf %999s x > "$0"`, "--pace", "--baud", "300", "--timeout", "500ms").run(124).says("raise --timeout")
}

func TestAGreenReportDoesNotOutliveTheStartOfARun(t *testing.T) {
	t.Parallel()
	passing, junit := fileWith(t, "a.vfd", "expect lit true\n"), temp(t, "report.xml")
	pass := func() {
		t.Helper()
		vfdemu(t, "test", "--junit", junit, passing).run(0)
		contains(t, textOf(junit), greenReport)
	}

	pass()
	fifo := temp(t, "never")
	testkit.Must(t, syscall.Mkfifo(fifo, 0o600))
	printing := fileWith(t, "b.vfd", "send ESC = 01 LF\nexpect lit true\n")
	p := vfdemu(t, "test", "--junit", junit, "--printer", fifo, printing).start() // which waits for a reader
	testkit.Eventually(t, "the report is withdrawn", func() bool { return !isGreen(junit) })
	p.signal(syscall.SIGKILL).exits(-1)
	contains(t, textOf(junit), "the run did not finish")

	pass()
	shell(t, `grep -q "did not finish" `+junit, "--junit", junit).run(0)
	contains(t, textOf(junit), greenReport)

	reader, writer, err := os.Pipe()
	testkit.Must(t, err)
	testkit.Must(t, reader.Close())
	p = vfdemu(t, "test", "--junit", junit, passing)
	p.Stdout = writer
	p.run(-1)
	testkit.Must(t, writer.Close())
	testkit.Equal(t, "the report is green after a closed pipe", isGreen(junit), false)

	// A limit on the size of files stands in for a full disk.
	pass()
	program(t, "sh", "-c", `trap "" XFSZ; ulimit -f 0; vfdemu test --junit "$0" "$1"`, junit, passing).run(2)
	testkit.Equal(t, "the report is green after a full disk", isGreen(junit), false)

	if runtime.GOOS == "linux" {
		pass()
		program(t, "sh", "-c", `vfdemu test --junit "$0" "$1" > /dev/full`, junit, passing).run(2)
		contains(t, textOf(junit), "no space left")
	}
}

func TestExecNamesAChildThatOutlivesIt(t *testing.T) {
	t.Parallel()
	if runtime.GOOS != "linux" {
		t.Skip("only Linux tells")
	}
	p := shell(t, `exec 3<&0; cat <&3 >/dev/null 2>&1 & echo "child $!"`)
	openInput(t, p)
	p.run(0).says("sh has ended, but left ")
	p.says("(process " + p.await(&p.stderr, `child (\d+)`) + ") running")

	// An orphan that the program has ended is gone, as it would be without us.
	p = shell(t, `id=$(sleep 600 >&- & echo $!); kill $id; while kill -0 $id 2>&-; do sleep 0.02; done`).run(0)
	testkit.Equal(t, "standard error", p.stderr.String(), "")

	// A child that the shell has handed down to us is not the program's.
	p = program(t, "sh", "-c", `exec 3<&0; cat <&3 >/dev/null 2>&1 & exec vfdemu exec -- true`)
	openInput(t, p)
	testkit.Equal(t, "standard error", p.run(0).stderr.String(), "")
}

// startFixture starts vfdemu fixture, and shows text on its display.
func startFixture(t *testing.T, text string, flags ...string) (p *process, input *os.File) {
	t.Helper()
	p = vfdemu(t, append([]string{"fixture"}, flags...)...)
	input = openInput(t, p)
	var addresses map[string]string
	testkit.Must(t, json.Unmarshal([]byte(p.start().await(&p.stdout, `\A(.*)\n`)), &addresses))
	contains(t, addresses["http"], "http://127.0.0.1:")
	testkit.Must(t, os.WriteFile(addresses["port"], []byte(text), 0))
	return p, input
}

func TestFixtureJudgesWhenItsInputCloses(t *testing.T) {
	t.Parallel()
	file := temp(t, "new/sale.vfd")
	for i, run := range []struct {
		text   string
		update bool
		status int
	}{{"Tea", true, 0}, {"Tea", false, 0}, {"Pie", false, 1}, {"", false, 1}} {
		p, input := startFixture(t, run.text, "--expect", file, "--update="+strconv.FormatBool(run.update))
		testkit.Must(t, input.Close())
		p.exits(run.status).leftNothing()
		testkit.Equal(t, "the lines of run "+strconv.Itoa(i), strings.Count(p.stdout.String(), "\n"), 1)
	}

	good := textOf(file)
	p, _ := startFixture(t, "Pie", "--expect", file, "--update")
	p.signal(syscall.SIGTERM).exits(143)
	testkit.Equal(t, "the recording after an abandoned run", textOf(file), good)
}

func TestALiveDisplayThatLosesAReceiptFails(t *testing.T) {
	t.Parallel()
	fifo := temp(t, "printer")
	testkit.Must(t, syscall.Mkfifo(fifo, 0o600))
	vfdemu(t, "play", "--printer", fifo, fileWith(t, "sale.bin", "\x1b=\x01Receipt")).run(2).says("never took")
	// Nothing is lost where nothing was sent.
	startDisplay(t, "--record", fileWith(t, "sale.vfd", ""), "--overwrite").stop().says("stays as it was")
}
