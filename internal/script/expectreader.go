package script

import (
	"errors"
	"io"
	"regexp"
	"regexp/syntax"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/vfdemu/vfdemu/internal/draw/plain"
	"github.com/vfdemu/vfdemu/internal/explain"
	"github.com/vfdemu/vfdemu/internal/format/notation"
	"github.com/vfdemu/vfdemu/screen"
)

// expectation reads what follows the word expect.
func (r *reader) expectation() (*Expectation, error) {
	e := &Expectation{Place: r.at, Shown: r.peek() == "shown"}
	if e.Shown {
		r.skip()
	}
	word := r.peek()
	e.kind = kinds[word]
	if e.Shown && e.kind != aScreen {
		return nil, r.at.errorf("only a screen can be shown: remove the word shown")
	}
	var err error
	switch e.kind {
	case aScreen:
		e.screen, err = r.screenCheck()
	case aFrame:
		err = r.frame(e)
	case aLoop:
		err = r.loop(e)
	case aStay, aGap:
		err = r.timed(e)
	case aDiagnostic:
		r.skip()
		e.code, err = r.code()
	case anOutput:
		r.skip()
		e.Place = r.at
		e.stream, err = r.stream(word)
	}
	if e.kind != aFrame && e.kind != aGap { // which have read one line too far
		e.last = r.at.Line
	}
	return e, err
}

// screenCheck reads an expectation of what can be seen. Its first word says which kind.
func (r *reader) screenCheck() (screenCheck, error) {
	word := r.peek()
	switch {
	case uncommented(r.rest()) == "":
		return r.rows(false)
	case word == "operator":
		r.skip()
		if err := r.end("expect operator"); err != nil {
			return nil, err
		}
		return r.rows(true)
	case word[0] == '|':
		return nil, r.at.errorf("the rows go on the two lines after expect: start a new line here")
	case word[0] == '/':
		return r.match()
	case word == "match":
		r.skip()
		return r.match()
	case word == "cursor":
		return r.cursor()
	case word == "dots":
		return r.dots()
	}
	return r.fieldCheck()
}

// rows reads the two lines after expect, such as |Tea  2.20|.
func (r *reader) rows(operator bool) (screenCheck, error) {
	c := &rowsCheck{operator: operator}
	statement := r.at
	for y := range c.want {
		err := r.line()
		if errors.Is(err, io.EOF) {
			return nil, statement.errorf("the script ends before this expectation's two rows: " +
				"add them, each between | and |")
		}
		if err != nil {
			return nil, err
		}
		if r.rest()[0] != '|' {
			return nil, r.at.errorf("row %d of the expected screen is missing: write it between | and |", y+1)
		}
		text, err := r.row(screen.Columns)
		if err != nil {
			return nil, err
		}
		c.want[y] = plain.Pad(text)
		c.spans[y] = r.taken
	}
	return c, nil
}

// row reads up to limit characters between bars.
func (r *reader) row(limit int) (string, error) {
	row := r.rest()
	if len(row) < 2 || row[len(row)-1] != '|' {
		r.take(len(row))
		return "", r.at.errorf("this row does not end in |: close it, and put nothing after it")
	}
	if tab := strings.IndexByte(row, '\t'); tab >= 0 {
		r.at.value += tab
		return "", r.at.errorf("a tab in a row could be any number of cells: use spaces")
	}
	text := asShown(row[1 : len(row)-1])
	if n := utf8.RuneCountInString(text); n > limit {
		return "", r.at.errorf("this row has %d characters: give at most %d", n, limit)
	}
	r.take(len(row))
	return text, nil
}

// asShown returns text as a screen would spell it, however an editor did.
func asShown(text string) string {
	return strings.ReplaceAll(norm.NFC.String(text), "\u00A0", " ")
}

// code reads the name of a diagnostic, or none.
func (r *reader) code() (c *codeCheck, err error) {
	c = &codeCheck{none: r.peek() == "none"}
	if !c.none {
		if c.code, err = explain.ParseCode(notation.Clip(r.peek())); err != nil {
			return nil, r.at.errorf("%w, or none", err)
		}
	}
	r.skip()
	return c, r.end("expect diagnostic")
}

// match reads a pattern with or without its row, as in 2 /^Total/.
func (r *reader) match() (_ screenCheck, err error) {
	c := new(matchCheck)
	if word := r.peek(); len(word) == 1 && word != "/" {
		if c.row, err = r.number("row", screen.Rows); err != nil {
			return nil, err
		}
	}
	text := r.rest()
	last := strings.LastIndexByte(text, '/')
	if last < 2 || text[0] != '/' {
		return nil, r.at.errorf(`a regular expression is missing: put one between slashes, as in /\d\d:\d\d/`)
	}
	c.source = asShown(text[1:last])
	c.pattern, err = regexp.Compile("(?m)" + c.source)
	if bad, ok := errors.AsType[*syntax.Error](err); ok {
		return nil, r.at.errorf("%s in /%s/: write it in RE2 syntax, with \\ before a literal sign",
			bad.Code, notation.Clip(c.source))
	}
	if err != nil {
		return nil, r.at.Wrap(err)
	}
	r.take(last + 1)
	return c, r.end("expect match")
}

// cell reads a column and a row.
func (r *reader) cell() (column, row int, err error) {
	column, err = r.number("column", screen.Columns)
	if err != nil {
		return 0, 0, err
	}
	row, err = r.number("row", screen.Rows)
	return column, row, err
}

// cursor reads the word cursor and a cell, as in cursor 5 2.
func (r *reader) cursor() (_ screenCheck, err error) {
	r.skip()
	c := new(cursorCheck)
	from := r.at.value
	if c.column, c.row, err = r.cell(); err != nil {
		return nil, err
	}
	c.span = span{r.at.Line, from, r.taken.to}
	return c, r.end("expect cursor")
}

// dots reads the word dots, a cell, and seven rows such as .###.
func (r *reader) dots() (_ screenCheck, err error) {
	r.skip()
	c := new(dotsCheck)
	if c.column, c.row, err = r.cell(); err != nil {
		return nil, err
	}
	from := r.at.value
	for y := range c.want {
		dots := r.peek()
		if !isRowOfDots(dots) {
			return nil, r.at.errorf("row %d of the dots is wrong: give seven words, each five of # or .", y+1)
		}
		c.want[y] = dots
		r.skip()
	}
	c.span = span{r.at.Line, from, r.taken.to}
	return c, r.end("expect dots")
}

// stream reads what follows printer, printer-file or reply: bytes, or the name of a file.
func (r *reader) stream(keyword string) (c *streamCheck, err error) {
	output, isFile := strings.CutSuffix(keyword, "-file")
	c = &streamCheck{keyword: Output(output)}
	switch {
	case isFile:
		c.file, err = r.path()
		return c, err
	case r.rest() == "":
		return nil, r.at.errorf(`the bytes are missing: add them, or "" for none`)
	case keyword == "printer" && r.isControl():
		return nil, r.at.errorf("expect printer takes bytes: for its state, write expect printer.busy true, or false")
	}
	c.span = span{r.at.Line, r.at.value, len(r.at.text)}
	c.parts, err = readNotation(r.rest())
	return c, r.at.Wrap(err)
}
