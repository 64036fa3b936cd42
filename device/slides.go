package device

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/vfdemu/vfdemu/eeprom"
	"github.com/vfdemu/vfdemu/screen"
)

type grid = [screen.Rows][screen.Columns]screen.Cell

// slides are something that the display plays by itself over a cleared screen,
// until the host's next byte: a picture for each step.
type slides struct {
	activity    Activity
	asked       string // what sets these apart from others of that activity
	since, step time.Duration
	steps       int64 // after which it ends, or 0
	picture     func(step int64) grid
}

func (s *slides) stepAt(now time.Duration) int64 { return int64((now - s.since) / s.step) }

func (s *slides) over(now time.Duration) bool { return s.steps > 0 && s.stepAt(now) >= s.steps }

func (s *slides) nextChange(now time.Duration) time.Duration {
	return s.since + time.Duration(s.stepAt(now)+1)*s.step
}

func (d *Device) play(s slides) {
	for i := range d.Faces() {
		d.faces[i].ClearCells(1, cells) // Clear may keep to a window
		d.faces[i].Clear()
	}
	s.since = d.now
	d.slides, d.armed = &s, true
}

// Playing describes what the display plays by itself, in full and as it was asked
// for, or returns "". Recordings keep these words.
func (d *Device) Playing() string {
	switch m := &d.macro; {
	case d.slides != nil:
		return string(d.slides.activity) + d.slides.asked
	case m.running:
		return fmt.Sprintf("macro %v %v %+q", m.pause, m.rest, m.bytes[:m.length])
	}
	return ""
}

func quoted(rows ...[]screen.Cell) (text string) {
	for _, row := range rows {
		runes := make([]rune, len(row))
		for i, cell := range row {
			runes[i] = cell.Rune()
		}
		text += fmt.Sprintf(" %q", string(runes))
	}
	return text
}

// SelfTest shows the model, the settings and the character set for five
// seconds, and resets all but the glyphs, the macro and the time counter.
func (d *Device) SelfTest() {
	glyphs, stored := d.characters.glyphs, d.macro
	clocks := [...]time.Duration{d.faces[0].Clock(d.now), d.faces[1].Clock(d.now)}
	d.reset()
	if !d.traits.ResetKeepsGlyphs {
		d.characters.load(&glyphs)
	}
	if !stored.defining {
		d.macro.bytes, d.macro.length = stored.bytes, stored.length
	}
	for i, reading := range clocks {
		d.faces[i].SetClock(reading, d.now)
	}

	u, numeric := d.setup, d.traits.Numeric
	d.play(slides{activity: SelfTesting, step: 500 * time.Millisecond, steps: 10, picture: func(step int64) (g grid) {
		var text []rune
		switch second := step / 2; {
		case numeric:
			text = []rune(fmt.Sprintf("%*s%s", screen.Columns, strings.Repeat("8.", ledDigits), allWords))
		case second == 0:
			text = []rune(fmt.Sprintf("%-11s%9s%-9s%5d %s", strings.ToUpper(u.model.Name), "SELF-TEST", u.set, u.baud, u.parity))
		case second == 1:
			text = []rune(fmt.Sprintf("Set  %-15sPage %-15s", u.charset.National, u.charset.Page))
		default:
			for code := ' ' + (step-4)*cells; code <= 0xFF && len(text) < cells; code++ {
				text = append(text, u.charset.Rune(byte(code)))
			}
		}
		for i, r := range text {
			g[i/screen.Columns][i%screen.Columns] = builtInCell(r)
		}
		return g
	}})
}

// showMessages scrolls the saved demo messages.
func (d *Device) showMessages() {
	messages := d.config.EEPROM.Messages
	if messages == [2]string{} {
		messages = [2]string{"Customer display " + strings.ToUpper(d.setup.model.Name), "No demo message is saved"}
	}
	var rows [screen.Rows][]screen.Cell
	for y, text := range messages {
		rows[y] = slices.Clone(d.characters.cells([]byte(text)))
	}
	d.play(slides{activity: ShowingMessages, asked: quoted(rows[:]...), step: d.setup.step, picture: func(step int64) grid {
		return grid{screen.Ticker(rows[0], step), screen.Ticker(rows[1], step)}
	}})
}

// The bits of the manner in which layers are shown.
const (
	slideLeft = 1 << iota
	slideUp
)

// showLayers brings in the saved layers of mask one after another, each pushing
// out the last. With both manners, it takes a round in each by turns.
func (d *Device) showLayers(mask, manner int) {
	const (
		holdSteps = 8
		rowSteps  = 2 // how long a slide upwards rests on its way
	)
	var layers []grid
	asked := fmt.Sprint(" ", manner)
	for i := range d.config.EEPROM.Layers {
		if layer := &d.config.EEPROM.Layers[i]; mask>>i&1 == 1 && layer.Saved {
			g := gridOf(layer)
			layers, asked = append(layers, g), asked+quoted(g[0][:], g[1][:])
		}
	}
	if len(layers) == 0 {
		layers = []grid{{}}
	}
	leftSteps := int64(len(layers) * (screen.Columns + holdSteps) * (manner & slideLeft))
	upSteps := int64(len(layers) * (rowSteps + 1 + holdSteps) * (manner & slideUp / slideUp))

	d.play(slides{activity: ShowingLayers, asked: asked, step: d.setup.step, picture: func(step int64) (g grid) {
		at, span := step%(leftSteps+upSteps), int64(screen.Columns+holdSteps)
		up := at >= leftSteps
		if up {
			at, span = at-leftSteps, rowSteps+1+holdSteps
		}
		n, moved := int(at/span), int(at%span)+1
		var old grid
		if step >= span {
			old = layers[(n+len(layers)-1)%len(layers)]
		}
		switch {
		case up && moved <= rowSteps:
			return grid{old[1], layers[n][0]}
		case up || moved >= screen.Columns:
			return layers[n]
		}
		for y := range g {
			copy(g[y][copy(g[y][:], old[y][moved:]):], layers[n][y][:])
		}
		return g
	}})
}

func layerOf(g grid) eeprom.Layer {
	layer := eeprom.Layer{Saved: true}
	for i := range layer.Cells {
		cell := g[i/screen.Columns][i%screen.Columns]
		if layer.Cells[i].Rune = cell.Rune(); cell.Rune() == screen.UserRune {
			layer.Cells[i].Glyph = eeprom.Glyph{Defined: true, Columns: cell.Dots()}
		}
	}
	return layer
}

func gridOf(layer *eeprom.Layer) (g grid) {
	for i, saved := range layer.Cells {
		cell := builtInCell(saved.Rune)
		if saved.Glyph.Defined {
			cell = userCell(saved.Glyph)
		}
		g[i/screen.Columns][i%screen.Columns] = cell
	}
	return g
}
