package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"

	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/unicode/norm"
	"golang.org/x/text/width"
)

// wordList says where the words of a language come from.
type wordList struct {
	language string
	// tesseract is the language's name in Tesseract. It is empty for Japanese, whose list there is mostly kanji,
	// which a till must spell out in katakana.
	tesseract string
}

// wordLists has the languages that the code pages serve. Most of Debian's spelling dictionaries are under the GPL,
// so we take Tesseract's lists, which are all under the Apache licence.
var wordLists = []wordList{
	{"English", "eng"}, {"German", "deu"}, {"French", "fra"}, {"Spanish", "spa"}, {"Portuguese", "por"},
	{"Italian", "ita"}, {"Catalan", "cat"}, {"Dutch", "nld"},
	{"Swedish", "swe"}, {"Finnish", "fin"}, {"Danish", "dan"}, {"Norwegian", "nor"}, {"Icelandic", "isl"},
	{"Polish", "pol"}, {"Czech", "ces"}, {"Slovak", "slk"}, {"Hungarian", "hun"}, {"Romanian", "ron"},
	{"Croatian", "hrv"}, {"Slovene", "slv"}, {"Turkish", "tur"},
	{"Lithuanian", "lit"}, {"Latvian", "lav"}, {"Estonian", "est"},
	{"Russian", "rus"}, {"Ukrainian", "ukr"}, {"Belarusian", "bel"}, {"Bulgarian", "bul"}, {"Serbian", "srp"},
	{"Macedonian", "mkd"}, {"Greek", "ell"}, {"Japanese", ""},
}

func (l wordList) debianPackage() string {
	if l.tesseract == "" {
		return "naist-jdic"
	}
	return "tesseract-ocr-" + l.tesseract
}

// read returns the entries of the list, from a system whose top folder is root.
func (l wordList) read(root string) ([]string, error) {
	if l.tesseract == "" {
		return readKatakana(filepath.Join(root, "usr/share/chasen/dic/naist-jdic/naist-jdic.dic"))
	}
	return readTesseract(filepath.Join(root, "usr/share/tesseract-ocr/5/tessdata", l.tesseract+".traineddata"))
}

// readTesseract unpacks the word list in a traineddata file, with Tesseract's own tools.
func readTesseract(file string) ([]string, error) {
	folder, err := os.MkdirTemp("", "letterpairs")
	if err != nil {
		return nil, err
	}
	defer func() { _ = os.RemoveAll(folder) }()

	prefix := filepath.Join(folder, "list.")
	for _, command := range [][]string{
		{"combine_tessdata", "-u", file, prefix},
		{"dawg2wordlist", prefix + "lstm-unicharset", prefix + "lstm-word-dawg", prefix + "txt"},
	} {
		if output, err := exec.Command(command[0], command[1:]...).CombinedOutput(); err != nil {
			return nil, fmt.Errorf("%s: %w\n%s", command[0], err, output)
		}
	}
	words, err := os.ReadFile(prefix + "txt")
	return strings.Fields(string(words)), err
}

// (品詞 (名詞 一般)) ((見出し語 (会計 3000)) (読み カイケイ) (発音 カイケイ) )
var dictionaryEntry = regexp.MustCompile(`(?m)^\(品詞 \((?P<class>[^)]*)\).*?\(読み (?P<reading>[^)]*)\)`)

// readKatakana returns the readings of the words in naist-jdic, in the half-width katakana of a display.
func readKatakana(file string) ([]string, error) {
	stored, err := os.ReadFile(file)
	if err != nil {
		return nil, err
	}
	dictionary, err := japanese.EUCJP.NewDecoder().String(string(stored))
	if err != nil {
		return nil, err
	}
	const properNoun = "固有名詞" // names of people and places, which would outnumber all other words
	var words []string
	for _, entry := range dictionaryEntry.FindAllStringSubmatch(dictionary, -1) {
		class, reading := entry[1], entry[2]
		if !strings.Contains(class, properNoun) {
			// A voiced kana such as ガ takes two cells, ｶ and ﾞ.
			words = append(words, width.Narrow.String(norm.NFD.String(reading)))
		}
	}
	return words, nil
}
