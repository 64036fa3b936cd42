// Package web serves a live display over HTTP: a page for people, an API for
// tests in any language, and a serial port for a till that runs in a browser.
package web

import (
	"context"
	"errors"
	"io"
	"log"
	"net"
	"net/http"
	"net/netip"
	"sync"
	"time"

	"github.com/vfdemu/vfdemu/internal/live"
	"github.com/vfdemu/vfdemu/internal/port"
)

const (
	maxHeader   = 8 << 10
	maxBody     = 1 << 10
	maxRequests = 128
	// exitGrace is how long open requests have at exit to learn that the display
	// has stopped.
	exitGrace = 250 * time.Millisecond
)

// Show is the controls of a show that is playing.
type Show interface {
	TogglePause() error
	Step() error
}

// Server answers the requests of one address.
type Server struct {
	listener net.Listener
	loopback bool
	readOnly bool
	port     *port.WebSerial // or nil

	loop     *live.Loop
	routes   []route
	requests chan struct{} // holds a value for each that is open
	viewers  *viewers
	http     *http.Server // nil until Serve
	served   sync.WaitGroup
}

// Listen takes an address, and answers nothing until Serve. With readOnly set,
// it refuses every request that changes something.
func Listen(addr string, readOnly bool) (*Server, error) {
	listener, err := port.Listen(addr)
	if err != nil {
		return nil, err
	}
	address, _ := netip.ParseAddrPort(listener.Addr().String())
	return &Server{listener: listener, loopback: address.Addr().IsLoopback(), readOnly: readOnly}, nil
}

// URL returns the address of the page.
func (s *Server) URL() string { return "http://" + s.listener.Addr().String() }

// NetworkURLs returns where another device finds the page. It is empty unless
// the server listens on every address, which URL cannot name.
func (s *Server) NetworkURLs() []string {
	addresses, _ := net.InterfaceAddrs() // without them there is just no advice
	return networkURLs(s.listener.Addr(), addresses)
}

func networkURLs(listening net.Addr, addresses []net.Addr) (urls []string) {
	at, _ := netip.ParseAddrPort(listening.String())
	if !at.Addr().IsUnspecified() {
		return nil
	}
	for _, address := range addresses {
		// Nobody types an IPv6 address into a tablet.
		own, _ := netip.ParsePrefix(address.String())
		if ip := own.Addr(); ip.Is4() && ip.IsGlobalUnicast() {
			urls = append(urls, "http://"+netip.AddrPortFrom(ip, at.Port()).String())
		}
	}
	return urls
}

// OpenSerial returns a host's port for the pages of origin. Call it before Serve.
func (s *Server) OpenSerial(origin string, line port.Line) (_ port.Host, err error) {
	if s.readOnly {
		return nil, errors.New("--web-serial lets a page change the display, which --read-only forbids: give only one")
	}
	socket := "ws://" + s.listener.Addr().String() + serialPath
	if s.port, err = port.NewWebSerial(socket, origin, line); err != nil {
		return nil, err
	}
	return s.port, nil
}

func (s *Server) attach(loop *live.Loop) {
	s.loop = loop
	s.requests = make(chan struct{}, maxRequests)
	s.viewers = newViewers(loop, s.readOnly)
	s.routes = s.declare()
}

// Serve answers requests until Close. The loop needs Options.Trace and
// Options.History.
func (s *Server) Serve(loop *live.Loop) {
	s.attach(loop)
	s.http = &http.Server{
		Handler:           s,
		ReadHeaderTimeout: 10 * time.Second,
		WriteTimeout:      maxWait + 2*maxSync,
		IdleTimeout:       time.Minute,
		MaxHeaderBytes:    maxHeader,
		ErrorLog:          log.New(io.Discard, "", 0), // it would write across the terminal UI
	}
	s.served.Go(func() { _ = s.http.Serve(s.listener) }) // it ends only when it is closed
}

// Close tells whoever is there that the display has stopped, and frees the address.
func (s *Server) Close() error {
	if s.http == nil {
		return s.listener.Close()
	}
	ctx, cancel := context.WithTimeout(context.Background(), exitGrace)
	defer cancel()
	s.viewers.stop(ctx)
	if s.http.Shutdown(ctx) != nil {
		_ = s.http.Close() // whoever is left is too slow to be told
	}
	s.served.Wait()
	return nil
}
