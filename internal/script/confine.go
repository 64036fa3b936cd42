package script

import (
	"errors"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/vfdemu/vfdemu/internal/format/notation"
)

// printerTarget keeps a script from emptying a script or a capture, or any file
// outside its own folder.
func (r *reader) printerTarget() (string, error) {
	target := r.value()
	kind, place, ok := strings.Cut(target, ":")
	switch kind = strings.ToLower(kind); {
	case ok && (kind == "tcp" || kind == "serial" || kind == "pty"):
		return kind + ":" + place, nil
	case ok || !filepath.IsLocal(target):
		return "", errors.New("printer takes busy, ready, a port, or a file inside the script's folder: use --printer for any other file")
	case FormatOf(target) != Raw:
		return "", fmt.Errorf("the printer would overwrite %s with raw bytes: name a file such as receipt.bin", notation.Clip(target))
	}
	return r.beside(target), nil
}
