package main

import (
	"cmp"
	"fmt"
	"io"
	"os"
	"strconv"
	"time"

	"github.com/spf13/cobra"

	"github.com/vfdemu/vfdemu/internal/draw"
	"github.com/vfdemu/vfdemu/internal/draw/picture"
	"github.com/vfdemu/vfdemu/internal/emulator"
	"github.com/vfdemu/vfdemu/internal/explain"
	"github.com/vfdemu/vfdemu/internal/format/atomicfile"
	"github.com/vfdemu/vfdemu/internal/run/render"
	"github.com/vfdemu/vfdemu/internal/script"
)

// offline are the flags of a command that runs an input on virtual time.
type offline struct {
	input
	choices choices
	strict  bool
	output  string // the file of -o, if any
}

func (o *offline) add(c *cobra.Command) {
	o.input.add(c)
	strictFlag(c, &o.strict)
	o.choices.add(c)
}

func strictFlag(c *cobra.Command, strict *bool) {
	c.Flags().BoolVar(strict, "strict", false, "exit 1 if there is a warning")
}

// run opens the input and its display for work, and applies --strict.
func (o *offline) run(args []string, work func(*script.Source, *emulator.Emulator) error) error {
	source, err := o.open(args)
	if err != nil {
		return err
	}
	defer source.Close()
	s, err := o.choices.over(source.Setup)
	if err != nil {
		return err
	}
	var counts *explain.Counts
	err = render.Guarded(s, o.output != "", say, func(r *emulator.Emulator) error {
		counts = &r.Diagnoser.Counts
		return work(source, r)
	})
	if err == nil && o.strict && counts.Warnings() > 0 {
		return failed
	}
	return err
}

// output are the flags that say how and where a screen is written.
type output struct {
	format, path string
	scale        int
}

func (o *output) add(c *cobra.Command, formats ...string) {
	choiceFlag(c, &o.format, "format", "output `FORMAT` (default text, or as -o ends)", formats...)
	c.Flags().StringVarP(&o.path, "output", "o", "", "write to `FILE`")
	o.scale = picture.DefaultScale
	usage := fmt.Sprintf("size of a picture, `N` from 1 to %d (default %d)", picture.MaxScale, o.scale)
	addFlag(c, "scale", usage, nil, func(text string) (err error) {
		if o.scale, err = strconv.Atoi(text); err != nil {
			return fmt.Errorf("use a whole number from 1 to %d", picture.MaxScale)
		}
		return picture.CheckScale(o.scale)
	})
}

func (o *output) binary() bool { return o.format == draw.PNG || o.format == draw.GIF }

// check settles the format, and refuses what cannot be written.
func (o *output) check() error {
	if o.format == "" && draw.IsOtherPicture(o.path) {
		return fmt.Errorf("cannot draw %s in that format: name it *.png or *.gif", o.path)
	}
	o.format = cmp.Or(o.format, draw.FormatOf(o.path))
	if o.path == "-" {
		o.path = ""
	}
	if o.binary() && o.path == "" && isTerminal(os.Stdout) {
		return fmt.Errorf("a %s is not for a terminal: add -o screen.%[1]s", o.format)
	}
	return nil
}

func (o *output) write(write func(io.Writer) error) error {
	if o.path == "" {
		return write(os.Stdout)
	}
	return atomicfile.Write(o.path, func(w io.Writer) error {
		if file, ok := w.(*os.File); ok && isTerminal(file) && o.binary() {
			return fmt.Errorf("a %s is not for a terminal: name a file", o.format)
		}
		return write(w)
	})
}

func renderCommand() *cobra.Command {
	var flags offline
	var out output
	var after time.Duration
	c := &cobra.Command{
		Use:   "render [FILE]",
		Short: "Print the screen that a stream ends on",
		Long: `Print the screen that a stream ends on.

FILE is a script if it ends in .vfd, a hex dump if it ends in .hex, and raw bytes
otherwise. --input capture reads a dump, a log or a source literal. With no FILE,
standard input is read. Raw bytes take no time.`,
		Example: `  printf 'Tea\r\nTotal 2.20' | vfdemu render
  printf '\033QDSALE\r' | vfdemu render --after 6s -o sale.gif`,
		Args: arguments(0, 1),
		RunE: func(_ *cobra.Command, args []string) error {
			if err := out.check(); err != nil {
				return err
			}
			flags.output = out.path
			return flags.run(args, func(source *script.Source, r *emulator.Emulator) error {
				write, err := render.Run(source, r, after, out.format, out.scale)
				if err == nil {
					err = out.write(write)
				}
				summarize(&r.Diagnoser.Counts, "vfdemu trace explains")
				return err
			})
		},
	}
	out.add(c, draw.Text, draw.JSON, draw.Dots, draw.PNG, draw.GIF)
	durationFlag(c, &after, "after", "let this `TIME` pass after the last byte, such as 1.5s")
	flags.add(c)
	return c
}

func summarize(counts *explain.Counts, advice string) {
	if summary := counts.String(); summary != "" {
		say(summary + "; " + advice)
	}
}
