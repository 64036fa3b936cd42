package capture

import (
	"slices"
	"strings"
)

// languageSet is some of the languages that source code may be in.
type languageSet int

const (
	langPython languageSet = 1 << iota
	langJS
	langC // and as much C++ as Arduino's Serial needs
	langCSharp
	langJava
	langPHP
	langBasic
	langDelphi

	likeC       = langC | langCSharp | langJava
	dotNet      = langCSharp | langBasic
	anyLanguage = langDelphi<<1 - 1
	// caseless languages take the names of functions in any letter case.
	caseless = langPHP | langBasic | langDelphi
	// verbatim languages have strings in which a backslash is only a backslash.
	verbatim = langPHP | langBasic | langDelphi
)

// language is how one language writes strings and joins them.
type language struct {
	id     languageSet
	title  string
	joins  string // the marks that join two strings
	quotes []quoting
}

// quoting is one way to write a string.
type quoting struct {
	opens   string // with its prefix, in lower case
	gives   kind
	escapes *escapes // or nil, if a backslash is text
	doubles bool     // two quotes stand for one
	// inserts matches where the string takes in a variable.
	inserts *pattern
}

// escapes are what a backslash may start.
type escapes struct {
	letters        string // those that stand for a control, or for themselves
	minHex, maxHex int    // how many digits \x takes
	octal          bool   // \33
	unicode        bool   // \u001B
	braced         bool   // \u{1B}
	// unknown says what the language makes of any other escape. It is empty where
	// that does not compile.
	unknown string
}

const (
	keepsBackslash = "sends the backslash too"
	dropsBackslash = "sends only the character after the backslash"
)

var (
	pythonText  = &escapes{`abfnrtv\'"`, 2, 2, true, true, false, keepsBackslash}
	pythonBytes = &escapes{`abfnrtv\'"`, 2, 2, true, false, false, keepsBackslash}
	jsText      = &escapes{"bfnrtv\\'\"`$/", 2, 2, true, true, true, dropsBackslash}
	jsTemplate  = &escapes{"0bfnrtv\\'\"`$/", 2, 2, false, true, true, dropsBackslash}
	cText       = &escapes{`abefnrtv\'"?`, 1, maxToken, true, true, false, dropsBackslash}
	csharpText  = &escapes{`0abefnrtv\'"`, 1, 4, false, true, false, ""}
	javaText    = &escapes{`bfnrt\'"`, 0, 0, true, true, false, ""}
	phpText     = &escapes{`efnrtv\"$`, 1, 2, true, false, true, keepsBackslash}
	loggedText  = &escapes{"abefnrtv\\'\"`$/", 2, 2, true, true, true, ""}
)

var (
	braces        = newPattern(`^[{}]`)                    // f"{total}"
	jsVariable    = newPattern(`^\$\{`)                    // `${total}`
	phpVariable   = newPattern(`^(\$[A-Za-z_{]|\{\$)`)     // "$total", "${total}" and "{$total}"
	insertionMark = byteClass("${}")                       // what those three start with
	stringStart   = newPattern("^[bBrRuUfF@$]{0,2}['\"`]") // b' or "
)

var sourceLanguages = []*language{
	{langPython, "Python", "+", inBothQuotes(
		quoting{opens: "", gives: textKind, escapes: pythonText},
		quoting{opens: "u", gives: textKind, escapes: pythonText},
		quoting{opens: "f", gives: textKind, escapes: pythonText, inserts: braces},
		quoting{opens: "r", gives: textKind},
		quoting{opens: "b", gives: bytesKind, escapes: pythonBytes},
		quoting{opens: "br", gives: bytesKind},
		quoting{opens: "rb", gives: bytesKind},
	)},
	{langJS, "JavaScript", "+", []quoting{
		{opens: `"`, gives: textKind, escapes: jsText},
		{opens: `'`, gives: textKind, escapes: jsText},
		{opens: "`", gives: textKind, escapes: jsTemplate, inserts: jsVariable},
	}},
	{langC, "C", "", []quoting{
		{opens: `"`, gives: textKind, escapes: cText},
		{opens: `'`, gives: characterKind, escapes: cText},
	}},
	{langCSharp, "C#", "+", []quoting{
		{opens: `"`, gives: textKind, escapes: csharpText},
		{opens: `$"`, gives: textKind, escapes: csharpText, inserts: braces},
		{opens: `@"`, gives: textKind, doubles: true},
		{opens: `'`, gives: characterKind, escapes: csharpText},
	}},
	{langJava, "Java", "+", []quoting{
		{opens: `"`, gives: textKind, escapes: javaText},
		{opens: `'`, gives: characterKind, escapes: javaText},
	}},
	{langPHP, "PHP", ".", []quoting{
		{opens: `"`, gives: textKind, escapes: phpText, inserts: phpVariable},
		{opens: `'`, gives: textKind},
	}},
	{langBasic, "Visual Basic", "&+", []quoting{{opens: `"`, gives: textKind, doubles: true}}},
	{langDelphi, "Delphi", "+", []quoting{{opens: `'`, gives: textKind, doubles: true}}},
}

