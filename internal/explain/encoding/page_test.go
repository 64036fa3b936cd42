package encoding_test

import (
	"testing"

	"github.com/vfdemu/vfdemu/font"
	"github.com/vfdemu/vfdemu/internal/explain/encoding"
)

func codes(t *testing.T, text string, page font.Page) []byte {
	t.Helper()
	data, ok := encoding.Encode(text, font.Charset{Page: page})
	if !ok {
		t.Fatalf("%s lacks a character of %q", page, text)
	}
	return data
}

func TestTextInAnotherPageIsFound(t *testing.T) {
	for _, c := range []struct {
		sent, shown font.Page
		texts       []string
	}{
		{font.Windows1251, font.PC866, []string{"Молоко 89.90", "ИТОГО: 120,00", "СДАЧА", "Чай 10", "Хліб"}},
		{font.Windows1251, font.PC437, []string{"Молоко 89.90", "Сдача"}},
		{font.PC866, font.PC437, []string{"Молоко 89.90", "Спасибо за покупку"}},
		{font.PC866, font.Windows1251, []string{"Спасибо за покупку"}},
		{font.Windows1252, font.PC437, []string{"Käse", "Café 2,50", "Total 2,50 €", "£2.50", "Niño", "Plátano", "Öl", "Weißbier", "CAFÉ", "Blåbær", "Crêpe"}},
		{font.Windows1252, font.PC437, []string{"Baker’s loaf", "BAKER’S", "l’eau", "Today’s special", "“Special” 2.20", "The “Big One”"}},
		{font.Windows1252, font.PC437, []string{"Tea – large", "Open 9–17", "Tea — 2.20", "grandmother’s", "CHEF’S PIE"}},
		{font.Windows1252, font.PC858, []string{"Baker’s loaf", "Chef’s choice"}},
		{font.PC866, font.Windows1251, []string{"Да"}},
		{font.Windows1252, font.PC866, []string{"Käse", "Baker’s loaf"}},
		{font.Windows1252, font.PC858, []string{"Grüße", "Réduction", "2,50 €"}},
		{font.PC437, font.Windows1252, []string{"Käse Grüße"}},
		{font.PC858, font.PC437, []string{"Total 2,50 €"}},
		{font.Windows1250, font.PC437, []string{"Děkujeme za nákup"}},
		{font.Windows1253, font.PC437, []string{"Ευχαριστούμε"}},
		{font.Katakana, font.PC437, []string{"ｱﾘｶﾞﾄｳｺﾞｻﾞｲﾏｼﾀ", "ｲﾗｯｼｬｲﾏｾ", "ｺﾞｳｹｲ 1,280", "ｵﾂﾘ 720", "ｺｰﾋｰ", "ｵｱｽﾞｶﾘ", "ｼｮｳｹｲ"}},
	} {
		for _, text := range c.texts {
			data := codes(t, text, c.sent)
			if page, ok := new(encoding.Pages).Meant(data, c.shown); !ok || encoding.Decode(data, font.Charset{Page: page}) != text {
				t.Errorf("%q from %s on %s: got %s, %v", text, c.sent, c.shown, page, ok)
			}
			if page, ok := new(encoding.Pages).Meant(data, c.sent); ok {
				t.Errorf("%q on its own %s is taken for %s", text, c.sent, page)
			}
		}
	}
}

func TestDrawingsAndSignsAreMeant(t *testing.T) {
	for _, text := range []string{
		"╔══Käse══╗", "┌Menu┐", "│Tea│2.20│", "╔══╦══╗", "└─Tea", "Vol██▌░░", "▐Sale▌", "░▒▓█▓▒░", "«·°·»", "«««SALE»»»",
		"½ kg 21°C ±2", "5µm m² 4kΩ", "¿Qué? ¡Sí!", "CAFé", "STRAßE", "ß-Carotin", "αßΓπΣσµτΦΘΩδ",
		"ñ", "Ü", "Ä Ö Ü ß", "äöü", "ÄÖÜäöüß", "╔", "≡ Menu", "√ Paid", "■ Tea", "2 ó 3", "2 à 3,50", "N°5", "1ª", "Tea·Jam", "├─Tea",
		"200 г", "5 р", "2 Х 3.50", "Хлiб", "Мoлoкo", "Сок Rich 1л", "шт", "ИТОГО", "№12", "КАССА №1", "МолокоДомик",
		"GRÆS", "BLÅ RAJGRÆS", "û 5", "5 û", "Tea û", "û Tea", "Tea ε",
		"5 Ч 30",
		"[███░░░]", "▄▀▄▀▄▀", "┌──┬──┐", "──┤Tea├──", "█Sale█", "Tea│Jam", "«Tea»", "╚═╩═", "─┼─┼─", "▓▒░Sale░▒▓",
	} {
		for _, page := range []font.Page{font.PC437, font.PC850, font.PC866} {
			data, has := encoding.Encode(text, font.Charset{Page: page})
			if meant, ok := new(encoding.Pages).Meant(data, page); has && ok {
				t.Errorf("%q on %s is taken for %s", text, page, meant)
			}
		}
	}
}

