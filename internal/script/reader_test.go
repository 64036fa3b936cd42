package script

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf8"

	"golang.org/x/text/encoding/unicode"

	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/internal/emulator/setup"
)

// describe parses a script, and returns its settings and each of its steps as
// text. It opens no printer and no file to send.
func describe(r io.Reader) (steps []string, err error) {
	var s setup.Setup
	script := newReader("t.vfd", r)
	if err := script.header(&s); err != nil {
		return nil, err
	}
	steps = append(steps, fmt.Sprint(s.Settings, s.Printer, s.Image))
	for {
		var step Step
		path, err := script.next(&step)
		if errors.Is(err, io.EOF) {
			return steps, nil
		} else if err != nil {
			return steps, err
		}
		text := fmt.Sprint(step.Place, step.Statement(), step.Parts, path)
		if e := step.Expect; e != nil {
			text += fmt.Sprint(e.Shown, e.stream, e.code)
			if s := new(device.Snapshot); e.screen != nil {
				message, edits := e.screen.mismatch(s)
				text += fmt.Sprint(e.Holds(s), message, edits)
			}
		}
		steps = append(steps, text)
	}
}

func TestErrorsGiveThePlaceAndTheFix(t *testing.T) {
	for _, c := range []struct{ text, place, fix string }{
		{"\n# note\n  sned CR", "3:3", "use send, show, marquee, glyph, send-file, wait"},
		{"\x1b[32msend CR\x1b[0m", "1:1", "colour code"},
		{"send", "1:5", `as in send CLR "Tea"`},
		{`send "é" 1`, "1:10", `write 01`},
		{`send "Tea" # the item`, "1:14", "comment on a line of its own"},
		{`send US # 01 5`, "1:14", "write 05"},
		{"send \"Caf\xE9\"", "1:10", "save it as UTF-8"},
		{"send-file", "1:10", "name is missing"},
		{"wait 5", "1:6", "a number and a unit"},
		{"wait 9000h\nwait 601h", "2:6", "400 days"},
		{"power-cycle now", "1:13", `remove "now"`},
		{"self-test 1", "1:11", `remove "1"`},
		{"version 4", "1:9", "upgrade vfdemu"},
		{"version one", "1:9", "write version 3"},
		{"model cd9", "1:7", "cd5220, cd6220"},
		{"model", "1:6", "cd5220, cd6220"},
		{`model "cd5220" epson`, "1:7", "cd5220, cd6220"},
		{"send CR\nemulation x", "2:11", "cd5220, epson"},
		{"send CR\neeprom a", "2:1", "move it above"},
		{"send CR\nprinter out.bin", "2:1", "printer busy or printer ready"},
		{"printer ../out.bin", "1:9", "use --printer"},
		{"printer /out.bin", "1:9", "use --printer"},
		{"printer ./pty:link", "1:9", "use --printer"},
		{"printer t.vfd", "1:9", "would overwrite t.vfd"},
		{"eeprom-data {", "1:13", "damaged"},
		{"|Tea|", "1:1", "put expect on a line above"},
		{"expect |Tea|", "1:8", "start a new line"},
		{"expect\n|Tea|", "1:7", "two rows"},
		{"expect\n|Tea|\nsend CR", "3:1", "row 2 of the expected screen is missing"},
		{"expect\n|Tea\n||", "2:5", "close it"},
		{"expect\n|a\tb|\n||", "2:3", "use spaces"},
		{"expect\n|123456789012345678901|\n||", "2:1", "21 characters: give at most 20"},
		{"expect operator x", "1:17", `remove "x"`},
		{"expect cursor 21 1", "1:15", "from 1 to 20"},
		{"expect cursor 1", "1:16", "the row is missing"},
		{"expect cursor 1 1 1", "1:19", `remove "1"`},
		{"expect dots 1 1 ##### ####", "1:23", "row 2 of the dots"},
		{"expect match Tea", "1:14", "between slashes"},
		{"expect match 3 /a/", "1:14", "from 1 to 2"},
		{"expect /(/", "1:8", "missing closing ) in /(/"},
		{"expect /a/i", "1:11", `remove "i"`},
		{"expect colour red", "1:8", "brightness"},
		{"expect cursor.x 1", "1:8", "column, row, visible"},
		{"expect lit.x 1", "1:8", "remove its end"},
		{"expect lit yes", "1:12", "true or false"},
		{"expect brightness", "1:18", "a number"},
		{"expect brightness null", "1:19", "a number"},
		{`expect mode "vertical`, "1:13", "quoted text"},
		{`expect mode "vertical" x`, "1:24", `remove "x"`},
		{"expect annunciators 1", "1:21", "a list"},
		{"expect printer", "1:15", `"" for none`},
		{"expect printer busy", "1:16", "expect printer.busy true"},
		{"expect reply 6", "1:14", "write 06"},
		{"expect shown reply ACK", "1:14", "remove the word shown"},
		{"expect diagnostic x", "1:19", "out-of-range"},
		{"expect diagnostic none x", "1:24", `remove "x"`},
	} {
		_, err := describe(strings.NewReader(c.text))
		if err == nil || !strings.HasPrefix(err.Error(), "t.vfd:"+c.place+": ") || !strings.Contains(err.Error(), c.fix) {
			t.Errorf("%q gives %v\nwant %q at %s", c.text, err, c.fix, c.place)
		}
	}
}

