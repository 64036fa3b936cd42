package capture

import (
	"io"
	"strings"
	"testing"
)

func TestTheBaseOfAList(t *testing.T) {
	readsAll(t, map[string]string{
		"54 65\n0C\n61": "Te\fa",
		"[\n1B, 0x40]":  "\x1B@",
		"54,(65)":       "6A",
		"[54,65\n66]":   "6AB",
		"20 101  ,":     "\x14e",
		"101 5":         "e\x05",
		"(\nchr(12))":   "\f",
		"[54, 65,\n1B]": "Te\x1B",

		"[54, 65]":            "6A",
		"54,101":              "6e",
		"[54 101]":            "6e",
		"65,12":               "A\f",
		"54 101":              "6e",
		"5 66":                "\x05B",
		"27 5":                "\x1B\x05",
		"12 65 5":             "\fA\x05",
		"31 17 5":             "\x1F\x11\x05",
		"5 05 101":            "\x05\x05e",
		"-12 65":              "\xF4A",
		"101 089":             "eY",
		"027 064":             "\x1B@",
		"027,064":             "\x1B@",
		"089,064":             "Y@",
		"[033][064]":          "!@",
		"101, 102":            "ef",
		"27, 64 // a\n12#b":   "\x1B@\f",
		"27,  64 ,12":         "\x1B@\f",
		"27  64,12":           "\x1B@\f",
		"54 65 0C":            "Te\f",
		"54 05":               "T\x05",
		"5465":                "Te",
		"54 65\n61 0d\nzz zz": "Tea\r",
		"54 65   Te":          "Te",
		"54-65":               "Te",
		"[\n1B, 40]":          "\x1B@",
		"[\n27, 64]":          "\x1B@",
		"[\n0x1B, 64]":        "\x1B@",
		"[27, 64,\n0x0C]":     "\x1B@\f",
		"27, 64,\n0x0C":       "\x1B@\f",
		"[27\n, 0x0C]":        "\x1B\f",
	})
	refusesAll(t, map[string]string{
		"27 65, 12":     "may be decimal",
		"20 20":         "may be decimal",
		"[27, *64]":     "is no part of a literal",
		"[27, 64, -\n]": "",

		"54,65":      "may be decimal",
		"31,54":      "may be decimal",
		"19,54":      "may be decimal",
		"[12 54]":    "may be decimal",
		"12 54 13":   "may be decimal",
		"27":         "may be decimal",
		"27,":        "may be decimal",
		"54 65 6":    "may be decimal",
		"31 54 5":    "",
		"1 2 3":      "may be decimal",
		"101 102":    "octal",
		"033,064":    "may be octal",
		"{033}":      "may be octal",
		"027, 64":    "may be octal",
		"[27, -129]": "-129 is not a byte",
		"5 1234":     "",
		"[27, 64]\n" + strings.Repeat("1\n", maxAhead/2) + "1B":  "not a decimal number",
		"[27, 64]\n" + strings.Repeat("1\n", maxAhead/2) + "1-2": "not a decimal number",
	})
}

func readHex(text string) (data, notices string, err error) {
	r := NewHexReader("in", strings.NewReader(text))
	r.Notice = func(notice string) { notices += notice + "\n" }
	out, err := io.ReadAll(r)
	return string(out), notices, err
}

