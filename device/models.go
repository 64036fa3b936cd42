package device

import (
	"cmp"
	"slices"

	"github.com/vfdemu/vfdemu/parser"
)

// Model is one model of display: what sets it apart, and how it looks.
type Model struct {
	Name  string // as in Settings
	Badge string // as printed on the bezel
	Faces int
	LCD   bool // dark dots on a backlight, rather than glowing ones
	Green bool // a VFD that is green rather than blue-green
	// Segments is set for eight seven-segment digits over four words, in place of dots.
	Segments bool
	// A character's size, and the distance from one to the next, in µm.
	Width, Height, Pitch int
	Percent              [4]int // the light of each brightness level

	set          parser.Set // as it leaves the factory
	parity       string     // the same, if it is not N-8-1
	baud         int        // the same, if it is not 9600
	selectsFaces bool       // it takes the selectors for one face
}

// quarters are the brightness levels of most models.
var quarters = [4]int{25, 50, 75, 100}

// The first is the default. Where a manual gives no size, it is the CD5220's. The
// LED display's is assumed: its digits are as wide together as a CD5220's row.
var models = []Model{
	{Name: "cd5220", Badge: "CD5220", Faces: 1, Width: 6400, Height: 9200, Pitch: 8300, Percent: quarters},
	{Name: "cd6220", Badge: "CD6220", Faces: 1, Width: 6400, Height: 11200, Pitch: 9900, Percent: quarters},
	{
		Name: "cd8220", Badge: "CD8220", Faces: 1, Width: 6000, Height: 9660, Pitch: 8300,
		Percent: [4]int{25, 50, 70, 100}, LCD: true,
	},
	{
		Name: "cd8220d", Badge: "CD8220D", Faces: 2, Width: 6000, Height: 9660, Pitch: 8300,
		Percent: [4]int{25, 50, 70, 100}, LCD: true, selectsFaces: true,
	},
	{
		Name: "bcd1000", Badge: "BCD-1000", Faces: 1, Width: 6400, Height: 9200, Pitch: 8300,
		Percent: [4]int{20, 40, 60, 100}, set: parser.Bixolon, selectsFaces: true,
	},
	{
		Name: "ba63", Badge: "BA63", Faces: 1, Width: 6400, Height: 9200, Pitch: 8300,
		Percent: quarters, Green: true, set: parser.BA63, parity: "O-8-1",
	},
	{
		Name: "led8", Badge: "LED8", Faces: 1, Width: 12800, Height: 23000, Pitch: 20100,
		Percent: quarters, Green: true, Segments: true, set: parser.LED8, baud: 2400,
	},
	{
		Name: "ncr5976", Badge: "NCR 5976", Faces: 1, Width: 6400, Height: 9200, Pitch: 8300,
		Percent: quarters, set: parser.NCR,
	},
}

// Models returns the names of the models.
func Models() (names []string) {
	for _, m := range models {
		names = append(names, m.Name)
	}
	return names
}

// modelFor returns the model that runs a set, given the one that was asked for, if any.
func modelFor(set parser.Set, asked string) Model {
	model := ModelNamed(cmp.Or(asked, set.Traits().Model))
	if model.Segments && !set.Traits().Numeric {
		return modelFor(set, "") // digits cannot show its text
	}
	return model
}

// ModelNamed returns a model, or the default one for a name that is none.
func ModelNamed(name string) Model {
	return models[max(slices.IndexFunc(models, func(m Model) bool { return m.Name == name }), 0)]
}
