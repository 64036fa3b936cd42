package diagnose

import (
	"fmt"
	"slices"
	"strings"

	"github.com/vfdemu/vfdemu/internal/explain"
	"github.com/vfdemu/vfdemu/internal/explain/detect"
	"github.com/vfdemu/vfdemu/parser"
)

// doubting are the codes that a wrong command set gives rise to, the most telling
// first.
var doubting = [...]explain.Code{explain.WrongEmulation, explain.UnknownCommand, explain.Unsupported, explain.OutOfRange, explain.Deselected}

// longestString is the size of a marquee with its code and end.
const longestString = 48

// verdict is the one opinion on a stream's command set. It comes under the code
// that raised the doubt, and is not counted again.
type verdict struct {
	since  int64        // the offset of the first byte that counts
	first  [codes]int64 // 1 + the offset at which each code was first found
	last   int64        // 1 + the offset of the latest doubt
	judged int64        // the end of the bytes that were last judged
	ended  bool         // and whether the stream had ended there
	effort int64        // how many bytes have been judged in all
	text   string
	set    string // the one that is advised, if any
}

func (v *verdict) note(p place) {
	if slices.Contains(doubting[:], p.code) && p.offset >= v.since {
		if v.last = p.offset + 1; v.first[p.code] == 0 {
			v.first[p.code] = v.last
		}
	}
}

// Suggested returns the command set that the verdict advises, or "".
func (d *Diagnoser) Suggested() string { return d.verdict.set }

// Judge reports the verdict on the bytes so far, if it has changed.
func (d *Diagnoser) Judge() { d.judge(false) }

func (d *Diagnoser) judge(ended bool) {
	v, sample := &d.verdict, d.head
	if d.Live {
		sample = d.recent
	}
	if v.since > sample.start {
		sample = stretch{v.since, sample.from(v.since)}
	}
	ended = ended && sample.end() == d.recent.end()
	// A script may ask after every line, and must not take quadratic time.
	tired := !d.Live && v.effort > 4*detect.Sample && sample.end() < 2*v.judged && len(sample.bytes) < detect.Sample
	if d.Report == nil || v.last <= sample.start || sample.end() == v.judged && (v.ended || !ended) || tired {
		return
	}
	v.judged, v.ended, v.effort = sample.end(), ended, v.effort+int64(len(sample.bytes))

	code := doubting[slices.IndexFunc(doubting[:], func(c explain.Code) bool { return v.first[c] > 0 })]
	found := explain.Diagnostic{Code: code, Offset: v.first[code] - 1, Verdict: true}
	set := d.weigh(&found, sample, ended)
	if found.Text != v.text && found.Text != "" {
		v.text, v.set = found.Text, set
		d.Report(found)
	}
}

// weigh fills in the verdict on sample, and returns the set that it advises.
func (d *Diagnoser) weigh(found *explain.Diagnostic, sample stretch, ended bool) (advised string) {
	ranking := detect.Rank(sample.bytes)
	ownSet, cut := d.origin.display().Snapshot().Emulation, sample.start > d.verdict.since
	if sample.start > d.head.start {
		ownSet = d.device.Snapshot().Emulation
	}
	own, best := ranking.Of(ownSet), ranking[0]
	var equals []string
	for _, f := range ranking.Best() {
		// What told them apart may only have gone out of sight.
		if equals = append(equals, f.Set.String()); cut && f.Set.String() == d.verdict.set {
			found.Text = d.verdict.text
			return d.verdict.set
		}
	}
	if !best.Beats(own) {
		if found.Code == explain.WrongEmulation || d.verdict.text != "" {
			found.Text = fmt.Sprintf("no other command set clearly fits this stream, so stay with %s.", ownSet)
		}
		return ""
	}

	choose := func(set parser.Set) explain.Flag { return explain.Flag{Name: "emulation", Value: set.String()} }
	before := newRehearsal(d.origin.display(choose(ownSet)), d.hasPrinter).run(sample.bytes, ended)
	after := newRehearsal(d.origin.display(choose(best.Set)), d.hasPrinter).run(sample.bytes, ended)
	const nearest = "no command set takes this stream as it is. The nearest is %s, where %s."
	switch left := after.warningsBeyond(before, sample.bytes, cut); {
	case best.Wide:
		found.Text = fmt.Sprintf(nearest, best.Set, "UTF-16 would still be a fault")
	case left != nil:
		found.Text = fmt.Sprintf(nearest, best.Set, "it still gives "+and(left))
	case best.Loses(own, d.hasPrinter):
		found.Text = fmt.Sprintf(nearest, best.Set, "some of its text would not show")
	default:
		found.Text = fmt.Sprintf("this stream fits %s, but the display is set to %s.", and(equals), ownSet)
		found.Advice, found.Change = fmt.Sprintf("Use --emulation %s.", best.Set), &explain.Change{Flags: []explain.Flag{choose(best.Set)}}
		return best.Set.String()
	}
	return ""
}

// warningsBeyond names the warnings of t that are new, or that are still of
// another set's commands. A stray byte that both trials drop is neither. With cut
// set, data may start inside a command.
func (t *rehearsal) warningsBeyond(before *rehearsal, data []byte, cut bool) (names []string) {
	old := make(map[place]bool, len(before.places))
	for _, p := range before.places {
		old[p] = true
	}
	set := t.device.Snapshot().Emulation
	for _, p := range t.places {
		if !p.code.IsWarning() || cut && p.offset < longestString || slices.Contains(names, p.code.String()) {
			continue
		}
		if c, _ := foreign(data[p.offset:], set); !old[p] || p.code == explain.WrongEmulation && c != nil && len(c.Code) > 1 {
			names = append(names, p.code.String())
		}
	}
	return names
}

// and joins words as "a, b and c".
func and(words []string) string {
	if len(words) < 2 {
		return strings.Join(words, "")
	}
	return strings.Join(words[:len(words)-1], ", ") + " and " + words[len(words)-1]
}
