package main

import (
	"fmt"
	"os"
	"os/exec"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/vfdemu/vfdemu/internal/format/filekind"
	"github.com/vfdemu/vfdemu/internal/run/guard"
	"github.com/vfdemu/vfdemu/internal/script"
)

// files is told of every file that this run reads or writes.
var files guard.Guard

// profiles are the scripts of --profile, which are read with the flags.
var profiles []*script.Source

// fileFlags says what a command does with the file that a flag names. A row whose key
// starts with a command's name is for that command alone.
var fileFlags = map[string]guard.Use{
	"profile":         guard.Read,
	"file":            guard.Read,
	"expect":          guard.Read, // or Update, under --update
	"eeprom":          guard.EEPROM,
	"test eeprom":     guard.ReadEEPROM,
	"portable eeprom": guard.ReadEEPROM,
	"record":          guard.Result,
	"printer":         guard.Receipt, // or a link, or a port
	"output":          guard.Result,
	"junit":           guard.Result,
	"artifacts":       guard.Result,
	"link":            guard.Link,
}

// useOf returns the use of a flag's file, or false for a flag that names none.
func useOf(c *cobra.Command, flag *pflag.Flag) (use guard.Use, namesFile bool) {
	if update, _ := c.Flags().GetBool("update"); update && flag.Name == "expect" {
		return guard.Update, true
	}
	if use, namesFile = fileFlags[c.Name()+" "+flag.Name]; namesFile {
		return use, true
	}
	use, namesFile = fileFlags[flag.Name]
	return use, namesFile
}

// declareFlags runs before every command. It declares the standard streams, and the
// files of the flags that were given.
func declareFlags(c *cobra.Command, _ []string) error {
	if err := declareStreams(); err != nil {
		return err
	}
	var given []*pflag.Flag
	c.Flags().Visit(func(flag *pflag.Flag) { given = append(given, flag) })
	for _, flag := range given {
		if err := declareFlag(c, flag); err != nil {
			return err
		}
	}
	if printer := c.Flags().Lookup("printer"); printer != nil && !printer.Changed {
		files.AllowScriptPrinters()
	}
	// The flag may be repeated, and holds only its last value.
	for _, profile := range profiles {
		if err := files.Declare(guard.File{Path: profile.Name, Use: guard.Read, NamedBy: "--profile"}); err != nil {
			return err
		}
	}
	if err := files.Profiles(profiles); err != nil {
		return err
	}
	// This comes last, since the guard can name both flags.
	for _, flag := range given {
		if err := spareOthersFile(c, flag); err != nil {
			return err
		}
	}
	sayPrinters()
	return nil
}

// spareOthersFile refuses an output that would replace code or a script, though that is
// no input. Most likely the flag lacks its value: in "--junit *.vfd" the shell has made
// the first script the report.
func spareOthersFile(c *cobra.Command, flag *pflag.Flag) error {
	use, _ := useOf(c, flag)
	path := flag.Value.String()
	replaces := use == guard.Result || use == guard.Receipt || use == guard.Update
	writesScript := flag.Name == "record" || use == guard.Update || c.Name() == "identify"
	switch {
	case !replaces:
		return nil
	case filekind.HoldsCode(path) && !holdsScript(path):
		return fmt.Errorf("%s would overwrite the program %s: give %[1]s another file", spelling(flag), path)
	case holdsScript(path) && !writesScript:
		return fmt.Errorf("%s would overwrite the script %s: give %[1]s another file", spelling(flag), path)
	}
	return nil
}

// sayPrinters names the ports and files that scripts have asked for as their printer.
func sayPrinters() {
	for _, notice := range files.Notices() {
		say(notice)
	}
}

// spelling returns a flag's name as it is usually typed.
func spelling(flag *pflag.Flag) string {
	if flag.Shorthand != "" {
		return "-" + flag.Shorthand
	}
	return "--" + flag.Name
}

func declareStreams() error {
	if err := files.DeclareOpen(os.Stdin, guard.Read, "standard input"); err != nil {
		return err
	}
	if err := files.DeclareOpen(os.Stdout, guard.Stream, "standard output"); err != nil {
		return err
	}
	return files.DeclareOpen(os.Stderr, guard.Stream, "standard error")
}

func declareFlag(c *cobra.Command, flag *pflag.Flag) error {
	use, namesFile := useOf(c, flag)
	path := flag.Value.String()
	meansStream := path == "-" && (flag.Name == "output" || use == guard.Read)
	switch {
	case !namesFile || meansStream:
		return nil
	case use == guard.Receipt:
		return files.DeclareTarget(path, spelling(flag))
	}
	return files.Declare(guard.File{Path: path, Use: use, NamedBy: spelling(flag)})
}

func isRegular(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Mode().IsRegular()
}

func holdsScript(path string) bool { return script.FormatOf(path) == script.Script && isRegular(path) }

// declareArguments declares the files that stand among a command's arguments.
func declareArguments(use guard.Use, paths ...string) error {
	for _, path := range paths {
		if err := files.Declare(guard.File{Path: path, Use: use, NamedBy: "the arguments"}); err != nil {
			return err
		}
	}
	return nil
}

// declareSource declares an input that is open, and the files that it names.
func declareSource(source *script.Source) error {
	if source.Path != script.StandardInput {
		if err := declareArguments(guard.Read, source.Path); err != nil {
			return err
		}
	}
	if err := files.Source(source); err != nil {
		return err
	}
	sayPrinters()
	return nil
}

// declareScripts declares the files that scripts name, before those are opened to run.
func declareScripts(paths ...string) error {
	if err := files.Scripts(paths...); err != nil {
		return err
	}
	sayPrinters()
	return nil
}

// declareProgram declares the program of exec, and those of its arguments that are
// files. A receipt or a recording may be among them, for a test that reads it, but
// no output may replace code or other data.
func declareProgram(args []string) error {
	if path, err := exec.LookPath(args[0]); err == nil {
		if err := files.Declare(guard.File{Path: path, Use: guard.Read, NamedBy: "the program"}); err != nil {
			return err
		}
	}
	for _, arg := range args[1:] {
		if _, value, found := strings.Cut(arg, "="); found && !isRegular(arg) {
			arg = value // as in --prices=today.csv
		}
		if !isRegular(arg) || holdsScript(arg) {
			continue
		}
		file := guard.File{Path: arg, Use: guard.Argument, NamedBy: "the program's arguments"}
		if filekind.HoldsCode(arg) || filekind.ByName(arg) == filekind.Settings {
			file.Use = guard.Read
		}
		if err := files.Declare(file); err != nil {
			return err
		}
	}
	return nil
}
