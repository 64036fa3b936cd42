package picture

import (
	"testing"

	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/font"
	"github.com/vfdemu/vfdemu/internal/dev/testkit"
	"github.com/vfdemu/vfdemu/internal/draw/appearance"
	"github.com/vfdemu/vfdemu/screen"
)

// The tests in Chromium compare what these paths draw with the PNG.
func TestEveryModelHasAPathForAllThatLights(t *testing.T) {
	frame := screen.Frame{Lit: true, Cursor: screen.Cursor{Column: 1, Row: 2, Visible: true}, Annunciators: [screen.Columns]bool{true}}
	frame.Cells[1][0] = screen.Reverse | screen.Period | screen.Comma
	frame.Cells[0][1] = screen.NewCell('x', font.Glyph{1: 0x40})
	for _, model := range device.Models() {
		if device.ModelNamed(model).Segments {
			continue
		}
		v, faces := NewVector(model), Light(&appearance.Scene{Model: model, Faces: [2]screen.Frame{frame, frame}})
		testkit.Equal(t, "the faces of "+model, len(faces), len(v.Faces))
		for i, face := range faces {
			testkit.Equal(t, "the characters", len(face.Characters), len(v.Faces[i].Corners))
			testkit.Equal(t, "all parts", face.Characters[screen.Columns], 1<<len(v.Parts)-1)
			testkit.Equal(t, "the second dot alone", face.Characters[1], 2)
		}
	}
}
