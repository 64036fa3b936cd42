package main

import (
	"errors"
	"slices"

	"github.com/spf13/cobra"

	"github.com/vfdemu/vfdemu/internal/emulator/setup"
	"github.com/vfdemu/vfdemu/internal/script"
)

// addProfile gives c the flag --profile, which sets the display flags of these
// names, or all of them.
func (chosen *choices) addProfile(c *cobra.Command, names []string) {
	given := 0 // the choices at the front that came from profiles
	const usage = "take the opening settings of the script `FILE`; other flags win"
	addFlag(c, "profile", usage, nil, func(path string) error {
		if path == "" || path == "-" {
			return errors.New("name a file, such as one from vfdemu identify")
		}
		source, err := script.Open(path, script.Script)
		if err != nil {
			return err
		}
		defer source.Close()
		// A misspelt setting ends the opening ones, and must not go unseen.
		if err := source.Check(); err != nil {
			return err
		}
		settings := source.Setup.Choices()
		if len(settings) == 0 {
			return errors.New("it opens with no settings: begin it with lines such as emulation epson, " +
				"or make one with vfdemu identify")
		}
		settings = slices.DeleteFunc(settings, func(c setup.Choice) bool {
			return names != nil && !slices.Contains(names, c.Option.Name)
		})
		*chosen = slices.Insert(*chosen, given, settings...)
		given += len(settings)
		profiles = append(profiles, source)
		return nil
	})
}
