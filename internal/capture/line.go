package capture

import (
	"slices"
	"strings"
)

// Side is the direction that a log gives to a line.
type Side int

// The directions, as the host sees them.
const (
	Unmarked Side = iota
	Sent
	Received
)

// Line is a line, taken apart.
type Line struct {
	Text    string // the end of the line, which may hold bytes
	Stamped bool
	Side    Side
	Port    string
	Fence   bool // of Markdown
	Prompt  bool
}

// Parse takes a line apart. With hexOnly, it passes over comments and nothing else.
func Parse(line string, hexOnly bool) Line {
	text := Trim(line)
	switch {
	case strings.HasPrefix(text, "//"), strings.HasPrefix(text, "#") && (!IsCode(text) || hexOnly && !strings.ContainsAny(text[1:], "#'")):
		return Line{}
	case hexOnly || text == "":
		return Line{Text: text}
	case strings.HasPrefix(text, "```") && !strings.Contains(text[3:], "`"), strings.HasPrefix(text, "~~~"):
		return Line{Fence: true}
	case len(text) > 1 && strings.Trim(text, "-=_ \t") == "", slices.ContainsFunc(headings, func(h string) bool { return strings.HasPrefix(text, h) }):
		return Line{}
	}
	if rest, ok := afterPrompt(text); ok {
		return Line{Text: Trim(rest), Prompt: true}
	}
	d := Line{Text: text}
	d.takeStamps()
	if d.takeLabel(); d.Side != Unmarked {
		d.takeStamps()
	}
	return d
}

// headings start the lines that Format-Hex, hex editors and port monitors add.
var headings = []string{"Label: ", "Path: ", "Offset ", "Offset(", "Port opened", "Port closed"}

// Trim drops the spaces before text.
func Trim(text string) string {
	for text != "" {
		if text[0] == ' ' || text[0] == '\t' {
			text = text[1:]
		} else if rest, ok := strings.CutPrefix(text, "\u00A0"); ok {
			text = rest
		} else {
			break
		}
	}
	return text
}

