package device

import (
	"fmt"
	"slices"
	"strings"
	"time"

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

// play clears the faces, and starts s.
func (d *Device) play(s slides) {
	for i := range d.Faces() {
		d.faces[i].ClearCells(1, cells) // Clear may keep to a window
		d.faces[i].Clear()
	}
	s.since = d.now
	d.slides = &s
	d.endsOnNextByte = true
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

// quoted returns the text of each row in quotes, with a space before it.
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
	picture := func(step int64) grid {
		return grid{screen.Ticker(rows[0], step), screen.Ticker(rows[1], step)}
	}
	d.play(slides{activity: ShowingMessages, asked: quoted(rows[:]...), step: d.setup.step, picture: picture})
}
