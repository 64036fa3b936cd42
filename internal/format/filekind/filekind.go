// Package filekind tells the files that nobody means to replace with a receipt, a
// screen or a report. It lists what such files are called, and not what receipts are
// called, since scripts that exist give theirs any name.
package filekind

import (
	"io"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

// Kind is what a file seems to be, in words that fit a message.
type Kind string

// The kinds of file.
const (
	Unknown  Kind = ""
	Code     Kind = "a program or its source code"
	Settings Kind = "a file that a tool obeys"
	Document Kind = "a document or a store of data"
)

// kinds has the endings of each kind, and the starts of names whose ending says
// nothing, as Makefile or requirements-dev.txt.
var kinds = []struct {
	kind            Kind
	endings, starts string
}{
	{
		kind: Code,
		endings: `sh bash zsh fish csh ksh bat cmd ps1 psm1 psd1 vbs vbe wsf hta command
			py pyw pyi pyc pth ipynb rb gemspec pl pm php phtml lua tcl r jl awk sql el
			js mjs cjs jsx ts mts cts tsx vue svelte wasm
			c h cc cpp cxx hh hpp m mm s asm go rs zig swift d nim dart hs ml ex exs erl
			java kt kts scala groovy clj jsp class jar war cs csx fs fsx vb bas frm aspx cshtml razor xaml
			pas dpr dfm lpr inc prg exe com dll so dylib o a msi apk`,
	},
	{
		kind: Settings,
		endings: `desktop lnk scr reg service gradle dproj csproj vbproj fsproj vcxproj sln props targets
			mk mak cmake bazel bzl nix tf am ac in m4 mod sum work lock patch html htm css scss svg
			json yaml yml toml ini cfg conf config properties env xml plist`,
		starts: `makefile gnumakefile dockerfile containerfile jenkinsfile vagrantfile justfile
			gemfile rakefile procfile pipfile cmakelists requirements configure authorized_keys`,
	},
	{
		kind: Document,
		endings: `md rst pdf doc docx odt rtf xls xlsx ods ppt pptx odp png jpg jpeg gif mp3 mp4
			zip gz tgz xz bz2 7z tar deb rpm iso db sqlite mdb pem key pfx kdbx eeprom`,
	},
}

// ByName returns the kind that a file's name suggests, in any letter case.
func ByName(path string) Kind {
	name := strings.TrimRight(strings.ToLower(filepath.Base(path)), ". ") // which Windows drops
	ending := strings.TrimPrefix(filepath.Ext(name), ".")
	beginsName := func(start string) bool { return strings.HasPrefix(name, start) }
	for _, row := range kinds {
		hasEnding := slices.Contains(strings.Fields(row.endings), ending)
		if hasEnding || slices.ContainsFunc(strings.Fields(row.starts), beginsName) {
			return row.kind
		}
	}
	return Unknown
}

// programStart matches the first bytes of a #! script, PHP, or a Linux or Windows
// program. A receipt may well start with the letters MZ, but not with a NUL soon after.
const programStart = `^(?s:#!\s*/|<\?php|\x7FELF|MZ.\x00)`

// HoldsCode reports whether path is a regular file that is named like Code, or that
// starts as a program does.
func HoldsCode(path string) bool {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return false
	}
	if ByName(path) == Code {
		return true
	}
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer func() { _ = file.Close() }()
	head, _ := io.ReadAll(io.LimitReader(file, 8))
	return regexp.MustCompile(programStart).Match(head)
}
