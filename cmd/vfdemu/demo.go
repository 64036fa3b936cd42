package main

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/internal/emulator/setup"
	"github.com/vfdemu/vfdemu/internal/live"
	"github.com/vfdemu/vfdemu/internal/run/demo"
	"github.com/vfdemu/vfdemu/internal/run/show"
	"github.com/vfdemu/vfdemu/internal/script"
)

type demoFlags struct {
	liveFlags
	played      show.Show
	message     string
	printScript bool
}

func demoCommand() *cobra.Command {
	f := demoFlags{played: show.Show{Player: &show.Player{Loop: true}, Idle: 30 * time.Second}}
	c := &cobra.Command{
		Use:   "demo [FILE]",
		Short: "Play the built-in show, or your own, in a loop",
		Long: `Play the built-in show, or the script FILE, in a loop. You may edit FILE while it
plays: the next round has the change, unless it has a fault.

With --link or another port, a till that starts sending takes over, and the show
returns when it has been quiet. The display flags are then for the till; of them,
the show follows --model.`,
		Example: `  vfdemu demo
  vfdemu demo --message 'Grüße from stand 12'
  vfdemu demo cafe.vfd --link /tmp/vfdemu`,
		Args: arguments(0, 1),
		RunE: func(_ *cobra.Command, args []string) error {
			f.NoHost = f.Ports == live.Ports{}
			if len(args) > 0 {
				return f.playFile(args[0])
			}
			return f.playBuiltIn()
		},
	}
	c.Flags().StringVar(&f.message, "message", "", "put `TEXT` of your own in the built-in show")
	c.Flags().BoolVar(&f.printScript, "script", false, "print the built-in show as a script, to edit and play")
	durationFlag(c, &f.played.Idle, "idle", "return to the show after the till is quiet for this `TIME` (default 30s)")
	speedFlag(c, &f.played)
	f.addPorts(c, "")
	f.addView(c, true)
	f.choices.add(c)
	return c
}

func (f *demoFlags) playFile(path string) error {
	if f.message != "" {
		return fmt.Errorf(`--message is for the built-in show: add a line such as show "|Welcome|" to %s`, path)
	}
	if f.printScript {
		return errors.New("--script prints the built-in show: leave out FILE")
	}
	if !f.NoHost {
		files.IgnoreScriptPrinters() // the printer is then the till's
	}
	source, err := openToPlay(&input{format: script.Script}, path, f.played.Player)
	if err != nil {
		return err
	}
	defer source.Close()

	followed := f.modelChoices()
	if f.NoHost {
		followed = f.choices
	}
	own, err := followed.over(source.Setup)
	if err != nil {
		return err
	}
	if err := f.played.PlayFile(path, own.Settings); err != nil {
		return err
	}
	if err := show.Rehearse(source, own.Settings); err != nil {
		return err
	}
	return f.play(source.Setup, own)
}

func (f *demoFlags) playBuiltIn() error {
	text, err := demo.Script(f.message)
	if err != nil {
		return err
	}
	if f.printScript {
		_, err = fmt.Print(text)
		return err
	}
	f.played.Player.Open = func() (*script.Source, error) {
		return script.New("demo.vfd", strings.NewReader(text), script.Script)
	}
	source, err := f.played.Player.Open()
	if err != nil {
		return err
	}
	own, err := f.modelChoices().over(source.Setup)
	if err != nil {
		return err
	}

	showsNoText := device.ModelNamed(strings.ToLower(own.Model)).Segments
	switch {
	case f.NoHost && len(f.modelChoices()) < len(f.choices):
		return errors.New("the show follows only --model, and the other display flags are for a till: " + addPort)
	case f.NoHost && showsNoText:
		return fmt.Errorf(`%s shows only numbers, and the built-in show is text: `+
			`give a FILE with lines such as show "12.50" "Total"`, own.Model)
	case showsNoText:
		own = source.Setup // only the till gets that model
	}
	return f.play(source.Setup, own)
}

const addPort = "add a port, such as --link PATH"

// modelChoices returns the --model flags among the display flags.
func (f *demoFlags) modelChoices() choices {
	return slices.DeleteFunc(slices.Clone(f.choices), func(c setup.Choice) bool { return c.Option.Name != "model" })
}

// play runs a show whose script opens with these settings. Beside a till, it gets a
// display of its own, which is set up as own.
func (f *demoFlags) play(opening, own setup.Setup) error {
	f.Show = &f.played
	if !f.NoHost {
		f.played.Settings = own.Settings
		f.played.EEPROM = own.Image
		return f.run(setup.Setup{})
	}
	if f.Record != "" || f.Mirror != "" || f.Pace {
		return errors.New("--record, --mirror and --pace are for a till: " + addPort)
	}
	return f.run(opening)
}
