package suite

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/vfdemu/vfdemu/internal/dev/testkit"
	"github.com/vfdemu/vfdemu/internal/emulator/setup"
)

// write saves a script beside the files that scripts here may name.
func write(t testing.TB, text string) string {
	t.Helper()
	folder := t.TempDir()
	for name, content := range map[string]string{
		"t.vfd": text, "tea.bin": "Tea", "tea.hex": "54 65 61", "bad.hex": "54 6", "receipt.hex": "1B 3D 01 54 65 61",
		"till.eeprom": `{"format": "vfdemu-eeprom", "version": 1, "emulation": "epson"}`,
	} {
		if name == "t.vfd" || strings.Contains(text, name) {
			testkit.Must(t, os.WriteFile(filepath.Join(folder, name), []byte(content), 0o600))
		}
	}
	return filepath.Join(folder, "t.vfd")
}

func passes(t *testing.T, text string, options Options) {
	t.Helper()
	if result := Run(write(t, text), &options); !result.Passed() {
		t.Errorf("%s\nfails: %s", text, result.Detail())
	}
}

func fails(t *testing.T, text string, options Options, says ...string) *Result {
	t.Helper()
	result := Run(write(t, text), &options)
	for _, want := range says {
		if result.Passed() || !strings.Contains(result.Detail(), want) {
			t.Errorf("%s\ngives: %s\nwant a failure with %q", text, result.Detail(), want)
		}
	}
	return result
}

const (
	glyph   = "send ESC & 01 41 41 05 7F 00 00 00 01 ESC % 01 A"
	receipt = `send ESC = 01 "Tea"` // the printer gets the selector too
	twoFace = "model cd8220d\nsend ESC = 05 \"Tea\""
)

