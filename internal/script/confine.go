package script

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/vfdemu/vfdemu/internal/format/atomicfile"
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
			return reference.Place.wrap(err)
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
	case IsCodeName(written) || IsCodeName(name):
		return "is named like a program, source code or its settings"
	case hasEnding(name, documentEndings):
		return "is named like a document"
	}

	info, err := os.Stat(path)
	switch {
	case err != nil:
		return "" // it is new
	case info.Mode()&fs.ModeDevice != 0:
		return "is a device"
	case !info.Mode().IsRegular():
		return ""
	case IsProgram(path):
		return "is a program"
	}
	if _, names, _ := atomicfile.Identify(path); names > 1 {
		return "has a hard link elsewhere"
	}
	return ""
}

// codeEndings are those of files that something runs, builds or obeys. A list of
// the endings of receipts would be shorter, but would refuse scripts that exist.
const codeEndings = `
	sh bash zsh fish csh ksh bat cmd ps1 psm1 psd1 vbs vbe wsf hta command desktop lnk reg service
	py pyw pyi pyc pth ipynb rb gemspec pl pm php phtml lua tcl r jl awk sql el
	js mjs cjs jsx ts mts cts tsx vue svelte wasm html htm css scss svg
	c h cc cpp cxx hh hpp m mm s asm go rs zig swift d nim dart hs ml ex exs erl
	java kt kts scala groovy gradle clj jsp class jar war cs csx fs fsx vb bas frm aspx cshtml razor xaml
	pas dpr dproj dfm lpr inc prg csproj vbproj fsproj vcxproj sln props targets
	exe com scr dll so dylib o a msi apk
	mk mak cmake bazel bzl nix tf am ac in m4 mod sum work lock patch md rst
	json yaml yml toml ini cfg conf config properties env xml plist eeprom`

// documentEndings are those of files that people keep in the folder to which they
// download a script.
const documentEndings = `
	pdf doc docx odt rtf xls xlsx ods ppt pptx odp png jpg jpeg gif mp3 mp4
	zip gz tgz xz bz2 7z tar deb rpm iso db sqlite mdb pem key pfx kdbx`

// codeNames are files of code whose ending says nothing, as Makefile or requirements-dev.txt.
var codeNames = []string{
	"makefile", "gnumakefile", "dockerfile", "containerfile", "jenkinsfile", "vagrantfile", "justfile",
	"gemfile", "rakefile", "procfile", "pipfile", "cmakelists", "requirements", "configure", "authorized_keys",
}

// IsCodeName reports whether a file is named like source code, a program, or
// settings that a tool obeys.
func IsCodeName(path string) bool {
	name := strings.ToLower(filepath.Base(path))
	beginsName := func(start string) bool { return strings.HasPrefix(name, start) }
	return hasEnding(name, codeEndings) || slices.ContainsFunc(codeNames, beginsName)
}

// hasEnding reports whether a file's ending is among the words of a list.
func hasEnding(path, endings string) bool {
	name := strings.TrimRight(strings.ToLower(path), ". ") // which Windows drops
	return slices.Contains(strings.Fields(endings), strings.TrimPrefix(filepath.Ext(name), "."))
}

// programStart matches the first bytes of a #! script, PHP, or a Linux or Windows
// program. A receipt may well start with the letters MZ, but not with a NUL soon after.
const programStart = `^(?s:#!|<\?php|\x7FELF|MZ.\x00)`

// IsProgram reports whether a regular file may be run, or starts as a program does.
func IsProgram(path string) bool {
	info, err := os.Stat(path)
	if err != nil || !info.Mode().IsRegular() {
		return false
	}
	// A Windows drive under WSL gives every file the mode 777, receipts too.
	if mode := info.Mode().Perm(); mode&0o111 != 0 && mode != 0o777 {
		return true
	}
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer func() { _ = file.Close() }()
	head := make([]byte, 8)
	n, _ := file.Read(head)
	return regexp.MustCompile(programStart).Match(head[:n])
}
