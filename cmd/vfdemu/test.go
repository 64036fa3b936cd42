package main

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"runtime/debug"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/vfdemu/vfdemu/internal/check/suite"
	"github.com/vfdemu/vfdemu/internal/emulator"
	"github.com/vfdemu/vfdemu/internal/emulator/setup"
	"github.com/vfdemu/vfdemu/internal/explain"
	"github.com/vfdemu/vfdemu/internal/run/guard"
)

type testFlags struct {
	options suite.Options
	chosen  choices
	report  reportFlags
}

func testCommand() *cobra.Command {
	var f testFlags
	c := &cobra.Command{
		Use:   "test PATH...",
		Short: "Run .vfd scripts against their expectations",
		Long: `Run .vfd scripts against their expectations, in parallel and on virtual time.
Folders are searched recursively. A display flag wins over a script's opening settings.`,
		Example: `  vfdemu test testdata
  vfdemu test --junit report.xml --artifacts screens testdata`,
		Args: arguments(1, -1),
		RunE: func(_ *cobra.Command, args []string) error { return f.run(args) },
	}
	c.Flags().BoolVar(&f.options.Update, "update", false, "rewrite the expectations that no longer hold")
	f.report.add(c)
	strictFlag(c, &f.options.Strict)
	f.chosen.add(c)
	return c
}

func (f *testFlags) run(paths []string) error {
	name := strings.Join(paths, " ")
	if err := f.report.begin(name); err != nil {
		return err
	}
	scripts, err := suite.Find(paths)
	if err != nil {
		// The report's name may have been meant for a script, so only a new file gets it.
		if !isRegular(f.report.JUnitFile) {
			return errors.Join(err, f.report.finish(name, err))
		}
		return err
	}
	if len(scripts) == 0 {
		none := fmt.Errorf("no .vfd script in %s: name a script, or a folder that has some", strings.Join(paths, ", "))
		say(none.Error())
		return cmp.Or(f.report.finish(name, none), error(failed))
	}
	if err := f.declare(scripts); err != nil {
		return err
	}

	err = f.runAll(scripts)
	switch err = errors.Join(err, f.report.finish(name, err)); {
	case err != nil:
		return err
	case f.report.Broken > 0:
		return badUsage
	case f.report.Failed > 0:
		return failed
	}
	return nil
}

func (f *testFlags) declare(scripts []string) error {
	userPaths = append(userPaths, scripts...)
	use := guard.Read
	if f.options.Update {
		use = guard.Update
	}
	if err := declareArguments(use, scripts...); err != nil {
		return err
	}
	return declareScripts(scripts...)
}

func (f *testFlags) runAll(scripts []string) error {
	// The live heap is a few megabytes, so by default it would be collected all the time.
	debug.SetGCPercent(400)
	s, err := f.chosen.over(setup.Setup{})
	if err != nil {
		return err
	}
	s.EEPROM = "" // each script reads its own copy
	shared, err := emulator.Open(s)
	if err != nil {
		return err
	}
	shared.Patient(say)
	f.options.Choices = f.chosen
	f.options.Printer = shared.Config.Printer
	f.report.Out = os.Stdout

	atOnce := len(scripts)
	if files.ScriptsSharePrinter() {
		atOnce = 1
	}
	for batch := range slices.Chunk(scripts, atOnce) {
		suite.RunAll(batch, &f.options, f.report.Add)
	}
	f.report.Total()
	if f.report.Frames > 0 {
		say(explain.Plural(f.report.Frames, "frame") + " passed")
	}
	return shared.Close()
}
