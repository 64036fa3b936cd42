package device

import (
	"github.com/vfdemu/vfdemu/font"
	"github.com/vfdemu/vfdemu/parser"
	"github.com/vfdemu/vfdemu/passthrough"
	"github.com/vfdemu/vfdemu/screen"
)

// Activity is what a display is doing beyond showing text.
type Activity string

// The activities.
const (
	Idle            Activity = "idle"
	DefiningMacro   Activity = "defining-macro"
	RunningMacro    Activity = "running-macro"
	SelfTesting     Activity = "self-test"
	ShowingMessages Activity = "demo-messages"
	ShowingLayers   Activity = "layers"
	SavingScreen    Activity = "screen-saver"
)

// Snapshot is a display at one instant. It is a plain value, and can be
// compared.
type Snapshot struct {
	screen.Frame              // the customer's face
	Operator     screen.Frame // the second face, if TwoFaces
	TwoFaces     bool

	Model      string
	Emulation  parser.Set
	Selected   Selection
	Locked     bool // string mode is shutting out commands
	Activity   Activity
	Charset    font.Charset
	Reversing  bool // new characters are reversed
	UserGlyphs bool // user glyphs are selected
	GlyphCount int  // how many are defined

	DIP      string // as in Settings
	Baud     int
	Parity   string // such as "N-8-1"
	DTR      bool   // Printer.Ready, unless US v or the self-test holds it down
	Printer  passthrough.Status
	Received int64 // bytes from the host
}

// Snapshot returns the display as it is now.
func (d *Device) Snapshot() Snapshot {
	s := Snapshot{
		Frame:    d.faces[0].Frame(d.now),
		TwoFaces: len(d.Faces()) == 2,

		Model:      d.setup.model.Name,
		Emulation:  d.set,
		Selected:   d.selected,
		Locked:     d.locks && d.addressed[0].StringMode(),
		Activity:   Idle,
		Charset:    d.characters.charset,
		Reversing:  d.characters.reverse,
		UserGlyphs: d.characters.selected,
		GlyphCount: d.characters.count,

		DIP:      d.setup.dip,
		Baud:     d.setup.baud,
		Parity:   d.setup.parity,
		Printer:  d.buffer.Status(),
		Received: d.received,
	}
	if s.TwoFaces {
		s.Operator = d.faces[1].Frame(d.now)
	}
	switch {
	case d.slides != nil:
		s.Activity = d.slides.activity
		s.Cells = d.slides.picture(d.slides.stepAt(d.now))
		s.Lit = s.Lit || d.power.off // a display that starts dark still shows its self-test
		if s.TwoFaces {
			s.Operator.Cells = s.Cells
		}
	case d.power.saving(d.now):
		s.Activity = SavingScreen
		s.Lit, s.Operator.Lit = false, false
	case d.macro.running:
		s.Activity = RunningMacro
	case d.macro.defining:
		s.Activity = DefiningMacro
	}
	s.DTR = s.Printer.Ready && !d.dtrMark && s.Activity != SelfTesting
	return s
}
