package record

import (
	"bufio"
	"cmp"
	"errors"
	"io"
	"slices"
	"strings"

	"golang.org/x/text/transform"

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

// Dropped is what was written by hand in an old script, and is not in the new one.
type Dropped struct {
	Checks   []*script.Expectation
	Comments int // lines
}

// Renew replaces old with a new recording, in the old one's encoding and line endings.
//
// It leaves each paragraph of the old file that sends and expects the same as a new
// one, with its waits, comments and checks. So a review shows only what the program
// changed. Checks of diagnostics are about the whole run, so they all move to the end.
func Renew(old Old, recording *script.File) (dropped Dropped, err error) {
	text, encoding := textfile.Open(old.Text())
	before := &paragraphs{Scanner: script.ScanLines(text), checks: old.Checks, opening: old.Header.LastLine}
	before.unmet = map[*script.Expectation]bool{}
	for _, e := range old.Unmet {
		before.unmet[e] = true
	}
	after := &paragraphs{Scanner: script.ScanLines(recording.Text()), opening: recording.Header.LastLine}

	var merged spool.Spool
	defer merged.Close()
	encoded := transform.NewWriter(&merged, encoding.NewEncoder())
	m := merger{out: encoded, old: before, timed: recording.Header.Timing, kept: map[*script.Expectation]bool{}}
	m.merge(after)
	for _, e := range old.Checks {
		if e.OfDiagnostics() {
			m.write(e.Place.Text())
		} else if !m.kept[e] {
			dropped.Checks = append(dropped.Checks, e)
		}
	}
	dropped.Comments = max(before.comments-m.comments, 0)
	if err := errors.Join(before.Err(), after.Err(), encoded.Close(), merged.Err()); err != nil {
		return Dropped{}, err
	}
	return dropped, script.Replace(old.Path, old.Stamp, merged.Reader())
}

// merger writes each paragraph of a new recording, or an old one like it.
type merger struct {
	out   io.Writer
	old   *paragraphs
	timed bool // the waits matter, so they are always the new ones

	begun    bool
	kept     map[*script.Expectation]bool
	comments int // how many have been written, past the opening
}

func (m *merger) write(line string) {
	if !m.begun && m.old.hasBOM {
		line = textfile.BOM + line
	}
	m.begun = true
	_, _ = io.WriteString(m.out, line+cmp.Or(m.old.ending, "\n")) // the spool keeps any error
}

func (m *merger) merge(fresh *paragraphs) {
	var ahead []paragraph
	for p, ok := fresh.next(); ok; p, ok = fresh.next() {
		for len(ahead) < lookAhead {
			next, more := m.old.next()
			if !more {
				break
			}
			ahead = append(ahead, next)
		}
		i := slices.IndexFunc(ahead, func(q paragraph) bool {
			return p.key != "" && q.key == p.key && (!m.timed || slices.Equal(q.waitsAt, p.waitsAt))
		})
		if i >= 0 {
			if m.timed {
				ahead[i].takeWaits(&p)
			}
			p = ahead[i]
			// Those passed over stay a while: the match may be a screen that comes often.
			ahead = slices.Delete(ahead, i, i+1)[max(i-lookAhead/2, 0):]
		}
		for _, e := range p.checks {
			m.kept[e] = true
		}
		for _, line := range p.lines {
			m.write(line)
		}
		m.comments += p.comments
	}
	// The rest is read only to count its comments.
	for more := true; more; {
		_, more = m.old.next()
	}
}

// paragraph is the lines up to a blank one.
type paragraph struct {
	lines []string
	// key is what they send and what a recording would expect, or "" if they do more.
	key      string
	waits    []int // the index of each wait in lines
	waitsAt  []int // how much had been sent before each
	checks   []*script.Expectation
	comments int
}

func (p *paragraph) takeWaits(from *paragraph) {
	for i, index := range p.waits {
		p.lines[index] = from.lines[from.waits[i]]
	}
}

// paragraphs reads a script, and leaves out the checks that cannot stay in their place.
type paragraphs struct {
	*bufio.Scanner
	line     int
	opening  int // the last line of the opening settings
	comments int // so far, past the opening
	hasBOM   bool
	ending   string                // of the first line
	checks   []*script.Expectation // that have not ended yet
	unmet    map[*script.Expectation]bool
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
		line := r.Text()
		if r.line == 1 {
			line, r.hasBOM = strings.CutPrefix(line, textfile.BOM)
			r.ending = line[len(strings.TrimRight(line, "\r\n")):]
		}
		line = strings.TrimSpace(line)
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
		case line[0] == '#' && r.line > r.opening:
			p.comments++
			r.comments++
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
