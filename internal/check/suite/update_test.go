package suite

import (
	"os"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"golang.org/x/text/encoding/unicode"

	"github.com/vfdemu/vfdemu/internal/dev/testkit"
)

// stale is a script with each old value and its new one between « and ».
const stale = `Expect Brightness «1→4» # first
# Grüße
send "Café #1" ESC = 03 "|"
expect   # the item
	«|Tea|→|Café #1|            |»  
  # between the rows
	||
EXPECT  cursor «1  1→9 1»	#no space, and a "quote"
expect cursor 9   1
expect string-mode «true→false» # stays
expect mode «Vertical→overwrite»
expect lines.1 «"Tea # 1"→"Café #1|            "» # the "first"
expect lines.1 «Tea→"Café #1|            "»
expect line_lit «[ false, true ]→[true,true]» # both
expect dots 20 2 «##### ##### ##### ##### ##### ##### #####→..... ..... ..... ..... ..... ..... .....» # blank
expect printer «# CR→ESC = 03 "|"»
expect reply «ACK→""»`

// side returns the old (0) or the new (1) script.
func side(n int) string {
	parts := strings.FieldsFunc(stale, func(r rune) bool { return r == '«' || r == '»' })
	for i := 1; i < len(parts); i += 2 {
		parts[i] = strings.Split(parts[i], "→")[n]
	}
	return strings.Join(parts, "")
}

func contentOf(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	testkit.Must(t, err)
	return string(data)
}

func TestUpdateChangesOnlyStaleValues(t *testing.T) {
	wide := func(order unicode.Endianness, bom unicode.BOMPolicy) func(string) string {
		return func(text string) string {
			text, err := unicode.UTF16(order, bom).NewEncoder().String(strings.ReplaceAll(text, "\n", "\r\n"))
			testkit.Must(t, err)
			return text
		}
	}
	for name, save := range map[string]func(string) string{
		"plain":          func(text string) string { return text },
		"BOM":            func(text string) string { return "\uFEFF" + text + "\n" },
		"CRLF":           strings.NewReplacer("\n", "\r\n").Replace,
		"CR":             strings.NewReplacer("\n", "\r").Replace,
		"legacy comment": strings.NewReplacer("Grüße", "Gr\xFC\xDFe").Replace,
		"UTF-16LE":       wide(unicode.LittleEndian, unicode.UseBOM),
		"UTF-16BE":       wide(unicode.BigEndian, unicode.IgnoreBOM),
	} {
		path := write(t, save(side(0)))
		if result := Run(path, &Options{Update: true}); !result.Passed() || result.Updated != strings.Count(stale, "→") {
			t.Errorf("%s: %d were updated: %s", name, result.Updated, result.Detail())
		}
		if diff := cmp.Diff(save(side(1)), contentOf(t, path)); diff != "" {
			t.Errorf("%s: %s", name, diff)
		}
		if result := Run(path, &Options{}); !result.Passed() {
			t.Errorf("%s: after the update: %s", name, result.Detail())
		}
	}
}

func TestUpdateLeavesWhatItCannotMend(t *testing.T) {
	for _, text := range []string{
		"expect /Tea/", "expect shown\n|Tea|\n||", "expect diagnostic utf8", "expect printer-file tea.bin",
		"expect lit false\nsend Ж",
	} {
		path := write(t, text)
		if result := Run(path, &Options{Update: true}); result.Passed() || result.Updated > 0 || contentOf(t, path) != text {
			t.Errorf("%q became %q, with %d updates", text, contentOf(t, path), result.Updated)
		}
	}
}

func TestUpdateDoesNotTouchAFreshFile(t *testing.T) {
	path := write(t, "expect\n||\n||")
	before, err := os.Stat(path)
	testkit.Must(t, err)
	result := Run(path, &Options{Update: true})
	if after, _ := os.Stat(path); !result.Passed() || !os.SameFile(before, after) {
		t.Error("the file was replaced.", result.Detail())
	}
}