// escapedText is the inside of a string, as a logger prints it with no quotes.
var escapedText = &language{title: "escaped text"}

// inBothQuotes returns each row once with ' after its prefix, and once with ".
func inBothQuotes(rows ...quoting) (both []quoting) {
	for _, row := range rows {
		prefix := row.opens
		for _, quote := range []string{`'`, `"`} {
			row.opens = prefix + quote
			both = append(both, row)
		}
	}
	return both
}

// numberForms are the ways to write a number. The first that fits counts.
var numberForms = []struct {
	in     languageSet
	prefix string // in lower case
	base   int
}{
	{anyLanguage &^ (langBasic | langDelphi), "0x", 16},
	{anyLanguage &^ (langBasic | langDelphi), "0b", 2},
	{langPython | langJS | langPHP, "0o", 8},
	{langBasic, "&h", 16},
	{langDelphi, "$", 16},
	{anyLanguage &^ (dotNet | langDelphi), "0", 8},
	{anyLanguage, "", 10},
}

// basicConstants are the strings that Visual Basic has names for, in lower case.
var basicConstants = map[string]string{
	"vbcr": "\r", "vblf": "\n", "vbcrlf": "\r\n", "vbnewline": "\r\n", "vbtab": "\t", "vbback": "\b",
	"vbformfeed": "\f", "vbverticaltab": "\v", "vbnullchar": "\x00",
}

// effect is what a function makes of its arguments.
type effect int

const (
	listsNumbers  effect = iota // Array(27, 64)
	makesBytes                  // bytes([27, 64])
	makesBuffer                 // Buffer.from([27, 64]) and Buffer.from('Tea')
	joinsBuffers                // Buffer.concat([a, b])
	makesText                   // chr(27)
	makesChar                   // Convert.ToChar(27)
	makesByte                   // CByte(27)
	givesCode                   // ord('@')
	decodesHex                  // unhexlify('1b40')
	encodesText                 // Encoding.ASCII.GetBytes("Tea")
	encodesLatin1               // Encoding.Latin1.GetBytes("Tea")
	packsBytes                  // pack('C*', 27, 64)
)

// function is a row of the functions whose result can be known.
type function struct {
	in     languageSet
	effect effect
	names  string
}

var functions = []function{
	{langPython, makesBytes, "bytes bytearray serial.to_bytes"},
	{langPython, makesText, "chr"},
	{langPython, givesCode, "ord"},
	{langPython, decodesHex, "bytes.fromhex bytearray.fromhex unhexlify"},
	{langJS, listsNumbers, "Array Uint8Array.of Buffer.of"},
	{langJS, makesBytes, "Uint8Array Int8Array Uint8Array.from"},
	{langJS, makesBuffer, "Buffer Buffer.from"},
	{langJS, joinsBuffers, "Buffer.concat"},
	{langJS, makesText, "String.fromCharCode"},
	{langJava, listsNumbers, "byteArrayOf"},
	{langJava, decodesHex, "DatatypeConverter.parseHexBinary"},
	{dotNet, makesChar, "Convert.ToChar"},
	{dotNet, makesByte, "Convert.ToByte"},
	{dotNet, decodesHex, "Convert.FromHexString"},
	{dotNet, encodesText, "Encoding.ASCII.GetBytes Encoding.UTF8.GetBytes Encoding.Default.GetBytes"},
	{dotNet, encodesText, "ASCIIEncoding.ASCII.GetBytes UTF8Encoding.UTF8.GetBytes"},
	{dotNet, encodesLatin1, "Encoding.Latin1.GetBytes"},
	{langPHP, listsNumbers, "array"},
	{langPHP, makesText, "chr"},
	{langPHP, givesCode, "ord"},
	{langPHP, decodesHex, "hex2bin"},
	{langPHP, packsBytes, "pack"},
	{langBasic, listsNumbers, "Array"},
	{langBasic, makesText, "Chr Chr$ ChrW ChrW$ ChrB"},
	{langBasic, makesByte, "CByte"},
	{langBasic, givesCode, "Asc"},
	{langDelphi, listsNumbers, "TBytes.Create"},
	{langDelphi, makesText, "Chr Char AnsiChar"},
	{langDelphi, makesByte, "Byte"},
	{langDelphi, givesCode, "Ord"},
	{langDelphi, encodesText, "TEncoding.ASCII.GetBytes TEncoding.UTF8.GetBytes TEncoding.Default.GetBytes"},
}

