package judge

import (
	"regexp"
	"slices"
	"strings"

	"github.com/vfdemu/vfdemu/internal/emulator/frames"
)

// Only whole names and their usual short forms, since Decaf and Mayonnaise are no months.
const (
	months = `(Jan(uary)?|Feb(ruary)?|Mar(ch)?|Apr(il)?|May|June?|July?|Aug(ust)?|` +
		`Sep(t|tember)?|Oct(ober)?|Nov(ember)?|Dec(ember)?)`
	weekdays = `(Mon|Tues?|Wed(nes)?|Thu(rs)?|Fri|Sat(ur)?|Sun)(day)?`
)

// timeShapes are what times and dates look like. One that holds another comes first.
var timeShapes = []string{
	`\d{4}[-/.]\d\d[-/.]\d\d`,                     // 2026-12-24
	`\d\d?/\d\d?/\d{2,4}`,                         // 24/12/26
	`\d\d?-\d\d?-\d{2,4}`,                         // 24-12-2026
	`\d\d?\.\d\d?\.\d{2,4}`,                       // 24.12.2026
	`(?i)\b\d\d?[ -]` + months + `\b([ -]\d{4})?`, // 24 Dec 2026
	`(?i)\b` + months + ` \d\d?(, \d{4})?\b`,      // Dec 24, 2026
	`(?i)\b` + weekdays + `\b`,                    // Thu
	`\d\d?:\d\d(:\d\d)? ?[AaPp][Mm]`,              // 9:30 PM
	`\d\d?:\d\d:\d\d`,                             // 21:30:00
	`\d\d?:\d\d`,                                  // 21:30
	`\d\d?/\d\d?`,                                 // 24/12
}

// These match what stands before or after a stretch of text that is part of a longer
// number, or of a sum of money. In "Soup 2/5.00", what follows "2/5" is ".00".
const (
	priceBefore = `(\d[.,]?|\p{Sc} ?)$`
	priceAfter  = `^([.,]?\d| ?\p{Sc})`
)

// maskAdvice returns a line that names the flags to mask the times and dates in
// rows, if with them the difference is gone. It names all of them, since the date
// that is the same today will differ tomorrow.
func maskAdvice(masks frames.Masks, rows []string, mends func(frames.Masks) bool) string {
	text := strings.Join(rows, "\n")
	for _, mask := range masks {
		text = mask.ReplaceAllString(text, "\n")
	}
	var flags string
	for _, shape := range timeShapes {
		pattern := regexp.MustCompile(shape)
		if !pattern.MatchString(text) || touchesPrice(pattern, text) {
			continue
		}
		text = pattern.ReplaceAllString(text, "\n")
		flags += " --mask '" + shape + "'"
		masks = append(slices.Clip(masks), &frames.Mask{Regexp: pattern})
	}
	if flags == "" || !mends(masks) {
		return ""
	}
	return "Only a time or date differs. To let it vary, give exec" + flags +
		" and, to keep that in the file, --update.\n"
}

// touchesPrice reports whether pattern would hide a part of a price in text.
func touchesPrice(pattern *regexp.Regexp, text string) bool {
	before, after := regexp.MustCompile(priceBefore), regexp.MustCompile(priceAfter)
	return slices.ContainsFunc(pattern.FindAllStringIndex(text, -1), func(match []int) bool {
		from, to := match[0], match[1]
		startsInPrice := isDigit(text[from]) && before.MatchString(text[:from])
		endsInPrice := isDigit(text[to-1]) && after.MatchString(text[to:])
		return startsInPrice || endsInPrice
	})
}

func isDigit(char byte) bool { return '0' <= char && char <= '9' }
