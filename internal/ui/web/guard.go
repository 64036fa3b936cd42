package web

import (
	"net"
	"net/http"
	"net/netip"
	"strings"
	"time"
)

// guard refuses a request from another site's page, and one with too large a body.
// Every request passes it, whether or not it has a route.
func (s *Server) guard(w http.ResponseWriter, r *http.Request, to *route) error {
	switch {
	case isFromAnotherSite(r) && !to.forTill && !followsLink(r):
		return refusef(http.StatusForbidden,
			"requests from other sites' pages are refused: call from the test's own code")
	case s.loopback && !isLocal(r.Host):
		// A page can reach loopback under its own name, by changing what that resolves to.
		return refusef(http.StatusForbidden, "this host name is refused: use localhost or 127.0.0.1")
	case r.ContentLength > maxBody || r.ContentLength < 0:
		w.Header().Set("Connection", "close")
		return refusef(http.StatusRequestEntityTooLarge,
			"the body is too large, or has no Content-Length: send up to %d bytes to /send, and none elsewhere",
			maxBody)
	case r.ContentLength > 0:
		// A body that is promised and never sent must not keep the connection.
		_ = http.NewResponseController(w).SetReadDeadline(time.Now().Add(maxSync))
	}
	return nil
}

// isFromAnotherSite reports whether a browser says that a page other than ours made
// the request.
func isFromAnotherSite(r *http.Request) bool {
	if site := r.Header.Get("Sec-Fetch-Site"); site == "cross-site" || site == "same-site" {
		return true
	}
	origin := r.Header.Get("Origin")
	// Behind a proxy that ends TLS, our own page has an https origin.
	isOurs := origin == "http://"+r.Host || origin == "https://"+r.Host
	return origin != "" && !isOurs
}

// followsLink reports whether a browser is opening the page in a tab of its own,
// which the site that held the link cannot read.
func followsLink(r *http.Request) bool {
	return r.Method == http.MethodGet && r.URL.Path == "/" && r.Header.Get("Sec-Fetch-Dest") == "document"
}

func isLocal(host string) bool {
	if name, _, err := net.SplitHostPort(host); err == nil {
		host = name
	}
	if strings.EqualFold(host, "localhost") {
		return true
	}
	address, err := netip.ParseAddr(strings.Trim(host, "[]"))
	return err == nil && address.IsLoopback()
}
