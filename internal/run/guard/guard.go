// Package guard keeps a command from harming its own files. The command declares
// each file that it is going to read or write, before it writes any. The guard
// refuses an output that is an input or another output, by whatever name or link.
package guard

import (
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"github.com/vfdemu/vfdemu/internal/format/atomicfile"
	"github.com/vfdemu/vfdemu/internal/port"
)

// Use is what a command does with a file.
type Use uint8

// The uses of a file.
const (
	Read       Use = iota
	ReadEEPROM     // by a script, for which --eeprom then stands in
	Argument       // of exec's program, which may look at what the display writes
	Result         // made or replaced as a whole, as the files of -o and --record are
	Receipt        // emptied and then written by a printer
	Update         // read, and then written anew
	EEPROM         // read, and saved while the display runs
	Stream         // added to through a descriptor, as standard output is
	Link           // made as a symbolic link to a pty
)

var traits = [...]struct{ reads, writes bool }{
	Read:       {reads: true},
	ReadEEPROM: {reads: true},
	Argument:   {reads: true},
	Result:     {writes: true},
	Receipt:    {writes: true},
	Update:     {reads: true, writes: true},
	EEPROM:     {reads: true, writes: true},
	Stream:     {writes: true},
	Link:       {writes: true},
}

// harms reports whether the first use of a file spoils the second.
func harms(first, second Use) bool {
	switch second {
	case Argument:
		return first == Result || first == Update
	case ReadEEPROM:
		return traits[first].writes && first != EEPROM
	case Stream:
		return traits[first].writes && first != Stream
	}
	return traits[first].writes
}

// File is one declaration.
type File struct {
	Path string
	Use  Use
	// NamedBy is the flag or the script's line that names it, as "--junit" or
	// "sale.vfd:3".
	NamedBy string
}

// key is the same for two names of one file. It has the ID of a file that exists,
// or else the true name at which one would be made.
type key struct {
	id   atomicfile.ID
	name string
}

// Guard holds the declarations of one command. Its zero value is ready.
type Guard struct {
	declared  map[key][]File
	hasOutput bool
	printer   printerSource
	notices   []string
}

// Declare adds a file, or returns why the command must not go on. An empty path
// is none, and devices and pipes may be shared.
func (g *Guard) Declare(file File) error {
	if file.Path == "" {
		return nil
	}
	mayBeStream := file.Use == Result || file.Use == Receipt
	if mayBeStream && atomicfile.IsDescriptor(file.Path) {
		file.Use = Stream
	}
	g.hasOutput = g.hasOutput || file.Use == Result // which may be a folder of them
	for _, key := range keysOf(file) {
		if err := g.add(key, file); err != nil {
			return err
		}
	}
	return nil
}

// DeclareTarget is Declare for a printer, which may be a file, a link or neither.
func (g *Guard) DeclareTarget(spelling, namedBy string) error {
	target, err := port.ParseTarget(spelling)
	switch {
	case err != nil:
		return nil // opening it will say so
	case target.Kind == port.KindPath:
		return g.Declare(File{target.Place, Receipt, namedBy})
	case target.Kind == port.KindPTY:
		return g.Declare(File{target.Place, Link, namedBy})
	}
	return nil
}

// DeclareOpen is Declare for a standard stream, which a shell may have connected to
// a file.
func (g *Guard) DeclareOpen(stream *os.File, use Use, name string) error {
	if info, err := stream.Stat(); err != nil || !info.Mode().IsRegular() {
		return nil
	}
	id, _, err := atomicfile.IdentifyOpen(stream)
	if err != nil {
		return nil
	}
	return g.add(key{id: id}, File{Use: use, NamedBy: name})
}

func (g *Guard) add(k key, file File) error {
	isNewUse := true
	for _, other := range g.declared[k] {
		if harms(file.Use, other.Use) || harms(other.Use, file.Use) {
			return &Conflict{other, file}
		}
		isNewUse = isNewUse && other.Use != file.Use
	}
	if !isNewUse { // a script may send one file a million times
		return nil
	}
	if g.declared == nil {
		g.declared = map[key][]File{}
	}
	g.declared[k] = append(g.declared[k], file)
	g.hasOutput = g.hasOutput || traits[file.Use].writes
	return nil
}

// keysOf returns the keys under which a file may meet another. A device, a pipe or a
// folder has none of its own.
func keysOf(file File) []key {
	var keys []key
	// A link that an earlier run left behind is known by its own name, since it
	// is about to lead elsewhere.
	info, err := os.Lstat(file.Path)
	isLink := err == nil && info.Mode()&os.ModeSymlink != 0
	if isLink {
		folder, name := filepath.Split(file.Path)
		keys = append(keys, nameKey(filepath.Join(atomicfile.TrueName(folder+"."), name)))
	}
	if isLink && file.Use == Link {
		return keys
	}

	info, err = os.Stat(file.Path)
	if err == nil && !info.Mode().IsRegular() {
		return keys
	}
	if id, _, err := atomicfile.Identify(file.Path); err == nil {
		return append(keys, key{id: id})
	}
	// A link that leads to itself would give the same key twice.
	return slices.Compact(append(keys, nameKey(atomicfile.TrueName(file.Path))))
}

func nameKey(name string) key {
	if runtime.GOOS == "windows" || runtime.GOOS == "darwin" {
		name = strings.ToLower(name) // as their usual file systems do
	}
	return key{name: name}
}
