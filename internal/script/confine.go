package script

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/vfdemu/vfdemu/internal/format/atomicfile"
	"github.com/vfdemu/vfdemu/internal/format/filekind"
	"github.com/vfdemu/vfdemu/internal/format/notation"
	"github.com/vfdemu/vfdemu/internal/port"
)

// People paste scripts into bug reports, and others run them. This file holds the
// limits on what such a script may read and write.

// Reference is a file that a script reads.
type Reference struct {
	Place Place
	Path  string
	// IsEEPROM is set for the file of an eeprom statement.
	IsEEPROM bool
}

// WatchReads has admit see each file that the script names, before it is opened.
// An error stops the script at that line. The files of the opening settings have
// been read already, so admit sees those at once.
func (s *Source) WatchReads(admit func(Reference) error) error {
	if s.script == nil {
		return nil
	}
	s.script.admit = admit
	for _, reference := range s.script.openingReads {
		if err := admit(reference); err != nil {
			return reference.Place.Wrap(err)
		}
	}
	return nil
}

// Skim reads the rest of a script only for the files that it names, and returns
// the first that the watcher refuses. Faults of form are left for a true reading.
func (s *Source) Skim() error {
	r := s.script
	for r != nil {
		if err := r.line(); errors.Is(err, io.EOF) || r.scanner.Err() != nil {
			break
		}
		keyword := r.peek()
		if keyword == "expect" {
			r.skip()
			keyword = r.peek()
		}
		if keyword != "send-file" && keyword != "printer-file" {
			continue
		}
		r.skip()
		if r.value() == "" {
			continue
		}
		if _, err := r.path(); err != nil {
			return err
		}
	}
	return nil
}

// PrinterPlace returns the line that gave Setup its Printer.
func (s *Source) PrinterPlace() Place {
	if s.script == nil {
		return Place{}
	}
	return s.script.printerPlace
}

// IsInside reports whether the file is in the script's folder or below, and is
// not hidden, wherever its links lead.
func (r Reference) IsInside() bool {
	name, inside := nameInFolder(r.Place.File, r.Path)
	return inside && !isHidden(name)
}

// nameInFolder returns where path really is, as seen from the folder of a script.
func nameInFolder(script, path string) (name string, inside bool) {
	folder, _ := filepath.Split(script)
	name, err := filepath.Rel(atomicfile.TrueName(folder+"."), atomicfile.TrueName(path))
	return name, err == nil && filepath.IsLocal(name)
}

func isHidden(name string) bool {
	return name != "." && strings.Contains("/"+filepath.ToSlash(name), "/.")
}

// printerTarget reads the port or file of a printer statement.
func (r *reader) printerTarget() (string, error) {
	r.printerPlace = r.at
	if r.value() == "" {
		return "", errors.New("printer needs a value: add busy, ready, a port, or a file such as receipt.bin")
	}
	target, err := port.ParseTarget(r.value())
	if err != nil {
		return "", err
	}
	if target.Kind != port.KindPath {
		return target.String(), nil
	}
	if objection := r.objectionTo(target.Place); objection != "" {
		return "", fmt.Errorf("the printer would overwrite %s, which %s: name a file such as receipt.bin "+
			"in the script's folder, or remove this line and use --printer", notation.Clip(target.Place), objection)
	}
	target.Place = r.beside(target.Place)
	return target.String(), nil
}

// objectionTo says why the script may not print to a file, or returns "".
func (r *reader) objectionTo(written string) string {
	if !filepath.IsLocal(written) || strings.Contains(written, ":") {
		return "is not a plain path inside the script's folder"
	}
	path := r.beside(written)
	name, inside := nameInFolder(r.at.File, path)
	switch {
	case !inside:
		return "is reached by a link that leaves the script's folder"
	case isHidden(name):
		return "is hidden"
	case FormatOf(written) != Raw || FormatOf(name) != Raw:
		return "is a script or a capture"
	}
	if kind := cmp.Or(filekind.ByName(written), filekind.ByName(name)); kind != filekind.Unknown {
		return "is named like " + string(kind)
	}

	info, err := os.Stat(path)
	switch {
	case err != nil:
		return "" // it is new
	case info.Mode()&fs.ModeDevice != 0:
		return "is a device"
	case !info.Mode().IsRegular():
		return ""
	case filekind.HoldsCode(path) || r.isExecutable(info):
		return "is a program"
	}
	if _, names, _ := atomicfile.Identify(path); names > 1 {
		return "has a hard link elsewhere"
	}
	return ""
}

// isExecutable reports whether a file's mode marks it as a program. A USB stick, or a
// Windows drive under WSL, gives every file one such mode: the script then has it too.
func (r *reader) isExecutable(file fs.FileInfo) bool {
	script, err := os.Stat(r.at.File)
	saysNothing := err == nil && script.Mode() == file.Mode()
	return file.Mode()&0o111 != 0 && !saysNothing
}
