package capture

import (
	"bytes"
	"encoding/hex"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"golang.org/x/text/encoding/unicode"
)

func decode(text string) ([]byte, error) {
	return io.ReadAll(NewHexReader("in.hex", strings.NewReader(text)))
}

func TestFormsThatPeopleType(t *testing.T) {
	const want = "\x1B@\r"
	for _, text := range []string{
		"1b400d", "1B 40 0D\n", "1B-40-0D", "1b:40:0d", "0x1B, 0x40, 0x0D", "{0X1B,0x40,0xD};", "0x1b400d",
		`\x1b\x40\x0d`, `"\x1b\x40\x0d"`, `b'\x1b\x40\x0d'`, "1b\r\n\r\n\t40\r0d", "1b\u00A040 0d", "\uFEFF1b400d",
		"# sale\n1b 40 # initialize\n0d // return",
		"// sale\n00000000: 1b40 0d   .@.",
		"00000100: 1b40 0d   edited",
		"0040   1b 40 0d", "1b40 0d", "1b40  0d", "[1B][40][0D]", `["1b", "40", "0d"]`, `\x1b \x40 \x0d`, "1B - 40 - 0D", "#1\n1b 40 0d #2",
		"1b 40   # .@\n0d", "  1b 40\n  0d\n",
	} {
		if got, err := decode(text); err != nil || string(got) != want {
			t.Errorf("%q is %q, %v; want %q", text, got, err, want)
		}
	}
}

func TestRefusals(t *testing.T) {
	const row = "00000000  1b 40  |.@|\n"
	for text, want := range map[string]string{
		"1b 40\n0d 0":                "in.hex:2:4: an odd number",
		"1b zz":                      "in.hex:1:4: 'z' is not hex",
		"\x1B@Tea":                   "--input raw",
		"1b \x82":                    "in.hex:1:4: this is not UTF-8",
		`b'\x0cAB'`:                  "in.hex:1:7: this may be text or hex",
		"0000000 401b 6554\n":        "cut short",
		"00000000: 6162 6364 abcd\n": "an offset",
		"00000000: 0c0d0a1f  ....\n": "two ways",
		"31,20,17":                   "looks like a decimal list",
		"27 81 65 84 13":             "looks like a decimal list",
		"31 36 10 2":                 "looks like a decimal list",
		"[54, 65, 61]":               "looks like a decimal list",
		"{0x1F, 0x24, 10, 0x02}":     "in.hex:1:14: among numbers with 0x",
		"{0x1B, -0x7C}":              "below zero",
		"{0x1B, 0x4":                 "never closed",
		"{0x1B, ' '}":                "text as well as hex",
		`1B 51 41 "20" 0D`:           "may be text or hex",
		`b'\x0c 12:30'`:              "may be text or hex",
		`b'\x0c \x0d'`:               "text as well as hex",
		`b'\x0c#1'`:                  "'#' is not hex",
		"#12#27'Tea'":                "looks like source code",
		"#12":                        "Delphi",
		"0c\n#27#64":                 "in.hex:2:1: this may be a comment",
		"[10:42:30] 0C":              "a date or a time",
		"0c\n10:42:31 1B 40":         "in.hex:2:1: this may be a date or a time",
		"2026-12-21 0C":              "a date or a time",
		"1798005969 1B 40":           "may be a time",
		"20261221 104230 1B 40":      "a date or a time",
		"10-42-30 1B 40":             "a date or a time",
		"00011011 01000000":          "bits or hex",
		`\x0c----`:                   "may be text",
		"12: 1B 51":                  "an offset, a length or a time",
		"[12] 1B 51":                 "an offset, a length or a time",
		"0c\n0010  1b 40":            "in.hex:2:1: this line seems to start with an offset",
		"61 62 63 64   abcd":         "in.hex:1:15: this looks like the text",
		"31 32    12":                "this looks like the text",
		" 1b0c 4151\n":               "od -An",
		"\t0x0000:  4500 0035 2330 4000 4006 1991 7f00 0001\n\t0x0010:  7f00 0001\n": "tshark -r",
		row + "00000010  0d  |.|\n":  "in.hex:2:1: this row is at offset 10",
		row + "$ exit\n":             "in.hex:2:1: this line is not a row",
		row + "*\n":                  "ends on a * line",
		row + "*\n7ffffffe\n":        "more than 1 GiB",
		row + "ffffffffffffffffff\n": "too large",
	} {
		if got, err := decode(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q is %q, %v; want %q", text, got, err, want)
		}
	}
}

