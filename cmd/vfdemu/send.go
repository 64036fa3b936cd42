package main

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"github.com/vfdemu/vfdemu/device"
	"github.com/vfdemu/vfdemu/internal/emulator"
	"github.com/vfdemu/vfdemu/internal/emulator/setup"
	"github.com/vfdemu/vfdemu/internal/port"
	"github.com/vfdemu/vfdemu/internal/script"
)

type sendFlags struct {
	target, file string
	in           input
	chosen       choices
}

func sendCommand() *cobra.Command {
	var f sendFlags
	c := &cobra.Command{
		Use:   "send --port PORT (BYTES... | --file FILE)",
		Short: "Write bytes in script notation, or a file, to a port, ours or real",
		Long: `Write bytes to a pty, a serial port, tcp:HOST:PORT or rfc2217://HOST:PORT.

BYTES are control names, two hex digits, single characters and text in double
quotes, or a show, marquee or glyph line. The shell removes one pair of quotes, so
put single quotes around the whole. The display flags say how to encode text that
is not ASCII. Without them, a command such as ESC t is read by the sets that have it.

FILE is raw bytes, a capture, or a script, whose waits are kept.`,
		Example: `  vfdemu send --port /tmp/vfdemu 'CLR "Tea" CR LF "Total 2.20"'
  vfdemu send --port /dev/ttyUSB0 --file sale.vfd`,
		Args: func(c *cobra.Command, args []string) error {
			switch {
			case f.file == "" && f.in.format != "":
				return errors.New("--input says how to read --file: add that, or leave it out")
			case f.file == "":
				return arguments(1, -1)(c, args)
			case len(args) > 0:
				return errors.New("give BYTES or --file, not both")
			}
			return nil
		},
		RunE: func(_ *cobra.Command, args []string) error {
			f.target = cmp.Or(f.target, os.Getenv("VFDEMU_PORT"))
			if f.target == "" {
				return errors.New("there is no port to send to: add --port, such as --port " + port.DefaultLink())
			}
			if f.file != "" {
				return f.sendFile()
			}
			return f.sendText(strings.Join(args, " "))
		},
	}
	c.Flags().StringVar(&f.target, "port", "", "the `PORT` to write to (default $VFDEMU_PORT)")
	c.Flags().StringVar(&f.file, "file", "", "send `FILE`, or with - standard input")
	f.in.add(c)
	f.chosen.add(c, "model", "emulation", "charset", "codepage", "baud")
	return c
}

// sendText sends a line, and follows any command in it that changes the baud rate.
func (f *sendFlags) sendText(text string) error {
	s, line, err := f.over(setup.Setup{})
	if err != nil {
		return err
	}
	data, err := encodeForSend(text, s.Settings)
	if err != nil {
		return err
	}
	display, err := emulator.New(device.Config{Settings: s.Settings})
	if err != nil {
		return err
	}
	changes := display.LineChanges(func() { err = display.Send(data) })
	if err != nil {
		return err
	}
	return port.Send(f.target, line, data, changes...)
}

func (f *sendFlags) sendFile() error {
	if err := f.rehearse(); err != nil {
		return err
	}
	source, err := f.in.open([]string{f.file})
	if err != nil {
		return err
	}
	defer source.Close()
	var line port.Line
	if source.Setup, line, err = f.over(source.Setup); err != nil {
		return err
	}
	conn, err := port.Connect(f.target, line)
	if err != nil {
		return err
	}
	err = source.Replay(conn, func(step *script.Step) {
		say(fmt.Sprintf("%s: %q cannot be sent, and is skipped", step.Place, step.Statement()))
	})
	return cmp.Or(err, conn.Close())
}

// rehearse finds a script's faults before a display gets half of it, if the
// script can be read twice.
func (f *sendFlags) rehearse() error {
	if f.file == script.StandardInput || !isRegular(f.file) {
		return nil
	}
	source, err := script.Open(f.file, f.in.format)
	if err != nil {
		return err
	}
	defer source.Close()
	if source.Format == script.Raw {
		return nil
	}
	if source.Setup, _, err = f.over(source.Setup); err != nil {
		return err
	}
	return source.Replay(script.Nowhere{}, func(*script.Step) {})
}

// over returns base with the flags laid over it, and the line of that display.
// Its baud rate is zero if nothing asks for one.
func (f *sendFlags) over(base setup.Setup) (setup.Setup, port.Line, error) {
	s, err := f.chosen.over(base)
	if err != nil {
		return s, port.Line{}, err
	}
	// Nothing is attached, so there is nothing to close.
	bare, err := emulator.Open(setup.Setup{Settings: s.Settings, Image: s.Image})
	if err != nil {
		return s, port.Line{}, err
	}
	line := bare.Line
	if s.Baud == 0 && line.Baud == (port.Line{}).OrDefault().Baud {
		line.Baud = 0
	}
	return s, line, nil
}
