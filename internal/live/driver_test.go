package live_test

import (
	"strings"
	"testing"
	"time"

	. "github.com/vfdemu/vfdemu/internal/live"
	"github.com/vfdemu/vfdemu/internal/run/show"

	"github.com/vfdemu/vfdemu/internal/dev/testkit"
	"github.com/vfdemu/vfdemu/internal/script"
)

const threeScreens = `send "One"
wait 2s
send CLR "Two"
wait 2s
send CLR "Three"
wait 2s
`

func playing(played *show.Show) wiring { return wiring{Options: Options{Driver: played}, noHost: true} }

func TestAShowPlaysAtItsSpeed(t *testing.T) {
	played := showOf(threeScreens, script.Script)
	played.Speed = 4
	onDesk(t, playing(played), func(t *testing.T, d *desk) {
		pass(495 * time.Millisecond)
		d.shows("One")
		pass(10 * time.Millisecond)
		d.shows("Two")
		testkit.Equal(t, "ended", d.View().Driven == "ended", false)
		pass(time.Second)
		<-d.show().Finished()
		d.shows("Three")
		testkit.Equal(t, "ended", d.View().Driven == "ended", true)
	})
}

func TestPauseAndStep(t *testing.T) {
	onDesk(t, playing(showOf(threeScreens, script.Script)), func(t *testing.T, d *desk) {
		pass(time.Second)
		testkit.Must(t, d.show().TogglePause())
		pass(time.Hour)
		d.shows("One")
		testkit.Must(t, d.show().Resume())
		pass(990 * time.Millisecond)
		d.shows("One")
		testkit.Must(t, d.show().Step())
		pass(time.Hour)
		d.shows("Two")
		testkit.Must(t, d.show().Step())
		d.shows("Three")
	})
}

func TestAFaultStopsTheShow(t *testing.T) {
	onDesk(t, playing(showOf("send \"One\"\nwait 1s\nsend \"漢\"\n", script.Script)), func(t *testing.T, d *desk) {
		<-d.show().Finished()
		d.stop()
		d.says("the show stopped: show:3")
		testkit.Equal(t, "an error is kept", d.show().Close() != nil, true)
	})
}

func TestAShowGoesOnWhenItsPrinterDoes(t *testing.T) {
	w := playing(showOf(toPrinter+strings.Repeat("x", 500)+toDisplay+"Done", script.Raw))
	w.printer = true
	onDesk(t, w, func(_ *testing.T, d *desk) {
		pass(time.Minute)
		d.printer.change(func() { d.printer.room = 1000 })
		pass(time.Minute)
		d.shows("Done")
	})
}

func TestAShowsHeldBytesArePrintedAtExit(t *testing.T) {
	w := playing(showOf(`send ESC = 01 "`+strings.Repeat("x", 997)+`"`, script.Script))
	w.printer = true
	onDesk(t, w, func(t *testing.T, d *desk) {
		<-d.show().Finished()
		time.AfterFunc(time.Second, func() { d.printer.change(func() { d.printer.room = 1000 }) })
		d.stop()
		testkit.Equal(t, "bytes printed", len(d.printer.output()), 1000)
	})
}

func TestATillTakesOverAndTheShowReturns(t *testing.T) {
	onDesk(t, wiring{Options: Options{Driver: showOf(threeScreens, script.Script), History: true}}, func(t *testing.T, d *desk) {
		pass(time.Second)
		d.host.send("Till")
		d.shows("Till")
		pass(29 * time.Second)
		d.host.send("\x1bQDmoving\r")
		pass(29 * time.Second)
		testkit.Equal(t, "showing", d.View().Driven != "", false)
		pass(time.Second)
		d.shows("One")
		pass(time.Minute)

		// The till's marquee runs on, out of sight.
		moments, err := d.Moments()
		testkit.Must(t, err)
		var last []string
		for _, m := range moments[len(moments)-5:] {
			last = append(last, top(&m.Screen))
		}
		testkit.Equal(t, "the end of the history", strings.Join(last, ","), "One,,Two,,Three")
	})
}

func TestATillIsRecordedHoweverSoonTheShowReturns(t *testing.T) {
	var text strings.Builder
	played := showOf(threeScreens, script.Script)
	played.Idle = time.Millisecond
	onDesk(t, wiring{Options: Options{Driver: played, Record: &text}}, func(_ *testing.T, d *desk) {
		d.host.send("Till")
		pass(time.Second)
	})
	passes(t, text.String(), "|Till ")
}
