package terminal

import (
	"context"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"github.com/gdamore/tcell/v2"

	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/internal/check/suite"
	"github.com/vfdemu/vfdemu/internal/dev/testkit"
	"github.com/vfdemu/vfdemu/internal/emulator"
	"github.com/vfdemu/vfdemu/internal/emulator/setup"
	"github.com/vfdemu/vfdemu/internal/live"
	"github.com/vfdemu/vfdemu/internal/port"
	"github.com/vfdemu/vfdemu/parser"
)

// cable is a port that a test writes to.
type cable struct {
	mu   sync.Mutex
	data []byte
	wake chan struct{}
}

func (c *cable) Name() string          { return "/tmp/my till" }
func (c *cable) Wake() <-chan struct{} { return c.wake }
func (c *cable) Events() []port.Event  { return nil }
func (c *cable) Sync()                 {}
func (c *cable) Reply([]byte)          {}
func (c *cable) SetLine(port.Line)     {}
func (c *cable) SetSignals(_, _ bool)  {}
func (c *cable) Close() error          { return nil }

func (c *cable) Read(p []byte) int {
	c.mu.Lock()
	defer c.mu.Unlock()
	n := copy(p, c.data)
	c.data = c.data[n:]
	return n
}

// desk is a user with a terminal and a till, on synctest's clock.
type desk struct {
	*testing.T
	screen tcell.SimulationScreen
	cable  *cable
	quit   chan struct{}
}

func atDesk(t *testing.T, charset string, settings device.Settings, test func(*desk)) {
	atDeskWith(t, charset, settings, Options{}, test)
}

func atDeskWith(t *testing.T, charset string, settings device.Settings, options Options, test func(*desk)) {
	synctest.Test(t, func(t *testing.T) {
		d := &desk{
			T:      t,
			screen: tcell.NewSimulationScreen(charset),
			cable:  &cable{wake: make(chan struct{}, 1)},
			quit:   make(chan struct{}),
		}
		parts, err := emulator.Open(setup.Setup{Settings: settings})
		d.must(err)
		loop, err := live.New(live.Options{Peripherals: parts, Host: d.cable, Trace: true})
		d.must(err)
		d.must(d.screen.Init())
		defer d.screen.Fini()

		var running sync.WaitGroup
		defer running.Wait()
		ctx, stop := context.WithCancel(t.Context())
		defer stop()
		running.Go(func() { loop.Run(ctx) })
		running.Go(func() {
			defer close(d.quit)
			screen := &Screen{Screen: d.screen, tty: newTTY(nil), graphics: Off}
			if err := Run(ctx, screen, loop, options); err != nil {
				t.Error(err)
			}
		})
		d.resize(80, 24)
		test(d)
	})
}

func (d *desk) must(err error) {
	d.Helper()
	if err != nil {
		d.Fatal(err)
	}
}

// pass lets virtual time pass.
func (d *desk) pass(elapsed time.Duration) {
	time.Sleep(elapsed)
	synctest.Wait()
}

func (d *desk) resize(width, height int) {
	synctest.Wait()
	d.screen.SetSize(width, height)
	d.must(d.screen.PostEvent(tcell.NewEventResize(width, height)))
	d.pass(100 * time.Millisecond)
}

func (d *desk) send(text string) {
	d.cable.mu.Lock()
	d.cable.data = append(d.cable.data, text...)
	d.cable.mu.Unlock()
	d.cable.wake <- struct{}{}
	d.pass(100 * time.Millisecond)
}

func (d *desk) press(chars string, keys ...tcell.Key) {
	for _, char := range chars {
		d.screen.InjectKey(tcell.KeyRune, char, tcell.ModNone)
		d.pass(100 * time.Millisecond)
	}
	for _, key := range keys {
		d.screen.InjectKey(key, 0, tcell.ModNone)
		d.pass(100 * time.Millisecond)
	}
}

