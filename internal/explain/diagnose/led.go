package diagnose

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/internal/explain"
	"github.com/vfdemu/vfdemu/internal/format/notation"
	"github.com/vfdemu/vfdemu/parser"
)

// This file has the faults of a till that drives the 8-digit LED display.

const ledCharacters = `the LED display shows only digits, "-" and ".", so other characters were dropped.`

var (
	// 12,50 or 1.250,00, which would show as 1250 and 1.25000
	decimalComma = pattern(`^ *-?\d+(?:\.\d{3})*,\d\d? *$`)
	// 1,250.00
	groupedByCommas = pattern(`^ *-?\d{1,3}(?:,\d{3})+\.\d+ *$`)
	// Total $12.50
	labelledNumber = pattern(`^[^-.,\d]*(?P<number>-?\d+(?:\.\d+)?)[^-.,\d]*$`)
	// 1250000.00
	zeroDecimals = pattern(`\.0+ *$`)
)

// ledDrops reports whether the LED display has no use for a character.
func ledDrops(char byte) bool { return char > ' ' && !strings.ContainsRune("0123456789-.", rune(char)) }

// ledString looks at a string that was sent to the LED display. Its text is at an offset.
func (d *Diagnoser) ledString(e *device.Event, text []byte, at int64) {
	switch {
	case e.Op == parser.Drop:
		if d.found(explain.WrongEmulation, e.Start) {
			d.say("%s was dropped: the LED display has no second row. The till is set for a 2×20 display.", subject(e))
		}
	case slices.ContainsFunc(text, ledDrops):
		if d.found(explain.OutOfRange, e.Start) {
			d.sayOfNumber(ledCharacters, text).offer(plainNumber(text, at))
		}
	case e.Excess > 0:
		if d.found(explain.OutOfRange, e.Start) {
			d.sayOfNumber("the number needs more than the LED display's 8 digits, so its end was lost.", text).
				offer(withoutZeroDecimals(text, at)...)
		}
	}
}

// sayOfNumber gives a cause, with what the display has made of text as its example.
func (d *Diagnoser) sayOfNumber(cause string, text []byte) *waiting {
	shown := strings.TrimSpace(d.device.Snapshot().Lines()[0])
	example := fmt.Sprintf("%s shows as %q.", notation.Bytes(text), shown)
	w := d.say("%s", cause)
	w.example = func() string { return example }
	return w
}

// plainNumber proposes the number in text as the display takes it, if there is no
// doubt which number that is. A lone comma before three digits could be either kind.
func plainNumber(text []byte, at int64) remedy {
	var number []byte
	switch {
	case decimalComma().Match(text):
		number = bytes.ReplaceAll(text, []byte("."), nil)
		number = bytes.ReplaceAll(number, []byte(","), []byte("."))
	case groupedByCommas().Match(text):
		number = bytes.ReplaceAll(text, []byte(","), nil)
	case labelledNumber().Match(text):
		number = labelledNumber().FindSubmatch(text)[labelledNumber().SubexpIndex("number")]
	default:
		return remark("If the till is set for a 2×20 display, choose its LED driver.")
	}
	return replace(at, at+int64(len(text)), bytes.Clone(number), "Send %s.", notation.Bytes(number))
}

// withoutZeroDecimals proposes to shorten a number in the one way that keeps its value.
func withoutZeroDecimals(text []byte, at int64) []remedy {
	zeros := zeroDecimals().FindIndex(text)
	if zeros == nil {
		return nil
	}
	whole := notation.Bytes(text[:zeros[0]])
	return []remedy{replace(at+int64(zeros[0]), at+int64(zeros[1]), nil, "Send %s, without its decimals.", whole)}
}

// ledText looks at text outside a command that the LED display did not take. Only that
// display drops or refuses text.
func (d *Diagnoser) ledText(e *device.Event) {
	switch e.Outcome {
	case device.Dropped:
		if d.once(explain.OutOfRange, e.Offset) {
			d.say("%s If the till is set for a 2×20 display, choose its LED driver.", ledCharacters)
		}
	case device.Refused:
		if d.once(explain.OutOfRange, e.Offset) {
			d.say("the number grew past the LED display's 8 digits, so its end was lost. " +
				"Digits outside a command add to one number, until CR or CLR ends it.")
		}
	}
}
