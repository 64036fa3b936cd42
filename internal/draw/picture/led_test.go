package picture

import (
	"bytes"
	"image"
	"image/color"
	"testing"

	"github.com/vfdemu/vfdemu/internal/dev/testkit"
	"github.com/vfdemu/vfdemu/internal/draw/appearance"
)

func isBright(img image.Image, p image.Point) bool {
	return color.GrayModel.Convert(img.At(p.X, p.Y)).(color.Gray).Y > 0x90
}

func TestPNGShowsTheLEDsBarsAndWords(t *testing.T) {
	scene := sceneOf("led8", "               -2.47", "Total Change")
	for _, scale := range []int{1, DefaultScale, 5} {
		img := pictureOf(t, scene, scale)
		glass := img.Rect.Inset((groundWidth + bezelWidth) * scale)
		m := measureLED(appearance.ModelNamed("led8"), scale)

		// The middles of bars a to g and of the point, in hundredths of a digit's size.
		middles := []image.Point{{65, 5}, {102, 27}, {95, 73}, {50, 94}, {13, 73}, {21, 27}, {58, 50}, {120, 94}}
		for digit, want := range []string{3: "", "g", "abdeg.", "bcfg", "abc"} {
			got := ""
			for i, middle := range middles {
				offset := image.Pt(digit*m.pitch+middle.X*m.digit.X/100, middle.Y*m.digit.Y/100)
				if isBright(img, glass.Min.Add(m.margin).Add(offset)) {
					got += "abcdefg."[i : i+1]
				}
			}
			if got != want {
				t.Errorf("scale %d: digit %d has %q lit, want %q", scale, digit+1, got, want)
			}
		}

		var words [4]bool
		for y := glass.Min.Y + m.margin.Y + m.wordsTop(); y < glass.Max.Y; y++ {
			for x := glass.Min.X; x < glass.Max.X; x++ {
				if isBright(img, image.Pt(x, y)) {
					words[(x-glass.Min.X)*4/glass.Dx()] = true
				}
			}
		}
		testkit.Equal(t, "the lit words", words, [4]bool{1: true, 3: true})
	}
}

func TestALiveLEDEndsAsItsPNG(t *testing.T) {
	live := NewLive(Whole.Size("led8"), Whole)
	for _, scene := range []appearance.Scene{
		sceneOf("led8", "    8.8.8.8.8.8.8.8.", "All"),
		sceneOf("led8", "                   1", "All"),
		sceneOf("led8", "                   1", "Price"),
	} {
		live.Show(&scene)
		if !bytes.Equal(live.Pix, pictureOf(t, scene, 1).Pix) {
			t.Errorf("%q differs from its PNG", scene.Faces[0].Lines())
		}
		if changed := live.Show(&scene); !changed.Empty() {
			t.Errorf("the same scene changed %v", changed)
		}
	}
}

func TestTheLEDHasAPathForAllThatLights(t *testing.T) {
	scene := sceneOf("led8", "    8.8.8.8.8.8.8.8.", "All")
	scene.Faces[0].Cursor.Column, scene.Faces[0].Cursor.Visible = 1, true
	v, lit := NewVector("led8"), Light(&scene)[0].Characters
	testkit.Equal(t, "the digits", len(lit), len(v.Faces[0].Corners))
	testkit.Equal(t, "the first digit, which has the words", lit[0], 1<<len(v.Parts)-1)
	testkit.Equal(t, "the last digit", lit[7], 1<<v.Dots-1)
}
