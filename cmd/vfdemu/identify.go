package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/vfdemu/vfdemu/internal/emulator/setup"
	"github.com/vfdemu/vfdemu/internal/format/atomicfile"
	"github.com/vfdemu/vfdemu/internal/port"
	"github.com/vfdemu/vfdemu/internal/run/identify"
)

func identifyCommand() *cobra.Command {
	var target, path string
	var first setup.Setup
	c := &cobra.Command{
		Use:   "identify --port PORT",
		Short: "Ask what a real display shows, and write a profile of it",
		Long: `Send test patterns to a real display, and ask which of the possible outcomes it
shows. The answers become a profile for --profile: its line, command set,
characters and quirks. Nothing is written to the display's EEPROM, and it is left
reset. Stop with q or Ctrl-C: the answers so far are kept, and the exit status is 1.

PORT is a serial device, a pty, tcp:HOST:PORT or rfc2217://HOST:PORT.`,
		Example: `  vfdemu identify --port /dev/ttyUSB0 -o unit.vfd`,
		Args:    arguments(0, 0),
		RunE: func(*cobra.Command, []string) error {
			if target == "" {
				return errors.New("name the display's port: add --port, such as --port /dev/ttyUSB0 or --port COM3")
			}
			if info, err := os.Stat(path); err == nil && (!info.Mode().IsRegular() || info.Size() > 0) {
				return fmt.Errorf("%s is there already: name a new file for the profile", path)
			}
			line := port.Line{Baud: first.Baud}.OrDefault()
			conn, err := port.Connect(target, line)
			if err != nil {
				return err
			}
			// The reset has left by then, and the owner may since have pulled the plug.
			defer func() { _ = conn.Close() }()
			return runIdentify(identify.Options{Port: conn, Line: line, Questions: os.Stderr, Answers: os.Stdin}, path)
		},
	}
	c.Flags().StringVar(&target, "port", "", "the display's `PORT`")
	c.Flags().StringVarP(&path, "output", "o", "",
		"write the profile to a new `FILE`, after each answer (default standard output)")
	addFlag(c, "baud", "the baud `RATE` to try first (default 9600)", nil, func(text string) error {
		return first.Apply(setup.Choice{Option: setup.Find("baud"), Value: text})
	})
	return c
}

func runIdentify(o identify.Options, path string) error {
	ctx, stop := signal.NotifyContext(context.Background(),
		os.Interrupt, syscall.SIGTERM, syscall.SIGHUP, syscall.SIGQUIT, syscall.SIGPIPE)
	defer stop()
	var profile string
	saved := false
	o.Save = func(text string) (err error) {
		profile = text
		if path == "" {
			return nil
		}
		err = atomicfile.Write(path, func(w io.Writer) error {
			_, err := io.WriteString(w, text)
			return err
		})
		saved = err == nil
		return err
	}
	err := identify.Run(ctx, o)
	fmt.Fprintln(os.Stderr)
	if saved {
		say("the profile is in " + path + ": use it with --profile " + path)
	} else if _, lost := fmt.Print(profile); lost != nil {
		return cmp.Or(lost, err)
	}
	switch {
	case errors.Is(err, identify.ErrNotFound):
		say(err.Error() + ". Check its power, the cable and --port; " +
			"on raw TCP, set the rate at the serial server. " +
			"Then switch it off and on, and try again")
	case errors.Is(err, identify.ErrStopped):
		say(err.Error())
	default:
		return err
	}
	return failed
}
