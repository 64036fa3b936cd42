package device_test

import (
	"fmt"
	"math"
	"strings"
	"testing"
	"time"

	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/eeprom"
)

func TestBadSettingsListTheValidOnes(t *testing.T) {
	for _, c := range []struct {
		settings device.Settings
		want     string
	}{
		{device.Settings{Model: "cd9999"}, "cd8220d"},
		{device.Settings{Emulation: "star"}, "dsp800"},
		{device.Settings{DIP: "0101"}, "eight of 0 or 1"},
		{device.Settings{DIP: "0101x101"}, "eight of 0 or 1"},
		{device.Settings{Charset: "mars"}, "germany"},
		{device.Settings{CodePage: "utf-8"}, "pc850"},
		{device.Settings{Baud: 115200}, "38400"},
		{device.Settings{Quirks: []string{""}}, "dsp-ack"},
		{device.Settings{ScrollStep: -time.Second}, "10ms"},
		{device.Settings{Flow: "xon"}, "drop"},
		{device.Settings{Interface: "usb"}, "parallel"},
		{device.Settings{PrinterBaud: -1}, "50"},
	} {
		if _, err := device.New(device.Config{Settings: c.settings}); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%+v: the error is %v, want one with %q", c.settings, err, c.want)
		}
		d := switchOn(t, device.Config{})
		send(t, d, "Tea")
		if before := d.Snapshot(); d.Restart(c.settings) == nil || d.Snapshot() != before {
			t.Errorf("%+v: Restart must fail, and change nothing", c.settings)
		}
	}
}

func TestSavedIsCalledOnlyForAChange(t *testing.T) {
	var rates []int
	d := switchOn(t, device.Config{Saved: func(image *eeprom.Image) { rates = append(rates, image.Baud) }})
	send(t, d, "Tea\x02\x05B1\x03\x02\x05B1\x03\x1Bs\x01\x02\x05\x071\x03")
	if len(rates) != 2 || rates[0] != 4800 || rates[1] != 0 {
		t.Errorf("the saved rates are %v, want 4800 and then none", rates)
	}
}

// A live display sleeps on this, so it is what keeps an idle one off the CPU.
func TestNothingIsDueOnceAllHasSettled(t *testing.T) {
	for _, c := range []struct{ name, set, data string }{
		{"text", "cd5220", "Tea\x1B_\x01"},
		{"a stopped marquee", "cd5220", "\x1BQDSale\rTea"},
		{"an empty marquee", "cd5220", "\x1BQD\r"},
		{"a single pass", "aedex", "!#6Sale\r"},
		{"a hidden clock", "epson", "\x1FU\n"},
		{"a dark screen", "epson", "\x1FE\xFF"},
		{"a self-test", "epson", "\x1F@"},
	} {
		d := switchOn(t, device.Config{Settings: device.Settings{Emulation: c.set}})
		send(t, d, c.data)
		d.Advance(time.Minute)
		if wait, ok := d.NextChange(); ok {
			t.Errorf("after %s, a change is due in %v", c.name, wait)
		}
	}
}

func TestTimeNeverRunsBackOrOver(t *testing.T) {
	d := switchOn(t, device.Config{Settings: device.Settings{Emulation: "epson"}})
	send(t, d, "\x1FE\x01\x1F:\x1FUabc\x1F:\x1F^\x00\x00")
	for _, elapsed := range []time.Duration{time.Second, -time.Hour, math.MaxInt64, math.MaxInt64} {
		before := d.Now()
		d.Advance(elapsed)
		if wait, _ := d.NextChange(); d.Now() < before || wait < 0 {
			t.Errorf("Advance(%v) went from %v to %v, with a change due in %v", elapsed, before, d.Now(), wait)
		}
	}
}

func TestAModelAndASetChooseEachOther(t *testing.T) {
	for _, c := range []struct{ model, set, want string }{
		{"led8", "", "led8 led8 2400"},
		{"", "led8", "led8 led8 2400"},
		{"", "ncr", "ncr5976 ncr 9600"},
		{"cd8220", "ncr", "cd8220 ncr 9600"},
		{"led8", "epson", "cd5220 epson 9600"}, // digits cannot show text
		{"led8", "ncr", "ncr5976 ncr 9600"},
	} {
		s := switchOn(t, device.Config{Settings: device.Settings{Model: c.model, Emulation: c.set}}).Snapshot()
		if got := fmt.Sprint(s.Model, " ", s.Emulation, " ", s.Baud); got != c.want {
			t.Errorf("model %q with set %q is %s, want %s", c.model, c.set, got, c.want)
		}
	}
}
