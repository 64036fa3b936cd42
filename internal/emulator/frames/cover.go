package frames

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

// maxExamples is how many of the texts that a mask hid are listed.
const maxExamples = 8

// Cover finds out what masks hide in a run, and whether they leave any text to check.
type Cover struct {
	Masks Masks

	hasText bool
	spared  bool       // some of it is not masked
	hidden  [][]string // for each mask, the first different texts
}

// Weigh takes the next frame, for Err alone.
func (c *Cover) Weigh(t Text) {
	if len(c.Masks) > 0 && !c.spared {
		c.hasText = c.hasText || !Masks(nil).Hides(t)
		c.spared = !c.Masks.Hides(t)
	}
}

// See takes the next frame, for Err and Report.
func (c *Cover) See(t Text) {
	c.Weigh(t)
	for _, row := range t.Rows {
		c.SeeLine(row)
	}
}

// SeeLine takes a line of a receipt.
func (c *Cover) SeeLine(line string) {
	if c.hidden == nil {
		c.hidden = make([][]string, len(c.Masks))
	}
	for _, s := range c.Masks.stretches(nil, line) {
		text, list := line[s.from:s.to], &c.hidden[s.mask]
		if len(*list) <= maxExamples && !slices.Contains(*list, text) {
			*list = append(*list, text)
		}
	}
}

// Err returns an error if the frames had text, and all of it was masked.
func (c *Cover) Err() error {
	if c.hasText && !c.spared {
		return errors.New("the masks hide every row of every frame, so no text would be checked: " +
			"match only what varies")
	}
	return nil
}

// Report returns a sentence for each mask that says what it hid.
func (c *Cover) Report() (lines []string) {
	for i, mask := range c.Masks {
		var quoted []string
		if c.hidden != nil {
			for _, text := range c.hidden[i] {
				quoted = append(quoted, fmt.Sprintf("%q", text))
			}
		}
		switch {
		case len(quoted) == 0:
			quoted = []string{"nothing"}
		case len(quoted) > maxExamples:
			quoted[maxExamples] = "and more"
		}
		lines = append(lines, fmt.Sprintf("mask /%s/ hid %s", mask, strings.Join(quoted, ", ")))
	}
	return lines
}

// BytesAsText returns a line of the printer's bytes as masks see it: each byte is the
// character of that number.
func BytesAsText(data []byte) string {
	runes := make([]rune, len(data))
	for i, b := range data {
		runes[i] = rune(b)
	}
	return string(runes)
}
