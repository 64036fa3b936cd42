package script

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/vfdemu/vfdemu/internal/draw/plain"
	"github.com/vfdemu/vfdemu/internal/emulator/frames"
	"github.com/vfdemu/vfdemu/internal/format/notation"
	"github.com/vfdemu/vfdemu/screen"
)

// maxDetails is more than a frame can have.
const maxDetails = 300

// frame reads the lines after expect frame or expect gap.
func (r *reader) frame(e *Expectation) error {
	if !r.IsExact() {
		return r.at.errorf("frames are part of version %d and later: write version %d among the opening settings",
			exactVersion, Version)
	}
	r.skip()
	if err := r.end("expect frame"); err != nil {
		return err
	}
	start := r.at
	e.frame = &frames.Entry{Line: start.Line}
	var details []Place
	rows := make([]Place, 0, 2*screen.Rows)
	e.frame.Rows = make([]string, 0, screen.Rows)
	for {
		e.last = r.at.Line
		err := r.line()
		if errors.Is(err, io.EOF) {
			break
		}
		if err != nil {
			return err
		}
		var text string
		if r.rest()[0] == '|' && len(details) == 0 && len(rows) < 2*screen.Rows {
			rows = append(rows, r.at)
			text, err = r.row(r.longestRow())
			e.frame.Rows = append(e.frame.Rows, text)
		} else if r.peek() == "with" && len(details) < maxDetails {
			r.skip()
			details = append(details, r.at)
			text, err = r.detail()
			e.frame.Details = append(e.frame.Details, text)
		} else {
			r.unread = true
			break
		}
		if err != nil {
			return err
		}
	}
	if len(rows) == 0 || len(rows)%screen.Rows != 0 {
		return start.errorf("a frame has two rows, or four with an operator's face, and this has %d: "+
			"write each between | and |", len(rows))
	}
	if err := r.takeScrolls(e.frame, details); err != nil {
		return err
	}
	return padRows(e.frame, rows)
}

func (r *reader) longestRow() int {
	if r.Version >= pausesVersion {
		return frames.MaxScroll
	}
	return frames.MaxText
}

// takeScrolls takes the details that tell of a scroll out of the others.
func (r *reader) takeScrolls(entry *frames.Entry, places []Place) error {
	var others []string
	for i, detail := range entry.Details {
		scroll, row, err := frames.ParseScroll(detail, entry.Rows)
		switch {
		case err != nil:
			return places[i].Wrap(err)
		case scroll == nil:
			others = append(others, detail)
		case !r.Loops:
			return places[i].Wrap(r.needsSetting("a scroll", "loops"))
		case entry.IsMarquee(row) || entry.IsScroll(row):
			return places[i].errorf("another line says already how this row moves: remove one of them")
		default:
			entry.SetScroll(row, scroll)
		}
	}
	entry.Details = others
	return nil
}

// padRows gives each row that does not move the width of the glass.
func padRows(entry *frames.Entry, places []Place) error {
	for i, row := range entry.Rows {
		length := utf8.RuneCountInString(row)
		switch {
		case length == screen.Columns || entry.IsScroll(i):
		case entry.IsMarquee(i) && length > frames.MaxText:
			return places[i].errorf("this row has %d characters: give at most %d", length, frames.MaxText)
		case entry.IsMarquee(i):
		case length > screen.Columns:
			return places[i].errorf("this row has %d characters, and is no marquee: give at most %d",
				length, screen.Columns)
		default:
			entry.Rows[i] = plain.Pad(row)
		}
	}
	return nil
}

// needsSetting returns the error for something that needs an opening setting.
func (r *reader) needsSetting(what, setting string) error {
	if r.Version < pausesVersion {
		return fmt.Errorf("%s is part of version %d: open the script with the lines version %[2]d and %s",
			what, pausesVersion, setting)
	}
	return fmt.Errorf("%s needs the setting %s: add that line below the version", what, setting)
}

// loop reads what follows expect loop.
func (r *reader) loop(e *Expectation) (err error) {
	if !r.Loops {
		return r.at.Wrap(r.needsSetting("expect loop", "loops"))
	}
	r.skip()
	e.Place = r.at
	e.round, err = strconv.Atoi(r.peek())
	if err != nil || e.round < 2 || e.round > frames.MaxRound {
		return r.at.errorf("a loop repeats the frames above it: say how many, from 2 to %d, as in expect loop 2",
			frames.MaxRound)
	}
	r.skip()
	return r.end("expect loop")
}

// timed reads what follows expect stay or expect gap.
func (r *reader) timed(e *Expectation) error {
	if !r.Timing {
		return r.at.Wrap(r.needsSetting("expect "+r.peek(), "timing"))
	}
	if e.kind == aGap {
		return r.frame(e)
	}
	r.skip()
	return r.end("expect stay")
}

// detail reads what follows the word with.
func (r *reader) detail() (string, error) {
	if names := frames.DetailNames(); !slices.Contains(names, r.peek()) {
		return "", r.at.errorf("%q is nothing that a frame can have: use one of %s",
			notation.Clip(r.peek()), strings.Join(names, ", "))
	}
	words, text, quoted := strings.Cut(r.rest(), `"`)
	words = strings.Join(strings.Fields(strings.ToLower(words)), " ")
	if quoted {
		return words + ` "` + asShown(text), nil
	}
	return words, nil
}

// mask reads what follows the word mask.
func (r *reader) mask() error {
	text := r.rest()
	last := strings.LastIndexByte(text, '/')
	if !r.IsExact() {
		return r.at.errorf("masks are part of version %d and later: write version %d above this line",
			exactVersion, Version)
	}
	if last < 1 || text[0] != '/' {
		return r.at.errorf(`a regular expression is missing: put one between slashes, as in /\d\d:\d\d/`)
	}
	err := r.Masks.Add(asShown(text[1:last]))
	if bad, ok := errors.AsType[*frames.MaskError](err); ok {
		r.at.value += min(1+bad.Index, last)
	}
	if err != nil {
		return r.at.Wrap(err)
	}
	r.take(last + 1)
	return r.end("mask")
}
