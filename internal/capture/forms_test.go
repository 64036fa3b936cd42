package capture

import (
	"bytes"
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"go.uber.org/goleak"
	"golang.org/x/text/encoding/unicode"
)

func read(text string) (data, notices string, err error) {
	r := NewReader("in", strings.NewReader(text))
	defer func() { _ = r.Close() }()
	r.Notice = func(notice string) { notices += notice + "\n" }
	out, err := io.ReadAll(io.LimitReader(r, 16<<20))
	return string(out), notices, err
}

// sale is what every one of samples stands for.
const sale = "\x0C\x1BQATea\r"

const (
	xxdSale   = "00000000: 0c1b 5141 5465 610d                      ..QATea.\n"
	straceOut = "write(1, \"ready\\n\", 6) = 6\n"
	socatHead = "> 2026/12/21 18:31:10.000141240  length=8 from=0 to=7\n"
)

var samples = map[string][]string{
	"an strace log": {
		`write(3, "\f\33QATea\r", 8)   = 8` + "\n+++ exited with 0 +++\n",
		straceOut + `[pid  71] 10:42:30.1 write(3, "\f\33QA", 4) = 2 <0.1>` + "\n" + `[pid  71] write(3, "QA", 2) = -1 EAGAIN (Try again)` + "\n" +
			`read(3, "\6", 1) = 1` + "\n" + `writev(3, [{iov_base="QA", iov_len=2}, {iov_base="Tea\x0d", iov_len=4}], 2) = 6` + "\n",
		`71 write(3, "\f\33QATea\r", 8 <unfinished ...>` + "\n" + `72 write(5, "\1\0\0\0\0\0\0\0", 8) = 8` + "\n71 <... write resumed>) = 8\n",
		`openat(AT_FDCWD, "/dev/ttyS0", O_WRONLY) = 3` + "\n" + `openat(AT_FDCWD, "log", O_WRONLY) = 4` + "\ndup2(3, 1) = 1\n" +
			`write(4, "\33 sent"..., 90) = 90` + "\n" + `write(1, "\f\33QATea\r", 8) = 8` + "\n",
		`openat(AT_FDCWD, "/tmp/vfdemu", O_WRONLY) = 3` + "\n" + `write(1, "\33[1mready", 9) = 9` + "\n" + `write(3, "\f\33QATea\r", 8) = 8` + "\n",
		`sendto(4<TCP:[127.0.0.1:5->127.0.0.1:9100]>, "\f\33QATea\r", 8, 0, NULL, 0) = 8` + "\n",
		`write(3, "\f\33"..., 8) = 8` + "\n | 00000  0c 1b 51 41 54 65 61 0d                           ..QATea.         |\n",
	},
	"a socat log": {
		"2026/12/21 18:31:09 socat[7] N PTY is /dev/pts/3\n" + socatHead + " 0c 1b 51 41 54 65 61 0d\n< 2026/12/21 18:31:10.000141241  length=1 from=0 to=0\n 06\n",
		"> 2026/12/21 18:31:10.000141241  length=1 from=0 to=0\n 11\n<" + socatHead[1:] + " 0c 1b 51 41 54 65 61 0d                          ..QATea.\n--\n",
	},
	"a log of pyserial's spy": {
		"000000.000 RTS  active\n000000.001 TX   0000  0C 1B 51 41 54 65 61 0D                           ..QATea.        \n000000.002 RX   0000  06                                                .               \n",
	},
	"a Portmon log": {
		"1\t0.1\ttill.exe\tIRP_MJ_CREATE\tSerial0\tSUCCESS\tOptions: Open \t\n2\t10:42:30\ttill.exe\tIRP_MJ_WRITE\tSerial0\tSUCCESS\tLength 4: 0C 1B 51 41 \t\n" +
			"3\t0.1\ttill.exe\tIRP_MJ_READ\tSerial0\tSUCCESS\tLength 1: 06 \t\n4  0.0  till.exe  IRP_MJ_WRITE  Serial0  Length 4: 54 65 61 0D\n4  0.1  SUCCESS\n",
	},
	"a stream followed in Wireshark": {
		"00000000  0c 1b 51 41                                        ..QA\n    00000000  06                                                 .\n00000004  54 65 61 0d                                        Tea.\n",
		"\n=====\nFollow: tcp,raw\nFilter: tcp.stream eq 0\nNode 0: 127.0.0.1:5\nNode 1: 127.0.0.1:9100\n0c1b5141\n\t06\n5465610d\n=====\n",
	},
	"a Node.js Buffer": {"<Buffer 0c 1b 51 41 54 65 61 0d>", "> data\n<Buffer 0c 1b 51 41>\nsent <Buffer 54 65 61 0d>\nreceived <Buffer 06>\n"},
	"a dump of od or hexdump": {
		"0000000 1b0c 4151 6554 0d61\n0000008\n", "0000000 015414 040521 062524 006541\n0000010\n", `0000000  \f 033   Q   A   T   e   a  \r` + "\n0000010\n",
	},
	"a hex dump": {
		"till@shop:~/pos$ xxd sale.bin\n" + xxdSale + "till@shop:~/pos$ \n",
		"It shows \"Tea\", and 0x1B is lost:\n\n```console\n$ xxd sale.bin\n" + xxdSale + "```\nWhat's wrong with 1B 51?\n",
		"00000000: 41511b0c 0d616554                    ..QATea.\n",
		"PS C:\\> Format-Hex sale.bin\n\n           Path: C:\\sale.bin\n\n           00 01 02 03 04 05 06 07 08 09 0A 0B 0C 0D 0E 0F\n\n00000000   0C 1B 51 41 54 65 61 0D                          ..QATea.        \n",
		"   Label: Byte[] (System.Byte[]) <0A1B2C3D>\n\n  Offset Bytes   Ascii\n   00 01 02 03 04 05 06 07 08 09 0A 0B 0C 0D 0E 0F\n ------ ---- -----\n0000000000000000 0C 1B 51 41 54 65 61 0D      \uFFFD\uFFFDQATea\uFFFD\n",
		"0040   0c 1b 51 41\n\n0040   54 65 61 0d\n",
		"TX\n0000: 0c 1b 51 41  ..QA\nRX\n0000: 06  .\nTX\n0000: 54 65 61 0d  Tea.\n",
	},
	"hex after its length": {"1: 0C \n7: 1B 51 41 54 65 61 0D \n"},
	"a decimal list": {
		"12,27,81,65,84,101,97,13", "[12, 27, 81, 65,\n 84, 101, 97, 13]", "[12 27 81 65 84 101 97 13]", "12 27 81 65 84 101 97 13",
		"[012][027][081][065][084][101][097][013]", "10:42:30 TX: 12, 27\n10:42:31 TX: 81, 65, 84, 101, 97, 13\n", "12;27;81;65;84;101;97;13",
	},
	"hex": {
		"0c1b51415465610d", "0C-1B-51-41-54-65-61-0D", "'0c1b51415465610d'", "`0C 1B 51 41 54 65 61 0D`", "0x0C 0x1B 0x51 0x41 0x54 0x65 0x61 0x0D",
		"[10:42:30] 0C\n[10:42:31.250] 1B 51 41 54 65 61 0D\n", "10:42:30 0C\n10:42:31 1B 51 41 54 65 61 0D\n",
		"2026-12-21T10:42:30.123Z 0c 1b\nDec 21 10:42:30 51 41\n[   12.345678] 54 65\n12/21/2026 1:42:30 PM - 61\n1798005969.25 [INFO] 0d\n",
		"10:42:30.123 -> 0C 1B 51 41\n10:42:30.124 -> RX: 06\n10:42:30.125 -> TX: 54 65 61 0D\n",
		"21.12.2026 10:42:36.867 [TX] - 0C 1B 51 41 \n54 65 61 0D\n21.12.2026 10:42:36.900 [RX] - 06 \n07\n",
		"[21/12/2026 10:42:36] Written data (COM1) \n    0c 1b 51 41           ..QA    \n[21/12/2026 10:42:36] Read data (COM1) \n    31 32      12\n" +
			"[21/12/2026 10:42:37] Written data (COM1) \n    54 65 61 0d           Tea.\n",
		"Port opened by process \"till.exe\" (PID: 12)\n\nRequest: 21.12.2026 10:42:36.86764 (+0.0000 seconds)\n\n 0C 1B 51 41 54 65 61 0D      ..QATea.\n\nAnswer: 21.12.2026 10:42:37.1 (+0.2 seconds)\n\n 06   .\n",
		"> 0c 1b 51 41\n< 06\n>> 54 65 61 0d\n<< 06\n", "COM3 TX (4 bytes): 0C 1B 51 41\nCOM3 RX (1 byte): 06\nTX[4]: 54 65 61 0D\n",
		"Hex: 0C 1B 51 41 54 65 61 0D", "Mon Dec 21 10:42:30 2026 Sending command: 0C 1B 51 41 54 65 61 0D",
		"Here is what we send:\n0C 1B 51 41 54 65 61 0D\nAny ideas?\n",
	},
	"a manual's notation": {
		"0CH 1BH 51H 41H 54H 65H 61H 0DH", "0Ch, 1Bh, 51h, 41h, 54h, 65h, 61h, 0Dh", "<0C><1B><51><41><54><65><61><0D>", "[0Ch] [1Bh] [51h] [41h] [54h][65h][61h][0Dh]",
		`CLR ESC Q A "Tea" CR`, "<FF><ESC>QATea<CR>", "<CLR> <ESC> Q A T e a <CR>", `0C 1B 51 41 "Tea" 0D`, "$0C $1B $51 $41 $54 $65 $61 $0D",
		"21.12.2026 10:42:36.867 [TX] - <FF><ESC>QA\n21.12.2026 10:42:36.868 [TX] - Tea<CR>\n", "<12><27><81><65><84><101><97><13>", "{0C}{1B}QATea{0D}",
		"(0C)H (1B)H (51)H (41)H (54)H (65)H (61)H (0D)H", "&H0C &H1B &H51 &H41 &H54 &H65 &H61 &H0D", "$0C$1B$51$41$54$65$61$0D",
	},
	"escaped text": {`\x0c\x1bQATea\r`, `\014\033QATea\015`},
	"source code": {
		`b'\x0c\x1bQATea\r'`, "b'\\x0c'\nb'\\x1bQATea\\r'\n", `bytearray(b'\x0c\x1bQATea\r')`, `bytes([12, 0x1B]) + b"QA" b'Tea\r'`, `bytes.fromhex("0c1b 5141 5465 610d")`,
		"import serial\nESC = b'\\x1b'  # escape\nser = serial.Serial('/dev/ttyUSB0', 9600)\nn = ser.write(b'\\x0c')\ntime.sleep(1)\nser.write(ESC + 'QATea\\r'.encode('cp437'))\nser.close()\n",
		">>> ser.write(b'\\x0c\\x1bQA')\n4\n>>> ser.write(b'Tea\\r')\n4\n", ">>> data + b''\nb'\\x0c\\x1bQATea\\r'\n>>> \n",
		"2026-12-21 10:42:30,123 DEBUG till.vfd: sent b'\\x0c\\x1bQATea\\r'\n2026-12-21 10:42:30,125 DEBUG till.vfd: received b'\\x06'\n",
		"data = b'\\x0c'\ndata += b'\\x1bQATea\\r'\n",
		`port.Write(new byte[] { 0x0C, 27, (byte)'Q', 0x41 }, 0, 4); port.Write("Tea" + (char)13);`, `port.Write("\f\u001BQA" + "Tea" + Convert.ToChar(0x0D).ToString());`,
		"byte[] data = Encoding.ASCII.GetBytes(\"\\x000C\\x1BQATea\\xD\");\nport.Write(data, 0, data.Length);\n", "{ 0x0C, 0x1B, 0x51, 0x41,\n 84, 101, 97, 13 };",
		"byte[] b = new byte[]{(byte) 0x0C, 27, 'Q', 'A'};\nout.write(b);\nout.write(\"Tea\\015\".getBytes(StandardCharsets.US_ASCII));\nout.flush();\n",
		"jshell> b\n$1 ==> byte[8] { 12, 27, 81, 65, 84, 101, 97, 13 }\n",
		"unsigned char sale[] = {\n  0x0c, 0x1b, 0x51, 0x41, 0x54, 0x65, 0x61, 0x0d\n};\nunsigned int sale_len = 8;\n", "  0x0c, 0x1b, 0x51, 0x41,\n  0x54, 0x65, 0x61,\n  0x0d\n",
		"port.write(Buffer.from([0x0c, 0x1b]));\nawait port.write(Buffer.from('5141', 'hex'));\nport.write(`Tea\\r`);", "Uint8Array(8) [\n  12, 27, 81, 65,\n  84, 101, 97, 13\n]",
		`const data = new Uint8Array([12, 27, 81, 65, 84, 101, 97, 13]);`, `{"type":"Buffer","data":[12,27,81,65,84,101,97,13]}`, `String.fromCharCode(12, 27) + 'QATea\r'`,
		"> Buffer.from([1]).toString()\n'\\f\\x1BQATea\\r'\n", `"\f\u001bQATea\r"`,
		`#12#27'QATea'#13`, `#$0C#$1B + 'QA' + 'Tea' + Chr(13);`, `ComPort1.WriteStr(#12 + #27'QATea'#013);`, `const Sale: array[0..7] of Byte = ($0C, $1B, $51, $41, $54, $65, $61, $D);`,
		`Chr(12) & Chr$(&H1B) & "QATea" & vbCr`, "MSComm1.Output = Chr(12) & ChrW(27) & _\n  \"QATea\" & vbCr ' a sale\n", `Dim b() As Byte = {&HC, &H1B, 81, 65, 84, 101, 97, 13}`,
		`<?php fwrite($fp, chr(12).chr(27) . "QATea\r");`, "$data = \"\\f\\e\" . 'QATea' . chr(0x0D);\nfwrite($fp, $data);\nfclose($fp);\n", `pack('C*', 12, 27, 81, 65, 84, 101, 97, 13)`,
		"char peer0_0[] = { /* Packet 4 */\n0x0c, 0x1b, 0x51, 0x41 };\nchar peer1_0[] = { /* Packet 6 */\n0x06 };\nchar peer0_1[] = { /* Packet 8 */\n0x54, 0x65, 0x61, 0x0d };\n",
	},
}

