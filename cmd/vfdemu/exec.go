package main

import (
	"cmp"
	"errors"
	"io"
	"os"
	"time"

	"github.com/spf13/cobra"

	"github.com/vfdemu/vfdemu/internal/draw"
	"github.com/vfdemu/vfdemu/internal/run/child"
	"github.com/vfdemu/vfdemu/internal/run/session"
)

// execFlags are the flags that exec and fixture share.
type execFlags struct {
	liveFlags
	out    output
	check  session.Check
	report reportFlags
	job    session.Job

	printsScreen bool // even without -o
}

func (f *execFlags) add(c *cobra.Command) {
	c.Flags().StringVar(&f.check.Expect, "expect", "",
		"pass only if the run shows what the recording or script `FILE` does")
	c.Flags().BoolVar(&f.check.Update, "update", false, "record the file of --expect anew, if the run succeeds")
	f.report.add(c)
	durationFlag(c, &f.job.Timeout, "timeout", "end the run after this `TIME`, and exit 124")
	strictFlag(c, &f.check.Strict)
	f.out.add(c, draw.Text, draw.JSON, draw.Dots, draw.PNG)
	f.addPorts(c, "")
	f.choices.add(c)
}

func execCommand() *cobra.Command {
	f := execFlags{printsScreen: true}
	var program child.Program
	c := &cobra.Command{
		Use:   "exec [flags] -- CMD...",
		Short: "Run a program against a fresh display, then print the screen",
		Long: `Run a program against a display of its own, and print the screen once the program
has ended and its last byte is read. {port} in its arguments and VFDEMU_PORT name
the port. Its output goes to standard error, and its failure is passed on.

For a program that never exits, --until names the screen that ends the run.`,
		Example: `  vfdemu exec -- sh -c 'printf Tea > {port}'
  vfdemu exec --record sale.vfd --mask '\d\d:\d\d' -- python3 till.py {port}
  vfdemu exec --expect sale.vfd --timeout 30s -- python3 till.py {port}
  vfdemu exec --expect sale.vfd --until 'Thank you' --timeout 30s -- ./kiosk {port}`,
		Args: arguments(1, -1),
		RunE: func(_ *cobra.Command, args []string) error {
			if err := declareProgram(args); err != nil {
				return err
			}
			program.Args = args
			f.job.Till = program
			return f.run()
		},
	}
	c.Flags().SetInterspersed(false)
	patternFlag(c, "until", "end the program once the screen matches `RE`, and judge the run so far", f.job.SetUntil)
	c.Flags().BoolVar(&program.ModemLines, "modem-lines", false,
		"make the program's DTR, RTS, DSR and CTS calls work on the pty (Linux)")
	f.add(c)
	return c
}

func fixtureCommand() *cobra.Command {
	var f execFlags
	c := &cobra.Command{
		Use:   "fixture",
		Short: "Give one test, in any language, a display of its own",
		Long: `Give one test a display of its own. This is exec with no program: it prints one
line of JSON with the port and the address of the HTTP API, and judges the run when
standard input closes. To abandon a run, send SIGTERM: no recording is replaced then.

The examples in the docs have a pytest fixture and a node:test helper that use it.`,
		Example: `  vfdemu fixture --expect test_total.vfd
  vfdemu fixture --expect test_total.vfd --update`,
		Args: arguments(0, 0),
		RunE: func(c *cobra.Command, _ []string) error {
			if isTerminal(os.Stdin) {
				say("the run ends when standard input does: press Ctrl-D")
			}
			f.HTTP = cmp.Or(f.HTTP, "0")
			f.job.Till = child.Fixture{In: os.Stdin, Out: os.Stdout}
			f.printsScreen = c.Flags().Changed("output") || c.Flags().Changed("format")
			return f.run()
		},
	}
	f.add(c)
	return c
}

// run runs the job, and tells its outcome.
func (f *execFlags) run() error {
	name := cmp.Or(f.check.Expect, f.job.Till.Name())
	began := time.Now()
	if err := f.report.begin(name); err != nil {
		return err
	}
	if f.check.Expect != "" {
		if err := declareScripts(f.check.Expect); err != nil {
			return err
		}
	}
	// Whoever reads a verdict must not take an interrupted run for a whole one.
	f.job.MustBeWhole = f.check.Expect != "" || f.check.Strict || f.report.JUnitFile != ""

	outcome, err := f.execute()
	defer outcome.DieOfInterrupt()
	if err != nil {
		return errors.Join(err, f.report.finish(name, err))
	}
	outcome.Verdict.Path = name
	outcome.Verdict.Elapsed = time.Since(began)
	return f.tell(&outcome)
}

func (f *execFlags) execute() (session.Outcome, error) {
	if err := f.out.check(); err != nil {
		return session.Outcome{}, err
	}
	if f.out.format == draw.GIF {
		return session.Outcome{}, errors.New("this prints one screen: for a GIF, use --record and render the recording")
	}
	if err := f.check.Prepare(&f.Options, f.choices); err != nil {
		return session.Outcome{}, err
	}
	// A script from a pipe could not be read ahead.
	if f.check.Expect != "" && !isRegular(f.check.Expect) {
		if err := files.ScriptPrinter(f.Setup.Printer, f.check.Expect); err != nil {
			return session.Outcome{}, err
		}
		sayPrinters()
	}
	return session.Exec(&f.Options, f.job, &f.check)
}

// tell writes the screen and the reports of a run that took place, and returns its
// exit status.
func (f *execFlags) tell(outcome *session.Outcome) error {
	verdict := outcome.Verdict
	err := verdict.Err
	if f.printsScreen {
		err = errors.Join(err, f.out.write(func(w io.Writer) error {
			return draw.Screen(w, &outcome.Screen, f.out.format, f.out.scale)
		}))
	}

	// A failed check is printed by the report, and an error by main.
	if verdict.Failed > 0 {
		f.report.Out = os.Stderr
		verdict.Err = nil
	} else {
		f.report.Out = io.Discard
		verdict.Err = err
	}
	if outcome.Status != 0 {
		verdict.Fail(outcome.Cause)
	}
	f.report.Add(&verdict)
	err = errors.Join(err, f.report.finish(verdict.Path, nil))

	if err != nil && outcome.Status == 0 {
		return err
	}
	if err != nil {
		say(err.Error())
	}
	if verdict.Summary != "" {
		say(verdict.Summary)
	}
	switch {
	case outcome.Status != 0:
		return status(outcome.Status)
	case verdict.Failed > 0:
		return failed
	}
	return nil
}
