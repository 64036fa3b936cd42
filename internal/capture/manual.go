package capture

import (
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/vfdemu/vfdemu/internal/format/notation"
)

// manual reads bytes as manuals and terminal programs write them: 1BH, <1B>,
// [027], ESC @, <ESC>QATea<CR>.
type manual struct {
	in *input
	// What the first lines show of how to read the doubtful words.
	names, hex, decimal bool
	lower               bool // hex has small letters
	codes, suffixed     int  // in brackets, and of those with an H after them
	bracket             byte // that the first code has
	glued               bool // text stands right beside the codes, so spaces are text too
}

// code is a word that stands for one byte.
type code struct {
	word      string // without its brackets
	size      int
	bracketed bool
}

func codeAt(text string) (code, bool) {
	if i := strings.IndexByte("<[{(", text[0]); i >= 0 {
		end := strings.IndexByte(text[:min(len(text), 7)], ">]})"[i])
		c := code{text[1:max(end, 1)], end + 1, true}
		_, marked := markedByte(c.word)
		_, named := notation.Control(c.word)
		return c, marked || named || IsHexByte(c.word) || c.word != "" && Shape(c.word, "8") == len(c.word)
	}
	text = text[:min(len(text), 8)]
	end := strings.IndexAny(text, " \t,<[")
	if len(text) > 3 && text[0] == '$' && text[3] == '$' {
		end = 3
	}
	if end < 0 {
		end = len(text)
	}
	c := code{word: text[:end], size: end}
	_, marked := markedByte(c.word)
	return c, marked || IsControl(c.word) || IsHexByte(c.word)
}

// markedByte reads a number that shows its base.
func markedByte(word string) (byte, bool) {
	digits, base := "", 16
	switch lower := strings.ToLower(word[:min(len(word), 6)]); {
	case len(lower) < 3:
	case strings.HasPrefix(lower, "0x"), strings.HasPrefix(lower, "&h"):
		digits = lower[2:]
	case strings.HasSuffix(lower, "h"):
		digits = lower[:len(lower)-1]
	case lower[0] == '$' && len(lower) == 3:
		digits = lower[1:]
	case lower[0] == '#':
		digits, base = lower[1:], 10
	}
	if digits == "" || len(digits) > 3 {
		return 0, false
	}
	n, err := strconv.ParseUint(digits, base, 8)
	return byte(n), err == nil
}

func startsManual(in *input) bool {
	c, ok := codeAt(in.text)
	rest := Trim(in.text[c.size:])
	switch {
	case ok && c.bracketed:
		return in.text[0] == '<' || !strings.HasPrefix(c.word, "0x") && Shape(c.word, "8") < len(c.word) || strings.HasPrefix(rest, in.text[:1])
	case ok && IsHexByte(c.word):
		// As in 1B 51 41 "Tea" CR.
		for word := range strings.FieldsSeq(wholeWords(rest, in.more)) {
			if IsControl(word) || word[0] == '"' {
				return true
			}
		}
	case ok && c.word[0] != '#':
		return (IsControl(c.word) || c.word[len(c.word)-1]|0x20 == 'h' || !strings.HasPrefix(rest, ",")) && (rest == "" || strings.IndexByte("+&.", rest[0]) < 0 || strings.HasPrefix(rest, "&H") || IsControl(c.word) && !strings.ContainsAny(rest, "('")) &&
			(!strings.HasPrefix(rest, "=") || !isAssignment(rest))
	}
	return strings.Contains(in.text, "<CR>") || strings.Contains(in.text, "<ESC>")
}

// isAssignment tells ESC = b'\x1b' and ESC = 27 from the command ESC = 02.
func isAssignment(rest string) bool {
	value := Trim(rest[1:])
	return strings.ContainsAny(value, `\(;#`) || strings.HasPrefix(value, "0x1") || value == "27" || value == "31"
}

// survey notes what a line shows of the notation.
func (m *manual) survey(line string) {
	for last := byte(' '); line != ""; {
		c, ok := codeAt(line)
		if ok && c.bracketed && m.bracket == 0 {
			m.bracket = line[0]
		}
		if ok && (c.bracketed && line[0] == m.bracket || !c.bracketed && last == ' ' && !m.glued) {
			_, named := notation.Control(c.word)
			m.names = m.names || named
			m.hex = m.hex || IsHexByte(c.word) && !strings.EqualFold(c.word, "FF") && (c.word[0] == '0' || Shape(c.word, "8") < 2) ||
				len(c.word) == 3 && c.word[2]|0x20 == 'h'
			m.decimal = m.decimal || c.bracketed && (c.word == "27" || len(c.word) == 3 && Shape(c.word, "8") == 3)
			m.lower = m.lower || c.word == "1b" || c.word == "1f" || c.word == "0c" || c.word == "0d"
			if line = line[c.size:]; c.bracketed {
				m.codes++
			}
			if c.bracketed && isSuffixed(c, line) {
				m.suffixed++
			}
			if c.bracketed && (last != ' ' || line != "" && strings.IndexByte(" \t,\"", line[0]) < 0 && !startsCode(line)) {
				m.glued = true
			}
			last = ' '
			continue
		}
		if last, line = line[0], line[1:]; last == '\t' || last == ',' || last == '"' {
			last = ' '
		}
	}
}

