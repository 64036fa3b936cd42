package capture

import "strings"

// doubtfulStarts are the starts of lines whose first number may be no bytes. Each
// has more after it.
var doubtfulStarts = []struct {
	pattern *pattern
	message string
}{
	// 00011011 01000000
	{newPattern(`^[01]{8} +[01]{8}`),
		"these may be bits or hex: write each byte as two hex digits, with spaces between"},
	// 20261221 1B 40    10-42-30 1B 40
	{newPattern(`^(202\d(0[1-9]|1[0-2])\d\d(\d{6})? +[^\s#/]|\d\d-\d\d-\d\d +[[:xdigit:]]{2}(\s|$))`),
		"this may be a date or a time: remove it, or if it is bytes put spaces between them"},
	// 12: 1B 40    [12] 1B 40
	{newPattern(`^([[:xdigit:]]+: +[^\s#/:][^:]*$|\[\d+\] +[^\s#/\[])`),
		"the first number may be an offset, a length or a time: remove it, or use --input capture"},
	// 1798005969 1B
	{newPattern(`^1\d{9,} +[[:xdigit:]]{2}\b`), mayBeTimeOrOffset},
}

const mayBeTimeOrOffset = "the first number may be a time or an offset: " +
	"remove it, or if it is bytes put spaces between them"

// 104230 1B 40
var numberBeforeBytes = newPattern(`^\d{4,} +[[:xdigit:]]{2}[^[:xdigit:]]`)

// checkStart refuses a line that starts with a number that may be no bytes.
func (p *plainHex) checkStart() error {
	in := p.in
	start := in.view()
	switch {
	case isHexByte(clip(start, 2)) && strings.HasPrefix(start[2:], " "):
		return nil // which is what most lines do, and saves the time of the patterns
	case strings.HasPrefix(start, "#"):
		return in.fault("this may be a comment, or Delphi's bytes: put a space after the #%s", p.otherwise())
	case !in.more && isOffsetRow(in.text):
		return in.fault("this line seems to start with an offset, though those before it do not: " +
			"remove them, or the offsets")
	case !strings.Contains(start, " "), strings.HasPrefix(start, "00000000 "): // zeros are no bits
		return nil
	}
	for _, row := range doubtfulStarts {
		if row.pattern.matches(start) {
			return in.fault("%s", row.message)
		}
	}
	if !numberBeforeBytes.matches(start) {
		return nil
	}
	if !in.hexOnly {
		return in.fault(mayBeTimeOrOffset)
	}
	if !p.noted {
		p.noted = true
		in.note("the first number is read as bytes, but may be a time or an offset")
	}
	return nil
}
