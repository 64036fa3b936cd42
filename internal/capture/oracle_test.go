package capture

import (
	"encoding/hex"
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"strconv"
	"strings"
	"testing"

	"github.com/vfdemu/vfdemu/internal/dev/testkit"
)

var (
	snippetCount = flag.Int("snippets", 300, "how many snippets TestSnippetsAgainstRealLanguages runs")
	snippetSeed  = flag.Uint64("snippet-seed", 1, "picks those snippets")
)

// grammar gives the choices for each «name», with ¦ between them. What stands in
// ⟦ ⟧ is run but not shown to the reader, so that a value can stand alone. «count»
// is how many «ch» and «byte» the snippet has had, which is the length that its
// author would have counted.
type grammar map[string]string

var hiddenCode = regexp.MustCompile(`(?s)⟦.*?⟧`)

var commonRules = grammar{
	"chars": "«ch»¦«ch»«ch»¦«ch»«ch»«ch»«ch»",
	"ch":    `«plain»¦«plain»¦«plain»¦«escape»¦«escape»¦«escape»¦«plain»¦«escape»¦«odd»`,
	"plain": `T¦Q¦@¦ ¦z¦.¦-¦o¦t¦l¦A¦e¦2¦0¦7¦#¦$¦{¦;¦/¦%`,
	"bytes": "«byte»¦«byte», «byte»¦«byte», «byte»,\n  «byte», «byte»",
	"byte":  "«small»¦«small»¦«small»¦«small»¦«small»¦«oddByte»",
	"small": "0x1B¦0x0c¦27¦64¦0¦13¦0x51¦101",
	"hex":   "1b40¦0C546561¦1b40¦1b 40¦1b4¦0x1b",
}

func (g grammar) expand(random *rand.Rand, text string, count *int) string {
	return regexp.MustCompile(`«\w+»`).ReplaceAllStringFunc(text, func(mark string) string {
		name := strings.Trim(mark, "«»")
		switch name {
		case "count":
			return strconv.Itoa(*count)
		case "ch", "byte":
			*count++
		}
		rule, found := g[name]
		if !found {
			rule = commonRules[name]
		}
		choices := strings.Split(rule, "¦")
		return g.expand(random, choices[random.IntN(len(choices))], count)
	})
}

// oracle runs snippets in a real language. Its program prints a line for each: the
// bytes that the port got in hex, or "fails".
type oracle struct {
	file, command string
	needs         []string
	start, end    string
	wrap          func(i int, code string) string
	rules         grammar
}

func quotedLine(_ int, code string) string {
	return "run('" + hex.EncodeToString([]byte(code)) + "');\n"
}