// isSuffixed reports whether a code is written as in <1B>H.
func isSuffixed(c code, after string) bool {
	return IsHexByte(c.word) && after != "" && after[0]|0x20 == 'h' && (len(after) == 1 || strings.IndexByte(" \t,<[({", after[1]) >= 0)
}

func startsCode(text string) bool {
	c, ok := codeAt(text)
	return ok && c.bracketed
}

func readManual(in *input) error {
	m := &manual{in: in}
	m.survey(in.text)
	for line := range in.ahead() {
		m.survey(line)
	}
	if m.codes > 1 && m.suffixed == m.codes {
		m.hex, m.decimal, m.glued = true, false, false
	}
	for more := true; more; more = in.NextLine() {
		for rest := in.Rest(); rest != ""; rest = in.Rest() {
			size, err := m.next(rest[:min(len(rest), margin)])
			if err != nil {
				return err
			}
			in.Skip(size)
		}
	}
	return nil
}

// next reads what text starts with, and returns its size.
func (m *manual) next(text string) (int, error) {
	in := m.in
	c, ok := codeAt(text)
	switch {
	case ok && (!m.glued || text[0] == m.bracket):
		b, err := m.value(c)
		if err == nil {
			in.Emit([]byte{b})
		}
		if c.bracketed && !m.glued && isSuffixed(c, text[c.size:]) {
			c.size++
		}
		return c.size, err
	case text[0] >= utf8.RuneSelf:
		return 0, in.Fault("the bytes of this character depend on the code page: write them in hex")
	case m.glued && text[0] == '<' && len(text) < 6 && !in.ended && !strings.Contains(text, ">"):
		return 0, in.Fault("this code is cut short: copy it whole")
	case m.glued:
		in.Emit([]byte(text[:1]))
		return 1, nil
	case text[0] == ' ' || text[0] == '\t' || text[0] == ',' && !m.names:
		return 1, nil
	case text[0] == '"' || len(text) > 2 && text[0] == '\'' && text[2] == '\'':
		return m.quoted(text)
	}
	word, after, _ := strings.Cut(text, " ")
	if (word == "+" || word == "&") && strings.IndexAny(after, `"'`) == 0 {
		return 0, in.Fault("this may be a character, or join the text to the bytes: remove it, or write it in hex")
	}
	if len(word) > 1 || IsDigit(word[0]) || !m.names || word == "n" || word == "," {
		return 0, in.Fault(fmt.Sprintf("%q may be text, a number or a parameter's name: write a byte as two hex digits, and text in double quotes", notation.Clip(word)))
	}
	in.Emit([]byte(word))
	return 1, nil
}

func (m *manual) quoted(text string) (int, error) {
	var data []byte
	for i := 1; i < len(text) && text[i] < utf8.RuneSelf; i++ {
		if text[i] == text[0] {
			m.in.Emit(data)
			return i + 1, nil
		}
		if text[i] == '\\' {
			if i++; i == len(text) || text[i] != '\\' && text[i] != '"' {
				break
			}
		}
		data = append(data, text[i])
	}
	return 0, m.in.Fault("this text is cut short or too long, or has an escape or a character that is not ASCII: write those bytes in hex")
}

func (m *manual) value(c code) (byte, error) {
	if b, ok := markedByte(c.word); ok {
		return b, nil
	}
	if b, ok := notation.Control(c.word); ok {
		return b, nil
	}
	n, err := strconv.ParseUint(c.word, 10, 8)
	switch isFF := strings.EqualFold(c.word, "FF"); {
	case isFF && m.names && !m.hex && c.bracketed:
		return '\f', nil
	case isFF && m.names:
		return 0, m.in.Fault("FF may be a form feed or hex: write 0C or FFh")
	case !c.bracketed && c.word[0] == 'd' && IsDigit(c.word[1]) && !m.lower:
		return 0, m.in.Fault(c.word + " may be a parameter's name: write its byte in capitals")
	case IsHexByte(c.word) && (err != nil || n < 10 || m.hex && !m.decimal):
		return AppendPairs(nil, c.word)[0], nil
	case err == nil && (len(c.word) != 2 || m.decimal && !m.hex):
		return byte(n), nil
	}
	return 0, m.in.Fault(c.word + " may be decimal or hex, or is no byte: write it in hex with an H, as 1BH")
}
