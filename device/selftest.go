package device

import (
	"fmt"
	"strings"
	"time"

	"github.com/vfdemu/vfdemu/screen"
)

// The self-test shows the model and the line for a second, the character set's name
// for another, and then its characters, a screenful at each step.
const (
	selfTestStep   = 500 * time.Millisecond
	firstNameStep  = 2
	firstChartStep = 4
	selfTestSteps  = 10
)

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

	setup := d.setup // as it is now, whatever is changed later
	picture := func(step int64) (g grid) {
		for i, r := range []rune(setup.selfTestText(step)) {
			g[i/screen.Columns][i%screen.Columns] = builtInCell(r)
		}
		return g
	}
	d.play(slides{activity: SelfTesting, step: selfTestStep, steps: selfTestSteps, picture: picture})
}

// selfTestText returns both rows of a step of the self-test, joined.
func (u *setup) selfTestText(step int64) string {
	switch {
	case u.set.Traits().Numeric:
		everySegment := strings.Repeat("8.", ledDigits)
		return fmt.Sprintf("%*s%s", screen.Columns, everySegment, allWords)
	case step < firstNameStep:
		upper := fmt.Sprintf("%-11s%9s", strings.ToUpper(u.model.Name), "SELF-TEST")
		return upper + fmt.Sprintf("%-9s%5d %s", u.set, u.baud, u.parity)
	case step < firstChartStep:
		return fmt.Sprintf("Set  %-15sPage %-15s", u.charset.National, u.charset.Page)
	}
	var chart []rune
	first := ' ' + (step-firstChartStep)*cells
	for code := first; code <= 0xFF && len(chart) < cells; code++ {
		chart = append(chart, u.charset.Rune(byte(code)))
	}
	return string(chart)
}
