package capture

import (
	"strings"
	"testing"
)

func TestWhatStandsBeforeTheBytes(t *testing.T) {
	for raw, want := range map[string]line{
		"```text":                       {isFence: true},
		"-----":                         {},
		"// 1B":                         {},
		"#2 clears":                     {},
		"#27":                           {content: "#27"},
		"Out[3]: b'a'":                  {content: "b'a'", isPrompt: true},
		">>> ser.write(1)":              {content: "ser.write(1)", isPrompt: true},
		">>> data":                      {isPrompt: true},
		"$ grep 'write(' log":           {isPrompt: true},
		"> data":                        {isPrompt: true},
		">>> 1B 40":                     {content: "1B 40", side: sent},
		"> AB 40":                       {content: "AB 40", side: sent},
		"> ESC @":                       {content: "ESC @", side: sent},
		"> b'a'":                        {content: "b'a'", side: sent},
		"20:31:32":                      {content: "20:31:32"},
		"[10:42]":                       {stamped: true},
		"10:42:30> 1B":                  {content: "1B", stamped: true, side: sent},
		"TX 10:42:30 1B":                {content: "1B", stamped: true, side: sent},
		"INFO 10:42:30 1B":              {content: "10:42:30 1B", stamped: true},
		"<TX> 1B":                       {content: "1B", side: sent},
		"TX(1): 1B":                     {content: "1B", side: sent},
		"TX (1): 1B":                    {content: "1B", side: sent},
		"TX 12 13":                      {content: "12 13", side: sent},
		"TX => 1B":                      {content: "=> 1B", side: sent},
		"TX = 1B":                       {content: "TX = 1B"},
		"TX in Tea":                     {content: "in Tea", side: sent},
		"TX | 1B":                       {content: "1B", side: sent},
		"TX Tea time":                   {content: "Tea time", side: sent},
		"Sent 1B":                       {content: "1B", side: sent},
		"Sent ab":                       {content: "ab", side: sent},
		"Sent ESC":                      {content: "ESC", side: sent},
		"Sent b'a'":                     {content: "b'a'", side: sent},
		"Sent data 1B":                  {content: "1B", side: sent},
		"Sent: Tea":                     {content: "Tea", side: sent},
		"Sent from my phone":            {content: "Sent from my phone"},
		"in my till":                    {content: "in my till"},
		"10:42:30 Sent to COM1 1B":      {content: "1B", stamped: true, side: sent, port: "COM1"},
		"10:42:30 TX [till] 1B":         {content: "[till] 1B", stamped: true, side: sent},
		"Hex 1B":                        {content: "Hex 1B"},
		"Note: 1B":                      {content: "Note: 1B"},
		"data 1B":                       {content: "data 1B"},
		"10:42:30 [till] | 1B":          {content: "1B", stamped: true},
		"10:42:30 vfd - 1B":             {content: "1B", stamped: true},
		"10:42:30 vfd [TX] 1B":          {content: "1B", stamped: true, side: sent},
		"10:42:30 Total 1B":             {content: "Total 1B", stamped: true},
		"10:42:30 [ESC] @":              {content: "[ESC] @", stamped: true},
		"10:42:30 [abcd] 1B":            {content: "[abcd] 1B", stamped: true},
		"10:42:30 1B - 40":              {content: "1B - 40", stamped: true},
		"Dec 21 10:42:30 till[7]: 1B":   {content: "1B", stamped: true},
		"[Mon Dec 21 10:42:30 2026] 1B": {content: "1B", stamped: true},
	} {
		if got := parseLine(raw, false); got != want {
			t.Errorf("%q is %+v, want %+v", raw, got, want)
		}
	}
}

func TestSentencesAreToldFromBytes(t *testing.T) {
	for text, want := range map[string]bool{
		"open the port": true,

		"¿Por qué no": true,

		"row 2 stays dark":     true,
		"Output:":              true,
		"Это не работает":      true,
		"since 10:42:30 today": true,
		"(see below) now":      false,
		"Output":               false,
		"Dead beef":            false,
		"ESC then at":          false,
		"new byte":             false,
		"then 27 64":           false,
		"then 05":              false,
		"then 1B":              false,
		"then 1B-40":           false,
		"then 0x1B":            false,
	} {
		if got := isSentence(text, false); got != want {
			t.Errorf("isSentence(%q) = %v", text, got)
		}
	}
}

func TestSurroundings(t *testing.T) {
	readsAll(t, map[string]string{
		"TX: 0C\nRX: 06\nthe screen is dark\nTX: 0D":  "\f\r",
		"TX: 0C\nRX: 06\n$ cat more\n0D":              "\f\r",
		"TX: 0C\nRX: 06\n```\n0D\n```":                "\f\r",
		"TX COM1: 0C\nRX COM2: 06\nTX: 0D":            "\f\r",
		"[10:42:30] 0C\n[10:42:31] 12":                "\f\x12",
		"[10:42:30] TX 0C\n[10:42:31] TX 12":          "\f\x12",
		"[10:42:30] 0C\n12\n":                         "\f\x12",
		"[10:42:30] 0C\n1B":                           "\f\x1B",
		"00 01 02 03 0C\n0D":                          "\x00\x01\x02\x03\f\r",
		"\x1B[32m0C\x1B[0m 0D":                        "\f\r",
		"??\n```\n0C 0D\n```":                         "\f\r",
		"??\n" + xxdSale:                              sale,
		"27, 64\nand then\n12":                        "\x1B@\f",
		"27, 64\nTX: 12\nRX: 6\nRX: 1B\n":             "\x1B@\f",
		"`a\\r`":                                      "a\r",
		strings.Repeat("#", 2*maxPiece) + "1B\n0C 0D": "\f\r",
	})
	refusesAll(t, map[string]string{
		"```\n0C\nand then 1B 40\n```": "in:3:1:",

		"\x1B@Tea":                              "this is not text",
		"TX COM1: 0C\nTX COM2: 0D\nTX COM3: 0E": "COM1 and to COM2",

		"??\n0C 0D":                         "in:1:1: this line is no dump",
		"??\n!!\n":                          "in:1:1:",
		"0C zz":                             "in:1:4: 'z' is not hex",
		"TX: 0C\nRX: 06\n10:42:30 0D":       "sent or received",
		"[10:42:30] 0C\n12":                 "cut short in a date",
		"[10:42:30] TX 0C\n21.12.2026 10":   "cut short in a date",
		"TX COM1: 0C\nTX COM2: 0D\nzz ((\n": "COM1 and to COM2",
		"0C\nand then " + strings.Repeat("so ", maxPiece) + "0D":          "in:2:1:",
		strings.Repeat("a sentence here\nso on\n", maxPreamble) + xxdSale: "",
	})
	tells(t, "0C\nit is dark\nso dark\n0D", "in:2: this line and 1 more")
	for text, want := range map[string]string{
		"TX\n" + followedRow("", 0, "a"): "in is read as a hex dump, from a log of what was sent\n",

		"TX: 0C":                           "in is read as hex, from a log of what was sent\n",
		"0C":                               "in is read as hex\n",
		"sent <Buffer 0c>":                 "in is read as a Node.js Buffer\n",
		"TX\n" + xxdSale:                   "in is read as a hex dump, from a log of what was sent\n",
		"TX: 12, 27, 101":                  "in is read as a decimal list, from a log of what was sent\n",
		strings.Repeat("0C\n", 2*maxPiece): "in is read as hex\n",
	} {
		if _, notices, _ := read(text); notices != want {
			t.Errorf("%.40q gives %q, want %q", text, notices, want)
		}
	}
}
