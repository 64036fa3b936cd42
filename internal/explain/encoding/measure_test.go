package encoding_test

import (
	"encoding/binary"
	"flag"
	"fmt"
	"html"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
	"golang.org/x/text/width"

	"github.com/vfdemu/vfdemu/font"
	"github.com/vfdemu/vfdemu/internal/explain/encoding"
)

var corpus = flag.String("corpus", "", "measure Meant on these `files`: a pattern in which LANG stands for a language")

var (
	western  = []font.Page{font.Windows1252, font.PC858, font.PC437}
	nordic   = []font.Page{font.Windows1252, font.PC858, font.PC865}
	central  = []font.Page{font.Windows1250, font.PC852}
	baltic   = []font.Page{font.Windows1257, font.PC775}
	cyrillic = []font.Page{font.Windows1251, font.PC866, font.PC855}
)

// writtenIn gives the pages in which a till may write each language.
var writtenIn = []struct {
	languages string
	pages     []font.Page
}{
	{"de fr es it ca nl sv fi is", western},
	{"pt", []font.Page{font.Windows1252, font.PC858, font.PC860}},
	{"da nb", nordic},
	{"pl cs sk hu ro hr sl", central},
	{"tr", []font.Page{font.Windows1254, font.PC857}},
	{"lt lv et", baltic},
	{"ru uk be bg sr mk", cyrillic},
	{"el", []font.Page{font.Windows1253, font.PC737}},
	{"ja", []font.Page{font.Katakana}},
}

// TestMeasureOnACorpus gives the figures of docs/performance.md. It reads gettext catalogues, or CLDR's names of
// emoji, and cuts them into rows. Each row is sent in each page of its language, and is shown in each of those
// pages, in PC437 and in PC858.
func TestMeasureOnACorpus(t *testing.T) {
	if *corpus == "" {
		t.Skip("it needs -corpus")
	}
	var alone, inSale tally
	for _, group := range writtenIn {
		var ofGroup tally
		for _, language := range strings.Fields(group.languages) {
			rows := rowsOf(t, language)
			for _, sent := range group.pages {
				for _, shown := range font.Pages() {
					if slices.Contains(group.pages, shown) || shown == font.PC437 || shown == font.PC858 {
						ofGroup.add(t, rows, 1, sent, shown)
						inSale.add(t, rows, 10, sent, shown)
					}
				}
			}
		}
		t.Logf("%-27s %s", group.languages, ofGroup)
		alone = alone.plus(ofGroup)
	}
	t.Logf("%-27s %s", "each row alone", alone)
	t.Logf("%-27s %s", "in sales of ten rows", inSale)
	if alone.wrongRows == 0 {
		t.Errorf("%s has no text beyond ASCII", *corpus)
	}
}

type tally struct {
	wrongRows, found, misnamed int // of rows that do not show as they were meant
	rightRows, falseAlarms     int
}

// add shows the rows, with a new Pages for each sale of so many.
func (n *tally) add(t *testing.T, rows []string, saleSize int, sent, shown font.Page) {
	for sale := range slices.Chunk(rows, saleSize) {
		var pages encoding.Pages
		for _, row := range sale {
			data, ok := encoding.Encode(row, font.Charset{Page: sent})
			isRight := encoding.Decode(data, font.Charset{Page: shown}) == row
			if !ok || isRight && sent != shown {
				continue
			}
			meant, named := pages.Meant(data, shown)
			reading := encoding.Decode(data, font.Charset{Page: meant})
			if isRight {
				n.rightRows++
			} else {
				n.wrongRows++
			}
			switch {
			case !named:
			case isRight:
				n.falseAlarms++
				if saleSize == 1 {
					t.Logf("false alarm: %q in %s is taken for %q in %s", row, shown, reading, meant)
				}
			case reading == row:
				n.found++
			default:
				n.misnamed++
			}
		}
	}
}

func (n tally) plus(m tally) tally {
	return tally{
		n.wrongRows + m.wrongRows, n.found + m.found, n.misnamed + m.misnamed,
		n.rightRows + m.rightRows, n.falseAlarms + m.falseAlarms,
	}
}

