package main

import (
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
			source, err := openToPlay(&in, args[0], played.Player)
			if err != nil {
				return err
			}
			defer source.Close()
			display, err := flags.choices.over(source.Setup)
			if err != nil {
				return err
			}
			if err := show.Rehearse(source, display.Settings); err != nil {
				return err
			}
			flags.Show = &played
			flags.NoHost = true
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

// openToPlay opens a file, and has player open it again for each round.
func openToPlay(in *input, path string, player *show.Player) (*script.Source, error) {
	info, err := os.Stat(path)
	isStream := path == "-" || err == nil && !info.Mode().IsRegular()
	if isStream {
		return nil, fmt.Errorf("%s is read more than once, so it must be a regular file: save it to one", path)
	}
	player.Open = func() (*script.Source, error) { return script.Open(path, in.format) }
	return in.open([]string{path})
}