var oracles = []oracle{{
	file: "main.py", command: "python3 -W ignore main.py", needs: []string{"python3"}, wrap: quotedLine,
	// The port converts as pyserial's to_bytes does, and takes a str as it did in Python 2.
	start: `
import binascii
class Port:
    def write(self, data): self.got += data.encode('latin-1') if isinstance(data, str) else bytes(bytearray(data))
def run(code):
    ser = Port()
    ser.got = b''
    try: exec(bytes.fromhex(code).decode(), {'ser': ser, 'binascii': binascii})
    except Exception: print('fails')
    else: print(ser.got.hex())
`,
	rules: grammar{
		"snippet": "«write»¦«write»\n«write»¦⟦ser.write(⟧«b»⟦)⟧¦⟦ser.write(⟧«s»⟦)⟧¦a = «b»\nser.write(a + «b»)¦" +
			"a = «b»\nb = a\na += «b»\nser.write(b)¦a = «b»\nb = a * 2\nb += «b»\nser.write(a); ser.write(b)¦" +
			"CLR = «byte»\nser.write(«number»)¦vbuf = «s»\nser.write(vbuf«encode»)¦data = «b»⟦\nser.write(data)⟧¦" +
			"a = [«bytes»]\nb = a\nb += [«bytes»]\nser.write(bytes(a))¦for i in range(2):\n    «write»¦" +
			"if False:\n    «write»\nelse:\n    «write»¦a = bytearray(«b»)\nx = a.pop()\nser.write(a)",
		"number": "CLR¦[CLR]¦bytes([CLR])¦bytes(CLR)¦chr(CLR).encode()¦bytes((CLR,))¦bytes((CLR))",
		"write":  "ser.write(«b»)¦ser.write(«b» + «b»)¦ser.write(«b»)  # «chars»¦n = ser.write(«b»)¦ser.write(«odds»)",
		"odds":   "«byte»¦[«bytes»]¦«b» + «s»¦«s»¦«lit» «lit» * 3¦«lit» + «lit» * 2¦(«s» + «s»)«encode»",
		"b": "«lit»¦«lit»¦«lit»¦«s»«encode»¦bytes([«bytes»])¦bytearray([«bytes»])¦bytearray(«lit»)¦" +
			"bytes.fromhex('«hex»')¦binascii.unhexlify('«hex»')¦bytes(«s», 'latin-1')",
		"lit":     `b'«chars»'¦b'«chars»'¦b"«chars»"¦b'«chars»'¦rb'«chars»'`,
		"s":       `'«chars»'¦"«chars»"¦'«chars»'¦"«chars»"¦chr(«byte»)¦f'«chars»'¦r'«chars»'¦'«chars»' '«chars»'`,
		"encode":  ".encode()¦.encode('ascii')¦.encode('latin-1')¦.encode('cp437')¦.encode('utf-8')¦.encode('utf-8-sig')",
		"escape":  `\x1b¦\x0c¦\r¦\n¦\033¦\\¦\x1B¦\f¦\'`,
		"odd":     `\e¦\x84¦\0¦\a¦\u001b¦\u00e4¦ä¦\$¦\x1¦\777¦\"¦\N¦\/`,
		"oddByte": "0x84¦255¦256¦-1¦'Q'¦ord('Q')¦0o33¦24 // 2¦0b11011¦1_0",
	},
}, {
	file: "main.js", command: "node main.js", needs: []string{"node"}, wrap: quotedLine,
	// The port converts as node-serialport does.
	start: `
function run(code) {
  const got = [];
  const write = (data, encoding) => got.push(Buffer.from(data, encoding));
  try { new Function('port', Buffer.from(code, 'hex').toString())({write}); } catch { return console.log('fails'); }
  console.log(Buffer.concat(got).toString('hex'));
}
`,
	rules: grammar{
		"snippet": "«write»¦«write»\n«write»¦⟦port.write(⟧«s»⟦, 'latin1')⟧¦⟦port.write(⟧«b»⟦)⟧¦" +
			"const a = «any»;\nport.write(a + «any»);¦let a = «s»\nlet b = a\na += «s»\nport.write(b + a)¦" +
			"const frame =\n  «s» +\n  «s»;\nport.write(frame);¦var CLR = «byte»;\nport.write(«number»);¦" +
			"const a = «s»\n  + «s»\nport.write(a)¦const data = «b»;⟦port.write(data)⟧",
		"number": "[CLR]¦Buffer.from([CLR, 64])¦CLR + «s»¦String.fromCharCode(CLR)¦new Uint8Array(CLR)¦new Array(CLR)",
		"write":  "port.write(«any»);¦port.write(«any»)¦port.write(«s» + «s»); // «chars»¦port.write(«s», «encoding»);",
		"any":    "«s»¦«b»",
		"b": "[«bytes»]¦Buffer.from([«bytes»])¦Buffer.from([«bytes»])¦new Uint8Array([«bytes»])¦Buffer.from(«s»)¦" +
			"Buffer.from(«s», «encoding»)¦Buffer.from('«hex»', 'hex')¦new TextEncoder().encode(«s»)¦" +
			"Buffer.concat([Buffer.from(«s»), Buffer.of(«bytes»)])¦Uint8Array.from(«s»)",
		"s":        "'«chars»'¦\"«chars»\"¦'«chars»'¦`«chars»`¦String.fromCharCode(«bytes»)",
		"encoding": "'latin1'¦'ascii'¦'utf8'¦'binary'¦'utf16le'¦'base64'",
		"escape":   `\x1b¦\x0c¦\r¦\n¦\u001B¦\\¦\x1B¦\f¦\'`,
		"odd":      `\e¦\a¦\x84¦\0¦\033¦\u{1b}¦\u00e4¦ä¦\$¦${1}¦\"¦\/¦\8`,
		"oddByte":  "0x84¦255¦256¦-124¦'Q'¦'7'¦033¦089¦0o33",
	},
}, {
	file: "main.c", command: "gcc -w -o main main.c && ./main", needs: []string{"gcc"},
	start: `
#include <stdio.h>
#include <stdint.h>
static void put(const void *data, size_t size, size_t count) {
	if (count > size) printf("fails");
	for (size_t i = 0; i < count && i < size; i++) printf("%02x", ((const unsigned char *)data)[i]);
}
#define write(fd, data, count) put(data, sizeof(data), count)
int main(void) {
`,
	end:  "}\n",
	wrap: func(_ int, code string) string { return "{\n" + code + "\nputs(\"\"); }\n" },
	rules: grammar{
		"snippet": "write(fd, «s», «count»);¦write(fd, «s», «count»); /* sale */¦«type» a[] = {«bytes»};\nwrite(fd, a, «count»);¦" +
			"«type» a[] = {«bytes»};\nwrite(fd, a, «count»);¦const char a[] = «s»;\nwrite(fd, a, «count»);¦" +
			"char a[] = «s»\n  «s»;\nwrite(fd, a, «count»);¦unsigned char a[] = {«bytes»};⟦write(fd, a, sizeof a);⟧¦" +
			"⟦char a[] = ⟧«s»⟦; write(fd, a, sizeof a - 1);⟧¦⟦char a[] = ⟧{«bytes»}⟦; write(fd, a, sizeof a);⟧¦" +
			"char a[] = «s»\n  «s»;⟦write(fd, a, sizeof a - 1);⟧¦write(fd, «s», 2);¦" +
			"#ifdef EPSON\nwrite(fd, \"\\x1f\", 1);\n#else\nwrite(fd, «s», «count»);\n#endif",
		"type":    "char¦unsigned char¦uint8_t¦static const uint8_t¦int",
		"s":       `"«chars»"¦"«chars»"¦"«chars»" "«chars»"`,
		"escape":  `\x1b¦\x0c¦\r¦\n¦\033¦\\¦\014¦\f¦\"`,
		"odd":     `\e¦\a¦\x84¦\0¦\u00e4¦ä¦\x1¦\q¦\?`,
		"oddByte": `0x84¦256¦-124¦'Q'¦'\033'¦033¦'ab'¦(char)200¦'\x84'`,
	},
}, {
	file: "Main.java", command: "java -Xshare:auto -XX:TieredStopAtLevel=1 -Dfile.encoding=UTF-8 Main.java",
	needs: []string{"java", "javac"},
	start: `
import java.nio.charset.StandardCharsets;
class Main {
	static java.io.ByteArrayOutputStream out = new java.io.ByteArrayOutputStream();
	public static void main(String[] args) throws Exception {
		for (int i = 0; ; i++) {
			java.lang.reflect.Method snippet;
			try { snippet = Main.class.getDeclaredMethod("snippet" + i); } catch (Exception e) { return; }
			out.reset();
			StringBuilder line = new StringBuilder();
			try { snippet.invoke(null); } catch (Exception e) { line.append("fails"); }
			for (byte b : out.toByteArray()) line.append(String.format("%02x", b));
			System.out.println(line);
		}
	}
`,
	end: "}\n",
	wrap: func(i int, code string) string {
		return fmt.Sprintf("static void snippet%d() throws Exception {\n%s\n}\n", i, code)
	},
	rules: grammar{
		"snippet": "«write»¦«write»\n«write»\nout.flush();¦byte[] a = {«bytes»};\nout.write(a, 0, «length»);¦" +
			"byte[] a = «b»;\nbyte[] b = «b»;\nout.write(a);\nout.write(b, 0, «length»);¦" +
			"«scalar» c = 27;\nout.write((c + «s»).getBytes());¦char c = 27;\nint d = c;\nout.write((\"\" + «cd»).getBytes());¦" +
			"String s = «s»;\ns += «part»;\nout.write(s«encode»);¦⟦out.write(⟧\"«chars»\"⟦.getBytes(\"latin1\"));⟧¦" +
			"int c = 0;\nc = 'A';\nout.write((\"\" + c).getBytes());¦byte[] a = «b»;⟦out.write(a);⟧",
		"cd":      "c¦d¦c + c",
		"scalar":  "char¦final char¦int¦byte",
		"length":  "a.length¦a.length¦«count»¦1",
		"write":   "out.write(«b»);¦out.write(«b»); // sale¦out.write(«byte»);",
		"b":       "new byte[] {«bytes»}¦new byte[]{«bytes»}¦\"«chars»\"«encode»¦(«s»)«encode»",
		"s":       `"«chars»"¦"«chars»" + «part»¦«part» + "«chars»"¦«char» + «char» + "«chars»"¦"" + «char» + «char»`,
		"part":    `"«chars»"¦«char»¦«char»¦«small»`,
		"char":    `(char) «small»¦'«plain»'¦'«escape»'`,
		"encode":  `.getBytes()¦.getBytes("US-ASCII")¦.getBytes(StandardCharsets.ISO_8859_1)¦.getBytes("UTF-16")¦.getBytes()`,
		"escape":  `\033¦\014¦\r¦\n¦\u001B¦\\¦\f¦\'`,
		"odd":     `\204¦\0¦\u00e4¦ä¦\u20ac¦\s¦\400¦\u005c\u005c`,
		"oddByte": `(byte) 0x84¦(byte)256¦-124¦'Q'¦033¦(byte) 'Q'¦(byte) '\u0101'`,
	},
}, {
	file: "main.cs", command: "mcs -warn:0 -codepage:utf8 main.cs && mono main.exe", needs: []string{"mcs", "mono"},
	// The port has the methods of SerialPort, whose encoding is ASCII.
	start: `
using System;
using System.Text;
class Port : System.IO.MemoryStream {
	public void Write(string text) { Write(Encoding.ASCII.GetBytes(text)); }
	public void Write(char[] text, int offset, int count) { Write(new string(text, offset, count)); }
	public void Write(byte[] data) { Write(data, 0, data.Length); }
}
class Program {
	static void Run(Action<Port> snippet) {
		var port = new Port();
		try { snippet(port); } catch (Exception) { Console.Write("fails"); }
		Console.WriteLine(BitConverter.ToString(port.ToArray()).Replace("-", "").ToLower());
	}
	static void Main() {
`,
	end:  "}}\n",
	wrap: func(_ int, code string) string { return "Run(port => {\n" + code + "\n});\n" },
	rules: grammar{
		"snippet": "«write»¦«write»¦«write»\n«write»¦port.Write(«s»)⟦;⟧¦byte[] a = «b»;\nport.Write(a, 0, «length»);¦" +
			"var a = «b»;\nvar b = «b»;\nport.Write(b, 0, «length»);¦«scalar» c = «char»;\nport.Write(c + «s»);¦" +
			"string s = «s»;\ns += «part»;\nport.Write(s);¦char[] a = {«char», «char»};\nport.Write(a, 0, 2);¦" +
			"char[] a = {«char»};\nport.Write(a + \"«chars»\");¦byte[] a = {«bytes»};⟦port.Write(a);⟧¦" +
			"⟦port.Write(Encoding.GetEncoding(28591).GetBytes(⟧\"«chars»\"⟦));⟧",
		"scalar":  "char¦const char¦int¦var",
		"length":  "a.Length¦a.Length¦«count»¦1",
		"write":   "port.Write(«s»);¦port.Write(«s»); // sale¦port.Write(new byte[] {«bytes»}, 0, «count»);¦port.WriteByte(«byte»);",
		"b":       "new byte[] {«bytes»}¦Encoding.ASCII.GetBytes(«s»)¦Encoding.UTF8.GetBytes(«s»)¦Encoding.Unicode.GetBytes(«s»)",
		"s":       `"«chars»"¦"«chars»"¦"«chars»" + «part»¦«part» + "«chars»"¦«char» + «char» + "«chars»"¦@"«chars»"¦(«char»).ToString()`,
		"part":    `"«chars»"¦«char»¦Convert.ToChar(«byte»)¦«small»`,
		"char":    `(char)«small»¦'«plain»'¦'«escape»'¦(char)0x84`,
		"escape":  `\x1b¦\x0C¦\r¦\n¦\u001B¦\\¦\f¦\x001B`,
		"odd":     `\033¦\0¦\x84¦\u00e4¦ä¦\a¦\xD`,
		"oddByte": `0x84¦255¦(byte)'Q'¦033¦Convert.ToByte('Q')¦Convert.ToByte("7")`,
	},
}, {
	file: "main.php", command: "php -d error_reporting=0 main.php", needs: []string{"php"}, wrap: quotedLine,
	start: `<?php
class Port { public $fp; function write($data) { fwrite($this->fp, $data); } }
function run($code) {
	$serial = new Port();
	$fp = $serial->fp = fopen('php://memory', 'w+');
	try { eval(hex2bin($code)); } catch (Throwable $e) { echo 'fails'; }
	echo bin2hex(stream_get_contents($fp, -1, 0)), "\n";
}
`,
	rules: grammar{
		"snippet": "«write»¦«write»\n«write»¦$serial->write(«s»);¦$o = «s»;\nfwrite($fp, $o . «s»);¦" +
			"$a = «s»;\n$b = $a;\n$a .= «s»;\nfputs($fp, $b . $a);¦$data = «s»;⟦fwrite($fp, $data);⟧",
		"write":   "fwrite($fp, «s»);¦fwrite($fp, «s» . «s»); # sale¦fwrite($fp, «s», «count»);¦fwrite($fp, «odds»);",
		"odds":    "«small»¦«s» + «s»¦«s» . «small»¦[«bytes»]",
		"s":       `"«chars»"¦"«chars»"¦'«chars»'¦chr(«byte»)¦pack('C*', «bytes»)¦hex2bin('«hex»')`,
		"escape":  `\x1b¦\x0C¦\r¦\n¦\033¦\\¦\f¦\e`,
		"odd":     `\a¦\0¦\x84¦\u{e4}¦\u{1b}¦\u001b¦ä¦\$¦\'¦${o}¦\x1`,
		"oddByte": `0x84¦256¦-124¦033¦ord('Q')¦'7'`,
	},
}}

