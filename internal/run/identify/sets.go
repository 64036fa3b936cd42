package identify

import (
	"fmt"
	"slices"
	"strings"

	"github.com/vfdemu/vfdemu/internal/port"
	"github.com/vfdemu/vfdemu/parser"
)

// commandSet is how to find a set, and how to speak it.
type commandSet struct {
	parser.Set
	// mark is the format that clears the screen or goes home, and then shows the
	// label. The sets before it in the table do not obey it.
	mark  string
	label string
	reset string // leaves the display as at power-on
	text  string // the format that shows a text
	wake  string // lights a display that is dark after a reset
	model string // the model that a unit with this set is, if it has that model's parity
}

const (
	initialize = "\x1B@"
	escReset   = "\x1B=\x02\x0C" + initialize
	ncrReset   = "\x1B\x01"
	ncrWake    = "\x1B\x05"
)

// All the marks are sent in turn, so a display starts with the label of the last
// one that it obeys, whatever it makes of the rest. adm788 is as adm787.
var commandSets = []commandSet{
	{Set: parser.AEDEX, mark: "!#9%s\r", label: "AE", reset: "!#9\r", text: "!#1%s\r"},
	{Set: parser.UTCEnhanced, mark: "\x1BuI%s\r", label: "UP", reset: "\x1BuI\r", text: "\x1BuA%s\r"},
	// What selects IBM mode selects the printer on logic, so the display is selected again.
	{Set: parser.IBM, mark: "\x1F\x1F\x00\x01!#\x02\x00\r%s", label: "IB", reset: "\x1F", text: "%s"},
	{Set: parser.Logic, mark: "\x02\r%s", label: "LC", reset: "\x1F", text: "%s"},
	{Set: parser.UTCStandard, mark: "\x1E%s", label: "US", reset: "\x1F", text: "%s"},
	{Set: parser.BA63, mark: "\x1B[2J\x1B[1;1H%s", label: "BA", reset: "\x1B[2J\x1B[1;1H", text: "%s", model: "ba63"},
	{Set: parser.DSP800, mark: "\x04\x01C1X\x17%s", label: "DS", reset: "\x04\x01%\x17", text: "%s"},
	{Set: parser.Epson, mark: "\x0C%s", label: "EP", reset: escReset, text: "%s"},
	{Set: parser.CD5220, mark: "\x1B[L%s", label: "CD", reset: escReset, text: "%s"},
	{Set: parser.Bixolon, mark: "\x00G%s", label: "BX", reset: escReset, text: "%s"},
	{Set: parser.ADM787, mark: "\x0E%s", label: "AD", reset: "\x0C", text: "%s"},
	{Set: parser.NCR, mark: "\x1B\x02%s", label: "NC", reset: ncrReset, text: "%s", wake: ncrWake, model: "ncr5976"},
	// Epson's mark has cleared the LED display, and it drops all the letters since.
	{Set: parser.LED8, mark: "%s", label: "88", reset: initialize, text: "%s", model: "led8"},
}

// anyReset selects and blanks a display of any set. The text that one set's words
// leave on another is cleared by what follows.
const anyReset = "\r" + ncrReset + "!#\x02\x04\x01=2\x17" + // selects logic and dsp800
	escReset + "!#9\r\x1BuI\r\x1B[2J\x1B[1;1H\x04\x01%\x17\r \r\x1F\x1F\x0C" +
	"\x1B\x02\x1B\x08" // clears ncr; the second command only keeps other sets from waiting after STX

const setQuestion = `Which two characters start the top row? Ignore the rest.
Answer n if the display is blank, or shows only garbage.`

func askSet(u unit) *question {
	// Another set may take the command that wakes for a marquee, which the first mark's CR ends.
	q := &question{topic: "The command set", text: setQuestion, probe: ncrWake}
	for i := range commandSets {
		set := &commandSets[i]
		then := u
		then.set = set
		q.probe += fmt.Sprintf(set.mark, set.label)
		q.choices = append(q.choices, choice{words: set.label + "  " + set.String(), then: then})
	}
	slices.SortFunc(q.choices, func(a, b choice) int { return int(a.then.set.Set) - int(b.then.set.Set) })
	return q
}

// askSetAgain asks once the line has been found.
func askSetAgain(u unit) *question {
	if u.set != nil || !u.lineFound {
		return nil
	}
	return askSet(u)
}

// lines returns the settings that a display can have, the likeliest first.
func lines() []port.Line {
	// These are how the BA63 and the LED display leave the factory.
	all := []port.Line{{Baud: 9600, DataBits: 8, Parity: 'O'}, {Baud: 2400, DataBits: 8, Parity: 'N'}}
	for _, frame := range []string{"8N", "8E", "8O", "7E", "7O", "7N"} {
		for _, baud := range []int{9600, 4800, 2400, 19200, 38400, 1200, 600, 300} {
			line := port.Line{Baud: baud, DataBits: int(frame[0] - '0'), Parity: frame[1]}
			if !slices.Contains(all, line) {
				all = append(all, line)
			}
		}
	}
	return all
}

const lineQuestion = `vfdemu now tries each baud rate and parity, the likeliest first. Among the
garbage, the display will show something like TYPE 7... for a moment. A display
that has only digits shows just the number and the points. Which number?
Answer n if none has come after two minutes.`

// askLine sends each setting's number at that setting, so one answer finds it.
func askLine(u unit) *question {
	if u.set != nil || u.line == (port.Line{}) {
		return nil
	}
	q := &question{topic: "The line", text: lineQuestion, unlisted: true}
	for i, line := range lines() {
		// On an LED display, the points tell the number from digits among the garbage.
		label := fmt.Sprintf("TYPE %d...", i+1)
		// Two sets show only what is inside a command, and one must be woken.
		showing := strings.NewReplacer("!#9", "!#9"+label, "\x1BuI", "\x1BuI"+label, ncrReset, ncrReset+ncrWake)
		then := u
		then.line, then.lineFound = line, true
		then.notes = nil // the wrong line explains what was seen
		q.turns = append(q.turns, turn{line, showing.Replace(anyReset) + label})
		q.choices = append(q.choices, choice{words: label, then: then})
	}
	return q
}
