package encoding

import (
	_ "embed"
	"slices"
	"strings"
	"sync"
	"unicode"
)

// pairsFile says, for each language, how seldom one letter follows another. Its header gives the format.
//
//go:embed pairs.txt
var pairsFile string

// symbol is a place in a language's alphabet.
type symbol uint8

// The symbols that every alphabet starts with.
const (
	wordEdge     symbol = iota
	foreignASCII        // an ASCII letter that the language lacks
	foreignOther        // any other letter that it lacks
	firstLetter         // its commonest letter
)

// mostSymbols is the size of the longest alphabet that we have room for.
const mostSymbols = 64

// language is a block of pairs.txt.
type language struct {
	alphabet []rune
	// pairCosts has the cost of each symbol after each other.
	pairCosts [mostSymbols][mostSymbols]uint8
}

// languages reads pairs.txt when it is first needed, so that a stream of ASCII never pays for it.
var languages = sync.OnceValue(func() (all []*language) {
	blocks := strings.Split(strings.TrimSpace(strings.ReplaceAll(pairsFile, "\r", "")), "\n\n")
	for _, block := range blocks[1:] { // the first is the header
		all = append(all, readLanguage(block))
	}
	return all
})

// readLanguage reads a name, an alphabet, and a row of costs for each symbol.
func readLanguage(block string) *language {
	const base36 = "0123456789abcdefghijklmnopqrstuvwxyz"
	lines := strings.Split(block, "\n")
	l := &language{alphabet: []rune(strings.TrimSpace(lines[1]))}
	for first, row := range lines[2:] {
		_, digits, _ := strings.Cut(row, " ")
		for second := range len(digits) {
			l.pairCosts[first][second] = uint8(strings.IndexByte(base36, digits[second]))
		}
	}
	l.pairCosts[wordEdge][wordEdge] = 0 // two signs in a row, which are no word
	return l
}

// symbolOf returns the symbol of a letter, in either case.
func (l *language) symbolOf(letter rune) symbol {
	small := unicode.ToLower(letter)
	if letter == 'İ' {
		small = 'ı' // as i, it would pass in any language, but only Turkish has it
	}
	if at := slices.Index(l.alphabet, small); at >= 0 {
		return symbol(at)
	}
	if letter <= unicode.MaxASCII {
		return foreignASCII
	}
	return foreignOther
}

// script is a system of writing.
type script uint8

const (
	latin script = iota
	cyrillic
	greek
	kana
	scriptCount
)

func scriptOf(letter rune) script {
	switch {
	case unicode.Is(unicode.Cyrillic, letter):
		return cyrillic
	case unicode.Is(unicode.Greek, letter):
		return greek
	case 'ｦ' <= letter && letter <= 'ﾟ':
		return kana
	}
	return latin
}
