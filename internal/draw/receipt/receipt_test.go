package receipt

import (
	"strings"
	"testing"
	"unicode"

	"pgregory.net/rapid"

	"github.com/vfdemu/vfdemu/internal/dev/testkit"
)

// read gives a Paper one byte at a time, and looks at it after each.
func read(data []byte) (lines []Line) {
	p := Paper{Keep: 6}
	for i := range data {
		p.Print(data[i : i+1])
		lines = p.Lines()
	}
	return lines
}

func TestOnlyTheTextIsLeft(t *testing.T) {
	for data, want := range map[string]string{
		"Tea\r\nTotal\t2.20":                                  "Tea|Total   2.20",
		"\x1b@\x1b!0\x1bE1\x1d!\"Shop\x1bp0<x\n\n\n\nTea":     "Shop||Tea",
		"\x1ba1Shop\n\x1ba\x022.20\n\x1b@Tea":                 "center:Shop|right:2.20|Tea",
		"\x82 \x1bt\x10\x80 \x1bt\x13\xd5 \x1b@\x82":          "é € € é",
		"Tea\x1bd\x03\x1dVA0Cake\x1dV0Bun\x1bi":               "Tea|[cut]|Cake|[cut]|Bun|[cut]",
		"\x1dv0\x00\x02\x00\x02\x00abcdTea":                   "[picture]|Tea",
		"\x1b*\x21\x01\x00abc\n\x1b*\x00\x02\x00ab\nTea":      "[picture]|Tea",
		"\x1dk\x04123\x00Tea\x1dkI\x03abcBun":                 "[barcode]|Tea|[barcode]|Bun",
		"\x1d(k\x05\x001P0ab\x1d(k\x03\x001Q0Tea":             "[2D code]|Tea",
		"\x1d8L\x03\x00\x00\x00abc\x1bDab\x00\x10\x04\x01Tea": "[picture]|Tea",
		"\x1cq\x01\x01\x00\x01\x00abcde\x1dv0Tea":             "Tea",
		"\x1b&\x03AB\x01abc\x01\x1bDaTea":                     "Tea",
		"\x1bB12\x1b41Tea":                                    "Tea",
		"\x1bR\x03#2 \x1bR\x02[ \x1b@#":                       "£2 Ä #",
		"\x1bt\x14\xa8a":                                      "\uFFFDa",
		"1\n2\n3\n4\n5\n6\n7\n8":                              "3|4|5|6|7|8",
		"Tea\x1dv0\x00\xff\xff\xff\xffcut short":              "Tea|[picture]",
	} {
		var got []string
		for _, line := range read([]byte(data)) {
			if line.Mark {
				line.Text = "[" + line.Text + "]"
			} else if line.Align != "left" {
				line.Text = line.Align + ":" + line.Text
			}
			got = append(got, line.Text)
		}
		testkit.Equal(t, "the receipt", strings.Join(got, "|"), want)
	}
}

// The bytes are those of two npm packages, which choose the pages by themselves.
func TestPagesHaveThePrintersNumbers(t *testing.T) {
	for data, want := range map[string]string{
		// node-thermal-printer
		"\x1bt\x00K\x84se 3,50 \x1bt\x0f\xa4\n": "Käse 3,50 €",
		"\x1bt\x0e\x92\xa9\xe1\xa0\n":           "Τσάι",
		"\x1bt\x0d\x9feker \x8d\xa7\n":          "şeker ığ",
		"\x1bt\x24\x9a\x84\n":                   "תה",
		// @point-of-sale/receipt-printer-encoder
		"\x1b@\x1c.\x1bM\x00\x1bt\x0b\xd0\xec\x9b\xe3\n\r": "Τσάι",
		"\x1bt\x0c\xadeker \xd5\xa7\n\r":                   "şeker ığ",
		"\x1bt\x12\x9d\xa2d\xab\n\r":                       "Łódź",
		"\x1bt\x11\x97\xa0\xa9\n\r":                        "Чай",
		"\x1bt\x00K\x84se 3,50 \x1bt\x0d\xd5\n\r":          "Käse 3,50 €",
	} {
		testkit.Equal(t, "the line", read([]byte(data))[0].Text, want)
	}
}

func TestEveryPageIsWhole(t *testing.T) {
	for number := range pages {
		for code := 0x80; code <= 0xFF; code++ {
			if r := character(byte(code), number, 0); unicode.IsControl(r) {
				t.Errorf("page %d gives %q for %02X", number, r, code)
			}
		}
	}
}

func TestAnyBytesGiveShortLinesOfText(t *testing.T) {
	bytes := rapid.OneOf(rapid.Byte(), rapid.SampledFrom([]byte("\x1b\x1d\t(*8kvt&q\x1c")))
	for seed := range 300 {
		for _, line := range read(rapid.SliceOfN(bytes, 0, 200).Example(seed)) {
			if len([]rune(line.Text)) > maxColumns || strings.ContainsFunc(line.Text, unicode.IsControl) {
				t.Fatalf("seed %d gives %q", seed, line.Text)
			}
		}
	}
}
