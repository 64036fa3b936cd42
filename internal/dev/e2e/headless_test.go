//go:build unix

package e2e

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/creack/pty"

	"github.com/vfdemu/vfdemu/internal/dev/testkit"
)

func TestSettledScreens(t *testing.T) {
	t.Parallel()
	for _, flags := range [][]string{{"--headless"}, {"--listen", "0"}} {
		d := startDisplay(t, flags...)
		d.send("Tea\x1bl\x0a\x022.20")
		first := rows("Tea", "         2.20")
		d.prints(first)
		d.send("\x0cThanks")
		d.prints("Thanks").stop().leftNothing()
		testkit.Equal(t, "the output", d.stdout.String(), first+rows("Thanks", ""))
	}
}

func TestASignalEndsOnTheLastByte(t *testing.T) {
	t.Parallel()
	for _, signal := range []syscall.Signal{syscall.SIGINT, syscall.SIGTERM} {
		for range 5 {
			// The link is the only sign of readiness that is waited for. At this pace
			// the bytes are still pending when the signal comes.
			p := vfdemu(t, "--pace", "--baud", "300").start()
			d := display{p, filepath.Join(p.tmp, "vfdemu")}
			testkit.Eventually(t, "the link", func() bool { return exists(d.port) })
			d.send(strings.Repeat("x", 30_000) + "\x0cLast\x1bl\x0a\x02byte")
			d.signal(signal).exits(0).prints(rows("Last", "         byte")).leftNothing()
		}
	}
}

func TestNohupIsHeeded(t *testing.T) {
	t.Parallel()
	d := ready(program(t, "sh", "-c", `trap "" HUP; exec vfdemu`).start())
	d.signal(syscall.SIGHUP)
	for _, text := range []string{"Still", " here"} {
		d.send(text)
		d.prints(text)
	}
	d.stop()
}

func TestATakenLinkIsLeftAlone(t *testing.T) {
	t.Parallel()
	file := fileWith(t, "port", "mine")
	vfdemu(t, "--link", file).run(2).says("a file is in the way")
	testkit.Equal(t, "the file", textOf(file), "mine")

	d := startDisplay(t)
	receipt := fileWith(t, "receipt", "kept")
	vfdemu(t, "--link", d.port, "--printer", receipt).run(2).says("another vfdemu is using it")
	testkit.Equal(t, "the printer's file", textOf(receipt), "kept")
	d.send("First")
	d.prints("First")
}

func TestAStaleLinkIsReplaced(t *testing.T) {
	t.Parallel()
	link := temp(t, "port")
	startDisplay(t, "--link", link).signal(syscall.SIGKILL).exits(-1)
	testkit.Equal(t, "the link is left by the kill", exists(link), true)
	d := startDisplay(t, "--link", link)
	d.send("Second")
	d.stop().prints("Second")
	testkit.Equal(t, "the link is left by the stop", exists(link), false)
}

func TestSerialOnAPty(t *testing.T) {
	t.Parallel()
	master, slave, err := pty.Open()
	testkit.Must(t, err)
	defer func() { _, _ = master.Close(), slave.Close() }()
	d := startDisplay(t, "--serial", slave.Name(), "--emulation", "dsp800", "--quirk", "dsp-ack")
	testkit.Write(t, master, "\x04\x01P3\x17Tea")
	testkit.Reads(t, master, "\x06")
	d.prints(rows("  Tea", ""))

	speed := func() string {
		stty := program(t, "stty", "speed")
		stty.Stdin = slave
		return strings.TrimSpace(stty.run(0).stdout.String())
	}
	testkit.Equal(t, "the speed", speed(), "9600")
	testkit.Write(t, master, "\x02\x05B7\x03")
	testkit.Eventually(t, "the new speed", func() bool { return speed() == "19200" })

	testkit.Must(t, master.Close())
	d.says("is not reopened").stop()
}

func TestABaudMismatchIsReported(t *testing.T) {
	t.Parallel()
	d := startDisplay(t, "--http", "0")
	// A client that sets no rate follows the display to its new one.
	d.send("\x02\x05B7\x03")
	testkit.Equal(t, "the baud rate", d.call("GET", "/screen").Baud, 19200)
	program(t, "sh", "-c", `exec 3<>"$0"; stty 2400 <&3; printf Tea >&3`, d.port).run(0)
	d.says("warning line-settings").says("to 2400 baud, but the display runs at 19200").prints("Tea")
}

func TestPaceTakesTheLinesTime(t *testing.T) {
	t.Parallel()
	d := startDisplay(t, "--pace", "--baud", "1200", "--http", "0")
	start := time.Now()
	d.send(strings.Repeat("x", 36))
	testkit.Equal(t, "the byte count", d.call("GET", "/screen").Bytes, 36)
	if took := time.Since(start); took < 298*time.Millisecond {
		t.Errorf("300 ms of bytes took %v", took)
	}
}

func TestAHostThatNeverReadsBlocksNothing(t *testing.T) {
	t.Parallel()
	for _, port := range [][]string{nil, {"--listen", "0"}} {
		d := startDisplay(t, append(port, "--emulation", "dsp800", "--quirk", "dsp-ack")...)
		testkit.Write(t, connect(t, d.port), strings.Repeat("\x04\x01P1\x17", 100_000)+"Done")
		d.prints("Done").stop()
	}
}

func TestEEPROM(t *testing.T) {
	t.Parallel()
	file := temp(t, "eeprom")
	d := startDisplay(t, "--eeprom", file)
	vfdemu(t, "--eeprom", file).run(2).says("another display is using it").leftNothing()
	var saves strings.Builder
	for i := range 2000 {
		fmt.Fprintf(&saves, "\x02\x05L1Save %d\x03", i)
	}
	d.send(saves.String() + "\x02\x05C1\x03")
	d.stop()
	vfdemu(t, "eeprom", "show", file).run(0).prints("Save 1999")
	testkit.Equal(t, "the set at the next start", startDisplay(t, "--eeprom", file, "--http", "0").call("GET", "/screen").Emulation, "epson")
}

func TestAFailedSaveIsReportedAndMadeUpFor(t *testing.T) {
	t.Parallel()
	dir := temp(t, "later")
	d := startDisplay(t, "--eeprom", filepath.Join(dir, "eeprom"))
	d.send("\x02\x05L1Hello\x03")
	d.says("cannot save EEPROM file")
	d.send("Still here")
	d.prints("Still here")
	testkit.Must(t, os.Mkdir(dir, 0o700))
	d.stop()
	vfdemu(t, "eeprom", "show", filepath.Join(dir, "eeprom")).run(0).prints("Hello")
}
