package capture

import (
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"
	"testing/iotest"
)

const (
	sixteen      = "aaaaaaaaaaaaaaaa"
	sixteenCells = "61 61 61 61 61 61 61 61 61 61 61 61 61 61 61 61"
)

func TestOffsetsAreToldFromBytes(t *testing.T) {
	for text, want := range map[string]bool{
		"1234 20 20":    false,
		"1234: 6162 ab": false,

		"0000 1b 40":                    true,
		"1234 1b 40   .@":               true,
		"1234 1b 40":                    false,
		"1234 1b 40   edited":           false,
		"1234 1b 41   # A":              false,
		"123 1b 40   .@":                false,
		"123456789012345678 1b 40   .@": false,
		"0000000 ":                      false,
		"1234 4142   AB":                false,
		"1234x 1b 40   .@":              false,
	} {
		if got := isOffsetRow(text); got != want {
			t.Errorf("isOffsetRow(%q) = %v", text, got)
		}
	}
}

func TestTheCellsOfARow(t *testing.T) {
	const refused = "refused"
	for text, want := range map[string]string{
		" 61 61 61 61 61 61 6161-62":      refused,
		" 61 61 61 61 61 61 61 61    62":  refused,
		" 31 32 1b 33 34 1b 1b 1b  12 34": "12\x1B34\x1B\x1B\x1B\x124",

		" 61 62  ab":                         "ab",
		" 61 62\tedited":                     "ab",
		" 61 62 |edited|":                    "ab",
		" 1b 61 .a":                          "\x1Ba",
		" 61 62 edited":                      refused,
		"  edited":                           refused,
		"  ..":                               refused,
		"":                                   refused,
		" 61 62-63":                          refused,
		" 6162-63":                           refused,
		" 61 623":                            refused,
		" 61 62  63":                         refused,
		" 61 62  6364":                       "ab",
		" 6162  6364":                        refused,
		" 6162 6364  65":                     refused,
		" 61 62 63 64  65":                   "abcde",
		" 61 62 63 64    65":                 refused,
		" 6162 ab":                           refused,
		" 61 61 61 61 61 61 61 61-62":        "aaaaaaaab",
		" 61 61 61 61 61 61 61 61    - 62":   "aaaaaaaab",
		" 61 61 61 61 61 61 61 61  - edited": "aaaaaaaa",
		" " + sixteenCells + " " + sixteen:   sixteen,
		" " + sixteenCells + " edited":       sixteen,
		" " + sixteenCells + " 62":           sixteen + "b",
		" 31 1b 32 1b  12":                   "1\x1B2\x1B\x12",
		" 1b 61" + " " + strings.Repeat(".", 20) + "a": refused,
	} {
		got := refused
		if c, ok := readCells(nil, text, true); ok {
			got = string(c.data)
		}
		if got != want {
			t.Errorf("%q is %q, want %q", text, got, want)
		}
	}
}