func TestEveryFormIsReadAndNamed(t *testing.T) {
	for _, f := range forms {
		if len(samples[f.name]) == 0 && f.name != bareOdForm {
			t.Errorf("%s has no sample", f.name)
		}
		for _, text := range samples[f.name] {
			windows := strings.ReplaceAll(text, "\n", "\r\n")
			wide, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(windows)
			for i, saved := range []string{text, windows, wide, "\uFEFF" + text, "\n" + text + "\n\n", "$ cat log\n" + text + "\n$ \n"} {
				got, notices, err := read(saved)
				if first, _, _ := strings.Cut(notices, "\n"); got != sale || err != nil || strings.Split(first, ", from")[0] != "in is read as "+f.name {
					t.Errorf("%q, saved in way %d, is %q, %v, with %q; want %s", text, i, got, err, notices, f.name)
					break
				}
				if advice := Advice("in", []byte(saved)); !strings.Contains(advice, "--input") {
					t.Errorf("%q, saved in way %d, gets no advice", text, i)
					break
				} else if got, err := decode(saved); (err == nil || strings.Contains(advice, "--input hex")) && string(got) != sale {
					t.Errorf("%q as hex is %q, %v, and the advice is %q", text, got, err, advice)
					break
				}
			}
		}
	}
}

func TestEachLanguageHasItsOwnStrings(t *testing.T) {
	for text, want := range map[string]string{
		`b'\x0c 12:30'`:                   "\x0C 12:30",
		`b'\x0cCafe\\\''`:                 "\x0CCafe\\'",
		`const s = "\x0cCafe";`:           "\x0CCafe",
		`port.Write("\033");`:             "\x0033",
		`"C:\new ""x""" & vbCr`:           "C:\\new \"x\"\r",
		`'it''s \n'#13`:                   "it's \\n\r",
		`'a\n' . chr(13)`:                 "a\\n\r",
		`[27, -124]`:                      "\x1B\x84",
		`b'\x0c' + b'-' * 3`:              "\x0C---",
		`Buffer.from('K\x84', 'latin1')`:  "K\x84",
		`<ESC>QATea 2.20 (12) [1]<CR>`:    "\x1BQATea 2.20 (12) [1]\r",
		"1b:40:20:31:32\n20:31:32\n":      "\x1B@ 12 12",
		"31,20,17":                        "\x1F\x14\x11",
		"27 64":                           "\x1B@",
		"ESC = 02":                        "\x1B=\x02",
		"31 32     12\n0c       .\n":      "12\x0C",
		"23 41     #A\n20 20        \n0c": "#A  \x0C",
	} {
		if got, _, err := read(text); got != want || err != nil {
			t.Errorf("%q is %q, %v; want %q", text, got, err, want)
		}
	}
}