// afterPrompt returns what counts of a line that starts with a prompt. What was
// typed there counts only if it sends, since its result follows.
func afterPrompt(text string) (string, bool) {
	word, rest, _ := strings.Cut(text, " ")
	first, _, _ := strings.Cut(rest, " ")
	switch {
	case strings.HasPrefix(word, "Out[") && strings.HasSuffix(word, "]:"):
		return rest, true
	case word == ">>>" && !IsHexByte(first), word == "jshell>", word == "csharp>", word == "php" && first == ">", word == "In" && strings.HasSuffix(first, "]:"),
		word == ">" && rest != "" && !IsHexByte(first) && !IsControl(first) && (strings.IndexByte(`'"[`, rest[0]) >= 0 || isLetter(rest[0]) && rest[0] != 'b'):
		if word == "php" || word == "In" {
			rest = rest[len(first):]
		}
		if strings.Contains(strings.ToLower(rest), "write(") && startsLiteral(Trim(rest)) {
			return rest, true
		}
		return "", true
	case word == "$" || word == "%" || word == "❯" || word == "➜" || word == "PS>" || word == "PS" && strings.Contains(rest, ">"):
		return "", true
	case len(text) > 3 && isLetter(text[0]) && text[1:3] == `:\` && strings.Contains(text, ">"):
		return "", true
	}
	// As in "(venv) till@shop:~/pos$" and "[till@shop pos]#".
	head := text[:min(len(text), 120)]
	if end := strings.IndexAny(head, "$#%'\"{<\\"); end > 2 && strings.IndexByte("$#%", head[end]) >= 0 && (end+1 == len(text) || text[end+1] == ' ') {
		at := strings.IndexByte(head[:end], '@')
		return "", at > 0 && isWordByte(head[at-1]) && isLetter(head[at+1]) && (isLetter(text[0]) || text[0] == '(' || text[0] == '[') || strings.HasPrefix(text, "bash-")
	}
	return "", false
}

func sideOf(word string) Side {
	switch word {
	case "tx", "txd", "send", "sent", "sending", "write", "wrote", "writing", "written", "out", "request", ">", ">>", ">>>", "->", "-->", "=>", "→":
		return Sent
	case "rx", "rxd", "recv", "receive", "received", "read", "in", "answer", "response", "reply", "<", "<<", "<<<", "<-", "<--", "<=", "←":
		return Received
	}
	return Unmarked
}

var (
	levels  = []string{"trace", "debug", "info"}
	fillers = []string{"", "data", "bytes", "byte", "hex", "command", "cmd", "to", "from", "display", "port", "serial", "->", "<-", ">", "<", ">>", "<<"}
)

// takeLabel passes over a logger's words: its level and name, a direction, a port.
func (d *Line) takeLabel() {
	arrow := false // which Arduino's monitor puts before either direction
	for rest, words := d.Text, 0; rest != "" && words < 10 && !IsDigit(rest[0]) || d.Side != Unmarked && Shape(rest, "8 byte") > 0; words++ {
		end := strings.IndexAny(rest[:min(len(rest), 64)], " \t:")
		if end < 0 {
			end = min(len(rest), 64)
		} else if rest[end] == ':' {
			end++
		}
		word, after := rest[:end], Trim(rest[end:])
		core := strings.ToLower(strings.Trim(word, "[]():,|-"))
		if sideOf(word) != Unmarked {
			core = word
		} else if inner := strings.Trim(core, "<>"); len(inner) > 1 && sideOf(inner) != Unmarked {
			core = inner
		}
		if i := strings.IndexAny(core, "(["); i == len("tx") && Shape(core[i+1:], "8") == len(core)-i-1 {
			core = core[:i] // TX(12):
		}
		marked := len(word) > len(core) || len(core) <= 3 && core != "in" && core != "out"
		next, _, _ := strings.Cut(after, " ")
		switch side := sideOf(core); {
		case strings.HasPrefix(after, "=") && !strings.HasPrefix(after, "=>"), core == "" && word != "-" && word != ":" && word != "|":
			return
		case side != Unmarked && (d.Side == Unmarked || arrow) && (marked || d.Stamped || !IsWord(next) || next == "data"):
			d.Side, arrow = side, word == "->"
		case strings.HasPrefix(core, "com") && Shape(core[3:], "8") > 0, strings.HasPrefix(core, "/dev/"):
			d.Port = strings.Trim(word, "[]():,")
		case d.Side == Unmarked && strings.HasSuffix(word, ":") && (core == "hex" || core == "data" || core == "bytes"):
		case slices.Contains(levels, core):
			d.Stamped = true
		case d.Side != Unmarked && (slices.Contains(fillers, core) || Shape(core, "8") == len(core) && strings.HasPrefix(after, "byte")),
			d.Side != Unmarked && Shape(core, "8") == len(core) && word[0] == '(' && strings.HasSuffix(word, ":"):
		case d.Side == Unmarked && d.Stamped && (core == "" || len(core) > 3 && marked && IsName(core) && Digits(core) < len(core)):
		case d.Side == Unmarked && d.Stamped && IsName(core) && (strings.HasPrefix(after, "- ") || sideOf(strings.ToLower(strings.Trim(next, "[]:"))) != Unmarked):
		default:
			return
		}
		rest, d.Text = after, after
	}
}

// WithoutColours drops the colours that a tool has given a line.
func WithoutColours(line string) string {
	if !strings.Contains(line, "\x1B[") {
		return line
	}
	var plain strings.Builder
	for {
		before, after, _ := strings.Cut(line, "\x1B[")
		rest, ok := strings.CutPrefix(strings.TrimLeft(after, "0123456789;"), "m")
		if !ok {
			return plain.String() + line
		}
		plain.WriteString(before)
		line = rest
	}
}
