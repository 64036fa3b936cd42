package main

import (
	"errors"
	"fmt"
	"io/fs"
	"os"

	"github.com/spf13/cobra"

	"github.com/vfdemu/vfdemu/eeprom"
	"github.com/vfdemu/vfdemu/internal/emulator/eepromfile"
	"github.com/vfdemu/vfdemu/internal/run/guard"
	"github.com/vfdemu/vfdemu/internal/run/render"
)

func eepromCommand() *cobra.Command {
	c := &cobra.Command{
		Use:     "eeprom",
		Short:   "Read or clear an EEPROM file",
		Example: "  vfdemu eeprom show till.eeprom",
		Args:    cobra.ArbitraryArgs,
		RunE: func(*cobra.Command, []string) error {
			return errors.New("use vfdemu eeprom show FILE, or vfdemu eeprom reset FILE")
		},
	}
	c.AddCommand(&cobra.Command{
		Use:     "show FILE",
		Short:   "Print an EEPROM file, with its glyphs as dots",
		Example: "  vfdemu eeprom show till.eeprom",
		Args:    arguments(1, 1),
		RunE: func(_ *cobra.Command, args []string) error {
			if err := declareArguments(guard.Read, args[0]); err != nil {
				return err
			}
			if _, err := os.Stat(args[0]); errors.Is(err, fs.ErrNotExist) {
				say(args[0] + " does not exist, so it is a blank EEPROM")
			}
			image, err := eepromfile.Read(args[0])
			if err == nil {
				_, err = fmt.Print(render.EEPROM(&image))
			}
			return err
		},
	}, &cobra.Command{
		Use:     "reset FILE",
		Short:   "Clear an EEPROM file",
		Long:    "Clear an EEPROM file. One that is damaged, newer or in use is left alone.",
		Example: "  vfdemu eeprom reset till.eeprom",
		Args:    arguments(1, 1),
		RunE: func(_ *cobra.Command, args []string) error {
			if err := declareArguments(guard.EEPROM, args[0]); err != nil {
				return err
			}
			file, _, err := eepromfile.Open(args[0])
			if err != nil {
				return err
			}
			file.Save(&eeprom.Image{})
			return file.Close()
		},
	})
	return c
}