func TestDoubtsAndCutsAreRefused(t *testing.T) {
	const write = `write(3, "\f", 1) = 1` + "\n"
	for text, want := range map[string]string{
		"":                         "no bytes",
		"$ xxd sale.bin\n":         "no bytes",
		"\x1B@Tea":                 "--input raw",
		"\xD4\xC3\xB2\xA1\x02\x00": "tshark -r FILE",
		"\n\r\r\n\x1C\x00\x00\x00\x4D\x3C\x2B\x1A": "tshark -r FILE",

		write + `write(3, "\33QA"..., 40) = 40`:                         "in:2:1: strace shows 3 of these 40 bytes",
		write + `write(3, "\33QA`:                                       "in:2:1: this write is cut short",
		write + `write(3, "a", 1 <unfinished ...>`:                      "cut short",
		write + `write(4, "\33@", 2) = 2`:                               "descriptor 3 or of descriptor 4",
		write + "sendfile(3, 4, NULL, 9) = 9":                           "does not show the bytes",
		socatHead + "\\f.QATea\\r":                                      "in:2:1: this is not the hex of socat -x",
		socatHead + " 0c 1b 51":                                         "cut short",
		"1\t0.1\ta\tIRP_MJ_WRITE\tSerial0\tSUCCESS\tLength 2: .@\t":     "Show Hex",
		"1\t0.1\ta\tIRP_MJ_WRITE\tSerial0\tSUCCESS\tLength 9: 1B 40 \t": "2 of these 9",
		"1\t0.1\ta\tIRP_MJ_WRITE\tSerial0\tTIMEOUT\tLength 2: 1B 40 \t": "did not succeed",
		"000000.001 TX   0000  0C 1B 51":                                "cut short",
		"<Buffer 0c 1b ... 9 more bytes>":                               "cut short",
		"Uint8Array(3) [ 27, 64, ... 1 more item ]":                     "cut short",
		"Follow: tcp,ascii\n":                                           "dots",

		xxdSale + "00000008: 1b4":                                       "in:2:1:",
		xxdSale + "00000008: 1b40":                                      "cut short",
		xxdSale + "00000018: 1b40   .@\n":                               "one is missing",
		"0000000 0c 1b\n":                                               "cut short",
		"0000000 101 102\n0000002\n":                                    "two ways",
		"0000000 2020 2020 2020 2020 2020 2020 2020 2020\n*\n0000040\n": "two ways",
		"0000  1b 4g 0d":                                                "no known form",
		" 1b0c 4151\n":                                                  "od -An",
		"  \\f 033   Q\n":                                               "od -An",

		"54 65 61":                           "may be decimal",
		"12,50 13,25":                        "may be decimal",
		"[27, 300]":                          "300 is not a byte",
		"[27, 64":                            "cut short",
		"'546561'":                           "may be hex",
		"b'1b40'":                            "may be hex",
		"0C\n1B zz":                          "in:2:4: 'z' is not hex",
		"0C\nTX: Total due":                  "in:2:5:",
		"0C\nand then 1B 40":                 "in:2:1:",
		"TX: 0C\nRX: 06\nTxData: 1B 40":      "in:3:1: this line may be sent or received",
		"a.write(b'1')\nopen(p).write(b'2')": "may send bytes",
		"RX: 0C 1B":                          "marked as received",
		"0C\nRX: 06\n1B 40":                  "in:3:1: this line may be sent or received",
		"TX COM1: 0C\nTX COM2: 1B 40":        "COM1 and to COM2",
		`ESC + "@"`:                          "join the text",
		"ESC @ FF":                           "form feed",
		"ESC t 16":                           "decimal or hex",
		"[1Fh] [24h] x y":                    "parameter",
		"US $ 1 2":                           "two hex digits",

		`b'\x0cTea`:                                   "cut short",
		`"\x001B@"`:                                   "C and C#",
		`port.Write("\x1BCafe");`:                     "above FF",
		`"\x0cKäse"`:                                  "encoding",
		`'\x84'.encode()`:                             "encoding",
		`"\x0cA".encode('utf-16')`:                    "argument",
		`{033, 64}`:                                   "octal",
		`ser.write(ESC + b'@')`:                       `"ESC" is no part`,
		`ser.write(f"\x0c{total}")`:                   "variable",
		`fwrite($fp, "\x0c$total");`:                  "variable",
		`port.Write(new byte[] {1, 2}, 0, 1);`:        "argument",
		`port.WriteLine("\f");`:                       "line ending",
		`bytes(3)`:                                    "length",
		`[0x30 + 1]`:                                  "a sum",
		`('TX', b'\x0c')`:                             "label",
		"a = b'\\x0c'\nb = b'Tea'":                    "several values",
		"b = [0x1B, 0]\nb[1] = 64":                    "one element",
		"a.write(b'1')\nb.write(b'2')":                "more than one place",
		"a.write(b'1')\nwhile True:\n  a.write(b'2')": "in:2:1: what this code sends",
		strings.Repeat("(", 100) + "0x1B, 'a'":        "too deeply",
	} {
		if got, _, err := read(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q is %q, %v; want %q", text, got, err, want)
		}
	}
}