// pane returns what the terminal shows, with runs of blanks made one.
func (d *desk) pane() string {
	cells, width, _ := d.screen.GetContents()
	// The cells are the screen's own, and not a copy.
	d.screen.(sync.Locker).Lock()
	defer d.screen.(sync.Locker).Unlock()
	var text strings.Builder
	for i, cell := range cells {
		text.Write(cell.Bytes)
		if i%width == width-1 {
			text.WriteByte(' ')
		}
	}
	return strings.Join(strings.Fields(text.String()), " ")
}

// sees checks that each text is shown, or with ! before it, is not.
func (d *desk) sees(texts ...string) {
	d.Helper()
	for _, text := range texts {
		if bare, absent := strings.CutPrefix(text, "!"); strings.Contains(d.pane(), bare) == absent {
			d.Errorf("want %q in:\n%s", text, d.pane())
		}
	}
}

func TestSale(t *testing.T) {
	atDesk(t, "UTF-8", device.Settings{}, func(d *desk) {
		d.sees("printf 'Hello' > '/tmp/my till'", "/tmp/my till · CD5220 · 0 bytes", "!printer", "!DIP", "!mode")
		// In braille: the top of a T is five dots across, and its stem is the third.
		d.send("\x1bQATea\r")
		d.sees("⠉⡏⠁", "!│ Tea", "!printf", "most commands are ignored until CLR", "7 bytes")
		d.press("t")
		d.sees("│ Tea", "!⠉⡏⠁")
		d.send("\x1bQDSALE\r")
		d.sees("!SALE │")
		d.pass(time.Second)
		d.sees("SALE │")
	})
}

func TestTheFirstMessageSuitsThePort(t *testing.T) {
	for port, want := range map[string]string{
		"/tmp/till":                  "printf 'Hello' > /tmp/till",
		"tcp:127.0.0.1:9100":         `vfdemu send --port tcp:127.0.0.1:9100 '"Hello"'`,
		"ws://127.0.0.1:8220/serial": `<script src="http://127.0.0.1:8220/serial.js"></script>`,
		"/dev/ttyUSB0":               "Or press : to type at the display.",
	} {
		lines := (&ui{view: &live.View{Port: port}}).welcome(4096, 10)
		testkit.Equal(t, port, strings.TrimSpace(lines[len(lines)-1].text), want)
	}
}

func TestTheUsualSizesAreFull(t *testing.T) {
	atDesk(t, "UTF-8", device.Settings{}, func(d *desk) {
		d.sees("printf 'Hello'", "!Latest commands")
		d.send("\fTea\x1b*\x04")
		d.sees("!printf", "Latest commands 0 CLR clear the screen 1 \"Tea\"", "ESC * 04")
		for range 30 {
			d.send("\x0b")
		}
		d.send("Two")
		d.sees("!CLR", "+100ms 37 \"Two\"")
		// Each dot of a T's top is half a cell.
		d.resize(120, 30)
		d.sees("▀▀█▀▀")
	})
}

func TestEverySizeAndPane(t *testing.T) {
	atDesk(t, "UTF-8", device.Settings{Model: "cd8220d"}, func(d *desk) {
		d.send("Tea\x1bz")
		for _, keys := range []string{"", "i", " ", "?", "?f", "f", ":", "send ESC ", "nonsense\r"} {
			d.press(keys)
			for _, size := range [][2]int{{1, 1}, {5, 3}, {20, 2}, {40, 10}, {79, 15}, {80, 24}, {200, 50}} {
				d.resize(size[0], size[1])
			}
		}
		d.press("", tcell.KeyEscape)
		d.press("i")
		d.resize(30, 12)
		d.sees("Tea")
	})
}

func TestNotUTF8(t *testing.T) {
	atDesk(t, "US-ASCII", device.Settings{}, func(d *desk) {
		d.send("Tea")
		d.sees("Tea", "CD5220 | 3 bytes")
	})
}

func TestQuit(t *testing.T) {
	for _, quit := range []func(*desk){func(d *desk) { d.press("q") }, func(d *desk) { d.press("", tcell.KeyCtrlC) }} {
		atDesk(t, "UTF-8", device.Settings{}, func(d *desk) {
			quit(d)
			select {
			case <-d.quit:
			default:
				d.Error("it is still running")
			}
		})
	}
}

