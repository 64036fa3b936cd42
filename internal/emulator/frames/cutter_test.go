package frames_test

import (
	"bytes"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/internal/dev/testkit"
	"github.com/vfdemu/vfdemu/internal/emulator/frames"
	"github.com/vfdemu/vfdemu/internal/script"
	"github.com/vfdemu/vfdemu/parser"
)

func cut(t testing.TB, settings device.Settings, parts ...[]byte) (list []frames.Frame) {
	c, err := frames.NewCutter(device.Config{Settings: settings}, func(f *frames.Frame) { list = append(list, *f) })
	testkit.Must(t, err)
	for _, part := range parts {
		testkit.Write(t, c, string(part))
	}
	c.End()
	return list
}

// brief gives frames as "row/row+detail; ...".
func brief(list []frames.Frame) string {
	var all []string
	for _, f := range list {
		text := f.Text()
		for y, row := range text.Rows {
			text.Rows[y] = strings.TrimRight(row, " ")
		}
		all = append(all, strings.Join(append([]string{strings.TrimRight(strings.Join(text.Rows, "/"), "/")}, text.Details...), "+"))
	}
	return strings.Join(all, "; ")
}

func TestWhereFramesEnd(t *testing.T) {
	const blanks = `"                    "`
	for _, c := range []struct{ name, set, sent, want string }{
		{"nothing", "", `""`, ""},
		{"a sale", "epson", `CLR "Tea" CLR "Total" " 2.20" US X 01 CLR "Thanks"`, "Tea; Total 2.20+brightness 1; Thanks+brightness 1"},
		{"a blank end", "", `"Tea" CLR`, "Tea; "},
		{"strings", "", `ESC Q A "Tea" CR ESC Q B "2.20" CR ESC Q A "Jam" CR ESC Q B "3.10" CR`, "Tea/2.20; Jam/3.10"},
		{"repeats", "", `"Tea" CLR "Tea" HOM "Tea" CLR "Jam"`, "Tea; Jam"},
		{"a write that changes nothing", "", `"1 Tea" HOM "1 Tea" HOM "1 Jam"`, "1 Tea; 1 Jam"},
		{"leading spaces", "", `"  5.00" HOM "102.20"`, "  5.00; 102.20"},
		{"spaces as a clear", "", `"Tea" HOM ` + blanks + blanks + ` "Jam"`, "Tea; Jam"},
		{"spaces as a clear of each row", "", `"Tea" ESC l 01 02 "2.20" HOM ` + blanks + ` HOM "Jam" ESC l 01 02 ` + blanks + ` ESC l 01 02 "3.10"`, "Tea/2.20; Jam/3.10"},
		{"a rubout", "logic", `DC4 "Tee" BS "a"`, "Tee; Tea"},
		{"a scroll", "epson", `US MD2 "1" CR LF "2" CR LF "3" CR LF "4" CR LF "5"`, "1/2; 2/3; 3/4; 4/5"},
		{"a shift", "", `ESC DC3 "abcdefghijklmnopqrstuv"`, "abcdefghijklmnopqrst; cdefghijklmnopqrstuv"},
		{"a setting that changes twice", "epson", `"Tea" US E FF US E 00`, "Tea+off; Tea"},
		{"a setting that was set as it stood", "epson", `US X 04 "Tea" US X 01`, "Tea; Tea+brightness 1"},
		{"a reset before each screen", "epson", `ESC @ US X 02 "Tea" ESC @ US X 02 "Jam"`, "Tea+brightness 2; Jam+brightness 2"},
		{"hidden state", "epson", `"Tea" US MD2 ESC t 02 US $ 05 02 US r 01`, "Tea"},
		{"the way to the next write", "epson", `US C 01 "Tea" HOM "Jam" US $ 02 02 CLR "x"`, "Tea+cursor row 1 at 4; Jam+cursor row 2 at 2; x+cursor row 1 at 2"},
		{"an annunciator", "epson", `"Tea" US # 01 03 US # 00 03`, "Tea+annunciators at 3; Tea"},
		{"marks and reverse", "epson", `US . "2" US r 01 "20"`, "220+reverse row 1 at 2-3+period row 1 at 1"},
		{"a marquee", "", `ESC Q D "Scones are half price today" CR ESC Q D "Jam" CR CLR "x"`, "Scones are half price today+marquee row 1; Jam+marquee row 1; x"},
		{"a clock", "epson", `US T 09 1E US T 0A 00`, "/            09:30:00+clock row 2; /            10:00:00+clock row 2"},
		{"a macro", "epson", `US : CLR "Hi" US : US ^ 02 14 CLR "x"`, `Hi+playing macro 100ms 1s "\fHi"; x`},
		{"the self-test", "epson", `"Tea" US @ "x"`, "Tea; +playing self-test; x"},
		{"a glyph", "epson", `ESC & 01 "~~" 01 7F ESC % 01 "~"`, "▯+dots row 1 at 1 #.... #.... #.... #.... #.... #.... #...."},
	} {
		settings := device.Settings{Emulation: c.set}
		sent, err := script.Encode(c.sent, settings)
		testkit.Must(t, err)
		if got := brief(cut(t, settings, sent)); got != c.want {
			t.Errorf("%s: got %q, want %q", c.name, got, c.want)
		}
	}
}