func TestDumpsWithFewSigns(t *testing.T) {
	readsAll(t, map[string]string{
		strings.ReplaceAll(xxdSale, " ", "\u00A0"): sale,

		"000000":                       "\x00\x00\x00",
		"00000000: 6261 ab\n":          "ba\xAB",
		"00000000: 01100001  edited\n": "\x01\x10\x00\x01",
		"000000" + strings.Repeat(" 2020", 8) + "\n*\n000040\n":      strings.Repeat(" ", 64),
		"0000000 61 62\n0000002    \n":                               "ab",
		"0000000: 6162  ab\n":                                        "ab",
		"0000000 61 62 ab\n0000003\n":                                "ab\xAB",
		"00000000  " + halves([]byte("a")) + " |edited|\n00000001\n": "a",
		strings.Repeat("0010  ", maxPiece):                           strings.Repeat("\x00\x10", maxPiece),

		"1234 61 62 63 64\n1238 65":                           "abcde",
		"000000" + strings.Repeat("    ", 2) + "\n000002\n":   "  ",
		"0000000" + strings.Repeat("    ", 2) + "\n0000002\n": "  ",
		"000010 61 62\n":                                         "ab",
		"000000  " + sixteenCells + "\n":                         sixteen,
		"00000000: " + sixteenCells + "  |edited|\n":             sixteen,
		"00000000  " + sixteenCells + "  edited\n":               sixteen,
		"00000000  61  |a|\n":                                    "a",
		"00000000  " + sixteenCells + "  |a|\n00000010\n":        sixteen,
		"0000: " + sixteenCells + "\n\n0000: 62\n":               sixteen + "b",
		"TX 0000: " + sixteenCells + "\nTX 0000: 62\n":           sixteen + "b",
		"[10:42] 0000: " + sixteenCells + "\n[10:42] 0000: 62\n": sixteen + "b",
		"0000  " + sixteenCells + "\n0010\n0000  62\n":           sixteen + "b",
		"0000: 61  a\n0001: 00 20 84\n":                          "a\x00 \x84",
		"0000: 61\n0001: 62\n":                                   "ab",
		"0000: 61  a\n0001: 62  b\n":                             "ab",
		"00000000  61 62  |ab|\n*\n00000005\n":                   "ababa",
		"0000000 6261 0063\n0000003\n":                           "abc",
		"0000000    6261    6463                \n0000004\n":     "abcd",
		"00000000:     6261  ab\n":                               "ab",
		"00000000: 6162 6364  badc\n":                            "badc",
		"00000000: 61616161  ....\n":                             "aaaa",
		"00000000: 6162 63  bac\n":                               "abc",
		"00000000: 616263  cba\n":                                "abc",
		"00000000: 20202020\n":                                   "    ",
		"00000000: 01100001  a\n":                                "a",
		"00000000: 0110  ..\n":                                   "\x01\x10",
		" 1b40\n":                                                "\x1B@",
		" 4142":                                                  "AB",
		"    0c\n":                                               "\f",
	})
	refusesAll(t, map[string]string{
		"face = 'a\u00A0b'":      "encoding",
		"b'a\u00A0b'":            "encoding",
		"char a[] = \"\u00A0\";": "encoding",

		"00000: 61\n0000: 62\n":                  "one is missing",
		xxdSale + "00000008: 1b40\n":             "has no text",
		" 1b40 4151\n":                           "od -An",
		"    12\n":                               "may be decimal",
		"0000000   a0033\n0000002\n":             "no known form",
		"00000000: 0c0d0a1f0c0d0a1f  ........\n": "two ways",
		"0000000   a\n0000005\n":                 "one is missing",
		"000000   a    ":                         "cut short",
		"0000: 61\n7ffffffe: 62\n":               "one is missing",
		"0000000" + sixteenCells[2:26] + "\n0000010" + sixteenCells[2:26] + "\n*\n0000033\n": "one is missing",

		"1234 61 62\n1236 65":                        "",
		"1234 61 62 63 64 zz\n1238 65":               "no dump",
		"000000 " + sixteenCells + "\n":              "lacks the last line",
		"000000 61 62  >ab<\n":                       "lacks the last line",
		"000000 6261  >xy<\n000002\n":                "",
		"00000000  " + sixteenCells + "  |a|\n":      "lacks the last line",
		"0000: " + sixteenCells + "\n0000: 62\n":     "one is missing",
		"0000: 61\n0000  62\n":                       "one is missing",
		"0000: 61\n00000: 62\n":                      "one is missing",
		"0000: 61\n0000:\n":                          "one is missing",
		"0000: 61\n0001: zz\n":                       "not a row like the first",
		"0000: 61 62\n*\n0005: 63\n":                 "one is missing",
		"0000: 61 62\n0002:\n*\n0004: 63\n":          "one is missing",
		"0010: 61 62\n*\n0011:\n":                    "one is missing",
		"0000000 6261 6463\n0000003\n":               "one is missing",
		"0000000 6261 0000\n0000002\n":               "one is missing",
		"0000000 6261 0063\n0000003 6261\n0000005\n": "one is missing",
		"0000000 6261 0063\n0000005\n":               "one is missing",
		"0000000 6261 6463\n":                        "cut short",
		"0000000   a  zz\n0000002\n":                 "no known form",
		"0000000   a  \\z\n0000002\n":                "no known form",
		"0000000   a  tn\n0000002\n":                 "no known form",
		"0000000   a 101\n0000002\n":                 "no known form",
		"0000000   a 999\n0000002\n":                 "no known form",
		"0000000   a   \x7F\n0000002\n":              "no known form",
		"0000000   ax  b\n0000002\n":                 "no known form",
		"0000000  200  -12\n0000002\n":               "no known form",
		" 1b0c\n":                                    "od -An",
		" 4142\n":                                    "od -An",
		" 1b404142\n":                                "od -An",
		" 1b0c 4151  >..QA<\n":                       "od -An",
	})
}

// A dump whose rows could be read in two ways is held back, but not for ever.
func TestALongDumpIsSettledEarly(t *testing.T) {
	var text strings.Builder
	for i := range 2 * maxHeldRows {
		fmt.Fprintf(&text, "%08x: 0c0d0a1f  ....\n", 4*i)
	}
	refuses(t, text.String(), fmt.Sprintf("in:%d:1: this dump can be read in two ways", maxHeldRows+1))
}