func TestKeys(t *testing.T) {
	atDesk(t, "UTF-8", device.Settings{DIP: "10100011"}, func(d *desk) {
		d.sees("DIP 10100011 = 4800, germany, epson")
		d.press("?")
		for _, k := range keys {
			d.sees(k.help)
		}
		d.press("t")
		d.send("Tea")
		d.press("p")
		d.sees("!│ Tea")
		d.press("x")
		d.sees("SELF-TEST")
		d.press("e")
		d.sees("CD5220 set to bixolon", "!DIP")
		d.press("Eb")
		d.send("\x1b=\x01receipt")
		d.sees("set to epson", "printer busy", "10 of 200 waiting", "bytes go only to the printer")
		d.press("b")
		d.sees("printer ready", "10 bytes passed on", "!waiting")
		d.press("f")
		d.sees("!bytes")
	})
}

func TestWrongSetIsNamed(t *testing.T) {
	atDesk(t, "UTF-8", device.Settings{}, func(d *desk) {
		d.send("\x1f$\x01\x02Tea\x1f$\x01\x02Jam")
		d.sees("fits epson", "Press s")
		testkit.Equal(d, "how often it is said", strings.Count(d.pane(), "warning wrong-emulation"), 1)
		d.press("s")
		d.sees("CD5220 set to epson", "!wrong-emulation", "!Press s")
	})
}

func TestTheSetIsNamedWithTwoFaultsAtOnce(t *testing.T) {
	atDesk(t, "UTF-8", device.Settings{}, func(d *desk) {
		swappedMove := "\x1f$\x02\x0f"
		d.send("\x1f$\x01\x01Tea" + swappedMove + "2.20\x1f$\x01\x02Total")
		d.sees("epson", "Press s")
		d.press("s")
		d.sees("CD5220 set to epson")
	})
}

func TestThePageStaysInSight(t *testing.T) {
	const page = "page http://127.0.0.1:8080"
	atDeskWith(t, "UTF-8", device.Settings{}, Options{Page: "http://127.0.0.1:8080"}, func(d *desk) {
		d.send("Tea\x1bz")
		for _, key := range []string{"", "i", "?", ":"} {
			d.press(key)
			d.sees(page)
		}
		d.resize(40, 10)
		d.sees(page)
	})
}

func TestANewDisplayHasNoStateToMention(t *testing.T) {
	for _, set := range parser.Sets() {
		atDesk(t, "UTF-8", device.Settings{Emulation: set.String()}, func(d *desk) {
			d.sees("!printer", "!DIP", "!code page", "!national", "!mode")
		})
	}
}

func TestFirstAndLatestMessagesStay(t *testing.T) {
	atDesk(t, "UTF-8", device.Settings{}, func(d *desk) {
		d.resize(80, 19)
		d.send("\x1b*9\x1ba\x1bb\x1be\x1bg\x1bh\x1bz")
		d.sees("ASCII digit", "more messages", "ESC z")
		d.press("c")
		d.sees("!ESC z")
		d.send("\f")
		d.sees("!ESC z", "clear the screen")
	})
}

func TestInspector(t *testing.T) {
	t.Chdir(t.TempDir())
	atDesk(t, "UTF-8", device.Settings{Emulation: "epson"}, func(d *desk) {
		d.press("ti")
		d.send("\x1bW\x01\x01\x01\x01\x0a\x02one")
		d.send("\fsix\x1f$")
		d.sees("window 1,1-10,2", "cursor 4,1", "waiting for the end of US $", "+100ms", "clear the screen")

		d.press("", tcell.KeyUp, tcell.KeyUp)
		d.send("\x01\x02ten")
		d.sees("Paused", "│ one", "!│ six", "!ten", "22 bytes")
		d.press(" ")
		d.sees("│ six", "│ ten")
		d.press("w")
		d.sees("Wrote vfdemu-1.vfd")
	})
	if result := suite.Run("vfdemu-1.vfd", &suite.Options{}); !result.Passed() {
		t.Error(result.Detail())
	}
}
