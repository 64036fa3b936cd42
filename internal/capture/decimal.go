package capture

import (
	"strconv"
	"strings"
)

// listMarks may stand between the numbers of a list.
const listMarks = ",;[]{}()"

// base is what a list of numbers shows of how they are written.
type base int

const (
	notNumbers base = iota
	hexBase
	decimalBase
	unclearBase
)

// listSurvey is what has been seen of a list.
type listSurvey struct {
	count       int
	first, last string

	hasHex   bool // a word that can only be hex, such as 1B, 0C or 5465
	hasOther bool // something that is no number

	hasNonPair     bool // a number that cannot be a byte in hex, such as 2, 101 or -12
	onlyLastIsHalf bool // the only such number is the last, which has one digit and may be cut
	allOneDigit    bool
	hasPadded      bool // 027
	notOctal       bool // a number that od -b would not write, such as 27 or 089
	notTextInHex   bool // a number outside 20 to 79, which in hex would be no character
	hasControl     bool // 27, 31, 12 or 13, which in decimal start or end a command

	hasCommas   bool
	hasSpaces   bool // two numbers with only a space between them
	hasBrackets bool
}

// surveyList looks at the list that starts on this line, as far as it takes.
func surveyList(in *input) *listSurvey {
	s := &listSurvey{allOneDigit: true}
	s.addLine(wholeWords(in.text, in.more))
	if s.isSettled() {
		return s
	}
	for line := range in.ahead() {
		if word, _, _ := strings.Cut(line, " "); !isPlainWord(word) {
			s.addLine(line)
		}
		if s.isSettled() {
			break
		}
	}
	return s
}

func (s *listSurvey) isSettled() bool { return s.hasHex || s.hasOther }

// addLine notes the numbers of a line and what stands between them, until the base is
// settled.
func (s *listSurvey) addLine(line string) {
	s.hasHex = hasTextColumn(line)
	var previous token
	sign := ""
	afterComma := false
	for next, rest := range tokens(line) {
		switch {
		case s.isSettled() || isComment(next.text+clip(rest, 1)):
			return
		case next.kind == spaceToken:
			isBetweenNumbers := previous.kind == wordToken && leading(rest, isDigit) != ""
			s.hasSpaces = s.hasSpaces || next.text == " " && isBetweenNumbers
		case next.isOneOf(listMarks):
			s.hasBrackets = s.hasBrackets || next.nesting() > 0
			afterComma = afterComma || next.isOneOf(",;")
		case next.text == "-" && previous.kind != wordToken && leading(rest, isDigit) != "":
			sign = "-"
		case next.kind == wordToken:
			s.hasCommas = s.hasCommas || afterComma
			s.addWord(sign + next.text)
			sign = ""
		default:
			s.hasOther = true
		}
		previous = next
	}
}

// hasTextColumn looks for "31 32     12", whose text shows that it is hex.
func hasTextColumn(line string) bool {
	cells, text, _ := strings.Cut(line, "  ")
	text = strings.TrimSpace(text)
	data, isHex := hexBytes(cells)
	return isHex && text != "" && shows(text, data)
}

// addWord notes what one number shows of the base.
func (s *listSurvey) addWord(word string) {
	digits := strings.TrimPrefix(word, "-")
	isPaddedPair := len(word) == 2 && word[0] == '0'
	switch {
	case !isDecimal(digits):
		s.hasHex = isHexPairs(word)
		s.hasOther = !s.hasHex
	case len(digits) > 3, isPaddedPair && !s.hasNonPair:
		s.hasHex = true
	}
	if s.count == 0 {
		s.first = word
	}
	s.count++
	s.last = word
	s.allOneDigit = s.allOneDigit && len(word) == 1
	s.onlyLastIsHalf = !s.hasNonPair && len(word) == 1
	s.hasNonPair = s.hasNonPair || !isHexByte(word)
	s.hasPadded = s.hasPadded || len(digits) == 3 && digits[0] == '0'
	s.notOctal = s.notOctal || len(digits) < 3 || strings.ContainsAny(digits, "89")
	s.notTextInHex = s.notTextInHex || word < "20" || word > "79"
	s.hasControl = s.hasControl || isAmong(word, "27", "31", "12", "13")
}

// mayBeOctal reports whether the list could be od -b's. In octal, ESC is 033.
func (s *listSurvey) mayBeOctal() bool { return !s.notOctal && s.first != "027" }