func (n tally) String() string {
	percent := func(part int) float64 { return 100 * float64(part) / float64(n.wrongRows) }
	return fmt.Sprintf("of %6d wrong rows, %.1f%% found and %.1f%% misnamed; of %5d right rows, %d false alarms",
		n.wrongRows, percent(n.found), percent(n.misnamed), n.rightRows, n.falseAlarms)
}

// rowsOf returns a seeded sample of a language's rows that are not all ASCII. A third are in capitals.
func rowsOf(t *testing.T, language string) (rows []string) {
	const mostRows = 600
	files, err := filepath.Glob(strings.ReplaceAll(*corpus, "LANG", language))
	if err != nil {
		t.Fatal(err)
	}
	for _, file := range files {
		for _, message := range messagesOf(t, file) {
			rows = append(rows, cutIntoRows(asATillWrites(message))...)
		}
	}
	rows = slices.DeleteFunc(rows, func(row string) bool { return len(row) == utf8.RuneCountInString(row) })
	slices.Sort(rows)
	rows = slices.Compact(rows)
	rand.New(rand.NewPCG(1, 2)).Shuffle(len(rows), func(i, j int) { rows[i], rows[j] = rows[j], rows[i] })
	rows = rows[:min(len(rows), mostRows)]
	for i := 0; i < len(rows); i += 3 {
		rows[i] = strings.ToUpper(rows[i])
		if language == "el" {
			rows[i] = greekCapitals.Replace(rows[i])
		}
	}
	return rows
}

// Greek in capitals has no accents.
var greekCapitals = strings.NewReplacer("Ά", "Α", "Έ", "Ε", "Ή", "Η", "Ί", "Ι", "Ό", "Ο", "Ύ", "Υ", "Ώ", "Ω")

// <annotation cp="🧀" type="tts">Käsestück</annotation>
var emojiName = regexp.MustCompile(`type="tts"[^>]*>([^<]*)<`)

func messagesOf(t *testing.T, file string) (messages []string) {
	data, err := os.ReadFile(file)
	if err != nil {
		t.Fatal(err)
	}
	if filepath.Ext(file) == ".xml" {
		for _, match := range emojiName.FindAllSubmatch(data, -1) {
			messages = append(messages, html.UnescapeString(string(match[1])))
		}
		return messages
	}
	// A catalogue has the count of its messages at 8, and at 16 the place of their lengths and offsets. The first
	// message is its header.
	number := func(at int) int { return int(binary.LittleEndian.Uint32(data[at:])) }
	const littleEndianMagic = 0x950412DE
	if binary.LittleEndian.Uint32(data) != littleEndianMagic {
		return nil
	}
	for i := 1; i < number(8); i++ {
		entry := number(16) + 8*i
		if message := data[number(entry+4):][:number(entry)]; utf8.Valid(message) {
			messages = append(messages, strings.ReplaceAll(string(message), "\x00", " "))
		}
	}
	return messages
}

var romanianCedillas = strings.NewReplacer("ș", "ş", "ț", "ţ", "Ș", "Ş", "Ț", "Ţ")

// asATillWrites keeps of Japanese only the katakana, at half width.
func asATillWrites(message string) string {
	var out strings.Builder
	for _, r := range romanianCedillas.Replace(message) {
		switch {
		case unicode.Is(unicode.Katakana, r) || r == 'ー':
			out.WriteString(width.Narrow.String(norm.NFD.String(string(r))))
		case r >= '\u3000':
			out.WriteByte(' ')
		default:
			out.WriteRune(r)
		}
	}
	return out.String()
}

// cutIntoRows fills rows of 20 cells with whole words, and cuts off a word that is longer.
func cutIntoRows(message string) (rows []string) {
	const columns = 20
	var row []rune
	for _, field := range strings.Fields(message) {
		word := []rune(field)
		if len(row) > 0 && len(row)+1+len(word) > columns {
			rows = append(rows, string(row))
			row = nil
		}
		if len(row) > 0 {
			row = append(row, ' ')
		}
		row = append(row, word[:min(len(word), columns)]...)
	}
	return append(rows, string(row))
}
