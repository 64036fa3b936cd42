package capture

import (
	"cmp"
	"fmt"
	"strings"
)

// form is one way to write a capture.
type form struct {
	name string
	// starts reports whether the current line is the first of such a capture.
	starts func(*input) bool
	// read takes that line and all the rest.
	read func(*input) error
	// marked forms have a mark on every line that counts, so that other lines can
	// be passed over and no text for a display looks like them.
	marked bool
	// hex forms are also read by --input hex.
	hex bool
}

// forms are tried in order.
var forms = [...]form{
	{name: "an strace log", starts: startsStrace, read: readStrace, marked: true},
	{name: "a socat log", starts: startsSocat, read: readSocat, marked: true},
	{name: "a log of pyserial's spy", starts: startsSpy, read: readSpy, marked: true},
	{name: "a Portmon log", starts: startsPortmon, read: readPortmon, marked: true},
	{name: "a stream followed in Wireshark", starts: startsFollow, read: readFollow, marked: true},
	{name: "a Node.js Buffer", starts: startsBuffer, read: readBuffer, marked: true},
	{name: "a dump of od or hexdump", starts: startsOd, read: readDump, marked: true, hex: true},
	{name: "a hex dump", starts: startsDump, read: readDump, marked: true, hex: true},
	{name: wordsForm, starts: startsWords, read: refuseWords, hex: true},
	{name: "hex after its length", starts: startsCounted, read: readCounted},
	{name: "a decimal list", starts: startsDecimal, read: readDecimal},
	{name: "hex", starts: startsPlain, read: readPlain, hex: true},
	{name: "a manual's notation", starts: startsManual, read: readManual},
	{name: "escaped text", starts: startsEscaped, read: func(in *input) error { return ReadEscaped(in) }},
	{name: "source code", starts: func(in *input) bool { return startsLiteral(in.text) }, read: readSource},
}

const wordsForm = "a dump of od with no offsets"

// maxPreamble is how many lines of no known form may stand before a marked one.
const maxPreamble = 1000

// decode finds the form and reads it.
func (in *input) decode() error {
	err := in.refusePcap()
	if err == nil {
		err = in.find()
	}
	if err == nil && in.form != nil {
		err = in.form.read(in)
	}
	in.flush()
	switch {
	case in.err != nil || err != nil:
		return cmp.Or(in.err, err)
	case in.total == 0 && in.hexOnly:
		return in.doubt
	case in.total == 0:
		return cmp.Or(in.doubt, fmt.Errorf("%s: no bytes for the display were found in it: give a dump, a log of writes or a literal, or use --input raw", in.name))
	case in.skipped == 1:
		in.tell(fmt.Sprintf("%s:%d: this line is no part of the capture, and was left out", in.name, in.firstSkipped))
	case in.skipped > 1:
		in.tell(fmt.Sprintf("%s:%d: this line and %d more are no part of the capture, and were left out", in.name, in.firstSkipped, in.skipped-1))
	}
	return nil
}

// find moves to the first line of the capture, and sets its form.
func (in *input) find() error {
	var strange error
	for in.advance() && in.skipped <= maxPreamble {
		// These logs have directions of their own, which undress would take for others.
		if !startsSocat(in) && !startsSpy(in) && !startsPortmon(in) && !in.undress() {
			continue
		}
		f := in.formHere()
		switch {
		case in.hexOnly && f != nil && !f.hex:
			return in.Fault("this is not plain hex, but looks like " + f.name + ": use --input capture")
		case f != nil && (strange == nil || f.marked || in.fenced):
			in.form, in.firstLine, in.unlabelled, in.timed = f, in.number, in.heading == Unmarked, in.Stamped
			return nil
		case strange == nil && !in.isProse():
			strange = in.strange()
		}
		in.skip()
	}
	return strange
}

func (in *input) formHere() *form {
	for i := range forms {
		if f := &forms[i]; f.starts(in) {
			return f
		}
	}
	return nil
}

// strange says what is wrong with a line of no known form.
func (in *input) strange() error {
	if strings.ContainsFunc(in.text, func(r rune) bool { return r < ' ' && r != '\t' }) {
		return in.Fault("this is not text: if the file holds raw bytes, use --input raw")
	}
	if word, _, _ := strings.Cut(in.text, " "); IsHexByte(word) {
		probe := in.probe()
		if err := (&plain{in: probe}).line(); err != nil {
			return err
		}
	}
	return in.Fault("this line is no dump, log or literal of a known form: remove it, save the bytes with xxd, or use --input raw")
}

func startsEscaped(in *input) bool {
	return len(in.text) > 2 && in.text[0] == '\\' && strings.IndexByte("x0u3e", in.text[1]) >= 0 && !strings.Contains(in.text, "   ")
}

func readSource(in *input) error {
	text, isBytes := strings.CutPrefix(strings.TrimSpace(in.text), "b")
	inside := strings.Trim(text, `'"`)
	digits := strings.NewReplacer(" ", "", "-", "").Replace(inside)
	if len(inside) == len(text)-2 && (spellsCommand(digits) || !isBytes && len(digits) >= 4 && len(digits)%2 == 0 && Digits(digits) == len(digits)) {
		return in.Fault("this may be hex, or its digits as text: remove the quotes, and use --input hex or --input raw")
	}
	return Read(in)
}