// isDecimalStream reports whether, in decimal, the list starts with a command or
// ends with a CR, and in hex would not simply be text. 27 is an apostrophe in hex,
// with which no text starts.
func (s *listSurvey) isDecimalStream() bool {
	hasControlAtAnEnd := s.first == "31" || s.first == "12" || s.last == "13"
	return s.first == "27" || s.notTextInHex && hasControlAtAnEnd
}

// base judges the list. A hex file is taken for hex unless much speaks against it.
func (s *listSurvey) base(hexOnly bool) base {
	switch {
	case s.hasHex:
		return hexBase
	case s.hasOther || s.count == 0:
		return notNumbers
	case s.hasCommas && s.hasSpaces: // 12,50 13,25
		return unclearBase
	case s.hasCommas && s.hasBrackets: // [54, 65]
		return decimalBase
	case s.hasCommas || s.hasBrackets:
		controlsInDecimal := s.hasCommas && s.notTextInHex && s.hasControl // 65,12
		if s.hasNonPair || controlsInDecimal {
			return decimalBase
		}
	case s.onlyLastIsHalf && !s.isDecimalStream(): // 54 65 6
		return unclearBase
	case s.allOneDigit || s.mayBeOctal(): // od's 1 2 3, and its 101 102
		return unclearBase
	case s.hasNonPair:
		return decimalBase
	}
	// All are pairs of digits. A hex file that is likely decimal must not be read
	// as hex, whereas a capture is refused anyway if it is unclear.
	startsWithEscape := s.first == "27" && s.count > 1
	isLikelyDecimal := s.isDecimalStream() && s.count > 2
	if startsWithEscape || hexOnly && isLikelyDecimal {
		return decimalBase
	}
	return unclearBase
}

// startsDecimal also takes a list whose base is unclear, so as to refuse it.
func startsDecimal(in *input) bool {
	s := surveyList(in)
	b := s.base(in.hexOnly)
	if !in.hexOnly {
		return b == decimalBase || b == unclearBase
	}
	if b == unclearBase {
		in.note("these numbers are read as hex, but may be decimal: " +
			"if so, put them in [ ] with commas, and use --input capture")
	}
	return b == decimalBase && s.count > 1
}

// readDecimal reads a list such as [27, 64], or refuses one whose base is unclear.
func readDecimal(in *input) error {
	s := surveyList(in)
	if s.base(false) == unclearBase {
		return in.fault("these numbers may be decimal, hex or octal: " +
			"put decimal ones in [ ] with commas, or use --input hex")
	}
	depth := 0
	for more := true; more; more = in.nextLine() {
		for next := in.peek(); next.kind != endToken && !isComment(in.text); next = in.peek() {
			if next.kind == spaceToken || next.isOneOf(listMarks) {
				depth += next.nesting()
				in.pass(next.text)
			} else if err := s.takeNumber(in); err != nil {
				return err
			}
		}
	}
	return in.checkClosed(depth)
}

// takeNumber gives the byte of the number that comes next, unless it may be octal.
func (s *listSurvey) takeNumber(in *input) error {
	digits, isNegative := strings.CutPrefix(in.text, "-")
	word := firstToken(digits).text
	after := firstToken(digits[len(word):])
	if isNegative {
		word = "-" + word
	}
	n, err := strconv.Atoi(word)
	isArray := s.hasCommas || s.count == 1 // and not [033][064], as manuals write
	isOctalInC := word[0] == '0' && isArray && s.mayBeOctal()
	switch {
	case err != nil || after.kind == markToken && !after.isOneOf(listMarks+"#/"):
		return in.fault("this is not a decimal number like those before it: remove it, or copy the list whole")
	case n < -128 || n > 255:
		return in.fault("%d is not a byte: give numbers from 0 to 255", n)
	case s.hasPadded && len(word) < 3, isOctalInC:
		return in.fault("numbers with a zero before them may be octal: write them all alike, or in hex")
	}
	in.emit(byte(n))
	in.pass(word)
	return nil
}

// checkClosed refuses a list that ends inside brackets.
func (in *input) checkClosed(depth int) error {
	if depth > 0 {
		return in.fault("the list is cut short, since a bracket is never closed: copy it whole")
	}
	return nil
}

func isComment(text string) bool {
	return strings.HasPrefix(text, "#") || strings.HasPrefix(text, "//")
}
