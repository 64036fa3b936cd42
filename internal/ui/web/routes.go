package web

import (
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"net/http"
	"net/url"
	"slices"
	"strings"

	"github.com/vfdemu/vfdemu/internal/format/notation"
	"github.com/vfdemu/vfdemu/internal/live"
	"github.com/vfdemu/vfdemu/internal/script"
)

type handler func(http.ResponseWriter, *http.Request) error

// route is a method and path, and all that may be asked of it. Only a POST
// changes the display, apart from the till's own socket.
type route struct {
	name   string
	handle handler
	// takes, if set, are the only parameters allowed. Other routes ignore what they
	// do not know, such as one that is there to get past a cache.
	takes []string
	// socket marks a route that stays open, and so has a limit of its own.
	socket bool
	// forTill marks a route for the pages of the origin that --web-serial names.
	forTill bool
	// private marks a route that only our own page uses. It is no part of the API.
	private bool
}

// repeatable are the parameters that may be given more than once.
var repeatable = []string{"text", "match"}

func (s *Server) declare() []route {
	return append(fileRoutes(), []route{
		{name: "GET /", handle: file("index.html")},
		{name: "GET /feed", handle: s.viewers.serve, socket: true, private: true},
		{name: "GET /page/complete", handle: s.completions, private: true},
		{name: "GET /page/commands", handle: s.commands, private: true},
		{name: "GET /page/code", handle: s.code, private: true},
		{name: "GET /page/dots", handle: s.dots, private: true},
		{name: "GET /serial.js", handle: s.serialScript, takes: []string{"usb"}, forTill: true},
		{name: "GET " + serialPath, handle: s.serial, socket: true, forTill: true},

		{name: "GET /screen", handle: s.screen},
		{name: "GET /screen.png", handle: s.picture},
		{name: "GET /wait", handle: s.wait, takes: []string{"text", "match", "timeout", "after"}},
		{name: "GET /history", handle: s.history},
		{name: "GET /frames", handle: s.frames, takes: []string{"after"}},
		{name: "GET /printer", handle: s.printer, takes: []string{"from"}},
		{name: "GET /trace", handle: s.trace},

		{name: "POST /send", handle: s.sendLines},
		{name: "POST /power-cycle", handle: s.step(script.PowerCycle)},
		{name: "POST /self-test", handle: s.step(script.SelfTest)},
		{name: "POST /printer/busy", handle: s.step(script.PrinterBusy)},
		{name: "POST /printer/ready", handle: s.step(script.PrinterReady)},
		{name: "POST /set", handle: s.change(s.set), takes: settings},
		{name: "POST /messages/clear", handle: s.change(func(url.Values) error { return s.loop.ClearMessages() })},
		{name: "POST /show/toggle", handle: s.control(Show.TogglePause)},
		{name: "POST /show/step", handle: s.control(Show.Step)},
	}...)
}

// refusal is an error that the caller can mend.
type refusal struct {
	status int
	error
}

func (r refusal) Unwrap() error { return r.error }

func refusef(status int, format string, args ...any) error {
	return refusal{status, fmt.Errorf(format, args...)}
}

func badf(format string, args ...any) error { return refusef(http.StatusBadRequest, format, args...) }

// refusalBody is a refusal as JSON. That of a bad line has its place, from 1.
type refusalBody struct {
	Error  string `json:"error"`
	Line   int    `json:"line,omitempty"`
	Column int    `json:"column,omitempty"`
}

func newRefusalBody(err error) refusalBody {
	body := refusalBody{Error: err.Error()}
	if bad, ok := errors.AsType[*live.BadLine](err); ok {
		body.Line = bad.Line
	}
	if bad, ok := errors.AsType[*script.LineError](err); ok {
		body.Column = bad.Column
	}
	return body
}

// ServeHTTP answers a request, or says why not.
func (s *Server) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	w.Header().Set("X-Content-Type-Options", "nosniff")
	w.Header().Set("Cache-Control", "no-store")
	err := s.dispatch(w, r)
	status := http.StatusServiceUnavailable
	if refused, ok := errors.AsType[refusal](err); ok {
		status = refused.status
	} else if !errors.Is(err, live.ErrStopped) {
		return // any other error is of a caller that has left
	}
	_ = reply(w, status, newRefusalBody(err)) // there is nobody else to tell
}

func (s *Server) dispatch(w http.ResponseWriter, r *http.Request) error {
	method := r.Method
	if method == http.MethodHead {
		method = http.MethodGet
	}
	found := s.routeNamed(method + " " + r.URL.Path)
	if err := s.guard(w, r, &found); err != nil {
		return err
	}
	if found.handle == nil {
		return s.noRoute(w, r)
	}
	if s.readOnly && method != http.MethodGet {
		return refusef(http.StatusForbidden,
			"this display is read-only: start it without --read-only to change it from here")
	}
	if err := found.readQuery(r); err != nil {
		return err
	}
	if !found.socket {
		select {
		case s.requests <- struct{}{}:
			defer func() { <-s.requests }()
		default:
			return refusef(http.StatusTooManyRequests, "%d requests are already open: let some end", maxRequests)
		}
	}
	return found.handle(w, r)
}

// routeNamed returns a route with no handler if there is none of that name.
func (s *Server) routeNamed(name string) route {
	for _, known := range s.routes {
		if known.name == name {
			return known
		}
	}
	return route{}
}

// readQuery fills r.Form with what t takes. Going on without a part that is malformed
// or misspelt would answer another question than was asked.
func (t *route) readQuery(r *http.Request) (err error) {
	if t.takes == nil {
		return nil
	}
	if r.Form, err = url.ParseQuery(r.URL.RawQuery); err != nil {
		return badf("cannot read the query: %w: URL-encode each value", err)
	}
	for _, name := range slices.Sorted(maps.Keys(r.Form)) {
		switch {
		case !slices.Contains(t.takes, name):
			return badf("%s has no parameter %q: use %s, and URL-encode each value",
				t.name, notation.Clip(name), strings.Join(t.takes, ", "))
		case len(r.Form[name]) > 1 && !slices.Contains(repeatable, name):
			return badf("%s is given more than once: keep one", name)
		}
	}
	return nil
}

func (s *Server) noRoute(w http.ResponseWriter, r *http.Request) error {
	var names []string
	for _, known := range s.routes {
		if method, path, _ := strings.Cut(known.name, " "); path == r.URL.Path {
			w.Header().Set("Allow", method)
			return refusef(http.StatusMethodNotAllowed, "the method is wrong: use %s", known.name)
		}
		if !known.private {
			names = append(names, known.name)
		}
	}
	return refusef(http.StatusNotFound, "there is no such route: use one of %s", strings.Join(names, ", "))
}

func reply[T any](w http.ResponseWriter, status int, body T) error {
	w.Header().Set("Content-Type", "application/json")
	w.WriteHeader(status)
	return json.NewEncoder(w).Encode(body)
}

// replyEach answers with a list of items, each as convert gives it.
func replyEach[T, U any](w http.ResponseWriter, items []T, convert func(*T) U) error {
	list := make([]U, len(items))
	for i := range items {
		list[i] = convert(&items[i])
	}
	return reply(w, http.StatusOK, list)
}