// spellings returns data written in each way.
func spellings(data []byte) []string {
	var xxd strings.Builder
	offset := 0
	for row := range slices.Chunk(data, 16) {
		var groups []string
		for group := range slices.Chunk(row, 2) {
			groups = append(groups, hex.EncodeToString(group))
		}
		fmt.Fprintf(&xxd, "%08x: %-39s  %s\n", offset, strings.Join(groups, " "), strings.TrimSpace(dotted(row)))
		offset += len(row)
	}
	return []string{
		each(data, "%02x"), "\uFEFF" + each(data, "%02x"), " " + each(data, "%02x"), each(data, "%02X "), each(data, "%02X-"), each(data, "%02x\u00A0"), each(data, "0x%02X, "), each(data, "0x%x"),
		each(data, `\x%02x`), each(data, "%02x\r\n"), xxd.String(), hex.Dump(data),
	}
}

func TestLinesOfAnyLength(t *testing.T) {
	data := bytes.Repeat([]byte("\x00\x1B@Tea\xF0"), maxPiece/3)
	for i, text := range spellings(data) {
		if got, err := decode("#" + strings.Repeat("x", 5*maxPiece) + "\n" + strings.TrimPrefix(text, "\uFEFF")); err != nil || !bytes.Equal(got, data) {
			t.Errorf("form %d after a long comment gives %d bytes of %d, %v", i, len(got), len(data), err)
		}
		if got, err := decode(text); err != nil || !bytes.Equal(got, data) {
			t.Errorf("form %d gives %d bytes of %d, %v", i, len(got), len(data), err)
		}
	}
	want := fmt.Sprintf("in.hex:1:%d:", 9*maxPiece+1)
	if _, err := decode(strings.Repeat("1b ", 3*maxPiece) + "z"); err == nil || !strings.HasPrefix(err.Error(), want) {
		t.Errorf("got %v, want a fault at %s", err, want)
	}
}

func TestAdvice(t *testing.T) {
	for text, want := range map[string]bool{
		"1B 40 54 65 61":                       true,
		`\x0c\x54\x65`:                         true,
		"546f74616c20322e3230\n":               true,
		strings.Repeat("1b 40 54 ", 500):       true,
		"00000000  20 20  |  |\n*\n00001000\n": true,
		"":                                     false,
		"2.20":                                 false,
		"12 50":                                false,
		"10,00 25,50 12,00 99,99":              false,
		"4006381333931234":                     false,
		"2024-01-15 12:30:45 10 # Table":       false,
		"DECAFE":                               false,
		"CAFE FACE BEEF FEED":                  false,
		"Tea 2.20\r\nTotal 2.20":               false,
		"\x1B@1b 40 0d":                        false,
		strings.Repeat("Tea 2.20 ", 500):       false,
		strings.Repeat("12 34 56 78 90 ", 500): false,
	} {
		if got := Advice("", []byte(text)) != ""; got != want {
			t.Errorf("Advice(%.40q) = %v", text, got)
		}
	}
}

func FuzzEveryFormDecodesAlike(f *testing.F) {
	for _, seed := range []string{"", "\x00\x00\x00\x00\x00", "\x1B@Tea 2.20\r\n|cafe| # 1b 40  0d *", "\x00\x01\x10\x11", "  ab", "abba ab"} {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		for _, text := range spellings(data) {
			wide, _ := unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM).NewEncoder().String(strings.ReplaceAll(text, "\n", "\r\n"))
			for _, r := range []io.Reader{
				NewHexReader("", strings.NewReader(text)),
				iotest.OneByteReader(NewHexReader("", iotest.OneByteReader(strings.NewReader(text)))),
				NewHexReader("", iotest.DataErrReader(strings.NewReader(wide))),
			} {
				if got, err := io.ReadAll(r); err != nil || !bytes.Equal(got, data) {
					t.Fatalf("%q is %q, %v; want %q", text, got, err, data)
				}
			}
		}
	})
}

func FuzzAnyTextReadsAlike(f *testing.F) {
	for _, seed := range []string{"1b 40 # a\r\n0x1", `b'\x1b'`, "00000000  1b 40  |.@|\n*\n00000010\n", "00000000: 1b40  .@\n", "\xFF\xFE1\x00b\x00"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		const most = 1 << 16
		whole, wholeErr := io.ReadAll(io.LimitReader(NewHexReader("", strings.NewReader(text)), most))
		split, splitErr := io.ReadAll(io.LimitReader(NewHexReader("", iotest.OneByteReader(strings.NewReader(text))), most))
		if (wholeErr == nil) != (splitErr == nil) || wholeErr == nil && !bytes.Equal(whole, split) {
			t.Fatalf("%q is %q, %v at once, but %q, %v bytewise", text, whole, wholeErr, split, splitErr)
		}
		Advice("", []byte(text))
	})
}
