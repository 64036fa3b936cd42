package diagnose

import (
	"fmt"
	"slices"
	"strings"

	"github.com/vfdemu/vfdemu/internal/explain"
	"github.com/vfdemu/vfdemu/internal/explain/detect"
	"github.com/vfdemu/vfdemu/parser"
)

// doubting are the codes that a wrong command set gives rise to, the most telling first.
var doubting = [...]explain.Code{
	explain.WrongEmulation, explain.UnknownCommand, explain.SplitCommand,
	explain.Unsupported, explain.OutOfRange, explain.Deselected, explain.Dark,
}

// longestString is the size of a marquee with its code and end.
const longestString = 48

// verdict is the one opinion on a stream's command set. It comes under the code
// that raised the doubt, and is not counted again.
type verdict struct {
	since int64 // the offset of the first byte that counts

	doubted     [codes]bool
	firstDoubt  [codes]int64
	doubtsUntil int64 // the offset just past the first byte of the latest doubt, or 0

	judged int64 // the end of the bytes that were last judged
	ended  bool  // and whether the stream had ended there
	effort int64 // how many bytes have been judged in all

	words string // of the verdict that was last reported
	set   string // the one that is advised, if any
}

func (v *verdict) note(p place) {
	if !slices.Contains(doubting[:], p.code) || p.offset < v.since {
		return
	}
	v.doubtsUntil = p.offset + 1
	if !v.doubted[p.code] {
		v.doubted[p.code] = true
		v.firstDoubt[p.code] = p.offset
	}
}

// Suggested returns the command set that the verdict advises, or "".
func (d *Diagnoser) Suggested() string { return d.verdict.set }

// Judge reports the verdict on the bytes so far, if it has changed.
func (d *Diagnoser) Judge() { d.judge(false) }

// judge is Judge. With ended set, no more bytes will come.
func (d *Diagnoser) judge(ended bool) {
	v := &d.verdict
	sample := d.head
	if d.Live {
		sample = d.recent
	}
	if v.since > sample.start {
		sample = stretch{v.since, sample.from(v.since)}
	}
	ended = ended && sample.end() == d.recent.end()
	hasDoubt := v.doubtsUntil > sample.start
	hasNews := sample.end() != v.judged || ended != v.ended
	if !hasDoubt || !hasNews || d.isOverBudget(sample) {
		return
	}
	v.judged = sample.end()
	v.ended = ended
	v.effort += int64(len(sample.bytes))

	code := doubting[slices.IndexFunc(doubting[:], func(c explain.Code) bool { return v.doubted[c] })]
	found := explain.Diagnostic{Code: code, Offset: v.firstDoubt[code], Verdict: true}
	set := d.weigh(&found, sample, ended)
	if words := found.Text + found.Advice; words != "" && words != v.words {
		v.words = words
		v.set = set
		d.Report(found)
	}
}

// isOverBudget reports whether a sample must wait until it has doubled or is whole. A script
// may ask for the verdict after every line, and must not take quadratic time.
func (d *Diagnoser) isOverBudget(sample stretch) bool {
	v := &d.verdict
	hasGrownEnough := sample.end() >= 2*v.judged || len(sample.bytes) == detect.Sample
	return !d.Live && v.effort > 4*detect.Sample && !hasGrownEnough
}

// weigh fills in the verdict on sample, and returns the set that it advises. Package detect
// ranks the sets, and a trial confirms the best.
func (d *Diagnoser) weigh(found *explain.Diagnostic, sample stretch, ended bool) (advised string) {
	ownSet := d.origin.display().Snapshot().Emulation
	if sample.start > d.head.start {
		ownSet = d.device.Snapshot().Emulation
	}
	ranking := detect.Rank(sample.bytes)
	own, best := ranking.Of(ownSet), ranking[0]
	var equals []string
	for _, fit := range ranking.Best() {
		equals = append(equals, fit.Set.String())
	}

	isCut := sample.start > d.verdict.since
	if isCut && slices.Contains(equals, d.verdict.set) {
		return d.verdict.set // what told them apart may only have gone out of sight
	}
	if !d.isBetter(best, own) {
		if found.Code == explain.WrongEmulation || d.verdict.words != "" {
			found.Text = fmt.Sprintf("no other command set clearly fits this stream, so stay with %s.", ownSet)
		}
		return ""
	}

	result := d.trySet(best.Set, ownSet, sample, found.Offset, ended)
	// If only arguments speak for a set, a till that gets some wrong there too is no sign of
	// it. But another kind of display takes other arguments all through.
	isOtherKind := best.Set.Traits().Model != ownSet.Traits().Model
	isPlainlyMeant := best.KnowsMore(own) || isOtherKind && result.warnsLess
	var objection string
	switch {
	case best.Wide:
		objection = "UTF-16 would still be a fault"
	case result.strangers != nil:
		objection = "it still gives " + and(result.strangers)
	case result.slips != nil && !isPlainlyMeant:
		objection = "it still gives " + and(result.slips)
	case !result.keepsText || best.Loses(own, d.hasPrinter):
		objection = "some of its text would not show"
	default:
		adviseSet(found, best.Set, equals, ownSet)
		if result.slips != nil {
			found.Advice += fmt.Sprintf(" It will then still give %s, which is a second fault.", and(result.slips))
		}
		return best.Set.String()
	}
	nearest := best.Set.String()
	if best.Set.Traits().Model != "" {
		nearest = "that of " + kindOf(best.Set)
	}
	found.Text = fmt.Sprintf("no command set takes this stream as it is. The nearest is %s, where %s.",
		nearest, objection)
	return ""
}