func TestAHexFileIsTakenForHexUnlessMuchSpeaksAgainstIt(t *testing.T) {
	const row = "00000000  61 61 61 61 61 61 61 61  61 61 61 61 61 61 61 61  |aaaaaaaaaaaaaaaa|\n"
	for text, want := range map[string]string{
		followedRow("", 0, "a"):             "",
		"[1B\n[  ]]":                        "",
		"1b:40 0d\n20:31:32":                "",
		"0x1B 05":                           "",
		"0x1B 0012":                         "fault: may be decimal",
		strings.Repeat("61,", 16) + sixteen: "",

		"":                           "",
		"# nothing\n":                "",
		"1B 40":                      "",
		"12 54":                      "note: may be decimal",
		"31 54 65":                   "note: may be decimal",
		"54 65 13 10":                "note: may be decimal",
		"12 54 65":                   "fault: decimal list",
		"31 85 65":                   "fault: decimal list",
		"54 65 13":                   "fault: decimal list",
		"[101]":                      "fault: odd number",
		"104230 1B 40\n104231 1B 40": "note: in:1:1: the first number is read as bytes",
		"00000000 01000000":          "",
		"31 32  ..":                  "fault: '.' is not hex",
		"2d 2d  --":                  "",
		"ff fb 2c ff fd 03":          "",
		row:                          "note: may be cut short",
		xxdSale + "00000008: 1b40\n": "",
		xxdSale + "00000008: 1b40":   "fault: no text",
		xxdSale + xxdSale:            "fault: one is missing",
		"`1B 40`":                    "fault: is not hex",
		"1B\n#1'a'":                  "fault: may be a comment",
		"\x1B[32m1B":                 "fault: is not hex",
		"1B\x00\x00\x00":             "fault: not UTF-8",
		"1B 40\n*\n":                 "fault: with -v",
		"1B zz":                      "fault: for a log or source code",
		"00 01 02 03\n" + xxdSale:    "fault: seems to start with an offset",
		"{0x001B, 0x40}":             "fault: one byte or two",
		`\x1b40`:                     `fault: \x takes two digits`,
		`\x1b 40`:                    "fault: may be text or hex",
		`\x1b-\x40`:                  "",
		`"1b`:                        "fault: never closed",
		`"1b'`:                       "fault: between these quotes",
		`"1b # 40"`:                  "fault: '#' is not hex",
		`"1b[40"`:                    "",
		`'b'\x1b'`:                   "fault: odd number",
		"1B -40":                     "",
		"1B,-A0":                     "",
		"1B,-40":                     "fault: below zero",
		"1B -40, 0D":                 "fault: below zero",
		"[1B -40]":                   "fault: below zero",
		"10:42:30:1B":                "",
		"1B-10:42":                   "",
		"1B 2026-12-21":              "fault: a date or a time",
		"0x1B 0C":                    "",
		"0x1B A":                     "fault: odd number",
		"0x61 0x62  ab":              "",
		"1B\n  ab":                   "",
		"61 62 ab":                   "",
		"61 62\tab":                  "fault: looks like the text",
		strings.Repeat("61 ", 16) + strings.Repeat("a", 16): "fault: looks like the text",
	} {
		_, notices, err := readHex(text)
		got := ""
		if notices != "" {
			got = "note: " + notices
		}
		if err != nil {
			got = "fault: " + err.Error()
		}
		kind, part, _ := strings.Cut(want, " ")
		if !strings.HasPrefix(got, kind) || !strings.Contains(got, part) || want == "" && got != "" || strings.Count(notices, "first number") > 1 {
			t.Errorf("%q gives %q, want %q", text, got, want)
		}
	}
}

func TestPlainHexAmongOtherForms(t *testing.T) {
	readsAll(t, map[string]string{
		" " + strings.Repeat("1B ", maxPiece): strings.Repeat("\x1B", maxPiece),
		strings.Repeat("1B ", 70) + `"Tea"`:   strings.Repeat("\x1B", 70) + "Tea",
		`b'1b'`:                               "1b",
		`b'1b400'`:                            "1b400",

		`\x1b \x40`:          "\x1B@",
		"\\x1b\\x40\nTea\\r": "\x1B@Tea\r",
		`['0x41', '0x42']`:   "AB",
		"0x1B 0x40":          "\x1B@",
		"1B 40  .@":          "\x1B@",
		"23 41     #A":       "#A",
	})
	refusesAll(t, map[string]string{
		// Only so many bytes of a line are kept, so no text can be checked against more.
		"1B\n" + strings.Repeat("7a ", 300) + " " + strings.Repeat("z", maxShown+1): "is not hex",

		"104230 1B 40":     "no dump, log",
		"1B\n104230 1B 40": "may be a time or an offset",
		"0x1B 0x40\n64":    "among numbers with 0x",
		"1B, 40,\n0x0C 64": "among numbers with 0x",
		"54-65\n'a'":       "may be text or hex",
		`\x1b   @`:         "no dump, log",
	})
}

