package compose_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/font"
	"github.com/vfdemu/vfdemu/internal/check/portable"
	"github.com/vfdemu/vfdemu/internal/dev/testkit"
	"github.com/vfdemu/vfdemu/internal/emulator"
	"github.com/vfdemu/vfdemu/internal/explain"
	"github.com/vfdemu/vfdemu/internal/explain/catalog"
	"github.com/vfdemu/vfdemu/internal/script"
	"github.com/vfdemu/vfdemu/parser"
	"github.com/vfdemu/vfdemu/screen"
)

const heart = ".#.#. ##### ##### ##### .###. ..#.. ....."

// bench is a display, and the lines that it has had.
type bench struct {
	*emulator.Emulator
	t        *testing.T
	lines    []string
	warnings []explain.Diagnostic
}

func settingsOf(set parser.Set, quirks ...string) device.Settings {
	return device.Settings{Emulation: set.String(), Model: set.Traits().Model, Quirks: quirks}
}

func newBench(t *testing.T, settings device.Settings) *bench {
	t.Helper()
	display, err := emulator.New(device.Config{Settings: settings})
	testkit.Must(t, err)
	b := &bench{Emulator: display, t: t}
	display.Diagnoser.Report = func(d explain.Diagnostic) {
		if d.Code.IsWarning() {
			b.warnings = append(b.warnings, d)
		}
	}
	return b
}

func (b *bench) try(line string) error {
	b.lines = append(b.lines, line)
	step, err := script.ParseLine(line)
	if err != nil {
		return err
	}
	data, err := step.Bytes(b.Device)
	if err != nil {
		return err
	}
	defer b.Rest()
	return b.Send(data)
}

func (b *bench) do(lines ...string) {
	b.t.Helper()
	for _, line := range lines {
		if err := b.try(line); err != nil {
			b.fatalf("%v", err)
		}
	}
}

func (b *bench) fatalf(format string, args ...any) {
	b.t.Helper()
	last := b.lines[max(len(b.lines)-6, 0):]
	b.t.Fatalf("%s, on %v, after\n%s", fmt.Sprintf(format, args...), b.Settings(), strings.Join(last, "\n"))
}

// shows compares dots, since a character may stand there as a user glyph. The rows
// must be steady, with nothing else on the glass.
func (b *bench) shows(rows [2]string) {
	b.t.Helper()
	got := b.Snapshot()
	want := screen.Frame{Lit: true, Brightness: got.Brightness}
	for y, row := range rows {
		for x, r := range []rune(fmt.Sprintf("%-20s", row)) {
			dots, _ := font.Lookup(r)
			want.Cells[y][x] = screen.NewCell(got.Cells[y][x].Rune(), dots)
		}
	}
	if !got.LooksLike(want) {
		b.fatalf("the glass has %q (%+v), want %q", got.Lines(), got.Cursor, rows)
	}
	b.Advance(time.Minute - 350*time.Millisecond)
	if later := b.Snapshot(); !later.LooksLike(want) || later.Blink != 0 || later.RowBlink != [2]bool{} {
		b.fatalf("the glass does not stay as it is")
	}
}

func textSets() []parser.Set {
	return slices.DeleteFunc(parser.Sets(), func(set parser.Set) bool { return set.Traits().Numeric })
}

// alphabet returns characters that a set must be able to show together.
func alphabet(set parser.Set) []rune {
	letters := `    abcxyzABCXYZ0123456789.,!#$%&@[\]^{|}~"'`
	switch set {
	case parser.ADM787, parser.ADM788, parser.AEDEX, parser.UTCStandard, parser.UTCEnhanced:
		return []rune(letters + "äéñß£") // they keep to their one page
	case parser.NCR:
		return []rune(letters + "äéñß£€Жяｱｶ")
	}
	return []rune(letters + "äéñß£€ЖяｱｶŁřΩğ")
}

