package notation

import (
	"strings"

	"github.com/vfdemu/vfdemu/internal/format/escpos"
	"github.com/vfdemu/vfdemu/parser"
)

// Bytes returns data as quoted text, control names and hex. The result is
// printable ASCII.
func Bytes(data []byte) string { return string(trim(appendText(nil, data))) }

// Receipt is Bytes for a printer's bytes. It writes their commands as a display's
// are written: ESC = 01, and not ESC "=" SOH.
func Receipt(data []byte) string { return string(trim(appendReceipt(nil, data))) }

// Hex returns data as spaced hex.
func Hex(data []byte) string {
	var out []byte
	for _, b := range data {
		out = appendHex(out, b)
	}
	return string(trim(out))
}

// Code returns the bytes that name a command, as the manuals write them.
func Code(code string) string { return string(trim(appendCode(nil, []byte(code)))) }

// CodeOf returns the bytes that name c, as its own manual writes them.
func CodeOf(c *parser.Command) string { return string(trim(appendCodeOf(nil, c, []byte(c.Code)))) }

// Event returns the bytes of an event as the manuals would write them.
func Event(e *parser.Event) string {
	return string(AppendEvent(nil, e.Op, e.Command, e.Bytes, e.Start != e.Offset))
}

// AppendEvent is Event for the parts of an event, appended to out. With
// continued set, data is not the start of its command.
func AppendEvent(out []byte, op parser.Op, c *parser.Command, data []byte, continued bool) []byte {
	switch {
	case len(data) == 0:
		return out
	case op == parser.Passed:
		return trim(appendReceipt(out, data))
	case op == parser.Unknown || op == parser.Unfinished && c == nil:
		return trim(appendCode(out, data))
	case c == nil || continued:
		return trim(appendText(out, data))
	}
	size := min(len(c.Code), len(data))
	out = appendCodeOf(out, c, data[:size])
	data = data[size:]
	argCount := min(len(c.Args), len(data))
	for i, b := range data[:argCount] {
		out = appendArg(out, &c.Args[i], b)
	}
	data = data[argCount:]
	if c.Body != parser.GlyphBody && c.Body != parser.CountedBody {
		return trim(appendText(out, data))
	}
	for _, b := range data {
		out = appendHex(out, b)
	}
	return trim(out)
}

// Command returns a command with the given arguments, and its end byte.
func Command(c *parser.Command, args ...byte) string {
	data := append([]byte(c.Code), args...)
	if c.Body == parser.NoBody {
		data = append(data, c.End...)
	}
	return string(AppendEvent(nil, c.Op, c, data, false))
}

// Arg returns one argument byte as Event writes it.
func Arg(arg *parser.Arg, b byte) string { return string(trim(appendArg(nil, arg, b))) }

// The append functions end each token with a space, which trim takes off.
func trim(out []byte) []byte {
	if n := len(out); n > 0 && out[n-1] == ' ' {
		return out[:n-1]
	}
	return out
}

func appendHex(out []byte, b byte) []byte {
	const digits = "0123456789ABCDEF"
	return append(out, digits[b>>4], digits[b&15], ' ')
}

func printable(b byte) bool { return ' ' <= b && b <= '~' }

func isDigit(b byte) bool { return '0' <= b && b <= '9' }

// appendText puts each run of printable bytes in quotes.
func appendText(out, data []byte) []byte {
	for i, b := range data {
		switch {
		case b < ' ' && names[b] != "":
			out = append(append(out, names[b]...), ' ')
		case !printable(b):
			out = appendHex(out, b)
		default:
			if i == 0 || !printable(data[i-1]) {
				out = append(out, '"')
			}
			if b == '"' || b == '\\' {
				out = append(out, '\\')
			}
			out = append(out, b)
			if i == len(data)-1 || !printable(data[i+1]) {
				out = append(out, '"', ' ')
			}
		}
	}
	return out
}

func appendReceipt(out, data []byte) []byte {
	textStart := 0
	for i := 0; i < len(data); i++ {
		if printable(data[i]) {
			continue
		}
		command, size := escpos.Match(data[i:])
		if command == nil {
			continue
		}
		const codeSize = 2 // a control and a letter
		end := min(i+size, len(data))
		out = appendText(out, data[textStart:i])
		out = appendReceiptCode(out, data[i:i+codeSize])
		for _, b := range data[i+codeSize : end] {
			out = appendHex(out, b)
		}
		textStart = end
		i = end - 1
	}
	return appendText(out, data[textStart:])
}

// appendReceiptCode is appendCode, with the names of the two controls that only printers use.
func appendReceiptCode(out, code []byte) []byte {
	name, isPrinters := map[byte]string{0x1C: "FS ", 0x1D: "GS "}[code[0]]
	if !isPrinters {
		return appendCode(out, code)
	}
	inHex := appendCode(nil, code)
	return append(append(out, name...), inHex[len("1D "):]...)
}

// appendCodeOf is appendCode for the code of c, or the start of it.
func appendCodeOf(out []byte, c *parser.Command, code []byte) []byte {
	if !c.InHex || len(code) == 0 {
		return appendCode(out, code)
	}
	out = appendCode(out, code[:1])
	for _, b := range code[1:] {
		out = appendHex(out, b)
	}
	return out
}

// appendCode writes the letters that follow a control without quotes, as in ESC Q A.
func appendCode(out, code []byte) []byte {
	if len(code) > 0 && printable(code[0]) {
		return appendText(out, code)
	}
	for i, b := range code {
		switch {
		case i > 0 && code[0] == 0x1F && b <= 3: // US 01 is a mode, and no SOH
			out = appendHex(out, b)
		case printable(b) && !isDigit(b) && !strings.ContainsRune(` "\`, rune(b)):
			out = append(out, b, ' ')
		default:
			out = appendText(out, code[i:i+1])
		}
	}
	return out
}

// appendArg writes hex, except where the manuals mean a letter or a digit.
func appendArg(out []byte, arg *parser.Arg, b byte) []byte {
	value, label, ok := arg.Decode(b)
	if !ok {
		return appendHex(out, b)
	}
	isLetter := label != "" && 'A' <= b && b <= 'Z'
	takesDigits := isDigit(arg.Ranges[0].Low) && isDigit(arg.Ranges[0].High)
	switch {
	case isLetter:
		return append(out, b, ' ')
	case takesDigits && isDigit(b) && value != int(b):
		return append(out, '"', b, '"', ' ')
	}
	return appendHex(out, b)
}
