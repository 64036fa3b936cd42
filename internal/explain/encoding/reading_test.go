package encoding

import (
	"testing"

	"github.com/vfdemu/vfdemu/font"
)

func read(t *testing.T, text string, page font.Page) *reading {
	t.Helper()
	codes, ok := Encode(text, font.Charset{Page: page})
	if !ok {
		t.Fatalf("%s lacks a character of %q", page, text)
	}
	return new(newReading(codes, page, nil))
}

func TestWhatTheFormOfATextCosts(t *testing.T) {
	block, angle := signKinds[fill], signKinds[corner]
	for _, c := range []struct {
		page font.Page
		text string
		want int
	}{
		{font.PC437, "Käse", 0},
		{font.PC437, "KäSe", capitalAfterSmall},
		{font.PC437, "CAFé", smallAfterCapitals},
		{font.PC437, "STRAßE", 0},
		{font.PC437, "à", 0},
		{font.PC437, "Ç", loneLatinLetter},
		{font.PC437, "5µm", signKinds[affix].startsWord},
		{font.PC437, "Nº", signKinds[affix].endsWord},
		{font.PC437, "Σ", signKinds[rareSign].alone},
		{font.PC866, "г", 0},
		{font.PC866, "Kд", changeOfScript + strayLatinLetter},
		{font.Windows1253, "Γάλα", 0},

		{font.PC437, "█", block.alone},
		{font.PC437, "a█", block.endsWord},
		{font.PC437, "█a", block.startsWord},
		{font.PC437, "a█a", block.inWord},
		{font.PC437, "███", block.alone + 2*repeatedSign},
		{font.PC437, "░▒", block.alone + drawnOn},
		{font.PC437, "╔═", angle.alone + drawnOn},
		{font.PC437, "╔─", angle.alone + block.alone + signOnSign},
		{font.PC437, "┌Menu┐", 2 * drawnOn},
		{font.PC437, "╬\x00", angle.alone},

		{font.PC858, "£2", priceSign},
		{font.PC858, "2 €", priceSign},
		{font.PC858, "2 £", signKinds[currency].alone},
		{font.PC858, "€ :", signKinds[currency].alone},
		{font.PC858, ". €", signKinds[currency].alone},
	} {
		if got := read(t, c.text, c.page).formCost(unreadable); got != c.want {
			t.Errorf("%q in %s costs %d, want %d", c.text, c.page, got, c.want)
		}
	}
}

func TestOnlyWordsThatAreNotASCIIAreWeighed(t *testing.T) {
	if size := read(t, "Tea [ä] {ö}", font.PC437).size; size != 2 {
		t.Errorf("%d bytes are weighed, want 2", size)
	}
}

func TestALetterThatALanguageLacks(t *testing.T) {
	english := languages()[0]
	if english.symbolOf('İ') != foreignOther || english.symbolOf('ä') != foreignOther {
		t.Error("İ or ä passes for English")
	}
	lacksQ := &language{alphabet: []rune("_*?ab")}
	if lacksQ.symbolOf('Q') != foreignASCII {
		t.Error("the Q of a brand's name counts as a letter from 80")
	}
}

func TestAPageOfWindowsIsLikelierThanOneOfDOS(t *testing.T) {
	if choiceCost(font.Windows1250) >= choiceCost(font.PC852) {
		t.Error("Windows-1250 costs no less than PC852")
	}
}

func TestEveryPageHasALanguage(t *testing.T) {
	for _, page := range pages {
		if len(tableOf(page).spellings) == 0 {
			t.Errorf("pairs.txt has no language in the script of %s", page)
		}
	}
}