// isBetter reports whether the stream clearly belongs to another set than the display's.
func (d *Diagnoser) isBetter(best, own detect.Fit) bool {
	// That another set takes an argument counts only if this set has no reading of it.
	doubtsArguments := d.verdict.doubted[explain.Unsupported] || d.verdict.doubted[explain.OutOfRange]
	return best.Beats(own) && (doubtsArguments || best.KnowsMore(own))
}

// adviseSet words a verdict for a set, which is the first of some that fit equally well.
func adviseSet(found *explain.Diagnostic, set parser.Set, equals []string, own parser.Set) {
	found.Change = &explain.Change{Flags: flagsFor(set)}
	flag := found.Change.Flags[0]
	if flag.Name == "model" {
		found.Text = fmt.Sprintf("this stream is for %s, but the display is set to %s.", kindOf(set), own)
		found.Advice = fmt.Sprintf("Use %s, with no --emulation.", flag)
		return
	}
	found.Text = fmt.Sprintf("this stream fits %s, but the display is set to %s.", and(equals), own)
	found.Advice = fmt.Sprintf("Use %s.", flag)
}

// flagsFor returns the flags that choose a set, whatever flags came before them.
func flagsFor(set parser.Set) (flags []explain.Flag) {
	if model := set.Traits().Model; model != "" {
		flags = append(flags, explain.Flag{Name: "model", Value: model})
	}
	return append(flags, explain.Flag{Name: "emulation", Value: set.String()})
}

// setResult is what came of trying another set.
type setResult struct {
	keepsText bool
	warnsLess bool
	// The names of the warnings that are left: those of bytes that the set does not know,
	// and those of slips within its own commands. Only the first speak against it.
	strangers, slips []string
}

// trySet tries a set in place of the display's own, on the part of a sample around a doubt.
func (d *Diagnoser) trySet(set, own parser.Set, sample stretch, doubt int64, ended bool) (result setResult) {
	start := max(sample.start, min(doubt, sample.end())-maxReplay/2)
	data := sample.from(start)
	trial := Trial{
		stretch:    stretch{0, data[:min(len(data), maxReplay)]},
		display:    d.origin.display(flagsFor(own)...),
		hasPrinter: d.hasPrinter,
		ended:      ended && len(data) <= maxReplay,
	}
	before := trial.asItCame()
	after := trial.fixed(explain.Fix{}, d.origin.display(flagsFor(set)...))
	result.keepsText = trial.keepsText(explain.Fix{}, after, leeway{Clears: true, Recodes: true, Absorbs: true})

	result.warnsLess = after.Counts.Warnings() < before.Counts.Warnings()

	wasThere := make(map[place]bool, len(before.places))
	for _, p := range before.places {
		wasThere[p] = true
	}
	for _, p := range after.places {
		mayBeCutOff := start > d.verdict.since && p.offset < longestString
		costsText := p.code.IsWarning() || p.code == explain.Dark
		switch {
		case !costsText || mayBeCutOff:
		case p.code != explain.WrongEmulation && p.code != explain.UnknownCommand:
			result.slips = withName(result.slips, p.code)
		// A stray byte that both sets drop speaks for neither.
		case !wasThere[p] || isLongForeign(data[p.offset:], set):
			result.strangers = withName(result.strangers, p.code)
		}
	}
	return result
}

func isLongForeign(data []byte, own parser.Set) bool {
	c, _ := foreign(data, own)
	return c != nil && len(c.Code) > 1
}

func withName(names []string, code explain.Code) []string {
	if slices.Contains(names, code.String()) {
		return names
	}
	return append(names, code.String())
}

// and joins words as "a, b and c".
func and(words []string) string {
	if len(words) < 2 {
		return strings.Join(words, "")
	}
	return strings.Join(words[:len(words)-1], ", ") + " and " + words[len(words)-1]
}