func TestAChartOfTheFontIsNoText(t *testing.T) {
	var pages encoding.Pages
	if page, ok := pages.Meant([]byte("\xEC\xED\xEE\xEF\xE0 \xEC\xEE\xEB\xEE\xEA\xEE"), font.PC437); ok {
		t.Errorf("four codes in their order are taken for %s", page)
	}
	if _, ok := pages.Meant([]byte("1234 \xEC\xEE\xEB\xEE\xEA\xEE"), font.PC437); !ok {
		t.Error("a number is taken for a chart")
	}
}

func TestOfPagesThatReadAlikeThatOfWindowsIsNamed(t *testing.T) {
	if page, _ := new(encoding.Pages).Meant([]byte("K\xE4se"), font.PC437); page != font.Windows1252 {
		t.Errorf("got %s", page)
	}
}

func TestAPageThatTheHostAskedForNeedsLessEvidence(t *testing.T) {
	for data, want := range map[string]bool{"\x84\xA0": true, "K\x84se": false, "\xEC\xEC\xEC\xEC\x9A\xEA\x9C": false} {
		if got := encoding.ReadsBetter([]byte(data), font.PC866, font.PC437); got != want {
			t.Errorf("%q: got %v", data, got)
		}
	}
	if encoding.ReadsBetter([]byte("\x9A\x9A\x9C\x9A\xB7\xEA\xC7\xEC"), font.Windows1251, font.PC437) {
		t.Error("junk in both pages reads better in one")
	}
	if encoding.ReadsBetter([]byte("K\x84se"), font.PC858, font.PC437) {
		t.Error("a page that shows the same reads better")
	}
}

func TestSearchesAreRationed(t *testing.T) {
	const flood = 5000
	russian := codes(t, "Молоко", font.PC866)
	frame := codes(t, "╔══Käse══╗", font.PC437)
	after := func(first []byte) *encoding.Pages {
		pages := new(encoding.Pages)
		for range flood {
			pages.Meant(first, font.PC437)
		}
		return pages
	}
	count := func(pages *encoding.Pages, data []byte, shown font.Page) (named int) {
		for range 10 {
			if _, ok := pages.Meant(data, shown); ok {
				named++
			}
		}
		return named
	}
	if named := count(after(codes(t, "Käse", font.PC437)), russian, font.PC437); named != 10 {
		t.Errorf("ordinary text has used up the searches: %d of 10 named", named)
	}
	if named := count(after(frame), codes(t, "Käse Grüße", font.PC437), font.Windows1252); named > 1 {
		t.Errorf("a flood of odd text has left searches for %d of 10", named)
	}
	if named := count(after(russian), frame, font.PC437); named > 0 {
		t.Errorf("after a flood of Russian, a frame is taken for it %d times", named)
	}
}

func TestControlCodesStandForThemselves(t *testing.T) {
	const text = "\x1B@Tea\r"
	if data, ok := encoding.Encode(text, font.Charset{}); !ok || string(data) != text {
		t.Errorf("Encode gives %q, %v", data, ok)
	}
	if got := encoding.Decode([]byte(text), font.Charset{}); got != text {
		t.Errorf("Decode gives %q", got)
	}
}

func TestAFloodOfOneWrongPageIsStillFound(t *testing.T) {
	var pages encoding.Pages
	data := codes(t, "Молоко", font.Windows1251)
	for i := range 2000 {
		if page, ok := pages.Meant(data, font.PC866); !ok || page != font.Windows1251 {
			t.Fatalf("text %d: got %s, %v", i, page, ok)
		}
	}
}
