package identify

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/vfdemu/vfdemu/internal/draw/plain"
	"github.com/vfdemu/vfdemu/screen"
)

// openQuestion is something that units may differ in, and that has no quirk yet.
type openQuestion struct {
	topic, text string
	needs       []string // the codes of commands
	needsPort   bool     // for a printer
	forDigits   bool     // the commands that it needs are the LED display's
	probe       string
	marquee     bool // the probe is the set's own marquee
	turns       []turn
	outcomes    []openOutcome
}

// openOutcome is an answer. It is drawn if it has rows.
type openOutcome struct {
	words string
	rows  *plain.Lines
	step  string // the scroll-step that it means
}

func shows(words, row1, row2 string) openOutcome {
	return openOutcome{words: words, rows: &plain.Lines{plain.Pad(row1), plain.Pad(row2)}}
}

func showsNumber(words, number string) openOutcome {
	return shows(words, fmt.Sprintf("%*s", screen.Columns, number), "")
}

const (
	stringRow = "\x1BQA"
	digits    = "12345678901234567890"
)

var marquees = []string{"\x1BQDSALE\r", "\x05SALE\r", "!#4SALE\r", "\x1BuDSALE\r"}

var openQuestions = []openQuestion{
	{
		topic:   "A marquee crosses the row in",
		text:    "About how long does the S of SALE take to cross the row?",
		marquee: true,
		outcomes: []openOutcome{
			{words: "two seconds", step: "100ms"},
			{words: "three seconds", step: "150ms"},
			{words: "four seconds", step: "200ms"},
			{words: "five seconds", step: "250ms"},
			{words: "seven seconds", step: "350ms"},
			{words: "ten seconds", step: "500ms"},
			{words: "fifteen seconds", step: "750ms"},
			{words: "twenty seconds", step: "1s"},
		},
	},
	{
		topic:   "A marquee repeats",
		text:    "When does SALE come in again?",
		marquee: true,
		outcomes: []openOutcome{
			{words: "as the last one leaves the row"},
			{words: "after a pause, with the row blank"},
			{words: "a few blanks behind the last one"},
			{words: "right behind the last one"},
			{words: "never"},
		},
	},
	{
		topic: "ESC @ in string mode",
		needs: []string{stringRow},
		probe: "\x1BQAONE\r\x1B@\x1BQBTWO\r",
		outcomes: []openOutcome{
			shows("clears the screen", "", "TWO"),
			shows("leaves the screen", "ONE", "TWO"),
		},
	},
	{
		topic: "ESC * in string mode",
		text:  "Does the display go dim and bright by turns?",
		needs: []string{stringRow, "\x1B*"},
		probe: "\x1BQADIM AND BRIGHT?\r",
		turns: []turn{{bytes: "\x1B*\x01"}, {bytes: "\x1B*\x04"}},
		outcomes: []openOutcome{
			{words: "the brightness stays"},
			{words: "the brightness changes"},
		},
	},
	{
		topic: "CAN after strings on rows 1 and 2",
		needs: []string{stringRow},
		probe: "\x1BQAONE\r\x1BQBTWO\r\x18",
		outcomes: []openOutcome{
			shows("clears row 1", "", "TWO"),
			shows("clears row 2", "ONE", ""),
			shows("clears both", "", ""),
			shows("clears neither", "ONE", "TWO"),
		},
	},
	{
		topic: "A string of 22 characters",
		needs: []string{stringRow},
		probe: stringRow + digits + "AB\r",
		outcomes: []openOutcome{
			shows("is cut after 20", digits, ""),
			shows("goes on in row 2", digits, "AB"),
			shows("goes on in column 1", "AB"+digits[2:], ""),
			shows("overwrites column 20", digits[:19]+"B", ""),
			shows("keeps the last 20", digits[2:]+"AB", ""),
			shows("is dropped", "", ""),
		},
	},
	{
		topic: "CLR inside a string",
		needs: []string{stringRow},
		probe: "\x1BQBONE\x0CTWO\r",
		outcomes: []openOutcome{
			shows("is dropped", "", "ONETWO"),
			shows("is a blank", "", "ONE TWO"),
			shows("ends it and acts", "TWO", ""),
			shows("starts it afresh", "", "TWO"),
			shows("drops it", "", ""),
		},
	},
	{
		topic: "An unknown ESC z, and ESC l with ASCII digits",
		needs: []string{"\x1B@"},
		probe: "A\x1BzB\x1Bl52C",
		outcomes: []openOutcome{
			shows("z is dropped; so are the digits", "ABC", ""),
			shows("z shows; the digits are dropped", "AzBC", ""),
			shows("z is dropped; the digits move", "AB", "    C"),
			shows("z shows; the digits move", "AzB", "    C"),
			shows("z is dropped; the digits show", "AB52C", ""),
			shows("z shows; so do the digits", "AzB52C", ""),
			shows("z shows; so do l and the digits", "AzBl52C", ""),
		},
	},
	{
		topic:     "ESC @ with only the printer selected",
		needs:     []string{"\x1B@"},
		needsPort: true,
		probe:     "ONE\x1B=\x01\x1B@\x1B=\x02TWO",
		outcomes: []openOutcome{
			shows("leaves the display alone", "ONETWO", ""),
			shows("resets the display", "TWO", ""),
		},
	},
	{
		topic:     "A number of nine digits",
		needs:     []string{stringRow},
		forDigits: true,
		probe:     stringRow + "123456789\r",
		outcomes: []openOutcome{
			showsNumber("is cut after 8", "12345678"),
			showsNumber("keeps the last 8", "23456789"),
			showsNumber("overwrites the last digit", "12345679"),
			showsNumber("is dropped", ""),
		},
	},
	{
		topic:     "Of the words, after CLR",
		text:      "Is one of the words under the digits lit?",
		needs:     []string{stringRow},
		forDigits: true,
		probe:     "\x02L0100\x0C" + stringRow + "1\r",
		outcomes:  []openOutcome{{words: "none is lit"}, {words: "one is lit"}},
	},
	{
		topic: "At power-on it shows",
		text:  "Last, switch the display off and on. What does it show?",
		outcomes: []openOutcome{
			{words: "nothing, or only a cursor"},
			{words: "a banner with its settings, which goes by itself"},
			{words: "a banner with its settings, which stays"},
			{words: "a welcome or saved message"},
		},
	},
}

