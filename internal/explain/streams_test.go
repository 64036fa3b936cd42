package explain_test

// This file makes the streams of a careless till. Random bytes would seldom reach the
// heuristics, which wait for nearly right commands and for words.

import (
	"bytes"
	"encoding/binary"
	"encoding/hex"
	"math/rand/v2"
	"slices"
	"strings"
	"unicode/utf16"

	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/eeprom"
	"github.com/vfdemu/vfdemu/font"
	"github.com/vfdemu/vfdemu/parser"
)

var texts = []string{
	"Tea", "TOTAL", "Bread", "Total 12.50", "2.20", "1,250.00", "12,50", "123456789.00", "$5", "1", "12", "0102", " ",
	"Tea             2.20", strings.Repeat("Welcome ", 5), "[x]@{y}", "!#1Tea", "A", "AAAA",
	"Käse 2,50 €", "€3.20", "Café crème", "Dziękujemy", "Молоко 89", "Ευχαριστώ", "ｺｰﾋｰ", "Baker’s", "“Big”", "9–17",
	"╔══╗", "\uFEFFTea", "寿司", "\u00FF", "\u0080",
	"ESC @", "1B 40", "1F240102Total", `\x1b`, "0C", "1b5141",
	"\r", "\n", "\r\n", "\r\n", "\n\r", "\f", "\x00", "\x1B", "\x1F",
	"\x1B[2J", "\x1B[0m", "\x1B[3;1H", "\x1B[15;2H", "\x1B[2,1J", "\x1Bp\x00\x19\xFA", "\x1DV\x00", "\x1B!\x08",
}

// till makes random choices.
type till struct {
	*rand.Rand
	// own is the table that most of its commands come from. Favourites come again and again.
	own, favourites []parser.Command
}

func pick[T any](t *till, from []T) T { return from[t.IntN(len(from))] }

func (t *till) oneIn(n int) bool { return t.IntN(n) == 0 }

// settings returns those of some display.
func (t *till) settings() device.Settings {
	for {
		s := device.Settings{Emulation: pick(t, parser.Sets()).String()}
		if t.oneIn(3) {
			s.Emulation = pick(t, []string{"cd5220", "epson"}) // most quirks are theirs
		}
		if t.oneIn(3) {
			s.Model = pick(t, device.Models())
		}
		if t.oneIn(3) {
			s.CodePage = pick(t, font.Pages()).String()
		}
		if t.oneIn(4) {
			s.Charset = pick(t, font.Nationals()).String()
		}
		share := pick(t, []int{2, 5, 100})
		s.Quirks = slices.DeleteFunc(device.Quirks(), func(string) bool { return !t.oneIn(share) })
		if s.Check() == nil {
			return s
		}
	}
}

// memory returns an EEPROM, which is most often blank.
func (t *till) memory() (m eeprom.Image) {
	if !t.oneIn(3) {
		return m
	}
	m.Emulation = pick(t, []string{"", "epson", "dsp800"})
	m.Country = pick(t, []string{"", "factory", "user", "germany", "russia"})
	m.Messages = [2]string{"Welcome", "2.20"}
	for range t.IntN(40) {
		m.Glyphs[' '+t.IntN(0x100-' ')].Defined = true
	}
	return m
}

// drive has the till send the commands of a table.
func (t *till) drive(table []parser.Command) {
	t.own = table
	t.favourites = []parser.Command{pick(t, table), pick(t, table), pick(t, table)}
}

// burst returns some commands and text.
func (t *till) burst() (data []byte) {
	for range 1 + t.IntN(8) {
		switch t.IntN(8) {
		case 0, 1:
			data = append(data, t.command(pick(t, t.own))...)
		case 2, 3:
			data = append(data, t.command(pick(t, t.favourites))...)
		case 4:
			data = append(data, t.command(pick(t, pick(t, parser.Sets()).Commands()))...)
		default:
			data = append(data, t.text()...)
		}
	}
	return t.spoiled(data)
}

// spoiled returns data, now and then as a faulty program or line would send it.
func (t *till) spoiled(data []byte) []byte {
	var characters []rune
	for _, b := range data {
		characters = append(characters, rune(b))
	}
	switch t.IntN(60) {
	case 0:
		return []byte(string(characters))
	case 1:
		return t.wide(characters)
	case 2:
		return []byte(strings.ToUpper(hex.EncodeToString(data)))
	case 3:
		return bytes.ReplaceAll(data, []byte("\n"), []byte("\r\n"))
	case 4:
		return bytes.ToLower(data)
	case 5:
		return bytes.Repeat(data, t.IntN(20))
	}
	return data
}

func (t *till) wide(text []rune) []byte {
	order := pick(t, []binary.ByteOrder{binary.LittleEndian, binary.BigEndian})
	data, _ := binary.Append(nil, order, utf16.Encode(text))
	return data
}

// command returns c with arguments that may be right, wrong or missing.
func (t *till) command(c parser.Command) []byte {
	data := []byte(c.Code)
	for _, arg := range c.Args {
		data = append(data, t.argument(arg)...)
	}
	switch c.Body {
	case parser.StringBody:
		data = append(data, t.text()...)
	case parser.SequenceBody:
		data = append(data, pick(t, []string{"", "2", "1;1", "2;15", "0;0", "9;99", ";", "99999;1"})...)
	case parser.GlyphBody:
		data = append(data, "\x05\x7F\x48\x48\x48\x40"...)
	}
	if !t.oneIn(8) {
		data = append(data, c.End...)
	}
	if t.oneIn(20) {
		data = data[:1+t.IntN(len(data))]
	}
	return data
}

func (t *till) argument(arg parser.Arg) []byte {
	switch t.IntN(16) {
	case 0:
		return nil
	case 1:
		return []byte{byte(t.IntN(0x100))}
	case 2:
		return []byte{byte('0' + t.IntN(10))}
	case 3, 4:
		return []byte{pick(t, []byte{0, 0, 1, 2, 3, '\n', '\r', 0x15, 0x19, 0x20, 0xC3, 0xFF})}
	}
	r := pick(t, arg.Ranges)
	return []byte{r.Low + byte(t.IntN(int(r.High-r.Low)+1))}
}

// text returns one of texts, in some encoding.
func (t *till) text() []byte {
	text := pick(t, texts)
	switch t.IntN(24) {
	case 0, 1, 2, 3, 4:
		return []byte(text)
	case 5:
		return t.wide([]rune(text))
	case 6:
		return bytes.Repeat([]byte(text), t.IntN(30))
	}
	// What the page lacks is cut to its low byte.
	charset := font.Charset{Page: pick(t, font.Pages())}
	var data []byte
	for _, r := range text {
		code, ok := charset.Encode(r)
		if !ok {
			code = byte(r)
		}
		data = append(data, code)
	}
	return data
}
