package main

import (
	"fmt"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"github.com/vfdemu/vfdemu/internal/draw"
	"github.com/vfdemu/vfdemu/internal/emulator"
	"github.com/vfdemu/vfdemu/internal/explain"
	"github.com/vfdemu/vfdemu/internal/explain/detect"
	"github.com/vfdemu/vfdemu/internal/run/render"
	"github.com/vfdemu/vfdemu/internal/script"
)

func traceCommand() *cobra.Command {
	var flags offline
	var format string
	var screens bool
	c := &cobra.Command{
		Use:   "trace [FILE]",
		Short: "List each command of a stream, and what is wrong with it",
		Long: `List each command of a stream with its offset, bytes and meaning, and the
diagnostics. The bytes are in script notation. Unless they end in ..., which marks
bytes left out, they can follow "send" in a script.`,
		Example: `  printf 'Tea\037$\002\0172.20' | vfdemu trace --emulation epson --screens`,
		Args:    arguments(0, 1),
		RunE: func(_ *cobra.Command, args []string) error {
			return flags.run(args, func(source *script.Source, r *emulator.Emulator) error {
				tracer := explain.NewTracer(os.Stdout)
				tracer.JSON = format == draw.JSON
				tracer.Timed = source.Format == script.Script
				return render.Trace(source, r, tracer, screens)
			})
		},
	}
	choiceFlag(c, &format, "format", "output `FORMAT` (default text)", draw.Text, draw.JSON)
	c.Flags().BoolVar(&screens, "screens", false, "add the screen after each change")
	flags.add(c)
	return c
}

func detectCommand() *cobra.Command {
	var in input
	c := &cobra.Command{
		Use:     "detect [FILE]",
		Short:   "Name the command sets that fit a stream, best first",
		Long:    "Name the command sets that fit the first MiB of a stream, best first.",
		Example: `  printf '\033QATea\r' | vfdemu detect`,
		Args:    arguments(0, 1),
		RunE: func(_ *cobra.Command, args []string) error {
			source, err := in.open(args)
			if err != nil {
				return err
			}
			defer source.Close()
			data, err := source.Head(detect.Sample)
			if err != nil {
				return err
			}
			return reportFits(detect.Rank(data))
		},
	}
	in.add(c)
	return c
}

// reportFits prints the sets that fit, and says on standard error what is in doubt.
func reportFits(ranking detect.Ranking) error {
	fits := ranking.Fitting()
	for _, fit := range fits {
		commands, faults := explain.Plural(fit.Commands, "command"), explain.Plural(fit.Faults, "fault")
		if _, err := fmt.Printf("%-8s %s, %s\n", fit.Set, commands, faults); err != nil {
			return err
		}
	}
	best := ranking[0]
	var unbeaten []string
	for _, fit := range ranking {
		if !best.Beats(fit) {
			unbeaten = append(unbeaten, fit.Set.String())
		}
	}
	if best.Wide {
		say("the stream is UTF-16, which no set takes: it was read with one byte for each character")
	}
	if len(fits) == 0 {
		say("cannot tell: no set finds enough commands in this stream. Capture more of it, from the start")
	} else if len(unbeaten) > 1 {
		say("cannot tell " + strings.Join(unbeaten, ", ") + " apart: they fit this stream about equally well")
	}
	return nil
}
