package script

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"strconv"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"

	"github.com/vfdemu/vfdemu/internal/format/atomicfile"
	"github.com/vfdemu/vfdemu/internal/format/notation"
	"github.com/vfdemu/vfdemu/internal/format/textfile"
)

const maxLine = 1 << 20

// reader parses a script, a line and a word at a time.
type reader struct {
	Header
	scanner *bufio.Scanner
	at      Place // the current line, and how far it has been read
	taken   span  // the last word that was read
	unread  bool  // the current line holds a statement that is yet to be read
	begun   bool  // a statement has been read
	comment strings.Builder
	waited  time.Duration

	opened       bool        // the opening settings have been read
	openingReads []Reference // the files that they name
	printerPlace Place
	admit        func(Reference) error // see WatchReads; or nil
}

func newReader(name string, r io.Reader) *reader {
	text, _ := textfile.Open(r)
	return &reader{Header: Header{Version: 1}, scanner: ScanLines(text), at: Place{File: name}}
}

// ScanLines splits a script into lines, each with its ending.
func ScanLines(text io.Reader) *bufio.Scanner {
	scanner := bufio.NewScanner(text)
	scanner.Buffer(make([]byte, 16<<10), maxLine+len("\r\n")+1)
	scanner.Split(new(textfile.Lines).Split)
	return scanner
}

// line moves to the next line that is not blank or a comment.
func (r *reader) line() error {
	for !r.unread {
		if !r.scanner.Scan() {
			return r.stopped()
		}
		r.at.Line++
		r.at.text = string(trimLine(r.scanner.Bytes()))
		r.at.value = 0
		if comment, isComment := strings.CutPrefix(r.rest(), "#"); isComment {
			r.keepComment(comment)
			continue
		}
		r.unread = r.rest() != ""
	}
	r.begun = true
	r.unread = false
	r.at.value = 0
	// A comment may be in any encoding; only statements are checked.
	if text := r.at.text; !utf8.ValidString(text) || strings.IndexByte(text, 0) >= 0 {
		r.at.value = strings.IndexFunc(text, func(c rune) bool { return c == utf8.RuneError || c == 0 })
		return r.at.errorf("byte %02X is not UTF-8 text, so the file is in a legacy encoding such as Windows-1252, "+
			"or is no script: save it as UTF-8", text[r.at.value])
	}
	r.rest()
	return nil
}

// trimLine takes any BOM off the start of a line, and the blanks off its end.
func trimLine(line []byte) []byte {
	line = bytes.TrimSuffix(bytes.TrimPrefix(line, []byte(textfile.BOM)), []byte("\n"))
	if len(line) == 0 || isSign(line[len(line)-1]) {
		return line
	}
	return bytes.TrimRightFunc(line, unicode.IsSpace)
}

// isSign reports whether b is an ASCII character that is no blank. It is the quick test
// for most of a script.
func isSign(b byte) bool { return '!' <= b && b <= '~' }

// keepComment adds a line to the header's Comment, if it stands above every statement.
func (r *reader) keepComment(text string) {
	if r.begun || r.comment.Len() >= maxLine {
		return
	}
	r.comment.WriteString(strings.TrimPrefix(text, " ") + "\n")
	r.Comment = r.comment.String()
}

func (r *reader) stopped() error {
	switch err := r.scanner.Err(); {
	case errors.Is(err, bufio.ErrTooLong):
		next := Place{File: r.at.File, Line: r.at.Line + 1}
		return next.errorf("this line is over the limit of 1 MiB: split it, or use send-file")
	case err != nil:
		return fmt.Errorf("cannot read %s: %w", r.at.File, atomicfile.Cause(err))
	}
	return io.EOF
}

// rest skips blanks, and returns what is left of the line.
func (r *reader) rest() string {
	rest := r.at.text[r.at.value:]
	if rest == "" || isSign(rest[0]) {
		return rest
	}
	rest = strings.TrimSpace(rest) // the line has no blanks at its end
	r.at.value = len(r.at.text) - len(rest)
	return rest
}

// word returns the next word, as it is written.
func (r *reader) word() string {
	rest := r.rest()
	signs := 0
	for signs < len(rest) && isSign(rest[signs]) {
		signs++
	}
	if signs == len(rest) || rest[signs] == ' ' {
		return rest[:signs]
	}
	return firstWord(rest)
}

// peek returns the next word, in small letters.
func (r *reader) peek() string { return strings.ToLower(r.word()) }

// skip passes over the next word.
func (r *reader) skip() { r.take(len(r.word())) }

// take passes over size bytes and the blanks after them, and returns where the
// bytes stood.
func (r *reader) take(size int) span {
	r.taken = span{r.at.Line, r.at.value, r.at.value + size}
	r.at.value += size
	r.rest()
	return r.taken
}

// uncommented returns text without a comment and the blanks around it.
func uncommented(text string) string {
	blank := true
	for i, c := range text {
		if c == '#' && blank {
			return strings.TrimSpace(text[:i])
		}
		blank = unicode.IsSpace(c)
	}
	return strings.TrimSpace(text)
}

// value returns the rest of the line, without quotes around it or a comment
// after it.
func (r *reader) value() string {
	if quoted, ok := strings.CutPrefix(r.rest(), `"`); ok {
		if inside, after, closed := strings.Cut(quoted, `"`); closed && uncommented(after) == "" {
			return inside
		}
	}
	return uncommented(r.rest())
}

// end refuses anything but a comment.
func (r *reader) end(statement string) error {
	if more := uncommented(r.rest()); more != "" {
		return r.at.errorf("%s takes nothing more: remove %q", statement, notation.Clip(more))
	}
	return nil
}

// number reads a word from 1 to last.
func (r *reader) number(what string, last int) (int, error) {
	if r.value() == "" {
		return 0, r.at.errorf("the %s is missing: give a number from 1 to %d", what, last)
	}
	n, err := strconv.Atoi(r.peek())
	if err != nil || n < 1 || n > last {
		return 0, r.at.errorf("%q is not a %s: give a number from 1 to %d", notation.Clip(r.peek()), what, last)
	}
	r.skip()
	return n, nil
}

// path reads the name of a file that the script is going to read.
func (r *reader) path() (string, error) {
	path := filepath.FromSlash(r.value())
	if path == "" {
		return "", r.at.errorf("a file's name is missing: add it")
	}
	if !filepath.IsAbs(path) {
		path = r.beside(path)
	}
	// Of the opening settings, only eeprom reads a file.
	reference := Reference{Place: r.at, Path: path, IsEEPROM: !r.opened}
	if !r.opened {
		r.openingReads = append(r.openingReads, reference)
	}
	if r.admit == nil {
		return path, nil
	}
	return path, r.at.Wrap(r.admit(reference))
}

// beside returns a path that starts from the script's folder. It is not cleaned,
// since a ".." after a linked folder is the system's to follow.
func (r *reader) beside(path string) string {
	folder, _ := filepath.Split(r.at.File)
	return folder + path
}