// run returns the program's line for each snippet.
func (o oracle) run(t *testing.T, snippets []string) []string {
	program := o.start
	for i, snippet := range snippets {
		program += o.wrap(i, strings.NewReplacer("⟦", "", "⟧", "").Replace(snippet))
	}
	shell := exec.Command("sh", "-c", o.command)
	shell.Dir = t.TempDir()
	shell.Env = append(os.Environ(), "LC_ALL=C.UTF-8")
	testkit.Must(t, os.WriteFile(filepath.Join(shell.Dir, o.file), []byte(program+o.end), 0o600))
	var complaints strings.Builder
	shell.Stderr = &complaints
	out, err := shell.Output()
	lines := strings.Split(strings.TrimSuffix(string(out), "\n"), "\n")
	if err != nil || len(lines) != len(snippets) {
		t.Fatalf("%s gave %d lines for %d snippets, %v: %.2000s", o.command, len(lines), len(snippets), err, &complaints)
	}
	return lines
}

func needTools(t *testing.T, tools ...string) {
	t.Helper()
	if testing.Short() || runtime.GOOS != "linux" {
		t.Skip("real tools are run only on Linux, and not with -short")
	}
	for _, tool := range tools {
		if _, err := exec.LookPath(tool); err != nil {
			t.Skip("no", tool)
		}
	}
}