func TestWhatIsLeftOutIsTold(t *testing.T) {
	for text, want := range map[string]string{
		"0C 1B\nthe screen stays dark\n0D":  "in:2: this line is no part",
		straceOut + `write(3, "\f", 1) = 1`: "the bytes of descriptor 3 were taken, and not those of descriptor 1",
	} {
		if _, notices, err := read(text); err != nil || !strings.Contains(notices, want) {
			t.Errorf("%q gives %q, %v; want %q", text, notices, err, want)
		}
	}
	r, notice := NewHexReader("in", strings.NewReader("54 65 61")), ""
	r.Notice = func(text string) { notice = text }
	if got, err := io.ReadAll(r); string(got) != "Tea" || err != nil || !strings.Contains(notice, "may be decimal") {
		t.Errorf("got %q, %v, with %q", got, err, notice)
	}
}

func TestALiveLogIsReadAsItComes(t *testing.T) {
	defer goleak.VerifyNone(t)
	for _, text := range []string{"0c 1b 51 41 54 65 61 0d\n", xxdSale, socatHead + " 0c 1b 51 41 54 65 61 0d\n", `b'\x0c\x1bQATea\r'` + "\n"} {
		// A reader that waited for more would meet the error first.
		r := NewReader("in", io.MultiReader(strings.NewReader(text), readerFunc(func([]byte) (int, error) {
			t.Errorf("%q is held back", text)
			return 0, io.EOF
		})))
		got := make([]byte, len(sale))
		if _, err := io.ReadFull(r, got); string(got) != sale || err != nil {
			t.Errorf("%q is %q, %v", text, got, err)
		}
		_ = r.Close()
	}
}