func TestWholePacketsAreRefused(t *testing.T) {
	const (
		hosts = "7f0000017f000001"
		rest  = "0000000000000000000000000000000000000000"
	)
	for text, isPacket := range map[string]bool{
		"450000352330400040061991" + hosts:         true,
		"450000352330400040110000" + hosts:         true,
		"02000000450000352330400040060000" + hosts: true,
		"450000352330400040061992" + hosts:         false,
		"450000352330400040070000" + hosts:         false,
		"460000352330400040060000" + hosts:         false,
		"6000000000200640" + rest:                  true,
		"6100000000200640" + rest:                  false,
		"6000000000200740" + rest:                  false,
		"6000000000200641" + rest:                  false,
		"1b00101010101010ffff" + rest:              true,
		"1c00101010101010ffff" + rest:              true,
		"1b40101010101010ffff" + rest:              false,
		"1b00101010101010fffe" + rest:              false,
		"1a1010101010ffff5303" + rest:              true,
		"1a1010101010ffff4303" + rest:              true,
		"1a1010101010ffff4403" + rest:              false,
		"1a1010101010ffff5304" + rest:              false,
		"1a1010101010fffe5303" + rest:              false,
		"d4c3b2a1":                                 true,
		"0a0d0d0a0000001c1a2b3c4d":                 true,
		"0a0d0d0a0000001c1a2b3c4e":                 false,
		"fffb2c0c546561":                           false,
		"fff92cfff92c":                             false,
		"ffff2cffff2c":                             false,
		"0cfb2c0cfb2c":                             false,
	} {
		if _, _, err := read(text); (err != nil) != isPacket {
			t.Errorf("%s gives %v", text, err)
		}
	}
}

func TestAdviceNeedsEvidence(t *testing.T) {
	const hex, capture, none = "--input hex", "--input capture", ""
	for text, want := range map[string]string{
		"1B 40 41\n" + strings.Repeat("it is\n", maxSample): capture,
		`b'\x0c` + strings.Repeat("T", maxSample):           capture,
		`\x0c\x0d` + strings.Repeat("T", maxSample):         capture,
		"[54 101 102]":      none,
		"4A,41,42,43,44,45": none,
		"4141424344454647":  none,

		"\xD4\xC3\xB2\xA1":               "tshark",
		"1B 40":                          hex,
		"1F 40":                          hex,
		"1A 40":                          none,
		"1B":                             none,
		"0C 41":                          none,
		"1B 40 41\nit is":                capture,
		"1B 40 41\nzz":                   capture,
		"[54, 65, 61]":                   capture,
		"[54, 65]":                       none,
		"54,101,102":                     none,
		"[54, 65,]":                      none,
		"TX: 4A 41":                      capture,
		"TX: 4A":                         none,
		"> 4A 41":                        capture,
		"TX: 54,101":                     capture,
		"> 54,101":                       none,
		"4A 41 42 43 44 45 46":           none,
		"8A 41 42 43 44 45 46 47":        hex,
		"8A 41 42 43 44 45 46 47\nit is": none,
		"4A 41 42 43 44 45 46 0A\nit is": capture,
		"41 41 42 43 44 45 46 47":        none,
		"54,101,102,103,104,105":         capture,
		"54 101 102 103 104 105":         capture,
		`"Tea 2.20"`:                     none,
		`"Tea, 2.20"`:                    capture,
		`"Tea 2.2A"`:                     none,
		`b'Tea'`:                         capture,
		`sp.Write(27);`:                  capture,
		" 1250 1990\n":                   none,
		" 1250 1990 2500\n":              capture,
		"1B 40 41\n\x1B@":                none,
		"\x1B[32m1B 40\x1B[0m":           capture,
		"<Buffer 41":                     capture,
		"1B 40 41\n" + strings.Repeat("1B40", maxSample):        hex,
		strings.Repeat("[1B, 40,\n", maxSample):                 hex,
		"1B 40 41\nit is\n" + strings.Repeat("1B\n", maxSample): capture,
		"1B 40 41 4": none,
	} {
		if got := Advice("in", []byte(text)); !strings.Contains(got, want) || want == none && got != "" {
			t.Errorf("%.60q gets %q, want %q", text, got, want)
		}
	}
}

func TestAReaderEndsWithItsSource(t *testing.T) {
	broken := errors.New("broken")
	r := NewReader("in", io.MultiReader(strings.NewReader("0C 0D\n"), iotest.ErrReader(broken)))
	if got, err := io.ReadAll(r); string(got) != "\f\r" || !errors.Is(err, broken) {
		t.Errorf("got %q, %v", got, err)
	}
	// Closing stops a capture of 1 GiB, and one that has not begun.
	for _, size := range []int{1, 0} {
		r = NewReader("in", strings.NewReader("00000000  61  |a|\n*\n40000000\n"))
		_, _ = io.ReadFull(r, make([]byte, 2*size))
		_ = r.Close()
		if n, err := r.Read(make([]byte, 1)); n != 0 || !errors.Is(err, errClosed) {
			t.Errorf("after Close, Read gives %d, %v", n, err)
		}
	}
}
