package live_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	. "github.com/vfdemu/vfdemu/internal/live"

	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/internal/dev/testkit"
	"github.com/vfdemu/vfdemu/internal/script"
)

// typeLater types a line that may have to wait, and returns where its result will be.
func (d *desk) typeLater(line string) <-chan error {
	result := make(chan error, 1)
	go func() { result <- d.Type(line) }()
	synctest.Wait()
	return result
}

func TestATypedLineIsInTheNextView(t *testing.T) {
	onDesk(t, wiring{}, func(t *testing.T, d *desk) {
		start := time.Now()
		testkit.Must(t, d.Type(`show "Käse|3,50 €"`))
		d.shows("Käse          3,50 €")
		testkit.Equal(t, "the time that it took", time.Since(start), 0)
	})
}

func TestTypedBytesAreTracedAndRecordedAsTyped(t *testing.T) {
	var text strings.Builder
	onDesk(t, wiring{Options: Options{Trace: true, Record: &text}}, func(t *testing.T, d *desk) {
		d.host.send("Tea")
		testkit.Must(t, d.Type(`send " for"`))
		d.host.send(" two")
		var traced []string
		for _, e := range d.Entries(10) {
			traced = append(traced, fmt.Sprintf("%q %t", e.Bytes, e.Typed))
		}
		testkit.Equal(t, "the trace", strings.Join(traced, ", "), `"Tea" false, " for" true, " two" false`)
	})
	passes(t, text.String(), "# Typed at the console.\nsend \" for\"", "|Tea for two ")
}

func TestATypedLineWaitsForTheHostToFinish(t *testing.T) {
	for name, c := range map[string]struct{ emulation, begun, rest, want string }{
		"a move":   {"cd5220", "\x1bl\x05", "\x01", "    X"},
		"a string": {"bixolon", "\x1bQATe", "a\r\x0b", "Xea"},
		"a macro":  {"epson", "\x1f:Tea", "\x1f:\f", "X"},
	} {
		t.Run(name, func(t *testing.T) {
			onDesk(t, wiring{settings: device.Settings{Emulation: c.emulation}}, func(t *testing.T, d *desk) {
				d.host.send(c.begun)
				typed := d.typeLater(`"X"`)
				pass(time.Second)
				testkit.Equal(t, "the bytes so far", d.View().Received, int64(len(c.begun)))
				d.host.send(c.rest)
				testkit.Must(t, <-typed)
				d.shows(c.want)
			})
		})
	}
}

func TestATypedLineWaitsForAPauseInAReceipt(t *testing.T) {
	onDesk(t, wiring{printer: true}, func(t *testing.T, d *desk) {
		d.printer.change(func() { d.printer.room = 100 })
		d.host.send(toPrinter + "\x1d")
		typed := d.typeLater(`"X"`)
		d.host.send("V\x00" + toDisplay)
		testkit.Must(t, <-typed)
		d.shows("X")
		if printed := d.printer.output(); !strings.Contains(printed, "\x1dV\x00") {
			t.Errorf("the printer got %q", printed)
		}
	})
}

func TestATypedLineGivesUpOnAHostThatNeverFinishes(t *testing.T) {
	onDesk(t, wiring{}, func(t *testing.T, d *desk) {
		d.host.send("\x1bl")
		if err := d.Type(`"X"`); !errors.Is(err, ErrHostBusy) {
			t.Errorf("the error is %v", err)
		}
		testkit.Equal(t, "the bytes so far", d.View().Received, 2)

		// The error advises this.
		testkit.Must(t, d.Do(script.Step{Kind: script.PowerCycle}))
		testkit.Must(t, d.Type(`"X"`))
		d.shows("X")
	})
}

func TestATypedLineMayFinishATypedCommand(t *testing.T) {
	onDesk(t, wiring{}, func(t *testing.T, d *desk) {
		testkit.Must(t, d.Type("ESC l"))
		testkit.Must(t, d.Type(`03 01 "X"`))
		d.shows("  X")
	})
}

func TestEachTypedLineFollowsFromThoseBefore(t *testing.T) {
	onDesk(t, wiring{settings: device.Settings{Emulation: "epson"}}, func(t *testing.T, d *desk) {
		testkit.Must(t, d.Type("# The euro is in PC858.", "send ESC t 13", "", `send "€"`))
		d.shows("€")
	})
}

func TestOneBadLineKeepsAllFromBeingSent(t *testing.T) {
	for bad, column := range map[string]int{
		`send CLR nonsense`:  10,
		`send "é€"`:          8, // PC437 has no euro
		`printer /dev/null`:  1,
		`eeprom saved.bin`:   1,
		`send-file sale.bin`: 1,
		`power-cycle`:        1,
	} {
		onDesk(t, wiring{}, func(t *testing.T, d *desk) {
			err := d.Type(`send "Tea"`, bad)
			line, isOfALine := errors.AsType[*BadLine](err)
			place, hasPlace := errors.AsType[*script.LineError](err)
			if !isOfALine || !hasPlace || line.Line != 2 || place.Column != column {
				t.Errorf("%s gives %v, want line 2, column %d", bad, err, column)
			}
			testkit.Equal(t, "the bytes sent", d.View().Received, 0)
		})
	}
}

func TestATypedLineTellsOfAFullBuffer(t *testing.T) {
	onDesk(t, wiring{printer: true}, func(t *testing.T, d *desk) {
		err := d.Type(`send ESC = 01 "` + strings.Repeat("x", 300) + `"`)
		if err == nil || !strings.Contains(err.Error(), "make the printer ready") {
			t.Errorf("the error is %v", err)
		}
	})
}

func TestATypedLineTakesTheViewFromAShow(t *testing.T) {
	onDesk(t, wiring{Options: Options{Driver: showOf(threeScreens, script.Script)}}, func(t *testing.T, d *desk) {
		testkit.Must(t, d.Type(`show "Mine"`))
		pass(29 * time.Second)
		d.shows("Mine")
		pass(2 * time.Second)
		if d.View().Driven == "" {
			t.Error("the show has not returned")
		}
	})
}

func TestATypedMarqueeMovesAfterAShowWithNoPort(t *testing.T) {
	played := showOf(`send "Tea"`, script.Script)
	onDesk(t, wiring{Options: Options{Driver: played}, noHost: true}, func(t *testing.T, d *desk) {
		pass(time.Second)
		testkit.Must(t, d.Type(`marquee "Hello"`))
		pass(1100 * time.Millisecond)
		d.shows("               Hello")
	})
}