func TestEachExpectationHoldsAndFails(t *testing.T) {
	for _, c := range []struct{ before, right, wrong, says string }{
		{`send "Tea" CR LF "a|b"`, "\n|Tea|\n|a|b   |", "\n|Tea|\n||", "the screen differs"},
		{`send "Café 1"`, "\n|Cafe\u0301\u00A01|\n||", "\n|Cafe 1|\n||", "^"},
		{glyph, "\n|▯|\n||", "\n|A|\n||", "got  |▯"},
		{twoFace, "operator\n|Tea|\n||", "operator\n||\n||", "got  |Tea"},
		{twoFace, "operator.lines.1 Tea", "lines.1 Tea", `lines.1 is "   `},
		{"", "model cd5220", "operator\n||\n||", "use model cd8220d"},
		{"", "windows []", "windows.1.left 1", "has no windows.1.left"},
		{`send "No. 17"`, `/^No\. \d+ +$/ # any order`, `match /No\. \d{3}/`, "|No. 17 "},
		{`send LF "a/b"`, "match 2 /a/b/", "match 1 /a/b/", "row 1 does not match"},
		{`send a CR LF b`, `/a +\nb/`, `/a +b/`, "the screen does not match"},
		{`send LF "Tea"`, "cursor 4 2", "cursor 2 1", "at column 4, row 2, not column 2, row 1"},
		{glyph, "dots 1 1 #.... #.... #.... #.... #.... #.... #...#", "dots 1 1 #.... #.... #.... #.... #.... #.... #....", "#....  #...#"},
		{"send ESC DC2", "MODE Vertical", "mode overwrite", `mode is "vertical", not "overwrite"`},
		{"send ESC * 02", "brightness 2 # dim", "brightness 4", "brightness is 2, not 4"},
		{"send ESC Q A CR", "string-mode TRUE", "string_mode false", "is true, not false"},
		{"send ESC _ 01", "cursor.visible true", "cursor.visible false", "is true"},
		{`send "Tea #1"`, `lines.1 "Tea #1" # the "first"`, `lines.1 "tea #1"`, "lines.1 is"},
		{`send "Tea"`, `lines ["Tea", ""]`, `lines ["tea", ""]`, "lines is"},
		{"emulation epson\nsend US # 01 03", "annunciators [ 3 ]", "annunciators [3, 4]", "is [3], not"},
		{"emulation epson\nsend US # 01 03", "annunciators.1 3", "annunciators.1 4", "is 3, not"},
		{receipt, `selected {"printer": true, "display": false, "operator": false, "customer": false}`, "selected.display true", "is false"},
		{receipt, `printer ESC = 01 "Tea"`, `printer ESC = 01 "Tee"`, "differ from byte 5 on"},
		{receipt + "\nexpect printer ESC = 01 T e a", `printer ""`, `printer "Tea"`, "got    nothing more"},
		{receipt, "printer-file receipt.hex", "printer-file till.eeprom", "from byte 0 on"},
		{"emulation dsp800\nquirk dsp-ack\nsend EOT SOH % ETB", "reply ACK", "reply NAK", "the reply bytes differ"},
		{"send ESC * 09", "diagnostic out-of-range", "diagnostic none", "there is 1 warning (out-of-range)"},
		{"send ESC * 09\nexpect diagnostic out-of-range", "diagnostic none", "diagnostic out-of-range", "no out-of-range warning was given"},
		{`send ESC Q A "Tea"`, "diagnostic unterminated", "diagnostic utf8", "no utf8 hint"},

		{`send "Tea" CLR "Total"`, "shown\n|Tea|\n||", "shown\n|Te|\n||", "never shown"},
		{"send \"Te\"\nsend \"a\" CLR", "shown /Tea/", "shown /Te /", "never shown"},
		{"send ESC Q D \"SALE\" CR\nwait 1m", "shown /^SALE/", "shown /ELAS/", "never shown"},
		{"send ESC * 01 ESC * 04", "shown brightness 1", "shown brightness 2", "never shown"},
		{"send a CLR b CLR c CLR\nexpect shown /b/", "shown /c/", "shown /a/", "never shown"},
		{"send a CLR b\nexpect\n|b|\n||\nsend CLR c CLR", "shown /c/", "shown /a/", "never shown"},
	} {
		passes(t, c.before+"\nexpect "+c.right, Options{})
		wrong := c.before + "\nexpect " + c.wrong
		if result := fails(t, wrong, Options{}, c.says); len(result.Failures) != 1 || result.Failures[0].Place.Line != strings.Count(c.before, "\n")+2 {
			t.Errorf("%s\ndoes not fail once, at its last statement: %s", wrong, result.Detail())
		}
	}
}

func TestShownDoesNotLookAhead(t *testing.T) {
	fails(t, "expect shown /a/\nsend a CLR", Options{}, "t.vfd:1: this was never shown")
}

func TestEachStatement(t *testing.T) {
	for _, text := range []string{
		"\tSEND\t\"Tea\"\n\nExpect\n  |Tea|\n  # Caf\xE9\n  ||",
		"send-file tea.bin\nsend-file \"tea.hex\" # the \"same\"\nexpect lines.1 TeaTea",
		"emulation epson\nsend US T 0C 00\nwait 24h\nwait 1m 1.5s\nexpect /12:01:01$/",
		"send \"Tea\"\npower-cycle\nexpect\n||\n||",
		"self-test\nexpect activity self-test",
		"version 1\nmodel cd8220\ndip 10000011\nexpect model cd8220\nexpect emulation epson\nexpect baud 4800",
		"charset germany\ncodepage pc866\nbaud 300\nsend \"[Ж\"\nexpect lines.1 \"ÄЖ\"\nexpect baud 300",
		"send é ESC c W é €\nexpect lines.1 \"éé€\"",
		"scroll-step 1s\nsend ESC Q D \"ab\" CR\nwait 2500ms\nexpect match 1 /^ {17}ab $/",
		"send \"Tea\"\nemulation epson\nexpect emulation epson\nexpect\n||\n||",
		"eeprom till.eeprom\nexpect emulation epson",
		`eeprom-data {"format": "vfdemu-eeprom", "version": 1, "baud": 300}` + "\nexpect baud 300",
		"printer busy\n" + receipt + "\nexpect printer \"\"\nexpect printer.buffered 6\nprinter ready\nexpect printer ESC = 01 \"Tea\"",
		"printer-busy\nexpect dtr false",
		"printer-busy\ninterface parallel\nexpect dtr true",
		"printer-busy\nflow drop\nsend ESC = 01 \"" + strings.Repeat("x", 202) + "\"\nexpect printer.lost 5",
		"printer-baud 100\n" + receipt + "\nwait 550ms\nexpect printer ESC = 01 \"Te\"",
	} {
		passes(t, text, Options{})
	}
}

