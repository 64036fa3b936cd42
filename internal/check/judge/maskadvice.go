package judge

import (
	"regexp"
	"slices"
	"strings"

	"github.com/vfdemu/vfdemu/internal/emulator/frames"
)

const (
	months   = `(Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)[a-z]*`
	weekdays = `(Mon|Tues?|Wed(nes)?|Thu(rs)?|Fri|Sat(ur)?|Sun)(day)?`
)

// timeShapes are what times and dates look like. One that holds another comes first.
var timeShapes = []string{
	`\d{4}[-/.]\d\d[-/.]\d\d`,
	`\d\d?[-/.]\d\d?[-/.]\d{2,4}`,
	`(?i)\d\d?[ -]` + months + `([ -]\d{4})?`,
	`(?i)\b` + months + ` \d\d?(, \d{4})?\b`,
	`(?i)\b` + weekdays + `\b`,
	`\d\d?:\d\d(:\d\d)? ?[AaPp][Mm]`,
	`\d\d?:\d\d:\d\d`,
	`\d\d?:\d\d`,
	`\d\d?/\d\d?`,
}

// maskAdvice returns a line that names the flags to mask the times and dates in
// rows, if with them the difference is gone. It names all of them, since the date
// that is the same today will differ tomorrow.
func maskAdvice(masks frames.Masks, rows []string, mends func(frames.Masks) bool) string {
	text, flags := strings.Join(rows, "\n"), ""
	for _, mask := range masks {
		text = mask.ReplaceAllString(text, "\n")
	}
	for _, shape := range timeShapes {
		if pattern := regexp.MustCompile(shape); pattern.MatchString(text) {
			text, flags = pattern.ReplaceAllString(text, "\n"), flags+" --mask '"+shape+"'"
			masks = append(slices.Clip(masks), pattern)
		}
	}
	if flags == "" || !mends(masks) {
		return ""
	}
	return "Only a time or date differs. To let it vary, give exec" + flags + " and, to keep that in the file, --update.\n"
}