func TestTheNotationsOfManuals(t *testing.T) {
	readsAll(t, map[string]string{
		"[27][ESC]":          "\x1B\x1B",
		"[0x0C] * 2":         "\f\f",
		"[12] * 2":           "\f\f",
		"Tea (x)<CR>":        "Tea (x)\r",
		"<27>a[1B]<64>":      "\x1Ba[1B]@",
		"Tea:1B<27><64><CR>": "Tea:1B\x1B@\r",
		"ESC 51 05":          "\x1BQ\x05",
		"<5>":                "\x05",
		"<ESC><x>":           "\x1B<x>",
		"<ESC>1B":            "\x1B1B",
		"<101><1B><05>":      "e\x1B\x05",

		"[1B][40] [27h]":        "\x1B@'",
		"[ESC] [101]":           "\x1Be",
		"[0x1B][0x40]":          "\x1B@",
		"[ESC] @":               "\x1B@",
		"<27> <64>":             "\x1B@",
		"<101> <64>":            "e@",
		"<esc>@":                "\x1B@",
		"<#27><#64>":            "\x1B@",
		"<0x1B>":                "\x1B",
		"<1B>H":                 "\x1BH",
		"<1B>H <40>H":           "\x1B@",
		"<27>H<64>H":            "'d",
		"<1B>H<40>":             "\x1BH@",
		"<ESC>H<ESC>H":          "\x1BH\x1BH",
		"<ESC> <CR>":            "\x1B\r",
		"<ESC> \"a\" <CR>\"b\"": "\x1Ba\rb",
		"<1B>,<40>":             "\x1B@",
		"<ESC>a[40] 1B":         "\x1Ba[40] 1B",
		"<ESC> a<CR>":           "\x1B a\r",
		"<ESC>a<123456><b\n":    "\x1Ba<123456><b",
		"<ESC>a<1B]b<CR>":       "\x1Ba<1B]b\r",
		"<ESC>a 1B <27><64>":    "\x1Ba 1B \x1B@",
		"Tea<CR>":               "Tea\r",
		"Tea<ESC>@":             "Tea\x1B@",
		`Tea "a"<CR>b`:          "Tea \"a\"\rb",
		"TOTAL=5<CR>b":          "TOTAL=5\rb",
		`"Tea"<CR>`:             "Tea\r",
		"Esc '@'":               "\x1B@",
		"ESC 05":                "\x1B\x05",
		"ESC 51 41h":            "\x1BQA",
		"ESC 51 0C":             "\x1BQ\f",
		"ESC 51 4A":             "\x1BQJ",
		"ESC & 01":              "\x1B&\x01",
		"1B 40 CR":              "\x1B@\r",
		`1B "a\"\\"`:            "\x1Ba\"\\",
		`1b d1 "a"`:             "\x1B\xD1a",
		`1B da "a"`:             "\x1B\xDAa",
		`1B D1 FF "a"`:          "\x1B\xD1\xFFa",
		"<1B><d1><FF>":          "\x1B\xD1\xFF",
		"<FF><05>":              "\xFF\x05",
		"<FF>":                  "\xFF",
		"1Bh,40h":               "\x1B@",
		"$1B $40":               "\x1B@",
	})
	refusesAll(t, map[string]string{
		"ESC $1B.": "may be text",
		"ESC $01B": "may be text",
		"SOH 51":   "decimal or hex",

		"<ESC><1B><FF>": "form feed",
		"<ESC> FF":      "form feed",
		"<1B><27><64>":  "decimal or hex",
		"<64>":          "decimal or hex",
		"<300>":         "is no byte",
		"ESC 27 64":     "decimal or hex",
		"ESC d1":        "parameter's name",
		"ESC t n":       "parameter's name",
		"ESC Tea":       "may be text",
		"ESC 1B.":       "may be text",
		"ESC 1B$40":     "may be text",
		"ESC $1":        "may be text",
		"ESC $1B2":      "may be text",
		"ESC , @":       "may be text",
		"ESC @ ä":       "code page",
		`ESC "a\n"`:     "has an escape",
		"<ESC>a<C":      "cut short",
		"ESC @ a<CR>":   "write them all alike",
		"ESC = 27\nESC": "a number alone",
		"esc @":         "no bytes",
	})
}