func TestPrinterFileIsBesideTheScript(t *testing.T) {
	path := write(t, "printer out.bin\n"+receipt+"\nexpect printer ESC = 01 \"Tea\"")
	result := Run(path, &Options{})
	if got, err := os.ReadFile(filepath.Join(filepath.Dir(path), "out.bin")); !result.Passed() || string(got) != "\x1B=\x01Tea" {
		t.Errorf("the printer got %q, %v: %s", got, err, result.Detail())
	}
}

func TestFaultsOfARun(t *testing.T) {
	for text, says := range map[string]string{
		"send-file gone.bin":           "t.vfd:1:11: cannot read",
		"send-file bad.hex":            "bad.hex:1:4: an odd number",
		"send-file t.vfd":              "is a script",
		"send-file .":                  "not a regular file",
		`send "a Ж"`:                   "t.vfd:1:9: 'Ж' is not in code page pc437",
		`expect printer "Ж"`:           "t.vfd:1:17: 'Ж' is not in code page pc437",
		"expect printer-file gone.bin": "t.vfd:1:21: cannot read",
		"eeprom bad.hex":               "t.vfd:1:8: cannot use EEPROM file",
	} {
		if result := fails(t, text+"\nexpect lit true", Options{}, says); result.Err == nil {
			t.Errorf("%s counts as a failed expectation", text)
		}
	}
}

func TestFlagsWinOverOpeningSettingsOnly(t *testing.T) {
	passes(t, "emulation epson\nbaud 300\nexpect emulation aedex\nexpect baud 300\nemulation logic\nexpect emulation logic",
		Options{Choices: []setup.Choice{{Option: setup.Find("emulation"), Value: "aedex"}}})
}

func TestEEPROMFileIsOnlyRead(t *testing.T) {
	path := write(t, "eeprom till.eeprom\nexpect baud 9600\nsend STX 05 B \"5\" ETX\npower-cycle\nexpect baud 300")
	flag := setup.Choice{Option: setup.Find("eeprom"), Value: filepath.Join(filepath.Dir(path), "till.eeprom")}
	for _, choices := range [][]setup.Choice{nil, {flag}, nil} {
		if result := Run(path, &Options{Choices: choices}); !result.Passed() {
			t.Error(result.Detail())
		}
	}
}

func TestStrict(t *testing.T) {
	const warns = "send CLR\nsend ESC * 09\nsend CLR\nexpect lit true"
	passes(t, warns, Options{})
	fails(t, warns, Options{Strict: true}, "t.vfd:2: warning out-of-range")
	passes(t, warns+"\nexpect diagnostic out-of-range", Options{Strict: true})
	passes(t, "send \"Caf\" C3 A9\nexpect lit true", Options{Strict: true})
}

func TestAFailureComesWithItsLikelyCause(t *testing.T) {
	fails(t, "send CLR\nsend ESC Q A \"Tea\"\nexpect /Tea/", Options{}, "t.vfd:2: warning unterminated")
	fails(t, "printer busy\nsend ESC = 01 \""+strings.Repeat("x", 300)+"\" ESC = 02 a\nexpect /a/", Options{}, "add printer ready")
}

func TestOnlyTheFirstFailuresAreTold(t *testing.T) {
	fails(t, strings.Repeat("expect lit false\n", maxFailures+3), Options{}, "t.vfd:10: ", "3 more failed")
}
