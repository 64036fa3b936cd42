package encoding_test

import (
	"testing"

	"github.com/vfdemu/vfdemu/font"
	"github.com/vfdemu/vfdemu/internal/explain/encoding"
)

func TestUTF8IsFound(t *testing.T) {
	for _, c := range []struct {
		why   string
		data  string
		shown font.Page
		at    int
	}{
		{"a letter of a page", "Käse", font.PC437, 1},
		{"a letter of none", "Tea 茶", font.PC437, 4},
		{"the last character is cut short", "ä\xC3", font.PC437, 0},
		{"ASCII", "Tea", font.PC437, -1},
		{"no till writes Syriac", "ܐ", font.PC437, -1},
		{"after an invalid byte", "\xFFä", font.PC437, -1},
		{"before one, as in ﾃｰﾌﾞﾙ", "\xC3\xB0\xCC\xDE\xD9", font.PC437, -1},

		{"ﾃｩ is Japanese", "é", font.Katakana, -1},
		{"also after a space", "1 é", font.Katakana, -1},
		{"but not in a Latin word", "Café", font.Katakana, 3},
		{"Рџ is Cyrillic", "П", font.Windows1251, -1},
		{"Р’ has an apostrophe", "В", font.Windows1251, -1},
		{"тВм is too, but € is far more likely", "€", font.PC866, 0},
	} {
		if at := encoding.UTF8([]byte(c.data), font.Charset{Page: c.shown}); at != c.at {
			t.Errorf("%s: % X on %s gives %d, want %d", c.why, c.data, c.shown, at, c.at)
		}
	}
}

// feed gives a UTF16 each byte in turn, as a display that drops control bytes would, and counts its findings.
func feed(u *encoding.UTF16, data string, offset int64) (findings int) {
	for i, b := range []byte(data) {
		if u.Feed([]byte{b}, offset+int64(i), b < ' ') {
			findings++
		}
	}
	return findings
}

func TestUTF16IsFoundOnce(t *testing.T) {
	const tea = "T\x00e\x00a\x00"
	for _, c := range []struct {
		why, data string
		findings  int
	}{
		{"Latin", tea + "s\x00", 1},
		{"Russian capitals", "\x1C\x04\x1E\x04\x1B\x04\x1E\x04", 1},
		{"Greek", "\x93\x03\xAC\x03\xBB\x03\xB1\x03", 1},
		{"Polish", "T\x00B\x01a\x00|\x01a\x00", 1},
		{"a euro sign", "1\x00\xAC 2\x00\xAC 3\x00", 1},
		{"one text, with a command in it", tea + "\x1B@" + tea, 1},
		{"two texts, far apart", tea + "Rye bread and jam " + tea, 2},

		{"two characters", "T\x00e\x00", 0},
		{"two characters, twice", "T\x00e\x00..T\x00e\x00", 0},
		{"small arguments", "\x01\x00\x12\x00\x12\x00\x01\x00", 0},
		{"small arguments after 04", "\x01\x04\x01\x04\x02\x04\x01\x04", 0},
		{"small arguments and spaces", "\x01\x00\x01 \x01 \x01\x00\x01\x00", 0},
		{"04 as a character is no block", "T\x00e\x01\x04\x01\x04\x01a\x01", 0},
		{"padding", "Tea\x00\x00\x00\x00\x00\x00Jam", 0},
		{"01 is too common to count", "T\x00e\x01a\x01s\x01s\x01", 0},
		{"or to start a stretch", "T\x01e\x00a\x00", 0},
	} {
		if findings := feed(new(encoding.UTF16), c.data, 0); findings != c.findings {
			t.Errorf("%s: % X is found %d times, want %d", c.why, c.data, findings, c.findings)
		}
	}
}

func TestArgumentsAreNoUTF16(t *testing.T) {
	const columns = "\x7F\x00\x7F\x00\x7F\x00\x7F\x00"
	var u encoding.UTF16
	if u.Feed([]byte(columns), 0, false) || u.Open() {
		t.Error("the columns of a glyph open a stretch")
	}
	if feed(&u, "T\x00", 8) > 0 || u.Feed([]byte(columns), 10, false) {
		t.Error("the columns of a glyph count for a stretch that is open")
	}
}

func TestAStretchOfUTF16HasNoGap(t *testing.T) {
	var u encoding.UTF16
	if feed(&u, "T\x00e\x00", 0)+feed(&u, "a\x00", 100) > 0 {
		t.Error("bytes far apart make a stretch")
	}
}

func TestWhatUTF16Covers(t *testing.T) {
	var u encoding.UTF16
	if feed(&u, "T\x00", 10); u.Covers(10) {
		t.Error("a stretch covers bytes before it is found")
	}
	feed(&u, "e\x00a\x00", 12)
	for offset, want := range map[int64]bool{9: false, 10: true, 15: true, 17: false} {
		if u.Covers(offset) != want {
			t.Errorf("Covers(%d) is not %v", offset, want)
		}
	}
}

func TestNarrow(t *testing.T) {
	for _, c := range []struct {
		data         string
		at, from, to int
		text         string
	}{
		{"T\x00e\x00a\x00", 0, 0, 6, "Tea"},
		{"\x00T\x00e\x00a", 5, 0, 6, "Tea"},
		{"Jam\xFF\xFE\x27\x04\x30\x04\x39\x04Jam", 6, 3, 11, "Чай"},
		{"T\x00zzzz", 3, 0, 0, ""},
	} {
		if from, to, text := encoding.Narrow([]byte(c.data), c.at); from != c.from || to != c.to || text != c.text {
			t.Errorf("%q: got %q from %d to %d, want %q from %d to %d", c.data, text, from, to, c.text, c.from, c.to)
		}
	}
}
