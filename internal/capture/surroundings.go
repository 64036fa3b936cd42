package capture

import (
	"cmp"
	"strings"
)

// surroundings is what has stood around the bytes so far.
type surroundings struct {
	Line            // of this line
	heading    Side // of the last line that had one
	port       string
	apart      bool // something stood between this line and the last with bytes
	fenced     bool
	hadFence   bool
	unlabelled bool // the first bytes came before any direction
	timed      bool // and after a time
	firstLine  int  // with bytes

	skipped, firstSkipped int
}

// NextLine moves to the next line that must hold bytes that the host sent.
func (in *input) NextLine() bool {
	for in.advance() {
		if !in.undress() {
			continue
		}
		if !in.isProse() {
			return true
		}
		in.skip()
	}
	return false
}

func (in *input) skip() {
	in.apart, in.skipped, in.firstSkipped = true, in.skipped+1, cmp.Or(in.firstSkipped, in.number)
}

// undress passes over what stands before the bytes of a line, and reports whether
// anything that the host sent is left.
func (in *input) undress() bool {
	d := Parse(in.raw, in.hexOnly)
	in.Line, in.text = d, d.Text
	if !in.more && len(d.Text) > 2 && d.Text[0] == '`' && strings.IndexAny(d.Text[1:], "`\\") == len(d.Text)-2 && !in.hexOnly {
		in.raw, in.text = in.raw[:len(in.raw)-1], d.Text[1:len(d.Text)-1] // Markdown's code
	}
	if d.Fence {
		in.fenced, in.hadFence = !in.fenced, true
	}
	if d.Fence || d.Prompt {
		in.heading = Unmarked
	}
	if d.Side != Unmarked {
		in.heading = d.Side
	}
	in.apart = in.apart || d.Text == "" || d.Stamped || d.Side != Unmarked
	if d.Side == Sent {
		in.port = cmp.Or(in.port, d.Port)
	}
	switch {
	case d.Side == Sent && d.Port != "" && d.Port != in.port:
		in.err = in.Fault("the log has writes to " + in.port + " and to " + d.Port + ": keep only those to the display")
	case d.Text == "":
		if in.hexOnly && IsCode(strings.TrimSpace(in.raw)) {
			in.doubt = cmp.Or(in.doubt, in.Fault("this is a comment in hex, but may be Delphi's bytes: use --input capture"))
		}
	case in.timed && !in.ended && d.Side == Unmarked && strings.Trim(d.Text, "0123456789:./-[") == "" && (!d.Stamped || in.heading != Unmarked):
		in.err = in.Fault("the log is cut short in a date or a time: remove this line")
	case in.heading == Received:
		in.passReply()
	case !in.hexOnly && strings.HasPrefix(d.Text, "00 01 02 03") && isOffsetRow(in.following()): // a dump's heading
	default:
		return true
	}
	return false
}

// passReply passes over a line of what the host received. One with no direction
// of its own must plainly go on from the line before.
func (in *input) passReply() {
	switch {
	case in.Side == Received, !in.Stamped && !in.unlabelled && (Digits(in.text) >= 2 || IsDigit(in.text[0]) || in.text == "*"):
		if in.doubt == nil {
			in.doubt = in.Fault("all the bytes are marked as received: if the display got them, remove the marks")
		}
	case in.isProse():
		in.skip()
	default:
		in.err = in.Fault("this line may be sent or received: start each line with TX or RX")
	}
}

func (in *input) describeSides() string {
	if in.heading == Unmarked || in.form.marked && !in.form.hex {
		return ""
	}
	return ", from a log of what was sent"
}

func (in *input) isProse() bool {
	return !in.hexOnly && in.Side == Unmarked && !in.more && IsProse(in.text, in.hadFence && !in.fenced)
}
