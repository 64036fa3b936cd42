package capture

import (
	"fmt"
	"strings"
	"testing"
)

func readsAll(t *testing.T, cases map[string]string) {
	t.Helper()
	for text, want := range cases {
		reads(t, text, want)
	}
}

func refusesAll(t *testing.T, cases map[string]string) {
	t.Helper()
	for text, want := range cases {
		refuses(t, text, want)
	}
}

func TestKnownTrapsAreNamed(t *testing.T) {
	for text, want := range map[string]string{
		`['Q', 'A']`:       "a string in a list of numbers",
		`[089, 033, 0x1B]`: "033 is octal",
		`chr(-1)`:          "below zero",

		"S := 'a';\nPort.Write(S, 1);": "the string's address",

		"ser.write(12)":                                     "in:1:13: pyserial's write(12) sends 12 zero bytes",
		"ser.write(12);":                                    "pyserial's write(12)",
		`ser.write('\e@'.encode())`:                         `Python has no escape \e here, and sends the backslash too`,
		`ser.write(b'\u001b')`:                              `Python has no escape \u`,
		`ser.write([-124])`:                                 "Python fails on a byte below zero",
		`bytes([0x1B, -124])`:                               "Python fails on a byte below zero",
		`bytes('Tea')`:                                      "does not give the bytes",
		`ser.write(b'\x0c' + 'Tea')`:                        "Python does not join",
		`ser.write(b'\x0c' + [64])`:                         "Python does not join",
		`[b'a'] + [b'b']`:                                   "Python does not join",
		`ser.write([b'a', b'b'])`:                           "not sent as one byte for each item",
		"n = 24 // 2\nser.write([n])":                       "// divides",
		`'\x0c'.encode('utf-8-sig')`:                        "argument",
		`'1b40'.encode('hex')`:                              "argument",
		`unhexlify('1b 40')`:                                "stops or fails",
		`sp.Write((char)27 + (char)64 + "Tea");`:            "C# adds two chars as numbers",
		`sp.Write("Tea" + 13);`:                             "a sum, digits or a byte",
		`sp.Write(27);`:                                     "a byte or its digits",
		`sp.Write("\f")`:                                    "Visual Basic",
		`sp.Write(new char[] {(char)0x84}, 0, 1);`:          "encoding",
		`sp.Write(new[] {'\x84'}, 0, 1);`:                   "encoding",
		"char[] a = {'\\x84'};\nsp.Write(a, 0, 1);":         "encoding",
		`Encoding.ASCII.GetBytes("\x84")`:                   "encoding",
		"sp.Encoding = Encoding.Unicode;\nsp.Write(\"a\");": "changes the bytes of all text",
		"f = open(p, encoding='utf-16')\nf.write('a')":      "changes the bytes of all text",
		"const c = [12];\nport.write(c + 'Tea');":           "turns an array into its digits",
		`port.write(Buffer.from([0x84]) + 'Tea', 'latin1')`: "encoding",
		`Buffer.from([0x1B, 'Q'])`:                          "in JavaScript, a string in a list of numbers",
		`Buffer.from('1b 40', 'hex')`:                       "JavaScript stops or fails",
		`Buffer.from('\x84')`:                               "encoding",
		`Buffer.concat([[12], [13]])`:                       "does not give the bytes",
		`Buffer.concat(Buffer.from([12]))`:                  "does not give the bytes",
		`Buffer.concat([Buffer.of('ab', 'c')])`:             "does not give the bytes",
		`new Uint8Array('12')`:                              "does not give the bytes",
		`Uint8Array.from('12', 'ascii')`:                    "does not give the bytes",
		`new Array(12)`:                                     "length of the Array",
		"port.write(`\\033`)":                               "no octal escapes",
		"port.write(`${total}`)":                            "variable",
		"port.write(`a`);\nport.write(12);":                 "JavaScript does not write a number",
		"int a[] = {27, 64};\nwrite(fd, a, 2);":             "not sent as one byte for each item",
		`write(fd, "\x1b@Tea", 4);`:                         "whole length, which is 5",
		`write(fd, "\x1b@", "ab");`:                         "whole length",
		`write(fd, 'A', 1);`:                                "a byte or its digits",
		`write(fd, "\u00e4", 1);`:                           "encoding",
		`Serial.write("\x1f\0");`:                           "up to its first 00",
		"char a[] = {27, 64};\nSerial.write(a);":            "up to its first 00",
		`std::string s = "\x1f\0";`:                         "ends at the first 00",
		`"\x0cCafe"`:                                        "above FF in C",
		`"\033@"`:                                           "C# has no octal escapes",
		`'it''s'`:                                           "two quotes stand for one in Delphi",
		"'a'\n'Tea' #13":                                    "Python and Delphi",
		`out.write("\u005cn".getBytes());`:                  `Java reads \u005c`,
		"int c = 0;\nc = 'A';\nsp.Write(\"\" + c);":         "converted to the type",
		"char[] c = {'A'};\nc = new byte[] {65};":           "converted to the type",
		`fwrite($fp, [12]);`:                                "not sent as one byte for each item",
		`pack('C*', 'a', 'b')`:                              "pack takes a string",
		`port.write("Tea<CR>".encode('utf-16'))`:            "argument",
		`[0x1B, 256]`:                                       "256 is not a byte",
		`[0x1B, -129]`:                                      "-129 is not a byte",
		`sp.Write("" + (char)-1);`:                          "-1 is not a byte",
		`sp.Write("a", 0, (byte)257);`:                      "257 is not a byte",
	} {
		refuses(t, text, want)
		refuses(t, text, "vfdemu exec")
	}
}

