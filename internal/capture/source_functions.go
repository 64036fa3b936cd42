package capture

import (
	"slices"
	"strings"
)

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

// functionNamed finds a function of these languages, with or without its namespace.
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

// writerNamed finds the writer that a name such as port.write or fwrite calls in these
// languages. Only Arduino's C has methods, and PHP's follow ->.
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
