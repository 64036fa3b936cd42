package diagnose

import (
	"bytes"
	"encoding/hex"
	"regexp"
	"sync"

	"github.com/vfdemu/vfdemu/internal/explain/detect"
	"github.com/vfdemu/vfdemu/parser"
)

// spelling matches the ways in which a control byte gets typed as text, at the
// start of its input. Each needs enough context to leave prices and product
// names alone.
var spelling = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^(?:ESC *[@\[=%&*_]|ESC +(?:DC[1-4]|[A-Za-z]\b|Q[ABD])|ESCQ[ABD]` +
		`|[<\[{](?:ESC|CLR|CAN|HOM|STX|ETX|EOT|CR|LF|DC[1-4])[>\]}]|<(?:US|esc)>` +
		`|US [$X] 0[0-9A-F](?:$| )|US MD[1-3]|STX 05|EOT SOH|CR LF\b` +
		`|\\(?:x[01][0-9A-Fa-f]|u00[01][0-9A-Fa-f]|0[0-3][0-7]|e[@\[Q]|[rnf])` +
		`|\^\[[@\[Q]|&H1[BF]|1[BF][Hh][ ,]+[0-9A-F]{2}[Hh]|#27#\d|[$%]1[BbFf] ?[$%@]` +
		`|(?i:0x[01][a-f]\b|(?:chr|char)\$?\((?:27|31|12|13)\)))`)
})

const (
	// pairGroups is how many groups of pairs there are.
	pairGroups = 12
	// highGroup is the last of them: anything, then a byte that is not ASCII.
	highGroup = 1 << (pairGroups - 1)
)

// spellingPairs is the table of a shift-or search. For each byte it has a 0 bit for each
// group of pairs that it can begin, and above those, for each that it can end.
// Every spelling holds one of the pairs, as does AEDEX's "!#".
var spellingPairs = func() (table [256]uint64) {
	for b := range table {
		table[b] = (1<<(2*pairGroups) - 1) &^ highGroup
		if b >= 0x80 {
			table[b] &^= highGroup << pairGroups
		}
	}
	for group, pair := range [pairGroups - 1][2]string{
		{"S", "C"}, {"T", "X"}, {"0", "CxX"}, {"1", "BbFf"}, {`\`, "xu0ernf"}, {"CRNMXTFS1234c", ">]}"},
		{"^!#", "[#2"}, {"rR$", "("}, {"L", "RF"}, {"U", "S"}, {"O", "H"},
	} {
		for _, b := range []byte(pair[0]) {
			table[b] &^= 1 << group
		}
		for _, b := range []byte(pair[1]) {
			table[b] &^= 1 << (pairGroups + group)
		}
	}
	return table
}()

// screenText is the quick test that clears nearly all sound text: it reports
// whether text has one of the pairs, and whether it has a byte that is not ASCII.
func screenText(text []byte) (paired, high bool) {
	// The state has room for the verdicts on the last four bytes.
	const (
		verdicts = (1<<(4*pairGroups) - 1) << pairGroups
		highs    = verdicts / (1<<pairGroups - 1) * highGroup
	)
	state, none := ^uint64(highGroup), ^uint64(0)
	// Unrolled, since every byte of a sound stream comes through here. Each four
	// are joined first, so that they need not wait for the state.
	const g = pairGroups
	for ; len(text) >= 16; text = text[16:] {
		t := (*[16]byte)(text)
		state = state<<(4*g) | (((spellingPairs[t[0]]<<g|spellingPairs[t[1]])<<g|spellingPairs[t[2]])<<g | spellingPairs[t[3]])
		none &= state
		state = state<<(4*g) | (((spellingPairs[t[4]]<<g|spellingPairs[t[5]])<<g|spellingPairs[t[6]])<<g | spellingPairs[t[7]])
		none &= state
		state = state<<(4*g) | (((spellingPairs[t[8]]<<g|spellingPairs[t[9]])<<g|spellingPairs[t[10]])<<g | spellingPairs[t[11]])
		none &= state
		state = state<<(4*g) | (((spellingPairs[t[12]]<<g|spellingPairs[t[13]])<<g|spellingPairs[t[14]])<<g | spellingPairs[t[15]])
		none &= state
	}
	for _, b := range text {
		state = state<<g | spellingPairs[b]
		none &= state
	}
	found := ^none
	return found&(verdicts&^highs) != 0, found&highs != 0
}

// maySpell reports whether a spelling may start at text[i], so that the slow
// expression is not tried on every SCONE.
func maySpell(text []byte, i int) bool {
	rest := text[i:]
	if len(rest) < 2 {
		return false
	}
	switch rest[0] {
	case '\\', '^', '&', '#', '$', '%':
		return rest[1] != ' '
	case '<', '[', '{':
		return rest[1] >= 'A'
	}
	if i > 0 && ('0' <= text[i-1] && text[i-1] <= '9' || 'a' <= text[i-1]|0x20 && text[i-1]|0x20 <= 'z') || len(rest) < 4 {
		return false
	}
	const small = 0x20
	switch string(rest[:3]) {
	case "ESC", "US ", "STX", "EOT", "CR ":
		return true
	}
	first, second := rest[0], rest[1]|small
	return first == '0' && (second == 'x' || second == 'c') || first == '1' && (second == 'b' || second == 'f') ||
		first|small == 'c' && second == 'h' && (rest[2]|small == 'r' || rest[3]|small == 'r')
}

// hexCommand returns the start of text if that is a command in hex digits, with
// one kind of separator or none, and any spaces. Seats and rooms are numbered like
// that too, so two bytes count only if they are first, and make no "1B-12".
func hexCommand(text []byte, first bool) []byte {
	var data []byte
	var separator string
	size, whole := 0, 0 // of the text and the bytes, up to the last gap
	for rest := text; len(rest) >= 2; {
		var err error
		if data, err = hex.AppendDecode(data, rest[:2]); err != nil {
			break
		}
		after := rest[2:]
		rest = bytes.TrimLeft(after, " ,:-")
		gap := string(bytes.TrimSpace(after[:len(after)-len(rest)]))
		if len(data) == 1 {
			separator = gap
		}
		if len(after) == 0 || after[0] == ' ' || gap != "" && gap == separator {
			size, whole = len(text)-len(after), len(data)
		}
		if gap != separator {
			break
		}
	}
	data = data[:whole]
	command := bytes.TrimPrefix(data, []byte{0x0C})
	numbered := len(data) == 2 && (!first || data[1] < 0x20 && (separator == "-" || detect.StartsWord(bytes.TrimLeft(text[size:], " "))))
	if len(command) < 2 || numbered || !first && len(data) == 3 && data[2] >= 0x80 {
		return nil
	}
	for _, set := range parser.Sets() {
		if c, partial := set.Match(command); partial || c != nil && len(c.Code) > 1 || first && len(command) < len(data) {
			return text[:size]
		}
	}
	return nil
}

// findSpelled returns the first command that text spells out, and its index, or nil.
func findSpelled(text []byte) (found []byte, at int) {
	if whole := string(text); whole == "CLR" || whole == "0C" {
		return text, 0
	}
	for i := range text {
		if !maySpell(text, i) {
			continue
		}
		if found = spelling().Find(text[i:]); found == nil {
			found = hexCommand(text[i:], len(bytes.TrimLeft(text[:i], " ")) == 0)
		}
		if found != nil {
			return found, i
		}
	}
	return nil, 0
}