type readerFunc func([]byte) (int, error)

func (f readerFunc) Read(p []byte) (int, error) { return f(p) }

// Every form is seeded, so this fuzzes each reader, and the choice among them.
func FuzzAnyCaptureReadsAlike(f *testing.F) {
	for _, form := range forms {
		for _, text := range samples[form.name] {
			f.Add(text)
		}
	}
	f.Fuzz(func(t *testing.T, text string) {
		const most = 1 << 16
		wholeReader, splitReader := NewReader("", strings.NewReader(text)), NewReader("", iotest.OneByteReader(strings.NewReader(text)))
		defer func() { _, _ = wholeReader.Close(), splitReader.Close() }()
		whole, wholeErr := io.ReadAll(io.LimitReader(wholeReader, most))
		split, splitErr := io.ReadAll(io.LimitReader(splitReader, most))
		if (wholeErr == nil) != (splitErr == nil) || wholeErr == nil && !bytes.Equal(whole, split) {
			t.Fatalf("%q is %q, %v at once, but %q, %v bytewise", text, whole, wholeErr, split, splitErr)
		}
		Advice("", []byte(text))
	})
}

func reads(t *testing.T, text, want string) {
	t.Helper()
	if got, _, err := read(text); got != want || err != nil {
		t.Errorf("%.400q is %.80q, %v; want %.80q", text, got, err, want)
	}
}

func refuses(t *testing.T, text, want string) {
	t.Helper()
	if got, _, err := read(text); err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("%.400q is %.80q, %v; want a refusal with %q", text, got, err, want)
	}
}
