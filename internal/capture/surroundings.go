package capture

import (
	"cmp"
	"fmt"
	"strings"
)

// surroundings is what has stood around the bytes so far.
type surroundings struct {
	line      line // the current one
	lastSide  side // of the last line that had one
	port      string
	afterGap  bool // something stood between this line and the last with bytes
	inFence   bool
	hadFence  bool
	inSource  bool
	firstLine int // with bytes

	beganUnmarked bool // the first bytes came before any direction
	beganStamped  bool // and after a time

	leftOut      int // lines
	firstLeftOut int
	// leftOutCode refuses a line that was left out but may be code, if the capture
	// proves to be source code.
	leftOutCode error
}

// beginCapture records that the current line is the first with bytes.
func (in *input) beginCapture() {
	in.firstLine = in.number
	in.beganUnmarked = in.lastSide == unmarked
	in.beganStamped = in.line.stamped
}

// nextLine moves to the next line that must hold bytes that the host sent.
func (in *input) nextLine() bool {
	for in.advance() {
		if !in.takeLineStart() {
			continue
		}
		if !in.isProse() {
			return true
		}
		in.leaveOut()
	}
	return false
}

func (in *input) isOutsideFence() bool { return in.hadFence && !in.inFence }

// isProse reports whether the current line is a sentence. One with a direction never
// is.
func (in *input) isProse() bool {
	mayBe := !in.hexOnly && in.line.side == unmarked && !in.more
	return mayBe && isSentence(in.text, in.isOutsideFence())
}

// leaveOut passes over a line that the user will be told of.
func (in *input) leaveOut() {
	in.afterGap = true
	in.leftOut++
	in.firstLeftOut = cmp.Or(in.firstLeftOut, in.number)
	if !in.isOutsideFence() && mayBeCode(clip(in.text, margin), in.inSource) {
		in.leftOutCode = cmp.Or(in.leftOutCode, in.fault(dependsOnRunning))
	}
}

func (in *input) tellLeftOut() {
	switch {
	case in.leftOut == 1:
		in.tell(fmt.Sprintf("%s:%d: this line is no part of the capture, and was left out", in.name, in.firstLeftOut))
	case in.leftOut > 1:
		in.tell(fmt.Sprintf("%s:%d: this line and %d more are no part of the capture, and were left out",
			in.name, in.firstLeftOut, in.leftOut-1))
	}
}

// `1B 40`, as Markdown sets off code. With a backslash it is JavaScript's string.
var inlineCode = newPattern("^`[^`\\\\]+`$")

// takeLineStart passes over what stands before the bytes of a line, and reports
// whether anything that the host sent is left.
func (in *input) takeLineStart() bool {
	in.line = parseLine(in.raw, in.hexOnly)
	in.text = in.line.content
	if !in.hexOnly && strings.HasPrefix(in.text, "`") && inlineCode.matches(in.text) {
		in.raw = strings.TrimSuffix(in.raw, "`")
		in.text = strings.Trim(in.text, "`")
	}
	in.followLine()
	switch {
	case in.text == "":
		in.passComment()
	case in.isCutInStamp():
		in.err = in.fault("the log is cut short in a date or a time: remove this line")
	case in.lastSide == received:
		in.passReply()
	case in.isColumnHeading():
	default:
		return true
	}
	return false
}

// followLine keeps track of the fences, directions and ports.
func (in *input) followLine() {
	l := in.line
	if l.isFence {
		in.inFence = !in.inFence
		in.hadFence = true
	}
	if l.isFence || l.isPrompt || l.side != unmarked {
		in.lastSide = l.side
	}
	if l.content == "" || l.stamped || l.side != unmarked {
		in.afterGap = true
	}
	if l.side == sent && l.port != "" {
		in.port = cmp.Or(in.port, l.port)
		if l.port != in.port {
			in.err = in.fault("the log has writes to %s and to %s: keep only those to the display", in.port, l.port)
		}
	}
}

// passComment remembers the comments that may be code: #12 and #ifdef.
func (in *input) passComment() {
	comment := clip(trimSpace(in.raw), margin)
	if in.whyNone == nil && delphiCode.matches(comment) {
		in.whyNone = in.fault("this is a comment in hex, but may be Delphi's bytes: use --input capture")
	}
	if in.leftOutCode == nil && conditionalDirective.matches(comment) {
		in.leftOutCode = in.fault(dependsOnRunning)
	}
}

// isCutInStamp looks for a last line such as "21.12.20" or "21.12.2026 10", which
// would pass for bytes, in a log whose lines start with a time.
func (in *input) isCutInStamp() bool {
	if !in.beganStamped || in.ended || in.line.side != unmarked {
		return false
	}
	// After a whole stamp, digits are bytes unless a direction should have come first.
	if in.line.stamped && in.lastSide == unmarked {
		return false
	}
	return strings.Trim(in.text, "0123456789:./-[") == ""
}

// isColumnHeading looks for the 00 01 02 03 that stands above the rows of a dump.
func (in *input) isColumnHeading() bool {
	return !in.hexOnly && strings.HasPrefix(in.text, "00 01 02 03") && isOffsetRow(in.following())
}

// 06 07    6, 7    *
var rowOfReply = newPattern(`^(\d|[[:xdigit:]]{2}|\*$)`)

// passReply passes over a line of what the host received. One with no direction
// of its own must plainly go on from the line before.
func (in *input) passReply() {
	goesOn := !in.line.stamped && !in.beganUnmarked && rowOfReply.matches(clip(in.text, margin))
	switch {
	case in.line.side == received || goesOn:
		if in.whyNone == nil {
			in.whyNone = in.fault("all the bytes are marked as received: if the display got them, remove the marks")
		}
	case in.isProse():
		in.leaveOut()
	default:
		in.err = in.fault("this line may be sent or received: start each line with TX or RX")
	}
}

// describeSides says that directions were followed, unless the form's name does.
func (in *input) describeSides() string {
	isLog := in.form.marked && !in.form.hex
	if in.lastSide == unmarked || isLog {
		return ""
	}
	return ", from a log of what was sent"
}
