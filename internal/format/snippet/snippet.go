// Package snippet writes bytes as code, to paste into a program or a shell.
//
// Each snippet is one line of printable ASCII, whatever the bytes are. So it means
// the same in any source encoding, and no text in it can become code.
package snippet

import (
	"fmt"
	"strings"
)

// Form is one way to write bytes.
type Form struct {
	Name  string // as --as takes it
	Title string // as a menu shows it
	Write func(data []byte) string
}

// forms each stand under what they give for ESC @ "Hi".
var forms = []Form{
	// 1B 40 48 69
	{"hex", "Hex", func(data []byte) string { return list(data, "%02X", " ") }},
	// 27 64 72 105
	{"decimal", "Decimal", func(data []byte) string { return list(data, "%d", " ") }},
	// printf '\033@Hi'
	{"printf", "Shell", printf},
	// [byte[]]$bytes = @(0x1B, 0x40, 0x48, 0x69); [Console]::OpenStandardOutput().Write(…)
	{"powershell", "PowerShell", func(data []byte) string {
		const write = "[Console]::OpenStandardOutput().Write($bytes, 0, $bytes.Length)"
		return "[byte[]]$bytes = @(" + list(data, "0x%02X", ", ") + "); " + write
	}},
	// "\x1B@Hi"
	{"c", "C", cString},
	// new byte[] { 0x1B, 0x40, 0x48, 0x69 }
	{"csharp", "C#", func(data []byte) string { return "new byte[] { " + list(data, "0x%02X", ", ") + " }" }},
	// TBytes.Create($1B, $40, $48, $69)
	{"delphi", "Delphi", delphiBytes},
	// []byte("\x1B@Hi")
	{"go", "Go", func(data []byte) string { return `[]byte("` + escaped(data, "") + `")` }},
	// new byte[] { 0x1B, 0x40, 0x48, 0x69 }
	{"java", "Java", javaArray},
	// new Uint8Array([0x1B, 0x40, 0x48, 0x69])
	{"js", "JavaScript", func(data []byte) string { return "new Uint8Array([" + list(data, "0x%02X", ", ") + "])" }},
	// "\x1B@Hi"
	{"php", "PHP", func(data []byte) string { return `"` + escaped(data, "$") + `"` }},
	// b"\x1B@Hi"
	{"python", "Python", func(data []byte) string { return `b"` + escaped(data, "") + `"` }},
	// New Byte() {&H1B, &H40, &H48, &H69}
	{"vb", "Visual Basic", func(data []byte) string { return "New Byte() {" + list(data, "&H%02X", ", ") + "}" }},
}

// Forms returns every form, the default first. Treat them as read-only.
func Forms() []Form { return forms }

// Names returns the name of every form, the default first.
func Names() []string {
	names := make([]string, len(forms))
	for i, form := range forms {
		names[i] = form.Name
	}
	return names
}

// Write returns data in the form of that name, in any letter case.
func Write(name string, data []byte) (string, error) {
	for _, form := range forms {
		if strings.EqualFold(name, form.Name) {
			return form.Write(data), nil
		}
	}
	return "", fmt.Errorf("unknown form %q: use one of %s", name, strings.Join(Names(), ", "))
}

// list writes each byte by a format, with a separator between them.
func list(data []byte, format, separator string) string {
	items := make([]string, len(data))
	for i, b := range data {
		items[i] = fmt.Sprintf(format, b)
	}
	return strings.Join(items, separator)
}

func isPrintable(b byte) bool { return ' ' <= b && b <= '~' }

// escaped returns the inside of a string in double quotes, for a language in which
// \x takes two digits. A backslash also goes before each character of special.
func escaped(data []byte, special string) string {
	var out strings.Builder
	for _, b := range data {
		switch {
		case !isPrintable(b):
			fmt.Fprintf(&out, `\x%02X`, b)
		case b == '"' || b == '\\' || strings.IndexByte(special, b) >= 0:
			out.WriteByte('\\')
			out.WriteByte(b)
		default:
			out.WriteByte(b)
		}
	}
	return out.String()
}

// cString returns a string literal. In C, \x takes every hex digit that follows, so
// the literal is closed and opened again before such a digit, as in "\x1B" "A".
func cString(data []byte) string {
	var pieces []string
	start := 0
	for i := 1; i < len(data); i++ {
		isHexDigit := strings.IndexByte("0123456789ABCDEFabcdef", data[i]) >= 0
		if isHexDigit && !isPrintable(data[i-1]) {
			pieces = append(pieces, cPiece(data[start:i]))
			start = i
		}
	}
	return strings.Join(append(pieces, cPiece(data[start:])), " ")
}

func cPiece(data []byte) string {
	special := ""
	if strings.Contains(string(data), "??") {
		special = "?" // ??/ and the like are trigraphs
	}
	return `"` + escaped(data, special) + `"`
}

// javaArray casts the bytes from 80 up, since Java's are signed.
func javaArray(data []byte) string {
	items := make([]string, len(data))
	for i, b := range data {
		items[i] = fmt.Sprintf("0x%02X", b)
		if b >= 0x80 {
			items[i] = "(byte) " + items[i]
		}
	}
	return "new byte[] { " + strings.Join(items, ", ") + " }"
}

func delphiBytes(data []byte) string {
	if len(data) == 0 {
		return "TBytes(nil)"
	}
	return "TBytes.Create(" + list(data, "$%02X", ", ") + ")"
}

// printf returns a command for any POSIX shell. Its escapes are octal, since dash
// has no \x, and have all three digits, so that a digit may follow.
func printf(data []byte) string {
	var format strings.Builder
	for i, b := range data {
		readsAsOption := i == 0 && b == '-'
		switch {
		case b == '%':
			format.WriteString("%%")
		// Between single quotes, fish would take \\ for one backslash.
		case !isPrintable(b), b == '\'', b == '\\', readsAsOption:
			fmt.Fprintf(&format, `\%03o`, b)
		default:
			format.WriteByte(b)
		}
	}
	return "printf '" + format.String() + "'"
}
