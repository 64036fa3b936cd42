package web

import (
	"embed"
	"fmt"
	"net/http"
	"path"

	"github.com/vfdemu/vfdemu/internal/draw/appearance"
)

//go:embed static
var static embed.FS

// policy lets the page load its own files and talk to its own server, and no
// more. With trusted types required, no string can become markup.
const policy = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; " +
	"base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'"

// contentTypes are not left to package mime, which takes them from the machine.
var contentTypes = map[string]string{
	".html": "text/html",
	".css":  "text/css",
	".js":   "text/javascript",
	".svg":  "image/svg+xml",
}

// fileRoutes returns a route for each file that the page loads.
func fileRoutes() (routes []route) {
	files, _ := static.ReadDir("static") // it is built in
	for _, f := range files {
		hasOwnRoute := f.Name() == "index.html" || f.Name() == "serial.js"
		if !hasOwnRoute {
			routes = append(routes, route{name: "GET /" + f.Name(), handle: file(f.Name()), private: true})
		}
	}
	return routes
}

// file returns a handler for one file of the page.
func file(name string) handler {
	return func(w http.ResponseWriter, _ *http.Request) error {
		text, err := static.ReadFile("static/" + name)
		if err != nil {
			return refusal{http.StatusInternalServerError, err}
		}
		if name == "theme.css" {
			text = append(colours(), text...)
		}
		return send(w, name, text)
	}
}

func send(w http.ResponseWriter, name string, text []byte) error {
	w.Header().Set("Content-Type", contentTypes[path.Ext(name)]+"; charset=utf-8")
	w.Header().Set("Content-Security-Policy", policy)
	_, err := w.Write(text)
	return err
}

// colours returns the picture's colours as CSS.
func colours() []byte {
	const rule = ":root { --ground: #%06x; --shadow: #%06x; --bezel: #%06x; --highlight: #%06x; --lit: #%06x; }\n"
	return fmt.Appendf(nil, rule,
		appearance.Ground, appearance.Shadow, appearance.Bezel, appearance.Highlight,
		appearance.ModelNamed("").Shade(appearance.Levels-1, appearance.Full))
}
