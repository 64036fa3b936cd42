package encoding

import (
	"bytes"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/vfdemu/vfdemu/font"
)

// The thresholds, in bits. The figures are from the corpus on which they were chosen. There, as they stand, 84.5% of
// the wrong rows are found, 0.9% are misnamed, and 41,607 right rows give 4 false alarms.
const (
	// leastGain is how much cheaper than the page in force another must be. At 6 there are 12 false alarms, and at
	// 14 only 78% are found.
	leastGain = 10
	// leastExpectedGain is the same for a page that the host has asked for. It is an estimate: half the evidence.
	leastExpectedGain = leastGain / 2
	// leastLead is how much cheaper the best reading must be than any that differs from it, or else no page is named.
	// Without it, 1.5% are misnamed.
	leastLead = 2
	// mostRemembered is the most that one text can count against a page for later texts.
	mostRemembered = 10
)

// leastOfNewScript is how many codes from 80 it takes to name a page of another script. Nearly any one or two are a
// word in Russian or Greek. At 1 there are 7 false alarms.
const leastOfNewScript = 3

// A search of every page takes some microseconds, so a flood of junk pays for each with searchPrice bytes of text, once
// it has used a first stock of searches.
const (
	searchPrice = 512
	searchStock = 2048
)

var pages = font.Pages()

// byPage has a cost for each page.
type byPage [64]int

// Pages finds the code page in which a stream's text was written. The zero Pages has seen nothing.
type Pages struct {
	// against is how much worse than the best each page has read earlier texts. A few words often read well in several
	// pages, so this settles which is named.
	against  byPage
	hasNamed bool
	latest   font.Page // that was named
	debt     int       // for searches, in bytes of text
}

// Meant returns the page in which text was written, if that is clearly not the page that shows it.
func (p *Pages) Meant(text []byte, shown font.Page) (meant font.Page, ok bool) {
	p.debt = max(p.debt-len(text), 0)
	if shown == font.PC437 && isPossessive(text) {
		return font.Windows1252, true
	}
	var room [8]span
	asShown := newReading(text, shown, room[:0])
	if asShown.isOrdinary() || isChart(text) {
		return shown, false
	}
	if p.debt > searchPrice*searchStock {
		// A flood is most often one fault over and over, so only the page that was last named is tried.
		if p.hasNamed && asShown.yieldsTo(p.latest) {
			return p.latest, true
		}
		return shown, false
	}
	p.debt += searchPrice

	meant, ok = p.search(&asShown)
	if !ok {
		return shown, false
	}
	p.latest, p.hasNamed = meant, true
	return meant, true
}

// search reads a text in every page.
func (p *Pages) search(asShown *reading) (best font.Page, ok bool) {
	var costs, withHistory byPage
	for _, page := range pages {
		costs[page] = asShown.costIn(page)
		withHistory[page] = costs[page] + p.against[page]
	}
	best = slices.MinFunc(pages, func(a, b font.Page) int { return withHistory[a] - withHistory[b] })
	if !asShown.yieldsTo(best) {
		return best, false
	}

	for _, page := range pages {
		// Old evidence fades, since the next program may be another.
		p.against[page] = p.against[page]*7/8 + min(costs[page]-costs[best], mostRemembered)
	}
	meant := Decode(asShown.text, font.Charset{Page: best})
	hasRival := slices.ContainsFunc(pages, func(page font.Page) bool {
		isClose := withHistory[page] < withHistory[best]+leastLead
		return isClose && Decode(asShown.text, font.Charset{Page: page}) != meant
	})
	return best, !hasRival
}

// ReadsBetter reports whether text reads better in one page than in the page that shows it. It asks for less than Meant
// does, so it is for a page that something else points to.
func ReadsBetter(text []byte, page, shown font.Page) bool {
	asShown := newReading(text, shown, nil)
	other := asShown.in(page)
	cost := other.cost(other.mostCredibleCost())
	return cost != unreadable && asShown.costsAtLeast(cost+leastExpectedGain)
}

// costIn says how unlikely it is that the text which r shows was written in another page.
func (r *reading) costIn(page font.Page) int {
	other := r.in(page)
	if !other.mayReplace(r) {
		return unreadable
	}
	// A reading that is a little past belief still counts as a rival, and for the history.
	return other.cost(other.mostCredibleCost()+mostRemembered) + choiceCost(page)
}

// yieldsTo reports whether the text is words in another page, and reads clearly better there than in r.
func (r *reading) yieldsTo(page font.Page) bool {
	other := r.in(page)
	cost := r.costIn(page)
	return cost <= other.mostCredibleCost() && r.costsAtLeast(cost+leastGain)
}

func (r *reading) costsAtLeast(least int) bool { return r.cost(least-1) == unreadable }

// isPossessive reports whether the only code from 80 in text is the ’ of Windows in a word such as BAKER’S. PC437 shows
// BAKERÆS, which its letters alone would pass for Danish. But a Danish till needs Ø, which that page lacks.
func isPossessive(text []byte) bool {
	const windowsApostrophe = 0x92
	hasOnlyThat := bytes.IndexByte(text, windowsApostrophe) >= 0 && countHigh(text) == 1
	return hasOnlyThat && possessive().MatchString(Decode(text, font.Charset{Page: font.Windows1252}))
}

// possessive asks for three letters before the sign, so that GRÆS is left alone.
var possessive = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`[A-Z]{3}’S\b`) })

// mayReplace reports whether the text has enough in it to prefer this reading to the one that is shown.
func (r *reading) mayReplace(shown *reading) bool {
	if r.script != shown.script && r.script != latin {
		return countHigh(r.text) >= leastOfNewScript
	}
	// A character that stands alone may be any, as in a test of "ñ", unless its place tells: 2,50 € or 9–17.
	return slices.ContainsFunc(r.spans, func(s span) bool {
		return s.end-s.start > 1 || r.isPriceSign(s.start) || r.isDashBetweenWords(s.start)
	})
}

func countHigh(text []byte) (count int) {
	for _, code := range text {
		if code >= firstHigh {
			count++
		}
	}
	return count
}

// choiceCost is how seldom a program writes in a page. One that chooses none most often writes that of Windows.
func choiceCost(page font.Page) int {
	switch {
	case page == font.Windows1252:
		return 0
	case strings.HasPrefix(page.String(), "windows"):
		return 2
	}
	return 4
}

// isChart reports whether text has four codes in their order, such as E0 E1 E2 E3, as a test of the font has.
func isChart(text []byte) bool {
	const leastRun = 4
	run := 1
	for i := 1; i < len(text) && run < leastRun; i++ {
		run++
		if text[i] <= firstHigh || text[i] != text[i-1]+1 {
			run = 1
		}
	}
	return run == leastRun
}
