package script

import (
	"cmp"
	"errors"
	"io"
	"slices"
	"strings"

	"golang.org/x/text/transform"

	"github.com/vfdemu/vfdemu/internal/format/spool"
	"github.com/vfdemu/vfdemu/internal/format/textfile"
)

// span is a part of a line, in bytes after any BOM.
type span struct{ line, from, to int }

// Edit is new text for the value of an expectation.
type Edit struct {
	span
	text string
}

// Revision is the changes to make to a script. Its zero value makes none.
type Revision struct {
	Edits []Edit
	// Drops, if set, picks the expectations to take out.
	Drops func(*Expectation) bool

	added spool.Spool
}

// Add adds whole lines below a line. Call it in the order of the lines.
func (r *Revision) Add(below int, lines string) {
	spool.Put(&r.added, spool.Numbers{int64(below)}, lines)
}

// Revise returns the script with the changes made, and frees those. Its encoding,
// line endings, indentation and comments stay as they are.
func (f *File) Revise(r *Revision) (*File, error) {
	defer r.added.Close()
	var revised spool.Spool
	defer revised.Close()
	if err := f.revise(&revised, r); err != nil {
		return nil, err
	}
	return Read(f.Path, revised.Reader(), nil, nil)
}

// reviser goes through a Revision, in step with the lines of the script.
type reviser struct {
	edits   []Edit
	added   *spool.Records
	adding  bool // added holds a record that is yet to be used
	source  *Source
	drops   func(*Expectation) bool
	dropped *Expectation // the next, or nil
}

func (f *File) revise(w io.Writer, revision *Revision) error {
	r := &reviser{edits: revision.Edits, added: revision.added.Records(), source: f.Source(), drops: revision.Drops}
	defer r.source.Close()
	slices.SortStableFunc(r.edits, func(a, b Edit) int { return a.line - b.line })
	r.adding = r.added.Next()
	if err := r.findDropped(); err != nil {
		return err
	}

	text, encoding := textfile.Open(f.Text())
	out := transform.NewWriter(w, encoding.NewEncoder())
	lines := ScanLines(text)
	ending := "\n"
	for n := 1; lines.Scan(); n++ {
		line := r.edit(n, lines.Text())
		body := strings.TrimRight(line, "\r\n")
		ending = cmp.Or(line[len(body):], ending)
		isDropped, err := r.isDropped(n, line)
		if err != nil {
			return err
		}
		below := strings.ReplaceAll(r.addedBelow(n), "\n", ending)
		switch {
		case isDropped:
			line = below
		case below != "":
			line = body + ending + below
		}
		if _, err := io.WriteString(out, line); err != nil {
			return err
		}
	}
	return errors.Join(lines.Err(), r.added.Err(), out.Close())
}

// edit makes the edits of line n.
func (r *reviser) edit(n int, line string) string {
	for len(r.edits) > 0 && r.edits[0].line == n {
		e := r.edits[0]
		r.edits = r.edits[1:]
		bom := len(line) - len(strings.TrimPrefix(line, textfile.BOM))
		line = line[:bom+e.from] + e.text + line[bom+e.to:]
	}
	return line
}

func (r *reviser) addedBelow(n int) string {
	var lines strings.Builder
	for r.adding && r.added.Numbers[0] <= int64(n) {
		lines.Write(r.added.Text)
		r.adding = r.added.Next()
	}
	return lines.String()
}

// isDropped reports whether line n is to go. A comment inside an expectation stays.
func (r *reviser) isDropped(n int, line string) (bool, error) {
	if r.dropped == nil || n < r.dropped.Place.Line {
		return false, nil
	}
	var err error
	if n == r.dropped.last {
		err = r.findDropped()
	}
	return !strings.HasPrefix(strings.TrimSpace(line), "#"), err
}

func (r *reviser) findDropped() error {
	r.dropped = nil
	if r.drops == nil {
		return nil
	}
	return r.source.Each(func(step *Step) error {
		r.source.SkipFile()
		if step.Expect == nil || !r.drops(step.Expect) {
			return nil
		}
		r.dropped = step.Expect
		return io.EOF
	})
}
