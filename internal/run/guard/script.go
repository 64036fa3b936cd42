package guard

import (
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/vfdemu/vfdemu/internal/format/atomicfile"
	"github.com/vfdemu/vfdemu/internal/port"
	"github.com/vfdemu/vfdemu/internal/script"
)

// printerSource is where a command gets its printer from.
type printerSource struct {
	fromScripts bool   // each script may name its own
	profilePort string // the line of a profile that names a port, or ""
	shared      bool   // see ScriptsSharePrinter
}

// AllowScriptPrinters says that the command opens the printer that a script names.
// It does not if it has no printer, or if --printer stands in.
func (g *Guard) AllowScriptPrinters() { g.printer.fromScripts = true }

// IgnoreScriptPrinters takes that back, for the scripts that are declared from now on.
func (g *Guard) IgnoreScriptPrinters() { g.printer.fromScripts = false }

// Profiles declares the files that the opening settings of profiles name. The last
// printer among them stands in for that of any script.
func (g *Guard) Profiles(profiles []*script.Source) error {
	var last *script.Source
	for _, profile := range profiles {
		if profile.Setup.Printer != "" {
			last = profile
		}
	}
	if last != nil && g.printer.fromScripts {
		if isPort(last.Setup.Printer) {
			g.printer.profilePort = last.PrinterPlace().String()
		}
		if err := g.printerOf(last); err != nil {
			return err
		}
		g.printer.fromScripts = false
	}
	for _, profile := range profiles {
		if err := profile.WatchReads(g.admitter(g.printer.profilePort)); err != nil {
			return err
		}
	}
	return nil
}

func (g *Guard) printerOf(source *script.Source) error {
	return g.ScriptPrinter(source.Setup.Printer, source.PrinterPlace().String())
}

// ScriptPrinter declares the printer that a script names at a place. It does nothing if
// another printer stands in.
func (g *Guard) ScriptPrinter(target, place string) error {
	if target == "" || !g.printer.fromScripts {
		return nil
	}
	err := g.DeclareTarget(target, scriptPrinter+place)
	if conflict, ok := errors.AsType[*Conflict](err); ok && strings.HasPrefix(conflict.first.NamedBy, scriptPrinter) {
		g.printer.shared = true
	} else if err != nil {
		return err
	}
	if isPort(target) {
		g.notices = append(g.notices, place+": the printer is the port "+target)
	} else {
		g.notices = append(g.notices, place+": the printer is the file "+target+", which is written anew")
	}
	return nil
}

// scriptPrinter begins the NamedBy of a script's printer.
const scriptPrinter = "the printer of "

// ScriptsSharePrinter reports whether two scripts name one file or link as their
// printer. That is no conflict, so long as they run one after the other.
func (g *Guard) ScriptsSharePrinter() bool { return g.printer.shared }

// Notices returns a line for each port or file that a script is going to open as its
// printer, and forgets them.
func (g *Guard) Notices() []string {
	notices := g.notices
	g.notices = nil
	return notices
}

// isPort reports whether a printer's bytes go to anything but a regular file.
func isPort(spelling string) bool {
	target, err := port.ParseTarget(spelling)
	return err != nil || target.Kind != port.KindPath || atomicfile.IsStream(target.Place)
}

// Source declares what an open input names: a script's printer, and the files that
// it reads. A script from a pipe cannot be read ahead, so its files are declared as
// the source comes to them.
func (g *Guard) Source(source *script.Source) error {
	if source.Format != script.Script {
		return nil
	}
	portLine := g.portLineFor(source)
	if err := g.printerOf(source); err != nil {
		return err
	}
	if err := g.skim(source.Path, portLine); err != nil {
		return err
	}
	return source.WatchReads(g.admitter(portLine))
}

// Scripts is Source for script files that are opened later. One that cannot be
// read is passed over, since it will not run either.
func (g *Guard) Scripts(paths ...string) error {
	portLines := make([]string, len(paths))
	// The printers come first, since one script may read what another prints.
	for i, path := range paths {
		source, err := openAgain(path)
		if err != nil {
			continue
		}
		source.Close()
		portLines[i] = g.portLineFor(source)
		if err := g.printerOf(source); err != nil {
			return err
		}
	}
	for i, path := range paths {
		if err := g.skim(path, portLines[i]); err != nil {
			return err
		}
	}
	return nil
}

// portLineFor returns the line of a script or profile that sends the printer's bytes
// to a port, or "" if none does.
func (g *Guard) portLineFor(source *script.Source) string {
	if g.printer.fromScripts && source.Setup.Printer != "" && isPort(source.Setup.Printer) {
		return source.PrinterPlace().String()
	}
	return g.printer.profilePort
}

// skim reads ahead in a script for its files, unless none of them could be refused.
func (g *Guard) skim(name, portLine string) error {
	if !g.hasOutput && portLine == "" {
		return nil
	}
	source, err := openAgain(name)
	if err != nil {
		return nil
	}
	defer source.Close()
	if err := source.WatchReads(g.admitter(portLine)); err != nil {
		return err
	}
	return source.Skim()
}

// openAgain opens a script from its start, if that takes nothing from its first reader.
func openAgain(name string) (*script.Source, error) {
	info, err := os.Stat(name)
	if name == script.StandardInput {
		info, err = os.Stdin.Stat()
	}
	switch {
	case err != nil:
		return nil, err
	case !info.Mode().IsRegular():
		return nil, fmt.Errorf("%s can be read only once", name)
	case name == script.StandardInput:
		return script.New("stdin", io.NewSectionReader(os.Stdin, 0, info.Size()), script.Script)
	}
	return script.Open(name, script.Script)
}

// admitter returns the check of each file that a script reads. With a port that
// the user did not choose, such a file could be sent to a stranger.
func (g *Guard) admitter(portLine string) func(script.Reference) error {
	return func(file script.Reference) error {
		if portLine != "" && !file.IsInside() {
			return fmt.Errorf("%s is hidden or outside the script's folder, and %s would send the printer's bytes "+
				"to a port: move the file into the folder, or name the port yourself with --printer",
				file.Path, portLine)
		}
		use := Read
		if file.IsEEPROM {
			use = ReadEEPROM
		}
		return g.Declare(File{file.Path, use, file.Place.String()})
	}
}
