package web

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"strings"
	"unicode/utf8"

	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/font"
	"github.com/vfdemu/vfdemu/internal/explain/catalog"
	"github.com/vfdemu/vfdemu/internal/format/compose"
	"github.com/vfdemu/vfdemu/internal/format/snippet"
	"github.com/vfdemu/vfdemu/internal/format/textfile"
	"github.com/vfdemu/vfdemu/internal/live"
	"github.com/vfdemu/vfdemu/internal/script"
	"github.com/vfdemu/vfdemu/internal/ui/console"
)

// sendLines is POST /send. Its body is lines as the console takes them.
func (s *Server) sendLines(w http.ResponseWriter, r *http.Request) error {
	lines, err := readLines(r.Body)
	if err != nil {
		return err
	}
	typeLines := func(url.Values) error {
		err := s.loop.Type(lines...)
		if bad, ok := errors.AsType[*live.BadLine](err); ok && len(lines) > 1 {
			return fmt.Errorf("line %d, %w", bad.Line, err)
		}
		return err
	}
	return s.change(typeLines)(w, r)
}

// readLines reads a body as a script file is read. The guard has limited its size.
func readLines(body io.Reader) (lines []string, err error) {
	text, _ := textfile.Open(body)
	scanner := bufio.NewScanner(text)
	scanner.Split(new(textfile.Lines).Split)
	for scanner.Scan() {
		line := strings.TrimPrefix(scanner.Text(), textfile.BOM)
		lines = append(lines, strings.TrimRight(line, "\r\n"))
	}
	switch all := strings.Join(lines, ""); {
	case scanner.Err() != nil:
		return nil, badf("cannot read the body: %w", scanner.Err())
	case !utf8.ValidString(all):
		return nil, badf("the body is not UTF-8: send it as UTF-8, and write a raw byte in hex, as in: send 82")
	case strings.TrimSpace(all) == "":
		return nil, badf(`there is nothing to send: give a line as the body, such as: show "Tea|2.20"`)
	}
	return lines, nil
}

// completions answers with the ways to go on with the parameter line.
func (s *Server) completions(w http.ResponseWriter, r *http.Request) error {
	found := console.Complete(s.loop.View().Emulation, r.FormValue("line"))
	return reply(w, http.StatusOK, append([]console.Completion{}, found...))
}

// commands answers with the commands of the present set that match the parameter query.
func (s *Server) commands(w http.ResponseWriter, r *http.Request) error {
	query := strings.TrimSpace(r.FormValue("query"))
	found := catalog.Matching(s.loop.View().Emulation, query)
	return reply(w, http.StatusOK, found)
}

type pageSnippet struct {
	Name  string `json:"name"`
	Title string `json:"title"`
	Code  string `json:"code"`
}

// code answers with the bytes of the parameter line, in every language. They are for
// a display like ours that has just been switched on, so that they depend on nothing
// that was sent before.
func (s *Server) code(w http.ResponseWriter, r *http.Request) error {
	var settings device.Settings
	if err := s.loop.Request(func() { settings = s.loop.InView().Settings() }); err != nil {
		return err
	}
	data, err := script.Encode(r.FormValue("line"), settings)
	if err != nil {
		return refusal{http.StatusBadRequest, err}
	}
	return replyEach(w, snippet.Forms(), func(form *snippet.Form) pageSnippet {
		return pageSnippet{Name: form.Name, Title: form.Title, Code: form.Write(data)}
	})
}

// dots answers with the 35 dots of the parameter character, in reading order, as # and
// full stops. The answer is "" if the display's font lacks the character.
func (s *Server) dots(w http.ResponseWriter, r *http.Request) error {
	characters := []rune(r.FormValue("character"))
	if len(characters) == 1 {
		characters = compose.DisplayForms(characters[0])
	}
	if len(characters) != 1 {
		return reply(w, http.StatusOK, "")
	}
	glyph, _ := font.Lookup(characters[0])
	rows := glyph.Rows()
	return reply(w, http.StatusOK, strings.Join(rows[:], ""))
}