func TestCodeOutsideTheGrammarIsRefused(t *testing.T) {
	const write = "ser.write(b'a')\n"
	refusesAll(t, map[string]string{
		"x = b'a' + 'b'\nser.write(b'a')": "Python does not join",

		`'a' + vbCr.encode()`:                            "is no part",
		"`a` + vbCr":                                     "is no part",
		`sp.Write(new char[] {"a", "b"}, 0, 2);`:         "one byte for each item",
		`Buffer.from([Buffer.of(1)])`:                    "does not give the bytes",
		`bytes(0x01, 'ascii')`:                           "does not give the bytes",
		`Buffer.concat([Array(1, 2)])`:                   "does not give the bytes",
		`chr(1, zz, 1)`:                                  `"zz" is no part`,
		`sp.Write("a", "", 1);`:                          "whole length",
		`sp.Write("a", 1, 1);`:                           "is no part",
		`sp.Write("a", zz);`:                             `"zz" is no part`,
		`b'a' + + b'b'`:                                  "is no part",
		`port.write([1] + [2]);`:                         "turns an array into its digits",
		`bytes([-1, 0x01])`:                              "below zero",
		`b'a' \ b'b'`:                                    "is no part",
		`b'a' ??`:                                        `"??" is no part`,
		"'b'\n'a' #13":                                   "in:2: Python and Delphi",
		"lcd.write(12); x = 1":                           "pyserial",
		"MSComm1.Output = \"a\"\nMSComm1.Output = Text1": "",
		`MSComm1.Output = "a", 1`:                        "is no part",
		`s = "\033";`:                                    "different bytes",
		`var s = "\033"`:                                 "different bytes",
		`#12#`:                                           "cut short",
		`'\u{1b}'.encode()`:                              "has no escape",
		`write(3, "a", 1)`:                               "is no part",

		"#ifdef EPSON\n" + write + "#else\n": "in:1:13: what this code sends depends on running it",
		write + "#ifdef EPSON\n" + write:     "in:2:",
		"try:\n  " + write:                   "in:1:1: what this code sends",
		"if (wide) {\n" + write:              "in:1:1: what this code sends",
		write + "If wide Then\n" + write:     "in:2:1: what this code sends",
		write + "if (wide) {\n":              "in:2:1: what this code sends",
		write + "Winsock1.SendData data\n":   "in:2:1: what this code sends",
		write + "clear()\n":                  `in:2:1: "clear" is no part`,
		write + "x = clear(ser)\n":           "clear may send bytes",
		write + "sleep(n++)\n":               "is no part",
		write + "x = y = b'b'\n":             "is no part",
		write + "x = y)\n":                   "is no part",
		write + "x = open(p,\n":              "cut short",
		write + "x = open('p\n":              "cut short",
		write + "x += b'b'\n":                "adds to a value that is not known",
		write + "x += y\n":                   "adds to a value that is not known",
		write + "x = y\nx += b'b'\n":         "adds to a value that is not known",
		write + "x = b'a'\nx &= b'b'\n":      "adds to a value that is not known",
		write + "x = y\nser.write(x)":        `"x" is no part`,
		write + "b'\\x06'\n":                 "neither written nor given a name",
		write + "$x = b'a'":                  "is no part",
		"b'a'\n" + write:                     "a value before this write",
		"char s[] = \"a\"\n  \"b\";":         "neither written nor given a name",
		"a = b'a'\nb = HEAD + a":             "in:2:5: this value cannot be known",
		"a = b'a'\n12":                       "a number alone",
		"0x0c, zz":                           `"zz" is no part`,
		"b'a', 'b'":                          "label",
		"s = Serial('A')\ns.write(b'a')\ns = Serial('B')\ns.write(b'b')": "more than one place",
		"write(a, \"a\", 1);\nwrite(b, \"b\", 1);":                       "more than one place",

		"s = 'Käse'\nser.write(s.encode())":                "encoding",
		"string s = \"é\";\nsp.Write(\"a\", 0, s.Length);": "encoding",
		"ser.write(12)\ns = 'a'":                           "zero bytes",
		"x = bytes('a')\nser.write(b'a')":                  "does not give",
		"x = 1\nWriteLine(\"a\")":                          "line ending",
		"x = 1\nser.write b'a'":                            "is no part",
		"x = 1\nsend('a')":                                 "is no part",
		`lcd.write("\x0c" "a", 2);`:                        "is no part",
		"x = 1\nport.Output += \"a\"":                      "not known",
		"Foo x = \"a\";":                                   "the bytes of a Foo are not known",
		"var x = \"a\" \"b\";":                             "the bytes of a var",
		`b'a' 'b'`:                                         "two kinds of string",
		`{'a' 'b'}`:                                        "is no part",
		`{0x1B, 'ab'}`:                                     "one character",
		`"""Tea"""` + "\nb''":                              "is no part",
		`b"""Tea"""`:                                       "three quotes",
		`b'\x0c\`:                                          "cut short in an escape",
		`b'\x1'`:                                           "two hex digits",
		`'\x1\r'`:                                          "two hex digits",
		`b'\é'`:                                            "not an escape",
		`"\q".getBytes()`:                                  "has no escape",
		`(char)1 + "\q"`:                                   "not an escape",
		`b'a' /* b`:                                        "is no part",
		`[0x1B, …]`:                                        "cut short",
		`[0x1B, ...]`:                                      "cut short",
		`chr(1) . "a" ...`:                                 "cut short",
		`b'a' +`:                                           "cut short",
		`b'a' * 70000`:                                     "64 KiB",
		`b'a' * b'b'`:                                      "64 KiB",
		`[0x02 * 3]`:                                       "is no part",
		`Chr(1) & "a" * 3`:                                 "is no part",
		`b'a'.encode()`:                                    "is no part",
		`"a".encode() + "b".getBytes()`:                    "is no part",
		`"a".getBytes() + "b".encode()`:                    "is no part",
		`b'a' + 'b'.ToString()`:                            "is no part",
		`Chr(1) & Asc("a").ToString()`:                     "is no part",
		`b'a'.upper()`:                                     "is no part",
		`b'a' + bytes([(byte)1])`:                          "is no part",
		`{(byte)"a", 0x01}`:                                "only a number or a char",
		`Chr(1) & [0x01]`:                                  "is no part",
		`bytes({0x01})`:                                    "is no part",
		`Buffer.from((0x01, 2))`:                           "is no part",
		`bytes({"type":"Buffer","data":[1]})`:              "is no part",
		`bytes(new TextEncoder().encode('a'))`:             "is no part",
		`bytes(new byte[] {1})`:                            "is no part",
		`b'a' + vbCr.encode()`:                             "is no part",
		`b'a' + #13`:                                       "cut short",
		`b'a'#13`:                                          "is no part",
		`#12#x`:                                            "is no part",
		`[0x1B, _1]`:                                       "is no part",
		`bytes([&H1B])`:                                    "is no part",
		`chr(1, 2)`:                                        "one character",
		`chr('a')`:                                         "one character",
		`[ord('ab')]`:                                      "one character",
		`bytes([ord(1)])`:                                  "does not give the bytes",
		`unhexlify([1])`:                                   "does not give the bytes",
		`Encoding.ASCII.GetBytes(12)`:                      "does not give the bytes",
		`Encoding.Latin1.GetBytes(12)`:                     "does not give the bytes",
		`Buffer.from(12)`:                                  "does not give the bytes",
		`Buffer.from([1], 'hex')`:                          "is no part",
		`pack('n', 1)`:                                     "only pack('C*'",
		`byte[3] { 0x01, 2 }`:                              "2 bytes of 3",
		`new byte[3] { 0x01, zz }`:                         `"zz" is no part`,
		`new char[] {"a", "b"}` + "\n1":                    "a number alone",
	})
}

func TestWhatEachLanguageWrites(t *testing.T) {
	readsAll(t, map[string]string{
		`('Q', 'A')`:         "QA",
		`[[0x0C], [0x0D]]`:   "\f\r",
		`Buffer.from([089])`: "Y",

		"ser.write(b'a' // 1 byte\n)": "a",
		"{0x1B // 27\n}":              "\x1B",
		"b'a'# b":                     "a",
		"ser.write(b'a');;":           "a",
		"x = 1\nimport { P } from 'p'\nport.write('a')": "a",
		"n = 1\nb'a'": "a",
		"sp.NewLine = \"a\";\nOutput = \"a\";\nsp.Write('b');": "b",
		"char c = 27;\nint d = c;\nsp.Write(\"\" + c);":        "\x1B",
		`"a\" & vbCr`:                      "a\\\r",
		`port.write('\u0022a' + "\u0022")`: `"a"`,
		`port.write("\u0022".encode())`:    `"`,
		`x = vbCr`:                         "\r",
		`x = byte[1] { 0x01 }`:             "\x01",

		"const A: array[0..0] of Byte = [$61];\nPort.Write(A, 1);\nPort.Write(#98, 1);": "ab",

		// Python
		"CLR = 0x0C\nser.write(bytes([CLR]))":                                  "\f",
		"ESC = b'\\x1b' #27\nser.write(ESC + b'@')":                            "\x1B@",
		"ESC = b'\\x1b'\nESC + b'@'":                                           "\x1B@",
		"n = 2\nb'-' * n":                                                      "--",
		"p = open(x)\nb'-'":                                                    "-",
		`ser.write(b'\x0c' b'-' * 2)`:                                          "\f-\f-",
		`b'a' + b'-' * -1`:                                                     "a",
		"a = bytearray(b'a')\nb = a\na += b'b'\nser.write(b)":                  "ab",
		"a = [0x61]\nb = a\nb += [98]\nser.write(bytes(a))":                    "ab",
		"a = bytearray(b'a')\nb = a\na += b'b'\nser.write(a * 1 + b)":          "abab",
		"a = b'a'\nb = a\na += b'b'\nser.write(b)":                             "a",
		"a = bytearray(b'a')\na += b'b'":                                       "ab",
		"self.clr = b'\\x0c'\nself.ser.write(self.clr)":                        "\f",
		"sale: bytes = b'a' \\\n  b'b'":                                        "ab",
		"price = 2.20\nser.port = 'C:\\dev'\nser.write(b'a')":                  "a",
		"p = Serial('\\\\.\\COM10', timeout=1); p.write(b'a'); p.close()":      "a",
		"p = Serial('A')\np.write(b'a')\np = Serial('A')\np.write(b'b')":       "ab",
		"ser.write(b'a')\nfrom time import sleep, time\nos.write = 1":          "a",
		"os.write(fd, b'a')":                                                   "a",
		"ser.write(b'a') // 1 byte":                                            "a",
		"send = b'a'\nser.write(send)":                                         "a",
		"_raw = b'a'\n_raw(_raw)":                                              "a",
		"Output = b'a'\nser.write(Output)":                                     "a",
		"job.Output = b'a'\nser.write(b'b')":                                   "b",
		`rb'\x\'\\' + b'{$a}'`:                                                 `\x\'\\{$a}`,
		`f'$a'.encode()`:                                                       "$a",
		`bytes('\x84', 'latin-1') + unhexlify(b'0c') + bytes([ord('a'), 0o7])`: "\x84\fa\a",
		`[b'\x0c', b'Tea',]`:                                                   "\fTea",
		`['\x0c', 'Tea']`:                                                      "\fTea",
		`(0x1B, 64)`:                                                           "\x1B@",
		`bytes([]) + b'a'`:                                                     "a",
		`data = [27, -124]`:                                                    "\x1B\x84",
		`b'2024'`:                                                              "2024",
		`'12'`:                                                                 "12",
		`'12345'`:                                                              "12345",
		`ser.write(b'<ESC>@')`:                                                 "<ESC>@",
		"\"it's\\r\"\n'Tea'":                                                   "it's\rTea",
		"\"Tea\"\n'2.20'":                                                      "Tea2.20",

		// JavaScript
		`port.write('0c', 'hex');`:                             "\f",
		`port.write([0x84], 'hex');`:                           "\x84",
		`port.write("\x0cCafe\u{d}");`:                         "\fCafe\r",
		`port.write([-124]);`:                                  "\x84",
		`port.write(Buffer.from([12]) + 'Tea')`:                "\fTea",
		`Buffer.concat([Buffer.from('a'), Buffer.of(98)])`:     "ab",
		`Buffer.concat([Buffer.concat([Buffer.of(97)]) ])`:     "a",
		`Buffer.concat([Buffer.of(97)]) + 'b'`:                 "ab",
		`new Array(12, 13)`:                                    "\f\r",
		`new TextEncoder().encode('a')`:                        "a",
		"const f =\n  '\\x0C' +\n  'Tea';\nport.write(f);":     "\fTea",
		"const p = new SerialPort({a: 1});\np.write(`$a\\0`);": "$a\x00",
		"var s = 'a';\ns = [98];\nport.write(s);":              "b",

		// C
		`write(fd, "\x1f\0" "\e\x84", 4);`:                     "\x1F\x00\x1B\x84",
		`write(fd, "a\u0040", 2); /* b */`:                     "a@",
		"Serial.write(0x84);\nSerial.write('\\0');":            "\x84\x00",
		"Serial1.write(\"a\" \"b\");":                          "ab",
		"char const *s = \"a\\0\";":                            "a\x00",
		"std::string s = \"ab\";":                              "ab",
		"unsigned char a[] = {033, 'Q', // b\n  -1};":          "\x1BQ\xFF",
		"0x1B, 'Q',\n'A', 0\n13":                               "\x1BQA\x00\r",
		`cmd = "\033@"`:                                        "\x1B@",
		"char a[] = {0x84};\nint n = 1;\nwrite(fd, a, n);":     "\x84",
		"int a[] = {0x1B, 64};":                                "\x1B@",
		"int n = write(fd, \"a\", 1);\nclose(fd);":             "a",
		"byte[] a = {1};\na = new byte[] {2};\nout.write(a);":  "\x02",
		"var a = \"a\";\na = a.getBytes();\nout.write(a);":     "a",
		"char c = 'a';\nc = 'b';\nsp.Write(\"\" + c);":         "b",
		"char c = 27;\nsp.Write(c + \"@\");":                   "\x1B@",
		"string s;\ns = \"\\033\";\nsp.Write(s);":              "\x0033",
		`sp.Write(new[] {(byte)0x84}, 0, 1);`:                  "\x84",
		`sp.Write(new byte[] {'\x84'}, 0, 1);`:                 "\x84",
		`sp.Write(@"\n""" + $"a" + 'b');`:                      `\n"ab`,
		`sp.WriteByte(Convert.ToByte('\x84'));`:                "\x84",
		`Encoding.Latin1.GetBytes("\x84")`:                     "\x84",
		`System.Text.Encoding.UTF8.GetBytes(new char[] {'a'})`: "a",
		"out.write(0x84);\nout.writeBytes(\"\\204\");":         "\x84\x84",
		"byte[] a = new byte[]\n{\n  (byte) -1\n};":            "\xFF",

		// PHP
		`$serial->write('\x0c\\\'');`:                      `\x0c\'`,
		`fwrite($fp, "\x84$" . hex2bin('0c') . CHR(1));`:   "\x84$\f\x01",
		`$a = array(12);`:                                  "\f",
		"$a = 'a';\n$A = 'b';\n$a .= $A;\nfputs($fp, $a);": "ab",

		// Visual Basic and Delphi
		"Dim s As String = \"\\n\"\n' it sends\nS &= vbLf\nport.Write S & \"\"": "\\n\n",
		"MSComm1.Output = \"a\" 'sends 'a'":                                     "a",
		"MSComm1.Output = Chr(132)":                                             "\x84",
		"Dim b = {&H1B, ' ESC\n  64}":                                           "\x1B@",
		`Convert.ToChar(27) + Convert.ToChar(64) & Chr(033)`:                    "\x1B@!",
		`Array(&H0C)`:           "\f",
		"#12 #13 // a\n#27 # b": "\f\r\x1B",
		`vbCrLf`:                "\r\n",
		"Private Sub Show()\nport.Write(Chr(12))\nEnd Sub":       "\f",
		"S := #27 #64 + '\\\\';\nbegin\nPort.WriteStr(s);\nend;": "\x1B@\\\\",
		`TBytes.Create($1B, Ord('@'))`:                           "\x1B@",

		// Sentences around code
		"If I run this:\nser.write(b'a')\nFor a second, till.py shows it.": "a",
		"till.py has this\nser.write(b'a')\nand it stays dark":             "a",
		"```\nser.write(b'a')\n```\nif that helps":                         "a",
	})
}

