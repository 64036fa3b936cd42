package capture

import (
	"strings"
)

// takeStamps passes over dates and times.
func (d *Line) takeStamps() {
	for n := stampLength(d.Text); n > 0; n = stampLength(d.Text) {
		d.Text, d.Stamped = Trim(d.Text[n:]), true
		for _, mark := range [...]string{"AM", "PM", "UTC", "-", ":", "|"} {
			if rest, ok := strings.CutPrefix(d.Text, mark); ok && (rest == "" || rest[0] == ' ' || rest[0] == '\t') {
				d.Text = Trim(rest)
			}
		}
	}
}

// stamps are the shapes of dates and times. A time may go on with a fraction and
// a zone.
var stamps = [...]string{
	"9999-99-99T99:99:99", "9999-99-99", "9999/99/99", "9999.99.99", "8/8/9999", "8.8.9999", "99-99-9999", "8/8/99",
	"99:99:99", "9:99:99", "8.999", "9999999999.8",
}

// stampLength measures the date or time that text starts with.
func stampLength(text string) int {
	if text == "" {
		return 0
	}
	if text[0] == '[' || text[0] == '(' {
		end := strings.IndexAny(text[:min(len(text), 48)], "])")
		inside := strings.TrimSuffix(strings.TrimLeft(text[1:max(end, 1)], " +"), " seconds")
		if Shape(inside, "8.8") != len(inside) && Shape(inside, "8:99") != len(inside) && stampLength(inside+" ") == 0 || inside == "" ||
			strings.Trim(inside, "0123456789:.,/-+ TZAPMUC") != "" && !isLetter(inside[0]) {
			return 0
		}
		return end + 1
	}
	if len(text) > 23 && text[3] == ' ' && text[7] == ' ' && Shape(text[9:], "9 99:99:99 9999") > 0 { // as ctime writes it
		return 24
	}
	if len(text) > 12 && text[3] == ' ' && isLetter(text[0]) && strings.Contains("JanFebMarAprMayJunJulAugSepOctNovDec", text[:3]) {
		if day := Trim(text[4:]); Shape(day, "8 99:99:99") > 0 {
			return len(text) - len(day) + Shape(day, "8")
		}
	}
	if digits := Shape(text, "8"); digits == 0 || digits == len(text) || strings.IndexByte("-/.:", text[digits]) < 0 {
		return 0
	}
	for _, stamp := range stamps {
		n := Shape(text, stamp)
		if n <= 0 {
			continue
		}
		n += Shape(text[n:], "8") * strings.Count(stamp, "8.999")
		n += max(Shape(text[n:], ".8"), Shape(text[n:], ",999"), Shape(text[n:], ":999"))
		n += max(Shape(text[n:], "Z"), Shape(text[n:], "+99:99"), Shape(text[n:], "-99:99"), Shape(text[n:], "+9999"))
		if n < len(text) && text[n] == ':' {
			n++
		}
		if n < len(text) && (text[n] == ' ' || text[n] == '\t' || text[n] == '>') || n == len(text) && n > len("99:99:99") {
			return n
		}
	}
	return 0
}

// Shape measures the start of text that has a shape, or returns 0. In the
// pattern, 9 is a digit and 8 is any number of them.
func Shape(text, pattern string) int {
	n := 0
	for i := range len(pattern) {
		switch want := pattern[i]; {
		case n == len(text), want != '8' && want != '9' && text[n] != want, (want == '8' || want == '9') && !IsDigit(text[n]):
			return 0
		case want == '8':
			for n+1 < len(text) && IsDigit(text[n+1]) {
				n++
			}
		}
		n++
	}
	return n
}
