package capture

import (
	"fmt"
	"strconv"
	"strings"
)

const listMarks = " \t,;[]{}()"

// base is what a list of numbers shows of how they are written.
type base int

const (
	notNumbers base = iota
	hexBase
	decimalBase
	eitherBase
)

// tally is what has been seen of a list.
type tally struct {
	first, last       string
	count             int
	hex, other        bool // there is a word that can only be hex, or is no number
	odd               bool // a number that cannot be a byte in hex
	cut               bool // only the last is, and may be half of one
	padded, notOctal  bool // numbers such as 027, and digits such as 8
	notText           bool // in hex, the numbers are not all characters
	controls          bool // in decimal, some start or end a command
	commas, spaces    bool
	single, bracketed bool
}

func (t *tally) add(line string) {
	line, _, _ = strings.Cut(line, "#")
	line, _, _ = strings.Cut(line, "//")
	if cells, text, ok := strings.Cut(line, "  "); ok && isTextColumn(cells, text) {
		t.hex = true
	}
	for line != "" && !t.hex && !t.other {
		rest := strings.TrimLeft(line, listMarks)
		marks := line[:len(line)-len(rest)]
		end := strings.IndexAny(rest, listMarks)
		if end < 0 {
			end = len(rest)
		}
		t.bracketed = t.bracketed || strings.ContainsAny(marks, "[{(")
		t.commas = t.commas || strings.ContainsAny(marks, ",;") && rest != ""
		t.spaces = t.spaces || marks == " " && t.count > 0 && rest != ""
		if line = rest[end:]; end > 0 {
			t.number(rest[:end])
		}
	}
}

func isTextColumn(cells, text string) bool {
	data, shown, ok := Cells(nil, cells, false)
	text = strings.TrimSpace(text)
	return ok && shown == "" && text != "" && Shows(text, data)
}

func (t *tally) number(word string) {
	digits := strings.TrimPrefix(word, "-")
	switch {
	case Shape(digits, "8") < max(len(digits), 1):
		t.hex = Digits(word) == len(word) && len(word)%2 == 0
		t.other = !t.hex
	case len(word) == 2 && word[0] == '0' && !t.odd, len(digits) > 3:
		t.hex = len(word)%2 == 0 && !t.odd
		t.other = !t.hex
	}
	if t.count++; t.count == 1 {
		t.first, t.single = word, true
	}
	t.last, t.single = word, t.single && len(word) == 1
	t.cut = !t.odd && len(word) == 1
	t.odd = t.odd || len(word) != 2 || word != digits
	t.padded = t.padded || len(digits) == 3 && digits[0] == '0'
	t.notOctal = t.notOctal || strings.ContainsAny(digits, "89") || len(digits) < 3
	t.notText = t.notText || word < "20" || word > "79"
	t.controls = t.controls || word == "27" || word == "31" || word == "12" || word == "13"
}

// baseOf judges the list that starts on this line, by as much of it as it takes.
func baseOf(in *input) (base, tally) {
	var t tally
	if t.add(wholeWords(in.text, in.more)); !t.hex && !t.other {
		for line := range in.ahead() {
			if word, _, _ := strings.Cut(line, " "); IsWord(word) {
				continue
			}
			if t.add(line); t.hex || t.other {
				break
			}
		}
	}
	opens := t.first == "27" || t.notText && (t.first == "31" || t.first == "12" || t.last == "13")
	switch {
	case t.hex:
		return hexBase, t
	case t.other || t.count == 0:
		return notNumbers, t
	case t.commas && t.spaces:
		return eitherBase, t // prices, perhaps
	case t.odd && !t.commas && !t.bracketed && (t.single || !t.notOctal && t.first != "027"):
		return eitherBase, t // od's characters, or its octal
	case t.cut && !t.commas && !t.bracketed && !opens:
		return eitherBase, t
	case t.odd, t.commas && (t.bracketed || opens || t.notText && t.controls), t.first == "27" && t.count > 1:
		return decimalBase, t
	case opens && in.hexOnly && t.count > 2:
		return decimalBase, t
	}
	return eitherBase, t
}

func startsDecimal(in *input) bool {
	b, t := baseOf(in)
	if b == eitherBase && in.hexOnly && !t.odd {
		in.Note("these numbers are read as hex, but may be decimal: if so, put them in [ ] with commas, and use --input capture")
	}
	return b == decimalBase && (!in.hexOnly || t.count > 1) || b == eitherBase && !in.hexOnly
}

func readDecimal(in *input) error {
	b, t := baseOf(in)
	if b == eitherBase {
		return in.Fault("these numbers may be decimal, hex or octal: put decimal ones in [ ] with commas, or use --input hex")
	}
	depth := 0
	for more := true; more; more = in.NextLine() {
		for rest := in.Rest(); rest != "" && !isComment(rest); rest = in.Rest() {
			if strings.IndexByte(listMarks, rest[0]) >= 0 {
				depth += nesting(rest[0])
				in.Skip(1)
				continue
			}
			end := max(Shape(rest, "8"), Shape(rest, "-8"))
			n, err := strconv.Atoi(rest[:end])
			switch {
			case err != nil || end < len(rest) && strings.IndexByte(listMarks+"#/", rest[end]) < 0:
				return in.Fault("this is not a decimal number like those before it: remove it, or copy the list whole")
			case n < -128 || n > 255:
				return in.Fault(fmt.Sprintf("%d is not a byte: give numbers from 0 to 255", n))
			case t.padded && end < 3 || rest[0] == '0' && end == 3 && t.commas && t.first != "027" && !t.notOctal:
				return in.Fault("numbers with a zero before them may be octal: write them all alike, or in hex")
			}
			in.Emit([]byte{byte(n)})
			in.Skip(end)
		}
	}
	return in.closed(depth)
}

func nesting(b byte) int {
	switch b {
	case '[', '{', '(':
		return 1
	case ']', '}', ')':
		return -1
	}
	return 0
}

func (in *input) closed(depth int) error {
	if depth > 0 {
		return in.Fault("the list is cut short, since a bracket is never closed: copy it whole")
	}
	return nil
}

func isComment(text string) bool { return text[0] == '#' || strings.HasPrefix(text, "//") }
