package capture

import (
	"bytes"
	"cmp"
	"slices"
	"strings"
)

// Advice returns what to tell a user who gave a capture as raw bytes, or "" if
// head, the start of the file, is more likely bytes for a display.
func Advice(name string, head []byte) string {
	if isPcap(head) {
		return pcapAdvice(name)
	}
	const most = 4096
	wide := bytes.HasPrefix(head, []byte("\xFF\xFE")) || bytes.HasPrefix(head, []byte("\xFE\xFF")) || bytes.Count(head, []byte{0}) > len(head)/3
	cut := len(head) >= most
	if head = head[:min(len(head), most)]; cut && !wide {
		head = head[:cmp.Or(bytes.LastIndexByte(head, '\n')+1, bytes.LastIndexAny(head, " ,-:")+1, most)]
	}
	// Nearly every stream for a display ends the search here.
	if !wide && strings.ContainsFunc(WithoutColours(string(head)), func(r rune) bool { return r < ' ' && r != '\t' && r != '\r' && r != '\n' }) {
		return ""
	}
	in, data, _ := sample(head, false)
	if in.form == nil || !in.form.marked && !isEvident(in, head, data) {
		return ""
	}
	if hex, same, err := sample(head, true); len(data) > 0 && bytes.Equal(data, same) && (err == nil || cut && hex.number == in.number) {
		return name + " looks like a hex dump, but is being read as raw bytes: add --input hex, or name it *.hex"
	}
	return name + " looks like " + in.form.name + ", but is being read as raw bytes: add --input capture"
}

func sample(head []byte, hexOnly bool) (in *input, data []byte, err error) {
	in = newInput("", bytes.NewReader(head), hexOnly, func(out []byte) bool {
		data = append(data, out...)
		return len(data) < maxPiece
	})
	err = in.decode()
	return in, data, err
}

// isEvident reports whether text gave data that no price, date or word would.
func isEvident(in *input, text, data []byte) bool {
	switch {
	case in.form.name == wordsForm:
		return len(text) > 12
	case len(data) >= 3 && bytes.ContainsAny(data, "\x1B\x1F\x0C\r"), len(data) == 2 && (data[0] == 0x1B || data[0] == 0x1F):
		return true
	case len(data) >= 2 && in.heading != Unmarked && (in.form.hex || text[0] != '>'), len(data) >= 3 && bytes.ContainsAny(text, "[{") && bytes.Count(text, []byte(",")) >= 2:
		return true
	case len(data) >= 8 && in.form.hex:
		return spellsText(data) || bytes.ContainsAny(text, "0123456789") && bytes.ContainsAny(text, "abcdefABCDEF") && in.skipped == 0
	case len(data) >= 6 && !in.form.hex:
		return bytes.ContainsAny(text, `,\#&<[`) || len(text) > 3*len(data)
	}
	return slices.ContainsFunc([]string{`\x`, `\0`, `\u00`, "0x", "hr(", "#27", "#12", "<ESC>", "b'", "1BH", "1Bh"},
		func(mark string) bool { return bytes.Contains(text, []byte(mark)) })
}

func spellsText(data []byte) bool {
	return !slices.ContainsFunc(data, func(b byte) bool { return b > '~' || b < ' ' && b != '\n' }) &&
		slices.ContainsFunc(data, func(b byte) bool { return b&0xF > 9 })
}