func TestALateScrollCutsNoFrame(t *testing.T) {
	got := brief(cut(t, device.Settings{Quirks: []string{"late-wrap"}}, []byte("\x1b\x12\nabcdefghijklmnopqrstuvw")))
	testkit.Equal(t, "the frames", got, "abcdefghijklmnopqrst/uvw")
}

func TestEachFaceHasItsRows(t *testing.T) {
	got := brief(cut(t, device.Settings{Model: "cd8220d", Emulation: "epson"}, []byte("\x1b=\x04Tea\x1b=\x05Code 7\x1fX\x01")))
	testkit.Equal(t, "the frames", got, "Tea//Code 7+operator brightness 1")
}

// till returns random traffic, and where its characters are. Each of them is seen.
func till(r *rand.Rand) (sent []byte, characters []int) {
	commands := []string{
		"\x0c", "\x0b", "\x18", "\r", "\n", "\x08", "\t", "\x1f\n", "\x1f\x01", "\x1f\x02", "\x1f\x03", "\x1f$\x12\x02", "\x1f$\x05\x01",
		"\x1b@", "\x1fX\x02", "\x1fE\x05", "\x1fC\x01", "\x1fT\x09\x1e", "\x1fU", "\x1f#\x01\x03", "\x1bW\x01\x01\x03\x01\x09\x02", "    ",
	}
	for range 30 {
		sent = append(sent, commands[r.IntN(len(commands))]...)
		for range r.IntN(3) * r.IntN(15) {
			sent, characters = append(sent, byte('a'+r.IntN(3))), append(characters, len(sent))
		}
	}
	return sent, characters
}

func TestAnySplitGivesTheSameFrames(t *testing.T) {
	for seed := range uint64(100) {
		r := rand.New(rand.NewPCG(seed, 1))
		sent, _ := till(r)
		settings := device.Settings{Emulation: [...]string{"epson", "cd5220", "bixolon", "logic"}[seed%4]}
		if !slices.Equal(cut(t, settings, sent), cut(t, settings, slices.Collect(slices.Chunk(sent, 1+r.IntN(9)))...)) {
			t.Errorf("seed %d: the frames differ", seed)
		}
	}
}

func TestShortcutsChangeNoFrame(t *testing.T) {
	sets, quirks := parser.Sets(), device.Quirks()
	for seed := range uint64(1500) {
		r := rand.New(rand.NewPCG(seed, 4))
		set := sets[r.IntN(len(sets))]
		settings := device.Settings{Emulation: set.String(), Quirks: []string{quirks[r.IntN(len(quirks))]}}
		var parts [][]byte
		for range 40 {
			command := set.Commands()[r.IntN(len(set.Commands()))]
			part := []byte(command.Code)
			for _, arg := range command.Args {
				part = append(part, arg.Ranges[0].Low+byte(r.IntN(int(arg.Ranges[0].High-arg.Ranges[0].Low)+1)))
			}
			part = append(part, command.End...)
			for range r.IntN(3) * r.IntN(15) {
				part = append(part, "ab  1.!#\x7F\xE9"[r.IntN(10)])
			}
			parts = append(parts, part)
		}
		var lists [2][]frames.Frame
		for i := range lists {
			c, err := frames.NewCutter(device.Config{Settings: settings}, func(f *frames.Frame) { lists[i] = append(lists[i], *f) })
			testkit.Must(t, err)
			if i == 1 {
				c.TakeNoShortcuts()
			}
			for n, part := range parts {
				c.Advance(time.Duration(n%3/2) * time.Second)
				testkit.Write(t, c, string(part))
			}
			c.End()
		}
		if !slices.Equal(lists[0], lists[1]) {
			t.Fatalf("seed %d, %v, %q:\n%s\n%s", seed, settings, parts, brief(lists[0]), brief(lists[1]))
		}
	}
}

func TestAnyVisibleCharacterCounts(t *testing.T) {
	settings := device.Settings{Emulation: "epson"}
	for seed := range uint64(60) {
		r := rand.New(rand.NewPCG(seed, 2))
		sent, characters := till(r)
		for range 10 {
			changed := bytes.Clone(sent)
			at := characters[r.IntN(len(characters))]
			changed[at] = 'Z'
			if !strings.Contains(brief(cut(t, settings, changed)), "Z") {
				t.Fatalf("seed %d: byte %d of %q is in no frame", seed, at, changed)
			}
		}
	}
}

func BenchmarkCutter(b *testing.B) {
	c, err := frames.NewCutter(device.Config{}, func(*frames.Frame) {})
	testkit.Must(b, err)
	sale := []byte("\x0cTea             2.20Total           2.20\x0cThank you")
	b.SetBytes(int64(len(sale)))
	for b.Loop() {
		_, _ = c.Write(sale)
	}
}