func openSteps() (all []step) {
	for i := range openQuestions {
		all = append(all, openQuestions[i].ask)
	}
	return all
}

// concerns reports whether a unit has all that the question needs.
func (o *openQuestion) concerns(u unit) bool {
	switch {
	case len(o.needs) > 0 && o.forDigits != u.onlyDigits():
		return false
	case o.needsPort && u.quirks["no-pass-through"]:
		return false
	}
	return u.takes(o.needs...)
}

func (o *openQuestion) ask(u unit) *question {
	q := &question{topic: o.topic, text: cmp.Or(o.text, whichScreen), probe: o.probe, turns: o.turns}
	if o.marquee {
		i := slices.IndexFunc(marquees, func(probe string) bool {
			ours, _ := u.try(probe)
			return ours.moving[0]
		})
		if i < 0 {
			return nil
		}
		q.probe = marquees[i]
	}
	if !o.concerns(u) {
		return nil
	}
	ours, _ := u.try(q.probe)
	for _, outcome := range o.outcomes {
		c, remark := choice{words: outcome.words}, ""
		if outcome.rows != nil {
			c.view = &view{rows: *outcome.rows, digits: o.forDigits}
			if *c.view != ours.view {
				remark = " (unlike vfdemu)"
			}
		}
		c.then = u.note("%s: %s%s", o.topic, outcome.words, remark)
		c.then.step = cmp.Or(outcome.step, u.step)
		q.choices = append(q.choices, c)
	}
	return q
}
