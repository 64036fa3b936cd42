package main

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// The symbols that every alphabet starts with, in this order.
const (
	wordEdge     = '_'
	foreignASCII = '*'
	foreignOther = '?'
)

const (
	// leastShare is the share of a list's letters that puts a letter in the alphabet. It keeps out the letters of
	// the foreign names in each list.
	leastShare = 1.0 / 40000
	// highestCost is the cost of a pair that no word has.
	highestCost = 18
	// choiceOfForeignLetter is added to the cost of * and ?, since each stands for about 2^5 letters.
	choiceOfForeignLetter = 5
)

// codePageSpelling gives the characters that a code page has in place of a list's own.
var codePageSpelling = strings.NewReplacer("ș", "ş", "ț", "ţ")

// block returns a language's alphabet and rows, as pairs.txt has them.
func block(entries []string) string {
	words := splitWords(entries)
	alphabet := alphabetOf(words)
	counts := countPairs(words, alphabet)

	var out strings.Builder
	fmt.Fprintf(&out, "  %s\n", string(alphabet))
	for first, row := range counts {
		fmt.Fprintf(&out, "%c ", alphabet[first])
		for second, cost := range costsOf(row) {
			if alphabet[second] == foreignASCII || alphabet[second] == foreignOther {
				cost += choiceOfForeignLetter
			}
			out.WriteString(strconv.FormatInt(int64(min(cost, highestCost)), 36))
		}
		out.WriteByte('\n')
	}
	return out.String()
}

// splitWords returns the runs of letters in the entries, in lower case. "Saint-Étienne" gives two.
func splitWords(entries []string) (words [][]rune) {
	endsWord := func(r rune) bool { return !unicode.IsLetter(r) }
	for _, entry := range entries {
		for _, word := range strings.FieldsFunc(codePageSpelling.Replace(strings.ToLower(entry)), endsWord) {
			words = append(words, []rune(word))
		}
	}
	return words
}

// alphabetOf returns the fixed symbols, and then the letters of the words, the commonest first.
func alphabetOf(words [][]rune) []rune {
	uses := map[rune]int{}
	total := 0
	for _, word := range words {
		total += len(word)
		for _, letter := range word {
			uses[letter]++
		}
	}
	letters := slices.SortedFunc(maps.Keys(uses), func(a, b rune) int {
		return cmp.Or(cmp.Compare(uses[b], uses[a]), cmp.Compare(a, b))
	})
	// The Russian list has English words too, but their letters are not of the Russian alphabet.
	isLatin := unicode.Is(unicode.Latin, letters[0])
	letters = slices.DeleteFunc(letters, func(letter rune) bool {
		isRare := float64(uses[letter]) < leastShare*float64(total)
		return isRare || unicode.Is(unicode.Latin, letter) != isLatin
	})
	return append([]rune{wordEdge, foreignASCII, foreignOther}, letters...)
}

// countPairs returns how often each symbol of the alphabet is followed by each other.
func countPairs(words [][]rune, alphabet []rune) [][]float64 {
	counts := make([][]float64, len(alphabet))
	for i := range counts {
		counts[i] = make([]float64, len(alphabet))
	}
	edge := slices.Index(alphabet, wordEdge)
	for _, word := range words {
		// A list has each word once, but people write short words far more often than long ones.
		weight := 1 / float64(len(word)*len(word))
		previous := edge
		for _, letter := range word {
			symbol := symbolOf(letter, alphabet)
			counts[previous][symbol] += weight
			previous = symbol
		}
		counts[previous][edge] += weight
	}
	return counts
}

func symbolOf(letter rune, alphabet []rune) int {
	switch {
	case slices.Contains(alphabet, letter):
		return slices.Index(alphabet, letter)
	case letter <= unicode.MaxASCII:
		return slices.Index(alphabet, foreignASCII)
	default:
		return slices.Index(alphabet, foreignOther)
	}
}

// costsOf turns a row of counts into bits: a symbol that comes one time in 8 costs 3.
func costsOf(row []float64) []int {
	// Each pair is taken to have been seen a little, so that a row with few words claims little.
	const unseen = 0.002
	total := 0.0
	for _, count := range row {
		total += count + unseen
	}
	costs := make([]int, len(row))
	for i, count := range row {
		costs[i] = int(math.Round(-math.Log2((count + unseen) / total)))
	}
	return costs
}
