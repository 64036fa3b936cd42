package capture

import (
	"slices"
	"strings"
)

// The words of a label, in lower case. An arrow such as --> has lost its dashes.
var (
	sentWords = strings.Fields(
		"tx txd send sent sending write wrote writing written out request > >> >>> => →")
	receivedWords = strings.Fields(
		"rx rxd recv receive received read in answer response reply < << <<< <= ←")
	// fillers may follow a direction, as in "Sending data to display:".
	fillers = strings.Fields("data bytes byte hex command cmd to from display port serial > < >> <<")
)

func sideOf(word string) side {
	switch {
	case slices.Contains(sentWords, word):
		return sent
	case slices.Contains(receivedWords, word):
		return received
	}
	return unmarked
}

// labelWord is a word that may be part of a label.
type labelWord struct {
	text  string // as it stands, with a colon that ends it
	core  string // in lower case, and without the marks around it
	after string // the rest of the line
	next  string // the first word of that
}

var (
	// tx(12    tx[4
	sideWithCount = newPattern(`^[tr]x[(\[]\d*$`)
	// com3    /dev/ttyusb0
	portName = newPattern(`^(com\d|/dev/)`)
	// till.vfd    pos[712]
	loggerName = newPattern(`^[A-Za-z][\w.\[\]-]*$`)
)

// firstLabelWord cuts off the first word of text, which ends at a space or a colon.
func firstLabelWord(text string) labelWord {
	const longestWord = 64
	w := labelWord{text: clip(text, longestWord)}
	if end := strings.IndexAny(w.text, " \t:"); end >= 0 {
		w.text = strings.TrimRight(text[:end+1], " \t")
	}
	w.after = trimSpace(text[len(w.text):])
	w.next, _, _ = strings.Cut(clip(w.after, longestWord), " ")
	w.core = strings.ToLower(strings.Trim(w.text, "[]():,|-"))
	switch inner := strings.Trim(w.core, "<>"); {
	case sideOf(inner) != unmarked: // <TX>
		w.core = inner
	case sideWithCount.matches(w.core):
		w.core = w.core[:len("tx")]
	}
	return w
}

// hasMarks reports whether the word is set off, as in [write] and write:.
func (w labelWord) hasMarks() bool { return len(w.text) > len(w.core) }

// takeLabel passes over a logger's words: its level and name, a direction, a port.
func (l *line) takeLabel() {
	const mostWords = 10
	afterArrow := false
	for range mostWords {
		w := firstLabelWord(l.content)
		isAssigned := strings.HasPrefix(w.after, "=") && !strings.HasPrefix(w.after, "=>")
		switch {
		case isAssigned: // out = b'\x0c'
			return
		case (l.side == unmarked || afterArrow) && l.isDirection(w):
			l.side = sideOf(w.core)
			afterArrow = w.text == "->" // which Arduino's monitor puts before either direction
		case portName.matches(w.core):
			l.port = strings.Trim(w.text, "[]():,")
		case isAmong(w.core, "trace", "debug", "info"):
			l.stamped = true
		case l.side == unmarked && l.mayPrecedeDirection(w):
		case l.side != unmarked && mayFollowDirection(w):
		default:
			return
		}
		l.content = w.after
	}
}

// isDirection tells the "Sent" of "Sent 1B 40" from that of "Sent from my phone".
func (l *line) isDirection(w labelWord) bool {
	if sideOf(w.core) == unmarked {
		return false
	}
	isNoEnglish := len(w.core) <= len("txd") && !isAmong(w.core, "in", "out")
	startsSentence := isPlainWord(w.next) && w.next != "data"
	return isNoEnglish || w.hasMarks() || l.stamped || !startsSentence
}

// mayPrecedeDirection looks for "Hex:", and for a logger's name after its time, as
// in "10:42:30 till.vfd: sent" and "10:42:30 vfd - 1B 40".
func (l *line) mayPrecedeDirection(w labelWord) bool {
	switch {
	case strings.HasSuffix(w.text, ":") && isAmong(w.core, "hex", "data", "bytes"):
		return true
	case !l.stamped:
		return false
	case !loggerName.matches(w.core):
		return isAmong(w.text, "-", ":", "|")
	}
	// Short words in brackets, such as [ESC] and [ab], are bytes.
	isSetOff := w.hasMarks() && len(w.core) > len("ESC") && !isHexPairs(w.core)
	return isSetOff || w.next == "-" || sideOf(strings.ToLower(strings.Trim(w.next, "[]:"))) != unmarked
}

// mayFollowDirection looks for the words of "TX - data (4 bytes):" and "TX (4):".
func mayFollowDirection(w labelWord) bool {
	if isDecimal(w.core) {
		return strings.HasPrefix(w.after, "byte") || w.text == "("+w.core+"):"
	}
	return isAmong(w.text, "-", ":", "|") || slices.Contains(fillers, w.core)
}