// System.Text.Encoding.ASCII.GetBytes
var namespace = newPattern(
	`^(System\.Text\.|System\.|Text\.|(Microsoft\.VisualBasic\.)?Strings\.|binascii\.|javax\.xml\.bind\.)`)

func functionNamed(name string, in languageSet) (function, bool) {
	name = name[len(namespace.firstMatch(name)):]
	for _, f := range functions {
		if f.in&in != 0 && isListed(name, f.names, in) {
			return f, true
		}
	}
	return function{}, false
}

// isListed reports whether name is one of the words of names.
func isListed(name, names string, in languageSet) bool {
	for listed := range strings.FieldsSeq(names) {
		if name == listed || in&caseless != 0 && strings.EqualFold(name, listed) {
			return true
		}
	}
	return false
}

// writer is a row of the functions, methods and properties that send.
type writer struct {
	in    languageSet
	names string
	// takesPort is set for a function whose first argument is the port. The others
	// are methods of the port.
	takesPort bool
	takesByte bool // a number is sent as one byte
	rawText   bool // a string is sent as it is, and not in some encoding
}

var writers = []writer{
	{in: langPython, names: "os.write", takesPort: true},
	{in: langPython, names: "write send sendall _raw"},
	{in: langJS, names: "write send"},
	{in: langC, names: "write send", takesPort: true, rawText: true},
	{in: langC, names: "write", takesByte: true, rawText: true},
	{in: langJava, names: "write writeByte", takesByte: true},
	{in: langJava, names: "writeBytes", rawText: true},
	{in: langJava, names: "writeString"},
	{in: dotNet, names: "Write WriteAsync WriteBytes WriteString Send"},
	{in: dotNet | langDelphi, names: "WriteByte", takesByte: true},
	{in: langPHP, names: "fwrite fputs socket_write dio_write", takesPort: true, rawText: true},
	{in: langPHP, names: "write send", rawText: true},
	{in: langDelphi, names: "Write WriteStr WriteString WriteBytes Send SendString", rawText: true},
}

// outputProperty is what sends in MSComm1.Output = Chr(12).
var outputProperty = writer{names: "Output", rawText: true}

// Serial1.write
var arduinoMethod = newPattern(`Serial\w*\.\w+$`)

func writerNamed(name string, in languageSet) (writer, bool) {
	method := lastPart(name)
	for _, w := range writers {
		called := method
		switch {
		case w.in&in == 0:
			continue
		case w.takesPort:
			called = name
		case w.in == langC && !arduinoMethod.matches(name), w.in == langPHP && !strings.Contains(name, "->"):
			continue
		case isAmong(name, "write", "send"): // with no object, these are C's
			continue
		}
		if isListed(called, w.names, in) {
			return w, true
		}
	}
	return writer{}, false
}

// lastPart returns write for both port.write and $port->write.
func lastPart(name string) string { return name[strings.LastIndexAny(name, ".>")+1:] }

// silentCalls open, set up or wait, and send nothing. They are in lower case.
var silentCalls = strings.Fields(`
	serial serial_for_url serialport getcommport create socket tcpclient create_connection
	createconnection connect fsockopen socket_create open fopen dio_open openport fileoutputstream
	getoutputstream getstream getwriter getencoding require
	close fclose closeport dispose flush fflush drain sleep usleep delay`)

func isSilentCall(name string) bool {
	_, givesBytes := functionNamed(name, anyLanguage) // TBytes.Create
	return !givesBytes && slices.Contains(silentCalls, strings.ToLower(lastPart(name)))
}

// controlWords start statements that decide what runs, or that change a value
// with no = sign.
const controlWords = `if|else|elif|elseif|unless|for|foreach|while|do|loop|repeat|until|switch|case|select|` +
	`try|except|catch|finally|with|def|function|procedure|class|return|goto|break|continue|exit|raise|throw|` +
	`del|call|redim`

var (
	// while True:
	controlStart = newPattern(`^(?i:` + controlWords + `)([\s:;({]|$)`)
	// #ifdef EPSON
	conditionalDirective = newPattern(`^#(?i:if|ifdef|ifndef|elif|elseif|else)\b`)
)

const dependsOnRunning = "what this code sends depends on running it: keep only the writes"
