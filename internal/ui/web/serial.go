package web

import (
	"errors"
	"fmt"
	"net/http"
	"strconv"
	"strings"

	"github.com/vfdemu/vfdemu/internal/format/notation"
	"github.com/vfdemu/vfdemu/internal/port"
)

const serialPath = "/serial"

// serialConfig is the argument of install in serial.js.
type serialConfig struct {
	URL        string  `json:"url"`
	Origin     string  `json:"origin"`
	MaxMessage int     `json:"maxMessage"`
	Info       usbInfo `json:"info"`
}

// usbInfo is Web Serial's SerialPortInfo.
type usbInfo struct {
	Vendor  *uint64 `json:"usbVendorId,omitempty"`
	Product *uint64 `json:"usbProductId,omitempty"`
}

// admit lets in the till's origin. A script tag and a test's own code name none,
// so with optional set they pass too.
func (s *Server) admit(r *http.Request, optional bool) error {
	if s.port == nil {
		return refusef(http.StatusNotFound,
			"this display has no port for pages: start it with --web-serial ORIGIN, such as http://localhost:3000")
	}
	origin := r.Header.Get("Origin")
	if optional && origin == "" {
		return nil
	}
	if err := s.port.Admit(origin); err != nil {
		return refusal{http.StatusForbidden, err}
	}
	return nil
}

// readUSB reads a request's usb=1504:0011, if it has one.
func readUSB(r *http.Request) (usbInfo, error) {
	if !r.Form.Has("usb") {
		return usbInfo{}, nil
	}
	ids := r.FormValue("usb")
	vendorText, productText, _ := strings.Cut(ids, ":")
	vendor, vendorErr := strconv.ParseUint(vendorText, 16, 16)
	product, productErr := strconv.ParseUint(productText, 16, 16)
	if vendorErr != nil || productErr != nil {
		return usbInfo{}, badf("usb is %q: give the vendor and product in hex, as in 1504:0011", notation.Clip(ids))
	}
	return usbInfo{&vendor, &product}, nil
}

// serialScript serves serial.js, with the call that installs it.
func (s *Server) serialScript(w http.ResponseWriter, r *http.Request) error {
	if err := s.admit(r, true); err != nil {
		return err
	}
	info, err := readUSB(r)
	if err != nil {
		return err
	}
	config := serialConfig{
		URL:        "ws://" + r.Host + serialPath,
		Origin:     s.port.Origin(),
		MaxMessage: port.MaxWebMessage,
		Info:       info,
	}
	source, err := static.ReadFile("static/serial.js")
	if err != nil {
		return refusal{http.StatusInternalServerError, err}
	}
	w.Header().Set("Access-Control-Allow-Origin", config.Origin)
	w.Header().Set("Cross-Origin-Resource-Policy", "cross-origin") // for a till that is cross-origin isolated
	return send(w, "serial.js", fmt.Appendf(nil, "(() => {\n%s\ninstall(%s);\n})();\n", source, encode(config)))
}

// serial serves the WebSocket that is the port.
func (s *Server) serial(w http.ResponseWriter, r *http.Request) error {
	if err := s.admit(r, false); err != nil {
		return err
	}
	if err := needSocket(w, r); err != nil {
		return err
	}
	err := s.port.Serve(w, r)
	if errors.Is(err, port.ErrInUse) {
		return refusal{http.StatusConflict, err}
	}
	return err
}