func TestWhatIsParticularToALanguageIsTold(t *testing.T) {
	for text, want := range map[string]string{
		`$serial->write('\x0c\x0d');`: "in:1:17: in this string of PHP, a backslash is text",
		`sp.Write("\033");`:           "C# has no octal escapes",
		`sp.Write("\x00C");`:          `\x00C is one character in C and C#`,
		`char a[] = {033};`:           "033 is octal in C",
		`lcd.write(12);`:              "read as Java, since its lines end in semicolons",
		`char a[] = {07, 27, 0x10};`:  "",
		`sp.Write("\0\x0C");`:         "",
		`lcd.write("a");`:             "",
		`b'\x0c'`:                     "",
		`'\x0c'`:                      "",
	} {
		tells(t, text, want)
	}
}

// tells checks the notices after the one that names the form.
func tells(t *testing.T, text, want string) {
	t.Helper()
	_, notices, err := read(text)
	_, notices, _ = strings.Cut(notices, "\n")
	if err != nil || !strings.Contains(notices, want) || want == "" && notices != "" {
		t.Errorf("%q gives %q, %v; want %q", text, notices, err, want)
	}
}

// A value over maxValue is sent as it is read, so nothing may change it later.
func TestLongValues(t *testing.T) {
	data := strings.Repeat("a", maxValue+9)
	long := "b'" + data + "'"
	readsAll(t, map[string]string{
		"x = " + long:                    data,
		"x = " + long + "\nser.write(x)": data,
	})
	refusesAll(t, map[string]string{
		"x = " + long + "\nser.write(b'c')":                                "must be sent first",
		"ser.write(b'c')\nx = " + long:                                     "must be sent first",
		"x = " + long + "\nser.write(b'c' + x)":                            "nothing before it",
		"x = " + long + "\nser.write(x)\nser.write(x)":                     "only once",
		"x = 'é" + data + "'\nser.write(b'')":                              "encoding",
		"(" + long + ") * 2":                                               "only as it stands",
		`('\x84' + ` + strings.ReplaceAll(long, "b'", "'") + ").encode()":  "encoding",
		"x = b'a' * 65536\n" + strings.Repeat("s.write(x);", 70) + "b = 1": "over 4 MiB",
		strings.Repeat("x = b'a' * 65536\n", 33):                           "2 MiB",
		strings.Repeat("x = 1\n", maxAssignments+1):                        "1,000 values",
		"{" + strings.Repeat("(byte)", 100) + "0x01}":                      "too deeply",
	})
	text := strings.Repeat("Tea ", maxPiece/2)
	reads(t, fmt.Sprintf("b'a' # %s\nb'%[1]s'", text), "a"+text)
	refuses(t, "b'"+text, fmt.Sprintf("in:1:%d: the string is cut short", len(text)+3))
}

// Bytes that were given as Python's cannot be taken back when the code proves to be VB.
func TestALateSignOfAnotherLanguageIsRefused(t *testing.T) {
	refuses(t, "\"a\\n\"\n\"b\" & vbCr", "different bytes")
	reads(t, "\"a\"\n\"b\" & vbCr", "ab\r")
}

// A live display shows bytes as they come, so none may be given before a refusal
// that puts them in doubt.
func TestBytesInDoubtAreNeverGiven(t *testing.T) {
	for text, want := range map[string]string{
		"#ifdef A\nser.write(b'a')\n":                     "",
		"sp.Write(\"\\f\")\n":                             "",
		"port.write('a')\nport.write('\\a')\n":            "a",
		"port.write('\\a'); port.write(`a`)\n":            "",
		block(">", 0, "\fa") + block(">", 2, "\xFF\xFA,"): "\fa",
	} {
		if got, _, err := read(text); got != want || err == nil {
			t.Errorf("%q gives %q, %v; want %q and a refusal", text, got, err, want)
		}
	}
}