func randomRows(random *rand.Rand, letters []rune) (rows [2]string, line string) {
	line = "show"
	for y := range rows {
		length := min(random.IntN(28), screen.Columns) // full rows are the hard ones
		for range length {
			rows[y] += string(letters[random.IntN(len(letters))])
		}
		line += ` "` + strings.NewReplacer(`\`, `\\`, `"`, `\"`, `|`, `\|`).Replace(rows[y]) + `"`
	}
	return rows, line
}

func TestShowGivesItsRowsAfterAnyOtherShow(t *testing.T) {
	for _, set := range textSets() {
		random := rand.New(rand.NewPCG(1, uint64(set)))
		b := newBench(t, settingsOf(set))
		for range 150 {
			rows, line := randomRows(random, alphabet(set))
			if set == parser.AEDEX && strings.Contains(rows[0]+rows[1], "!#") {
				continue // it shows, but looks like a command after a missing CR
			}
			b.do(line)
			b.shows(rows)
			if len(b.warnings) > 0 {
				b.fatalf("%v", b.warnings)
			}
		}
	}
}

func TestShowGivesItsRowsAfterAnyCommands(t *testing.T) {
	disorder := []string{`ESC`, `ESC Q A "Te"`, `ESC & 01 41 42 05`, `US :`, `ESC = 01`, `ESC = 03`, `SOH`, `"Hi" CR LF`}
	for _, set := range textSets() {
		random := rand.New(rand.NewPCG(2, uint64(set)))
		lines := slices.Clone(disorder)
		for _, entry := range catalog.List(set) {
			if entry.Command.Op != parser.SwitchSet && !entry.Lasting {
				lines = append(lines, entry.Example)
			}
		}
		for range 120 {
			b := newBench(t, settingsOf(set))
			for range 4 {
				b.do(lines[random.IntN(len(lines))])
				b.Advance(time.Duration(random.IntN(900)) * time.Millisecond)
			}
			if _, redefined := b.UserGlyph('A'); redefined || b.Snapshot().Emulation != set {
				continue
			}
			rows, line := randomRows(random, []rune("  bcXYZ09.,!"))
			b.do(line)
			b.shows(rows)
		}
	}
}

// cannotUndo reports whether a quirk makes the last cell scroll the screen, in a set
// that has no command to stop that.
func cannotUndo(set parser.Set, quirk string) bool {
	return quirk == "starts-vertical" && (set == parser.ADM787 || set == parser.ADM788 || set == parser.DSP800)
}

func TestShowGivesItsRowsOnAUnitWithAnyQuirk(t *testing.T) {
	for _, set := range textSets() {
		random := rand.New(rand.NewPCG(3, uint64(set)))
		for _, quirk := range device.Quirks() {
			if cannotUndo(set, quirk) {
				continue
			}
			b := newBench(t, settingsOf(set, quirk))
			for range 4 {
				rows, line := randomRows(random, alphabet(set))
				b.do(line)
				b.shows(rows)
			}
		}
	}
}

func TestShowIsPortable(t *testing.T) {
	for _, set := range textSets() {
		text := "show \"Tea|2.20\" \"Total|12.20\"\nshow \"|Thanks|\"\nshow \"\" \"Bye\"\n"
		if slices.Contains(alphabet(set), '€') && set != parser.DSP800 {
			text += `show "Käse|3,50 €" "Чай|1,20 €"`
		}
		source, err := script.New("t.vfd", strings.NewReader(text), script.Script)
		testkit.Must(t, err)
		report, err := portable.Check(source, device.Config{Settings: settingsOf(set)})
		testkit.Must(t, err)
		for _, finding := range report.Findings {
			if !cannotUndo(set, finding.Quirk) {
				t.Errorf("%s: %s depends on %s", set, finding.Command.Place, finding.Quirk)
			}
		}
	}
}

func TestLayout(t *testing.T) {
	for line, want := range map[string][2]string{
		`show "Tea"`:                     {"Tea", ""},
		`SHOW "Tea|2.20" "|Thanks|" # x`: {"Tea             2.20", "       Thanks"},
		`show "|odd|" "|right"`:          {"        odd", "               right"},
		`show "2|x|3" "a\|b \\ \" #"`:    {"2        x         3", `a|b \ " #`},
		`show "A long item|is|2.20"`:     {"A long itemis   2.20", ""},
		`show """b"`:                     {"", "b"},
		"show \"Cafe\u0301\u00A0ガ\"":     {"Café ｶﾞ", ""},
		`show "\x41\x82"`:                {"Aé", ""},
	} {
		b := newBench(t, device.Settings{})
		b.do(line)
		b.shows(want)
	}
}

func TestShowOnTheLED(t *testing.T) {
	b := newBench(t, settingsOf(parser.LED8))
	for line, want := range map[string][2]string{
		`show "12.50" "Total"`:       {"12.50", "Total"},
		`show "change|-0.5"`:         {"-0.5", "Change"},
		`show "1.2.3.4.5.6.7.8."`:    {"1.2.3.4.5.6.7.8.", ""},
		`show "" "Collect Price"`:    {"", "Price Collect"},
		`show "|88888888" "All"`:     {"88888888", "All"},
		`show ""`:                    {"", ""},
		`show "|7|" "|PRICE|" # tea`: {"7", "Price"},
	} {
		b.do(`"99"`, line)
		b.shows([2]string{fmt.Sprintf("%20s", want[0]), want[1]})
	}
	testkit.Equal(t, "the warnings", len(b.warnings), 0)
}

func has(set parser.Set, op parser.Op) bool {
	return slices.ContainsFunc(set.Commands(), func(c parser.Command) bool { return c.Op == op })
}

func TestGlyphShowsInEverySetThatHasGlyphs(t *testing.T) {
	for _, set := range parser.Sets() {
		for _, quirks := range [][]string{nil, {"glyph-bit0-top"}, {"glyph-no-width"}} {
			b := newBench(t, settingsOf(set, quirks...))
			if !has(set, parser.DefineGlyphs) {
				mustFail(t, b.try("glyph 80 "+heart), 7, "choose an emulation that can (cd5220, epson")
				continue
			}
			const letterF = "##### #.... #.... ####. #.... #.... #...."
			// On PC437, Ç has the code 80.
			b.do(`show "Tea"`, "glyph 80 "+heart, `glyph "~" `+letterF, `show "€Ж"`, `show "\x80~Ç€"`)
			cedilla, _ := font.Lookup('Ç')
			cedillaRows := cedilla.Rows()
			for x, want := range []string{heart, letterF, strings.Join(cedillaRows[:], " ")} {
				if got := b.Snapshot().Cells[0][x].Dots().Rows(); strings.Join(got[:], " ") != want {
					b.fatalf("cell %d has %v, want %s", x+1, got, want)
				}
			}
			if len(b.warnings) > 0 {
				b.fatalf("%v", b.warnings)
			}
		}
	}
}

func TestGlyphAndMarqueeGetPastStringMode(t *testing.T) {
	b := newBench(t, device.Settings{})
	b.do(`ESC Q A "Tea" CR`, "glyph 80 "+heart, "80")
	testkit.Equal(t, "the cell", b.Snapshot().Cells[0][0].Rune(), screen.UserRune)
	b.do(`ESC Q B "Tea" CR`, `marquee "Чай"`)
	b.Advance(time.Second)
	if !strings.Contains(b.Snapshot().Lines()[0], "Чай") || len(b.warnings) > 0 {
		b.fatalf("the glass has %q, with %v", b.Snapshot().Lines(), b.warnings)
	}
}

func TestMarqueeScrollsAboveRow2(t *testing.T) {
	for _, set := range textSets() {
		b := newBench(t, settingsOf(set))
		b.do(`show "Old" "Stays"`)
		if !has(set, parser.Marquee) {
			mustFail(t, b.try(`marquee "Grüße"`), 9, "choose an emulation that can (cd5220, bixolon")
			continue
		}
		b.do(`marquee "Grüße|x"`)
		b.Advance(2 * time.Second)
		first := b.Snapshot().Lines()
		b.Advance(time.Second)
		moved := b.Snapshot().Lines()[0] != first[0]
		if !moved || strings.TrimSpace(first[0]) != "Grüße|x" || strings.TrimSpace(first[1]) != "Stays" {
			b.fatalf("the glass has %q", first)
		}
		b.do(`show "" "New"`)
		b.shows([2]string{"", "New"})
		testkit.Equal(t, "the warnings", len(b.warnings), 0)
	}
}

func mustFail(t *testing.T, err error, column int, fix string) {
	t.Helper()
	place := fmt.Sprintf("column %d: ", column)
	if err == nil || !strings.HasPrefix(err.Error(), place) || !strings.Contains(err.Error(), fix) {
		t.Errorf("got %v, want %s… %s", err, place, fix)
	}
}

func TestABadLineGivesItsColumnAndSendsNothing(t *testing.T) {
	for _, c := range []struct {
		set    parser.Set
		line   string
		column int
		fix    string
	}{
		{parser.CD5220, `show`, 5, `as in show "Tea|2.20"`},
		{parser.CD5220, `show Tea`, 6, "between double quotes"},
		{parser.CD5220, `show “Tea”`, 6, "straight double quotes"},
		{parser.CD5220, `show "Tea`, 6, "never closed"},
		{parser.CD5220, `show "a" "b" "c"`, 14, "only two rows"},
		{parser.CD5220, `show "Soy flat white, big|3.40"`, 28, "leave out 3"},
		{parser.CD5220, `show "a|b|c|d"`, 12, `write \|`},
		{parser.CD5220, `show "é茶"`, 8, "draw it with glyph"},
		{parser.CD5220, `show "a\n"`, 8, "are escapes"},
		{parser.CD5220, `show "\x1B"`, 7, "send a control with send"},
		{parser.CD5220, `marquee ""`, 9, "empty"},
		{parser.CD5220, `marquee "a" "b"`, 13, "put a show before it"},
		{parser.CD5220, `marquee "` + strings.Repeat("a", 42) + `"`, 50, "leave out 2"},
		{parser.CD5220, `glyph € ` + heart, 7, "two hex digits"},
		{parser.CD5220, `glyph 01 ` + heart, 7, "from 20 to FF"},
		{parser.CD5220, `glyph 80 ##### ####`, 16, "row 2 of the dots"},
		{parser.CD5220, `glyph 80 ` + heart + ` .....`, 52, "only seven rows"},
		{parser.CD5220, `glyph 80 ` + heart + ` #####`, 52, "only seven rows"},
		{parser.CD5220, `glyph 80 #####`, 15, "all seven on this line"},
		{parser.CD5220, `show "a", "b"`, 9, "remove this comma"},
		{parser.CD5220, `show"a"`, 5, "put a space before"},
		{parser.CD5220, "show \"a\tb\"", 8, "use spaces"},
		{parser.CD5220, `1B40`, 1, "a space after every two digits"},
		{parser.CD5220, `  send "abc Ж"`, 13, "select pc866 first, or use show"},
		{parser.CD5220, `CLR 1`, 5, "write 01"},
		{parser.CD5220, `Hello`, 1, "put text in double quotes"},
		{parser.CD5220, `send-file /etc/passwd`, 1, "only in a script"},
		{parser.CD5220, `printer tcp:localhost:9100`, 1, "is a setting"},
		{parser.AEDEX, `show "5 €"`, 9, "pc858"},
		{parser.LED8, `show "Tea|2.20"`, 7, `show "12.50" "Total"`},
		{parser.LED8, `show "1" "2"`, 11, "one number"},
		{parser.LED8, `show "123456789"`, 7, "8 digits"},
	} {
		b := newBench(t, settingsOf(c.set))
		mustFail(t, b.try(c.line), c.column, c.fix)
		testkit.Equal(t, "the bytes sent for "+c.line, b.Snapshot().Received, 0)
	}
}

func FuzzLine(f *testing.F) {
	for _, seed := range []string{`show "a|€" "\x80"`, `marquee "Жé"`, "glyph 80 " + heart, `ESC @ "é"`, "show \"\xFF"} {
		f.Add(uint8(0), []byte("\x1bQ"), seed)
	}
	f.Fuzz(func(t *testing.T, n uint8, before []byte, line string) {
		b := newBench(t, settingsOf(parser.Sets()[int(n)%len(parser.Sets())]))
		testkit.Must(t, b.Send(before))
		if err := b.try(line); err != nil && !strings.HasPrefix(err.Error(), "column ") {
			t.Fatalf("%v has no column", err)
		}
	})
}

// The code from vfdemu bytes is made for a fresh display, but a till sends it to one
// that has shown other screens.
func TestTheBytesOfAShowNeedNoFreshDisplay(t *testing.T) {
	texts := []string{
		"[Tea] {x} @#$", "Käse 3,50 € §", "ÁÂÀ Ê Í ÃØ ©", "DĚKUJEME, ŽŇĎ Ş", "Спасибо за покупку",
		"Teşekkürler, İyi", "Ačiū, ļoti", "“Äpfel” – it’s…", "ｲﾗｯｼｬｲﾏｾ",
	}
	for _, set := range textSets() {
		bytesOf := map[string][]byte{}
		for _, text := range texts {
			// Some sets lack some of these letters.
			if data, err := script.Encode(`show "`+text+`"`, settingsOf(set)); err == nil {
				bytesOf[text] = data
			}
		}
		for earlier := range bytesOf {
			for text := range bytesOf {
				b := newBench(t, settingsOf(set))
				b.lines = []string{earlier, text}
				testkit.Must(t, b.Send(slices.Concat(bytesOf[earlier], bytesOf[text])))
				b.shows([2]string{text, ""})
			}
		}
	}
}
