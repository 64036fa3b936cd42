package judge

import (
	"slices"

	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/internal/emulator/frames"
	"github.com/vfdemu/vfdemu/internal/script"
)

const (
	// lookAhead is how many frames of each side are read past a difference, to tell
	// a changed frame from missing or extra ones.
	lookAhead = 16
	// maxCommands is how many of the lines that drew a frame are kept.
	maxCommands = 8
)

// frame is one of either side.
type frame struct {
	frames.Text
	number   int          // in the recording
	place    script.Place // in the recording
	commands []string     // of the run
	screen   device.Snapshot
}

// frameCheck compares frames. On each side, those in a row that the masks make
// the same are one.
type frameCheck struct {
	want  *expected
	masks frames.Masks

	count             int // of the recording's frames that have been read
	lastWant, lastGot frames.Text
	before            *frames.Text // the last frame that matched
	beforeScreen      frames.Frame
	wants, gots       []frame // from the first difference on

	commands []string // since the last cut
	current  string
}

// step runs a step, and keeps track of the lines that draw each frame.
func (c *frameCheck) step(step *script.Step, cutter *frames.Cutter) error {
	if step.Kind == script.Wait || step.Kind == script.Expect {
		return nil
	}
	cuts := cutter.Cuts
	c.current = step.Place.Text()
	err := step.Cut(cutter)
	if cutter.Cuts != cuts {
		c.commands = c.commands[:0]
	} else if len(c.commands) == maxCommands {
		c.commands = slices.Replace(c.commands, 0, 2, "...")
	}
	c.commands = append(c.commands, c.current)
	return err
}

func (c *frameCheck) nextWant() (frame, bool) {
	for {
		e := c.want.next(func(e *script.Expectation) bool { return e.Frame != nil })
		if e == nil {
			return frame{}, false
		}
		repeats := c.masks.Same(c.lastWant, *e.Frame)
		if c.lastWant, c.count = *e.Frame, c.count+1; !repeats {
			return frame{Text: *e.Frame, number: c.count, place: e.Place}, true
		}
	}
}

func (c *frameCheck) saw(f *frames.Frame) {
	text := f.Text()
	repeats := c.masks.Same(c.lastGot, text)
	if c.lastGot = text; repeats || len(c.gots) > lookAhead {
		return
	}
	if len(c.gots) == 0 {
		want, ok := c.nextWant()
		if ok && c.masks.Same(want.Text, text) {
			c.before, c.beforeScreen = &text, *f
			return
		} else if ok {
			c.wants = append(c.wants, want)
		}
	}
	commands := slices.Clone(c.commands)
	if len(commands) == 0 && c.current != "" {
		commands = []string{c.current}
	}
	c.gots = append(c.gots, frame{Text: text, commands: commands, screen: f.Snapshot()})
}

func (c *frameCheck) end() *script.Failure {
	last, matched := c.want.place, c.count
	for len(c.wants) <= lookAhead {
		want, ok := c.nextWant()
		if !ok {
			break
		}
		c.wants = append(c.wants, want)
	}
	if len(c.wants) == 0 && len(c.gots) == 0 {
		return nil
	}
	at := frame{number: matched + 1, place: last}
	if len(c.wants) > 0 {
		at = c.wants[0]
	}
	failure := &script.Failure{Place: at.place, Message: c.describe(at.number), Screen: c.beforeScreen.Snapshot()}
	if len(c.gots) > 0 {
		failure.Screen = c.gots[0].screen
	}
	return failure
}

// realign returns the fewest frames to pass over on each side, for both to go on
// alike or to end together.
func (c *frameCheck) realign() (missing, extra int) {
	for total := 1; total <= 2*lookAhead; total++ {
		// The most even split first, since that is a change.
		for uneven := total % 2; uneven <= total; uneven += 2 {
			small, large := (total-uneven)/2, (total+uneven)/2
			for _, skip := range [...][2]int{{small, large}, {large, small}} {
				switch w, g := skip[0], skip[1]; {
				case w > min(len(c.wants), lookAhead) || g > min(len(c.gots), lookAhead):
				case w == len(c.wants) && g == len(c.gots), w < len(c.wants) && g < len(c.gots) && c.masks.Same(c.wants[w].Text, c.gots[g].Text):
					return w, g
				}
			}
		}
	}
	return min(len(c.wants), 1), min(len(c.gots), 1)
}
