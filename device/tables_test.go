package device_test

import (
	"bytes"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/eeprom"
	"github.com/vfdemu/vfdemu/font"
	"github.com/vfdemu/vfdemu/parser"
)

// eachCommand calls visit for every row of every table.
func eachCommand(visit func(parser.Set, *parser.Command)) {
	for _, set := range parser.Sets() {
		for _, c := range set.Commands() {
			visit(set, &c)
		}
	}
}

// The device trusts the labels, so a misspelt one would silently mean the
// default.
func TestEveryLabelResolves(t *testing.T) {
	eachCommand(func(set parser.Set, c *parser.Command) {
		ranges := []parser.Range{{Label: c.Label}}
		if len(c.Args) > 0 {
			ranges = c.Args[0].Ranges
		}
		for _, r := range ranges {
			var err error
			switch c.Op {
			case parser.SaveCountry:
				if r.Label != "factory" && r.Label != "user" {
					_, err = font.ParseNational(r.Label)
				}
			case parser.SetNational, parser.SetCountry:
				_, err = font.ParseNational(r.Label)
			case parser.SetPage:
				_, err = font.ParsePage(r.Label)
			case parser.SetCharset:
				if _, err = font.ParseNational(r.Label); err != nil {
					_, err = font.ParsePage(r.Label)
				}
			case parser.SaveSet:
				_, err = parser.ParseSet(r.Label)
			}
			if err != nil {
				t.Errorf("%s, %s, byte %02X: %v", set, c.Name, r.Low, err)
			}
		}
	})
}

// checkSaved fails unless the display's EEPROM comes back from its file, and a
// display can start with it.
func checkSaved(t failer, d *device.Device) {
	t.Helper()
	image := d.EEPROM()
	file := image.Encode()
	back, err := eeprom.Decode(bytes.NewReader(file))
	if err != nil {
		t.Fatalf("a saved EEPROM is refused: %v\n%s", err, file)
	}
	if back != image {
		t.Fatalf("the EEPROM changed in its file (-saved +read):\n%s", cmp.Diff(image, back))
	}
	switchOn(t, device.Config{EEPROM: back})
}

func TestEverySettingSurvivesTheFile(t *testing.T) {
	eachCommand(func(set parser.Set, c *parser.Command) {
		if c.Op != parser.SaveBaud && c.Op != parser.SaveParity && c.Op != parser.SaveCountry && c.Op != parser.SaveSet {
			return
		}
		for _, r := range c.Args[0].Ranges {
			command := append([]byte(c.Code), r.Low)
			for _, arg := range c.Args[1:] {
				command = append(command, arg.Ranges[0].Low)
			}
			d := switchOn(t, device.Config{Settings: device.Settings{Emulation: set.String()}})
			send(t, d, string(command)+c.End)
			if d.EEPROM() == (eeprom.Image{}) {
				t.Errorf("%s: % X saved nothing", set, command)
			}
			checkSaved(t, d)
		}
	})
}

// allCodes are the character codes, from 20 to FF.
func allCodes() string {
	var codes []byte
	for code := 0x20; code <= 0xFF; code++ {
		codes = append(codes, byte(code))
	}
	return string(codes)
}

func TestEveryMessageAndGlyphSurvivesTheFile(t *testing.T) {
	codes := allCodes()
	d := switchOn(t, device.Config{})
	send(t, d, "\x02\x05L1"+codes[:eeprom.MaxMessage]+"\x03\x02\x05L2"+codes[eeprom.MaxMessage:]+"\x03")
	send(t, d, "\x1B&\x01\x20\xFF")
	for i := range len(codes) {
		send(t, d, "\x05"+strings.Repeat(codes[i:i+1], 5))
	}
	send(t, d, "\x1Bs\x01")

	image := d.EEPROM()
	if got := image.Messages[0] + image.Messages[1]; got != codes {
		t.Errorf("the messages hold %q", got)
	}
	if want := (eeprom.Glyph{Defined: true, Columns: [5]byte{0x7F, 0x7F, 0x7F, 0x7F, 0x7F}}); image.Glyphs[0xFF] != want {
		t.Errorf("glyph FF is %v, want %v", image.Glyphs[0xFF], want)
	}
	checkSaved(t, d)
}

func TestEveryCharacterSurvivesInALayer(t *testing.T) {
	var all []device.Settings
	for _, page := range font.Pages() {
		all = append(all, device.Settings{Emulation: "dsp800", CodePage: page.String()})
	}
	for _, national := range font.Nationals() {
		all = append(all, device.Settings{Emulation: "dsp800", Charset: national.String()})
	}
	for _, settings := range all {
		d := switchOn(t, device.Config{Settings: settings})
		// The 224 codes need six screens. The last has a glyph too.
		for codes := allCodes(); codes != ""; codes = codes[min(len(codes), eeprom.LayerCells):] {
			if len(codes) < eeprom.LayerCells {
				send(t, d, "\x04\x01&A\x01\x02\x03\x04\x05\x17A")
			}
			send(t, d, codes[:min(len(codes), eeprom.LayerCells)]+"\x04\x01S5\x17")
			if layer := d.EEPROM().Layers[4]; layer.Lines() != d.Snapshot().Lines() {
				t.Fatalf("%+v: the layer holds %q, and the screen %q", settings, layer.Lines(), d.Snapshot().Lines())
			}
			checkSaved(t, d)
		}
	}
}
