package encoding

import (
	"slices"
	"strings"
	"sync"
	"unicode"

	"github.com/vfdemu/vfdemu/font"
)

// kind is what a character is for.
type kind uint8

const (
	plain       kind = iota // ASCII that is no letter
	letter                  // of the page's own script
	latinLetter             // an ASCII letter, in a page of another script

	// The rest are signs. Word lists have none, so signKinds gives their costs.
	apostrophe
	quote
	opener
	dash
	currency
	affix
	fill
	upright
	corner
	rareSign
)

// signKind says which signs are of a kind, and what one costs in each place.
type signKind struct {
	members                             string
	alone, endsWord, startsWord, inWord int
}

// signKinds has costs in bits, like those of letters. We have no corpus of tills' signs, so they are estimates: low
// where a sign is at home, as ’ is in a word, and about that of five letters where it is not, as ╔ is in one.
var signKinds = [...]signKind{
	apostrophe: {"’", 9, 8, 12, 4},
	quote:      {"“”«»‘｢｣", 8, 6, 6, 18},
	opener:     {"„¿¡", 12, 20, 6, 22},
	dash:       {"–—…·•×´↑↓←→･｡､", 7, 9, 12, 12},
	currency:   {"€£¥", 8, 12, 14, 22},
	affix:      {"¢°®©™№§±µΩ²³ºª½¼¾√∙", 9, 13, 13, 22},
	fill:       {"─═█▄▀▌▐░▒▓■", 9, 16, 16, 24},
	upright:    {"│║¦", 8, 12, 12, 18},
	corner:     {"┌┐└┘├┤┬┴┼╔╗╚╝╠╣╦╩╬╒╕╘╛╞╡╤╧╪╓╖╙╜╟╢╥╨╫", 16, 22, 22, 26},
	rareSign:   {"", 12, 22, 22, 26},
}

// arm is the line that leaves a cell at one side.
type arm uint8

const (
	noArm arm = iota
	singleArm
	doubleArm
)

// frameEnds has the two ends of each row that a frame can have.
var frameEnds = [...][2]rune{
	{'┌', '┐'}, {'└', '┘'}, {'├', '┤'}, {'╔', '╗'}, {'╚', '╝'}, {'╠', '╣'},
	{'╒', '╕'}, {'╘', '╛'}, {'╞', '╡'}, {'╓', '╖'}, {'╙', '╜'}, {'╟', '╢'},
}

// char is what is known of a code in a page.
type char struct {
	shows        rune
	kind         kind
	upper, lower bool
	left, right  arm
	otherEnd     byte // the code that ends the same row of a frame, or 0
}

func (c *char) isLetter() bool { return c.kind == letter || c.kind == latinLetter }

// pageTable is a code page, ready for reading.
type pageTable struct {
	chars  [256]char
	script script // of most of its letters from 80
	// spellings has the languages that are written in the page's script.
	spellings []spelling
}

// spelling is a language as one page writes it.
type spelling struct {
	*language
	symbols [256]symbol // by code; wordEdge for all but the letters of the page's script
}

var pageTables [256]struct {
	once  sync.Once
	table *pageTable
}

func tableOf(page font.Page) *pageTable {
	slot := &pageTables[page]
	slot.once.Do(func() { slot.table = newPageTable(font.Charset{Page: page}) })
	return slot.table
}

func newPageTable(charset font.Charset) *pageTable {
	table := &pageTable{script: mainScript(charset)}
	for code := range table.chars {
		shows := charset.Rune(byte(code))
		table.chars[code] = char{
			shows:    shows,
			kind:     kindOf(shows, byte(code), table.script),
			upper:    unicode.IsUpper(shows),
			lower:    unicode.IsLower(shows) && shows != 'ß', // which stands among capitals too
			left:     armOf(shows, "─┐┘┤┬┴┼╖╜╢╥╨╫", "═╗╝╣╦╩╬╕╛╡╤╧╪"),
			right:    armOf(shows, "─┌└├┬┴┼╓╙╟╥╨╫", "═╔╚╠╦╩╬╒╘╞╤╧╪"),
			otherEnd: otherEndOf(shows, charset),
		}
	}
	for _, l := range languages() {
		if scriptOf(l.alphabet[firstLetter]) == table.script {
			table.spellings = append(table.spellings, table.spell(l))
		}
	}
	return table
}

func (t *pageTable) spell(l *language) spelling {
	s := spelling{language: l}
	for code, c := range t.chars {
		if c.kind == letter {
			s.symbols[code] = l.symbolOf(c.shows)
		}
	}
	return s
}

// mainScript returns the script that most of a page's own letters are of. PC437 has some Greek letters, but as signs.
func mainScript(charset font.Charset) script {
	letters := make([]int, scriptCount)
	for code := firstHigh; code <= 0xFF; code++ {
		if shows := charset.Rune(byte(code)); unicode.IsLetter(shows) {
			letters[scriptOf(shows)]++
		}
	}
	return script(slices.Index(letters, slices.Max(letters)))
}

func kindOf(shows rune, code byte, own script) kind {
	const signsThatUnicodeCallsLetters = "µºªⁿˣˇˆƒ"
	isLetter := unicode.IsLetter(shows) && !strings.ContainsRune(signsThatUnicodeCallsLetters, shows)
	switch {
	case isLetter && scriptOf(shows) == own:
		return letter
	case isLetter && code < firstHigh:
		return latinLetter
	case code < firstHigh:
		return plain
	}
	for k, signs := range signKinds {
		if strings.ContainsRune(signs.members, shows) {
			return kind(k)
		}
	}
	return rareSign
}

func armOf(shows rune, withSingle, withDouble string) arm {
	switch {
	case strings.ContainsRune(withSingle, shows):
		return singleArm
	case strings.ContainsRune(withDouble, shows):
		return doubleArm
	}
	return noArm
}

// otherEndOf returns the code of the corner that faces this one in a frame, or 0.
func otherEndOf(shows rune, charset font.Charset) byte {
	for _, ends := range frameEnds {
		if at := slices.Index(ends[:], shows); at >= 0 {
			code, _ := charset.Encode(ends[1-at])
			return code
		}
	}
	return 0
}
