package diagnose

// This file finds commands that were typed as text, such as "ESC @", "1B 40" or "\x1b".

import (
	"bytes"
	"regexp"
	"strings"
	"sync"
	"unicode"

	"github.com/vfdemu/vfdemu/internal/explain"
	"github.com/vfdemu/vfdemu/internal/format/notation"
)

// spellings are the ways in which a control byte gets typed as text, each under a sample. Each asks for enough context
// to leave prices and product names alone.
var spellings = []string{
	// ESC @
	`ESC *[@\[=%&*_]`,
	// ESC DC1, ESC t, ESC QA, but not "ESC to cancel"
	`ESC +(?:DC[1-4]|[A-Za-z]\b|Q[ABD])|ESCQ[ABD]`,
	// <ESC>, [CLR], {CR}
	`[<\[{](?:ESC|CLR|CAN|HOM|STX|ETX|EOT|CR|LF|DC[1-4])[>\]}]|<(?:US|esc)>`,
	// US $ 01 02, but not "US $ 5.00"
	`US [$X] 0[0-9A-F](?:$| )|US MD[1-3]`,
	// STX 05 C
	`STX 05|EOT SOH|CR LF\b`,
	// \x1b, \u001b, \033, \e@, \n
	`\\(?:x[01][0-9A-Fa-f]|u00[01][0-9A-Fa-f]|0[0-3][0-7]|e[@\[Q]|[rnf])`,
	// ^[@, as a terminal shows it
	`\^\[[@\[Q]`,
	// &H1B in Visual Basic, and 1Bh 40h in a manual
	`&H1[BF]|1[BF][Hh][ ,]+[0-9A-F]{2}[Hh]`,
	// #27#64 and $1B$40 in Delphi, and %1B%40 in a URL
	`#27#\d|[$%]1[BbFf] ?[$%@]`,
	// 0x1B, Chr(27)
	`(?i:0x[01][a-f]\b|(?:chr|char)\$?\((?:27|31|12|13)\))`,
}

// spelling matches any of the spellings at the start of its input.
var spelling = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^(?:` + strings.Join(spellings, "|") + `)`)
})

// spellingStarts has, for the first byte of each spelling, the bytes that can be its second. It spares most words the
// slow expression.
var spellingStarts = [256]string{
	'E': "SO", 'U': "S", 'S': "T", 'C': "RHh", 'c': "Hh", '0': "CcxX", '1': "BbFf",
	'<': "CDEHLSUe", '[': "CDEHLS", '{': "CDEHLS", '\\': "xu0ernf", '^': "[", '&': "H", '#': "2", '$': "1", '%': "1",
}

// spelled is a command that a text spells out.
type spelled struct {
	at   int // in the text
	size int
	// bytes are what it stands for, if there is no doubt of that.
	bytes []byte
}

// spelledOut reports the first command that text spells out.
func (d *Diagnoser) spelledOut(text []byte, offset int64) {
	found, ok := findSpelled(text)
	at := offset + int64(found.at)
	if !ok || !d.found(explain.SpelledOut, at) {
		return
	}
	const mostQuoted = 24
	w := d.say("%s arrived as text, and looks like a command spelled out. Send the bytes themselves: "+
		"ESC is the one byte 1B, US is 1F, CLR is 0C and CR is 0D.",
		notation.Bytes(text[found.at:][:min(found.size, mostQuoted)]))
	if found.bytes != nil {
		w.offer(replace(at, at+int64(found.size), found.bytes, "Here, send %s.", paste(d.set, found.bytes)).asked())
	}
}

func findSpelled(text []byte) (found spelled, ok bool) {
	if whole := string(text); whole == "CLR" || whole == "0C" {
		return spelled{size: len(text), bytes: []byte{clearByte}}, true
	}
	for i := range len(text) - 1 {
		if strings.IndexByte(spellingStarts[text[i]], text[i+1]) < 0 {
			continue
		}
		// The ESC of FRESCO and the 1B of 21B are parts of words.
		isInsideWord := i > 0 && isAlphanumeric(text[i-1]) && isAlphanumeric(text[i])
		if match := spelling().Find(text[i:]); match != nil && !isInsideWord {
			return spelled{at: i, size: len(match)}, true
		}
		isFirst := len(bytes.TrimLeft(text[:i], " ")) == 0
		if found, ok = findHex(text[i:], isFirst, isInsideWord); ok {
			found.at = i
			return found, true
		}
	}
	return spelled{}, false
}

func isAlphanumeric(b byte) bool { return unicode.IsLetter(rune(b)) || unicode.IsDigit(rune(b)) }