// Snippets, right and subtly wrong, are run in the real languages. We must give
// the same bytes or refuse, and refuse those that fail. For a long run:
//
//	go test ./internal/capture -v -run Snippets -snippets 2000 -snippet-seed 7
func TestSnippetsAgainstRealLanguages(t *testing.T) {
	for i, o := range oracles {
		t.Run(o.file, func(t *testing.T) {
			needTools(t, o.needs...)
			t.Parallel()
			random := rand.New(rand.NewPCG(*snippetSeed, uint64(i)))
			snippets := make([]string, (*snippetCount+i)/len(oracles))
			for n := range snippets {
				snippets[n] = o.rules.expand(random, "«snippet»", new(0))
			}
			var same, refused, misread int
			for n, want := range o.run(t, snippets) {
				shown := hiddenCode.ReplaceAllString(snippets[n], "")
				got, _, err := read(shown + "\n")
				switch {
				case err != nil:
					refused++
				case hex.EncodeToString([]byte(got)) == want:
					same++
				default:
					misread++
					t.Errorf("%s\nis read as %x, but gives %s", shown, got, want)
				}
			}
			t.Logf("%d read, %d refused, %d misread", same, refused, misread)
			if same < len(snippets)/5 {
				t.Errorf("only %d of %d snippets are read", same, len(snippets))
			}
		})
	}
}
