package port

import (
	"strings"
	"testing"
)

func TestOriginsAreReadAsBrowsersSendThem(t *testing.T) {
	for text, want := range map[string]string{
		"http://localhost:3000/": "http://localhost:3000", "HTTPS://Till.example:443": "https://till.example",
		"http://[::1]:80": "http://[::1]", "http://till.example:8080": "http://till.example:8080",
	} {
		if got, err := parseOrigin(text); got != want {
			t.Errorf("%q gives %q and %v, want %q", text, got, err, want)
		}
	}
	for _, text := range []string{"*", "null", "3000", "localhost:3000", "//localhost", "file:///till.html", "file://", "http://*.example", "http://localhost:3000/till"} {
		if _, err := parseOrigin(text); err == nil || !strings.HasSuffix(err.Error(), "http://localhost:3000") {
			t.Errorf("%q gives the error %v, want one with an origin to use", text, err)
		}
	}
}
