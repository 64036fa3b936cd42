package encoding_test

import (
	"strings"
	"testing"

	"github.com/vfdemu/vfdemu/font"
	"github.com/vfdemu/vfdemu/internal/explain/encoding"
)

func TestCharactersCutToTheirLowBytes(t *testing.T) {
	for _, c := range []struct{ text, want string }{
		{"Baker’s loaf", "’"}, {"BAKER’S", "’"}, {"Kids’ menu", "’"}, {"l’eau", "’"}, {"d’orange", "’"}, {"we’re", "’"},
		{"Tea – large", "–"}, {"Open 9–17", "–"}, {"Tea — large", "—"}, {"The “Big One”", "“Big One”"},
		{"Dziękujemy!", "Dziękujemy"}, {"2 Děkujeme", "Děkujeme"}, {"QAPączek", "Pączek"},
		{"Молоко 89", "Молоко"}, {"Масло", "Масло"},

		{"Tea\x19Jam", ""}, {"\x19Tea", ""}, {"Tea\x05", ""}, {"\x01pple", ""}, {"Tea\x0EJam", ""}, {"\x1CSale", ""},
		{"Total\x132.20", ""}, {"\x1C1250", ""}, {"\x1220450", ""}, {"\x1E?", ""}, {"\x1CBEEF", ""}, {"\x1ECOFFEE", ""},
		{"Tea\x07Jam", ""}, {"ra\x0Cuna", ""}, {"Qzx\x07qjw", ""}, {"\x1C:::::", ""}, {"2Pączek", "Pączek"}, {"Молокоxyz", "Молоко"},
		{"2 pączki", "pączki"}, {"ONE\x0CTWO", ""}, {"C\x1EUS", ""}, {"X\x0EAD", ""}, {"tea\x07thank", ""},
	} {
		var data []byte
		for _, r := range c.text {
			data = append(data, byte(r))
		}
		control := strings.IndexFunc(string(data), func(r rune) bool { return r < ' ' })
		if cut, ok := encoding.FindCut(data, control); cut.Text != c.want || ok != (c.want != "") {
			t.Errorf("%q: got %+v, %v; want %q", c.text, cut, ok, c.want)
		}
	}
}

func TestOnlyAControlByteIsLookedAt(t *testing.T) {
	data := []byte("Ma|a") // or Maża
	for _, i := range []int{2, len(data)} {
		if cut, ok := encoding.FindCut(data, i); ok {
			t.Errorf("byte %d is taken for %q", i, cut.Text)
		}
	}
}

func TestAEuroSignCutToItsLowByte(t *testing.T) {
	for text, want := range map[string]int{
		"Total \xAC3.20": 6, "3,20 \xAC": 5, "3,20\xAC  ": 4,
		"Chicken \xAC 3.50": -1, "2.50 \xAClb": -1, "1\xAC2.50": -1, "\xAC \xAB 2.50 \xAC": -1, "2.50 \xAB": -1,
	} {
		if got := encoding.FindCutEuro([]byte(text), font.Charset{}); got != want {
			t.Errorf("%q: got %d, want %d", text, got, want)
		}
	}
	if got := encoding.FindCutEuro([]byte("2.50 \xAC"), font.Charset{Page: font.PC866}); got >= 0 {
		t.Error("2.50 м is taken for a price")
	}
}
