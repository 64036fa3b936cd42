package main

import (
	"fmt"
	"os"

	"github.com/spf13/cobra"

	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/internal/check/portable"
	"github.com/vfdemu/vfdemu/internal/draw"
	"github.com/vfdemu/vfdemu/internal/draw/plain"
	"github.com/vfdemu/vfdemu/internal/emulator/eepromfile"
	"github.com/vfdemu/vfdemu/internal/explain"
)

func portableCommand() *cobra.Command {
	var in input
	var chosen choices
	var format string
	c := &cobra.Command{
		Use:   "portable [FILE]",
		Short: "Name the quirks of real units under which a stream looks different",
		Long: `Run a stream, capture or recording with each quirk switched the other way, and
compare the frames. For each quirk that matters, show the first command that
depends on it, both screens, and bytes that work either way if there are some.
The exit status is 1 if any quirk matters. An EEPROM file is only read.`,
		Example: `  printf 'Tea             2.20\r\nTotal' | vfdemu portable`,
		Args:    arguments(0, 1),
		RunE: func(_ *cobra.Command, args []string) error {
			source, err := in.open(args)
			if err != nil {
				return err
			}
			defer source.Close()
			if source.Setup, err = chosen.over(source.Setup); err != nil {
				return err
			}
			config := source.Config()
			if path := source.Setup.EEPROM; path != "" {
				if config.EEPROM, err = eepromfile.Read(path); err != nil {
					return err
				}
			}
			report, err := portable.Check(source, config)
			if err != nil {
				return err
			}
			return reportPortable(report, plain.Name(source.Name), format)
		},
	}
	choiceFlag(c, &format, "format", "output `FORMAT` (default text)", draw.Text, draw.JSON)
	in.add(c)
	chosen.add(c, "model", "emulation", "dip", "charset", "codepage", "baud", "quirk", "scroll-step", "eeprom")
	return c
}

func reportPortable(report *portable.Report, name, format string) error {
	if report.Sent == 0 {
		return fmt.Errorf("%s sends no bytes, so there is nothing to compare: "+
			"give what a till sent, or a recording", name)
	}
	if report.Warnings > 0 {
		warnings := explain.Plural(report.Warnings, "warning")
		say("this stream gets " + warnings + " as it is: see vfdemu trace, and check --emulation")
	}
	for i := range report.Findings {
		write := report.Findings[i].WriteText
		if format == draw.JSON {
			write = report.Findings[i].WriteJSON
		} else if i > 0 {
			fmt.Println()
		}
		if err := write(os.Stdout); err != nil {
			return err
		}
	}
	if len(report.Findings) > 0 {
		return failed
	}
	if format != draw.JSON {
		_, err := fmt.Printf("%s shows the same frames under each of the %d quirks\n", name, len(device.Quirks()))
		return err
	}
	return nil
}
