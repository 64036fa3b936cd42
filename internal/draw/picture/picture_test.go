package picture

import (
	"bytes"
	"image"
	"image/color"
	"image/png"
	"io"
	"testing"

	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/font"
	"github.com/vfdemu/vfdemu/internal/draw/appearance"
	"github.com/vfdemu/vfdemu/screen"
)

func sceneOf(model string, lines ...string) appearance.Scene {
	scene := appearance.Scene{Model: model}
	for face := range scene.Faces {
		scene.Faces[face] = screen.Frame{Lit: true, Brightness: 4}
	}
	for i, line := range lines {
		for x, r := range []rune(line) {
			scene.Faces[i/screen.Rows].Cells[i%screen.Rows][x] = screen.NewCell(r, glyphOf(r))
		}
	}
	return scene
}

func sale(model string) appearance.Scene {
	return sceneOf(model, "Café Жук █ jpq  2.20", "TOTAL @#%& WM  €9.99", "Drawer open", "Change          7.60")
}

func decodePNG(t *testing.T, write func(io.Writer) error) *image.Paletted {
	t.Helper()
	var file bytes.Buffer
	if err := write(&file); err != nil {
		t.Fatal(err)
	}
	img, err := png.Decode(&file)
	if err != nil {
		t.Fatal(err)
	}
	return img.(*image.Paletted)
}

func pictureOf(t *testing.T, scene appearance.Scene, scale int) *image.Paletted {
	t.Helper()
	return decodePNG(t, func(w io.Writer) error { return PNG(w, scene, scale) })
}

// readGlyph reads back the character at corner, from the middle of each dot.
func readGlyph(img image.Image, corner, step image.Point, lcd bool) (rows [font.Height]string) {
	for y := range font.Height {
		for x := range font.Width {
			at := corner.Add(image.Pt(x*step.X+(step.X-1)/2, y*step.Y+(step.Y-1)/2))
			bright := color.GrayModel.Convert(img.At(at.X, at.Y)).(color.Gray).Y > 0x70
			rows[y] += map[bool]string{true: "#", false: "."}[bright != lcd]
		}
	}
	return rows
}

func TestPNGShowsTheFontsDots(t *testing.T) {
	for _, model := range []string{"cd5220", "cd6220", "cd8220", "cd8220d", "bcd1000"} {
		for _, scale := range []int{1, DefaultScale, 3} {
			scene := sale(model)
			scene.Faces[0].Cells[0][1] |= screen.Reverse
			img := pictureOf(t, scene, scale)
			d := newDisplay(img.Rect.Size(), scale)
			d.mount(appearance.ModelNamed(model))
			dots := measure(d.model, scale)
			for face, glass := range d.glass {
				for row, cells := range scene.Faces[face].Cells {
					for column, c := range cells {
						got := readGlyph(img, dots.corner(glass, column, row), dots.step, d.model.LCD)
						if want := c.Dots().Rows(); got != want {
							t.Fatalf("%s at scale %d, %q: got %v, want %v", model, scale, c.Rune(), got, want)
						}
					}
				}
			}
		}
	}
}

// states returns scenes of a model that must all look different.
func states(model string) []appearance.Scene {
	var scenes []appearance.Scene
	for _, change := range []func(*screen.Frame){
		func(*screen.Frame) {},
		func(f *screen.Frame) { f.Cells[1][19] |= screen.Period },
		func(f *screen.Frame) { f.Cells[1][19] |= screen.Comma },
		func(f *screen.Frame) { f.Cells[1][19] |= screen.Period | screen.Comma },
		func(f *screen.Frame) { f.Cells[0][0] |= screen.Reverse | screen.Comma },
		func(f *screen.Frame) { f.Annunciators[7] = true },
		func(f *screen.Frame) { f.Cursor = screen.Cursor{Column: 3, Row: 1, Visible: true} },
		func(f *screen.Frame) { f.RowDark[0] = true },
		func(f *screen.Frame) { f.Lit = false },
		func(f *screen.Frame) { f.Brightness = 3 },
		func(f *screen.Frame) { f.Brightness = 2 },
		func(f *screen.Frame) { f.Brightness = 1 },
	} {
		scene := sale(model)
		change(&scene.Faces[0])
		scenes = append(scenes, scene)
	}
	return scenes
}

func TestPNGTellsEveryStateApart(t *testing.T) {
	for _, model := range []string{"cd5220", "cd8220"} {
		seen := map[string]int{}
		for i, scene := range states(model) {
			pixels := string(pictureOf(t, scene, 1).Pix)
			if other, ok := seen[pixels]; ok {
				t.Errorf("%s: state %d looks like state %d", model, i, other)
			}
			seen[pixels] = i
		}
	}
}

func TestACD6220IsTallerAndWider(t *testing.T) {
	for scale := 1; scale <= MaxScale; scale++ {
		if usual, tall := headSize("cd5220", scale), headSize("cd6220", scale); tall.X <= usual.X || tall.Y <= usual.Y {
			t.Errorf("scale %d: %v beside %v", scale, tall, usual)
		}
	}
}

func TestChartShowsEachCodeUnderItsLabels(t *testing.T) {
	for _, first := range []int{0x00, 0x85, 0xFF} {
		charset := font.Charset{Page: font.Pages()[1]}
		img := decodePNG(t, func(w io.Writer) error { return Chart(w, charset, byte(first), 1) })
		m := measure(appearance.ModelNamed("cd5220"), 1)
		m.pitch.X += m.step.X
		glass := img.Rect.Inset(groundWidth + bezelWidth)
		for code := first &^ 0xF; code <= 0xFF; code++ {
			var want font.Glyph
			if code >= first {
				want = glyphOf(charset.Rune(byte(code)))
			}
			if got := readGlyph(img, m.corner(glass, 2+code%16, 1+code/16-first/16), m.step, false); got != want.Rows() {
				t.Fatalf("from %02X, code %02X: got %v, want %v", first, code, got, want.Rows())
			}
		}
	}
}

func TestABadScaleIsRefusedBeforeAnyOutput(t *testing.T) {
	for _, scale := range []int{-1, 0, MaxScale + 1} {
		var file bytes.Buffer
		for i, err := range []error{PNG(&file, appearance.Scene{}, scale), GIF(&file, []Shot{{}}, scale), Chart(&file, font.Charset{}, 0, scale)} {
			if err == nil || file.Len() > 0 {
				t.Errorf("scale %d, encoder %d: got %v and %d bytes", scale, i, err, file.Len())
			}
		}
	}
}

func BenchmarkPNG(b *testing.B) {
	scene := sale("cd5220")
	for b.Loop() {
		if err := PNG(io.Discard, scene, DefaultScale); err != nil {
			b.Fatal(err)
		}
	}
}

func TestEveryModelHasItsOwnColour(t *testing.T) {
	for _, model := range device.Models() {
		m, d := appearance.ModelNamed(model), newDisplay(image.Pt(1, 1), 1)
		for level := range appearance.Levels {
			got := d.image.Palette[glassRamp(m, level).at(appearance.Full)]
			if want := rgba(m.Shade(level, appearance.Full)); got != want {
				t.Errorf("%s at level %d: got %v, want %v", model, level+1, got, want)
			}
		}
	}
}
