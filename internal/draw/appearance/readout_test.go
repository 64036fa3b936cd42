package appearance

import (
	"testing"

	"github.com/vfdemu/vfdemu/device"
)

func readoutAfter(t *testing.T, stream string, quirks ...string) Readout {
	t.Helper()
	d, err := device.New(device.Config{Settings: device.Settings{Model: "led8", Quirks: quirks}})
	if err != nil {
		t.Fatal(err)
	}
	if _, err := d.Write([]byte(stream)); err != nil {
		t.Fatal(err)
	}
	return ReadoutOf(new(d.Snapshot().Frame))
}

// The numbers are those of any seven-segment decoder's data sheet: bit 0 is bar a, bit
// 6 is bar g, and bit 7 is the point.
func TestANumberLightsItsBars(t *testing.T) {
	for number, want := range map[string][Digits]Segments{
		"01234567":         {0x3F, 0x06, 0x5B, 0x4F, 0x66, 0x6D, 0x7D, 0x07},
		"-8.9":             {5: 0x40, 0xFF, 0x6F},
		"-.1":              {5: 0x40, 0x80, 0x06},
		"1..":              {6: 0x86, 0x80},
		"1.1.1.1.1.1.1.1.": {0x86, 0x86, 0x86, 0x86, 0x86, 0x86, 0x86, 0x86},
		"":                 {},
	} {
		if got := readoutAfter(t, "\x1BQA"+number+"\r").Digits; got != want {
			t.Errorf("%q lights % X, want % X", number, got, want)
		}
	}
	if got, want := readoutAfter(t, "\x1BQA1.7\r", "led-left").Digits, ([Digits]Segments{0x86, 0x07}); got != want {
		t.Errorf("from the left, it lights % X, want % X", got, want)
	}
	if got, want := readoutAfter(t, "\x1B_1\x1Bl8").Digits, ([Digits]Segments{7: Underline}); got != want {
		t.Errorf("the cursor lights % X, want % X", got, want)
	}
}

func TestEveryMixtureOfWordsIsRead(t *testing.T) {
	for mixture := range 1 << len(Words) {
		var want [len(Words)]bool
		stream := "\x02L"
		for i := range want {
			want[i] = mixture>>i&1 == 1
			stream += string(rune('0' + mixture>>i&1))
		}
		if got := readoutAfter(t, stream).Words; got != want {
			t.Errorf("%q lights %v, want %v", stream, got, want)
		}
	}
}
