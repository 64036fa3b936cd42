package capture

import (
	"slices"
	"strings"
)

// function is what a call makes of its arguments.
type function int

const (
	codes     function = iota // each number is a byte
	container                 // the same, but one number alone is a length
	character                 // each number is a character
	encoder                   // text becomes bytes in some encoding
	fromHex
	packed // PHP's pack
)

// functions are known by their whole name or its last part, in lower case.
var functions = [...]struct {
	kind  function
	names []string
}{
	{codes, []string{"array", "bytearrayof", "tbytes.create", "uint8array.of", "buffer.of", "tobyte", "cbyte", "ord", "asc"}},
	{container, []string{"bytes", "bytearray", "byte", "sbyte", "uint8array", "int8array", "uint8array.from", "buffer.concat", "serial.to_bytes"}},
	{character, []string{"chr", "chr$", "chrw", "chrw$", "chrb", "char", "ansichar", "tochar", "fromcharcode"}},
	{encoder, []string{"buffer", "buffer.from", "getbytes"}},
	{fromHex, []string{"fromhex", "unhexlify", "hex2bin", "fromhexstring", "parsehexbinary"}},
	{packed, []string{"pack"}},
}

// constants are Visual Basic's.
var constants = [...]struct{ name, text string }{
	{"vbCr", "\r"}, {"vbLf", "\n"}, {"vbCrLf", "\r\n"}, {"vbNewLine", "\r\n"}, {"vbTab", "\t"}, {"vbBack", "\b"},
	{"vbFormFeed", "\f"}, {"vbVerticalTab", "\v"}, {"vbNullChar", "\x00"},
}

func constantOf(name string) (string, bool) {
	for _, c := range constants {
		if strings.EqualFold(name, c.name) {
			return c.text, true
		}
	}
	return "", false
}

var (
	// writers are the methods and properties that send, in lower case.
	writers = []string{
		"write", "writebyte", "writebytes", "writestr", "writestring", "writeasync", "writeline", "writeln",
		"send", "sendall", "sendstring", "output", "fwrite", "fputs", "socket_write", "dio_write", "_raw",
	}
	// handleFirst are the writers that take the port before the bytes.
	handleFirst = []string{"write", "send", "os.write", "fwrite", "fputs", "socket_write", "dio_write"}
	// keywords and idlers, which are methods, start statements that send nothing.
	keywords = []string{"import", "from", "using", "begin", "end"}
	idlers   = []string{"open", "close", "fclose", "openport", "closeport", "dispose", "flush", "fflush", "drain", "sleep", "usleep", "delay"}
	branches = []string{"if", "else", "elif", "for", "foreach", "while", "do", "repeat", "switch", "case", "select", "def", "function"}
)

func functionOf(name string) (function, bool) {
	name = strings.ToLower(name)
	for _, f := range functions {
		if slices.Contains(f.names, name) || slices.Contains(f.names, lastPart(name)) {
			return f.kind, true
		}
	}
	return 0, false
}

func writes(name string) bool { return slices.Contains(writers, strings.ToLower(lastPart(name))) }

func idle(name string) bool {
	name = strings.ToLower(name)
	return slices.Contains(keywords, name) || slices.Contains(idlers, lastPart(name))
}

// Branches reports whether a line starts with a keyword that makes code depend on
// being run.
func Branches(line string) bool { return slices.Contains(branches, nameAt(line)) }

func lastPart(name string) string { return name[strings.LastIndexAny(name, ".>")+1:] }

func letter(b byte) bool { return 'a' <= b|0x20 && b|0x20 <= 'z' || b == '_' }

func decimal(b byte) bool { return '0' <= b && b <= '9' }

// nameAt returns the name that text starts with, such as port.Write or $port->send.
func nameAt(text string) string {
	text = text[:min(len(text), maxStart)]
	n := 0
	if strings.HasPrefix(text, "$") {
		n++
	}
	if n == len(text) || !letter(text[n]) {
		return ""
	}
	for ; n < len(text); n++ {
		switch b := text[n]; {
		case letter(b) || decimal(b) || b == '$':
		case b == '.' && text[0] != '$' && n+1 < len(text) && letter(text[n+1]):
		case strings.HasPrefix(text[n:], "->"):
			n++
		default:
			return text[:n]
		}
	}
	return text
}

// language is as much as is known of the code's language. It matters only to how
// strings are written.
type language int

const (
	unknown language = iota
	php
	basic
	pascal
	csharp
	script // Python or JavaScript
)

// signs are what stands outside the strings of a language. The first that fits counts.
var signs = [...]struct {
	language language
	quotes   string
	escapes  bool
	marks    []string
}{
	{php, `"'`, true, []string{"<?php", "fwrite($", "fputs($", `".c`, `".$`, `"."`, `)."`, `).c`, `" . `, `) . `, ".= "}},
	{basic, `"`, false, []string{`" &`, `& "`, `"&`, `&"`, ") & ", "&H", "vb", "Dim ", "Chr$", "ChrW", `) + "`, `" + Chr(`}},
	{pascal, `'`, false, []string{`"#`, "#$", "#0", "#1", "#2", "#3", ":=", "Chr("}},
	{csharp, `"'`, true, []string{".Write(", "string ", "Encoding.", "Convert."}},
	{script, `"'`, true, []string{"const ", "let ", "Buffer", ".encode(", "chr(", ".write("}},
}

// spoken returns the language, once this line or an earlier one has shown it.
func (p *parser) spoken() language {
	line := p.line[:min(len(p.line), 4096)]
	if p.line = ""; line == "" || p.language != unknown && p.language != script {
		return p.language
	}
	if name := nameAt(line); strings.HasPrefix(name, "$") && strings.Contains(line, "=") {
		p.language = php
		return php
	}
	for _, s := range signs {
		code := outside(line, s.quotes, s.escapes)
		if s.language == basic && !strings.Contains(code, "Chr(") {
			code = strings.ReplaceAll(code, "+", "") // only Basic's own Chr makes + a sign
		}
		if slices.ContainsFunc(s.marks, func(mark string) bool { return strings.Contains(code, mark) }) {
			p.language = s.language
			break
		}
	}
	return p.language
}

// outside returns line with each string as one ", up to anything that shows these
// not to be its quotes.
func outside(line, quotes string, escapes bool) string {
	var code []byte
	var quote byte
	for i := 0; i < len(line); i++ {
		switch b := line[i]; {
		case quote != 0 && b == '\\' && escapes:
			i++
		case quote != 0:
			if b == quote {
				quote = 0
			}
		case strings.IndexByte(quotes, b) >= 0:
			quote, code = b, append(code, '"')
		case b == '\\':
			return ""
		case b == '"' || b == '\'' || b == '`' || strings.HasPrefix(line[i:], "//") || strings.HasPrefix(line[i:], "# "):
			return string(code)
		default:
			code = append(code, b)
		}
	}
	return string(code)
}