// endless is a line that never ends.
type endless struct{ read int }

func (e *endless) Read(p []byte) (int, error) {
	e.read += len(p)
	return copy(p, strings.Repeat("x", len(p))), nil
}

func TestLineLimit(t *testing.T) {
	var line endless
	_, err := describe(io.MultiReader(strings.NewReader("send CR\n"), &line))
	if err == nil || !strings.Contains(err.Error(), "t.vfd:2:1: this line is over the limit of 1 MiB") || line.read > 2*maxLine {
		t.Errorf("got %v after %d bytes", err, line.read)
	}
	if _, err := describe(strings.NewReader(`send "` + strings.Repeat("x", maxLine-7) + "\"\r\n")); err != nil {
		t.Errorf("a line at the limit gives %.200v", err)
	}
}

func TestPrinterTargets(t *testing.T) {
	for target, want := range map[string]string{
		"out.bin":               "tests/out.bin",
		`"a # b.bin" # the "b"`: "tests/a # b.bin",
		"PTY:Link":              "pty:Link",
	} {
		source, err := New("tests/t.vfd", strings.NewReader("printer "+target), Script)
		if err != nil || source.Setup.Printer != want {
			t.Errorf("printer %s is %q, %v; want %q", target, source.Setup.Printer, err, want)
		}
	}
}

func TestHeadEncodesAsTheDisplayWould(t *testing.T) {
	const text = "printer-busy\nsend é ESC c W é\nwait 1s\ncodepage pc866\nsend Ж ESC = 01 ESC"
	for limit, want := range map[int]string{100: "\x82\x1BcW\xE9\x86\x1B=\x01\x1B", 2: "\x82\x1B"} {
		source, err := New("t.vfd", strings.NewReader(text), Script)
		if err != nil {
			t.Fatal(err)
		}
		if got, err := source.Head(limit); err != nil || string(got) != want {
			t.Errorf("Head(%d) is %q, %v; want %q", limit, got, err, want)
		}
	}
}

func FuzzSavingChangesNothing(f *testing.F) {
	for _, seed := range []string{
		"version 1\nmodel cd8220d\nquirk dsp-ack\nprinter-busy\nprinter out.bin\n\nsend ESC @ \"Café\" 0D\nwait 1.5s\nsend-file \"a b.hex\" # c",
		"eeprom-data {\"format\":\"vfdemu-eeprom\",\"version\":1,\"baud\":300}\npower-cycle\nself-test\nprinter busy\ncodepage pc866",
		"expect shown\n  |Café|\n# c\n||\nexpect operator\n||\n|#|\nexpect match 2 /\\d+/ # c\nexpect cursor 1 2",
		"expect dots 1 1 ..... ##### ..... ..... ..... ..... .....\nexpect lines [\"a\", \"b\"]\nexpect mode vertical\nexpect windows.1.left 3",
		"expect printer \"a\" LF\nexpect printer-file a.bin\nexpect reply ACK\nexpect diagnostic none\nexpect diagnostic utf8",
		"send \"\xFF",
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if readsFile(text) {
			t.Skip()
		}
		want, wantErr := describe(strings.NewReader(text))
		if wantErr != nil && !strings.HasPrefix(wantErr.Error(), "t.vfd:") {
			t.Fatalf("%v has no place", wantErr)
		}
		if !utf8.ValidString(text) || strings.ContainsAny(text, "\x00\r\uFEFF") {
			return
		}
		crlf := strings.ReplaceAll(text, "\n", "\r\n")
		little, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(crlf)
		big, _ := unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewEncoder().String(text)
		for _, saved := range []string{crlf, strings.ReplaceAll(text, "\n", " \t\r"), "\uFEFF" + text, text + "\n\n", little, big} {
			got, err := describe(iotest.HalfReader(strings.NewReader(saved)))
			if !slices.Equal(got, want) || fmt.Sprint(err) != fmt.Sprint(wantErr) {
				t.Fatalf("%q gives\n%q, %v\nwant\n%q, %v", saved, got, err, want, wantErr)
			}
		}
	})
}

// readsFile reports whether a script has an eeprom statement, the only one that
// opens a file as it is parsed.
func readsFile(text string) bool {
	for r := newReader("", strings.NewReader(text)); r.line() == nil; {
		if r.peek() == "eeprom" {
			return true
		}
	}
	return false
}
