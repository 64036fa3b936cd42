package web

import (
	"cmp"
	"context"
	"errors"
	"net/http"
	"net/url"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/internal/draw/appearance"
	"github.com/vfdemu/vfdemu/internal/draw/picture"
	"github.com/vfdemu/vfdemu/internal/draw/plain"
	"github.com/vfdemu/vfdemu/internal/emulator/setup"
	"github.com/vfdemu/vfdemu/internal/explain"
	"github.com/vfdemu/vfdemu/internal/format/notation"
	"github.com/vfdemu/vfdemu/internal/live"
)

const (
	defaultWait = 5 * time.Second
	maxWait     = 5 * time.Minute
	// maxSync bounds the reading of what the host has written, as under --pace.
	maxSync    = 30 * time.Second
	maxPattern = 1000
)

// synced returns the screen after what the host has written.
func (s *Server) synced(r *http.Request) (device.Snapshot, error) {
	ctx, cancel := context.WithTimeout(r.Context(), maxSync)
	defer cancel()
	return s.loop.Screen(ctx)
}

func (s *Server) screen(w http.ResponseWriter, r *http.Request) error {
	shot, err := s.synced(r)
	if err != nil {
		return err
	}
	return reply(w, http.StatusOK, plain.NewScreen(&shot))
}

func (s *Server) picture(w http.ResponseWriter, r *http.Request) error {
	text := cmp.Or(r.FormValue("scale"), strconv.Itoa(picture.DefaultScale))
	scale, err := strconv.Atoi(text)
	if err != nil || picture.CheckScale(scale) != nil {
		return badf("scale %q is out of range: use 1 to %d", text, picture.MaxScale)
	}
	shot, err := s.synced(r)
	if err != nil {
		return err
	}
	w.Header().Set("Content-Type", "image/png")
	return picture.PNG(w, appearance.SceneOf(&shot), scale)
}

func (s *Server) wait(w http.ResponseWriter, r *http.Request) error {
	match, err := matcher(r.Form)
	if err != nil {
		return err
	}
	timeout, err := timeoutOf(r.FormValue("timeout"))
	if err != nil {
		return err
	}
	from, err := number(r, "after", "the number of a screen in /history")
	if err != nil {
		return err
	}
	if r.FormValue("after") != "" {
		from++
	}
	// A screen that the host has already replaced must not pass, however slowly
	// its bytes are read.
	if _, err := s.synced(r); err != nil {
		return err
	}
	ctx, cancel := context.WithTimeout(r.Context(), timeout)
	defer cancel()
	m, err := s.loop.Wait(ctx, from, match)
	switch {
	case errors.Is(err, context.DeadlineExceeded):
		return reply(w, http.StatusRequestTimeout, newMoment(&m))
	case err != nil:
		return err
	}
	return reply(w, http.StatusOK, newMoment(&m))
}

// number returns a parameter that counts something, or 0 if it is not given.
func number(r *http.Request, name, meaning string) (int64, error) {
	n, err := strconv.ParseUint(cmp.Or(r.FormValue(name), "0"), 10, 62)
	if err != nil {
		return 0, badf("%s is %q: give %s, or 0", name, notation.Clip(r.FormValue(name)), meaning)
	}
	return int64(n), nil
}

// matcher returns a test for every text and every match of a query.
func matcher(query url.Values) (func(*device.Snapshot) bool, error) {
	texts, sources := query["text"], query["match"]
	if strings.Join(slices.Concat(texts, sources), "") == "" {
		return nil, badf("there is nothing to wait for: give text, or a regular expression as match, URL-encoded")
	}
	var patterns []*regexp.Regexp
	for _, text := range texts {
		if !utf8.ValidString(text) {
			return nil, badf("text %q is not UTF-8, so no screen has it: URL-encode it as UTF-8", notation.Clip(text))
		}
		patterns = append(patterns, regexp.MustCompile(regexp.QuoteMeta(text)))
	}
	for _, source := range sources {
		if len(source) > maxPattern {
			return nil, badf("match is over the limit of %d bytes: shorten it", maxPattern)
		}
		pattern, err := regexp.Compile("(?m)" + source)
		if err != nil {
			return nil, badf("match: %w", err)
		}
		patterns = append(patterns, pattern)
	}
	return func(s *device.Snapshot) bool {
		lines := s.Lines()
		shown := lines[0] + "\n" + lines[1]
		return !slices.ContainsFunc(patterns, func(p *regexp.Regexp) bool { return !p.MatchString(shown) })
	}, nil
}

func timeoutOf(text string) (time.Duration, error) {
	if text == "" {
		return defaultWait, nil
	}
	if _, err := strconv.ParseFloat(text, 64); err == nil {
		text += "s"
	}
	timeout, err := setup.Duration(text)
	if err != nil || timeout > maxWait {
		return 0, badf("timeout %q is not a time up to %v: give one such as 500ms or 5s", text, maxWait)
	}
	return timeout, nil
}

// moment is a JSON screen with its place in the history.
type moment struct {
	Number int64 `json:"number"`
	TimeMS int64 `json:"time_ms"`
	plain.Screen
}

func newMoment(m *live.Moment) moment {
	return moment{m.Number, m.At.Milliseconds(), plain.NewScreen(&m.Screen)}
}

func (s *Server) history(w http.ResponseWriter, r *http.Request) error {
	if _, err := s.synced(r); err != nil {
		return err
	}
	moments, err := s.loop.Moments()
	if err != nil {
		return err
	}
	return replyEach(w, moments, newMoment)
}

func (s *Server) trace(w http.ResponseWriter, r *http.Request) error {
	if _, err := s.synced(r); err != nil {
		return err
	}
	timedRecord := func(e *explain.Entry) explain.Record { return e.Record(true) }
	return replyEach(w, s.loop.Entries(live.MaxEntries), timedRecord)
}
