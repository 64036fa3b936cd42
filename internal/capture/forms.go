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
	// ownSides is set for logs that show directions in a way of their own.
	ownSides bool
}

// forms are tried in order.
var forms = [...]form{
	{name: "an strace log", starts: startsStrace, read: readStrace, marked: true},
	{name: "a socat log", starts: startsSocat, read: readSocat, marked: true, ownSides: true},
	{name: "a log of pyserial's spy", starts: startsSpy, read: readSpy, marked: true, ownSides: true},
	{name: "a Portmon log", starts: startsPortmon, read: readPortmon, marked: true, ownSides: true},
	{name: "a stream followed in Wireshark", starts: startsFollow, read: readFollow, marked: true},
	{name: "a Node.js Buffer", starts: startsBuffer, read: readBuffer, marked: true},
	{name: "a dump of od or hexdump", starts: startsOd, read: readDump, marked: true, hex: true},
	{name: "a hex dump", starts: startsDump, read: readDump, marked: true, hex: true},
	{name: bareOdForm, starts: startsBareOd, read: refuseBareOd, hex: true},
	{name: "hex after its length", starts: startsCounted, read: readCounted},
	{name: "a decimal list", starts: startsDecimal, read: readDecimal},
	{name: "hex", starts: startsPlain, read: readPlain, hex: true},
	{name: "a manual's notation", starts: startsManual, read: readManual},
	{name: "escaped text", starts: startsEscaped, read: readEscaped},
	{name: "source code", starts: func(in *input) bool { return startsSource(in.text) }, read: readSource},
}

const bareOdForm = "a dump of od with no offsets"

// maxPreamble is how many lines of no known form may stand before a capture.
const maxPreamble = 1000

// decode finds the form and reads it.
func (in *input) decode() error {
	err := in.refusePcap()
	if err == nil {
		err = in.findForm()
	}
	if in.form != nil {
		err = in.form.read(in)
	}
	in.flush()
	switch {
	case in.err != nil || err != nil:
		return cmp.Or(in.err, err)
	case in.total == 0 && in.hexOnly:
		return in.whyNone
	case in.total == 0:
		return cmp.Or(in.whyNone, fmt.Errorf("%s: no bytes for the display were found in it: "+
			"give a dump, a log of writes or a literal, or use --input raw", in.name))
	}
	in.tellLeftOut()
	return nil
}

// findForm moves to the first line of the capture, and sets its form. After a
// line that is not understood, only a marked form or a code fence is trusted,
// since that line may have been part of the bytes.
func (in *input) findForm() error {
	var notUnderstood error
	for in.advance() && in.leftOut <= maxPreamble {
		f := in.formHere(true)
		if f == nil {
			if !in.takeLineStart() {
				continue
			}
			f = in.formHere(false)
		}
		switch {
		case f == nil:
			if notUnderstood == nil && !in.isProse() {
				notUnderstood = in.whyNoForm()
			}
		case in.hexOnly && !f.hex:
			return in.fault("this is not plain hex, but looks like %s: use --input capture", f.name)
		case notUnderstood == nil || f.marked || in.inFence:
			in.form = f
			in.beginCapture()
			return nil
		}
		in.leaveOut()
	}
	return notUnderstood
}

// formHere returns the first form that this line starts, among those with or without
// sides of their own.
func (in *input) formHere(ownSides bool) *form {
	for i := range forms {
		if f := &forms[i]; f.ownSides == ownSides && f.starts(in) {
			return f
		}
	}
	return nil
}

// whyNoForm says what is wrong with a line of no known form.
func (in *input) whyNoForm() error {
	if hasControls(in.text) {
		return in.fault("this is not text: if the file holds raw bytes, use --input raw")
	}
	if word, _, _ := strings.Cut(in.text, " "); isHexByte(word) {
		if err := (&plainHex{in: in.probe()}).readLine(); err != nil {
			return err
		}
	}
	if controlStart.matches(in.view()) {
		return in.fault("%s. %s", dependsOnRunning, sureWay)
	}
	return in.fault("this line is no dump, log or literal of a known form: remove it, save the bytes with xxd, "+
		"or use --input raw. %s", sureWay)
}

// hasControls reports whether text has a control that no text file would.
func hasControls(text string) bool {
	return strings.ContainsFunc(text, func(r rune) bool { return r < ' ' && !strings.ContainsRune("\t\r\n", r) })
}
