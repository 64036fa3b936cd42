package termcells

import (
	"image"
	"slices"
	"strings"
	"testing"
	"unicode"

	"github.com/gdamore/tcell/v2"
	"pgregory.net/rapid"

	"github.com/vfdemu/vfdemu/font"
	"github.com/vfdemu/vfdemu/screen"
)

func anyModel() *rapid.Generator[string] {
	return rapid.SampledFrom([]string{"cd5220", "cd6220", "cd8220", "cd8220d", "bcd1000", "led8", ""})
}

func anyOptions(t *rapid.T) Options {
	return Options{Stage: rapid.Bool().Draw(t, "stage"), Text: rapid.Bool().Draw(t, "text")}
}

func TestDrawFillsItsRectangleAndNothingElse(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		room := image.Pt(rapid.IntRange(0, 250).Draw(t, "width"), rapid.IntRange(0, 50).Draw(t, "height"))
		area := image.Rectangle{Max: room}.Add(image.Pt(3, 2))
		s := simulate(rapid.SampledFrom([]string{"UTF-8", "US-ASCII"}).Draw(t, "charset"),
			rapid.SampledFrom([]int{0, 8, 16, 256, trueColour}).Draw(t, "colours"), room.X+6, room.Y+4)
		model, opts := anyModel().Draw(t, "model"), anyOptions(t)
		s.Fill('~', tcell.StyleDefault)

		used := new(View).Draw(s, area, sale(model), opts)
		if size := Size(s, room, model, opts); !used.In(area) || size != used.Size() {
			t.Fatalf("used %v of %v, and Size is %v", used, area, size)
		}
		if off := used.Min.Add(used.Max).Sub(area.Min).Sub(area.Max); !used.Empty() && !off.In(image.Rect(-1, -1, 1, 1)) {
			t.Fatalf("%v is not centred in %v", used, area)
		}
		for i, c := range s.cells() {
			p := image.Pt(i%s.area().Dx(), i/s.area().Dx())
			if p.In(used) == (c.text == "~") {
				t.Fatalf("%v holds %q, and %v was used", p, c.text, used)
			}
			if !terminalOf(s).utf8 && c.text[0] > unicode.MaxASCII {
				t.Fatalf("%q on an ASCII terminal", c.text)
			}
		}
	})
}

func TestAViewEndsWhereAFreshDrawDoes(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		width, height := rapid.IntRange(20, 250).Draw(t, "width"), rapid.IntRange(2, 30).Draw(t, "height")
		animated, fresh := simulate("UTF-8", trueColour, width, height), simulate("UTF-8", trueColour, width, height)
		scene, opts := sale(anyModel().Draw(t, "model")), anyOptions(t)
		var v View
		for range 4 {
			v.Draw(animated, animated.area(), scene, opts)
			f := &scene.Faces[rapid.IntRange(0, 1).Draw(t, "face")]
			x, y := rapid.IntRange(0, screen.Columns-1).Draw(t, "x"), rapid.IntRange(0, 1).Draw(t, "y")
			f.Cells[y][x] ^= rapid.SampledFrom([]screen.Cell{screen.Period, screen.Comma, screen.Reverse}).Draw(t, "attribute")
			f.Annunciators[x] = !f.Annunciators[x]
			f.Cursor = screen.Cursor{Column: x + 1, Row: y + 1, Visible: true}
			f.Brightness, f.RowDark[y] = rapid.IntRange(3, 4).Draw(t, "brightness"), rapid.Bool().Draw(t, "dark")
		}
		v.Draw(animated, animated.area(), scene, opts)
		new(View).Draw(fresh, fresh.area(), scene, opts)
		if !slices.Equal(animated.cells(), fresh.cells()) {
			t.Fatalf("got\n%s\nwant\n%s", animated, fresh)
		}
	})
}

func TestAViewPutsNothingTwice(t *testing.T) {
	s := simulate("UTF-8", 256, 80, 24)
	var v View
	v.Draw(s, s.area(), sale("cd5220"), Options{})
	all := s.puts
	if v.Draw(s, s.area(), sale("cd5220"), Options{}); s.puts != all {
		t.Errorf("the same scene put %d cells", s.puts-all)
	}
}

func TestTextIsUsedWhereDotsCannotBe(t *testing.T) {
	tests := map[string]struct {
		screen *simulated
		opts   Options
	}{
		"asked for":   {simulate("UTF-8", 256, 200, 50), Options{Text: true}},
		"narrow":      {simulate("UTF-8", 256, 59, 24), Options{}},
		"low":         {simulate("UTF-8", 256, 80, 5), Options{}},
		"smallest":    {simulate("UTF-8", 256, 20, 2), Options{}},
		"monochrome":  {simulate("UTF-8", 0, 80, 24), Options{}},
		"ASCII":       {simulate("US-ASCII", 256, 80, 24), Options{}},
		"small stage": {simulate("UTF-8", 256, 40, 10), Options{Stage: true}},
	}
	for name, test := range tests {
		t.Run(name, func(t *testing.T) {
			new(View).Draw(test.screen, test.screen.area(), sale("cd5220"), test.opts)
			test.screen.wantText(t, "jpq  2.20", "TOTAL @#%& WM")
		})
	}
}

func TestTextShowsMarksAnnunciatorsReverseAndCursor(t *testing.T) {
	scene := sale("cd5220")
	f := &scene.Faces[0]
	*f = frameOf("123", "ab")
	f.Cells[0][0] |= screen.Period | screen.Reverse
	f.Cells[0][1] |= screen.Comma
	f.Cells[0][2] |= screen.Period | screen.Comma
	f.Annunciators[1] = true
	f.Cursor = screen.Cursor{Column: 2, Row: 1, Visible: true}

	s := simulate("US-ASCII", 0, 22, 7)
	new(View).Draw(s, s.area(), scene, Options{})
	s.wantText(t, "+---", "|123 ", "|.,; ", "|ab ", "| v ")
	plain := s.at(image.Pt(3, 1)).style
	if s.at(image.Pt(1, 1)).style != plain.Reverse(true) || s.at(image.Pt(2, 1)).style != plain.Underline(true) {
		t.Error("want the 1 reversed and the 2 underlined")
	}

	s = simulate("UTF-8", 256, 50, 10)
	new(View).Draw(s, s.area(), scene, Options{Stage: true})
	s.wantText(t, "1.2,3;", "a b", "▼")
}

func TestTextHasOneCellForEveryCharacterOfTheFont(t *testing.T) {
	s := simulate("UTF-8", 256, 20, 2)
	scene := sale("cd5220")
	for _, page := range font.Pages() {
		for code := 0x80; code <= 0xFF; code++ {
			r := font.Charset{Page: page}.Rune(byte(code))
			scene.Faces[0] = frameOf(string(r) + "|")
			new(View).Draw(s, s.area(), scene, Options{})
			if text := s.String(); strings.Contains(text, "?") || []rune(text)[1] != '|' {
				t.Errorf("%v %02X (%U) shows as %q", page, code, r, text)
			}
		}
	}
}

func TestBothFacesAreLabelled(t *testing.T) {
	for _, colours := range []int{16, 256} {
		for _, opts := range []Options{{}, {Stage: true}} {
			s := simulate("UTF-8", colours, 80, 17)
			new(View).Draw(s, s.area(), sale("cd8220d"), opts)
			s.wantText(t, "CUSTOMER", "OPERATOR")
		}
	}
}
