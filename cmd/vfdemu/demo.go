package main

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/vfdemu/vfdemu/internal/emulator/setup"
	"github.com/vfdemu/vfdemu/internal/live"
	"github.com/vfdemu/vfdemu/internal/run/demo"
	"github.com/vfdemu/vfdemu/internal/run/show"
	"github.com/vfdemu/vfdemu/internal/script"
)

func demoCommand() *cobra.Command {
	var flags liveFlags
	var message string
	var print bool
	played := show.Show{Player: &show.Player{Loop: true}, Idle: 30 * time.Second}
	c := &cobra.Command{
		Use:   "demo",
		Short: "Play the built-in show, in a loop",
		Long: `Play the built-in show, in a loop. With --link or another port, a till that starts
sending takes over, and the show returns when it has been quiet. The display flags
are for the till; of them, the show follows --model.`,
		Example: `  vfdemu demo
  vfdemu demo --message 'Grüße from stand 12' --link /tmp/vfdemu`,
		Args: arguments(0, 0),
		RunE: func(*cobra.Command, []string) error {
			text, err := demo.Script(message)
			if err != nil {
				return err
			} else if print {
				_, err = fmt.Print(text)
				return err
			}
			played.Player.Open = func() (*script.Source, error) { return script.New("demo.vfd", strings.NewReader(text), script.Script) }
			source, err := played.Player.Open()
			if err != nil {
				return err
			}
			models := slices.DeleteFunc(slices.Clone(flags.choices), func(c setup.Choice) bool { return c.Option.Name != "model" })
			own, err := models.over(source.Setup)
			if err != nil {
				return err
			}
			flags.Show, played.Settings = &played, own.Settings
			if flags.NoHost = flags.Ports == (live.Ports{}); !flags.NoHost {
				return flags.run(setup.Setup{})
			} else if len(models) < len(flags.choices) || flags.Record != "" || flags.Mirror != "" || flags.Pace {
				return errors.New("the show follows only --model, and the other display flags are for a till: add a port, such as --link PATH")
			}
			return flags.run(own)
		},
	}
	c.Flags().StringVar(&message, "message", "", "put `TEXT` of your own in the show")
	c.Flags().BoolVar(&print, "script", false, "print the show as a script, to edit and play")
	durationFlag(c, &played.Idle, "idle", "return to the show after the till is quiet for this `TIME` (default 30s)")
	speedFlag(c, &played)
	flags.addPorts(c, "")
	flags.addView(c, true)
	flags.choices.add(c)
	return c
}
