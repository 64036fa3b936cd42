package termcells

import (
	"image"
	"strings"
	"testing"

	"github.com/vfdemu/vfdemu/internal/draw/appearance"
	"github.com/vfdemu/vfdemu/screen"
)

func price(number, words string) appearance.Scene {
	row := strings.Repeat(" ", screen.Columns-len(number)) + number
	return appearance.Scene{Model: "led8", Faces: [2]screen.Frame{frameOf(row, words)}}
}

func TestTheLEDHasSevenSegmentDigitsIn80Columns(t *testing.T) {
	s := simulate("UTF-8", 16, 80, 24) // with so few colours, unlit bars are not drawn
	var v View
	v.Draw(s, s.area(), price("88888888", "All"), Options{})
	v.Draw(s, s.area(), price("-2.4", "Total"), Options{})
	s.wantText(t,
		"          ▀▀▀▀▄   ▄    ▄ ",
		"              █   █    █ ",
		" ▄▄▄▄     ▄▄▄▄▀   ▀▄▄▄▄▀ ",
		"         █             █ ",
		"         █             █ ",
		"          ▀▀▀▀  ▀        ",
		"Total")
	if text := s.String(); strings.Contains(text, "Price") || strings.Count(text, "█") != 7 {
		t.Errorf("something is left of the scene before:\n%s", text)
	}
}

func TestEverySizeOfLEDTellsEveryStateApart(t *testing.T) {
	withCursor := price("0", "")
	withCursor.Faces[0].Cursor = screen.Cursor{Column: 8, Row: 1, Visible: true}
	scenes := []appearance.Scene{withCursor, price("0.", ""), price("0", "All")}
	for _, number := range " -0123456789" {
		scenes = append(scenes, price(string(number), ""))
	}
	for _, word := range appearance.Words {
		scenes = append(scenes, price("0", word))
	}
	for _, size := range ledTiers {
		room := size.faceSize().Add(image.Pt(2, 2))
		s := simulate("UTF-8", 16, room.X, room.Y)
		var v View
		seen := map[string]bool{}
		for _, scene := range scenes {
			v.Draw(s, s.area(), scene, Options{})
			seen[s.String()] = true
		}
		if v.layout.tier != size || len(seen) != len(scenes) {
			t.Errorf("%+v: drew %+v, with %d looks for %d scenes", size, v.layout.tier, len(seen), len(scenes))
		}
	}
}

func TestLettersKeepTheirShapeIn80Columns(t *testing.T) {
	for _, opts := range []Options{{}, {Stage: true}} {
		s := simulate("UTF-8", 256, 80, 24)
		var v View
		v.Draw(s, s.area(), sale("cd5220"), opts)
		// A cell is about twice as tall as it is wide.
		if dots := v.layout.tier.painter.(*packing); dots.down != 2*dots.across {
			t.Errorf("%+v: a cell has %d by %d dots, which are not square", opts, dots.across, dots.down)
		}
	}
}
