package capture

import "strings"

const (
	datePattern = `(\d{4}-\d\d-\d\d|\d{4}/\d\d/\d\d|\d{4}\.\d\d\.\d\d|` +
		`\d+/\d+/(\d{4}|\d\d)|\d+\.\d+\.\d{4}|\d\d-\d\d-\d{4})`
	clockPattern    = `\d?\d:\d\d:\d\d`
	fractionPattern = `(\.\d+|[,:]\d{3})?`
	zonePattern     = `(Z|[+-]\d\d:\d\d|\+\d{4})?`
	monthPattern    = `(Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec) +\d+`
	// A stamp must stand apart. The > of 10:42:30> is left, since it means sent.
	stampEnd = `:?(?P<after>[ \t>]|$)`
)

// stamps are the ways to write a date or a time.
var stamps = []*pattern{
	// 10:42:30.123    2026-12-21T10:42:30Z
	newPattern(`^(\d{4}-\d\d-\d\dT)?` + clockPattern + fractionPattern + zonePattern + stampEnd),
	// 21.12.2026
	newPattern(`^` + datePattern + stampEnd),
	// 12.345678    1798005969.25
	newPattern(`^(\d+\.\d{3,}|\d{10}\.\d+)` + stampEnd),
	// [21/12/2026 10:42:36 PM]
	newPattern(`^[\[(] *(` + datePattern + `|` + clockPattern + `)[\d:.,/+ TZAPMUC-]*[\])]`),
	// [   12.3]    [10:42]    (+0.0000 seconds)
	newPattern(`^[\[(][ +]*(\d+\.\d+|\d+:\d\d)( seconds)?[\])]`),
	// Dec 21 10:42:30    [Mon Dec 21 10:42:30 2026]
	newPattern(`^\[?([A-Z][a-z]{2} )?` + monthPattern + ` ` + clockPattern + fractionPattern + `( \d{4}\b)?\]?`),
}

// What may follow a time: 1:42:30 PM - 1B 40
var afterStamp = newPattern(`^((AM|PM|UTC|[-:|])([ \t]+|$))*`)

// takeStamps passes over dates and times.
func (l *line) takeStamps() {
	for stamp := stampAt(l.content); stamp != ""; stamp = stampAt(l.content) {
		rest := trimSpace(l.content[len(stamp):])
		l.content = rest[len(afterStamp.firstMatch(clip(rest, margin))):]
		l.stamped = true
	}
}

// stampAt returns the date or time that text starts with. A line that is only
// 20:31:32 may as well be three bytes, and so is not taken for one.
func stampAt(text string) string {
	const longestStamp = 64
	mayBeThreeBytes := len(text) <= len("20:31:32") && !strings.ContainsAny(text, "[(")
	if mayBeThreeBytes || startsWithBytes(text) {
		return ""
	}
	for _, stamp := range stamps {
		if m, found := find(stamp, clip(text, longestStamp)); found {
			return strings.TrimSuffix(m.text(), m.group("after"))
		}
	}
	return ""
}
