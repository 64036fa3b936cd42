package web

import (
	"errors"
	"maps"
	"net/http"
	"net/url"
	"slices"
	"strings"

	"github.com/vfdemu/vfdemu/internal/emulator/setup"
	"github.com/vfdemu/vfdemu/internal/live"
	"github.com/vfdemu/vfdemu/internal/script"
)

// settings are the options that POST /set changes. None names a file.
var settings = []string{"model", "emulation", "charset", "codepage"}

// change returns a handler that does something, and answers with the screen.
func (s *Server) change(do func(url.Values) error) handler {
	return func(w http.ResponseWriter, r *http.Request) error {
		// What the host wrote first must happen first.
		if _, err := s.synced(r); err != nil {
			return err
		}
		switch err := do(r.Form); {
		case errors.Is(err, live.ErrStopped):
			return err
		case errors.Is(err, live.ErrHostBusy):
			return refusal{http.StatusConflict, err}
		case err != nil:
			return refusal{http.StatusBadRequest, err}
		}
		return s.screen(w, r)
	}
}

func (s *Server) step(kind script.Kind) handler {
	return s.change(func(url.Values) error { return s.loop.Do(script.Step{Kind: kind}) })
}

func (s *Server) control(work func(Show) error) handler {
	return s.change(func(url.Values) error {
		show, ok := s.loop.Driver.(Show)
		if !ok {
			return errors.New("no show is playing: use this with vfdemu demo or play")
		}
		return work(show)
	})
}

// set restarts the display with another setting.
func (s *Server) set(query url.Values) error {
	names := slices.Collect(maps.Keys(query))
	if len(names) != 1 {
		return errors.New("give exactly one of " + strings.Join(settings, ", ") + ", as in /set?emulation=epson")
	}
	choice := setup.Choice{Option: setup.Find(names[0]), Value: query.Get(names[0])}
	return s.loop.Do(script.Step{Kind: script.Set, Choice: choice})
}
