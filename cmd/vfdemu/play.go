package main

import (
	"errors"
	"fmt"
	"os"

	"github.com/spf13/cobra"

	"github.com/vfdemu/vfdemu/internal/run/show"
	"github.com/vfdemu/vfdemu/internal/script"
)

func speedFlag(c *cobra.Command, played *show.Show) {
	c.Flags().Float64Var(&played.Speed, "speed", 1, "play `N` times as fast, from 0.01 to 1000")
	c.PreRunE = func(*cobra.Command, []string) error {
		if played.Speed >= 0.01 && played.Speed <= 1000 {
			return nil
		}
		return fmt.Errorf("speed %v is out of range: use 0.01 to 1000", played.Speed)
	}
}

func playCommand() *cobra.Command {
	var in input
	var flags liveFlags
	played := show.Show{Player: new(show.Player)}
	c := &cobra.Command{
		Use:   "play FILE",
		Short: "Play a script, recording or capture in real time",
		Long: `Play a script, recording or capture in real time. Raw bytes play at the baud rate.
Space pauses, and n steps to the next screen.`,
		Example: "  vfdemu play --speed 2 --loop sale.vfd",
		Args:    arguments(1, 1),
		RunE: func(_ *cobra.Command, args []string) error {
			if info, err := os.Stat(args[0]); args[0] == "-" || err == nil && !info.Mode().IsRegular() {
				return errors.New("play reads its input more than once, so it needs a regular file: save it to one")
			}
			// A fault is better told now than half-way through the show.
			source, err := in.open(args)
			if err != nil {
				return err
			}
			defer source.Close()
			if err := source.Check(); err != nil {
				return err
			}
			played.Player.Open = func() (*script.Source, error) { return script.Open(args[0], in.format) }
			flags.Show, flags.NoHost = &played, true
			return flags.run(source.Setup)
		},
	}
	speedFlag(c, &played)
	c.Flags().BoolVar(&played.Player.Loop, "loop", false, "start again at the end")
	in.add(c)
	flags.addWeb(c)
	flags.addView(c, false)
	flags.choices.add(c)
	return c
}
