package script

import (
	"cmp"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	captures "github.com/vfdemu/vfdemu/internal/capture"
	"github.com/vfdemu/vfdemu/internal/format/atomicfile"
	"github.com/vfdemu/vfdemu/internal/format/notation"
	"github.com/vfdemu/vfdemu/internal/format/textfile"
)

// Format is how an input is written.
type Format string

// The formats.
const (
	Raw     Format = "raw"
	Hex     Format = "hex"
	Capture Format = "capture"
	Script  Format = "script"
)

// FormatOf returns the format that a file's name implies.
func FormatOf(path string) Format {
	switch strings.ToLower(filepath.Ext(path)) {
	case ".vfd":
		return Script
	case ".hex":
		return Hex
	}
	return Raw
}

// openBytes opens a raw or hex file that a script names.
func openBytes(path string) (io.Reader, io.Closer, error) {
	if FormatOf(path) == Script {
		return nil, nil, fmt.Errorf("%s is a script, and only raw and hex files can stand here: "+
			"paste its lines in", path)
	}
	// Opening a pipe would hang, and reading a device might never end.
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return nil, nil, fmt.Errorf("%s is not a regular file: name a capture", path)
	}
	file, err := os.Open(path)
	if err != nil {
		const hint = "a path starts from the script's folder"
		return nil, nil, fmt.Errorf("cannot read %s: %w (%s)", path, atomicfile.Cause(err), hint)
	}
	if FormatOf(path) == Hex {
		hex := hexFile{captures.NewHexReader(path, file), file}
		return hex, hex, nil
	}
	return file, file, nil
}

type hexFile struct {
	*captures.Reader
	file io.Closer
}

func (h hexFile) Close() error { return cmp.Or(h.Reader.Close(), h.file.Close()) }

// rawAdvice returns what to tell a user whose raw bytes, which start with head,
// look like another format.
func rawAdvice(name string, head []byte) string {
	if resemblesScript(head) {
		return name + " looks like a script, but is being read as raw bytes: add --input script, or name it *.vfd"
	}
	return captures.Advice(name, head)
}

// resemblesScript reports whether head starts as a recording does, or has only
// text before a statement that no display would be asked to show.
func resemblesScript(head []byte) bool {
	text := strings.TrimPrefix(string(head[:min(len(head), 1024)]), textfile.BOM)
	// These could also be the first word of a line that a till shows.
	everydayWords := []string{"version", "model", "emulation", "charset", "codepage", "baud", "quirk", "wait"}
	for line := range strings.Lines(text) {
		keyword, rest, _ := strings.Cut(strings.TrimSpace(line), " ")
		switch {
		case strings.HasPrefix(line, "# Recorded by vfdemu"):
			return true
		case keyword == "" || keyword[0] == '#':
		case keyword == "send":
			_, err := notation.Parse(rest)
			return err == nil && rest != ""
		case !slices.Contains(everydayWords, keyword):
			return keyword == "send-file" || keyword == "expect"
		}
	}
	return false
}
