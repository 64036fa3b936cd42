package record

import (
	"bufio"
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/vfdemu/vfdemu/internal/format/spool"
	"github.com/vfdemu/vfdemu/internal/format/textfile"
	"github.com/vfdemu/vfdemu/internal/script"
)

const (
	// lookAhead is how many paragraphs of the old file are searched for a new one.
	lookAhead = 32
	// maxParagraph bounds the memory for a run that goes on without a frame.
	maxParagraph = 64 << 10
)

// Old is a script that is to be recorded anew.
type Old struct {
	*script.File
	// Checks are its expectations that no recording makes, in order.
	Checks []*script.Expectation
	// Unmet are those among them that are about a screen which the new run lacks.
	Unmet []*script.Expectation
}

// Renew replaces old with a new recording, and returns the checks that it dropped.
//
// It leaves each paragraph of the old file that sends and expects the same as a new
// one, with its waits, comments and checks. So a review shows only what the program
// changed. Checks of diagnostics are about the whole run, so they all move to the end.
func Renew(old Old, recording *script.File) (dropped []*script.Expectation, err error) {
	text, _ := textfile.Open(old.Text())
	before := &paragraphs{Scanner: script.ScanLines(text), checks: old.Checks, unmet: map[*script.Expectation]bool{}}
	for _, e := range old.Unmet {
		before.unmet[e] = true
	}
	after := &paragraphs{Scanner: script.ScanLines(recording.Text())}

	var merged spool.Spool
	defer merged.Close()
	kept := merge(&merged, before, after, recording.Header.Timing)
	for _, e := range old.Checks {
		if e.OfDiagnostics() {
			_, _ = io.WriteString(&merged, e.Place.Text()+"\n") // Err tells
		} else if !kept[e] {
			dropped = append(dropped, e)
		}
	}
	if err := errors.Join(before.Err(), after.Err(), merged.Err()); err != nil {
		return nil, err
	}
	return dropped, script.Replace(old.Path, old.Stamp, merged.Reader())
}

// merge writes each new paragraph, or an old one like it, and returns the checks that
// it has kept. With timed set, the waits matter, so they are always the new ones.
func merge(out *spool.Spool, old, fresh *paragraphs, timed bool) map[*script.Expectation]bool {
	kept := map[*script.Expectation]bool{}
	var ahead []paragraph
	for p, ok := fresh.next(); ok; p, ok = fresh.next() {
		for len(ahead) < lookAhead {
			next, more := old.next()
			if !more {
				break
			}
			ahead = append(ahead, next)
		}
		i := slices.IndexFunc(ahead, func(q paragraph) bool {
			return p.key != "" && q.key == p.key && (!timed || slices.Equal(q.waitsAt, p.waitsAt))
		})
		if i >= 0 {
			if timed {
				ahead[i].takeWaits(&p)
			}
			p = ahead[i]
			// Those passed over stay a while: the match may be a screen that comes often.
			ahead = slices.Delete(ahead, i, i+1)[max(i-lookAhead/2, 0):]
		}
		for _, e := range p.checks {
			kept[e] = true
		}
		for _, line := range p.lines {
			_, _ = io.WriteString(out, line+"\n") // Err tells
		}
	}
	return kept
}

// paragraph is the lines up to a blank one.
type paragraph struct {
	lines []string
	// key is what they send and what a recording would expect, or "" if they do more.
	key     string
	waits   []int // the index of each wait in lines
	waitsAt []int // how much had been sent before each
	checks  []*script.Expectation
}

func (p *paragraph) takeWaits(from *paragraph) {
	for i, index := range p.waits {
		p.lines[index] = from.lines[from.waits[i]]
	}
}

// paragraphs reads a script, and leaves out the checks that cannot stay in their place.
type paragraphs struct {
	*bufio.Scanner
	line   int
	checks []*script.Expectation // that have not ended yet
	unmet  map[*script.Expectation]bool
}

// check returns the check that the current line is part of, or nil.
func (r *paragraphs) check() *script.Expectation {
	for len(r.checks) > 0 && r.checks[0].LastLine() < r.line {
		r.checks = r.checks[1:]
	}
	if len(r.checks) == 0 || r.checks[0].Place.Line > r.line {
		return nil
	}
	return r.checks[0]
}

func (r *paragraphs) next() (p paragraph, ok bool) {
	var sent, expected strings.Builder
	doesMore := false
	for size := 0; size < maxParagraph && r.Scan(); size += len(r.Bytes()) {
		ok = true
		r.line++
		line := strings.TrimSpace(r.Text())
		if e := r.check(); e != nil {
			if e.OfScreen() && !r.unmet[e] {
				p.lines = append(p.lines, line)
				p.checks = append(p.checks, e)
			}
			continue
		}
		p.lines = append(p.lines, line)
		if line == "" {
			break
		}
		switch word, rest, _ := strings.Cut(line, " "); {
		case line[0] == '#':
		case word == "wait":
			p.waits = append(p.waits, len(p.lines)-1)
			p.waitsAt = append(p.waitsAt, sent.Len())
		case word == "send":
			sent.WriteString(" " + rest)
		case word == "expect" || word == "with" || line[0] == '|':
			expected.WriteString(line + "\n")
		default:
			doesMore = true
		}
	}
	if !doesMore && expected.Len() > 0 {
		p.key = sent.String() + "\n" + expected.String()
	}
	return p, ok
}
