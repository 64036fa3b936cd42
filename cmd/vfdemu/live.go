package main

import (
	"os"

	"github.com/spf13/cobra"

	"github.com/vfdemu/vfdemu/internal/emulator/setup"
	"github.com/vfdemu/vfdemu/internal/port"
	"github.com/vfdemu/vfdemu/internal/run/session"
)

// liveFlags are the flags of a command that runs a display in real time.
type liveFlags struct {
	session.Options
	choices choices
}

func (f *liveFlags) addPorts(c *cobra.Command, linkDefault string) {
	flags := c.Flags()
	flags.StringVar(&f.Ports.Link, "link", "", "link the pty at `PATH`"+linkDefault)
	flags.StringVar(&f.Ports.Serial, "serial", "", "use the serial port `DEVICE`")
	flags.StringVar(&f.Ports.Listen, "listen", "", "take raw TCP on `ADDR`; a port alone means loopback")
	flags.StringVar(&f.Ports.RFC2217, "rfc2217", "", "be a serial port over TCP on `ADDR`, with modem lines")
	flags.StringVar(&f.Ports.WebSerial, "web-serial", "",
		"be the Web Serial port of the pages of `ORIGIN` that load /serial.js")
	flags.StringVar(&f.Mirror, "mirror", "", "also send the host's bytes to a real display on `PORT`")
	flags.BoolVar(&f.Pace, "pace", false, "read at the line's real speed")
	flags.StringVar(&f.Record, "record", "", "write the run to `FILE` as a script")
	flags.BoolVar(&f.Overwrite, "overwrite", false, "let --record replace a file")
	patternFlag(c, "mask", "let text that matches `RE` vary in a recording; may be repeated", f.Header.Masks.Add)
	flags.BoolVar(&f.Header.Loops, "loops", false, "record a software scroll, or a round of screens, once")
	flags.BoolVar(&f.Header.Timing, "timing", false, "record which screens stay long enough to be read")
	f.addWeb(c)
}

func (f *liveFlags) addWeb(c *cobra.Command) {
	c.Flags().StringVar(&f.HTTP, "http", "", "serve the page and the HTTP API on `ADDR`; a port alone means loopback")
	c.Flags().BoolVar(&f.ReadOnly, "read-only", false,
		"refuse typed lines, and every HTTP request that changes something")
}

func (f *liveFlags) addView(c *cobra.Command, stage bool) {
	c.Flags().BoolVar(&f.Headless, "headless", false,
		"print each settled screen as text (also when output is no terminal)")
	c.Flags().BoolVar(&f.Stage, "stage", stage, "show only the display, as large as it fits")
	choiceFlag(c, &f.Graphics, "graphics", "draw the glass as a picture, by `PROTOCOL` (default auto)",
		"auto", "off", "sixel", "kitty")
}

// run shows the display of base, with the flags laid over it.
func (f *liveFlags) run(base setup.Setup) (err error) {
	if f.Setup, err = f.choices.over(base); err != nil {
		return err
	}
	f.Headless = f.Headless || !isTerminal(os.Stdout)
	return session.Run(&f.Options, say)
}

func liveCommand() *cobra.Command {
	var flags liveFlags
	c := &cobra.Command{
		Use:   "vfdemu",
		Short: "Emulate a 2×20 customer display",
		Long: `vfdemu emulates the 2×20 customer displays of shop counters.

With no command it runs the live display on a new pty. Point POS software at the
port that it shows, and press ? for the keys.`,
		Example: `  vfdemu
  vfdemu --model cd8220 --emulation epson --record sale.vfd
  vfdemu --headless --listen 9100`,
		RunE: func(*cobra.Command, []string) error { return flags.run(setup.Setup{}) },
	}
	flags.addPorts(c, " (default "+port.DefaultLink()+")")
	flags.addView(c, false)
	flags.choices.add(c)
	return c
}
